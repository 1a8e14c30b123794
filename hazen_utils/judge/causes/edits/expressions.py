"""Edits within a line. Each rule yields the kind of slip, and the code to put in a node's place."""

import ast
import copy
import itertools
from collections import defaultdict
from collections.abc import Iterator

from hazen_utils.judge.causes.edits.brackets import SIGNS, sign_of
from hazen_utils.judge.causes.edits.calls import NUMPY, ROUNDERS, VIEWS, of_a_call, swapped
from hazen_utils.judge.causes.edits.counting import is_a_position, of_a_count
from hazen_utils.judge.causes.edits.edit import (
    COMPREHENSIONS,
    Edit,
    Options,
    Scope,
    called,
    is_read,
    names_in,
)
from hazen_utils.judge.causes.edits.kinds import Kind
from hazen_utils.judge.causes.edits.statements import or_zero

_COMPARISONS = [("<", "<=", ">", ">=", "==", "!="), ("in", "not in"), ("is", "is not", "==", "!=")]
_STEPS = ("1 - {}", "abs({})", "{} * 12", "{} / 12", "{} ** 0.5", "1 / {}", "sum({})")


def edits_in(scope: Scope) -> Iterator[Edit]:
    rules = (
        _names,
        _constants,
        _operators,
        _conditions,
        of_a_call,
        _entries,
        _containers,
        of_a_count,
    )
    for node in scope.nodes:
        if not isinstance(node, ast.expr) or scope.places[node][1] == "func":
            continue
        if not names_in(node) and _is_in_a_rounder(node, scope):
            continue  # more digits would pass, but the slip is to round at all
        seen = {old := scope.text(node)}
        for kind, new in (option for rule in (*rules, _omissions) for option in rule(node, scope)):
            if new not in seen:
                seen.add(new)
                yield scope.swap(kind, node, new, *_habits(kind, node, old, new))


def _is_in_a_rounder(node: ast.expr, scope: Scope) -> bool:
    owner = scope.parent(node)
    return called(scope.parent(owner) if isinstance(owner, ast.UnaryOp) else owner) in ROUNDERS


def exchanges_in(scope: Scope) -> Iterator[Edit]:
    """Exchange two names in quotes, or two arguments, wherever they stand."""
    uses: dict[str, list[ast.expr]] = defaultdict(list)
    for node in scope.nodes:
        is_a_word = isinstance(node, ast.Constant) and isinstance(node.value, str)
        is_an_argument = isinstance(node, ast.Name) and node.id in scope.arguments
        if isinstance(node, ast.expr) and (is_a_word or is_an_argument):
            uses[scope.text(node)].append(node)
    for a, b in itertools.combinations(uses, 2):
        if type(uses[a][0]) is type(uses[b][0]):
            swaps = [(node, b) for node in uses[a]] + [(node, a) for node in uses[b]]
            yield Edit.together([scope.swap(Kind.SWAP, node, new) for node, new in swaps])


def _habits(kind: Kind, node: ast.expr, old: str, new: str) -> list[object]:
    """Edits are alike if they make the same replacement, or take out a ``round``, and so on."""
    if not is_read(node) and kind is Kind.VARIABLE:
        return []  # changed everywhere, it would only be renamed
    if kind is Kind.NUMBER and old in ("0", "1"):
        return []  # these stand for too many different things
    if kind is Kind.MISSING and not new.startswith("1 -"):
        return []
    habits: list[object] = [(old, new), (old, new, node.lineno)]
    if kind in (Kind.ROUNDING, Kind.DEFAULT) or (kind is Kind.NOTEBOOK and old.endswith(f".{new}")):
        habits.append(True)
    elif kind is Kind.SIGN:
        habits.append((type(node), node.lineno))
    elif kind is Kind.FUNCTION:
        habits.append((called(node), called(ast.parse(new, mode="eval").body)))
    elif kind is Kind.EXTRA and isinstance(node, ast.BinOp):
        habits.append(old.replace(new[1:-1], "", 1))
    elif kind is Kind.OPERATOR and isinstance(node, ast.BinOp):
        habits.append((sign_of(node), sign_of(ast.parse(new, mode="eval").body)))
    return habits


def _names(node: ast.expr, scope: Scope) -> Options:
    if isinstance(node, ast.Name) and node.id in scope.visible(node):
        if is_read(node) or isinstance(scope.parent(node), ast.Assign | ast.AugAssign):
            yield from ((Kind.VARIABLE, name) for name in scope.usable(node))
        if is_read(node):
            yield from ((Kind.VARIABLE, entry) for entry in _entries_near(node, scope))
            if is_a_position(node, scope):
                yield Kind.BOUND, "0"
    elif isinstance(node, ast.Name | ast.Attribute | ast.Subscript) and is_read(node):
        if names_in(node) and set(names_in(node)) <= set(scope.outside):
            yield from ((Kind.NOTEBOOK, name) for name in scope.arguments)
        elif isinstance(node, ast.Subscript):
            yield from ((Kind.VARIABLE, name) for name in scope.usable(node))
    if isinstance(node, ast.Name | ast.Subscript) and is_read(node) and sign_of(scope.parent(node)):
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
        kind = Kind.BOUND if is_a_position(node, scope) else Kind.NUMBER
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
    yield from ((Kind.VARIABLE, name) for name in scope.usable(node))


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
        yield Kind.OPERATOR, f"{NUMPY}.linalg.matrix_power({left}, {right})"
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


def _entries(node: ast.expr, scope: Scope) -> Options:
    if not isinstance(node, ast.Subscript):
        return
    owner, index = scope.wrapped(node.value), scope.text(node.slice)
    if isinstance(node.value, ast.Subscript):
        inner = node.value
        yield Kind.SWAP, f"{scope.wrapped(inner.value)}[{index}][{scope.text(inner.slice)}]"
    if not is_read(node):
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
        for order in swapped(list(map(scope.text, node.elts))):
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
    if not isinstance(node, ast.Name | ast.Subscript | ast.Call) or not is_read(node):
        return
    text, (owner, field, _) = scope.wrapped(node), scope.places[node]
    is_handed_on = field in ("iter", "args") or isinstance(
        owner, ast.Assign | ast.Return | ast.List
    )
    if is_handed_on and not isinstance(node, ast.Call) and field != "iter":
        yield Kind.SHARED, f"__import__('copy').deepcopy({text})"
    if is_handed_on and not isinstance(owner, ast.Assign | ast.List):
        yield from ((Kind.PARTS, f"{text}.{view}()") for view in VIEWS[1:])
        yield Kind.REVERSED, f"list({text})[::-1]"
    if field in ("iter", "args"):
        yield from (
            (Kind.PARTS, form.format(text)) for form in ("range({})", "len({})", "range(len({}))")
        )


def _omissions(node: ast.expr, scope: Scope) -> Options:
    """Put a step, a term or a factor round a whole value, or round one of its terms."""
    owner, field, _ = scope.places[node]
    is_a_value = isinstance(node, ast.Name | ast.Subscript | ast.Call | ast.BinOp | ast.UnaryOp)
    is_looked_into = isinstance(owner, ast.Attribute | ast.Subscript) or field == "iter"
    if not is_a_value or not is_read(node) or is_looked_into or isinstance(owner, ast.Expr):
        return
    text = scope.wrapped(node)
    yield Kind.SIGN, f"-{text}"
    yield from ((Kind.MISSING, step.format(text)) for step in _STEPS)
    is_whole = isinstance(owner, (ast.stmt, ast.Dict, *COMPREHENSIONS)) or field == "args"
    is_a_term = sign_of(owner) in ("+", "-") or (sign_of(owner) in ("/", "**") and field == "right")
    if is_whole or is_a_term:
        names = scope.usable(node)
        loop = scope.loop_variables(node)[:2]
        entries = [f"{name}[{at}]" for name in scope.arguments for at in loop]
        loops = (each for up in scope.ancestors(node) for each in getattr(up, "generators", [up]))
        entries += [  # the value that goes with the name in hand
            f"{scope.wrapped(each.iter)}[{each.target.id}]"
            for each in loops
            if isinstance(each, ast.For | ast.comprehension) and isinstance(each.target, ast.Name)
        ][:1]
        for other in [*names, *entries]:
            yield from ((Kind.MISSING, f"{text} {sign} {other}") for sign in "*/+-")
        yield from ((Kind.MISSING, f"{text} * (1 - {name})") for name in names)
        for phrase in scope.phrases:
            yield from ((Kind.MISSING, f"{text} {sign} {phrase}") for sign in "*/+")
        yield from (
            (Kind.MISSING, f"{NUMPY}.{step}({text})") for step in ("exp", "log", "linalg.inv")
        )
