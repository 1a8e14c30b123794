"""What the draws of a probabilistic analysis say about the decision, by net benefit."""

from collections.abc import Iterable, Iterator
from functools import partial
from numbers import Real

import numpy as np
import pandas as pd

from hazen_utils.models.economics.regression import fitted_means
from hazen_utils.models.economics.tied_draws import warn_of_ties
from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.row_labels import same_rows
from hazen_utils.models.inputs.validation import Array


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


def evppi(
    costs: pd.DataFrame,
    effects: pd.DataFrame,
    parameters: "pd.DataFrame | pd.Series[float]",
    thresholds: Iterable[float],
) -> "pd.Series[float]":
    """Return the expected value of perfect information on some parameters, at each threshold.

    It is what one patient gains, on average, if these parameters are learnt before choosing and
    the rest stay uncertain. It lies between 0 and ``evpi``.

    Parameters
    ----------
    costs, effects, thresholds
        As for ``acceptability``.
    parameters
        One to three columns of the draws behind the costs and effects, to be learnt together.
        Rows are paired by label. Under 1,000 draws bring a warning, and under 100 are refused.

    Notes
    -----
    This is an estimate, by the regression method of Strong, Oakley and Brennan (2014,
    doi:10.1177/0272989X13505910). Each strategy's net benefit, less that of the best on average,
    is regressed on the parameters, and the fitted values choose a strategy in each draw. They
    use splines. Here the terms are the parameters, polynomials in their ranks and products of
    those, and a term that does not stand out from the noise is dropped.

    Errors were measured on 16 problems with known answers (curved, stepped, skewed, discrete and
    interacting), as a share of the EVPI and including the luck of the draws. With 10,000 draws the
    root mean square error was 2% in a typical problem and 6% in the worst, a sharp step came out
    3% too low, and irrelevant parameters got under 2%. With 1,000 draws the error was 5%, and 15%
    in the worst. ``python -m tests.models.economics.evppi_references`` repeats the measurement.

    Examples
    --------
    >>> rng = np.random.default_rng(1)
    >>> draws = pd.DataFrame({"gain": rng.normal(1, 1, 10_000), "harm": rng.normal(0, 2, 10_000)})
    >>> effects = pd.DataFrame({"Wait": 0, "Treat": draws["gain"] - draws["harm"]})
    >>> evppi(0 * effects, effects, draws[["harm"]], [1]).round(1).to_dict()  # exactly, 0.396
    {1.0: 0.4}
    """
    index, (costs, effects) = threshold_index(thresholds), paired(costs, effects)
    cost, effect = costs.to_numpy(), effects.to_numpy()
    means = [benefits.mean(axis=1) for benefits in _net_benefits(costs, effects, index)]

    def surprises(threshold: float, mean: Array, rows: slice) -> Array:
        """Gains over the best on average, so that shared noise cancels, less their means."""
        benefits, best = threshold * effect[rows] - cost[rows], mean.argmax()
        return np.asarray(benefits - benefits[:, [best]] - (mean - mean[best]))

    results = [partial(surprises, *each) for each in zip(index, means, strict=True)]
    totals = np.zeros(len(index))
    for n, fitted in fitted_means(_to_learn(parameters, costs), results):
        totals[n] += (fitted + (means[n] - means[n].max())).max(axis=1).sum()
    return pd.Series(totals / len(cost), index).clip(upper=evpi(costs, effects, index))


def paired(costs: object, effects: object) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return checked tables of draws, with the same rows and columns in the same order."""
    cost_table = validation.draws_table(costs, "costs")
    effect_table = validation.draws_table(effects, "effects")
    validation.by_strategy(cost_table.iloc[0], effect_table.iloc[0])
    rows = same_rows(cost_table.index, effect_table.index, "costs and effects")
    seeds = slips.Seeds()
    for kind, table in ("cost", cost_table), ("effect", effect_table):
        for name, numbers in zip(table.columns, table.to_numpy().T, strict=True):
            seeds.shared(numbers, f"The {kind} of {name!r}")
    return cost_table, effect_table[cost_table.columns].iloc[rows]


def threshold_index(thresholds: Iterable[float]) -> "pd.Index[float]":
    if isinstance(thresholds, Real | str):
        raise ValueError(f"thresholds is {thresholds!r}, but must be a list of numbers.")
    numbers = [validation.non_negative(threshold, "A threshold") for threshold in thresholds]
    if not numbers:
        raise ValueError("There must be at least one threshold, but there are none.")
    return pd.Index(numbers, name="threshold")


def _to_learn(parameters: object, costs: pd.DataFrame) -> Array:
    """Return the parameters' draws in the order of the costs'."""
    columns = parameters.to_frame() if isinstance(parameters, pd.Series) else parameters
    table = validation.draws_table(columns, "parameters")
    if len(table.columns) > 3:
        raise ValueError(
            f"evppi can value one to three parameters together, but got {len(table.columns)}. "
            f"Choose some, as in parameters[[{table.columns[0]!r}]], or use evpi for them all."
        )
    rows = same_rows(costs.index, table.index, "costs and parameters")
    if len(rows) < 1000:
        problem = (
            f"{len(rows)} draws are too few for evppi to tell a parameter's effect from noise. "
            "Run 1,000 or more, and 10,000 if you can."
        )
        if len(rows) < 100:
            raise ValueError(problem)
        slips.warn(problem)
    warn_of_ties(table, copies_too=False)
    return table.to_numpy()[rows]


def _net_benefits(costs: object, effects: object, thresholds: Iterable[float]) -> Iterator[Array]:
    """Yield a table for each threshold, with a row for each strategy and a column for each draw."""
    cost, effect = (table.to_numpy().T.copy() for table in paired(costs, effects))
    for threshold in thresholds:
        yield threshold * effect - cost
