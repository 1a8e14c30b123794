"""Probabilistic analysis: running a model for many draws of its parameters."""

import math
from time import perf_counter

import numpy as np
import pandas as pd

from hazen_utils.models.economics.analysis import Analysis, Caller
from hazen_utils.models.inputs import slips
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.inputs.warning_once import each_warning_once, origin

# Enough to make Python's overhead small, and few enough to keep memory use flat.
_DRAWS_AT_ONCE = 2500
_RANDOM = (
    "The same draw gives different results each time. The analysis must not use random numbers, "
    "or remember earlier calls. Make each random input a column of the parameters, and give a "
    "simulation a fixed seed."
)


def run_draws(analysis: Analysis, parameters: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Work out every strategy's cost and effect for each draw of the parameters.

    Parameters
    ----------
    analysis
        Takes ``{parameter: value}`` and returns ``(costs, effects)``, each ``{strategy: total}``.
        It is given whole arrays of draws, which arithmetic, numpy, ``rate_to_probability``,
        decision trees, ``MarkovModel`` and its ``total`` all accept. If that fails, say at an
        ``if``, or makes one number of draws that differ, say through ``np.max`` or ``np.all``,
        it is given one draw at a time, which is much slower. Each of its warnings is shown once.
    parameters
        A row for each draw and a column for each parameter. Two columns that seem to have been
        drawn with the same seed bring a warning.

    Returns
    -------
    costs, effects : pandas.DataFrame
        Each has a row for each draw and a column for each strategy.

    Raises
    ------
    ValueError
        If a draw makes an invalid model, naming the first such draw and its parameter values.
        No draw is ever left out, because that would bias the rest. Also if the analysis uses
        random numbers without a fixed seed; one that needs single draws gets a warning instead.

    Notes
    -----
    The arrays report every numpy function that they are given to, but not once they have been
    copied into a list's array or into pandas. So the results from arrays are also compared with
    those of the first, middle and last draws alone. As far as a few percent more time allows, so
    are those of the draws with the lowest and highest value of each parameter and result, and of a
    few between. An analysis that mixes copies could pass if it is right at all of these, so write
    ``np.maximum(a, b)`` and not ``np.max([a, b])``.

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
    call = Caller(analysis, parameters)
    results = _checked_batches(call) if len(call.labels) > 1 else None
    if results is None:
        with each_warning_once():
            results = call.singly(range(len(call.labels)))
    costs, effects = (pd.DataFrame(results[..., n], call.labels, call.strategies) for n in (0, 1))
    return costs, effects


def _checked_batches(call: Caller) -> Array | None:
    """Return the results from arrays of draws, or None if they cannot be had or trusted."""
    began, rows, batches = perf_counter(), range(len(call.labels)), []
    with each_warning_once() as held:
        for first in rows[::_DRAWS_AT_ONCE]:
            some = rows[first : first + _DRAWS_AT_ONCE]
            if (batch := call.together(some)) is None:
                random = _varies(call, _first_to_fail(call, some))  # raises if that draw is invalid
                held.clear()  # single draws will raise again whatever applies to them
                if random:
                    slips.warn(_RANDOM)
                return None
            batches.append(batch)
        results, from_arrays = np.concatenate(batches), list(held)
        wrong = _first_wrong(call, results, seconds=max(0.002, (perf_counter() - began) / 15))
        if wrong is not None or call.mixes_draws:
            if wrong is not None and _varies(call, wrong):
                raise ValueError(_RANDOM)
            held.clear()
            return None
        # One warning may be worded in two ways, for an array and for a number.
        known = set(map(origin, from_arrays))
        held[:] = from_arrays + [warning for warning in held if origin(warning) not in known]
        return results


def _varies(call: Caller, row: int) -> bool:
    repeats = call.singly([row] * 10)  # enough that even a tossed coin is likely to show
    return not np.allclose(repeats, repeats[0], rtol=1e-7, atol=0)


def _first_to_fail(call: Caller, rows: range) -> int:
    """Halve a batch that failed, so that an invalid draw is found without running all before it."""
    while len(rows) > 1:
        half = len(rows) // 2
        rows = rows[:half] if call.together(rows[:half]) is None else rows[half:]
    return rows[0]


def _first_wrong(call: Caller, results: Array, seconds: float) -> int | None:
    """Return a draw that gives other results alone, looking for about this long."""
    rounding, quickest = 1e-12 * np.abs(results).max(axis=0), math.inf
    for done, row in enumerate(_rows_to_check(call.numbers, results), start=1):
        began = perf_counter()
        alone = call.alone(row)
        quickest = min(quickest, perf_counter() - began)  # a pause must not cut the checks short
        if set(alone) != set(call.strategies):
            return row
        expected = np.array([alone[strategy] for strategy in call.strategies])
        if (np.abs(results[row] - expected) > 1e-7 * np.abs(expected) + rounding).any():
            return row
        if done >= 3 and done * quickest > seconds:
            break
    return None


def _rows_to_check(parameters: Array, results: Array) -> list[int]:
    """List draws, most telling first. A cap or a rare case shows at the extremes."""
    last = len(results) - 1
    columns = [*parameters.T, *results.reshape(last + 1, -1).T]
    extremes = [int(row) for column in columns for row in (column.argmax(), column.argmin())]
    between = range(last) if last < 50 else [last * sixth // 6 for sixth in range(6)]
    return list(dict.fromkeys([0, last // 2, last, *extremes, *between]))
