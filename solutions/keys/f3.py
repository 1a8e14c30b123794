"""F3: from a trial's times to a model's probabilities."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from statistics import NormalDist
from typing import TypeAlias

from numpy.random import Generator

from hazen_utils.cases import leukaemia_remission as trial
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.models.economics.distributions import ratio_distribution
from hazen_utils.models.survival.rates import with_hazard_ratio

notebook = answers_for(__file__)

Numbers: TypeAlias = list[float]


def _risks(relapsed: Numbers, censored: Numbers, week: float) -> dict[float, float]:
    return {
        time: relapsed.count(time) / sum(other >= time for other in relapsed + censored)
        for time in sorted(set(relapsed))
        if time <= week
    }


def _ties_repeated(relapsed: Numbers, censored: Numbers, week: float) -> float:
    risks = _risks(relapsed, censored, week)
    return math.prod(1 - risks.get(time, 0) for time in relapsed)


def _ties_singly(relapsed: Numbers, censored: Numbers, week: float, once: bool = False) -> float:
    times = [time for time in (set(relapsed) if once else relapsed) if time <= week]
    return math.prod(1 - 1 / sum(other >= time for other in relapsed + censored) for time in times)


def _made_up_arms(rng: Generator) -> list[Inputs]:
    a, b, c, d, e = (int(week) for week in rng.integers(2, 5, size=5).cumsum())
    arms = [
        ([a, c], [d], b),
        ([a, c], [b, e], d),
        ([a, b, d], [b, c], b),
        ([b, b, c, e], [a, d, e], d),
        ([b], [a, c], a),
        ([c, 1, b], [a], c),
        ([a, d, c], [], c),
    ]
    for size in (8, 25):
        relapsed, censored = rng.integers(1, 16, size=(2, size)).tolist()
        arms.append((relapsed, [*censored, 20], int(rng.integers(9, 15))))
    return [dict(zip(("relapsed", "censored", "week"), arm, strict=True)) for arm in arms]


def _our_arm() -> Inputs:
    relapsed, censored = trial.weeks(trial.TREATED)
    return {"relapsed": relapsed, "censored": censored, "week": 23}


KAPLAN_MEIER = Exercise(
    id="f3.kaplan_meier",
    points=3,
    example=_our_arm,
    made_up=_made_up_arms,
    target=Target(
        "the share in remission on 6-MP after week 23",
        format=".3f",
        published=trial.PUBLISHED["Share in remission on 6-MP after week 23"],
    ),
    mistakes=[
        Mistake(
            "censored patients dropped",
            "You leave the censored patients out. Each was at risk, and did not relapse, for as "
            "long as the trial followed them. Without them, remissions look shorter than they are.",
            lambda relapsed, censored, week: notebook.still_in_remission(relapsed, [], week),
        ),
        Mistake(
            "censoring counted as relapse",
            "Your curve falls when a patient is censored. Nobody saw that patient relapse: "
            "censoring changes only how many are at risk afterwards.",
            lambda relapsed, censored, week: notebook.still_in_remission(
                relapsed + censored, [], week
            ),
        ),
        Mistake(
            "censored patients never leave",
            "You keep censored patients at risk for ever, as if they were known never to relapse. "
            "A relapse after their last visit would not have been seen.",
            lambda relapsed, censored, week: notebook.still_in_remission(
                relapsed, [week] * len(censored), week
            ),
        ),
        Mistake(
            "censored before the relapse",
            "When a relapse and a censoring share a week, you take the censored patient away "
            "first. That patient was seen to get through the week, and so was at risk in it.",
            lambda relapsed, censored, week: notebook.still_in_remission(
                relapsed, [time - 0.5 for time in censored], week
            ),
        ),
        Mistake(
            "last week left out",
            "You stop just before `week`. The exercise asks for the share after that week, so a "
            "relapse in `week` itself counts.",
            lambda relapsed, censored, week: notebook.still_in_remission(
                relapsed, censored, week - 0.5
            ),
        ),
        Mistake(
            "tied relapses miscounted",
            "You are right until two patients relapse in the same week. That week is one step of "
            "the curve, and its size depends on how many relapsed. Try such a week by hand.",
            _ties_repeated,
            _ties_singly,
            partial(_ties_singly, once=True),
        ),
        Mistake(
            "risks added",
            "You add up the weeks' risks. Each risk applies only to the patients who got through "
            "the earlier weeks, so multiply the shares who get through each week.",
            lambda *arm: 1 - sum(_risks(*arm).values()),
        ),
        Mistake(
            "share who relapsed",
            "That is the share who have relapsed. The exercise asks for those who have not.",
            lambda *arm: 1 - notebook.still_in_remission(*arm),
        ),
    ],
)


def _each_cycle(rule: Callable[[float, float], float]) -> Function:
    """Apply ``rule`` to the curve's height at the start and the end of each whole cycle."""
    return lambda curve, length: [rule(*ends) for ends in pairwise(curve[::length])]


def _weekly(curve: Numbers, length: int) -> list[Numbers]:
    weekly = notebook.cycle_probabilities(curve, 1)
    return [weekly[end - length : end] for end in range(length, len(curve), length)]


def _made_up_curve(rng: Generator, weeks: int, length: int) -> Inputs:
    heights = sorted(rng.choice(range(10, 96), size=weeks, replace=False), reverse=True)
    return {"curve": [1.0, *(int(height) / 100 for height in heights)], "weeks_per_cycle": length}


def _weibull(weeks: int, on_placebo: bool) -> Numbers:
    """Use the printed coefficients, so that making a key does not wait for a fit."""
    intercept, placebo, log_scale = (
        trial.PUBLISHED[f"Weibull fit: {what}"].value
        for what in ("intercept", "coefficient of placebo", "log of R's scale")
    )
    scale, shape = math.exp(intercept + placebo * on_placebo), math.exp(-log_scale)
    return [math.exp(-((week / scale) ** shape)) for week in range(weeks + 1)]


CYCLES = Exercise(
    id="f3.cycles",
    points=2,
    example=lambda: {"curve": _weibull(52, on_placebo=False), "weeks_per_cycle": 4},
    made_up=lambda rng: [
        _made_up_curve(rng, weeks, length)
        for weeks, length in ((2, 1), (4, 2), (3, 3), (7, 2), (9, 3), (22, 5))
    ],
    target=Target(
        "the probability of relapse on 6-MP in the year's last four weeks",
        lambda answer: answer["entry 12"],
        ".3f",
    ),
    may_round=False,
    mistakes=[
        Mistake(
            "share of the whole cohort",
            "You give the share of the original cohort who relapse in each cycle. A Markov model "
            "applies the probability only to the patients who are still in remission. So divide by "
            "the share in remission at the start of the cycle.",
            _each_cycle(lambda start, end: start - end),
        ),
        Mistake(
            "risk since the start",
            "You give the risk of having relapsed at any time so far. The model would apply it "
            "again in each cycle, and so count the early relapses again and again.",
            _each_cycle(lambda start, end: 1 - end),
        ),
        Mistake(
            "probability of staying",
            "That is the probability of getting through each cycle without a relapse. Subtract it "
            "from 1.",
            _each_cycle(lambda start, end: end / start),
        ),
        Mistake(
            "divided by those left",
            "You divide a cycle's relapses by the share left at its end. The patients at risk are "
            "those who were in remission at its start.",
            _each_cycle(lambda start, end: (start - end) / end),
        ),
        Mistake(
            "rate used as a probability",
            "That is the rate for each cycle, which can exceed 1. The model needs a probability.",
            _each_cycle(lambda start, end: math.log(start / end)),
        ),
        Mistake(
            "cycle length ignored",
            "Each of your probabilities covers one week, however long the cycle is.",
            lambda curve, length: notebook.cycle_probabilities(curve, 1),
            lambda curve, length: [cycle[0] for cycle in _weekly(curve, length)],
        ),
        Mistake(
            "weekly probabilities added",
            "You add or scale up weekly probabilities, which lets one patient relapse twice in a "
            "cycle. The curve already says who is left at the cycle's end.",
            lambda curve, length: [sum(cycle) for cycle in _weekly(curve, length)],
            lambda curve, length: [length * cycle[0] for cycle in _weekly(curve, length)],
        ),
        Mistake(
            "first cycle left out",
            "The first cycle is missing. It starts at week 0, when everyone is in remission.",
            lambda curve, length: notebook.cycle_probabilities(curve, length)[1:],
        ),
    ],
)


def _lasts(ratio: float, since: int, fade: int) -> float:
    return ratio


def _stops(ratio: float, since: int, fade: int) -> float:
    return 1


def _fades(ratio: float, since: int, fade: int, at: float, extra: int, by_log: bool) -> float:
    gone = min(1, (since + at) / (fade + extra))
    return math.pow(ratio, 1 - gone) if by_log else ratio + (1 - ratio) * gone


# Where in a cycle the line is read, and how many more steps it has than cycles. The last two
# are what np.linspace gives, with both of its ends and with neither.
_LINES = ((0.5, 0), (0, 0), (1, 0), (0, -1), (1, 1))
# Each gives the hazard ratio in a cycle that starts `since` cycles after the trial's end.
Future: TypeAlias = Callable[[float, int, int], float]
_FUTURES: list[Future] = [
    *(
        partial(_fades, at=at, extra=extra, by_log=log)
        for log in (False, True)
        for at, extra in _LINES
    ),
    _lasts,
    _stops,
]


def _treated(
    future: Future,
    apply: Callable[[float, float], float] = lambda p, ratio: 1 - math.pow(1 - p, ratio),
    late: int = 0,
) -> Function:
    def probabilities(p_placebo: Numbers, ratio: float, observed: int, fade: int) -> Numbers:
        return [
            apply(p, ratio if since < 0 else future(ratio, since, fade))
            for since, p in enumerate(p_placebo, start=-observed - late)
        ]

    return probabilities


def _in_any_future(apply: Callable[[float, float], float]) -> list[Function]:
    return [_treated(future, apply) for future in _FUTURES]


def _made_up_effect(rng: Generator, cycles: int, observed: int, fade: int) -> Inputs:
    is_harmful, risks = fade == 3, (0.55, 0.8) if fade == 4 else (0.1, 0.5)
    return {
        "p_placebo": [made_up.between(rng, *risks) for _ in range(cycles)],
        "hazard_ratio": made_up.between(rng, 0.3, 0.8) + is_harmful,
        "trial_cycles": observed,
        "fade_cycles": fade,
    }


BEYOND = Exercise(
    id="f3.beyond",
    points=3,
    example=lambda: {
        "p_placebo": notebook.cycle_probabilities(_weibull(104, on_placebo=True), 1),
        "hazard_ratio": 0.177,
        "trial_cycles": trial.LAST_WEEK,
        "fade_cycles": 26,
    },
    made_up=lambda rng: [
        _made_up_effect(rng, *sizes)
        for sizes in ((1, 1, 2), (3, 5, 1), (2, 1, 2), (5, 2, 2), (6, 1, 4), (8, 3, 3), (12, 4, 5))
    ],
    also_right=[_treated(future) for future in _FUTURES[1:]],
    target=Target(
        "the probability of relapse on 6-MP in the trial's last week",
        lambda answer: answer[f"entry {trial.LAST_WEEK - 1}"],
        ".4f",
    ),
    solvers=[with_hazard_ratio],
    may_call=[trial.placebo_probabilities],  # where the chapter's `p_placebo` comes from
    may_round=False,
    spare=["trial_cycles", "fade_cycles"],
    mistakes=[
        Mistake(
            "probability multiplied",
            "You multiply a probability by the hazard ratio, as if it were a relative risk. It is "
            "a ratio of rates, so turn the probability into a rate first, and back afterwards.",
            *_in_any_future(lambda p, ratio: p * ratio),
        ),
        Mistake(
            "rate used as a probability",
            "You find the rate on the drug, and stop there. The model needs a probability.",
            *_in_any_future(lambda p, ratio: -math.log(1 - p) * ratio),
        ),
        Mistake(
            "probability used as a rate",
            "You treat placebo's probability as if it were a rate. Test your code with a hazard "
            "ratio of 1, which should change nothing.",
            *_in_any_future(lambda p, ratio: 1 - math.exp(-p * ratio)),
        ),
        Mistake(
            "ratio upside down",
            "Your drug works the wrong way. The ratio is its rate over placebo's, so one below 1 "
            "should make relapse less likely.",
            *_in_any_future(lambda p, ratio: 1 - math.pow(1 - p, 1 / ratio)),
        ),
        Mistake(
            "no relapse after the trial",
            "Once the effect has gone, nobody in your model relapses. A drug with no effect "
            "leaves the rate as it is on placebo: which ratio does that?",
            _treated(lambda ratio, since, fade: 0),
        ),
        Mistake(
            "trial ends in the wrong cycle",
            "Your assumption is allowed, but it begins one cycle early or late. Counting starts "
            "at 0, so a trial of three cycles covers entries 0, 1 and 2.",
            *(_treated(future, late=late) for future in (_stops, _FUTURES[0]) for late in (1, -1)),
        ),
        Mistake(
            "fading never ends",
            "Your ratio reaches 1 and keeps going, so the drug's effect is reversed. Once the "
            "effect has waned, the two arms should have the same probabilities.",
            *(
                _treated(
                    partial(lambda at, hr, since, fade: hr + (1 - hr) * (since + at) / fade, at)
                )
                for at in (0, 0.5, 1)
            ),
        ),
    ],
)


def _log_draws(width: float, centre: Callable[[float, float], float] | None = None) -> Function:
    """Take the interval to be ``width`` standard errors wide on the log scale."""

    def draws(estimate: float, lower: float, upper: float, z: Numbers) -> Numbers:
        se = math.log(upper / lower) / width
        median = centre(estimate, se) if centre else estimate
        return [median * math.exp(se * each) for each in z]

    return draws


_WIDTHS = (2 * 1.96, 2 * NormalDist().inv_cdf(0.975))


def _in_either_width(draws: Callable[..., Numbers]) -> list[Function]:
    return [partial(draws, width) for width in _WIDTHS]


def _one_sided(
    use_upper: Callable[[float], bool],
    width: float,
    estimate: float,
    lower: float,
    upper: float,
    z: Numbers,
) -> Numbers:
    factors = [upper / estimate if use_upper(each) else estimate / lower for each in z]
    return [
        estimate * factor ** (2 * each / width) for factor, each in zip(factors, z, strict=True)
    ]


def _made_up_report(rng: Generator, low: float, high: float, draws: int) -> Inputs:
    estimate, factor = made_up.between(rng, low, high), made_up.between(rng, 1.3, 2.2)
    return {
        "estimate": estimate,
        "lower": round(estimate / factor, 2),
        "upper": round(estimate * factor, 2),
        "z": [1.0, *(made_up.between(rng, -2.5, 2.5) for _ in range(draws - 1))],
    }


DRAWS = Exercise(
    id="f3.draws",
    points=2,
    example={"estimate": 0.177, "lower": 0.079, "upper": 0.398, "z": [-2.0, 0.0, 2.0]},
    made_up=lambda rng: [
        _made_up_report(rng, *each)
        for each in ((0.5, 0.9, 1), (1.2, 2.5, 2), (0.2, 0.5, 4), (0.7, 0.9, 9))
    ],
    also_right=[_log_draws(_WIDTHS[1])],
    target=Target(
        "the hazard ratio two standard errors above the estimate",
        lambda answer: answer["entry 2"],
        ".3f",
    ),
    solvers=[ratio_distribution],
    may_round=False,
    mistakes=[
        Mistake(
            "normal on the ratio's own scale",
            "Your draws are spread evenly on both sides of the estimate, so some would be below "
            "0. The interval of a ratio is not symmetrical. On which scale are its two sides "
            "equally long?",
            *_in_either_width(lambda w, hr, low, high, z: [hr + (high - low) / w * x for x in z]),
        ),
        Mistake(
            "standard error on the wrong scale",
            "You draw a logarithm, but measure the interval's width between the ratios "
            "themselves. Take the standard error from the logarithms of the limits.",
            *_in_either_width(
                lambda w, hr, low, high, z: [hr * math.exp((high - low) / w * x) for x in z]
            ),
        ),
        Mistake(
            "logarithms returned",
            "These are the logarithms of the draws. A model needs the ratios themselves.",
            *_in_either_width(lambda w, *report: list(map(math.log, _log_draws(w)(*report)))),
        ),
        Mistake(
            "interval's width misread",
            "Your draws are spread too widely. Count the standard errors from one limit to the "
            "other: there are 1.96 of them on each side of the estimate.",
            *map(_log_draws, (1, 2, *(width / 2 for width in _WIDTHS))),
        ),
        Mistake(
            "spread from one side",
            "You measure the spread from the estimate to one limit. The limits are rounded, so "
            "the two sides differ a little: use the whole width, from `lower` to `upper`.",
            *(
                partial(_one_sided, use_upper, width)
                for use_upper in (lambda z: True, lambda z: False, lambda z: z > 0)
                for width in _WIDTHS
            ),
        ),
        Mistake(
            "1.96 rounded",
            "You take each limit to be 2 standard errors from the centre. Use 1.96.",
            _log_draws(4),
        ),
        Mistake(
            "estimate as the mean",
            "You shift the draws so that their mean is the estimate. Some analysts do, but this "
            "exercise makes it their median, which keeps the reported interval.",
            *(_log_draws(w, lambda hr, se: hr * math.exp(-(se**2) / 2)) for w in _WIDTHS),
        ),
        Mistake(
            "centred between the limits",
            "You centre the draws between the limits, which are rounded. Centre them on "
            "`estimate`.",
            *_in_either_width(
                lambda w, hr, low, high, z: _log_draws(w)(math.sqrt(low * high), low, high, z)
            ),
        ),
    ],
)

EXERCISES = [KAPLAN_MEIER, CYCLES, BEYOND, DRAWS]

QUESTIONS = [
    Question(
        "f3.ten_patients",
        right="In week 2, 8 of 10 get through. In week 6 only 5 are still at risk, and 4 of them "
        "get through. So the estimate is 8/10 × 4/5 = 0.64.",
        wrong={
            0.7: "That assumes that the three censored patients did not relapse. Nobody saw what "
            "happened to them after week 3, so they are not at risk in week 6.",
            0.4: "That counts the three censored patients as relapses. They were still in "
            "remission when they were last seen.",
            4 / 7: "That leaves the three censored patients out altogether. They were at risk in "
            "week 2, and they got through it.",
            0.8: "That is the share who get through one of the two weeks. A patient must get "
            "through both week 2 and week 6.",
            0.36: "That is the share who have relapsed. The question asks for those who have not.",
        },
        within=0.005,
        hint="For week 2 and for week 6, find the share of those at risk who get through. Then "
        "multiply the two shares.",
    ),
    Question(
        "f3.flat_curve",
        right="A curve is flat whenever no relapse is seen. With five children or fewer at risk, "
        "that can easily happen by chance. Look at the number at risk before you trust the end of "
        "a curve.",
        wrong={
            "A": "A cure would make the curve flat, so this is tempting. But the curve is flat "
            "whenever no relapse is seen, and nobody was followed beyond week 35.",
            "B": "The observed hazard does fall to zero. But it could do that by chance, with no "
            "change in how well the drug works.",
            "D": "The curve shows only the relapses that were seen. Nobody knows what happened to "
            "a child after censoring.",
        },
    ),
    Question(
        "f3.tails",
        right="The means run from about 31 weeks to about 41. About a third of the children or "
        "more are still in remission at week 35, and the curves disagree about them.",
        wrong={
            "A": "The curves do agree during the trial. But many children are still in remission "
            "when it ends, and nothing makes the curves agree after that.",
            "B": "The curves do move apart only slowly. But a mean is an area, and a small gap "
            "between two curves adds up when it lasts for a year or more.",
            "D": "The hazards do become very different. But by then most children have relapsed, "
            "so the late hazard applies to only a few of them.",
        },
    ),
    Question(
        "f3.third_cycle",
        right="Of 100 original patients, 50 start the cycle and 20 of them relapse. So the "
        "probability is 20 / 50 = 0.4.",
        wrong={
            0.2: "That is the share of the original patients who relapse in this cycle. Only the "
            "patients who are still in remission at week 8 are at risk.",
            0.7: "That is the share who have relapsed at any time up to week 12. Most of them "
            "relapsed in earlier cycles.",
            0.6: "That is the probability of getting through the cycle without a relapse.",
            2 / 3: "You divided by the share left at the end of the cycle. The patients at risk "
            "are those who start it.",
        },
        within=0.005,
        hint="Of 100 original patients, how many start this cycle, and how many of them relapse?",
    ),
    Question(
        "f3.effect_stops",
        right="From week 35, a patient in remission has the same risk in either arm. But more "
        "patients on the drug are still in remission, and each week that they stay there adds to "
        "the gain.",
        wrong={
            "A": "That would need nearly all the patients in remission to relapse on one day. A "
            "hazard ratio describes the rate of relapse, not the height of the curve.",
            "C": "That would be a hazard ratio of 0. A drug with no effect leaves the hazard as "
            "it is on placebo.",
            "D": "It is natural to think that no effect means no more gain. But the gain is the "
            "area between the two survival curves. Do the curves meet at week 35?",
        },
    ),
    Question(
        "f3.other_families",
        right="The Weibull gives the smallest gain of the four families, and it is the only one "
        "that stays below 20 weeks with this waning.",
        wrong={
            "A": "Waning does shorten the extrapolation, so the family might seem not to matter. "
            "But it still decides how fast patients relapse afterwards. Try the first slider.",
            "B": "The exponential gave the largest gain when the effect lasted, so it may seem to "
            "be the only one. But the Weibull is only 1.7 weeks short. Try the first slider.",
            "C": "It is natural to expect the families to fall on both sides of the one that we "
            "chose. But we chose the Weibull arbitrarily. Try the first slider.",
        },
    ),
    Question(
        "f3.report",
        right="The interval covers only the parameters of one curve. The AIC judges that curve on "
        "two years of data, and says nothing about the other 28. The report should also show "
        "other families, and other assumptions about waning.",
        wrong={
            "B": "A higher log-likelihood is better, so this is easy to confuse. But the AIC "
            "subtracts the log-likelihood, and so a lower AIC is better.",
            "C": "More draws would give the limits of the same interval more precisely. They "
            "would not add any kind of uncertainty that is missing from it.",
            "D": "Censored times look incomplete, but they carry information, and the fit uses "
            "it. Removing those patients would bias the curve.",
        },
    ),
    Question(
        "f3.second_remission",
        right="The list of probabilities follows the time since the model began, but her new "
        "remission has only just started. The model needs extra states, such as tunnel states, to "
        "remember that. It also needs evidence about second remissions.",
        wrong={
            "A": "A Markov model does forget how a patient reached a state. But that is a limit "
            "of the model. This disease's risk does depend on a patient's history.",
            "C": "That division turns a fall in the survival curve into a probability. It has "
            "already been done, so the probability applies to patients in remission.",
            "D": "A hazard ratio compares the drug with placebo. It does not describe the "
            "difference between a new remission and an old one, and it multiplies a rate.",
        },
    ),
]
