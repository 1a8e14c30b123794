"""What life in a Markov model or a stochastic tree is worth, as the payoffs of one leaf."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.markov.markov_model import MarkovModel, Start
from hazen_utils.models.markov.rewards import Rewards, StateRewards
from hazen_utils.models.stochastic.stochastic_tree import StochasticTree
from hazen_utils.models.trees import node_payoffs
from hazen_utils.models.trees.choosing import Payoffs

Model: TypeAlias = MarkovModel | StochasticTree
ModelRewards: TypeAlias = Mapping[str, "StateRewards | Sequence[StateRewards]"]


def model_payoffs(
    model: Model,
    start: Start,
    rewards: ModelRewards | None,
    one_off: Mapping[str, Uncertain] | None,
    settings: Mapping[str, Any],
) -> Payoffs:
    """Do the work of ``Outcome.from_model``, which describes the arguments."""
    if isinstance(model, MarkovModel):
        payoffs = _markov_payoffs(model, start, rewards, settings)
    elif not isinstance(model, StochasticTree):
        advice = " Collapse it first." if hasattr(model, "collapse") else ""
        raise ValueError(f"model is {model!r}, not a MarkovModel or a StochasticTree.{advice}")
    elif rewards is not None or set(settings) - {"mortality"}:
        raise ValueError(
            "A stochastic tree has its own quality factors, so it takes no rewards, and no setting "
            "but mortality. Work out costs or discounted QALYs with the tree's total(), and give "
            "the numbers to Outcome."
        )
    else:
        lifetimes = model.rollback(**settings).to_numpy()
        payoffs = {"qaly": float(lifetimes @ validation.starting_shares(start, model.states))}
    amounts = validation.labelled({} if one_off is None else one_off, "one_off")
    for name in amounts:
        if nearest := node_payoffs.misspelling(name, payoffs):
            slips.warn(
                f"one_off has {name!r}, which is not added to {nearest!r}. Spell them alike."
            )
    pairing = Pairing()
    totals = node_payoffs.added([payoffs, node_payoffs.read(amounts, "one_off")], pairing)
    return {payoff: pairing.labelled(total) for payoff, total in totals.items()}


def _markov_payoffs(
    model: MarkovModel,
    start: Start,
    rewards: ModelRewards | None,
    settings: Mapping[str, Any],
) -> Payoffs:
    by_payoff = {} if rewards is None else validation.labelled(rewards, "The rewards")
    by_state = [
        isinstance(each, Mapping | list | tuple) or validation.is_series(each)
        for each in by_payoff.values()
    ]
    if not by_state or not all(by_state):
        raise ValueError(
            "A Markov model needs rewards by payoff and then by state, such as "
            f"{{'qaly': utilities, 'cost': costs}}, but got {rewards!r}."
        )
    if "on_transition" in settings and len(by_payoff) > 1:
        raise ValueError(
            f"on_transition would be added to each of {list(by_payoff)}. Work out each payoff "
            "with the model's total(), and give the numbers to Outcome."
        )
    known = [*inspect.signature(model.total).parameters][2:]
    for name in settings:
        validation.known_name(name, known, "for a Markov model", kind="setting")
    payoffs = {}
    for payoff, each in by_payoff.items():
        pairing = model._new_pairing()
        earned = Rewards(model.states, pairing, each, **settings)
        payoffs[payoff] = pairing.labelled(model._total(earned, start))
        most = max(float(by_state.max()) for by_state in earned.by_cycle)
        slips.yearly_utilities(payoff, most, earned.cycles_per_year)
    return payoffs
