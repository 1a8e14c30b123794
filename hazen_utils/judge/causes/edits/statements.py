"""Edits to whole statements: where they stand, and what they do with a result."""

import ast
import copy
import keyword
from collections.abc import Iterator
from dataclasses import replace

from hazen_utils.judge.causes.edits.brackets import SIGNS, sign_of
from hazen_utils.judge.causes.edits.edit import Change, Edit, Scope, names_in, statement
from hazen_utils.judge.causes.edits.kinds import Kind

_LOOPS = (ast.For, ast.While)
_LONGEST_MOVE = 3  # statements


def edits_in(scope: Scope) -> Iterator[Edit]:
    yield from _remembered(scope)
    for node in scope.nodes:
        if isinstance(node, ast.stmt):
            for source in (_assignments, _moves, _control, _removals, _results, _terms, _reuse):
                yield from source(node, scope)
        if isinstance(node, ast.For | ast.comprehension):
            yield from _loops(node, scope)


def _block_of(node: ast.stmt, scope: Scope) -> tuple[list[ast.stmt], int]:
    owner, field, place = scope.places[node]
    return getattr(owner, field), place or 0


def _new_block(node: ast.stmt, scope: Scope, statements: list[ast.stmt]) -> Change:
    owner, field, _ = scope.places[node]
    return Change(owner, field, None, statements or [statement("pass")])


def _with_body(node: ast.For | ast.While | ast.If, body: list[ast.stmt]) -> ast.stmt:
    changed = copy.copy(node)
    changed.body = body or [statement("pass")]
    return changed


def _remembered(scope: Scope) -> Iterator[Edit]:
    """Emptying a variable that is only read can also give the right answer, by luck."""
    declared = {name for n in scope.nodes if isinstance(n, ast.Global) for name in n.names}
    written = list(map(_written_to, scope.nodes))
    for node in scope.nodes:
        if not isinstance(node, ast.Name) or node.id not in scope.outside:
            continue
        if node in written or node.id in declared:
            yield replace(scope.edit(Kind.REMEMBERS, node), emptied=(node.id,))


def _written_to(node: ast.AST) -> ast.AST | None:
    match node:
        case ast.Subscript(held, ctx=ast.Store()):
            return held
        case ast.Attribute(held, "append" | "extend" | "insert" | "add" | "update" | "setdefault"):
            return held
    return None


def _assignments(node: ast.stmt, scope: Scope) -> Iterator[Edit]:
    if isinstance(node, ast.AugAssign) and (sign := SIGNS.get(type(node.op))):
        target, value = scope.text(node.target), scope.wrapped(node.value)
        yield scope.swap(Kind.SHARED, node, f"{target} = {target} {sign} {value}")
        yield scope.swap(Kind.ACCUMULATE, node, f"{target} = {value}")
        for other in "+-*/".replace(sign, ""):
            yield scope.swap(Kind.OPERATOR, node, f"{target} {other}= {value}")
        if isinstance(node.target, ast.Subscript):
            new = f"{target} = {or_zero(node.target, scope)} {sign} {value}"
            yield scope.swap(Kind.DEFAULT, node, new)
    elif isinstance(node, ast.Assign):
        target, value = scope.text(node.targets[0]), scope.wrapped(node.value)
        olds = [target]
        if isinstance(node.targets[0], ast.Subscript):
            olds.append(or_zero(node.targets[0], scope))
        for new in (f"{old} {sign} {value}" for old in olds for sign in "+*-"):
            if not isinstance(node.targets[0], ast.Tuple):
                yield scope.swap(Kind.ACCUMULATE, node, f"{target} = {new}")


def or_zero(entry: ast.Subscript, scope: Scope) -> str:
    return f"{scope.wrapped(entry.value)}.get({scope.text(entry.slice)}, 0)"


def _moves(node: ast.stmt, scope: Scope) -> Iterator[Edit]:
    block, place = _block_of(node, scope)
    others = [*block[:place], *block[place + 1 :]]
    for to in sorted(range(len(block)), key=lambda to: abs(to - place))[1:]:
        moved = [*others[:to], node, *others[to:]]
        yield scope.edit(Kind.ORDER, node, _new_block(node, scope, moved))
    if not isinstance(node, (*_LOOPS, ast.If)):
        return
    kind = Kind.BRANCH if isinstance(node, ast.If) else Kind.LOOP
    before, body, after = block[:place], node.body, block[place + 1 :]

    def arranged(at: ast.stmt, *parts: list[ast.stmt]) -> Edit:
        above, inside, below = parts
        changed = [*above, _with_body(node, inside), *below]
        return scope.edit(kind, at, _new_block(node, scope, changed))

    for n in range(1, _LONGEST_MOVE + 1):
        if n <= len(body):
            yield arranged(body[-n], before, body[:-n], body[-n:] + after)
            yield arranged(body[0], before + body[:n], body[n:], after)
        if n <= len(after):
            yield arranged(after[0], before, body + after[:n], after[n:])
        if n <= len(before):
            yield arranged(before[-n], before[:-n], before[-n:] + body, after)
    for n in range(1, len(body)) if isinstance(node, ast.For) else ():
        twice = [*before, _with_body(node, body[:n]), _with_body(node, body[n:]), *after]
        if isinstance(body[n - 1], ast.AugAssign):
            yield scope.edit(Kind.UNFINISHED, body[n], _new_block(node, scope, twice))
    for each in before[:-1]:
        if each in scope.places:
            yield arranged(each, [s for s in before if s is not each], [each, *body], after)
    for each in body[1:]:
        yield arranged(each, [*before, each], [s for s in body if s is not each], after)
    for each in before:  # needed after the loop too, or inside it as well as before
        if isinstance(each, ast.Assign):
            yield arranged(each, before, [each, *body], after)


def _control(node: ast.stmt, scope: Scope) -> Iterator[Edit]:
    block, place = _block_of(node, scope)
    if isinstance(node, ast.If | ast.While):
        yield scope.swap(Kind.COMPARISON, node.test, f"not {scope.wrapped(node.test)}")
    if isinstance(node, ast.If):
        for kept in (node.body, node.orelse):
            changed = [*block[:place], *kept, *block[place + 1 :]]
            yield scope.edit(Kind.NEEDLESS, node, _new_block(node, scope, changed))
        if isinstance(following := [*block, None][place + 1], ast.If) and not node.orelse:
            joined = ast.copy_location(ast.If(node.test, node.body, [following]), node)
            changed = [*block[:place], joined, *block[place + 2 :]]
            yield scope.edit(Kind.CHAIN, following, _new_block(node, scope, changed))
        repeated = ast.copy_location(ast.While(node.test, node.body, []), node)
        yield scope.edit(Kind.LOOP, node, scope.change(node, repeated))
    if isinstance(node, ast.Break | ast.Continue):
        yield scope.swap(Kind.JUMP, node, "continue" if isinstance(node, ast.Break) else "break")


def _removals(node: ast.stmt, scope: Scope) -> Iterator[Edit]:
    block, place = _block_of(node, scope)
    if isinstance(node, ast.Assign | ast.AugAssign | ast.Expr | ast.Break | ast.For):
        kind = Kind.NEEDLESS
        if isinstance(node, ast.Assign) and scope.text(node.targets[0]) in scope.arguments:
            kind = Kind.TYPED_IN if not names_in(node.value) else kind
        without = [*block[:place], *block[place + 1 :]]
        yield scope.edit(kind, node, _new_block(node, scope, without))


def _results(node: ast.stmt, scope: Scope) -> Iterator[Edit]:
    """Keep what a line works out, or hand it on to the variable that the loop reads."""
    block, _ = _block_of(node, scope)
    if isinstance(node, ast.Expr):
        for start in ["return", *(f"{name} =" for name in scope.visible(node))]:
            yield scope.swap(Kind.UNUSED, node, f"{start} {scope.text(node.value)}")
    if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
        made, loop = node.targets[0].id, scope.above(node, (*_LOOPS, ast.If))
        for name in scope.variables if loop else ():
            if name != made:
                longer = [*block, statement(f"{name} = {made}")]
                yield scope.edit(Kind.UNUSED, node, _new_block(node, scope, longer))
    if isinstance(node, ast.If) and isinstance(node.test, ast.Compare):
        pair = [scope.text(side) for side in (node.test.left, node.test.comparators[0])]
        for name, value in (pair, pair[::-1]):  # the best so far
            if name.isidentifier() and not keyword.iskeyword(name):  # such as None
                changed = _with_body(node, [*node.body, statement(f"{name} = {value}")])
                yield scope.edit(Kind.UNUSED, node, scope.change(node, changed))


def _terms(node: ast.stmt, scope: Scope) -> Iterator[Edit]:
    """Take out of a loop one term of a sum, which should be added only once."""
    loop = scope.above(node, _LOOPS)
    if isinstance(node, ast.AugAssign) and loop and sign_of(node.value) == "+":
        block, place = _block_of(loop, scope)
        sides = [scope.text(getattr(node.value, side)) for side in ("left", "right")]
        for once, each in (sides, sides[::-1]):
            changed = [
                *block[:place],
                statement(f"{scope.text(node.target)} += {once}"),
                *block[place:],
            ]
            yield scope.edit(
                Kind.TERM, node, scope.change(node.value, each), _new_block(loop, scope, changed)
            )


def _reuse(node: ast.stmt, scope: Scope) -> Iterator[Edit]:
    """Give a variable another name from here to the end of its block."""
    if isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Name):
        block, place = _block_of(node, scope)
        later = (part for each in block[place + 1 :] for part in ast.walk(each))
        uses = [
            n for n in later if isinstance(n, ast.Name) and n.id == target.id and n in scope.places
        ]
        if uses:
            yield scope.edit(
                Kind.SHADOWED, node, *(scope.change(n, f"{n.id}_") for n in [target, *uses])
            )


def _loops(loop: ast.For | ast.comprehension, scope: Scope) -> Iterator[Edit]:
    whole = loop if isinstance(loop, ast.For) else scope.parent(loop)
    inside = [node for node in ast.walk(whole) if node in scope.places]
    own, target, over = names_in(loop.target), scope.text(loop.target), scope.text(loop.iter)
    for name in own:
        uses = [n for n in inside if isinstance(n, ast.Name) and n.id == name]
        uses = [n for n in uses if loop.iter not in [n, *scope.ancestors(n)]]
        yield scope.edit(Kind.SHADOWED, loop.iter, *(scope.change(n, f"{name}_") for n in uses))
    searches = [n for n in inside if isinstance(n, ast.Call)]
    if searches := [n for n in searches if scope.text(n) == f"{over}.index({target})"]:
        yield scope.edit(
            Kind.INDEX,
            searches[0],
            scope.change(loop.target, f"place_, {target}"),
            scope.change(loop.iter, f"enumerate({over})"),
            *(scope.change(search, "place_") for search in searches),
        )
    left_out = [*(name for name in scope.visible(loop) if name not in own), "'Dead'"]
    for test in (f"{own[0]} != {other}" for other in left_out if own):
        if isinstance(loop, ast.For):
            change = Change(loop, "body", None, [statement(f"if not {test}: continue"), *loop.body])
        else:
            change = Change(loop, "ifs", None, [ast.parse(test, mode="eval").body, *loop.ifs])
        yield scope.edit(Kind.CONDITION, loop.iter, change)
    if isinstance(loop, ast.comprehension) and loop.ifs:
        yield scope.edit(Kind.EXTRA, loop.ifs[0], Change(loop, "ifs", None, []))
