"""C3: the nested trees collapsed into one step."""

import math
from collections.abc import Callable

from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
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
            "You multiply the probabilities of dying. That gives the probability that every "
            "cause strikes, but one cause is enough to kill. Multiply the probabilities of "
            "surviving instead, because a patient must survive every cause.",
            math.prod,
            lambda risks: 1 - math.prod(risks),
        ),
        Mistake(
            "rule for two risks",
            "The sum minus the product is right for exactly two risks, but not for other numbers "
            "of risks. Find the probability of surviving every risk, and subtract it from 1.",
            lambda risks: sum(risks) - math.prod(risks),
            lambda risks: sum(risks) - math.prod(risks) * (len(risks) > 1),
        ),
        Mistake(
            "probability used as a rate",
            "You use the formula that converts a rate, but these numbers are already "
            "probabilities. You do not need an exponential.",
            lambda risks: 1 - math.exp(-sum(risks)),
        ),
        Mistake(
            "product started at 0",
            "You always get 1, probably because your product starts at 0 and so stays at 0. A "
            "sum starts at 0, but a product must start at 1.",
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
        "the probability of going from Cancer to Dead in one month",
        lambda answer: answer[DEAD],
        ".5f",
        PUBLISHED[f"{CANCER} to {DEAD}"],
    ),
    solvers=[MarkovCycleTree.collapse],
    mistakes=[
        Mistake(
            "path to Dead missed",
            "More than one path ends in Dead, and you keep only one of them, so your "
            "probabilities sum to less than 1. Add each path's probability to the total that its "
            "state already has.",
            lambda tree: _merged(tree, lambda paths: paths[0]),
            lambda tree: _merged(tree, lambda paths: paths[-1]),
        ),
        Mistake(
            "paths chained again",
            "You combine the paths to one state as if they were branches that follow one "
            "another. But each path's probability is already a share of the whole starting "
            "group, and a patient takes exactly one path. So simply add them.",
            lambda tree: _merged(tree, math.prod),
            lambda tree: _merged(tree, notebook.probability_of_death),
        ),
    ],
)

# A state's value from its utility, its chances of staying and dying, and the value of its exits.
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
    if size == 3:  # a tunnel. It keeps an entry of 0, which the first release's own answer reads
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
        "the quality-adjusted life expectancy from Well, in months",
        lambda answer: answer[WELL],
        ".3f",
        PUBLISHED["lifetime"],
    ),
    solvers=MARKOV_SOLVERS,
    spare=["order"],
    mistakes=[
        Mistake(
            "only the first stay counted",
            "You count the time in each state, but not the life that follows when the patient "
            "leaves it. Add the value of each other state, multiplied by the probability of "
            "moving there.",
            _lifetimes_by(lambda quality, stay, die, onward: quality / (1 - stay)),
        ),
        Mistake(
            "bracket missing",
            "You divide only part of the sum by the probability of leaving. Add the utility and "
            "the value of the other states first, and then divide: check your brackets.",
            _lifetimes_by(lambda quality, stay, die, onward: quality / (1 - stay) + onward),
            _lifetimes_by(lambda quality, stay, die, onward: quality + onward / (1 - stay)),
        ),
        Mistake(
            "not divided by the probability of leaving",
            "You leave out the patients who stay in the state for another month. To include "
            "them, divide by the probability of leaving, which is 1 minus the probability of "
            "staying.",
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

QUESTIONS = [
    Question(
        "c3.two_risks",
        right="The share who survive both is 0.7 × 0.8 = 0.56, so 44% die. To check, follow 100 "
        "patients: 30 die in the operation, and 20% of the other 70, or 14, die of the "
        "infection.",
        wrong={
            50: "You added 30% and 20%. But the 20% is a share of the survivors of the "
            "operation, and not of all the patients.",
            56: "That is the percentage who survive both risks. The question asks how many die.",
            6: "You multiplied the two probabilities of dying, as if a patient had to die of "
            "both. Multiply the probabilities of surviving.",
            14: "That is the percentage who die of the infection. Add those who die in the "
            "operation.",
            0.44: "That is the right probability. Now give it as a percentage.",
        },
        within=0.2,
        unit="%",
        hint="Find the percentage who survive both risks, and subtract it from 100. Give your "
        "answer as a percentage.",
    ),
    Question(
        "c3.counted",
        right="Both 0.20 and 0.30 are shares of the same 200 patients, and nobody is in both "
        "groups. So they are path probabilities, and you add them. To check, count the "
        "deaths: 100 of the 200 patients died.",
        wrong={
            "A": "Multiplying is for branches that follow one another on one path. But no "
            "patient dies of cancer and then of AIDS. Count how many of the 200 patients "
            "died.",
            "B": "That is the formula for risks that act one after another. It would be right "
            "if the 0.30 were a share of those who did not die of cancer. But here it is "
            "60 out of all 200. Count how many of the 200 patients died.",
            "D": "This looks like the formula for several risks, but it multiplies the "
            "probabilities of dying. It also says that almost everyone dies. Count how "
            "many of the 200 patients died.",
        },
    ),
    Question(
        "c3.lost",
        right="Collapsing merged all the causes of death into one transition to Dead. A patient "
        "with cancer may die of something else, and the collapsed tree does not say which "
        "deaths are which. If you need the causes, give each one a state of its own, such "
        "as Dead of cancer.",
        wrong={
            "B": "The tree covers only one month, but you can use it again and again. Move a "
            "cohort 60 times, and add up the shares in the living states. That needs only "
            "the transition probabilities.",
            "C": "The tree has no times on it, but you can find them. Follow a cohort, with a "
            "reward of 1 for the two states with AIDS and 0 for the others. That needs "
            "only the transition probabilities.",
            "D": "This sounds like a question about each patient's history. But Cancer + AIDS "
            "is a state, so you can follow a cohort and add up the shares who enter that "
            "state. That needs only the transition probabilities.",
        },
    ),
    Question(
        "c3.stay",
        right="Call the average stay L. He spends this month in the state, and with probability "
        "0.96 he starts again, so L = 1 + 0.96 × L. That gives L = 1 / 0.04 = 25 months. "
        "In general, the average stay is 1 divided by the probability of leaving.",
        wrong={
            24: "That leaves out the month in which he leaves. Here that month counts in full.",
            24.5: "You converted the probability to a rate, which lets him leave in the middle "
            "of a month. Here the month in which he leaves counts in full, so you need no "
            "rate.",
            17.15: "That is about the median, the time by which half of the patients have left. "
            "The mean is longer, because a few patients stay for a very long time.",
            1.04: "You divided by the probability of staying. Divide by the probability of "
            "leaving.",
        },
        within=0.2,
        unit="months",
        hint="Use the same equation as for the made-up illness, but let each month count as 1.",
    ),
    Question(
        "c3.one_state",
        right="The equation is L = 0.9 + 0.8 × L + 0.1 × 6. So 0.2 × L = 1.5, and L = 7.5. To "
        "check: he stays for 5 months on average, which are worth 4.5. Then half of the "
        "patients go on to the worse state, which adds 0.5 × 6 = 3.",
        wrong={
            4.5: "That counts only his time in the first state. Add the life that may follow "
            "in the worse state.",
            1.5: "That is the top of the fraction. It leaves out the patients who stay, so "
            "divide it by the probability of leaving.",
            5.1: "You divided only the utility by the probability of leaving. He has a chance "
            "of moving in every month of his stay, so divide the whole sum.",
            3.9: "You divided only the value of the worse state by the probability of leaving. "
            "He gets the utility in every month of his stay, so divide the whole sum.",
            15: "You divided by 0.1. He can leave in two ways, by getting worse or by dying, "
            "so the probability of leaving is larger.",
            10.5: "You added the whole 6 months, as if every patient reached the worse state. "
            "Some die without reaching it.",
            1.875: "You divided by the probability of staying. Divide by the probability of "
            "leaving.",
        },
        within=0.05,
        unit="months",
        hint="Add the utility to the probability of moving times 6. Then divide by the "
        "probability of leaving.",
    ),
    Question(
        "c3.loss",
        right="The 72 months are quality-adjusted, so they combine two losses: he will probably "
        "die sooner, and his remaining months have a lower utility. They are also an "
        "average. One patient may lose much more, and another much less.",
        wrong={
            "A": "That would be the difference between two ordinary life expectancies. But "
            "these months are quality-adjusted. Part of the loss is in the quality of his "
            "remaining life, and not in its length.",
            "B": "The 72 months compare a patient who has had a recurrence with one who is "
            "still Well. But many Well patients would never have had a recurrence, and "
            "removing the risk gives them nothing.",
            "C": "The 72 months are what he loses, and not time that he lives through. All of "
            "his remaining life, in poor health, is worth only 18 quality-adjusted "
            "months.",
        },
    ),
    Question(
        "c3.prevent",
        right="Prevention adds about 9 quality-adjusted months, and treatment adds about 2. "
        "Avoiding a recurrence is worth far more than living somewhat longer after one.",
        wrong={
            "A": "Treatment halves a much larger probability, so it looks stronger. But that "
            "probability applies only after a recurrence, and the treated patient is "
            "still ill. Try both drugs in the experiment below.",
            "C": "Each drug halves one step on the way to a death from cancer, so they look "
            "alike. But the patients whom they help are left in different states. Try "
            "both drugs in the experiment below.",
        },
    ),
    Question(
        "c3.remission",
        right="To find the value of Well you need the value of Cancer, and to find the value of "
        "Cancer you need the value of Well. So neither can come first. The equations are "
        "still true, but you must solve them together. C5 and C6 show two ways to do that.",
        wrong={
            "B": "Returning to a state can look like a kind of memory. But the Markov property "
            "says only that the next step depends on the present state, and that is "
            "still true. A patient who has recovered is treated like any other Well "
            "patient.",
            "C": "There is a new branch, but it takes its probability from the other branches, "
            "such as staying in Cancer. The branches of a chance node always sum to 1.",
            "D": "He could go back and forth many times, but he risks death in every month. So "
            "his life expectancy is still finite.",
        },
    ),
]
