import pytest

from hazen_utils import plots
from hazen_utils.cases import leukaemia_remission as trial
from hazen_utils.plots.follow_up import follow_up, kaplan_meier_curves
from tests.plots.inspection import faults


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


def test_censoring_is_marked_on_the_curve_and_those_at_risk_are_counted() -> None:
    arms = {arm: trial.weeks(arm) for arm in ("6-MP", "Placebo")}
    figure = kaplan_meier_curves(arms, [0, 10, 23, 35])
    curve, ticks, _, no_ticks = figure.axes[0].lines
    for line in (curve, ticks):
        assert line.get_ydata() == pytest.approx(trial.kaplan_meier("6-MP", line.get_xdata()))
    assert (len(ticks.get_xydata()), len(no_ticks.get_xydata())) == (12, 0)
    written = [text.get_text() for text in figure.axes[0].texts]
    assert written == ["At risk", "6-MP", "21", "15", "6", "1", "Placebo", "21", "8", "1", "0"]
    assert faults(figure) == []
    with pytest.raises(ValueError, match="empty"):
        kaplan_meier_curves({"Drug": ([], [])}, [0])
