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
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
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
            "You have left out death from other causes. A patient with a disease can still die "
            "of something else, so both trees start with the same chance node as the tree for "
            "Well.",
            lambda p: notebook.disease_trees(p | {"die_other": 0}),
            lambda p: (
                notebook.disease_trees(p)
                | {BOTH: notebook.disease_trees(p | {"die_other": 0})[BOTH]}
            ),
        ),
        Mistake(
            "a disease's mortality left out",
            "A patient with both diseases can die in three ways: of other causes, of cancer or "
            "of AIDS. Your tree has only two of them.",
            lambda p: notebook.disease_trees(p | {"die_cancer": 0}),
            lambda p: (
                notebook.disease_trees(p)
                | {BOTH: notebook.disease_trees(p | {"die_aids": 0})[BOTH]}
            ),
        ),
        Mistake(
            "wrong second disease",
            "Your AIDS tree still uses one of the Cancer tree's probabilities. This patient "
            "already has AIDS. So the disease that can kill him is AIDS, and the disease that he "
            "can develop is cancer.",
            lambda p: notebook.disease_trees(p | {"cancer": p["aids"]}),
            lambda p: (
                notebook.disease_trees(p)
                | {AIDS: notebook.disease_trees(p | {"die_aids": p["die_cancer"]})[AIDS]}
            ),
        ),
        Mistake(
            "leaf left as Cancer",
            "The last leaf of your AIDS tree is still Cancer, as in the tree that you copied. A "
            "patient with AIDS to whom nothing happens stays in AIDS.",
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
            'You typed in the rounded 0.001182. Use `p["die_other"]`, which has all its digits. '
            "The model uses it in every month, so the rounding changes the final answer from "
            "90.473 to 90.472.",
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
        "the quality-adjusted life expectancy from Well, in months",
        format=".3f",
        published=PUBLISHED["lifetime"],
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
            "Your cohort loses patients. Several paths lead to the same state, and in your code "
            "each group of arrivals replaces the group before it. Add each group to the state's "
            "share with `+=`.",
            _last_arrival_only,
        ),
        Mistake(
            "cohort never moves",
            "Every month adds the same reward, because your cohort never changes. At the end of "
            "each month, replace the cohort with the new shares that `move` returns.",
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
        note="A simulated mean differs by chance. The next section shows by how much.",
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
            "You count the first month twice. Start each patient's total at 0, because the loop "
            "adds the first month.",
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
            "Each patient's total includes the totals of all the patients before him. Set it "
            "back to 0 for each new patient.",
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
            "That is the standard deviation, which says how much the outcomes of identical "
            "patients differ by chance. The standard error says how much their mean varies from "
            "run to run. It also depends on the number of patients.",
            statistics.stdev,
            statistics.pstdev,
        ),
        Mistake(
            "square root left out",
            "You divide by the number of patients. Divide by the square root of that number.",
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

QUESTIONS = [
    Question(
        "c2.memory",
        right="Both men start the month at the root of the same tree, so they face the same "
        "probabilities. That is the Markov property. It may be untrue of real patients. If "
        "the time since a recurrence matters, the model needs more states, such as one "
        "for the first year and one for later years.",
        wrong={
            "A": "That can be true of real patients, because long survivors often have a "
            "milder disease. But it needs information about each man's past. Ask what "
            "this model records about a patient.",
            "C": "That can be true of real patients, because a disease may get worse with "
            "time. But it needs information about how long each man has been ill. Ask "
            "what this model records about a patient.",
        },
    ),
    Question(
        "c2.two_cycles",
        right="Everyone starts the first month Well, so that month counts as 1. The second month "
        "starts with 70% Well and 20% Ill, so it counts as 0.7 × 1 + 0.2 × 0.5 = 0.8. The "
        "total is 1.8. The shares after two months would be needed only for a third "
        "month.",
        wrong={
            1.45: "You used the shares at the end of each month. Here a month counts at its "
            "start, and at the start of the first month everyone is Well.",
            2.45: "You counted three months. The shares after two months are the shares at the "
            "start of the third month.",
            1.9: "You counted every living patient in full. A month in Ill counts as only 0.5.",
            0.8: "That is the second month alone. Add the first month.",
            0.65: "That is the reward for the third month, which starts after two months have "
            "passed. Add up the first month and the second.",
        },
        within=0.01,
        unit="months",
        hint="Write down the shares at the start of each of the two months. Multiply each share "
        "by its utility, and add.",
    ),
    Question(
        "c2.qalys",
        right="The 18 cycles give 18 × 0.6 = 10.8 quality-adjusted months, and 10.8 / 12 = 0.9 "
        "QALYs. To make a monthly model count QALYs directly, give each state a reward of "
        "one twelfth of its utility.",
        wrong={
            10.8: "That is the number of quality-adjusted months. A QALY is a quality-adjusted "
            "year.",
            1.5: "That is the number of years that he spends in the state. Now adjust it for "
            "the quality of those years.",
            129.6: "You multiplied by 12. A year is longer than a month, so the number of years "
            "must be smaller than the number of months.",
        },
        within=0.01,
        unit="QALYs",
        hint="Find the quality-adjusted months first, and then turn months into years.",
    ),
    Question(
        "c2.draw",
        right="Dead has the piece from 0 to 0.1. Ill has the next 0.3, which is from 0.1 to 0.4. "
        "Well has the rest, from 0.4 to 1. The draw of 0.35 is in the piece for Ill.",
        wrong={
            "A": "It is tempting to think that an event happens when the draw is above its "
            "probability. But 90% of draws are above 0.1, and only 10% of patients should "
            "die. Work out where each piece starts and ends.",
            "C": "The draw is above 0.3, so it can seem to be past the second branch. But each "
            "piece starts where the piece before it ends, and not at 0. Work out where "
            "each piece starts and ends.",
        },
    ),
    Question(
        "c2.kinds",
        right="These men differ in something that changes their probabilities, before chance has "
        "acted at all. That is heterogeneity. To include it, you could solve the model "
        "separately for each size of tumour.",
        wrong={
            "A": "Their lives are very different, so it is tempting to say that the men are "
            "different. But they have the same inputs, and only their random numbers "
            "differ. That is chance.",
            "B": "The two groups of patients have the same inputs. Their means differ only "
            "because the two simulations used different random numbers. That is chance.",
            "C": "There are two numbers here, but they do not belong to two kinds of patient. "
            "There is one true probability, and we are unsure what it is. That is "
            "parameter uncertainty.",
        },
    ),
    Question(
        "c2.larger",
        right="The standard deviation describes single lives, so it stays at about 80. The "
        "standard error is 80 divided by the square root of 1,600, which is 80 / 40 = 2.",
        wrong={
            "B": "It is natural to expect 16 times the work to give 16 times the precision. "
            "But look at what the formula for the standard error divides by, and try it "
            "in the experiment below.",
            "C": "It is tempting to think that a larger simulation makes everything less "
            "variable. But does one patient's life become more predictable when you "
            "simulate other patients? Try it in the experiment below.",
            "D": "That makes the lives themselves less variable, and then divides again for "
            "the mean. But does one patient's life become more predictable when you "
            "simulate other patients? Try it in the experiment below.",
        },
    ),
    Question(
        "c2.meaning",
        right="Each month of life is multiplied by its utility, and the totals are averaged over "
        "all the patients. So the number combines length of life and quality of life, and "
        "it is a mean.",
        wrong={
            "A": "That would be the ordinary life expectancy. Here each month of illness "
            "counts as less than one month, so on average they must live for longer than "
            "90 months.",
            "B": "That would be the median. It is often different from the expected value. In "
            "this chapter's model, a few very long lives raise the expected value, and "
            "most patients get less than it.",
            "D": "That counts only the time before they become ill. The months of illness also "
            "add to the 90, although each adds less than a whole month.",
        },
    ),
    Question(
        "c2.enough",
        right="The square root of n must be 80 / 0.1 = 800, so n is 800 × 800 = 640,000. Each "
        "extra decimal of precision needs a hundred times as many patients.",
        wrong={
            800: "That is 80 / 0.1, which is the square root of the number of patients. You "
            "have one step left.",
            64000: "You squared 80, but not 0.1. Divide 80 by 0.1 first, and then square the "
            "result.",
            6400: "That would give a standard error of 80 / 80 = 1 month. You need a standard "
            "error ten times smaller.",
        },
        within=100,
        unit="patients",
        hint="The standard error is 80 divided by the square root of n. What must that square "
        "root be?",
    ),
]
