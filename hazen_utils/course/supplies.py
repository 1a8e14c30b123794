"""Running an exercise notebook, to find what it has set up by the time of each check."""

import ast
import base64
import contextlib
import inspect
import io
import pickle
import sys
from collections.abc import Iterator
from typing import Any

import matplotlib
import pandas as pd

import hazen_utils
from hazen_utils.book.answers import behind
from hazen_utils.book.chapters import Chapter, Check
from hazen_utils.book.dependencies import Statement, needed, statements
from hazen_utils.book.notebooks import Cell
from hazen_utils.book.writing import MODEL_ANSWER_TAG
from hazen_utils.models.inputs import stand_ins
from hazen_utils.models.inputs.stand_in_index import Index
from hazen_utils.page.lesson import MODULES, Step, Supplies

_LARGEST = 2_000_000  # bytes of one variable
_NEEDS_PANDAS_OR_SCIPY = "hazen_utils.models.economics"


class Notebook:
    """Give it the cells in order. ``supplies`` says what has changed since it was last asked."""

    def __init__(self) -> None:
        matplotlib.use("agg")  # or an author's plt.show() would open a window, and wait
        self._names: dict[str, Any] = {"__name__": "__main__"}
        self._code: dict[str, tuple[object, str]] = {}
        self._sent: dict[str, tuple[str, str]] = {}
        self._unwanted = {"__name__", "__builtins__", "__doc__", "ask", "check"}

    def run(self, cell: Cell, is_supplied: bool = True) -> None:
        """Run a cell. The names that it is first to set go to the page only if it is supplied."""
        before = set(self._names)
        for statement in statements([cell]):
            if statement.checks or statement.asks or statement.source.startswith("plots."):
                continue  # they are slow, and set nothing
            # The cell has run in a kernel already. What needs one is left out of the page.
            with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
                exec(statement.source, self._names)
                for name, text in _code_for(statement):
                    self._code[name] = self._names[name], text
        if not is_supplied or MODEL_ANSWER_TAG in cell.tags:
            self._unwanted |= set(self._names) - before

    def supplies(self) -> Supplies:
        now = {name: self._sendable(name) for name in self._names if name not in self._unwanted}
        new = {name: sent for name, sent in now.items() if sent != self._sent.get(name)}
        self._sent = now
        return _by_kind(new)

    def supplies_for(self, cell: Cell) -> Supplies:
        """Return only what a cell reads from those above it, and what that reads in turn."""
        own = statements([cell])
        wanted, sent = {name for each in own for name in each.reads}, dict[str, tuple[str, str]]()
        while unsent := (wanted & self._names.keys()) - sent.keys():
            for name in unsent:
                sent[name] = ("absent", "") if name in self._unwanted else self._sendable(name)
                if sent[name][0] == "code":
                    wanted.update(*(each.reads for each in statements([Cell(0, sent[name][1])])))
        return _by_kind({name: sent[name] for name in self._names if name in sent})

    def _sendable(self, name: str) -> tuple[str, str]:
        value = self._names[name]
        if name in self._code and self._code[name][0] is value:
            return ("code", self._code[name][1]) if _is_in_the_page(value) else ("absent", "")
        try:
            _PagePickler(content := io.BytesIO(), protocol=4).dump(value)
        except Exception:
            return "absent", ""
        if content.tell() > _LARGEST:
            return "absent", ""
        return "value", base64.b64encode(content.getvalue()).decode()


def _by_kind(sent: dict[str, tuple[str, str]]) -> Supplies:
    return Supplies(
        values={name: text for name, (kind, text) in sent.items() if kind == "value"},
        code={name: text for name, (kind, text) in sent.items() if kind == "code"},
        absent=[name for name, (kind, _) in sent.items() if kind == "absent"],
    )


def lacked_by(chapter: Chapter, check: Check, steps: list[Step]) -> str:
    """Name something that the solution's own answer uses and the page lacks, if there is any."""
    absent: set[str] = set()
    for task, supplies in steps:
        absent = absent - {*supplies.values, *supplies.code} | {*supplies.absent}
        if task.id == check.id:
            break
    # A variable goes to the page as its value, so what made it does not matter.
    answers = {each.answer.id for each in chapter.checks}
    code = [s for s in behind(chapter, check.function) if s.is_definition or s.cell.id in answers]
    used = needed(code, [check.function])
    lacking = {name for each in used for name in each.reads} & absent
    for node in (node for each in used for node in ast.walk(each.node)):
        if isinstance(node, ast.Import):
            lacking |= {a.name for a in node.names if not _has_module(a.name)}
        elif isinstance(node, ast.ImportFrom) and node.module == hazen_utils.__name__:
            names = (alias.name for alias in node.names)
            lacking |= {n for n in names if not _is_in_the_page(getattr(hazen_utils, n, None))}
        elif isinstance(node, ast.ImportFrom) and not _has_module(str(node.module)):
            lacking.add(str(node.module))
    return min(lacking - {"check"}, default="")


def _code_for(statement: Statement) -> Iterator[tuple[str, str]]:
    node = statement.node
    if isinstance(node, ast.Import | ast.ImportFrom):
        start = "import" if isinstance(node, ast.Import) else f"from {node.module} import"
        for alias in node.names:
            yield alias.asname or alias.name.partition(".")[0], f"{start} {ast.unparse(alias)}"
    elif statement.is_definition:
        yield from ((name, statement.source) for name in statement.sets)


def _is_in_the_page(value: object) -> bool:
    name = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
    return _has_module(name or "builtins")


def _has_module(name: str) -> bool:
    package, _, rest = name.partition(".")
    if package == hazen_utils.__name__:
        return rest.partition(".")[0] in MODULES and not name.startswith(_NEEDS_PANDAS_OR_SCIPY)
    return package in {"numpy", "__main__", *sys.stdlib_module_names}


def _stand_in_for(table: "pd.Series[Any] | pd.DataFrame") -> stand_ins.Series | stand_ins.DataFrame:
    if any(axis.nlevels > 1 for axis in table.axes):
        raise pickle.PicklingError
    axes = [Index(axis.tolist(), axis.name) for axis in table.axes]
    if isinstance(table, pd.Series):
        return stand_ins.Series(table.to_numpy(), axes[0], table.name)
    return stand_ins.DataFrame(table.to_numpy(), *axes)


class _PagePickler(pickle.Pickler):
    """Refuses a value that is made of anything that the page lacks, such as a figure."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, pd.Series | pd.DataFrame):
            return _stand_in_for(value).__reduce__()
        if (inspect.isclass(value) or inspect.isroutine(value)) and not _is_in_the_page(value):
            raise pickle.PicklingError
        return NotImplemented
