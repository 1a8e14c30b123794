"""Finding the known mistake whose results are the learner's."""

from collections.abc import Sequence
from dataclasses import replace

from hazen_utils.judge.key import Expected, Key, Known
from hazen_utils.judge.marking.comparing import SHARE_LEFT, Reading, behaves_like, distance


def known_mistake(key: Key, readings: Sequence[Reading]) -> Known | None:
    """With a wide tolerance, name the nearest mistake, if it accounts for most of the error."""
    if not key.within:
        return next((k for k in key.mistakes if behaves_like(readings, k.answers)), None)
    sized = (_sized(known, key.right[0], readings) for known in key.mistakes)
    alike = [known for known in sized if behaves_like(readings, known.answers)]
    nearest = min(alike, key=lambda known: distance(readings, known.answers), default=None)
    error = distance(readings, key.right[0])
    return nearest if nearest and distance(readings, nearest.answers) < SHARE_LEFT * error else None


def _sized(known: Known, right: list[Expected], readings: Sequence[Reading]) -> Known:
    """Shrink a gradual mistake to the size that best fits the results, by least squares."""
    if not known.is_gradual:
        return known
    errors = [
        ((reading.get(label, x) - x) / x, (mistaken.figures.get(label, x) - x) / x)
        for reading, mistaken, expected in zip(readings, known.answers, right, strict=True)
        if isinstance(reading, dict)
        for label, x in expected.figures.items()
        if x
    ]
    whole = sum(full * full for _, full in errors)
    share = sum(own * full for own, full in errors) / whole if whole else 1
    if not 0 < share < 1:
        return known
    answers = [
        replace(
            expected,
            figures={
                label: x + share * (mistaken.figures.get(label, x) - x)
                for label, x in expected.figures.items()
            },
        )
        for mistaken, expected in zip(known.answers, right, strict=True)
    ]
    return replace(known, answers=answers)
