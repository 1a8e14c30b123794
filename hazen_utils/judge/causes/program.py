"""A learner's function as a syntax tree, and copies of it that cannot touch the notebook."""

import ast
import inspect
import io
import pickle
import warnings
from collections.abc import Collection, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

from hazen_utils.book.dependencies import free_names
from hazen_utils.judge.causes.guards import GUARDS, guarded, risky_in
from hazen_utils.judge.key import Function
from hazen_utils.judge.running.source import line_of, parsed

# Code that uses anything else could leave a trace outside its copy, and is not run again.
_HARMLESS = {
    *("builtins", "cmath", "collections", "copy", "decimal", "fractions", "functools", "heapq"),
    *("itertools", "math", "operator", "random", "statistics", "typing", "warnings", "bisect"),
    *("hazen_utils", "numpy", "pandas", "scipy", "copyreg"),
}
_BUILT_IN_AND_REACHES_OUT = {
    *("open", "exec", "eval", "globals", "__import__", "breakpoint", "display", "get_ipython"),
    *("exit", "quit", "help", "setattr"),
}
# These count as parts of a library. A learner's own variable may be called anything.
_REACHES_OUT = {
    *_BUILT_IN_AND_REACHES_OUT,
    *("check", "plots", "plot", "hist", "dump", "tofile"),
    *("save", "savez", "savez_compressed", "savetxt", "memmap", "seterr", "set_option", "options"),
    *("to_csv", "to_excel", "to_json", "to_pickle", "to_parquet", "to_html", "to_clipboard"),
    *("set_printoptions", "getcontext"),
}


class Program:
    """The function, the notebook's functions that it calls, and the variables that they read.

    Attributes
    ----------
    definitions
        By name, the learner's own function first. There are none if its source is not at hand.
    variables
        The notebook's data that they mention.
    can_be_copied
        Whether running a copy is sure to leave everything else as it was.
    nodes_compiled
        A running count, as a measure of work.
    """

    def __init__(self, function: Function) -> None:
        self.definitions: dict[str, ast.FunctionDef] = {}
        self.variables: dict[str, Any] = {}
        self.can_be_copied = True
        self._codes: dict[str, CodeType] = {}
        self._shared: dict[str, Any] = {}
        self._data = b""
        self._unedited: dict[str, CodeType] = {}
        self._risky: dict[str, list[ast.AST]] = {}
        self._sizes: dict[str, int] = {}
        self.nodes_compiled = 0
        self.name = getattr(function, "__name__", "")
        self._add(self.name, function)
        try:
            _Copier(content := io.BytesIO()).dump(self.variables)
            self._data = content.getvalue()
        except Exception:
            self.can_be_copied = False

    def _add(self, name: str, function: Function) -> None:
        function = inspect.unwrap(function)
        node = _definition_of(function) if isinstance(function, FunctionType) else None
        if node is None:
            self.can_be_copied = False
            return
        node.name = name
        self.definitions[name], self._codes[name] = node, function.__code__
        cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
        outside = function.__globals__ | {name: cell.cell_contents for name, cell in cells}
        self._risky[name], self._sizes[name] = risky_in(node), _size_of(node)
        free = free_names(function.__code__)
        self.can_be_copied &= not any(map(_reaches_out, ast.walk(node)))
        self.can_be_copied &= _BUILT_IN_AND_REACHES_OUT.isdisjoint(free - set(outside))
        heading = [node.args, *node.decorator_list, *filter(None, [node.returns])]
        used = {n.id for part in heading for n in ast.walk(part) if isinstance(n, ast.Name)}
        names = {n.id for n in ast.walk(node) if isinstance(n, ast.Name)}
        for each in sorted(names & (used | free) & set(outside)):
            value = outside[each]
            if each in self.definitions:
                continue
            if getattr(inspect.unwrap(value), "__globals__", None) is function.__globals__:
                self._add(each, value)
            elif (
                isinstance(value, ModuleType) or inspect.isroutine(value) or inspect.isclass(value)
            ):
                self._shared[each] = value
                self.can_be_copied &= _is_harmless(value)
            else:
                self.variables[each] = value

    def where(self, name: str, number: int) -> str:
        return line_of(self._codes[name], number)

    def nodes(self) -> Iterator[ast.AST]:
        return (node for each in self.definitions.values() for node in ast.walk(each))

    def compiled(self, edited: Collection[str], touched: list[ast.AST]) -> list[CodeType]:
        """Compile the definitions as they now stand, the helpers first.

        ``edited`` names those that have been changed, and ``touched`` has their new nodes.
        """
        for name in self.definitions.keys() - self._unedited.keys() - set(edited):
            self._unedited[name] = self._compile(name, [])
        return [
            self._compile(name, touched) if name in edited else self._unedited[name]
            for name in reversed(self.definitions)
        ]

    def _compile(self, name: str, touched: list[ast.AST]) -> CodeType:
        self.nodes_compiled += self._sizes[name]
        with guarded([*self._risky[name], *touched]), warnings.catch_warnings(action="ignore"):
            return compile(ast.Module([self.definitions[name]], []), "<trial>", "exec")

    def copy(self, codes: list[CodeType], emptied: Collection[str] = ()) -> Function:
        """Return a function that runs compiled definitions, among variables of their own."""

        def function(*arguments: Any) -> Any:
            for code in codes:
                exec(code, names)
            return names[self.name](*arguments)

        names = {"__name__": "trial", **GUARDS, **self._shared}
        names |= pickle.loads(self._data)
        names |= {name: type(names[name])() for name in emptied}
        return function


def _definition_of(function: FunctionType) -> ast.FunctionDef | None:
    code, found = function.__code__, []
    for node in ast.walk(parsed(code)):
        if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
            if min([node.lineno, *(d.lineno for d in node.decorator_list)]) == code.co_firstlineno:
                found.append(node)
        elif isinstance(node, ast.Lambda) and code.co_name == "<lambda>":
            names = tuple(each.arg for each in node.args.args)
            if (node.lineno, names) == (code.co_firstlineno, code.co_varnames[: code.co_argcount]):
                definition: Any = ast.parse("def name(): return").body[0]
                definition.args, definition.body[0].value = node.args, node.body
                for part in (definition, definition.body[0]):
                    ast.copy_location(part, node)
                found.append(definition)
    return found[0] if len(found) == 1 else None


def _reaches_out(node: ast.AST) -> bool:
    if isinstance(node, ast.Import | ast.ImportFrom):
        names = [alias.name for alias in node.names]
        modules = names if isinstance(node, ast.Import) else [node.module or ""]
        words = {word for name in [*names, *modules] for word in name.split(".")}
        return bool({m.partition(".")[0] for m in modules} - _HARMLESS or words & _REACHES_OUT)
    if isinstance(node, ast.Attribute):
        return node.attr in _REACHES_OUT or not isinstance(node.ctx, ast.Load)
    return False


def _size_of(definition: ast.FunctionDef) -> int:
    """Constants are left out, so that a docstring changes nothing."""
    parts = (node for node in ast.walk(definition) if isinstance(node, ast.expr))
    return sum(not isinstance(part, ast.Constant) for part in parts)


def _is_harmless(value: Any) -> bool:
    owner = getattr(value, "__self__", None)
    if owner is not None and not isinstance(owner, ModuleType):
        return False  # a method, tied to one of the notebook's objects
    module = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    words = [*str(module).lstrip("_").split("."), getattr(value, "__name__", "")]
    return words[0] in _HARMLESS and _REACHES_OUT.isdisjoint(words)


class _Copier(pickle.Pickler):
    """Refuses data that holds the notebook's own functions or classes: they would not be copies."""

    def reducer_override(self, value: Any) -> Any:
        if (inspect.isfunction(value) or inspect.isclass(value)) and not _is_harmless(value):
            raise pickle.PicklingError
        return NotImplemented
