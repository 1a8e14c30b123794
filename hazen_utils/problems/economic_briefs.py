"""The diseases of the ``economics`` set.

Each has three living states, a way back to an earlier one, and an event that has a cost and can
kill. So the briefs are about equally hard, and like those of F2.
"""

import random
from dataclasses import dataclass
from typing import NamedTuple

from hazen_utils.problems.events import DEAD, Draft, Events

# Yearly rates. Stays last for years, so that monthly cycles are short enough.
_SLOW, _FASTER = (0.08, 0.22), (0.15, 0.32)
_GOOD, _FAIR, _POOR = (0.8, 0.9, 300, 900), (0.6, 0.75, 1200, 3000), (0.3, 0.55, 3600, 9600)


class State(NamedTuple):
    """The ``words`` complete "patients ...". The ``ranges`` are of its utility and yearly cost."""

    words: str
    ranges: tuple[float, float, int, int]


class Story(NamedTuple):
    """Patients start in the first state. A treatment may slow any of the ``targets``."""

    sentences: list[str]
    states: dict[str, State]
    targets: list[str]


@dataclass(frozen=True)
class Case:
    """``costs`` are yearly. In the ``monthly`` state, the brief gives the cost of a month."""

    brief: str
    events: Events
    utility: dict[str, float]
    costs: dict[str, float]
    monthly: str
    words: dict[str, str]
    target: str


def draw_case(luck: random.Random) -> Case:
    draft = Draft(luck)
    sentences, states, targets = luck.choice([_relapsing, _implanted, _advancing])(draft)
    best, *_, worst = sorted(states, key=lambda state: states[state].ranges, reverse=True)
    words = {name: state.words for name, state in states.items()}
    at_risk = luck.choice([[worst], [state for state in states if state != best]])
    others = " and those ".join(words[state] for state in states if state not in at_risk)
    frail = " and those ".join(words[state] for state in at_risk)
    deaths = [
        "Patients can also die at any other time.",
        draft.event(
            *("death", "death at other times", (0.04, 0.09), dict.fromkeys(states, DEAD)),
            *(f"patients {others}", "die"),
        ),
        f"Patients {frail} die {draft.ratio('death', at_risk, (1.5, 3), 'those patients')}.",
    ]
    utility = {name: draft.between(*state.ranges[:2], 0.05) for name, state in states.items()}
    costs = {name: draft.between(*state.ranges[2:], 300) for name, state in states.items()}
    monthly = luck.choice([state for state in states if state != best])
    living = [
        f"Patients {words[state]} have a utility of {utility[state]:g}, and their care costs "
        + (f"£{cost / 12:,.0f} a month." if state == monthly else f"£{cost:,.0f} a year.")
        for state, cost in costs.items()
    ]
    brief = "\n\n".join(map(" ".join, [sentences, deaths, living]))
    events = list(draft.events.values())
    return Case(brief, events, utility, costs, monthly, words, luck.choice(targets))


def _operation(draft: Draft, name: str) -> str:
    cost = draft.between(6000, 25_000, 1000)
    return (
        f"The operation takes no time, and costs £{cost:,.0f} whatever the outcome. It kills "
        f"{draft.fatal(name, 0.05, 0.15, cost)} of patients"
    )


def _relapsing(draft: Draft) -> Story:
    disease, phases = draft.diseases[0], draft.luck.sample(["Quiet", "Active"], 2)
    quiet, active = "in a quiet phase", "in an active phase"
    sentences = [
        f"Our patients have {disease}, which moves between quiet and active phases. Today they "
        f"are all in {'a quiet' if phases[0] == 'Quiet' else 'an active'} phase.",
        draft.event(
            "relapse", "relapse", _FASTER, {"Quiet": "Active"}, f"patients {quiet}", "relapse"
        ),
        "A relapse starts an active phase.",
        draft.event(
            *("settle", "the return to a quiet phase", _FASTER, {"Active": "Quiet"}),
            *(f"patients {active}", "return to a quiet one"),
        ),
        "Each phase is just like the last of its kind.\n\nAn operation is offered only in an "
        "active phase.",
        draft.event(
            *("operation", "the operation", _SLOW, {"Active": "Cured"}),
            *("patients in that phase", "have the operation"),
        ),
        f"{_operation(draft, 'operation')}, and cures the rest for good.",
    ]
    states = {"Quiet": State(quiet, _GOOD), "Active": State(active, _POOR)}
    states = {phase: states[phase] for phase in phases}
    return Story(sentences, states | {"Cured": State("who have been cured", _FAIR)}, ["relapse"])


def _implanted(draft: Draft) -> Story:
    disease, waiting = draft.diseases[0], "who are waiting for their first implant"
    states = {
        "Waiting": State(waiting, _FAIR),
        "Working": State("with a working implant", _GOOD),
        "Failed": State("whose implant has failed", _POOR),
    }
    sentences = [
        f"Our patients have {disease}, and today they are all waiting for their first implant.",
        draft.event(
            *("operation", "the operation", (0.2, 0.35)),
            {"Waiting": "Working", "Failed": "Working"},
            *(f"patients {waiting}", "have the operation to put one in"),
        ),
        f"{_operation(draft, 'operation')}, and gives the rest a working implant.\n\nImplants do "
        "not last for ever.",
        draft.event(
            "fail", "the failure of an implant", _SLOW, {"Working": "Failed"}, "implants", "fail"
        ),
        "A patient whose implant has failed waits for another, however many they have had. "
        "Such patients get their operation "
        f"{draft.ratio('operation', ['Failed'], (0.4, 0.7), f'those {waiting}')}.",
        "Its cost, its risk and the new implant are just the same as the first time.",
    ]
    if draft.luck.random() < 0.5:
        sentences += [
            "While they wait for their first implant, patients can also get worse.",
            draft.event(
                *("worsen", "getting worse while waiting", _SLOW, {"Waiting": "Failed"}),
                *("these patients", "get worse"),
            ),
            "From then on, count them in every way as patients whose implant has failed.",
        ]
    return Story(sentences, states, ["fail"])


def _advancing(draft: Draft) -> Story:
    disease, luck = draft.diseases[0], draft.luck
    forms = {"Mild": _GOOD, "Moderate": _FAIR, "Severe": _POOR}
    states = {form: State(f"with the {form.lower()} form", each) for form, each in forms.items()}

    def moving(name: str, start: str, end: str, speed: tuple[float, float]) -> str:
        label = f"the move from the {start.lower()} form to the {end.lower()} form"
        who, verb = f"patients {states[start].words}", f"move to the {end.lower()} form"
        return draft.event(name, label, speed, {start: end}, who, verb)

    first, back = luck.choice(["Mild", "Moderate"]), luck.choice(["Moderate", "Severe"])
    # Every state must be one that patients can reach.
    back = "Moderate" if first == "Moderate" else back
    crises = luck.choice([["Severe"], ["Moderate", "Severe"]])
    cost = draft.between(4000, 12_000, 500)
    sentences = [
        f"Our patients have {disease}, which has a mild, a moderate and a severe form. Today they "
        f"all have the {first.lower()} form.",
        moving("advance", "Mild", "Moderate", _FASTER),
        moving("become severe", "Moderate", "Severe", _SLOW),
        moving("improve", back, {"Moderate": "Mild", "Severe": "Moderate"}[back], _SLOW),
        "There are no other moves between the forms, and a patient's past makes no difference."
        "\n\nSome patients have sudden crises.",
        draft.event(
            *("crisis", "a crisis", (0.2, 0.5), {state: state for state in crises}),
            f"patients with the {' or the '.join(crises).lower()} form",
            "have a crisis",
        ),
        f"Other patients have none. A crisis takes no time, and costs "
        f"£{cost:,.0f} whatever the outcome. It kills {draft.fatal('crisis', 0.08, 0.2, cost)} of "
        "patients. The rest are just as they were before it, and can have another.",
    ]
    return Story(sentences, {first: states[first]} | states, ["advance", "become severe"])
