"""Reading all that the instructor gives: the download, the gradebook and the adjustments."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from hazen_utils.grading.intake import owners
from hazen_utils.grading.intake.adjustments import Adjustments
from hazen_utils.grading.intake.class_list import ClassList
from hazen_utils.grading.intake.columns import chapters_for, find_column
from hazen_utils.grading.intake.contents import read_all
from hazen_utils.grading.intake.identities import read_roster
from hazen_utils.grading.intake.platforms import PLATFORMS
from hazen_utils.grading.intake.roster import Roster
from hazen_utils.grading.intake.sorting import Sorted, sort
from hazen_utils.grading.options import Options
from hazen_utils.grading.records import Gradebook, Intake, Upload
from hazen_utils.user_error import UserError

_LAYOUTS = {"file": "files named after students", "folder": "a folder for each student"} | {
    platform.name.lower(): f"{platform.name}'s download" for platform in PLATFORMS
}


def take_in(options: Options, scratch: Path) -> Intake:
    """Say what each file is and whose, or raise ``UserError``."""
    catalogue = options.catalogue
    contents, download = read_all(options.submissions, options.limits, scratch, catalogue)
    path = options.gradebook
    assigned = owners.roster_of(options.assignment, download.vocabulary)
    roster = read_roster(path, options.column, download) if path else assigned
    files = sort(contents, download, roster, catalogue)
    if options.assignment:
        files = owners.with_problems(files, roster, assigned, options.assignment)
    if not files.fits:
        raise UserError(f"There is no notebook in {options.submissions}.")
    everyone = ClassList(files, roster)
    adjustments = Adjustments(options.adjustments_files, everyone, catalogue)
    return Intake(
        catalogue=catalogue,
        submissions=files.submissions,
        skipped=files.skipped,
        names=everyone.names(),
        full_names=everyone.full_names(),
        layout=_layout(files),
        notes=adjustments.notes,
        gradebook=_gradebook(path, options, files, everyone) if path else None,
        adjustments=adjustments.counted,
        spare_marks=adjustments.spare_marks,
        uploads=list(_uploads(files, roster)),
        assignment=options.assignment,
    )


def _layout(files: Sorted) -> str:
    counts = Counter(_LAYOUTS[student.source] for student in files.fits).most_common()
    shown = [f"{layout} ({count})" if counts[1:] else layout for layout, count in counts]
    return f"The names were read as {' and '.join(shown)}."


def _gradebook(path: Path, options: Options, files: Sorted, everyone: ClassList) -> Gradebook:
    roster, file_name = everyone.roster, f"gradebook{path.suffix or '.csv'}"
    column = find_column(roster, options)
    named = options.chapter or chapters_for(column, files.submissions, options.catalogue)
    chapters = [chapter for chapter in options.catalogue.chapters if chapter in named]
    if (options.out / file_name).resolve() == path.resolve():
        raise UserError(f"The copy would replace {path}. Move or rename it.")
    names = {row: roster.name_of(row) for row in roster.people}
    uses = Counter(names.values())
    people = {row: name + f" (row {row + 1})" * (uses[name] > 1) for row, name in names.items()}
    keys = {
        row: "|".join(column.sheet.cell(row, each.column) for each in roster.identities)
        for row in people
    }
    return Gradebook(file_name, column, chapters, people, keys, everyone.seating(), options.scale)


def _uploads(files: Sorted, roster: Roster) -> Iterator[Upload]:
    """Whoever the gradebook does not vouch for is left out: their id could be another's."""
    for platform in PLATFORMS:
        source = platform.name.lower()
        entries = {
            student: name
            for student, name in files.replies.items()
            if student.source == source and (not roster or files.fits[student].row is not None)
        }
        if entries:
            advice = platform.upload_advice + ("" if roster else platform.upload_caution)
            yield Upload(f"feedback_for_{source}.zip", entries, advice)
