"""Markov models in discrete time."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from hazen_utils.models import validation
from hazen_utils.models.lifetime import solve_lifetimes
from hazen_utils.models.simulation import simulate_totals
from hazen_utils.models.transitions import Transitions, read_transitions
from hazen_utils.models.validation import Array, ByState


class MarkovModel:
    """States, and the probability of moving between them in one cycle.

    A cycle earns the utility of the state in which it starts. Nothing is discounted.

    Parameters
    ----------
    transitions
        ``{from state: {to state: probability}}``, or a DataFrame with a row for each state
        left and a column for each state reached. A list of either gives one table a cycle,
        from cycle 0, and its last table goes on applying after the list ends.

    Examples
    --------
    >>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1.0}})
    >>> model.value({"Alive": 1.0, "Dead": 0.0}).to_dict()
    {'Alive': 4.0, 'Dead': 0.0}
    """

    def __init__(self, transitions: Transitions | Sequence[Transitions]) -> None:
        self._states, self._matrices = read_transitions(transitions)

    @property
    def states(self) -> list[str]:
        """The states, in the order that every result uses."""
        return list(self._states)

    def matrix(self, cycle: int = 0) -> pd.DataFrame:
        """Return the transition matrix that leads from ``cycle`` to the next."""
        matrix = self._matrix(validation.whole_number(cycle, "cycle"))
        return pd.DataFrame(matrix.copy(), index=self.states, columns=self.states)

    def transitions(self, cycle: int = 0) -> dict[str, dict[str, float]]:
        """Return the same probabilities as ``matrix``, as dicts without the zeros."""
        rows = self.matrix(cycle).to_numpy().tolist()
        return {
            state: {target: p for target, p in zip(self._states, row, strict=True) if p > 0}
            for state, row in zip(self._states, rows, strict=True)
        }

    def trace(self, start: "str | ByState", cycles: int) -> pd.DataFrame:
        """Return the share of a cohort in each state, in rows 0 to ``cycles``.

        ``start`` is a state, or ``{state: share}`` with shares that sum to 1.
        """
        rows = [self._starting_shares(start)]
        for cycle in range(validation.whole_number(cycles, "cycles")):
            rows.append(rows[-1] @ self._matrix(cycle))
        return self._by_cycle(rows)

    def value(self, utility: ByState, cycles: int | None = None) -> "pd.Series[float]":
        """Return the expected total utility from each starting state, in cycles.

        It is exact for a whole lifetime. ``cycles=n`` counts trace rows 0 to n - 1 only.
        """
        rewards = self._rewards(utility)
        if cycles is None:
            # Once the matrix stops changing, the rest of life solves one set of equations.
            values = solve_lifetimes(self._matrices[-1], rewards, self._states)
            cycles = len(self._matrices) - 1
        else:
            values = np.zeros(len(rewards))
        return pd.Series(self._roll_back(rewards, values, cycles)[-1], index=self.states)

    def value_iteration(self, utility: ByState, cycles: int) -> pd.DataFrame:
        """Return the history of ``V_n = R + P V_(n-1)``, from V_0 = 0 to V_cycles.

        Row n holds each state's value with n of the ``cycles`` still to go, so the last row
        equals ``value(utility, cycles)``.
        """
        rewards = self._rewards(utility)
        return self._by_cycle(self._roll_back(rewards, np.zeros(len(rewards)), cycles))

    def simulate(
        self,
        utility: ByState,
        start: "str | ByState",
        patients: int,
        seed: int | None = None,
        cycles: int | None = None,
    ) -> "pd.Series[float]":
        """Return the total utility of each simulated patient, for life or over ``cycles``."""
        patients = validation.whole_number(patients, "patients", minimum=1)
        horizon = np.inf if cycles is None else validation.whole_number(cycles, "cycles")
        rng = np.random.default_rng(seed)
        first = rng.choice(len(self._states), size=patients, p=self._starting_shares(start))
        rewards = self._rewards(utility)
        totals = simulate_totals(self._matrices, rewards, self._states, first, horizon, rng)
        return pd.Series(totals).rename_axis("patient")

    def __repr__(self) -> str:
        return f"<MarkovModel with states {self.states}>"

    def _roll_back(self, rewards: Array, final_values: Array, cycles: int) -> list[Array]:
        history = [final_values]
        for cycle in reversed(range(validation.whole_number(cycles, "cycles"))):
            history.append(rewards + self._matrix(cycle) @ history[-1])
        return history

    def _matrix(self, cycle: int) -> Array:
        return self._matrices[min(cycle, len(self._matrices) - 1)]

    def _rewards(self, utility: ByState) -> Array:
        return validation.one_per_state(utility, self._states, "utility")

    def _starting_shares(self, start: "str | ByState") -> Array:
        if not isinstance(start, Mapping | pd.Series):
            validation.known_name(start, self._states, "given as the start")
            return np.array([float(state == start) for state in self._states])
        shares = validation.distribution(start, "at the start")
        for state in shares:
            validation.known_name(state, self._states, "given as the start")
        return np.array([shares.get(state, 0.0) for state in self._states])

    def _by_cycle(self, rows: list[Array]) -> pd.DataFrame:
        return pd.DataFrame(np.array(rows), columns=self.states).rename_axis("cycle")
