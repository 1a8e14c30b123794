"""G4's likelihoods and search against scipy, and the limits of its general claims."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from hazen_utils.cases import hidden_recurrence as registry
from hazen_utils.cases import sick_sicker_targets
from tests.checks.notebook_code import cells_of, notebook_names, run_cell

STEM = "g4_calibration"
FAST, SLOW = (0.1244, 0.0481), (0.0481, 0.1244)
PAIRS = [FAST, (0.1, 0.1), (0.05, 0.3)]
GRID = np.reshape(np.meshgrid(*2 * [np.linspace(*registry.RANGE, 121)[1::2]]), (2, -1))


def deaths_by_month(p_recur, p_die):
    """The month of death is the sum of two geometric waits."""
    months = np.arange(61)
    return np.convolve(stats.geom.pmf(months, p_recur), stats.geom.pmf(months, p_die))[:61]


@pytest.mark.parametrize("pair", PAIRS)
def test_the_curve_and_its_score_are_scipys(pair):
    alive = 1 - deaths_by_month(*pair).cumsum()
    assert registry.survival(*pair) == pytest.approx(alive)
    trace = registry.markov_model(*pair).trace("Clear", cycles=60)
    assert 1 - trace["Dead"].to_numpy() == pytest.approx(alive)
    targets = registry.MONTHS, registry.TARGETS, registry.ERRORS
    expected = stats.norm.logpdf(registry.TARGETS, alive[2:], registry.ERRORS).sum()
    assert registry.log_likelihood(*pair) == pytest.approx(expected)
    assert notebook_names("solutions", STEM)["score"](*pair, *targets) == pytest.approx(expected)


@pytest.mark.parametrize("until", [24, 60])
def test_counting_each_patient_once_is_a_multinomial_up_to_a_constant(until):
    counts = [*-np.diff(registry.ALIVE[1 : until + 1]), registry.ALIVE[until]]
    gaps = []
    for pair in PAIRS:
        dying = deaths_by_month(*pair)[2 : until + 1]
        expected = stats.multinomial.logpmf(counts, 200, [*dying, 1 - dying.sum()])
        gaps.append(expected - registry.log_likelihood_of_deaths(*pair, until))
    assert np.ptp(gaps) < 1e-8


def test_the_chapters_search_finds_the_peaks_of_weighted_least_squares():
    [cell] = [source for source in cells_of("solutions", STEM) if "def climb" in source]
    names = run_cell(cell, {"np": np, "registry": registry})
    expected, _ = optimize.curve_fit(
        lambda months, *pair: 1 - deaths_by_month(*pair).cumsum()[2:],
        registry.MONTHS,
        registry.TARGETS,
        p0=(0.12, 0.08),
        sigma=registry.ERRORS,
    )
    assert names["found"] == pytest.approx(expected, abs=1e-5)
    assert registry.best_fit((0.08, 0.12)) == pytest.approx(expected[::-1], abs=1e-5)
    assert registry.log_likelihood(*GRID).max() < registry.log_likelihood(*expected)


def test_the_exact_tie_fails_if_some_patients_start_with_a_recurrence():
    def gap(start):
        fast, slow = (registry.markov_model(*pair).trace(start, 240) for pair in (FAST, SLOW))
        return abs(fast["Dead"] - slow["Dead"]).max()

    assert gap("Clear") < 1e-12
    assert gap({"Clear": 0.9, "Recurred": 0.1}) > 0.03


@pytest.mark.parametrize("score", [registry.log_likelihood, registry.log_likelihood_of_deaths])
def test_the_prior_alone_divides_the_weight_between_the_answers(score):
    is_slow, is_fast = GRID[0] < GRID[1], GRID[0] > GRID[1]
    weights = special.softmax(score(*GRID)) * np.where(is_slow, 3, 1)
    assert weights[is_slow].sum() == pytest.approx(3 * weights[is_fast].sum())


def test_the_value_of_perfect_information_is_about_a_month():
    weights, net = special.softmax(registry.log_likelihood(*GRID)), 0.5 / GRID[0] - 6
    assert weights @ net.clip(0) - max(weights @ net, 0) == pytest.approx(1, abs=0.1)


def test_independent_draws_widen_the_range_of_survival_and_mostly_fit_badly():
    rng, scores = np.random.default_rng(0), registry.log_likelihood(*GRID)
    recur, die = rng.choice(GRID.T, 1000, p=special.softmax(scores)).T
    apart = rng.permutation(die)
    assert np.std(1 / recur + 1 / apart) > 10 * np.std(1 / recur + 1 / die)
    assert np.mean(registry.log_likelihood(recur, apart) < scores.max() - 20) > 0.5


def test_the_exercise_and_the_table_agree_on_sick_sicker():
    means = notebook_names("solutions", STEM)["calibrate"](**sick_sicker_targets.problem())
    computed = [row.computed for row in sick_sicker_targets.replications()[:3]]
    assert list(means.values()) == pytest.approx(computed, rel=0.005)
