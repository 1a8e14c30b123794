"""Every kind of figure, for the cancer and AIDS example or, where it needs costs, Sick-Sicker."""

from hazen_utils import plots, run_draws
from hazen_utils.cases import cancer_aids, sick_sicker

MODEL, QUALITY = cancer_aids.markov_model(), cancer_aids.quality()
DRAWS = run_draws(
    lambda p: sick_sicker.outcomes(p, "start"), sick_sicker.draw_parameters(50, seed=1)
)

FIGURES = {
    "acceptability_curves": lambda: plots.acceptability_curves(*DRAWS, range(0, 200_001, 20_000)),
    "cost_effectiveness_plane": lambda: plots.cost_effectiveness_plane(*DRAWS),
    "follow_up": lambda: plots.follow_up(relapsed=[2, 5, 8], censored=[3, 5, 10]),
    "tornado": lambda: plots.tornado({"price": (-2, 9), "risk": (6, 3)}, 4, "Lead"),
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
