"""A student's own code for each exercise, to show beside its verdict."""

import ast

from hazen_utils.book.chapters import Chapter
from hazen_utils.book.dependencies import defines, needed, statements
from hazen_utils.book.notebooks import Cell

_LONGEST = 20_000  # characters


def code_by_function(cells: list[Cell], chapter: Chapter) -> dict[str, str]:
    """Return every version of each function, with the student's own functions that it calls."""
    functions = [check.function for check in chapter.checks]
    given = {cell.source for cell in chapter.exercise_cells} - {
        check.answer.source for check in chapter.checks
    }
    own = [cell for cell in cells if cell.source not in given]
    found = [each for each in statements(own) if not isinstance(each.node, ast.Expr)]
    shown = {}
    for function in functions:
        versions = [each for each in found if function in each.sets]
        # A cell that Python cannot read is shown whole.
        readable = {each.cell for each in versions}
        broken = [c for c in own if defines(c.source, function) and c not in readable]
        others = set(functions) - {function}
        parts = [(cell.number, cell.source) for cell in broken] + [
            (each.cell.number, each.source)
            for each in needed([s for s in found if s.sets.isdisjoint(others)], [function])
            if each in versions or each.is_definition
        ]
        code = "\n\n".join(source for _, source in sorted(parts, key=lambda part: part[0]))
        shown[function] = code if len(code) <= _LONGEST else f"{code[:_LONGEST]}\n…"
    return shown
