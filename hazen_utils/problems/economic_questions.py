"""The ``economics`` set: costs and QALYs for two strategies, the ICER, and a threshold price."""

import random
from dataclasses import dataclass, replace

import numpy as np

from hazen_utils.book.asking import PERSONAL
from hazen_utils.cases import rate_models
from hazen_utils.cases.rate_models import EXACT, Method
from hazen_utils.models.inputs.validation import Array
from hazen_utils.problems.economic_briefs import Case, draw_case
from hazen_utils.problems.events import DEAD, changed, code_for, conversions, misreadings, rates_of
from hazen_utils.problems.problem import Part, Problem, Slip, Unfit, significant

TOLERANCE = 0.02
CHAPTER = "f2"
# Of the methods that the brief allows, these are the furthest from the exact answers.
_ROUGHEST = (Method(12), Method(12, events_by_rate=True))
_CONVENTIONS = """\
Follow the patients for life. Every rate is constant, and nobody ages. Discount costs and QALYs at \
{discount:.1%} a year, so that an amount t years from now is divided by {factor:g} to the power t. \
The threshold is £{threshold:,} per QALY.

Work in continuous time, or in cycles of a month or less. With cycles, use the half-cycle \
correction and run for at least 100 years. Each number must be within {tolerance:.0%} of the exact \
answer in continuous time. Do not round along the way, and do not simulate patients: a simulation \
has too much noise."""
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
for state in {paying}:  # an event adds rate × cost to each year at risk
    care[state] += {event_cost:g} * r["{event}"]{ratios}

treated = r | {{"{target}": {ratio:g} * r["{target}"]}}
bought = {bought}
cost_usual, qalys_usual = total(care, r), total(utility, r)
cost_new, qalys_new = total(care, treated) + {price:g} * bought, total(utility, treated)
icer = (cost_new - cost_usual) / (qalys_new - qalys_usual)
price = {price:g} + ({threshold} - icer) * (qalys_new - qalys_usual) / bought"""
_OTHER = Slip("the other strategy", "you give the total of the other strategy.")
_AVERAGE = Slip(
    "no comparator",
    "you divide the treatment's total cost by its total QALYs. An ICER divides the differences.",
)
_NO_OTHER_COSTS = Slip(
    "other costs ignored",
    "you count only the treatment's own cost. It also changes what the rest of the care costs.",
)
_UNDISCOUNTED = Slip("no discounting", "you do not discount.")
_MONTHLY = Slip(
    "monthly cost read as yearly", "you treat the cost of a month as the cost of a year."
)
_FREE_EVENT = Slip(
    "event's cost left out",
    "you leave out the cost of the event. It adds rate × cost to each year at risk.",
)
_ALWAYS = Slip("drug charged in every state", "you charge for the drug in every living state.")


@dataclass(frozen=True)
class _Appraisal:
    """The treatment is a drug, ``taken_in`` some states, or if in none a procedure today."""

    case: Case
    ratio: float
    taken_in: list[str]
    discount: float
    threshold: int
    price: float = 0

    def totals(self, method: Method = EXACT) -> tuple[Array, Array, float]:
        """Return each strategy's cost of care and QALYs, and how much treatment is bought."""
        case = self.case
        treated = replace(case, events=changed(case.events, case.target, self.ratio))
        time_on_drug = replace(treated, utility={s: s in self.taken_in for s in case.utility})
        usual, new, drug = (
            np.array(method.totals(self.discount, _model(each)))
            for each in (case, treated, time_on_drug)
        )
        return usual, new, float(drug[1]) or 1

    def answers(self, method: Method = EXACT) -> Array:
        """Return them in the order of the questions."""
        usual, new, bought = self.totals(method)
        extra_care, gain = new - usual
        icer = (extra_care + self.price * bought) / gain
        price = (self.threshold * gain - extra_care) / bought
        return np.array([*usual, new[0] + self.price * bought, new[1], icer, price])


def _model(case: Case) -> rate_models.Model:
    """An event that leaves its survivors where they were is a cost, and a way to die."""
    model = {}
    for state, utility in case.utility.items():
        cost, ways_out = case.costs[state], []
        for event in (each for each in case.events if state in each.moves):
            rate, outcomes = event.rate_in(state), event.outcomes_in(state)
            if state in outcomes:
                cost += rate * event.cost
                ways_out.append(rate_models.Event(rate * event.fatal, {}))
            else:
                ways_out.append(rate_models.Event(rate, outcomes, event.cost))
        model[state] = rate_models.State(cost, utility, ways_out)
    return model


def draw(luck: random.Random) -> Problem:
    case = draw_case(luck)
    target = next(event for event in case.events if event.name == case.target)
    taken_in = luck.choice([list(target.moves), list(target.moves), list(case.utility), []])
    discount, threshold = luck.choice([0.03, 0.035, 0.04, 0.05]), luck.choice([20_000, 30_000])
    appraisal = _Appraisal(case, luck.randint(5, 12) / 20, taken_in, discount, threshold)
    fair_price = appraisal.answers()[-1]
    price = significant(
        fair_price * luck.choice([luck.uniform(0.6, 0.85), luck.uniform(1.2, 1.6)]), 2
    )
    appraisal = replace(appraisal, price=price)
    right = appraisal.answers()
    errors = (abs(appraisal.answers(method) / right - 1).max() for method in _ROUGHEST)
    if right.min() <= 0 or right[4] < threshold / 4 or max(errors) > 0.8 * TOLERANCE:
        raise Unfit
    conventions = _CONVENTIONS.format(
        discount=discount, factor=1 + discount, threshold=threshold, tolerance=TOLERANCE
    )
    return Problem(
        f"{case.brief}\n\n{_offer(appraisal, target.label)}\n\n{conventions.replace('.0%', '%')}",
        _parts(appraisal, right),
        rates_of(case.events, list(case.utility)),
        "There are three living states.\n\n"
        + "\n".join(f"- **{state}**: patients {case.words[state]}." for state in case.utility)
        + f"\n\nTurn each figure into a yearly rate.\n\n{conversions(case.events)}\n\nThe diagram "
        f"is for usual care. The treatment multiplies the rate of {target.label} by "
        f"{appraisal.ratio:g}.",
        _solution(appraisal),
        ADVICE,
    )


def _offer(appraisal: _Appraisal, event: str) -> str:
    case, price, taken_in = appraisal.case, f"£{appraisal.price:,.0f}", appraisal.taken_in
    effect = f"a hazard ratio of {appraisal.ratio:g} for {event}"
    if not taken_in:
        return (
            f"That is usual care. In addition, every patient could have a new injection, once, "
            f"today, for {price}. It has {effect}, for life, and changes nothing else."
        )
    who = "Every patient would take it for life, whatever their state."
    if len(taken_in) == 1:
        who = f"Only patients {case.words[taken_in[0]]} would take it, for all their time as such."
    return (
        f"That is usual care. A new drug could be added to it, for {price} for each year in which "
        f"a patient takes it. {who} It has {effect}, and changes nothing else."
    )


def _parts(appraisal: _Appraisal, right: Array) -> list[Part]:
    case, is_a_drug = appraisal.case, bool(appraisal.taken_in)
    cases = {slip: replace(case, events=events) for slip, events in misreadings(case.events)}
    cases[_FREE_EVENT] = replace(case, events=[replace(e, cost=0) for e in case.events])
    cases[_MONTHLY] = replace(
        case, costs=case.costs | {case.monthly: case.costs[case.monthly] / 12}
    )
    wrong = {slip: replace(appraisal, case=each) for slip, each in cases.items()}
    wrong[_UNDISCOUNTED] = replace(appraisal, discount=0)
    if len(appraisal.taken_in) == 1:
        wrong[_ALWAYS] = replace(appraisal, taken_in=list(case.utility))
    misread = {slip: each.answers() for slip, each in wrong.items()}

    bought, gain = appraisal.totals()[2], right[3] - right[1]
    own_slips = [{_OTHER: right[place]} for place in (2, 3, 0, 1)]
    own_slips += [{_AVERAGE: right[2] / right[3], _NO_OTHER_COSTS: appraisal.price * bought / gain}]
    own_slips += [{_NO_OTHER_COSTS: appraisal.threshold * gain / bought}]
    treatment, unit = ("drug", "£ a year") if is_a_drug else ("injection", "£")
    cost, qalys = "expected discounted cost, in pounds,", "expected discounted QALYs"
    roll_back = (
        "Add ln(1 + the discount rate) to each state's rate of leaving, and solve with each "
    )
    asked = {
        "cost_usual": ("Cost of usual care", f"What is one patient's {cost} with usual care?", "£",
            f"{roll_back}state's yearly cost. An event adds rate × cost to each year at risk."),
        "qalys_usual": ("QALYs with usual care", f"What are one patient's {qalys} with usual care?",
            "QALYs", f"{roll_back}state's utility."),
        "cost_new": (f"Cost with the {treatment}", f"What is one patient's {cost} with the "
            f"{treatment}? Include both the {treatment} and all the other care.", "£",
            f"Apply the hazard ratio, and solve again. Then add the {treatment}, which costs "
            f"£{appraisal.price * bought:,.0f} in all."),
        "qalys_new": (f"QALYs with the {treatment}", f"What are one patient's {qalys} with the "
            f"{treatment}?", "QALYs", "Apply the hazard ratio, and solve again."),
        "icer": ("The ICER", f"What is the ICER of the {treatment}, against usual care, in pounds "
            "per QALY?", "£ per QALY", f"The {treatment} adds £{right[2] - right[0]:,.0f} and "
            f"{gain:.4g} QALYs. At the threshold of £{appraisal.threshold:,}, it is "
            f"{'not ' * bool(right[4] > appraisal.threshold)}worth its price."),
        "price": ("The threshold price", f"At what price of the {treatment}, in pounds"
            f"{' a year' * is_a_drug}, would its ICER be exactly the threshold?", unit,
            f"The ICER rises in a straight line with the price, which is £{appraisal.price:,.0f} "
            f"in the brief. Find where it reaches £{appraisal.threshold:,}."),
    }  # fmt: skip
    parts = [
        Part(PERSONAL + name, how, unit=unit.replace("£", "pounds"), chapter=CHAPTER, title=title,
             text=text, share=TOLERANCE, code=f'print("{title}", {name})')
        .answered(right[n], own_slips[n], {slip: values[n] for slip, values in misread.items()})
        for n, (name, (title, text, unit, how)) in enumerate(asked.items())
    ]  # fmt: skip
    if any(sum(slip.name in part.names for part in parts) < 2 for slip in misread):
        raise Unfit  # a misreading would cost next to nothing
    return parts


def _solution(appraisal: _Appraisal) -> str:
    case, taken_in = appraisal.case, appraisal.taken_in
    event = next(each for each in case.events if each.cost)
    on_drug = f"total({dict.fromkeys(taken_in, 1)}, treated)  # discounted years on the drug"
    return _SOLUTION.format(
        utility=case.utility | {DEAD: 0},
        events=code_for(case.events, list(case.utility)),
        start=next(iter(case.utility)),
        costs={state: round(cost) for state, cost in case.costs.items()},
        paying=list(event.moves),
        event=event.name,
        event_cost=event.cost,
        ratios=f" * {event.ratios}.get(state, 1)" * bool(event.ratios),
        target=case.target,
        bought=on_drug if taken_in else "1  # injection, today, and so not discounted",
        **{name: getattr(appraisal, name) for name in ("ratio", "price", "discount", "threshold")},
    ).replace("'", '"')
