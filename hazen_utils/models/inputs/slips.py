"""Warnings for calls that give a number, but probably not the one that was meant."""

import inspect
import re
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from hazen_utils.models.inputs.validation import ROUNDING_ERROR, Array

if TYPE_CHECKING:
    import pandas as pd

_TIME = re.compile(r"(?<![a-z])(age|cycle|time|year|month|week|day)s?(?![a-z])", re.IGNORECASE)
_LIBRARY = {Path(__file__).parents[2] / folder for folder in ("models", "plots")}
_RATING = "Full health is 1, so divide a rating from 0 to 100 by 100."
ONE_GENERATOR = (
    "Make one generator, rng = np.random.default_rng(1), and give random_state=rng to every rvs."
)


class DrawsWarning(UserWarning):
    """Its own kind, because ``run_draws`` has checked its draws before a model sees them."""


class Column(NamedTuple):
    """An input that was read as draws."""

    what: str
    numbers: Array
    labels: "pd.Index[Any] | None"


def warn(message: str, kind: type[Warning] = UserWarning) -> None:
    """Warn, pointing at the caller's own line and not at one in the library."""
    frame, level = inspect.currentframe(), 1
    while frame and not _LIBRARY.isdisjoint(Path(frame.f_code.co_filename).parents):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, kind, stacklevel=level)


def time_read_as_draws(
    columns: Sequence[Column], cycles: int | None, cycles_per_year: float | None
) -> None:
    """Warn if what was read as draws looks like a value for each age or cycle."""
    for what, numbers, labels in columns:
        if _follows_time(numbers, labels, cycles, cycles_per_year or 12):
            warn(
                f"{what} looks like a column by age or by cycle, but an array or a Series is read "
                f"as {len(numbers)} draws, each of which holds for all time. For inputs that "
                "change, give a list with a dict for each cycle: [{...} for q in column]. If they "
                "are draws, pass a Series whose index is named 'draw'.",
                DrawsWarning,
            )
            return


def _follows_time(
    numbers: Array, labels: "pd.Index[Any] | None", cycles: int | None, per_year: float
) -> bool:
    if labels is not None and labels.name is not None and _TIME.search(str(labels.name)):
        return True
    if labels is not None and "draw" in str(labels.name).lower():
        return False
    if _rises_like_mortality(numbers):
        return True
    # Draws can show any one of these three signs, so it takes two.
    count = len(numbers)
    fits_horizon = cycles in (count, count - 1, count * per_year, (count - 1) * per_year)
    numbered = (
        labels is not None
        and labels.dtype.kind in "iuf"
        and labels[0] > 0
        and len(set(np.diff(labels))) == 1
    )
    if not (fits_horizon or numbered):
        return False
    steps = np.sign(np.diff(numbers))
    one_way = abs(steps.sum()) >= max(2 if numbered else 4, 0.8 * np.abs(steps).sum())
    return bool(one_way or (fits_horizon and numbered and count <= 120))


def _rises_like_mortality(risks: Array) -> bool:
    """A life table grows by a tenth a year: more evenly than sorted draws, less than a grid."""
    if not 15 <= len(risks) <= 120 or risks.min() <= 0 or risks.max() > 2:
        return False
    growth, rise = np.diff(np.log(risks)), np.diff(risks)
    usual = np.median(growth)
    steady = np.mean(np.abs(growth - usual) < usual / 2) > 0.65 and np.ptp(growth) > 1e-3
    faster = rise[len(rise) // 2 :].mean() > 1.3 * rise[: len(rise) // 2].mean()
    return bool(0.04 < usual < 0.15 and steady and faster and np.ptp(np.sign(np.diff(growth))))


class Seeds:
    """Notices two inputs that our distributions drew from the same seed.

    Their numbers alone may not show it, so each set of draws is remembered by how it begins.
    """

    _of_draws: ClassVar[dict[object, bytes]] = {}

    def __init__(self, earlier: "Seeds | None" = None) -> None:
        self._seen: dict[tuple[object, ...], str] = dict(earlier._seen if earlier else {})

    @classmethod
    def record(cls, numbers: Array, seed: bytes) -> None:
        cls._of_draws |= dict.fromkeys(_openings(numbers), seed)

    def shared(self, numbers: Array, what: str) -> bool:
        """Warn if these draws have the seed of different ones that were seen before."""
        openings = _openings(numbers) if self._of_draws else []
        known = [each if each in self._of_draws else None for each in openings]
        if not any(known):
            return False
        seed = self._of_draws[next(filter(None, known))]
        for (its_seed, *its), name in self._seen.items():
            if seed == its_seed and any(
                a and b and a != b for a, b in zip(known, its, strict=False)
            ):
                warn(
                    f"{name} and {what[0].lower()}{what[1:]} were drawn with the same seed, so "
                    f"they are not independent. {ONE_GENERATOR}",
                    DrawsWarning,
                )
                return True
        self._seen.setdefault((seed, *known), what)
        return False


def _openings(numbers: Array) -> list[object]:
    """Return the first draws, their spacing, which outlasts a change of unit, and their order.

    The order outlasts any conversion, either way up. With under 20 draws it could agree by chance.
    """
    exact = numbers[:2].tobytes()
    if len(numbers) < 20 or numbers[0] == numbers[1]:
        return [exact]
    a, b, *later = numbers[:4].tolist()
    order = numbers[:20].argsort()
    spacing = [f"{(each - a) / (b - a):.7g}" for each in later]
    return [exact, tuple(spacing), min(order.tobytes(), order[::-1].tobytes())]


def ratings(quality: Mapping[str, float], for_costs: str) -> None:
    """Warn of a quality above full health. ``for_costs`` names what takes other amounts."""
    for state, factor in quality.items():
        if factor > 1 + ROUNDING_ERROR:
            warn(
                f"The quality of {state!r} is {factor:g}. {_RATING} For costs, or any other "
                f"amount, use {for_costs}."
            )
            return


def yearly_utilities(payoff: str, most_a_cycle: float, cycles_per_year: float | None) -> None:
    """Warn if a payoff that is named as years or as quality earns more than full health can."""
    per_year = cycles_per_year or 1
    if re.fullmatch(r"quality|utility|utilities", payoff, re.IGNORECASE):
        highest = max(1, 1 / per_year)  # these may be counted in cycles
    elif re.fullmatch(r"(qaly|ly|life_?year)s?", payoff, re.IGNORECASE):
        highest = 1 / per_year
    else:
        return
    if most_a_cycle <= 1.1 * highest:
        return
    if most_a_cycle > 1:
        remedy = f"{_RATING} If a cycle is longer than a year, say so with cycles_per_year."
    else:
        remedy = (
            f"cycles_per_year does not scale rewards: divide each yearly utility by {per_year:g}."
        )
    warn(
        f"A state earns {most_a_cycle:g} {payoff} a cycle, which is {most_a_cycle * per_year:g} a "
        f"year. {remedy} If you mean another unit, give the payoff another name."
    )
