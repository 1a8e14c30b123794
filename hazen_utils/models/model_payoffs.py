"""What life in a Markov model or a stochastic tree is worth, as the payoffs of one leaf."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import pandas as pd

from hazen_utils.models import validation
from hazen_utils.models.choosing import Payoffs
from hazen_utils.models.markov import MarkovModel
from hazen_utils.models.stochastic_tree import StochasticTree
from hazen_utils.models.validation import ByState

Model: TypeAlias = MarkovModel | StochasticTree


def model_payoffs(
    model: Model,
    start: "str | ByState",
    rewards: Mapping[str, ByState] | None,
    one_off: Mapping[str, float] | None,
    settings: Mapping[str, Any],
) -> Payoffs:
    """Do the work of ``Outcome.from_model``, which describes the arguments."""
    if isinstance(model, MarkovModel):
        payoffs = _markov_payoffs(model, start, rewards, settings)
    elif not isinstance(model, StochasticTree):
        advice = " Collapse it first." if hasattr(model, "collapse") else ""
        raise ValueError(f"model is {model!r}, not a MarkovModel or a StochasticTree.{advice}")
    elif rewards is not None:
        raise ValueError(
            "A stochastic tree has its own quality factors, so it takes no rewards. "
            "Give a cost as one_off={'cost': ...}."
        )
    else:
        lifetimes = model.rollback(**settings).to_numpy()
        payoffs = {"qaly": float(lifetimes @ validation.starting_shares(start, model.states))}
    amounts = validation.labelled({} if one_off is None else one_off, "one_off")
    for payoff, amount in amounts.items():
        amount = validation.finite_number(amount, f"The one-off {payoff}")
        payoffs[payoff] = payoffs.get(payoff, 0.0) + amount
    return payoffs


def _markov_payoffs(
    model: MarkovModel,
    start: "str | ByState",
    rewards: Mapping[str, ByState] | None,
    settings: Mapping[str, Any],
) -> Payoffs:
    by_payoff = {} if rewards is None else validation.labelled(rewards, "The rewards")
    by_state = [isinstance(each, Mapping | pd.Series | list | tuple) for each in by_payoff.values()]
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
    return {
        payoff: validation.finite_number(model.total(each, start, **settings), f"The {payoff}")
        for payoff, each in by_payoff.items()
    }
