"""D1: redrawing stochastic trees, and rolling back those with cycles."""

import math
from collections.abc import Callable
from functools import partial

from numpy.random import Generator

from hazen_utils.cases import recurrent_stroke
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Inputs
from hazen_utils.checks.made_up import DEAD, Steps, Values
from hazen_utils.models.stochastic.branching import rollback_order

from . import _common_mistakes as common_mistakes
from ._solvers import SOLVERS

notebook = answers_for(__file__)

_INSTANT = "Attack"
_STROKE = recurrent_stroke.stochastic_tree()


def _exits(rng: Generator, *targets: str) -> Values:
    return made_up.shuffled(rng, {end: made_up.between(rng, 0.1, 1.5) for end in targets})


def _chances(rng: Generator, *targets: str) -> Values:
    return made_up.shuffled(rng, dict(zip(targets, made_up.shares(rng, len(targets)), strict=True)))


def _made_up_tree(rng: Generator, size: int) -> Inputs:
    """Return a tree in which every lasting state can be entered again, by way of an attack."""
    names = made_up.NAMES[:size]
    rates = {s: _exits(rng, _INSTANT, DEAD, *names[i + 1 : i + 2]) for i, s in enumerate(names)}
    return {
        "rates": made_up.shuffled(rng, rates),
        "chances": {_INSTANT: _chances(rng, *names, DEAD)},
    }


FIRST_EVENT = Exercise(
    id="d1.first_event",
    points=1,
    example={"exits": _STROKE.rates["Well"]},
    made_up=lambda rng: [{"exits": _exits(rng, DEAD, *made_up.NAMES[:n])} for n in made_up.SIZES],
    target=Target(
        "the probability that a stroke comes before death", lambda answer: answer["Stroke"], ".4f"
    ),
    mistakes=[
        Mistake(
            "rate used as a probability",
            "These are still the rates. The probabilities of a chance node add up to 1, so "
            "divide each rate by the total.",
            lambda exits: exits,
        ),
        Mistake(
            "probability within a year",
            "You ask what happens within one year. The question is which event comes first, "
            "however long the wait, and that needs no exponential.",
            lambda exits: {end: 1 - math.exp(-rate) for end, rate in exits.items()},
            lambda exits: notebook.first_event(
                {end: 1 - math.exp(-rate) for end, rate in exits.items()}
            ),
        ),
        Mistake(
            "weighted by waiting time",
            "You favour the event with the longest wait. The higher its rate, the more likely an "
            "event is to come first.",
            lambda exits: notebook.first_event({end: 1 / rate for end, rate in exits.items()}),
        ),
    ],
)


def _without_instant(
    exits: Values, instant: str, chances: Values, *, combine: Callable[[float, float, float], float]
) -> Values:
    """``combine`` gets the rate already there, the rate into the instant, and the probability."""
    direct = {end: rate for end, rate in exits.items() if end != instant}
    return direct | {
        end: combine(direct.get(end, 0.0), exits[instant], p) for end, p in chances.items()
    }


WITHOUT_INSTANT = Exercise(
    id="d1.without_instant",
    points=2,
    example={
        "exits": _STROKE.rates["Post big stroke"],
        "instant": "Big stroke",
        "chances": _STROKE.chances["Big stroke"],
    },
    made_up=lambda rng: [
        {
            "exits": _exits(rng, _INSTANT, DEAD, *made_up.NAMES[1:size]),
            "instant": _INSTANT,
            "chances": _chances(rng, DEAD, *made_up.NAMES[:size:2]),
        }
        for size in made_up.SIZES
    ],
    read=reading.labelled("by name", lambda inputs: inputs["exits"] | inputs["chances"]),
    target=Target(
        "the yearly rate of death of any kind after a big stroke",
        lambda answer: answer[DEAD],
        ".5f",
    ),
    mistakes=[
        Mistake(
            "arrows not merged",
            "Where two arrows lead to the same state, one replaces the other. Both are ways of "
            "getting there, so add their rates.",
            partial(_without_instant, combine=lambda old, rate, p: rate * p),
            partial(_without_instant, combine=lambda old, rate, p: old or rate * p),
        ),
        Mistake(
            "probability used as a rate",
            "You use the probabilities as if they were rates. Each is a share of the rate at "
            "which the instantaneous state is entered, so multiply by that rate.",
            partial(_without_instant, combine=lambda old, rate, p: old + p),
        ),
        Mistake(
            "instantaneous state kept",
            "The arrow to the instantaneous state is still there, beside those that replace it, "
            "so its event now happens twice as often. Leave it out.",
            lambda exits, *rest: exits | notebook.without_instant(exits, *rest),
        ),
    ],
)


def _passes(
    rates: Steps,
    chances: Steps,
    quality: Values,
    order: list[str],
    passes: int,
    *,
    lasting: Callable[[float, float, float], float] = lambda q, total, on: (q + on) / total,
    instant: Callable[[float], float] = lambda average: average,
    newest: bool = True,
) -> Values:
    """``lasting`` gets a state's quality, total rate and sum of rate × value."""
    values = dict.fromkeys([*order, DEAD], 0.0)
    for _ in range(passes):
        known = values if newest else dict(values)
        for state in order:
            exits = (rates | chances)[state]
            onward = sum(weight * known[end] for end, weight in exits.items())
            if state in chances:
                values[state] = instant(onward)
            else:
                values[state] = lasting(quality[state], sum(exits.values()), onward)
    return values


def _iteration_inputs(tree: Inputs, quality: Values, root: str, passes: int) -> Inputs:
    order = rollback_order(tree["rates"] | tree["chances"], [root])
    return tree | {"quality": quality, "order": [s for s in order if s != DEAD], "passes": passes}


def _stroke_branches() -> Inputs:
    return {"rates": _STROKE.rates, "chances": _STROKE.chances}


ITERATE = Exercise(
    id="d1.iterate",
    points=3,
    example=lambda: _iteration_inputs(_stroke_branches(), _STROKE.quality, "Well", passes=6),
    made_up=lambda rng: [
        _iteration_inputs(_made_up_tree(rng, size), made_up.quality(rng, size), "Healthy", passes)
        for size, passes in zip(made_up.SIZES, (2, 1, 2, 3, 5, 4), strict=True)
    ],
    target=Target(
        "the quality-adjusted years from Well after six passes, in a reconstruction chosen to "
        "match",
        lambda answer: answer["Well"],
        ".3f",
        recurrent_stroke.PUBLISHED["lifetime"],
    ),
    solvers=SOLVERS,
    mistakes=[
        Mistake(
            "newest values not used",
            "Each pass reads only the values of the pass before. That reaches the same limit, but "
            "more slowly. Keep one dict and update it as you go, so that each state sees the "
            "values just found for the states after it.",
            partial(_passes, newest=False),
        ),
        Mistake(
            "values reset at every pass",
            "Your result is that of a single pass. Set the values to 0 once, before the loop over "
            "the passes, and return them after that loop has ended.",
            lambda r, c, q, order, passes: notebook.roll_back(r, c, q, order, 1),
        ),
        Mistake(
            "wrong number of passes",
            "You make one pass too many or too few. `range(passes)` runs `passes` times.",
            lambda r, c, q, order, passes: notebook.roll_back(r, c, q, order, passes + 1),
            lambda r, c, q, order, passes: notebook.roll_back(r, c, q, order, passes - 1),
        ),
        Mistake(
            "quality not divided by the total rate",
            "The quality factor is not divided by the total rate, so every stay lasts exactly "
            "one year. Check your brackets.",
            partial(_passes, lasting=lambda q, total, onward: q + onward / total),
        ),
        Mistake(
            "time counted in an instantaneous state",
            "You add a year for each instantaneous state. No time passes there, so its value is "
            "only the average of what follows.",
            partial(_passes, instant=lambda average: 1 + average),
        ),
        common_mistakes.utilities_ignored(
            lambda r, c, q, *rest: notebook.roll_back(r, c, dict.fromkeys(q, 1.0), *rest)
        ),
    ],
)


YEARS_IN = Exercise(
    id="d1.years_in",
    points=1,
    example=_stroke_branches() | {"counted": ["Post big stroke"], "start": "Well"},
    made_up=lambda rng: (
        [
            _made_up_tree(rng, size)
            | {"counted": list(made_up.NAMES[size // 2 : size]), "start": made_up.NAMES[size // 3]}
            for size in made_up.SIZES
        ]
        + [
            _made_up_tree(rng, 3) | {"counted": [state], "start": "Mild"}
            for state in made_up.NAMES[:3]
        ]
    ),
    target=Target("the years lived after a big stroke", format=".2f"),
    mistakes=[
        Mistake(
            "every living state counted",
            "That is the whole life expectancy. The states outside `counted` need a factor of 0.",
            lambda rates, chances, counted, start: notebook.years_in(
                rates, chances, list(rates), start
            ),
        ),
        Mistake(
            "only one stay counted",
            "One over the total rate is the length of a single stay. A patient may never reach "
            "the state, or may reach it many times: rollback allows for both.",
            lambda rates, chances, counted, start: sum(1 / sum(rates[s].values()) for s in counted),
        ),
    ],
)

EXERCISES = [FIRST_EVENT, WITHOUT_INSTANT, ITERATE, YEARS_IN]
