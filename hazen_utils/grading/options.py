"""What the instructor has asked for. Each field is from an argument of ``hazen grade``."""

from dataclasses import dataclass, field
from pathlib import Path

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.file_names import in_order
from hazen_utils.grading.limits import Limits
from hazen_utils.problems.assignment import Assignment

ADJUSTMENTS = "adjustments.csv"
ADJUSTMENT_COLUMNS = ("student", "chapter", "action", "points", "out_of", "reason")
WRITTEN_MARKS = "written_marks"  # a CSV file of adjustments, saved from the page of answers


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
    assignment: Assignment | None = None
    limits: Limits = field(default_factory=Limits)

    @property
    def adjustments_files(self) -> list[Path]:
        """The newest marks come last. A browser adds a copy number to each file that it saves."""
        usual = [path for path in [self.out / ADJUSTMENTS] if path.exists()]
        saved = self.out.glob(f"{WRITTEN_MARKS}*.csv")
        marks = sorted(saved, key=lambda path: (path.stat().st_mtime, in_order(path.name)))
        paths = [*([self.adjustments] if self.adjustments else usual), *marks]
        return list({path.resolve(): path for path in paths}.values())
