"""Writing every report into the results folder, and summing them up for the terminal."""

import io
import zipfile
from collections.abc import Iterator, Mapping

from hazen_utils.book.writing import prompts_in
from hazen_utils.grading.history import History
from hazen_utils.grading.options import ADJUSTMENT_COLUMNS, ADJUSTMENTS
from hazen_utils.grading.records import Batch, Intake, Student, Upload
from hazen_utils.grading.reports import pages, tables
from hazen_utils.grading.reports.changes import compare
from hazen_utils.grading.reports.gradebook import NEW_MARKS, fill
from hazen_utils.grading.reports.results import Results, gather
from hazen_utils.grading.reports.written_answers import questions
from hazen_utils.grading.spreadsheet import as_csv
from hazen_utils.grading.store import Store

# What belongs to one class only, and so goes when another run has no use for it.
_ONE_CLASS = rf"{pages.FEEDBACK}(/[^/\\]+|_for_\w+\.zip)|{pages.WRITTEN}|{tables.WRITTEN}"
_ONE_CLASS += f"|{NEW_MARKS}"


def files_for(intake: Intake) -> set[str]:
    """Return the name of every file that the reports will replace."""
    chapters = (intake.catalogue.chapters[c] for c in {s.chapter for s in intake.submissions})
    any_asked = any(prompts_in(chapter.exercise_cells) for chapter in chapters)
    return {
        *([pages.WRITTEN, tables.WRITTEN] if any_asked else []),
        *(tables.GRADES, tables.BY_EXERCISE, tables.NOT_GRADED, pages.CLASS_PAGE),
        *pages.feedback_files(intake.names).values(),
        *(upload.file_name for upload in intake.uploads),
        *([intake.gradebook.file_name] if intake.gradebook else []),
        *([NEW_MARKS] if intake.gradebook and intake.gradebook.column.imported else []),
    }


def write_reports(intake: Intake, batch: Batch, store: Store) -> list[str]:
    """Write the results, and return the lines to print."""
    results, history = gather(intake, batch), History.of(store, tables.GRADES)
    history.save(store)  # before the table that it may have come from is replaced
    compare(results, history)
    for name, content in tables.tables(results).items():
        store.write(name, content)
    store.write_once(ADJUSTMENTS, as_csv(ADJUSTMENT_COLUMNS, []))

    # Nothing from an unfinished run is offered for upload.
    gradebook, uploads = (None, []) if batch.interrupted else (intake.gradebook, intake.uploads)
    about_gradebook, in_gradebook, to_do = [], {}, []
    if gradebook:
        filled = fill(gradebook, results, history)
        store.write(gradebook.file_name, filled.content)
        if filled.new_marks:
            store.write(NEW_MARKS, filled.new_marks)
        about_gradebook = filled.notes
        if gradebook.scale:
            in_gradebook = pages.scaled_marks(gradebook.column, filled.entered)
        upload_name = NEW_MARKS if filled.new_marks else gradebook.file_name
        to_do.append(f"The copy to upload is {store.folder / upload_name}")
    elif (old := store.folder / "gradebook.csv").exists():
        to_do.append(f"{old} is from an earlier run, and has not been updated.")

    unused = {upload.file_name for upload in intake.uploads if upload not in uploads}
    unused |= set() if gradebook else {NEW_MARKS}
    store.remove(_ONE_CLASS, keeping=files_for(intake) - unused)
    files = pages.feedback_files(results.names)
    for student, page in pages.feedback_pages(results, intake.gradebook, in_gradebook):
        store.write(files[student], page)
    for upload in uploads:
        store.write(upload.file_name, _zipped(upload, files, store))
    about_uploads = list(_about(uploads, results))
    if asked := questions(results):
        store.write(pages.WRITTEN, pages.written_page(results, asked, intake.spare_marks))
        to_do.append(f"To mark the written answers, open {store.folder / pages.WRITTEN}")
    store.write(pages.CLASS_PAGE, pages.class_page(results, asked, about_gradebook, about_uploads))
    if not batch.interrupted:
        history.save(store)
    return [
        *_summary(batch, results),
        *(*about_gradebook, *to_do, *about_uploads),
        f"The results are in {store.folder}. Start with {store.folder / pages.CLASS_PAGE}",
    ]


def _zipped(upload: Upload, files: Mapping[Student, str], store: Store) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for student, name in sorted(upload.entries.items()):
            archive.writestr(name, store.path(files[student]).read_bytes())
    return content.getvalue()


def _about(uploads: list[Upload], results: Results) -> Iterator[str]:
    for upload in uploads:
        yield f"To return the feedback, upload {upload.file_name}. {upload.advice}"
    left_out = [
        n for s, n in results.full_names.items() if all(s not in u.entries for u in uploads)
    ]
    if uploads and left_out:
        yield f"Not in the zip, and so to be sent by hand: {', '.join(sorted(left_out))}."


def _summary(batch: Batch, results: Results) -> list[str]:
    fresh = len(batch.marks) - batch.reused
    adjusted = sum(bool(grade.adjustments) for grade in results.grades if grade.score is not None)
    return [
        f"Students: {len(results.names)}. Notebooks graded: {fresh}"
        + (f", and {batch.reused} unchanged since the last run." if batch.reused else ".")
        + (f" Scores adjusted: {adjusted}." if adjusted else ""),
        *results.facts,
        *results.notes,
        *(
            f"No score for {results.full_names[grade.student]} ({grade.status}). {grade.notes[0]}"
            for grade in results.grades
            if grade.score is None and (grade.status != "not graded" or batch.failures)
        ),
        f"Need a human look: {results.to_look_at}. Files not graded: {len(results.skipped)}.",
    ]
