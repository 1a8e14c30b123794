"""What a learning platform can say about its files. Each answers only where it knows its own."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import ClassVar

from hazen_utils.grading.intake.roster import Identity, Roster
from hazen_utils.grading.intake.senders import Download, Senders
from hazen_utils.grading.records import Column, Parts
from hazen_utils.grading.spreadsheet import Sheet, number_in

NOT_POINTS = "The column takes {}, and not points"


class Platform:
    """A platform's habits.

    Attributes
    ----------
    name
        In lower case, it is the ``source`` of its students.
    easily_mistaken
        Whether people give their own files such names. If so, it reads only what others leave.
    headings
        The kinds of id that its gradebook has, and their headings without spaces or accents.
    placeholders
        A pattern for what its gradebook shows where there is no mark yet.
    upload_advice, upload_caution
        What to do with a zip of feedback and what the student will see, and what to add if there
        was no gradebook to check its ids against.
    """

    name: ClassVar[str]
    easily_mistaken: ClassVar[bool] = False
    headings: ClassVar[Mapping[str, str]] = {}
    placeholders: ClassVar[str] = ""
    upload_advice: ClassVar[str] = ""
    upload_caution: ClassVar[str] = ""

    def is_receipt(self, parts: Parts) -> bool:
        """Say whether the platform wrote this file, and not a student."""
        return False

    def senders(self, download: Download, roster: Roster) -> Senders:
        """Say who handed in each file or folder that the platform named."""
        raise NotImplementedError

    def identities(self, sheet: Sheet, download: Download) -> list[Identity]:
        """Find, by their values, the gradebook's columns that say who each student is."""
        return []

    def rows_of_no_one(self, sheet: Sheet) -> Collection[int]:
        return ()

    def titles(self, heading: str) -> list[str]:
        """Return a heading without what the platform adds to it, shortest last."""
        return []

    def describe(self, column: Column, roster: Roster) -> Column:
        """Add the column's maximum, what an import needs, and anything that would stop one."""
        return column


def with_maximum(column: Column, stated: str) -> Column:
    """Take the maximum from text such as ``100,00`` or ``10 pts``."""
    digits = re.fullmatch(r"\D*?([\d.,][\d\s.,'’\u066b\u066c]*)\D*", stated)
    maximum = number_in(digits[1]) if digits else None
    if maximum is None:
        return warned(column, f'The maximum "{stated}" cannot be read.') if stated else column
    point = re.search(r"([.,])(\d\d?|\d{4,})(?![\d.,])", stated)
    return replace(column, maximum=maximum, decimal_mark=point[1] if point else column.decimal_mark)


def for_import(
    column: Column, roster: Roster, holds_marks: Callable[[str], object], end: str = ""
) -> Column:
    """Keep the columns before the first of marks, and a last one whose cells fit ``end``."""
    sheet, last = column.sheet, len(column.sheet.headings) - 1
    first = next((c for c, h in enumerate(sheet.headings) if holds_marks(h)), column.index)
    kept = {*range(first), column.index, *(identity.column for identity in roster.identities)}
    if end and all(re.fullmatch(end, sheet.cell(row, last)) for row in roster.people):
        kept.add(last)
    return replace(column, imported=frozenset(kept))


def warned(column: Column, warning: str) -> Column:
    return replace(column, warnings=(*column.warnings, warning))
