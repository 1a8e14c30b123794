"""F1: which treatment?"""

import math
from collections.abc import Callable, Sequence
from functools import partial

from numpy.random import Generator

from hazen_utils.cases import cancer_aids, treatment_choice
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, WELL
from hazen_utils.cases.treatment_choice import RADIOTHERAPY, SURGERY, Rule
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.checks.made_up import Values
from hazen_utils.models.economics.threshold import threshold

from ._solvers import SOLVERS

notebook = answers_for(__file__)

Treatments = dict[str, Values]

_NAMES = ("Implant", "Hormones", "Ultrasound", "Freezing")
_SUPPLIED = ["months_from_well"]
_HELPERS = [cancer_aids.rates]  # which is how the chapter changes a rate
_HIGHEST_RATIO = 10


def _our_patient() -> Inputs:
    return {"r": treatment_choice.rates(), "quality": cancer_aids.quality()}


def _made_up_patient(rng: Generator) -> Inputs:
    bounds = {CANCER: (0.8, 0.95), AIDS: (0.55, 0.7), BOTH: (0.4, 0.5)}
    sick = {state: made_up.between(rng, *ends) for state, ends in bounds.items()}
    return {
        "r": made_up.event_figures(rng, cancer_aids.rates()) | {"die_other": 0.0},
        "quality": made_up.shuffled(rng, {WELL: 1.0, **sick, DEAD: 0.0}),
    }


def _months_at(ratio: float, r: Values, quality: Values, on: Sequence[str] = ("cancer",)) -> float:
    changed = r | {event: ratio * r[event] for event in on}
    return float(notebook.months_from_well(changed, quality))


def _made_up_treatments(rng: Generator, count: int) -> Treatments:
    return {
        name: {
            "p_die": made_up.between(rng, 0.05, 0.3),
            "months_lost": made_up.between(rng, 1.5, 6),
            "hr_cancer": made_up.between(rng, *((0.3, 0.8) if i % 2 else (1.4, 2.5))),
        }
        for i, name in enumerate(_NAMES[:count])
    }


def _after_harms(months: float, p_die: float, lost: float) -> float:
    return (1 - p_die) * (months - lost)


def _arms_by(
    harms: Callable[[float, float, float], float] = _after_harms,
    life: Callable[[float, Values, Values], float] = _months_at,
) -> Function:
    def arms(r: Values, quality: Values, treatments: Treatments) -> Values:
        return {
            name: harms(life(arm["hr_cancer"], r, quality), arm["p_die"], arm["months_lost"])
            for name, arm in treatments.items()
        }

    return arms


def _ratio_carried_over(r: Values, quality: Values, treatments: Treatments) -> Values:
    ratio, months = 1.0, {}
    for name, arm in treatments.items():
        ratio *= arm["hr_cancer"]
        months[name] = _after_harms(_months_at(ratio, r, quality), arm["p_die"], arm["months_lost"])
    return months


_WRONG_RATES = (["die_cancer"], ["cancer", "die_cancer"], list(cancer_aids.rates()))
_WRONG_RATE = (
    "The hazard ratio acts on the wrong rates. The treatments differ in how soon the cancer "
    "comes back, and not in how fast it then kills, or in anything to do with AIDS."
)

ARMS = Exercise(
    id="f1.arms",
    points=2,
    example=_our_patient() | {"treatments": treatment_choice.treatments()},
    made_up=lambda rng: [
        _made_up_patient(rng) | {"treatments": _made_up_treatments(rng, count)}
        for count in (1, 2, 3, 4)
    ],
    target=Target(
        "the quality-adjusted months with radiotherapy", lambda answer: answer[RADIOTHERAPY], ".2f"
    ),
    solvers=SOLVERS,
    may_call=_HELPERS,
    supplied=_SUPPLIED,
    mistakes=[
        Mistake(
            "toll charged to the dead",
            "You subtract the disutility for everyone, even for a man who dies of the treatment. "
            "He has 0 months, and no more to lose. On which branch does the disutility belong?",
            _arms_by(lambda months, p, lost: (1 - p) * months - lost),
        ),
        Mistake(
            "toll added",
            "You add the disutility, so your patients gain from a hard recovery. `months_lost` is "
            "a positive number, but it stands for a loss.",
            _arms_by(lambda months, p, lost: (1 - p) * (months + lost)),
        ),
        Mistake(
            "toll in the wrong unit",
            "You convert the disutility to another unit. It is already in months, like the result "
            "of `months_from_well`.",
            _arms_by(lambda months, p, lost: (1 - p) * (months - lost / 12)),
            _arms_by(lambda months, p, lost: (1 - p) * (months - lost * 12)),
        ),
        Mistake(
            "toll left out",
            "Your survivors lose nothing to their recovery. A treatment can have two early harms: "
            "the risk of dying, and the disutility `months_lost`.",
            _arms_by(lambda months, p, lost: (1 - p) * months),
        ),
        Mistake(
            "early deaths left out",
            "You give the months of a man who survives the treatment. When he chooses, he does "
            "not yet know whether he will survive it.",
            _arms_by(lambda months, p, lost: months - lost),
        ),
        Mistake(
            "ratio on the wrong rate",
            _WRONG_RATE,
            *(_arms_by(life=partial(_months_at, on=events)) for events in _WRONG_RATES),
        ),
        Mistake(
            "ratio applied to the lifetime",
            "You apply the hazard ratio to the quality-adjusted months. It multiplies only the "
            "rate of recurrence, which is one of several competing risks. So change that rate, "
            "and roll the tree back again.",
            _arms_by(life=lambda ratio, r, quality: notebook.months_from_well(r, quality) / ratio),
            _arms_by(life=lambda ratio, r, quality: notebook.months_from_well(r, quality) * ratio),
        ),
        Mistake(
            "ratio used as the rate",
            "You put the hazard ratio in place of the rate of recurrence. A hazard ratio is not "
            "a rate. It is the number by which you multiply the rate in `r`.",
            _arms_by(life=lambda ratio, r, q: notebook.months_from_well(r | {"cancer": ratio}, q)),
        ),
        Mistake(
            "ratio left out",
            "The cancer recurs at the same rate in all your arms. Does each arm's hazard ratio "
            "reach the rates that you give to `months_from_well`?",
            _arms_by(life=lambda ratio, r, quality: notebook.months_from_well(r, quality)),
        ),
        Mistake(
            "ratio carried into the next arm",
            "Each of your arms keeps the hazard ratios of the arms before it. Every arm must start "
            "from the rates that you were given.",
            _ratio_carried_over,
        ),
    ],
)


def _halving(width: float, wrong_way: bool = False, ending: str = "centre") -> Function:
    def search(r: Values, quality: Values, surgery_months: float) -> float:
        low, middle, high = 0.0, 0.0, float(_HIGHEST_RATIO)
        while high - low > width:
            middle = (low + high) / 2
            is_ahead = _months_at(middle, r, quality) > surgery_months
            low, high = (middle, high) if is_ahead != wrong_way else (low, middle)
        return {"centre": (low + high) / 2, "last tried": middle, "low": low, "high": high}[ending]

    return search


def _every_ending(width: float, wrong_way: bool = False) -> list[Function]:
    return [_halving(width, wrong_way, end) for end in ("centre", "last tried", "low", "high")]


turning_ratio = _halving(1e-11)


def _guesses_carried_over(r: Values, quality: Values, surgery_months: float) -> float:
    low, high, ratio = 0.0, float(_HIGHEST_RATIO), 1.0
    while high - low > 1e-9:
        middle = (low + high) / 2
        ratio *= middle
        is_ahead = _months_at(ratio, r, quality) > surgery_months
        low, high = (middle, high) if is_ahead else (low, middle)
    return (low + high) / 2


def _harms_charged_again(r: Values, quality: Values, surgery_months: float) -> float:
    arm = treatment_choice.treatments()[SURGERY]
    lowered = _after_harms(surgery_months, arm["p_die"], arm["months_lost"])
    return float(turning_ratio(r, quality, lowered))


def _made_up_search(rng: Generator, low: float, high: float) -> Inputs:
    patient = _made_up_patient(rng)
    months = _months_at(made_up.between(rng, low, high), **patient)
    return patient | {"surgery_months": round(months, 2)}


TURNING_RATIO = Exercise(
    id="f1.turning_ratio",
    points=3,
    example=lambda: (
        _our_patient()
        | {
            "surgery_months": float(
                treatment_choice.decision().expected_by_option("months")[SURGERY]
            )
        }
    ),
    made_up=lambda rng: [
        _made_up_search(rng, *ends) for ends in [(1.5, 2.5), (0.3, 0.8), (9.1, 9.6), (0.04, 0.07)]
    ],
    # The notebook's search stops as soon as the exercise allows, short of the true ratio.
    solution=turning_ratio,
    target=Target("the hazard ratio at which the best choice changes", format=".3f"),
    solvers=[threshold, *SOLVERS],
    may_call=_HELPERS,
    supplied=_SUPPLIED,
    if_slow="Does your range shrink on every round? Trying each value in turn is too slow.",
    mistakes=[
        Mistake(
            "rate given for the ratio",
            "You return the rate of recurrence at which the best choice changes. The exercise asks "
            "for the hazard ratio, which is that rate divided by the rate after surgery.",
            lambda r, quality, months: r["cancer"] * turning_ratio(r, quality, months),
        ),
        Mistake(
            "ratio of lifetimes",
            "You divide one arm's months by the other's. A hazard ratio compares rates. Recurrence "
            "is only one of several competing risks, so doubling its rate does not halve the "
            "months. You have to search for the hazard ratio.",
            lambda r, quality, months: notebook.months_from_well(r, quality) / months,
            lambda r, quality, months: months / notebook.months_from_well(r, quality),
        ),
        Mistake(
            "wrong half kept",
            "Your search runs to one end of the range. Does it keep the wrong half? If "
            "radiotherapy is still better at the hazard ratio that you tried, is the threshold "
            "higher or lower than that?",
            *_every_ending(1e-9, wrong_way=True),
        ),
        Mistake(
            "guess carried into the next round",
            "Each guess multiplies the rate that the guess before it left behind. Every round "
            "must start again from the rates that you were given, so leave `r` as it is.",
            _guesses_carried_over,
        ),
        Mistake(
            "early harms charged twice",
            "You subtract surgery's early harms, but `surgery_months` already counts them.",
            _harms_charged_again,
        ),
        Mistake(
            "only ratios above 1 searched",
            "You search only from 1 upwards. If surgery is good enough, radiotherapy has to make "
            "recurrence rarer in order to match it.",
            lambda r, quality, months: max(1.0, turning_ratio(r, quality, months)),
        ),
        Mistake(
            "search stopped early",
            "Your search closes in on the right place, but stops while its range is wider than "
            "the exercise allows.",
            *(search for places in range(2, 7) for search in _every_ending(10.0**-places)),
        ),
    ],
)

_RULES = list(treatment_choice.RULES.values())


def _affected_by(rule: Rule, r: Values, quality: Values, factor: float) -> float:
    lowered = {state: rule(q, factor) for state, q in quality.items()}
    return float(notebook.months_from_well(r, lowered))


def _survivor_by(rule: Rule) -> Function:
    def months(r: Values, quality: Values, share: float, factor: float) -> float:
        affected = _affected_by(rule, r, quality, factor)
        return share * affected + (1 - share) * float(notebook.months_from_well(r, quality))

    return months


def _with_share(change: Callable[[float], float]) -> list[Function]:
    return [
        lambda r, q, share, factor, rule=rule: _survivor_by(rule)(r, q, change(share), factor)
        for rule in _RULES
    ]


SIDE_EFFECT = Exercise(
    id="f1.side_effect",
    points=2,
    example=_our_patient() | treatment_choice.SIDE_EFFECT,
    # The factor is milder than some states and worse than others, and no rule goes below 0.
    made_up=lambda rng: [
        _made_up_patient(rng)
        | {"share": made_up.between(rng, *ends), "factor": made_up.between(rng, 0.71, 0.79)}
        for ends in [(0.1, 0.4), (0.6, 0.9), (1, 1), (0, 0)]
    ],
    also_right=[_survivor_by(rule) for rule in _RULES[1:]],
    target=Target(
        "a survivor's quality-adjusted months",
        format=".2f",
        note="The target uses the rule of multiplying. The check accepts the other two rules too.",
    ),
    solvers=SOLVERS,
    may_call=_HELPERS,
    supplied=_SUPPLIED,
    mistakes=[
        Mistake(
            "side effect given to everyone",
            "Every survivor has the side effect in your model. Only some of them do.",
            *_with_share(lambda share: 1.0),
        ),
        Mistake(
            "shares swapped",
            "You have the two groups the wrong way round: `share` have the side effect.",
            *_with_share(lambda share: 1 - share),
        ),
        Mistake(
            "unaffected men left out",
            "You count the men with the side effect, but not the months of those who escape it.",
            *(
                lambda r, q, share, factor, rule=rule: share * _affected_by(rule, r, q, factor)
                for rule in _RULES
            ),
        ),
        Mistake(
            "side effect ends with illness",
            "You lower the utility of Well alone, but the side effect does not end when he falls "
            "ill. Apply your rule to every living state.",
            lambda r, q, share, factor: notebook.months_from_well(
                r, q | {WELL: q[WELL] * (1 - share * (1 - factor))}
            ),
        ),
        Mistake(
            "factor replaces every quality",
            "You give every state the utility `factor`, so the side effect can make a sick man "
            "better. Two conditions together should be no better than either alone.",
            _survivor_by(lambda q, factor: factor),
        ),
        Mistake(
            "factor taken for the loss",
            "You treat `factor` as the utility that is lost. It is the utility that is left.",
            _survivor_by(lambda q, factor: q * (1 - factor)),
            _survivor_by(lambda q, factor: q - factor),
        ),
        Mistake(
            "averaged before taking the lower",
            "You average the utility over all survivors, and then take the lower value. No man has "
            "the average side effect: value each group's life first, and average afterwards.",
            lambda r, q, share, factor: _affected_by(min, r, q, 1 - share * (1 - factor)),
        ),
    ],
)

EXERCISES = [ARMS, TURNING_RATIO, SIDE_EFFECT]

QUESTIONS = [
    Question(
        "f1.disutility",
        right="A survivor gets 60 − 10 = 50 months, and a patient who dies gets 0. So the arm is "
        "worth 0.8 × 50 + 0.2 × 0 = 40 months.",
        wrong={
            38: "You subtracted the 10 months for everyone. A patient who dies in the operation "
            "has no recovery, so the disutility belongs only on the survivors' branch.",
            48: "That counts the deaths, but leaves out the disutility of the recovery.",
            50: "That is what a survivor gets. When the patient chooses, he does not yet know "
            "whether he will survive.",
            56: "You added the 10 months. A disutility is a loss, so subtract it.",
        },
        within=0.1,
        unit="months",
        hint="Draw a chance node with two leaves. Find the value of each leaf, and then weight "
        "the values by their probabilities.",
    ),
    Question(
        "f1.doubled",
        right="The new rate is 2 × 0.05 = 0.1 a year, so the probability is 1 − exp(−0.1 × 10) = "
        "63%. With the first treatment it is 39%. Twice the rate gives less than twice the "
        "probability, because the higher rate leaves fewer patients at risk in the later years.",
        wrong={
            100 * (1 - math.exp(-0.5)): "That is the probability with the first treatment. "
            "Multiply the rate by the hazard ratio before you convert it.",
            1 - math.exp(-1): "That is the right probability. Now give it as a percentage.",
            100 * math.exp(-1): "That is the percentage who have no recurrence.",
            200 * (1 - math.exp(-0.5)): "You doubled the ten-year probability. A hazard ratio "
            "multiplies the rate. If it multiplied a probability, the result could pass 100%.",
            100: "You multiplied the rate by the time, and stopped there. The rate acts only on "
            "patients who have not yet had a recurrence, so use p = 1 − exp(−rate × time).",
        },
        within=1,
        unit="%",
        hint="Find the new rate, and then use p = 1 − exp(−rate × time). Give p as a percentage.",
    ),
    Question(
        "f1.month",
        right="A man who would have died in the operation gains years from radiotherapy. A man "
        "whose recurrence surgery would have prevented loses years. Many others just avoid a hard "
        "recovery. The one month is the average of all these, and nobody knows in advance which "
        "man is which.",
        wrong={
            "A": "An expected value is an average over many men, and it need not describe any one "
            "of them. Think of a man who would have died in the operation.",
            "B": "These are quality-adjusted months, so they count quality of life as well as its "
            "length. An arm can have more of them even if its patients die sooner.",
            "D": "The two averages are close, but the results for one man need not be. He may die "
            "in the operation, or have a recurrence that surgery would have prevented.",
        },
    ),
    Question(
        "f1.interval",
        right="Compare the interval with the threshold. The estimate, and most of the interval, "
        "are below 1.38, where radiotherapy is better. But values from 1.38 to 1.53 also fit the "
        "trial, and for those surgery is better.",
        wrong={
            "B": "An interval above 1 shows that surgery prevents more recurrences. But surgery "
            "also has early harms, so it must prevent enough recurrences to make up for them. The "
            "number to compare with is the threshold, and not 1.",
            "C": "The estimate is below the threshold, but it is uncertain. Look at where the two "
            "ends of the interval lie.",
        },
    ),
    Question(
        "f1.next_man",
        right="Without HIV he can expect to live much longer, so surgery has many more years in "
        "which to make up for its early harms. Move the rate of AIDS to 0 to see by how much.",
        wrong={
            "A": "He does lose more years if he dies in the operation. But he also loses more "
            "years if the cancer recurs, and a recurrence is far more common.",
            "B": "AIDS has the same rate in both arms, so it may seem to cancel out. But it "
            "changes how long he lives, and the harms and benefits of surgery come at different "
            "times.",
            "C": "The effect is larger than that. AIDS is our patient's most likely way out of "
            "Well, and removing it more than doubles his quality-adjusted life expectancy.",
        },
    ),
    Question(
        "f1.trial",
        right="By five years, the men have had all the early harms of surgery and little of its "
        "benefit. So the model, too, puts radiotherapy ahead at that time. The trial supports the "
        "model's first five years, but it cannot tell you what happens afterwards.",
        wrong={
            "A": "A trial is strong evidence about the years that it observed. But the model's "
            "claim is about a lifetime. What does the model say about the first five years?",
            "C": "Chance has little effect in a very large trial. And an arm that is better over "
            "a lifetime need not be better over every part of it.",
        },
    ),
    Question(
        "f1.report",
        right="Each change was tried alone, so that is all that the report shows. Two changes "
        "that each move the result part of the way to zero may cross zero together. That "
        "happened to our patient, when no ageing was combined with a lasting side effect.",
        wrong={
            "A": "It is tempting to call such a result robust. But the report tried no "
            "combinations, and two small effects in the same direction can add up.",
            "B": "The best choice depends only on whether the benefit is above or below zero. The "
            "benefit could be 3 months in one row and 35 in another.",
            "C": "A sensitivity analysis shows what follows from each assumption. It cannot show "
            "which assumption is true. That needs evidence about patients.",
        },
    ),
    Question(
        "f1.aggressive",
        right="The cancer returns after 2 months with surgery, and after 2 / 1.3 = 1.5 months with "
        "radiotherapy. Two more weeks without it cannot make up for the early harms. Radiotherapy "
        "is also better if recurrence is very rare, because surgery then has little to prevent. "
        "For our patient, surgery is better only in between. So one input can have two "
        "thresholds: draw a chart before you search for one.",
        wrong={
            "B": "That is true at first, as the rate rises from zero. But surgery only delays a "
            "recurrence. How much time does it gain when the cancer returns so soon in both arms?",
            "C": "The later lives are indeed almost the same in both arms. But the arms also "
            "differ in what happens at once.",
        },
    ),
]
