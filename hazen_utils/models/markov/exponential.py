"""The matrix exponential, for many small matrices at once.

It is the series ``I + A + A @ A / 2 + A @ A @ A / 6 + ...``, as for the exponential of a number:

>>> rates = np.array([[-0.5, 0.5], [0.0, 0.0]])
>>> series = sum(np.linalg.matrix_power(rates, n) / math.factorial(n) for n in range(20))
>>> print(series[0], exponential(rates)[0])
[0.60653066 0.39346934] [0.60653066 0.39346934]

The series is short only for small rates. So the code below halves the time until they are small,
and then squares the result once for each halving.
"""

import math
from itertools import pairwise
from typing import Literal

import numpy as np

from hazen_utils.models.inputs.validation import Array

# With no row above this size, the terms after the 16th power are lost in rounding.
_SMALL = 1.0
_FACTORS = np.array([1 / math.factorial(n) for n in range(1, 17)]).reshape(4, 4)
_NUMBERS_AT_ONCE = 40_000  # so that the powers stay in the processor's cache
_FEW_STATES, _MANY_DRAWS = 8, 200


def exponential(matrices: Array) -> Array:
    """Return the exponential of one matrix, or of each in a stack."""
    stack = matrices.reshape(-1, *matrices.shape[-2:])
    result, at_once = np.empty_like(stack, float), max(1, _NUMBERS_AT_ONCE // stack[0].size)
    # The last rows, such as death's, are often all 0. They need no work.
    live = next((i + 1 for i in reversed(range(stack.shape[1])) if stack[:, i].any()), 1)
    result[:, live:] = np.eye(stack.shape[-1])[live:]
    for first in range(0, len(stack), at_once):
        some = slice(first, first + at_once)
        result[some, :live] = _by_halving(stack[some, :live])
    return result.reshape(matrices.shape)


def _by_halving(rows: Array) -> Array:
    draws, live, size = rows.shape
    # For few states it is quicker to go cell by cell, with each cell's draws side by side.
    order: Literal["F", "C"] = "F" if size <= _FEW_STATES and draws >= _MANY_DRAWS else "C"
    # States that are never left do not feed back, so they do not lengthen the series.
    largest = np.maximum(rows.max(axis=0), -rows.min(axis=0))[:, :live]
    halvings = math.ceil(math.log2(max(largest.sum(axis=1).max() / _SMALL, 1)))
    # Disease mostly moves on. Where no later row leads back, a corner of every table stays 0.
    cuts = [n for n in range(live) if not largest[n:, :n].any()] if order == "F" else []
    blocks = list(pairwise([*cuts, live]))

    # One block of memory for every step, because asking for more takes longer than the arithmetic.
    work = np.empty((6, rows.size))
    *powers, spare, result = (each.reshape(rows.shape, order=order) for each in work)
    for n, end in blocks[1:]:
        for table in *powers, spare:
            table[:, n:end, :n] = 0

    def times(a: Array, b: Array, out: Array) -> Array:
        for n, end in blocks:
            np.einsum("dij,djk->dik", a[:, n:end, n:live], b[:, n:, n:], out=out[:, n:end, n:])
        return out if blocks else np.matmul(a[..., :live], b, out=out)

    np.multiply(rows, 0.5**halvings, out=powers[0])
    for lower, higher in pairwise(powers):
        times(lower, powers[0], out=higher)
    # Four terms at a time, which takes 6 products of matrices where one at a time takes 15.
    np.dot(_FACTORS[-1], work[:4], out=work[5])
    for factors in _FACTORS[-2::-1]:
        times(powers[3], result, out=spare)
        np.dot([*factors, 1], work[:5], out=work[5])
    np.einsum("dii->di", result[..., :live])[...] += 1
    for _ in range(halvings):
        times(result, result, out=spare)
        spare[..., live:] += result[..., live:]  # those who had already arrived
        result, spare = spare, result
    return result
