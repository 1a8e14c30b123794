"""Edits within a line. Each rule yields the kind of slip, and the code to put in a node's place."""

import ast
import copy
import itertools
import re
from collections.abc import Iterator

from hazen_utils.judge.causes.edits.brackets import SIGNS, sign_of
from hazen_utils.judge.causes.edits.edit import COMPREHENSIONS, Edit, Scope, names_in
from hazen_utils.judge.causes.edits.kinds import Kind
from hazen_utils.judge.causes.edits.statements import or_zero

Options = Iterator[tuple[Kind, str]]

_CONFUSED = [
    {"min", "max"},
    {"argmin", "argmax", "max"},
    {"sum", "mean", "prod", "max", "len", "cumsum"},
    {"mean", "median", "std", "var"},
    {"stdev", "variance", "mean"},
    {"cumsum", "cumprod", "prod"},
    {"exp", "log", "sqrt"},
    {"any", "all"},
    {"zeros", "ones", "eye"},
    {"zeros_like", "ones_like"},
    {"append", "extend"},
    {"dot", "multiply"},
    {"get", "pop"},
    {"floor", "ceil"},
]
_VIEWS = ("keys", "values", "items")
_REDUCERS = {"sum", "mean", "max", "min", "argmax", "argmin", "prod", "cumsum"}
_ROUNDERS = {"round", "around", "rint", "int", "floor"}
_COMPARISONS = [("<", "<=", ">", ">=", "==", "!="), ("in", "not in"), ("is", "is not", "==", "!=")]
_NUMPY = "__import__('numpy')"
_STEPS = ("1 - {}", "abs({})", "{} * 12", "{} / 12", "{} ** 0.5", "1 / {}", "sum({})")


def edits_in(scope: Scope) -> Iterator[Edit]:
    rules = (_names, _constants, _operators, _conditions, _calls, _entries, _containers, _counts)
    for node in scope.nodes:
        if not isinstance(node, ast.expr) or scope.places[node][1] == "func":
            continue
        seen = {old := scope.text(node)}
        for kind, new in (option for rule in (*rules, _omissions) for option in rule(node, scope)):
            if new not in seen:
                seen.add(new)
                yield scope.swap(kind, node, new, _habit(kind, node, old, new))


def _habit(kind: Kind, node: ast.expr, old: str, new: str) -> object:
    """Edits are alike if they make the same replacement, or take out a ``round``, and so on."""
    if kind in (Kind.ROUNDING, Kind.DEFAULT):
        return True
    if kind is Kind.VARIABLE and not _is_read(node):
        return None  # changed everywhere, it would only be renamed
    if kind is Kind.NOTEBOOK and old.endswith(f".{new}"):
        return True
    if kind is Kind.EXTRA and isinstance(node, ast.BinOp):
        return old.replace(new[1:-1], "", 1)
    if kind is Kind.OPERATOR and isinstance(node, ast.BinOp):
        return sign_of(node), sign_of(ast.parse(new, mode="eval").body)
    return None if kind is Kind.MISSING and not new.startswith("1 -") else (old, new)


def _is_read(node: ast.expr) -> bool:
    return not isinstance(getattr(node, "ctx", None), ast.Store | ast.Del)


def _names(node: ast.expr, scope: Scope) -> Options:
    if isinstance(node, ast.Name) and node.id in scope.visible(node):
        if _is_read(node) or isinstance(scope.parent(node), ast.Assign | ast.AugAssign):
            yield from ((Kind.VARIABLE, name) for name in scope.visible(node))
        if _is_read(node):
            yield from ((Kind.VARIABLE, entry) for entry in _entries_near(node, scope))
            if _is_a_position(node, scope):
                yield Kind.BOUND, "0"
    elif isinstance(node, ast.Name | ast.Attribute | ast.Subscript) and _is_read(node):
        if names_in(node) and set(names_in(node)) <= set(scope.outside):
            yield from ((Kind.NOTEBOOK, name) for name in scope.arguments)
        elif isinstance(node, ast.Subscript):
            yield from ((Kind.VARIABLE, name) for name in scope.visible(node))
    if (
        isinstance(node, ast.Name | ast.Subscript)
        and _is_read(node)
        and sign_of(scope.parent(node))
    ):
        yield from ((Kind.PHRASE, phrase) for phrase in scope.phrases)


def _entries_near(node: ast.expr, scope: Scope) -> list[str]:
    """Return what the innermost loop could look up here, and the latest entry of a list."""
    owner, field, _ = scope.places[node]
    if isinstance(owner, ast.Attribute) or (isinstance(owner, ast.Subscript) and field == "value"):
        return []
    loop = scope.loop_variables(node)[:1]
    if isinstance(inner := scope.above(node, ast.For | ast.While), ast.While):
        loop += [name for name in names_in(inner.test) if name in scope.variables][:1]
    looked_up = (n.value for n in scope.nodes if isinstance(n, ast.Subscript | ast.Attribute))
    held = dict.fromkeys(n.id for n in looked_up if isinstance(n, ast.Name))
    return [
        f"{name}[{at}]" for name in held if name in scope.variables for at in loop and [*loop, "-1"]
    ]


def _constants(node: ast.expr, scope: Scope) -> Options:
    if not isinstance(node, ast.Constant) or node.value is None:
        return
    value, owner = node.value, scope.parent(node)
    if isinstance(value, bool):
        yield Kind.COMPARISON, str(not value)
    elif isinstance(value, str):
        yield from ((Kind.WORD, repr(word)) for word in scope.words)
    elif isinstance(owner, ast.keyword) and owner.arg == "axis":
        yield from ((Kind.AXIS, axis) for axis in ("0", "1", "None"))
    elif isinstance(value, int | float):
        kind = Kind.BOUND if _is_a_position(node, scope) else Kind.NUMBER
        yield from ((kind, f"({value} {step})") for step in ("+ 1", "- 1"))
        yield Kind.WHOLE, str(float(value))
        if value and kind is Kind.NUMBER:
            yield Kind.SIGN, f"({-value})"
        others = ["0", "1", "-1", "0.5", "12", "1 / 12", "1e300", "-1e300"]
        others += ["10_000"] * (value >= 20)  # a horizon
        same = (str(value).removesuffix(".0"), "-0.0")
        yield from ((Kind.NUMBER, other) for other in others if other not in same)
        yield from ((Kind.TYPED_IN, f"len({name})") for name in scope.arguments)
        pairs = itertools.permutations(scope.arguments, 2) if value and kind is Kind.NUMBER else ()
        yield from ((Kind.TYPED_IN, f"{held}[{at}]") for held, at in pairs)
    yield from ((Kind.TYPED_IN, name) for name in scope.arguments)
    yield from ((Kind.VARIABLE, name) for name in scope.visible(node))


def _operators(node: ast.expr, scope: Scope) -> Options:
    if isinstance(node, ast.UnaryOp):
        yield (
            Kind.COMPARISON if isinstance(node.op, ast.Not) else Kind.SIGN,
            scope.text(node.operand),
        )
    if not isinstance(node, ast.BinOp) or not (sign := sign_of(node)):
        return
    left, right = scope.wrapped(node.left), scope.wrapped(node.right)
    if not names_in(node):
        yield from ((Kind.NUMBER, number) for number in ("12", "1 / 12", "365.25 / 7"))
    if sign in "+-":  # the two weights of an average, say
        factors = [
            p
            for side in (node.left, node.right)
            if isinstance(side, ast.BinOp) and sign_of(side) == "*"
            for p in (side.left, side.right)
        ]
        if len(factors) == 4:
            a, b, c, d = map(scope.wrapped, factors)
            yield Kind.SWAP, f"{a} * {d} {sign} {c} * {b}"
            yield Kind.SWAP, f"{a} * {c} {sign} {b} * {d}"
    if sign == "*" and isinstance(node.left, ast.List) and len(node.left.elts) == 1:
        yield Kind.SHARED, f"[{scope.text(node.left.elts[0])} for _ in range({right})]"
    for other in SIGNS.values():
        if other != sign:
            yield Kind.OPERATOR, f"{left} {other} {right}"
    joins_lists = any(isinstance(side, ast.List | ast.ListComp) for side in (node.left, node.right))
    if sign != "*" and (sign != "+" or joins_lists):
        yield Kind.SWAP, f"{right} {sign} {left}"
    if sign == "@":
        yield Kind.SWAP, f"{left} @ {right}.T"
    if sign == "**":
        yield Kind.OPERATOR, f"{_NUMPY}.linalg.matrix_power({left}, {right})"
    yield Kind.EXTRA, left
    yield Kind.EXTRA, right


def _conditions(node: ast.expr, scope: Scope) -> Options:
    if isinstance(node, ast.Compare) and len(node.ops) == 1:
        left, right = scope.wrapped(node.left), scope.wrapped(node.comparators[0])
        sign = ast.unparse(ast.Compare(ast.Name(""), node.ops, [ast.Name("")])).strip()
        signs = next(family for family in _COMPARISONS if sign in family)
        for other in (*signs, *["in"] * (sign == "==")):
            if other != sign:
                yield Kind.COMPARISON, f"{left} {other} {right}"
    if isinstance(node, ast.BoolOp):
        parts = list(map(scope.wrapped, node.values))
        yield Kind.COMPARISON, (" or " if isinstance(node.op, ast.And) else " and ").join(parts)
        yield from ((Kind.COMPARISON, part) for part in parts)
    if isinstance(node, ast.IfExp):
        body, test, other = map(scope.wrapped, (node.body, node.test, node.orelse))
        yield Kind.COMPARISON, f"{other} if {test} else {body}"
        yield from ((Kind.EXTRA, kept) for kept in (body, other))


def _calls(node: ast.expr, scope: Scope) -> Options:
    if not isinstance(node, ast.Call):
        return
    start, dot, name = scope.text(node.func).rpartition(".")
    given, named = list(map(scope.text, node.args)), list(map(scope.text, node.keywords))

    def call(function: str, *arguments: str) -> str:
        return f"{function}({', '.join(arguments)})"

    function = start + dot + name
    for other in sorted(set().union(*(family for family in _CONFUSED if name in family)) - {name}):
        is_built_in = other in ("min", "max", "sum", "len", "any", "all")
        home = start + dot if dot or is_built_in else f"{_NUMPY}."
        yield Kind.FUNCTION, call(home + other, *given, *named)
    for other in _VIEWS if name in _VIEWS and dot else ():
        yield Kind.PARTS, call(f"{start}.{other}")
    match node.args:
        case [ast.GeneratorExp(ast.BinOp(left, ast.Add(), right)) as terms] if name == "sum":
            loops = "".join(map(ast.unparse, terms.generators))
            for once, each in itertools.permutations(map(scope.wrapped, (left, right))):
                yield Kind.TERM, f"{once} + sum({each} {loops})"
    if name == "set":
        yield Kind.SET, call("list", *given)
    if name == "zip":
        yield Kind.FUNCTION, call("__import__('itertools').product", *given)
    if name == "fromkeys" and len(given) == 2:
        yield Kind.SHARED, f"{{name_: {given[1]} for name_ in {given[0]}}}"
    if name in _REDUCERS and dot and not named:
        yield from ((Kind.AXIS, call(function, *given, f"axis={axis}")) for axis in (0, 1))
    if name in ("min", "max", "sorted") and given and not named:
        yield Kind.PARTS, call(function, *given, f"key=({given[0]}).get")
    if name in ("array", "full", "repeat", "zeros_like", "ones_like", "full_like"):
        yield Kind.WHOLE, f"{scope.text(node)} * 1.0"
    if name == "get" and given:
        yield Kind.NUMBER if given[1:] else Kind.DEFAULT, call(function, given[0], "0")
    if name == "range" and given:
        ends = ["0", *given] if len(given) == 1 else given
        for first, last in itertools.product(("- 1", "", "+ 1"), repeat=2):
            if first or last:
                yield Kind.BOUND, call(name, f"{ends[0]} {first}", f"{ends[1]} {last}", *ends[2:])
    if name == "enumerate" and given:
        yield from ((Kind.BOUND, call(name, given[0], first)) for first in "01")
    yield from ((Kind.SWAP, call(function, *order, *named)) for order in _swapped(given))
    for place in range(len(named)):
        yield Kind.EXTRA, call(function, *given, *named[:place], *named[place + 1 :])
    is_a_method = not re.fullmatch(r"|(np|math)[.\w]*", start)
    for inner in [*given[:1], *[start] * is_a_method]:
        yield (
            Kind.ROUNDING if name in _ROUNDERS else Kind.PARTS if name in _VIEWS else Kind.EXTRA,
            inner,
        )
    if name[:1].isupper() or not dot:  # an argument left out of a call to a helper or a model
        yield from (
            (Kind.MISSING, call(function, *given, more, *named)) for more in scope.arguments
        )


def _swapped(parts: list[str]) -> Iterator[list[str]]:
    for i, j in itertools.combinations(range(len(parts)), 2):
        yield [parts[j] if k == i else parts[i] if k == j else part for k, part in enumerate(parts)]


def _entries(node: ast.expr, scope: Scope) -> Options:
    if not isinstance(node, ast.Subscript):
        return
    owner, index = scope.wrapped(node.value), scope.text(node.slice)
    if isinstance(node.value, ast.Subscript):
        inner = node.value
        yield Kind.SWAP, f"{scope.wrapped(inner.value)}[{index}][{scope.text(inner.slice)}]"
    if not _is_read(node):
        return
    if index in ("0", "-1"):
        yield Kind.END, f"{owner}[{-1 - int(index)}]"
    if index.rstrip(",)").lstrip("(") in ("0", "1", "-1"):  # in R, [-1] leaves one out
        yield from ((Kind.SLICE, f"{owner}[{part}]") for part in ("1:", ":-1"))
        yield Kind.PHRASE, f"sum({owner})"
    if isinstance(node.slice, ast.Slice):
        yield Kind.BOUND, owner
        yield from ((Kind.BOUND, f"{owner}[{part}]") for part in ("1:", ":-1"))
    elif isinstance(node.slice, ast.Tuple):
        yield Kind.EXTRA, owner
    else:
        yield Kind.DEFAULT, or_zero(node, scope)
        yield Kind.EXTRA, owner
        yield Kind.SWAP, f"{owner}[:, {index}]"


def _containers(node: ast.expr, scope: Scope) -> Options:
    if isinstance(node, ast.Tuple | ast.List) and len(node.elts) <= 4:
        opening, closing = "()" if isinstance(node, ast.Tuple) else "[]"
        for order in _swapped(list(map(scope.text, node.elts))):
            is_index = scope.places[node][1] == "slice"
            yield (
                Kind.SWAP,
                ", ".join(order) if is_index else f"{opening}{', '.join(order)}{closing}",
            )
    if isinstance(node, ast.Dict):
        for i, j in itertools.combinations(range(len(node.values)), 2):
            changed = copy.copy(node)
            changed.values = list(node.values)
            changed.values[i], changed.values[j] = node.values[j], node.values[i]
            yield Kind.SWAP, ast.unparse(changed)
    if isinstance(node, ast.SetComp):
        yield Kind.SET, f"[{scope.text(node)[1:-1]}]"
    if isinstance(node, ast.Attribute) and node.attr == "T":
        yield Kind.SWAP, scope.text(node.value)
    if not isinstance(node, ast.Name | ast.Subscript | ast.Call) or not _is_read(node):
        return
    text, (owner, field, _) = scope.wrapped(node), scope.places[node]
    is_handed_on = field in ("iter", "args") or isinstance(
        owner, ast.Assign | ast.Return | ast.List
    )
    if is_handed_on and not isinstance(node, ast.Call) and field != "iter":
        yield Kind.SHARED, f"__import__('copy').deepcopy({text})"
    if is_handed_on and not isinstance(owner, ast.Assign | ast.List):
        yield from ((Kind.PARTS, f"{text}.{view}()") for view in _VIEWS[1:])
        yield Kind.REVERSED, f"list({text})[::-1]"
    if field in ("iter", "args"):
        yield from (
            (Kind.PARTS, form.format(text)) for form in ("range({})", "len({})", "range(len({}))")
        )


def _is_a_position(node: ast.expr, scope: Scope) -> bool:
    """Say whether a number is, or is part of, an index, a slice or the end of a range."""
    while isinstance(owner := scope.parent(node), ast.BinOp | ast.UnaryOp | ast.Tuple):
        node = owner
    is_range = _called(owner) in ("range", "arange")
    return is_range or isinstance(owner, ast.Slice) or scope.places[node][1] == "slice"


def _called(node: ast.AST) -> str:
    match node:
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
            return name
    return ""


def _counts(node: ast.expr, scope: Scope) -> Options:
    if not isinstance(node, ast.Name | ast.Call | ast.BinOp) or not _is_read(node):
        return
    text, (owner, field, _) = scope.wrapped(node), scope.places[node]
    if isinstance(owner, ast.Attribute) or (field == "value" and isinstance(owner, ast.Subscript)):
        shifts = ["{}[1:]", "{}[:-1]"] * (scope.text(node) in scope.variables)
    elif field == "iter" or isinstance(owner, ast.Return):
        shifts = ["{}[1:]", "{}[:-1]"]
    else:
        shifts = []
    yield from ((Kind.BOUND, shift.format(text)) for shift in shifts)
    is_counted = isinstance(node, ast.Name) or _called(node) == "len"
    if field != "iter" and is_counted and not isinstance(owner, ast.Attribute):
        yield from (
            (Kind.BOUND if _counts_things(node, scope) else Kind.MISSING, f"{text} {step}")
            for step in ("+ 1", "- 1")
        )


def _counts_things(node: ast.expr, scope: Scope) -> bool:
    """Tell a count from a probability or a cost, as far as the code shows."""
    if _is_a_position(node, scope) or not isinstance(node, ast.Name):
        return True
    return any(node.id in _counted_by(each) for each in scope.nodes)


def _counted_by(node: ast.AST) -> list[str]:
    match node:
        case ast.For(target, over) | ast.comprehension(target, over):
            return names_in(target)[:1] if _called(over) in ("range", "enumerate") else []
        case ast.AugAssign(ast.Name(name), ast.Add() | ast.Sub(), ast.Constant(1)):
            return [name]
        case ast.Compare(ast.Name(name), [ast.Eq()], [ast.Constant(int())]):  # a base case
            return [name]
    return names_in(node) if _called(node) in ("range", "arange") else []


def _omissions(node: ast.expr, scope: Scope) -> Options:
    """Put a step, a term or a factor round a whole value, or round one of its terms."""
    owner, field, _ = scope.places[node]
    is_a_value = isinstance(node, ast.Name | ast.Subscript | ast.Call | ast.BinOp | ast.UnaryOp)
    is_looked_into = isinstance(owner, ast.Attribute | ast.Subscript) or field == "iter"
    if not is_a_value or not _is_read(node) or is_looked_into or isinstance(owner, ast.Expr):
        return
    text = scope.wrapped(node)
    yield Kind.SIGN, f"-{text}"
    yield from ((Kind.MISSING, step.format(text)) for step in _STEPS)
    is_whole = isinstance(owner, (ast.stmt, ast.Dict, *COMPREHENSIONS)) or field == "args"
    is_a_term = sign_of(owner) in ("+", "-") or (sign_of(owner) in ("/", "**") and field == "right")
    if is_whole or is_a_term:
        names = scope.visible(node)
        loop = scope.loop_variables(node)[:2]
        entries = [f"{name}[{at}]" for name in scope.arguments for at in loop]
        for other in [*names, *entries]:
            yield from ((Kind.MISSING, f"{text} {sign} {other}") for sign in "*/+-")
        yield from ((Kind.MISSING, f"{text} * (1 - {name})") for name in names)
        for phrase in scope.phrases:
            yield from ((Kind.MISSING, f"{text} {sign} {phrase}") for sign in "*/")
