import pytest

from hazen_utils import plots
from hazen_utils.plots.follow_up import follow_up


def test_the_path_that_f3_imports_gives_the_exported_function() -> None:
    assert plots.follow_up is follow_up


def test_a_relapse_comes_before_a_censoring_in_the_same_week() -> None:
    assert follow_up([5], [5, 3]).description == (
        "A line for each of 3 patients: censored at week 3, relapsed at week 5 and censored at "
        "week 5."
    )


def test_one_kind_of_patient_is_enough_but_none_is_not() -> None:
    assert "1 patient: relapsed at week 2." in follow_up([2], []).description
    with pytest.raises(ValueError, match="empty"):
        follow_up([], [])
