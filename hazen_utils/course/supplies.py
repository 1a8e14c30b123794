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

from hazen_utils.book.dependencies import Statement, statements
from hazen_utils.book.notebooks import Cell
from hazen_utils.page.lesson import MODULES, Supplies

_LARGEST = 100_000  # bytes of one variable


class Notebook:
    """Give it the cells in order. ``supplies`` says what has changed since it was last asked."""

    def __init__(self) -> None:
        self._names: dict[str, Any] = {"__name__": "__main__"}
        self._code: dict[str, tuple[object, str]] = {}
        self._sent: dict[str, tuple[str, str]] = {}
        self._unwanted = {"__name__", "__builtins__", "__doc__", "check"}

    def run(self, cell: Cell, is_supplied: bool = True) -> None:
        """Run a cell. The names that it is first to set go to the page only if it is supplied."""
        before = set(self._names)
        for statement in statements([cell]):
            if statement.checks or statement.source.startswith("plots."):
                continue  # they are slow, and set nothing
            # The cell has run in a kernel already. What needs one is left out of the page.
            with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
                exec(statement.source, self._names)
                for name, text in _code_for(statement):
                    self._code[name] = self._names[name], text
        if not is_supplied:
            self._unwanted |= set(self._names) - before

    def supplies(self) -> Supplies:
        now = {name: self._sendable(name) for name in self._names if name not in self._unwanted}
        new = {name: sent for name, sent in now.items() if sent != self._sent.get(name)}
        self._sent = now
        return Supplies(
            values={name: text for name, (kind, text) in new.items() if kind == "value"},
            code={name: text for name, (kind, text) in new.items() if kind == "code"},
            absent=[name for name, (kind, _) in new.items() if kind == "absent"],
        )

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


def _code_for(statement: Statement) -> Iterator[tuple[str, str]]:
    node = statement.node
    if isinstance(node, ast.Import | ast.ImportFrom):
        start = "import" if isinstance(node, ast.Import) else f"from {node.module} import"
        for alias in node.names:
            yield alias.asname or alias.name.partition(".")[0], f"{start} {ast.unparse(alias)}"
    elif statement.is_definition:
        yield from ((name, statement.source) for name in statement.sets)


def _is_in_the_page(value: object) -> bool:
    name = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", "builtins")
    return str(name).partition(".")[0] in {"numpy", "__main__", *sys.stdlib_module_names} or (
        name in [f"hazen_utils.{module}" for module in MODULES]
    )


class _PagePickler(pickle.Pickler):
    """Refuses a value that is made of anything that the page lacks, such as a pandas table."""

    def reducer_override(self, value: Any) -> Any:
        if (inspect.isclass(value) or inspect.isroutine(value)) and not _is_in_the_page(value):
            raise pickle.PicklingError
        return NotImplemented
