"""What a cell defines and checks, and what a piece of code depends on."""

import ast
import dis
import functools
import re
import threading
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from types import CodeType

from hazen_utils.book.notebooks import Cell

_IMPORTS = (ast.Import, ast.ImportFrom)
_DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
_PARSE_ERRORS = (SyntaxError, ValueError, RecursionError, MemoryError)
_Fields = tuple[ast.stmt, str, int, frozenset[str], frozenset[str]]  # of a Statement
ANY_NAME = "*"  # as in `from math import *`
# The grader reads notebooks in several threads. Before Python 3.11.8 and 3.12.2, two calls of
# `ast.parse` at once can raise SystemError.
ONE_PARSE_AT_A_TIME = threading.RLock()


@dataclass(frozen=True, eq=False)
class Statement:
    """One statement of a cell. It ``sets`` the names that it binds, or whose values it changes."""

    cell: Cell
    node: ast.stmt
    source: str
    line: int
    sets: frozenset[str]
    reads: frozenset[str]

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, _IMPORTS)

    @property
    def is_definition(self) -> bool:
        is_lambda = isinstance(getattr(self.node, "value", None), ast.Lambda)
        return is_lambda or isinstance(self.node, _DEFINITIONS)

    @property
    def checks(self) -> tuple[str, str] | None:
        """The id and the function, if this is a line such as ``check("c4.trace", my_trace)``."""
        match self.node:
            case ast.Expr(
                ast.Call(
                    ast.Name("check") | ast.Attribute(attr="check"),
                    [ast.Constant(str(exercise)), function],
                )
            ):
                return exercise, ast.unparse(function)
        return None

    @property
    def asks(self) -> tuple[str, str] | None:
        """The id and the answer's source, if this is a line such as ``ask("c1.order", "B")``."""
        match self.node:
            case ast.Expr(
                ast.Call(
                    ast.Name("ask") | ast.Attribute(attr="ask"),
                    [ast.Constant(str(question)), *others],
                    named,
                )
            ):
                answers = [*others, *(each.value for each in named)]
                return question, ast.unparse(answers[0]) if answers else "None"
        return None

    @property
    def experiment(self) -> str | None:
        """The id, if this is a line such as ``live.experiment("c4.cohort", ...)``."""
        match self.node:
            case ast.Expr(ast.Call(ast.Attribute(attr="experiment"), [ast.Constant(str(id_)), *_])):
                return id_
        return None

    def as_a_cell(self) -> Cell:
        """Comments take the place of the lines above, so that a line's number stays true."""
        return Cell(self.cell.number, "#\n" * (self.line - 1) + self.source, id=self.cell.id)


def defines(source: str, function: str) -> bool:
    """Say whether a cell answers with this function, even if Python cannot read the cell."""
    return bool(re.search(rf"^[ \t]*def\s+{function}\b|^{function}\s*=(?!=)", source, re.MULTILINE))


def checks_in(cell: Cell) -> list[tuple[str, str]]:
    """Return the id and the function of each check that a cell makes."""
    found = statements([cell]) if "check" in cell.source else []
    return [each.checks for each in found if each.checks]


def statements(cells: Iterable[Cell], as_python: Callable[[str], str] = str) -> list[Statement]:
    """Return the code's statements. In a cell with a syntax error, return those that are sound.

    ``as_python`` translates IPython's own syntax. Without it, that counts as an error.
    """
    found = []
    for cell in (cell for cell in cells if cell.kind == "code"):
        source = re.sub(r"\A\s*%%.*", "", cell.source)
        whole = _parse(cell, source, as_python)
        if whole is None:
            whole = [s for block in _blocks(source) for s in _parse(cell, block, as_python) or []]
        found += whole
    return found


def needed(among: Sequence[Statement], names: Iterable[str]) -> list[Statement]:
    """Return the statements that these names depend on, in their order."""
    modules = {name for each in among if each.is_import for name in each.sets}
    # A line such as `np.allclose(a, b)` looks like a change to `np`, and is none.
    setting = [s for s in among if not (isinstance(s.node, ast.Expr) and s.sets <= modules)]
    wanted = {*names, ANY_NAME}
    while more := {name for s in setting if s.sets & wanted for name in s.reads} - wanted:
        wanted |= more
    return [each for each in setting if each.sets & wanted]


@functools.lru_cache(maxsize=512)
def free_names(code: CodeType) -> frozenset[str]:
    """Return the names that compiled code reads from outside itself."""
    inner = (free_names(each) for each in code.co_consts if isinstance(each, CodeType))
    # Not co_names, which also holds the `values` of `x.values()`.
    steps = dis.get_instructions(code)
    outside = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    return frozenset({*outside, *code.co_freevars}.union(*inner) - {*code.co_cellvars})


def _blocks(source: str) -> list[str]:
    """A block starts at each unindented line, unless that carries on from the one before."""
    blocks, lines = [""], 0
    for part in re.split(r"\n(?=[^\s#)\]}])(?!(?:else|elif|except|finally)\b)", source):
        blocks[-1] += f"{part}\n"
        lines += part.count("\n") + 1
        if not part.startswith("@"):
            blocks.append("#\n" * lines)  # so that its lines keep their numbers
    return blocks


def _parse(cell: Cell, source: str, as_python: Callable[[str], str]) -> list[Statement] | None:
    try:
        with ONE_PARSE_AT_A_TIME, warnings.catch_warnings(action="ignore"):  # such as for "\d"
            return [Statement(cell, *fields) for fields in _read(as_python(source))]
    except _PARSE_ERRORS:
        return None


@functools.lru_cache(maxsize=1024)  # most cells are read for each exercise, and for each student
def _read(python: str) -> list[_Fields]:
    return [_fields_of(node, python.split("\n")) for node in ast.parse(python).body]


def _fields_of(node: ast.stmt, lines: list[str]) -> _Fields:
    first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
    is_whole_lines = isinstance(node, _DEFINITIONS)
    source = "\n".join(lines[first - 1 : node.end_lineno]) if is_whole_lines else ast.unparse(node)
    code = compile(ast.Module([node], []), "<cell>", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    return node, source, first, frozenset(_set_by(node)), free_names(code)


def _set_by(node: ast.AST) -> set[str]:
    if isinstance(node, _IMPORTS):
        return {alias.asname or alias.name.partition(".")[0] for alias in node.names}
    if isinstance(node, _DEFINITIONS):
        return {node.name}
    if isinstance(node, ast.Expr):  # only a method, such as table.update(...), sets anything
        method = getattr(node.value, "func", None)
        return _owner(method) if isinstance(method, ast.Attribute) else set()
    if isinstance(getattr(node, "ctx", None), ast.Store) and not hasattr(node, "elts"):
        return _owner(node)
    if isinstance(node, ast.comprehension | ast.Lambda):
        return set()
    return {name for child in ast.iter_child_nodes(node) for name in _set_by(child)}


def _owner(node: ast.AST) -> set[str]:
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Starred):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()
