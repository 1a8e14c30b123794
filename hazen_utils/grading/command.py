"""The ``hazen grade`` command."""

import argparse
import dataclasses
import math
from typing import Any

from hazen_utils.book import places
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.proofreading import course_with
from hazen_utils.grading.file_names import as_text
from hazen_utils.grading.limits import PATIENCE, Limits
from hazen_utils.grading.options import ADJUSTMENTS, Options
from hazen_utils.grading.pipeline import grade_class
from hazen_utils.grading.reports.pages import FEEDBACK
from hazen_utils.grading.sample import write_sample
from hazen_utils.grading.weeks import with_weeks
from hazen_utils.problems.assignment import HANDOUT, Assignment
from hazen_utils.user_error import INTERRUPTED, UserError, path_argument

_LIMITS = {
    "call_seconds": "time for one call of a student's function",
    "cell_seconds": "time for one cell",
    "notebook_seconds": "time for all of a notebook's cells",
    "memory_mb": "memory for one kernel and whatever it starts",
    "output_mb": "what a cell prints, a function returns or a notebook writes to disk",
    "file_mb": "size of one file",
    "zip_mb": "size of an archive's contents",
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
    add(
        "--assignment",
        type=path_argument,
        metavar="DIR",
        help="the folder from `hazen assign`, to mark its personal problems",
    )
    add("--sample", action="store_true", help="first write a made-up class into SUBMISSIONS")
    add("--regrade", action="store_true", help="mark every notebook afresh, changed or not")
    add(
        "--adjustments",
        type=path_argument,
        metavar="FILE.csv",
        help=f"hand marks, overrides and penalties (default: {ADJUSTMENTS} in DIR)",
    )
    add = parser.add_argument_group("gradebook").add_argument
    add("--gradebook", type=path_argument, metavar="EXPORT.csv", help="the platform's own export")
    add("--column", type=as_text, metavar="NAME", help="the column to fill, in a copy of it")
    add(
        "--chapter",
        action="append",
        help="the column's chapter or range, such as c4 or c1-c4; repeat it for a total (default: "
        "the chapters that the column names, or else the one that most of the class handed in)",
    )
    add("--scale", action="store_true", help="fit the scores to the column's maximum")
    add("--out-of", type=_amount, metavar="N", help="that maximum, if the export does not give it")
    add = parser.add_argument_group("limits").add_argument
    for name, meaning in _LIMITS.items():
        default = getattr(Limits(), name)
        shown = default or f"{PATIENCE} times what the self-check allows"
        flag = "--" + name.replace("_", "-")
        add(flag, type=_amount, default=default, metavar="N", help=f"{meaning} (default: {shown})")


def run(args: argparse.Namespace) -> int:
    """Grade the submissions, and return the exit code."""
    needs_gradebook = args.chapter or args.scale or args.out_of or args.column or args.gradebook
    if needs_gradebook and not (args.gradebook and args.column):
        raise UserError("To fill in a gradebook, give both --gradebook and --column.")
    if args.submissions.resolve() in (args.out.resolve(), args.out.resolve() / FEEDBACK):
        raise UserError("Give --out a folder of its own, apart from the submissions.")
    catalogue = course_with(args.book)
    if args.assignment:
        if args.out.resolve().is_relative_to(args.assignment.resolve() / HANDOUT):
            raise UserError("The handout is published. Give --out another folder.")
        args.assignment = Assignment.read(args.assignment)
        catalogue = with_weeks(catalogue, args.assignment)
    args.catalogue = catalogue
    args.chapter = [each for text in args.chapter or [] for each in _chapters(text, catalogue)]
    places.check_destination(args.out, *catalogue.book.roots)
    if args.sample:
        write_sample(args.submissions, catalogue)
    args.limits = Limits(**_fields(Limits, args))
    batch, summary = grade_class(Options(**_fields(Options, args)))
    for line in summary:
        # A file's name could hold codes that a terminal obeys.
        print("".join(letter if letter.isprintable() else "?" for letter in as_text(line)))
    if batch.interrupted:
        again = "without --regrade" if args.regrade else "again"
        print(f"Interrupted. Run the same command {again} to grade the rest.")
        return INTERRUPTED
    return int(bool(batch.failures))


def _fields(record: type, args: argparse.Namespace) -> dict[str, Any]:
    return {field.name: getattr(args, field.name) for field in dataclasses.fields(record)}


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


def _chapters(text: str, catalogue: Catalogue) -> list[str]:
    if chapters := catalogue.called(text):
        return chapters
    labels = ", ".join(map(catalogue.label, catalogue.chapters))
    raise argparse.ArgumentTypeError(
        f"argument --chapter: {text} is not one of {labels}, or a range of them. For a chapter of "
        "your own, add --book"
    )
