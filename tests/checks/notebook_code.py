"""Running code as a notebook does, so that its source can be found again."""

import ast
import contextlib
import io
import linecache
from functools import cache

import nbformat

from hazen_utils.book import places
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


def cells_of(folder, stem, kind="code"):
    cells = nbformat.read(places.root() / folder / f"{stem}.ipynb", as_version=4).cells
    return [cell.source for cell in cells if cell.cell_type == kind]


@cache
def notebook_names(folder, stem):
    names = {"__name__": "__main__"}
    for source in cells_of(folder, stem):
        run_cell(source, names)
    return names


def model_answer(exercise):
    return notebook_names("solutions", STEM[exercise.id])[exercise.function]
