"""Finding the known mistake whose results are the learner's."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hazen_utils.judge.key import Answer, Key, Known
from hazen_utils.judge.marking.comparing import SHARE_LEFT, Reading, behaves_like
from hazen_utils.models.inputs.validation import Array

Flags = NDArray[np.bool_]
Columns = list[int] | slice
_EVERY = slice(None)


def known_mistake(key: Key, readings: Sequence[Reading]) -> Known | None:
    """With a wide tolerance, name the nearest mistake, if it accounts for nearly all the error."""
    if not key.within:
        return next((k for k in key.mistakes if behaves_like(readings, k.answers)), None)
    if (table := Table.of(key, readings)) is None:
        return None
    fits = np.flatnonzero(table.fits(table.mistaken))
    if not fits.size:
        return table.gradual_mistake()
    return table.known[int(fits[table.left_by(table.mistaken[fits]).argmin()])]


class Table:
    """Every figure of every case in one row: the learner's, the right one, and each mistake's.

    A correct method, such as weekly cycles, moves the figures as a gradual mistake does, only less.
    Allowing for just that pattern, and not for any error of that size, leaves little to luck.
    """

    def __init__(self, key: Key, given: list[Answer]) -> None:
        right = key.right[0]
        cells = [(n, label) for n, each in enumerate(right) for label in each.figures]

        def row(answers: Sequence[Answer]) -> Array:
            return np.array([answers[n].get(label, math.nan) for n, label in cells])

        def rows(mistakes: list[Known]) -> Array:
            found = [row([each.figures for each in known.answers]) for known in mistakes]
            return np.reshape(found, (-1, len(cells)))

        self.labels = [label for _, label in cells]
        self.labels_of_every_case = [
            label for label in right[0].figures if all(label in each.figures for each in right)
        ]
        self.gradual = [known for known in key.mistakes if known.is_gradual and key.within]
        self.known = [known for known in key.mistakes if not (known.is_gradual and key.within)]
        self.given, self.right = row(given), row([each.figures for each in right])
        self.mistaken = rows(self.known)
        self.tolerance = (key.within or 1e-7) * abs(self.given) + 1e-10
        with np.errstate(all="ignore"):
            self._drifts = np.nan_to_num(rows(self.gradual) / self.right - 1, posinf=0, neginf=0)

    @classmethod
    def of(cls, key: Key, readings: Sequence[Reading]) -> "Table | None":
        given = [each for each in readings if isinstance(each, dict)]
        return cls(key, given) if key.mistakes and key.is_telling and given == readings else None

    def fits(self, rows: Array, columns: Columns = _EVERY, margin: float = 1) -> Flags:
        """Say which rows match the learner's figures, and far better than the right answer does."""
        gaps, _ = self._gaps(rows, columns)
        is_wrong = (abs(self.right - self.given) > self.tolerance)[columns].any()
        is_far_nearer = gaps.sum(axis=1) < SHARE_LEFT * self.left_by(self.right, columns)
        return np.asarray((gaps <= margin).all(axis=1) & is_far_nearer & is_wrong)

    def left_by(self, rows: Array, columns: Columns = _EVERY) -> Array:
        """Return how much of the learner's results each row leaves unexplained."""
        return np.asarray(self._gaps(rows, columns)[0].sum(axis=1))

    def gradual_mistake(self) -> Known | None:
        """Return the one that, at some size, is the whole of the error."""
        gaps, [best] = self._gaps(self.right, _EVERY)
        error = (abs(self.right - self.given) / self.tolerance).sum()
        return self.gradual[best] if gaps.max() <= 1 and gaps.sum() < SHARE_LEFT * error else None

    def _gaps(self, rows: Array, columns: Columns) -> tuple[Array, NDArray[np.intp]]:
        """Shrink the best gradual mistake to fit each row, by least squares.

        Return what is left of each figure, in tolerances, and which mistake that was.
        """
        rows, given = np.atleast_2d(rows)[:, columns], self.given[columns]
        drifts, best = self._drifts[:, columns], np.zeros(len(rows), dtype=np.intp)
        with np.errstate(all="ignore"):
            if self.gradual:
                along, whole = (given / rows - 1) @ drifts.T, (drifts**2).sum(axis=1)
                shares = np.nan_to_num(along / whole).clip(0, 1)
                best = (shares * (2 * along - shares * whole)).argmax(axis=1)
                rows = rows * (1 + shares[range(len(rows)), best, None] * drifts[best])
            return abs(rows - given) / self.tolerance[columns], best
