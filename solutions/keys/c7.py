"""C7: stochastic trees."""

import math
from collections.abc import Callable

from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs, Together
from hazen_utils.checks.made_up import Steps, Values

from . import _common_mistakes as common_mistakes
from ._solvers import SOLVERS

notebook = answers_for(__file__)


def _made_up_tree(rng: Generator, size: int) -> Inputs:
    names = made_up.NAMES[:size]
    rates = {
        state: {end: made_up.between(rng, 0.05, 1.5) for end in [*names[i + 1 :], DEAD]}
        for i, state in enumerate(names)
    }
    return {
        "rates": made_up.shuffled(rng, rates),
        "quality": made_up.quality(rng, size),
        "order": made_up.sickest_first(size),
        "start": names[size // 3],
    }


def _our_tree(**changes: float) -> Inputs:
    return {
        "rates": cancer_aids.stochastic_tree(**changes).rates,
        "quality": cancer_aids.quality(),
        "order": [BOTH, AIDS, CANCER, WELL],
        "start": WELL,
    }


def _changed_rates(rates: Steps, change: Callable[[float], float]) -> Steps:
    return {state: {end: change(rate) for end, rate in row.items()} for state, row in rates.items()}


def _rollback_by(formula: Callable[[float, float, float], float]) -> Callable[..., float]:
    """Roll back with a formula of a state's quality, total rate and sum of rate × lifetime."""

    def months(rates: Steps, quality: Values, order: list[str], start: str) -> float:
        years = {DEAD: 0.0}
        for state in order:
            onward = sum(rate * years[end] for end, rate in rates[state].items())
            years[state] = formula(quality[state], sum(rates[state].values()), onward)
        return 12 * years[start]

    return months


_NOT_DIVIDED = (
    "The quality factor is not divided by the total rate, so every stay lasts exactly one year. "
    "A stay lasts 1 / total rate on average: check your brackets."
)

ROLLBACK = Exercise(
    id="c7.rollback",
    points=3,
    example=_our_tree,
    made_up=lambda rng: [_made_up_tree(rng, size) for size in made_up.SIZES],
    target=Target(
        "the quality-adjusted months from Well",
        format=".2f",
        published=PUBLISHED["stochastic tree"],
    ),
    solvers=SOLVERS,
    spare=["order"],
    mistakes=[
        Mistake(
            "quality not divided by the total rate",
            _NOT_DIVIDED,
            _rollback_by(lambda quality, total, onward: quality + onward / total),
        ),
        Mistake(
            "rate used as a probability",
            "You weight the next states by their rates, as if those were probabilities. The "
            "chance that an event comes first is its rate divided by the total rate.",
            _rollback_by(lambda quality, total, onward: quality / total + onward),
            _rollback_by(lambda quality, total, onward: quality + onward),
        ),
        Mistake(
            "divided by 1 minus the total rate",
            "You divide by 1 minus the total rate. The total rate already says how fast the "
            "state is left, so divide by that alone.",
            _rollback_by(lambda quality, total, onward: (quality + onward) / (1 - total)),
        ),
        Mistake(
            "only the first stay counted",
            "You count the stay in the first state, but not the life that follows it.",
            _rollback_by(lambda quality, total, onward: quality / total),
        ),
        Mistake(
            "converted to months at every state",
            "You multiply by 12 at every state, so later states are converted several times "
            "over. Keep everything in years, and convert once at the end.",
            lambda *given: _rollback_by(lambda q, total, on: 12 * (q + on) / total)(*given) / 12,
            _rollback_by(lambda quality, total, onward: 12 * (quality + onward) / total),
        ),
        Mistake(
            "rates turned into probabilities",
            "You turn the rates into probabilities. A stochastic tree has no cycle to convert "
            "them for: use them as they are.",
            *(
                lambda rates, *rest, t=t: notebook.rollback_months(
                    _changed_rates(rates, lambda rate: 1 - math.exp(-rate * t)), *rest
                )
                for t in (1, 1 / 12)
            ),
        ),
        common_mistakes.utilities_ignored(
            lambda rates, q, *rest: notebook.rollback_months(rates, dict.fromkeys(q, 1.0), *rest)
        ),
    ],
)


def _other_causes_in(*states: str) -> Function:
    def rates(r: Values) -> Steps:
        exits: Steps = notebook.disease_rates(r)
        for state in states:
            exits[state][DEAD] = exits[state].get(DEAD, 0) + r["die_other"]
        return exits

    return rates


_MU0_KEPT = (
    "The constant rate of death from other causes is still there. The Erlang stages take its "
    "place in every state, so keeping it counts those deaths twice."
)

DISEASE_RATES = Exercise(
    id="c7.disease_rates",
    points=1,
    example={"r": cancer_aids.rates()},
    made_up=lambda rng: [{"r": made_up.event_figures(rng, cancer_aids.rates())} for _ in range(4)],
    target=Target(
        "the yearly rate from Cancer + AIDS to Dead",
        lambda answer: answer[f"{BOTH} → {DEAD}"],
        ".4f",
    ),
    solvers=[cancer_aids.stochastic_tree],
    mistakes=[
        Mistake(
            "background rate kept beside the Erlang stages",
            _MU0_KEPT,
            _other_causes_in(WELL, CANCER, AIDS, BOTH),
            _other_causes_in(CANCER, AIDS, BOTH),
            *map(_other_causes_in, (WELL, CANCER, AIDS, BOTH)),
        ),
        Mistake(
            "rates chained like probabilities",
            "You chain the two causes of death as you did with probabilities. Rates simply add.",
            lambda r: (
                notebook.disease_rates(r)
                | {BOTH: {DEAD: 1 - (1 - r["die_cancer"]) * (1 - r["die_aids"])}}
            ),
        ),
    ],
)


def _erlang_by(
    formula: Callable[[float, float, float, float, float], float],
) -> Callable[..., float]:
    """As ``_rollback_by``. The formula also gets gamma and the next stage's lifetime."""

    def months(
        rates: Steps, quality: Values, order: list[str], start: str, stages: int, gamma: float
    ) -> float:
        years = dict.fromkeys(quality, 0.0)
        for _ in range(stages):
            for state in order:
                onward = sum(rate * years[end] for end, rate in rates[state].items())
                total = sum(rates[state].values())
                years[state] = formula(quality[state], total, onward, gamma, years[state])
        return 12 * years[start]

    return months


def _with_mu0(q: float, total: float, onward: float, gamma: float, later: float) -> float:
    return (q + onward + gamma * later) / (total + gamma + cancer_aids.rates()["die_other"])


ERLANG = Exercise(
    id="c7.erlang",
    points=3,
    example=lambda: {
        **_our_tree(die_other=0),
        "stages": cancer_aids.ERLANG_AT_55.stages,
        "gamma": cancer_aids.ERLANG_AT_55.rate,
    },
    made_up=lambda rng: [
        _made_up_tree(rng, size) | {"stages": stages, "gamma": made_up.between(rng, 0.2, 0.9)}
        for size, stages in zip(made_up.SIZES, (1, 1, 2, 3, 5, 4), strict=True)
    ],
    target=Target(
        "the quality-adjusted months from Well, with three stages",
        format=".2f",
        published=PUBLISHED["Erlang at 55"],
    ),
    solvers=SOLVERS,
    spare=["order"],
    mistakes=[
        Mistake("background rate kept beside the Erlang stages", _MU0_KEPT, _erlang_by(_with_mu0)),
        Mistake(
            "quality not divided by the total rate",
            _NOT_DIVIDED,
            _erlang_by(lambda q, total, on, g, later: q + (on + g * later) / (total + g)),
        ),
        Mistake(
            "gamma left out of the total rate",
            "Moving on a stage is one more way for a stay to end, so gamma belongs in the total "
            "rate below the line as well.",
            _erlang_by(lambda q, total, on, g, later: (q + on + g * later) / total),
        ),
        Mistake(
            "only the last stage counted",
            "Your patient dies at the end of his first stage. Moving on a stage is worth the "
            "same state's lifetime in the next stage, so carry each stage's values to the one "
            "before it.",
            _erlang_by(lambda q, total, on, g, later: (q + on) / (total + g)),
        ),
        Mistake(
            "wrong number of stages",
            "You roll back one stage too many or too few. With one stage, the loop runs once.",
            lambda *given: notebook.erlang_months(*given[:4], given[4] + 1, given[5]),
            lambda *given: notebook.erlang_months(*given[:4], given[4] - 1, given[5]),
        ),
    ],
)

EXERCISES = [
    ROLLBACK,
    DISEASE_RATES,
    ERLANG,
    Together(
        "c7.together", ["c7.rollback"], PUBLISHED["stochastic tree"], "quality-adjusted months"
    ),
    Together(
        "c7.with_ageing",
        ["c7.disease_rates", "c7.erlang"],
        PUBLISHED["Erlang at 55"],
        "quality-adjusted months",
    ),
]
