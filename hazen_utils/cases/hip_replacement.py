"""Total hip replacement in a woman of 60, with the standard prosthesis or a new one, NP1.

Inputs and results are from Briggs, Claxton and Sculpher, Decision Modelling for Health Economic
Evaluation (Oxford University Press, 2006), Exercises 3.5 and 5.7, as two repositories record them:
https://github.com/Excel-R-tutorials/Markov_Extensions/tree/52e180a6eaf6ddb272f19930fec03f95d67c4db3
https://github.com/aphp/heemod/blob/9dddd4c36e213063ea4298e7efa0fe5bd4cd8261/tests/testthat/test_dmhee.R

Cycles are years and costs are in pounds. A revision is an operation to replace a failed prosthesis.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.validation import REST
from hazen_utils.models.markov.markov_model import MarkovModel

__all__ = [
    "COEFFICIENTS",
    "COVARIANCE",
    "ESTIMATES",
    "PUBLISHED",
    "base_case",
    "markov_model",
    "outcomes",
    "replications",
]

AGE, CYCLES = 60, 60
COST_DISCOUNT, QALY_DISCOUNT = 0.06, 0.015
STANDARD, NEW = "Standard", "NP1"
# A woman's yearly probability of death, from each of these ages.
DEATH_BY_AGE = {55: 0.0067, 65: 0.0193, 75: 0.0535, 85: 0.1548}

# A Weibull regression of the years to a first revision. The last three are log hazard ratios.
COEFFICIENTS = ("log_shape", "constant", "age", "male", "np1")
ESTIMATES = np.array([0.3740968, -5.490935, -0.0367022, 0.768536, -1.344474])
COVARIANCE = np.array(
    [
        [0.00225151199001, -0.005691, 2.8e-08, 5.1e-06, 0.000259],
        [-0.005691, 0.043219083664, -0.000783, -0.007247, -0.000642],
        [2.8e-08, -0.000783, 2.715660544e-05, 3.3e-05, -0.000111],
        [5.1e-06, -0.007247, 3.3e-05, 0.011895392356, 0.000184],
        [0.000259, -0.000642, -0.000111, 0.000184, 0.14636860414225],
    ]
)

_SOURCE = "Briggs, Claxton and Sculpher 2006"
PUBLISHED = {
    "cost of Standard": Published("512.43", _SOURCE),
    "cost of NP1": Published("610.31", _SOURCE),
    "QALYs of Standard": Published("14.6532", _SOURCE),
    "QALYs of NP1": Published("14.6977", _SOURCE),
    "ICER of NP1": Published("2198.49", _SOURCE),
}


def base_case() -> dict[str, float]:
    """Return the published inputs. ``p_`` is a probability, ``c_`` a cost, ``u_`` a utility."""
    return dict(zip(COEFFICIENTS, ESTIMATES.tolist(), strict=True)) | {
        "p_operative_death": 0.02,
        "p_re_revision": 0.04,
        "c_standard": 394,
        "c_np1": 579,
        "c_revision": 5294,
        "u_first_hip": 0.85,
        "u_revision": 0.3,
        "u_revised_hip": 0.75,
    }


def markov_model(p: Mapping[str, Any], np1: bool = False) -> MarkovModel:
    """Return the model for the inputs ``p``, with the standard prosthesis or with NP1.

    As published, competing probabilities are added. The patient is a woman, so ``male`` is unused.
    """
    given, names = validation.labelled(p, "The inputs"), base_case()
    for name in given:
        validation.known_name(name, names, "given", kind="input")
    if missing := [name for name in names if name not in given]:
        raise ValueError(f"The inputs lack {missing}. Start from base_case().")
    shape = np.exp(p["log_shape"])
    level = np.exp(p["constant"] + p["age"] * AGE + (p["np1"] if np1 else 0))
    operation = p["p_operative_death"]
    tables, hazard_so_far = [], 0
    for year in range(1, CYCLES + 1):
        die = DEATH_BY_AGE[max(age for age in DEATH_BY_AGE if age <= AGE + year)]
        hazard_before, hazard_so_far = hazard_so_far, level * year**shape
        fail = 1 - np.exp(hazard_before - hazard_so_far)
        tables.append(
            {
                "Operation": {"Dead": operation, "First hip": REST},
                "First hip": {"Revision": fail, "Dead": die, "First hip": REST},
                "Revision": {"Dead": operation + die, "Revised hip": REST},
                "Revised hip": {"Revision": p["p_re_revision"], "Dead": die, "Revised hip": REST},
                "Dead": {"Dead": 1.0},
            }
        )
    return MarkovModel(tables)


def outcomes(p: Mapping[str, Any]) -> tuple[dict[str, Uncertain], dict[str, Uncertain]]:
    """Return each prosthesis's discounted cost and QALYs, for one set of inputs or many draws."""
    models = {STANDARD: markov_model(p), NEW: markov_model(p, np1=True)}
    prices = {STANDARD: p["c_standard"], NEW: p["c_np1"]}
    nothing = dict.fromkeys(models[STANDARD].states, 0)
    cost = nothing | {"Revision": p["c_revision"]}
    utility = nothing | {
        "First hip": p["u_first_hip"],
        "Revision": p["u_revision"],
        "Revised hip": p["u_revised_hip"],
    }

    def total(name: str, rewards: dict[str, Any], discount: float, once: Any = 0) -> Uncertain:
        return models[name].total(
            rewards,
            "Operation",
            CYCLES,
            rewards_at="end",
            yearly_discount=discount,
            cycles_per_year=1,
            one_off=once,
        )

    costs = {name: total(name, cost, COST_DISCOUNT, prices[name]) for name in models}
    qalys = {name: total(name, utility, QALY_DISCOUNT) for name in models}
    return costs, qalys


def replications() -> list[Replication]:
    """Return each published figure beside the one computed here."""
    costs, qalys = outcomes(base_case())
    icer = (costs[NEW] - costs[STANDARD]) / (qalys[NEW] - qalys[STANDARD])
    figures = [(f"cost of {name}", " (pounds)", costs[name]) for name in costs]
    figures += [(f"QALYs of {name}", "", qalys[name]) for name in qalys]
    figures += [("ICER of NP1", " (pounds per QALY)", icer)]
    note = "Counts each year at its end, and discounts costs at 6% and QALYs at 1.5%."
    return [
        Replication("E3", f"Hip replacement: {key}{unit}", PUBLISHED[key], float(x), note=note)
        for key, unit, x in figures
    ]
