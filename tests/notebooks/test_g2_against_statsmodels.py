"""G2's own functions agree with statsmodels, on the BCG trials and on made-up ones."""

import numpy as np
import pytest
from statsmodels.regression.linear_model import WLS
from statsmodels.stats.contingency_tables import Table2x2
from statsmodels.stats.meta_analysis import combine_effects, effectsize_2proportions

from hazen_utils.cases import bcg_trials as bcg
from tests.checks.notebook_code import cells_of, notebook_names, run_cell

# statsmodels takes the root of a negative variance when the trials agree.
pytestmark = pytest.mark.filterwarnings("ignore:invalid value encountered in sqrt")

STEM = "g2_pooling_trials"
LATITUDES = np.array([trial.latitude for trial in bcg.TRIALS])
every_review = pytest.mark.parametrize(
    ("logs", "variances"),
    [
        pytest.param(*bcg.log_ratios(), id="BCG"),
        pytest.param(np.array([-1.0, 0.3]), np.array([0.2, 0.01]), id="two trials"),
        pytest.param(np.array([-0.3, -0.2, -0.25]), np.array([0.1, 0.05, 0.2]), id="they agree"),
    ],
)


@pytest.fixture(scope="module")
def g2():
    names = dict(notebook_names("solutions", STEM))
    [cell] = [each for each in cells_of("solutions", STEM) if "def random_effects" in each]
    return run_cell(cell.partition("\n\n\n")[0], names)


def test_each_trials_log_ratio_and_variance():
    counts = np.array([trial[1:5] for trial in bcg.TRIALS]).T
    np.testing.assert_allclose(
        bcg.log_ratios(), effectsize_2proportions(*counts, statistic="risk-ratio")
    )


@every_review
def test_the_fixed_effect_from_reported_intervals(g2, logs, variances):
    reports = [g2["with_limits"](y, v**0.5) for y, v in zip(logs, variances, strict=True)]
    theirs = combine_effects(logs, variances, method_re="dl")
    expected = np.exp([theirs.mean_effect_fe, *theirs.conf_int(use_t=False)[0]])
    np.testing.assert_allclose(g2["pool_reports"](reports), expected, rtol=1e-4)  # 1.96 is rounded


@every_review
def test_random_effects(g2, logs, variances):
    theirs = combine_effects(logs, variances, method_re="dl")
    expected = theirs.mean_effect_re, theirs.sd_eff_w_re, theirs.tau2
    if theirs.tau2 < 0:  # statsmodels keeps a negative estimate, where the chapter uses 0
        expected = theirs.mean_effect_fe, theirs.sd_eff_w_fe, 0
    np.testing.assert_allclose(g2["random_effects"](logs, variances), expected)


@pytest.mark.parametrize("latitude", [15, 50])
def test_the_line_through_the_latitudes(g2, latitude):
    logs, variances = bcg.log_ratios()
    height, se, tau2 = g2["meta_regression"](logs, variances, LATITUDES, latitude)
    x, w = np.column_stack([np.ones(13), LATITUDES]), 1 / variances

    # Q's expectation is its degrees of freedom, plus τ² times the weight that the line leaves.
    first = WLS(logs, x, w).fit()
    leverage = np.einsum("ij,ji->i", first.model.wexog, first.model.pinv_wexog)
    assert first.ssr == pytest.approx(first.df_resid + tau2 * w @ (1 - leverage))

    line = WLS(logs, x, 1 / (variances + tau2)).fit(cov_type="fixed scale").t_test([1, latitude])
    assert (height, se) == pytest.approx((line.effect.item(), line.sd.item()))


def test_a_trials_odds_ratio_gives_back_its_own_cases(g2):
    for _, a, n, c, m, _ in bcg.TRIALS:
        odds_ratio = Table2x2(np.array([[a, n - a], [c, m - c]])).oddsratio
        assert g2["cases_prevented"](c / m, odds_ratio, n) == pytest.approx(n * c / m - a)


def test_an_indirect_comparison_is_a_network_with_no_loop(g2):
    logs, errors = np.log([0.8, 0.5]), np.array([0.15, 0.2])
    # The columns are the new vaccine and the old, each against none.
    network = WLS(logs, [[1, -1], [0, 1]], errors**-2).fit(cov_type="fixed scale")
    ours = g2["new_against_none"](*map(g2["with_limits"], logs, errors))
    np.testing.assert_allclose(ours, g2["with_limits"](network.params[0], network.bse[0]))
