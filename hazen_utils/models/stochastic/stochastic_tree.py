"""Stochastic trees: Markov models in continuous time (Hazen 1992).

Every state obeys one equation, in which L is a lifetime and j runs over the state's branches:

    L = (quality + sum of weight[j] * (L[j] - toll[j])) / sum of weight[j]

A lasting state's weights are rates. An instantaneous state's are probabilities, and it has no
quality, so the equation becomes a plain average.

With no tolls and no branch that leads back, that is the rollback of chapter C7:

>>> rates = {"Well": {"Ill": 0.2, "Dead": 0.05}, "Ill": {"Dead": 0.5}}
>>> quality = {"Well": 1.0, "Ill": 0.6, "Dead": 0.0}
>>> years = {"Dead": 0.0}
>>> for state in ["Ill", "Well"]:  # from the leaves to the root
...     exits = rates[state]
...     onward = sum(rate * years[end] for end, rate in exits.items())
...     years[state] = (quality[state] + onward) / sum(exits.values())
>>> print(f"{years['Well']:.4f}")
4.9600
>>> print(f"{StochasticTree(rates, quality).rollback()['Well']:.4f}")
4.9600

The class solves all the states' equations at once, so it needs no order and allows cycles.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.lifetime import solve_lifetimes, warn_of_endless_earning
from hazen_utils.models.inputs.validation import Array, ByState
from hazen_utils.models.stochastic import stochastic_inputs
from hazen_utils.models.stochastic.branching import (
    Branches,
    refuse_endless_costs,
    refuse_endless_tolls,
    rollback_order,
)
from hazen_utils.models.survival.mortality import Erlang

if TYPE_CHECKING:
    import pandas as pd


class StochasticTree:
    """States that last until the first of several competing events, each with a constant rate.

    Parameters
    ----------
    rates
        ``{from state: {to state: rate}}``. A state with no entry here or in ``chances`` is never
        left. A state may be entered more than once.
    quality
        The quality factor of every lasting state, from 0 for death to 1 for full health.
    chances
        ``{from state: {to state: probability}}`` for instantaneous states, which take no time.
    tolls
        ``{(from state, to state): toll}``: quality-adjusted time that is subtracted whenever
        that branch is taken. The branch may carry a rate or a probability.

    Examples
    --------
    >>> tree = StochasticTree({"Ill": {"Dead": 0.25}}, quality={"Ill": 0.5, "Dead": 0.0})
    >>> tree.rollback().to_dict()
    {'Ill': 2.0, 'Dead': 0.0}
    >>> surgery = StochasticTree(
    ...     rates={"Cured": {"Dead": 0.125}},
    ...     quality={"Cured": 1.0, "Dead": 0.0},
    ...     chances={"Operation": {"Cured": 0.75, "Dead": 0.25}},
    ...     tolls={("Operation", "Cured"): 1.0},
    ... )
    >>> surgery.rollback().to_dict()
    {'Operation': 5.25, 'Cured': 8.0, 'Dead': 0.0}
    """

    def __init__(
        self,
        rates: Branches,
        quality: ByState,
        chances: Branches | None = None,
        tolls: Mapping[tuple[str, str], float] | None = None,
    ) -> None:
        self._chances = stochastic_inputs.chances({} if chances is None else chances)
        self._rates = stochastic_inputs.rates(rates, self._chances)
        self._quality = stochastic_inputs.quality(quality, self._chances)
        self._branches = self._rates | self._chances
        stochastic_inputs.refuse_unknown_states(self._branches, self._quality, self._chances)
        self._tolls = stochastic_inputs.tolls({} if tolls is None else tolls, self._branches)

    @property
    def states(self) -> list[str]:
        """The states, beginning with the root of the tree.

        An instantaneous state that nothing leads to comes first. Then come the states with
        rates and those with chances, as they were given, and then the rest.
        """
        reached = set().union(*self._branches.values())
        roots = [state for state in self._chances if state not in reached]
        return list(dict.fromkeys([*roots, *self._branches, *self._quality]))

    @property
    def rates(self) -> dict[str, dict[str, float]]:
        """A copy of the rates."""
        return {state: dict(exits) for state, exits in self._rates.items()}

    @property
    def quality(self) -> dict[str, float]:
        """A copy of the quality factors."""
        return dict(self._quality)

    @property
    def chances(self) -> dict[str, dict[str, float]]:
        """A copy of the instantaneous states' probabilities."""
        return {state: dict(exits) for state, exits in self._chances.items()}

    @property
    def tolls(self) -> dict[tuple[str, str], float]:
        """A copy of the tolls."""
        return dict(self._tolls)

    def rollback(self, mortality: Erlang | None = None) -> "pd.Series[float]":
        """Return the mean quality-adjusted lifetime from each state, in the rates' unit of time.

        The result is exact, with or without cycles. With ``mortality``, it is the lifetime from
        the first Erlang stage, and the rates must leave background mortality out.
        """
        from hazen_utils.models.inputs import frames

        if mortality is not None:
            return frames.Series(self.rollback_by_stage(mortality)[1].tolist(), index=self.states)
        refuse_endless_tolls(self._branches, [pair for pair, toll in self._tolls.items() if toll])
        lifetimes = solve_lifetimes(self._weights(), self._earnings(), self.states)
        return frames.Series(lifetimes, index=self.states)

    def rollback_by_stage(self, mortality: Erlang) -> "pd.DataFrame":
        """Return the lifetimes with a row for each state and a column for each Erlang stage."""
        from hazen_utils.models.inputs import frames

        weights, earnings, ageing = self._weights(), self._earnings(), self._ageing(mortality)
        equations = np.diag(weights.sum(axis=1) + ageing) - weights
        lifetimes: Array = np.zeros(len(earnings))  # nothing follows the last stage
        by_stage = {}
        for stage in range(mortality.stages, 0, -1):
            lifetimes = np.linalg.solve(equations, earnings + ageing * lifetimes)
            by_stage[stage] = lifetimes
        table = frames.DataFrame(dict(reversed(by_stage.items())), index=self.states)
        return table.rename_axis(columns="stage")

    def total(
        self,
        costs: ByState,
        start: "str | ByState",
        *,
        yearly_discount: float = 0.0,
        units_per_year: float | None = None,
        on_transition: Mapping[tuple[str, str], float] | None = None,
        mortality: Erlang | None = None,
    ) -> float:
        """Return a patient's expected total cost, or effect, for life. The result is exact.

        Tolls are left out, because they are in units of quality. For discounted QALYs, give
        ``quality`` as the costs, and each toll with a minus sign in ``on_transition``.

        Parameters
        ----------
        costs
            ``{state: amount for each unit of time}``, for every lasting state.
        start
            A state, which may be instantaneous, or ``{state: share}``.
        yearly_discount, units_per_year
            An amount at time t is divided by ``(1 + yearly_discount) ** (t / units_per_year)``.
            A discount needs both: ``units_per_year`` is 1 for yearly rates, and 12 for monthly.
        on_transition
            ``{(from state, to state): amount}``, paid whenever that branch is taken. The branch
            may carry a rate or a probability.
        mortality
            As in ``rollback``. A death that it causes takes no branch of the tree, so it does
            not pay a cost that ``on_transition`` puts on a move to Dead.

        Examples
        --------
        >>> tree = StochasticTree({"Ill": {"Dead": 0.25}}, quality={"Ill": 0.5, "Dead": 0.0})
        >>> costs = {"Ill": 1000, "Dead": 0}
        >>> tree.total(costs, "Ill", on_transition={("Ill", "Dead"): 500})
        4500.0
        >>> round(tree.total(costs, "Ill", yearly_discount=0.035, units_per_year=1), 2)
        3516.16
        """
        states, moves = self.states, {} if on_transition is None else on_transition
        in_state = stochastic_inputs.costs(costs, self._quality, self._chances)
        on_branch = stochastic_inputs.branch_costs(moves, self._branches)
        discount = stochastic_inputs.discount_rate(yearly_discount, units_per_year)
        shares = validation.starting_shares(start, states)
        ageing = np.zeros(len(states)) if mortality is None else self._ageing(mortality)

        # A state that this patient cannot reach must not make the total infinite.
        reached = rollback_order(self._branches, [states[i] for i in np.flatnonzero(shares)])
        paid = self._paid(in_state, on_branch) * [state in reached for state in states]
        if not discount and mortality is None:
            refuse_endless_costs(self._branches, [states[i] for i in np.flatnonzero(paid)])
        if (
            not stochastic_inputs.the_dead_pay(in_state, self._quality, self._branches)
            and not mortality
        ):
            links = np.array([[j in self._branches.get(i, {}) for j in states] for i in states])
            warn_of_endless_earning(links, paid != 0, states)

        # Discounting and ageing each act like one more branch, to an extra state that pays nothing.
        flows = np.pad(self._weights(), (0, 1))
        flows[:-1, -1] = ageing + [discount * (state in self._quality) for state in states]
        totals: Array = np.zeros(len(states))  # nothing follows the last stage
        for _ in range(mortality.stages if mortality else 1):
            this_stage = np.append(paid + ageing * totals, 0)
            totals = solve_lifetimes(flows, this_stage, [*states, "the end"])[:-1]
        return float(shares @ totals)

    def value_iteration(self, cycles: int, *, mortality: Erlang | None = None) -> "pd.DataFrame":
        """Roll the tree back again and again, and return every state's value after each cycle.

        A cycle is one pass from the leaves to the root, and not a length of time. A branch back
        to an earlier state takes that state's value from the cycle before, which is 0 in row 0.
        The rows approach ``rollback(mortality)``, and reach it at once if no branch leads back.

        Examples
        --------
        >>> rates = {"Well": {"Ill": 1.0}, "Ill": {"Well": 1.0, "Dead": 1.0}}
        >>> tree = StochasticTree(rates, quality={"Well": 1.0, "Ill": 0.0, "Dead": 0.0})
        >>> tree.value_iteration(3)["Well"].tolist()
        [0.0, 1.0, 1.5, 1.75]
        """
        from hazen_utils.models.inputs import frames

        cycles = validation.whole_number(cycles, "cycles")
        self.rollback(mortality)  # refuses a lifetime that has no limit to approach
        states, weights, earnings = self.states, self._weights(), self._earnings()
        ageing = self._ageing(mortality) if mortality else np.zeros(len(states))
        stages = mortality.stages if mortality else 1
        totals = weights.sum(axis=1) + ageing
        order = [i for i in map(states.index, rollback_order(self._branches, states)) if totals[i]]

        lifetimes = np.zeros((stages + 1, len(states)))  # the last row is death, and stays 0
        history = [lifetimes[0].copy()]
        for _ in range(cycles):
            for stage in reversed(range(stages)):
                for i in order:
                    onward = weights[i] @ lifetimes[stage] + ageing[i] * lifetimes[stage + 1, i]
                    lifetimes[stage, i] = (earnings[i] + onward) / totals[i]
            history.append(lifetimes[0].copy())
        return frames.DataFrame(history, columns=states).rename_axis("cycle")

    def __repr__(self) -> str:
        optional = {"chances": self._chances, "tolls": self._tolls}
        rest = "".join(f", {name}={given!r}" for name, given in optional.items() if given)
        return f"StochasticTree(rates={self._rates!r}, quality={self._quality!r}{rest})"

    def _weights(self) -> Array:
        """The rate or probability of the branch from each row's state to each column's."""
        states = self.states
        return np.array([[self._branches.get(i, {}).get(j, 0.0) for j in states] for i in states])

    def _earnings(self) -> Array:
        """Each state's quality, less the weighted tolls on its branches."""
        return self._paid(self._quality, {branch: -toll for branch, toll in self._tolls.items()})

    def _paid(self, in_state: dict[str, float], on_branch: dict[tuple[str, str], float]) -> Array:
        """Each state's own amount, plus the weighted amounts on its branches."""
        paid = dict.fromkeys(self.states, 0.0) | in_state
        for (state, target), amount in on_branch.items():
            paid[state] += self._branches[state][target] * amount
        return np.array(list(paid.values()))

    def _ageing(self, mortality: Erlang) -> Array:
        """The rate of moving on a stage. Nobody ages in a state that takes no time."""
        if not isinstance(mortality, Erlang):
            raise ValueError(f"mortality must be an Erlang(stages, rate), but is {mortality!r}.")
        return np.array([0.0 if s in self._chances else mortality.rate for s in self.states])
