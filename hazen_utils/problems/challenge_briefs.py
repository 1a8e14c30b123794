"""The patients of the ``challenges`` set.

Each has four living states, to which nobody returns, as in the seven challenges. So the briefs are
about equally hard, though their diseases are related in different ways.
"""

import random
from dataclasses import dataclass
from typing import NamedTuple

from hazen_utils.problems.events import DEAD, Disease, Draft, Events
from hazen_utils.problems.figures import in_words, sentence_case

WELL, OTHER_CAUSES = "Well", "other causes"
_ONSET, _ONWARD, _DYING = (0.06, 0.25), (0.15, 0.6), (0.15, 0.7)  # yearly rates
_LESS, _MORE = (0.2, 0.6), (1.5, 3)  # hazard ratios
_THE_WELL = "people who are well"


class State(NamedTuple):
    """The ``words`` complete "someone who ...". A ``utility`` is drawn from this range."""

    words: str
    utility: tuple[float, float]


class Story(NamedTuple):
    """``onsets`` are the events that could kill at once, each with words that start a sentence."""

    diseases: list[Disease]
    paragraphs: list[list[str]]
    states: dict[str, State]
    onsets: dict[str, str]


@dataclass(frozen=True)
class Patient:
    """The ``events`` are in the order in which a month settles them. Well is the first state."""

    brief: str
    events: Events
    utility: dict[str, float]
    words: dict[str, str]
    draft: Draft


def draw_patient(luck: random.Random) -> Patient:
    draft = Draft(luck)
    story = luck.choice([_together, _remitting, _in_stages, _three])(draft)
    states = {WELL: State("is well", (0.9, 1))} | story.states
    utility = {name: draft.between(*state.utility, 0.05) for name, state in states.items()}
    onset = luck.choice(list(story.onsets))
    sudden = (
        f"{story.onsets[onset]} is dangerous: {draft.fatal(onset, 0.08, 0.3)} of the people to "
        "whom it happens die at once, and the rest live on with the disease."
    )
    others = draft.event(
        *(OTHER_CAUSES, "death from other causes", (0.03, 0.07), dict.fromkeys(states, DEAD)),
        *(f"people like {draft.her}", "die of other causes"),
    )
    *first, last = map(str, story.diseases)
    values = [f"{utility[name]:g} for someone who {each.words}" for name, each in states.items()]
    paragraphs = [
        [
            f"Your patient is a {draft.person} of {luck.randint(52, 71)}, who is well today.",
            f"{sentence_case(draft.she)} is at risk of {in_words(len(first) + 1)} diseases: "
            f"{', '.join(first)} and {last}.",
        ],
        *story.paragraphs,
        [sudden, others, "That risk is the same in sickness and in health, and comes on top of "
         "the risks from the diseases."],
        [f"Life has a utility of {'; '.join(values[:-1])}; and {values[-1]}."],
    ]  # fmt: skip
    events = luck.sample(list(draft.events.values()), len(draft.events))
    events.sort(key=lambda event: set(event.moves.values()) != {DEAD})
    brief = "\n\n".join(map(" ".join, paragraphs))
    return Patient(brief, events, utility, {n: s.words for n, s in states.items()}, draft)


def _starts(draft: Draft, disease: Disease, moves: dict[str, str]) -> str:
    label, verb = f"the start of {disease}", f"develop {disease}"
    return draft.event(disease.colour, label, _ONSET, moves, _THE_WELL, verb)


def _kills(draft: Draft, disease: Disease, states: list[str], who: str = "") -> str:
    name, label, who = f"die of {disease.colour}", f"death from {disease}", who or "people with it"
    return draft.event(name, label, _DYING, dict.fromkeys(states, DEAD), who, f"die of {disease}")


def _onsets(*diseases: Disease) -> dict[str, str]:
    return {disease.colour: f"The start of {disease}" for disease in diseases}


def _together(draft: Draft) -> Story:
    a, b, _ = draft.diseases
    both = f"{a.state} + {b.state}"
    paragraphs = [
        [_starts(draft, d, {WELL: d.state, other.state: both}), _kills(draft, d, [d.state, both])]
        for d, other in ((a, b), (b, a))
    ]
    worse, cause = draft.luck.sample([a, b], 2)
    paragraphs.append([
        "Neither disease ever goes away, and a person can have both.",
        f"People with {a} develop {b} {draft.ratio(b.colour, [a.state], _MORE, _THE_WELL)}.",
        f"People with {b} develop {a} just as fast as {_THE_WELL} do.",
        f"People with both diseases can die of either. Their rate of death from {cause} is "
        f"unchanged, but they die of {worse} "
        f"{draft.ratio(f'die of {worse.colour}', [both], _MORE, f'people with {worse} alone')}.",
    ])  # fmt: skip
    states = {d.state: State(f"has {d} alone", (0.55, 0.8)) for d in (a, b)}
    states[both] = State("has both diseases", (0.25, 0.45))
    return Story([a, b], paragraphs, states, _onsets(a, b))


def _remitting(draft: Draft) -> Story:
    a, b, _ = draft.diseases
    over, in_a = "Recovered", draft.luck.random() < 0.5
    first = [
        _starts(draft, a, {WELL: a.state}),
        _kills(draft, a, [a.state]),
        "The disease can also clear up.",
        draft.event(
            "recover",
            f"recovery from {a}",
            (0.3, 0.9),
            {a.state: over},
            "people with it",
            "recover",
        ),
        f"Those who recover never have {a} again, but they are not as they were before.",
    ]
    at_risk = [WELL, over, *[a.state] * in_a]
    second = [
        _starts(draft, b, dict.fromkeys(at_risk, b.state)),
        f"Those who have recovered from {a} develop {b} "
        f"{draft.ratio(b.colour, [over], draft.luck.choice([_LESS, _MORE]), _THE_WELL)}.",
        f"People who still have {a} develop it just as fast as {_THE_WELL} do, and it then takes "
        f"the place of {a}."
        if in_a
        else f"It cannot start while a person has {a}.",
    ]
    third = [f"{sentence_case(str(b))} never goes away, and nobody with it develops {a}."]
    states = {
        a.state: State(f"has {a}", (0.45, 0.7)),
        over: State(f"has recovered from {a} and does not have {b}", (0.75, 0.85)),
        b.state: State(f"has {b}", (0.35, 0.65)),
    }
    paragraphs = [first, second, [*third, _kills(draft, b, [b.state], f"people with {b}")]]
    return Story([a, b], paragraphs, states, _onsets(a, b))


def _in_stages(draft: Draft) -> Story:
    a, b, _ = draft.diseases
    early, late, in_early = f"Early {a.colour}", f"Late {a.colour}", draft.luck.random() < 0.5
    first = [
        _starts(draft, a, {WELL: early}),
        "It always begins in an early form, and it never improves.",
        draft.event(
            *("worsen", f"the change from early to late {a}", _ONWARD, {early: late}),
            *("people with the early form", "move on to the late form"),
        ),
        _kills(draft, a, [late, *[early] * (not in_early)], "people with the late form"),
        "Nobody dies of the early form."
        if in_early
        else "People with the early form can die of it too. They do so "
        f"{draft.ratio(f'die of {a.colour}', [early], _LESS, 'people with the late form')}.",
    ]
    second = [
        _starts(draft, b, dict.fromkeys([WELL, *[early] * in_early], b.state)),
        f"People with early {a} develop {b} {draft.ratio(b.colour, [early], _MORE, _THE_WELL)}. "
        f"It then takes the place of {a}. "
        f"Nobody with late {a} develops it."
        if in_early
        else f"Nobody with {a}, early or late, develops it.",
        f"{sentence_case(str(b))} never goes away, and nobody with it develops {a}.",
        _kills(draft, b, [b.state], f"people with {b}"),
    ]
    states = {
        early: State(f"has early {a}", (0.7, 0.85)),
        late: State(f"has late {a}", (0.25, 0.5)),
        b.state: State(f"has {b}", (0.45, 0.65)),
    }
    onsets = _onsets(b) | {"worsen": f"The change from early to late {a}"}
    return Story([a, b], [first, second], states, onsets)


def _three(draft: Draft) -> Story:
    a, b, c = draft.diseases
    deadly, harmless = draft.luck.sample([a, b], 2)
    first = [
        _starts(draft, a, {WELL: a.state}),
        _starts(draft, b, {WELL: b.state}),
        "Nobody who has had one of these two diseases develops the other, and neither clears up.",
        _kills(draft, deadly, [deadly.state], f"people with {deadly}"),
        f"Nobody dies of {harmless} itself.",
    ]
    also, who, never = draft.luck.choice(
        [(b.state, f"people with {b}", _THE_WELL), (WELL, _THE_WELL, f"people with {b}")]
    )
    second = [
        f"The third disease, {c}, is a complication.",
        draft.event(
            *(c.colour, f"the start of {c}", _ONWARD, dict.fromkeys([a.state, also], c.state)),
            *(f"people with {a}", f"develop {c}"),
        ),
        f"{sentence_case(who)} can develop it too. They do so "
        f"{draft.ratio(c.colour, [also], _LESS, f'people with {a}')}.",
        f"{sentence_case(never)} never develop it.",
        f"{sentence_case(str(c))} takes the place of any earlier disease. It lasts for life, and "
        "no other disease starts after it.",
        _kills(draft, c, [c.state], f"people with {c}"),
    ]
    states = {d.state: State(f"has {d}", (0.55, 0.85)) for d in (a, b)}
    states[c.state] = State(f"has {c}", (0.25, 0.5))
    return Story([a, b, c], [first, second], states, _onsets(a, b, c))
