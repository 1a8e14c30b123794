"""A cycle's transition matrix: a plain array, or something that acts like one if it has draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.validation import Array

Move: TypeAlias = tuple[int, int]  # the positions of the states left and reached
T = TypeVar("T")


@dataclass(frozen=True)
class DrawnMatrix:
    """A matrix for each draw. Most moves are impossible, so only the others are kept."""

    size: int
    draws: int
    entries: dict[Move, Uncertain]

    def __getitem__(self, move: Move) -> Uncertain:
        return self.entries.get(move, 0.0)

    def __matmul__(self, values: Array) -> Array:
        """Average ``values``, which has a row a state and a column a draw, over the next state."""
        averages = np.zeros((self.size, self.draws))
        by_left, by_reached = list(averages), list(values)
        for (left, reached), probability in self.entries.items():
            by_left[left] += probability * by_reached[reached]
        return averages

    def stack(self, some: slice = slice(None), order: Literal["C", "F"] = "C") -> Array:
        """Return some of the draws as whole matrices, one behind the other."""
        stack = np.zeros((len(range(self.draws)[some]), self.size, self.size), order=order)
        for (left, reached), p in self.entries.items():
            stack[:, left, reached] = p[some] if isinstance(p, np.ndarray) else p
        return stack


Matrix: TypeAlias = Array | DrawnMatrix


def as_matrix(entries: dict[Move, Uncertain], size: int) -> Matrix:
    for number in entries.values():
        if isinstance(number, np.ndarray):
            return DrawnMatrix(size, len(number), entries)
    matrix = np.zeros((size, size))
    for move, number in entries.items():
        matrix[move] = number
    return matrix


def whole(matrix: Matrix) -> Array:
    """Return a plain array, with the draws on a first axis if there are any."""
    return matrix.stack(order="F") if isinstance(matrix, DrawnMatrix) else matrix


def entries_of(stack: Array) -> dict[Move, Uncertain]:
    """Return the cells of a matrix, or of a stack of them, that are not always 0."""
    cells = np.moveaxis(stack, 0, -1) if stack.ndim > 2 else stack
    filled = (cells != 0).any(axis=-1) if stack.ndim > 2 else cells != 0
    moves = np.argwhere(filled).tolist()
    return {(i, j): cell for (i, j), cell in zip(moves, cells[filled], strict=True)}


def mean_matrix(matrix: Matrix) -> Array:
    if isinstance(matrix, np.ndarray):
        return matrix
    means = np.zeros((matrix.size, matrix.size))
    for move, p in matrix.entries.items():
        means[move] = p.sum() / matrix.draws if isinstance(p, np.ndarray) else p
    return means


def in_cycle(by_cycle: Sequence[T], cycle: int) -> T:
    """Return a cycle's entry from a list whose last entry goes on applying."""
    return by_cycle[min(cycle, len(by_cycle) - 1)]
