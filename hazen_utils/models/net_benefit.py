"""What the draws of a probabilistic analysis say about the decision, by net benefit."""

from collections.abc import Iterable, Iterator
from numbers import Real

import numpy as np
import pandas as pd

from hazen_utils.models import validation
from hazen_utils.models.validation import Array


def acceptability(
    costs: pd.DataFrame, effects: pd.DataFrame, thresholds: Iterable[float]
) -> pd.DataFrame:
    """Return the share of draws in which each strategy has the highest net benefit.

    Parameters
    ----------
    costs, effects
        A row for each draw and a column for each strategy, as ``run_draws`` returns them.
    thresholds
        What a unit of effect might be worth. Net benefit is ``threshold * effect - cost``.

    Returns
    -------
    pandas.DataFrame
        A row for each threshold, summing to 1: strategies that tie in a draw share it.

    Examples
    --------
    >>> costs = pd.DataFrame({"Wait": [0, 0], "Treat": [100, 100]})
    >>> effects = pd.DataFrame({"Wait": [1, 1], "Treat": [1, 3]})
    >>> acceptability(costs, effects, [20, 80]).to_dict("index")
    {20.0: {'Wait': 1.0, 'Treat': 0.0}, 80.0: {'Wait': 0.5, 'Treat': 0.5}}
    """
    index, shares = threshold_index(thresholds), []
    for benefits in _net_benefits(costs, effects, index):
        wins = np.isclose(benefits, benefits.max(axis=0), rtol=1e-12, atol=0)
        shares.append((wins / wins.sum(axis=0)).mean(axis=1))
    return pd.DataFrame(shares, index, costs.columns)


def evpi(
    costs: pd.DataFrame, effects: pd.DataFrame, thresholds: Iterable[float]
) -> "pd.Series[float]":
    """Return the expected value of perfect information for one patient, at each threshold.

    It is the net benefit of choosing the best strategy in every draw, less that of the one
    strategy that is best on average. The arguments are those of ``acceptability``.

    Examples
    --------
    >>> costs = pd.DataFrame({"Wait": [0, 0], "Treat": [100, 100]})
    >>> effects = pd.DataFrame({"Wait": [1, 1], "Treat": [1, 3]})
    >>> evpi(costs, effects, [20, 80]).to_dict()
    {20.0: 0.0, 80.0: 30.0}
    """
    index = threshold_index(thresholds)
    regrets = [(b.max(axis=0) - b).mean(axis=1).min() for b in _net_benefits(costs, effects, index)]
    return pd.Series(regrets, index)


def paired(costs: object, effects: object) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return checked tables of draws, with the same rows and columns in the same order."""
    cost_table = validation.draws_table(costs, "costs")
    effect_table = validation.draws_table(effects, "effects")
    validation.by_strategy(cost_table.iloc[0], effect_table.iloc[0])
    if not cost_table.index.equals(effect_table.index):
        raise ValueError("The costs and the effects must have the same draws, in the same order.")
    return cost_table, effect_table[cost_table.columns]


def threshold_index(thresholds: Iterable[float]) -> "pd.Index[float]":
    if isinstance(thresholds, Real | str):
        raise ValueError(f"thresholds is {thresholds!r}, but must be a list of numbers.")
    numbers = [validation.non_negative(threshold, "A threshold") for threshold in thresholds]
    if not numbers:
        raise ValueError("There must be at least one threshold, but there are none.")
    return pd.Index(numbers, name="threshold")


def _net_benefits(costs: object, effects: object, thresholds: Iterable[float]) -> Iterator[Array]:
    """Yield a table for each threshold, with a row for each strategy and a column for each draw."""
    cost, effect = (table.to_numpy().T.copy() for table in paired(costs, effects))
    for threshold in thresholds:
        yield threshold * effect - cost
