"""Every kind of figure, for the cancer and AIDS example."""

from hazen_utils import plots
from hazen_utils.cases import cancer_aids

MODEL, QUALITY = cancer_aids.markov_model(), cancer_aids.quality()

FIGURES = {
    "bars": lambda: plots.bars(MODEL.trace("Well", 60).loc[60], "Share"),
    "decision_tree": lambda: plots.decision_tree(cancer_aids.cycle_tree().trees["Well"]),
    "cycle_tree": lambda: plots.cycle_tree(cancer_aids.cycle_tree()),
    "collapsed_tree": lambda: plots.collapsed_tree(MODEL, QUALITY, cycle=3),
    "state_diagram": lambda: plots.state_diagram(MODEL),
    "stochastic_tree": lambda: plots.stochastic_tree(cancer_aids.stochastic_tree()),
    "cohort_trace": lambda: plots.cohort_trace(MODEL.trace("Well", 1000), "month"),
    "convergence": lambda: plots.convergence(MODEL.value_iteration(QUALITY, 1000), 90.473),
    "lifetimes": lambda: plots.lifetimes(MODEL.simulate(QUALITY, "Well", 1000, seed=1), 90.473),
    "curves": lambda: plots.curves(MODEL.trace("Well", 600), "Month", "Share", log=True),
}
