"""F4: tests that need no right answer, and fixing the model that fails them."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import audit, sick_sicker_by_age
from hazen_utils.cases.audit_models import sound_model, their_model
from hazen_utils.cases.sick_sicker import STANDARD, STRATEGIES
from hazen_utils.checks import Exercise, Mistake, Question, Target, made_up, reading
from hazen_utils.checks.exercise import Answer, Function, Inputs
from hazen_utils.models.inputs.validation import Array

from ._planting import (
    Fault,
    led_by,
    model_with,
    subsets,
    their_model_without,
    verdicts_gone_wrong,
)

Rule = Callable[[Array], object]

_ROUNDING = 1e-9
_JUST_SHORT = 1e-13  # ten times the nudge that `_planting` gives to a total
_SOLVERS: list[Function] = [sound_model, sick_sicker_by_age.outcomes]


def _passes(what: str) -> Target:
    return Target(f"the verdict on {what}, where 1 stands for True", format=".0f")


def _is_conserved(trace: Array) -> object:
    return np.all(abs(trace.sum(axis=1) - 1) < _ROUNDING)


def _has_shares(trace: Array) -> object:
    return trace.min() > -_ROUNDING


def _death_is_final(trace: Array) -> object:
    return np.all(np.diff(trace[:, -1]) > -_ROUNDING)


def _rule_broken_by(trace: Array) -> str:
    for row, shares in enumerate(trace):
        if not _is_conserved(trace[row : row + 1]):
            return f"Every row must sum to 1, and row {row} sums to {shares.sum():.4g}."
        if not _has_shares(shares):
            return f"No share may be negative, and row {row} holds {shares.min():.4g}."
        if not _death_is_final(trace[: row + 1]):
            return f"The dead must stay dead, and the last column falls in row {row}."
    return "This trace breaks no rule."


def _obeying(*rules: Rule) -> Function:
    return lambda trace: all(rule(trace) for rule in rules)


def _sound_trace(rng: Generator, rows: int, states: int) -> Array:
    """Nobody dies in the last cycle, and the sums are out by as much as rounding might do."""
    dead = np.sort(rng.uniform(0.1, 0.6, rows))
    dead[0], dead[-1] = 0, dead[-2]
    alive = rng.dirichlet([8] * (states - 1), rows) * (1 - dead[:, None])
    # The statement forgives rounding only in sums, so no single share may pass 1.
    return np.column_stack([np.minimum(alive * (1 + 1e-14), 1), dead])


def _move(trace: Array, row: int, column: int, to: float) -> None:
    """Set one entry, and keep the row's sum by making up the difference in a living state."""
    trace[row, 1 if column == 0 else 0] += trace[row, column] - to
    trace[row, column] = to


def _made_up_traces(rng: Generator) -> list[Inputs]:
    """Each fault breaks one rule in one row: the first that it can, a middle one, or the last."""
    traces = [_sound_trace(rng, 3, 2), _sound_trace(rng, 4, 3)]
    for rows, states, row in ((4, 3, 0), (5, 4, 2), (7, 6, 6)):
        lost, gained, negative, risen = (_sound_trace(rng, rows, states) for _ in range(4))
        lost[row, 0] -= 0.001
        gained[row, 0] += 0.001
        _move(negative, row, row % (states - 1), to=-0.001)
        if row == 0:  # some must start dead, if any are to return in the first cycle
            risen[0] = risen[1]
        _move(risen, max(row, 1), -1, to=risen[max(row, 1) - 1, -1] - 0.001)
        traces += [lost, gained, negative, risen]
    return [{"trace": trace} for trace in [*traces, _sound_trace(rng, 9, 5)]]


TRACE = Exercise(
    id="f4.trace",
    points=2,
    example=lambda: {"trace": sound_model(audit.inputs(), STANDARD)["trace"]},
    made_up=_made_up_traces,
    reason=_rule_broken_by,
    target=_passes("a correct model's trace"),
    mistakes=[
        Mistake(
            "missed: cohort not conserved",
            "You pass a trace in which people appear or vanish. Test the sum of every row. It can "
            "be too high or too low, and you must catch an error of one person in 1,000.",
            *(_obeying(*others) for others in subsets([_has_shares, _death_is_final])),
            *(
                _obeying(weak, _has_shares, _death_is_final)
                for weak in (
                    lambda trace: _is_conserved(trace[-1:]),
                    lambda trace: _is_conserved(trace[1:]),
                    lambda trace: trace.sum(axis=1).max() < 1 + _ROUNDING,
                    lambda trace: trace.sum(axis=1).min() > 1 - _ROUNDING,
                )
            ),
        ),
        Mistake(
            "missed: negative share",
            "You pass a trace with a share that no group of people could have. A row can sum to 1 "
            "and still contain an impossible share.",
            _obeying(_is_conserved),
            _obeying(_is_conserved, _death_is_final),
        ),
        Mistake(
            "missed: the dead return",
            "You pass a trace in which some of the dead come back to life. To see that, compare "
            "each row with the row before it. The first and last rows are not enough.",
            _obeying(_is_conserved, _has_shares),
            _obeying(_is_conserved, _has_shares, lambda trace: trace[-1, -1] >= trace[0, -1]),
        ),
        Mistake(
            "sound trace rejected",
            "You reject correct traces. Rounding can make a sum very slightly wrong, so `==` is "
            "too strict. Also, there can be a cycle in which nobody dies. If you use "
            "`np.diff`, give it one column: on a whole trace it compares states, not cycles.",
            lambda trace: False,
            _obeying(_is_conserved, _has_shares, lambda trace: np.all(np.diff(trace[:, -1]) > 0)),
            _obeying(_is_conserved, _has_shares, lambda trace: np.all(np.diff(trace)[:, -1] >= 0)),
        ),
    ],
)


def _made_up_inputs(rng: Generator, years: int) -> Inputs:
    """No two amounts are alike and no effect is slight, so that any fair test can see a fault."""
    ranges = {
        "r_fall_sick": (0.2, 0.4),
        "r_recover": (0.2, 0.45),
        "r_worsen": (0.15, 0.3),
        "hr_die_sick": (1.5, 2.5),
        "hr_die_sicker": (4, 6),
        "hr_worsen_on_B": (0.25, 0.45),
        "c_healthy": (500, 1500),
        "c_sick": (2500, 3500),
        "c_sicker": (7000, 9000),
        "c_A": (4000, 6000),
        "c_B": (10_000, 11_000),
        "c_falling_sick": (1600, 2400),
        "c_dying": (16_000, 20_000),
        "u_healthy": (0.9, 0.98),
        "u_sick": (0.55, 0.7),
        "u_sicker": (0.3, 0.45),
        "u_sick_on_A": (0.78, 0.88),
        "du_falling_sick": (0.03, 0.08),
        "discount": (0.04, 0.08),
    }
    return {name: made_up.between(rng, *ends) for name, ends in ranges.items()} | {
        "death_rates": sorted(made_up.between(rng, 0.01, 0.05) for _ in range(years)),
        "weights": [1 / 3, *(2 / 3 if row % 2 else 4 / 3 for row in range(1, years)), 1 / 3],
    }


def _with_whole_years(p: Inputs) -> Inputs:
    """Make the weights add up to the number of years, and change as little else as possible.

    The report's weights fall short, and a test that notices is right. But saved answers were
    written for those weights. So only a late 2/3 is raised, to at most 4/3, and the sum stays
    short by just enough that ``qalys <= years`` survives rounding.
    """
    weights, years = [*p["weights"]], len(p["death_rates"])
    weights[years - 1 - years % 2] += years * (1 - _JUST_SHORT) - sum(weights)
    return p | {"weights": weights}


def _audit(id_: str, faults: Sequence[Fault], advice: str = "") -> Exercise:
    def cases(rng: Generator) -> list[Inputs]:
        models = [model_with(), *map(model_with, faults)]
        # Neither a model's place nor its inputs may tell whether it is sound.
        return [
            {
                "model": models[place],
                "p": _with_whole_years(_made_up_inputs(rng, int(rng.integers(8, 16)))),
            }
            for place in rng.permutation(len(models))
        ]

    return Exercise(
        id=id_,
        points=3,
        example=lambda: {"model": model_with(), "p": _with_whole_years(audit.inputs())},
        made_up=cases,
        target=_passes("a correct model over the report's 75 years"),
        solvers=_SOLVERS,
        may_call=[their_model],
        mistakes=verdicts_gone_wrong(faults, _with_whole_years(audit.inputs()), advice),
    )


_PAID_AGAIN = "a one-off cost is paid again and again"
_NOT_PAID = "the drugs are not paid for in every state in which they are taken"

TOTALS = _audit(
    "f4.totals",
    [
        Fault(
            "the dead earn QALYs",
            "Let people die, and choose utilities for which you can get the QALYs from the trace.",
            '"Dead": (0, 0)',
            '"Dead": (0, p["u_sicker"])',
        ),
        Fault(
            "the last year is left out of the totals",
            "Work out exactly what a total should be. It is not enough to test whether it rises or "
            "falls.",
            "enumerate(history)",
            "enumerate(history[:-1])",
        ),
        Fault(
            "QALYs are not discounted",
            "A test with a discount rate of 0 cannot find this fault.",
            "benefit * weight * present_value",
            "benefit * weight",
        ),
        Fault(
            "discounting is out by a year",
            "The totals still fall when the discount rate rises. Work out exactly what they should "
            "be.",
            "** -year",
            "** -(year + 1)",
        ),
        Fault(
            _PAID_AGAIN,
            "Make dying the only cost. How many times should each death be paid for?",
            'p["c_dying"] * buried',
            'p["c_dying"] * people["Dead"]',
        ),
    ],
    advice="The check uses other weights than the chapter does, so read them from `p`.",
)

ARMS = _audit(
    "f4.strategies",
    [
        Fault(
            "a drug's effect is typed into the code, and its input ignored",
            "Does the result follow `hr_worsen_on_B`? Compare B with standard care that has the "
            "same rate of worsening.",
            'p["hr_worsen_on_B"]',
            "0.6",
        ),
        Fault(
            "a drug improves life in a state where it should not",
            "A should change only the utility of Sick. Compare its QALYs with those of standard "
            "care that has the same utility of Sick.",
            'p["u_sicker"]',
            'p["u_sick_on_A" if "A" in taken else "u_sicker"]',
        ),
        Fault(
            "one drug is charged at the other's price",
            "Do you try every strategy, with a different price for each drug?",
            'p[f"c_{drug}"]',
            'p[f"c_{drug}" if "A" in taken else "c_A"]',
        ),
        Fault(
            "a drug loses its effect when the two are given together",
            "A test that switches off both effects cannot find this fault. Test AB with drugs that "
            "work.",
            'if "B" in taken:',
            'if taken == "B":',
        ),
        Fault(
            _NOT_PAID,
            "The drugs still raise the total cost, but by too little. Which costs of standard care "
            "would you raise to match a drug exactly?",
            'pharmacy + p["c_sicker"]',
            'p["c_sicker"]',
        ),
    ],
    advice="A drug with no effect has a hazard ratio of 1, not 0, and leaves the utility as it is.",
)

# Those of `their_model`, with clues for someone who is reading its code.
PLANTED = [
    Fault(
        "some people vanish",
        "Run `trace_passes` on your model's trace, and follow those who die in a year.",
        "dying.sum()",
        "dying[:2].sum()",
    ),
    Fault(
        _PAID_AGAIN,
        "For which patients is each one-off amount counted, in your code and in the report?",
        'deaths * p["c_dying"]',
        'row[3] * p["c_dying"]',
    ),
    Fault(
        _NOT_PAID,
        "Compare each state's yearly cost with the report.",
        'p["c_sicker"] + drugs',
        'p["c_sicker"]',
    ),
    Fault(
        "a probability is not quite what the report describes",
        "Does a hazard ratio multiply a rate, or a probability?",
        '1 - np.exp(-hr * p["r_worsen"])',
        'hr * (1 - np.exp(-p["r_worsen"]))',
    ),
]


def still_with(*left: Fault) -> Function:
    """Return ``their_model`` with all but these faults mended."""
    return their_model_without(*(fault for fault in PLANTED if fault not in left))


def _table_of(model: Function) -> Function:
    def results(p: Inputs) -> Answer:
        runs = {strategy: model(p, strategy) for strategy in STRATEGIES}
        costs = {f"cost of {strategy}": run["cost"] for strategy, run in runs.items()}
        return costs | {f"QALYs of {strategy}": run["qalys"] for strategy, run in runs.items()}

    return results


def _icer_of_b(answer: Answer) -> float:
    cost, qalys = (answer[f"{x} of B"] - answer[f"{x} of {STANDARD}"] for x in ("cost", "QALYs"))
    return cost / qalys


MENDED = Exercise(
    id="f4.mended",
    points=3,
    example=lambda: {"p": audit.inputs()},
    made_up=lambda rng: [{"p": _made_up_inputs(rng, years)} for years in (1, 2, 3, 6, 12)],
    read=reading.labelled(
        "figures", [f"{x} of {strategy}" for x in ("cost", "QALYs") for strategy in STRATEGIES]
    ),
    target=Target(
        "the ICER of B, in dollars per QALY",
        _icer_of_b,
        ".0f",
        sick_sicker_by_age.PUBLISHED["ICER of B"],
    ),
    solvers=_SOLVERS,
    may_call=[their_model],
    may_round=False,
    # A whole model has some 26,000 small edits, which is far more than the search has time for.
    supplied=["mended_model"],
    mistakes=[
        Mistake(
            f"not mended: {fault.name}",
            f"Not all the faults are gone. Here is one: {fault.name}. {fault.clue}",
            *(_table_of(still_with(*left)) for left in led_by(fault, PLANTED)),
        )
        for fault in PLANTED
    ],
)

EXERCISES = [TRACE, TOTALS, ARMS, MENDED]

QUESTIONS = [
    Question(
        "f4.blind_spot",
        right="Nobody dies in this test, so the utility of the dead is never used. A test that "
        "switches off part of a model cannot find faults in that part.",
        wrong={
            "B": "The test looks only at the total, so it may seem unable to see one year. But "
            "without the first year, the total would be 9.",
            "C": "The test does give every state the same utility. But people still fall sick in "
            "it, so counting their year twice would give more than 10 QALYs.",
            "D": "The test does not look at the trace. But people who vanish give no QALYs, so "
            "the total would be below 10.",
        },
    ),
    Question(
        "f4.missing_people",
        right="Everyone must be in some state, so every row must sum to 1. This row sums to about "
        "0.35, so nearly two thirds of the cohort have vanished.",
        wrong={
            "A": "A short horizon does leave few people dead. But the others would then be alive, "
            "and only 0.2% are.",
            "B": "Discounting does make later costs and QALYs count for less. But a trace counts "
            "people, and it is never discounted.",
            "D": "Low death rates would explain why few people are dead. But those who had not "
            "died would then be in the living states.",
        },
    ),
    Question(
        "f4.two_years",
        right="Everyone is alive in each row, so add up the discounted weights: 0.5 + 1 / 1.25 + "
        "0.5 / 1.25² = 1.62. A model that discounts wrongly will miss this figure.",
        wrong={
            2: "That is the total without discounting. Divide row 1 by 1.25, and row 2 by 1.25².",
            2.44: "You gave every row a weight of 1, which counts three years. The first and last "
            "rows have a weight of 0.5.",
            1.296: "You discounted every row by one year too many. Row 0 is today, so it is not "
            "discounted.",
            1.53125: "You multiplied by 0.75 for each year. Discounting at 25% divides by 1.25, "
            "which is the same as multiplying by 0.8.",
            1.8: "That counts each year at its start, with the weights 1, 1 and 0. Use the "
            "weights in the question.",
        },
        within=0.005,
        unit="QALYs",
        hint="For each of the three rows, divide its weight by 1.25 to the power t. Then add.",
    ),
    Question(
        "f4.strategies_agree",
        right="The test shows only that the strategies are alike once the drugs are switched off. "
        "It cannot see a fault in a price or an effect, or a fault that all four runs share.",
        wrong={
            "A": "Four runs that agree can feel like proof. But if the model left out a year in "
            "every strategy, all four totals would be wrong, and they would still agree.",
            "B": "The test does use the prices, but both are 0. A price of 0 adds nothing, even "
            "if it is charged for the wrong drug or in the wrong state.",
            "C": "The test does use the effects, but it switches them off. A model in which the "
            "drugs never worked would pass it too.",
        },
    ),
    Question(
        "f4.reviewers",
        right="Slower worsening keeps patients in Sick, where A helps them. The fault in the "
        "weights is real, but it is small, and it affects every strategy in much the same way.",
        wrong={
            "A": "The weights are a real fault, so correcting them may seem to matter most. But "
            "an ICER depends on differences between strategies. Try the first slider.",
            "C": "The ICER is close to the threshold, so any change may seem enough. But it has "
            "to fall by more than 4%. Try each slider on its own.",
            "D": "A does not affect worsening, so that rate may seem not to matter. But think "
            "about the state in which A helps. Try each slider on its own.",
        },
    ),
    Question(
        "f4.high_rates",
        right="Each rate gives a probability of 0.993, so the two together remove more patients "
        "than there are. Treating them as competing rates, as in C7, avoids this. Check that no "
        "draw in a probabilistic sensitivity analysis has rates so high.",
        wrong={
            "A": "That is true of a probability. A rate can be higher than 1: a rate of 5 a year "
            "means a mean wait of one fifth of a year.",
            "B": "Rounding can give a tiny negative number. But work out the two probabilities "
            "and add them: the error here is far too large for rounding.",
            "D": "That would hide the negative share, but the row would then sum to more than 1. "
            "And the code does just what the report says.",
        },
    ),
    Question(
        "f4.wrong_price",
        right="Correct code gives a consistent answer for any input, including a wrong one. So an "
        "audit must also check every input against its source.",
        wrong={
            "B": "That invariant finds many faults, but a price has no effect on the trace.",
            "C": "That comparison does test how a price is used. But both runs take the price "
            "from the same wrong input, so they agree.",
            "D": "Rebuilding is a strong test of the code. But the new code would read the same "
            "wrong price, and give the same wrong answer.",
        },
    ),
]
