"""The mean of a noisy result, given a few parameters, with no formula assumed for it.

The result is split into uncorrelated terms: trends, ever finer curves, and their products. Those
that stand out from the noise are added up again. Every table has a row for each draw. Where the
terms would fill the memory, they are worked out afresh for one batch of draws at a time.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from hazen_utils.models.inputs.validation import Array

ForDraws: TypeAlias = Callable[[slice], Array]
Batches: TypeAlias = Callable[[], Iterator[tuple[slice, Array]]]

_MOST_CURVES = 24  # of one parameter
_MOST_TERMS = 250
_DRAWS_PER_TERM = 10
_NUMBERS_AT_ONCE = 1_250_000
_BATCHES_KEPT = 8  # 80 MB


def fitted_means(parameters: Array, results: Sequence[ForDraws]) -> Iterator[tuple[int, Array]]:
    """Yield the position of a result and its fitted values, by batch. Each has a mean of 0."""
    terms = _terms(parameters)
    sizes: list[Any] = [0.0] * len(results)
    for rows, batch in terms():
        for n, result in enumerate(results):
            sizes[n] += batch.T @ result(rows)
    noises: list[Any] = [0.0] * len(results)
    for rows, batch in terms():
        squares = batch**2
        # A draw pulls the fit towards itself, so its residual understates the noise.
        freedom = np.maximum(1 - squares.sum(axis=1, keepdims=True), 0.01)
        for n, result in enumerate(results):
            noises[n] += squares.T @ ((result(rows) - batch @ sizes[n]) ** 2 / freedom)
    kept = [_shrunk(size, noise) for size, noise in zip(sizes, noises, strict=True)]
    for _, batch in terms():
        yield from enumerate(batch @ size for size in kept)


def _shrunk(sizes: Array, noise: Array) -> Array:
    # The finer a term, the more rivals it has that could stand out by luck.
    hurdle = 2 + 2 * np.log(np.arange(1, len(sizes) + 1))[:, None]
    doubt = np.divide(hurdle * noise, sizes**2, out=np.ones_like(sizes), where=sizes != 0)
    return np.asarray(sizes * (1 - np.minimum(doubt, 1) ** 2))


def _terms(parameters: Array) -> Batches:
    """Return products of one curve of each parameter, simplest first, without the constant."""
    curves = [_curves(values) for values in parameters.T]
    choices = sorted(
        product(*(range(len(each)) for each in curves)),
        key=lambda choice: math.prod(n + 1 for n in choice),
    )[: min(_MOST_TERMS, len(parameters) // _DRAWS_PER_TERM)]

    def products(rows: slice) -> Array:
        chosen = zip(curves, np.transpose(choices), strict=True)
        return np.asarray(math.prod(each[which, rows] for each, which in chosen)).T

    batches = _orthonormal(products, len(parameters), len(choices))
    return lambda: ((rows, batch[:, 1:]) for rows, batch in batches())


def _curves(values: Array) -> Array:
    """Return rows that hold a constant, the values, and polynomials in their ranks.

    Ranks put the detail where the draws are, however skewed. A parameter with three different
    values has three curves, and a constant has one.
    """
    levels, ranks = np.unique(values, return_inverse=True)
    if len(levels) == 1:
        return np.ones((1, len(values)))
    places, centred = 2 * ranks / ranks.max() - 1, values - values.mean()

    def plain(rows: slice) -> Array:
        polynomials = np.polynomial.legendre.legvander(places[rows], _MOST_CURVES - 2)
        return np.insert(polynomials, 1, centred[rows], axis=1)

    curves = np.empty((_MOST_CURVES, len(values)))
    for rows, batch in _orthonormal(plain, len(values), _MOST_CURVES)():
        curves[: batch.shape[1], rows] = batch.T
    return curves[: batch.shape[1]]


def _orthonormal(columns: ForDraws, draws: int, width: int) -> Batches:
    """Keep what each column adds to those before it, at length 1. Drop any that adds nothing."""
    at_once = _NUMBERS_AT_ONCE // width
    batches = [slice(first, first + at_once) for first in range(0, draws, at_once)]
    # QR gives the same columns in far fewer rows: first for each batch, and then for them all.
    shorter = [np.linalg.qr(columns(rows), mode="r") for rows in batches]
    space, coordinates = np.linalg.qr(np.vstack(shorter))
    kept = np.empty((0, len(coordinates)))
    for column in coordinates.T:
        new = column - kept.T @ (kept @ column)
        new -= kept.T @ (kept @ new)  # again, to remove the rounding error
        if np.linalg.norm(new) > 1e-7 * np.linalg.norm(column):
            kept = np.vstack([kept, new / np.linalg.norm(new)])
    parts = np.split(space @ kept.T, np.cumsum([len(each) for each in shorter[:-1]]))

    def afresh() -> Iterator[tuple[slice, Array]]:
        for rows, part in zip(batches, parts, strict=True):
            yield rows, np.linalg.qr(columns(rows))[0] @ part

    return afresh if len(batches) > _BATCHES_KEPT else partial(iter, list(afresh()))
