"""Telling whose a file is, from the names that each learning platform gives."""

import itertools
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from hazen_utils.checks.catalogue import CHAPTERS
from hazen_utils.grading.chapters import label
from hazen_utils.grading.files import Parts

_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z]+(_.*|\.\w+)?")
_BLACKBOARD = re.compile(r"(?P<head>.+?)_attempt_(?P<when>\d{4}(-\d\d){5})(?P<rest>[_.].*)?")
_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_(?P<also_late>LATE_)?(?P<id>[^\W_]+)_(?P<n>\d*).*")
_CANVAS = re.compile(r"(?P<name>.*?)_(?P<late>LATE_|late_)?(?P<id>\d+)_(?P<n>\d+)_.+")
_RECEIPT = re.compile(r"^\W*\w+ ?: (?P<name>.*) \((?P<username>[^()]+)\)\s*$", re.MULTILINE)
_SHORTEST_REAL_ID = 3
_EXTENSIONS = re.compile(r"(-checkpoint)?\.ipynb.*|\.(json|txt|zip|pdf|html|py)$", re.IGNORECASE)


@dataclass(frozen=True, order=True)
class Student:
    """``id`` is Canvas's user id, Moodle's participant id or Blackboard's username."""

    name: str
    id: str = ""
    source: Literal["canvas", "moodle", "blackboard", "folder", "file"] = "file"


@dataclass(frozen=True)
class Origin:
    """``stamp`` puts one student's attempts in order."""

    student: Student
    late: bool = False
    stamp: str = ""


def is_receipt(parts: Parts) -> bool:
    match = _BLACKBOARD.fullmatch(parts[-1])
    return bool(match and match["rest"] == ".txt")


def origins(chapters: Mapping[Parts, str], receipts: Mapping[Parts, str]) -> dict[Parts, Origin]:
    """Return whose each file is, given each one's chapter (or "") and the receipts' text."""
    blackboard = _blackboard_students(list(chapters), receipts)
    wrapping = _wrapping(chapters)
    canvas_folders = {(), wrapping} | _canvas_folders(list(chapters))

    def origin(parts: Parts) -> Origin:
        for depth, name in enumerate(parts):
            if match := _MOODLE.fullmatch(name):
                return Origin(Student(match["name"] or match["id"], match["id"], "moodle"))
            if match := _BLACKBOARD.fullmatch(name):
                return Origin(blackboard[match["head"]], stamp=match["when"])
            if parts[:depth] in canvas_folders and (found := _from_canvas(name)):
                return found
        own = parts[len(wrapping) :] if parts[: len(wrapping)] == wrapping else parts
        if len(own) > 1:
            return Origin(Student(_folder_name(own[0]), source="folder"))
        return Origin(Student(_file_name(parts[-1], chapters[parts]) or _stem(parts[-1])))

    return {parts: origin(parts) for parts in chapters}


def _from_canvas(name: str) -> Origin | None:
    if match := _ANONYMOUS.fullmatch(name):
        late, shown = match["late"] or match["also_late"], f"anon_{match['id']}"
    elif match := _CANVAS.fullmatch(name):
        late, shown = match["late"], match["name"] or match["id"]
    else:
        return None
    return Origin(Student(shown, match["id"], "canvas"), bool(late), match["n"].zfill(20))


def _canvas_folders(paths: list[Parts]) -> set[Parts]:
    """In a student's own folder, ``hw_1_2_final.ipynb`` only looks as if Canvas had named it."""
    found: dict[Parts, set[Student]] = defaultdict(set)
    for parts in paths:
        for depth, name in enumerate(parts):
            if origin := _from_canvas(name):
                found[parts[:depth]].add(origin.student)
    alone = len({parts[0] for parts in paths}) == 1
    return {
        folder
        for folder, students in found.items()
        if len({student.name for student in students}) > 1
        or (alone and all(len(student.id) >= _SHORTEST_REAL_ID for student in students))
    }


def _blackboard_students(paths: list[Parts], receipts: Mapping[Parts, str]) -> dict[str, Student]:
    """Split each ``{assignment}_{username}``, though both halves may hold underscores."""
    heads = {m["head"] for parts in paths for name in parts if (m := _BLACKBOARD.fullmatch(name))}
    students = {}
    for parts, text in receipts.items():
        match, named = _BLACKBOARD.fullmatch(parts[-1]), _RECEIPT.search(text)
        if match and named and match["head"].endswith(f"_{named['username']}"):
            students[match["head"]] = Student(named["name"], named["username"], "blackboard")
    assignments = [head.removesuffix(student.id) for head, student in students.items()]
    shared = "".join(f"{word}_" for word in _shared([tuple(h.split("_")[:-1]) for h in heads]))
    assignments = [*sorted(assignments, key=len, reverse=True), shared]
    names = {student.id: student.name for student in students.values()}
    for head in heads - set(students):
        assignment = next((a for a in assignments if a and head.startswith(a)), None)
        username = head.removeprefix(assignment) if assignment else head.rpartition("_")[2]
        students[head] = Student(names.get(username, username), username, "blackboard")
    return students


def _wrapping(chapters: Mapping[Parts, str]) -> Parts:
    """Return the folders around the whole class, such as the one that zipping a folder adds."""
    notebooks = [parts for parts in chapters if chapters[parts] or parts[-1].endswith(".ipynb")]
    shared = _shared([parts[:-1] for parts in notebooks])
    inside = [(parts[len(shared) :], chapters[parts]) for parts in notebooks]
    names = {own[0] if len(own) > 1 else _file_name(own[0], chapter) for own, chapter in inside}
    if len(names - {""}) > 1:
        return shared
    # There is one student with a notebook. Any other folders beside that one are students' too.
    around = _shared([parts[:-1] for parts in chapters if len(parts) > 1])
    return shared[: max(0, min(len(around), len(shared) - 1))]


def _shared(paths: list[Parts]) -> Parts:
    """Return the parts that all of the paths start with."""
    alike = itertools.takewhile(lambda names: len(set(names)) == 1, zip(*paths, strict=False))
    return tuple(names[0] for names in alike)


def _stem(name: str) -> str:
    return _EXTENSIONS.sub("", name) or name


def _folder_name(name: str) -> str:
    return name[:-4] if name.lower().endswith(".zip") else name


def _file_name(name: str, chapter: str) -> str:
    """Return ``Ann Lee`` for ``Ann Lee - c4 (1).ipynb``, and "" if no name is left."""
    known = [chapter] if chapter else list(CHAPTERS)
    words = "|".join([*known, *map(label, known)])
    copy = r"( ?\(\d+\)|[ -]+copy ?\d*)?"
    rest = re.sub(rf"(?<![^\W_])({words})(?![^\W_]){copy}", "", _stem(name), flags=re.IGNORECASE)
    return rest if rest == _stem(name) else rest.strip(" _-.")
