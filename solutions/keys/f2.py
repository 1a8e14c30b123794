"""F2: whole models from clinical briefs. Only the results are judged, and they need only be near.

Most mistakes are the exact solution of a misread brief, which any sound method comes near.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias, get_args

from numpy.random import Generator

from hazen_utils.cases import briefs
from hazen_utils.cases.briefs import Brief, Results
from hazen_utils.cases.rate_models import Event
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Function, Inputs

from ._brief_models import EXACT, Method, Split, ulcer_states, ulcer_totals, valve_totals

notebook = answers_for(__file__)

TOTALS = ("cost", "qalys")

# Weekly cycles come within this, by any convention, on all the inputs below.
WITHIN = 0.03
SECONDS = 30
# Each is one formula, and models nothing.
HELPERS = (briefs.compared, briefs.rate_from)
IF_SLOW = (
    f"Each call may take {SECONDS} seconds. Does your loop end once almost nobody is alive? Cycles "
    "shorter than a day gain little. If you simulate, draw for all the patients at once with "
    "numpy, and not in a loop over patients."
)

# The entries of a brief as somebody misread them.
Misreading: TypeAlias = Callable[[Brief], Brief]


@dataclass(frozen=True)
class _Answers:
    """Makes answers, right and wrong, from the cost and QALYs of one arm."""

    totals: Callable[[Brief, bool, Method], list[float]]
    compares: bool = True

    def of(self, arm: Callable[[Brief, bool], list[float]]) -> Callable[[Brief], Results]:
        if self.compares:
            return lambda brief: briefs.compared(arm(brief, False), arm(brief, True))
        return lambda brief: dict(zip(TOTALS, arm(brief, False), strict=True))

    def by(self, method: Method) -> Callable[[Brief], Results]:
        return self.of(lambda brief, treated: self.totals(brief, treated, method))

    def in_cycles(
        self, *cycles_per_year: int, splits: tuple[Split, ...] = get_args(Split)
    ) -> list[Function]:
        ways = itertools.product(cycles_per_year, splits, (0, 0.5, 1), (False, True))
        return [self.by(Method(n, by_rate, split, at)) for n, split, at, by_rate in ways]

    def misread(self, change: Misreading) -> Function:
        return self.of(lambda b, treated: self.totals(b | change(b), treated, EXACT))

    def misread_if_treated(self, change: Misreading) -> Function:
        return self.of(lambda b, on: self.totals(b | change(b) if on else b, on, EXACT))

    def scaled(self, entry: str, factor: float) -> Function:
        return self.misread(lambda brief: {entry: factor * brief[entry]})

    def undiscounted(self, cost: bool, qalys: bool) -> Function:
        def arm(brief: Brief, treated: bool) -> list[float]:
            right = self.totals(brief, treated, EXACT)
            plain = self.totals(brief | {"discount_per_year": 0}, treated, EXACT)
            return [(plain if cost else right)[0], (plain if qalys else right)[1]]

        return self.of(arm)

    def qalys_times(self, factor: float) -> Function:
        def arm(brief: Brief, treated: bool) -> list[float]:
            cost, qalys = self.totals(brief, treated, EXACT)
            return [cost, factor * qalys]

        return self.of(arm)

    def discounted_every(self, cycles_per_year: int) -> Function:
        return self.misread(
            lambda b: {"discount_per_year": (1 + b["discount_per_year"]) ** cycles_per_year - 1}
        )


def _usual_mistakes(
    answers: _Answers, risk: str, monthly_cost: str, horizons: tuple[int, ...]
) -> list[Mistake]:
    years = f"{risk}_years"
    return [
        Mistake(
            "yearly cycles",
            "Your results are those of yearly cycles with one move in each. Whoever enters a state "
            "then stays a whole year at least. How long does the shortest stay in the brief really "
            "last? Your cycle must be a small part of that.",
            *answers.in_cycles(1),
        ),
        Mistake(
            "risk divided by its years",
            f"You seem to divide `{risk}` by its years. It is a probability, and those do not "
            "scale with time, since ever fewer patients are left at risk. Find the rate behind "
            "it, as in C1.",
            answers.misread(lambda b: {risk: 1 - math.exp(-b[risk])}),
        ),
        Mistake(
            "period of a risk ignored",
            f"You seem to take `{risk}` as the risk in one year. It builds up over `{years}`.",
            answers.misread(lambda b: {years: 1}),
        ),
        Mistake(
            "monthly cost taken as yearly",
            f"You seem to pay `{monthly_cost}` once a year. Put every figure in one unit of time "
            "before you use any of them.",
            answers.scaled(monthly_cost, 1 / 12),
        ),
        Mistake(
            "discounting left out",
            "Your costs, your QALYs or both seem to be discounted too little, or not at all. The "
            "brief discounts both, and the discount goes on growing during a stay in a state.",
            answers.undiscounted(cost=True, qalys=True),
            answers.undiscounted(cost=True, qalys=False),
            answers.undiscounted(cost=False, qalys=True),
        ),
        Mistake(
            "discounted by the cycle",
            "You seem to apply a whole year's discount in every cycle. The power in the discount "
            "factor is the time in years, not the number of the cycle.",
            *map(answers.discounted_every, (12, 52, 365)),
        ),
        Mistake(
            "QALYs not in years",
            "Your costs are right, but you seem to count quality-adjusted months, weeks or days. "
            "A utility is what a whole year earns, so a shorter cycle earns only its share.",
            *map(answers.qalys_times, (12, 52, 365)),
        ),
        Mistake(
            "horizon too short",
            "You seem to stop while many patients are still alive. Nobody in the brief ages, so "
            "there is no last birthday: go on until what is left no longer matters.",
            *(answers.by(Method(horizon=horizon)) for horizon in horizons),
        ),
    ]


def _cycles_too_long(*implementations: Function) -> Mistake:
    return Mistake(
        "cycles too long",
        "Your results are those of the right model in cycles that are too long, with one move in "
        "each. Every stay then lasts about half a cycle too long, and a half-cycle correction does "
        "not give all of that back. Shorten the cycle until your figures stop moving.",
        *implementations,
    )


def _monthly_rate_mistakes(answers: _Answers, rate: str) -> list[Mistake]:
    return [
        Mistake(
            "monthly rate taken as yearly",
            f"You seem to use `{rate}` as if it were per year. Rates can only compete once they "
            "are in the same unit.",
            answers.scaled(rate, 1 / 12),
        ),
        Mistake(
            "rate taken as a probability",
            f"You seem to convert `{rate}` as if it were a probability. It is a rate already, so "
            "it changes its unit by plain multiplication.",
            answers.misread(lambda brief: {rate: -math.log(1 - brief[rate])}),
        ),
    ]


def _comparison_mistakes(answers: _Answers, risk: str, ratio: str) -> list[Mistake]:
    def with_icer(icer: Callable[[Results], float]) -> Function:
        def answer(brief: Brief) -> Results:
            right = answers.by(EXACT)(brief)
            return right | {"icer": icer(right)}

        return answer

    return [
        Mistake(
            "hazard ratio applied to a probability",
            f"You seem to multiply `{risk}` by the hazard ratio. A hazard ratio multiplies a rate.",
            answers.misread(
                lambda b: {ratio: math.log(1 - b[ratio] * b[risk]) / math.log(1 - b[risk])}
            ),
        ),
        Mistake(
            "not an incremental ratio",
            "Both arms are right, but the ICER is not. It is the extra cost of the treatment for "
            "each extra QALY that it brings.",
            with_icer(lambda right: right["cost_with"] / right["qalys_with"]),
            with_icer(lambda right: 1 / right["icer"]),
            with_icer(lambda right: -right["icer"]),
        ),
    ]


def _made_up(rng: Generator, risk: str, **ranges: tuple[float, float]) -> list[Inputs]:
    """Whole-number ranges give whole numbers. A century is always horizon enough."""

    def drawn(low: float, high: float) -> float:
        if isinstance(low, int) and isinstance(high, int):
            return int(round(rng.integers(low, high + 1), -1 if low >= 100 else 0))
        return made_up.between(rng, low, high)

    return [
        {
            "brief": {name: drawn(*limits) for name, limits in ranges.items()}
            | {f"{risk}_years": years, "discount_per_year": discount}
        }
        for years, discount in [(3, 0.05), (4, 0.015), (6, 0.03), (3, 0.02)]
    ]


_VALVE = _Answers(lambda brief, _, method: valve_totals(brief, method), compares=False)


def _operation_for_all(brief: Brief) -> Results:
    cost, qalys = notebook.valve_model(brief | {"operation_cost": 0})
    return {"cost": cost + brief["operation_cost"], "qalys": qalys}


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
        *_usual_mistakes(_VALVE, "later_death_risk", "waiting_cost_per_month", (10, 20, 25)),
        _cycles_too_long(*_VALVE.in_cycles(2)),
        Mistake(
            "stays discounted only at their start",
            "You seem to discount a whole stay as if it all came on its first day. The discount "
            "goes on growing during the stay, so its later years are worth less.",
            _stays_discounted_at_their_start,
        ),
        Mistake(
            "operation not paid for",
            "The operation seems to cost nothing. Its price belongs to a move, not to a state.",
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

_BOWEL = _Answers(briefs.bowel_totals)


def _drug_in_flares(brief: Brief) -> Brief:
    return {
        "flare_cost_per_month": brief["flare_cost_per_month"] + brief["drug_cost_per_year"] / 12
    }


def _drug_after_surgery(brief: Brief) -> Brief:
    return {"cured_cost_per_year": brief["cured_cost_per_year"] + brief["drug_cost_per_year"]}


BOWEL = Exercise(
    id="f2.bowel",
    points=3,
    example={"brief": briefs.bowel()},
    made_up=lambda rng: _made_up(
        rng,
        "flare_risk",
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
        *_usual_mistakes(_BOWEL, "flare_risk", "flare_cost_per_month", (10, 20, 30, 40, 50, 60)),
        _cycles_too_long(*_BOWEL.in_cycles(2, 4, 12)),
        *_monthly_rate_mistakes(_BOWEL, "remission_rate_per_month"),
        *_comparison_mistakes(_BOWEL, "flare_risk", "drug_hazard_ratio"),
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
            "You seem to pay for surgery in every year that follows it. Its price belongs to a "
            "move, not to a state.",
            _BOWEL.misread(
                lambda b: {
                    "surgery_cost": 0,
                    "cured_cost_per_year": b["cured_cost_per_year"] + b["surgery_cost"],
                }
            ),
        ),
        Mistake(
            "nobody dies of surgery",
            "Everyone seems to survive your surgery. It has two outcomes.",
            _BOWEL.scaled("surgery_death_risk", 0),
        ),
        Mistake(
            "wrong death rate in a flare",
            "Look at the death rate in a flare. `flare_death_ratio` multiplies the usual rate, and "
            "the result takes that rate's place.",
            _BOWEL.misread(lambda brief: {"flare_death_ratio": 1}),
            _BOWEL.misread(lambda brief: {"flare_death_ratio": brief["flare_death_ratio"] + 1}),
        ),
    ],
)

_ULCER = _Answers(ulcer_totals)


def _effect_ends_at_a_rate(brief: Brief, treated: bool) -> list[float]:
    if not treated:
        return ulcer_totals(brief, treated)
    usual = ulcer_states(brief, 1)
    protected = ulcer_states(brief, brief["operation_hazard_ratio"], ", protected")
    for state, afterwards in zip(protected.values(), usual, strict=True):
        state.events.append(Event(1 / brief["effect_years"], {afterwards: 1}))
    cost, qalys = EXACT.totals(brief["discount_per_year"], protected | usual)
    return [cost + brief["operation_cost"], qalys]


ULCER = Exercise(
    id="f2.ulcer",
    points=3,
    example={"brief": briefs.ulcer()},
    made_up=lambda rng: _made_up(
        rng,
        "recurrence_risk",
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
    # The notebook's answer is in daily cycles, so it is only near.
    solution=_ULCER.by(EXACT),
    read=reading.labelled("figures", briefs.COMPARISON),
    target=Target("the operation's ICER in pounds per QALY", lambda answer: answer["icer"], ",.0f"),
    may_call=HELPERS,
    within=WITHIN,
    seconds=SECONDS,
    if_slow=IF_SLOW,
    mistakes=[
        *_usual_mistakes(_ULCER, "recurrence_risk", "open_cost_per_month", (10, 20, 30, 40, 50)),
        # By the other two splits, months are near enough.
        _cycles_too_long(
            *_ULCER.in_cycles(2, 4), *_ULCER.in_cycles(12, splits=("shared", "in reverse"))
        ),
        *_comparison_mistakes(_ULCER, "recurrence_risk", "operation_hazard_ratio"),
        Mistake(
            "median taken as a mean",
            "You seem to take the median time to heal as the mean. A median is the time by which "
            "half have healed, so it is a probability with a period.",
            _ULCER.scaled("median_months_to_heal", math.log(2)),
        ),
        Mistake(
            "months taken as years",
            "Your ulcers seem to take years to heal. Check the unit of the median.",
            _ULCER.scaled("median_months_to_heal", 12),
        ),
        Mistake(
            "effect never ends",
            "Your operation seems to protect for life. The brief says when its effect ends.",
            _ULCER.misread(lambda brief: {"effect_years": 1000}),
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
            "Your infections seem to cost no money, no QALYs, or neither. They change nobody's "
            "state, but each takes its toll of both.",
            _ULCER.scaled("infection_cost", 0),
            _ULCER.scaled("infection_qalys_lost", 0),
            _ULCER.scaled("infection_rate_per_year", 0),
        ),
        Mistake(
            "operation not paid in full",
            "The operation's price seems to be missing, or halved. It is paid once, today, so "
            "keep it apart from the rewards that a half-cycle correction weights.",
            _ULCER.scaled("operation_cost", 0),
            _ULCER.scaled("operation_cost", 0.5),
        ),
    ],
)

EXERCISES = [VALVE, BOWEL, ULCER]
