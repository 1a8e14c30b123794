"""What the instructor has asked for. Each field is from an argument of ``hazen grade``."""

from dataclasses import dataclass, field
from pathlib import Path

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.limits import Limits

ADJUSTMENTS = "adjustments.csv"
ADJUSTMENT_COLUMNS = ("student", "chapter", "action", "points", "out_of", "reason")


@dataclass(frozen=True)
class Options:
    catalogue: Catalogue
    submissions: Path
    out: Path
    seed: int = 0
    jobs: int | None = None
    regrade: bool = False
    adjustments: Path | None = None
    gradebook: Path | None = None
    column: str = ""
    chapter: list[str] | None = None
    scale: bool = False
    out_of: float | None = None
    limits: Limits = field(default_factory=Limits)

    @property
    def adjustments_file(self) -> Path:
        return self.adjustments or self.out / ADJUSTMENTS
