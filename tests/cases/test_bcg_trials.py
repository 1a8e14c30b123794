"""What G2 says about pooling, and about its made-up decision, without the chapter's draws."""

import numpy as np
import pytest
from scipy import optimize, stats

from hazen_utils.cases import bcg_trials as bcg

COMPUTED = {row.what: row.computed for row in bcg.replications()}


def lognormal(name, extra=0):
    se = np.log(COMPUTED[f"{name}: upper limit"] / COMPUTED[f"{name}: risk ratio"]) / 1.96
    return np.log(COMPUTED[f"{name}: risk ratio"]), np.sqrt(se**2 + extra)


CHOICES = [
    lognormal("Fixed effect"),
    lognormal("Random effects"),
    lognormal("Random effects", COMPUTED["Random effects: τ²"]),
]


def exactly(centre, sd, cost):
    """Return the expected incremental net benefit and the EVPI, in closed form."""
    mean, z = np.exp(centre + sd**2 / 2), (np.log(1 - cost / 200) - centre) / sd
    knowing = (200 - cost) * stats.norm.cdf(z) - 200 * mean * stats.norm.cdf(z - sd)
    gain = 200 * (1 - mean) - cost
    return gain, knowing - max(gain, 0)


def simulated_reviews(trials, variance, tau2):
    """Return Q, and the mean and prediction variance by DerSimonian and Laird, for equal trials."""
    logs = np.random.default_rng(1).normal(0, np.sqrt(variance + tau2), (20_000, trials))
    spread = logs.var(axis=1, ddof=1)
    between = np.maximum(spread - variance, 0)
    q = (trials - 1) * spread / variance
    return q, logs.mean(axis=1), (variance + between) / trials + between


def test_reml_maximises_the_restricted_likelihood():
    logs, variances = bcg.log_ratios()

    def misfit(tau2):
        w = 1 / (variances + tau2)
        return np.log(w.sum()) - np.log(w).sum() + w @ (logs - w @ logs / w.sum()) ** 2

    best = optimize.minimize_scalar(misfit, bounds=(0, 2)).x
    assert COMPUTED["REML: τ²"] == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize(
    ("cost", "vaccinate"), [(60, [True] * 3), (90, [False, True, False]), (110, [False] * 3)]
)
def test_the_choices_and_the_value_of_research(cost, vaccinate):
    gains, evpis = np.array([exactly(*each, cost) for each in CHOICES]).T
    assert list(gains > 0) == vaccinate
    assert evpis[2] > 4 * max(evpis[:2])


def test_a_narrower_interval_can_have_the_higher_evpi():
    assert exactly(*CHOICES[0], 70)[1] > 3 * exactly(*CHOICES[1], 70)[1]


def test_an_odds_ratio_is_further_from_1_than_the_risk_ratio():
    treated, control = np.random.default_rng(1).uniform(0.001, 0.999, (2, 1000))
    log_ratio = np.log(treated / control)
    assert ((log_ratio - np.log((1 - treated) / (1 - control))) / log_ratio > 1).all()


def test_three_small_trials_usually_hide_heterogeneity_as_large_as_bcgs():
    q, _, _ = simulated_reviews(3, variance=0.2, tau2=0.31)
    assert (q > stats.chi2.ppf(0.95, 2)).mean() < 0.35


def test_the_prediction_interval_is_too_narrow_above_all_with_few_trials():
    covered = []
    for trials in (3, 13):
        _, mean, variance = simulated_reviews(trials, variance=0.05, tau2=0.31)
        lower, upper = (mean + side * 1.96 * np.sqrt(variance) for side in (-1, 1))
        covered.append(
            np.mean(stats.norm.cdf(upper / 0.31**0.5) - stats.norm.cdf(lower / 0.31**0.5))
        )
    assert covered[0] < 0.85 < covered[1] < 0.94
