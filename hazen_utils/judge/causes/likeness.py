"""Known mistakes that a second slip half hides. Only the results are needed."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from hazen_utils.judge.key import Answer, Expected, Key, Known
from hazen_utils.judge.marking.comparing import SHARE_LEFT, Reading, difference, right_labels
from hazen_utils.judge.verdict import Cause
from hazen_utils.models.inputs.validation import Array

Flags = NDArray[np.bool_]

BY_PLACE = ("vector", "table")
MORE = "That may not be all, so check again when you have mended it."


def two_known(key: Key, readings: Sequence[Reading]) -> Cause | None:
    """Find two known mistakes whose effects, added or multiplied, are the learner's."""
    table = _Table.of(key, readings)
    if table is None or not are_telling(table.given):
        return None
    # A ratio of other figures, such as an ICER, does not move by the sum of its parts' moves.
    left_out = (
        table.labels_of_every_case if key.within and len(table.labels_of_every_case) > 2 else []
    )
    tries = (
        table.pairs_that_fit([n for n, each in enumerate(table.labels) if each != label])
        for label in ["", *left_out[-1:]]
    )
    fits = next(filter(None, tries), [])
    in_every_fit = (
        k for k in (fits[0] if fits else ()) if all(k.name in (a.name, b.name) for a, b in fits)
    )
    sure = [known for known in in_every_fit if not known.is_gradual]  # those fit much by luck
    if len({known.name for known in sure}) == 2:
        second, first = sure
        message = f"There seem to be two mistakes. {first.explanation} Also: {second.explanation}"
        return Cause(first.name, message)
    return Cause(sure[0].name, f"{sure[0].explanation} {MORE}") if sure else None


def known_in_part(key: Key, readings: Sequence[Reading]) -> Cause | None:
    """The other slip may spare one of the figures, or be switched off by a small input."""
    for matching, case in _parts(key, readings):
        if len({known.name for known in matching}) == 1 and not matching[0].is_gradual:
            opening = "" if case is None else "On the input below, you seem to make this mistake. "
            return Cause(matching[0].name, f"{opening}{matching[0].explanation} {MORE}", case=case)
    return None


def _parts(key: Key, readings: Sequence[Reading]) -> Iterator[tuple[list[Known], int | None]]:
    """Yield the known mistakes that match each part of the results, and a case that shows it."""
    if (table := _Table.of(key, readings)) is None:
        return
    # Not by position: at time 0, say, many mistakes agree.
    for label in table.labels_of_every_case if key.cases[0].shape.kind not in BY_PLACE else ():
        columns = [n for n, each in enumerate(table.labels) if each == label]
        if are_telling(table.given[columns]):
            # With a wide tolerance, some mistake comes near any one figure. So it must be nearer.
            fits = table.fits(table.mistaken, columns, SHARE_LEFT if key.within else 1)
            fits &= ~table.would_spoil_a_right_figure()
            yield [known for known, fit in zip(table.known, fits, strict=True) if fit], None
    # On a single small input, too, many mistakes agree.
    shown = [
        (known, cases) for known in key.mistakes if (cases := _cases_like(known, key, readings))[1:]
    ]
    failing = sum(map(bool, map(difference, readings, key.right[0])))
    if shown and not key.within and 2 * len(shown[0][1]) >= failing:
        yield [known for known, _ in shown], shown[0][1][0]


def _cases_like(known: Known, key: Key, readings: Sequence[Reading]) -> list[int]:
    """Return the cases in which the result is wrong, and is just that of a known mistake."""
    return [
        case
        for case, reading in enumerate(readings)
        if isinstance(reading, dict)
        and are_telling(reading.values())
        and difference(reading, key.right[0][case])
        and not difference(reading, known.answers[case])
    ]


def shows_already(known: Known, key: Key, readings: Sequence[Reading]) -> bool:
    """Say whether this mistake alone accounts best for the wrong figures and lengths."""

    def signs_in(reading: Reading, right: Expected, mistaken: Expected) -> int:
        if not isinstance(reading, dict):
            return 0
        labels = set(right_labels(reading, mistaken)) - set(right_labels(reading, right))
        is_by_place = key.cases[0].shape.kind in BY_PLACE
        has_its_length = is_by_place and len(reading) == len(mistaken.figures) != len(right.figures)
        return has_its_length + (not key.within and are_telling(reading[n] for n in labels))

    def signs_of(mistake: Known) -> list[int]:
        return list(filter(None, map(signs_in, readings, key.right[0], mistake.answers)))

    signs, rivals = signs_of(known), (each for each in key.mistakes if each.name != known.name)
    return len(signs) > 1 and all(sum(signs_of(rival)) < sum(signs) for rival in rivals)


def are_telling(figures: Iterable[float]) -> bool:
    """Round numbers, such as counts and those that are copied from the inputs, match by luck."""
    return any(abs(x - round(x, 2 if abs(x) < 10 else 0)) > 1e-9 for x in figures)


class _Table:
    """Every figure of every case in one row: the learner's, the right one, and each mistake's."""

    def __init__(self, key: Key, given: list[Answer]) -> None:
        right = key.right[0]
        cells = [(n, label) for n, each in enumerate(right) for label in each.figures]

        def row(answers: Sequence[Answer]) -> list[float]:
            return [answers[n].get(label, math.nan) for n, label in cells]

        def figures(answers: Sequence[Expected]) -> list[float]:
            return row([each.figures for each in answers])

        self.known, self.labels = key.mistakes, [label for _, label in cells]
        self.labels_of_every_case = [
            label for label in right[0].figures if all(label in each.figures for each in right)
        ]
        self.given, self.right = np.array(row(given)), np.array(figures(right))
        self.mistaken = np.array([figures(known.answers) for known in key.mistakes])
        self.tolerance = (key.within or 1e-7) * abs(self.given) + 1e-10

    @classmethod
    def of(cls, key: Key, readings: Sequence[Reading]) -> "_Table | None":
        given = [each for each in readings if isinstance(each, dict)]
        return cls(key, given) if key.mistakes and key.is_telling and given == readings else None

    def would_spoil_a_right_figure(self) -> Flags:
        """Say which mistakes put out a figure that the learner always has right."""
        is_right = abs(self.right - self.given) <= self.tolerance
        wrong = {label for label, is_so in zip(self.labels, is_right, strict=True) if not is_so}
        kept = [n for n, label in enumerate(self.labels) if label not in wrong]
        return np.asarray(
            (abs(self.mistaken - self.right) > 2 * self.tolerance)[:, kept].any(axis=1)
        )

    def pairs_that_fit(self, columns: list[int]) -> list[tuple[Known, Known]]:
        """Each of the two must be needed: with either alone, far more is left over."""
        found, alone = [], self.left_by(self.mistaken, columns)
        for place, one in enumerate(self.mistaken):
            others = self.mistaken[:place]
            with np.errstate(all="ignore"):
                added = one + others - self.right
                multiplied = np.where(self.right == 0, added, one * others / self.right)
            most = SHARE_LEFT * np.fmin(alone[place], alone[:place])
            for both in (added, multiplied):
                fits = self.fits(both, columns) & (self.left_by(both, columns) < most)
                found += [(self.known[place], self.known[n]) for n in np.flatnonzero(fits)]
        return found

    def left_by(self, rows: Array, columns: list[int]) -> Array:
        """Return how much of the learner's results each row leaves unexplained."""
        with np.errstate(all="ignore"):
            return np.asarray((abs(rows - self.given) / self.tolerance)[..., columns].sum(axis=-1))

    def fits(self, rows: Array, columns: list[int], margin: float = 1) -> Flags:
        """Say which rows match the learner's figures, where the right answer does not."""

        def matches(figures: Array, share: float) -> Flags:
            with np.errstate(all="ignore"):
                is_near = abs(figures - self.given) <= share * self.tolerance
            return np.asarray(is_near[..., columns].all(axis=-1))

        most = margin * SHARE_LEFT * self.left_by(self.right, columns)
        is_far_nearer = self.left_by(rows, columns) < most
        return np.asarray(matches(rows, margin) & is_far_nearer & ~matches(self.right, 1))
