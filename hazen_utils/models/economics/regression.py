"""The mean of a noisy result, given a few parameters, with no formula assumed for it.

The result is split into uncorrelated terms: trends, ever finer curves, and their products. Those
that stand out from the noise are added up again.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from hazen_utils.models.inputs.validation import Array

_MOST_CURVES = 24  # of one parameter
_MOST_TERMS = 250
_DRAWS_PER_TERM = 10


def smoother(parameters: Array) -> Callable[[Array], Array]:
    """Return a function from results to their fitted means. Every table has a row for each draw."""
    terms = _terms(parameters)
    squares = terms**2
    # A draw pulls the fit towards itself, so its residual understates the noise.
    freedom = np.maximum(1 - squares.sum(axis=1, keepdims=True), 0.01)
    # The finer a term, the more rivals it has that could stand out by luck.
    hurdle = 2 + 2 * np.log(np.arange(1, terms.shape[1] + 1))[:, None]

    def fitted(results: Array) -> Array:
        mean = results.mean(axis=0)
        sizes = terms.T @ (results - mean)
        noise = squares.T @ ((results - mean - terms @ sizes) ** 2 / freedom)
        doubt = np.divide(hurdle * noise, sizes**2, out=np.ones_like(sizes), where=sizes != 0)
        means: Array = mean + terms @ (sizes * (1 - np.minimum(doubt, 1) ** 2))
        return means

    return fitted


def _terms(parameters: Array) -> Array:
    """Return products of one curve of each parameter, simplest first, without the constant."""
    curves = [_curves(values) for values in parameters.T]
    choices = sorted(
        product(*(range(len(each)) for each in curves)),
        key=lambda choice: math.prod(n + 1 for n in choice),
    )
    count = min(_MOST_TERMS, len(parameters) // _DRAWS_PER_TERM)
    products = [
        math.prod(each[n] for each, n in zip(curves, choice, strict=True))
        for choice in choices[:count]
    ]
    return _orthonormal(np.array(products).T)[:, 1:]


def _curves(values: Array) -> Array:
    """Return rows that hold a constant, the values, and polynomials in their ranks.

    Ranks put the detail where the draws are, however skewed. A parameter with three different
    values has three curves, and a constant has one.
    """
    levels, ranks = np.unique(values, return_inverse=True)
    if len(levels) == 1:
        return np.ones((1, len(values)))
    polynomials = np.polynomial.legendre.legvander(2 * ranks / ranks.max() - 1, _MOST_CURVES - 2)
    return _orthonormal(np.insert(polynomials, 1, values - values.mean(), axis=1)).T


def _orthonormal(columns: Array) -> Array:
    """Keep what each column adds to those before it, at length 1. Drop any that adds nothing."""
    space, coordinates = np.linalg.qr(columns)  # the same columns, in far fewer rows
    kept = np.empty((0, len(coordinates)))
    for column in coordinates.T:
        new = column - kept.T @ (kept @ column)
        new -= kept.T @ (kept @ new)  # again, to remove the rounding error
        if np.linalg.norm(new) > 1e-7 * np.linalg.norm(column):
            kept = np.vstack([kept, new / np.linalg.norm(new)])
    return np.asarray(space @ kept.T, dtype=float)
