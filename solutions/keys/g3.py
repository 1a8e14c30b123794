"""G3: a partitioned survival model, and the curves that go into it."""

import math
from collections.abc import Callable
from itertools import accumulate, pairwise
from operator import mul
from typing import TypeAlias

from numpy.random import Generator

from hazen_utils import amounts_by_cycle, partitioned_trace
from hazen_utils.cases import breast_cancer as cancer
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs

notebook = answers_for(__file__)

Numbers: TypeAlias = list[float]


def _falling(rng: Generator, count: int) -> Numbers:
    """Return different heights in hundredths, highest first."""
    heights = rng.choice(range(8, 96), size=count, replace=False)
    return sorted((int(height) / 100 for height in heights), reverse=True)


def _two_curves(rng: Generator, crossed: list[bool]) -> Inputs:
    """Return curves from 1, with PFS above OS at the later times that ``crossed`` marks."""
    heights = _falling(rng, 2 * len(crossed))
    pfs, overall = [1.0], [1.0]
    for high, low, is_crossed in zip(heights[::2], heights[1::2], crossed, strict=True):
        pfs.append(high if is_crossed else low)
        overall.append(low if is_crossed else high)
    return {"pfs": pfs, "overall": overall}


def _made_up_totals(rng: Generator) -> list[Inputs]:
    return [
        _two_curves(rng, [False] * years)
        | {
            "reward_free": scale * made_up.between(rng, 0.7, 0.95),
            "reward_progressed": scale * made_up.between(rng, *progressed),
            "rate": made_up.between(rng, 0.05, 0.2) if years > 1 else 0.0,
        }
        for years, scale, progressed in (
            (1, 1, (0.3, 0.6)),
            (2, 1, (0.3, 0.6)),
            (3, 100, (2, 5)),
            (7, 1, (0.3, 0.6)),
        )
    ]


def _our_total() -> Inputs:
    pfs, overall = cancer.curves(cancer.CONTROL)
    return {
        "pfs": pfs.tolist(),
        "overall": overall.tolist(),
        "reward_free": cancer.UTILITY["Progression-free"],
        "reward_progressed": cancer.UTILITY["Progressed"],
        "rate": cancer.DISCOUNT,
    }


def _total(
    year: Callable[[float, float, float], float] = lambda start, end, v: (start + end) / 2,
    progressed: Callable[[float, float], float] = lambda free, alive: alive - free,
    pad: int = 0,
) -> Function:
    """``year`` gets the rewards of a year's two ends, and one year's discount factor."""

    def total(pfs: Numbers, overall: Numbers, free: float, ill: float, rate: float) -> float:
        rows = [p * free + progressed(p, o) * ill for p, o in zip(pfs, overall, strict=True)]
        v = 1 / (1 + rate)
        return sum(year(*ends, v) * v**t for t, ends in enumerate(pairwise(rows + [0] * pad)))

    return total


TOTAL = Exercise(
    id="g3.total",
    points=2,
    example=_our_total,
    made_up=_made_up_totals,
    target=Target(
        "the QALYs on chemotherapy alone",
        format=".3f",
        published=cancer.PUBLISHED["QALYs, Chemotherapy"],
    ),
    solvers=[partitioned_trace, amounts_by_cycle],
    mistakes=[
        Mistake(
            "all the living counted as progressed",
            "You give the reward of Progressed to everyone who is alive. Overall survival includes "
            "the patients who are free of progression, so you count those patients twice.",
            _total(progressed=lambda free, alive: alive),
        ),
        Mistake(
            "the dead counted as progressed",
            "You count everyone who has left Progression-free as Progressed. Some of them have "
            "died. Only the patients between the two curves are in Progressed.",
            _total(progressed=lambda free, alive: 1 - free),
        ),
        Mistake(
            "counted at the start",
            "Only the shares at the start of each year reach your total. This model uses the mean "
            "of the shares at the year's start and at its end.",
            _total(lambda start, end, v: start),
        ),
        Mistake(
            "counted at the end",
            "Only the shares at the end of each year reach your total. This model uses the mean of "
            "the shares at the year's start and at its end.",
            _total(lambda start, end, v: end),
            _total(lambda start, end, v: end * v),
        ),
        Mistake(
            "every row counted as a year",
            "You count each entry of the lists as a whole year. The entries are moments, and a "
            "year lies between two of them. Use the mean of each year's two ends.",
            _total(lambda start, end, v: start, pad=1),
        ),
        Mistake(
            "each end discounted at its own time",
            "Your total matches discounting each end of a year at its own time, as E1's half-cycle "
            "correction does. That is a good convention, but this model takes the mean of the two "
            "ends first, and discounts that mean at the year's start.",
            _total(lambda start, end, v: (start + end * v) / 2),
        ),
        Mistake(
            "discounted too late",
            "Your total is discounted as if each year's reward came at its middle or its end. This "
            "model discounts a year at its start, so the first year is not discounted at all.",
            _total(lambda start, end, v: (start + end) / 2 * v),
            _total(lambda start, end, v: (start + end) / 2 * math.sqrt(v)),
        ),
        Mistake(
            "multiplied by 1 - rate",
            "You discount by multiplying by 1 − `rate` each year. That is close, but it is not the "
            "same as dividing by 1 + `rate`.",
            lambda *inputs: notebook.discounted_total(*inputs[:4], inputs[4] / (1 - inputs[4])),
        ),
        Mistake(
            "not discounted",
            "Your total is not discounted. Divide each year's reward by 1 + `rate`, once for each "
            "whole year that has passed before that year starts.",
            lambda *inputs: notebook.discounted_total(*inputs[:4], 0),
        ),
    ],
)


# What one patient contributes, from the cured share c, the rate r, and s = exp(-r t).
Contribution: TypeAlias = Callable[[float, float, float], float]


def _density(c: float, r: float, s: float) -> float:
    return (1 - c) * r * s


def _survival(c: float, r: float, s: float) -> float:
    return c + (1 - c) * s


def _likelihood(event: Contribution = _density, no_event: Contribution = _survival) -> Function:
    return lambda events, censored, cured, rate: sum(
        math.log(contribution(cured, rate, math.exp(-rate * t)))
        for contribution, times in ((event, events), (no_event, censored))
        for t in times
    )


def _made_up_trials(rng: Generator) -> list[Inputs]:
    return [
        {
            "events": [made_up.between(rng, 1.2, 4) for _ in range(events)],
            "censored": [made_up.between(rng, 1.2, 6) for _ in range(censored)],
            "cured": made_up.between(rng, 0.1, 0.4),
            "rate": made_up.between(rng, 0.45, 0.85),
        }
        for events, censored in ((0, 1), (1, 0), (1, 1), (2, 3), (5, 4))
    ]


def _our_trial() -> Inputs:
    events, censored = cancer.made_up_trial()
    return {"events": events, "censored": censored, "cured": 0.3, "rate": 0.18}


CURE = Exercise(
    id="g3.cure",
    points=3,
    example=_our_trial,
    made_up=_made_up_trials,
    target=Target(
        "the made-up trial's log-likelihood, with 30% cured and a rate of 0.18", format=".2f"
    ),
    mistakes=[
        Mistake(
            "censored patients dropped",
            "The censored patients add nothing to your total. Each was seen to have no event for "
            "some years, and the model must say how likely that is.",
            _likelihood(no_event=lambda c, r, s: 1),
        ),
        Mistake(
            "censoring counted as an event",
            "You use a density for the censored patients, as if they had had the event. They "
            "contribute the probability of having had no event so far.",
            _likelihood(no_event=_density),
        ),
        Mistake(
            "no censored patient is cured",
            "Your censored patients all follow the curve of those who are not cured. A patient "
            "with no event so far may be in either group, so add the probabilities of both paths.",
            _likelihood(no_event=lambda c, r, s: (1 - c) * s),
            _likelihood(no_event=lambda c, r, s: s),
        ),
        Mistake(
            "every censored patient is cured",
            "You treat every censored patient as cured. She may instead be a patient who is not "
            "cured, and has had no event yet. Add the probability of that path.",
            _likelihood(no_event=lambda c, r, s: c),
        ),
        Mistake(
            "paths multiplied",
            "For a censored patient, you multiply the probabilities of the two paths, or add their "
            "logarithms. She is in one group or the other, so add the probabilities themselves.",
            _likelihood(no_event=lambda c, r, s: c * (1 - c) * s),
        ),
        Mistake(
            "one group with a lower hazard",
            "Your result matches a model in which every patient has the same, lower hazard. Then "
            "everyone has the event in the end, and nobody is cured. Keep the two groups apart: a "
            "group's share multiplies its probability, and not its hazard.",
            lambda events, censored, cured, rate: notebook.cure_log_likelihood(
                events, censored, 0, (1 - cured) * rate
            ),
        ),
        Mistake(
            "events not weighted",
            "For an event, you use the density of a patient who is known not to be cured. Multiply "
            "it by the probability of being in that group.",
            _likelihood(event=lambda c, r, s: r * s),
        ),
        Mistake(
            "one hazard for both groups",
            "For an event, you multiply the survival curve of all the patients by a constant "
            "hazard. But only the patients who are not cured can have the event. Follow their "
            "path alone, with their own survival curve.",
            _likelihood(event=lambda c, r, s: r * _survival(c, r, s)),
            _likelihood(event=lambda c, r, s: (1 - c) * r * _survival(c, r, s)),
        ),
        Mistake(
            "hazard left out",
            "For an event, your result has only a probability of reaching that time. The patient "
            "must also have the event at that moment, so you need a density, which includes the "
            "hazard.",
            _likelihood(event=lambda c, r, s: (1 - c) * s),
            _likelihood(event=_survival),
        ),
        Mistake(
            "event at any earlier time",
            "For an event, you use the probability of an event at any time up to then. The trial "
            "saw when the event happened, so use the density at that time.",
            _likelihood(event=lambda c, r, s: (1 - c) * (1 - s)),
        ),
        Mistake(
            "hazard used as a probability",
            "You use 1 − `rate` as the chance of a year with no event. But `rate` is a hazard, and "
            "not a yearly probability. A constant hazard gives the curve exp(−rate × t).",
            _likelihood(
                lambda c, r, s: _density(c, r, s ** (-math.log(1 - r) / r)),
                lambda c, r, s: _survival(c, r, s ** (-math.log(1 - r) / r)),
            ),
        ),
        Mistake(
            "groups swapped",
            "You use `cured` as the share who can have the event. It is the share who cannot.",
            lambda events, censored, cured, rate: notebook.cure_log_likelihood(
                events, censored, 1 - cured, rate
            ),
        ),
        Mistake(
            "minus the log-likelihood",
            "That is minus the log-likelihood, which is what a search for a minimum needs. The "
            "exercise asks for the log-likelihood itself.",
            lambda *inputs: -notebook.cure_log_likelihood(*inputs),
        ),
        Mistake(
            "no logarithm",
            "That is the likelihood. The exercise asks for its natural logarithm.",
            lambda *inputs: math.exp(notebook.cure_log_likelihood(*inputs)),
        ),
    ],
)


def _curve_from(risks: Numbers) -> Numbers:
    return list(accumulate((1 - risk for risk in risks), mul, initial=1.0))


def _floor(
    combine: Callable[[float, float], float] = max,
    risk: Callable[[float, float], float] = lambda start, end: 1 - end / start,
) -> Function:
    return lambda curve, population: _curve_from(
        [combine(risk(*ends), p) for ends, p in zip(pairwise(curve), population, strict=True)]
    )


def _back_to_the_curve(curve: Numbers, population: Numbers) -> Numbers:
    corrected = [1.0]
    for height, risk in zip(curve[1:], population, strict=True):
        corrected.append(min(height, corrected[-1] * (1 - risk)))
    return corrected


def _from_the_old_height(curve: Numbers, population: Numbers) -> Numbers:
    years = zip(pairwise(curve), population, strict=True)
    return [1.0, *(min(end, start * (1 - risk)) for (start, end), risk in years)]


def _old_height_copied(curve: Numbers, population: Numbers) -> Numbers:
    corrected = [1.0]
    for (start, end), risk in zip(pairwise(curve), population, strict=True):
        corrected.append(corrected[-1] * (1 - risk) if risk > 1 - end / start else end)
    return corrected


def _switched_for_good(curve: Numbers, population: Numbers) -> Numbers:
    risks, has_switched = [], False
    for (start, end), risk in zip(pairwise(curve), population, strict=True):
        has_switched = has_switched or risk > 1 - end / start
        risks.append(risk if has_switched else 1 - end / start)
    return _curve_from(risks)


def _each_year(curve: Numbers, population: Numbers) -> Numbers:
    """Return the share who survive each year, with the floor."""
    return [end / start for start, end in pairwise(notebook.with_floor(curve, population))]


def _made_up_floor(rng: Generator, applies: list[bool]) -> Inputs:
    """The floor applies in the years that ``applies`` marks."""
    low, high = (
        [made_up.between(rng, *ends) for _ in applies] for ends in ((0.05, 0.15), (0.25, 0.4))
    )
    years = list(zip(low, high, applies, strict=True))
    curve = _curve_from([a if is_floored else b for a, b, is_floored in years])
    return {
        "curve": [round(height, 3) for height in curve],
        "population": [b if is_floored else a for a, b, is_floored in years],
    }


FLOOR = Exercise(
    id="g3.floor",
    points=3,
    example=lambda: {
        "curve": cancer.curves(cancer.TREATED, 40)[1].tolist(),
        "population": cancer.population_risks(40),
    },
    made_up=lambda rng: [
        _made_up_floor(rng, [year == "x" for year in years])
        for years in ("x", ".x", "x.", ".xx", "x.xx..x")
    ],
    target=Target(
        "the share alive on trastuzumab after 40 years", lambda answer: answer["entry 40"], ".4f"
    ),
    may_round=False,
    mistakes=[
        Mistake(
            "lower of two curves",
            "You take the lower of two survival curves. A curve that fell quickly at first can be "
            "below the population's curve, and still give too low a risk in a later year. Compare "
            "the two probabilities of death in each year.",
            lambda curve, population: list(map(min, curve, _curve_from(population))),
        ),
        Mistake(
            "both risks applied",
            "You apply the population's risk on top of the curve's risk. The curve already counts "
            "deaths from every cause, so use only the higher of the two risks.",
            _floor(lambda fitted, p: 1 - (1 - fitted) * (1 - p)),
            _floor(lambda fitted, p: fitted + p),
        ),
        Mistake(
            "lower risk taken",
            "You use the lower of the two risks of death. A floor means that the risk may not be "
            "below the population's. The higher risk gives the lower chance of surviving the year.",
            _floor(min),
        ),
        Mistake(
            "share of the whole cohort",
            "Your results use the fall in the curve as the year's fitted probability of death. "
            "That fall is a share of the original cohort. Divide it by the share alive at the "
            "start of that year.",
            _floor(risk=lambda start, end: start - end),
        ),
        Mistake(
            "fitted height used as a limit",
            "Your results match a fitted risk that is measured from your corrected height to the "
            "fitted curve's next height. Once the floor has lowered your curve, that risk is too "
            "small. Take each fitted risk from two entries of the original curve, and not from an "
            "entry that you have changed.",
            _back_to_the_curve,
        ),
        Mistake(
            "earlier deaths forgotten",
            "You start each year from the fitted curve's height, so the extra deaths of earlier "
            "years are forgotten. Start each year from the height of the corrected curve.",
            _from_the_old_height,
        ),
        Mistake(
            "fitted height copied",
            "When the fitted risk is the higher one, your curve returns to the fitted curve's "
            "height. That brings back the patients who died in earlier years because of the floor. "
            "Apply the fitted risk to the height of your corrected curve.",
            _old_height_copied,
        ),
        Mistake(
            "probability used as a hazard",
            "Your curve treats a probability of death as a hazard, so that a share exp(−risk) "
            "survive the year. The entries of `population` are probabilities. With a probability, "
            "the share who survive is 1 − risk.",
            _floor(lambda fitted, p: 1 - math.exp(-max(fitted, p))),
            _floor(lambda fitted, p: max(fitted, 1 - math.exp(-p))),
        ),
        Mistake(
            "switched for good",
            "Once the floor has applied, you use the population's risk in every later year. The "
            "fitted risk may become the higher one again, so compare the two in each year.",
            _switched_for_good,
        ),
        Mistake(
            "not turned back into a curve",
            "You apply the floor to each year, but you return figures for single years. To be "
            "alive, a patient must survive every year so far. Multiply those chances together.",
            lambda *inputs: [1, *_each_year(*inputs)],
            _each_year,
            lambda *inputs: [1 - share for share in _each_year(*inputs)],
        ),
        Mistake(
            "year 0 left out",
            "The first entry is missing. The corrected curve starts at year 0, with a value of 1.",
            lambda curve, population: notebook.with_floor(curve, population)[1:],
        ),
    ],
)


def _rows(row: Callable[[float, float], Numbers]) -> Function:
    """Use ``row`` at the times when the curves have crossed."""
    return lambda pfs, overall: [
        row(p, o) if p > o else [p, o - p, 1 - o] for p, o in zip(pfs, overall, strict=True)
    ]


def _meeting(height: Callable[[float, float], float]) -> Function:
    return _rows(lambda p, o: [height(p, o), 0, 1 - height(p, o)])


CROSSING = Exercise(
    id="g3.crossing",
    points=2,
    example=lambda: {
        "pfs": cancer.curves(cancer.TREATED, 40)[0].tolist(),
        "overall": cancer.floored_curves(cancer.TREATED, 40)[1].tolist(),
    },
    made_up=lambda rng: [
        _two_curves(rng, [time == "x" for time in times]) for times in (".", "x", ".xx", "x..x.")
    ],
    also_right=[
        _meeting(max),
        _meeting(lambda p, o: (p + o) / 2),
        _meeting(lambda p, o: math.sqrt(p * o)),  # halfway in the cumulative hazards
    ],
    target=Target(
        "the share in Progression-free on trastuzumab at year 40",
        lambda answer: answer["row 40, column 0"],
        ".4f",
        note="The target trusts overall survival. The check accepts the other two rules too.",
    ),
    solvers=[partitioned_trace],
    may_round=False,
    mistakes=[
        Mistake(
            "negative share",
            "Where the curves have crossed, your share in Progressed is negative. Correct the "
            "curves by your rule first, and then work out the three shares.",
            _rows(lambda p, o: [p, o - p, 1 - o]),
            _rows(lambda p, o: [o, o - p, 1 - o]),
            _rows(lambda p, o: [p, o - p, 1 - p]),
            _rows(lambda p, o: [o, o - p, 1 - p]),
        ),
        Mistake(
            "only Progressed corrected",
            "Where the curves have crossed, your share in Progressed is 0, but the other two "
            "shares still match the uncorrected curves. They sum to more than 1, so one or both "
            "must change too.",
            _rows(lambda p, o: [p, 0, 1 - o]),
        ),
        Mistake(
            "gap counted as progressed",
            "Where the curves have crossed, your share in Progressed equals the gap between them. "
            "That gap is an error in the curves, and not a group of patients. Under each of the "
            "three rules, the curves meet there.",
            _rows(lambda p, o: [p, p - o, 1 - o]),
            _rows(lambda p, o: [o, p - o, 1 - p]),
            _rows(lambda p, o: [o, p - o, 1 - o]),
            _rows(lambda p, o: [p, p - o, 1 - p]),
        ),
        Mistake(
            "two rules mixed",
            "Where the curves have crossed, your row does not sum to 1, because Progression-free "
            "and Dead follow different rules. Choose one height for both curves there, and work "
            "out both shares from it.",
            _rows(lambda p, o: [o, 0, 1 - p]),
            _rows(lambda p, o: [(p + o) / 2, 0, 1 - o]),
            _rows(lambda p, o: [p, 0, 1 - (p + o) / 2]),
        ),
        Mistake(
            "halfway found twice",
            "Where the curves have crossed, you move one curve halfway, and then use its new "
            "height to move the other. So they still do not meet. Work out the halfway height "
            "once, and give it to both curves.",
            _rows(lambda p, o: [(p + o) / 2, (o - p) / 4, 1 - (p + 3 * o) / 4]),
            _rows(lambda p, o: [(3 * p + o) / 4, (o - p) / 4, 1 - (p + o) / 2]),
        ),
        Mistake(
            "crossed times left out",
            "You give no row for the times at which the curves have crossed. The trace needs a row "
            "for every time, so correct the curves there by your rule.",
            lambda pfs, overall: [
                [p, o - p, 1 - o] for p, o in zip(pfs, overall, strict=True) if p <= o
            ],
        ),
        Mistake(
            "rule used everywhere",
            "You make the curves meet even at times when they have not crossed, so nobody is ever "
            "in Progressed. Use your rule only where PFS is above OS.",
            *(
                lambda pfs, overall, w=w: [
                    [h := w * p + (1 - w) * o, 0, 1 - h] for p, o in zip(pfs, overall, strict=True)
                ]
                for w in (0, 0.5, 1)
            ),
        ),
        Mistake(
            "row rescaled",
            "Where the curves have crossed, you divide the row by its sum. That gives possible "
            "shares, but it is none of the three rules: the curves do not meet halfway. Decide "
            "first at which height they should meet.",
            _meeting(lambda p, o: p / (p + 1 - o)),
        ),
        Mistake(
            "alive given for dead",
            "Your third share is the share who are alive. It should be the share who are dead.",
            *(
                lambda pfs, overall, rule=rule: [
                    [free, ill, 1 - dead] for free, ill, dead in _meeting(rule)(pfs, overall)
                ]
                for rule in (min, max)
            ),
        ),
    ],
)

EXERCISES = [TOTAL, CURE, FLOOR, CROSSING]

QUESTIONS = [
    Question(
        "g3.living",
        right="The share between the curves is 0.80 − 0.48 = 0.32 of the whole cohort. Only 0.80 "
        "are alive, so that is 0.32 / 0.80 = 0.4 of the living.",
        wrong={
            0.32: "That is the share of the whole cohort who are in Progressed. The question asks "
            "for their share of the patients who are still alive.",
            0.52: "That is everyone who has left Progression-free, which includes the dead.",
            0.6: "That is the share of the living who have not progressed.",
            0.65: "You divide 0.52 by 0.80, but the 0.52 includes the patients who have died.",
        },
        within=0.005,
        hint="Find the share between the two curves. Then compare it with the share who are alive.",
    ),
    Question(
        "g3.how_many_cured",
        right="The three log-likelihoods differ by less than 0.5, so the three curves fit almost "
        "equally well. Within five years, a patient who is cured looks like one who will progress "
        "later. Yet the curves give very different futures.",
        wrong={
            "A": "A search would report a share near 30%, so this is tempting. But its "
            "log-likelihood is higher by only 0.1, which chance could easily explain.",
            "C": "The simpler model fits as well, and the AIC would prefer it. But a lack of "
            "evidence for a cure is not evidence against one: 50% cured also fits.",
            "D": "The logarithm of any number below 1 is negative, so a negative log-likelihood "
            "is normal. Only the differences between fits to the same data matter.",
        },
    ),
    Question(
        "g3.one_year",
        right="The curve's probability of death is 1 − 0.38 / 0.40 = 5%. The population's 10% is "
        "higher, so it applies instead: 0.40 × 0.90 = 0.36.",
        wrong={
            0.38: "That is the fitted curve, whose probability of death in this year is only 5%.",
            0.34: "You apply both risks. The curve already counts deaths from every cause, so "
            "use only the higher risk.",
            0.3: "You subtract 0.10 from the curve. The 10% applies only to the patients who are "
            "alive at the start of the year.",
        },
        within=0.005,
        hint="Find the higher probability of death, and apply it to those who start the year.",
    ),
    Question(
        "g3.later_progression",
        right="Life years are the area under the curve of overall survival, which you did not "
        "change. Time only moves from Progressed to Progression-free. That changes the costs and "
        "the QALYs, but not the length of life.",
        wrong={
            "B": "That would happen if the time from progression to death stayed the same. But "
            "this model has no input for that time. Which curve decides who is alive?",
            "C": "A Markov model would often do that, because fewer patients would face the high "
            "risk of death in Progressed. This model has no risk of death for each state.",
            "D": "Less time is spent in Progressed, but that state is only part of a patient's "
            "life. Where has that time gone?",
        },
    ),
    Question(
        "g3.no_survival_gain",
        right="The life that the drug no longer adds would have been spent in Progressed, at "
        "180,000 rupees a year. The drug still delays progression, and the care that it avoids "
        "now costs more than the drug does.",
        wrong={
            "A": "The gain in QALYs does halve, and that alone would double the ICER. But the "
            "extra cost changes too. In which state were the lost years spent?",
            "B": "A less effective drug usually has a higher ICER. But extra years of life also "
            "bring extra costs. Try the first slider.",
            "C": "The drug adds no years of life. But it still moves time from Progressed to "
            "Progression-free, which has a higher utility.",
        },
    ),
    Question(
        "g3.second_year",
        right="In year 2, the 300 new patients cost 300 × 5,000 = 1,500,000 rupees more. The 100 "
        "earlier patients are in their second year, and save 100,000. That leaves 1,400,000.",
        wrong={
            1_500_000: "That covers the new patients. The 100 who started earlier also change "
            "this year's spending.",
            1_900_000: "That is the total for both years. The question asks for year 2 alone.",
            1_600_000: "The second year's 1,000 rupees are a saving. Subtract them, and only for "
            "the patients who are in their second year.",
            2_000_000: "Only the patients who start in year 2 have the first year's cost then.",
            -400_000: "Year 2 of the budget is not every patient's second year. The 300 new "
            "patients are in their first.",
        },
        within=500,
        unit="rupees",
        hint="In year 2, which year of her own treatment is each patient in? Do not discount.",
    ),
    Question(
        "g3.crossed_draws",
        right="Both curves come from the same patients, and some deaths are events in both. So "
        "their errors are correlated, and independent draws give too many impossible pairs. One "
        "remedy is to resample the patients, and refit both curves to each sample. If the curves "
        "still cross often, question their families.",
        wrong={
            "A": "The cap does give a possible trace. But in 30% of the draws it replaces part of "
            "a fitted curve, and leaves nobody in Progressed. That can bias the results.",
            "B": "More draws make the results more precise. They come from the same "
            "distributions, so about 30% of them would still cross.",
            "D": "Errors sometimes cancel, but a negative number of patients has no meaning. Each "
            "draw must be a model that could be true.",
        },
    ),
    Question(
        "g3.same_icer",
        right="An ICER is a cost for each QALY, and does not depend on the number of patients. A "
        "budget impact grows with that number. So a drug can be good value and still be hard to "
        "afford.",
        wrong={
            "A": "A large bill sounds like poor value. But the cost for each QALY is the ICER, "
            "and the two ICERs are equal.",
            "C": "You compare an ICER with the threshold afterwards. The threshold is not used to "
            "work out an ICER, or a budget impact.",
            "D": "Both figures start from the same costs, so this is tempting. But an ICER is a "
            "ratio, and a budget impact is a total.",
        },
    ),
]
