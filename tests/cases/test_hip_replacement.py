"""The hip replacement model, and what E3 claims with it."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hazen_utils import evppi
from hazen_utils.book.answers import Answers
from hazen_utils.cases import hip_replacement as hip
from tests.the_course import COURSE

[CHAPTER] = [each for each in COURSE.book.chapters if each.stem.startswith("e3_")]
notebook = Answers(CHAPTER)


def with_coefficients(covariance):
    """Evenly spread draws, so that a few thousand give what 200,000 random ones do."""
    rows = stats.qmc.MultivariateNormalQMC(hip.ESTIMATES, covariance, seed=1).random(8192)
    return hip.base_case() | dict(zip(hip.COEFFICIENTS, rows.T, strict=True))


def extra_cost_and_qalys(p):
    return np.subtract(notebook.solve(p, True), notebook.solve(p, False))


def test_the_library_and_the_chapters_loop_agree_when_every_input_is_drawn():
    rng = np.random.default_rng(1)
    p = {name: x * rng.uniform(0.9, 1.1, 7) for name, x in hip.base_case().items()}
    costs, qalys = hip.outcomes(p)
    for name in costs:
        np.testing.assert_allclose(notebook.solve(p, name == "NP1"), [costs[name], qalys[name]])


@pytest.mark.parametrize(
    ("covariance", "sd", "evpi"),
    [(hip.COVARIANCE, 0.0116, 18.7), (np.diag(np.diag(hip.COVARIANCE)), 0.0220, 28.3)],
    ids=["correlated", "independent"],
)
def test_ignoring_the_correlations_widens_the_results(covariance, sd, evpi):
    cost, qalys = extra_cost_and_qalys(with_coefficients(covariance))
    gain = 2200 * qalys - cost
    assert qalys.std() == pytest.approx(sd, rel=0.01)
    assert np.maximum(gain, 0).mean() - max(gain.mean(), 0) == pytest.approx(evpi, rel=0.01)


def test_ignoring_a_correlation_can_narrow_them_too():
    weights, independent = [0, 0, 60, 1, 0], np.diag(np.diag(hip.COVARIANCE))
    error_of = notebook.standard_error_of_sum
    assert error_of(weights, independent) < error_of(weights, hip.COVARIANCE)


@pytest.mark.parametrize(("kind", "mean"), [("cost", 900), ("utility", 0.8), ("utility", -0.2)])
def test_a_chosen_distribution_has_the_studys_mean_and_standard_error(kind, mean):
    chosen = notebook.choose_distribution(kind, mean, 0.3, 36)
    if "alpha" in chosen:
        found, variance = stats.beta.stats(chosen["alpha"], chosen["beta"])
    else:
        found, variance = stats.gamma.stats(chosen["shape"], scale=chosen["scale"])
        found = found if kind == "cost" else 1 - found
    assert (found, variance) == pytest.approx((mean, 0.05**2))


def test_evppi_of_a_simulated_trial_is_the_evsi_by_bayes_formula():
    p, women = with_coefficients(hip.COVARIANCE), 500
    cost, qalys = extra_cost_and_qalys(p)
    hazard = np.exp(p["constant"] + 60 * p["age"]) * 10 ** np.exp(p["log_shape"])
    risks = -np.expm1(-hazard), -np.expm1(-hazard * np.exp(p["np1"]))

    # Weight each draw by its chance of giving each pair of counts, and choose for each pair.
    gain = 2200 * qalys - cost
    old, new = (stats.binom.pmf(np.arange(30)[:, None], women, risk) for risk in risks)
    exact = np.maximum((old * gain) @ new.T, 0).sum() / len(gain) - max(gain.mean(), 0)

    rng = np.random.default_rng(1)
    result = pd.DataFrame({"fewer": rng.binomial(women, risks[0]) - rng.binomial(women, risks[1])})
    costs, effects = (pd.DataFrame({"Standard": 0, "NP1": each}) for each in (cost, qalys))
    assert evppi(costs, effects, result, [2200])[2200] == pytest.approx(exact, rel=0.08)


@pytest.mark.parametrize(
    ("inputs", "cause"), [(hip.base_case() | {"np2": 0}, "np2"), ({"np1": 0}, "log_shape")]
)
def test_an_unknown_or_missing_input_is_named(inputs, cause):
    with pytest.raises(ValueError, match=cause):
        hip.outcomes(inputs)
