"""Reading the instructor's own changes to the scores. Grading never writes over their file."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import cast, get_args

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.options import ADJUSTMENT_COLUMNS
from hazen_utils.grading.records import Action, Adjustment, Student
from hazen_utils.grading.spreadsheet import Sheet, number_in, sheets
from hazen_utils.user_error import UserError

_NEEDED = ADJUSTMENT_COLUMNS[:4]


def read_adjustments(
    path: Path, students_called: Callable[[str], list[Student]], catalogue: Catalogue
) -> tuple[list[Adjustment], list[str]]:
    """Return the adjustments, and a note on each line whose student is not in this class."""
    adjustments, notes = [], []
    for line, cells in _rows(path):
        where = f"{path.name}, row {line}"
        # grades.csv puts an apostrophe before a name that looks like a formula.
        students = students_called(cells["student"]) or students_called(
            cells["student"].lstrip("'")
        )
        try:
            adjustments += [_adjustment(line, student, cells, catalogue) for student in students]
        except ValueError as problem:
            raise UserError(f"{where}: {problem}") from None
        if not students:
            notes.append(
                f'Not applied: {where}, as "{cells["student"]}" is not exactly one student here. '
                "Use the name in grades.csv."
            )
    _refuse_two_scores(adjustments, path)
    return adjustments, notes


def _rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    def headings(sheet: Sheet) -> list[str]:
        return ["_".join(h.casefold().replace("-", " ").split()) for h in sheet.headings]

    readings = sheets(path, "file of adjustments")
    sheet = next((each for each in readings if set(_NEEDED) <= set(headings(each))), None)
    if not sheet:
        if path.read_bytes().strip(b"\xef\xbb\xbf \r\n"):
            raise UserError(
                f"{path} needs the columns {', '.join(ADJUSTMENT_COLUMNS)}. If it is a file of "
                "another kind, rename it."
            )
        return
    for row in sheet.body:
        values = sheet.export.values(row)
        if any(values[len(sheet.headings) :]):
            raise UserError(
                f"{path.name}, row {row + 1}: there are more cells than headings. Put quotes "
                f'around any text or number that holds "{sheet.export.separator}".'
            )
        yield row + 1, defaultdict(str, zip(headings(sheet), values, strict=False))


def _adjustment(
    line: int, student: Student, cells: dict[str, str], catalogue: Catalogue
) -> Adjustment:
    chapters, action = catalogue.called(cells["chapter"]), cells["action"].casefold()
    if len(chapters) != 1:
        raise ValueError(f'the chapter is "{cells["chapter"]}". Give one, such as c4.')
    if action not in get_args(Action):
        raise ValueError(f'the action is "{cells["action"]}". Give set, add or deduct.')
    percent = cells["points"].endswith("%")
    points = _amount(cells["points"].removesuffix("%"), "points")
    out_of = _amount(cells["out_of"], "out_of") if cells["out_of"] else 0
    if percent and (action != "deduct" or points > 100):
        raise ValueError("a percentage goes with deduct, and is at most 100%.")
    if out_of and (action != "add" or points > out_of):
        raise ValueError("out_of goes with add, and is at least the points. Is a column shifted?")
    kind = cast(Action, action)
    return Adjustment(line, student, chapters[0], kind, points, percent, out_of, cells["reason"])


def _amount(text: str, column: str) -> float:
    number = number_in(text)
    if number is None or number < 0 or not math.isfinite(number):
        raise ValueError(f'{column} is "{text}". Give a number of 0 or more, such as 2 or 1.5.')
    return number


def _refuse_two_scores(adjustments: list[Adjustment], path: Path) -> None:
    lines: dict[tuple[Student, str], int] = {}
    for each in (each for each in adjustments if each.action == "set"):
        if (first := lines.setdefault((each.student, each.chapter), each.line)) != each.line:
            raise UserError(f"{path.name}: rows {first} and {each.line} set the same score.")
