"""Edits to counts and positions, which are told from other numbers by how they are used."""

import ast

from hazen_utils.judge.causes.edits.edit import Options, Scope, called, is_read, names_in
from hazen_utils.judge.causes.edits.kinds import Kind


def is_a_position(node: ast.expr, scope: Scope) -> bool:
    """Say whether a number is, or is part of, an index, a slice or the end of a range."""
    while isinstance(owner := scope.parent(node), ast.BinOp | ast.UnaryOp | ast.Tuple):
        node = owner
    is_range = called(owner) in ("range", "arange")
    return is_range or isinstance(owner, ast.Slice) or scope.places[node][1] == "slice"


def of_a_count(node: ast.expr, scope: Scope) -> Options:
    if not isinstance(node, ast.Name | ast.Call | ast.BinOp) or not is_read(node):
        return
    text, (owner, field, _) = scope.wrapped(node), scope.places[node]
    if isinstance(owner, ast.Attribute) or (field == "value" and isinstance(owner, ast.Subscript)):
        shifts = ["{}[1:]", "{}[:-1]"] * (scope.text(node) in scope.variables)
    elif field == "iter" or isinstance(owner, ast.Return):
        shifts = ["{}[1:]", "{}[:-1]"]
    else:
        shifts = []
    yield from ((Kind.BOUND, shift.format(text)) for shift in shifts)
    is_counted = isinstance(node, ast.Name) or called(node) == "len"
    if field != "iter" and is_counted and not isinstance(owner, ast.Attribute):
        yield from (
            (Kind.BOUND if _counts_things(node, scope) else Kind.MISSING, f"{text} {step}")
            for step in ("+ 1", "- 1")
        )


def _counts_things(node: ast.expr, scope: Scope) -> bool:
    """Tell a count from a probability or a cost, as far as the code shows."""
    if is_a_position(node, scope) or not isinstance(node, ast.Name):
        return True
    return any(node.id in _counted_by(each) for each in scope.nodes)


def _counted_by(node: ast.AST) -> list[str]:
    match node:
        case ast.For(target, over) | ast.comprehension(target, over):
            return names_in(target)[:1] if called(over) in ("range", "enumerate") else []
        case ast.AugAssign(ast.Name(name), ast.Add() | ast.Sub(), ast.Constant(1)):
            return [name]
        case ast.Compare(ast.Name(name), [ast.Eq()], [ast.Constant(int())]):  # a base case
            return [name]
    return names_in(node) if called(node) in ("range", "arange") else []
