"""The place where an error arose: the piece of code that failed, and what its names stood for."""

import ast
import inspect
import itertools
from types import FrameType, TracebackType
from typing import Any

import numpy as np

from hazen_utils.judge.key import Function, Inputs
from hazen_utils.judge.running.source import parsed

UNKNOWN = object()
_KINDS = {
    "a dict": dict,
    "a list": list,
    "a tuple": tuple,
    "a set": set,
    "text": str,
    "an array": np.ndarray,
    "a single number": int | float | np.number,
    "None": type(None),
}


class Scene:
    """``node`` is the expression or statement that failed, if the source is at hand."""

    def __init__(self, error: BaseException, function: Function, arguments: Inputs) -> None:
        self.error, self.arguments = error, arguments
        self.frame: FrameType | None = None
        self.node: ast.AST | None = None
        self.library = ""  # where the error was raised, if not in the learner's own code
        notebook = getattr(inspect.unwrap(function), "__globals__", None)
        step, own = error.__traceback__, None
        while step:
            is_own = step.tb_frame.f_globals is notebook
            own = step if is_own else own
            self.library = "" if is_own else str(step.tb_frame.f_globals.get("__name__"))
            step = step.tb_next
        if own:
            self.frame, self.node = own.tb_frame, _node_at(own)

    def value(self, node: ast.AST | None) -> Any:
        """Look up a name, an entry or a field, without running any of the learner's code."""
        try:
            match node:
                case ast.Constant(constant):
                    return constant
                case ast.Name(name) if self.frame:
                    return {**self.frame.f_globals, **self.frame.f_locals}[name]
                case ast.Attribute(owner, field):
                    held = self.value(owner)
                    is_ours = type(held).__module__.startswith("hazen_utils.")
                    return getattr(held, field) if is_ours else vars(held)[field]
                case ast.Subscript(owner, index) if type(self.value(owner)) in _KINDS.values():
                    return self.value(owner)[self.value(index)]
        except (LookupError, TypeError, AttributeError):
            pass
        return UNKNOWN

    def first_that_is(self, *kinds: str) -> str:
        """Describe the outermost part of the failing code that is of one of these kinds."""
        parts = ast.walk(self.node) if self.node else ()
        inside_another: set[ast.AST] = set()
        for part in parts:
            value = self.value(part)
            if part not in inside_another and kind_of(value) in kinds:
                return f"`{ast.unparse(part)}` is {kind_of(value)}"
            if value is not UNKNOWN or isinstance(part, ast.Attribute | ast.Subscript):
                inside_another |= set(ast.walk(part))
        return ""

    def comes_from(self, node: ast.AST) -> str:
        """Say whether a value is in an "argument", in the "notebook", or the function's "own"."""
        value = self.value(node)
        if any(value is part for part in _parts_of(self.arguments)):
            return "argument"
        while isinstance(node, ast.Attribute | ast.Subscript):
            node = node.value
        is_outside = (
            isinstance(node, ast.Name) and self.frame and node.id not in self.frame.f_locals
        )
        return "notebook" if is_outside else "own"


def kind_of(value: object) -> str:
    if value is UNKNOWN:
        return ""
    if inspect.isroutine(value):
        return "a function"
    known = (words for words, kind in _KINDS.items() if isinstance(value, kind))
    return next(known, f"a `{type(value).__name__}`")


def _parts_of(value: Any) -> list[Any]:
    inner = value.values() if isinstance(value, dict) else value if type(value) is list else ()
    containers = (each for each in inner if isinstance(each, dict | list | np.ndarray))
    return [value, *(part for each in containers for part in _parts_of(each))]


def _node_at(step: TracebackType) -> ast.AST | None:
    code = step.tb_frame.f_code
    span = next(itertools.islice(code.co_positions(), step.tb_lasti // 2, None), None)
    nodes = (node for node in ast.walk(parsed(code)) if isinstance(node, ast.expr | ast.stmt))
    found = [n for n in nodes if (n.lineno, n.end_lineno, n.col_offset, n.end_col_offset) == span]
    node = found[-1] if found else None
    # Python blames a whole loop or comprehension for what it cannot loop over.
    if isinstance(node, ast.For):
        return node.iter
    if isinstance(node, ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp):
        return node.generators[0].iter
    return node
