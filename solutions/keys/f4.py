"""F4: tests that need no right answer, and mending the model that fails them."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import audit, sick_sicker_by_age
from hazen_utils.cases.audit_models import sound_model, their_model
from hazen_utils.cases.sick_sicker import STANDARD, STRATEGIES
from hazen_utils.checks import Exercise, Mistake, Target, made_up, reading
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
_SOLVERS: list[Function] = [sound_model, sick_sicker_by_age.outcomes]


def _passes(what: str) -> Target:
    return Target(f"{what}, where 1 stands for True", format=".0f")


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
    target=_passes("a sound model's trace"),
    mistakes=[
        Mistake(
            "missed: cohort not conserved",
            "A fault slipped through: people appear or vanish. Either can happen, in any one "
            "row, and one person in 1,000 is too many.",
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
            "A fault slipped through: a share that no group of people could have. A row can have "
            "the right sum and still hold one.",
            _obeying(_is_conserved),
            _obeying(_is_conserved, _death_is_final),
        ),
        Mistake(
            "missed: the dead return",
            "A fault slipped through: some of the dead come back to life. No single row shows "
            "that, and nor do the first and last together.",
            _obeying(_is_conserved, _has_shares),
            _obeying(_is_conserved, _has_shares, lambda trace: trace[-1, -1] >= trace[0, -1]),
        ),
        Mistake(
            "sound trace rejected",
            "You reject sound traces. Rounding leaves a sum a hair away from where it should be, "
            "so `==` is too strict. And there can be a cycle in which nobody dies. If you use "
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


def _audit(id_: str, faults: Sequence[Fault], advice: str = "") -> Exercise:
    def cases(rng: Generator) -> list[Inputs]:
        models = [model_with(), *map(model_with, faults)]
        # Neither a model's place nor its inputs may tell whether it is sound.
        return [
            {"model": models[place], "p": _made_up_inputs(rng, int(rng.integers(8, 16)))}
            for place in rng.permutation(len(models))
        ]

    return Exercise(
        id=id_,
        points=3,
        example=lambda: {"model": model_with(), "p": audit.inputs()},
        made_up=cases,
        target=_passes("a sound model with the published inputs"),
        solvers=_SOLVERS,
        may_call=[their_model],
        mistakes=verdicts_gone_wrong(faults, advice),
    )


_PAID_AGAIN = "a one-off cost is paid again and again"
_NOT_PAID = "the drugs are not paid for in every state in which they are taken"

TOTALS = _audit(
    "f4.totals",
    [
        Fault(
            "the dead earn QALYs",
            "Try inputs that make QALYs something you can read off the trace, while people die.",
            '"Dead": (0, 0)',
            '"Dead": (0, p["u_sicker"])',
        ),
        Fault(
            "the last year is left out of the totals",
            "A test must know what a total should be, and not only which way it should move.",
            "enumerate(history)",
            "enumerate(history[:-1])",
        ),
        Fault(
            "QALYs are not discounted",
            "A test that sets the discount rate to 0 cannot see that.",
            "benefit * weight * present_value",
            "benefit * weight",
        ),
        Fault(
            "discounting is out by a year",
            "The totals still fall as the rate rises. By how much should they fall?",
            "** -year",
            "** -(year + 1)",
        ),
        Fault(
            _PAID_AGAIN,
            "If that were the only cost, how much could the cohort spend at most?",
            'p["c_dying"] * buried',
            'p["c_dying"] * people["Dead"]',
        ),
    ],
)

ARMS = _audit(
    "f4.strategies",
    [
        Fault(
            "a drug's effect is typed into the code, and its input ignored",
            "What should happen if the inputs say that the drug does nothing?",
            'p["hr_worsen_on_B"]',
            "0.6",
        ),
        Fault(
            "a drug improves life in a state where it should not",
            "If it does nothing for the Sick, should it gain any QALYs?",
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
            "A test that switches off both effects cannot see that. What should AB share with B?",
            'if "B" in taken:',
            'if taken == "B":',
        ),
        Fault(
            _NOT_PAID,
            "They still raise the cost. By exactly how much should a drug that does nothing "
            "raise it?",
            'pharmacy + p["c_sicker"]',
            'p["c_sicker"]',
        ),
    ],
    advice="A useless drug has a hazard ratio of 1, not 0, and leaves the utility as it was.",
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
        "Who pays each one-off amount, in your code and in the report?",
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
        "Tests that switch things off miss this one. On what does a hazard ratio act?",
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
