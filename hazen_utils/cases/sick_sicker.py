"""The Sick-Sicker model: a made-up disease, with four strategies and uncertain parameters.

Inputs and results are from Alarid-Escudero et al., Med Decis Making 2023;43(1):3-20,
doi:10.1177/0272989X221103163, as the authors' manuscript gives them:
https://github.com/DARTH-git/cohort-modeling-tutorial-intro/blob/d3c5497fb77879c79322e1925e9c8ccc38ef76c4/manuscript/cSTM_Tutorial_Intro.tex

Cycles are years and costs are in US dollars. A parameter's prefix says what it is: ``r_`` a yearly
rate, ``hr_`` a hazard ratio, ``c_`` a yearly cost and ``u_`` a utility.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.random import Generator

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import frames, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.markov.rewards import RewardsAt
from hazen_utils.models.survival.rates import rate_to_probability

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "PUBLISHED",
    "base_case",
    "draw_parameters",
    "markov_model",
    "outcomes",
    "published_weights",
    "replications",
]

CYCLES = 75
DISCOUNT = 0.03
STANDARD = "Standard care"
# Whether each strategy gives treatment A, and whether it gives treatment B.
STRATEGIES = {STANDARD: (False, False), "A": (True, False), "B": (False, True), "AB": (True, True)}

# Each parameter's base case, and its distribution. A gamma is given its shape and scale, and a
# lognormal the mean and standard deviation of its logarithm.
_PARAMETERS: dict[str, tuple[float, Callable[..., Array], float, float]] = {
    "r_die": (0.002, Generator.gamma, 20, 1 / 10_000),
    "r_fall_sick": (0.15, Generator.gamma, 30, 1 / 200),
    "r_recover": (0.5, Generator.gamma, 60, 1 / 120),
    "r_worsen": (0.105, Generator.gamma, 84, 1 / 800),
    "hr_die_sick": (3, Generator.lognormal, np.log(3), 0.01),
    "hr_die_sicker": (10, Generator.lognormal, np.log(10), 0.02),
    "hr_worsen_on_B": (0.6, Generator.lognormal, np.log(0.6), 0.02),
    "c_healthy": (2000, Generator.gamma, 100, 20),
    "c_sick": (4000, Generator.gamma, 177.8, 22.5),
    "c_sicker": (15_000, Generator.gamma, 225, 66.7),
    "c_A": (12_000, Generator.gamma, 73.5, 163.3),
    "c_B": (13_000, Generator.gamma, 86.2, 150.8),
    "u_healthy": (1, Generator.beta, 200, 3),
    "u_sick": (0.75, Generator.beta, 130, 45),
    "u_sicker": (0.5, Generator.beta, 230, 230),
    "u_sick_on_A": (0.95, Generator.beta, 300, 15),
}

_SOURCE = "Alarid-Escudero et al. 2023"
_COSTS = {STANDARD: "151580", "A": "284805", "B": "259100", "AB": "378875"}
_QALYS = {STANDARD: "20.711", "A": "21.499", "B": "22.184", "AB": "23.137"}
PUBLISHED = {
    **{f"cost of {name}": Published(text, _SOURCE) for name, text in _COSTS.items()},
    **{f"QALYs of {name}": Published(text, _SOURCE) for name, text in _QALYS.items()},
    "ICER of B": Published("72988", _SOURCE),
    "ICER of AB": Published("125764", _SOURCE),
    "B best from": Published("80000", _SOURCE),
    "AB best from": Published("120000", _SOURCE),
}


def base_case() -> dict[str, float]:
    """Return the value of each parameter in the published table."""
    return {name: float(value) for name, (value, *_) in _PARAMETERS.items()}


def draw_parameters(draws: int, seed: int | None = None) -> "pd.DataFrame":
    """Return independent draws from the published distributions, with a column a parameter."""
    draws = validation.whole_number(draws, "draws", minimum=1)
    rng = np.random.default_rng(seed)
    columns = {name: draw(rng, a, b, draws) for name, (_, draw, a, b) in _PARAMETERS.items()}
    return frames.DataFrame(columns).rename_axis("draw")


def published_weights() -> list[float]:
    """Return the weights on trace rows 0 to 75 that give the published table.

    They are not those of Simpson's rule, which puts 4/3 on the odd rows and needs an even number
    of cycles.
    """
    return [1 / 3, *(2 / 3 if row % 2 else 4 / 3 for row in range(1, CYCLES)), 1 / 3]


def markov_model(
    p: Mapping[str, Any], on_b: bool = False, *, competing: bool = False
) -> MarkovModel:
    """Return the model for the parameters ``p``, with or without treatment B.

    As published, each rate becomes a probability on its own. Death is settled first, and survivors
    then move. With ``competing``, the rates race in continuous time instead.
    """
    given = validation.labelled(p, "The parameters")
    for name in given:
        validation.known_name(name, _PARAMETERS, "given", kind="parameter")
    if missing := [name for name in _PARAMETERS if name not in given]:
        raise ValueError(f"The parameters lack {missing}. Start from base_case().")
    r_die_sick, r_die_sicker = p["r_die"] * p["hr_die_sick"], p["r_die"] * p["hr_die_sicker"]
    r_worsen = p["r_worsen"] * (p["hr_worsen_on_B"] if on_b else 1)
    if competing:
        return MarkovModel.from_rates(
            {
                "Healthy": {"Sick": p["r_fall_sick"], "Dead": p["r_die"]},
                "Sick": {"Healthy": p["r_recover"], "Sicker": r_worsen, "Dead": r_die_sick},
                "Sicker": {"Dead": r_die_sicker},
            }
        )
    die = rate_to_probability(p["r_die"])
    die_sick = rate_to_probability(r_die_sick)
    die_sicker = rate_to_probability(r_die_sicker)
    fall_sick = rate_to_probability(p["r_fall_sick"])
    recover = rate_to_probability(p["r_recover"])
    worsen = rate_to_probability(r_worsen)
    return MarkovModel(
        {
            "Healthy": {
                "Healthy": (1 - die) * (1 - fall_sick),
                "Sick": (1 - die) * fall_sick,
                "Dead": die,
            },
            "Sick": {
                "Healthy": (1 - die_sick) * recover,
                "Sick": (1 - die_sick) * (1 - recover - worsen),
                "Sicker": (1 - die_sick) * worsen,
                "Dead": die_sick,
            },
            "Sicker": {"Sicker": 1 - die_sicker, "Dead": die_sicker},
            "Dead": {"Dead": 1.0},
        }
    )


def outcomes(
    p: Mapping[str, Any], rewards_at: RewardsAt, *, cycles: int = CYCLES, competing: bool = False
) -> tuple[dict[str, Uncertain], dict[str, Uncertain]]:
    """Return each strategy's discounted cost and QALYs, for one set of parameters or many draws."""
    models = {on_b: markov_model(p, on_b, competing=competing) for on_b in (False, True)}
    costs, qalys = {}, {}
    for name, (on_a, on_b) in STRATEGIES.items():
        drugs = on_a * p["c_A"] + on_b * p["c_B"]
        cost = {
            "Healthy": p["c_healthy"],
            "Sick": p["c_sick"] + drugs,
            "Sicker": p["c_sicker"] + drugs,
        }
        u_sick = p["u_sick_on_A"] if on_a else p["u_sick"]
        utility = {"Healthy": p["u_healthy"], "Sick": u_sick, "Sicker": p["u_sicker"]}
        costs[name], qalys[name] = (
            models[on_b].total(
                rewards | {"Dead": 0},
                "Healthy",
                cycles,
                rewards_at=rewards_at,
                yearly_discount=DISCOUNT,
                cycles_per_year=1,
            )
            for rewards in (cost, utility)
        )
    return costs, qalys


def replications() -> list[Replication]:
    """Return each published figure beside the one computed here."""
    # Here, so that the rest loads in a web page, which has no pandas.
    from hazen_utils.models.economics.frontier import icer_table
    from hazen_utils.models.economics.probabilistic import run_draws

    weights = published_weights()
    table = icer_table(*outcomes(base_case(), weights))
    costs, qalys = run_draws(lambda p: outcomes(p, weights), draw_parameters(10_000, seed=1))
    means = icer_table(costs.mean(), qalys.mean())

    def row(key: str, unit: str, computed: float, why_different: str = "") -> Replication:
        note = "Needs the source's own row weights: 1/3 at both ends, then 2/3 and 4/3 in turn."
        what = f"Sick-Sicker: {key}{unit}"
        return Replication("E2", what, PUBLISHED[key], float(computed), why_different, note)

    rough = (
        "The source reads a round figure off a coarse grid of thresholds, from 1,000 random draws. "
        "This is the ICER of the means of 10,000 other draws."
    )
    treatments = ("B", "AB")
    return [
        *(row(f"cost of {s}", " (US dollars)", table["cost"][s]) for s in STRATEGIES),
        *(row(f"QALYs of {s}", "", table["effect"][s]) for s in STRATEGIES),
        *(row(f"ICER of {s}", " (US dollars per QALY)", table["icer"][s]) for s in treatments),
        *(
            row(f"{s} best from", " (US dollars per QALY)", means["icer"][s], rough)
            for s in treatments
        ),
    ]
