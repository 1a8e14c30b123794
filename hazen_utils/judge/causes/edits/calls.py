"""Edits to a call: its function, its arguments, and whether it belongs."""

import ast
import itertools
import re
from collections.abc import Iterator

from hazen_utils.judge.causes.edits.edit import Options, Scope
from hazen_utils.judge.causes.edits.kinds import Kind

_CONFUSED = [
    {"min", "max"},
    {"argmin", "argmax", "max"},
    {"sum", "mean", "prod", "max", "len", "cumsum"},
    {"mean", "median", "std", "var"},
    {"stdev", "variance", "mean"},
    {"cumsum", "cumprod", "prod"},
    {"exp", "log", "sqrt"},
    {"log", "log10", "log2"},
    {"any", "all"},
    {"zeros", "ones", "eye"},
    {"zeros_like", "ones_like"},
    {"append", "extend"},
    {"dot", "multiply"},
    {"get", "pop"},
    {"floor", "ceil"},
]
VIEWS = ("keys", "values", "items")
_REDUCERS = {"sum", "mean", "max", "min", "argmax", "argmin", "prod", "cumsum"}
ROUNDERS = {"round", "around", "rint", "int", "floor"}
NUMPY = "__import__('numpy')"


def of_a_call(node: ast.expr, scope: Scope) -> Options:
    if not isinstance(node, ast.Call):
        return
    start, dot, name = scope.text(node.func).rpartition(".")
    given, named = list(map(scope.text, node.args)), list(map(scope.text, node.keywords))

    def call(function: str, *arguments: str) -> str:
        return f"{function}({', '.join(arguments)})"

    function = start + dot + name
    for other in sorted(set().union(*(family for family in _CONFUSED if name in family)) - {name}):
        is_built_in = other in ("min", "max", "sum", "len", "any", "all")
        home = start + dot if dot or is_built_in else f"{NUMPY}."
        yield Kind.FUNCTION, call(home + other, *given, *named)
    for other in VIEWS if name in VIEWS and dot else ():
        yield Kind.PARTS, call(f"{start}.{other}")
    match node.args:
        case [ast.GeneratorExp(ast.BinOp(left, ast.Add(), right)) as terms] if name == "sum":
            loops = "".join(map(ast.unparse, terms.generators))
            for once, each in itertools.permutations(map(scope.wrapped, (left, right))):
                yield Kind.TERM, f"{once} + sum({each} {loops})"
    if name in ("len", "sum") and given and not dot:
        yield Kind.FUNCTION, f"sum(({given[0]}).values())"
    if name == "set":
        yield Kind.SET, call("list", *given)
    if name == "zip":
        yield Kind.FUNCTION, call("__import__('itertools').product", *given)
    if name == "fromkeys" and len(given) == 2:
        yield Kind.SHARED, f"{{name_: {given[1]} for name_ in {given[0]}}}"
    if name in _REDUCERS and dot and not named:
        yield from ((Kind.AXIS, call(function, *given, f"axis={axis}")) for axis in (0, 1))
        for axis, outer in itertools.product((0, 1), ("mean", "sum", "max")):
            yield Kind.STAGES, f"{call(function, *given, f'axis={axis}')}.{outer}()"
    if name in ("dict", "list", "copy", "array") and not isinstance(
        [node, *node.args][-1], ast.List
    ):
        copied = given[0] if given else start
        yield Kind.START, f"dict.fromkeys({copied}, 0.0)"
        yield Kind.START, f"0.0 * {NUMPY}.array({copied})"
    if name in ("min", "max", "sorted") and given and not named:
        yield Kind.PARTS, call(function, *given, f"key=({given[0]}).get")
    if name in ("array", "full", "repeat", "zeros_like", "ones_like", "full_like"):
        yield Kind.WHOLE, f"{scope.text(node)} * 1.0"
    if name == "get" and given:
        yield Kind.NUMBER if given[1:] else Kind.DEFAULT, call(function, given[0], "0")
    match node.func:
        case ast.Attribute(ast.Subscript(table, row), "get") if given:
            turned = f"{scope.wrapped(table)}[{given[0]}].get"
            yield Kind.SWAP, call(turned, scope.text(row), *given[1:])
    if name == "range" and given:
        ends = ["0", *given] if len(given) == 1 else given
        for first, last in itertools.product(("- 1", "", "+ 1"), repeat=2):
            if first or last:
                yield Kind.BOUND, call(name, f"{ends[0]} {first}", f"{ends[1]} {last}", *ends[2:])
    if name == "enumerate" and given:
        yield from ((Kind.BOUND, call(name, given[0], first)) for first in "01")
    yield from ((Kind.SWAP, call(function, *order, *named)) for order in swapped(given))
    for place in range(len(named)):
        yield Kind.EXTRA, call(function, *given, *named[:place], *named[place + 1 :])
    is_a_method = not re.fullmatch(r"|(np|math)[.\w]*", start)
    for inner in [*given[:1], *[start] * is_a_method]:
        yield (
            Kind.ROUNDING if name in ROUNDERS else Kind.PARTS if name in VIEWS else Kind.EXTRA,
            inner,
        )
    if name[:1].isupper() or not dot:  # an argument left out of a call to a helper or a model
        yield from (
            (Kind.MISSING, call(function, *given, more, *named)) for more in scope.arguments
        )


def swapped(parts: list[str]) -> Iterator[list[str]]:
    for i, j in itertools.combinations(range(len(parts)), 2):
        yield [parts[j] if k == i else parts[i] if k == j else part for k, part in enumerate(parts)]
