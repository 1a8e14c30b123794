import numpy as np
import pandas as pd


def monthly_probability(yearly_rate):
    return -np.expm1(-yearly_rate / 12)


def well_paths(p_die_other, p_cancer, p_aids):
    alive = (1 - p_die_other) * np.outer([1 - p_cancer, p_cancer], [1 - p_aids, p_aids])
    states = ["Well", "AIDS", "Cancer", "Cancer + AIDS", "Dead"]
    return pd.Series([*alive.ravel(), 1 - alive.sum()], index=states)


def expected_quality(probabilities, quality):
    return (pd.Series(probabilities) * pd.Series(quality)).sum()


def monthly_on_drug(p_untreated, years, hazard_ratio):
    return 1 - (1 - p_untreated) ** (hazard_ratio / (12 * years))
