"""The patients of the ``challenges`` set.

Each has four living states, to which nobody returns, as in the seven challenges. So the briefs are
about equally hard, though their diseases are related in different ways.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from hazen_utils.problems.events import DEAD, Disease, Draft, Events
from hazen_utils.problems.figures import sentence_case

WELL, OTHER_CAUSES = "Well", "other causes"
_ONSET, _ONWARD, _DYING = (0.06, 0.25), (0.15, 0.6), (0.15, 0.7)  # yearly rates
_LESS, _MORE = (0.2, 0.6), (1.5, 3)  # hazard ratios
_SUDDEN = (0.08, 0.3)  # the share who die at once
_LIFESPAN = 84  # years, so that a patient's age fits the rate of death from other causes
_HEALTHY = "healthy people"
_EACH_ALONE = (
    "All the rates below are constant. Each median, and each risk over several years, describes "
    "one event alone, as if nothing else could happen first."
)


class State(NamedTuple):
    """The ``words`` complete "living ...". A ``utility`` is drawn from this range."""

    words: str
    utility: tuple[float, float]


class Story(NamedTuple):
    """The ``risks`` complete "She is at risk of ...". One event in each story can kill at once."""

    risks: str
    paragraphs: list[list[str]]
    states: dict[str, State]


@dataclass(frozen=True)
class Patient:
    """The ``events`` are in the order in which a month settles them. Well is the first state."""

    brief: str
    events: Events
    utility: dict[str, float]
    words: dict[str, str]
    draft: Draft

    def is_in(self, state: str) -> str:
        """Say, for example, "she has jade fever" or "she is in remission"."""
        return f"{self.draft.she} is {self.words[state]}".replace("is with", "has")


def draw_patient(luck: random.Random, tell: Callable[[Draft], Story]) -> Patient:
    draft = Draft(luck, hedged=False)
    story = tell(draft)
    states = {WELL: State("well", (0.9, 1))} | story.states
    utility = {name: draft.between(*state.utility, 0.05) for name, state in states.items()}
    others = draft.event(
        *(OTHER_CAUSES, "death from other causes", (0.03, 0.07), dict.fromkeys(states, DEAD)),
        *(f"people like {draft.her}", "die of other causes"),
    )
    age = round(_LIFESPAN - 1 / draft.events[OTHER_CAUSES].figure.rate)
    *values, last = (f"{utility[name]:g} {each.words}" for name, each in story.states.items())
    paragraphs = [
        [
            f"Your patient is a healthy {age}-year-old {draft.person}.",
            f"{sentence_case(draft.she)} is at risk of {story.risks}.",
            _EACH_ALONE,
        ],
        *story.paragraphs,
        [others, "This risk is the same in every state, and is added to any risk from a disease."],
        [
            f"Your patient's utility is {utility[WELL]:g} while {draft.she} is well.",
            f"It would be {', '.join(values)}, and {last}.",
        ],
    ]
    events = luck.sample(list(draft.events.values()), len(draft.events))
    events.sort(key=lambda event: set(event.moves.values()) != {DEAD})
    brief = "\n\n".join(" ".join(filter(None, sentences)) for sentences in paragraphs)
    return Patient(brief, events, utility, {n: s.words for n, s in states.items()}, draft)


def _starts(draft: Draft, disease: Disease, moves: dict[str, str]) -> str:
    label, verb = f"the onset of {disease}", f"develop {disease}"
    return draft.event(disease.colour, label, _ONSET, moves, _HEALTHY, verb)


def _at_once(draft: Draft, disease: Disease, sudden: Disease | None) -> str:
    """Let this disease kill at its onset, if it is the ``sudden`` one."""
    if disease != sudden:
        return ""
    share = draft.fatal(disease.colour, *_SUDDEN)
    return f"Of all the people who develop {disease}, {share} die at once."


def _kills(draft: Draft, disease: Disease, states: list[str], who: str = "") -> str:
    verb = "die of the disease"
    if draft.events[disease.colour].fatal:
        who = "the survivors"
    elif not who:
        who, verb = f"people with {disease}", "die of it"
    name, label = f"die of {disease.colour}", f"death from {disease}"
    return draft.event(name, label, _DYING, dict.fromkeys(states, DEAD), who, verb)


def _together(draft: Draft) -> Story:
    a, b, _ = draft.diseases
    both, sudden = f"{a.state} + {b.state}", draft.luck.choice([a, b])
    paragraphs = [
        [
            _starts(draft, disease, {WELL: disease.state, other.state: both}),
            _at_once(draft, disease, sudden),
            _kills(draft, disease, [disease.state, both]),
        ]
        for disease, other in ((a, b), (b, a))
    ]
    worse, same = draft.luck.sample([a, b], 2)
    develop = draft.ratio(b.colour, [a.state], _MORE, _HEALTHY)
    die = draft.ratio(f"die of {worse.colour}", [both], _MORE, "people who have only that disease")
    paragraphs.append([
        "Both diseases last for life, and it is possible to have the two together.",
        f"People with {a} develop {b} {develop}.",
        f"The reverse is not true: having {b} does not change the rate of developing {a}.",
        f"People with both diseases can die of either. They die of {worse} {die}.",
        f"Their rate of death from {same} is unchanged.",
    ])  # fmt: skip
    states = {d.state: State(f"with only {d}", (0.55, 0.8)) for d in (a, b)}
    states[both] = State("with both diseases", (0.25, 0.45))
    return Story(f"two diseases, {a} and {b}", paragraphs, states)


def _remitting(draft: Draft) -> Story:
    a, b, _ = draft.diseases
    luck, over = draft.luck, "Remission"
    sudden, during_a = luck.choice([a, b]), luck.random() < 0.5
    first = [
        _starts(draft, a, {WELL: a.state}),
        _at_once(draft, a, sudden),
        _kills(draft, a, [a.state]),
        f"However, {a} can also clear up.",
        draft.event(
            *("remission", f"remission of {a}", (0.3, 0.9), {a.state: over}),
            *("people living with the disease", "go into remission"),
        ),
        "After that, the disease cannot return or cause death, but it leaves lasting damage.",
    ]
    second = [
        _starts(draft, b, dict.fromkeys([WELL, over, *[a.state] * during_a], b.state)),
        "People in remission develop it "
        f"{draft.ratio(b.colour, [over], luck.choice([_LESS, _MORE]), _HEALTHY)}.",
        f"People who still have {a} develop {b} at the same rate as {_HEALTHY}."
        if during_a
        else f"People who still have {a} cannot develop {b}.",
    ]
    states = {
        a.state: State(f"with {a}", (0.45, 0.7)),
        over: State("in remission", (0.75, 0.85)),
        b.state: State(f"with {b}", (0.35, 0.65)),
    }
    return Story(f"two diseases, {a} and {b}", [first, second, _final(draft, b, sudden)], states)


def _final(draft: Draft, disease: Disease, sudden: Disease | None) -> list[str]:
    """Describe a disease that takes the place of any other, and ends only in death."""
    return [
        f"{sentence_case(str(disease))} lasts for life.",
        "Once it starts, a person counts as having only this disease, and develops no other.",
        _at_once(draft, disease, sudden),
        _kills(draft, disease, [disease.state]),
    ]


def _in_stages(draft: Draft) -> Story:
    a, b, _ = draft.diseases
    early, late = f"Early {a.colour}", f"Late {a.colour}"
    sudden, early_kills = draft.luck.choice([b, None]), draft.luck.random() < 0.5
    first = [
        _starts(draft, a, {WELL: early}),
        "The disease always begins in its early form, and it never improves.",
        draft.event(
            *("progress", f"progression to late {a}", _ONWARD, {early: late}),
            *("people with the early form", "progress to the late form"),
        ),
        ""
        if sudden
        else f"Of those who progress, {draft.fatal('progress', *_SUDDEN)} die at once.",
        _kills(draft, a, [late, *[early] * early_kills], "people living with the late form"),
        "People with the early form can die of the disease too, but "
        f"{draft.ratio(f'die of {a.colour}', [early], _LESS, 'those with the late form')}."
        if early_kills
        else "The early form itself does not kill.",
    ]
    second = [
        _starts(draft, b, dict.fromkeys([WELL] if early_kills else [WELL, early], b.state)),
        f"People with either form of {a} never develop {b}."
        if early_kills
        else f"People with early {a} develop {b} {draft.ratio(b.colour, [early], _MORE, _HEALTHY)}."
        f" People with late {a} never do.",
    ]
    states = {
        early: State(f"with early {a}", (0.7, 0.85)),
        late: State(f"with late {a}", (0.25, 0.5)),
        b.state: State(f"with {b}", (0.45, 0.65)),
    }
    return Story(f"two diseases, {a} and {b}", [first, second, _final(draft, b, sudden)], states)


def _complicated(draft: Draft) -> Story:
    a, b, c = draft.diseases
    sudden, deadly = draft.luck.choice([a, b, c]), draft.luck.choice([a, b])
    first = []
    for disease in (a, b):
        first += [_starts(draft, disease, {WELL: disease.state}), _at_once(draft, disease, sudden)]
        if disease == deadly:
            first.append(_kills(draft, disease, [disease.state]))
        elif disease == sudden:
            first.append("The survivors do not die of the disease later.")
        else:
            first.append("This disease does not itself cause death.")
    first.append("Neither disease clears up, and nobody who has one can develop the other.")
    groups = {b.state: f"people with {b}", WELL: _HEALTHY}
    also, never = draft.luck.sample(list(groups), 2)
    second = [
        f"{sentence_case(str(c))} is mainly a complication of {a}.",
        draft.event(
            *(c.colour, f"the onset of {c}", _ONWARD, dict.fromkeys([a.state, also], c.state)),
            *(f"people with {a}", "develop this complication"),
        ),
        f"{sentence_case(groups[also])} develop it "
        f"{draft.ratio(c.colour, [also], _LESS, f'people with {a}')}.",
        f"It never occurs in {groups[never]}.",
    ]
    states = {d.state: State(f"with {d}", (0.55, 0.85)) for d in (a, b)}
    states[c.state] = State(f"with {c}", (0.25, 0.5))
    paragraphs = [first, second, _final(draft, c, sudden)]
    return Story(f"three diseases: {a}, {b} and {c}", paragraphs, states)


STORIES = (_together, _remitting, _in_stages, _complicated)
