"""Drawing a model's inputs from their distributions, for a probabilistic analysis."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.inputs import validation

if TYPE_CHECKING:
    import pandas as pd


def draw_inputs(
    inputs: Mapping[Any, object], draws: int = 1000, seed: int | np.random.Generator | None = None
) -> "pd.DataFrame":
    """Return a row for each draw and a column for each input, as ``run_draws`` takes them.

    Parameters
    ----------
    inputs
        ``{name: distribution}``, with one of this library's distributions or one of scipy's, such
        as ``stats.norm(0, 1)``. A number in its place stays fixed. The columns are independent,
        except that a tuple of names shares one joint distribution, such as
        ``stats.multivariate_normal(mean, covariance)`` or ``stats.dirichlet(counts)``. Give those
        names in the order of its means or counts.
    draws
        The number of rows.
    seed
        A whole number or a numpy generator. The same seed and the same inputs, in the same order,
        give the same table. Draw all of a model's inputs in one call: two calls with one seed
        are not independent.

    Examples
    --------
    >>> from scipy import stats
    >>> inputs = {
    ...     "risk": beta_distribution(0.2, 0.03),
    ...     "price": 300,
    ...     ("stay", "worsen", "die"): stats.dirichlet([70, 20, 10]),
    ... }
    >>> draws = draw_inputs(inputs, draws=5000, seed=1)
    >>> draws.mean().round(2).to_dict()
    {'risk': 0.2, 'price': 300.0, 'stay': 0.7, 'worsen': 0.2, 'die': 0.1}
    """
    from hazen_utils.models.inputs import frames

    given = validation.labelled(inputs, "The inputs")
    if not given:
        raise ValueError("There are no inputs to draw. Give {name: distribution} for each.")
    draws = validation.whole_number(draws, "draws", minimum=1)
    validation.no_repeats((name for key in given for name in _names(key)), "The inputs")
    rng = np.random.default_rng(seed)  # one for all the inputs, which keeps them independent
    columns: dict[object, NDArray[Any]] = {}
    for key, source in given.items():
        columns.update(zip(_names(key), _columns(key, source, draws, rng), strict=True))
    return frames.DataFrame(columns).rename_axis("draw")


def _names(key: object) -> tuple[object, ...]:
    return key if isinstance(key, tuple) else (key,)


def _columns(key: object, source: Any, draws: int, rng: np.random.Generator) -> NDArray[Any]:
    """Return the draws of one entry, with a row for each of its names."""
    numbers = _sample(key, source, draws, rng)
    # scipy drops an axis of length 1, as with a single draw.
    columns, names = numbers.reshape(draws, -1).T, len(_names(key))
    if len(columns) != names:
        remedy = (
            "Give each name an entry of its own, or use a joint distribution."
            if len(columns) == 1
            else f"Give a tuple of {len(columns)} names, in the distribution's order."
        )
        raise ValueError(
            f"{key!r} has {names} name{'s' * (names != 1)}, but its distribution gives "
            f"{len(columns)} number{'s' * (len(columns) != 1)} in each draw. {remedy}"
        )
    if not np.isfinite(columns).all():
        raise ValueError(f"Some draws of {key!r} are not finite. Check its distribution's figures.")
    return columns


def _sample(key: object, source: Any, draws: int, rng: np.random.Generator) -> NDArray[Any]:
    if _is_unfrozen(source):
        raise ValueError(
            f"{key!r} has a family of distributions, or a function, with no parameters. Call it "
            "with its parameters, as in stats.norm(0, 1) or beta_distribution(0.2, 0.03)."
        )
    try:
        if hasattr(source, "rvs"):
            return np.asarray(source.rvs(size=draws, random_state=rng))
        if hasattr(source, "sample") and hasattr(source, "icdf"):  # as stats.Normal has
            return np.asarray(source.sample(draws, rng=rng))
    except ValueError as error:
        raise ValueError(f"The distribution of {key!r} cannot be drawn from: {error}") from None
    if isinstance(key, tuple):
        raise ValueError(
            f"{key!r} is {source!r}, but a tuple of names needs a joint distribution, such as "
            "stats.dirichlet(counts). Give each fixed number an entry of its own."
        )
    try:
        number = validation.finite_number(source, f"The input {key!r}")
    except ValueError as error:
        raise ValueError(
            f"{error} Give one number, or a distribution such as beta_distribution(mean, se)."
        ) from None
    # A whole number stays one, so that an analysis can write range(p["years"]).
    return np.full(draws, source if isinstance(source, int | np.integer) else number)


def _is_unfrozen(source: object) -> bool:
    """Bare ``stats.norm`` would draw a standard normal. A table of values needs no parameters."""
    if not callable(source):
        return False
    from scipy import stats

    return not (isinstance(source, stats.rv_histogram) or hasattr(source, "xk"))
