"""Right answers to E3, written differently from the solutions, and with other choices."""

import math
from collections import Counter

import numpy as np

from hazen_utils.cases import hip_replacement as hip


def choose_distribution(kind, mean, sd, patients):
    m = {"cost": mean, "utility": 1 - mean}[kind]
    second_moment = m**2 + sd**2 / patients
    return {
        "sigma": math.sqrt(math.log(second_moment / m**2)),
        "mu": math.log(m**2 / math.sqrt(second_moment)),
    }


def row_parameters(state, patients, left_for):
    row = Counter([state, *left_for])
    row[state] += patients
    for target, count in left_for.items():
        row[state] -= count
        row[target] += count
    return row


def standard_error_of_sum(weights, covariance):
    return np.linalg.norm(weights @ np.linalg.cholesky(covariance))


def probabilistic_analysis(model, base, studies, estimates, covariance, threshold, draws, rng):
    columns = rng.multivariate_normal(estimates, covariance, draws).T
    p = base | dict(zip(hip.COEFFICIENTS, columns, strict=True))
    for name, study in studies.items():
        if "events" in study:
            p[name] = rng.beta(study["events"] + 1, study["patients"] - study["events"] + 1, draws)
        else:
            chosen = choose_distribution(**study)
            amounts = rng.lognormal(chosen["mu"], chosen["sigma"], draws)
            p[name] = amounts if study["kind"] == "cost" else 1 - amounts
    results = [model(p, np1=np1) for np1 in (False, True)]
    old, new = (threshold * qalys - cost for cost, qalys in results)
    return [np.mean(new - old), np.std(new - old, ddof=1)]
