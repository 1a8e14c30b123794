"""Brightspace: ``{user}-{assignment} - {name} - {time} - {file}``, as a file or a folder.

The user's number is in no export, so students are matched by name.
"""

import re
from dataclasses import replace
from datetime import datetime

import dateutil.parser

from hazen_utils.grading.intake.platform import (
    NOT_POINTS,
    Platform,
    for_import,
    warned,
    with_maximum,
)
from hazen_utils.grading.intake.roster import Roster
from hazen_utils.grading.intake.senders import Download, Sender, Senders
from hazen_utils.grading.records import Column, Origin, Student

# Sites write the time in many ways, but always with the year.
_FILE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- "
    r"(?P<when>(?:(?! - ).)*?(?<!\d)20\d\d(?!\d).*?)(?: ?- (?P<own>.+))?"
)
_HEADING = re.compile(
    r"(?P<long>(?P<title>.*?) (?P<kind>(?:Points|Weighted|Text) Grade|Scheme Symbol))(?: <.*>)?"
    r"|(?P<translated>.*) <.*\d.*>"
)


class Brightspace(Platform):
    name = "Brightspace"
    headings = {"number": "orgdefinedid"}

    def senders(self, download: Download, roster: Roster) -> Senders:
        senders = {}
        for entry in download.entries:
            if match := _FILE.fullmatch(entry[-1]):
                student = Student(match["name"], match["id"], "brightspace")
                origin = Origin(student, stamp=_stamp(match["when"]))
                senders[entry] = [Sender(origin, roster.fit_name(student.name), match["own"] or "")]
        return senders

    def titles(self, heading: str) -> list[str]:
        match = _HEADING.fullmatch(heading)
        if not match or match["kind"] in ("Weighted Grade", "Scheme Symbol"):
            return []  # these stand beside the column of points, under the same title
        return [title for title in match.group("long", "title", "translated") if title]

    def describe(self, column: Column, roster: Roster) -> Column:
        match = _HEADING.fullmatch(column.heading)
        if not match:
            return column
        if match["kind"] or set(column.sheet.cells(len(column.sheet.headings) - 1)) == {"#"}:
            column = for_import(column, roster, _HEADING.fullmatch, end="#")
        if match["kind"] == "Scheme Symbol" or re.search(r"<(PassFail|SelectBox)", match[0]):
            return replace(column, closed=NOT_POINTS.format("a scale"))
        if match["kind"] == "Weighted Grade":
            column = warned(column, 'Brightspace takes points under "Points Grade", not here.')
        stated = re.search(r"<\w+ \w+: ?(\d[\d.,]*)", match[0])
        return with_maximum(column, stated[1] if stated else "")


def _stamp(when: str) -> str:
    """A time that cannot be read sorts first, which matters only between equal scores."""
    when = re.sub(r"(20\d\d\b.*\s\d\d?)[h._]?(\d\d)\b", r"\1:\2", when)
    try:
        return dateutil.parser.parse(when, default=datetime.min, ignoretz=True).isoformat()
    except (ValueError, OverflowError):
        return ""


PLATFORM = Brightspace()
