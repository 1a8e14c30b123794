"""Edits that put in, take out or move the brackets of a sum."""

import ast
import itertools
from collections.abc import Iterator

from hazen_utils.judge.causes.edits.edit import Edit, Scope
from hazen_utils.judge.causes.edits.kinds import Kind

SIGNS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
    ast.MatMult: "@",
    ast.FloorDiv: "//",
}
_RANK = {"+": 0, "-": 0, "*": 1, "/": 1, "@": 1, "//": 1, "**": 2}
_LONGEST_FOR_TWO_PAIRS = 7  # terms


def edits_in(scope: Scope) -> Iterator[Edit]:
    for node in scope.nodes:
        if isinstance(node, ast.expr):
            yield from (scope.swap(Kind.BRACKETS, node, new) for new in _of_a_call(node, scope))
        if not sign_of(node) or _runs_on(node, scope.parent(node)):
            continue
        terms, signs = _flattened(node)
        texts = list(map(scope.wrapped, terms))
        spans = list(itertools.combinations(range(len(terms)), 2))
        ways = [[span] for span in spans]
        if len(terms) <= _LONGEST_FOR_TWO_PAIRS:
            ways += [[a, b] for a, b in itertools.combinations(spans, 2) if a[1] < b[0]]
        options: dict[str, object] = {_joined(texts, signs, way): (*signs, *way) for way in ways}
        for place, term in enumerate(terms):
            if sign_of(term):  # it stands in brackets of its own
                bare = [*texts[:place], scope.text(term), *texts[place + 1 :]]
                options[_joined(bare, signs, [])] = (*signs, place)
        tidied = {ast.unparse(ast.parse(option)): habit for option, habit in options.items()}
        for new, habit in tidied.items():
            if new != scope.text(node):
                yield scope.swap(Kind.BRACKETS, node, new, habit)
        # Another operator may bind more tightly, or less, and so move the unwritten brackets.
        for place, other in itertools.product(range(len(signs)), _RANK):
            if signs[1:] and _RANK[other] != _RANK[signs[place]] and other != "//":
                changed = [*signs[:place], other, *signs[place + 1 :]]
                yield scope.swap(Kind.OPERATOR, node, _joined(texts, changed, []))
        ones = [(i, i + 1) for i, sign in enumerate(signs) if texts[i] == "(1)" and sign in "+-/"]
        if ones:
            yield scope.swap(Kind.BRACKETS, node, _joined(texts, signs, ones), "1 - p")


def _of_a_call(node: ast.AST, scope: Scope) -> Iterator[str]:
    """Make a function take in more of a sum, or less."""
    match node:
        case ast.Call(function, [ast.BinOp(left, _, right) as inner], []) if sign_of(inner):
            name, a, b = map(scope.wrapped, (function, left, right))
            yield from (f"{name}{a} {sign_of(inner)} {b}", f"{a} {sign_of(inner)} {name}{b}")
        case ast.BinOp(ast.Call(function, [inner], []), _, right) if sign_of(node):
            name, a, b = map(scope.wrapped, (function, inner, right))
            yield f"{name}({a} {sign_of(node)} {b})"


def sign_of(node: ast.AST) -> str:
    return SIGNS.get(type(node.op), "") if isinstance(node, ast.BinOp) else ""


def _runs_on(node: ast.AST, parent: ast.AST) -> bool:
    """Say whether an operation stands in another without brackets."""
    if not sign_of(node) or not sign_of(parent):
        return False
    assert isinstance(parent, ast.BinOp)
    own, outer = _RANK[sign_of(node)], _RANK[sign_of(parent)]
    leading = parent.right if sign_of(parent) == "**" else parent.left
    return own > outer or (own == outer and node is leading)


def _flattened(node: ast.AST) -> tuple[list[ast.AST], list[str]]:
    """Return the terms as they are written, and the signs between them."""
    assert isinstance(node, ast.BinOp)

    def side(part: ast.AST) -> tuple[list[ast.AST], list[str]]:
        return _flattened(part) if _runs_on(part, node) else ([part], [])

    (left, before), (right, after) = side(node.left), side(node.right)
    return [*left, *right], [*before, sign_of(node), *after]


def _joined(terms: list[str], signs: list[str], spans: list[tuple[int, int]]) -> str:
    terms = list(terms)
    for first, last in spans:
        terms[first], terms[last] = f"({terms[first]}", f"{terms[last]})"
    return " ".join(f"{term} {sign}" for term, sign in zip(terms, [*signs, ""], strict=True))
