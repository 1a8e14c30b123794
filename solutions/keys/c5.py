"""C5: how long to run a cohort, how not to run it at all, and ageing."""

from collections.abc import Callable, Sequence
from itertools import count

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import PUBLISHED
from hazen_utils.cases.life_tables import life_table
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up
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
        "your months in each state, times their quality factors",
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
            "`1 - Q` takes every entry from 1. The identity matrix has ones only on its "
            "diagonal: make it with `np.eye`.",
            lambda living, start: start @ np.linalg.inv(1 - living),
        ),
        Mistake(
            "inverted entry by entry",
            "`1 / A` and `A ** -1` turn each entry upside down on its own, which is not the "
            "inverse of the matrix. That is `np.linalg.inv(A)`.",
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
            "A twelfth of the yearly probability is not the monthly one, since fewer are left to "
            "die each month. Twelve monthly survivals must multiply to the yearly survival.",
            _ageing(lambda yearly: 1 - yearly / 12),
        ),
        Mistake(
            "brackets missing from the power",
            "`x ** 1 / 12` is x divided by 12. For the twelfth root, write `x ** (1 / 12)`.",
            _ageing(lambda yearly: (1 - yearly) / 12),
        ),
        Mistake(
            "deaths before earning",
            "You remove the month's deaths before it has earned. Everyone who starts a month "
            "earns it, so earn first, and then apply the survival and the move.",
            _earned_by_survivors,
        ),
        Mistake(
            "probability used as a rate",
            "You used the formula for a rate, but a life table holds probabilities. Twelve "
            "monthly survivals must multiply to the yearly survival.",
            _ageing(lambda yearly: np.exp(-yearly / 12)),
        ),
        Mistake(
            "a year older each month",
            "Your patient has a birthday every month. Each entry of the life table lasts for "
            "twelve cycles.",
            _ageing(_monthly_survival, months=1),
        ),
        Mistake(
            "age never rises",
            "You use the first year's risk throughout. Move to the next after twelve cycles.",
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
