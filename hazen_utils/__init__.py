"""The models and the exercise checker of the course. Diagrams are in ``hazen_utils.plots``."""

from hazen_utils.cases.life_tables import life_table
from hazen_utils.checks import check
from hazen_utils.models.cycle_tree import MarkovCycleTree
from hazen_utils.models.declining_risk import TwoGroupHazard
from hazen_utils.models.frontier import icer_table
from hazen_utils.models.markov import MarkovModel
from hazen_utils.models.mortality import Erlang, survival_curve
from hazen_utils.models.net_benefit import acceptability, evpi
from hazen_utils.models.probabilistic import run_draws
from hazen_utils.models.rates import probability_to_rate, rate_to_probability
from hazen_utils.models.stochastic_tree import StochasticTree
from hazen_utils.models.threshold import threshold
from hazen_utils.models.trees import Chance, Decision, Outcome

__all__ = [
    "Chance",
    "Decision",
    "Erlang",
    "MarkovCycleTree",
    "MarkovModel",
    "Outcome",
    "StochasticTree",
    "TwoGroupHazard",
    "acceptability",
    "check",
    "evpi",
    "icer_table",
    "life_table",
    "probability_to_rate",
    "rate_to_probability",
    "run_draws",
    "survival_curve",
    "threshold",
]
