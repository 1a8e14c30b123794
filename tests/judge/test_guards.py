"""An edit must not be able to crash the learner's kernel."""

import ast

import numpy as np
import pytest

from hazen_utils.judge.causes.guards import GUARDS, guarded, risky_in


class NotANumber:
    def __mul__(self, other):
        pytest.fail("numpy was handed something that it may crash on")

    __rmul__ = __mul__


def product(left, right):
    with guarded(risky_in(module := ast.parse("result = left @ right"))):
        code = compile(module, "<trial>", "exec")
    exec(code, names := {"left": left, "right": right, **GUARDS})
    return names["result"]


def test_only_numbers_reach_a_matrix_product():
    numbers, mixed = np.array([1, 2], dtype=object), np.array([NotANumber(), 1])
    assert product(numbers, np.ones(2)) == 3
    for pair in [(mixed, numbers), (numbers, mixed), (numbers, list(mixed))]:
        with pytest.raises(TypeError):
            product(*pair)
