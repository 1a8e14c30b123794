"""E1: discounting, when in a cycle to count, and a treatment effect that ends."""

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import hiv_therapy
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.models.inputs.validation import Array

from . import _common_mistakes as common_mistakes
from ._matrices import made_up_matrix
from ._solvers import MARKOV_SOLVERS

notebook = answers_for(__file__)


def _discounted_by(factor: Function) -> Function:
    """Return a present value that multiplies payment t by ``factor(t, rate, cycles_per_year)``."""
    return lambda amounts, *given: sum(x * factor(t, *given) for t, x in enumerate(amounts))


def _not_discounted(implementation: Function) -> Mistake:
    return Mistake(
        "not discounted",
        "Your total is not discounted. Convert each amount to its present value before adding it.",
        implementation,
    )


PRESENT_VALUE = Exercise(
    id="e1.present_value",
    points=2,
    example={"amounts": 120 * [100.0], "rate": 0.06, "cycles_per_year": 12},
    made_up=lambda rng: [
        {
            "amounts": (100.0 * rng.integers(1, 10, payments)).tolist(),
            "rate": made_up.between(rng, 0.02, 0.2),
            "cycles_per_year": cycles_per_year,
        }
        for payments, cycles_per_year in ((1, 1), (2, 1), (3, 2), (6, 4), (15, 12), (9, 52))
    ],
    target=Target(
        "the present value in pounds of £100 a month for ten years, at 6%", format=",.2f"
    ),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        Mistake(
            "discounting shifted by a cycle",
            "Every payment is discounted as if it came a cycle later or earlier than it does. The "
            "first is paid now, at time 0, and keeps its full value.",
            _discounted_by(lambda t, r, n: (1 + r) ** (-(t + 1) / n)),
            _discounted_by(lambda t, r, n: (1 + r) ** (-(t - 1) / n)),
        ),
        Mistake(
            "yearly rate applied every cycle",
            "You discount by a whole year for every cycle. The rate is yearly, so first convert "
            "the cycle's number to years: divide it by `cycles_per_year`.",
            _discounted_by(lambda t, r, n: (1 + r) ** -t),
            _discounted_by(lambda t, r, n: (1 + r) ** (-t * n)),
        ),
        Mistake(
            "rate divided among the cycles",
            "You divide the rate by the number of cycles in a year. But 0.5% a month, compounded "
            "for twelve months, is more than 6% a year. Keep the yearly rate, and divide the time "
            "instead.",
            _discounted_by(lambda t, r, n: (1 + r / n) ** -t),
        ),
        Mistake(
            "another discount formula",
            "Your discount is close to the usual one, but not the same. For each year, divide by "
            "1 + rate. Multiplying by 1 − rate, or by exp(−rate), gives a slightly different "
            "result.",
            _discounted_by(lambda t, r, n: (1 - r) ** (t / n)),
            _discounted_by(lambda t, r, n: np.exp(-r * t / n)),
        ),
        Mistake(
            "only whole years discounted",
            "Your discount changes only once a year. Use `/` and not `//`, so that six months "
            "count as half a year.",
            _discounted_by(lambda t, r, n: (1 + r) ** -(t // n)),
        ),
        Mistake(
            "brackets missing from the power",
            "Python takes the power before it divides. Put brackets round `t / cycles_per_year`.",
            _discounted_by(lambda t, r, n: n * (1 + r) ** -t),
            _discounted_by(lambda t, r, n: (1 + r) ** -t / n),
        ),
        Mistake(
            "compounded forwards",
            "Your code makes later payments worth more, and discounting should make them worth "
            "less. Divide by the power of 1 + rate, where you now multiply by it.",
            _discounted_by(lambda t, r, n: (1 + r) ** (t / n)),
        ),
        _not_discounted(lambda amounts, rate, n: sum(amounts)),
    ],
)


def _weights_with_ends(
    start: tuple[float, float], end: tuple[float, float], half: tuple[float, float]
) -> Function:
    """Return ``row_weights`` with these first and last weights for each choice."""

    def row_weights(cycles: int, rewards_at: str) -> list[float]:
        first, last = {"start": start, "end": end, "half-cycle": half}[rewards_at]
        return [first, *(cycles - 1) * [1.0], last]

    return row_weights


ROW_WEIGHTS = Exercise(
    id="e1.row_weights",
    points=1,
    example={"cycles": hiv_therapy.CYCLES, "rewards_at": "half-cycle"},
    made_up=lambda rng: [
        {"cycles": cycles, "rewards_at": rewards_at}
        for cycles in (2, 1, int(rng.integers(3, 15)))
        for rewards_at in ("start", "end", "half-cycle")
    ],
    target=Target(
        "the sum of the half-cycle weights for 20 cycles", lambda answer: sum(answer.values()), "g"
    ),
    mistakes=[
        Mistake(
            "start and end swapped",
            "You have start and end the wrong way round. The first cycle starts in row 0 and ends "
            'in row 1, so "start" counts row 0 and "end" does not.',
            _weights_with_ends((0, 1), (1, 0), (0.5, 0.5)),
        ),
        Mistake(
            "every row counted",
            "Your weights add up to one more than the number of cycles, so ten years of perfect "
            'health would be 11 QALYs. "start" and "end" each give one row a weight of 0.',
            _weights_with_ends((1, 1), (0, 1), (0.5, 0.5)),
            _weights_with_ends((1, 0), (1, 1), (0.5, 0.5)),
            _weights_with_ends((1, 1), (1, 1), (0.5, 0.5)),
        ),
        Mistake(
            "only one end halved",
            "Your half-cycle weights do not add up to the number of cycles. Both the first row "
            "and the last get a half.",
            *(_weights_with_ends((1, 0), (0, 1), h) for h in ((0.5, 1), (1, 0.5), (0.5, 0))),
        ),
        Mistake(
            "one row too few",
            "You have a weight for each cycle, but the trace has one more row than that: it runs "
            "from row 0 to row `cycles`.",
            lambda cycles, at: (
                notebook.row_weights(cycles - 1, at)
                if cycles > 1
                else [notebook.row_weights(1, at)[1]]
            ),
            lambda cycles, at: cycles * [1.0],
            lambda cycles, at: notebook.row_weights(cycles, at)[:-1],
            lambda cycles, at: notebook.row_weights(cycles, at)[1:],
        ),
    ],
)


def _diagonal_kept(matrix: Array, relative_risk: float) -> Array:
    return np.where(np.eye(len(matrix)), matrix, relative_risk * matrix)


TREATED_MATRIX = Exercise(
    id="e1.treated_matrix",
    points=2,
    example=lambda: {
        "matrix": hiv_therapy.markov_model().matrix().to_numpy(),
        "relative_risk": hiv_therapy.RELATIVE_RISK,
    },
    made_up=lambda rng: [
        {
            "matrix": made_up_matrix(rng, size, recovery=size > 2),
            "relative_risk": made_up.between(rng, 0.2, 0.9),
        }
        for size in made_up.SIZES
    ],
    target=Target(
        "the probability of staying in state A for a year on combination therapy", format=".4f"
    ),
    mistakes=[
        Mistake(
            "rows no longer sum to 1",
            "Your rows sum to less than 1, so patients vanish. The patients who no longer move "
            "must stay where they are. Set each entry on the diagonal to 1 minus the other "
            "entries in its row.",
            lambda matrix, risk: risk * matrix,
            _diagonal_kept,
        ),
        Mistake(
            "whole row rescaled",
            "You divide each row by its sum, which undoes part of the drug's effect. After "
            "multiplying the entries off the diagonal, leave them as they are, and change only "
            "the diagonal.",
            lambda m, risk: _diagonal_kept(m, risk) / _diagonal_kept(m, risk).sum(axis=1)[:, None],
        ),
        Mistake(
            "old diagonal counted in the row",
            "Your diagonal is 1 minus a sum that still includes the old diagonal. Add up only "
            "the moves to other states.",
            lambda m, risk: risk * m * (1 - np.eye(len(m))) + (1 - risk) * np.eye(len(m)),
            lambda m, risk: notebook.treated_matrix(m, risk) - np.diag(np.diag(m)),
        ),
        Mistake(
            "only moves above the diagonal changed",
            "You change only the entries above the diagonal. The exercise asks you to change "
            "those below it too, and some of the check's matrices have such entries.",
            lambda m, risk: m + (risk - 1) * (np.triu(m, 1) - np.diag(np.triu(m, 1).sum(axis=1))),
        ),
        Mistake(
            "risk reduction used",
            "You multiply by 1 minus the relative risk. A relative risk of 0.8 leaves 80% of the "
            "risk, so multiply by the relative risk itself.",
            lambda matrix, risk: notebook.treated_matrix(matrix, 1 - risk),
        ),
    ],
)


def _a_year_late(matrices: list[Array]) -> list[Array]:
    return [np.eye(len(matrices[0])), *matrices[:-1]]


def _made_up_course(rng: Generator, size: int, years: int) -> Inputs:
    return {
        "matrices": [made_up_matrix(rng, size, recovery=size > 2) for _ in range(years)],
        "costs": [np.array([*100.0 * rng.integers(1, 30, size), 0]) for _ in range(years)],
        "start": np.array([*made_up.shares(rng, size), 0.0]),
        "rate": made_up.between(rng, 0.02, 0.2),
    }


def _combination_course() -> Inputs:
    model = hiv_therapy.markov_model(hiv_therapy.COMBINATION_YEARS)
    years = range(hiv_therapy.CYCLES)
    costs = [hiv_therapy.costs(year < hiv_therapy.COMBINATION_YEARS) for year in years]
    return {
        "matrices": [model.matrix(year).to_numpy() for year in years],
        "costs": [np.array(list(cost.values())) for cost in costs],
        "start": np.eye(4)[0],
        "rate": hiv_therapy.COST_DISCOUNT,
    }


DISCOUNTED_COST = Exercise(
    id="e1.discounted_cost",
    points=3,
    example=_combination_course,
    made_up=lambda rng: [
        _made_up_course(rng, size, years)
        for size, years in zip(made_up.SIZES, (1, 2, 3, 4, 6, 8), strict=True)
    ],
    target=Target(
        "the cost in pounds of combination therapy",
        format=".7f",
        published=hiv_therapy.PUBLISHED["cost of Combination"],
    ),
    solvers=MARKOV_SOLVERS,
    mistakes=[
        Mistake(
            "discounting shifted by a cycle",
            "Your discount is out by a year. The first year is counted at its end, so it is "
            "already divided by 1 + rate, once. Python's loops start counting at 0.",
            lambda m, c, start, r: notebook.discounted_cost(m, c, start, r) * (1 + r),
            lambda m, c, start, r: notebook.discounted_cost(m, c, start, r) / (1 + r),
        ),
        Mistake(
            "counted at the start",
            "You count the costs of the states in which each year starts. This model counts each "
            "year at its end, so first move the cohort, and then add the year's cost.",
            lambda m, c, start, r: notebook.discounted_cost(_a_year_late(m), c, start, r) * (1 + r),
            lambda m, c, start, r: notebook.discounted_cost(_a_year_late(m), c, start, r),
        ),
        Mistake(
            "treatment never ends",
            "You use the first year's matrix, or the first year's costs, in every year. Year `t` "
            "has its own `matrices[t]` and `costs[t]`.",
            lambda m, c, start, r: notebook.discounted_cost(len(m) * m[:1], c, start, r),
            lambda m, c, start, r: notebook.discounted_cost(m, len(c) * c[:1], start, r),
            lambda m, c, start, r: notebook.discounted_cost(
                len(m) * m[:1], len(c) * c[:1], start, r
            ),
        ),
        common_mistakes.matrix_transposed(
            lambda matrices, *rest: notebook.discounted_cost([m.T for m in matrices], *rest)
        ),
        _not_discounted(lambda m, c, start, rate: notebook.discounted_cost(m, c, start, 0)),
    ],
)

EXERCISES = [PRESENT_VALUE, ROW_WEIGHTS, TREATED_MATRIX, DISCOUNTED_COST]

QUESTIONS = [
    Question(
        "e1.vaccine",
        right="Both are paid for now, so their costs do not change. The drug's health comes now "
        "too. But the vaccine's health is divided by 1.035 for each of 40 years, which "
        "leaves about a quarter of it, so its ICER is about four times as high.",
        wrong={
            "B": "Discounting does make distant amounts smaller. But the vaccine's distant amount "
            "is its health gain, which is on the bottom of the ICER.",
            "C": "Equal rates cancel only if the costs and the health come at the same times. The "
            "vaccine's come 40 years apart.",
            "D": "The rate is the same for both. But how much an amount shrinks also depends on "
            "how far in the future it comes.",
        },
    ),
    Question(
        "e1.monthly",
        right="The rate is yearly, and 24 months are 2 years. So the present value is 1,000 / "
        "1.1² = £826.",
        wrong={
            101.5: "You discounted for 24 years. The rate is yearly, so convert the months to "
            "years first.",
            819.4: "You divided the rate by 12. Compounded each month, that comes to more than "
            "10% a year. Keep the yearly rate, and convert the time instead.",
            810: "You multiplied by 0.9 for each year. Discounting divides by 1.1, which is not "
            "quite the same.",
            833.3: "You divided once by 1.2. Discounting compounds, so divide by 1.1 once for "
            "each year.",
            909.1: "That discounts the cost for only one year.",
            1210: "That is what £1,000 today would grow to. A future cost is worth less today, so "
            "divide.",
        },
        within=1.5,
        unit="pounds",
        hint="Convert 24 months to years, and divide by 1.1 once for each year.",
    ),
    Question(
        "e1.eleven",
        right="Ten cycles have eleven rows, from row 0 to row 10. Every convention must drop one "
        "end row, or halve both, so that the weights add up to 10.",
        wrong={
            "A": "Counting at the start overestimates when patients die during a cycle. Here "
            "nobody dies, so it gives exactly 10.",
            "B": "The correction only averages the counts at a cycle's start and end. Here nobody "
            "dies, so those counts are equal, and the correction changes nothing.",
            "C": "Counting at the end does include the last row, but it leaves out row 0. It "
            "still counts ten years.",
        },
    ),
    Question(
        "e1.staying",
        right="The two moves become 0.8 × 0.3 = 0.24 and 0.8 × 0.1 = 0.08. Everyone else stays, "
        "so the probability is 1 − 0.24 − 0.08 = 0.68.",
        wrong={
            0.48: "You multiplied the probability of staying by the relative risk. The relative "
            "risk applies only to the two moves, and a helpful drug should make staying "
            "more likely.",
            0.6: "With 0.6, the row would sum to only 0.92. The patients who no longer move must "
            "stay.",
            0.92: "You cut the two risks by 80%. A relative risk of 0.8 leaves 80% of each risk.",
            0.75: "You divided the probability of staying by the relative risk. Work out the two "
            "moves first, and then make the row sum to 1.",
            0.32: "That is the probability of leaving the state. Subtract it from 1.",
        },
        within=0.005,
        hint="Multiply each of the two moves by 0.8, and subtract both results from 1.",
    ),
    Question(
        "e1.hospital_stay",
        right="A state's cost is counted again in every cycle that the patient spends there. So "
        "the model counts 4 × 3,000 = £12,000 for one hospital stay. As a transition cost, "
        "it would be counted once.",
        wrong={
            3000: "That is the true cost of the stay. But how often does the model count a cost "
            "that belongs to a state?",
            750: "That would spread the cost over the four years. The modeller added the whole "
            "£3,000 to the yearly cost.",
            9000: "That is the size of the error. The question asks for the total that the model "
            "counts.",
        },
        within=1,
        unit="pounds",
        hint="A state's cost is counted once for each cycle in that state.",
    ),
    Question(
        "e1.scenarios",
        right="The correction changes both strategies' totals by similar amounts, and the ICER "
        "depends only on the differences between the strategies.",
        wrong={
            "A": "Changes of a few percentage points look small. But they compound over 20 years, "
            "and most of the life years gained come many years from now.",
            "C": "The drug is still paid for during only two years, so it can seem that little "
            "changes. But the lower risks would then apply for 18 more years.",
        },
    ),
    Question(
        "e1.cycle_length",
        right="Counting at the start gives each patient the whole of the cycle in which they die, "
        "and the correction removes half of that cycle. That is half a year in the yearly "
        "model, and only half a week in the weekly one.",
        wrong={
            "B": "The weekly model does have more cycles. But the correction changes a patient's "
            "time alive only in the cycle in which they die, and each patient dies only "
            "once.",
            "C": "The same patients do die. But for each death the correction removes half of one "
            "cycle, and the two models' cycles differ in length.",
        },
    ),
    Question(
        "e1.two_reports",
        right="The discount rates alone can move an ICER by more than this gap. Lamivudine's ICER "
        "is £6,276 at the first report's rates, and £9,791 at the second's. This is why "
        "agencies set a reference case.",
        wrong={
            "A": "That is the natural reading, but the two ICERs were not worked out in the same "
            "way. Think how far the discount rates moved lamivudine's ICER.",
            "B": "Y's ICER might well be lower at those rates. But how much lower depends on when "
            "its costs and life years come, and you do not know that.",
            "D": "The diseases differ, but both ICERs are in pounds per life year. A common unit "
            "is what lets a health service compare treatments for different diseases.",
        },
    ),
]
