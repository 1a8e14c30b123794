"""The brain biopsy tree, and the general claims that B3 makes about it."""

import numpy as np
import pytest

from hazen_utils.cases import brain_biopsy
from tests.the_course import EXERCISES


def lead(**changes):
    values = brain_biopsy.tree(**changes).expected_by_option("utility", by="utility")
    return values["Biopsy"] - max(values["Treat"], values["Withhold"])


def test_the_unrounded_results():
    values = dict(brain_biopsy.tree().expected_by_option("utility", by="utility"))
    expected = {"Biopsy": 0.5580326, "Treat": 0.5660208, "Withhold": 0.4940027}
    assert values == pytest.approx(expected, abs=5e-8)


@pytest.mark.parametrize("accuracy", [{}, {"sensitivity": 1, "specificity": 1}])
def test_the_biopsy_is_never_best_even_if_it_is_perfect(accuracy):
    torn = EXERCISES["b3.treatment_threshold"].solution(brain_biopsy.utilities())
    assert all(lead(prevalence=p, **accuracy) < 0 for p in [torn, *np.linspace(0, 1, 21)])


def test_a_harmless_biopsy_wins_inside_the_window_and_ties_outside():
    window = EXERCISES["b3.window"]
    lower, upper = window.solution(*window.example_inputs().values()).values()
    for p in (lower * 1.001, upper * 0.999):
        assert lead(prevalence=p, kept=1) > 1e-9
    for p in (0, lower * 0.999, upper * 1.001, 1):
        assert lead(prevalence=p, kept=1) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"sensitivty": 0.9}, "Did you mean 'sensitivity'"), ({"prevalence": 40}, "prevalence")],
)
def test_a_bad_change_is_named(changes, cause):
    with pytest.raises(ValueError, match=cause):
        brain_biopsy.tree(**changes)
