"""F1's made-up choice, against figures worked out apart from the library."""

import pytest

from hazen_utils import threshold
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
