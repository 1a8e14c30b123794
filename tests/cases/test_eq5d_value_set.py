"""The value set, and G1's claims about attitude to risk."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, linalg, optimize

from hazen_utils.cases import cancer_aids, eq5d_value_set
from hazen_utils.cases.eq5d_value_set import utility
from tests.checks.notebook_code import notebook_names

PROFILES = ["".join(digits) for digits in itertools.product("123", repeat=5)]


@pytest.fixture(scope="module")
def chapter():
    return notebook_names("solutions", "g1_valuing_health")


def test_the_chapter_and_the_library_score_every_profile_alike(chapter):
    uk = eq5d_value_set.decrements()
    by_hand = [chapter["patient_qalys"]([each, each], [0, 12], uk) for each in PROFILES]
    assert by_hand == pytest.approx([utility(each) for each in PROFILES])


def test_a_worse_level_always_lowers_the_utility():
    scores = np.reshape([utility(each) for each in PROFILES], [3] * 5)
    assert all((np.diff(scores, axis=dimension) < 0).all() for dimension in range(5))
    assert np.sort(scores, axis=None)[-2:].tolist() == [0.883, 1]
    assert (scores < 0).sum() == 84


@pytest.mark.parametrize("profile", ["1122", "112211", "11241", "11221\n", 11221])
def test_a_bad_profile_is_named(profile):
    with pytest.raises(ValueError, match="five digits from 1 to 3"):
        utility(profile)


def test_the_rollback_equals_the_weighted_area_under_the_trace(chapter):
    tree, aversion = cancer_aids.stochastic_tree(), 0.08
    moves = np.array([[tree.rates.get(i, {}).get(j, 0) for j in tree.states] for i in tree.states])
    generator = moves - np.diag(moves.sum(axis=1))
    quality = [tree.quality[state] for state in tree.states]
    area, _ = integrate.quad(
        lambda t: math.exp(-aversion * t) * linalg.expm(generator * t)[0] @ quality, 0, 200
    )
    order = ["Cancer + AIDS", "AIDS", "Cancer", "Well"]
    years = chapter["certain_years"](tree.rates, tree.quality, order, "Well", 0.1, aversion)
    assert chapter["weighted_years"](years, aversion) == pytest.approx(0.9 * area)


@pytest.mark.parametrize("aversion", [-0.1, 0.05, 0.3])
def test_the_simple_trade_off_errs_in_the_direction_that_the_chapter_gives(chapter, aversion):
    for healthy in (0.1, 5, 9.9):
        q = 1 - chapter["accepted_risk"](10, healthy, aversion)
        assert np.sign(q - healthy / 10) == np.sign(aversion)


def certainty_equivalent(chapter, lives, aversion):
    worth = chapter["weighted_years"]
    expected = sum(p * worth(years, aversion) for years, p in lives.items())
    return optimize.brentq(lambda years: worth(years, aversion) - expected, 0, max(lives))


def test_five_certain_years_add_five_to_a_certainty_equivalent(chapter):
    now, later = (certainty_equivalent(chapter, {t: 0.5, t + 20: 0.5}, 0.05) for t in (0, 5))
    assert (round(now, 1), later - now) == (7.6, pytest.approx(5))


def test_risk_aversion_can_favour_an_operation_that_may_kill(chapter):
    def gain(aversion):
        operate = certainty_equivalent(chapter, {0: 0.02, 10: 0.98}, aversion)
        return operate - certainty_equivalent(chapter, {1: 0.5, 20: 0.5}, aversion)

    assert gain(0) < 0 < gain(0.05)
