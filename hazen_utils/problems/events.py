"""What can happen to a patient, how a brief is drawn up from that, and how it can be misread."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from hazen_utils.problems.figures import MISREAD, Figure, Kind, sentence_case
from hazen_utils.problems.problem import Slip, significant

DEAD = "Dead"
_COLOURS = ("amber", "indigo", "jade", "lilac", "maroon", "ochre", "saffron", "teal")
_ILLNESSES = ("fever", "syndrome", "tremor", "cough", "sickness")
_NO_RATIO = Slip(
    "hazard ratio left out",
    "you leave out the hazard ratio that makes an event faster or slower in one state.",
)
_NOT_FATAL = Slip(
    "deaths at an event left out",
    "you leave out the patients who die at once. The event that kills them has two outcomes, like "
    "a chance node.",
)


@dataclass(frozen=True)
class Event:
    """Something that happens at a constant rate.

    Attributes
    ----------
    name, label
        What it is called in code, and in a sentence.
    moves
        Each state in which it can happen, and where those who survive it go.
    ratios
        The hazard ratio of any state in which its rate differs.
    fatal, cost
        The share of patients who die at once, and what it costs each time.
    """

    name: str
    label: str
    figure: Figure
    moves: dict[str, str]
    ratios: dict[str, float] = field(default_factory=dict)
    fatal: float = 0
    cost: float = 0

    def rate_in(self, state: str) -> float:
        return self.figure.rate * self.ratios.get(state, 1)

    def outcomes_in(self, state: str) -> dict[str, float]:
        return {self.moves[state]: 1 - self.fatal} | ({DEAD: self.fatal} if self.fatal else {})


Events = list[Event]


def changed(events: Events, name: str, ratio: float) -> Events:
    """Apply a treatment's hazard ratio to one event."""
    return [
        replace(e, figure=Figure("yearly", ratio * e.figure.rate)) if e.name == name else e
        for e in events
    ]


def misreadings(events: Events) -> Iterator[tuple[Slip, Events]]:
    """Yield each usual way to misread the brief, with the events as they would then be."""
    for kind, slip in MISREAD.items():
        if any(e.figure.kind == kind for e in events):
            yield slip, [
                replace(e, figure=e.figure.misread()) if e.figure.kind == kind else e
                for e in events
            ]  # fmt: skip
    yield _NO_RATIO, [replace(e, ratios={}) for e in events]
    yield _NOT_FATAL, [replace(e, fatal=0) for e in events]


def rates_of(events: Events, states: list[str]) -> dict[str, dict[str, float]]:
    """Return the yearly rate of each move to another state."""
    rates: dict[str, dict[str, float]] = {state: {} for state in states}
    for event in events:
        for state in event.moves:
            for end, share in event.outcomes_in(state).items():
                if end != state:
                    rates[state][end] = rates[state].get(end, 0) + share * event.rate_in(state)
    return {s: {end: significant(r) for end, r in exits.items()} for s, exits in rates.items()}


def conversions(events: Events) -> str:
    """Show how each figure becomes a yearly rate, as a Markdown list."""

    def line(event: Event) -> str:
        ratios = (f" In {state}, multiply that by {x:g}." for state, x in event.ratios.items())
        split = f" A share of {event.fatal:g} of these events leads to Dead." * bool(event.fatal)
        return f"- {sentence_case(event.label)}: {event.figure.working}.{''.join(ratios)}{split}"

    return "\n".join(map(line, events))


def code_for(events: Events, states: list[str]) -> str:
    """Write the rates as ``r``, and a function that lists each state's events in their order."""

    def entry(event: Event, state: str) -> str:
        ratio = f"{event.ratios[state]:g} * " if state in event.ratios else ""
        shares = (f'"{end}": {share:g}' for end, share in event.outcomes_in(state).items())
        return f'            ({ratio}r["{event.name}"], {{{", ".join(shares)}}}),'

    lines = ["r = {  # yearly rates", *(f'    "{e.name}": {e.figure.code},' for e in events), "}"]
    lines += ["", "", "def events(r):", '    """For each state: a rate, and where it leads."""']
    lines += ["    return {"]
    for state in states:
        own = (entry(event, state) for event in events if state in event.moves)
        lines += [f'        "{state}": [', *own, "        ],"]
    return "\n".join([*lines, "    }"]) + _AS_A_TREE


_AS_A_TREE = """


def tree_for(r):
    rates = {state: {} for state in events(r)}
    for state, own_events in events(r).items():
        for rate, outcomes in own_events:
            for end, share in outcomes.items():
                if end != state:
                    rates[state][end] = rates[state].get(end, 0) + rate * share
    return StochasticTree(rates, utility)"""


class Disease(NamedTuple):
    colour: str
    illness: str

    def __str__(self) -> str:
        return f"{self.colour} {self.illness}"

    @property
    def state(self) -> str:
        return self.colour.title()


class Draft:
    """A brief as it is being written. Each has the same kinds of figure, in another order.

    A brief that is not ``hedged`` must say itself that its figures ignore competing risks.
    """

    def __init__(self, luck: random.Random, hedged: bool = True) -> None:
        self.luck, self.hedged = luck, hedged
        self.events: dict[str, Event] = {}
        self.diseases = list(map(Disease, luck.sample(_COLOURS, 3), luck.sample(_ILLNESSES, 3)))
        self.person, self.she, self.her, self.hers = luck.choice(
            [("woman", "she", "her", "her"), ("man", "he", "him", "his")]
        )
        # The last two are for the briefs that have more than four figures.
        self._kinds: list[Kind] = luck.sample(["yearly", "monthly", "probability", "median"], 4)
        self._kinds += luck.sample(["yearly", "probability"], 2)

    def between(self, low: float, high: float, step: float) -> float:
        return round(step * self.luck.randint(round(low / step), round(high / step)), 6)

    def event(
        self,
        name: str,
        label: str,
        speed: tuple[float, float],
        moves: dict[str, str],
        who: str,
        verb: str,
    ) -> str:
        """Add an event whose yearly rate is in this range, and return the sentence about it."""
        kind = self._kinds[len(self.events)]
        figure = Figure.near(self.luck.uniform(*speed), kind, self.luck)
        self.events[name] = Event(name, label, figure, moves)
        return figure.sentence(who, verb, self.luck, self.hedged)

    def ratio(self, name: str, states: list[str], size: tuple[float, float], than: str) -> str:
        """Change an event's rate in some states. Return words that compare it with the others."""
        ratio = self.between(*size, 0.1)
        self.events[name].ratios.update(dict.fromkeys(states, ratio))
        speed = "higher" if ratio > 1 else "lower"
        as_a_ratio = f"at a {speed} rate than {than}, with a hazard ratio of {ratio:g}"
        return self.luck.choice([f"at {ratio:g} times the rate seen in {than}", as_a_ratio])

    def fatal(self, name: str, low: float, high: float, cost: float = 0) -> str:
        """Let an event kill some patients at once, and return their share, as "12%"."""
        self.events[name] = replace(
            self.events[name], fatal=self.between(low, high, 0.01), cost=cost
        )
        return f"{self.events[name].fatal:.0%}"
