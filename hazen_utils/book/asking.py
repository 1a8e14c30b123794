"""Questions: a Markdown cell that asks, and under it a cell like ``ask("c1.order", answer="B")``.

A learner's reply is read from the source, and their code is never run for it.
"""

import ast
import functools
import itertools
import json
import math
import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from hazen_utils.book.dependencies import ONE_PARSE_AT_A_TIME, statements
from hazen_utils.book.notebooks import Cell

Value = str | float  # a capital letter, or a number

# The ids of a personal problem's questions start so. One of them is a choice between A and B.
PERSONAL, PERSONAL_CHOICE = "problem.", "problem.treatment"

_OPTION = re.compile(r"^[-*] +\*\*([A-Z])\.\*\* +(.+)", re.MULTILINE)
_UP_TO_A_HEADING = re.compile(r"(?s:.*)^#+ .*\n*", re.MULTILINE)
_FIRST_TRY = re.compile(r"# first try: (.+)")
_ECHO = re.compile(r"You answered (-?\d+(?:\.\d+)?)")
_ARITHMETIC: dict[object, Callable[..., float]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul},
    **{ast.Div: operator.truediv, ast.Pow: math.pow, ast.USub: operator.neg},
    **{"exp": math.exp, "log": math.log, "sqrt": math.sqrt},
}


class Reply(NamedTuple):
    """Only the page records a ``first`` try that differs from the ``last``."""

    first: Value
    last: Value


class Asked(NamedTuple):
    """A question of a chapter. Its ``text`` starts under any heading in the cell ``above``."""

    id: str
    above: Cell
    cell: Cell

    @property
    def text(self) -> str:
        prose = self.above.source if self.above.kind == "markdown" else ""
        heading = _UP_TO_A_HEADING.match(prose)
        return prose[heading.end() if heading else 0 :]

    @property
    def options(self) -> dict[str, str]:
        return dict(_OPTION.findall(self.text))

    @property
    def without_options(self) -> str:
        return _OPTION.sub("", self.text).strip()


def asked_in(cells: list[Cell]) -> list[Asked]:
    pairs = itertools.pairwise(cells)
    return [Asked(id_, above, cell) for above, cell in pairs for id_, _ in _asks(cell)]


def replies_in(cells: list[Cell]) -> dict[str, Reply]:
    """Return the replies by the ids of their questions, leaving out those that have none."""
    replies = {}
    for cell in cells:
        asks = _asks(cell)
        for id_, answer in asks:
            last, first = _value_in(answer), None
            if len(asks) == 1:
                if last is None and answer != "None":  # it uses variables, so ask the verdict
                    last = next(map(float, _ECHO.findall(str(cell.outputs))), None)
                first = next(map(_value_in, _FIRST_TRY.findall(cell.source)), None)
            if last is not None:
                replies[id_] = Reply(last if first is None else first, last)
    return replies


def is_plain(id_: str, cells: list[Cell]) -> bool:
    """Say whether each answer to a question can be read without running the cells."""
    answers = [answer for cell in cells for asked, answer in _asks(cell) if asked == id_]
    # Where a number is wanted, a capital letter such as L is a variable.
    kind = str if id_ == PERSONAL_CHOICE else float
    plain = sum(each == "None" or isinstance(_value_in(each), kind) for each in answers)
    return plain == sum(len(re.findall(rf"""{re.escape(id_)}["']""", c.source)) for c in cells)


def source_for(id_: str, reply: Reply | None = None) -> str:
    """Write a question's cell, as ``question.js`` does too."""
    if reply is None:
        return f'ask("{id_}", answer=None)'
    first, last = (json.dumps(value).removesuffix(".0") for value in reply)
    return f'ask("{id_}", answer={last})' + f"  # first try: {first}" * (first != last)


def as_value(answer: object) -> Value | None:
    """Read ``"b"`` or ``"(B)"`` as a letter, and ``"0.5"`` or numpy's 0.5 as a number."""
    if isinstance(answer, str) and (letter := re.fullmatch(r"[\s(]*([A-Za-z])[\s.)]*", answer)):
        return letter[1].upper()
    try:
        number = float(answer)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) and not isinstance(answer, bool) else None


def _asks(cell: Cell) -> tuple[tuple[str, str], ...]:
    return _asks_in_code(cell.source) if cell.kind == "code" and "ask" in cell.source else ()


@functools.lru_cache(maxsize=1024)  # loading a chapter comes to each cell several times
def _asks_in_code(source: str) -> tuple[tuple[str, str], ...]:
    return tuple(asks for each in statements([Cell(0, source)]) if (asks := each.asks))


def _value_in(source: str) -> Value | None:
    try:
        with ONE_PARSE_AT_A_TIME:
            tree = ast.parse(source.strip(), mode="eval")
        match tree.body:
            case ast.Constant(str(text)):
                return as_value(text)
            case ast.Name(text) if text.isupper():  # a letter without its quotes is plain enough
                return as_value(text)
            case sum_:
                return as_value(_worked_out(sum_))
    except (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
        return None


def _worked_out(node: ast.expr) -> float:
    match node:
        case ast.Constant(int(number) | float(number)) if not isinstance(number, bool):
            return float(number)
        case ast.BinOp(left, sign, right):
            return _ARITHMETIC[type(sign)](_worked_out(left), _worked_out(right))
        case ast.UnaryOp(sign, operand):
            return _ARITHMETIC[type(sign)](_worked_out(operand))
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name), arguments):
            return _ARITHMETIC[name](*map(_worked_out, arguments))
    raise ValueError("not plain arithmetic")
