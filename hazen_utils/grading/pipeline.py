"""Grading from end to end."""

import tempfile
from pathlib import Path

from hazen_utils.grading.intake.taking_in import take_in
from hazen_utils.grading.options import Options
from hazen_utils.grading.records import Batch
from hazen_utils.grading.reports.write_up import files_for, write_reports
from hazen_utils.grading.running.batch import mark_all
from hazen_utils.grading.store import Store


def grade_class(options: Options) -> tuple[Batch, list[str]]:
    """Grade the submissions and write the results. Return the marks, and a summary to print."""
    store = Store(options.out)
    with tempfile.TemporaryDirectory(prefix="hazen-", ignore_cleanup_errors=True) as scratch:
        # Whatever can be wrong with the command is found before the long wait.
        intake = take_in(options, Path(scratch))
        store.claim(files_for(intake))
        batch = mark_all(intake.submissions, options, Path(scratch), store)
        return batch, write_reports(intake, batch, store)
