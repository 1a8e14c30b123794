"""C2: a tree for every state, walked month after month."""

import functools
import math
import statistics
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Inputs, Together
from hazen_utils.checks.made_up import Values
from hazen_utils.models.trees.nodes import Chance, Node, Outcome

from . import _common_mistakes as common_mistakes
from ._solvers import MARKOV_SOLVERS

notebook = answers_for(__file__)

Trees = dict[str, Node]


def _die_or(p: float, otherwise: Node) -> Chance:
    return Chance({"Dies": (p, Outcome(DEAD)), "Survives": (1 - p, otherwise)})


def _worsens(p: float, state: str) -> Chance:
    return Chance({"Worsens": (p, Outcome(BOTH)), "Stays": (1 - p, Outcome(state))})


def _deaths_added(p: Values) -> Trees:
    return {
        AIDS: _die_or(p["die_other"] + p["die_aids"], _worsens(p["cancer"], AIDS)),
        BOTH: _die_or(p["die_other"] + p["die_cancer"] + p["die_aids"], Outcome(BOTH)),
    }


def _other_probabilities(rng: Generator) -> Values:
    return {event: made_up.between(rng, 0.02, 0.32) for event in cancer_aids.probabilities()}


TREES = Exercise(
    id="c2.trees",
    points=2,
    example={"p": cancer_aids.probabilities()},
    made_up=lambda rng: [{"p": _other_probabilities(rng)} for _ in range(4)],
    read=reading.labelled("trees", [AIDS, BOTH]),
    target=Target(
        "the probability of dying within a month with both diseases",
        lambda answer: answer[f"{BOTH} → {DEAD}"],
        ".4f",
        PUBLISHED[f"{BOTH} to {DEAD}"],
    ),
    solvers=[cancer_aids.cycle_tree],
    supplied=["event", "dead", "both"],
    mistakes=[
        common_mistakes.deaths_added(
            _deaths_added, lambda p: notebook.disease_trees(p) | {BOTH: _deaths_added(p)[BOTH]}
        ),
        Mistake(
            "other causes left out",
            "A patient with a disease can still die of something else. Both trees start with the "
            "same chance node as the tree for Well.",
            lambda p: notebook.disease_trees(p | {"die_other": 0}),
            lambda p: (
                notebook.disease_trees(p)
                | {BOTH: notebook.disease_trees(p | {"die_other": 0})[BOTH]}
            ),
        ),
        Mistake(
            "a disease's mortality left out",
            "With both diseases there are three ways to die, and your tree has two.",
            lambda p: notebook.disease_trees(p | {"die_cancer": 0}),
            lambda p: (
                notebook.disease_trees(p)
                | {BOTH: notebook.disease_trees(p | {"die_aids": 0})[BOTH]}
            ),
        ),
        Mistake(
            "wrong second disease",
            "Your AIDS tree still has one of the Cancer tree's probabilities. This patient has "
            "AIDS already: he can die of AIDS, and what he can develop is cancer.",
            lambda p: notebook.disease_trees(p | {"cancer": p["aids"]}),
            lambda p: (
                notebook.disease_trees(p)
                | {AIDS: notebook.disease_trees(p | {"die_aids": p["die_cancer"]})[AIDS]}
            ),
        ),
        Mistake(
            "leaf left as Cancer",
            "Your AIDS tree still has the Cancer tree's last leaf. A patient to whom nothing "
            "happens stays in AIDS.",
            lambda p: (
                notebook.disease_trees(p)
                | {
                    AIDS: _die_or(
                        p["die_other"], _die_or(p["die_aids"], _worsens(p["cancer"], CANCER))
                    )
                }
            ),
        ),
        Mistake(
            "rounded probability",
            'You typed in the rounded 0.001182. Use `p["die_other"]`, which has all its digits: '
            "over a lifetime the rounding turns 90.473 into 90.472.",
            lambda p: notebook.disease_trees(p | {"die_other": PUBLISHED["die_other"].value}),
        ),
    ],
)


def _last_arrival_only(trees: Trees, quality: Values, start: str, cycles: int) -> float:
    cohort, total = dict.fromkeys(trees, 0.0) | {start: 1.0}, 0.0
    for _ in range(cycles):
        total += sum(share * quality[state] for state, share in cohort.items())
        cohort = dict.fromkeys(trees, 0.0) | {
            end: share * p for state, share in cohort.items() for end, p in trees[state].paths()
        }
    return total


def _alive(quality: Values) -> Values:
    return {state: float(state != DEAD) for state in quality}


def _patient(rng: Generator, size: int) -> Inputs:
    return {
        "trees": made_up.trees(rng, size),
        "quality": made_up.quality(rng, size),
        "start": made_up.NAMES[size // 2],
    }


def _our_patient() -> Inputs:
    return {
        "trees": cancer_aids.cycle_tree().trees,
        "quality": cancer_aids.quality(),
        "start": WELL,
    }


COHORT = Exercise(
    id="c2.cohort",
    points=3,
    example=lambda: _our_patient() | {"cycles": 1200},
    made_up=lambda rng: [
        _patient(rng, size) | {"cycles": cycles}
        for size, cycles in zip(made_up.SIZES, (1, 2, 3, 5, 12, 30), strict=True)
    ],
    target=Target(
        "the quality-adjusted months from Well", format=".3f", published=PUBLISHED["lifetime"]
    ),
    solvers=MARKOV_SOLVERS,
    supplied=["move"],
    mistakes=[
        common_mistakes.first_cycle_left_out(
            lambda t, q, start, n: notebook.cohort_lifetime(t, q, start, n + 1) - q[start],
            lambda t, q, start, n: notebook.cohort_lifetime(t, q, start, n) - q[start],
        ),
        common_mistakes.one_cycle_too_many(
            lambda t, q, s, n: notebook.cohort_lifetime(t, q, s, n + 1)
        ),
        common_mistakes.one_cycle_too_few(
            lambda t, q, s, n: notebook.cohort_lifetime(t, q, s, n - 1)
        ),
        common_mistakes.utilities_ignored(
            lambda t, q, s, n: notebook.cohort_lifetime(t, _alive(q), s, n)
        ),
        Mistake(
            "arrivals overwritten",
            "Patients are going missing. Several paths lead to the same state, and each of yours "
            "replaces those who arrived before. Add to the share with `+=`.",
            _last_arrival_only,
        ),
        Mistake(
            "cohort never moves",
            "Every month earns the same, because the cohort never changes. At the end of a month "
            "the new shares must become the cohort.",
            lambda trees, quality, start, cycles: cycles * quality[start],
        ),
    ],
)


def simulate_patients(
    trees: Trees,
    quality: Values,
    start: str,
    patients: int,
    rng: Generator,
    months: float = math.inf,
) -> list[float]:
    states = list(trees)
    weights = np.zeros((len(states), len(states)))
    for i, tree in enumerate(trees.values()):
        for end, probability in tree.paths():
            weights[i, states.index(end)] += probability
    thresholds = weights.cumsum(axis=1)[:, :-1]
    rewards = np.array([quality[state] for state in states])
    current, totals = np.full(patients, states.index(start)), np.zeros(patients)
    while (current != states.index(DEAD)).any() and (months := months - 1) >= 0:
        totals += rewards[current]
        current = (thresholds[current] <= rng.random((patients, 1))).sum(axis=1)
    return list(totals)


def _altered(change: Callable[[Any, float], Any]) -> Callable[..., Any]:
    """Return a simulation whose totals are changed, given also the first month's quality."""
    return lambda trees, quality, start, *rest: change(
        np.array(simulate_patients(trees, quality, start, *rest)), quality[start]
    )


def _certain_decline(rng: Generator, states: list[str]) -> Inputs:
    """With no chance in it, this case shows a miscounted month exactly."""
    ends = zip([*states, DEAD], [*states[1:], DEAD, DEAD], strict=True)
    trees = {state: Outcome(end) for state, end in ends}
    quality = {state: made_up.between(rng, 0.2, 0.95) * (state != DEAD) for state in trees}
    return {"trees": trees, "quality": quality, "start": states[0]}


SIMULATE = Exercise(
    id="c2.simulate",
    points=3,
    example=lambda: _our_patient() | {"patients": 1000, "rng": np.random.default_rng(1)},
    made_up=lambda rng: [
        _certain_decline(rng, ["Healthy", "Acute"]) | {"patients": 3, "rng": rng.spawn(1)[0]},
        # A life of over 50 years, which no simulation may cut short.
        _certain_decline(rng, [f"Month {n}" for n in range(610)])
        | {"patients": 2, "rng": rng.spawn(1)[0]},
        *(_patient(rng, n) | {"patients": 4000, "rng": rng.spawn(1)[0]} for n in (1, 2, 4)),
    ],
    # The notebook's answer draws its random numbers in another order, and far more slowly.
    solution=simulate_patients,
    read=reading.sample,
    target=Target(
        "the mean of 1,000 simulated patients",
        lambda answer: answer["mean"],
        ".3f",
        PUBLISHED["lifetime"],
        note="A simulation misses by chance: the next exercise says by how much.",
    ),
    solvers=MARKOV_SOLVERS,
    seconds=40,
    if_slow='Does the state change inside your `while` loop, and is it compared with `"Dead"`?',
    supplied=["walk"],
    spare=["rng"],
    mistakes=[
        common_mistakes.first_cycle_left_out(_altered(lambda totals, first: totals - first)),
        Mistake(
            "first cycle counted twice",
            "The first month is counted twice. Start each patient's total at 0.",
            _altered(lambda totals, first: totals + first),
        ),
        common_mistakes.utilities_ignored(
            lambda trees, quality, *rest: simulate_patients(trees, _alive(quality), *rest)
        ),
        common_mistakes.horizon_too_short(
            *(functools.partial(simulate_patients, months=n) for n in (100, 120, 240, 360, 600))
        ),
        Mistake(
            "total never reset",
            "Each patient's total includes everyone before him. Set it back to 0 for each patient.",
            _altered(lambda totals, first: totals.cumsum()),
        ),
    ],
)


def _many_lifetimes() -> Inputs:
    totals = cancer_aids.markov_model().simulate(cancer_aids.quality(), WELL, 1000, seed=1)
    return {"totals": totals.tolist()}


STANDARD_ERROR = Exercise(
    id="c2.standard_error",
    points=1,
    example=_many_lifetimes,
    made_up=lambda rng: [
        {"totals": [float(x) for x in rng.choice(200, size=n, replace=False)]} for n in (3, 10, 50)
    ],
    also_right=[lambda totals: statistics.pstdev(totals) / math.sqrt(len(totals))],
    target=Target("the standard error of one run of 1,000 patients", format=".1f"),
    mistakes=[
        Mistake(
            "standard deviation given",
            "That is the standard deviation, which says how much patients differ. The standard "
            "error says how much their mean could be out, and shrinks as patients are added.",
            statistics.stdev,
            statistics.pstdev,
        ),
        Mistake(
            "square root left out",
            "You divide by the number of patients. Divide by its square root.",
            *(lambda x, d=d: np.std(x, ddof=d) / len(x) for d in (0, 1)),
        ),
        Mistake(
            "variance used",
            "You use the variance, which is the square of the standard deviation. Divide the "
            "standard deviation itself by the square root of the number of patients.",
            *(lambda x, d=d: np.var(x, ddof=d) / len(x) for d in (0, 1)),
            *(lambda x, d=d: np.var(x, ddof=d) / math.sqrt(len(x)) for d in (0, 1)),
        ),
    ],
)

EXERCISES = [
    TREES,
    COHORT,
    SIMULATE,
    STANDARD_ERROR,
    Together(
        "c2.together", ["c2.trees", "c2.cohort"], PUBLISHED["lifetime"], "quality-adjusted months"
    ),
]
