"""The ``hazen grade`` command."""

import argparse
import dataclasses
import math
import os
import tempfile
import threading
from pathlib import Path

import psutil

from hazen_utils.checks.catalogue import CHAPTERS
from hazen_utils.grading import pages, tables
from hazen_utils.grading.batch import Batch, mark_all
from hazen_utils.grading.chapters import label
from hazen_utils.grading.gradebook import assigned_chapters, fill, open_gradebook
from hazen_utils.grading.intake import take_in
from hazen_utils.grading.limits import MB, PATIENCE, Limits
from hazen_utils.grading.results import Results, gather
from hazen_utils.grading.sample import write_sample
from hazen_utils.grading.session import Setting
from hazen_utils.grading.store import Store
from hazen_utils.user_error import INTERRUPTED, UserError, path_argument

_LIMITS = {
    "call_seconds": "time for one call of a student's function",
    "cell_seconds": "time for one cell",
    "notebook_seconds": "time for all of a notebook's cells",
    "memory_mb": "memory for one kernel and whatever it starts",
    "output_mb": "what a cell prints, a function returns or a notebook writes to disk",
    "file_mb": "size of one file",
    "zip_mb": "size of a zip's contents",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command's arguments to its parser."""
    add = parser.add_argument
    add(
        "submissions",
        type=path_argument,
        metavar="SUBMISSIONS",
        help="a notebook, a folder or a zip",
    )
    add("--out", type=path_argument, required=True, metavar="DIR", help="where to put the results")
    add("--seed", type=_whole, default=0, metavar="N", help="picks the inputs (default: 0)")
    add("--jobs", type=_whole, metavar="N", help="notebooks at a time (default: one a core)")
    add("--sample", action="store_true", help="first write a made-up class into SUBMISSIONS")
    add = parser.add_argument_group("gradebook").add_argument
    add("--gradebook", type=path_argument, metavar="EXPORT.csv", help="the platform's own export")
    add("--column", metavar="NAME", help="the column to fill, in a copy of the export")
    add(
        "--chapter",
        type=_chapter,
        action="append",
        help="the column's chapter, such as c4; repeat it for a total (default: the chapters "
        "that the column names, or else that most of the class handed in)",
    )
    add = parser.add_argument_group("limits").add_argument
    for name, meaning in _LIMITS.items():
        default = getattr(Limits(), name)
        shown = default or f"{PATIENCE} times what the self-check allows"
        flag = "--" + name.replace("_", "-")
        add(flag, type=_amount, default=default, metavar="N", help=f"{meaning} (default: {shown})")


def run(args: argparse.Namespace) -> int:
    """Grade the submissions, and return the exit code."""
    if bool(args.gradebook) != bool(args.column) or (args.chapter and not args.gradebook):
        raise UserError("To fill in a gradebook, give both --gradebook and --column.")
    if args.submissions.resolve() in (args.out.resolve(), args.out.resolve() / pages.FEEDBACK):
        raise UserError("Give --out a folder of its own, apart from the submissions.")
    store = Store(args.out)
    if args.sample:
        write_sample(args.submissions)
    limits = Limits(**{f.name: getattr(args, f.name) for f in dataclasses.fields(Limits)})
    with tempfile.TemporaryDirectory(prefix="hazen-", ignore_cleanup_errors=True) as scratch:
        setting = Setting(limits, args.seed, Path(scratch), threading.Event())
        intake = take_in(args.submissions, limits, setting.scratch)
        # Whatever can be wrong with the command is found before the long wait.
        names = gather(intake, Batch()).names
        if not names:
            raise UserError(f"There is no notebook in {args.submissions}.")
        feedback = set(pages.feedback_files(names).values())
        outputs = {tables.GRADES, tables.BY_EXERCISE, tables.NOT_GRADED, pages.CLASS_PAGE}
        gradebook = None
        if args.gradebook:
            gradebook = open_gradebook(args.gradebook, args.column, names)
            chapters = sorted(set(args.chapter or assigned_chapters(gradebook, intake.submissions)))
            if (args.out / gradebook.file_name).resolve() == args.gradebook.resolve():
                raise UserError(f"The copy would replace {args.gradebook}. Move or rename it.")
            outputs.add(gradebook.file_name)
        store.claim(outputs | feedback)
        batch = mark_all(intake.submissions, setting, store, args.jobs or _jobs(limits))

    results = gather(intake, batch)
    notes: list[str] = []
    for name, content in tables.tables(results).items():
        store.write(name, content)
    if gradebook and not setting.stop.is_set():
        content, notes = fill(gradebook, chapters, results)
        store.write(gradebook.file_name, content)
        notes.append(f"The copy to upload is {args.out / gradebook.file_name}")
    elif (args.out / "gradebook.csv").exists():
        print(f"{args.out / 'gradebook.csv'} is from an earlier run, and has not been updated.")
    store.remove_pages(pages.FEEDBACK, keeping=feedback)
    for name, content in pages.pages(results, notes[:-1]):
        store.write(name, content)
    for line in [*_summary(batch, results), *notes]:
        # A file's name could hold codes that a terminal obeys.
        print("".join(letter if letter.isprintable() else "?" for letter in line))
    print(f"The results are in {args.out}. Start with {args.out / pages.CLASS_PAGE}")
    if setting.stop.is_set():
        print("Interrupted. Run the same command again to grade the rest.")
        return INTERRUPTED
    return int(bool(batch.failures))


def _summary(batch: Batch, results: Results) -> list[str]:
    fresh, doubtful = len(batch.marks) - batch.reused, sum(bool(g.notes) for g in results.grades)
    return [
        f"Students: {len(results.names)}. Notebooks graded: {fresh}"
        + (f", and {batch.reused} unchanged since the last run." if batch.reused else "."),
        *(
            f"No score for {results.names[grade.student]} ({grade.status}). {grade.notes[0]}"
            for grade in results.grades
            if not grade.marks and (grade.status != "not graded" or batch.failures)
        ),
        f"Need a human look: {doubtful}. Files not graded: {len(results.skipped)}.",
    ]


def _jobs(limits: Limits) -> int:
    """One a core, but no more than the machine could hold if all reached the memory limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(cores or 1, int(psutil.virtual_memory().total / (limits.memory_mb * MB))))


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text} is not a whole number of 0 or more")
    return int(text)


def _amount(text: str) -> float:
    try:
        amount = float(text)
    except ValueError:
        amount = math.nan
    if not 0 < amount <= 1e6:
        raise argparse.ArgumentTypeError(f"{text} is not a number above 0 and up to a million")
    return amount


def _chapter(text: str) -> str:
    for chapter in CHAPTERS:
        if text.lower() in (chapter, label(chapter)):
            return chapter
    raise argparse.ArgumentTypeError(f"{text} is not one of {', '.join(map(label, CHAPTERS))}")
