"""B2: a Markov cohort, with dicts and loops."""

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import atrial_fibrillation
from hazen_utils.cases.atrial_fibrillation import DEAD, PATIENTS, PUBLISHED, STROKE, WELL
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up
from hazen_utils.checks.exercise import Answer, Inputs
from hazen_utils.checks.made_up import Steps, Values

from . import _common_mistakes as common_mistakes
from ._solvers import MARKOV_SOLVERS

notebook = answers_for(__file__)

NEW_STROKE = "New stroke"


def _overwritten(cohort: Values, transitions: Steps) -> Values:
    return {to: n * p for s, n in cohort.items() for to, p in transitions[s].items()}


def _moved_in_place(cohort: Values, transitions: Steps) -> Values:
    for state in cohort:
        cohort[state] = notebook.next_year(cohort, transitions)[state]
    return cohort


def _made_up_cohort(rng: Generator, size: int) -> Inputs:
    transitions = made_up.steps(rng, size, recovery=size % 2 == 0)
    cohort = {state: 10 * int(rng.integers(1, 40)) for state in transitions}
    return {"cohort": made_up.shuffled(rng, cohort), "transitions": transitions}


NEXT_YEAR = Exercise(
    id="b2.next_year",
    points=3,
    example={
        "cohort": {state: PUBLISHED[1, state].value for state in (WELL, STROKE, DEAD)},
        "transitions": atrial_fibrillation.transitions(),
    },
    made_up=lambda rng: [_made_up_cohort(rng, size) for size in made_up.SIZES],
    target=Target(
        "the patients in Stroke after the second year",
        lambda answer: answer[STROKE],
        ".1f",
        PUBLISHED[2, STROKE],
        note="The lecture rounds to whole patients.",
    ),
    solvers=MARKOV_SOLVERS,
    may_round=False,
    mistakes=[
        Mistake(
            "arrivals overwritten",
            "Patients are vanishing. Several arrows can lead to one state, and each group that "
            "arrives replaces the last. Add them up, with `+=` in place of `=`.",
            _overwritten,
        ),
        Mistake(
            "patients counted twice",
            "Your cohort has doubled, because next year starts as a copy of this year. Start "
            "every state at 0: those who stay arrive along their own arrow.",
            lambda cohort, t: {s: n + cohort[s] for s, n in notebook.next_year(cohort, t).items()},
        ),
        Mistake(
            "transitions read backwards",
            "You follow the arrows backwards. In `transitions[a][b]`, patients leave `a` and "
            "reach `b`, so multiply by the number in `a` and add the result to `b`.",
            lambda cohort, t: {s: sum(cohort[to] * p for to, p in t[s].items()) for s in cohort},
        ),
        Mistake(
            "cohort changed while in use",
            "You change `cohort` while you are still reading from it, so this year's numbers get "
            "mixed with next year's. Put the results in a new dict.",
            _moved_in_place,
        ),
        Mistake(
            "the dead forgotten",
            "Those who were already dead have dropped out. Dead has an arrow to itself, so treat "
            "it like any other state, and the total will stay the same.",
            lambda cohort, t: notebook.next_year(cohort | {DEAD: 0}, t),
        ),
    ],
)


def _whole_cohorts(trace: list[Values], reward: Values, years: int) -> float:
    return float(notebook.total_per_patient(trace, reward, years) * sum(trace[0].values()))


def _trace(cohort: Values, transitions: Steps, years: int) -> list[Values]:
    rows = [cohort]
    for _ in range(years):
        rows.append(notebook.next_year(rows[-1], transitions))
    return rows


def _made_up_trace(rng: Generator, size: int, years: int, rows_after: int) -> Inputs:
    rows = _trace(**_made_up_cohort(rng, size), years=years + rows_after)
    return {"rows": rows, "reward": made_up.quality(rng, size), "years": years}


TOTAL = Exercise(
    id="b2.total",
    points=2,
    example=lambda: {
        "rows": _trace(
            {WELL: PATIENTS, STROKE: 0, DEAD: 0}, atrial_fibrillation.transitions(), 200
        ),
        "reward": atrial_fibrillation.utilities(),
        "years": 200,
    },
    made_up=lambda rng: [
        _made_up_trace(rng, *shape) for shape in [(1, 1, 0), (2, 2, 1), (3, 3, 2), (4, 8, 0)]
    ],
    target=Target("the QALYs of one patient's lifetime", format=".1f"),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        Mistake(
            "first cycle left out",
            "The first year is missing. A year earns the reward of the state in which it starts, "
            "so the first year is row 0.",
            lambda trace, reward, years: notebook.total_per_patient(trace[1:], reward, years),
            lambda trace, reward, years: notebook.total_per_patient(trace[1:], reward, years - 1),
        ),
        common_mistakes.one_cycle_too_many(
            lambda t, r, years: notebook.total_per_patient(t, r, years + 1)
        ),
        common_mistakes.one_cycle_too_few(
            lambda t, r, years: notebook.total_per_patient(t, r, years - 1)
        ),
        Mistake(
            "years ignored",
            "You add up the whole trace, which can be longer than you need. Use only its first "
            "`years` rows.",
            lambda trace, reward, years: notebook.total_per_patient(trace, reward, len(trace)),
            lambda trace, reward, years: notebook.total_per_patient(trace, reward, len(trace) - 1),
        ),
        Mistake(
            "not per patient",
            "Divide the cohort's total by its size, which is not always 1,000. The numbers in any "
            "row of the trace add up to it.",
            _whole_cohorts,
            lambda *given: _whole_cohorts(*given) / PATIENTS,
        ),
        Mistake(
            "rewards ignored",
            "You count years, whatever state they are spent in. Multiply the patients in each "
            "state by that state's reward.",
            lambda t, r, years: notebook.total_per_patient(
                t, {s: float(s != DEAD) for s in r}, years
            ),
            lambda t, r, years: years,
        ),
        Mistake(
            "only the last year kept",
            "That is one year alone. Set the total to 0 once, before the loops, and add to it "
            "with `+=`.",
            lambda trace, reward, years: notebook.total_per_patient(trace[years - 1 :], reward, 1),
        ),
    ],
)


def _redirected(state: str, old: str, new: str, *given: float) -> Steps:
    rows: Steps = notebook.with_new_stroke(*given)
    rows[state][new] = rows[state].pop(old)
    return rows


def _life_expectancy(answer: Answer) -> float:
    living = (WELL, NEW_STROKE, STROKE)
    moves = np.array([[answer[f"{a} → {b}"] for b in living] for a in living])
    return float(np.linalg.inv(np.eye(len(living)) - moves)[0].sum())


MEMORY = Exercise(
    id="b2.memory",
    points=2,
    example={
        "p_stroke": atrial_fibrillation.P_STROKE,
        "p_die_well": atrial_fibrillation.P_DIE_WELL,
        "p_die_first": 0.45,  # made up for the chapter
        "p_die_later": atrial_fibrillation.P_DIE_STROKE,
    },
    made_up=lambda rng: [
        {
            "p_stroke": made_up.between(rng, 0.1, 0.2),
            "p_die_well": made_up.between(rng, 0.02, 0.08),
            "p_die_first": made_up.between(rng, 0.55, 0.7),
            "p_die_later": made_up.between(rng, 0.22, 0.28),
        }
        for _ in range(3)
    ],
    target=Target("the life expectancy from Well, in years", _life_expectancy, ".1f"),
    may_call=[atrial_fibrillation.transitions],  # the three states that the exercise adds to
    mistakes=[
        Mistake(
            "first year repeats",
            "Your patients can stay in New stroke, so their first year never ends. Everyone who "
            "survives it moves on to Stroke.",
            lambda *given: _redirected(NEW_STROKE, STROKE, NEW_STROKE, *given),
        ),
        Mistake(
            "new state never entered",
            "Nobody ever reaches New stroke. The arrow from Well must lead there, and no longer "
            "straight to Stroke.",
            lambda *given: _redirected(WELL, NEW_STROKE, STROKE, *given),
        ),
        Mistake(
            "row does not sum to 1",
            "The probabilities from Well do not sum to 1. Staying Well is whatever is left after "
            "taking away both a stroke and death.",
            *(
                lambda stroke, die, *rest, stay=stay: (
                    notebook.with_new_stroke(stroke, die, *rest)
                    | {WELL: {WELL: stay(stroke, die), NEW_STROKE: stroke, DEAD: die}}
                )
                for stay in (
                    lambda stroke, die: 0,
                    lambda stroke, die: 1 - stroke,
                    lambda stroke, die: (1 - stroke) * (1 - die),
                )
            ),
        ),
        Mistake(
            "exclusive outcomes chained",
            "You multiply the risks from Well, as if one applied only to those who escape the "
            "other. Here each is already a share of everyone who starts the year Well, so use "
            "both as they are. Staying Well is what they leave.",
            lambda stroke, die, *rest: notebook.with_new_stroke((1 - die) * stroke, die, *rest),
            lambda stroke, die, *rest: notebook.with_new_stroke(stroke, (1 - stroke) * die, *rest),
        ),
        Mistake(
            "the dead forgotten",
            "Dead needs a row too. Everyone there stays there, with probability 1.",
            lambda *given: notebook.with_new_stroke(*given) | {DEAD: {}},
        ),
        Mistake(
            "risks swapped",
            "The two risks have changed places. `p_die_first` belongs to New stroke, and "
            "`p_die_later` to Stroke.",
            lambda stroke, die, first, later: notebook.with_new_stroke(stroke, die, later, first),
        ),
    ],
)

EXERCISES = [NEXT_YEAR, TOTAL, MEMORY]
