"""A short cut for reading the tens of thousands of cells in a large model.

It takes only a table that is right as it stands, and checks it as a whole. Any other is read row by
row, which can pair labels, rescale, and say what is wrong.
"""

from typing import Any

import numpy as np

from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.validation import NOISE, REST, Array
from hazen_utils.models.markov.matrices import Move
from hazen_utils.models.markov.printed_tables import Rows

_FLOAT, _NUMBERS = np.dtype(float), (float, int)


class QuickReader:
    """Reads numbers and plain arrays. Tunnels repeat the same draws, so equals share a copy."""

    def __init__(self, states: tuple[str, ...]) -> None:
        self._position = {state: i for i, state in enumerate(states)}
        self._moves: list[dict[str, Move]] = [{} for _ in states]  # made once, for all the tables
        self._by_first_draw: dict[float, Array] = {}

    def entries(self, rows: Rows, draws: tuple[int, ...]) -> dict[Move, Uncertain] | None:
        """Return each move's probabilities, or None if the table needs a closer look."""
        position = self._position
        if rows.keys() != position.keys():
            return None
        entries: dict[Move, Uncertain] = {}
        copies: dict[int, Array | None] = {}  # by identity
        sums, with_rest = np.empty((len(rows), *draws)), []
        for state, i in position.items():
            total: Any = None
            moves, rest = self._moves[i], None
            for target, p in rows[state].items():
                if (move := moves.get(target)) is None:
                    if target not in position:
                        return None
                    move = moves[target] = i, position[target]
                if isinstance(p, _NUMBERS):
                    kept: Any = float(p) if p >= 0 else None
                elif isinstance(p, np.ndarray) and draws and p.shape == draws and p.dtype == _FLOAT:
                    if (kept := copies.get(id(p))) is None:
                        kept = copies[id(p)] = self._copy(np.asarray(p))
                elif p is REST and rest is None:
                    rest = move
                    continue
                else:
                    return None
                if kept is None:
                    return None
                entries[move] = kept
                total = kept if total is None else total + kept
            sums[i] = total = 0.0 if total is None else total
            if rest:
                entries[rest] = np.maximum(1 - total, 0)
                with_rest.append(i)
        # No cell is negative, so none is above 1 if no sum is.
        highest = sums.max()
        sums[with_rest] = 1
        return entries if sums.min() >= 1 - NOISE and highest <= 1 + NOISE else None

    def _copy(self, numbers: Array) -> Array | None:
        """Return None if any is negative."""
        kept = self._by_first_draw.get(numbers.item(0))
        if kept is None or kept.tobytes() != numbers.tobytes():
            kept = numbers.copy()
            if kept.item(kept.argmin()) < 0:
                return None
            self._by_first_draw[numbers.item(0)] = kept
        return kept
