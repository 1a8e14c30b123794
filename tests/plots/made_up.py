"""Seeded, awkward models of the kind that a learner might invent."""

from random import Random

from hazen_utils import Chance, Decision, MarkovModel, Outcome, StochasticTree

NAMES = [
    "Well",
    "I",
    "Récidive à l'étage supérieur",
    "Costs $5 to $10",
    "CD4 < 200 & falling",
    "_hidden",
    "Alive after a second operation, with lasting complications",
    "Pneumonoultramicroscopicsilicovolcanoconiosis",
    "Stroke",
    "Ångström",
]


def shares(rng: Random, number: int) -> list[float]:
    weights = [1.0] + [rng.choice([0, 1e-5, rng.random(), rng.random()]) for _ in range(number - 1)]
    return [weight / sum(weights) for weight in weights]


def decision_tree(rng: Random, depth: int = 3) -> Chance | Decision | Outcome:
    if depth == 0:
        return Outcome(rng.choice(NAMES), cost=rng.choice([0, -3.5, 1e7 * rng.random()]))
    labels = rng.sample(NAMES, rng.randint(1, 3))
    children = [decision_tree(rng, rng.choice([0, depth - 1, depth - 1])) for _ in labels]
    if rng.random() < 0.3:
        return Decision(dict(zip(labels, children, strict=True)))
    pairs = zip(shares(rng, len(labels)), children, strict=True)
    return Chance(dict(zip(labels, pairs, strict=True)))


def markov_model(rng: Random, size: int, exits: int = 4) -> MarkovModel:
    states = rng.sample(NAMES, size)
    rows = {state: rng.sample(states, rng.randint(1, min(size, exits))) for state in states}
    return MarkovModel(
        {state: dict(zip(row, shares(rng, len(row)), strict=True)) for state, row in rows.items()}
    )


def stochastic_tree(rng: Random, size: int) -> StochasticTree:
    states = rng.sample(NAMES, size)
    rates = {
        state: {to: rng.choice([0, rng.random()]) for to in rng.sample(states, min(size, 2))}
        | {"Dead": rng.random()}
        for state in states
    }
    return StochasticTree(rates, {state: round(rng.random(), 2) for state in states} | {"Dead": 0})
