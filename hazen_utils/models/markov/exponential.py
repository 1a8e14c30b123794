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

import numpy as np

from hazen_utils.models.inputs.validation import Array

# With no row above 0.5 in size, the terms after these 16 are lost in rounding.
_FACTORS = np.array([1 / math.factorial(n) for n in range(16)]).reshape(4, 4)
_NUMBERS_AT_ONCE = 30_000  # so that the powers stay in the processor's cache


def exponential(matrices: Array) -> Array:
    """Return the exponential of one matrix, or of each in a stack."""
    stack = matrices.reshape(-1, *matrices.shape[-2:])
    result, at_once = np.empty(stack.shape), max(1, _NUMBERS_AT_ONCE // stack[0].size)
    for first in range(0, len(stack), at_once):
        result[first : first + at_once] = _by_halving(stack[first : first + at_once])
    return result.reshape(matrices.shape)


def _by_halving(stack: Array) -> Array:
    size = np.abs(stack).max(axis=0).sum(axis=1).max()
    halvings = math.ceil(math.log2(max(2 * size, 1)))
    powers = np.empty((4, *stack.shape))
    powers[0], powers[1] = np.eye(stack.shape[-1]), stack / 2.0**halvings
    powers[2] = powers[1] @ powers[1]
    powers[3] = powers[2] @ powers[1]
    # Four terms at a time, which takes 6 products of matrices where one at a time takes 15.
    fourth, groups = powers[2] @ powers[2], np.tensordot(_FACTORS, powers, axes=1)
    result: Array = groups[3]
    for group in groups[2::-1]:
        result = group + fourth @ result
    for _ in range(halvings):
        result = result @ result
    return result
