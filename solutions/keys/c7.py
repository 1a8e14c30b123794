"""C7: stochastic trees."""

import math
from collections.abc import Callable

from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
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
    "You do not divide the utility by the total rate, so every stay in your model lasts exactly "
    "one year. A stay lasts 1 / total rate on average. Check your brackets."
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
            "probability that an event comes first is its rate divided by the total rate.",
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
            "You multiply by 12 at every state, so the later states are converted to months "
            "several times. Keep everything in years, and convert once at the end.",
            lambda *given: _rollback_by(lambda q, total, on: 12 * (q + on) / total)(*given) / 12,
            _rollback_by(lambda quality, total, onward: 12 * (quality + onward) / total),
        ),
        Mistake(
            "rates turned into probabilities",
            "You convert the rates into probabilities. That is needed only in a model with "
            "cycles. A stochastic tree has no cycles, so use the rates as they are.",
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
            "You combine the two causes of death as if they were probabilities, by multiplying "
            "the chances of surviving each. These numbers are rates, and competing rates add.",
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
            "Moving to the next stage is one more way for a stay to end. So `gamma` is also part "
            "of the total rate, at the bottom of the fraction.",
            _erlang_by(lambda q, total, on, g, later: (q + on + g * later) / total),
        ),
        Mistake(
            "only the last stage counted",
            "Your patient dies at the end of his first stage. He should move to the next stage, "
            "in the same state of health. So keep each stage's values, and use them as `later` "
            "when you roll back the stage before it.",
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

QUESTIONS = [
    Question(
        "c7.stay",
        right="The rates add, so the total rate is 1.5 a year. The mean stay is 1 / 1.5 of a year, "
        "which is 8 months. That is shorter than the mean wait for either event alone, because "
        "the first of the two ends the stay.",
        wrong={
            1 / 1.5: "That is the mean stay in years. The question asks for months.",
            12 / 0.9: "That is the mean wait for the faster event alone. The slower event "
            "sometimes comes first, and it ends the stay too.",
            (12 / 0.6 + 12 / 0.9) / 2: "That is the average of the two mean waits. But a second "
            "way out can only make the stay shorter. Combine the rates, and not the waits.",
            12 * 1.5: "You multiplied by the total rate. A higher rate of leaving must give a "
            "shorter stay, so divide by it.",
            12 / 0.6 + 12 / 0.9: "You added the two mean waits, as if the patient had to wait for "
            "one event and then for the other. He leaves at the first. It is the rates that add.",
        },
        within=0.1,
        unit="months",
        hint="Find the total rate of leaving. Turn it into a mean stay in years, and then months.",
    ),
    Question(
        "c7.first",
        right="The total rate is 0.8 + 1.2 = 2 a year. Recovery's share of it is 0.8 / 2 = 40%, "
        "and that is the probability that recovery comes first.",
        wrong={
            "A": "The probabilities at a chance node must add up to 1, but these are rates. A rate "
            "counts events for each year at risk, and it has no upper limit. A large total only "
            "means a short stay.",
            "B": "This reads the rate as a probability. The rate acts only on patients who are "
            "still in the state, and that group shrinks all year as they recover or get worse.",
            "D": "The event with the higher rate comes sooner on average. But each waiting time "
            "is random, so the slower event comes first in some patients.",
        },
    ),
    Question(
        "c7.memory",
        right="His rates are the same today as on his first day, so his future looks the same "
        "too. A constant rate has no memory. This is the Markov property in continuous time. If "
        "it is not true of your patients, the model needs more states.",
        wrong={
            "A": "This treats the mean stay as an allowance that gets used up. But the mean "
            "includes patients who left early, and he is not one of them. Has anything about his "
            "rates changed in the five years?",
            "C": "That can happen in real life, where some patients have lower rates than others. "
            "But in this model every patient in Well has the same rates, so he was only lucky.",
        },
    ),
    Question(
        "c7.by_hand",
        right="The total rate is 0.25, so the stay lasts 4 years and is worth 0.7 × 4 = 2.8. Then "
        "0.2 / 0.25 = 80% of patients reach Severe, which adds 0.8 × 2 = 1.6. In one fraction, "
        "that is (0.7 + 0.2 × 2) / 0.25 = 4.4.",
        wrong={
            1.1: "That is the top of the fraction. You still have to divide by the total rate.",
            2.3: "You counted the stay in Mild as one year. It lasts 1 / total rate, so the "
            "utility must be divided by the total rate too.",
            2.8: "That is the stay in Mild alone. Add the life that follows it in Severe.",
            3.2: "You weighted Severe by its rate, 0.2, as if that were a probability. The "
            "probability of reaching Severe is its share of the total rate.",
            4.8: "You gave every patient the 2 years in Severe. Some die without reaching it.",
            5.5: "You divided by the rate to Severe alone. Death also ends a stay in Mild, so it "
            "is part of the total rate.",
        },
        within=0.04,
        unit="years",
        hint="Find the total rate first. Then add the value of the stay to the value of what "
        "follows it.",
    ),
    Question(
        "c7.meaning",
        right="A state's value is its quality-adjusted life expectancy. It counts from now until "
        "death, for a patient who is in that state now. It includes his stay in Cancer and any "
        "later time in other states, each weighted by its utility.",
        wrong={
            "A": "The mean stay is 1 / total rate, and it is only one part of the calculation. "
            "Rolling back also uses the utility, and the states that come afterwards.",
            "B": "A cohort trace gives that kind of number. But rolling back works out the value "
            "of Cancer before it looks at Well, so the value cannot depend on how many patients "
            "get there from Well.",
            "C": "That would be the median survival time, which trials often report. Rolling back "
            "gives a mean, and it weights the time by utility.",
        },
    ),
    Question(
        "c7.yearly",
        right="The yearly model gives 98.86 months, which is about 9 too many. Move the slider to "
        "a year to see where they come from.",
        wrong={
            "A": "Long cycles may seem to skip over part of life. But this model counts a whole "
            "year for every patient who is alive at its start, even if he dies in the first week.",
            "B": "That is about the error with monthly cycles. The error is not fixed: it depends "
            "on how long an event has to wait for the end of the cycle.",
            "C": "An error of that size would remain after a half-cycle correction. This model has "
            "no correction, and counts each year at its start.",
        },
    ),
    Question(
        "c7.one_stage",
        right="Her only stage is also the last one, so every living patient is one step from "
        "death, at a rate of 0.05. That is just a constant death rate. The rate can rise only if "
        "patients move from earlier stages to later ones, and that needs at least two stages.",
        wrong={
            "B": "That happens with two or more stages, because nobody starts in the last stage. "
            "In which stage do her patients start, and where do they go when they leave it?",
            "C": "The stage does last 1 / 0.05 = 20 years on average. But its length is random: "
            "some patients leave it in the first year, and some after 60 years.",
        },
    ),
    Question(
        "c7.method",
        right="The rate of infection changes on a fixed date, but a stochastic tree has no clock. "
        "Erlang stages could only imitate the five years, because their length is random. With "
        "cycles, you simply change the transition matrix after five years.",
        wrong={
            "A": "In a tree with cycles, this needs many branches and an order for the events. In "
            "a stochastic tree it is just three arrows, whose rates add.",
            "C": "This would be hard with cycles, which would have to be much shorter than the "
            "first stay. A stochastic tree has no cycles, so fast and slow rates cause no error.",
            "D": "The drug changes the rate, but the new rate is constant too. You roll back the "
            "same tree with a smaller number on one arrow.",
        },
    ),
]
