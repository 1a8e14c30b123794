"""F2: whole models from clinical briefs. Only the results are judged, and they need only be near.

Most mistakes are the exact solution of a misread brief, which any sound method comes near.
"""

import math

from numpy.random import Generator

from hazen_utils.cases import briefs
from hazen_utils.cases.briefs import Brief, Results
from hazen_utils.cases.rate_models import Event
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Function, Inputs

from ._brief_mistakes import (
    TOTALS,
    Answers,
    comparison_mistakes,
    cycles_too_long,
    monthly_rate_mistakes,
    nobody_dies,
    usual_mistakes,
)
from ._brief_models import EXACT, ulcer_states, ulcer_totals, valve_totals

notebook = answers_for(__file__)

# Weekly cycles come within this, by any convention, on all the inputs below.
WITHIN = 0.03
SECONDS = 30
# Each is one formula, and models nothing.
HELPERS = (briefs.compared, briefs.rate_from)
IF_SLOW = (
    f"Each call may take {SECONDS} seconds. Does your loop end once almost nobody is alive? Cycles "
    "shorter than a day add little accuracy. If you simulate patients one by one, run a cohort "
    "instead, which is far quicker."
)


def _made_up(
    rng: Generator, risk: str, telling: list[Brief], **ranges: tuple[float, float]
) -> list[Inputs]:
    """Whole-number ranges give whole numbers. A century is always horizon enough.

    Each of the ``telling`` changes makes some slips large that are small in the other briefs. It
    must not make any sound method less exact, so its rates are slow but its lives are not long.
    """

    def drawn(low: float, high: float) -> float:
        if isinstance(low, int) and isinstance(high, int):
            return int(round(rng.integers(low, high + 1), -1 if low >= 100 else 0))
        return made_up.between(rng, low, high)

    def brief(years: int, discount: float) -> Brief:
        figures = {name: drawn(*limits) for name, limits in ranges.items()}
        return figures | {f"{risk}_years": years, "discount_per_year": discount}

    usual = [brief(*each) for each in [(3, 0.05), (4, 0.015), (6, 0.03), (3, 0.02)]]
    return [{"brief": each} for each in (*usual, *(brief(4, 0.035) | c for c in telling))]


_VALVE = Answers(lambda brief, _, method: valve_totals(brief, method), compares=False)


def _operation_for_all(brief: Brief) -> Results:
    cost, qalys = notebook.valve_model(brief | {"operation_cost": 0})
    return {"cost": cost + brief["operation_cost"], "qalys": qalys}


def _wait_not_discounted(cost: bool, later: bool) -> Function:
    """Value the operation, or the life after it, as if it came today."""

    def answer(brief: Brief) -> Results:
        leaving = brief["operation_rate_per_year"] + brief["waiting_death_rate_per_year"]
        undone = 1 + math.log1p(brief["discount_per_year"]) / leaving
        entries = ["operation_cost"] * cost + ["later_utility", "later_cost_per_year"] * later
        return _VALVE.by(EXACT)(brief | {entry: undone * brief[entry] for entry in entries})

    return answer


def _stays_discounted_at_their_start(brief: Brief) -> Results:
    operation = brief["operation_rate_per_year"]
    leaving = operation + brief["waiting_death_rate_per_year"]
    operated = operation / (leaving + math.log1p(brief["discount_per_year"]))
    later = operated / briefs.rate_from(brief, "later_death_risk")
    care = 12 * brief["waiting_cost_per_month"] / leaving + later * brief["later_cost_per_year"]
    return {
        "cost": care + operated * brief["operation_cost"],
        "qalys": brief["waiting_utility"] / leaving + later * brief["later_utility"],
    }


VALVE = Exercise(
    id="f2.valve",
    points=2,
    example={"brief": briefs.valve()},
    made_up=lambda rng: _made_up(
        rng,
        "later_death_risk",
        [
            # A long wait, after which the operation and the life that follows are what count.
            {"operation_rate_per_year": 0.25, "waiting_death_rate_per_year": 0.08}
            | {"waiting_utility": 0.2, "waiting_cost_per_month": 100, "operation_cost": 30_000}
        ],
        operation_rate_per_year=(1.1, 1.7),
        waiting_death_rate_per_year=(0.3, 0.5),
        waiting_utility=(0.3, 0.6),
        waiting_cost_per_month=(1500, 2500),
        operation_cost=(6000, 12_000),
        later_death_risk=(0.6, 0.8),
        later_utility=(0.7, 0.95),
        later_cost_per_year=(1000, 2000),
    ),
    read=reading.labelled("figures", TOTALS),
    target=Target("the lifetime cost in pounds", format=",.0f"),
    may_call=HELPERS,
    within=WITHIN,
    seconds=SECONDS,
    if_slow=IF_SLOW,
    mistakes=[
        *usual_mistakes(_VALVE, "later_death_risk", "waiting_cost_per_month", (10, 20, 25)),
        cycles_too_long(*_VALVE.in_cycles(2)),
        Mistake(
            "stays discounted only at their start",
            "You seem to discount a whole stay as if it all came on its first day. The discount "
            "goes on growing during the stay, so its later years are worth less.",
            _stays_discounted_at_their_start,
        ),
        Mistake(
            "wait not discounted",
            "You seem to value the operation, or the life after it, as if it came today. It comes "
            "after the wait, and the discount has been growing all that time.",
            _wait_not_discounted(cost=True, later=True),
            _wait_not_discounted(cost=True, later=False),
            _wait_not_discounted(cost=False, later=True),
        ),
        Mistake(
            "nobody dies waiting",
            "Almost everyone seems to reach your operation. A patient can also die while waiting.",
            _VALVE.scaled("waiting_death_rate_per_year", 0),
        ),
        Mistake(
            "operation paid for every year",
            "You seem to count the operation's cost in every year that follows it. The operation "
            "is an event, so its cost comes only once, when it happens.",
            _VALVE.misread(
                lambda b: {
                    "operation_cost": 0,
                    "later_cost_per_year": b["later_cost_per_year"] + b["operation_cost"],
                }
            ),
        ),
        Mistake(
            "operation not paid for",
            "The operation seems to cost little or nothing. It is an event, so count its cost "
            "for each patient who has it.",
            _VALVE.scaled("operation_cost", 0),
        ),
        Mistake(
            "operation paid for everyone",
            "You seem to pay for everyone's operation, today. Some patients die waiting, and the "
            "rest have it later.",
            _operation_for_all,
        ),
    ],
)

_BOWEL = Answers(briefs.bowel_totals)


def _drug_in_flares(brief: Brief) -> Brief:
    return {
        "flare_cost_per_month": brief["flare_cost_per_month"] + brief["drug_cost_per_year"] / 12
    }


def _drug_after_surgery(brief: Brief) -> Brief:
    return {"cured_cost_per_year": brief["cured_cost_per_year"] + brief["drug_cost_per_year"]}


def _dying_in_flares(brief: Brief, rate: float) -> Brief:
    """All who have surgery are cured, and others die at this rate besides."""
    ratio = brief["flare_death_ratio"] + rate / brief["death_rate_per_year"]
    return {"surgery_death_risk": 0, "flare_death_ratio": ratio}


BOWEL = Exercise(
    id="f2.bowel",
    points=3,
    example={"brief": briefs.bowel()},
    made_up=lambda rng: _made_up(
        rng,
        "flare_risk",
        [],
        flare_risk=(0.8, 0.92),
        remission_rate_per_month=(0.1, 0.14),
        surgery_rate_per_year=(0.4, 0.6),
        surgery_cost=(30_000, 45_000),
        surgery_death_risk=(0.2, 0.3),
        death_rate_per_year=(0.04, 0.06),
        flare_death_ratio=(4, 6),
        remission_utility=(0.8, 0.98),
        remission_cost_per_year=(700, 1500),
        flare_utility=(0.3, 0.5),
        flare_cost_per_month=(500, 800),
        cured_utility=(0.55, 0.7),
        cured_cost_per_year=(1500, 2500),
        drug_cost_per_year=(5000, 8000),
        drug_hazard_ratio=(0.4, 0.7),
    ),
    read=reading.labelled("figures", briefs.COMPARISON),
    target=Target("the drug's ICER in pounds per QALY", lambda answer: answer["icer"], ",.0f"),
    may_call=HELPERS,
    within=WITHIN,
    seconds=SECONDS,
    if_slow=IF_SLOW,
    mistakes=[
        *usual_mistakes(_BOWEL, "flare_risk", "flare_cost_per_month", (10, 20, 30, 40, 50, 60)),
        cycles_too_long(*_BOWEL.in_cycles(2, 4, 12)),
        *monthly_rate_mistakes(_BOWEL, "remission_rate_per_month"),
        *comparison_mistakes(
            _BOWEL,
            "flare_risk",
            "drug_hazard_ratio",
            remission_rate_per_month=1,
            surgery_rate_per_year=1,
            death_rate_per_year=1,
        ),
        nobody_dies(_BOWEL, "Cured", "after surgery"),
        nobody_dies(_BOWEL, "Remission", "in remission"),
        Mistake(
            "drug paid for outside remission",
            "You seem to pay for the drug during flares, or after surgery. Who takes it?",
            _BOWEL.misread_if_treated(_drug_in_flares),
            _BOWEL.misread_if_treated(_drug_after_surgery),
            _BOWEL.misread_if_treated(lambda b: _drug_in_flares(b) | _drug_after_surgery(b)),
        ),
        Mistake(
            "drug replaces usual care",
            "Patients on the drug seem to cost only the drug. They need their usual care as well.",
            _BOWEL.misread_if_treated(lambda brief: {"remission_cost_per_year": 0}),
        ),
        Mistake(
            "operations not all paid for",
            "You seem to miss the cost of some operations, or of all. Each is paid for, whether "
            "or not the patient survives it. Count them from the patients who are in a flare.",
            _BOWEL.scaled("surgery_cost", 0),
            _BOWEL.misread(
                lambda b: {"surgery_cost": b["surgery_cost"] * (1 - b["surgery_death_risk"])}
            ),
        ),
        Mistake(
            "surgery paid for every year",
            "You seem to count the cost of surgery in every year that follows it. Surgery is an "
            "event, so its cost comes only once, when it happens.",
            _BOWEL.misread(
                lambda b: {
                    "surgery_cost": 0,
                    "cured_cost_per_year": b["cured_cost_per_year"] + b["surgery_cost"],
                }
            ),
        ),
        Mistake(
            "nobody dies of surgery",
            "Almost everyone seems to survive your surgery. It has two outcomes.",
            _BOWEL.scaled("surgery_death_risk", 0),
        ),
        Mistake(
            "deaths from surgery miscounted",
            "Look at the deaths from surgery. `surgery_death_risk` is a share of those who have "
            "surgery, and only the rest of them are cured.",
            _BOWEL.misread(lambda b: _dying_in_flares(b, b["surgery_death_risk"])),
            _BOWEL.misread(
                lambda b: _dying_in_flares(b, b["surgery_rate_per_year"] * b["surgery_death_risk"])
            ),
        ),
        Mistake(
            "operations not discounted",
            "You seem not to discount the cost of surgery. It comes later, like other costs.",
            _BOWEL.not_discounting("surgery_cost"),
        ),
        Mistake(
            "wrong death rate in a flare",
            "Look at the death rate in a flare. `flare_death_ratio` multiplies the usual rate, and "
            "the result takes that rate's place.",
            _BOWEL.misread(lambda brief: {"flare_death_ratio": 1}),
            _BOWEL.misread(lambda brief: {"flare_death_ratio": brief["flare_death_ratio"] + 1}),
            _BOWEL.misread(
                lambda b: {
                    "flare_death_ratio": 1 + b["flare_death_ratio"] / b["death_rate_per_year"]
                }
            ),
        ),
    ],
)

_ULCER = Answers(ulcer_totals)


def _effect_ends_at_a_rate(brief: Brief, treated: bool) -> list[float]:
    if not treated:
        return ulcer_totals(brief, treated)
    usual = ulcer_states(brief, 1)
    protected = ulcer_states(brief, brief["operation_hazard_ratio"], ", protected")
    for state, afterwards in zip(protected.values(), usual, strict=True):
        state.events.append(Event(1 / brief["effect_years"], {afterwards: 1}))
    cost, qalys = EXACT.totals(brief["discount_per_year"], protected | usual)
    return [cost + brief["operation_cost"], qalys]


def _effect_starts_late(brief: Brief, treated: bool) -> list[float]:
    cost, qalys = EXACT.in_phases(
        brief["discount_per_year"],
        (brief["effect_years"], ulcer_states(brief, 1)),
        (math.inf, ulcer_states(brief, brief["operation_hazard_ratio"] if treated else 1)),
    )
    return [cost + treated * brief["operation_cost"], qalys]


def _infected_when_healed(b: Brief) -> Brief:
    infections = b["infection_rate_per_year"]
    return {
        "healed_cost_per_year": b["healed_cost_per_year"] + infections * b["infection_cost"],
        "healed_utility": b["healed_utility"] - infections * b["infection_qalys_lost"],
    }


ULCER = Exercise(
    id="f2.ulcer",
    points=3,
    example={"brief": briefs.ulcer()},
    made_up=lambda rng: _made_up(
        rng,
        "recurrence_risk",
        [],
        median_months_to_heal=(14, 20),
        recurrence_risk=(0.6, 0.8),
        infection_rate_per_year=(0.6, 0.9),
        infection_cost=(1500, 3000),
        infection_qalys_lost=(0.06, 0.1),
        death_rate_per_year=(0.04, 0.05),
        open_utility=(0.3, 0.45),
        open_cost_per_month=(150, 280),
        healed_utility=(0.85, 0.95),
        healed_cost_per_year=(300, 600),
        operation_cost=(8000, 12_000),
        operation_hazard_ratio=(0.3, 0.6),
        effect_years=(3, 7),
    ),
    # The notebook's answer is in cycles, so it is only near.
    solution=_ULCER.by(EXACT),
    read=reading.labelled("figures", briefs.COMPARISON),
    target=Target("the operation's ICER in pounds per QALY", lambda answer: answer["icer"], ",.0f"),
    may_call=HELPERS,
    within=WITHIN,
    seconds=SECONDS,
    if_slow=IF_SLOW,
    mistakes=[
        *usual_mistakes(_ULCER, "recurrence_risk", "open_cost_per_month", (10, 20, 30, 40, 50)),
        # By the other two splits, months are near enough.
        cycles_too_long(
            *_ULCER.in_cycles(2, 4), *_ULCER.in_cycles(12, splits=("shared", "in reverse"))
        ),
        *comparison_mistakes(
            _ULCER, "recurrence_risk", "operation_hazard_ratio", median_months_to_heal=-1
        ),
        nobody_dies(_ULCER, "Open", "with an open ulcer"),
        nobody_dies(_ULCER, "Healed", "with a healed ulcer"),
        Mistake(
            "infections of healed ulcers",
            "Everyone alive seems to get infections. Only an open ulcer can be infected.",
            _ULCER.misread(_infected_when_healed),
        ),
        Mistake(
            "median taken as a mean",
            "You seem to take the median time to heal as the mean. A median is the time by which "
            "half have healed, so the rate is ln 2 divided by the median.",
            _ULCER.scaled("median_months_to_heal", math.log(2)),
        ),
        Mistake(
            "half divided by the median",
            "You seem to divide 0.5 by the median time to heal. That 0.5 is a probability over a "
            "period, so convert it with r = −ln(1 − p) / t.",
            _ULCER.scaled("median_months_to_heal", 2 * math.log(2)),
        ),
        Mistake(
            "months taken as years",
            "Your ulcers seem to take years to heal. Check the unit of the median.",
            _ULCER.scaled("median_months_to_heal", 12),
        ),
        Mistake(
            "effect never ends",
            "Your operation seems to protect for life, or for far too long. The brief says when "
            "its effect ends.",
            _ULCER.misread(lambda brief: {"effect_years": 1000}),
        ),
        Mistake(
            "effect ends at the wrong time",
            "Your operation's effect seems to end too soon or too late. `effect_years` is in "
            "years, not cycles, and the first year is year 0.",
            *(_ULCER.scaled("effect_years", 1 / cycles) for cycles in (12, 52, 365)),
            _ULCER.misread(lambda brief: {"effect_years": brief["effect_years"] + 1}),
        ),
        Mistake(
            "effect starts late",
            "Your operation's effect seems to start when it should end. Check your comparison.",
            _ULCER.of(_effect_starts_late),
        ),
        Mistake(
            "effect ends at a rate",
            "You seem to end the effect at a rate of 1 / `effect_years`. It then lasts that long "
            "on average, but some lose it at once and others keep it for decades. In the brief it "
            "ends on one date for everyone, which is easier in cycles.",
            _ULCER.of(_effect_ends_at_a_rate),
        ),
        Mistake(
            "infections left out",
            "Your infections seem to cost far too little money, too few QALYs, or both. They "
            "change nobody's state, but each one has a cost and a loss of QALYs.",
            _ULCER.scaled("infection_cost", 0),
            _ULCER.scaled("infection_qalys_lost", 0),
            _ULCER.scaled("infection_rate_per_year", 0),
        ),
        Mistake(
            "infections miscounted",
            "You seem to count the wrong number of infections. They can happen again and again, "
            "so a year with an open ulcer brings `infection_rate_per_year` of them on average.",
            _ULCER.misread(lambda brief: {"infection_rate_per_year": 1}),
            _ULCER.misread(
                lambda b: {"infection_rate_per_year": -math.expm1(-b["infection_rate_per_year"])}
            ),
            *(_ULCER.scaled("infection_rate_per_year", factor) for factor in (12, 1 / 12)),
        ),
        Mistake(
            "infections not discounted",
            "You seem to count infections at today's value. Discount them like everything else.",
            _ULCER.not_discounting("infection_cost", "infection_qalys_lost"),
            _ULCER.not_discounting("infection_cost"),
        ),
        Mistake(
            "operation not paid in full",
            "The operation's price seems to be missing, or too small. It is paid once, today, so "
            "add it to the total separately, outside any half-cycle correction.",
            _ULCER.scaled("operation_cost", 0),
            _ULCER.scaled("operation_cost", 0.5),
        ),
    ],
)

EXERCISES = [VALVE, BOWEL, ULCER]

QUESTIONS = [
    Question(
        "f2.risk",
        right="After four years, 25% are still free of relapse. So the rate is −ln(0.25) / 4 = "
        "0.347 a year. To check it, convert back: 1 − exp(−0.347 × 4) = 0.75.",
        wrong={
            0.75 / 4: "You divided the probability by the years. That would be right only if the "
            "number at risk never fell. Patients who have relapsed are no longer at risk, so the "
            "rate must be higher to reach 75%.",
            -math.log(0.75) / 4: "You took the logarithm of the share who relapse. The formula "
            "needs the share who do not, which is 1 − p.",
            -math.log(0.25): "That is the rate per four years. Divide by the time.",
            1 - 0.25**0.25: "That is the probability of a relapse within one year. The question "
            "asks for the rate.",
            -math.log10(0.25) / 4: "You used the logarithm to base 10. Use the natural "
            "logarithm, which a calculator calls ln.",
        },
        within=0.01,
        unit="a year",
        hint="This is a probability over a period, so use r = −ln(1 − p) / t.",
    ),
    Question(
        "f2.median",
        right="Three months is 0.25 years, so the rate is ln 2 / 0.25 = 2.77 a year. The mean "
        "time to recovery is then 1 / 2.77 years, or 4.3 months. It is longer than the median, "
        "because a few patients take a very long time.",
        wrong={
            4: "That is 1 divided by the median. It is the mean time that equals 1 / rate, and "
            "the median is shorter than the mean.",
            2: "You divided 0.5 by the median. The 0.5 is a probability over a period, so it "
            "needs the logarithm.",
            math.log(2) / 3: "That is the rate per month. The question asks for a rate per year.",
            math.log(2) / 36: "You divided the monthly rate by 12. A year is longer than a month, "
            "so it holds more events: multiply.",
        },
        within=0.05,
        unit="a year",
        hint="Put the median in years, and use r = ln 2 / median.",
    ),
    Question(
        "f2.discounted",
        right="Add the discount rate to the death rate. The discounted life expectancy is "
        "1 / 0.25 = 4 years, so the cost is £4,000. Without discounting it would be £5,000.",
        wrong={
            5000: "That is the cost without discounting: 5 years at £1,000 a year.",
            5000 / 1.05: "You discounted the whole cost by about one year. Much of it comes many "
            "years from now, and is discounted more.",
            5000 * math.exp(-0.25): "You discounted the whole cost as if it all came after five "
            "years. It is spread over time, and each part needs its own discount.",
            1000 / 0.15: "You subtracted the discount rate from the death rate, which makes the "
            "cost larger. Discounting must make it smaller.",
        },
        within=15,
        unit="pounds",
        hint="Find the discounted life expectancy first, and multiply it by the yearly cost.",
    ),
    Question(
        "f2.migraine",
        right="An attack is very short and changes nothing afterwards, so treat it as an event. "
        "Rate × cost gives £600 a year, with cycles of any length. Something needs its own state "
        "only if it lasts long enough to matter, or changes what happens next.",
        wrong={
            "A": "A patient who enters a state stays in it for at least one cycle. Every attack "
            "would then last a month, and 20 of them could not fit into a year.",
            "B": "This would work, but it takes about 350,000 cycles to model something that "
            "changes nothing afterwards. There is a much simpler way.",
            "C": "The probability of at least one attack in a year is almost 1, so this counts "
            "about £30 a year. It misses all the attacks after the first.",
        },
    ),
    Question(
        "f2.split",
        right="Fatal strokes happen at 0.25 × 0.08 = 0.02 a year. They share the arrow to Dead "
        "with the other deaths, so its rate is 0.02 + 0.03 = 0.05. The other 0.06 a year goes on "
        "the arrow to a state for those who survive a stroke.",
        wrong={
            0.02: "That is the rate of fatal strokes. Deaths from other causes use the same arrow.",
            0.03: "That leaves out the fatal strokes, which also lead to Dead.",
            0.11: "That counts every stroke as a death. Only a quarter of them are fatal.",
            0.28: "You added the 25% as if it were a yearly rate. It is a probability on one "
            "occasion, and applies only to patients who have a stroke.",
        },
        within=0.001,
        unit="a year",
        hint="The rate of an outcome is the event's rate times the outcome's probability.",
    ),
    Question(
        "f2.halving",
        right="The test compares the model with itself, so it can find only an error that depends "
        "on the length of the cycle. For other mistakes, check your arrows and rates against the "
        "brief, and look at the cohort trace.",
        wrong={
            "B": "Two results that agree feel like proof that all is well. But a wrong rate is "
            "the same wrong rate in both runs, so they would still agree.",
            "C": "The error depends on the length of the cycle compared with the shortest stay. "
            "Faster rates give shorter stays, so the same cycle may be too long for them.",
            "D": "Both runs use the same inputs and assumptions. If those are wrong about real "
            "patients, both results are wrong by the same amount.",
        },
    ),
    Question(
        "f2.colleague",
        right="In her model every flare lasts at least a whole cycle, which is more than three "
        "times too long. Move the slider to a year to see what that does.",
        wrong={
            "A": "A half-cycle correction often leaves only a small error, but that needs stays "
            "that are longer than the cycle. How soon can one of her patients leave a flare?",
            "B": "It may seem that a yearly model would miss short flares. But her patients do "
            "enter flares at about the right rate. How soon can they leave again?",
            "D": "It is tempting to think that the error is the same in both arms, and cancels. "
            "But the error is in the flares, and one arm has fewer flares than the other.",
        },
    ),
    Question(
        "f2.history",
        right="A state has no memory, so any history that matters must be part of the state. "
        "Patients start in the first Remission state, and return from a flare to the second. Each "
        "of the two has its own rate of flares.",
        wrong={
            "A": "That makes the rate depend on the time since the start. But at any time, some "
            "patients have had a flare and some have not, and they need different rates.",
            "C": "At the start nobody has had a flare, and later nearly everybody has. So no one "
            "average is right at all times, or in both arms of a decision.",
            "D": "That also gives more time in flares, but it makes each flare longer. The "
            "clinician said that flares come more often.",
        },
    ),
    Question(
        "f2.cancel",
        right="An ICER is a ratio of two differences. Much of the error is the same in both arms, "
        "so it disappears from the differences. In the bowel model, the extra cost and the extra "
        "QALYs are then both a little too low, so their ratio is nearly right. You cannot rely on "
        "such luck, and the total cost would still mislead anyone who plans a budget.",
        wrong={
            "A": "The ICER does use the costs, but only the difference between two of them. What "
            "happens to that difference if both costs are too high?",
            "B": "A cycle can affect an ICER a great deal. In the bowel model, yearly cycles took "
            "it from about £22,000 to under £14,000.",
        },
    ),
]
