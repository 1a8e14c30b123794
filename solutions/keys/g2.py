"""G2: pooling trials, and carrying the result into a model."""

import math
from collections.abc import Callable
from functools import partial
from statistics import NormalDist
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import bcg_trials as bcg
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.models.inputs.validation import Array

notebook = answers_for(__file__)

Numbers: TypeAlias = list[float]


def _odds(risk: float) -> float:
    return risk / (1 - risk)


def _risk(odds: float) -> float:
    return odds / (1 + odds)


def _prevented(treated_risk: Callable[[float, float], float]) -> Function:
    return lambda risk, ratio, people: people * (risk - treated_risk(risk, ratio))


ODDS_RATIO = Exercise(
    id="g2.odds_ratio",
    points=2,
    example={"baseline_risk": 0.3, "odds_ratio": 0.384, "people": 1000},
    made_up=lambda rng: [
        {
            "baseline_risk": made_up.between(rng, *risks),
            "odds_ratio": made_up.between(rng, *ratios),
            "people": people,
        }
        for risks, ratios, people in (
            ((0.2, 0.4), (0.3, 0.45), 100),
            ((0.6, 0.7), (0.1, 0.2), 250),
            ((0.1, 0.19), (1.5, 3), 400),
            ((0.02, 0.08), (0.5, 0.9), 5000),
        )
    ],
    target=Target(
        "the cases prevented in 1,000 people, at a baseline risk of 0.3 and an odds ratio of 0.384",
        format=".1f",
    ),
    mistakes=[
        Mistake(
            "odds ratio used as a risk ratio",
            "Your result is the same as multiplying the risk by the odds ratio, which exaggerates "
            "the effect. An odds ratio multiplies the odds. If you did multiply the odds, check "
            "the step back to a risk: it must use only the new odds.",
            _prevented(lambda risk, ratio: risk * ratio),
        ),
        Mistake(
            "odds used as a risk",
            "Your result uses the odds with the treatment as if they were a risk. Turn them back "
            "into a risk before you subtract. If you have that step, check that you use its "
            "result.",
            _prevented(lambda risk, ratio: _odds(risk) * ratio),
        ),
        Mistake(
            "odds subtracted",
            "Your result comes from the difference between the two odds. A number of cases comes "
            "from a risk, so you need the difference between the two risks.",
            lambda risk, ratio, people: people * _odds(risk) * (1 - ratio),
        ),
        Mistake(
            "odds subtracted, then turned into a risk",
            "Your result is the same as subtracting the two odds, and then turning the difference "
            "into a risk. Turn the odds with the treatment into a risk first, and then subtract "
            "the two risks.",
            lambda risk, ratio, people: people * _risk(_odds(risk) * (1 - ratio)),
        ),
        Mistake(
            "risk used as odds",
            "Your result treats the baseline risk as if it were already the odds. Test your code "
            "with an odds ratio of 1, which should prevent no cases.",
            _prevented(lambda risk, ratio: _risk(risk * ratio)),
        ),
        Mistake(
            "odds turned back wrongly",
            "Your risk with the treatment does not match the odds with the treatment. Check each "
            "step between a risk and its odds. Odds of 0.25 mean 0.25 cases for each person who "
            "stays well, which is 0.25 cases in 1.25 people.",
            _prevented(lambda risk, ratio: _odds(_odds(risk) * ratio)),
            _prevented(lambda risk, ratio: 1 / (1 + _odds(risk) * ratio)),
        ),
        Mistake(
            "ratio upside down",
            "Your treatment works the wrong way. The ratio is the odds with the treatment over the "
            "odds without it, so a ratio below 1 should lower the odds. Check too that your odds "
            "are those of being a case, and not of staying well.",
            _prevented(lambda risk, ratio: _risk(_odds(risk) / ratio)),
        ),
        Mistake(
            "ratio upside down, and risks swapped",
            "Your result matches a treatment that works the wrong way, with the sign of the answer "
            "reversed. A ratio below 1 should lower the odds of being a case. The cases prevented "
            "are those without the treatment minus those with it.",
            lambda risk, ratio, people: people * (_risk(_odds(risk) / ratio) - risk),
        ),
        Mistake(
            "ratio upside down, and harm hidden",
            "The size of your answer matches a treatment that works the wrong way. A ratio below 1 "
            "should lower the odds of being a case. Also, your answer is never negative, although "
            "it should be when the treatment causes extra cases.",
            lambda risk, ratio, people: people * abs(risk - _risk(_odds(risk) / ratio)),
        ),
        Mistake(
            "odds ratio used as a hazard ratio",
            "Your result treats the ratio as a hazard ratio, which multiplies a rate. An odds "
            "ratio multiplies the odds, p / (1 − p).",
            _prevented(lambda risk, ratio: 1 - (1 - risk) ** ratio),
        ),
        Mistake(
            "cases that remain",
            "That is the number of cases that still happen with the treatment. The exercise asks "
            "how many fewer there are than without it.",
            lambda risk, ratio, people: people * _risk(_odds(risk) * ratio),
        ),
        Mistake(
            "cases that remain, by a risk ratio",
            "That is the number of cases that would remain if the odds ratio multiplied the risk. "
            "It should multiply the odds, and the step back to a risk must use only the new odds. "
            "Then count the cases prevented, and not those that remain.",
            lambda risk, ratio, people: people * risk * ratio,
        ),
        Mistake(
            "cases that remain, from the odds",
            "That is `people` times the odds with the treatment. Turn those odds back into a risk "
            "first. Then count the cases prevented, and not those that remain.",
            lambda risk, ratio, people: people * _odds(risk) * ratio,
        ),
        Mistake(
            "harm hidden",
            "Your answer is never negative. An odds ratio above 1 means that the treatment causes "
            "extra cases, so the number that it prevents is below 0.",
            lambda *inputs: abs(notebook.cases_prevented(*inputs)),
            lambda *inputs: max(0, notebook.cases_prevented(*inputs)),
        ),
    ],
)

# An answer may use 1.96 or the exact figure, when it reads an interval and when it makes one.
_EXACT = NormalDist().inv_cdf(0.975)


def _whole_width(ratio: float, lower: float, upper: float) -> float:
    return math.log(upper / lower) / 2


_ONE_SIDE: list[Function] = [
    lambda ratio, lower, upper: math.log(upper / ratio),
    lambda ratio, lower, upper: math.log(ratio / lower),
]


def _read(
    reports: list[Numbers], into: float = 1.96, half: Function = _whole_width
) -> tuple[Array, Array]:
    """Return the log ratios and their standard errors."""
    return np.log([each[0] for each in reports]), np.array([half(*r) for r in reports]) / into


def _interval(log_ratio: float, se: float, out: float = 1.96) -> Numbers:
    return [float(np.exp(log_ratio + side * out * se)) for side in (0, -1, 1)]


def _pooled(
    reports: list[Numbers],
    power: float = -2,
    se_from: Callable[[Array], float] = lambda w: w.sum() ** -0.5,
    out: float = 1.96,
    **reading: Any,
) -> Numbers:
    logs, errors = _read(reports, **reading)
    weights = errors**power
    return _interval(np.average(logs, weights=weights), se_from(weights), out)


def _pooled_without_logs(reports: list[Numbers]) -> Numbers:
    ratios, lower, upper = np.array(reports).T
    weights = (2 * 1.96 / (upper - lower)) ** 2
    mean, se = np.average(ratios, weights=weights), weights.sum() ** -0.5
    return [mean, mean - 1.96 * se, mean + 1.96 * se]


def _limits_averaged(reports: list[Numbers]) -> Numbers:
    return list(np.exp(np.average(np.log(reports), axis=0, weights=_read(reports)[1] ** -2)))


def _symmetrical(ratio: float, lower: float, upper: float) -> Numbers:
    half = _whole_width(ratio, lower, upper)
    return [ratio, ratio - half, ratio + half]


def _equally_weighted(reports: list[Numbers]) -> Numbers:
    logs, errors = _read(reports)
    return _interval(logs.mean(), (errors**-2).sum() ** -0.5)


def _with_random_effects(reports: list[Numbers]) -> Numbers:
    logs, errors = _read(reports)
    return _interval(*_random_effects(logs, errors**2)[:2])


def _centred(reports: list[Numbers]) -> list[Numbers]:
    return [[math.sqrt(lower * upper), lower, upper] for _, lower, upper in reports]


def _report(rng: Generator, low: float, high: float, factor: float) -> Numbers:
    ratio, factor = made_up.between(rng, low, high), factor + made_up.between(rng, 0, 0.15)
    return [ratio, round(ratio / factor, 2), round(ratio * factor, 2)]


def _our_reports() -> Inputs:
    pairs = zip(*bcg.log_ratios(), strict=True)
    return {"reports": [[round(x, 2) for x in _interval(y, math.sqrt(v))] for y, v in pairs]}


_WRONG_SCALE = (
    "You measure an interval's width between the ratios themselves. The standard error belongs to "
    "the log ratio, so take the logarithms of the limits first."
)
_TOO_WIDE = (
    "Your interval matches a misplaced factor of 2 or 1.96, which widens it. A trial's two limits "
    "are 2 × 1.96 standard errors apart, so divide the width by 3.92. If you write 2 * 1.96, put "
    "it in brackets. Your own limits should each be 1.96 standard errors from your log ratio."
)
# What half of the width is divided by, in width / 1.96, width / 2, width and width / 2 * 1.96.
_MISREAD = (0.98, 1, 0.5, 1 / 1.96)
_ADDED_TO_THE_RATIO = (
    "Your limits are 1.96 standard errors from the ratio itself. The standard error belongs to the "
    "log ratio, so find the limits on that scale, and then turn them back."
)
_FROM_ONE_SIDE = (
    "You measure a trial's precision from its ratio to one limit. The limits are rounded, so the "
    "two sides differ a little. Use the whole width, from the lower limit to the upper."
)
_CENTRED = (
    "Your results match taking each trial's log ratio from the middle of its interval. The limits "
    "are rounded, so use the ratio that the trial reports."
)
_LOGS_RETURNED = "These are logarithms. Turn all three back into ratios, with `np.exp`."

POOL_REPORTS = Exercise(
    id="g2.pool_reports",
    points=2,
    example=_our_reports,
    made_up=lambda rng: [
        {"reports": [_report(rng, *each) for each in trials]}
        for trials in (
            [(0.4, 0.6, 1.8), (0.7, 0.9, 1.2)],
            [(1.2, 1.8, 1.3), (0.6, 0.9, 2.2), (1.1, 2.5, 1.6)],
            [(0.4, 1.4, 1.2 + 0.2 * n) for n in range(5)],
        )
    ],
    also_right=[partial(_pooled, into=_EXACT), partial(_pooled, out=_EXACT)],
    target=Target("the pooled risk ratio of the 13 trials, from rounded reports", format=".3f"),
    supplied=["with_limits"],
    mistakes=[
        Mistake(
            "pooled without logarithms",
            "You pool the ratios themselves. A ratio's error is close to normal only on the log "
            "scale, so pool the logarithms, and turn the results back at the end.",
            _pooled_without_logs,
        ),
        Mistake(
            "standard error on the wrong scale",
            _WRONG_SCALE,
            partial(_pooled, half=lambda ratio, lower, upper: (upper - lower) / 2),
        ),
        Mistake(
            "weights from the standard error",
            "In your result, each trial's weight is 1 over its standard error. It should be 1 over "
            "its variance, which is the square of the standard error.",
            partial(_pooled, power=-1),
            partial(_pooled, power=-1, se_from=lambda w: (w**2).sum() ** -0.5),
        ),
        Mistake(
            "weights upside down",
            "Your least precise trial gets the most weight. The weight is 1 over the variance.",
            partial(_pooled, power=2),
        ),
        Mistake(
            "variance used as the standard error",
            "Your interval has the pooled variance in place of the standard error. 1 over the "
            "total weight is that variance, and the standard error is its square root.",
            partial(_pooled, se_from=lambda w: 1 / w.sum()),
        ),
        Mistake(
            "standard error from shares of the weight",
            "Your interval comes from a standard error of 1. That happens if you scale the weights "
            "to sum to 1. Use the total of the weights before scaling.",
            partial(_pooled, se_from=lambda w: 1),
        ),
        Mistake(
            "limits averaged",
            "Your interval matches an average of the trials' limits, or of their precision. "
            "Together, the trials are more precise than any one of them. Find the standard error "
            "from the total of the weights.",
            _limits_averaged,
            partial(_pooled, se_from=lambda w: w.mean() ** -0.5),
            lambda reports: list(np.mean(reports, axis=0)),
        ),
        Mistake(
            "interval's width misread", _TOO_WIDE, *(partial(_pooled, into=x) for x in _MISREAD)
        ),
        Mistake(
            "spread from one side",
            _FROM_ONE_SIDE,
            *(partial(_pooled, half=half) for half in _ONE_SIDE),
        ),
        Mistake(
            "weights left out",
            "Every trial counts equally in your pooled ratio. A more precise trial should count "
            "for more, so weight each log ratio by 1 over its own variance.",
            _equally_weighted,
        ),
        Mistake(
            "random effects",
            "That is the random-effects result. This exercise asks for the fixed effect, whose "
            "weights have no between-trial variance in them.",
            _with_random_effects,
        ),
        Mistake(
            "limits on the wrong scale",
            _ADDED_TO_THE_RATIO,
            lambda reports: _symmetrical(*_pooled(reports)),
        ),
        Mistake("centred between the limits", _CENTRED, lambda reports: _pooled(_centred(reports))),
        Mistake("logarithms returned", _LOGS_RETURNED, lambda reports: np.log(_pooled(reports))),
    ],
)

# Each takes the logs, variances, latitudes and latitude, and pools the evidence that it allows.
Pooling: TypeAlias = Callable[[Array, Array, Array, float], tuple[float, float, float]]


def _random_effects(y: Array, v: Array) -> tuple[float, float, float]:
    w = 1 / v
    q = w @ (y - w @ y / w.sum()) ** 2
    tau2 = max(0, (q - len(y) + 1) / (w.sum() - w @ w / w.sum()))
    w = 1 / (v + tau2)
    return w @ y / w.sum(), w.sum() ** -0.5, tau2


def _in_zone(
    y: Array, v: Array, places: Array, place: float, own: bool = True
) -> tuple[float, float, float]:
    keep = ((places < 30) == (place < 30)) == own
    return _random_effects(y[keep], v[keep])


_EVIDENCE: list[Pooling] = [
    lambda *evidence: notebook.meta_regression(*evidence),
    lambda y, v, places, place: _random_effects(y, v),
    _in_zone,
]


def _priced(
    pooling: Pooling,
    variance: Callable[[float, float], float] = lambda se, tau2: se**2 + tau2,
    share: Callable[[float], float] = lambda ratio: 1 - ratio,
) -> Function:
    def price(y: Array, v: Array, places: Array, place: float, loss: float) -> float:
        centre, se, tau2 = pooling(y, v, places, place)
        return loss * share(math.exp(centre + variance(se, tau2) / 2))

    return price


def _with_any_evidence(**wrong: Any) -> list[Function]:
    return [_priced(pooling, **wrong) for pooling in _EVIDENCE]


def _made_up_region(
    rng: Generator, places: list[int], place: int, loss: int, highest: float = -0.5
) -> Inputs:
    """Neighbours disagree, so that some variance is left in each zone and around the line."""
    return {
        "logs": np.array(
            [
                round(highest - at / 100 - 0.6 * (n % 2) - made_up.between(rng, 0, 0.2), 2)
                for n, at in enumerate(places)
            ]
        ),
        "variances": np.array([made_up.between(rng, 0.01, 0.04) for _ in places]),
        "latitudes": np.array(places),
        "latitude": place,
        "loss": loss,
    }


def _our_region() -> Inputs:
    logs, variances = bcg.log_ratios()
    latitudes = np.array([trial.latitude for trial in bcg.TRIALS])
    return {
        "logs": logs,
        "variances": variances,
        "latitudes": latitudes,
        "latitude": 40,
        "loss": 200,
    }


HIGHEST_PRICE = Exercise(
    id="g2.highest_price",
    points=3,
    example=_our_region,
    made_up=lambda rng: [
        _made_up_region(rng, *each)
        for each in (
            ([10, 15, 25, 35, 45, 50], 20, 100),
            ([12, 20, 28, 32, 40, 48, 55], 45, 300),
            ([44, 52, 8, 14, 36, 58, 22, 29], 11, 150, 1.0),  # a vaccine that does harm
        )
    ],
    also_right=_with_any_evidence()[1:],
    target=Target(
        "the highest price at 40°, in pounds, when the loss is £200 a person",
        format=".1f",
        note="The target uses the line. The check accepts the other two choices too.",
    ),
    supplied=["random_effects", "meta_regression", "with_limits"],
    spare=["latitudes", "latitude"],
    mistakes=[
        Mistake(
            "median used as the mean",
            "Your price comes from the pooled ratio, which is the median of the region's ratio. An "
            "expected benefit needs the mean of the region's ratio, and that is higher.",
            *_with_any_evidence(variance=lambda se, tau2: 0),
        ),
        Mistake(
            "interval of the mean",
            "Your price allows only for the uncertainty about the mean of many settings. This "
            "region is one new setting, so the between-trial variance applies to it too.",
            *_with_any_evidence(variance=lambda se, tau2: se**2),
        ),
        Mistake(
            "mean taken as known",
            "You allow for the differences between settings, but you treat their mean as known. "
            "The mean is an estimate, so its standard error adds to the uncertainty.",
            *_with_any_evidence(variance=lambda se, tau2: tau2),
        ),
        Mistake(
            "variance from before the line",
            "You take the mean from the line, but τ² from the analysis that ignores latitude. The "
            "line explains part of that variance. Use the τ² that `meta_regression` returns.",
            _priced(
                lambda y, v, *where: (*_EVIDENCE[0](y, v, *where)[:2], _random_effects(y, v)[2])
            ),
        ),
        Mistake(
            "standard deviations added",
            "You add the standard error to the standard deviation between trials. For independent "
            "errors, it is the variances that add.",
            *_with_any_evidence(variance=lambda se, tau2: (se + math.sqrt(tau2)) ** 2),
        ),
        Mistake(
            "variance and standard error confused",
            "You mix up a standard error and a variance. Pooling returns the mean, then a standard "
            "error, which needs squaring, and then τ², which is a variance already.",
            *_with_any_evidence(variance=lambda se, tau2: se + tau2),
            *_with_any_evidence(variance=lambda se, tau2: se**2 + tau2**2),
            *_with_any_evidence(variance=lambda se, tau2: (se + tau2) ** 2),
        ),
        Mistake(
            "lognormal's mean misread",
            "Your price matches a wrong formula for the mean of a lognormal. Add half of the log "
            "ratio's variance, s² / 2, to the mean log ratio before you take the exponential. "
            "Check whether your own variable holds s or s².",
            *_with_any_evidence(variance=lambda se, tau2: math.sqrt(se**2 + tau2)),
            *_with_any_evidence(variance=lambda se, tau2: 2 * (se**2 + tau2)),
            *_with_any_evidence(variance=lambda se, tau2: -(se**2 + tau2)),
            *_with_any_evidence(variance=lambda se, tau2: (se**2 + tau2) ** 2),
        ),
        Mistake(
            "loss that remains",
            "That is the loss that remains with the vaccine. The region should pay up to the loss "
            "that the vaccine prevents.",
            *_with_any_evidence(share=lambda ratio: ratio),
        ),
        Mistake(
            "loss that remains, at the median",
            "That is the loss that remains with the vaccine, at the median of the ratio. The "
            "region should pay up to the loss that the vaccine prevents. An expected benefit also "
            "needs the mean of the ratio, and not its median.",
            *_with_any_evidence(variance=lambda se, tau2: 0, share=lambda ratio: ratio),
        ),
        Mistake(
            "harm hidden",
            "Your price is never negative. If the mean ratio is above 1, the vaccine is expected "
            "to do harm, so its net benefit is zero only at a price below 0.",
            *_with_any_evidence(share=lambda ratio: max(0, 1 - ratio)),
            *_with_any_evidence(share=lambda ratio: abs(1 - ratio)),
        ),
        Mistake(
            "fixed effect",
            "Your price matches the fixed-effect result, which assumes that every setting has the "
            "same true ratio. In this exercise, the effect really differs between settings, so the "
            "between-trial variance must count.",
            lambda y, v, places, place, loss: loss * (1 - math.exp(np.average(y, weights=1 / v))),
            _priced(lambda y, v, *_: (np.average(y, weights=1 / v), (1 / v).sum() ** -0.5, 0)),
        ),
        Mistake(
            "wrong zone",
            "For some regions, you pool the trials of the other zone. Keep the trials that are on "
            "the same side of 30° as `latitude`, whichever side that is.",
            _priced(partial(_in_zone, own=False)),
            _priced(lambda y, v, places, place: _in_zone(y, v, places, 0)),
            _priced(lambda y, v, places, place: _in_zone(y, v, places, 90)),
        ),
    ],
)


def _chained(
    first: Numbers,
    second: Numbers,
    signs: tuple[int, int] = (1, 1),
    se_from: Callable[[float, float], float] = math.hypot,
    out: float = 1.96,
    **reading: Any,
) -> Numbers:
    logs, errors = _read([first, second], **reading)
    return _interval(float(logs @ signs), se_from(*errors), out)


INDIRECT = Exercise(
    id="g2.indirect",
    points=2,
    example={"new_vs_old": [0.8, 0.6, 1.07], "old_vs_none": [0.5, 0.34, 0.74]},
    made_up=lambda rng: [
        {"new_vs_old": _report(rng, *new), "old_vs_none": _report(rng, *old)}
        for new, old in (
            ((0.7, 0.9, 1.2), (0.4, 0.6, 1.6)),
            ((1.1, 1.5, 1.9), (0.5, 0.7, 1.3)),
            ((0.4, 0.6, 2.2), (0.7, 0.9, 1.1)),
        )
    ],
    also_right=[partial(_chained, into=_EXACT), partial(_chained, out=_EXACT)],
    target=Target("the new vaccine's upper limit", lambda answer: answer["entry 2"], ".3f"),
    supplied=["with_limits"],
    mistakes=[
        Mistake(
            "ratios divided",
            "Your ratio is one trial's ratio divided by the other's. Subtracting their logarithms "
            "gives that too. It suits two ratios with the same comparator. Here, one leads from no "
            "vaccine to the old one, and the other leads on from the old one to the new.",
            partial(_chained, signs=(1, -1)),
            partial(_chained, signs=(-1, 1)),
            lambda first, second: list(np.divide(first, second)),
            partial(_chained, signs=(1, -1), se_from=lambda a, b: a + b),
        ),
        Mistake(
            "ratio used as a logarithm",
            "Your results treat the product of the two ratios as if it were a log ratio. Take its "
            "logarithm before you make the interval.",
            lambda first, second: _interval(
                first[0] * second[0], math.hypot(*_read([first, second])[1])
            ),
        ),
        Mistake(
            "standard errors added",
            "Your interval matches adding the standard errors, or multiplying the limits. That "
            "widens it, because it assumes that both trials err in the same direction. Their "
            "errors are independent, so add the variances, and take the square root last.",
            partial(_chained, se_from=lambda a, b: a + b),
            lambda first, second: list(np.multiply(first, second)),
        ),
        Mistake(
            "variance used as the standard error",
            "Your interval has the variance in place of the standard error. The standard error is "
            "the square root of the variance.",
            partial(_chained, se_from=lambda a, b: a**2 + b**2),
        ),
        Mistake(
            "standard errors not squared",
            "Your interval matches adding the standard errors as if they were variances. Square "
            "each of them before you add them and take the square root.",
            partial(_chained, se_from=lambda a, b: math.sqrt(a + b)),
        ),
        Mistake(
            "one trial taken as certain",
            "Your interval has the uncertainty of only one trial. Both ratios are estimates, so "
            "both variances count.",
            partial(_chained, se_from=lambda a, b: a),
            partial(_chained, se_from=lambda a, b: b),
        ),
        Mistake(
            "trials pooled",
            "Your interval has the precision of the two trials pooled, as if they estimated the "
            "same ratio. They estimate two different steps, and each step adds its own "
            "uncertainty.",
            lambda first, second: _pooled([first, second]),
            partial(_chained, se_from=lambda a, b: (a**-2 + b**-2) ** -0.5),
        ),
        Mistake(
            "standard error on the wrong scale",
            _WRONG_SCALE,
            partial(_chained, half=lambda ratio, lower, upper: (upper - lower) / 2),
        ),
        Mistake(
            "interval's width misread", _TOO_WIDE, *(partial(_chained, into=x) for x in _MISREAD)
        ),
        Mistake(
            "spread from one side",
            _FROM_ONE_SIDE,
            *(partial(_chained, half=half) for half in _ONE_SIDE),
        ),
        Mistake(
            "limits on the wrong scale",
            _ADDED_TO_THE_RATIO,
            lambda *two: _symmetrical(*_chained(*two)),
        ),
        Mistake(
            "centred between the limits",
            _CENTRED,
            lambda first, second: _chained(_centred([first])[0], _centred([second])[0]),
        ),
        Mistake("logarithms returned", _LOGS_RETURNED, lambda *two: np.log(_chained(*two))),
    ],
)

EXERCISES = [ODDS_RATIO, POOL_REPORTS, HIGHEST_PRICE, INDIRECT]

QUESTIONS = [
    Question(
        "g2.more_precise",
        right="The variance is about 0.15 in X, and 0.026 in Y. When an event is rare, the terms "
        "1/a and 1/c are much larger than the other two. So the precision of a ratio depends "
        "mainly on the number of cases.",
        wrong={
            "A": "More people do help, if they bring more cases. But put both trials into the "
            "formula for the variance, and see which of its four terms are large.",
            "C": "The ratio sets the centre of the interval. Its width comes from the variance, "
            "which depends on the four counts.",
        },
    ),
    Question(
        "g2.own_baseline",
        right="The risk ratio is 8 / 20 = 0.4. Of 1,000 people in your region, 30 would get the "
        "disease without the vaccine, and 30 × 0.4 = 12 with it. So it prevents 18 cases.",
        wrong={
            120: "That is the number prevented in the trial, where the risk was much higher. In "
            "your region, only 30 people in 1,000 would get the disease at all.",
            12: "That is the number who still get the disease with the vaccine. How many would "
            "have got it without the vaccine?",
            30: "That is the number of cases without the vaccine. It prevents only some of them.",
            600: "The vaccine prevents 60% of the cases. But most of the 1,000 people would never "
            "have become a case.",
            3.6: "You used the trial's difference in risk, 0.12, as the share of cases that are "
            "prevented. Divide the trial's two risks to get its risk ratio.",
        },
        within=0.1,
        unit="cases",
        hint="Find the trial's risk ratio. Then count your region's cases in 1,000 people, without "
        "the vaccine and with it.",
    ),
    Question(
        "g2.weight",
        right="The variances are 0.01 and 0.09, so the weights are 100 and 11.1. The first trial "
        "has 100 / 111.1 = 90% of the total. A third of the standard error gives nine times the "
        "weight.",
        wrong={
            75: "That uses 1 over the standard error as the weight. The weight is 1 over the "
            "variance, so square each standard error first.",
            10: "That is the second trial's share. The smaller variance gets the larger weight.",
            25: "That gives more weight to the larger standard error. The weight is 1 over the "
            "square of the standard error.",
            50: "That gives both trials the same weight, but the first is more precise.",
            0.9: "That is the share as a fraction. Give it as a percentage.",
        },
        within=0.5,
        unit="%",
        hint="Square each standard error, and take 1 over the result. Then divide the first weight "
        "by the sum of both.",
    ),
    Question(
        "g2.more_trials",
        right="More trials shrink the standard error of the mean. They do not make the settings "
        "more alike, so τ² stays. Even with no error in the mean, the prediction interval would "
        "run from about 0.16 to about 1.45.",
        wrong={
            "A": "More data do shrink a standard error. But one of the intervals also includes τ². "
            "Do more trials make the settings more alike?",
            "B": "The trials do disagree as much as before. But an average of hundreds of results "
            "is more precise than an average of thirteen, even when they disagree.",
            "C": "The prediction interval is the wider one, so it may seem to have more room to "
            "shrink. But look at which part of its variance depends on the number of trials.",
        },
    ),
    Question(
        "g2.wider_interval",
        right="The wider distribution has the same median but a higher mean, so the expected "
        "benefit falls, from about £11 to about −£6. The EVPI rises from about £3 to about £23.",
        wrong={
            "A": "That would be true if the distribution widened equally on both sides. But "
            "compare how far each limit moves from 0.49. Then try the first slider.",
            "B": "The median does stay the same. But a PSA uses the whole distribution, and not "
            "only its middle. Try the first slider.",
            "D": "The wider interval does include some very good ratios, such as 0.16. But it also "
            "includes very bad ones. Try the first slider.",
        },
    ),
    Question(
        "g2.transitivity",
        right="Latitude changes the ratio itself. So A would look better than B even if the two "
        "vaccines were identical. Before an indirect comparison, check that the trials are alike "
        "in anything that changes the treatment's effect.",
        wrong={
            "B": "A larger trial gives a more precise ratio. That changes the width of the "
            "comparison's interval, but it does not push the comparison to one side.",
            "C": "That would bias a comparison of the two vaccinated arms. But each ratio is "
            "measured against its own control arm, and here it does not depend on that arm's risk.",
            "D": "Unequal arms can mislead if you add up the counts of several trials. A risk "
            "ratio within one trial already allows for the size of each arm.",
        },
    ),
    Question(
        "g2.interval_meaning",
        right="The confidence interval describes the centre of the settings' true ratios, and it "
        "lies below 1. With a large between-trial variance, a single setting can be far from that "
        "centre. You need the prediction interval to see how far.",
        wrong={
            "A": "This is a very common reading. But a range for the settings must include the "
            "between-trial variance in full, and this interval shrinks as trials are added.",
            "C": "A large trial would measure the true ratio of its own setting precisely. With a "
            "large between-trial variance, that ratio can lie well outside this interval.",
            "D": "Those percentages do match the limits. But trials compare groups, and the "
            "interval says nothing about how the effect varies from one patient to another.",
        },
    ),
    Question(
        "g2.report",
        right="With three small trials, Q often misses large differences between settings. The "
        "fixed effect then assumes that there are none, so the low EVPI may come from that "
        "assumption. The report should also try a believable τ², such as one from similar reviews.",
        wrong={
            "A": "One big trial sounds better than three small ones. But adding the counts can "
            "bias the ratio, and it hides any differences between the trials.",
            "B": "More draws would give the same EVPI more precisely. They cannot add uncertainty "
            "that the distribution leaves out.",
            "D": "Either ratio can be pooled, if the model applies it correctly. A change of ratio "
            "would not add any uncertainty that the analysis has left out.",
        },
    ),
]
