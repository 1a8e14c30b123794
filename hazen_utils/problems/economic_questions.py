"""The ``economics`` set: costs and QALYs for two strategies, the ICER, and a threshold price."""

import math
import random
from dataclasses import replace
from typing import NamedTuple

from hazen_utils.book.asking import PERSONAL
from hazen_utils.cases.rate_models import Method
from hazen_utils.problems.economic_appraisal import Appraisal, Results
from hazen_utils.problems.economic_briefs import CURED, draw_case
from hazen_utils.problems.events import DEAD, code_for, conversions, misreadings, rates_of
from hazen_utils.problems.problem import Part, Problem, Slip, Slips, Unfit, significant

TOLERANCE = 0.02
CHAPTER = "f2"
_LOWEST_PRICE = 300
_CONVENTIONS = """\
The health service will pay up to £{threshold:,} for a QALY. Is the {treatment} worth its price?

Build your model as follows.

- Give totals for one average patient, for life. A hundred years is long enough.
- Events can happen at any moment. Every rate is constant, and nobody ages.
- Discount both costs and QALYs at {percent:g}% a year. The discount grows smoothly: divide an \
amount that comes t years from now by {factor:g} to the power t.
- Work in continuous time, or in cycles of **a week or less** with the half-cycle correction. \
Monthly cycles may be too long, unless you use `MarkovModel.from_rates`.
- Do not simulate patients one by one, because the results would have too much random noise.
- Each answer must be within {tolerance:.0%} of the exact one, which is the result in continuous \
time. Do not round until the end, because an ICER is built from small differences."""
ADVICE = """\
## Your advice

Write three sentences for the committee that must decide. A person will mark them, with 1 point \
for each row that is met.

| Criterion | A full answer |
|---|---|
| Advice | says whether to pay for the treatment, and gives the ICER and the threshold as the reason |
| Price | gives the price at which the advice would change, and says in which direction |
| Doubt | names an assumption of this brief that you would test, and says how it could change the advice |"""  # noqa: E501
_SOLUTION = """\
import math

from hazen_utils import StochasticTree

utility = {utility}
{events}


def total(yearly, r):
    yearly = dict.fromkeys(utility, 0) | yearly
    return tree_for(r).total(yearly, "{start}", yearly_discount={discount:g}, units_per_year=1)


care = {costs}  # pounds a year
# An event adds rate × cost to each year at risk.
{event_costs}

treated = r | {{"{target}": {hazard_ratio:g} * r["{target}"]}}
bought = {bought}
cost_usual, qalys_usual = total(care, r), total(utility, r)
care_new, qalys_new = total(care, treated), total(utility, treated)
cost_new = care_new + {price:g} * bought
gain = qalys_new - qalys_usual
icer = (cost_new - cost_usual) / gain
price = ({threshold} * gain - (care_new - cost_usual)) / bought"""

_OTHER = Slip("the other strategy", "you give the total of the other strategy.")
_AVERAGE = Slip(
    "no comparator",
    "you divide the treatment's total cost by its total QALYs. An ICER divides the differences.",
)
_NO_OTHER_COSTS = Slip(
    "other costs ignored",
    "you count only the treatment's own cost. It also changes what the rest of the care costs.",
)
_SAME_PRICE = Slip("the brief's price", "you give the price that is in the brief.")
_UNDISCOUNTED = Slip("no discounting", "you do not discount.")
_MONTHLY = Slip(
    "monthly cost read as yearly", "you treat the cost of a month as the cost of a year."
)
_FREE_EVENT = Slip(
    "event's cost left out",
    "you leave out the cost of the event. It adds rate × cost to each year at risk.",
)
_FREE_DEATHS = Slip(
    "only survivors charged",
    "you count the cost of the event only for the patients who survive it.",
)
_NO_LOGARITHM = Slip(
    "discount rate not converted",
    "you use the yearly discount rate as the continuous one, which is ln(1 + the yearly rate).",
)
_ALWAYS = Slip("drug charged in every state", "you charge for the drug in every living state.")
_LONG_CYCLES = {
    Slip(
        f"{length} cycles",
        f"you use {length} cycles, with at most one move in each. Use cycles of a week or less.",
    ): Method(per_year, events_by_rate=True)
    for length, per_year in [("yearly", 1), ("monthly", 12)]
}


class _Asked(NamedTuple):
    """A question, how it is answered, and the mistakes that belong to it alone."""

    title: str
    text: str
    unit: str
    how: str
    slips: Slips


def draw(luck: random.Random) -> Problem:
    appraisal = _draw_appraisal(luck)
    parts = _parts(appraisal)
    # The rest of the tolerance is for smaller choices, such as when in a cycle to discount.
    if appraisal.error_in_cycles() > 0.8 * TOLERANCE:
        raise Unfit
    case = appraisal.case
    conventions = _CONVENTIONS.format(
        threshold=appraisal.threshold,
        treatment=appraisal.treatment,
        percent=100 * appraisal.discount,
        factor=1 + appraisal.discount,
        tolerance=TOLERANCE,
    )
    brief = "\n\n".join([case.brief, _offer(appraisal), conventions])
    rates = rates_of(case.events, list(case.utility))
    return Problem(brief, parts, rates, _working(appraisal), _solution(appraisal), ADVICE)


def _draw_appraisal(luck: random.Random) -> Appraisal:
    """Draw a treatment, and a price that puts its ICER clearly below or above the threshold."""
    case = draw_case(luck)
    at_risk, ill = list(case.target.moves), [state for state in case.utility if state != CURED]
    appraisal = Appraisal(
        case,
        hazard_ratio=luck.randint(7, 13) / 20,
        taken_in=luck.choice([at_risk, ill, []]),
        discount=luck.choice([0.03, 0.035, 0.04, 0.05]),
        threshold=luck.choice([20_000, 30_000]),
    )
    free = appraisal.results()
    icer = appraisal.threshold * luck.choice([luck.uniform(0.5, 0.8), luck.uniform(1.2, 1.7)])
    price = significant((icer - free.icer) * free.gain / free.bought, 2)
    if free.gain <= 0 or min(price, free.price) < _LOWEST_PRICE:
        raise Unfit
    return replace(appraisal, price=price)


def _offer(appraisal: Appraisal) -> str:
    case, price, taken_in = appraisal.case, f"£{appraisal.price:,.0f}", appraisal.taken_in
    effect = f"It has a hazard ratio of {appraisal.hazard_ratio:g} for {case.target.label}"
    opening = "All of this describes usual care. We could add"
    if not taken_in:
        return (
            f"{opening} a new treatment, a single infusion that every patient would have today. It "
            f"costs {price}. {effect}, and that effect lasts for life. It changes nothing else."
        )
    if len(taken_in) == 1:
        who = f"All {case.patients[taken_in[0]]} would take it, and other patients would not."
    elif CURED in case.utility:
        who = "Every patient would start it today, and take it until they are cured or die."
    else:
        who = "Every patient would start it today, and take it for life."
    return (
        f"{opening} a new drug. {who} It costs {price} a year while it is taken, on top of the "
        f"cost of care. {effect}, and changes nothing else."
    )


def _parts(appraisal: Appraisal) -> list[Part]:
    right, serious = appraisal.results(), _misread(appraisal)
    mistaken = serious | _approximated(appraisal)
    parts = []
    for name, asked in _questions(appraisal, right).items():
        part = Part(
            PERSONAL + name,
            asked.how,
            unit=asked.unit,
            chapter=CHAPTER,
            title=asked.title,
            text=asked.text,
            share=TOLERANCE,
            code=f'print("{asked.title}", {name})',
        )
        wrong = {slip: getattr(results, name) for slip, results in mistaken.items()}
        parts.append(part.answered(getattr(right, name), asked.slips, wrong))
    if any(sum(slip.name in part.names for part in parts) < 2 for slip in serious):
        raise Unfit  # a misreading would cost next to nothing
    return parts


def _misread(appraisal: Appraisal) -> dict[Slip, Results]:
    """Return the results of the mistakes that must lose marks."""
    case = appraisal.case
    cases = {slip: replace(case, events=events) for slip, events in misreadings(case.events)}
    cases[_FREE_EVENT] = replace(case, events=[replace(e, cost=0) for e in case.events])
    too_cheap = case.costs | {case.monthly: case.costs[case.monthly] / 12}
    cases[_MONTHLY] = replace(case, costs=too_cheap)
    wrong = {slip: replace(appraisal, case=each) for slip, each in cases.items()}
    wrong[_UNDISCOUNTED] = replace(appraisal, discount=0)
    if 0 < len(appraisal.taken_in) < len(case.utility):
        wrong[_ALWAYS] = replace(appraisal, taken_in=list(case.utility))
    return {slip: each.results() for slip, each in wrong.items()}


def _approximated(appraisal: Appraisal) -> dict[Slip, Results]:
    """Return the results of the mistakes that may be small enough to pass."""
    events = [replace(e, cost=e.cost * (1 - e.fatal)) for e in appraisal.case.events]
    survivors_pay = replace(appraisal, case=replace(appraisal.case, events=events))
    unconverted = replace(appraisal, discount=math.expm1(appraisal.discount))
    in_cycles = {slip: appraisal.results(method) for slip, method in _LONG_CYCLES.items()}
    return in_cycles | {_FREE_DEATHS: survivors_pay.results(), _NO_LOGARITHM: unconverted.results()}


def _questions(appraisal: Appraisal, right: Results) -> dict[str, _Asked]:
    """Each key names a field of ``Results``, and a variable of the worked solution."""
    treatment, threshold = appraisal.treatment, f"£{appraisal.threshold:,}"
    price_unit = "pounds a year" if appraisal.taken_in else "pounds"
    bill = appraisal.price * right.bought
    verdict = "worth" if right.icer < appraisal.threshold else "not worth"
    solve = "Add ln(1 + the discount rate) to each state's rate of leaving, and solve with each"
    return {
        "cost_usual": _Asked(
            "Cost of usual care",
            "With usual care, what is a patient's expected discounted cost, in pounds?",
            "pounds",
            f"{solve} state's yearly cost. An event adds rate × cost to each year at risk.",
            {_OTHER: right.cost_new},
        ),
        "qalys_usual": _Asked(
            "QALYs with usual care",
            "With usual care, what are a patient's expected discounted QALYs?",
            "QALYs",
            f"{solve} state's utility.",
            {_OTHER: right.qalys_new},
        ),
        "cost_new": _Asked(
            f"Cost with the {treatment}",
            f"With the {treatment}, what is a patient's expected discounted cost, in pounds? "
            f"Include the {treatment} and all the other costs.",
            "pounds",
            f"Apply the hazard ratio, and solve again. Then add the {treatment}, which costs "
            f"£{bill:,.0f} in all.",
            {_OTHER: right.cost_usual},
        ),
        "qalys_new": _Asked(
            f"QALYs with the {treatment}",
            f"With the {treatment}, what are a patient's expected discounted QALYs?",
            "QALYs",
            "Apply the hazard ratio, and solve again.",
            {_OTHER: right.qalys_usual},
        ),
        "icer": _Asked(
            "The ICER",
            f"What is the ICER of the {treatment}, compared with usual care, in pounds per QALY?",
            "pounds per QALY",
            f"The {treatment} adds £{right.cost_new - right.cost_usual:,.0f} and {right.gain:.4g} "
            f"QALYs. At {threshold} per QALY, it is {verdict} its price.",
            {_AVERAGE: right.cost_new / right.qalys_new, _NO_OTHER_COSTS: bill / right.gain},
        ),
        "price": _Asked(
            "The threshold price",
            f"At what price, in {price_unit}, would the {treatment}'s ICER be exactly {threshold} "
            "per QALY?",
            price_unit,
            f"The ICER rises in a straight line with the price, which is £{appraisal.price:,.0f} "
            f"in the brief. Find the price at which the ICER is {threshold}.",
            {
                _NO_OTHER_COSTS: appraisal.threshold * right.gain / right.bought,
                _SAME_PRICE: appraisal.price,
            },
        ),
    }


def _working(appraisal: Appraisal) -> str:
    case = appraisal.case
    paragraphs = [
        "There are three living states.",
        "\n".join(f"- **{state}**: {patients}." for state, patients in case.patients.items()),
        "Turn each figure into a yearly rate.",
        conversions(case.events),
        f"The diagram is for usual care. The {appraisal.treatment} multiplies the rate of "
        f"{case.target.label} by {appraisal.hazard_ratio:g}.",
    ]
    return "\n\n".join(paragraphs)


def _solution(appraisal: Appraisal) -> str:
    case, taken_in = appraisal.case, appraisal.taken_in
    event = next(each for each in case.events if each.cost)

    def event_cost(state: str) -> str:
        ratio = f"{event.ratios[state]:g} * " if state in event.ratios else ""
        return f'care["{state}"] += {ratio}r["{event.name}"] * {event.cost:g}'

    on_drug = f"total({dict.fromkeys(taken_in, 1)}, treated)  # discounted years on the drug"
    return _SOLUTION.format(
        utility=_as_code(case.utility | {DEAD: 0}),
        events=code_for(case.events, list(case.utility)),
        start=next(iter(case.utility)),
        discount=appraisal.discount,
        costs=_as_code({state: round(cost) for state, cost in case.costs.items()}),
        event_costs="\n".join(map(event_cost, event.moves)),
        target=case.target.name,
        hazard_ratio=appraisal.hazard_ratio,
        bought=_as_code(on_drug) if taken_in else "1  # one infusion, today, so not discounted",
        price=appraisal.price,
        threshold=appraisal.threshold,
    )


def _as_code(value: object) -> str:
    return str(value).replace("'", '"')
