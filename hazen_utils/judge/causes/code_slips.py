"""Slips that show in the code without running it."""

import ast
import itertools
from collections.abc import Collection, Iterator

from hazen_utils.judge.causes.program import Program
from hazen_utils.judge.verdict import Cause


def sure_slips(program: Program) -> Iterator[Cause]:
    """Yield what is wrong in any program, whatever else is."""
    for name, definition in program.definitions.items():
        for node in ast.walk(definition):
            for slip, message, line in _slips_in(node):
                yield Cause(slip, message, program.where(name, line))


def _slips_in(node: ast.AST) -> Iterator[tuple[str, str, int]]:
    match node:
        # The plus must touch the `=`, since `sign = +1` is harmless.
        case ast.Assign([target], value) if _starts_with(value, "+") and (
            target.end_col_offset == value.col_offset - len(" =")
        ):
            message = "`=+` replaces a variable, as `=` does. To add to it, write `+=`."
            yield "=+ for +=", message, node.lineno
        case ast.Expr(
            ast.Compare(_, [ast.Lt(), *_], [value, *_]) | ast.BinOp(_, ast.LShift(), value)
        ) if _starts_with(value, "-"):
            message = "To give a variable a value, type `=`. Python reads R's `x <- 1` as `x < -1`."
            yield "<- for =", message, node.lineno
        case ast.Expr(ast.Compare(ast.Name() | ast.Subscript(), [ast.Eq()])):
            message = "`==` only compares. To give a variable its value, write a single `=`."
            yield "== for =", message, node.lineno
        # Between two names, it may well mean "one or the other".
        case ast.BinOp(ast.Constant(), ast.BitXor()) | ast.BinOp(_, ast.BitXor(), ast.Constant()):
            yield "^ for a power", "In Python a power is `**`, not `^`.", node.lineno
        case ast.Tuple(parts) | ast.List(parts) | ast.Call(args=parts) if _splits_a_number(parts):
            message = "A comma splits a number in two. Write `20000` or `20_000`, not `20,000`."
            yield "comma in a number", message, node.lineno
        case ast.For(body=body) if not _can_skip(body) and (last := _final_return(body)):
            message = (
                "Your loop runs only once, because `return` ends the function. The last "
                "`return` belongs after the loop, further to the left."
            )
            yield "returned inside the loop", message, last.lineno
        case ast.Dict(keys):
            names = [key and ast.unparse(key) for key in keys]
            for place, key in enumerate(keys):
                if key and names[place] in names[:place]:
                    message = f"This dict has the key {names[place]} twice, so one entry is lost."
                    yield "repeated key", message, key.lineno


def _starts_with(node: ast.AST, sign: str) -> bool:
    return ast.unparse(node).lstrip("(").startswith(sign)


def _splits_a_number(parts: list[ast.expr]) -> bool:
    """Find a 0 that is three characters wide, and starts just after a number and its comma."""

    def numbers(part: ast.expr) -> list[ast.Constant]:
        return [n for n in ast.walk(part) if isinstance(n, ast.Constant) and type(n.value) is int]

    return any(
        zero.value == 0
        and (zero.lineno, zero.col_offset - 1) == (digits.end_lineno, digits.end_col_offset)
        and zero.end_col_offset == zero.col_offset + 3
        for before, after in itertools.pairwise(parts)
        for digits, zero in itertools.product(numbers(before), numbers(after))
    )


def _final_return(block: list[ast.stmt]) -> ast.Return | None:
    """Return the last `return` of a block, if every way through the block ends in one."""
    match block:
        case [*_, ast.Return() as last]:
            return last
        case [*_, ast.If(_, body, orelse)] if _final_return(body):
            return _final_return(orelse)
    return None


def mentions(program: Program) -> list[str]:
    """Return every field, import and text that the code uses. A comment or a docstring is none."""
    told = {node.value for node in program.nodes() if isinstance(node, ast.Expr)}
    found = set()
    for node in program.nodes():
        match node:
            case ast.Attribute(attr=word) | ast.alias(word) | ast.Constant(str(word)):
                if node not in told:
                    found.add(word)
    return sorted(found)


def _can_skip(statements: list[ast.stmt]) -> bool:
    return any(isinstance(node, ast.Continue) for each in statements for node in ast.walk(each))


def ignored_argument(
    program: Program, names: list[str], spare: Collection[str], supplied: Collection[str]
) -> Cause | None:
    """Find an argument that is never read, though no right answer can do without it."""
    definition = program.definitions.get(program.name)
    if definition is None:
        return None
    names_in = (node for node in ast.walk(definition) if isinstance(node, ast.Name))
    read = {node.id for node in names_in if isinstance(node.ctx, ast.Load)}
    read |= {ast.unparse(n.target) for n in ast.walk(definition) if isinstance(n, ast.AugAssign)}
    if "locals" in read:
        return None
    for own, name in zip(definition.args.args, names, strict=False):
        if own.arg not in read and name not in spare:
            message = f"Your function never uses `{own.arg}`, and the right answer depends on it."
            if outside := sorted(read & set(program.variables) - set(supplied)):
                message += f" It does use `{outside[0]}`, from outside the function."
            return Cause("argument ignored", message, complete=False)
    return None
