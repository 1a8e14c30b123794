"""C4: the transition matrix and the cohort trace."""

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import PUBLISHED
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Inputs, Together
from hazen_utils.models.markov.markov_model import MarkovModel

from . import _common_mistakes as common_mistakes
from ._matrices import made_up_matrix
from ._solvers import MARKOV_SOLVERS

notebook = answers_for(__file__)


def _made_up_steps(rng: Generator, size: int) -> Inputs:
    steps = made_up.steps(rng, size, recovery=size % 2 == 0)
    return {"steps": steps, "states": list(made_up.shuffled(rng, steps))}


def _our_steps() -> Inputs:
    model = cancer_aids.markov_model()
    return {"steps": model.transitions(), "states": model.states}


MATRIX = Exercise(
    id="c4.matrix",
    points=2,
    example=_our_steps,
    made_up=lambda rng: [_made_up_steps(rng, size) for size in made_up.SIZES],
    read=reading.table,
    target=Target(
        "the entry in row Well and column AIDS",
        lambda answer: answer["row 0, column 2"],
        ".6f",
        PUBLISHED["Well to AIDS"],
    ),
    solvers=[MarkovModel.matrix],
    mistakes=[
        Mistake(
            "matrix transposed",
            "Your columns sum to 1, where your rows should. The row is the state that a patient "
            "leaves, and the column is the state that he reaches.",
            lambda steps, states: notebook.transition_matrix(steps, states).T,
        ),
        Mistake(
            "order of states ignored",
            "Your rows follow the order of the dict `steps`. Rows and columns must both follow "
            "the list `states`, because that list is all that says which number is which.",
            lambda steps, states: notebook.transition_matrix(steps, list(steps)),
            lambda steps, states: [[row.get(s, 0) for s in states] for row in steps.values()],
        ),
    ],
)


def _made_up_cohort(rng: Generator, size: int, cycles: int) -> Inputs:
    start = np.array([*made_up.shares(rng, size), 0.0])
    return {"matrix": made_up_matrix(rng, size), "start": start, "cycles": cycles}


def _made_up_cohorts(rng: Generator) -> list[Inputs]:
    lengths = zip(made_up.SIZES, (1, 2, 3, 5, 12, 30), strict=True)
    return [_made_up_cohort(rng, size, cycles) for size, cycles in lengths]


def _our_cohort(cycles: int) -> Inputs:
    matrix = cancer_aids.markov_model().matrix().to_numpy()
    return {"matrix": matrix, "start": np.eye(5)[0], "cycles": cycles}


TRACE = Exercise(
    id="c4.trace",
    points=3,
    example=lambda: _our_cohort(120),
    made_up=_made_up_cohorts,
    target=Target(
        "the share of the cohort still Well after ten years",
        lambda answer: answer["row 120, column 0"],
        ".4f",
    ),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        common_mistakes.matrix_transposed(lambda m, start, n: notebook.cohort_trace(m.T, start, n)),
        Mistake(
            "first cycle left out",
            "Row 0 is missing. The trace begins with the cohort as it starts, before anyone has "
            "moved, and then has one more row for each cycle.",
            lambda m, start, n: notebook.cohort_trace(m, start, n)[1:],
            lambda m, start, n: notebook.cohort_trace(m, start, n + 1)[1:],
        ),
        common_mistakes.one_cycle_too_few(
            lambda m, start, n: notebook.cohort_trace(m, start, n - 1)
        ),
        common_mistakes.one_cycle_too_many(
            lambda m, start, n: notebook.cohort_trace(m, start, n + 1)
        ),
        Mistake(
            "cohort never moves",
            "Every row after the first is the same, because each is worked out from `start`. "
            "Work each row out from the one before it.",
            lambda m, start, n: [start, *n * [start @ m]],
        ),
    ],
)


QUALITY_MONTHS = Exercise(
    id="c4.quality_months",
    points=2,
    example=lambda: {
        "trace": notebook.cohort_trace(**_our_cohort(1200)),
        "quality": np.array(list(cancer_aids.quality().values())),
    },
    made_up=lambda rng: [
        {
            "trace": notebook.cohort_trace(**cohort),
            "quality": np.array(
                [made_up.between(rng, 0.2, 0.95) for _ in cohort["start"][1:]] + [0]
            ),
        }
        for cohort in _made_up_cohorts(rng)
    ],
    target=Target(
        "the quality-adjusted months summed over the states",
        lambda answer: sum(answer.values()),
        ".3f",
        PUBLISHED["lifetime"],
    ),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        common_mistakes.first_cycle_left_out(
            lambda trace, quality: trace[1:].sum(axis=0) * quality,
            lambda trace, quality: trace[1:-1].sum(axis=0) * quality,
        ),
        Mistake(
            "one cycle too many",
            "You count the last row too. That row is where the cohort stands when time is up, so "
            "no month starts there: leave it out.",
            lambda trace, quality: trace.sum(axis=0) * quality,
        ),
        common_mistakes.utilities_ignored(lambda trace, quality: trace[:-1].sum(axis=0)),
        Mistake(
            "half-cycle correction",
            "You average the start and the end of each month. That is a sound convention, but "
            "this exercise counts each month at its start.",
            lambda trace, quality: (trace[:-1] + trace[1:]).sum(axis=0) / 2 * quality,
        ),
        Mistake(
            "summed along the rows",
            "You have a number for each cycle, and the exercise asks for one for each state. Add "
            "down the columns, which numpy calls `axis=0`.",
            lambda trace, quality: trace[:-1] @ quality,
            lambda trace, quality: trace @ quality,
        ),
    ],
)

EXERCISES = [
    MATRIX,
    TRACE,
    QUALITY_MONTHS,
    Together(
        "c4.together",
        ["c4.matrix", "c4.trace", "c4.quality_months"],
        PUBLISHED["lifetime"],
        "quality-adjusted months",
    ),
]
