"""A student's answer with only what it needs, for when the rest of the notebook is in its way.

Imports come first, then the chapter's own helpers and variables, then the student's. Each
statement is a cell of its own, so that one failure takes nothing else with it.
"""

import builtins

from IPython.core.inputtransformer2 import TransformerManager

from hazen_utils.book.dependencies import Statement, needed, statements
from hazen_utils.book.notebooks import Cell
from hazen_utils.checks.loading import LoadedKey


def clean_copy(cells: list[Cell], chapter: LoadedKey, function: str) -> list[Cell]:
    """Return cells that define ``function`` as the student did, and do nothing else."""
    blanks = {exercise.function for exercise in chapter.exercises}
    given = _statements([cell._replace(number=0) for cell in chapter.chapter.exercise_cells])
    supplied, own = [s for s in given if not s.sets & blanks], _statements(cells)
    imports = [s for s in [*supplied, *own] if s.is_import]
    definitions = [s for s in own if s.is_definition]
    # A variable that takes one of these names is what broke the notebook.
    taken = set(vars(builtins)).union(*(s.sets for s in [*supplied, *imports, *definitions]))
    helpers = [s for s in definitions if function not in s.sets]
    variables = [s for s in own if s.sets - taken]
    answers = [s for s in definitions if function in s.sets]
    rest = [s for s in supplied if not s.is_import]
    # Helpers again after the variables, for one whose default argument needs a variable.
    candidates = [*imports, *rest, *helpers, *variables, *helpers, *answers]
    return list(map(_as_a_cell, needed(candidates, [function]))) if answers else []


def _statements(cells: list[Cell]) -> list[Statement]:
    return statements(cells, TransformerManager().transform_cell)  # type: ignore[no-untyped-call]


def _as_a_cell(statement: Statement) -> Cell:
    """Comments take the place of the lines above, so that a line's number stays true."""
    above = "#\n" * (statement.line - 1) * statement.is_definition
    return Cell(statement.cell.number, above + statement.source)
