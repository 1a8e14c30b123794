"""Slips that show in the code without running it."""

import ast
import re
from collections.abc import Collection, Iterator

from hazen_utils.judge.causes.program import Program
from hazen_utils.judge.verdict import Cause


def sure_slips(program: Program) -> Iterator[Cause]:
    """Yield what is wrong in any program, whatever else is."""
    for name, definition in program.definitions.items():
        for node in ast.walk(definition):
            if isinstance(node, ast.stmt | ast.expr):
                for slip, message, line in _slips_in(node, program.where(name, node.lineno)):
                    yield Cause(slip, message, program.where(name, line))


def _slips_in(node: ast.stmt | ast.expr, text: str) -> Iterator[tuple[str, str, int]]:
    match node:
        case ast.Assign() if re.search(r"=\+", text) and ast.unparse(node.value).startswith("+"):
            message = "`=+` replaces a variable, as `=` does. To add to it, the plus comes first."
            yield "=+ for +=", message, node.lineno
        case ast.BinOp(op=ast.BitXor()):
            yield "^ for a power", "In Python a power is `**`, not `^`.", node.lineno
        case ast.Constant(0) if re.search(r"\d,000\b", text):
            message = "A comma splits a number in two. Write `20000` or `20_000`, not `20,000`."
            yield "comma in a number", message, node.lineno
        case ast.For(body=[*before, ast.Return() as last]) if not _can_skip(before):
            message = (
                "Only the first round of your loop counts. `return` ends the function at once, so "
                "move it to the left, out of the loop."
            )
            yield "returned inside the loop", message, last.lineno
        case ast.Dict(keys):
            names = [key and ast.unparse(key) for key in keys]
            for place, key in enumerate(keys):
                if key and names[place] in names[:place]:
                    message = f"This dict has the key {names[place]} twice, so one entry is lost."
                    yield "repeated key", message, key.lineno
        case ast.Set([ast.Constant(str()), second, *_]) if not isinstance(second, ast.Constant):
            message = "These curly brackets make a set. A dict has a colon after each name."
            yield "set for a dict", message, node.lineno


def _can_skip(statements: list[ast.stmt]) -> bool:
    return any(isinstance(node, ast.Continue) for each in statements for node in ast.walk(each))


def ignored_argument(
    program: Program, names: list[str], spare: Collection[str], supplied: Collection[str]
) -> Cause | None:
    """Find an argument that is never read, though no right answer can do without it."""
    definition = program.definitions.get(program.name)
    if definition is None or "locals" in ast.unparse(definition):
        return None
    names_in = (node for node in ast.walk(definition) if isinstance(node, ast.Name))
    read = {node.id for node in names_in if isinstance(node.ctx, ast.Load)}
    read |= {ast.unparse(n.target) for n in ast.walk(definition) if isinstance(n, ast.AugAssign)}
    for own, name in zip(definition.args.args, names, strict=False):
        if own.arg not in read and name not in spare:
            message = f"Your function never uses `{own.arg}`, and the right answer depends on it."
            if outside := sorted(read & set(program.variables) - set(supplied)):
                message += f" It does use `{outside[0]}`, which is a variable of the notebook."
            return Cause("argument ignored", message, complete=False)
    return None
