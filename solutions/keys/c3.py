"""C3: the nested trees collapsed into one step."""

import math
from collections.abc import Callable

from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Inputs, Together
from hazen_utils.checks.made_up import Steps, Values
from hazen_utils.models.trees.cycle_tree import MarkovCycleTree
from hazen_utils.models.trees.nodes import Chance, Node

from . import _common_mistakes as common_mistakes
from ._solvers import MARKOV_SOLVERS

notebook = answers_for(__file__)


DEATH = Exercise(
    id="c3.death",
    points=1,
    example={
        "risks": [cancer_aids.probabilities()[e] for e in ("die_other", "die_cancer", "die_aids")]
    },
    made_up=lambda rng: [
        {"risks": [made_up.between(rng, 0.05, 0.6) for _ in range(n)]} for n in (1, 2, 3, 5)
    ],
    target=Target(
        "the probability of dying within a month with both diseases",
        format=".4f",
        published=PUBLISHED[f"{BOTH} to {DEAD}"],
    ),
    mistakes=[
        common_mistakes.deaths_added(sum),
        Mistake(
            "death probabilities multiplied",
            "You multiply the risks, which is the chance that every cause strikes at once. One "
            "is enough to die. It is surviving that needs every cause to go the patient's way.",
            math.prod,
            lambda risks: 1 - math.prod(risks),
        ),
        Mistake(
            "rule for two risks",
            "The sum less the product is right for exactly two risks, and for no other number. "
            "Find the chance of surviving every one of them instead.",
            lambda risks: sum(risks) - math.prod(risks),
            lambda risks: sum(risks) - math.prod(risks) * (len(risks) > 1),
        ),
        Mistake(
            "probability used as a rate",
            "You use the formula for rates, and these are probabilities. No exponential is needed.",
            lambda risks: 1 - math.exp(-sum(risks)),
        ),
        Mistake(
            "product started at 0",
            "You always get 1. A running total starts at 0, but a running product starts at 1.",
            lambda risks: 1.0,
        ),
    ],
)


def _merged(tree: Node, merge: Callable[[list[float]], float]) -> Values:
    paths = tree.paths()
    return {state: merge([p for end, p in paths if end == state]) for state, _ in paths}


def _two_arms(rng: Generator) -> Node:
    """Here living states have several paths too, and paths to one state are not side by side."""
    p = made_up.between(rng, 0.2, 0.4)
    arms = made_up.tree(rng, 2), made_up.tree(rng, 3)
    return Chance({"Treated": (p, arms[0]), "Untreated": (round(1 - p, 2), arms[1])})


def _equal_paths(rng: Generator) -> Node:
    arm = made_up.tree(rng, 1)
    return Chance({"Left": (0.5, arm), "Right": (0.5, arm)})


COLLAPSE = Exercise(
    id="c3.collapse",
    points=2,
    example=lambda: {"tree": cancer_aids.cycle_tree().trees[CANCER]},
    made_up=lambda rng: [
        *({"tree": made_up.tree(rng, size)} for size in made_up.SIZES),
        {"tree": _two_arms(rng)},
        {"tree": _equal_paths(rng)},
    ],
    target=Target(
        "the one-step probability from Cancer to Dead",
        lambda answer: answer[DEAD],
        ".5f",
        PUBLISHED[f"{CANCER} to {DEAD}"],
    ),
    solvers=[MarkovCycleTree.collapse],
    mistakes=[
        Mistake(
            "path to Dead missed",
            "More than one path ends in Dead, and you keep only one of them, so your "
            "probabilities sum to less than 1. Add each path to what its state has already.",
            lambda tree: _merged(tree, lambda paths: paths[0]),
            lambda tree: _merged(tree, lambda paths: paths[-1]),
        ),
        Mistake(
            "paths chained again",
            "You multiply or chain the paths that share an end. Each path's probability has been "
            "multiplied out already, and a patient takes exactly one path, so they simply add.",
            lambda tree: _merged(tree, math.prod),
            lambda tree: _merged(tree, notebook.probability_of_death),
        ),
    ],
)

# A state's lifetime from its quality, its chances of staying and dying, and what its exits earn.
Formula = Callable[[float, float, float, float], float]


def _lifetimes_by(formula: Formula) -> Callable[[Steps, Values, list[str]], Values]:
    def lifetimes(steps: Steps, quality: Values, order: list[str]) -> Values:
        known = {DEAD: 0.0}
        for state in order:
            row = steps[state]
            onward = sum(p * known[end] for end, p in row.items() if end != state)
            known[state] = formula(quality[state], row.get(state, 0.0), row[DEAD], onward)
        return known

    return lifetimes


def _made_up_model(rng: Generator, size: int) -> Inputs:
    steps = made_up.steps(rng, size, recovery=False)
    if size == 3:  # a tunnel, in which nobody stays
        row = steps["Mild"]
        row["Mild"], row["Severe"] = 0.0, round(row["Mild"] + row["Severe"], 2)
    quality, order = made_up.quality(rng, size), made_up.sickest_first(size)
    return {"steps": steps, "quality": quality, "order": order}


LIFETIMES = Exercise(
    id="c3.lifetimes",
    points=3,
    example=lambda: {
        "steps": cancer_aids.markov_model().transitions(),
        "quality": cancer_aids.quality(),
        "order": [BOTH, AIDS, CANCER, WELL],
    },
    made_up=lambda rng: [_made_up_model(rng, size) for size in made_up.SIZES],
    read=reading.labelled("by name", lambda inputs: inputs["order"]),
    target=Target(
        "the quality-adjusted months from Well",
        lambda answer: answer[WELL],
        ".3f",
        PUBLISHED["lifetime"],
    ),
    solvers=MARKOV_SOLVERS,
    spare=["order"],
    mistakes=[
        Mistake(
            "only the first stay counted",
            "You count the stay in each state, but not the life that follows it. Add what the "
            "other states are worth, each weighted by the probability of moving there.",
            _lifetimes_by(lambda quality, stay, die, onward: quality / (1 - stay)),
        ),
        Mistake(
            "bracket missing",
            "Only part of the sum is divided by the probability of leaving. Both the quality "
            "factor and the value of the other states go above the line: check your brackets.",
            _lifetimes_by(lambda quality, stay, die, onward: quality / (1 - stay) + onward),
            _lifetimes_by(lambda quality, stay, die, onward: quality + onward / (1 - stay)),
        ),
        Mistake(
            "not divided by the probability of leaving",
            "Divide by the probability of leaving the state, which is 1 minus the probability of "
            "staying. That is what turns one month into a whole stay.",
            _lifetimes_by(lambda quality, stay, die, onward: quality + onward),
        ),
        Mistake(
            "divided by the probability of dying",
            "You divide by the probability of dying. A stay also ends when the patient moves to "
            "another living state, so divide by the probability of leaving in any way.",
            _lifetimes_by(lambda quality, stay, die, onward: (quality + onward) / die),
        ),
        common_mistakes.utilities_ignored(
            lambda steps, q, order: notebook.lifetimes(steps, dict.fromkeys(q, 1.0), order)
        ),
    ],
)

EXERCISES = [
    DEATH,
    COLLAPSE,
    LIFETIMES,
    Together(
        "c3.together",
        ["c3.collapse", "c3.lifetimes"],
        PUBLISHED["lifetime"],
        "quality-adjusted months",
    ),
]
