"""What earlier runs into a results folder gave, so that a later one can say what has changed."""

from dataclasses import dataclass, field

from hazen_utils.grading.spreadsheet import number_in, sheets, unguarded
from hazen_utils.grading.store import Store

_RECORD = "history.json"


@dataclass
class History:
    """Each table is by chapter, or by the gradebook's column, and then by student.

    Attributes
    ----------
    scores, best
        The last run's score, and the highest that the exercises have earned in any run.
    answers
        A digest of the text, by written answer.
    cells
        What the cell held in the first export, and each mark that has been offered for it.
    export
        A digest of the last export.
    """

    scores: dict[str, dict[str, float]] = field(default_factory=dict)
    best: dict[str, dict[str, float]] = field(default_factory=dict)
    answers: dict[str, dict[str, str]] = field(default_factory=dict)
    cells: dict[str, dict[str, list[float | None]]] = field(default_factory=dict)
    export: str = ""

    @classmethod
    def of(cls, store: Store, grades_file: str) -> "History":
        """Earlier releases kept no history, but their table of grades has the scores."""
        kept = store.recall(_RECORD)
        history = cls(**{name: kept[name] for name in vars(cls()) if name in kept})
        if kept or not (path := store.path(grades_file)).is_file():
            return history
        for sheet in sheets(path, "table of grades"):
            for row in sheet.body if {"student", "chapter", "score"} <= {*sheet.headings} else ():
                cells = dict(zip(sheet.headings, sheet.export.values(row), strict=False))
                student = unguarded(cells.get("id") or cells.get("student", ""))
                score = cells.get("score", "")
                earned = cells.get("unadjusted_score", score)
                for table, text in ((history.scores, score), (history.best, earned)):
                    if (points := number_in(text)) is not None:
                        table.setdefault(cells.get("chapter", ""), {})[student] = points
        return history

    def save(self, store: Store) -> None:
        store.remember(_RECORD, vars(self))
