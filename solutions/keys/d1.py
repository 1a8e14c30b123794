"""D1: redrawing stochastic trees, and rolling back those with cycles."""

import math
from collections.abc import Callable
from functools import partial

from numpy.random import Generator

from hazen_utils.cases import recurrent_stroke
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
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
            "These are still the rates. Exactly one event comes first, so the probabilities must "
            "add up to 1. Divide each rate by the total rate.",
            lambda exits: exits,
        ),
        Mistake(
            "probability within a year",
            "You use the probability of each event within one year. The exercise asks which event "
            "comes first, however long that takes. That is the event's share of the total rate, "
            "so you do not need `math.exp`.",
            lambda exits: {end: 1 - math.exp(-rate) for end, rate in exits.items()},
            lambda exits: notebook.first_event(
                {end: 1 - math.exp(-rate) for end, rate in exits.items()}
            ),
        ),
        Mistake(
            "weighted by waiting time",
            "You give the highest probability to the event with the longest mean wait, 1 / rate. "
            "An event with a higher rate is more likely to come first, so use the rates "
            "themselves.",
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
            "When two arrows lead to the same state, your function keeps only one of them. A "
            "patient can reach that state by either arrow, so add their rates.",
            partial(_without_instant, combine=lambda old, rate, p: rate * p),
            partial(_without_instant, combine=lambda old, rate, p: old or rate * p),
        ),
        Mistake(
            "probability used as a rate",
            "You use the probabilities in `chances` as if they were rates. To get the rate of a "
            "branch, multiply its probability by the rate of the arrow that leads to the "
            "instantaneous state.",
            partial(_without_instant, combine=lambda old, rate, p: old + p),
        ),
        Mistake(
            "instantaneous state kept",
            "Your result still has the arrow to the instantaneous state, as well as the arrows "
            "that replace it. That counts the event twice. Remove the old arrow.",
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
        "the QALYs from Well after six passes, in a tree that was chosen to give the "
        "published result",
        lambda answer: answer["Well"],
        ".3f",
        recurrent_stroke.PUBLISHED["lifetime"],
    ),
    solvers=SOLVERS,
    mistakes=[
        Mistake(
            "newest values not used",
            "Each of your passes reads only the values from the previous pass. That converges to "
            "the same result, but it needs more passes. Keep one dict and update it as you go, so "
            "that each state uses the values already found in this pass.",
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
            "You do not divide the utility by the total rate, so every stay counts as exactly one "
            "year. Check your brackets: the utility belongs on top of the fraction.",
            partial(_passes, lasting=lambda q, total, onward: q + onward / total),
        ),
        Mistake(
            "time counted in an instantaneous state",
            "You add a year for each instantaneous state. No time passes in such a state, so its "
            "value is only the weighted average of the values that follow it.",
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
    target=Target("the mean years spent in Post big stroke, from Well", format=".2f"),
    mistakes=[
        Mistake(
            "every living state counted",
            "That is the whole life expectancy. Give a weight of 0 to each state that is not in "
            "`counted`.",
            lambda rates, chances, counted, start: notebook.years_in(
                rates, chances, list(rates), start
            ),
        ),
        Mistake(
            "only one stay counted",
            "You use 1 / total rate, which is the mean length of a single stay. But a patient may "
            "never reach the state, or may enter it many times. Rollback allows for both.",
            lambda rates, chances, counted, start: sum(1 / sum(rates[s].values()) for s in counted),
        ),
    ],
)

EXERCISES = [FIRST_EVENT, WITHOUT_INSTANT, ITERATE, YEARS_IN]

QUESTIONS = [
    Question(
        "d1.no_way_out",
        right="The patient would go round the loop for ever while no time passed, so he would "
        "neither live on nor die. The library refuses such a tree. Every loop of instantaneous "
        "states needs a branch that leads out to a lasting state.",
        wrong={
            "A": "An endless loop does suggest an endless total. But QALYs are utility times "
            "time, and an instantaneous state has neither, so a visit adds nothing.",
            "B": "That was so in the small example, but it is not a rule. One instantaneous state "
            "may lead to another, just as one chance node may follow another in a decision tree.",
            "D": "Probabilities must add up to 1 over the branches of a single state. These two "
            "belong to different states, and each of those states has one branch with probability "
            "1.",
        },
    ),
    Question(
        "d1.admissions",
        right="By decomposition, attacks that lead to an admission have the rate 2 × 0.1 = 0.2 a "
        "year. Merging this arrow with the other admissions gives 0.2 + 0.05 = 0.25 a year.",
        wrong={
            0.2: "That is the rate of admissions for asthma alone. A second arrow also leads to "
            "hospital, so merge the two.",
            0.15: "You added the probability 0.1 to a rate. First turn it into a rate, by "
            "multiplying it by the rate of attacks.",
            2.05: "That counts every attack as an admission. Only one attack in ten leads to "
            "hospital, so decompose the rate of attacks first.",
        },
        within=0.005,
        unit="a year",
        hint="Find the rate of attacks that lead to an admission, and then merge the two rates.",
    ),
    Question(
        "d1.too_low",
        right="A value of 0 is the value of Dead, so the first pass leaves out all the life that "
        "follows a repeat. Each later pass restores the life after one more repeat. That life has "
        "no negative utility, so the values can only rise towards the exact answer.",
        wrong={
            "B": "In a Markov model, one round of value iteration does add one cycle of time. But "
            "a pass through a stochastic tree is not a length of time. Even the first pass counts "
            "whole stays, which may last many years.",
            "C": "It does count no time there, but neither does the exact answer. No time passes "
            "in an instantaneous state, so there is none to leave out.",
            "D": "A guess of 0 can look like a rate of 0. But second strokes still happen in the "
            "first pass, at their usual rate. If they never happened, the result would be too "
            "high. Ask what a value of 0 says about the patient.",
        },
    ),
    Question(
        "d1.one_loop",
        right="An attack that she survives brings her straight back to Stable, so only the fatal "
        "attacks matter. Their rate is 0.5 × 0.2 = 0.1, and her total rate of death is 0.1 + 0.1 "
        "= 0.2. She lives 1 / 0.2 = 5 years on average, which gives 5 × 0.8 = 4 QALYs.",
        wrong={
            0.8 / 0.6: "That is the value of her first stay in Stable, which is what the first "
            "pass gives. Most patients survive the attack, and then begin another stay.",
            5: "That is her life expectancy in years. Multiply it by her utility to get QALYs.",
            8: "That counts only one of her two ways to die. Merge the rate of fatal attacks with "
            "the rate of death from other causes.",
            0.8 / 0.3: "You added the probability 0.2 to a rate. The rate of fatal attacks is the "
            "rate of attacks times that probability.",
        },
        within=0.05,
        unit="QALYs",
        hint="Find her total rate of death, from attacks and other causes together. Then divide "
        "her utility by it.",
    ),
    Question(
        "d1.mean_years",
        right="The mean is over all the men who start in Well, and most of them add 0 years to "
        "it. Only about 19% ever survive a big stroke, and those men then live about 11.3 years. "
        "So the mean over all the men is about 0.19 × 11.3.",
        wrong={
            "A": "That would be a mean over only the men who reach Post big stroke. To get it, "
            "you would read the value of that state. This result is the value of Well, and many "
            "men who start there never have a big stroke.",
            "B": "The time before a first big stroke is spent in Well and Post small stroke. Both "
            "have a weight of 0, so none of that time is counted.",
            "C": "A loss of life is a difference between two models, one with big strokes and one "
            "without. This number comes from one model, and it counts years that are lived.",
        },
    ),
    Question(
        "d1.passes",
        right="It takes 12 passes. More frequent strokes make a repeat more likely, so more "
        "passes are needed. But 38% of big strokes are fatal, so few patients survive many of "
        "them, however quickly they come.",
        wrong={
            "A": "The shape of the tree is the same, but its rates matter too. With more frequent "
            "strokes, more patients have a repeat before they die of something else, and each "
            "pass adds only one more repeat.",
            "C": "It is natural to expect the work to grow with the rate. But 100 passes would be "
            "needed only if many patients survived dozens of big strokes. How likely is that?",
            "D": "That multiplies the passes by 100, as if a pass were a step of time that had to "
            "get shorter. A pass adds one more trip round the loops, however long the trip takes.",
        },
    ),
    Question(
        "d1.break_even",
        right="The choices are equally good when the share who survive, times 8 QALYs, equals 6 "
        "QALYs. That share is 6 / 8 = 75%, so the break-even risk is 25%.",
        wrong={
            75: "That is the share who must survive the operation. The question asks for the risk "
            "of death.",
            100 / 3: "You divided the gain of 2 QALYs by 6. But only the survivors get that gain. "
            "Find the risk at which the share who survive, times 8, equals 6.",
            0.25: "That is the risk as a proportion. Give it as a percentage.",
        },
        within=0.5,
        unit="%",
        hint="The operation is worth 8 QALYs times the share who survive it. When does that equal "
        "6? Give the risk of death as a percentage.",
    ),
    Question(
        "d1.matching",
        right="Choosing a structure to match a result is allowed, provided that you say so. "
        "Readers then know that the match was the reason for the choice, and is not an "
        "independent test of it. The stroke model in this chapter was chosen in the same way.",
        wrong={
            "A": "A match feels like a confirmation. But she would have kept whichever structure "
            "matched, so the match is not an independent test. A structure that she never tried "
            "might match too.",
            "C": "A failure to match suggests only that they differ from the published model. "
            "Whether they describe patients well is a separate question, which needs clinical "
            "evidence.",
            "D": "Caution is right, but this goes too far. Matching a model to known results is "
            "an accepted method, and the model can still be useful. Think about what her readers "
            "need to know in order to judge it.",
        },
    ),
]
