"""Showing one input, and how the learner's result for it differs from the right one."""

from collections.abc import Sequence

from hazen_utils.judge.key import Answer, Expected, Key
from hazen_utils.judge.marking.comparing import Reading, difference, nearest_convention
from hazen_utils.judge.running import packing

_MOST_ROWS = 12


def case_to_show(key: Key, readings: Sequence[Reading]) -> int:
    """Choose the smallest failure. With an open method none is small, and the example is known."""
    differences = map(difference, readings, nearest_convention(key, readings))
    failing = [case for case, found in enumerate(differences) if found]
    return failing[-1] if key.within and failing[-1] == len(readings) - 1 else failing[0]


def evidence_for(key: Key, readings: Sequence[Reading], case: int | None = None) -> str:
    case = case_to_show(key, readings) if case is None else case
    reading, expected = readings[case], nearest_convention(key, readings)[case]
    inputs, found = packing.shown(key.cases[case].inputs), difference(reading, expected)
    if key.within and case == len(key.cases) - 1:
        inputs = "For the chapter's example:"
    if isinstance(reading, dict) and reading.keys() == expected.figures.keys():
        if key.within and len(reading) <= _MOST_ROWS:
            found = _every_figure(reading, expected)
        elif key.reasons and set(reading.values()) <= {0, 1}:
            given, right = (bool(each["result"]) for each in (reading, expected.figures))
            found = f"You give {given}, but it should be {right}. {key.reasons[case]}"
    return f"{inputs}\n\n{found}"


def _every_figure(given: Answer, expected: Expected) -> str:
    """The lines are short, to fit a phone."""
    rows = [["", "yours", "exact", "error", ""]]
    for label, right in expected.figures.items():
        error = f"{given[label] / right - 1:+,.1%}" if right else ""
        mark = "" if abs(given[label] - right) <= expected.tolerance(label) else "*"
        rows.append([label, _figure(given[label]), _figure(right), error, mark])
    name, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = [" ".join([row[0].ljust(name), *map(str.rjust, row[1:], widths)]) for row in rows]
    return "\n".join([*map(str.rstrip, lines), f"* not within {100 * expected.within:g}%"])


def _figure(number: float) -> str:
    return f"{number:,.0f}" if 1000 <= abs(number) < 1e12 else f"{number:.4g}"
