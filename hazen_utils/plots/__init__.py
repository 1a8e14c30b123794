"""Diagrams and charts, drawn from model objects.

Most functions return a matplotlib figure, whose ``description`` says in words what it shows.
Leave the call as the last line of a notebook cell to see it, or use ``savefig`` to keep it.

Examples
--------
>>> from hazen_utils import MarkovModel, plots
>>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1.0}})
>>> plots.state_diagram(model).description.split(". ")[0]
'A diagram of 2 states: Alive and Dead'
"""

from hazen_utils.plots.acceptability import acceptability_curves
from hazen_utils.plots.bars import bars
from hazen_utils.plots.charts import cohort_trace, convergence, curves, lifetimes
from hazen_utils.plots.cycle_lengths import cycle_lengths
from hazen_utils.plots.decision_trees import decision_tree
from hazen_utils.plots.follow_up import follow_up
from hazen_utils.plots.markov_trees import collapsed_tree, cycle_tree
from hazen_utils.plots.plane import cost_effectiveness_plane
from hazen_utils.plots.sensitivity import tornado
from hazen_utils.plots.slider import slider
from hazen_utils.plots.state_diagrams import state_diagram
from hazen_utils.plots.stochastic_trees import stochastic_tree

__all__ = [
    "acceptability_curves",
    "bars",
    "cohort_trace",
    "collapsed_tree",
    "convergence",
    "cost_effectiveness_plane",
    "curves",
    "cycle_lengths",
    "cycle_tree",
    "decision_tree",
    "follow_up",
    "lifetimes",
    "slider",
    "state_diagram",
    "stochastic_tree",
    "tornado",
]
