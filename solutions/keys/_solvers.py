"""The library's methods that solve a whole model, and so would do many of the exercises."""

from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.stochastic.stochastic_tree import StochasticTree

MARKOV_SOLVERS = (
    MarkovModel.trace,
    MarkovModel.value,
    MarkovModel.total,
    MarkovModel.value_iteration,
    MarkovModel.simulate,
)
SOLVERS = (
    *MARKOV_SOLVERS,
    StochasticTree.rollback,
    StochasticTree.rollback_by_stage,
    StochasticTree.value_iteration,
    StochasticTree.total,
)
