"""Markov models in discrete time."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np

from hazen_utils.models.inputs import draws, slips, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.lifetime import reachable, solve_lifetimes, warn_of_endless_earning
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import Array, ByState, Rest
from hazen_utils.models.markov import markov_slips, move_counting
from hazen_utils.models.markov.cohort import expected_totals, trace_rows
from hazen_utils.models.markov.matrices import in_cycle
from hazen_utils.models.markov.rate_tables import Rates, read_rates
from hazen_utils.models.markov.rewards import MoveRewards, Rewards, RewardsAt, StateRewards
from hazen_utils.models.markov.simulation import simulate_totals
from hazen_utils.models.markov.transitions import Transitions, read_transitions

if TYPE_CHECKING:
    import pandas as pd

Start: TypeAlias = "str | Mapping[str, Uncertain | Rest] | pd.Series[float]"


class MarkovModel:
    """States, and the probability of moving between them in one cycle.

    A cycle earns the utility of the state in which it starts. Nothing is discounted or corrected
    unless you ask ``total`` for it.

    Parameters
    ----------
    transitions
        ``{from state: {to state: probability}}``, in which one probability a row may be ``REST``.
        Or a DataFrame or an array, with a row for each state left and a column for each state
        reached. A blank in a DataFrame is 0. pandas reads ``#N/A`` as a blank too, so read a file
        with ``pd.read_csv(file, index_col=0, keep_default_na=False)``.

        **Time is always a list.** A list gives one table for each cycle, not each year, from
        cycle 0. Its last table goes on applying after the list ends. An array or a Series in
        place of one probability holds draws of it, for ``total``.
    states
        The names of an array's rows and columns.
    normalise
        Rescale rows that are within 0.005 of summing to 1, as in a table printed with rounding.
        A row that is further out than its printed digits allow brings a warning.

    Examples
    --------
    >>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1.0}})
    >>> model.value({"Alive": 1.0, "Dead": 0.0}).to_dict()
    {'Alive': 4.0, 'Dead': 0.0}
    """

    _rates: Rates | None = None

    def __init__(
        self,
        transitions: "Transitions | Sequence[Transitions]",
        states: Sequence[str] | None = None,
        *,
        normalise: bool = False,
    ) -> None:
        pairing = Pairing()
        read = read_transitions(transitions, states, normalise, pairing)
        self._states, self._matrices, self._written = read
        self._pairing = Pairing(pairing)  # which forgets what only the reading needed

    @classmethod
    def from_rates(
        cls,
        rates: "Transitions | Sequence[Transitions]",
        cycle_length: float = 1.0,
        *,
        every_move: bool | None = None,
    ) -> "MarkovModel":
        """Return the model whose trace is exact for events with these rates.

        It uses the matrix exponential, so events compete and several can happen in one cycle.

        Parameters
        ----------
        rates
            ``{from state: {to state: rate}}`` or a DataFrame, or a list with one for each cycle.
            A state that is never left needs no row. Read a file with ``keep_default_na=False``,
            or an ``#N/A`` in it becomes a blank, which is a rate of 0.
        cycle_length
            In the rates' unit of time: for yearly rates and monthly cycles, ``1 / 12``.
        every_move
            With ``True``, ``on_transition`` pays for each move that is made, even by a patient who
            moves on before the cycle ends. A simulated patient pays the mean for the states in
            which the cycle starts and ends. With ``False``, it sees only those two states. The
            default is ``False``, with a warning if ``True`` would pay a different amount.

        Examples
        --------
        >>> model = MarkovModel.from_rates({"Well": {"Ill": 0.1}, "Ill": {"Dead": 0.3}})
        >>> model.matrix().loc["Well"].round(4).to_dict()
        {'Well': 0.9048, 'Ill': 0.082, 'Dead': 0.0132}
        """
        length = validation.positive(cycle_length, "cycle_length")
        model, pairing = cls.__new__(cls), Pairing()  # what __init__ would check is true already
        model._states, flows, model._written = read_rates(rates, pairing)
        model._rates = Rates(flows, length, every_move)
        model._matrices, model._pairing = model._rates.probabilities(), Pairing(pairing)
        return model

    @property
    def states(self) -> list[str]:
        """The states, in the order that every result uses."""
        return list(self._states)

    def matrix(self, cycle: int = 0) -> "pd.DataFrame":
        """Return the transition matrix that leads from ``cycle`` to the next."""
        from hazen_utils.models.inputs import frames

        return frames.DataFrame(self._matrix(cycle).copy(), index=self.states, columns=self.states)

    def transitions(self, cycle: int = 0) -> dict[str, dict[str, float]]:
        """Return the same probabilities as ``matrix``, as dicts without the zeros."""
        rows = self._matrix(cycle).tolist()
        return {
            state: {target: p for target, p in zip(self._states, row, strict=True) if p > 0}
            for state, row in zip(self._states, rows, strict=True)
        }

    def trace(self, start: "str | ByState", cycles: int) -> "pd.DataFrame":
        """Return the share of a cohort in each state, in rows 0 to ``cycles``.

        ``start`` is a state, or ``{state: share}`` with shares that sum to 1.
        """
        matrices, cycles = self._plain_matrices(), validation.whole_number(cycles, "cycles")
        shares = validation.starting_shares(start, self._states)
        markov_slips.yearly_tables(matrices, cycles)
        return self._by_cycle(trace_rows(matrices, shares, cycles))

    def value(self, utility: ByState, cycles: int | None = None) -> "pd.Series[float]":
        """Return the expected total utility from each starting state, in cycles.

        It is exact for a whole lifetime. ``cycles=n`` counts trace rows 0 to n - 1 only.
        """
        from hazen_utils.models.inputs import frames

        rewards = self._rewards(utility)
        if cycles is None:
            # Once the matrix stops changing, the rest of life solves one set of equations.
            values = solve_lifetimes(self._plain_matrices()[-1], rewards, self._states)
            cycles = len(self._matrices) - 1
        else:
            values = np.zeros(len(rewards))
        return frames.Series(self._roll_back(rewards, values, cycles)[-1], index=self.states)

    def total(
        self,
        rewards: "StateRewards | Sequence[StateRewards]",
        start: Start,
        cycles: int | None = None,
        *,
        rewards_at: RewardsAt = "start",
        yearly_discount: float | Sequence[float] = 0.0,
        cycles_per_year: float | None = None,
        one_off: Uncertain = 0.0,
        on_transition: MoveRewards | Sequence[MoveRewards] | None = None,
    ) -> Uncertain:
        """Return the expected total cost, or effect, of a patient, for life or over ``cycles``.

        Any reward, share or probability may be an array of draws, and the result is then one too.
        Series are paired by their labels, and the result has the order of the first.

        Parameters
        ----------
        rewards
            ``{state: amount for one cycle}``: for QALYs from monthly cycles, a twelfth of each
            utility. A list gives one such dict a cycle, and its last goes on applying. A price
            that is paid at once belongs in ``one_off``: as the reward of cycle 0, it would shrink
            under ``"end"`` or ``"half-cycle"``.
        start
            A state, or ``{state: share}``.
        rewards_at
            When a cycle's reward is counted. ``"start"`` pays for the states that patients are in
            before the cycle's transitions (trace rows 0 to ``cycles - 1``), ``"end"`` for those
            after them (rows 1 to ``cycles``), and ``"half-cycle"`` half for each. Or give a
            weight for each row from 0 to ``cycles``. The weights of those three conventions give
            the same results as their names. With any others, row t earns entry t of ``rewards``.
        yearly_discount, cycles_per_year
            Row t is divided by ``(1 + yearly_discount) ** (t / cycles_per_year)``. A discount
            needs both. ``cycles_per_year`` does nothing else: it does not scale the rewards.
            A list gives a rate for each year, from the first, and its last goes on applying.
        one_off
            An amount at time 0, which is never weighted or discounted.
        on_transition
            ``{(from state, to state): amount}``, earned in full each time that move is made,
            whatever ``rewards_at`` is, and discounted like the row in which the patient arrives.
            A list gives one such dict a cycle, and its last goes on applying.

        Examples
        --------
        >>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1.0}})
        >>> cost = {"Alive": 100, "Dead": 0}
        >>> model.total(cost, "Alive", cycles=2, rewards_at="half-cycle", one_off=4000)
        4153.125
        >>> round(model.total(cost, "Alive", yearly_discount=0.035, cycles_per_year=1), 2)
        363.16
        """
        settings = rewards_at, yearly_discount, cycles_per_year, one_off, on_transition
        pairing = self._new_pairing()
        return self._total(Rewards(self._states, pairing, rewards, cycles, *settings), start)

    def value_iteration(self, utility: ByState, cycles: int) -> "pd.DataFrame":
        """Return the history of ``V_n = R + P V_(n-1)``, from V_0 = 0 to V_cycles.

        Row n holds each state's value with n of the ``cycles`` still to go, so the last row
        equals ``value(utility, cycles)``.
        """
        rewards = self._rewards(utility)
        return self._by_cycle(np.array(self._roll_back(rewards, np.zeros(len(rewards)), cycles)))

    def simulate(
        self,
        utility: "ByState | Sequence[ByState]",
        start: "str | ByState",
        patients: int,
        seed: int | None = None,
        cycles: int | None = None,
        *,
        rewards_at: RewardsAt = "start",
        yearly_discount: float | Sequence[float] = 0.0,
        cycles_per_year: float | None = None,
        one_off: float = 0.0,
        on_transition: MoveRewards | Sequence[MoveRewards] | None = None,
    ) -> "pd.Series[float]":
        """Return the total utility, or cost, of each simulated patient, for life or ``cycles``.

        The arguments are those of ``total``, which gives the mean that this estimates. The same
        seed, start, number of patients and cycles give the same patients, whatever they earn.

        Examples
        --------
        >>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1.0}})
        >>> years = model.simulate({"Alive": 1, "Dead": 0}, "Alive", patients=1000, seed=1)
        >>> costs = model.simulate({"Alive": 90, "Dead": 0}, "Alive", 1000, seed=1, one_off=500)
        >>> print((costs == 500 + 90 * years).all())
        True
        """
        from hazen_utils.models.inputs import frames

        matrices, pairing = self._plain_matrices(), Pairing()
        patients = validation.whole_number(patients, "patients", minimum=1)
        settings = rewards_at, yearly_discount, cycles_per_year, one_off, on_transition
        rewards = Rewards(self._states, pairing, utility, cycles, *settings)
        _refuse_draws(pairing, "The rewards")
        shares = validation.starting_shares(start, self._states)
        self._prepare(rewards, dict(zip(self._states, shares, strict=True)))
        rng = np.random.default_rng(seed)
        first = rng.choice(len(self._states), size=patients, p=shares)
        return frames.Series(simulate_totals(matrices, rewards, first, rng)).rename_axis("patient")

    def __repr__(self) -> str:
        return f"<MarkovModel with states {self.states}>"

    def _new_pairing(self) -> Pairing:
        return Pairing(self._pairing)

    def _total(self, rewards: Rewards, start: Start) -> Uncertain:
        pairing, given = rewards.pairing, validation.by_starting_state(start, self._states)
        shares = pairing.distribution(given, "at the start")
        columns = rewards.could_change_with_time
        slips.time_read_as_draws(columns, rewards.cycles, rewards.cycles_per_year)
        self._prepare(rewards, shares)
        values = expected_totals(self._matrices, rewards, pairing.shape)
        total: Any = sum(share * values[self._states.index(s)] for s, share in shares.items())
        return draws.unwrapped((total + rewards.one_off).reshape(pairing.shape))

    def _prepare(self, rewards: Rewards, shares: Mapping[str, Uncertain]) -> None:
        """Warn of slips, and pay for the moves inside a cycle if that was asked for."""
        rates, states = self._rates, self._states
        markov_slips.yearly_tables(self._matrices, rewards.cycles, rewards.cycles_per_year)
        starts = np.array([np.any(shares.get(state, 0)) for state in states])
        if rewards.cycles is None and rewards.discounts[-1] < 1:
            links = self._written.links(len(states))
            visited = np.asarray(reachable(links)[starts].any(axis=0))
            earns = visited & rewards.by_cycle[-1].any(axis=1)
            earns[list(self._written.padded)] = False  # their ways out are written, with a 0
            warn_of_endless_earning(links, earns, states)
        if not any(rewards.moves) or rewards.cycles == 0:
            return
        counted = rates.flows if rates and rates.every_move else self._matrices
        markov_slips.rewards_on_odd_moves(counted, self._written, rewards)
        if rates and rates.every_move:
            rewards.moves = move_counting.with_every_move(rates, rewards)
        elif rates and rates.every_move is None:
            move_counting.warn_of_unseen_moves(rates, rewards, starts)

    def _roll_back(self, rewards: Array, final_values: Array, cycles: int) -> list[Array]:
        matrices, cycles = self._plain_matrices(), validation.whole_number(cycles, "cycles")
        markov_slips.yearly_tables(matrices, cycles)
        history = [final_values]
        for cycle in reversed(range(cycles)):
            history.append(rewards + in_cycle(matrices, cycle) @ history[-1])
        return history

    def _matrix(self, cycle: int) -> Array:
        return in_cycle(self._plain_matrices(), validation.whole_number(cycle, "cycle"))

    def _plain_matrices(self) -> list[Array]:
        _refuse_draws(self._pairing, "This model's probabilities")
        return cast(list[Array], self._matrices)

    def _rewards(self, utility: ByState) -> Array:
        return validation.one_per_state(utility, self._states, "utility")

    def _by_cycle(self, rows: Array) -> "pd.DataFrame":
        from hazen_utils.models.inputs import frames

        return frames.DataFrame(rows, columns=self.states).rename_axis("cycle")


def _refuse_draws(pairing: Pairing, what: str) -> None:
    if pairing.shape:
        raise ValueError(
            f"{what} hold {pairing.shape[0]} draws, which only `total` can use. For a trace or for "
            "patients, use one draw, or the base case. For inputs that change by cycle, give a "
            "list with a table for each cycle instead."
        )
