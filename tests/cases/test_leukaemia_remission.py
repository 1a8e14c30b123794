"""The figures that F3 computes, each against a second method."""

import numpy as np
import pytest
from scipy import integrate, stats

from hazen_utils.cases import leukaemia_remission as trial
from tests.the_course import EXERCISES

ARMS = ("6-MP", "Placebo")


@pytest.mark.parametrize(
    ("family", "aic", "means"),
    [
        ("Exponential", 221.05, (39.89, 8.67)),
        ("Weibull", 219.16, (30.78, 8.67)),
        ("Lognormal", 219.41, (36.55, 9.51)),
        ("Log-logistic", 221.32, (40.83, 11.52)),
    ],
)
def test_each_fit(family, aic, means):
    fit = trial.fit(family)
    assert fit.aic == pytest.approx(aic, abs=0.005)
    assert [fit.curve(arm).mean() for arm in ARMS] == pytest.approx(means, abs=0.005)


@pytest.mark.parametrize("arm", ARMS)
def test_the_checks_kaplan_meier_is_scipys(arm):
    kaplan_meier = EXERCISES["f3.kaplan_meier"].solution
    by_hand = [kaplan_meier(*trial.weeks(arm), week) for week in range(36)]
    assert by_hand == pytest.approx(trial.kaplan_meier(arm, range(36)))


def test_a_curve_ends_with_its_last_patient_unless_it_has_reached_zero():
    assert np.isnan(trial.kaplan_meier("6-MP", 36))
    assert trial.kaplan_meier("Placebo", 36) == 0


def test_the_interval_follows_from_the_likelihoods_curvature():
    def log_likelihood(point):
        shape, placebo, ratio = np.exp(point)
        return trial.Fit("Weibull", shape, (placebo / ratio ** (1 / shape), placebo)).log_likelihood

    estimate, lower, upper = trial.hazard_ratio()
    best = np.log([trial.fit("Weibull").shape, trial.fit("Weibull").scales[1], estimate])
    step = 1e-3

    def curvature(a, b):
        corners = [i * j * log_likelihood(best + i * a + j * b) for i in (1, -1) for j in (1, -1)]
        return -sum(corners) / (4 * step**2)

    moves = step * np.eye(3)
    covariance = np.linalg.inv([[curvature(a, b) for a in moves] for b in moves])
    assert trial.weibull_estimates()[0] == pytest.approx(best)
    assert trial.weibull_estimates()[1] == pytest.approx(covariance, abs=1e-5)
    se = np.sqrt(covariance[2, 2])
    assert np.log([lower, upper]) == pytest.approx(stats.norm.interval(0.95, best[2], se), abs=1e-3)


@pytest.mark.parametrize(("gone_by", "gain"), [(35.001, 16.3), (61, 18.3), (1e9, 22.1)])
def test_the_chapters_gains_hold_without_cycles(gone_by, gain):
    placebo, times = trial.fit("Weibull").curve("Placebo"), np.linspace(0, 260, 26_001)
    ratios = np.interp(times[1:] - 0.005, [35, gone_by], [trial.hazard_ratio()[0], 1])
    curve = np.exp(np.append(0, np.cumsum(ratios * np.diff(placebo.logsf(times)))))
    assert integrate.trapezoid(curve, times) - placebo.mean() == pytest.approx(gain, abs=0.05)


@pytest.mark.parametrize(
    ("call", "cause"), [(trial.weeks, "arm 'Weibul'"), (trial.fit, "Did you mean 'Weibull'")]
)
def test_an_unknown_name_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call("Weibul")
