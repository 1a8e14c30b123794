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
_SMALL = 0.75
_FACTORS = np.array([1 / math.factorial(n) for n in range(1, 17)]).reshape(4, 4)
_NUMBERS_AT_ONCE = 40_000  # so that the powers stay in the processor's cache
_FEW_STATES = 8


def exponential(matrices: Array) -> Array:
    """Return the exponential of one matrix, or of each in a stack."""
    stack = matrices.reshape(-1, *matrices.shape[-2:])
    result, at_once = np.empty_like(stack, float), max(1, _NUMBERS_AT_ONCE // stack[0].size)
    # The last rows, such as death's, are often all 0. They need no work.
    live = 1 + np.flatnonzero(stack.any(axis=(0, 2))).max(initial=0)
    result[:, live:] = np.eye(stack.shape[-1])[live:]
    for first in range(0, len(stack), at_once):
        some = slice(first, first + at_once)
        result[some, :live] = _by_halving(stack[some, :live])
    return result.reshape(matrices.shape)


def _by_halving(rows: Array) -> Array:
    _, live, size = rows.shape
    # For few states it is quicker to go cell by cell, with each cell's draws side by side.
    order: Literal["F", "C"] = "F" if size <= _FEW_STATES else "C"

    # One block of memory for every step, because asking for more takes longer than the arithmetic.
    work = np.empty((9, rows.size))
    *tables, spare = (each.reshape(rows.shape, order=order) for each in work)
    powers, groups = tables[:4], tables[4:]

    def times(a: Array, b: Array, out: Array) -> Array:
        if order == "F":
            return np.einsum("dij,djk->dik", a[..., :live], b, out=out)
        return np.matmul(a[..., :live], b, out=out)

    halvings = math.ceil(math.log2(max(np.abs(rows).max(axis=0).sum(axis=1).max() / _SMALL, 1)))
    np.multiply(rows, 0.5**halvings, out=powers[0])
    for lower, higher in pairwise(powers):
        times(lower, powers[0], out=higher)
    # Four terms at a time, which takes 6 products of matrices where one at a time takes 15.
    np.matmul(_FACTORS, work[:4], out=work[4:8])
    for later, earlier in pairwise(groups[::-1]):
        earlier += times(powers[3], later, out=spare)
    result = groups[0]
    result += np.eye(live, size)
    for _ in range(halvings):
        times(result, result, out=spare)
        spare[..., live:] += result[..., live:]  # those who had already arrived
        result, spare = spare, result
    return result
