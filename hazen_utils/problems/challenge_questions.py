"""The ``challenges`` set: a number by each challenge's method, and then a choice of treatment."""

import contextlib
import functools
import math
import random
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hazen_utils.book.asking import PERSONAL, PERSONAL_CHOICE
from hazen_utils.models.inputs.validation import Array
from hazen_utils.problems import challenge_slips as known
from hazen_utils.problems.challenge_briefs import OTHER_CAUSES, STORIES, WELL, Patient, draw_patient
from hazen_utils.problems.challenge_solving import (
    CONVENTIONS,
    Solver,
    monthly_probability,
    with_a_path_missed,
)
from hazen_utils.problems.events import (
    DEAD,
    changed,
    code_for,
    conversions,
    misreadings,
    rates_of,
)
from hazen_utils.problems.figures import in_words, sentence_case
from hazen_utils.problems.problem import Part, Problem, Slip, Unfit, significant

Answer = Callable[[Solver], float]

TOLERANCE = 0.001
_TRIES = 4  # at a question, before its patient is given up
_CONVENTIONS = """\
**The monthly model.** Use cycles of one month, and do not discount. Turn each figure into a \
yearly rate, and multiply it by any hazard ratio. The result, r, gives a monthly probability of \
1 − exp(−r / 12).

In each month, take the events in the order below, and skip any that cannot happen in the \
patient's state. Each event's probability applies only to patients who have had no earlier event \
that month. **So a patient has at most one event in a month.** (In the chapters, two \
diseases could start together. Here they cannot.)

{order}

Count each month in the state in which it starts, unless a question says otherwise.

**Your answers** must be within {tolerance:g}% of the exact values. Give five significant figures, \
and do not round until the end. Do not simulate patients, because a simulation is not precise \
enough."""
_SET_UP = """\
import math

from hazen_utils import Erlang, MarkovModel, StochasticTree

utility = {utility}
{events}


def one_month(state):
    row, nothing_yet = {{}}, 1.0
    for rate, outcomes in events(r)[state]:
        p = 1 - math.exp(-rate / 12)
        for end, share in outcomes.items():
            row[end] = row.get(end, 0) + nothing_yet * p * share
        nothing_yet *= 1 - p
    return row | {{state: nothing_yet}}


steps = {{state: one_month(state) for state in events(r)}}
model = MarkovModel(steps | {{"Dead": {{"Dead": 1}}}})"""
_MONTHS = "quality-adjusted months"
_YEARS = """

def years_with(r):
    tree = tree_for(r | {{"{other}": 0}})  # the stages replace other causes
    return tree.total(utility, "Well", {mortality})


"""
_ROWS = {
    "start": "all the rows except the last",
    "end": "all the rows except the first",
    "half-cycle": "all the rows, with the first and the last halved",
}
_COUNTING = {
    "start": "count each month in the state in which it starts",
    "end": "count each month in the state in which it ends",
    "half-cycle": "use the half-cycle correction",
}


def draw(luck: random.Random) -> Problem:
    """Keep to one story while draws are unfit, so that every story is equally common."""
    story = luck.choice(STORIES)
    while True:
        with contextlib.suppress(Unfit):
            return _problem_about(draw_patient(luck, story))


def _problem_about(patient: Patient) -> Problem:
    ask, states = _Questions(patient), list(patient.utility)
    stages = patient.draft.luck.choice([2, 3])
    ageing = significant(stages * patient.draft.events[OTHER_CAUSES].figure.rate, 2)
    questions: list[Callable[[], Part]] = [ask.c1, ask.c2, ask.c3, ask.c4, ask.c5, ask.c6]
    parts = [*map(_fair, questions), ask.c7(stages, ageing)]
    parts.append(_fair(lambda: _choice(patient, stages, ageing)))
    order = (f"{n}. {sentence_case(e.label)}." for n, e in enumerate(patient.events, start=1))
    conventions = _CONVENTIONS.format(order="\n".join(order), tolerance=100 * TOLERANCE)
    meanings = "\n".join(f"- **{state}**: {patient.is_in(state)}." for state in states)
    return Problem(
        f"{patient.brief}\n\n{conventions}",
        parts,
        rates_of(patient.events, states),
        f"There are four living states.\n\n{meanings}\n\nTurn each figure into a yearly rate.\n\n"
        + conversions(patient.events),
        _SET_UP.format(
            utility=str(patient.utility | {DEAD: 0}).replace("'", '"'),
            events=code_for(patient.events, states),
        ),
    )


def _fair(question: Callable[[], Part]) -> Part:
    """Draw a question again if it is unfit, which is quicker than drawing another patient."""
    for _ in range(_TRIES):
        with contextlib.suppress(Unfit):
            return question()
    raise Unfit


class _Questions:
    """The questions ask about different states and times, so that one gives away no other."""

    def __init__(self, patient: Patient) -> None:
        self.patient, self.luck = patient, patient.draft.luck
        self.she, self.her, self.is_in = patient.draft.she, patient.draft.hers, patient.is_in
        events, solver = patient.events, functools.partial(Solver, utility=patient.utility)
        self.right = solver(events)
        self.place = self.right.place
        self.misread = {slip: solver(read) for slip, read in misreadings(events)}
        self.misread[known.MISSED] = solver(with_a_path_missed(events))
        self.misread[known.RATE] = solver(events, probability=lambda rate: rate / 12)
        self.misread[known.YEARLY] = solver(
            events, probability=lambda rate: -math.expm1(-rate) / 12
        )
        self.misread[known.ADDED] = solver(events, chained=False)
        self.misread[known.BOTH] = solver(events, both_can_start=True)
        self.onward = [(e, state) for e in events for state, end in e.moves.items() if end != DEAD]
        self.sick = list(self.place)[1:]
        self.leading_on = [s for s in self.sick if any(s == state for _, state in self.onward)]

    def _part(
        self,
        about: tuple[str, str, str],
        text: str,
        how: str,
        code: str,
        answer: Answer,
        slips: dict[Slip, float],
    ) -> Part:
        """``about`` is the chapter, title and unit. ``slips`` are those of the method itself."""
        chapter, title, unit = about
        right = answer(self.right)
        misread = {slip: answer(solver) for slip, solver in self.misread.items()}
        # A misreading that changes the answer must not be marked right, even after rounding. C1
        # is excused, because the other events of a single month hardly change its answer.
        errors = (abs(value / right - 1) for value in misread.values())
        if chapter != "c1" and any(1e-9 < error < 1.1 * TOLERANCE for error in errors):
            raise Unfit
        part = Part(PERSONAL + chapter, how, unit=unit, chapter=chapter, title=title, text=text)
        part = replace(part, share=TOLERANCE, code=f'print("{chapter.upper()}", {code})')
        return part.answered(right, slips, misread)

    def _qale(self, weights: Array, months: int | None = None, convention: str = "start") -> Answer:
        return lambda s: float(weights @ s.months_in(months, convention) @ s.utility)

    def _only(self, state: str) -> Array:
        return np.asarray(self.right.identity[self.place[state]])

    def c1(self) -> Part:
        event, start = self.luck.choice(self.onward)
        end, events = event.moves[start], self.patient.events
        before = [each for each in events[: events.index(event)] if start in each.moves]
        path = [1 - monthly_probability(each.rate_in(start)) for each in before]
        path += [monthly_probability(event.rate_in(start)), *[1 - event.fatal] * bool(event.fatal)]

        def answer(solver: Solver) -> float:
            return float(solver.matrix[self.place[start], self.place[end]])

        part = self._part(
            ("c1", "One month", ""),
            f"Suppose that {self.is_in(start)} at the start of a month. Draw the tree for that "
            f"month. What is the probability that {self.is_in(end)} at the end of the month? Give "
            "a number between 0 and 1.",
            "Multiply along the path: none of the earlier events, and then this one"
            f"{', and then surviving it' * bool(event.fatal)}. That is "
            f"{' × '.join(f'{p:.5g}' for p in path)}.",
            f'one_month("{start}")["{end}"]',
            answer,
            {slip: answer(self.misread[slip]) for slip in (known.RATE, known.YEARLY, known.ADDED)}
            | {known.PERCENTAGE: 100 * answer(self.right)},
        )
        return replace(part, points=1)

    def c2(self) -> Part:
        years, end = self.luck.randint(1, 4), self.luck.choice(self.sick)

        def after(months: int) -> Answer:
            return lambda solver: float(solver.after(months)[0, self.place[end]])

        months = 12 * years
        return self._part(
            ("c2", "A tree that repeats", ""),
            f"Your patient is well today. Repeat the monthly trees for {months} cycles. What is "
            f"the probability that {self.is_in(end)} after {months} months? Give a number between "
            "0 and 1.",
            f"Start with a share of 1 in Well. Move every state's share through its tree {months} "
            f"times, and read the share in {end}.",
            f'model.trace("Well", {months}).loc[{months}, "{end}"]',
            after(months),
            {
                known.ONE_MORE: after(months + 1)(self.right),
                known.ONE_FEWER: after(months - 1)(self.right),
                known.PERCENTAGE: 100 * after(months)(self.right),
            },
        )

    def c3(self) -> Part:
        start = self.luck.choice(self.leading_on)
        answer, weights = self._qale(self._only(start)), self._only(start)
        stays = self.right.matrix[self.place[start], self.place[start]]
        return self._part(
            ("c3", "Rolling back", _MONTHS),
            f"Suppose that {self.is_in(start)} today. Collapse each monthly tree into one step, "
            f"and roll back. What is {self.her} quality-adjusted life expectancy, in months?",
            "Work back from the states that lead only to Dead. A state's value is its utility, "
            "plus each other state's value times the probability of moving there, all divided by "
            f"the probability of leaving. For {start}, that probability is {1 - stays:.5g}.",
            f'model.total(utility, "{start}")',
            answer,
            self._slips_in(answer, weights, None),
        )

    def _slips_in(self, answer: Answer, weights: Array, months: int | None) -> dict[Slip, float]:
        right = answer(self.right)
        return {
            known.FIRST: right - float(weights @ self.right.utility),
            known.NO_UTILITIES: float((weights @ self.right.months_in(months)).sum()),
            known.IN_YEARS: right / 12,
        }

    def c4(self) -> Part:
        sick, share = self.luck.choice(self.sick), self.patient.draft.between(0.1, 0.6, 0.05)
        years, counted = self.luck.randint(2, 10), self.luck.choice(list(CONVENTIONS))
        weights, months = share * self._only(sick) + (1 - share) * self._only(WELL), 12 * years
        answer, trace = self._qale(weights, months, counted), self.right.months_in(months, counted)
        slips = {
            Slip("another convention", f"you {words}."): self._qale(weights, months, other)(
                self.right
            )
            for other, words in _COUNTING.items()
            if other != counted
        }
        slips[known.TRANSPOSED] = float(weights @ trace.T @ self.right.utility)
        slips[known.NO_UTILITIES] = float((weights @ trace).sum())
        slips[known.ALL_WELL] = self._qale(self._only(WELL), months, counted)(self.right)
        slips[known.IN_YEARS] = answer(self.right) / 12
        return self._part(
            ("c4", "The cohort trace", _MONTHS),
            f"A clinic looks after people like your patient. Today, {share:.0%} of them are "
            f"living {self.patient.words[sick]}, and the rest are well. Write the transition "
            f"matrix, and trace this cohort for {in_words(years)} years ({months} cycles). "
            f"**{sentence_case(_COUNTING[counted])}.** How many quality-adjusted months does the "
            "average patient have in that time?",
            f"The trace has rows 0 to {months}. Add up {_ROWS[counted]}, and multiply each "
            "state's months by its utility.",
            f'model.total(utility, {{"Well": {1 - share:g}, "{sick}": {share:g}}}, {months}, '
            f'rewards_at="{counted}")',
            answer,
            slips,
        )

    def c5(self) -> Part:
        state = self.luck.choice(self.sick)

        def up_to(months: int | None) -> Answer:
            return lambda solver: float(solver.months_in(months)[0, self.place[state]])

        right = up_to(None)(self.right)
        return self._part(
            ("c5", "A whole lifetime", "months"),
            f"Your patient is well today. Over the rest of {self.her} life, how many months can "
            f"{self.she} expect to live {self.patient.words[state]}? Do not multiply the months "
            "by a utility. Use the fundamental matrix, or run a trace until the share alive is "
            "below 0.000001.",
            "Leave Dead out of the transition matrix, and call the rest Q. The answer is in the "
            f"row for Well and the column for {state} of the inverse of I - Q.",
            f'model.total({{s: float(s == "{state}") for s in utility}}, "Well")',
            up_to(None),
            {
                known.SHORT: up_to(120)(self.right),
                known.WEIGHTED: right * self.patient.utility[state],
                known.IN_YEARS: right / 12,
            },
        )

    def c6(self) -> Part:
        start, months = self.luck.choice([WELL, *self.leading_on]), self.luck.randint(9, 40)
        weights = self._only(start)
        answer = self._qale(weights, months)
        return self._part(
            ("c6", "Value iteration", _MONTHS),
            f"Suppose that {self.is_in(start)} today. How many quality-adjusted months can "
            f"{self.she} expect in the next {months} months? Use value iteration, starting from a "
            "value of 0 in every state.",
            "Start with V = 0. Replace V with each state's utility plus the expected V of its next "
            f"state, {months} times, and read the value of {start}.",
            f'model.value(utility, {months})["{start}"]',
            answer,
            self._slips_in(answer, weights, months)
            | {known.ONE_MORE: self._qale(weights, months + 1)(self.right)}
            | {known.ONE_FEWER: self._qale(weights, months - 1)(self.right)},
        )

    def c7(self, stages: int, ageing: float) -> Part:
        right = self.right.years(stages, ageing)
        mortality = f"mortality=Erlang({stages}, {ageing:g})"
        part = self._part(
            ("c7", "A stochastic tree", "quality-adjusted years"),
            "Now use a stochastic tree. Time is continuous, so there are no cycles and no order "
            "of events, but the deaths that happen at once still count. To let your patient age, "
            "replace the constant rate of death from other causes with an Erlang distribution. It "
            f"has {in_words(stages)} stages, and {self.she} leaves each stage at a rate of "
            f"{ageing:g} a year. Today {self.she} is well, and in the first stage. What is "
            f"{self.her} quality-adjusted life expectancy, in **years**?",
            "Take death from other causes out of the tree. Roll back the last stage first, with "
            "ageing as one more way to leave each state, and end at Well in the first stage.",
            "years_with(r)",
            lambda solver: solver.years(stages, ageing),
            {
                known.KEPT: self.right.years(stages, ageing, keeps_other_causes=True),
                known.CONSTANT: self.right.years(1, 0, keeps_other_causes=True),
                known.ONE_STAGE: self.right.years(1, ageing),
                known.IN_MONTHS: 12 * right,
            },
        )
        return replace(
            part, code=_YEARS.format(other=OTHER_CAUSES, mortality=mortality) + part.code
        )


def _choice(patient: Patient, stages: int, ageing: float) -> Part:
    """The winner is drawn first, and the harms are chosen to make it win by a few per cent."""
    draft, luck = patient.draft, patient.draft.luck
    harms = [e for e in patient.events if e.name not in (OTHER_CAUSES, "remission")]
    cut = luck.choice([e for e in harms if DEAD not in e.moves.values()])
    dosed = luck.choice([e for e in harms if e != cut])
    # Preventing a first disease gains most, so such a treatment is weaker, or it would often win.
    by_knife, by_drug = (
        draft.between(0.3, 0.7, 0.1) if WELL in event.moves else draft.between(0.2, 0.6, 0.1)
        for event in (cut, dosed)
    )
    survivors, takers = (
        Solver(changed(patient.events, event.name, ratio), patient.utility).years(stages, ageing)
        for event, ratio in ((cut, by_knife), (dosed, by_drug))
    )
    sign = luck.choice([1, -1])
    close = [
        (risk / 100, factor / 100)
        for risk in range(1, 11)
        for factor in range(90, 100)
        if 0.015 < sign * math.log((100 - risk) * survivors / (factor * takers)) < 0.06
    ]
    if not close:
        raise Unfit
    risk, factor = luck.choice(close)
    options = {
        "operation": f"An operation today, which kills {risk:.0%} of patients. The survivors have "
        f"a hazard ratio of {by_knife:g} for {cut.label}, for the rest of their lives.",
        "drug": f"A drug, taken for life, with a hazard ratio of {by_drug:g} for {dosed.label}. "
        f"Because of its side effects, multiply every utility by {factor:g}.",
    }
    letters = dict(zip(luck.sample(list(options), 2), "AB", strict=True))
    better, worse = list(options)[::sign]
    both = (
        f"The operation gives {(1 - risk) * survivors:.4g} quality-adjusted years, and the drug "
        f"gives {factor * takers:.4g}."
    )

    def line(name: str, share: float, event: str, ratio: float) -> str:
        rates = f'r | {{"{event}": {ratio:g} * r["{event}"]}}'
        return f'print("{letters[name]}, the {name}", {share:g} * years_with({rates}))'

    return Part(
        PERSONAL_CHOICE,
        both,
        {letters[worse]: f"The {better} is better. {both}"},
        answer=letters[better],
        chapter="c7",
        title="Which treatment?",
        text="Your patient is well today, and will have one of the two treatments below. Use the "
        "stochastic tree with ageing from the previous question. A treatment's hazard ratio "
        "multiplies the event's rate in every state, together with any ratio in the brief. It "
        "does not change the percentage who die at once when an event happens. Which treatment "
        f"gives {draft.her} the greater quality-adjusted life expectancy?\n\n"
        + "\n".join(f"- **{letter}.** {options[name]}" for name, letter in letters.items()),
        points=1,
        names=["the worse treatment"],
        code=f"{line('operation', 1 - risk, cut.name, by_knife)}\n"
        + line("drug", factor, dosed.name, by_drug),
    )
