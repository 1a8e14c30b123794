"""A warning for parameters whose draws are tied, as they are when one seed is used twice."""

import itertools

import numpy as np
import pandas as pd

from hazen_utils.models.inputs import slips
from hazen_utils.models.inputs.validation import Array

# Ten independent draws have the same order as ten others once in 3.6 million times.
_ENOUGH = 10


def warn_of_ties(parameters: pd.DataFrame, copies_too: bool = True) -> None:
    """Warn of two columns from one seed, or whose draws have exactly the same order.

    Opposite orders, as of p and 1 - p, never come of a seed. Nor does a grid. A copy may: one
    distribution gives the same draws twice.
    """
    seeds, by_opening = slips.Seeds(), dict[bytes, list[tuple[object, Array]]]()
    for name, numbers in zip(parameters.columns, parameters.to_numpy().T, strict=True):
        if seeds.shared(numbers, f"The parameter {name!r}"):
            return
        if len(numbers) >= _ENOUGH:
            alike = by_opening.setdefault(numbers[:_ENOUGH].argsort().tobytes(), [])
            for other, earlier in alike:
                is_copy = copies_too and np.array_equal(earlier, numbers)
                if _tied(earlier, numbers) and (is_copy or not _converted(earlier, numbers)):
                    slips.warn(
                        f"The draws of {other!r} and {name!r} have exactly the same order, as if "
                        f"each was drawn with the same seed. {slips.ONE_GENERATOR} If one is meant "
                        "to follow from the other, work it out inside the analysis."
                    )
                    return
            alike.append((name, numbers))


def _tied(first: Array, second: Array) -> bool:
    order = first.argsort()
    is_grid = len(set(np.sign(np.diff(first)))) == 1
    # A grid that is crossed with another repeats its values, which random draws do not.
    return not is_grid and all((np.diff(each[order]) > 0).all() for each in (first, second))


def _converted(first: Array, second: Array) -> bool:
    """Say whether one is a multiple of the other, as a number, a logarithm, a rate or odds.

    That is how a column is derived, whereas two distributions differ in both centre and spread.
    """
    with np.errstate(all="ignore"):
        scales = [(x, np.log(x), -np.log1p(-x), x / (1 - x)) for x in (first, second)]
        ratios = (a / b for a, b in itertools.product(*scales))
        return any(np.ptp(ratio) < 1e-6 * np.abs(ratio).min() for ratio in ratios)
