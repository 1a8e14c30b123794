"""Blackboard: ``{assignment}_{username}_attempt_{time}_{file}``, beside a receipt."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from hazen_utils.grading.intake.platform import NOT_POINTS, Platform, for_import, with_maximum
from hazen_utils.grading.intake.roster import Roster
from hazen_utils.grading.intake.senders import Download, Sender, Senders, shared_start
from hazen_utils.grading.records import Column, Origin, Parts, Student
from hazen_utils.grading.spreadsheet import number_in

_FILE = re.compile(r"(?P<head>.+?)_attempt_(?P<when>\d{4}(-\d\d){5})(?P<rest>[_.].*)?")
_RECEIPT = re.compile(r"^\W*\w+ ?: (?P<name>.*) \((?P<username>[^()]+)\)\s*$", re.MULTILINE)
# "Homework [Total Pts: 10 Score] |91", with the words in the site's language.
_HEADING = re.compile(r"(?P<title>.*?) ?(\[(?P<facts>[^\[\]]*:[^\[\]]*)\])? ?(\|\d+)?")
_COLUMN_ID = re.compile(r"\|\d+$")
_FACTS = re.compile(r".*?: ?\D*(?P<points>\d([\d.,\s]*\d)?) ?(?P<shown_as>.*)")


class Blackboard(Platform):
    name = "Blackboard"
    placeholders = r"(needs (grading|marking)|in progress)( ?\([\d.,]*\))?"

    def is_receipt(self, parts: Parts) -> bool:
        match = _FILE.fullmatch(parts[-1])
        return bool(match and match["rest"] == ".txt")

    def senders(self, download: Download, roster: Roster) -> Senders:
        matches = {entry: m for entry in download.entries if (m := _FILE.fullmatch(entry[-1]))}
        students = _students({match["head"] for match in matches.values()}, download.receipts)
        senders = {}
        for entry, match in matches.items():
            student = students[match["head"]]
            name = student.name if student.name != student.id else ""
            fit = roster.fit_id(name, [student.id], ("username", "email"), renamed=True)
            own_name = (match["rest"] or "")[1:]
            senders[entry] = [Sender(Origin(student, stamp=match["when"]), fit, own_name)]
        return senders

    def titles(self, heading: str) -> list[str]:
        match = _HEADING.fullmatch(heading)
        return [match["title"]] if match else []

    def describe(self, column: Column, roster: Roster) -> Column:
        if _COLUMN_ID.search(column.heading):
            column = for_import(column, roster, _COLUMN_ID.search)
        heading = _HEADING.fullmatch(column.heading)
        facts = _FACTS.fullmatch(heading["facts"] or "") if heading else None
        if not facts:
            return column
        shown_as = facts["shown_as"].casefold()
        if shown_as in ("letter", "text", "complete/incomplete"):
            return replace(column, closed=NOT_POINTS.format(f"a scale ({facts['shown_as']})"))
        if shown_as == "percentage":
            return replace(column, maximum=100)
        in_english = "Total Pts" in column.heading and number_in(facts["points"]) is None
        return with_maximum(column, facts["points"].replace(",", "" if in_english else ","))


def _students(heads: Collection[str], receipts: Mapping[Parts, str]) -> dict[str, Student]:
    """Split each ``{assignment}_{username}``, though both halves may hold underscores."""
    students = {}
    for parts, text in receipts.items():
        match = _FILE.fullmatch(parts[-1])
        named = _RECEIPT.search(text[:2000]) if match else None
        if match and named and match["head"].endswith(f"_{named['username']}"):
            students[match["head"]] = Student(named["name"], named["username"], "blackboard")
    assignments = {head.removesuffix(student.id) for head, student in students.items()}
    shared = "".join(f"{word}_" for word in shared_start(tuple(h.split("_")[:-1]) for h in heads))
    starts = [*sorted(assignments, key=len, reverse=True), shared]
    names = {student.id: student.name for student in students.values()}
    for head in set(heads) - set(students):
        assignment = next((start for start in starts if start and head.startswith(start)), None)
        username = head.removeprefix(assignment) if assignment else head.rpartition("_")[2]
        students[head] = Student(names.get(username, username), username, "blackboard")
    return students


PLATFORM = Blackboard()
