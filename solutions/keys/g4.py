"""G4: calibrating inputs that nobody observed."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import hidden_recurrence as registry
from hazen_utils.cases import sick_sicker_targets
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.models.inputs.validation import Array

notebook = answers_for(__file__)

Numbers: TypeAlias = list[float]


def _states(recur: float, die: float, month: int, twice: bool = False) -> tuple[float, float]:
    """Return the shares in Clear and in Recurred. With ``twice``, a new recurrence may kill."""
    clear, recurred = 1.0, 0.0
    for _ in range(month):
        new = clear * recur
        clear, recurred = clear - new, recurred * (1 - die) + new * (1 - die * twice)
    return clear, recurred


def _alive(recur: float, die: float, month: int) -> float:
    return sum(_states(recur, die, month))


def _from_those_left(recur: float, die: float, month: int) -> tuple[float, float]:
    clear, recurred = 1.0, 0.0
    for _ in range(month):
        clear *= 1 - recur
        recurred = recurred * (1 - die) + clear * recur
    return clear, recurred


_TWICE = (
    "Some of your patients have a recurrence and die in the same month. A patient makes at most "
    "one move in a month, so only those who were Recurred at its start can die in it."
)
_LOST = (
    "Your results match a model in which some patients leave Clear and arrive nowhere. That "
    "happens if you reduce Clear first, and then work out the new recurrences from the reduced "
    "share. Use the share at the start of the month."
)


def _constant(se: float) -> float:
    return math.log(se * math.sqrt(2 * math.pi))


def _scored(
    model: Callable[[float, float, int], float] = _alive,
    term: Callable[[float, float], float] = lambda z, se: -(z**2) / 2 - _constant(se),
) -> Function:
    def score(recur: float, die: float, months: list[int], seen: Numbers, errors: Numbers) -> float:
        rows = zip(months, seen, errors, strict=True)
        return sum(term((x - model(recur, die, month)) / se, se) for month, x, se in rows)

    return score


def _two_probabilities(rng: Generator) -> Inputs:
    both = rng.permutation([made_up.between(rng, 0.06, 0.14), made_up.between(rng, 0.2, 0.35)])
    return {"p_recur": float(both[0]), "p_die": float(both[1])}


def _made_up_targets(rng: Generator, months: list[int]) -> Inputs:
    return _two_probabilities(rng) | {
        "months": months,
        "shares": [round(0.93**month - made_up.between(rng, 0, 0.03), 2) for month in months],
        "errors": [made_up.between(rng, 0.02, 0.06) for _ in months],
    }


SCORE = Exercise(
    id="g4.score",
    points=2,
    example={
        "p_recur": 0.1,
        "p_die": 0.1,
        "months": registry.MONTHS.tolist(),
        "shares": registry.TARGETS.tolist(),
        "errors": registry.ERRORS.tolist(),
    },
    made_up=lambda rng: [
        _made_up_targets(rng, months) for months in ([2], [0, 1, 3], [3, 6, 12], [9, 2, 15, 5])
    ],
    target=Target(
        "the log-likelihood with both inputs at 0.1",
        format=".4f",
        published=registry.PUBLISHED["Log-likelihood with both probabilities at 0.1"],
    ),
    mistakes=[
        Mistake(
            "a month ahead",
            "Your patients die one month too soon, and two mistakes have just that effect. Do you "
            "let a patient have a recurrence and die in the same month? Or do you look one month "
            "too far ahead? The share alive should be 1 at both month 0 and month 1.",
            _scored(lambda recur, die, month: sum(_states(recur, die, month, twice=True))),
            _scored(lambda recur, die, month: _alive(recur, die, month + 1)),
        ),
        Mistake("patients lost", _LOST, _scored(lambda *at: sum(_from_those_left(*at)))),
        Mistake(
            "only Clear is alive",
            "Your score counts only the patients in Clear as alive. The registry counts everybody "
            "who is alive, and that includes the patients in Recurred. If you do add Recurred, "
            "check that patients arrive there.",
            _scored(lambda *at: _states(*at)[0]),
        ),
        Mistake(
            "share dead",
            "You compare the targets with the share who have died. The targets are shares alive.",
            _scored(lambda *at: 1 - _alive(*at)),
        ),
        Mistake(
            "a month behind",
            "You compare each target with the model one month too early. Month 0 is the start, "
            "so the target for month 2 belongs with the cohort after two cycles.",
            _scored(lambda recur, die, month: _alive(recur, die, month - 1)),
        ),
        Mistake(
            "months ignored",
            "You take the targets to be for one month after another. There may be gaps, and they "
            "may be in any order, so look up each target's own month in `months`.",
            *(
                partial(
                    lambda first, a, b, months, *rest: _scored()(
                        a, b, range(first, first + len(months)), *rest
                    ),
                    first,
                )
                for first in (0, 1, 2)
            ),
        ),
        Mistake(
            "second term left out",
            "The formula's second term is missing from your score. You would find the same best "
            "inputs without it, but this exercise asks for both terms, to compare with the "
            "published score.",
            _scored(term=lambda z, se: -(z**2) / 2),
        ),
        Mistake(
            "second term wrong",
            "The second term of your score does not match the formula. Subtract the natural "
            "logarithm of SE × √(2π). Only 2π is under the square root.",
            *(
                _scored(term=partial(lambda second, z, se: -(z**2) / 2 - second(se), second))
                for second in (
                    lambda se: _constant(se) / math.log(10),
                    lambda se: _constant(math.sqrt(se)),
                    lambda se: math.log(se * 2 * math.pi),
                    lambda se: math.exp(_constant(se)),
                    lambda se: -_constant(se),
                )
            ),
        ),
        Mistake(
            "penalty not halved",
            "Your penalty for each target is z², which is twice as large as it should be.",
            _scored(term=lambda z, se: -(z**2) - _constant(se)),
        ),
        Mistake(
            "penalty added",
            "Your score rises when the model misses a target. The penalty z² / 2 must be "
            "subtracted. Note that `(-z) ** 2` is positive.",
            _scored(term=lambda z, se: z**2 / 2 - _constant(se)),
        ),
        Mistake(
            "negative log-likelihood",
            "That is the negative of the log-likelihood, which is what you give to a search for a "
            "minimum. Here a better fit should have a higher score.",
            _scored(term=lambda z, se: z**2 / 2 + _constant(se)),
        ),
    ],
)


def _relative(scores: Array) -> Array:
    return np.asarray(np.exp(scores - scores.max()))


def _weighed(
    weight: Callable[[Array], Array] = _relative,
    mean: Callable[[Array, Array], Any] = lambda w, gains: w @ gains / w.sum(),
    chance: Callable[[Array, Array, float], Any] = lambda w, g, n: w @ (g >= n) / w.sum(),
) -> Function:
    def weigh_up(scores: Numbers, gains: Numbers, needed: float) -> Numbers:
        weights = weight(np.array(scores))
        return [mean(weights, np.array(gains)), chance(weights, np.array(gains), needed)]

    return weigh_up


def _made_up_draws(rng: Generator, count: int, level: int, far: int = 0) -> Inputs:
    """One gain is just what is needed. With ``far``, the first draw fits far worse."""
    scores = level + rng.choice(40, size=count, replace=False) / 10
    scores[0] -= far
    gains = rng.choice(np.arange(1.0, 15), size=count, replace=False)
    return {
        "scores": scores.round(1).tolist(),
        "gains": gains.tolist(),
        "needed": float(np.sort(gains)[count // 2]),
    }


def _our_draws() -> Inputs:
    recur, die = np.reshape(np.meshgrid(*2 * [np.linspace(0.048, 0.124, 5)]), (2, -1))
    return {
        "scores": registry.log_likelihood(recur, die).round(2).tolist(),
        "gains": (0.5 / recur).round(2).tolist(),
        "needed": 6.0,
    }


WEIGH_UP = Exercise(
    id="g4.weigh_up",
    points=2,
    example=_our_draws,
    made_up=lambda rng: [
        _made_up_draws(rng, *each)
        for each in ((2, 0), (3, -6), (5, 20), (4, -2000), (6, 2000), (8, -900, 9000))
    ],
    target=Target("the mean gain in months, over 25 pairs of the chapter's inputs", format=".2f"),
    may_round=False,
    mistakes=[
        Mistake(
            "likelihoods out of range",
            "Your results fail for very high or very low scores, whose likelihoods the computer "
            "cannot hold. Only the differences between the scores matter. Can you move all the "
            "scores so that the best one is at a safe size?",
            _weighed(np.exp),
        ),
        Mistake(
            "shifted by the wrong score",
            "Your results fail when one draw fits far worse than the others. That happens if you "
            "measure the scores from that draw's score, or from their mean. The good scores are "
            "then too high for the computer. Measure from the highest score.",
            _weighed(lambda scores: np.exp(scores - scores.min())),
            _weighed(lambda scores: np.exp(scores - scores.mean())),
        ),
        Mistake(
            "scores cut off",
            "For very high or very low scores, all your draws get the same weight, although some "
            "fit better than others. That happens if you cut off the scores at a limit, or switch "
            "to equal weights when the likelihoods fail. Bring the scores to a safe size in a way "
            "that keeps the differences between them.",
            _weighed(lambda scores: np.exp(scores.clip(-700, 700))),
        ),
        Mistake(
            "scores divided",
            "You divide the scores to make them smaller. That changes the differences between "
            "them, and so it changes the weights. Bring the scores to a safe size in a way that "
            "keeps their differences.",
            *(
                _weighed(partial(lambda size, scores: np.exp(scores / size(scores)), size))
                for size in (np.max, np.sum, lambda x: abs(x).max(), lambda x: abs(x.max()))
            ),
        ),
        Mistake(
            "scores as weights",
            "Your weights follow the log-likelihoods themselves. They must be in proportion to "
            "the likelihoods, so undo the logarithm.",
            _weighed(lambda scores: scores),
            _weighed(lambda scores: scores - scores.max()),
            _weighed(lambda scores: scores - scores.min()),
        ),
        Mistake(
            "fit ignored",
            "Every draw counts equally in your results, so they describe the prior. A draw that "
            "fits better should count for more.",
            _weighed(np.ones_like),
        ),
        Mistake(
            "best draw only",
            "Only the draw that fits best counts in your results. Another draw may fit almost as "
            "well and give a very different gain, so every draw must count, by its weight.",
            _weighed(lambda scores: 1.0 * (np.arange(len(scores)) == scores.argmax())),
        ),
        Mistake(
            "weights not scaled",
            "Your weights do not add up to 1. Divide each of them by their sum.",
            _weighed(mean=lambda w, gains: w @ gains, chance=lambda w, g, n: w @ (g >= n)),
        ),
        Mistake(
            "draws counted",
            "Your probability is the plain share of the draws that gain enough. Those draws are "
            "not equally likely, so use their weights for the probability too.",
            _weighed(chance=lambda w, gains, needed: np.mean(gains >= needed)),
        ),
        Mistake(
            "equal gain left out",
            "You leave out a draw whose gain is exactly `needed`. The exercise asks for a gain of "
            "at least that much.",
            _weighed(chance=lambda w, gains, needed: w @ (gains > needed) / w.sum()),
        ),
    ],
)

_ANOTHER_STUDY = (
    "If that is the study that you chose, choose another. If it is not, check who your share "
    "counts, and what it divides by."
)
# Each useful study, from the shares in Clear and in Recurred.
Study: TypeAlias = Callable[[float, float], float]
_USEFUL: list[Study] = [
    lambda clear, recurred: recurred / (clear + recurred),
    lambda clear, recurred: recurred,
    lambda clear, recurred: (1 - clear - recurred) / (1 - clear),
]


def _both_ways(share: Callable[[float, float, int], float]) -> Function:
    return lambda recur, die, month: [share(recur, die, month), share(die, recur, month)]


def _studied(
    study: Study, states: Callable[..., tuple[float, float]] = _states, late: int = 0
) -> Function:
    return _both_ways(lambda recur, die, month: study(*states(recur, die, month + late)))


def _from_survival(share: Callable[[Callable[[int], float]], float]) -> list[Function]:
    """``share`` is given the share alive, by the number of months after the study's month."""

    def predict(late: int, recur: float, die: float, month: int) -> float:
        return share(lambda after: _alive(recur, die, month + late + after))

    return [_both_ways(partial(predict, late)) for late in (0, 1, -1)]


NEW_TARGET = Exercise(
    id="g4.new_target",
    points=2,
    example={"p_recur": 0.1244, "p_die": 0.0481, "month": 12},
    made_up=lambda rng: [_two_probabilities(rng) | {"month": month} for month in (2, 3, 7, 18)],
    also_right=[_studied(study) for study in _USEFUL[1:]],
    target=Target(
        "a useful study's share at month 12, if recurrence is fast",
        format=".3f",
        note="Three studies on the list work, and each of them predicts a different share.",
    ),
    may_round=False,
    mistakes=[
        Mistake(
            "deaths in one month",
            "Your two predictions are equal. The share who die in a month is the fall in the "
            "survival curve, and both answers have the same curve. " + _ANOTHER_STUDY,
            *_from_survival(lambda alive: alive(-1) - alive(0)),
        ),
        Mistake(
            "later survival",
            "Your two predictions are equal. The chance of living 12 more months is one point of "
            "the survival curve divided by another, and both answers have the same curve. "
            + _ANOTHER_STUDY,
            *_from_survival(lambda alive: alive(12) / alive(0)),
        ),
        Mistake(
            "risk of death among the living",
            "Your two predictions are equal. This share looks like `p_die`, but it is taken over "
            "Clear and Recurred together, so it follows from the survival curve. " + _ANOTHER_STUDY,
            *_from_survival(lambda alive: 1 - alive(0) / alive(-1)),
        ),
        Mistake(
            "survival again",
            "Your two predictions are equal, because they are the share of all patients who are "
            "alive, or who have died. The registry already has that. Which group does your study "
            "count, and out of which group?",
            *_from_survival(lambda alive: alive(0)),
            *_from_survival(lambda alive: 1 - alive(0)),
        ),
        Mistake(
            "the dead counted as recurred",
            "Your figures equal the share of all patients who have ever had a recurrence, "
            "including those who have since died. No study on the list measures that. Check that "
            "patients leave Recurred when they die. If they do, check who your study counts, and "
            "what it divides by.",
            _studied(lambda clear, recurred: 1 - clear),
        ),
        Mistake(
            "not a share of its group",
            "You divide by a group that does not hold everyone whom you count. The living "
            "patients do not include the dead. The patients who have had a recurrence do include "
            "the dead, as well as those in Recurred.",
            _studied(lambda clear, recurred: (1 - clear) / (clear + recurred)),
            _studied(lambda clear, recurred: (1 - clear - recurred) / recurred),
        ),
        Mistake(
            "inputs returned",
            "Your two predictions equal the two inputs. Each input applies to the patients in one "
            "state, for one month, and no study on the list measures that. Follow the cohort to "
            "`month`, and check who your study counts, and what it divides by.",
            _both_ways(lambda recur, die, month: die),
            _both_ways(lambda recur, die, month: recur),
        ),
        Mistake(
            "opposite share",
            "That is 1 minus the share that one of the useful studies measures. It would separate "
            "the answers just as well, but give the share as the list describes it.",
            *(_studied(partial(lambda f, *both: 1 - f(*both), study)) for study in _USEFUL),
        ),
        Mistake(
            "two moves in a month",
            _TWICE,
            *(_studied(study, partial(_states, twice=True)) for study in _USEFUL),
        ),
        Mistake("patients lost", _LOST, *(_studied(study, _from_those_left) for study in _USEFUL)),
        Mistake(
            "wrong month",
            "Your study can separate the answers, but your shares are one month too early or too "
            "late. Month 0 is the start, so run exactly `month` cycles.",
            *(_studied(study, late=late) for study in _USEFUL for late in (1, -1)),
        ),
        Mistake(
            "inputs not swapped",
            "Your study can separate the answers, but you give the same prediction twice. For the "
            "second one, use `p_die` as the probability of recurrence, and `p_recur` as that of "
            "death.",
            *(partial(lambda f, *at: 2 * [f(*_states(*at))], study) for study in _USEFUL),
        ),
    ],
)

_UNKNOWN = ("p_worsen", "hr_sick", "hr_sicker")


def _shares(
    p_sick: float, p_recover: float, rates: Numbers, unknown: Any, fault: str = ""
) -> list[dict[str, Any]]:
    """Return each kind of target at the end of each year."""
    p_worsen, *ratios = unknown
    if fault == "both ratios":
        ratios[1] = ratios[0] * ratios[1]
    cohort, years = [1.0, 0.0, 0.0], []
    for rate in rates:
        rate = rates[0] if fault == "first rate" else rate
        living = [1 - rate * x if fault == "no exp" else np.exp(-rate * x) for x in (1, *ratios)]
        if fault == "ratio of probability":
            living = [1 - x * (1 - np.exp(-rate)) for x in (1, *ratios)]
        before, after = ([1, 1, 1], living) if fault == "moves first" else (living, [1, 1, 1])
        healthy, sick, sicker = (share * p for share, p in zip(cohort, before, strict=True))
        net_ill = healthy * p_sick - sick * p_recover
        worsen = sick * p_worsen * (1 - p_recover * (fault == "after recovery"))
        moved = [healthy - net_ill, sick + net_ill - worsen, sicker + worsen]
        cohort = [share * p for share, p in zip(moved, after, strict=True)]
        alive, ill = sum(cohort), sum(cohort[1:])
        years.append(
            {
                "alive": alive,
                "ill": ill / (1 if fault in ("ill of all", "both of all") else alive),
                "sicker": cohort[2] / {"of living": alive, "both of all": 1}.get(fault, ill),
            }
        )
    return years


def _calibrate(
    p_sick: float,
    p_recover: float,
    death_rates: Numbers,
    ranges: dict[str, Numbers],
    targets: dict[str, list[Any]],
    fault: str = "",
) -> dict[str, float]:
    sizes = zip(_UNKNOWN, (60, 12, 12), strict=True)
    axes = [
        np.linspace(ranges[name][0], ranges[name][1], 2 * size + 1)[1::2] for name, size in sizes
    ]
    grid = np.meshgrid(*axes, sparse=True)
    years = _shares(p_sick, p_recover, death_rates, grid, fault)
    scores = sum(
        -(((share - years[year - 1 - (fault == "early")][kind]) / se) ** 2) / 2
        for kind, rows in targets.items()
        for year, share, se in rows
    )
    weights = _relative(np.asarray(scores) * (2 if fault == "not halved" else 1))
    return {
        name: float((weights * values).sum() / weights.sum())
        for name, values in zip(_UNKNOWN, grid, strict=True)
    }


def _made_up_problem(
    rng: Generator, years: list[int], worsen: float, ratios: Numbers, loose: float = 0.04
) -> Inputs:
    """The true inputs are off the middles of their ranges, and the targets are loose enough that
    random draws find them at least as easily as in the published problem."""
    p_sick, p_recover = made_up.between(rng, 0.25, 0.32), made_up.between(rng, 0.25, 0.35)
    first = made_up.between(rng, 0.8, 1.2) / 100
    rates = [round(first * (1 + year / 2), 4) for year in range(years[-1])]
    shares = _shares(p_sick, p_recover, rates, (worsen, *ratios))
    return {
        "p_sick": p_sick,
        "p_recover": p_recover,
        "death_rates": rates,
        "ranges": {
            "hr_sicker": [2.0, 3 * ratios[1]],
            "p_worsen": [0.1, 0.6],
            "hr_sick": [1.0, 3 * ratios[0]],
        },
        "targets": {
            kind: [[year, round(float(shares[year - 1][kind]), 2), se] for year in at]
            for kind, se, at in (
                ("ill", 0.03, years[-1:]),
                ("alive", 0.02, years),
                ("sicker", loose, years),
            )
        },
    }


CALIBRATE = Exercise(
    id="g4.calibrate",
    points=3,
    example=sick_sicker_targets.problem,
    made_up=lambda rng: [
        _made_up_problem(rng, [3, 5], 0.25, [3, 8]),
        # At the edge of its prior, a mean depends on how much the targets count.
        _made_up_problem(rng, [4], 0.1, [3, 8], loose=0.15),
        _made_up_problem(rng, [2, 4, 8], 0.2, [2, 5]),
    ],
    solution=_calibrate,
    within=0.05,
    seconds=30,
    if_slow="Give each unknown input an array of draws, and loop only over the years.",
    target=Target(
        "the posterior mean of `p_worsen`",
        lambda answer: answer["p_worsen"],
        ".3f",
        published=sick_sicker_targets.PUBLISHED["Mean probability of worsening"],
        note="The published figure comes from a random sample.",
    ),
    mistakes=[
        Mistake(
            "prior means",
            "Your means are at the middles of the priors, so the targets have had almost no "
            "effect on them. Check that the weights follow the likelihood, with each gap measured "
            "in standard errors, and that you use them in the means.",
            lambda a, b, rates, ranges, targets: {name: sum(ranges[name]) / 2 for name in _UNKNOWN},
        ),
        Mistake(
            "wrong group divided by",
            'Your means are those that you get by dividing by the wrong group. The "ill" target '
            'is a share of the living, and the "sicker" target is a share of the ill.',
            *(partial(_calibrate, fault=f) for f in ("ill of all", "of living", "both of all")),
        ),
        Mistake(
            "death rate never changes",
            "Your means are those that you get with the first death rate in every year. Each "
            "year has its own entry in `death_rates`.",
            partial(_calibrate, fault="first rate"),
        ),
        Mistake(
            "a year early",
            "Your means are those that you get by comparing each target with the cohort one year "
            "too early. A target for year 10 belongs with the cohort after 10 whole cycles.",
            partial(_calibrate, fault="early"),
        ),
        Mistake(
            "worsening after recovery",
            "Your means are those that you get if only the Sick who do not recover can worsen. "
            "`p_recover` and `p_worsen` are both shares of all the Sick who survive the year.",
            partial(_calibrate, fault="after recovery"),
        ),
        Mistake(
            "hazard ratios multiplied",
            "Your means are those that you get by applying both hazard ratios to the Sicker. "
            "`hr_sicker` multiplies the death rate of the Healthy, and not that of the Sick.",
            partial(_calibrate, fault="both ratios"),
        ),
        Mistake(
            "rate used as a probability",
            "Your means are those that you get if a hazard ratio multiplies the probability of "
            "death, or if you use a rate as a probability. That is close for a low rate, but not "
            "for a high one. Multiply the rate by the hazard ratio, and then turn it into a "
            "probability.",
            *(partial(_calibrate, fault=f) for f in ("no exp", "ratio of probability")),
        ),
        Mistake(
            "moves before deaths",
            "Your means are those that you get if people move first, and then die at the rate of "
            "their new state. In this model the deaths come first, and then the survivors move.",
            partial(_calibrate, fault="moves first"),
        ),
        Mistake(
            "penalty not halved",
            "Your means are those that you get if the targets count twice as much as they should. "
            "The penalty for each target is z² / 2, and each target counts once.",
            partial(_calibrate, fault="not halved"),
        ),
    ],
)

EXERCISES = [SCORE, WEIGH_UP, NEW_TARGET, CALIBRATE]

QUESTIONS = [
    Question(
        "g4.penalty",
        right="The gap of 0.06 is 3 standard errors, so the penalty is 3² / 2 = 4.5. The "
        "formula's second term is the same for both models.",
        wrong={
            3: "That is the gap in standard errors, z. The penalty grows with the square of z.",
            9: "That is z². The penalty is half of it.",
            1.5: "You halved z, but did not square it first.",
            0.06: "That is the gap itself. Whether it is large depends on the standard error.",
            -4.5: "That is the change in the log-likelihood. The question asks how much lower it "
            "is, so give the size of the change.",
        },
        within=0.02,
        hint="Measure the gap in standard errors. Which term of the formula differs between the "
        "two models?",
    ),
    Question(
        "g4.slower",
        right="With 0.048 for recurrence and 0.124 for death, the model gives exactly the same "
        "survival curve. Patients wait longer for the recurrence, and then die sooner after it.",
        wrong={
            "A": "The fit is far worse if you change only the probability of recurrence. But the "
            "other probability can move too. Try both sliders.",
            "B": "It is natural to think that a search finds the one best answer, so that any "
            "other must be worse. But it looked only uphill from its start. Try both sliders.",
            "D": "A search can miss a higher peak, so this was worth checking. But here no pair "
            "of inputs scores above 156.03. Try both sliders.",
        },
    ),
    Question(
        "g4.late_drug",
        right="Halving the probability doubles the time after recurrence. That adds 20 months "
        "under the first set, and 8 under the second, so the difference is 12. Fast recurrence "
        "makes this drug look better, but it made our first drug look worse.",
        wrong={
            0: "The two sets agree about survival without treatment. But this drug acts on one "
            "stage, and they disagree about how long that stage lasts.",
            20: "That is the gain under the first set. Subtract the gain under the second.",
            8: "That is the gain under the second set. Compare it with the gain under the first.",
            24: "That is the difference between the times after recurrence on the drug. Subtract "
            "the time without the drug, to get each gain.",
            6: "Halving the probability does not add half of the time. The mean time is 1 / p, "
            "so it doubles.",
            -12: "The size is right. But the drug adds more where the stage after recurrence is "
            "long, and that is under the first set.",
        },
        within=0.1,
        unit="months",
        hint="The mean time after recurrence is 1 divided by the probability of death. Find it "
        "with and without the drug, for each set.",
    ),
    Question(
        "g4.two_draws",
        right="The first score is higher by 2, so its likelihood is e² = 7.39 times as large. Its "
        "weight is 7.39 / (7.39 + 1) = 0.88.",
        wrong={
            10 / 22: "You used the log-likelihoods as weights. Turn them into likelihoods first.",
            12 / 22: "The first draw does fit better. But weights follow the likelihoods, and not "
            "the sizes of their logarithms.",
            0.119: "That is the weight of the second draw. −10 is higher than −12, so the first "
            "draw fits better.",
            0.5: "The draws had equal weights before you saw the targets. Now one fits better.",
        },
        within=0.006,
        hint="Raise e to the power of each score. Then divide the first result by the sum of both.",
    ),
    Question(
        "g4.half",
        right="The two answers have the same likelihood, so the data leave their relative chances "
        "as they were. A prior that made slow recurrence three times as likely would give a "
        "posterior of three to one.",
        wrong={
            "A": "Two groups of draws can look like two groups of patients. But each draw is a "
            "claim about all the patients. The spread is our uncertainty, and not heterogeneity.",
            "C": "More draws would reduce the noise in the half. But the two answers predict the "
            "same data, so neither of them is the better one.",
            "D": "The method weights draws, and knows nothing about peaks. A peak that is lower "
            "or narrower than another can get much less weight.",
        },
    ),
    Question(
        "g4.separate_draws",
        right="Independent draws will often pair two high probabilities, or two low ones, and the "
        "calibration had ruled those out. The PSA should use the calibrated pairs themselves.",
        wrong={
            "A": "A normal distribution could do that. A beta stays between 0 and 1, which is why "
            "it is the usual choice for a single probability.",
            "B": "Ignoring a correlation can make a range too narrow. But here a short stage went "
            "with a long one, which kept survival steady. Without that link, survival varies more.",
            "C": "Calibrated inputs are estimates, like any others. Holding them fixed would hide "
            "the uncertainty that matters most in this model.",
        },
    ),
    Question(
        "g4.report",
        right="Death rates mainly show the total of the stages. Slow growth followed by a quick "
        "death may match them as well as the reverse. The claim needs a target that sees the "
        "hidden stage, such as the share of people in whom a first screening finds a tumour.",
        wrong={
            "B": "It is sensible to use all the data in the end. But holding some out is a fair "
            "test, and more years of the same data may not say any more about the hidden stage.",
            "C": "Held-out data do test the model, but only its predictions of deaths. In this "
            "chapter, two opposite answers both passed such a test.",
            "D": "Zero has no special meaning for a log-likelihood. Its level depends on the "
            "number of targets and on their standard errors.",
        },
    ),
]
