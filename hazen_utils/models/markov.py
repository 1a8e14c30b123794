"""Markov models in discrete time."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from hazen_utils.models import draws, validation
from hazen_utils.models.cohort import expected_totals, trace_rows
from hazen_utils.models.draws import Uncertain
from hazen_utils.models.lifetime import solve_lifetimes
from hazen_utils.models.rewards import (
    RewardsAt,
    StateRewards,
    discount_factor,
    in_cycle,
    read_rewards,
)
from hazen_utils.models.simulation import simulate_totals
from hazen_utils.models.transitions import Transitions, read_transitions
from hazen_utils.models.validation import Array, ByState


class MarkovModel:
    """States, and the probability of moving between them in one cycle.

    A cycle earns the utility of the state in which it starts. Nothing is discounted or corrected
    unless you ask ``total`` for it.

    Parameters
    ----------
    transitions
        ``{from state: {to state: probability}}``, or a DataFrame with a row for each state
        left and a column for each state reached. A list of either gives one table a cycle,
        from cycle 0, and its last table goes on applying after the list ends. For ``total``,
        a probability in a dict may be an array, with a number for each draw of the parameters.

    Examples
    --------
    >>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1.0}})
    >>> model.value({"Alive": 1.0, "Dead": 0.0}).to_dict()
    {'Alive': 4.0, 'Dead': 0.0}
    """

    def __init__(self, transitions: Transitions | Sequence[Transitions]) -> None:
        self._states, self._matrices = read_transitions(transitions)
        self._draws = draws.shape((m.shape[:-2] for m in self._matrices), "The probabilities")

    @property
    def states(self) -> list[str]:
        """The states, in the order that every result uses."""
        return list(self._states)

    def matrix(self, cycle: int = 0) -> pd.DataFrame:
        """Return the transition matrix that leads from ``cycle`` to the next."""
        self._refuse_draws()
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
        self._refuse_draws()
        cycles = validation.whole_number(cycles, "cycles")
        shares = validation.starting_shares(start, self._states)
        return self._by_cycle(trace_rows(self._matrices, shares, cycles))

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

    def total(
        self,
        rewards: "StateRewards | Sequence[StateRewards]",
        start: "str | ByState",
        cycles: int | None = None,
        *,
        rewards_at: RewardsAt = "start",
        yearly_discount: float = 0.0,
        cycles_per_year: float | None = None,
        one_off: Uncertain = 0.0,
        on_transition: Mapping[tuple[str, str], Uncertain] | None = None,
    ) -> Uncertain:
        """Return the expected total cost, or effect, of a patient, for life or over ``cycles``.

        Any reward or probability may be an array of draws, and the result is then one too.

        Parameters
        ----------
        rewards
            ``{state: amount for one cycle}``: for QALYs from monthly cycles, a twelfth of each
            utility. A list gives one such dict a cycle, and its last goes on applying.
        start
            A state, or ``{state: share}``.
        rewards_at
            When a cycle's reward is counted. ``"start"`` pays for the states that patients are in
            before the cycle's transitions (trace rows 0 to ``cycles - 1``), ``"end"`` for those
            after them (rows 1 to ``cycles``), and ``"half-cycle"`` half for each. Or give a
            weight for each row from 0 to ``cycles``: row t then earns the rewards of cycle t.
        yearly_discount, cycles_per_year
            Row t is divided by ``(1 + yearly_discount) ** (t / cycles_per_year)``. A discount
            needs both. ``cycles_per_year`` does nothing else: it does not scale the rewards.
        one_off
            An amount at time 0, which is never weighted or discounted.
        on_transition
            ``{(from state, to state): amount}``, earned in full each time that move is made,
            whatever ``rewards_at`` is, and discounted like the row in which the patient arrives.

        Examples
        --------
        >>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1.0}})
        >>> cost = {"Alive": 100, "Dead": 0}
        >>> model.total(cost, "Alive", cycles=2, rewards_at="half-cycle", one_off=4000)
        4153.125
        >>> round(model.total(cost, "Alive", yearly_discount=0.035, cycles_per_year=1), 2)
        363.16
        """
        cycles = None if cycles is None else validation.whole_number(cycles, "cycles")
        moves = {} if on_transition is None else on_transition
        earned = read_rewards(rewards, rewards_at, moves, self._states, cycles)
        discount = discount_factor(yearly_discount, cycles_per_year)
        one_off = draws.checked(validation.finite_number, one_off, "one_off")
        shape = draws.shape(
            [self._draws, *earned.draw_shapes(), draws.shape_of(one_off)],
            "The probabilities and rewards",
        )
        values = expected_totals(self._matrices, earned, self._states, cycles, discount)
        shares = validation.starting_shares(start, self._states)
        return draws.unwrapped(np.zeros(shape) + one_off + values @ shares)

    def value_iteration(self, utility: ByState, cycles: int) -> pd.DataFrame:
        """Return the history of ``V_n = R + P V_(n-1)``, from V_0 = 0 to V_cycles.

        Row n holds each state's value with n of the ``cycles`` still to go, so the last row
        equals ``value(utility, cycles)``.
        """
        rewards = self._rewards(utility)
        return self._by_cycle(np.array(self._roll_back(rewards, np.zeros(len(rewards)), cycles)))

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
        shares = validation.starting_shares(start, self._states)
        first = rng.choice(len(self._states), size=patients, p=shares)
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
        return in_cycle(self._matrices, cycle)

    def _refuse_draws(self) -> None:
        if self._draws:
            raise ValueError(
                f"This model's probabilities hold {self._draws[0]} draws, which only `total` can "
                "use. For probabilities that change by cycle, give a list of tables instead."
            )

    def _rewards(self, utility: ByState) -> Array:
        self._refuse_draws()
        return validation.one_per_state(utility, self._states, "utility")

    def _by_cycle(self, rows: Array) -> pd.DataFrame:
        return pd.DataFrame(rows, pd.RangeIndex(len(rows), name="cycle"), self.states)
