"""G3's fitting against scipy's, and the conditions on its general claims."""

import numpy as np
import pytest
from scipy import optimize, stats

from hazen_utils.cases import breast_cancer as cancer
from tests.checks.notebook_code import cells_of, notebook_names, run_cell

STEM = "g3_partitioned_survival"
EVENTS, CENSORED = cancer.made_up_trial()
TIMES = stats.CensoredData(EVENTS, right=CENSORED)


class CureModel(stats.rv_continuous):
    """Only the distribution function is given: scipy finds the density and the likelihood."""

    def _cdf(self, t, cured):
        return (1 - cured) * -np.expm1(-t)

    def _argcheck(self, cured):
        return (cured >= 0) & (cured < 1)


def highest(log_likelihood, start):
    return optimize.minimize(lambda x: -log_likelihood(*x), start, method="Nelder-Mead").x


def test_the_chapters_weibull_fit_is_scipys():
    [cell] = [each for each in cells_of("solutions", STEM) if "def weibull_log_likelihood" in each]
    ours = run_cell(cell, {"np": np})["weibull_log_likelihood"]
    shape, _, scale = stats.weibull_min.fit(TIMES, floc=0)
    a, b = highest(lambda a, b: ours(EVENTS, CENSORED, a, b), [0.1, 1])
    assert (a, b) == pytest.approx((scale**-shape, shape), rel=1e-3)
    assert ours(EVENTS, CENSORED, scale**-shape, shape) == pytest.approx(
        -stats.weibull_min.nnlf((shape, 0, scale), EVENTS)
        + stats.weibull_min.logsf(CENSORED, shape, scale=scale).sum()
    )


@pytest.mark.parametrize("cured", [0, 0.3, 0.5])
def test_the_cure_model_is_fitted_as_scipy_fits_it(cured):
    ours = notebook_names("solutions", STEM)["cure_log_likelihood"]
    _, _, scale = CureModel(a=0).fit(TIMES, cured, f0=cured, floc=0, scale=5)
    rate, best = cancer.cure_fit(cured)
    assert rate == pytest.approx(1 / scale, rel=1e-3)
    assert ours(EVENTS, CENSORED, cured, 1 / scale) == pytest.approx(best)


def test_a_floor_on_both_curves_does_not_always_keep_them_apart():
    with_floor = notebook_names("solutions", STEM)["with_floor"]
    pfs, overall, population = [1, 0.6, 0.6], [1, 0.99, 0.61], [0.2, 0]
    assert with_floor(pfs, population)[-1] > with_floor(overall, population)[-1]
    for arm in cancer.ARMS:
        assert np.less_equal(*cancer.floored_curves(arm, 40)).all()


@pytest.mark.parametrize(("yearly_cost", "sign"), [(93_000, -1), (94_000, 1)])
def test_shorter_survival_raises_net_benefit_only_if_progression_costs_more_than_it_gives(
    yearly_cost, sign, monkeypatch
):
    monkeypatch.setitem(cancer.YEARLY_COST, "Progressed", yearly_cost)
    control, (pfs, overall) = map(cancer.curves, cancer.ARMS)
    benefits = []
    for curve in (overall, overall**1.2):
        costs, qalys = cancer.outcomes(control, (pfs, curve))
        benefits.append(cancer.THRESHOLD * qalys[cancer.TREATED] - costs[cancer.TREATED])
    assert np.sign(benefits[1] - benefits[0]) == sign


def test_a_bad_request_is_named():
    with pytest.raises(ValueError, match="Placebo"):
        cancer.curves("Placebo")
    with pytest.raises(ValueError, match="covers 50 years"):
        cancer.floored_curves(cancer.TREATED, 51)
