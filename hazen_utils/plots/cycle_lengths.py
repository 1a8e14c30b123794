"""A Markov model beside the stochastic tree that it approaches as its cycles shrink."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from hazen_utils.models.inputs import validation
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.stochastic.stochastic_tree import StochasticTree
from hazen_utils.plots.arguments import require
from hazen_utils.plots.charts import curves
from hazen_utils.plots.figure import DescribedFigure

_CYCLES_PER_YEAR = {
    "a year": 1,
    "6 months": 2,
    "3 months": 4,
    "a month": 12,
    "a week": 52,
    "a day": 365,
}
_YEARS, _POINTS_PER_YEAR = 3, 120


def cycle_lengths(
    tree: StochasticTree, model_in_cycles: Callable[[int], MarkovModel], start: str
) -> dict[str, DescribedFigure]:
    """Return frames for ``slider``: three years in ``start``, with ever shorter cycles.

    Each frame's name gives the quality-adjusted months, with cycles counted at their start.

    Parameters
    ----------
    tree
        The model in continuous time, with rates per year.
    model_in_cycles
        A function from a number of cycles a year to the same model in such cycles.
    start
        The state in which everyone starts. Nobody may return to it.
    """
    require(tree, StochasticTree, "tree")
    rates = tree.rates
    validation.known_name(start, rates, "as the start", kind="state")
    if any(start in exits for exits in [*rates.values(), *tree.chances.values()]):
        raise ValueError(f"Patients can enter {start!r}. Start in a state that they only leave.")
    points = np.arange(_YEARS * _POINTS_PER_YEAR + 1)
    years = points / _POINTS_PER_YEAR
    smooth = np.exp(-sum(rates[start].values()) * years)

    def frame(in_cycles: validation.Array) -> DescribedFigure:
        shares = pd.DataFrame({"In cycles": in_cycles, "Continuous": smooth}, index=years)
        return curves(shares, "Years", f"Share {start}")

    frames = {}
    for name, per_year in _CYCLES_PER_YEAR.items():
        model = model_in_cycles(per_year)
        months = model.value(tree.quality)[start] * 12 / per_year
        shares = model.trace(start, cycles=_YEARS * per_year)[start].to_numpy()
        stairs = shares[points * per_year // _POINTS_PER_YEAR]
        frames[f"{name}, giving {months:.2f} months"] = frame(stairs)
    frames[f"zero, giving {12 * tree.rollback()[start]:.2f} months"] = frame(smooth)
    return frames
