"""Probabilistic analysis: running a model for many draws of its parameters."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hazen_utils.models import draws, validation
from hazen_utils.models.validation import Array

Analysis: TypeAlias = Callable[[dict[str, Any]], tuple[Any, Any]]

# Enough to make Python's overhead small, and few enough to keep memory use flat.
_DRAWS_AT_ONCE = 2500


def run_draws(analysis: Analysis, parameters: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Work out every strategy's cost and effect for each draw of the parameters.

    Parameters
    ----------
    analysis
        Takes ``{parameter: value}`` and returns ``(costs, effects)``, each ``{strategy: total}``.
        It is given whole arrays of draws, which arithmetic, numpy, ``rate_to_probability``,
        ``MarkovModel`` and its ``total`` all accept. A function that needs single numbers, say
        for an ``if``, gets them instead, and is much slower.
    parameters
        A row for each draw and a column for each parameter.

    Returns
    -------
    costs, effects : pandas.DataFrame
        Each has a row for each draw and a column for each strategy.

    Raises
    ------
    ValueError
        If a draw makes an invalid model, naming the first such draw and its parameter values.
        No draw is ever left out, because that would bias the rest.

    Examples
    --------
    >>> def analysis(p):
    ...     return {"Wait": 0, "Treat": 100}, {"Wait": 1 - p["risk"], "Treat": 1 - p["risk"] / 2}
    >>> costs, effects = run_draws(analysis, pd.DataFrame({"risk": [0.2, 0.4]}))
    >>> effects
       Wait  Treat
    0   0.8    0.9
    1   0.6    0.8
    """
    table = validation.draws_table(parameters, "parameters")
    strategies = list(_one_draw(analysis, table, 0))
    rows = range(len(table))
    results = np.concatenate(
        [
            _run(analysis, table, rows[first : first + _DRAWS_AT_ONCE], strategies)
            for first in rows[::_DRAWS_AT_ONCE]
        ]
    )
    costs, effects = (pd.DataFrame(results[..., n], table.index, strategies) for n in (0, 1))
    return costs, effects


def _run(analysis: Analysis, table: pd.DataFrame, rows: range, strategies: list[str]) -> Array:
    """Return the results by draw, by strategy, and then cost and effect."""
    if len(rows) == 1:
        alone = _one_draw(analysis, table, rows[0])
        if set(alone) != set(strategies):
            raise ValueError(
                f"Draw {table.index[rows[0]]} gives the strategies {list(alone)}, "
                f"but the first gave {strategies}."
            )
        return np.array([[alone[strategy] for strategy in strategies]])
    columns = table.to_numpy()[rows.start : rows.stop].T.copy()
    try:
        together = _outcomes(analysis(dict(zip(table.columns, columns, strict=True))))
        results = np.empty((len(rows), len(strategies), 2))
        for n, strategy in enumerate(strategies):
            results[:, n] = together[strategy]
    except (ValueError, TypeError, ArithmeticError, LookupError):
        # Halving leads to the draw at fault, or to single numbers if arrays were the trouble.
        halves = rows[: len(rows) // 2], rows[len(rows) // 2 :]
        return np.concatenate([_run(analysis, table, half, strategies) for half in halves])
    for end in (0, -1):
        alone_again = _run(analysis, table, range(rows[end], rows[end] + 1), strategies)
        if not np.allclose(results[end], alone_again, rtol=1e-7):
            raise ValueError(
                f"Draw {table.index[rows[end]]} gives one result alone and another among other "
                "draws. The analysis must not use random numbers, or mix draws as np.max does."
            )
    return results


def _one_draw(analysis: Analysis, table: pd.DataFrame, row: int) -> dict[str, Array]:
    values = dict(zip(table.columns, table.to_numpy()[row].tolist(), strict=True))
    try:
        return _outcomes(analysis(dict(values)))
    except (ValueError, ArithmeticError) as error:
        listed = ", ".join(f"{name} = {value!r}" for name, value in values.items())
        raise ValueError(
            f"Draw {table.index[row]} makes an invalid model. {error}\nIts parameters: {listed}."
        ) from error


def _outcomes(result: object) -> dict[str, Array]:
    """Read what an analysis returned as each strategy's cost and effect, side by side."""
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise ValueError("The analysis must return (costs, effects), each {strategy: total}.")
    costs, effects = validation.by_strategy(*result)
    return {
        name: draws.stacked(
            [
                draws.checked(validation.finite_number, costs[name], f"The cost of {name!r}"),
                draws.checked(validation.finite_number, effects[name], f"The effect of {name!r}"),
            ],
            f"The cost and effect of {name!r}",
        )
        for name in costs
    }
