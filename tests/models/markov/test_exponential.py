"""The matrix exponential, against scipy's and against a formula."""

import numpy as np
import pytest
from scipy.linalg import expm

from hazen_utils.models.markov.exponential import exponential


@pytest.mark.parametrize("scale", [0, 1e-9, 0.01, 1, 30])
@pytest.mark.parametrize(
    ("draws", "size"), [(1, 1), (50, 3), (200, 3), (200, 6), (200, 8), (5, 12), (7, 80)]
)
def test_random_rates(draws, size, scale):
    rng = np.random.default_rng(size)
    flows = scale * rng.random((draws, size, size)) * (rng.random((size, size)) < 2 / size)
    rates = flows - np.eye(size) * flows.sum(axis=-1, keepdims=True)
    np.testing.assert_allclose(exponential(rates), expm(rates), rtol=1e-12, atol=1e-15)


@pytest.mark.parametrize("rate", [1e-12, 0.25, 40, 600])
def test_rare_events_and_rare_survivors_keep_their_digits(rate):
    matrix = exponential(np.array([[-rate, rate], [0, 0]]))
    np.testing.assert_allclose(matrix, [[np.exp(-rate), -np.expm1(-rate)], [0, 1]], rtol=1e-12)


@pytest.mark.parametrize("back", [[], [(1, 0)], [(3, 2), (2, 1)], [(4, 0)]])
def test_draws_of_a_disease_that_moves_on(back):
    flows, rng = np.zeros((200, 6, 6)), np.random.default_rng(1)
    for i, j in [*back, *((n, to) for n in range(5) for to in (n + 1, 5))]:
        flows[:, i, j] = rng.gamma(2, 5 if j == 5 else 0.3, 200)
    rates = flows - np.eye(6) * flows.sum(axis=-1, keepdims=True)
    np.testing.assert_allclose(exponential(rates), expm(rates), rtol=1e-12, atol=1e-15)
