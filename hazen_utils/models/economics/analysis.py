"""Calling a user's analysis, for one draw or for many, and reading what it returns."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hazen_utils.models.economics.tied_draws import warn_of_ties
from hazen_utils.models.economics.watched_draws import Watched, watching
from hazen_utils.models.inputs import draws, slips, validation
from hazen_utils.models.inputs.validation import Array

Analysis: TypeAlias = Callable[[dict[str, Any]], tuple[Any, Any]]


class Caller:
    """An analysis and its draws. Results are by draw, by strategy, and then cost and effect."""

    def __init__(self, analysis: Analysis, parameters: pd.DataFrame) -> None:
        table = validation.draws_table(parameters, "parameters")
        warn_of_ties(table)
        self.labels, self.numbers = table.index, table.to_numpy()
        self.strategies: list[str] = []  # as the first call names them
        self.mixes_draws = False  # whether any call with arrays was seen to
        self._analysis, self._names = analysis, list(table.columns)
        self._whole = [name for name, dtype in parameters.dtypes.items() if dtype.kind in "iu"]

    def together(self, rows: range) -> Array | None:
        """Call it once, with arrays. Return None if that fails, as it may for a sound analysis."""
        columns = self.numbers[rows.start : rows.stop].T.copy().view(Watched)
        try:
            with (
                watching() as watch,
                warnings.catch_warnings(action="ignore", category=slips.DrawsWarning),
            ):
                totals = _totals(self._analysis(dict(zip(self._names, columns, strict=True))))
            self.mixes_draws |= watch.mixed_draws()
            self.strategies = self.strategies or list(totals)
            results = np.empty((len(rows), len(totals), 2))
            for n, strategy in enumerate(self.strategies):
                results[:, n, 0], results[:, n, 1] = totals.pop(strategy)
        except Exception:
            return None
        return None if totals else results

    def singly(self, rows: Iterable[int]) -> Array:
        """Call it once for each draw, with plain numbers."""
        results, self.strategies = [], []
        for row in rows:
            totals = self.alone(row)
            self.strategies = self.strategies or list(totals)
            if set(totals) != set(self.strategies):
                raise ValueError(
                    f"Draw {self.labels[row]} gives the strategies {list(totals)}, "
                    f"but the first gave {self.strategies}."
                )
            results.append([totals[strategy] for strategy in self.strategies])
        return np.array(results)

    def alone(self, row: int) -> dict[str, list[float]]:
        """Return each strategy's cost and effect in one draw, or an error that names the draw."""
        values = dict(zip(self._names, self.numbers[row].tolist(), strict=True))
        try:
            return {
                name: [_one_number(cost, name), _one_number(effect, name)]
                for name, (cost, effect) in _totals(self._call(values)).items()
            }
        except Exception as error:
            listed = ", ".join(f"{name} = {value!r}" for name, value in values.items())
            if not isinstance(error, ValueError | ArithmeticError):
                error.add_note(f"This was in draw {self.labels[row]}. Its parameters: {listed}.")
                raise
            raise ValueError(
                f"Draw {self.labels[row]} makes an invalid model. {error}\n"
                f"Its parameters: {listed}."
            ) from error

    def _call(self, values: dict[str, Any]) -> object:
        try:
            return self._analysis(dict(values))
        except (TypeError, IndexError):
            if not self._whole:
                raise
        # range(p["years"]) and table[p["row"]] need a column of integers as it was given.
        return self._analysis({k: int(v) if k in self._whole else v for k, v in values.items()})


def _totals(result: object) -> dict[str, tuple[draws.Uncertain, draws.Uncertain]]:
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise ValueError("The analysis must return (costs, effects), each {strategy: total}.")
    # With draws, a decision's expected_by_option has a column for each strategy.
    costs, effects = validation.by_strategy(
        *(dict(each.items()) if isinstance(each, pd.DataFrame) else each for each in result)
    )
    return {
        name: (
            draws.checked(validation.finite_number, costs[name], f"The cost of {name!r}"),
            draws.checked(validation.finite_number, effects[name], f"The effect of {name!r}"),
        )
        for name in costs
    }


def _one_number(total: draws.Uncertain, strategy: str) -> float:
    numbers = np.asarray(total)
    if numbers.size != 1:
        raise ValueError(
            f"{strategy!r} has {numbers.size} numbers for its cost or effect, but needs one total "
            "of each. If they are by cycle or by state, add them up."
        )
    return float(numbers.item())
