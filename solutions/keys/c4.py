"""C4: the transition matrix and the cohort trace."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import PUBLISHED
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Function, Inputs, Together
from hazen_utils.checks.made_up import Values
from hazen_utils.models.inputs.validation import Array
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
            "Your rows and columns are swapped, so your columns sum to 1 instead of your rows. "
            "The row is the state that a patient leaves, and the column is the state that he "
            "reaches.",
            lambda steps, states: notebook.transition_matrix(steps, states).T,
        ),
        Mistake(
            "order of states ignored",
            "Your rows follow the order of the dict `steps`. Rows and columns must both follow "
            "the list `states`, because only that list says which state each one stands for.",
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
            "You count the last row too. That row shows the cohort when the last month is over. "
            "No month starts there, so leave it out.",
            lambda trace, quality: trace.sum(axis=0) * quality,
        ),
        common_mistakes.utilities_ignored(lambda trace, quality: trace[:-1].sum(axis=0)),
        Mistake(
            "half-cycle correction",
            "You average the start and the end of each month. That is the half-cycle correction. "
            "It is a good convention, but this exercise counts each month at its start.",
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


def _made_up_heart(rng: Generator, strategy: str) -> Inputs:
    ranges = {
        "die_before_attack": (0.04, 0.1),
        "attack_in_5_years": (0.4, 0.8),
        "die_first_year": (0.3, 0.45),
        "die_later_years": (0.12, 0.25),
        "hazard_ratio": (0.3, 0.8),
        "fatal_bleed": (0.01, 0.03),
    }
    inputs = {name: made_up.between(rng, *ends) for name, ends in ranges.items()}
    return {"inputs": made_up.shuffled(rng, inputs), "strategy": strategy}


def _with_yearly_risk(risk: Callable[[float, float], float]) -> Function:
    """``risk`` takes the five-year probability and the strategy's hazard ratio."""

    def matrix(inputs: Values, strategy: str) -> Array:
        ratio = inputs["hazard_ratio"] if strategy == "Drug" else 1
        in_5_years = 1 - (1 - risk(inputs["attack_in_5_years"], ratio)) ** 5
        changes = {"attack_in_5_years": in_5_years, "hazard_ratio": 1}
        return np.array(notebook.strategy_matrix(inputs | changes, strategy))

    return matrix


def _with_row(row: int, entries: Callable[[Array], list[float]]) -> Function:
    def matrix(inputs: Values, strategy: str) -> Array:
        changed = np.array(notebook.strategy_matrix(inputs, strategy))
        changed[row] = entries(changed[row])
        return changed

    return matrix


def _with_three_states(death: str) -> Function:
    def matrix(inputs: Values, strategy: str) -> list[list[float]]:
        stay, attack, _, die = notebook.strategy_matrix(inputs, strategy)[0]
        return [[stay, attack, die], [0, 1 - inputs[death], inputs[death]], [0, 0, 1]]

    return matrix


def _bleeding_added(inputs: Values, strategy: str) -> Array:
    bleed = inputs["fatal_bleed"] / (1 - inputs["die_before_attack"])
    return np.array(notebook.strategy_matrix(inputs | {"fatal_bleed": bleed}, strategy))


def _bleeding_for_life(inputs: Values, strategy: str) -> Array:
    spared = 1 - inputs["fatal_bleed"] * (strategy == "Drug")
    deaths = {key: 1 - spared * (1 - inputs[key]) for key in ("die_first_year", "die_later_years")}
    return np.array(notebook.strategy_matrix(inputs | deaths, strategy))


STRATEGIES = Exercise(
    id="c4.strategies",
    points=0,
    example=lambda: {"inputs": dict(notebook.heart_inputs), "strategy": "Drug"},
    made_up=lambda rng: [_made_up_heart(rng, strategy) for strategy in 2 * ["Usual care", "Drug"]],
    read=reading.table,
    target=Target(
        "the yearly probability of moving from the first state to the second, with the drug",
        lambda answer: answer["row 0, column 1"],
        ".5f",
    ),
    mistakes=[
        Mistake(
            "one state after a heart attack",
            "You have only one state for patients who have had a heart attack, so they all get the "
            "same risk of dying. But the risk is higher in the first year than in later years. "
            "Patients with different risks need different states.",
            _with_three_states("die_first_year"),
            _with_three_states("die_later_years"),
        ),
        Mistake(
            "first year repeated",
            "The survivors of the first year after a heart attack stay in the same state, so they "
            "face the first year's risk for ever. Move them to the state for the later years.",
            _with_row(1, lambda row: [0, row[2], 0, row[3]]),
        ),
        Mistake(
            "five-year probability used for one year",
            "The probability of a heart attack covers five years, but you use it for one. Turn it "
            "into a yearly rate, and then turn that rate into a probability for one year.",
            _with_yearly_risk(lambda p, ratio: 1 - (1 - p) ** ratio),
            _with_yearly_risk(lambda p, ratio: p * ratio),
        ),
        Mistake(
            "probability divided by 5",
            "You divide the five-year probability by 5. That gives too small a risk, because "
            "fewer patients are at risk in each later year. The yearly rate is -ln(1 - p) / 5.",
            _with_yearly_risk(lambda p, ratio: p / 5 * ratio),
            _with_yearly_risk(lambda p, ratio: 1 - (1 - p / 5) ** ratio),
            _with_yearly_risk(lambda p, ratio: 1 - np.exp(-p / 5 * ratio)),
        ),
        Mistake(
            "rate used as a probability",
            "You found the yearly rate of heart attacks, but a matrix holds probabilities. Turn "
            "the rate r into a probability for one year, with 1 - exp(-r).",
            _with_yearly_risk(lambda p, ratio: -np.log(1 - p) / 5 * ratio),
        ),
        Mistake(
            "hazard ratio applied to a probability",
            "You multiply a probability by the hazard ratio, but a hazard ratio compares rates. "
            "Multiply the rate by it, and then turn the new rate into a probability.",
            _with_yearly_risk(lambda p, ratio: (1 - (1 - p) ** 0.2) * ratio),
            _with_yearly_risk(lambda p, ratio: 1 - (1 - p * ratio) ** 0.2),
        ),
        Mistake(
            "heart attacks among the dead",
            "You apply the probability of a heart attack to everyone, including those who die in "
            "that year. Deaths come first, so multiply it by the probability of surviving.",
            _with_row(0, lambda r: [1 - r[1] / (1 - r[3]) - r[3], r[1] / (1 - r[3]), 0, r[3]]),
            _with_row(0, lambda r: [r[0] / (1 - r[3]), r[1] / (1 - r[3]), 0, r[3]]),
        ),
        Mistake(
            "death probabilities added",
            "You add the probability of a fatal bleed to the probability of dying. But bleeding "
            "kills a share of those who would otherwise have survived. Multiply the two "
            "probabilities of surviving instead.",
            _bleeding_added,
        ),
        Mistake(
            "bleeding left out",
            "Your drug has its benefit, but not its harm. With the drug, some of the patients who "
            "would have survived the year die of bleeding.",
            lambda inputs, s: notebook.strategy_matrix(inputs | {"fatal_bleed": 0}, s),
        ),
        Mistake(
            "hazard ratio left out",
            "Your drug has its harm, but not its benefit. With the drug, multiply the rate of "
            "heart attacks by the hazard ratio.",
            lambda inputs, s: notebook.strategy_matrix(inputs | {"hazard_ratio": 1}, s),
        ),
        Mistake(
            "drug continued after a heart attack",
            "Your patients still die of bleeding after a heart attack. They have stopped the drug "
            "by then, so those rows are the same for both strategies.",
            _bleeding_for_life,
        ),
        Mistake(
            "strategy ignored",
            "You return the same matrix for both strategies. The hazard ratio and the bleeding "
            'apply only when `strategy` is `"Drug"`, with a capital D.',
            lambda inputs, strategy: notebook.strategy_matrix(inputs, "Drug"),
            lambda inputs, strategy: notebook.strategy_matrix(inputs, "Usual care"),
        ),
        Mistake(
            "matrix transposed",
            "Your rows and columns are swapped. Each row must hold the probabilities of moving "
            "from one state, so that the row sums to 1.",
            lambda inputs, strategy: notebook.strategy_matrix(inputs, strategy).T,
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
    STRATEGIES,
]

QUESTIONS = [
    Question(
        "c4.ill_row",
        right="The row lists where an Ill patient is next month: Well, Ill or Dead. Those who "
        "neither recover nor die stay Ill, so the middle entry is 1 − 0.15 − 0.05 = 0.80.",
        wrong={
            "A": "These are the two moves that the question names, but they cover only 20% of "
            "the Ill patients. The others must be somewhere next month too.",
            "C": "It is tempting to put the probability of staying first, as in the Well row. But "
            "the columns have the same order in every row, so this says that 80% recover.",
            "D": "0.85 is the share who do not recover, but that includes those who die. They are "
            "counted twice, so this row sums to 1.05.",
        },
    ),
    Question(
        "c4.next_month",
        right="Multiply the cohort's row by the Dead column: 0.6 × 0.05 + 0.3 × 0.2 + 0.1 × 1 = "
        "0.19. The last term is for those who were already Dead, and stay Dead.",
        wrong={
            0.09: "That is the share who die during this month. The Dead state also holds those "
            "who had died before.",
            0.25: "You added the two probabilities of dying. Each applies only to the patients in "
            "one state, so multiply it by that state's share.",
            0.35: "You added the two probabilities to the share already Dead. Each probability "
            "applies only to the patients in one state, so multiply it by that state's share.",
        },
        within=0.004,
        hint="For each of the three states, multiply its share by the probability of being Dead "
        "next month. Then add up. Give a share, such as 0.5, and not a percentage.",
    ),
    Question(
        "c4.few_with_aids",
        right="A row of the trace counts the men who have AIDS at one time (the prevalence). It "
        "does not count new cases (the incidence). A man lives only about a year with AIDS in "
        "this model, so new men keep replacing those who die. In fact, most of the men get it.",
        wrong={
            "A": "The trace does count every man, but it shows only where he is in each month. "
            "A man who got AIDS and then died is now in the Dead column.",
            "B": "Adding down the column does cover all the months. But a man who lives with "
            "AIDS for twelve months appears in twelve rows, so he would be counted twelve times.",
        },
    ),
    Question(
        "c4.half_cycle",
        right="The first year counts (1 + 0.8) / 2 = 0.9, and the second counts (0.8 + 0.5) / 2 = "
        "0.65. Halving the first and last rows gives the same total: 0.5 + 0.8 + 0.25 = 1.55.",
        wrong={
            1.8: "That is 1 + 0.8, which counts each year at its start. The half-cycle "
            "correction uses the average of each year's start and end.",
            1.3: "That is 0.8 + 0.5, which counts each year at its end. You also get it by "
            "halving the first row and leaving out the last. Average each year's start and end.",
            2.3: "You added all three rows in full. That gives more than two years of life in "
            "two years. Three rows mark out only two cycles.",
            1.15: "You halved all three rows. The middle row is the end of one year and the "
            "start of the next, so it counts half for each of them.",
        },
        within=0.02,
        unit="years",
        hint="For each of the two years, average the shares alive at its start and at its end. "
        "Then add the two averages.",
    ),
    Question(
        "c4.aids_later",
        right="A higher rate brings the cases sooner. After ten years, those men have died, and "
        "few are left who could still get AIDS. Test this with the slider.",
        wrong={
            "B": "More men arrive early and fewer arrive late, so it may seem that the two "
            "effects cancel. They do at one moment, but is that moment at ten years? Try it.",
            "C": "You allowed for there being fewer Well men left to fall ill, but that effect "
            "is stronger than it seems. Use the slider to see how many are Well at ten years.",
            "D": "That is about right for the first few months, while almost everyone is Well. "
            "But the rate acts only on men who do not have AIDS yet. See how many of those remain.",
        },
    ),
    Question(
        "c4.gain",
        right="Nearly every month that the drug adds is spent in the AIDS state. Each of those "
        "months now counts 0.4 instead of 0.5, which is 20% lower.",
        wrong={
            "A": "The same utility is used with and without the drug, so it may seem to cancel. "
            "But it cancels only for the months that the patient would have lived anyway.",
            "B": "That is the change in the total, which comes mostly from months in Well. The "
            "gain comes only from the extra months. In which state are those spent?",
            "C": "The utility falls by 0.1, which is 10% of full health. But the extra months "
            "were not in full health. Compare the fall with what each of them counted before.",
        },
    ),
    Question(
        "c4.lost_patients",
        right="If a transition is missing, one row of the matrix sums to less than 1, and some "
        "patients vanish in every cycle. Check with `matrix.sum(axis=1)`. If every row does sum "
        "to 1, check that the cohort is on the left of `@`.",
        wrong={
            "A": "Deaths do reduce the share alive. But those patients move to the Dead column, "
            "which she includes in her sum. So deaths cannot change that sum.",
            "C": "It is easy to mix up rows and columns. A column holds probabilities for "
            "patients in different states, so it need not sum to 1 even in a correct model.",
            "D": "The half-cycle correction changes how you add the rows to get a total. It is "
            "applied after the trace is complete, and does not change any row.",
        },
    ),
    Question(
        "c4.from_cancer",
        right="Counting at the end leaves out row 0, in which everyone is in Cancer. That row "
        "counts 1 × 0.6, so the total falls to 18.2 − 0.6 = 17.6. The last row is added instead, "
        "but everyone in it is Dead.",
        wrong={
            17.2: "You subtracted a whole month. That is right for a cohort that starts Well, "
            "with a utility of 1. How much does the first month count for this cohort?",
            17.9: "That is the result with the half-cycle correction, which leaves out half of "
            "row 0. Counting at the end leaves out all of it.",
            17.7: "You subtracted half a month. Counting at the end leaves out the whole of row "
            "0, and that row counts at the utility of Cancer.",
            18.2: "The two conventions share most of their rows, but not all. Which row is "
            "counted only by the first?",
            18.8: "You added a row. The row that counting at the end adds is the last one, in "
            "which everyone is Dead. It also leaves a row out.",
        },
        within=0.04,
        unit="quality-adjusted months",
        hint="Which row of the trace is left out when you count at the end, and how much did "
        "that row add to the total?",
    ),
]
