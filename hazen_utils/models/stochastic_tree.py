"""Stochastic trees: Markov models in continuous time (Hazen 1992)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from hazen_utils.models import validation
from hazen_utils.models.lifetime import solve_lifetimes
from hazen_utils.models.mortality import Erlang
from hazen_utils.models.validation import Array, ByState


class StochasticTree:
    """States that last until the first of several competing events, each with a constant rate.

    Parameters
    ----------
    rates
        ``{from state: {to state: rate}}``. A state with no entry is never left.
        A state may be entered more than once.
    quality
        The quality factor of every state, including 0 for death.

    Examples
    --------
    >>> tree = StochasticTree({"Ill": {"Dead": 0.25}}, quality={"Ill": 0.5, "Dead": 0.0})
    >>> tree.rollback().to_dict()
    {'Ill': 2.0, 'Dead': 0.0}
    """

    def __init__(self, rates: Mapping[str, Mapping[str, float]], quality: ByState) -> None:
        self._quality = {
            state: validation.finite_number(value, f"The quality of {state!r}")
            for state, value in validation.labelled(quality, "The quality").items()
        }
        self._rates = {
            state: self._checked_exits(state, exits)
            for state, exits in validation.labelled(rates, "The rates").items()
        }
        if not self._rates:
            raise ValueError("A stochastic tree needs the rates of at least one state.")
        mentioned = set(self._rates).union(*self._rates.values())
        for state in self._quality:
            validation.known_name(state, sorted(mentioned, key=str), "in the quality")

    @property
    def states(self) -> list[str]:
        """The states: first those with rates, as they were given, and then the rest."""
        return list(self._rates | self._quality)

    @property
    def rates(self) -> dict[str, dict[str, float]]:
        """A copy of the rates."""
        return {state: dict(exits) for state, exits in self._rates.items()}

    @property
    def quality(self) -> dict[str, float]:
        """A copy of the quality factors."""
        return dict(self._quality)

    def rollback(self, mortality: Erlang | None = None) -> "pd.Series[float]":
        """Return the mean quality-adjusted lifetime from each state, in the rates' unit of time.

        With ``mortality``, it is the lifetime from the first Erlang stage, and the rates must
        leave background mortality out.
        """
        if mortality is not None:
            return self.rollback_by_stage(mortality)[1].rename(None)
        lifetimes = solve_lifetimes(self._rate_matrix(), self._quality_vector(), self.states)
        return pd.Series(lifetimes, index=self.states)

    def rollback_by_stage(self, mortality: Erlang) -> pd.DataFrame:
        """Return the lifetimes with a row for each state and a column for each Erlang stage."""
        if not isinstance(mortality, Erlang):
            raise ValueError(f"mortality must be an Erlang(stages, rate), but is {mortality!r}.")
        rates, quality = self._rate_matrix(), self._quality_vector()
        equations = np.diag(rates.sum(axis=1) + mortality.rate) - rates
        lifetimes: Array = np.zeros(len(quality))  # nothing follows the last stage
        by_stage = {}
        for stage in range(mortality.stages, 0, -1):
            lifetimes = np.linalg.solve(equations, quality + mortality.rate * lifetimes)
            by_stage[stage] = lifetimes
        table = pd.DataFrame(by_stage, index=self.states)
        return table.sort_index(axis="columns").rename_axis(columns="stage")

    def __repr__(self) -> str:
        return f"StochasticTree(rates={self._rates!r}, quality={self._quality!r})"

    def _checked_exits(self, state: str, exits: object) -> dict[str, float]:
        rule = "(every state needs a quality)"
        validation.known_name(state, self._quality, f"in the rates {rule}")
        checked = {}
        for target, rate in validation.labelled(exits, f"The rates from {state!r}").items():
            validation.known_name(target, self._quality, f"reached from {state!r} {rule}")
            checked[target] = validation.non_negative(rate, f"The rate {state!r} → {target!r}")
        return checked

    def _rate_matrix(self) -> Array:
        states = self.states
        return np.array([[self._rates.get(i, {}).get(j, 0.0) for j in states] for i in states])

    def _quality_vector(self) -> Array:
        return np.array([self._quality[state] for state in self.states])
