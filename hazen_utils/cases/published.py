"""A number as a source prints it."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Published:
    """A printed figure, kept as text so that its last digit sets the tolerance."""

    printed: str
    source: str

    @property
    def value(self) -> float:
        return float(self.printed)

    def matches(self, computed: float) -> bool:
        """Say whether ``computed`` is within half a unit of the last printed digit."""
        last_digit = int(Decimal(self.printed).as_tuple().exponent)
        return bool(abs(computed - self.value) <= 0.5 * 10.0**last_digit)

    def __str__(self) -> str:
        return self.printed
