"""What the three parts of grading hand to each other."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from hazen_utils.book.asking import Reply, Value
from hazen_utils.book.notebooks import Cell
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.spreadsheet import Sheet
from hazen_utils.judge.verdict import Verdict
from hazen_utils.problems.assignment import Assignment, Enrolled

# A file's path, as the names of its folders and then its own. An archive counts as a folder.
Parts = tuple[str, ...]
Action = Literal["set", "add", "deduct"]
# Each written answer's id and text.
Written = tuple[tuple[str, str], ...]
# Each question's id, and the reply to it.
Replies = tuple[tuple[str, Reply], ...]


@dataclass(frozen=True, order=True)
class Student:
    """``source`` is a platform, whose ``id`` this is, or else "folder", "file" or "gradebook"."""

    name: str
    id: str = ""
    source: str = "file"


@dataclass(frozen=True)
class Origin:
    """Whose a file is. ``stamp`` puts one student's attempts in order."""

    student: Student
    late: bool = False
    stamp: str = ""
    group: str = ""
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Helpers:
    """The other files that a notebook uses, and its own ``folder`` among them.

    Each is a path in the student's work, and the file that holds its content.
    """

    files: tuple[tuple[Parts, Path], ...] = ()
    folder: Parts = ()


NO_HELPERS = Helpers()


@dataclass(frozen=True)
class Submission:
    """One notebook. Its code waits on disk, in a file named by its digest, to keep memory flat."""

    file: str
    origin: Origin
    chapter: str
    code: Path
    helpers: Helpers = NO_HELPERS
    doubts: tuple[str, ...] = ()
    passed_own_check: frozenset[str] = frozenset()
    written: Written = ()
    replies: Replies = ()
    problem_code: str = ""  # that of the personal problem which the notebook shows
    owner: Enrolled | None = field(default=None, compare=False)  # with only this week's questions

    def cells(self) -> list[Cell]:
        return [Cell(*cell) for cell in json.loads(self.code.read_bytes())]


@dataclass(frozen=True)
class Skipped:
    """A file that was not graded. It is ``unreadable`` if it was meant to be a notebook."""

    file: str
    origin: Origin | None
    reason: str
    unreadable: bool = False

    @property
    def student(self) -> Student | None:
        return self.origin.student if self.origin else None


@dataclass(frozen=True)
class Column:
    """The gradebook's column. ``closed`` gives the reason, if it cannot take points at all.

    If a platform would import the copy's old cells too, ``imported`` holds the columns it needs.
    """

    sheet: Sheet
    index: int
    title: str
    maximum: float | None = None
    decimal_mark: str = "."
    placeholders: str = ""  # a pattern for what the platform writes where there is no mark yet
    closed: str = ""
    warnings: tuple[str, ...] = ()
    imported: frozenset[int] = frozenset()

    @property
    def heading(self) -> str:
        return self.sheet.headings[self.index]


@dataclass(frozen=True)
class Seating:
    """Each student has a row, perhaps with a doubt, or else a reason among the ``problems``."""

    rows: dict[Student, int] = field(default_factory=dict)
    problems: dict[Student, str] = field(default_factory=dict)
    doubts: dict[Student, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Gradebook:
    """``people`` names whoever is in each row, and ``keys`` finds them in another export."""

    file_name: str
    column: Column
    chapters: list[str]
    people: Mapping[int, str]
    keys: Mapping[int, str]
    seating: Seating
    scale: bool


@dataclass(frozen=True)
class Adjustment:
    """A line of the instructor's own. With ``percent``, ``points`` is a share of the maximum.

    ``answer`` is the id of the written answer that it marks, if it names one.
    """

    where: str
    student: Student
    chapter: str
    action: Action
    points: float
    percent: bool = False
    out_of: float = 0
    reason: str = ""
    answer: str = ""


@dataclass(frozen=True)
class Upload:
    """A zip of feedback for one platform: each student's name in it, and what to do with it."""

    file_name: str
    entries: Mapping[Student, str]
    advice: str


@dataclass(frozen=True)
class Intake:
    """``names`` gives each student a name that no other has. ``notes`` call for a look.

    ``names`` are the download's, for files and tables, and ``full_names`` are for people to read.
    ``spare_marks`` are lines of adjustments for written answers that are not in this download.
    """

    catalogue: Catalogue
    submissions: list[Submission]
    skipped: list[Skipped]
    names: Mapping[Student, str]
    full_names: Mapping[Student, str]
    layout: str
    notes: list[str]
    gradebook: Gradebook | None
    adjustments: list[Adjustment]
    spare_marks: list[list[str]]
    uploads: list[Upload]
    assignment: Assignment | None = None


@dataclass
class Marks:
    """What each exercise is worth and its verdict, by id, and what a person should know."""

    points: Mapping[str, float]
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    hit_a_limit: bool = False
    answers: dict[str, Value] = field(default_factory=dict)  # to a personal problem

    @property
    def score(self) -> float:
        return sum(self.points[id] for id, v in self.verdicts.items() if v.status == "right")


@dataclass
class Batch:
    """A submission is in ``marks`` or in ``failures``, unless the run was ``interrupted``."""

    marks: dict[Submission, Marks] = field(default_factory=dict)
    failures: dict[Submission, str] = field(default_factory=dict)
    reused: int = 0
    interrupted: bool = False
    versions: str = ""  # of the Python and packages that ran the notebooks
