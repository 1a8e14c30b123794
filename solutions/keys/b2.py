"""B2: a Markov cohort, with dicts and loops."""

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import atrial_fibrillation
from hazen_utils.cases.atrial_fibrillation import DEAD, PATIENTS, PUBLISHED, STROKE, WELL
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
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
        note="The published table rounds to whole patients.",
    ),
    solvers=MARKOV_SOLVERS,
    may_round=False,
    mistakes=[
        Mistake(
            "arrivals overwritten",
            "Patients are vanishing. Several arrows can point to one state, and in your code each "
            "group that arrives replaces the group before it. Add the groups up, with `+=` in "
            "place of `=`.",
            _overwritten,
        ),
        Mistake(
            "patients counted twice",
            "Your cohort has doubled, because next year starts as a copy of this year. Start "
            "every state at 0. The patients who stay in a state are added by its arrow to itself.",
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
    target=Target("the quality-adjusted life expectancy from Well, in QALYs", format=".1f"),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        Mistake(
            "first cycle left out",
            "The first year is missing. Each year is counted in the state in which it starts, so "
            "the first year uses row 0.",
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
            "Nobody ever reaches New stroke. The arrow from Well must point to New stroke, and no "
            "longer straight to Stroke.",
            lambda *given: _redirected(WELL, NEW_STROKE, STROKE, *given),
        ),
        Mistake(
            "row does not sum to 1",
            "The probabilities from Well do not sum to 1. The probability of staying Well is 1 "
            "minus the probabilities of both a stroke and death.",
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
            "You multiply the risks from Well, as if one applied only to the patients who escape "
            "the other. Here each risk is already a share of everyone who starts the year Well, "
            "so use both as they are. The probability of staying Well is 1 minus their sum.",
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

QUESTIONS = [
    Question(
        "b2.in_stroke",
        right="There are 600 × 0.07 = 42 patients who arrive from Well, and 200 × 0.75 = 150 who "
        "were in Stroke and survive. Together they make 192.",
        wrong={
            42: "Those are only the new strokes. The patients who were already in Stroke, and "
            "survive the year, are still there.",
            150: "Those are only the survivors who were already in Stroke. Other patients arrive "
            "from Well.",
            242: "You keep all 200 patients who started the year in Stroke, but a quarter of them "
            "die.",
            92: "The 25% is the share of the patients in Stroke who die. You need the share who "
            "stay.",
            220: "You apply the 7% to the whole cohort of 1,000. It applies only to the patients "
            "who start the year Well.",
            181.5: "You let some of the new arrivals die in the same year. In this model, each "
            "patient makes only one transition in a cycle.",
        },
        within=0.6,
        unit="patients",
        hint="Add two groups: those who arrive from Well, and those who stay in Stroke.",
    ),
    Question(
        "b2.peak",
        right="The probabilities never change, but the numbers that they multiply do. In the "
        "seventh year, about 42 of the 606 patients who are Well have a stroke, while about "
        "44 of the 176 in Stroke die. From then on, more patients leave Stroke than "
        "arrive.",
        wrong={
            "A": "That can happen in real life, when the patients at the highest risk have their "
            "strokes first. But in this model, everyone who is Well has the same 7% in every "
            "year.",
            "B": "A falling curve can suggest a rising risk. But in this model the probability of "
            "dying in Stroke is 25% in every year, however long ago the stroke was.",
            "D": "Recovery would take patients out of Stroke, but this model has no arrow from "
            "Stroke to Well. The only way out is death.",
        },
    ),
    Question(
        "b2.expectancy",
        right="It is the expected number of QALYs in the rest of life. On average he spends 12.5 "
        "years Well and 3.5 years in Stroke, which gives 12.5 × 1 + 3.5 × 0.4 = 13.9 QALYs.",
        wrong={
            "A": "That describes plain life expectancy, in which every year alive counts as 1. He "
            "lives longer than 13.9 years on average, because here a year in Stroke counts "
            "as only 0.4.",
            "C": "Years spent Well do count in full. But the years after a stroke add to the "
            "total too, so the average time spent Well is shorter than 13.9 years.",
            "D": "That describes a median, and an expected value is a mean. A few very long lives "
            "pull the mean up, so here more than half of the men get fewer than 13.9 QALYs.",
        },
    ),
    Question(
        "b2.spread",
        right="The patients are identical, so their lives differ only by chance. Good and bad luck "
        "cancel out in the average of many patients, but each patient's own life is as uncertain "
        "as before.",
        wrong={
            "B": "More patients do make the average steadier. But does one patient's luck depend "
            "on how many other patients you simulate?",
            "C": "A larger clinical study would reduce that parameter uncertainty. But simulated "
            "patients are not new evidence: they only use the probability that you gave them.",
            "D": "That would need heterogeneity. Real patients do differ, but these simulated "
            "patients all have exactly the same risks.",
        },
    ),
    Question(
        "b2.strokes",
        right="Halving the yearly probability removes only about one stroke in nine over a whole "
        "life. The patients stay Well for longer, so they are at risk for more years.",
        wrong={
            "A": "That expects the drug's effect to build up over the years. But a patient who "
            "avoids a stroke this year is still at risk next year.",
            "B": "That is half of 875. The drug does halve the strokes in the first year, but "
            "after that there are more patients left in Well to have one. Follow them for "
            "longer in the experiment.",
            "C": "You are right that the strokes are not halved. Now compare the two ways of "
            "leaving Well on the drug: 3.5% a year have a stroke, and only 1% die.",
        },
    ),
    Question(
        "b2.four_years",
        right="Each year, three quarters of those who are still alive survive. So about 1,000 × "
        "0.75 × 0.75 × 0.75 × 0.75 = 316 are alive after four years. Four years is the average "
        "time in Stroke, and not the longest.",
        wrong={
            0: "Four quarters do make a whole. But each year's deaths are a quarter of the "
            "patients who are still alive, and not a quarter of the original 1,000.",
            684: "That is the number who have died.",
            422: "That is the number alive after three years. Apply one more year.",
            750: "That is the number alive after one year. The survivors face the same risk again "
            "in each later year.",
        },
        within=5,
        unit="patients",
        hint="Multiply the 1,000 by the probability of surviving, once for each year.",
    ),
    Question(
        "b2.recovery",
        right="The model knows only a patient's present state, so a lasting difference in risk "
        "needs a state of its own. Recovered can have the same utility as Well, with "
        "different transition probabilities.",
        wrong={
            "A": "They do feel well. But by the Markov property, everyone in Well has the same "
            "risk, so the model would forget their stroke.",
            "B": "That raises their risk, but it also raises the risk of everyone in Well who has "
            "never had a stroke.",
            "D": "A tunnel state does add memory, but only for one cycle. Once they are back in "
            "Well, their higher risk is lost, and it should last for life.",
        },
    ),
    Question(
        "b2.horizon",
        right="The whole price falls inside the three years, but the operation goes on preventing "
        "strokes after that. Even a stroke that is prevented in year 2 brings health and "
        "savings after year 3. A longer horizon might change the decision.",
        wrong={
            "B": "A short horizon does leave out later costs, which matters for a treatment that "
            "you keep paying for. But this operation is paid for once, at the start.",
            "C": "A small microsimulation gives an imprecise average. A cohort uses no random "
            "numbers, so it gives the model's exact average for any number of cycles.",
        },
    ),
]
