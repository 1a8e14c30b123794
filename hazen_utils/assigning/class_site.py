"""The handout: a static site in which a student's id leads to their problem, and no further."""

import hashlib
import json
from pathlib import Path

from hazen_utils.assigning.enrolling import owners_in
from hazen_utils.book import places
from hazen_utils.book.notebooks import written
from hazen_utils.course import exercise_files, publishing, runtime
from hazen_utils.judge.questions import SEALED
from hazen_utils.judge.showing import STYLES
from hazen_utils.problems import worksheet
from hazen_utils.problems.assignment import Assignment, Enrolled, Week


def notebook_of(student: Enrolled, week: Week) -> bytes:
    problem = student.problem.on(week.chapters)
    return written(worksheet.notebook_cells(problem, week.title, student.code))


def write_site(assignment: Assignment, folder: Path, downloads: Path) -> None:
    """``downloads`` is where Python for the browser is kept between runs."""
    files = places.read_files(places.root(), exercise_files.STATIC)
    files = {name.removeprefix("docs/"): content for name, content in files.items()}
    files |= places.read_files(Path(__file__).with_name("handout"))
    files[f"{exercise_files.FOLDER}/{exercise_files.LIBRARY}"] = library = exercise_files.library()
    files[publishing.NO_JEKYLL] = b""
    codes = {}
    for student in assignment.students.values():
        weeks = [
            worksheet.for_the_page(student.problem.on(week.chapters))
            | {"title": week.title, "notebook": notebook_of(student, week).decode()}
            for week in assignment.weeks
        ]
        files[f"problems/{student.code}.json"] = json.dumps(weeks).encode()
    for id_, owner in owners_in(assignment).items():
        digest = hashlib.sha256(f"{assignment.public_name} {id_}".encode()).hexdigest()
        codes[digest[:20]] = assignment.students[owner].code
    settings = {"name": assignment.public_name, "styles": STYLES, "sealed": SEALED, "codes": codes}
    settings["version"] = hashlib.sha256(library).hexdigest()[:16]
    files["class.json"] = json.dumps(settings, sort_keys=True).encode()  # not in the roster's order
    places.write_files(folder, files)
    runtime.add_runtime(folder, downloads)
