"""Small random models, in round numbers so that a learner can work one through by hand."""

from collections.abc import Mapping
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.random import Generator

from hazen_utils.models.trees.nodes import Chance, Node, Outcome

Steps: TypeAlias = dict[str, dict[str, float]]
Values: TypeAlias = dict[str, float]
T = TypeVar("T")

DEAD = "Dead"
NAMES = ("Healthy", "Mild", "Severe", "Relapse", "Frail", "Terminal")
# How many living states the made-up models of one exercise have.
SIZES = (1, 2, 2, 3, 4, 6)


def between(rng: Generator, low: float, high: float) -> float:
    return round(float(rng.uniform(low, high)), 2)


def shares(rng: Generator, count: int) -> list[float]:
    """Return probabilities in twentieths, all above 0, that sum to 1."""
    cuts = np.sort(rng.choice(np.arange(1, 20), size=count - 1, replace=False))
    return [int(gap) / 20 for gap in np.diff([0, *cuts, 20])]


def shuffled(rng: Generator, items: Mapping[str, T]) -> dict[str, T]:
    labels = list(items)
    return {labels[i]: items[labels[i]] for i in rng.permutation(len(labels))}


def quality(rng: Generator, living: int) -> Values:
    return shuffled(rng, {name: between(rng, 0.2, 0.95) for name in NAMES[:living]} | {DEAD: 0.0})


def steps(rng: Generator, living: int, recovery: bool = True) -> Steps:
    """Return one-step probabilities. Without recovery, moves only go further down ``NAMES``."""
    rows = {DEAD: {DEAD: 1.0}}
    for i, state in enumerate(NAMES[:living]):
        targets = [*NAMES[0 if recovery else i : living], DEAD]
        rows[state] = shuffled(rng, dict(zip(targets, shares(rng, len(targets)), strict=True)))
    return shuffled(rng, rows)


def sickest_first(living: int) -> list[str]:
    return list(reversed(NAMES[:living]))


def tree(rng: Generator, living: int) -> Node:
    """Return a nested chance tree with two paths to Dead."""
    p_first, p_second = between(rng, 0.1, 0.3), between(rng, 0.1, 0.4)
    ends = zip(NAMES[:living], shares(rng, living), strict=True)
    alive = Chance({f"To {end}": (p, Outcome(end)) for end, p in ends})
    node = alive if living > 1 else Outcome(NAMES[0])
    for cause, p in (("Infection", p_second), ("Accident", p_first)):
        node = Chance({cause: (p, Outcome(DEAD)), f"No {cause.lower()}": (round(1 - p, 2), node)})
    return node


def trees(rng: Generator, living: int) -> dict[str, Node]:
    return shuffled(rng, {s: tree(rng, living) for s in NAMES[:living]} | {DEAD: Outcome(DEAD)})


def event_figures(rng: Generator, events: Mapping[str, float]) -> Values:
    """Return another probability or rate for each of ``events``."""
    return shuffled(rng, {event: between(rng, 0.05, 0.45) for event in events})
