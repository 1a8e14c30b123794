"""The lecture's two examples, and why three of its figures differ from ours."""

import pytest

from hazen_utils import MarkovModel, icer_table
from hazen_utils.cases import atrial_fibrillation, heparin
from hazen_utils.models.economics.threshold import threshold


@pytest.mark.parametrize("case", [heparin, atrial_fibrillation])
def test_a_figure_matches_unless_the_difference_is_explained(case):
    for each in case.replications():
        assert each.published.matches(each.computed) != bool(each.why_different), each


def test_rounding_the_qalys_gives_the_printed_icer():
    costs, qalys = (heparin.tree().expected_by_option(payoff) for payoff in ("cost", "qaly"))
    assert icer_table(costs, qalys)["icer"]["Heparin"] == pytest.approx(2631.58, abs=0.005)
    rounded = icer_table(costs, qalys.round(2))["icer"]["Heparin"]
    assert heparin.PUBLISHED["ICER (£ per QALY)"].matches(rounded)


def test_heparin_is_cheaper_below_225_pounds():
    def extra_cost(price):
        costs = heparin.tree(c_heparin=price).expected_by_option("cost")
        return costs["Heparin"] - costs["Conventional"]

    assert threshold(extra_cost, 0, 1000) == pytest.approx(225)


def test_carrying_rounding_forward_gives_the_printed_third_row():
    model = MarkovModel(atrial_fibrillation.transitions())
    row = 1000 * model.trace("Well", 0).loc[0]
    for year in (1, 2, 3):
        row = (row @ model.matrix()).round()
        assert row.to_dict() == {s: atrial_fibrillation.PUBLISHED[year, s].value for s in row.index}


def test_the_lifetime_in_atrial_fibrillation():
    model = MarkovModel(atrial_fibrillation.transitions())
    assert model.value(atrial_fibrillation.utilities())["Well"] == pytest.approx(13.9)
    assert model.value(atrial_fibrillation.costs())["Well"] == pytest.approx(36_875)


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"c_heprin": 200}, "Did you mean 'c_heparin'"), ({"p_dvt_heparin": 14}, "p_dvt_heparin")],
)
def test_a_bad_change_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        heparin.tree(**changes)
