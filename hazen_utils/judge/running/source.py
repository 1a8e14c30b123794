"""The text behind a learner's compiled code."""

import ast
import linecache
import warnings
from types import CodeType


def line_of(code: CodeType, number: int | None) -> str:
    number = number or code.co_firstlineno  # a loop's jump back has no line
    name = code.co_qualname.partition(".<locals>.<")[0].rpartition(".")[2]
    return f"Line {number}, in {name}: {linecache.getline(code.co_filename, number).strip()}"


def parsed(code: CodeType) -> ast.Module:
    """Return the cell or file that holds some code. It is empty if the source has gone."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse("".join(linecache.getlines(code.co_filename)))
    except (SyntaxError, ValueError):
        return ast.Module([], [])
