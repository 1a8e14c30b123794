"""Right answers to B3, written differently from the solutions."""

import numpy as np


def after_result(prevalence, sensitivity, specificity):
    odds = prevalence / (1 - prevalence)
    ratios = {
        "Negative": (1 - sensitivity) / specificity,
        "Positive": sensitivity / (1 - specificity),
    }
    return {result: odds * ratio / (1 + odds * ratio) for result, ratio in ratios.items()}


def treatment_threshold(utility):
    at_0, at_1 = (utility["Treat"][name] - utility["Withhold"][name] for name in ("No HSE", "HSE"))
    return -at_0 / (at_1 - at_0)


def value_of_testing(prevalence, sensitivity, specificity, kept, utility):
    """Try every plan, with the diagnosis first in the tree, so that Bayes is not needed."""
    plans = [
        prevalence * (sensitivity * yes["HSE"] + (1 - sensitivity) * no["HSE"])
        + (1 - prevalence) * ((1 - specificity) * yes["No HSE"] + specificity * no["No HSE"])
        for yes in utility.values()
        for no in utility.values()
    ]
    return np.max(plans) * kept


def window_for_testing(sensitivity, specificity, utility):
    """Run each result backwards from the treatment threshold."""
    p = treatment_threshold(utility)
    ratios = np.array([sensitivity / (1 - specificity), (1 - sensitivity) / specificity])
    odds = p / (1 - p) / ratios
    return tuple(odds / (1 + odds))
