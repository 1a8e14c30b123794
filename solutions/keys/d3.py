"""D3: a risk that declines, and tolls."""

from collections.abc import Callable
from dataclasses import astuple
from functools import partial
from itertools import accumulate

from numpy.random import Generator

from hazen_utils.cases import rebleeding
from hazen_utils.cases.rebleeding import PUBLISHED, WEEKS_A_YEAR, YEARLY_MORTALITY
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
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
        note="The published figure is the target to which the two groups were fitted.",
    ),
    solvers=[TwoGroupHazard.survival],
    mistakes=[
        Mistake(
            "rates averaged",
            "You average the two rates and give everyone the result, which is one group with a "
            "constant rate. Work out each group's survival first, and average those.",
            lambda p, high, low, weeks: notebook.weekly_risks(
                1, p * high + (1 - p) * low, 0, weeks
            ),
        ),
        Mistake(
            "risk among those still free",
            "You give the risk among patients who have not yet bled again. That is a useful "
            "figure, but this exercise asks for a share of all who started: do not divide.",
            _among_those_still_free,
        ),
        Mistake(
            "risk accumulated",
            "You give the probability of a rebleed by the end of each week. For one during the "
            "week, subtract survival at its end from survival at its start.",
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
            "You use each rate as a weekly probability. The chance of lasting t weeks at a "
            "constant rate is `math.exp(-rate * t)`.",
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
            "Your high rate is below the starting hazard, which is an average of the two rates. "
            "The slope is negative already, so subtracting it makes the rate larger.",
            lambda start, limit, slope: notebook.two_groups(start, limit, -slope),
        ),
        Mistake(
            "share of the wrong group",
            "You give the share at low risk. The exercise asks for the share at high risk.",
            _share_changed(lambda p, high, low, start: 1 - p),
        ),
        Mistake(
            "low rate left out of the share",
            "The low-risk group adds to the starting hazard too. Subtract the limit both above "
            "and below the line.",
            _share_changed(lambda p, high, low, start: start / high),
            _share_changed(lambda p, high, low, start: (start - low) / high),
        ),
        Mistake(
            "figures in the wrong order",
            "The three figures are right, but the order should be p_high, rate_high, rate_low.",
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


_TOLL_ADDED = "You add the toll. It is time lost, so subtract it from the value of its branch."
_TOLL_IGNORED = "The tolls play no part in your answer. Subtract each from its branch's value."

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
            "You count only the branches that have a toll. Loop over `chances`, not `tolls`.",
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
            "Every patient pays a toll in your answer. Only those who take its branch do, so "
            "subtract it before you multiply by the probability.",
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
        "the quality-adjusted weeks from Start", format=".2f", published=PUBLISHED["lifetime"]
    ),
    solvers=SOLVERS,
    supplied=["WEEKS_A_YEAR"],
    mistakes=[
        Mistake(
            "yearly figure in a weekly model",
            "Your patient ages a year every week. Divide `yearly_gamma` by `WEEKS_A_YEAR`.",
            _in_a_year_of(1),
        ),
        Mistake(
            "weeks in a year rounded",
            "Nearly: your year is slightly off. Use `WEEKS_A_YEAR`, which is 365.25 / 7.",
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
            "The time left after a rebleed does not match the stage. In the last stage, one "
            "stage is left, the present one; in the first, all of them are.",
            partial(_lifetime, stages_left=lambda left, stages: stages),
            partial(_lifetime, stages_left=lambda left, stages: left - 1),
            partial(_lifetime, stages_left=lambda left, stages: 1),
            partial(_lifetime, stages_left=lambda left, stages: stages + 1 - left),
        ),
        Mistake(
            "rates averaged",
            "You average the groups' rates, so the risk never declines. Roll back each group at "
            "its own rate, and average the lifetimes.",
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
