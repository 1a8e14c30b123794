"""The matrix exponential, against scipy's and against a formula."""

import numpy as np
import pytest
from scipy.linalg import expm

from hazen_utils.models.markov.exponential import exponential


@pytest.mark.parametrize("scale", [0, 1e-9, 0.01, 1, 30])
@pytest.mark.parametrize(("draws", "size"), [(1, 1), (50, 3), (5, 12), (7, 80)])
def test_random_rates(draws, size, scale):
    rng = np.random.default_rng(size)
    flows = scale * rng.random((draws, size, size)) * (rng.random((size, size)) < 2 / size)
    rates = flows - np.eye(size) * flows.sum(axis=-1, keepdims=True)
    np.testing.assert_allclose(exponential(rates), expm(rates), rtol=1e-12, atol=1e-15)


@pytest.mark.parametrize("rate", [1e-12, 0.25, 40, 600])
def test_rare_events_and_rare_survivors_keep_their_digits(rate):
    matrix = exponential(np.array([[-rate, rate], [0, 0]]))
    np.testing.assert_allclose(matrix, [[np.exp(-rate), -np.expm1(-rate)], [0, 1]], rtol=1e-12)
