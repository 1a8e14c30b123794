"""The models and the exercise checker of the course. Diagrams are in ``hazen_utils.plots``."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hazen_utils.cases.life_tables import life_table
    from hazen_utils.checks import ask, check
    from hazen_utils.models.economics.distributions import (
        beta_distribution,
        gamma_distribution,
        ratio_distribution,
    )
    from hazen_utils.models.economics.frontier import icer_table
    from hazen_utils.models.economics.net_benefit import acceptability, evpi, evppi
    from hazen_utils.models.economics.probabilistic import run_draws
    from hazen_utils.models.economics.sampling import draw_inputs
    from hazen_utils.models.economics.threshold import threshold
    from hazen_utils.models.inputs.validation import REST
    from hazen_utils.models.markov.amounts import amounts_by_cycle
    from hazen_utils.models.markov.markov_model import MarkovModel
    from hazen_utils.models.stochastic.stochastic_tree import StochasticTree
    from hazen_utils.models.survival.declining_risk import TwoGroupHazard
    from hazen_utils.models.survival.mortality import Erlang, survival_curve
    from hazen_utils.models.survival.partitioned import partitioned_trace
    from hazen_utils.models.survival.rates import (
        probability_to_rate,
        rate_to_probability,
        with_hazard_ratio,
    )
    from hazen_utils.models.trees.cycle_tree import MarkovCycleTree
    from hazen_utils.models.trees.nodes import Chance, Decision, Outcome

__all__ = [
    "REST",
    "Chance",
    "Decision",
    "Erlang",
    "MarkovCycleTree",
    "MarkovModel",
    "Outcome",
    "StochasticTree",
    "TwoGroupHazard",
    "acceptability",
    "amounts_by_cycle",
    "ask",
    "beta_distribution",
    "check",
    "draw_inputs",
    "evpi",
    "evppi",
    "gamma_distribution",
    "icer_table",
    "life_table",
    "partitioned_trace",
    "probability_to_rate",
    "rate_to_probability",
    "ratio_distribution",
    "run_draws",
    "survival_curve",
    "threshold",
    "with_hazard_ratio",
]

# Each name is loaded on first use, so that the judge and the trees work where pandas is missing.
_HOMES = {
    "REST": "models.inputs.validation",
    "Chance": "models.trees.nodes",
    "Decision": "models.trees.nodes",
    "Erlang": "models.survival.mortality",
    "MarkovCycleTree": "models.trees.cycle_tree",
    "MarkovModel": "models.markov.markov_model",
    "Outcome": "models.trees.nodes",
    "StochasticTree": "models.stochastic.stochastic_tree",
    "TwoGroupHazard": "models.survival.declining_risk",
    "acceptability": "models.economics.net_benefit",
    "amounts_by_cycle": "models.markov.amounts",
    "ask": "checks",
    "beta_distribution": "models.economics.distributions",
    "check": "checks",
    "draw_inputs": "models.economics.sampling",
    "evpi": "models.economics.net_benefit",
    "evppi": "models.economics.net_benefit",
    "gamma_distribution": "models.economics.distributions",
    "icer_table": "models.economics.frontier",
    "life_table": "cases.life_tables",
    "partitioned_trace": "models.survival.partitioned",
    "probability_to_rate": "models.survival.rates",
    "rate_to_probability": "models.survival.rates",
    "ratio_distribution": "models.economics.distributions",
    "run_draws": "models.economics.probabilistic",
    "survival_curve": "models.survival.mortality",
    "threshold": "models.economics.threshold",
    "with_hazard_ratio": "models.survival.rates",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
