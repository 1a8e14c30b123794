"""C5: how long to run a cohort, how not to run it at all, and ageing."""

from collections.abc import Callable, Sequence
from itertools import count

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import PUBLISHED
from hazen_utils.cases.life_tables import life_table
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs, Together
from hazen_utils.models.inputs.validation import Array

from . import _common_mistakes as common_mistakes
from ._matrices import made_up_matrix
from ._solvers import MARKOV_SOLVERS

notebook = answers_for(__file__)


def _made_up_cohort(rng: Generator, size: int) -> Inputs:
    living = made_up_matrix(rng, size)[:-1, :-1]
    return {"Q": living, "start": np.array(made_up.shares(rng, size))}


def _our_cohort(**changes: float) -> Inputs:
    matrix = cancer_aids.markov_model(**changes).matrix().to_numpy()
    return {"Q": matrix[:4, :4], "start": np.eye(4)[0]}


def _cycles_watching(watched: Callable[[Array], float]) -> Function:
    def cycles_needed(living: Array, cohort: Array, tolerance: float) -> int:
        cycles = 0
        while watched(cohort) >= tolerance:
            cohort, cycles = cohort @ living, cycles + 1
        return cycles

    return cycles_needed


_TOLERANCES = (0.23, 0.023, 1e-3, 1e-4, 1e-6, 1e-9)

HORIZON = Exercise(
    id="c5.horizon",
    points=2,
    example=lambda: _our_cohort() | {"tolerance": 1e-6},
    made_up=lambda rng: [
        # No product of twentieths equals these tolerances, so no rounding error decides.
        *(
            _made_up_cohort(rng, size) | {"tolerance": tolerance}
            for size, tolerance in zip(made_up.SIZES, _TOLERANCES, strict=True)
        ),
        # Halves are exact, so here the share alive lands on the tolerance, and is not below it.
        {"Q": np.array([[0.5]]), "start": np.array([1.0]), "tolerance": 0.25},
        {"Q": np.array([[0.9, 0.05], [0, 0.95]]), "start": np.eye(2)[0], "tolerance": 0.43},
        {"Q": np.array([[0.997]]), "start": np.array([1.0]), "tolerance": 0.002},  # 2,069 cycles
    ],
    target=Target("the cycles until fewer than one patient in a million is alive", format=".0f"),
    solvers=MARKOV_SOLVERS,
    if_slow="Does the cohort change inside your `while` loop?",
    mistakes=[
        common_mistakes.one_cycle_too_many(lambda *given: notebook.cycles_needed(*given) + 1),
        common_mistakes.one_cycle_too_few(lambda *given: notebook.cycles_needed(*given) - 1),
        common_mistakes.matrix_transposed(
            lambda living, *rest: notebook.cycles_needed(living.T, *rest)
        ),
        Mistake(
            "powers taken entry by entry",
            "`Q ** n` raises each entry to the power on its own. For n cycles, multiply by `Q` "
            "with `@` n times.",
            lambda living, start, tol: next(n for n in count() if sum(start @ living**n) < tol),
        ),
        Mistake(
            "only one state watched",
            "You stop when one state is nearly empty, but patients in the others are alive too. "
            "Compare the sum over all the living states with the tolerance.",
            _cycles_watching(lambda shares: shares[0]),
            _cycles_watching(np.max),
        ),
    ],
)


def _months_within(cycles: int) -> Function:
    return lambda living, start: notebook.months_in_states(
        living, start - start @ np.linalg.matrix_power(living, cycles)
    )


EXACT = Exercise(
    id="c5.exact",
    points=2,
    example=_our_cohort,
    made_up=lambda rng: [
        *(_made_up_cohort(rng, size) for size in made_up.SIZES),
        _our_cohort(die_other=0.0001, cancer=0.0002, aids=made_up.between(rng, 1, 3) / 10_000),
    ],
    target=Target(
        "your months in each state, multiplied by their utilities and added up",
        lambda answer: float(np.dot(list(answer.values()), [*cancer_aids.quality().values()][:4])),
        ".3f",
        PUBLISHED["lifetime"],
    ),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        common_mistakes.matrix_transposed(
            lambda living, start: notebook.months_in_states(living.T, start)
        ),
        common_mistakes.first_cycle_left_out(
            lambda living, start: notebook.months_in_states(living, start) - start
        ),
        common_mistakes.horizon_too_short(
            *(
                _months_within(cycles + extra)
                for cycles in (100, 120, 200, 240, 500, 600, 1000, 1200, 2000, 5000, 10_000)
                for extra in (0, 1)
            )
        ),
        Mistake(
            "1 in place of the identity",
            "`1 - Q` subtracts every entry from 1. The formula needs the identity matrix, which "
            "has ones only on its diagonal. Make it with `np.eye`.",
            lambda living, start: start @ np.linalg.inv(1 - living),
        ),
        Mistake(
            "inverted entry by entry",
            "`1 / A` and `A ** -1` divide 1 by each entry separately, which does not give the "
            "inverse of the matrix. For the inverse, use `np.linalg.inv(A)`.",
            lambda living, start: start @ (1 / (np.eye(len(start)) - living)),
        ),
    ],
)


def _lifetime(living: Array, start: Array, quality: Array, survival: Sequence[float]) -> float:
    """Run one cycle for each probability of surviving the other causes."""
    total = 0.0
    for p_survive in survival:
        total += float(start @ quality)
        start = p_survive * start @ living
    return total


def _ageing(survival: Callable[[Array], Array], months: int = 12) -> Function:
    return lambda living, start, quality, yearly: _lifetime(
        living, start, quality, list(np.repeat(survival(np.array(yearly)), months))
    )


def _monthly_survival(yearly: Array) -> Array:
    return np.power(1 - yearly, 1 / 12)


def _counted_after_moving(
    living: Array, start: Array, quality: Array, yearly: list[float]
) -> float:
    survival = [*np.repeat(_monthly_survival(np.array(yearly)), 12), 0.0]
    return _lifetime(living, start, quality, survival) - float(start @ quality)


def _earned_by_survivors(living: Array, start: Array, quality: Array, yearly: list[float]) -> float:
    first, *later = np.repeat(_monthly_survival(np.array(yearly)), 12)
    return _lifetime(living, first * start, quality, [*later, 0.0])


def _made_up_ageing(rng: Generator, size: int, years: int) -> Inputs:
    cohort = _made_up_cohort(rng, size)
    return {
        # Mostly staying put, so that enough patients live to see the later years.
        "Q": np.round(0.9 * np.eye(size) + 0.1 * cohort["Q"], 3),
        "start": cohort["start"],
        "quality": np.array([made_up.between(rng, 0.2, 0.95) for _ in range(size)]),
        "yearly_risks": sorted(made_up.between(rng, 0.05, 0.7) for _ in range(years)),
    }


AGEING = Exercise(
    id="c5.ageing",
    points=3,
    example=lambda: {
        **_our_cohort(die_other=0),
        "quality": np.array(list(cancer_aids.quality().values())[:4]),
        "yearly_risks": life_table("white_male_1979_81").loc[cancer_aids.AGE :].tolist(),
    },
    made_up=lambda rng: [
        _made_up_ageing(rng, *shape) for shape in ((1, 1), (2, 2), (3, 5), (5, 9))
    ],
    target=Target(
        "the quality-adjusted months of a patient who ages",
        format=".2f",
        published=PUBLISHED["lifetime by age"],
        note="The gap is not a fault in your code: Hazen used a different life table.",
    ),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        Mistake(
            "yearly figure in a monthly model",
            "You apply a whole year's risk in a single cycle. Turn it into a monthly probability "
            "first, and use that for twelve cycles.",
            _ageing(lambda yearly: 1 - yearly),
            _ageing(lambda yearly: 1 - yearly, months=1),
        ),
        Mistake(
            "probability divided by 12",
            "You divide the yearly probability by 12. That gives too small a risk, because fewer "
            "patients are left to die in each later month. The monthly survival is the twelfth "
            "root of the yearly survival.",
            _ageing(lambda yearly: 1 - yearly / 12),
        ),
        Mistake(
            "brackets missing from the power",
            "`x ** 1 / 12` is x divided by 12. For the twelfth root, write `x ** (1 / 12)`.",
            _ageing(lambda yearly: (1 - yearly) / 12),
        ),
        Mistake(
            "deaths before earning",
            "You remove the month's deaths before you count the month. A month counts for everyone "
            "who is alive at its start. So add to the total first, and then apply the monthly "
            "survival and `Q`.",
            _earned_by_survivors,
        ),
        Mistake(
            "probability used as a rate",
            "You used the formula for a rate, but a life table holds probabilities. The "
            "monthly survival is the twelfth root of the yearly survival.",
            _ageing(lambda yearly: np.exp(-yearly / 12)),
        ),
        Mistake(
            "a year older each month",
            "You move to the next age after every month. Each entry of the life table is for a "
            "year, so use it for twelve cycles.",
            _ageing(_monthly_survival, months=1),
        ),
        Mistake(
            "age never rises",
            "You use the first year's risk in every year. After twelve cycles, move to the next "
            "entry of `yearly_risks`.",
            _ageing(lambda yearly: _monthly_survival(np.full_like(yearly, yearly[0]))),
        ),
        Mistake(
            "dying and surviving swapped",
            "You keep the patients who die of other causes. Multiply the cohort by the "
            "probability of surviving them.",
            _ageing(lambda yearly: 1 - _monthly_survival(yearly)),
        ),
        Mistake(
            "life table not applied",
            "Nobody dies of other causes. `Q` holds only the diseases, so each month must also "
            "multiply the cohort by the probability of surviving everything else.",
            _ageing(np.ones_like),
        ),
        common_mistakes.first_cycle_left_out(_counted_after_moving),
        common_mistakes.matrix_transposed(
            lambda living, *rest: notebook.ageing_lifetime(living.T, *rest)
        ),
        common_mistakes.utilities_ignored(
            lambda living, start, quality, yearly: notebook.ageing_lifetime(
                living, start, np.ones_like(quality), yearly
            )
        ),
    ],
)

EXERCISES = [
    HORIZON,
    EXACT,
    AGEING,
    Together("c5.together", ["c5.exact"], PUBLISHED["lifetime"], "quality-adjusted months"),
]

QUESTIONS = [
    Question(
        "c5.short_horizon",
        right="The horizon leaves out the later years of 60% of one group, but of only 45% of the "
        "other. The extra survivors go on living after year five, and those years are a part of "
        "the gain that the report does not count.",
        wrong={
            "B": "Early benefits can fade, which may make a short study look too favourable. But "
            "here the survivors have the same risks, so the surgery group always has more alive.",
            "C": "Using the same horizon seems fair. But the two errors cancel only if the same "
            "amount of life is left out of each group. Compare the shares alive at five years.",
            "D": "With the same risks, each survivor has the same life still to come. But do the "
            "two groups have the same number of survivors?",
        },
    ),
    Question(
        "c5.read_the_matrix",
        right="He can expect 8 months in Mild and 3 months in Severe, which is 11 months alive. "
        "The sum of a row of the fundamental matrix is the life expectancy from that row's state.",
        wrong={
            8: "That is only the time that he spends in Mild. He is also alive in Severe.",
            10: "You added the Mild column. Its entries are for two different patients: one who "
            "starts in Mild, and one who starts in Severe.",
            13: "The 5 is for a patient who starts in Severe. A patient who starts in Mild may "
            "die without ever reaching Severe, so he can expect fewer months there.",
            18: "You added the whole matrix. Each row is for a patient with a different starting "
            "state, and you need only one of them.",
        },
        within=0.1,
        unit="months",
        hint="Find the row for his starting state. In which of its columns is he alive?",
    ),
    Question(
        "c5.keep_dead",
        right="A patient stays Dead with probability 1, so his months there are 1 + 1 + 1 + …, "
        "without end. For that state, the formula would be 1 / (1 − 1), which divides by zero.",
        wrong={
            "A": "The error is like a division by zero. But the utilities are not in I − P at "
            "all: it is made only from probabilities.",
            "B": "A single number has no inverse if it is 0. But a matrix with some zeros can "
            "have one. The small model's I − Q contains a 0, and numpy found its inverse.",
            "D": "An error message often does mean a wrong input. But this one appears even "
            "when every probability is right. What would the Dead column of the result mean?",
        },
    ),
    Question(
        "c5.six_months",
        right="He survives the year with probability 0.64. There are two cycles in a year, so he "
        "survives each with probability √0.64 = 0.8. He dies in a cycle with probability 0.2.",
        wrong={
            0.18: "You halved the yearly probability. But two cycles at 0.18 leave 0.82 × 0.82 = "
            "0.672 alive, when 0.64 should be. Work with the probability of surviving.",
            0.165: "You used the formula for a rate, 1 − exp(−0.36 / 2). But the 0.36 is a "
            "probability. Work with the probability of surviving the year.",
            0.8: "That is his probability of surviving a cycle. The question asks about dying.",
            0.6: "You took the square root of the probability of dying. But it is surviving that "
            "he must do twice in a row, so take the root of the probability of surviving.",
            0.0365: "That is the probability for one month. A cycle here is half a year, so you "
            "need the square root and not the twelfth root.",
        },
        within=0.005,
        hint="Which probability of surviving one cycle, multiplied by itself, gives his "
        "probability of surviving the year? Give your answer as a number between 0 and 1.",
    ),
    Question(
        "c5.without_aids",
        right="Without AIDS, many men live to ages at which the constant risk is far too low. "
        "Test this with the slider.",
        wrong={
            "A": "The treatment removes one risk, so there may seem to be less to get wrong. But "
            "the error is in the risk of old age. Will more men now reach old age, or fewer?",
            "B": "The wrong risk is the same as before. But its effect depends on how many men "
            "live to the ages at which it is most wrong. Use the slider to see how many do.",
            "C": "You expected the error to grow in proportion to life expectancy. But the extra "
            "years are at older ages, where the constant risk is most wrong. Try the slider.",
        },
    ),
    Question(
        "c5.exact_meaning",
        right="The fundamental matrix adds up an unlimited number of cycles, so no horizon cuts "
        "the total short. The result is exact for the model. The model can still be wrong about "
        "real patients.",
        wrong={
            "A": "There is no loop, so the cycles may seem to have gone. But the formula is the "
            "sum I + Q + Q² + …, and its first term counts the whole of the first month.",
            "C": "The method does follow patients for their whole lives. But it needs the same "
            "probabilities in every cycle, so it gives an old man the risks of a younger one.",
            "D": "The word exact suggests that no doubt is left. But the method takes the "
            "probabilities as given. If they are wrong, the result is wrong too.",
        },
    ),
    Question(
        "c5.markov_property",
        right="In any cycle, all the men have the same age. So a man's state and the cycle number "
        "are enough to give his risks, and you do not need his history. The model is "
        "time-dependent, but it is still a Markov model.",
        wrong={
            "A": "Many Markov models do have constant probabilities, but that is a separate "
            "assumption. Ask whether two men in the same state, in the same cycle, can differ.",
            "B": "Age does grow with the time that a man has lived. But does it depend on which "
            "states he has passed through? Compare two men who are alive in the same cycle.",
            "C": "You do need extra states for something that differs between patients in the "
            "same cycle, such as the time since a stroke. Does age differ between these men?",
        },
    ),
    Question(
        "c5.tuning",
        right="You could close a small gap in this way whatever had caused it, even a mistake in "
        "your code. If you keep the new utility, say that you chose it to match the paper.",
        wrong={
            "B": "An exact match feels like a discovery. But a small change to almost any other "
            "input could have closed the same gap, so the match does not point to this one.",
            "C": "A match is good evidence when you use the paper's own inputs. Here, your change "
            "to the utility may simply be hiding a mistake somewhere else.",
        },
    ),
]
