"""Background mortality that rises with age, made of constant rates."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincc

from hazen_utils.models import validation
from hazen_utils.models.validation import Array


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
        validation.whole_number(self.stages, "The number of Erlang stages", minimum=1)
        validation.positive(self.rate, "The Erlang rate")

    @property
    def mean(self) -> float:
        """The life expectancy at the start of the first stage."""
        return self.stages / self.rate

    def survival(self, time: ArrayLike) -> Array:
        """Return the probability of being alive at each ``time``."""
        times = np.asarray(time, dtype=float)
        for each in times.flat:
            validation.non_negative(each, "The time")
        alive: Array = gammaincc(self.stages, self.rate * times)
        return alive
