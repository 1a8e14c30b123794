"""Canvas: ``{name}_[LATE_]{user}_{attachment}_{file}``, with variants for quizzes and links.

People name files like that too, with dates and course codes, so the numbers count as ids only
where the rest of the class and the gradebook agree.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from hazen_utils.grading.intake import words
from hazen_utils.grading.intake.files import is_archive
from hazen_utils.grading.intake.platform import Platform, for_import, warned, with_maximum
from hazen_utils.grading.intake.roster import Fit, Roster
from hazen_utils.grading.intake.senders import Download, Sender, Senders, shared_start
from hazen_utils.grading.intake.words import Vocabulary
from hazen_utils.grading.records import Column, Origin, Parts, Student
from hazen_utils.grading.spreadsheet import Sheet

_ANONYMOUS = re.compile(
    r"(LATE_)?anon_(LATE_)?(?P<id>[^\W_]+)_(?:(?P<n>\d+)_|link|text)(?P<own>.*)"
)
_QUIZ = re.compile(r"(?P<name>.*?)(?P<id>\d+)_question_\d+_(?P<n>\d+)_(?P<own>.+)")
_AFTER_NAME = re.compile(
    r"(?=_(?P<late>LATE_|late_)?(?P<id>\d+)_(?:(?P<n>\d+)_(?P<own>.+)|(?:link|text)\.html$))"
)
_GROUP = re.compile(r"gr[ou]+p|team|[eé]quip", re.IGNORECASE)
_WHO = re.compile(r"Student|(Last|First)Name|(.* )?ID|Root Account|Section")
_IGNORED = re.compile(r"(Current|Final) (Score|Points|Grade)|Override (Score|Grade)")


@dataclass(frozen=True)
class _Reading:
    """One way to split a name. It is ``marked`` if it holds a word that only Canvas would add."""

    name: str
    id: str
    attachment: str
    own: str
    late: bool = False
    marked: str = ""

    @property
    def has_canvas_shape(self) -> bool:
        return bool(re.fullmatch(r"[\w'’.-]*", self.name)) and self.name == self.name.lower()

    @property
    def could_be_a_date(self) -> bool:
        numbers = [int(number) for number in (self.id, self.attachment) if number]
        days = [number for number in numbers if number <= 31]
        return len(days) == 2 or (bool(days) and any(2000 <= n < 2100 for n in numbers))


class Canvas(Platform):
    name = "Canvas"
    easily_mistaken = True
    headings = {"canvas": "id canvasid canvasuserid userid"}
    upload_advice = (
        'In the assignment, choose "Re-Upload Submissions". Canvas attaches each page to a '
        "comment under the name of the student's own file, such as c1.ipynb. Tell the class to "
        "save it as feedback.html, and open that in a browser."
    )

    def senders(self, download: Download, roster: Roster) -> Senders:
        found = {
            entry: max(readings, key=lambda reading: _likelihood(reading, roster))
            for entry in download.entries
            if (readings := list(_readings(entry[-1])))
        }
        believed = _believed(found, download, roster)
        people = {(reading.name, reading.id): reading for reading in believed.values()}.values()
        known = sum(bool(roster.with_id(reading.id, ["canvas"])) for reading in people)
        # In a gradebook of the instructor's own, "ID" may be any number.
        use_ids = _is_export(roster.sheet) or 2 * known > len(people)
        in_groups = not any(_agrees(r, roster) or roster.named_in(r.name).rows for r in people)
        return {
            entry: [_sender(each, _fit(each, roster, use_ids, in_groups))]
            for entry, each in believed.items()
        }

    def rows_of_no_one(self, sheet: Sheet) -> Collection[int]:
        """The row "Points Possible", which in any language has a name and no id."""
        id = sheet.headings.index("ID") if _is_export(sheet) else 0
        top = [r for r in sheet.body[:2] if sheet.cell(r, 0) and not sheet.cell(r, id)]
        named = [r for r in sheet.body if sheet.cell(r, 0).casefold() == "points possible"]
        return named or [r for r in top if not any(sheet.cell(r, id + n) for n in (1, 2))][:1]

    def titles(self, heading: str) -> list[str]:
        return re.findall(r"^(.*?) ?\(\d+\)$", heading)

    def describe(self, column: Column, roster: Roster) -> Column:
        sheet = column.sheet
        stated = next((sheet.cell(row, column.index) for row in self.rows_of_no_one(sheet)), "")
        if not _is_export(sheet):
            return with_maximum(column, stated)
        if "Section" in sheet.headings:  # without which Canvas imports nothing
            column = for_import(column, roster, lambda heading: not _WHO.fullmatch(heading))
        if reserved := _IGNORED.search(column.heading):
            column = warned(
                column,
                f'Canvas will ignore this column, because its heading holds "{reserved[0]}". '
                "Rename the assignment, and export the gradebook again.",
            )
        if "read only" in stated:
            return warned(column, "Canvas will ignore this column, because it is read only.")
        return with_maximum(column, stated)


def _is_export(sheet: Sheet | None) -> bool:
    headings = sheet.headings if sheet else []
    return headings[:2] == ["Student", "ID"] or headings[:3] == ["LastName", "FirstName", "ID"]


def _readings(name: str) -> Iterator[_Reading]:
    """A group called ``Team_1`` or ``team1`` puts a number of its own before the id."""
    if match := _ANONYMOUS.fullmatch(name):
        late = bool(match[1] or match[2])
        yield _Reading("", match["id"], match["n"] or "", match["own"], late, marked="anon")
    elif match := _QUIZ.fullmatch(name):
        for cut in range(len(match["id"])):
            head, id = match["name"] + match["id"][:cut], match["id"][cut:]
            yield _Reading(head.rstrip("_"), id, match["n"], match["own"], marked="question")
    else:
        for match in _AFTER_NAME.finditer(name):
            id, attachment = match["id"], match["n"] or ""
            if not id.startswith("0") and not attachment.startswith("0"):
                head, late = name[: match.start()], bool(match["late"])
                if not head.endswith(("_LATE", "_late")):
                    yield _Reading(head, id, attachment, match["own"] or "", late)


def _likelihood(reading: _Reading, roster: Roster) -> tuple[bool, bool, int, int]:
    digits = min(len(reading.id), len(reading.attachment or reading.id), 3)
    is_known = bool(roster.with_id(reading.id, ["canvas"]))
    return _agrees(reading, roster), is_known, digits, len(reading.attachment) * is_known


def _agrees(reading: _Reading, roster: Roster) -> bool:
    return any(roster.bears(row, reading.name) for row in roster.with_id(reading.id, ["canvas"]))


def _believed(
    found: Mapping[Parts, _Reading], download: Download, roster: Roster
) -> dict[Parts, _Reading]:
    """Keep the names that Canvas gave, and drop those that only look so."""
    clashing = _clashing(found.values(), download.vocabulary)
    sure = {e for e, r in found.items() if r.marked or _agrees(r, roster)}
    likely = sure | {
        entry
        for entry, reading in found.items()
        if reading.id not in clashing and _is_plausible(entry, reading, download, roster)
    }
    students: dict[Parts, set[str]] = defaultdict(set)
    for entry in likely:
        students[entry[:-1]].add(found[entry].name or found[entry].id)
    work = [entry for entry, files in download.entries.items() if any(map(download.is_work, files))]
    beside = Counter(entry[:-1] for entry in work if entry not in likely)
    within = Counter(entry[:-1] for entry in likely)
    everything = shared_start(parts[:-1] for parts in download.chapters if download.is_work(parts))
    is_a_download = any(len(names) > 1 for names in students.values())

    def is_in_place(entry: Parts) -> bool:
        """In a student's own folder, ``hw_1_2_final.ipynb`` is their own idea."""
        folder, reading = entry[:-1], found[entry]
        if any(roster.named_in(name).rows for name in folder) and len(students[folder]) < 2:
            return False
        if entry in sure or not folder or len(students[folder]) > 1:
            return True
        has_real_ids = len(reading.id) > 2 and not reading.could_be_a_date
        is_everything = folder == everything[: len(folder)]
        return (has_real_ids and is_a_download) or (
            is_everything and (has_real_ids or beside[folder] > 0)
        )

    def is_outvoted(entry: Parts) -> bool:
        return bool(roster) and entry not in sure and beside[entry[:-1]] >= within[entry[:-1]]

    return {e: found[e] for e in likely if is_in_place(e) and not is_outvoted(e)}


def _clashing(readings: Collection[_Reading], vocabulary: Vocabulary) -> set[str]:
    """Return the ids that two people have, or that have two files under one attachment's id."""
    names, files = defaultdict(set), defaultdict(set)
    for each in readings:
        names[each.id].add(each.name)
        files[each.id, each.attachment, each.own.rpartition(".")[2]].add(vocabulary.gist(each.own))
    shared = {id for id in names if len(names[id]) > 1}
    return shared | {key[0] for key in files if len(files[key]) > 1}


def _is_plausible(entry: Parts, reading: _Reading, download: Download, roster: Roster) -> bool:
    files, rows = download.entries[entry], roster.with_id(reading.id, ["canvas"])
    is_folder = files != [entry] and not is_archive(entry[-1])
    if is_folder and len(files) == len(download.chapters):
        return False  # the instructor's own, around the whole class
    if not roster:
        has_long_ids = min(len(reading.id), len(reading.attachment)) > 2
        return reading.has_canvas_shape or has_long_ids
    if rows and _GROUP.search(reading.name) and not reading.could_be_a_date:
        return True
    after = {reading.own} | {name for parts in files for name in parts[len(entry) :]}
    before = roster.named_in(reading.name).rows
    if not before and any(roster.named_in(name).rows - rows for name in after):
        return False  # the student's name is elsewhere
    if reading.could_be_a_date:  # or a copy of a copy, as in c1_2_1_final.ipynb
        is_named = bool(download.vocabulary.gist(reading.name))
        return _is_export(roster.sheet) and reading.has_canvas_shape and is_named and not before
    return reading.has_canvas_shape or bool(rows and not before)


def _fit(reading: _Reading, roster: Roster, use_ids: bool, in_groups: bool) -> Fit:
    """A group's file has the group's name and one member's id."""
    rows = roster.with_id(reading.id, ["canvas"])
    if not use_ids and reading.name and not _agrees(reading, roster):
        return roster.fit_name(reading.name)
    if not rows and not reading.name:
        return Fit(problem="is unmatched: no row of the gradebook has that id")
    # Canvas puts the family name first. One who shares it with the row is a person, and another.
    families = {words.unaccented(roster.name_of(row).split()[-1]) for row in rows}
    is_kin = any(len(name) > 3 and name in words.unaccented(reading.name) for name in families)
    is_a_group = bool(_GROUP.search(reading.name)) or (in_groups and not is_kin)
    fit = roster.fit_id(reading.name, [reading.id], ["canvas"], renamed=is_a_group)
    if rows and fit.doubt:
        remedy = "If it is a group, `set` the other members' scores in the adjustments."
        return replace(fit, doubt=f"{fit.doubt} {remedy}")
    return fit


def _sender(reading: _Reading, fit: Fit) -> Sender:
    shown = f"anon_{reading.id}" if reading.marked == "anon" else reading.name or reading.id
    origin = Origin(
        Student(shown, reading.id, "canvas"), reading.late, reading.attachment.zfill(20)
    )
    # Canvas takes the first two parts that are all digits as the user and the attachment.
    start = "anon" if reading.marked else re.sub(r"^(\d*|anon)$", "student", words.squashed(shown))
    reply_as = f"{start[:50]}_{reading.id}_{reading.attachment}_feedback.html"
    can_reply = reading.attachment and reading.marked != "question"
    return Sender(origin, fit, reading.own, reply_as if can_reply else "")


PLATFORM = Canvas()
