"""Keeping the draws of a model's inputs in step: by label, wherever they have labels."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hazen_utils.models.inputs import draws, slips, validation
from hazen_utils.models.inputs.draws import Check, Uncertain
from hazen_utils.models.inputs.validation import REST, Array

if TYPE_CHECKING:
    import pandas as pd


class Pairing:
    """Reads the inputs of one calculation, and puts every Series in the order of the first.

    Attributes
    ----------
    shape
        ``(draws,)`` once any input has draws, and ``()`` until then.
    labels
        The index of the first Series.
    columns
        The first few inputs that had draws, each with its name and labels, for ``slips``.
    """

    def __init__(self, earlier: "Pairing | None" = None) -> None:
        self.shape: tuple[int, ...] = earlier.shape if earlier else ()
        self.labels: pd.Index[Any] | None = earlier.labels if earlier else None
        self.columns: list[slips.Column] = list(earlier.columns) if earlier else []
        self._most_columns = len(self.columns) + 100
        self._seen: dict[tuple[Check, bytes], Array] = {}
        self._seeds: slips.Seeds = slips.Seeds(earlier._seeds if earlier else None)
        self._has_warned = False

    @property
    def has_enough_columns(self) -> bool:
        return len(self.columns) >= self._most_columns

    def read(self, check: Check, value: Any, what: str) -> Uncertain:
        """Return a checked number, or checked draws in the shared order."""
        if not draws.is_drawn(value):
            return check(value, what)
        numbers = draws.as_floats(value, what)
        if numbers.shape != self.shape:
            self.shape = draws.shape([self.shape, numbers.shape], f"{what} and the other inputs")
        labels = None if isinstance(value, np.ndarray) else value.index
        # A model with tunnels repeats the same draws many times. Each is checked and kept once.
        content = numbers.tobytes()
        kept = self._seen.get((check, content))
        if kept is None:
            kept = self._seen[check, content] = _in_range(check, np.frombuffer(content), what)
            self._seeds.shared(kept, what)
        is_first_series = labels is not None and self.labels is None
        if not self.has_enough_columns or is_first_series:
            self.columns.append(slips.Column(what, kept, labels))
        return kept if labels is None else self._in_order(kept, labels, what)

    def distribution(
        self, values: object, where: str, allowed: float = validation.ROUNDING_ERROR
    ) -> dict[str, Uncertain]:
        """Do what ``validation.distribution`` does, in every draw."""
        given = validation.labelled(values, f"The probabilities {where}")
        if not any(draws.is_drawn(p) for p in given.values() if not isinstance(p, float)):
            return dict(validation.distribution(given, where, allowed))
        shares = {
            label: self.read(validation.probability, p, f"The probability of {label!r} {where}")
            for label, p in given.items()
            if p is not REST
        }
        total = np.asarray(sum(shares.values()))
        has_rest = len(shares) < len(given)
        errors = total - 1 if has_rest else np.abs(total - 1)
        worst = errors.argmax()
        if errors[worst] > validation.NOISE or len(shares) < len(given) - 1:
            draw = {label: np.broadcast_to(p, self.shape)[worst] for label, p in shares.items()}
            validation.distribution(given | draw, f"{where} in draw {worst}", allowed)
            scale = np.maximum(total, 1) if has_rest else total
            shares = {label: share / scale for label, share in shares.items()}
        return {
            label: shares[label] if label in shares else np.maximum(1 - total, 0) for label in given
        }

    def labelled(self, value: Uncertain) -> Any:
        """Give draws their labels back, if there were any, to be paired again later."""
        if self.labels is None or not draws.is_drawn(value):
            return value
        from hazen_utils.models.inputs import frames

        return frames.Series(value, self.labels)

    def _in_order(self, numbers: Array, labels: "pd.Index[Any]", what: str) -> Array:
        if self.labels is None:
            self.labels = labels
        if labels.equals(self.labels):
            return numbers
        if labels.is_unique and self.labels.is_unique:
            positions = labels.get_indexer(self.labels)
            if (positions >= 0).all():
                return numbers[positions]
        if not self._has_warned:
            self._has_warned = True
            slips.warn(
                f"{what} has draws labelled {labels[:3].tolist()}..., which do not match an "
                f"earlier input's, {self.labels[:3].tolist()}..., so they were paired by position. "
                "Give them the same index, or pass .to_numpy() if that is what you mean."
            )
        return numbers


def _in_range(check: Check, numbers: Array, what: str) -> Array:
    """Return the same array if every draw is in range as it stands, which saves a copy."""
    low, high = numbers[numbers.argmin()], numbers[numbers.argmax()]
    if 0 <= low <= high <= 1:  # every check here accepts a probability
        return numbers
    return np.asarray(draws.checked(check, numbers, what))
