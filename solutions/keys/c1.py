"""C1: one month as a decision tree."""

import math

import numpy as np

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up
from hazen_utils.checks.exercise import Together
from hazen_utils.checks.made_up import Values
from hazen_utils.models.survival.rates import rate_to_probability
from hazen_utils.models.trees.nodes import Chance

from . import _common_mistakes as common_mistakes

notebook = answers_for(__file__)


PROBABILITY = Exercise(
    id="c1.probability",
    points=1,
    example={"yearly_rate": cancer_aids.rates()["die_other"]},
    made_up=lambda rng: [{"yearly_rate": made_up.between(rng, 0.1, top)} for top in (0.9, 3, 30)],
    target=Target(
        "the monthly probability of dying of other causes",
        format=".6f",
        published=PUBLISHED["die_other"],
    ),
    solvers=[rate_to_probability],
    may_round=False,
    mistakes=[
        Mistake(
            "rate used as a probability",
            "That is a rate, not a probability. The two are close when they are small, but a "
            "rate has no upper limit. Put the rate through the formula with the exponential.",
            lambda rate: rate / 12,
            lambda rate: rate,
        ),
        Mistake(
            "yearly figure in a monthly model",
            "That is the probability over a year or more. The rate is per year, so the time t "
            "must be in years too: what fraction of a year is one month?",
            lambda rate: notebook.monthly_probability(12 * rate),
            lambda rate: notebook.monthly_probability(144 * rate),
        ),
        Mistake(
            "rate read as a yearly probability",
            "Your formula is for a yearly probability, and this is a rate, which can be above 1. "
            "Use the formula with the exponential.",
            lambda rate: 1 - (1 - rate) ** (1 / 12),
            lambda rate: 1 - np.power(1 - rate, 1 / 12),
        ),
        Mistake(
            "probability divided by 12",
            "You found the yearly probability and divided it by 12. Rates can be divided like "
            "that but probabilities cannot, so the 12 belongs inside the exponential.",
            lambda rate: notebook.monthly_probability(12 * rate) / 12,
        ),
        Mistake(
            "rounded probability",
            "Your formula is right, but you round the result. The lost digits add up over a "
            "lifetime of months: 90.473 becomes 90.472. Round only when you print.",
            *(lambda rate, n=n: round(notebook.monthly_probability(rate), n) for n in range(3, 9)),
        ),
    ],
)


def _one_disease_only(die: float, cancer: float, aids: float) -> Values:
    paths: Values = notebook.well_paths(die, cancer, aids)
    return paths | {CANCER: (1 - die) * cancer, AIDS: (1 - die) * aids}


_WELL_EVENTS = ("die_other", "cancer", "aids")

PATHS = Exercise(
    id="c1.paths",
    points=2,
    example={f"p_{event}": cancer_aids.probabilities()[event] for event in _WELL_EVENTS},
    made_up=lambda rng: [
        {f"p_{event}": made_up.between(rng, 0.05, 0.6) for event in _WELL_EVENTS} for _ in range(4)
    ],
    target=Target(
        "the probability of still being Well after a month",
        lambda answer: answer[WELL],
        ".4f",
        PUBLISHED["Well to Well"],
    ),
    solvers=[Chance.paths],
    mistakes=[
        Mistake(
            "survival left out",
            "Your paths sum to more than 1. Only a patient who survives the month meets the "
            "other two chance nodes, so every living path starts with the branch for surviving.",
            lambda die, cancer, aids: notebook.well_paths(0, cancer, aids) | {DEAD: die},
            lambda die, cancer, aids: (
                notebook.well_paths(0, cancer, aids) | {DEAD: die, BOTH: (1 - die) * cancer * aids}
            ),
        ),
        Mistake(
            "branch for no event left out",
            "The path to Cancer means that cancer recurs and that AIDS does not develop, and the "
            "path to AIDS is its mirror image. Multiply by the branches where nothing happens too.",
            _one_disease_only,
        ),
        Mistake(
            "probabilities subtracted from 1",
            "For Well you subtract all three risks from 1, which removes twice the patients who "
            "would have had two events. That works only for outcomes that exclude each other, as "
            "in B2. These are branches, one after another, so multiply along the path.",
            lambda *p: notebook.well_paths(*p) | {WELL: 1 - sum(p)},
            lambda *p: _one_disease_only(*p) | {WELL: 1 - sum(p)},
        ),
        Mistake(
            "diseases swapped",
            "The Cancer and AIDS paths have each other's probabilities.",
            lambda die, cancer, aids: notebook.well_paths(die, aids, cancer),
        ),
    ],
)


EXPECTED = Exercise(
    id="c1.expected",
    points=2,
    example=lambda: {
        "probabilities": notebook.well_paths(*PATHS.example_inputs().values()),
        "quality": cancer_aids.quality(),
    },
    made_up=lambda rng: [
        *(
            {
                "probabilities": made_up.steps(rng, size)["Healthy"],
                "quality": made_up.quality(rng, size),
            }
            for size in made_up.SIZES
        ),
        # Two states tie in both figures, and each must count.
        {
            "probabilities": {"Mild": 0.4, "Frail": 0.4, DEAD: 0.2},
            "quality": {"Mild": 0.5, "Frail": 0.5, DEAD: 0.0},
        },
    ],
    target=Target("the expected quality of the state reached after a month", format=".6f"),
    solvers=[Chance.expected],
    mistakes=[
        common_mistakes.utilities_ignored(
            lambda p, quality: 1 - p[DEAD], lambda p, quality: sum(p.values())
        ),
        Mistake(
            "probabilities ignored",
            "You treat the states as equally likely. Weight each quality factor by the "
            "probability of its state.",
            lambda p, quality: sum(quality.values()) / len(quality),
            lambda p, quality: sum(quality.values()),
        ),
        Mistake(
            "divided by the number of states",
            "You divide by the number of states. The probabilities already sum to 1, so the "
            "weighted sum is the average.",
            lambda p, quality: notebook.expected_quality(p, quality) / len(p),
        ),
        Mistake(
            "paired by position",
            "You pair the two dicts by position, but they need not list the states in the same "
            "order. Look each quality factor up by the name of its state.",
            lambda p, quality: sum(map(math.prod, zip(p.values(), quality.values(), strict=True))),
        ),
    ],
)

EXERCISES = [
    PROBABILITY,
    PATHS,
    EXPECTED,
    Together(
        "c1.together",
        ["c1.probability", "c1.paths", "c1.expected"],
        PUBLISHED["cycle 2"],
        "quality-adjusted months",
    ),
]
