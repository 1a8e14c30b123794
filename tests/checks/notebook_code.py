"""Running code as a notebook does, so that its source can be found again."""

import ast
import contextlib
import io
import linecache
from functools import cache

from hazen_utils.book import places
from hazen_utils.book.dependencies import needed, statements
from hazen_utils.book.notebooks import read_cells
from tests.the_course import STEM


def run_cell(source, names=None):
    """Leave out the checks, and the figures that end a cell. Return the notebook's variables."""
    names = {"__name__": "__main__"} if names is None else names
    cell, module = f"<cell {hash(source)}>", ast.parse(source)
    linecache.cache[cell] = (len(source), None, source.splitlines(keepends=True), cell)
    module.body = [s for s in module.body if not ast.unparse(s).startswith(("check(", "plots."))]
    with contextlib.redirect_stdout(io.StringIO()):
        exec(compile(module, cell, "exec"), names)
    return names


@cache
def _cells(folder, stem):
    return read_cells((places.root() / folder / f"{stem}.ipynb").read_bytes())


def cells_of(folder, stem, kind="code"):
    return [cell.source for cell in _cells(folder, stem) if cell.kind == kind]


@cache
def notebook_names(folder, stem):
    """Return the functions that the notebook checks, and what they need. nbval runs the rest."""
    names, everything = {"__name__": "__main__"}, statements(_cells(folder, stem))
    for statement in needed(everything, [each.checks[1] for each in everything if each.checks]):
        run_cell("\n" * (statement.line - 1) + statement.source, names)
    return names


def model_answer(exercise):
    return notebook_names("solutions", STEM[exercise.id])[exercise.function]
