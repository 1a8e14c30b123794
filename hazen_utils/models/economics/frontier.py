"""Which strategies are worth considering, and what each extra unit of effect costs."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import pandas as pd

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.draws import Uncertain

ByStrategy: TypeAlias = "Mapping[str, Uncertain] | pd.Series[float]"


class _Point(NamedTuple):
    name: str
    cost: float
    effect: float


def icer_table(costs: ByStrategy, effects: ByStrategy) -> pd.DataFrame:
    """Compare strategies, each with the next cheaper one that is worth considering.

    Parameters
    ----------
    costs, effects
        ``{strategy: total}``, in any order. More effect is better. A cost may be negative.
        DALYs are a loss, so give them with a minus sign: the ICER is then per DALY averted.

    Returns
    -------
    pandas.DataFrame
        A row for each strategy, cheapest first, with its ``cost``, ``effect``, ``comparator``,
        ``incremental_cost``, ``incremental_effect``, ``icer`` and ``status``. The status is
        ``"dominated"`` if another strategy is as good on both counts and better on one,
        ``"extendedly dominated"`` if a mix of two others is, and otherwise ``"frontier"``.
        Only frontier strategies have an ICER, and the cheapest of them has none. Strategies
        with the same cost and the same effect share their status and their ICER.

    Examples
    --------
    >>> table = icer_table({"A": 100, "B": 300, "C": 400}, {"A": 1.0, "B": 1.5, "C": 1.2})
    >>> table[["icer", "status"]].reset_index()
      strategy   icer     status
    0        A    NaN   frontier
    1        B  400.0   frontier
    2        C    NaN  dominated
    """
    points = _points(costs, effects)
    undominated = [p for p in points if not any(_dominates(other, p) for other in points)]
    frontier = _frontier(undominated)
    rows = []
    for point in points:
        row: dict[str, object] = {"cost": point.cost, "effect": point.effect}
        if point not in undominated:
            row["status"] = "dominated"
        elif not any(_same(point, corner) for corner in frontier):
            row["status"] = "extendedly dominated"
        else:
            row["status"] = "frontier"
        for cheaper, corner in pairwise(frontier):
            if _same(point, corner):
                row["comparator"] = cheaper.name
                row["incremental_cost"] = point.cost - cheaper.cost
                row["incremental_effect"] = point.effect - cheaper.effect
                row["icer"] = _icer(cheaper, point)
        rows.append(row)
    increments = ["incremental_cost", "incremental_effect", "icer"]
    return pd.DataFrame(
        rows,
        index=pd.Index([point.name for point in points], name="strategy"),
        columns=["cost", "effect", "comparator", *increments, "status"],
    )


def _points(costs: ByStrategy, effects: ByStrategy) -> list[_Point]:
    cost_of, effect_of = validation.by_strategy(costs, effects)
    points = [
        _Point(
            name,
            validation.finite_number(cost_of[name], f"The cost of {name!r}"),
            validation.finite_number(effect_of[name], f"The effect of {name!r}"),
        )
        for name in cost_of
    ]
    return sorted(points, key=lambda point: (point.cost, -point.effect, str(point.name)))


def _frontier(undominated: list[_Point]) -> list[_Point]:
    """Walk up from the cheapest, dropping any strategy whose ICER exceeds the next one's."""
    kept: list[_Point] = []
    for point in undominated:
        if kept and _same(kept[-1], point):
            continue
        while len(kept) > 1 and _exceeds(_icer(kept[-2], kept[-1]), _icer(kept[-1], point)):
            kept.pop()
        kept.append(point)
    return kept


def _icer(cheaper: _Point, dearer: _Point) -> float:
    return (dearer.cost - cheaper.cost) / (dearer.effect - cheaper.effect)


def _dominates(one: _Point, other: _Point) -> bool:
    return _as_good(one, other) and not _as_good(other, one)


def _same(one: _Point, other: _Point) -> bool:
    return _as_good(one, other) and _as_good(other, one)


def _as_good(one: _Point, other: _Point) -> bool:
    return not _exceeds(one.cost, other.cost) and not _exceeds(other.effect, one.effect)


def _exceeds(a: float, b: float) -> bool:
    # 0.1 + 0.2 ties with 0.3: dividing by their difference would give an ICER near 1e16.
    return a > b and not math.isclose(a, b, rel_tol=1e-12)
