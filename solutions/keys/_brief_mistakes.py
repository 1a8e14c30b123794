"""The mistakes that F2's briefs share, and the making of an answer from a misread brief."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias, get_args

from hazen_utils.cases import briefs
from hazen_utils.cases.briefs import Brief, Results
from hazen_utils.checks import Mistake
from hazen_utils.checks.exercise import Function

from ._brief_models import EXACT, Method, Split

TOTALS = ("cost", "qalys")

# The entries of a brief as somebody misread them.
Misreading: TypeAlias = Callable[[Brief], Brief]


@dataclass(frozen=True)
class Answers:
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
        return [
            self.by(Method(n, by_rate, split, at, horizon=100)) for n, split, at, by_rate in ways
        ]

    def misread(self, change: Misreading) -> Function:
        return self.of(lambda b, treated: self.totals(b | change(b), treated, EXACT))

    def misread_if_treated(self, change: Misreading) -> Function:
        return self.of(lambda b, on: self.totals(b | change(b) if on else b, on, EXACT))

    def misread_if_untreated(self, change: Misreading) -> Function:
        """Treat both arms, but misread the brief in the first."""
        return self.of(lambda b, on: self.totals(b if on else b | change(b), True, EXACT))

    def scaled(self, entry: str, factor: float) -> Function:
        return self.misread(lambda brief: {entry: factor * brief[entry]})

    def undiscounted(self, cost: bool, qalys: bool, horizon: float) -> Function:
        """With no discount, it matters whether a loop stops after a century."""

        def arm(brief: Brief, treated: bool) -> list[float]:
            right = self.totals(brief, treated, EXACT)
            plain = self.totals(brief | {"discount_per_year": 0}, treated, Method(horizon=horizon))
            return [(plain if cost else right)[0], (plain if qalys else right)[1]]

        return self.of(arm)

    def not_discounting(self, *entries: str) -> Function:
        """Discount all but these amounts. The totals are linear in them."""

        def arm(brief: Brief, treated: bool) -> list[float]:
            plain, without = brief | {"discount_per_year": 0}, dict.fromkeys(entries, 0)
            parts = (
                self.totals(b, treated, EXACT) for b in (brief | without, plain, plain | without)
            )
            return [rest + whole - others for rest, whole, others in zip(*parts, strict=True)]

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


def usual_mistakes(
    answers: Answers, risk: str, monthly_cost: str, horizons: tuple[int, ...]
) -> list[Mistake]:
    years = f"{risk}_years"
    return [
        Mistake(
            "yearly cycles",
            "You seem to use yearly cycles with one move in each. A patient who enters a state "
            "then stays for at least a year. How long does the shortest stay in the brief really "
            "last? Your cycle must be a small part of that.",
            *answers.in_cycles(1),
        ),
        Mistake(
            "risk divided by its years",
            f"You seem to divide `{risk}` by its years. It is a probability over a period, and "
            "fewer patients are at risk as time passes. Convert it with r = −ln(1 − p) / t.",
            answers.misread(lambda b: {risk: 1 - math.exp(-b[risk])}),
        ),
        Mistake(
            "risk taken as a rate",
            f"You seem to use `{risk}` as a yearly rate. It is a probability over `{years}` "
            "years. Convert it with r = −ln(1 − p) / t.",
            answers.misread(lambda b: {risk: 1 - math.exp(-b[risk]), years: 1}),
        ),
        Mistake(
            "risk and its opposite swapped",
            f"You seem to take `{risk}` as the share who avoid the event. The logarithm needs "
            "the share who do not have the event, which is 1 − p.",
            answers.misread(lambda b: {risk: 1 - b[risk]}),
        ),
        Mistake(
            "period of a risk ignored",
            f"You seem to take `{risk}` as the risk in one year. It is the probability over "
            f"`{years}` years.",
            answers.misread(lambda b: {years: 1}),
        ),
        Mistake(
            "monthly cost taken as yearly",
            f"`{monthly_cost}` seems to count for far too little, as if you paid it only once a "
            "year. Put every figure in one unit of time before you use any of them.",
            answers.scaled(monthly_cost, 1 / 12),
        ),
        Mistake(
            "discounting left out",
            "Your costs, your QALYs or both seem to be discounted too little, or not at all. The "
            "brief discounts both, and the discount goes on growing during a stay in a state.",
            *(
                answers.undiscounted(cost, qalys, horizon)
                for cost, qalys in [(True, True), (True, False), (False, True)]
                for horizon in (math.inf, 100)
            ),
        ),
        Mistake(
            "discounted by the cycle",
            "You seem to apply a whole year's discount in every cycle. The power in the discount "
            "factor is the time in years, not the number of the cycle.",
            *map(answers.discounted_every, (12, 52, 365)),
        ),
        Mistake(
            "QALYs not in years",
            "You seem to count quality-adjusted months, weeks or days, in place of years. "
            "A utility gives the QALYs of a whole year, so divide by the cycles in a year.",
            *map(answers.qalys_times, (12, 52, 365)),
        ),
        Mistake(
            "wrong starting state",
            "Your patients seem to start in the wrong state. The brief says where they all start.",
            answers.by(Method(start=1)),
        ),
        Mistake(
            "horizon too short",
            "You seem to stop while many patients are still alive. The brief sets no highest age, "
            "so continue until almost nobody is alive.",
            *(answers.by(Method(horizon=horizon)) for horizon in horizons),
        ),
    ]


def cycles_too_long(*implementations: Function) -> Mistake:
    return Mistake(
        "cycles too long",
        "Your results are those of the right model in cycles that are too long, with one move in "
        "each. Every stay then lasts about half a cycle too long, and a half-cycle correction does "
        "not remove all of that error. Shorten the cycle until your figures stop changing.",
        *implementations,
        gradual=True,
    )


def monthly_rate_mistakes(answers: Answers, rate: str) -> list[Mistake]:
    return [
        Mistake(
            "monthly rate taken as yearly",
            f"`{rate}` seems to count for far too little, as if it were per year. Put all the "
            "rates in the same unit before you combine them.",
            answers.scaled(rate, 1 / 12),
        ),
        Mistake(
            "rate taken as a probability",
            f"You seem to convert `{rate}` as if it were a probability. It is a rate already, so "
            "it changes its unit by plain multiplication.",
            answers.misread(lambda brief: {rate: -math.log(1 - brief[rate])}),
        ),
    ]


def nobody_dies(answers: Answers, state: str, words: str) -> Mistake:
    return Mistake(
        f"nobody dies {words}",
        f"Almost nobody seems to die {words}. Every living state needs an arrow to Dead.",
        answers.by(Method(horizon=100, immortal=state)),
    )


def comparison_mistakes(answers: Answers, risk: str, ratio: str, **powers: int) -> list[Mistake]:
    """``powers`` names the entries behind the other rates: 1 for a rate, and -1 for a time."""

    def also_on(entry: str) -> Function:
        return answers.misread_if_treated(lambda b: {entry: b[entry] * b[ratio] ** powers[entry]})

    def with_icer(icer: Callable[[Results], float]) -> Function:
        def answer(brief: Brief) -> Results:
            right = answers.by(EXACT)(brief)
            return right | {"icer": icer(right)}

        return answer

    return [
        Mistake(
            "treatment paid for in both arms",
            "You seem to pay for the treatment in both arms. Only those who get it pay for it.",
            answers.misread_if_untreated(lambda b: {ratio: 1}),
        ),
        Mistake(
            "hazard ratio on another rate",
            f"You seem to apply `{ratio}` to a second rate too. It changes only the one behind "
            f"`{risk}`.",
            *map(also_on, powers),
        ),
        Mistake(
            "hazard ratio upside down",
            f"You seem to divide by `{ratio}`. It multiplies the rate.",
            answers.misread(lambda b: {ratio: 1 / b[ratio]}),
        ),
        Mistake(
            "hazard ratio taken as a reduction",
            f"You seem to take `{ratio}` as the share of the rate that is removed. It is the "
            "share that is left.",
            answers.misread(lambda b: {ratio: 1 - b[ratio]}),
        ),
        Mistake(
            "hazard ratio applied to a probability",
            f"You seem to multiply `{risk}` by the hazard ratio. A hazard ratio multiplies a rate.",
            answers.misread(
                lambda b: {ratio: math.log(1 - b[ratio] * b[risk]) / math.log(1 - b[risk])}
            ),
        ),
        Mistake(
            "not an incremental ratio",
            "Check the formula for your ICER. The ICER is the extra cost of the treatment for "
            "each extra QALY that it brings.",
            with_icer(lambda right: right["cost_with"] / right["qalys_with"]),
            with_icer(lambda right: 1 / right["icer"]),
            with_icer(lambda right: -right["icer"]),
        ),
    ]
