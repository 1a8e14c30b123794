"""G1: valuing health."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from statistics import fmean
from typing import Any, TypeAlias

from numpy.random import Generator

from hazen_utils.cases import cancer_aids, eq5d_value_set
from hazen_utils.checks import Exercise, Mistake, Question, Target, made_up
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.checks.made_up import DEAD, Steps, Values

from ._solvers import SOLVERS

Numbers: TypeAlias = list[float]
Rule: TypeAlias = Callable[[float], float]
Reading: TypeAlias = Callable[[float, float], float]  # from an answer and the period, to a utility
ValueSet: TypeAlias = dict[str, Any]


def _rescaled(q: float) -> float:
    return q / (1 - q)


_RULES: list[Rule] = [_rescaled, lambda q: max(q, -1), lambda q: q]


def _share(healthy: float, years: float) -> float:
    return healthy / years


def _below_death(healthy: float, years: float) -> float:
    return -healthy / (years - healthy)


def _group(
    rule: Rule,
    above: Reading = _share,
    below: Reading = _below_death,
    combine: Callable[[Numbers, Numbers], float] = lambda high, low: fmean(high + low),
) -> Function:
    return lambda better, worse, years: combine(
        [above(each, years) for each in better], [rule(below(each, years)) for each in worse]
    )


def _by_any_rule(**slip: Any) -> list[Function]:
    return [_group(rule, **slip) for rule in _RULES]


def _made_up_interviews(rng: Generator, years: int, better: int, worse: int) -> Inputs:
    """The negative answers are extreme and mild in turn, so that the three rules differ."""
    ends = [(0.8, 0.92), (0.15, 0.4), (0.55, 0.65)][:worse]
    return {
        "better": [round(years * made_up.between(rng, 0.55, 0.95), 1) for _ in range(better)],
        "worse": [round(years * made_up.between(rng, *each), 1) for each in ends],
        "years": years,
    }


MEAN_UTILITY = Exercise(
    id="g1.mean_utility",
    points=2,
    example={"better": [7, 6, 5, 5, 4, 3, 2, 1], "worse": [4, 9.5], "years": 10},
    made_up=lambda rng: [
        _made_up_interviews(rng, *sizes)
        for sizes in ((10, 2, 0), (10, 2, 1), (20, 1, 2), (5, 7, 3))
    ],
    also_right=_by_any_rule()[1:],
    target=Target(
        "the mean utility of ten people",
        format=".3f",
        note="The target uses rescaling. The check accepts the other two rules too.",
    ),
    mistakes=[
        Mistake(
            "negative answers dropped",
            "Your mean leaves out the people who think that the state is worse than death. They "
            "are part of the group, and without them the state looks better than it is.",
            _group(_rescaled, combine=lambda high, low: fmean(high)),
        ),
        Mistake(
            "negative answers count as zero",
            "The people in `worse` add nothing to your total, as if they found the state exactly "
            "as bad as death. Their utilities are below 0 under all three rules.",
            _group(lambda q: 0),
        ),
        Mistake(
            "sign lost",
            "The people in `worse` raise your total, but their utilities should be below 0. The "
            "years in the state must cancel out the healthy years, so check the sign.",
            *_by_any_rule(combine=lambda high, low: fmean(high + [-q for q in low])),
            _group(lambda q: min(-q, 1)),
        ),
        Mistake(
            "sign lost before rescaling",
            "Your mean matches rescaling a positive utility for each person in `worse`. That "
            "utility should be below 0, because the years in the state must cancel out the healthy "
            "years.",
            _group(_rescaled, below=lambda healthy, years: healthy / (years - healthy)),
        ),
        Mistake(
            "years given up",
            "For the people in `better`, your utility equals the share of the years that they give "
            "up. That share is the utility that the state loses. Each answer is the healthy years "
            "that they keep.",
            *_by_any_rule(above=lambda healthy, years: 1 - healthy / years),
        ),
        Mistake(
            "healthy and ill years swapped",
            "For the people in `worse`, your utilities match a life with its two parts swapped. "
            "Each answer is the number of healthy years, and the rest are spent in the state. If "
            "you have that right, check whether your fraction is upside down.",
            *_by_any_rule(below=lambda healthy, years: -(years - healthy) / healthy),
        ),
        Mistake(
            "rescaled twice",
            "Your negative utilities are too close to 0, as if they were rescaled twice. Minus the "
            "answer divided by `years` is already the rescaled utility. For the utility before "
            "rescaling, remember that only part of the period is spent in the state.",
            _group(lambda q: _rescaled(_rescaled(q))),
        ),
        Mistake(
            "wrong sign in the rescaling",
            "For the people in `worse`, your utilities match q / (1 + q), but the rule for "
            "rescaling is q / (1 − q). Check the sign in the bottom of the fraction. Check too "
            "that q is already below 0 when you rescale it.",
            _group(lambda q: q / (1 + q)),
        ),
        Mistake(
            "everyone rescaled",
            "The utilities of the people in `better` come out as if they were rescaled, which can "
            "take them above 1. The rule is only for utilities below 0. If you do not rescale "
            "them, check what you divide by: these people compare their healthy years with the "
            "whole period.",
            _group(_rescaled, above=lambda healthy, years: _rescaled(healthy / years)),
        ),
        Mistake(
            "cut off on the wrong side",
            "You lower the mild negative utilities to −1, and leave the extreme ones as they are. "
            "To cut off at −1, take the higher of the utility and −1.",
            _group(lambda q: min(q, -1)),
        ),
        Mistake(
            "mean cut off",
            "You cut off the group's mean at −1. Apply the rule to each person's utility first, "
            "and take the mean afterwards.",
            _group(lambda q: q, combine=lambda high, low: max(-1, fmean(high + low))),
        ),
        Mistake(
            "two lists weighted equally",
            "The two lists have the same weight in your mean. They can have different lengths, and "
            "every person should count equally.",
            *_by_any_rule(combine=lambda *lists: fmean(fmean(each) for each in lists if each)),
        ),
    ],
)


def _utility(
    profile: str,
    value_set: ValueSet,
    problems: Callable[[str], int] = lambda profile: profile != "11111",
    threes: Callable[[str], int] = lambda profile: "3" in profile,
    at_level_2: str = "2",
    lowest: float = -math.inf,
) -> float:
    lost = problems(profile) * value_set["any_problem"] + threes(profile) * value_set["any_level_3"]
    for digit, two, three in zip(profile, value_set["level_2"], value_set["level_3"], strict=True):
        lost += two * (digit in at_level_2) + three * (digit == "3")
    return max(lowest, float(1 - lost))


def _area(utilities: Numbers, months: Numbers, at_end: float = 0.5) -> float:
    periods = zip(pairwise(utilities), pairwise(months), strict=True)
    return sum((a + at_end * (b - a)) * (end - start) for (a, b), (start, end) in periods) / 12


def _qalys(area: Callable[[Numbers, Numbers], float] = _area, **slip: Any) -> Function:
    return lambda profiles, months, value_set: area(
        [_utility(profile, value_set, **slip) for profile in profiles], months
    )


def _at_first_places(profile: str, value_set: ValueSet) -> ValueSet:
    return value_set | {
        level: [value_set[level][profile.index(digit)] for digit in profile]
        for level in ("level_2", "level_3")
    }


def _with_uk(names: list[str], profiles: list[str], months: Numbers, value_set: ValueSet) -> float:
    uk = eq5d_value_set.decrements()
    return float(_qalys()(profiles, months, value_set | {name: uk[name] for name in names}))


def _made_up_visits(rng: Generator) -> list[Inputs]:
    def mixed(*profiles: str) -> list[str]:
        return ["".join(rng.permutation(list(profile))) for profile in profiles]

    uk = eq5d_value_set.decrements()
    other = {
        "level_2": [made_up.between(rng, 0.03, 0.12) for _ in range(5)],
        "level_3": [made_up.between(rng, 0.2, 0.35) for _ in range(5)],
        "any_problem": made_up.between(rng, 0.03, 0.07),
        "any_level_3": made_up.between(rng, 0.13, 0.19),
    }
    patients = [
        (mixed("11122") * 2, [0, 12], uk),
        (mixed("11133") * 2, [0, 12], uk),
        (mixed("11112", "11111"), [0, 6], uk),
        (["22222", "33333", *mixed("11123")], [0, 2, 9], other),
        (mixed("11113", "12233", "11111", "11222", "11112"), [3, 4, 7.5, 18, 30], other),
    ]
    return [dict(zip(("profiles", "months", "value_set"), p, strict=True)) for p in patients]


PATIENT_QALYS = Exercise(
    id="g1.patient_qalys",
    points=3,
    example={
        "profiles": ["33221", "12321", "11221", "11111"],
        "months": [0, 1, 3, 12],
        "value_set": eq5d_value_set.decrements(),
    },
    made_up=_made_up_visits,
    target=Target("the QALYs in the year after the broken hip", format=".3f"),
    solvers=[eq5d_value_set.utility],
    mistakes=[
        Mistake(
            "months for years",
            "That is in quality-adjusted months. A QALY is a year in full health.",
            _qalys(lambda utilities, months: 12 * _area(utilities, months)),
        ),
        Mistake(
            "visits weighted equally",
            "You give every visit the same weight. A utility counts for as long as it lasts, so "
            "find the area between each visit and the next, and add up those areas.",
            _qalys(lambda utilities, months: fmean(utilities) * (months[-1] - months[0]) / 12),
            _qalys(lambda utilities, months: fmean(utilities) * months[-1] / 12),
            _qalys(lambda utilities, months: fmean(utilities)),
        ),
        Mistake(
            "mean utility returned",
            "Your result is the area divided by a length of time, which makes it a mean utility. "
            "The QALYs are the area itself, with time measured in years.",
            _qalys(lambda u, months: 12 * _area(u, months) / (months[-1] - months[0])),
            _qalys(lambda u, months: 12 * _area(u, months) / months[-1]),
        ),
        Mistake(
            "steps in place of a line",
            "In your result, one visit's utility lasts for the whole time between two visits. "
            "Along a straight line, the utilities at both ends count equally.",
            *(_qalys(partial(_area, at_end=end)) for end in (0, 1)),
        ),
        Mistake(
            "time since the start",
            "Your result counts every period as if it began at month 0. A period lasts only from "
            "one visit to the next, so subtract the earlier visit's time. If you keep that time in "
            "a variable, update it at each visit.",
            _qalys(
                lambda utilities, months: sum(
                    _area(list(ends), [0, month])
                    for ends, month in zip(pairwise(utilities), months[1:], strict=True)
                )
            ),
        ),
        Mistake(
            "time before the first visit",
            "Your result includes the time from month 0 to the first visit, which need not be at "
            "month 0. Count only the time from the first visit to the last.",
            _qalys(lambda u, months: _area([u[0], *u], [0, *months])),
            _qalys(lambda u, months: _area([0, *u], [0, *months])),
            _qalys(lambda u, months: _area([1, *u], [0, *months])),
        ),
        Mistake(
            "dimensions left out",
            "No decrement from `level_2` or `level_3` reaches your result. If you test each "
            'digit, remember that it is text: `"2"` is not equal to `2`.',
            lambda profiles, months, value_set: _qalys()(
                profiles, months, value_set | {"level_2": [0] * 5, "level_3": [0] * 5}
            ),
        ),
        Mistake(
            "first place of a repeated digit",
            "When a digit appears twice in a profile, you use its first dimension's decrement both "
            "times. That happens with `index`, which finds only the first place. `enumerate` gives "
            "each place.",
            lambda profiles, months, value_set: _area(
                [_utility(each, _at_first_places(each, value_set)) for each in profiles], months
            ),
        ),
        Mistake(
            "UK value set typed in",
            "You use a UK decrement even when you are given another value set. Take all of "
            "the decrements from the argument `value_set`.",
            *(
                partial(_with_uk, names)
                for names in (
                    ["any_problem"],
                    ["any_level_3"],
                    ["any_problem", "any_level_3"],
                    list(eq5d_value_set.decrements()),
                )
            ),
        ),
        Mistake(
            "full health loses a decrement",
            "You subtract `any_problem` even from 11111. That profile has no problem, so its "
            "utility is 1.",
            _qalys(problems=lambda profile: 1),
        ),
        Mistake(
            "any problem left out",
            "The decrement `any_problem` never reaches your result. It applies once to every "
            "profile except 11111. If you have a line for it, check that line's condition.",
            _qalys(problems=lambda profile: 0),
        ),
        Mistake(
            "level 3 is not a problem",
            "Some of your profiles with a 3 do not lose `any_problem`. Level 3 is a problem too, "
            "so such a profile loses both `any_problem` and `any_level_3`.",
            _qalys(problems=lambda profile: "2" in profile),
            _qalys(problems=lambda profile: "2" in profile and "3" not in profile),
        ),
        Mistake(
            "any level 3 left out",
            "The decrement `any_level_3` never reaches your result. It applies once to every "
            'profile that has a 3. If you test for that digit, remember that it is text: `"3"` is '
            "not equal to `3`.",
            _qalys(threes=lambda profile: 0),
        ),
        Mistake(
            "subtracted for each dimension",
            "You subtract a decrement of the whole profile again for each dimension. `any_problem` "
            "and `any_level_3` each apply at most once, however many problems the patient has.",
            _qalys(threes=lambda profile: profile.count("3")),
            _qalys(problems=lambda profile: 5 - profile.count("1")),
            _qalys(problems=lambda p: 5 - p.count("1"), threes=lambda p: p.count("3")),
        ),
        Mistake(
            "both levels subtracted",
            "For a dimension at level 3, you subtract its decrement for level 2 as well. The "
            "number in `level_3` is already the whole decrement for that dimension.",
            _qalys(at_level_2="23"),
        ),
        Mistake(
            "negative utilities raised to zero",
            "You raise negative utilities to 0. The value set says that those profiles are worse "
            "than death, so time in them lowers the QALYs.",
            _qalys(lowest=0),
        ),
    ],
)


def _weighted(years: float, aversion: float) -> float:
    return -math.expm1(-aversion * years) / aversion if aversion else years


def _true_utility(ill: float, healthy: float, aversion: float) -> float:
    return _weighted(healthy, aversion) / _weighted(ill, aversion)


ACCEPTED_RISK = Exercise(
    id="g1.accepted_risk",
    points=2,
    example={"ill_years": 10, "healthy_years": 7, "aversion": 0.05},
    made_up=lambda rng: [
        {
            "ill_years": years,
            "healthy_years": round(years * made_up.between(rng, *shares), 1),
            "aversion": made_up.between(rng, *aversions),
        }
        for years, shares, aversions in (
            (10, (0.6, 0.85), (0, 0)),
            (10, (0.2, 0.4), (0.08, 0.15)),
            (25, (0.55, 0.7), (0.02, 0.04)),
            (20, (0.6, 0.85), (-0.08, -0.03)),
        )
    ],
    target=Target("the highest risk of death that she accepts in the example", format=".3f"),
    supplied=["weighted_years"],
    mistakes=[
        Mistake(
            "chance of success",
            "That is the probability that the treatment works, which equals her utility. The "
            "exercise asks for the risk of death.",
            _true_utility,
        ),
        Mistake(
            "aversion makes no difference",
            "That is the risk that a risk neutral woman accepts. Her utility is not simply the "
            "healthy years divided by the ill years, because she weights the years in the time "
            "trade-off too.",
            lambda ill, healthy, aversion: 1 - healthy / ill,
        ),
        Mistake(
            "simple trade-off returned",
            "That is the utility of a risk neutral woman. Weight the years in both lives of the "
            "time trade-off to find this woman's utility, and then work out the risk of death.",
            lambda ill, healthy, aversion: healthy / ill,
        ),
        Mistake(
            "last years weighted as the first",
            "Your result weights the years that she gives up as if they started today. They are "
            "the last years of the longer life, so find the weighted years of each whole life. If "
            "you did that, check the sign of `aversion` in your formula: the wrong sign gives the "
            "same result.",
            lambda ill, healthy, aversion: _true_utility(ill, ill - healthy, aversion),
        ),
        Mistake(
            "only one life weighted",
            "You weight the years of only one of the two lives. She has the same attitude to "
            "time in both of them.",
            lambda ill, healthy, aversion: 1 - _weighted(healthy, aversion) / ill,
            lambda ill, healthy, aversion: 1 - healthy / _weighted(ill, aversion),
        ),
        Mistake(
            "share weighted",
            "You divide the years first, and then weight that share as if it were a length of "
            "life. Weight each of the two lives first, and compare them afterwards.",
            lambda ill, healthy, aversion: 1 - _weighted(healthy / ill, aversion),
        ),
        Mistake(
            "weight of the last moment",
            "You give a whole life the weight of its last moment. Each moment has its own weight, "
            "and `weighted_years` adds them up.",
            lambda ill, healthy, a: 1 - healthy / ill * math.exp(a * (ill - healthy)),
        ),
        Mistake(
            "lives swapped",
            "Your result matches a utility that is upside down, and so is above 1. In the time "
            "trade-off, the utility multiplies the longer life, which is the one spent in the "
            "state.",
            lambda ill, healthy, aversion: 1 - _true_utility(healthy, ill, aversion),
        ),
    ],
)


def _unweighted(value: float, aversion: float) -> float:
    return -math.log(1 - aversion * value) / aversion


def _operation(
    finish: Callable[[float, float, float], float],
    in_tree: Rule = lambda aversion: aversion,
    is_repeated: bool = False,
) -> Function:
    """``finish`` takes the tree's value, the probability of surviving, and the aversion."""

    def years(
        rates: Steps, quality: Values, order: list[str], start: str, p_die: float, aversion: float
    ) -> float:
        value = {DEAD: 0.0}
        for state in order:
            onward = sum(rate * value[end] for end, rate in rates[state].items())
            leaving = in_tree(aversion) + sum(rates[state].values())
            value[state] = (1 - p_die * is_repeated) * (quality[state] + onward) / leaving
        return finish(value[start], 1 - p_die, aversion)

    return years


def _certain(value: float, lives: float, aversion: float) -> float:
    return _unweighted(lives * value, aversion)


def _made_up_operation(rng: Generator, living: int, start: int, is_safe: bool) -> Inputs:
    names = made_up.NAMES[:living]
    rates = {
        state: {end: made_up.between(rng, 0.2, 0.5) for end in (*names[i + 1 :], DEAD)}
        for i, state in enumerate(names)
    }
    return {
        "rates": made_up.shuffled(rng, rates),
        "quality": made_up.quality(rng, living),
        "order": made_up.sickest_first(living),
        "start": names[start],
        "p_die": 0.0 if is_safe else made_up.between(rng, 0.1, 0.3),
        "aversion": made_up.between(rng, 0.06, 0.15),
    }


CERTAIN_YEARS = Exercise(
    id="g1.certain_years",
    points=3,
    example=lambda: {
        "rates": cancer_aids.stochastic_tree().rates,
        "quality": cancer_aids.quality(),
        "order": [cancer_aids.BOTH, cancer_aids.AIDS, cancer_aids.CANCER, cancer_aids.WELL],
        "start": cancer_aids.WELL,
        "p_die": 0.02,
        "aversion": 0.1,
    },
    made_up=lambda rng: [
        _made_up_operation(rng, *each)
        for each in ((1, 0, True), (1, 0, False), (2, 0, False), (4, 1, False))
    ],
    target=Target("the certain years that are as good as the operation", format=".2f"),
    solvers=SOLVERS,
    supplied=["weighted_years"],
    if_slow="If you search for the years, does your range shrink on every round?",
    mistakes=[
        Mistake(
            "weighted years returned",
            "That is the operation's value in weighted years. How many years of certain life have "
            "that same value?",
            _operation(lambda value, lives, a: lives * value),
        ),
        Mistake(
            "only the rollback",
            "That is the value of the tree, in weighted years. Allow for death in the operation, "
            "and then find the years of certain life that have the same value.",
            _operation(lambda value, lives, a: value),
        ),
        Mistake(
            "converted before the chance node",
            "That is a survivor's certainty equivalent, multiplied by the probability of "
            "surviving. It treats him as risk neutral about the operation itself. Average the "
            "weighted years first, and turn them into years last.",
            _operation(lambda value, lives, a: lives * _unweighted(value, a)),
        ),
        Mistake(
            "early deaths left out",
            "That is the certainty equivalent for a man who has survived the operation. When he "
            "chooses, he still faces the risk `p_die`.",
            _operation(lambda value, lives, a: _unweighted(value, a)),
        ),
        Mistake(
            "operation in every state",
            "In your result, the patient risks `p_die` again in every state that he enters. He has "
            "the operation only once, before the tree starts.",
            _operation(lambda value, lives, a: _unweighted(value, a), is_repeated=True),
        ),
        Mistake(
            "deaths and survivors swapped",
            "In your result, the probability of entering the tree is `p_die`. Only the survivors "
            "of the operation enter the tree.",
            _operation(lambda value, lives, a: _certain(value, 1 - lives, a)),
        ),
        Mistake(
            "weighted again",
            "That is the operation's value, weighted a second time. `weighted_years` turns years "
            "into weighted years. The rollback already gives weighted years, so you need the "
            "opposite step.",
            _operation(lambda value, lives, a: _weighted(lives * value, a)),
        ),
        Mistake(
            "expected QALYs returned",
            "That is the expected QALYs, which is the certainty equivalent of a risk neutral "
            "patient. This patient's risk aversion must join the total rate of every living state.",
            _operation(lambda value, lives, a: lives * value, lambda a: 0),
        ),
        Mistake(
            "aversion left out of the tree",
            "Your rollback gives ordinary QALYs, and your last step treats them as weighted "
            "years. Add the risk aversion to the total rate of leaving each living state.",
            _operation(_certain, lambda a: 0),
        ),
        Mistake(
            "expected QALYs weighted",
            "You roll back without the risk aversion, and weight the mean afterwards. A mean "
            "hides the risk, so the weighting must happen inside the rollback.",
            _operation(lambda value, lives, a: _weighted(lives * value, a), lambda a: 0),
            _operation(lambda value, lives, a: lives * _weighted(value, a), lambda a: 0),
        ),
        Mistake(
            "months for years",
            "That is in months. This exercise asks for years.",
            _operation(lambda value, lives, a: 12 * _certain(value, lives, a)),
        ),
    ],
)

EXERCISES = [MEAN_UTILITY, PATIENT_QALYS, ACCEPTED_RISK, CERTAIN_YEARS]

QUESTIONS = [
    Question(
        "g1.nausea",
        right="To prefer one year with nausea to death, she needs a utility above 0. To prefer "
        "death to ten such years, she needs one below 0. One number cannot be both. For her, the "
        "utility depends on how long the state lasts.",
        wrong={
            "A": "It may seem odd to prefer a shorter life, but that is the trade that QALYs are "
            "made for. Any utility below 0.6 describes her.",
            "B": "That cannot happen with a utility between 0 and 1. But 0 is only the value of "
            "being dead, and not the bottom of the scale. A negative utility describes her.",
            "D": "She gives up very little time for better health, but that breaks no assumption. "
            "Any utility above 0.9 describes her.",
        },
    ),
    Question(
        "g1.cure",
        right="He is indifferent when the cure works with probability 0.85, so poor sight has a "
        "utility of 0.85. A safe cure raises it by 0.15 for 20 years, which gains 3 QALYs.",
        wrong={
            17: "That is the QALYs that he has without the cure. Or did you take 0.15 as the "
            "utility? The more risk he accepts, the worse the state must be.",
            20: "That is all his QALYs after the cure. He would have had most of them without it.",
            0.15: "That is the rise in his utility. He has it for 20 years.",
            0.85: "That is the utility of poor sight. How much does the cure raise it, and for "
            "how long?",
        },
        within=0.02,
        unit="QALYs",
        hint="Find the utility of poor sight first. Then compare 20 years at that utility with 20 "
        "years in full health.",
    ),
    Question(
        "g1.negative",
        right="The year adds 1 × (−0.2) QALYs, and being dead adds 0. So the model counts the "
        "longer life as a harm. That is a strong claim, and a patient who is in the state may "
        "disagree with the people who valued it.",
        wrong={
            "A": "That reads −0.2 as a fall from full health, which would give a utility of 0.8. "
            "Here −0.2 is the utility itself.",
            "B": "Extra life is a gain only if its utility is above 0. The sign is part of the "
            "utility, so keep it when you multiply.",
            "C": "Zero is the value of being dead, and not the bottom of the scale. A model "
            "multiplies time by a negative utility as it does by any other.",
        },
    ),
    Question(
        "g1.pain",
        right="Her utility rises from 1 − 0.386 − 0.081 − 0.269 = 0.264 to 1 − 0.123 − 0.081 = "
        "0.796, which is a rise of 0.532. If another dimension had stayed at level 3, the same "
        "relief of pain would have gained only 0.263.",
        wrong={
            0.263: "That is the change in the decrement for pain alone. (It is also close to her "
            "utility before the drug.) With the drug, she no longer has any dimension at level 3.",
            0.613: "You removed the 0.081 too. She still has a problem, so it still applies.",
            0.655: "That removes the decrements for level 3. But she still has pain at level 2.",
            0.796: "That is her utility with the drug. Subtract her utility without it.",
        },
        within=0.005,
        hint="Work out her utility before the drug and after it. Which decrements apply each time?",
    ),
    Question(
        "g1.whose_values",
        right="Each year of cure gains 1 − 0.8 = 0.2 QALYs, where it gained 0.5. Each extra year "
        "of life gains 0.8, where it gained 0.5. So neither source of values is always the more "
        "generous one to patients.",
        wrong={
            "B": "A higher utility sounds like a better result for the cure. But a cure always "
            "ends at 1. Its gain depends on how far below 1 the patient starts.",
            "C": "A higher utility does raise the total QALYs of a life with the disability. But "
            "a gain is a difference between two lives. Which of them has the disability?",
            "D": "A utility cancels out only if both arms spend the same time in the state. Each "
            "of these treatments changes that time.",
        },
    ),
    Question(
        "g1.one_state",
        right="The risk aversion joins the death rate, so L = 0.8 / (0.05 + 0.15) = 4. He still "
        "lives for 1 / 0.15 = 6.7 years on average. Only the weight of those years has changed.",
        wrong={
            0.8 / 0.15: "That is his expected QALYs, with the same weight for every year. His "
            "risk aversion acts like one more way out of the state.",
            8: "You subtracted the risk aversion from the death rate. That gives later years more "
            "weight, as a risk seeking patient would.",
            5: "That is his weighted years in full health. The state has a utility of 0.8.",
            4.535: "You weighted a life of exactly the mean length. But the length of his life is "
            "uncertain, and a risk averse patient values it less than its mean.",
        },
        within=0.05,
        unit="weighted years",
        hint="Use the rollback formula. Only Dead follows this state, and it is worth 0.",
    ),
    Question(
        "g1.how_averse",
        right="The best choice changes at a risk aversion of about 0.075 a year. That man finds "
        "the coin toss as good as about 6.6 years for certain.",
        wrong={
            "A": "Surgery's benefit does fall quickly at first. But it starts from nearly 10 "
            "months, and this man gives up only half a year to avoid the toss. Try the first "
            "slider.",
            "C": "A 2% risk of death looks small beside a coin toss. But risk aversion also "
            "lowers the weight of the late years, in which surgery has its benefit. Try the first "
            "slider.",
            "D": "The weights are the same in both arms. But the harms of surgery come early and "
            "its benefit comes late, so they get different weights. Try the first slider.",
        },
    ),
    Question(
        "g1.report",
        right="The gain depends on the gap between the two utilities, 0.40. A standard gamble "
        "tends to give high values, and a rating scale low ones, so one method for both states "
        "would probably give a smaller gap. Look for one study that valued both states.",
        wrong={
            "A": "A gamble with death sounds severe. But most people accept only a small risk of "
            "death, and a small accepted risk means a high utility.",
            "B": "The two scales do have the same ends. But between those ends, the same person "
            "often gives the same state different values by the two methods.",
            "D": "Both arms do use the same two utilities. But the drug moves time from one state "
            "to the other, so the gain depends directly on the gap between them.",
        },
    ),
]
