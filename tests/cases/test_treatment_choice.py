"""F1's made-up choice, against figures worked out apart from the library."""

import pytest

from hazen_utils import rate_to_probability, threshold
from hazen_utils.cases import cancer_aids, treatment_choice


@pytest.mark.parametrize(
    ("changes", "expected", "within"),
    [
        ({}, [82.438, 83.358], 0.0005),
        ({"aids": 0}, [183.50, 173.75], 0.005),
        ({"mortality": None, "die_other": 0.014191}, [84.968, 85.196], 0.0005),
    ],
)
def test_both_arms(changes, expected, within):
    months = treatment_choice.decision(**changes).expected_by_option("months")
    assert [months["Surgery"], months["Radiotherapy"]] == pytest.approx(expected, abs=within)


def test_the_rate_of_aids_at_which_the_choice_turns():
    rate = threshold(lambda aids: treatment_choice.lead(aids=aids), 0, 1)
    assert rate == pytest.approx(0.0771, abs=0.00005)


@pytest.mark.parametrize("aids", [0, 0.1])
def test_the_lead_by_year_runs_from_the_toll_to_the_lifetime_lead(aids):
    lead = treatment_choice.lead_by_year(150, aids=aids)
    assert lead[0] == pytest.approx(-0.98 * 3)
    assert lead[150] == pytest.approx(treatment_choice.lead(aids=aids), abs=0.001)


def test_without_aids_cancer_recurs_unless_every_stage_ends_first():
    gamma, rate = cancer_aids.ERLANG_AT_55.rate, cancer_aids.rates()["cancer"]
    assert treatment_choice.recurrences(aids=0) == pytest.approx(
        {
            "Surgery": 0.98 * (1 - (gamma / (gamma + rate)) ** 3),
            "Radiotherapy": 1 - (gamma / (gamma + 1.3 * rate)) ** 3,
        }
    )


def test_the_choice_can_turn_twice_as_recurrence_grows_more_common():
    leads = [treatment_choice.lead(cancer=rate) for rate in (0.01, 0.1, 1)]
    assert [lead > 0 for lead in leads] == [False, True, False]


def test_no_assumption_in_the_chapters_table_changes_either_mans_choice():
    assert all(-1.5 < lead < 0 for lead in treatment_choice.leads_by_assumption().values())
    assert all(lead > 5 for lead in treatment_choice.leads_by_assumption(aids=0).values())


@pytest.mark.parametrize(
    ("assumptions", "expected"),
    [
        ({}, -0.92),
        ({"hazard_ratio": 1.378}, 0),
        ({"other_deaths": "life table", "aids": 0}, 6.26),
        ({"other_deaths": "life table", "hazard_ratio": 1.4107}, 0),
        ({"discount": 0.035, "aids": 0}, 3.21),
        ({"after_effects": "multiply", "other_deaths": "no ageing"}, 0.07),
        ({"after_effects": "subtract", "other_deaths": "no ageing"}, -0.13),
        ({"after_effects": "take the lower", "other_deaths": "no ageing"}, 0.31),
    ],
)
def test_other_assumptions_alone_and_together(assumptions, expected):
    assert treatment_choice.lead_assuming(**assumptions) == pytest.approx(expected, abs=0.005)


def test_the_life_table_agrees_with_c5s_model_when_discounted():
    def months(ratio):
        rates = cancer_aids.rates(cancer=ratio * cancer_aids.rates()["cancer"])
        p = {e: rate_to_probability(r, time=1 / 12) for e, r in rates.items() if e != "die_other"}
        settings = {"rewards_at": "half-cycle", "yearly_discount": 0.035, "cycles_per_year": 12}
        return cancer_aids.ageing_model(**p).total(cancer_aids.quality(), "Well", **settings)

    lead = treatment_choice.lead_assuming(other_deaths="life table", discount=0.035)
    assert lead == pytest.approx(0.98 * (months(1) - 3) - months(1.3), abs=0.02)


@pytest.mark.parametrize("name", ["after_effects", "other_deaths"])
def test_an_unknown_assumption_is_refused(name):
    with pytest.raises(ValueError, match="'divide'"):
        treatment_choice.lead_assuming(**{name: "divide"})
