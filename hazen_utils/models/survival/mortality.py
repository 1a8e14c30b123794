"""Background mortality that rises with age, made of constant rates.

scipy is imported where it is used: a web page does not have it, and loading it would slow every
notebook's first cell.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.survival import life_table_inputs

if TYPE_CHECKING:
    import pandas as pd

MOST_STAGES = 100  # how far a fit looks


@dataclass(frozen=True)
class Erlang:
    """A lifetime of several stages in a row, each left at the same constant rate.

    Parameters
    ----------
    stages
        How many stages there are. Leaving the last is death.
    rate
        The rate of leaving each stage, in the unit of the model's other rates.

    Examples
    --------
    >>> Erlang(3, 0.125).mean
    24.0
    """

    stages: int
    rate: float

    def __post_init__(self) -> None:
        stages = validation.whole_number(self.stages, "The number of Erlang stages", minimum=1)
        object.__setattr__(self, "stages", stages)  # 3.0 becomes 3, although the class is frozen
        validation.positive(self.rate, "The Erlang rate")

    @property
    def mean(self) -> float:
        """The life expectancy at the start of the first stage."""
        return self.stages / self.rate

    def survival(self, time: ArrayLike) -> Array:
        """Return the probability of being alive at each ``time``."""
        return _erlang_survival(self.stages, self.rate, checked_times(time))

    def gap(self, survival: "pd.Series[float]", *, cutoff: float | None = None) -> float:
        """Return the largest difference from a survival curve. The arguments are as in ``fit``."""
        times, alive = _points(survival, cutoff)
        return float(np.abs(_erlang_survival(self.stages, self.rate, times) - alive).max())

    @classmethod
    def fit(
        cls, survival: "pd.Series[float]", *, stages: int | None = None, cutoff: float | None = None
    ) -> "Erlang":
        """Return the Erlang whose largest gap from a survival curve is smallest.

        Parameters
        ----------
        survival
            The probability of being alive, indexed by time from now, as ``survival_curve`` gives.
            The gap is measured at these times only.
        stages
            The number of stages. By default, the best from 1 to 100.
        cutoff
            Ignore the curve after this time, which is counted from now and is not an age.

        Examples
        --------
        >>> fitted = Erlang.fit(pd.Series({10: 0.857, 20: 0.518, 40: 0.109}))
        >>> fitted.stages, round(fitted.rate, 2)
        (3, 0.13)
        """
        times, alive = _points(survival, cutoff)
        if not ((times > 0) & (alive > 0) & (alive < 1)).any():
            raise ValueError(
                "A fit needs a time after 0 at which some have died and some are alive, but the "
                f"survival curve has none up to {times[-1]:g}."
            )
        if stages is not None:
            stages = validation.whole_number(stages, "The number of Erlang stages", minimum=1)
        best, smallest_gap = cls(1, 1), np.inf
        for count in [stages] if stages else range(1, MOST_STAGES + 1):
            # If at one rate it errs further both above and below, no rate can cure both.
            gaps = _erlang_survival(count, count / best.mean, times) - alive
            if min(gaps.max(), -gaps.min()) <= smallest_gap:
                fit = cls(count, _best_rate(count, times, alive))
                # Rounded, so that the fewest stages win when several fit perfectly.
                if (gap := np.abs(fit.survival(times) - alive).max().round(9)) < smallest_gap:
                    best, smallest_gap = fit, gap
        return best


def survival_curve(death_probabilities: "pd.Series[float]", age: int) -> "pd.Series[float]":
    """Return the probability that someone now aged ``age`` is alive 0, 1, 2... years from now.

    Parameters
    ----------
    death_probabilities
        The probability of dying within a year, by whole year of age, as ``life_table`` gives.
        An age may be written ``60``, ``60.0``, ``"60"`` or ``"60-61"``. A last row such as
        ``"110+"`` or ``"100 and over"`` counts as one year, and the curve ends with it. A table
        in five-year bands, in percentages or per 1,000 is refused.

    Examples
    --------
    >>> survival_curve(pd.Series({89: 0.125, 90: 0.25, 91: 0.5}), age=90).tolist()
    [1.0, 0.75, 0.375]
    """
    from hazen_utils.models.inputs import frames

    alive = [1.0]
    for dying in life_table_inputs.risks_from(death_probabilities, age):
        alive.append(alive[-1] * (1 - dying))
    return frames.Series(alive).rename_axis("years")


def checked_times(time: ArrayLike) -> Array:
    """Return one time or several as an array, refusing any that is negative or not finite."""
    times = np.asarray(time, dtype=float)
    for bad in times[~np.isfinite(times) | (times < 0)]:
        validation.non_negative(bad, "The time")
    return times


def _erlang_survival(stages: int, rate: float, times: Array) -> Array:
    """Return the chance that fewer than ``stages`` of the stays are over."""
    expected = rate * times
    try:
        from scipy.special import gammaincc
    except ImportError:
        with np.errstate(divide="ignore"):  # in logarithms, so that no term overflows
            steps = np.log(expected[..., None] / np.arange(1, stages))
        terms = np.exp(steps.cumsum(axis=-1) - expected[..., None])
        alive: Array = np.minimum(1, np.exp(-expected) + terms.sum(axis=-1))
    else:
        alive = gammaincc(stages, expected)
    return alive


def _best_rate(stages: int, times: Array, alive: Array) -> float:
    """A faster rate lowers the whole curve, so the best errs as far above as it does below."""
    from scipy.optimize import brentq

    times, alive = times[times > 0], alive[times > 0]  # no rate changes the gap at time 0

    def imbalance(log_rate: float) -> float:
        gaps = _erlang_survival(stages, np.exp(log_rate), times) - alive
        return float(gaps.max() + gaps.min())

    # From so slow that nobody dies by the last time, to so fast that all have by the first.
    slowest, fastest = 1e-20 / times[-1], 1e3 * stages / times[0]
    return float(np.exp(brentq(imbalance, np.log(slowest), np.log(fastest), maxiter=500)))


def _points(survival: object, cutoff: float | None) -> tuple[Array, Array]:
    """Return a survival curve's times and probabilities, in order and up to the cut-off."""
    points = sorted(
        (
            validation.non_negative(time, "A time in the survival curve"),
            validation.probability(alive, f"The survival at time {time}"),
        )
        for time, alive in validation.labelled(survival, "The survival curve").items()
    )
    if not points:
        raise ValueError("The survival curve is empty.")
    times, alive = np.array(points).T
    for i in np.flatnonzero(np.diff(alive) > validation.ROUNDING_ERROR):
        raise ValueError(
            f"The survival curve rises from {alive[i]:g} to {alive[i + 1]:g} at time "
            f"{times[i + 1]:g}. If it is a life table, pass it through survival_curve first."
        )
    kept = times <= (np.inf if cutoff is None else validation.positive(cutoff, "The cutoff"))
    if not kept.any():
        raise ValueError(f"The cutoff, {cutoff}, is before the curve's first time, {times[0]:g}.")
    return times[kept], alive[kept]
