"""Sorting what was handed in into notebooks to grade and files to explain."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path

from hazen_utils.grading.files import File, Parts, walk
from hazen_utils.grading.limits import Limits
from hazen_utils.grading.notebooks import COPIED, Cell, NotANotebook, Unreadable, read_notebook
from hazen_utils.grading.students import Origin, Student, is_receipt, origins


@dataclass(frozen=True)
class Submission:
    """One notebook. Its code waits on disk, in a file named by its digest, to keep memory flat."""

    file: str
    origin: Origin
    chapter: str
    code: Path
    doubts: tuple[str, ...]

    def cells(self) -> list[Cell]:
        return [Cell(*cell) for cell in json.loads(self.code.read_bytes())]


@dataclass(frozen=True)
class Skipped:
    """A file that was not graded. It is ``unreadable`` if it was meant to be a notebook."""

    file: str
    student: Student | None
    reason: str
    unreadable: bool = False


@dataclass(frozen=True)
class Intake:
    submissions: list[Submission]
    skipped: list[Skipped]


@dataclass(frozen=True)
class _Reading:
    chapter: str = ""
    code: Path | None = None
    doubts: tuple[str, ...] = ()
    reason: str = ""
    unreadable: bool = False


def take_in(source: Path, limits: Limits, scratch: Path) -> Intake:
    """Read every file in a notebook, folder or zip, and say whose each is."""
    readings: list[tuple[Parts, _Reading]] = []
    receipts, folders = {}, []
    for file in walk(source, limits):
        if file.is_folder:
            folders.append(file.parts)
        elif is_receipt(file.parts):
            receipts[file.parts] = _receipt_text(file.data[:2000])
            readings.append((file.parts, _Reading(reason="It is Blackboard's receipt.")))
        else:
            readings.append((file.parts, _read(file, scratch)))
    in_use = {parts[:depth] for parts, _ in readings for depth in range(len(parts) + 1)}
    in_use |= {folder[:-1] for folder in folders}
    empty = _Reading(reason="The folder is empty.")
    readings += [((*folder, ""), empty) for folder in folders if folder not in in_use]

    whose = origins({parts: reading.chapter for parts, reading in readings}, receipts)
    intake = Intake([], [])
    for parts, reading in sorted(readings, key=lambda pair: pair[0]):
        name, origin = "/".join(parts), whose[parts]
        if _is_the_courses_own(parts, reading):
            intake.skipped.append(Skipped(name, origin.student, "It is the course's own solution."))
        elif reading.code:
            submission = Submission(name, origin, reading.chapter, reading.code, reading.doubts)
            intake.submissions.append(submission)
        else:
            # A loose syllabus.pdf is not a student called syllabus.
            student = (
                origin.student if origin.student.source != "file" or reading.unreadable else None
            )
            intake.skipped.append(Skipped(name, student, reading.reason, reading.unreadable))
    return intake


def _read(file: File, scratch: Path) -> _Reading:
    promising = bool(re.search(r"\.ipynb|\.zip$", file.parts[-1], re.IGNORECASE))
    if file.problem:
        return _Reading(reason=file.problem, unreadable=promising)
    try:
        notebook = read_notebook(file.data)
    except NotANotebook as problem:
        if promising and not re.search(r"\.(pdf|html|py)$", file.parts[-1], re.IGNORECASE):
            return _Reading(reason=str(problem), unreadable=True)
        return _Reading(reason="It is not a notebook.")
    except Unreadable as problem:
        return _Reading(reason=str(problem), unreadable=True)
    code = json.dumps(notebook.cells).encode()
    path = scratch / hashlib.sha256(code).hexdigest()
    path.write_bytes(code)
    return _Reading(notebook.chapter, path, tuple(notebook.doubts))


def _receipt_text(data: bytes) -> str:
    text = data.decode(json.detect_encoding(data), "replace")
    return data.decode("cp1252", "replace") if "\ufffd" in text[:200] else text


def _is_the_courses_own(parts: Parts, reading: _Reading) -> bool:
    """A student who hands in the whole course has not thereby done its exercises."""
    in_place = parts[1:][-2:] == ("solutions", f"{reading.chapter}.ipynb")
    return in_place and COPIED in reading.doubts
