"""D3: a risk that declines, and tolls."""

from collections.abc import Callable
from dataclasses import astuple
from functools import partial
from itertools import accumulate

from numpy.random import Generator

from hazen_utils.cases import rebleeding
from hazen_utils.cases.rebleeding import PUBLISHED, WEEKS_A_YEAR, YEARLY_MORTALITY
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.checks.made_up import DEAD, Values
from hazen_utils.models.survival.declining_risk import TwoGroupHazard

from . import _common_mistakes as common_mistakes
from ._solvers import SOLVERS

notebook = answers_for(__file__)

_GROUPS = ("p_high", "rate_high", "rate_low")


def _among_those_still_free(*given: float) -> list[float]:
    risks = notebook.weekly_risks(*given)
    return [risk / (1 - sum(risks[:week])) for week, risk in enumerate(risks)]


WEEKLY_RISKS = Exercise(
    id="d3.weekly_risks",
    points=1,
    example=lambda: dict(zip(_GROUPS, astuple(rebleeding.hazard()), strict=True), weeks=3),
    made_up=lambda rng: [
        {
            "p_high": made_up.between(rng, 0.1, 0.4),
            "rate_high": made_up.between(rng, 0.5, 1.5),
            "rate_low": made_up.between(rng, 0.05, 0.2),
            "weeks": weeks,
        }
        for weeks in (1, 2, 3, 6)
    ],
    target=Target(
        "the probability of a rebleed in week 1",
        format=".4f",
        published=PUBLISHED["week 1"],
        note="The mixture was calibrated to match the published figure roughly.",
    ),
    solvers=[TwoGroupHazard.survival],
    mistakes=[
        Mistake(
            "rates averaged",
            "You average the two rates, and give every patient that average. That is a single "
            "group with a constant rate, and not a mixture. First find the share of each group "
            "that has had no rebleed, and then take the weighted average of these shares.",
            lambda p, high, low, weeks: notebook.weekly_risks(
                1, p * high + (1 - p) * low, 0, weeks
            ),
        ),
        Mistake(
            "risk among those still free",
            "You give each week's risk among the patients who are still at risk. That is a useful "
            "figure, but this exercise asks for a share of all the patients who started. So do "
            "not divide by the share still at risk.",
            _among_those_still_free,
        ),
        Mistake(
            "risk accumulated",
            "You give the probability of a rebleed at any time up to the end of each week. For "
            "the probability during one week alone, subtract S at the end of that week from S at "
            "its start.",
            lambda *given: list(accumulate(notebook.weekly_risks(*given))),
        ),
        Mistake(
            "first week left out",
            "Your list starts with week 2. Week 1 runs from time 0 to time 1.",
            lambda p, high, low, weeks: notebook.weekly_risks(p, high, low, weeks + 1)[1:],
            lambda *given: notebook.weekly_risks(*given)[1:],
        ),
        Mistake(
            "rate used as a probability",
            "You use each rate as if it were a weekly probability. At a constant rate, the "
            "probability of going t weeks without a rebleed is `math.exp(-rate * t)`.",
            lambda p, high, low, weeks: [
                p * high * (1 - high) ** t + (1 - p) * low * (1 - low) ** t for t in range(weeks)
            ],
        ),
    ],
)


def _share_changed(share: Callable[..., float]) -> Callable[..., tuple[float, ...]]:
    """``share`` gets the right three figures and then the curve's start."""
    return lambda *curve: (
        share(*notebook.two_groups(*curve), curve[0]),
        *notebook.two_groups(*curve)[1:],
    )


TWO_GROUPS = Exercise(
    id="d3.two_groups",
    points=1,
    example=rebleeding.curve(),
    made_up=lambda rng: [
        {
            "start": made_up.between(rng, 0.8, 1.1),
            "limit": made_up.between(rng, 0.05, 0.2),
            "slope": -made_up.between(rng, 0.05, 0.3),
        }
        for _ in range(4)
    ],
    read=reading.labelled("figures", _GROUPS),
    target=Target(
        "the share of patients at high risk", format=".4f", published=PUBLISHED["p_high"]
    ),
    solvers=[TwoGroupHazard.from_curve],
    mistakes=[
        Mistake(
            "sign of the slope",
            "Your high rate is below the starting hazard. That cannot be right, because the "
            "starting hazard is an average of the two rates. `slope` is already negative, so do "
            "not change its sign before you use the formula.",
            lambda start, limit, slope: notebook.two_groups(start, limit, -slope),
        ),
        Mistake(
            "share of the wrong group",
            "You give the share at low risk. The exercise asks for the share at high risk.",
            _share_changed(lambda p, high, low, start: 1 - p),
        ),
        Mistake(
            "low rate left out of the share",
            "The low-risk group also adds to the starting hazard. In the formula for the share, "
            "subtract the limit in both the top and the bottom of the fraction.",
            _share_changed(lambda p, high, low, start: start / high),
            _share_changed(lambda p, high, low, start: (start - low) / high),
        ),
        Mistake(
            "figures in the wrong order",
            "Your figures are in another order. It should be p_high, rate_high, rate_low.",
            lambda *curve: (*notebook.two_groups(*curve)[1:], notebook.two_groups(*curve)[0]),
            lambda *curve: notebook.two_groups(*curve)[::-1],
        ),
    ],
)


def _negated(tolls: Values) -> Values:
    return {end: -toll for end, toll in tolls.items()}


def _made_up_event(rng: Generator, size: int) -> tuple[Values, Values]:
    """Return the chances and the tolls of an instantaneous state."""
    ends = [*made_up.NAMES[:size], DEAD]
    chances = dict(zip(ends, made_up.shares(rng, size + 1), strict=True))
    tolls = {end: float(rng.integers(1, 9)) for end in ends[: max(1, size - 1)]}
    return made_up.shuffled(rng, chances), made_up.shuffled(rng, tolls)


def _our_event() -> tuple[Values, Values]:
    tree = rebleeding.stochastic_tree()
    return tree.chances["Rebleed"], {end: toll for (_, end), toll in tree.tolls.items()}


def _toll_inputs(event: tuple[Values, Values], quality: Values, weeks: float) -> Inputs:
    chances, tolls = event
    values = {end: round(quality[end] * weeks, 2) for end in chances}
    return {"chances": chances, "values": values, "tolls": tolls}


_TOLL_ADDED = (
    "You add the disutility. It is quality-adjusted time that is lost, so subtract it from the "
    "value of its branch."
)
_TOLL_IGNORED = (
    "Your result leaves out the disutilities in `tolls`. Subtract each one from the value of its "
    "branch."
)

TOLLS = Exercise(
    id="d3.tolls",
    points=1,
    example=lambda: _toll_inputs(
        _our_event(), rebleeding.stochastic_tree().quality, rebleeding.MORTALITY.mean
    ),
    made_up=lambda rng: [
        _toll_inputs(_made_up_event(rng, size), made_up.quality(rng, size), weeks=100)
        for size in made_up.SIZES
    ],
    target=Target("the quality-adjusted weeks after a rebleed at her present age", format=".2f"),
    solvers=SOLVERS,
    mistakes=[
        Mistake(
            "branch without a toll left out",
            "You count only the branches that have a disutility. Loop over `chances`, which has "
            "every branch, and not over `tolls`.",
            lambda c, v, tolls: notebook.after_tolls({end: c[end] for end in tolls}, v, tolls),
        ),
        Mistake(
            "toll added",
            _TOLL_ADDED,
            lambda c, v, tolls: notebook.after_tolls(c, v, _negated(tolls)),
        ),
        Mistake("toll ignored", _TOLL_IGNORED, lambda c, v, tolls: notebook.after_tolls(c, v, {})),
        Mistake(
            "toll paid by everyone",
            "You subtract a disutility for every patient. It applies only to the patients who "
            "take its branch, so subtract it before you multiply by the branch's probability.",
            lambda c, v, tolls: notebook.after_tolls(c, v, {}) - sum(tolls.values()),
            lambda c, v, tolls: notebook.after_tolls(c, v, {}) - max(tolls.values()),
        ),
    ],
)


def _lifetime(
    groups: list[list[float]],
    chances: Values,
    quality: Values,
    tolls: Values,
    stages: int,
    yearly_gamma: float,
    *,
    stages_left: Callable[[int, int], int] = lambda left, stages: left,
    reset: bool = True,
) -> float:
    gamma = yearly_gamma / WEEKS_A_YEAR
    total = waiting = 0.0
    for share, rate in groups:
        waiting = 0.0 if reset else waiting
        for left in range(1, stages + 1):
            values = {end: quality[end] * stages_left(left, stages) / gamma for end in chances}
            rebleed = notebook.after_tolls(chances, values, tolls)
            waiting = (1 + rate * rebleed + gamma * waiting) / (rate + gamma)
        total += share * waiting
    return total


def _in_a_year_of(weeks: float) -> Function:
    return lambda *given: notebook.lifetime_weeks(*given[:-1], given[-1] * WEEKS_A_YEAR / weeks)


def _made_up_lifetime(rng: Generator, size: int, stages: int) -> Inputs:
    chances, tolls = _made_up_event(rng, size)
    shares = made_up.shares(rng, min(size, 3))
    return {
        "groups": [[share, made_up.between(rng, 0.01, 0.3)] for share in shares],
        "chances": chances,
        "quality": made_up.quality(rng, size),
        "tolls": tolls,
        "stages": stages,
        "yearly_gamma": made_up.between(rng, 0.2, 0.9),
    }


def _our_lifetime() -> Inputs:
    risk, (chances, tolls) = rebleeding.hazard(), _our_event()
    return {
        "groups": [[risk.p_high, risk.rate_high], [1 - risk.p_high, risk.rate_low]],
        "chances": chances,
        "quality": {end: rebleeding.stochastic_tree().quality[end] for end in chances},
        "tolls": tolls,
        "stages": YEARLY_MORTALITY.stages,
        "yearly_gamma": YEARLY_MORTALITY.rate,
    }


LIFETIME = Exercise(
    id="d3.lifetime",
    points=3,
    example=_our_lifetime,
    made_up=lambda rng: [
        _made_up_lifetime(rng, size, stages)
        for size, stages in zip(made_up.SIZES, (1, 1, 2, 3, 5, 4), strict=True)
    ],
    target=Target(
        "the quality-adjusted life expectancy from Start, in weeks",
        format=".2f",
        published=PUBLISHED["lifetime"],
    ),
    solvers=SOLVERS,
    supplied=["WEEKS_A_YEAR"],
    mistakes=[
        Mistake(
            "yearly figure in a weekly model",
            "You use the yearly rate of ageing as a weekly rate, so your patient ages by a year "
            "every week. Divide `yearly_gamma` by `WEEKS_A_YEAR`.",
            _in_a_year_of(1),
        ),
        Mistake(
            "weeks in a year rounded",
            "Your result is close, but you use a slightly different number of weeks in a year. "
            "Use `WEEKS_A_YEAR`, which is 365.25 / 7.",
            *map(_in_a_year_of, (52, 365 / 7, 52.14, 52.18, 52.2)),
        ),
        Mistake(
            "toll added",
            _TOLL_ADDED,
            lambda g, c, q, tolls, *erlang: notebook.lifetime_weeks(
                g, c, q, _negated(tolls), *erlang
            ),
        ),
        Mistake(
            "toll ignored",
            _TOLL_IGNORED,
            lambda g, c, q, tolls, *erlang: notebook.lifetime_weeks(g, c, q, {}, *erlang),
        ),
        Mistake(
            "later value not reset",
            "The second group starts from the first group's value. Nothing follows the last "
            "stage, so set the later value back to 0 for each group.",
            partial(_lifetime, reset=False),
        ),
        Mistake(
            "stages left miscounted",
            "You miscount the stages that are left after a rebleed. The count m includes the "
            "present stage. So m is 1 in the last stage, and it equals `stages` in the first.",
            partial(_lifetime, stages_left=lambda left, stages: stages),
            partial(_lifetime, stages_left=lambda left, stages: left - 1),
            partial(_lifetime, stages_left=lambda left, stages: 1),
            partial(_lifetime, stages_left=lambda left, stages: stages + 1 - left),
        ),
        Mistake(
            "rates averaged",
            "You average the groups' rates, so the hazard never falls. Roll back each group at "
            "its own rate, and then take the weighted average of the groups' values.",
            lambda groups, *rest: notebook.lifetime_weeks(
                [[1, sum(p * rate for p, rate in groups)]], *rest
            ),
        ),
        common_mistakes.utilities_ignored(
            lambda g, c, quality, *rest: notebook.lifetime_weeks(
                g, c, {end: float(end != DEAD) for end in quality}, *rest
            )
        ),
    ],
)

EXERCISES = [WEEKLY_RISKS, TWO_GROUPS, TOLLS, LIFETIME]

QUESTIONS = [
    Question(
        "d3.hazard_now",
        right="Events happen at 80 × 0.4 + 320 × 0.1 = 64 a week, among the 400 patients who are "
        "still at risk. So the hazard is 64 / 400 = 0.16 a week. It has fallen from 0.25, because "
        "the first group is now only a fifth of those at risk.",
        wrong={
            0.25: "That is the hazard at the start, when the two groups were the same size. "
            "Weight each rate by the number who are still at risk now.",
            0.064: "You divided by all 1,000 patients who started. A hazard is a rate among only "
            "those who are still at risk.",
            0.5: "Rates add when one patient faces two risks. Here each patient has only one of "
            "the two rates, so take a weighted average.",
            64: "That is the number of events a week in the whole study. Divide it by the number "
            "of patients who are still at risk.",
        },
        within=0.005,
        unit="a week",
        hint="Take the average of the two rates, weighted by the number still at risk in each "
        "group.",
    ),
    Question(
        "d3.rising",
        right="The patients at risk always shift towards the groups with lower rates, so the "
        "average rate can only fall. To get a rising hazard, patients must move on to states with "
        "a higher risk, as they do in Erlang stages.",
        wrong={
            "A": "A large high-risk group makes the hazard start high. But does that group's "
            "share of the patients at risk then grow or shrink?",
            "B": "More groups do allow more shapes of curve. But compare any two of the groups: "
            "which of them loses its patients faster, and what does that do to the average?",
            "C": "The average would be constant if its weights were fixed. But the weights are "
            "the numbers still at risk in each group, and these change with time.",
        },
    ),
    Question(
        "d3.two_kinds",
        right="Like Erlang stages, the groups are a way to shape a curve with constant rates, and "
        "they need not be real. Identical aneurysms that all heal gradually could give exactly "
        "the same hazard. So you can use the mixture to predict rebleeds over the time that the "
        "study covers, but not to claim that there are two kinds of patient.",
        wrong={
            "B": "That is the story behind the model, so it is tempting to believe it. But three "
            "groups, or a smooth range of risks, could fit the study just as well.",
            "C": "The model assumes that, but the fit does not test it. If every aneurysm healed "
            "gradually, the study could see exactly the same falling hazard.",
            "D": "That assumes that the two groups exist in the patients, and not only in the "
            "model. A hazard curve alone cannot show that there is anything for a scan to find.",
        },
    ),
    Question(
        "d3.short_illness",
        right="The model goes on counting a utility of 0.85 for those two weeks, although she has "
        "only 0.25. The disutility takes back the difference: 2 × (0.85 − 0.25) = 1.2 "
        "quality-adjusted weeks.",
        wrong={
            1.5: "That is the loss from full health, 2 × (1 − 0.25). But the model gives her 0.85 "
            "in her usual state, so measure the fall from there.",
            0.5: "That is the quality-adjusted time that she still has while she is ill. The "
            "disutility is the time that she loses.",
            0.6: "That is the fall in utility. Multiply it by the length of the illness to get "
            "quality-adjusted weeks.",
            2: "That is the length of the illness. She does not lose these weeks completely, so "
            "multiply by the fall in her utility.",
            1.7: "That removes all the value of the two weeks, as if her utility fell to 0. It "
            "falls only to 0.25.",
        },
        within=0.02,
        unit="weeks",
        hint="Multiply the length of the illness by the fall in her utility. Give the loss as a "
        "positive number.",
    ),
    Question(
        "d3.which_rate",
        right="The first treatment gains 433 quality-adjusted weeks, and the second gains 362. "
        "The low rate applies to twice as many women, and over about fifty years it causes a "
        "rebleed in most of them.",
        wrong={
            "A": "The low-risk group is larger, and is at risk for much longer. But it is only "
            "twice as large, and each high-risk woman has more to gain, because her rebleed is "
            "almost certain and comes early.",
            "C": "Over the first few years, the high rate does cause far more rebleeds. But these "
            "women may live for another fifty years. What does a rate of about 2% a year add up "
            "to in that time?",
            "D": "That multiplies each rate by the size of its group, which compares the rebleeds "
            "on the first day. But a woman can have only one rebleed in this model, so the harm "
            "cannot keep growing with the rate.",
        },
    ),
    Question(
        "d3.late_study",
        right="Almost all the high-risk patients had their rebleed before they could join the "
        "study, so it measures only the low rate. The analyst's model leaves out the early "
        "rebleeds, which the operation would prevent. A hazard applies to the kind of patient, "
        "and the time since the event, for which it was measured.",
        wrong={
            "A": "In a mixture model, each patient's own rate is indeed constant. But the "
            "patients who reach six months without a rebleed are not the same mix as the patients "
            "who bled yesterday.",
            "B": "That would be so if the analyst kept the first week's hazard for life. But ask "
            "which part of the hazard curve this study measures.",
            "D": "The early period is short, but a rebleed in that period can kill or disable. "
            "The patient then loses decades, and not just a few weeks.",
        },
    ),
    Question(
        "d3.transplant",
        right="In a mixture, the high-risk patients die first, so the hazard falls. With Erlang "
        "stages, the survivors move towards the last stage, so the hazard later rises. The "
        "rebleeding model combines the two in the same way.",
        wrong={
            "A": "Both tools make a changing hazard out of constant rates, so they are easy to "
            "confuse. Think about who is left as time passes. In Erlang stages, are the survivors "
            "closer to death or further from it?",
            "B": "A disutility does suit a short, bad period after an operation. But it only "
            "subtracts quality-adjusted time, and has no effect on when anyone dies.",
            "C": "A third group gives the curve more freedom. But in any mixture of constant "
            "rates, the groups with higher rates shrink faster, so the hazard cannot rise.",
        },
    ),
]
