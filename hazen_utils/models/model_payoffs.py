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
    once: Mapping[str, float] | None,
    settings: Mapping[str, Any],
) -> Payoffs:
    """Do the work of ``Outcome.from_model``, which describes the arguments."""
    values = _values_by_state(model, rewards, settings)
    mix = start if isinstance(start, Mapping | pd.Series) else None
    shares = {str(start): 1.0} if mix is None else validation.distribution(mix, "at the start")
    for state in shares:
        validation.known_name(state, model.states, "given as the start")
    payoffs = {
        payoff: sum(share * by_state[state] for state, share in shares.items())
        for payoff, by_state in values.items()
    }
    for payoff, amount in validation.labelled({} if once is None else once, "once").items():
        amount = validation.finite_number(amount, f"The one-off {payoff}")
        payoffs[payoff] = payoffs.get(payoff, 0.0) + amount
    return payoffs


def _values_by_state(
    model: object, rewards: Mapping[str, ByState] | None, settings: Mapping[str, Any]
) -> "dict[str, pd.Series[float]]":
    if isinstance(model, StochasticTree):
        if rewards is not None:
            raise ValueError(
                "A stochastic tree has its own quality factors, so it takes no rewards. "
                "Give a one-off cost as once={'cost': ...}."
            )
        return {"qaly": model.rollback(**settings)}
    if not isinstance(model, MarkovModel):
        advice = " Collapse it first." if hasattr(model, "collapse") else ""
        raise ValueError(f"model is {model!r}, not a MarkovModel or a StochasticTree.{advice}")
    by_payoff = {} if rewards is None else validation.labelled(rewards, "The rewards")
    if not by_payoff or not all(isinstance(r, Mapping | pd.Series) for r in by_payoff.values()):
        raise ValueError(
            "A Markov model needs rewards by payoff and then by state, such as "
            f"{{'qaly': utilities, 'cost': costs}}, but got {rewards!r}."
        )
    return {payoff: model.value(by_state, **settings) for payoff, by_state in by_payoff.items()}
