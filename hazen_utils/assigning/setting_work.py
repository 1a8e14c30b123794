"""Writing an assignment folder, or bringing one up to date."""

import tempfile
from pathlib import Path

from hazen_utils.assigning import class_site
from hazen_utils.assigning.enrolling import enrol_from
from hazen_utils.book import places
from hazen_utils.book.chapters import chapters_called
from hazen_utils.course import publishing
from hazen_utils.grading.file_names import on_disk, safe_stems
from hazen_utils.grading.spreadsheet import as_csv
from hazen_utils.grading.store import replace_file
from hazen_utils.judge.questions import written
from hazen_utils.problems.assignment import FILE, HANDOUT, Assignment, Week
from hazen_utils.user_error import UserError

NOTEBOOKS, ANSWERS = "notebooks", "answers.csv"
_TITLES = {"challenges": "Your own patient", "economics": "Your own appraisal"}


def assign(roster: Path, out: Path, set_name: str | None, chapters: list[str]) -> list[str]:
    """Return the lines to print. A set or chapters that are not given stay as they were."""
    places.check_destination(out, places.root())
    assignment = _opened(out, set_name)
    is_a_rerun = bool(assignment.students)
    added = enrol_from(roster, assignment)
    if chapters or not assignment.weeks:
        week = _week(assignment, chapters)
        assignment.weeks = [*(each for each in assignment.weeks if each != week), week]
    week, students = assignment.weeks[-1], assignment.students
    for folder in (HANDOUT, NOTEBOOKS):
        publishing.check_folder(out / folder)
    replace_file(out / FILE, assignment.as_json())  # first, as the rest is made from it
    rows = [
        [person.name or person.id, person.id, part.id, written(part.answer), part.points]
        for person, _, problem in students.values()
        for part in problem.on(week.chapters).parts
    ]
    replace_file(out / ANSWERS, as_csv(["student", "id", "question", "answer", "points"], rows))
    with tempfile.TemporaryDirectory() as scratch:
        stems = safe_stems({id_: id_ for id_ in students}, also="@.+")
        notebooks = {
            on_disk(f"{stems[i]}.ipynb"): class_site.notebook_of(students[i], week) for i in stems
        }
        places.write_files(Path(scratch, NOTEBOOKS), notebooks)
        class_site.write_site(assignment, Path(scratch, HANDOUT), _downloads(out))
        for folder in (HANDOUT, NOTEBOOKS):
            publishing.publish(Path(scratch, folder), out / folder)
    points = sum(
        part.points for part in next(iter(students.values())).problem.on(week.chapters).parts
    )
    others = ", ".join(each.name for each in assignment.weeks[:-1])
    return [
        f"Students: {len(students)}, of whom {len(added)} got a new problem."
        + f" New: {', '.join(added) or 'nobody'}. Nobody else's has changed." * is_a_rerun,
        f"Now set: {week.name}, for {points} points."
        + f" Set earlier, and still open: {others}." * bool(others),
        f"PUBLISH only this folder, and give the class its link: {out / HANDOUT}",
        f"KEEP the rest of {out} private, and keep a copy. {ANSWERS} has the answers, and without "
        f"{FILE} the work cannot be graded.",
        f"If you would rather send files, send each student only their own from {out / NOTEBOOKS}",
        f'To try the page: hazen serve "{out / HANDOUT}"',
        f'To grade: hazen grade SUBMISSIONS --out MARKS --assignment "{out}"',
    ]


def _opened(out: Path, set_name: str | None) -> Assignment:
    if not (out / FILE).exists():
        for name in (ANSWERS, HANDOUT, NOTEBOOKS):
            if (out / name).exists():
                raise UserError(
                    f"{out} holds {name}, but no {FILE}. If that was lost, restore it. Otherwise "
                    "give --out a new folder."
                )
        return Assignment(set_name or "challenges")
    assignment = Assignment.read(out)
    if set_name not in (None, assignment.set_name):
        raise UserError(f"{out} holds the set {assignment.set_name}. Give --out a new folder.")
    return assignment


def _week(assignment: Assignment, texts: list[str]) -> Week:
    parts = next(iter(assignment.students.values())).problem.parts
    labels = list(dict.fromkeys(part.chapter for part in parts))
    wanted = set() if texts else set(labels)
    for text in (each for listed in texts for each in listed.split(",")):
        if not (named := chapters_called(text, {label: label for label in labels})):
            raise UserError(
                f'The set {assignment.set_name} has no chapter "{text}". Give --chapter one of '
                f"{', '.join(labels)}, or a range of them."
            )
        wanted.update(named)
    chapters, name = [label for label in labels if label in wanted], assignment.set_name
    if chapters == labels:
        return Week(name, _TITLES[name], chapters)
    is_a_range = len(chapters) > 1 and " ".join(chapters) in " ".join(labels)
    short = f"{chapters[0]}-{chapters[-1]}" if is_a_range else "_".join(chapters)
    in_words = short.upper().replace("-", " to ").replace("_", ", ")
    return Week(f"{name}_{short}", f"{_TITLES[name]}: {in_words}", chapters)


def _downloads(out: Path) -> Path:
    """Use what a build of the site has fetched, if there is one."""
    built = (root / "_build" / "work" / "runtime" for root in (Path.cwd(), places.root()))
    return next(filter(Path.is_dir, built), out / ".downloads").resolve()
