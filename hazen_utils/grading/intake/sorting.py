"""Sorting what was handed in into notebooks to grade and files to explain, each with its owner."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.intake import helper_files, own_names
from hazen_utils.grading.intake.contents import Content
from hazen_utils.grading.intake.helper_files import Kept
from hazen_utils.grading.intake.platforms import PLATFORMS
from hazen_utils.grading.intake.roster import Fit, Roster
from hazen_utils.grading.intake.seating import seat
from hazen_utils.grading.intake.senders import Download, Sender, Senders
from hazen_utils.grading.intake.words import Vocabulary
from hazen_utils.grading.recognising import doubts_about
from hazen_utils.grading.records import Parts, Skipped, Student, Submission


@dataclass(frozen=True)
class Sorted:
    """``replies`` gives the name under which a platform takes each student's feedback."""

    submissions: list[Submission]
    skipped: list[Skipped]
    fits: dict[Student, Fit]
    replies: dict[Student, str]


@dataclass(frozen=True)
class _Sent:
    """A file and one of its senders. ``own`` is its path in the student's own work."""

    parts: Parts
    own: Parts
    sender: Sender
    content: Content

    @property
    def student(self) -> Student:
        return self.sender.origin.student

    @property
    def kept(self) -> Kept:
        assert self.content.kept
        return Kept(self.parts, self.own, self.sender.origin.stamp, self.content.kept)


def sort(
    contents: Mapping[Parts, Content], download: Download, roster: Roster, catalogue: Catalogue
) -> Sorted:
    vocabulary = download.vocabulary
    everything = [
        _Sent(parts, own, sender, contents[parts]) for parts, own, sender in _sent(download, roster)
    ]
    everything.sort(key=lambda file: file.parts)
    notebooks = [file for file in everything if file.content.chapter]
    workers = {file.student for file in notebooks}
    by_name = 2 * sum(vocabulary.looks_like_a_person(s.name) for s in workers) > len(workers)
    owned = [file for file in everything if _is_owned(file, workers, by_name, vocabulary)]
    same, fits = seat(((file.sender, file.content.chapter) for file in owned), roster)

    # A file with no student's name is offered to each notebook in its folder.
    own: dict[Student, list[Kept]] = defaultdict(list)
    loose: dict[Parts, list[Kept]] = defaultdict(list)
    for file in everything:
        if file.content.kept and not file.content.chapter:
            pile = own[same[file.student]] if file.student in same else loose[file.parts[:-1]]
            pile.append(file.kept)
    submissions, used = [], set()
    for file in notebooks:
        student = same[file.student]
        submission, helpers = _submission(
            file, student, own[student], loose[file.parts[:-1]], catalogue
        )
        submissions.append(submission)
        used |= {helper.parts for helper in helpers}

    skipped = []
    for file in everything:
        is_helper = file.parts in used
        # A script with the answers in it is somebody's work, unless a notebook imports it.
        if file.content.has_answers and not is_helper and file.student not in same:
            same[file.student], fits[file.student] = file.student, file.sender.fit
        if not file.content.chapter:
            owner = same.get(file.student)
            origin = replace(file.sender.origin, student=owner) if owner else None
            reason = "It is a helper file, and was used." if is_helper else file.content.reason
            skipped.append(Skipped("/".join(file.parts), origin, reason, file.content.unreadable))
    latest_last = sorted(owned, key=lambda f: (bool(f.content.chapter), f.sender.origin.stamp))
    replies = {same[f.student]: f.sender.reply_as for f in latest_last if f.sender.reply_as}
    return Sorted(submissions, skipped, fits, replies)


def _sent(download: Download, roster: Roster) -> Iterator[tuple[Parts, Parts, Sender]]:
    """Ask each platform in turn which files are its own. The rest bear people's own names."""
    for platform in PLATFORMS:
        senders = platform.senders(download, roster)
        yield from _files_of(senders, download, outermost=True)
        download = download.without(senders)
    yield from _files_of(own_names.senders(download, roster), download, outermost=False)


def _files_of(
    senders: Senders, download: Download, outermost: bool
) -> Iterator[tuple[Parts, Parts, Sender]]:
    for parts in download.chapters:
        depths = [depth for depth in range(1, len(parts) + 1) if parts[:depth] in senders]
        for depth in depths[:1] if outermost else depths[-1:]:
            for sender in senders[parts[:depth]]:
                yield parts, helper_files.own_path([sender.own_name, *parts[depth:]]), sender


def _is_owned(file: _Sent, workers: set[Student], by_name: bool, vocabulary: Vocabulary) -> bool:
    """A loose syllabus.pdf is not a student called syllabus."""
    student, fit = file.student, file.sender.fit
    if student.source != "file" or student in workers or file.content.unreadable:
        return True
    if fit.row is not None or fit.problem.startswith("is ambiguous"):
        return True
    if file.content.kept:
        return False
    is_on_a_chapter = vocabulary.has_a_chapter(file.parts[-1]) and bool(
        vocabulary.gist(student.name)
    )
    return is_on_a_chapter or (by_name and vocabulary.looks_like_a_person(student.name))


def _submission(
    file: _Sent, student: Student, own: list[Kept], loose: list[Kept], catalogue: Catalogue
) -> tuple[Submission, list[Kept]]:
    content, origin = file.content, replace(file.sender.origin, student=student)
    helpers, used = helper_files.choose(file.kept, [*own, *loose])
    doubts = [*origin.doubts, *content.doubts]
    for helper in used:
        if helper in loose:
            doubts.append(f"It was given {helper.parts[-1]}, which bears no student's name.")
        if helper.own[-1].endswith(".py"):
            code = helper.content.read_text("utf-8", "replace")
            found = doubts_about(code, content.chapter, catalogue)
            doubts += [f"{helper.own[-1]}: {each}" for each in found]
    name, kept, passed = "/".join(file.parts), file.kept.content, content.passed_own_check
    words = content.written, content.replies, content.problem_code
    submission = Submission(
        name, origin, content.chapter, kept, helpers, tuple(doubts), passed, *words
    )
    return submission, used
