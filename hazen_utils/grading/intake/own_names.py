"""Files and folders that people named themselves: which part of each path is the student."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping

from hazen_utils.grading.intake import words
from hazen_utils.grading.intake.files import without_archive_suffix
from hazen_utils.grading.intake.roster import Fit, Roster
from hazen_utils.grading.intake.senders import Download, Sender, Senders, shared_start
from hazen_utils.grading.records import Origin, Parts, Student

_EXTENSION = re.compile(r"(-checkpoint)?\.ipynb.*|\.[a-z][a-z\d]{0,4}$", re.IGNORECASE)
# What Colab adds, in the user's language.
_COPY_OF = re.compile(
    r"^(([ck][oó]p\w{1,3}[ _](of|de|di|von|van|av|af)|копия)[ _])+|[ _]?(のコピー|的副本|의 사본)$",
    re.IGNORECASE,
)
_DATE = re.compile(r"[ _-]+\d{1,4}([_.-]\d{1,4}){1,2}$|^\d{1,4}([_.-]\d{1,4}){1,2}[ _-]+")
# A name in such a folder is a second attempt, where in a section's it may be a namesake.
_LATER = re.compile(r"(?<![a-z])(late|re-?submi[a-z]+|revised|extensions?)(?![a-z])", re.IGNORECASE)
_MIXED = (
    "The notebooks in this folder bear different names. If they are different people's, give "
    "each person a folder, or grade with --gradebook."
)
_NAMELESS = (
    "Several notebooks were taken as this student's, but they bear no full name, and may be "
    "different people's. If so, give each person a folder, or put their name in the file's."
)


def senders(download: Download, roster: Roster) -> Senders:
    """Give every file a sender: the first part of its path that is not a folder of students."""
    tree = _Tree(download, roster)
    entries = {tree.owner_of(parts) for parts in download.chapters}
    labels = _told_apart({entry: tree.label(entry) for entry in entries}, download)
    distinct = set(labels.values())
    uses = Counter(word for each in distinct for word in download.vocabulary.gist(each))
    common = {word for word, count in uses.items() if count > max(1, len(distinct) / 2)}
    worked = {labels[entry] for entry in entries if tree.chapters_in(entry)} or distinct
    by_number = 2 * sum(map(str.isdecimal, worked)) > len(worked)

    merged = _merged_on_little(labels, download)

    found: Senders = {}
    for entry, name in labels.items():
        own_label, is_file = tree.label(entry), entry in download.chapters
        if own_label.isdecimal() and by_number:
            fit = roster.fit_number(own_label)
        else:
            fit = roster.fit_name(own_label, common)
        mention = roster.named_in(own_label)
        student = Student(name, source="file" if is_file else "folder")
        doubts = [_MIXED] * tree.is_mixed(entry) or [_NAMELESS] * (name in merged)
        origin = Origin(student, doubts=tuple(doubts) if fit.row is None else ())
        is_telling = mention.spelling and not _is_later(entry)
        spelling = "/".join([*entry[:-1], mention.spelling]) if is_telling else ""
        found[entry] = [Sender(origin, fit, entry[-1] if is_file else "", spelling=spelling)]
        found |= _strangers(entry, name, mention.rows, download, roster)
    return found


def _merged_on_little(labels: Mapping[Parts, str], download: Download) -> set[str]:
    """Return the labels that gather notebooks which may be different people's."""
    notebooks: dict[str, list[str]] = defaultdict(list)
    vocabulary = download.vocabulary
    for entry, name in labels.items():
        notebooks[name] += [
            download.chapters[parts]
            for parts in download.entries[entry]
            if download.chapters[parts] and not vocabulary.looks_like_a_person(parts[-1])
        ]
    return {
        name
        for name, chapters in notebooks.items()
        if len(chapters) > (len(set(chapters)) if vocabulary.gist(name) or name.isdecimal() else 1)
    }


def _is_later(entry: Parts) -> bool:
    return any(map(_LATER.search, entry[-2:-1]))


def _strangers(
    entry: Parts, name: str, rows: Collection[int], download: Download, roster: Roster
) -> Senders:
    """A notebook with one student's name, in another's folder, counts for neither."""
    problem = "is ambiguous: the folder bears one student's name, and the notebook another's"
    return {
        parts: [Sender(Origin(Student(f"{name}/{parts[-1]}")), Fit(problem=problem), parts[-1])]
        for parts in download.entries[entry]
        if rows and download.chapters[parts]
        for named in [roster.named_in(" / ".join(parts[len(entry) :])).rows]
        if named and named.isdisjoint(rows)
    }


def _told_apart(labels: Mapping[Parts, str], download: Download) -> dict[Parts, str]:
    """One name in two folders, on the same chapter, may be two people."""
    places = defaultdict(set)
    for entry, name in labels.items():
        for chapter in filter(None, (download.chapters[p] for p in download.entries[entry])):
            if not _is_later(entry):
                places[name, chapter].add(entry[:-1])
    twice = {name for (name, _), folders in places.items() if len(folders) > 1}
    return {
        entry: "/".join([*entry[-2:-1], name]) if name in twice else name
        for entry, name in labels.items()
    }


class _Tree:
    """The folders of a download, each either one student's own or a folder of students."""

    def __init__(self, download: Download, roster: Roster) -> None:
        self.download, self.roster, self.vocabulary = download, roster, download.vocabulary
        self.work = list(filter(download.is_work, download.chapters))
        self.children: dict[Parts, set[Parts]] = defaultdict(set)
        for parts in self.work:
            for depth in range(len(parts)):
                self.children[parts[:depth]].add(parts[: depth + 1])
        wrapping = self._wrapping()
        self.of_students = {wrapping[:depth] for depth in range(len(wrapping) + 1)}
        waiting = sorted({wrapping} | download.class_folders)
        for folder in waiting:
            waiting += self._folders_of_students(self.children[folder] & set(self.children))
        self.of_students |= set(waiting)

    def owner_of(self, parts: Parts) -> Parts:
        starts = (parts[:depth] for depth in range(1, len(parts)))
        return next((start for start in starts if start not in self.of_students), parts)

    def label(self, entry: Parts) -> str:
        """Return ``Ann Lee`` for ``Copy of Ann Lee - c4 (1).ipynb``."""
        if entry not in self.download.chapters:
            return without_archive_suffix(entry[-1])
        return self._name_in(entry[-1], self.download.chapters[entry]) or _stem(entry[-1])

    def _name_in(self, file: str, chapter: str) -> str:
        """Return what is left of a file's name without the chapter's, which may be nothing."""
        labels = self.vocabulary.labels
        known = [chapter] if chapter else list(labels)
        names = "|".join([*known, *(labels[each] for each in known)])
        copy = f"(?:(?:{words.COPY})+$|{words.SURE_COPY})?"
        stem = _COPY_OF.sub("", _stem(file))
        rest = re.sub(rf"(?<![^\W_])({names})(?![^\W_]){copy}", "", stem, flags=re.IGNORECASE)
        rest = rest if rest == stem else rest.strip(" _-.")
        undated = _DATE.sub("", rest)
        return undated if self.vocabulary.looks_like_a_person(undated) else rest

    def chapters_in(self, entry: Parts) -> set[str]:
        return {self.download.chapters[parts] for parts in self.download.entries[entry]} - {""}

    def is_mixed(self, folder: Parts) -> bool:
        """Say whether two notebooks of one chapter in a student's folder bear different names."""
        own = self.vocabulary.gist(folder[-1])
        names = {
            c: self.vocabulary.gist(self.label(c)) - own for c in self.children.get(folder, ())
        }
        seen = Counter(
            chapter
            for chapter, _ in {(ch, n) for c, n in names.items() if n for ch in self.chapters_in(c)}
        )
        return max(seen.values(), default=0) > 1

    def _wrapping(self) -> Parts:
        """Return the folders around the whole class, such as the one that zipping a folder adds."""
        chapters = self.download.chapters
        shared = shared_start(parts[:-1] for parts in self.work)
        inside = [(parts[len(shared) :], chapters[parts]) for parts in self.work]
        names = {own[0] if own[1:] else self._name_in(own[0], chapter) for own, chapter in inside}
        if len(names - {""}) < 2:
            # There is one student with a notebook. Any other folders beside theirs are students'.
            around = shared_start(parts[:-1] for parts in chapters if len(parts) > 1)
            shared = shared[: max(0, min(len(around), len(shared) - 1))]
        depths = reversed(range(len(shared)))
        return next(
            (shared[:d] for d in depths if self._is_the_only_student(shared[: d + 1])), shared
        )

    def _is_the_only_student(self, folder: Parts) -> bool:
        if rows := self._rows(folder):
            return self._rows_within(folder) <= rows
        chapters = [self.download.chapters[parts] for parts in self.work]
        within = (self.label(p[:d]) for p in self.work for d in range(len(folder) + 1, len(p) + 1))
        return (
            bool(self.vocabulary.gist(folder[-1]))
            and not any(map(self.vocabulary.gist, within))
            and len(set(chapters)) == len(chapters)
        )

    def _folders_of_students(self, folders: set[Parts]) -> list[Parts]:
        """Decide about neighbours together: a section may have only one student."""
        unnamed = {folder for folder in folders if not self._rows(folder)}
        sure = {folder for folder in unnamed if self._holds_students(folder, folders != unnamed)}
        return sorted(
            sure
            | {
                folder
                for folder in unnamed
                if sure
                and not self.vocabulary.looks_like_a_person(folder[-1])
                and self._people_in(folder)
            }
        )

    def _holds_students(self, folder: Parts, among_students: bool) -> bool:
        is_a_person = self.vocabulary.looks_like_a_person(folder[-1])
        if rows := self._rows_within(folder):
            return len(rows) > 1 or not (is_a_person and among_students)
        if len(self._people_in(folder)) > 1 + is_a_person and self.is_mixed(folder):
            return True
        # "Section A" or "late", but not "1234" or "Li".
        split = [word.text for word in words.split(folder[-1])]
        is_a_section = all(
            len(word) == 1 and word.isascii() for word in self.vocabulary.telling(folder[-1])
        )
        is_a_section &= any(
            len(w) > 1 and w.isalpha() for w in split
        ) or self.vocabulary.has_a_chapter(folder[-1])
        return is_a_section and any(
            self.vocabulary.gist(self.label(c)) for c in self.children[folder]
        )

    def _people_in(self, folder: Parts) -> set[frozenset[str]]:
        names = map(self.label, self.children[folder])
        people = {
            self.vocabulary.gist(name)
            for name in names
            if self.vocabulary.looks_like_a_person(name)
        }
        own = self.vocabulary.gist(folder[-1])
        return set() if own and any(own <= person for person in people) else people

    def _rows(self, entry: Parts) -> frozenset[int]:
        name = self.label(entry)
        numbers = filter(str.isdigit, self.vocabulary.telling(name))
        ids = [*numbers, *([] if name.isdecimal() else [name])]
        return self.roster.named_in(name).rows.union(*map(self.roster.with_id, ids))

    def _rows_within(self, folder: Parts) -> frozenset[int]:
        if not self.roster:
            return frozenset()
        children = self.children.get(folder, ())
        return frozenset().union(*(self._rows(c) or self._rows_within(c) for c in children))


def _stem(name: str) -> str:
    return _EXTENSION.sub("", without_archive_suffix(name)) or name
