"""Numbers as their sources print them."""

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


@dataclass(frozen=True)
class Replication:
    """A published figure beside the one computed here.

    Attributes
    ----------
    chapter, what
        The chapter's label, such as ``"C7"``, and what the figure is, with its unit.
    why_different
        Given exactly when the two figures do not match.
    note
        A convention that the match depends on.
    reconstructed
        Whether some inputs are not from the source, so that a match proves less.
    """

    chapter: str
    what: str
    published: Published
    computed: float
    why_different: str = ""
    note: str = ""
    reconstructed: bool = False
