"""Comparing a learner's results with the answers in a key."""

import difflib
import math
from collections.abc import Sequence
from typing import Any

from hazen_utils.judge.key import Answer, Expected, Key, Shape
from hazen_utils.judge.marking.interpreting import WrongShape, read
from hazen_utils.judge.running.calling import Attempt

# A result as labelled numbers, or the reason why it cannot be read so.
Reading = Answer | WrongShape

# Where the tolerance is wide, a cause is believed only if it leaves no more than this of the error.
SHARE_LEFT = 1 / 9


def reading_of(value: Any, shape: Shape) -> Reading:
    try:
        return read(value, shape)
    except WrongShape as problem:
        return problem


def readings_of(attempts: Sequence[Attempt], key: Key) -> list[Reading]:
    """Read the result of each call that returned one."""
    pairs = zip(attempts, key.cases, strict=False)
    return [reading_of(a.value, case.shape) for a, case in pairs if a.ending == "returned"]


def behaves_like(
    readings: Sequence[Reading], answers: Sequence[Expected], slack: float = 0
) -> bool:
    pairs = zip(readings, answers, strict=True)
    return not any(difference(reading, expected, slack) for reading, expected in pairs)


def difference(reading: Reading, expected: Expected, slack: float = 0) -> str:
    """Describe the first way in which the two differ, if any. ``slack`` widens the tolerance."""
    if isinstance(reading, WrongShape):
        return "" if expected.unreadable else str(reading)
    figures = expected.figures
    for label, figure in reading.items():
        if label not in figures:
            return f"Your answer has {label!r}, which should not be there.{_hint(label, figures)}"
        if not agree(figure, figures[label], expected.tolerance(label) + slack):
            return f"{label}: you give {figure:.9g}, but it should be {figures[label]:.9g}"
    missing = [label for label in figures if label not in reading]
    return f"Your answer lacks {missing[0]!r}." if missing else ""


def right_labels(reading: Reading | None, expected: Expected) -> list[str]:
    given = reading if isinstance(reading, dict) else {}
    figures = ((label, x) for label, x in expected.figures.items() if label in given)
    return [label for label, x in figures if agree(given[label], x, expected.tolerance(label))]


def nearest_convention(key: Key, readings: Sequence[Reading]) -> list[Expected]:
    """Return the right answers by the convention that the results break least often.

    Names count before numbers: they show which convention was meant.
    """

    def distance(answers: list[Expected]) -> tuple[int, int]:
        pairs = list(zip(readings, answers, strict=False))
        misnamed = sum(isinstance(r, dict) and r.keys() != a.figures.keys() for r, a in pairs)
        return misnamed, sum(bool(difference(*pair)) for pair in pairs)

    return min(key.right, key=distance)


def largest_error(key: Key, readings: Sequence[Reading]) -> float:
    """Return the largest error as a share of the right figure. A missing figure's is infinite."""
    errors = [0.0 if len(readings) == len(key.cases) else math.inf]
    for reading, expected in zip(readings, key.right[0], strict=False):
        if isinstance(reading, WrongShape) or reading.keys() != expected.figures.keys():
            return math.inf
        errors += [abs(reading[n] - x) / (abs(x) + 1e-8) for n, x in expected.figures.items()]
    return math.inf if any(map(math.isnan, errors)) else max(errors)


def agree(figure: float, expected: float, tolerance: float) -> bool:
    if not math.isfinite(expected):  # only a known mistake's answer can be
        return not math.isfinite(figure)
    return abs(figure - expected) <= tolerance


def _hint(label: str, figures: Answer) -> str:
    near = difflib.get_close_matches(label, list(figures), n=1, cutoff=0.8)
    return f" Did you mean {near[0]!r}?" if near and not label[-1:].isdigit() else ""
