import numpy as np
from scipy import stats


def still_in_remission(relapsed, censored, week):
    """Efron's way: each censored patient hands their weight on to those followed for longer."""
    patients = sorted([(time, 0) for time in relapsed] + [(time, 1) for time in censored])
    weights = np.full(len(patients), 1 / len(patients))
    left = 1.0
    for i, (time, is_censored) in enumerate(patients):
        if is_censored and i + 1 < len(patients):
            weights[i + 1 :] += weights[i] / (len(patients) - i - 1)
        elif not is_censored and time <= week:
            left -= weights[i]
    return left


def cycle_probabilities(curve, weeks_per_cycle):
    return -np.expm1(np.diff(np.log(curve[::weeks_per_cycle])))


def treated_probabilities(p_placebo, hazard_ratio, trial_cycles, fade_cycles):
    during = [1 - (1 - p) ** hazard_ratio for p in p_placebo[:trial_cycles]]
    return during + p_placebo[trial_cycles:]


def ratio_draws(estimate, lower, upper, z):
    return estimate * (upper / lower) ** (np.array(z) / (2 * stats.norm.ppf(0.975)))
