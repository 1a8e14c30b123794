"""The diseases of the ``economics`` set.

Each has three living states, a way back to an earlier one, and an event that has a cost and can
kill. So the briefs are about equally hard, and like those of F2.
"""

import random
from dataclasses import dataclass
from typing import NamedTuple

from hazen_utils.problems.events import DEAD, Draft, Event, Events

CURED = "Cured"
# Ranges of yearly rates. Stays last for about a year or more, so weekly cycles are short enough.
_SLOW, _MEDIUM, _FAST = (0.08, 0.22), (0.18, 0.35), (0.35, 0.6)


class Health(NamedTuple):
    """The ranges from which a state's utility and yearly cost are drawn."""

    utility: tuple[float, float]
    cost: tuple[int, int]


_GOOD = Health((0.8, 0.9), (300, 900))
_FAIR = Health((0.6, 0.75), (1200, 3000))
_POOR = Health((0.35, 0.55), (4800, 10_800))


class State(NamedTuple):
    """The ``words`` complete "patients ..."."""

    name: str
    words: str
    health: Health

    @property
    def patients(self) -> str:
        return f"patients {self.words}"


class Story(NamedTuple):
    """A disease, apart from its death rates, utilities and costs of care.

    Attributes
    ----------
    states
        From the best health to the worst.
    danger
        The event that can kill, as it is called in a sentence.
    targets
        The events that a treatment might slow.
    """

    paragraphs: list[list[str]]
    states: tuple[State, State, State]
    start: State
    danger: str
    targets: list[str]


@dataclass(frozen=True)
class Case:
    """Usual care. Patients start in the first state of ``utility``.

    Attributes
    ----------
    costs
        For a year. For the ``monthly`` state, the brief gives the cost of a month.
    patients
        What the brief calls those who are in each state.
    target
        The event that the new treatment slows.
    """

    brief: str
    events: Events
    utility: dict[str, float]
    costs: dict[str, float]
    monthly: str
    patients: dict[str, str]
    target: Event


def draw_case(luck: random.Random) -> Case:
    draft = Draft(luck)
    story = luck.choice([_relapsing, _implanted, _advancing])(draft)
    deaths = _deaths(draft, story)
    states = sorted(story.states, key=lambda state: state != story.start)
    utility = {state.name: draft.between(*state.health.utility, 0.05) for state in states}
    costs = {state.name: draft.between(*state.health.cost, 300) for state in states}
    monthly = luck.choice(story.states[1:]).name
    living = [
        f"Patients {words} have a utility of {utility[name]:.2f}, and their care costs "
        + (
            f"£{costs[name] / 12:,.0f} a month."
            if name == monthly
            else f"£{costs[name]:,.0f} a year."
        )
        for name, words, _ in story.states
    ]
    return Case(
        brief="\n\n".join(map(" ".join, [*story.paragraphs, deaths, living])),
        events=list(draft.events.values()),
        utility=utility,
        costs=costs,
        monthly=monthly,
        patients={state.name: state.patients for state in states},
        target=draft.events[luck.choice(story.targets)],
    )


def _deaths(draft: Draft, story: Story) -> list[str]:
    """The middle state has the death rate of either the best state or the worst."""
    best, middle, worst = story.states
    moves = {state.name: DEAD for state in story.states}
    lower = draft.event("death", "other deaths", (0.03, 0.08), moves, best.patients, "die")
    is_frail = middle.name != CURED and draft.luck.random() < 0.5
    frail = [worst.name, middle.name] if is_frail else [worst.name]
    higher = f"Patients {worst.words} die {draft.ratio('death', frail, (1.5, 3), best.patients)}."
    alike = worst if is_frail else best
    same = f"Patients {middle.words} have the same death rate as those {alike.words}."
    opening = f"Patients also die of causes other than {story.danger}, as follows."
    return [opening, lower, *([higher, same] if is_frail else [same, higher])]


def _cost_and_risk(
    draft: Draft, event: str, costs: tuple[int, int], risks: tuple[float, float]
) -> str:
    """Give an event a cost and a risk of death. The words returned follow the event's name."""
    cost = draft.between(*costs, 500)
    return (
        f"takes no time, and costs £{cost:,.0f} whatever the outcome. It kills "
        f"{draft.fatal(event, *risks, cost)} of those who have it"
    )


def _operation(draft: Draft) -> str:
    return f"The operation {_cost_and_risk(draft, 'operation', (9000, 25_000), (0.05, 0.12))}"


def _move(
    draft: Draft,
    name: str,
    label: str,
    speed: tuple[float, float],
    arrow: tuple[State, State],
    verb: str,
) -> str:
    """Add an event that leads from one state to another, and return the sentence about it."""
    start, end = arrow
    return draft.event(name, label, speed, {start.name: end.name}, start.patients, verb)


def _relapsing(draft: Draft) -> Story:
    remission = State("Remission", "in remission", _GOOD)
    cured = State(CURED, "who have been cured", _FAIR)
    active = State("Active", "with active disease", _POOR)
    start = draft.luck.choice([remission, active])
    organ = draft.luck.choice(["bowel", "pancreas", "bile ducts"])
    course = [
        f"Our patients have a made-up disease of the {organ}, which is sometimes active and "
        f"sometimes in remission. They all start {start.words}.",
        _move(draft, "relapse", "relapse", _MEDIUM, (remission, active), "relapse"),
        "After a relapse, the disease is active.",
        _move(draft, "remit", "remission", _FAST, (active, remission), "go into remission"),
        "This can happen any number of times, and earlier relapses make no difference.",
    ]
    surgery = [
        "We operate only while the disease is active.",
        _move(draft, "operation", "the operation", _MEDIUM, (active, cured), "have the operation"),
        f"{_operation(draft)}. It cures the rest permanently, but has lasting side effects.",
    ]
    return Story([course, surgery], (remission, cured, active), start, "the operation", ["relapse"])


def _implanted(draft: Draft) -> Story:
    working = State("Implant", "with a working implant", _GOOD)
    moderate = State("Moderate", "with moderate symptoms", _FAIR)
    severe = State("Severe", "with severe symptoms", _POOR)
    after_failure = draft.luck.choice([moderate, severe])
    reason, ratios = draft.luck.choice(
        [("are given priority", (1.4, 2.0)), ("are often too ill for surgery", (0.4, 0.7))]
    )
    organ = draft.luck.choice(["heart", "aorta", "windpipe"])
    waiting = [
        f"Our patients have a made-up disease of the {organ}, and are waiting for an operation to "
        "fit an implant. "
        "They all start with moderate symptoms, which can become severe during the wait.",
        _move(draft, "worsen", "worsening", _SLOW, (moderate, severe), "develop severe symptoms"),
        "Symptoms never improve without an implant.",
    ]
    fitted = {moderate.name: working.name, severe.name: working.name}
    surgery = [
        draft.event(
            "operation", "the operation", _MEDIUM, fitted, moderate.patients, "get an implant"
        ),
        f"Patients {severe.words} {reason}, so they get one "
        f"{draft.ratio('operation', [severe.name], ratios, moderate.patients)}.",
        f"{_operation(draft)}. Those who survive have no symptoms while it works.",
    ]
    failure = [
        draft.event(
            "fail", "implant failure", _SLOW, {working.name: after_failure.name}, "implants", "fail"
        ),
        f"When an implant fails, the patient is left {after_failure.words}, and waits for another. "
        f"The patient is then just like anyone else {after_failure.words}. There is no limit "
        "to the number of implants.",
    ]
    states = (working, moderate, severe)
    return Story([waiting, surgery, failure], states, moderate, "the operation", ["fail"])


def _advancing(draft: Draft) -> Story:
    mild = State("Mild", "with mild disease", _GOOD)
    moderate = State("Moderate", "with moderate disease", _FAIR)
    severe = State("Severe", "with severe disease", _POOR)
    # Only one stage can improve, and patients must be able to reach every stage.
    start, worse, better = draft.luck.choice(
        [(mild, moderate, mild), (moderate, moderate, mild), (mild, severe, moderate)]
    )
    organ, crisis = draft.luck.choice(
        [("lung", "an acute attack"), ("liver", "a major bleed"), ("heart", "an acute attack")]
    )

    def change(name: str, verb: str, speed: tuple[float, float], old: State, new: State) -> str:
        before, after = old.name.lower(), new.name.lower()
        label = f"the change from {before} to {after} disease"
        return _move(draft, name, label, speed, (old, new), f"{verb} to {after} disease")

    course = [
        f"Our patients have a made-up {organ} disease, which can be mild, moderate or severe. They "
        f"all start {start.words}.",
        change("to moderate", "progress", _MEDIUM, mild, moderate),
        change("to severe", "progress", _SLOW, moderate, severe),
        change("improve", "improve", _SLOW, worse, better),
        "There are no other changes of stage, and a patient's earlier stages make no difference.",
    ]
    at_risk = draft.luck.choice([["Severe"], ["Moderate", "Severe"]])
    stages = f"{' or '.join(at_risk).lower()} disease"
    stay = {state: state for state in at_risk}
    crises = [
        f"Only patients with {stages} are at risk of {crisis}"
        + (", and the risk is the same at both stages." if moderate.name in at_risk else "."),
        draft.event("crisis", crisis, (0.2, 0.5), stay, "these patients", "have one"),
        f"{crisis.capitalize()} {_cost_and_risk(draft, 'crisis', (4000, 12_000), (0.08, 0.2))}.",
        "The rest are just as they were before, and can have another.",
    ]
    states = (mild, moderate, severe)
    return Story([course, crises], states, start, crisis, ["to moderate", "to severe"])
