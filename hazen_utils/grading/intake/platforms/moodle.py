"""Moodle: ``{name}_{participant}_assignsubmission_file``, as a folder or the start of a name.

The participant's id is not the user's: only the assignment's grading worksheet has it. A group's
folder has the group's id in that place, which can equal some participant's. The worksheet is in
the site's language, so its columns are found by their values and their order.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import replace

from hazen_utils.grading.intake import words
from hazen_utils.grading.intake.platform import (
    NOT_POINTS,
    Platform,
    for_import,
    warned,
    with_maximum,
)
from hazen_utils.grading.intake.roster import Fit, Identity, Roster
from hazen_utils.grading.intake.senders import Download, Sender, Senders
from hazen_utils.grading.records import Column, Origin, Parts, Student
from hazen_utils.grading.spreadsheet import Sheet, number_in

# The group of those who are in none has no id.
_FILE = re.compile(r"(?P<name>.*?)(_(?P<id>\d+))?_assignsubmission_[a-z]+(_(?P<own>.*)|\.\w+)?")
_PARTICIPANT = re.compile(r"Part[ie]cipant|Teilnehmer|Deelnemer")
_STATUS = re.compile(r"stat|estad|stav", re.IGNORECASE)
_LATE = re.compile(r"\blate\b|spät|retard|retraso|tarde|te laat|ritardo|atras", re.IGNORECASE)
_DRAFT = re.compile(r"draft|entwurf|brouillon|borrador|concept|bozza|rascunho", re.IGNORECASE)
_TIME_OF_EXPORT = r"\d{10}"
_NO = ("no", "nein", "non", "nee", "nao", "nej", "nie", "ne")
# The course's gradebook has "Assignment: Homework (Real)", and may add "(Percentage)" beside it.
_HEADING = re.compile(
    r"(?P<long>(?:[^:]+?: )?(?P<title>.*)) \((?:real|punkte|brut|reëel|valore|points)\)"
    r"|assignment: (?P<older>.*[^)\]\d]|.*[^|\d]\d+)",
    re.IGNORECASE,
)


class Moodle(Platform):
    name = "Moodle"
    headings = {"moodle": "identifier participant participantid identifiant identificador"}
    upload_advice = (
        'In the assignment, choose "Upload multiple feedback files in a zip". Each student then '
        'finds feedback.html under "Feedback files".'
    )
    upload_caution = (
        " For group work, first grade again with the worksheet as --gradebook, or the pages will "
        "go to the wrong students."
    )

    def senders(self, download: Download, roster: Roster) -> Senders:
        folders = _folders(download)
        members = _members(roster, {match["name"] for match in folders.values()})
        senders = {}
        for entry, match in folders.items():
            name, id, own_name = match["name"], match["id"] or "", match["own"] or ""
            if rows := members.get(words.squashed(name)):
                people = [(_member(roster, row), Fit(row)) for row in rows]
            else:
                people = [(Student(name or id, id, "moodle"), _fit(name, id, roster))]
            senders[entry] = [
                Sender(Origin(student, group=name if rows else ""), fit, own_name, _reply(student))
                for student, fit in people
            ]
        return _with_statuses(senders, roster)

    def identities(self, sheet: Sheet, download: Download) -> list[Identity]:
        for column in range(len(sheet.headings)):
            prefix = _prefix(sheet, column)
            if prefix and (_PARTICIPANT.match(prefix) or _is_a_worksheet(sheet, column, download)):
                found = [Identity(column, "moodle", prefix)]
                # With blind marking there are no names, and the status comes next.
                names, heading = sheet.cells(column + 1), sheet.cell(sheet.header, column + 1)
                are_names = all(any(map(str.isalpha, n)) and "@" not in n for n in names)
                are_names &= 2 * len(set(names)) > len(names) and not _STATUS.match(heading)
                if are_names or any(m["name"] in names for m in _folders(download).values()):
                    found.append(Identity(column + 1, "name"))
                return found
        return []

    def titles(self, heading: str) -> list[str]:
        match = _HEADING.fullmatch(heading)
        return [title for title in match.group("long", "title", "older") if title] if match else []

    def describe(self, column: Column, roster: Roster) -> Column:
        # The worksheet stays whole: Moodle skips its empty marks, and those changed since.
        if _HEADING.fullmatch(column.heading) and re.search(r": |\(Real\)", column.heading):
            column = for_import(column, roster, _HEADING.fullmatch, end=_TIME_OF_EXPORT)
        if column.heading.endswith("(Letter)"):
            return replace(column, closed=NOT_POINTS.format("a scale of letters"))
        if column.heading.endswith("(Percentage)"):
            column = replace(column, maximum=100)
            return warned(column, 'Moodle takes points under "(Real)". This column is in percent.')
        return _describe_worksheet(column, roster.has("moodle"))


def _folders(download: Download) -> dict[Parts, re.Match[str]]:
    return {entry: match for entry in download.entries if (match := _FILE.fullmatch(entry[-1]))}


def _prefix(sheet: Sheet, column: int) -> str:
    """Return "Participant " if each of the column's cells is that and a number."""
    cells = sheet.cells(column)
    prefixes = {m[1] if (m := re.fullmatch(r"(\D+)\d+", cell)) else "" for cell in cells}
    is_a_heading = not re.search(r"\d$|^$", sheet.headings[column])
    return prefixes.pop() if len(prefixes) == 1 and is_a_heading else ""


def _is_a_worksheet(sheet: Sheet, column: int, download: Download) -> bool:
    """In any language: it starts with ids, and has a maximum or agrees with the folders."""
    if column or not (folders := _folders(download).values()):
        return False
    prefix = _prefix(sheet, column)
    names = {sheet.cell(row, 0).removeprefix(prefix): sheet.cell(row, 1) for row in sheet.body}
    if any(m["id"] in names and m["name"] in (names[m["id"]], prefix.strip()) for m in folders):
        return True
    is_a_word = len(prefix.strip()) > 3 or not prefix.isascii()
    return is_a_word and bool(_limits(sheet))


def _limits(sheet: Sheet) -> list[int]:
    """Find the columns that could be the maximum, or a scale with a step on each line."""
    alike = {c: set(sheet.cells(c)) for c in range(len(sheet.headings))}
    return [
        column
        for column, (cell, *others) in ((c, cells) for c, cells in alike.items() if cells)
        if not others and re.search(r"^[\d\s.,']+[.,]\d+$|\S[\r\n]", cell)
    ]


def _members(roster: Roster, names: Collection[str]) -> dict[str, list[int]]:
    """Return each group's rows, if the folders bear the values of a column of groups."""
    if not roster.sheet:
        return {}
    wanted = set(map(words.squashed, names)) - {""}
    groups: dict[str, list[int]] = {}
    for column in set(range(len(roster.sheet.headings))) - {i.column for i in roster.identities}:
        rows = defaultdict(list)
        for row in roster.people:
            if (value := words.squashed(roster.sheet.cell(row, column))) in wanted:
                rows[value].append(row)
        groups = max(groups, rows, key=len)
    # A marker's column, say, can hold a name that is also a student's.
    by_person = sum(bool(roster.named_in(name).is_whole) for name in names)
    return groups if len(groups) >= by_person else {}


def _member(roster: Roster, row: int) -> Student:
    return Student(roster.name_of(row), "".join(roster.people[row]["moodle"][:1]), "moodle")


def _fit(name: str, id: str, roster: Roster) -> Fit:
    prefixes = {words.squashed(identity.prefix) for identity in roster.identities}
    is_blind = words.squashed(name).removesuffix(id) in prefixes | {"participant"}
    if is_blind and not roster.with_id(id, ["moodle"]):
        return Fit(problem="is unmatched: no row has that participant's id")
    return roster.fit_id("" if is_blind else name, [id], ["moodle"])


def _reply(student: Student) -> str:
    """Moodle splits the folder's name at each ``_``, and takes the second part as the id."""
    name = re.sub(r"[\W_]+", " ", student.name).strip()[:50] or "student"
    return student.id and f"{name}_{student.id}_assignsubmission_file/feedback.html"


def _with_statuses(senders: Senders, roster: Roster) -> Senders:
    """Label late work, and point out drafts. In a language that is not known, quote what is odd."""
    sheet = roster.sheet
    if not sheet or not roster.has("moodle"):
        return senders
    later = range(1 + max(identity.column for identity in roster.identities), len(sheet.headings))
    worded = [c for c in later if all(any(map(str.isalpha, cell)) for cell in sheet.cells(c))]
    named = [c for c, heading in enumerate(sheet.headings) if _STATUS.match(heading)]
    rows = {each.fit.row for several in senders.values() for each in several}
    statuses = {row: sheet.cell(row, c) for c in (named or worded)[:1] for row in rows if row}
    counts = Counter(status.partition(" - ")[0] for status in statuses.values())

    def told(sender: Sender) -> Sender:
        status = statuses.get(sender.fit.row or 0, "")
        if _LATE.search(status) and not _DRAFT.search(status):
            return replace(sender, origin=replace(sender.origin, late=True))
        is_unusual = status and 2 * counts[status.partition(" - ")[0]] <= counts.total()
        is_odd = (is_unusual or re.search(r"\d", status)) and not status.startswith("Submitted")
        if _DRAFT.search(status) or is_odd:
            doubts = (f'Moodle gives its status as "{status}".',)
            return replace(sender, origin=replace(sender.origin, doubts=doubts))
        return sender

    return {entry: list(map(told, several)) for entry, several in senders.items()}


def _describe_worksheet(column: Column, is_one: bool) -> Column:
    """The grade is followed by its maximum or its scale, and then by whether it can change."""
    sheet, after = column.sheet, column.index + 1
    headed = [c for c, heading in enumerate(sheet.headings) if heading.lower() == "maximum grade"]
    stated = set(sheet.cells(after))
    is_alike = len(stated) == 1 and stated != {""}
    is_scale = after in _limits(sheet) and number_in(min(stated)) is None
    is_scale |= is_alike and sheet.cell(sheet.header, after).lower() == "scale"
    if is_one and is_scale:
        steps = ", ".join(min(stated).splitlines())
        return replace(column, closed=NOT_POINTS.format(f"a scale ({steps})"))
    is_number = is_alike and bool(re.fullmatch(r"[\d\s.,'’]+", min(stated)))
    limits = headed or ([after] if is_number else _limits(sheet)) * is_one
    if not limits or not sheet.body:
        return column
    if is_one and limits[-1] != after and column.heading != "Grade":
        grade = sheet.headings[limits[-1] - 1]
        return warned(column, f'Moodle will ignore this column: it reads marks from "{grade}".')
    locked = [
        sheet.cell(row, 1)
        for row in sheet.body
        if is_one and words.unaccented(sheet.cell(row, limits[-1] + 1)) in _NO
    ]
    if locked:
        column = warned(column, f"Moodle will ignore these locked grades: {', '.join(locked)}.")
    return with_maximum(column, sheet.cells(limits[-1])[0])


PLATFORM = Moodle()
