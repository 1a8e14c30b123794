"""One edit, and the function in which it is made."""

import ast
import contextlib
import functools
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from hazen_utils.judge.causes.edits.kinds import Kind

_CODE = (ast.stmt, ast.expr, ast.comprehension, ast.keyword, ast.arguments)
_SHORT = 10  # nodes
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


# Each kind of slip that a node may hold, with the code to put in its place.
Options = Iterator[tuple[Kind, str]]


class Change(NamedTuple):
    """Put ``new`` in a node's field, or at an index in it. Text is parsed only when it is tried."""

    owner: ast.AST
    field: str
    place: int | None
    new: Any


@dataclass(frozen=True, eq=False)
class Edit:
    """Edits that share a habit are also tried all together. ``emptied`` are notebook variables."""

    kind: Kind
    function: str
    lines: tuple[int, ...]
    changes: tuple[Change, ...]
    habits: tuple[object, ...] = ()
    emptied: tuple[str, ...] = ()
    follows: "Edit | None" = None  # which must be made first

    @staticmethod
    def together(edits: Sequence["Edit"]) -> "Edit":
        lines = tuple(sorted({line for edit in edits for line in edit.lines}))
        return replace(edits[0], lines=lines, changes=sum((edit.changes for edit in edits), ()))

    def parsed(self) -> "Edit":
        """Return the same edit with nodes in place of text, so that they can be edited in turn."""
        changes = (c._replace(new=_node_for(c)) for c in self.changes)
        return replace(self, changes=tuple(changes))

    @contextlib.contextmanager
    def made(self) -> Iterator[list[ast.AST]]:
        """Change the syntax tree, and put it back afterwards: a copy would take longer.

        Yield the nodes that are changed or new.
        """
        touched, undo = [], []
        try:
            for owner, field, place, new in self.parsed().changes:
                held = getattr(owner, field)
                undo.append((owner, field, held))
                touched.append(owner)
                for each in new if isinstance(new, list) else [new]:
                    touched += ast.walk(each)
                if place is not None:
                    new = [*held[:place], new, *held[place + 1 :]]
                setattr(owner, field, new)
            yield touched
        finally:
            for step in reversed(undo):
                setattr(*step)

    def clashes_with(self, other: "Edit") -> bool:
        """Say whether both change one place, or one moves what the other finds by its place."""
        return any(
            a.owner is b.owner and a.field == b.field and (a.place == b.place or None in places)
            for a in self.changes
            for b in other.changes
            for places in [(a.place, b.place)]
        )


def _node_for(change: Change) -> Any:
    owner, field, place, code = change
    if not isinstance(code, str):
        return code
    old = getattr(owner, field) if place is None else getattr(owner, field)[place]
    parsed: Any = statement("\n" * (old.lineno - 1) + _as_a_statement(code, old))
    if isinstance(old, ast.stmt):
        return parsed
    return parsed.targets[0] if isinstance(parsed, ast.Assign) else parsed.value.slice


def _as_a_statement(code: str, old: ast.AST) -> str:
    if isinstance(old, ast.stmt):
        return code
    return f"{code} = 0" if isinstance(getattr(old, "ctx", None), ast.Store) else f"_[{code}]"


def statement(code: str) -> ast.stmt:
    return ast.parse(code).body[0]


class Scope:
    """A function's definition, with each node's place in it and the names in use there."""

    def __init__(
        self, definition: ast.FunctionDef, outside: Collection[str], words: Collection[str]
    ) -> None:
        self.definition, self.outside = definition, outside
        self.arguments = [each.arg for each in definition.args.args]
        self.places: dict[ast.AST, tuple[ast.AST, str, int | None]] = {}
        self.nodes = list(self._walk(definition))
        texts = (n.value for n in self.nodes if isinstance(n, ast.Constant))
        self.words = list(dict.fromkeys([*(t for t in texts if isinstance(t, str)), *words]))
        self.text = functools.cache(ast.unparse)
        stored = [n for n in self.nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
        own = [n for n in stored if not isinstance(self.above(n, ast.comprehension), ast.AST)]
        self.variables = list(dict.fromkeys([*self.arguments, *(n.id for n in own)]))
        # The first line at which each variable can have a value. A loop comes back to its start.
        self._set_from = dict.fromkeys(self.arguments, 0)
        for name in own:
            loops = [each for each in self.ancestors(name) if isinstance(each, ast.For | ast.While)]
            self._set_from.setdefault(name.id, min(n.lineno for n in (name, *loops)))

    @functools.cached_property
    def phrases(self) -> list[str]:
        """Return the short expressions of the function, which may be needed somewhere else too."""
        parts = (n for n in self.nodes if isinstance(n, ast.Subscript | ast.Call | ast.BinOp))
        short = (n for n in parts if sum(map(self.places.__contains__, ast.walk(n))) <= _SHORT)
        return list(dict.fromkeys(map(self.wrapped, short)))

    def _walk(self, owner: ast.AST) -> Iterator[ast.AST]:
        for field, held in ast.iter_fields(owner):
            children = enumerate(held) if isinstance(held, list) else [(None, held)]
            for place, node in children:
                if isinstance(node, _CODE) and not _only_tells(node, field):
                    self.places[node] = owner, field, place
                    yield node
                    yield from self._walk(node)

    def parent(self, node: ast.AST) -> ast.AST:
        return self.places[node][0]

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.places:
            yield (node := self.parent(node))

    def above(self, node: ast.AST, kind: Any) -> Any:
        return next((each for each in self.ancestors(node) if isinstance(each, kind)), None)

    def loop_variables(self, node: ast.AST) -> list[str]:
        """Return the variables of the loops and comprehensions around a node, innermost first."""
        loops = (
            loop
            for each in self.ancestors(node)
            for loop in ([each] if isinstance(each, ast.For) else getattr(each, "generators", []))
        )
        return [name for loop in loops for name in names_in(loop.target)]

    def visible(self, node: ast.AST) -> list[str]:
        parameters = [each.arg for inner in self._functions(node) for each in inner.args.args]
        names = dict.fromkeys([*self.loop_variables(node), *parameters, *self.variables])
        return [name for name in names if name != "_"]

    def usable(self, node: ast.expr) -> list[str]:
        """Leave out the visible names that have no value yet where this node is read."""
        if self._functions(node)[1:] or not is_read(node):  # an inner function may be called later
            return self.visible(node)
        own = self.loop_variables(node)
        return [n for n in self.visible(node) if n in own or self._set_from[n] <= node.lineno]

    def _functions(self, node: ast.AST) -> list[ast.Lambda | ast.FunctionDef]:
        return [e for e in self.ancestors(node) if isinstance(e, ast.Lambda | ast.FunctionDef)]

    def wrapped(self, node: ast.AST) -> str:
        """Return a node's text, fit to stand inside any other expression."""
        return f"({self.text(node)})"

    def change(self, node: ast.AST, new: Any) -> Change:
        return Change(*self.places[node], new)

    def edit(self, kind: Kind, at: Any, *changes: Change, habits: tuple[object, ...] = ()) -> Edit:
        return Edit(kind, self.definition.name, (at.lineno,), changes, habits)

    def swap(self, kind: Kind, node: ast.AST, new: str, *habits: object) -> Edit:
        """Return the edit that puts other code in a node's place."""
        return self.edit(kind, node, self.change(node, new), habits=habits)


def names_in(node: ast.AST) -> list[str]:
    return [each.id for each in ast.walk(node) if isinstance(each, ast.Name)]


def is_read(node: ast.expr) -> bool:
    return not isinstance(getattr(node, "ctx", None), ast.Store | ast.Del)


def called(node: ast.AST) -> str:
    """Return the name of the function or method that a node calls, if it calls one."""
    match node:
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
            return name
    return ""


def _only_tells(node: ast.AST, field: str) -> bool:
    """Docstrings, prints and annotations change no result."""
    match node:
        case ast.Expr(ast.Constant()) | ast.Expr(ast.Call(ast.Name("print"))) | ast.JoinedStr():
            return True
    return field in ("annotation", "returns", "decorator_list")
