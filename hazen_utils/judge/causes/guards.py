"""Guards for edited code. No time limit can stop a single step, such as ``list(count())``.

A learner would not write that step, but an edit can make it out of sound code.
"""

import ast
import contextlib
import itertools
import math
import numbers
import time
from collections.abc import Iterable, Iterator
from types import FrameType
from typing import Any

import numpy as np

from hazen_utils.judge.key import Function
from hazen_utils.judge.running.watching import Watch

LARGEST, MOST_BITS = 1_000_000, 10_000
_LINES_CHECKED, _THEN_EVERY = 200, 37
_WORK_OF_A_CHECK, _WORK_OF_NUMPY, _ENTRIES_TO_A_STEP = 3, 2, 2000
_DEEPEST, _ENDS = 5, 8
_MANY = 10_000  # copies of a list
_MAKERS = {
    *("range", "count", "cycle", "repeat", "iter"),
    *("zeros", "ones", "full", "empty", "eye", "identity", "arange", "linspace", "tile", "random"),
}
_SMALL = {float, np.float64, dict, bool}  # the commonest values, which need no measuring
_ENDLESS = (itertools.count, itertools.cycle, itertools.repeat, type(iter(int, 1)))


class _Base(int):
    def __pow__(self, power: Any, modulus: None = None) -> Any:  # type: ignore[override]
        if isinstance(power, int) and self.bit_length() * power > MOST_BITS:
            raise OverflowError
        return int(self) ** power


def _guard_base(base: Any) -> Any:
    return _Base(base) if type(base) is int else base


def _guard_size(size: Any) -> Any:
    sides = size if isinstance(size, tuple | list) else [size]
    if all(type(side) is int for side in sides) and math.prod(sides) > LARGEST:
        raise MemoryError
    return size


def _guard_factor(factor: Any) -> Any:
    if isinstance(factor, list | tuple | str):
        raise MemoryError
    return factor


def _guard_matrix(matrix: Any) -> Any:
    """numpy's ``@`` can crash Python on an array that holds a dict, say, among its numbers."""
    entries = np.asarray(matrix)
    if entries.dtype == object and not all(isinstance(x, numbers.Number) for x in entries.flat):
        raise TypeError
    return matrix


def _guard_maker(maker: Function) -> Function:
    """A loop that is watched runs out of time long before it could notice being cut short."""

    def make(*arguments: Any, **options: Any) -> Any:
        if maker is range:
            return range(*arguments)[:LARGEST]
        made = maker(*map(_guard_size, arguments), **options)
        return itertools.islice(made, LARGEST) if isinstance(made, _ENDLESS) else made

    return make


GUARDS = {
    each.__name__: each
    for each in (_guard_base, _guard_size, _guard_factor, _guard_matrix, _guard_maker)
}


def _is_many(node: ast.AST) -> bool:
    numbers = (part.value for part in ast.walk(node) if isinstance(part, ast.Constant))
    return any(isinstance(number, int) and number > _MANY for number in numbers)


def _needed_by(node: ast.AST) -> dict[str, Function]:
    """Return the guard for each of the node's fields that needs one."""
    match node:
        case ast.BinOp(op=ast.Pow()):
            return {"left": _guard_base}
        case ast.BinOp(op=ast.MatMult()):
            return {"left": _guard_matrix, "right": _guard_matrix}
        case ast.BinOp(left=ast.List(), op=ast.Mult()):
            return {"right": _guard_size}
        case ast.BinOp(op=ast.Mult(), right=ast.List()):
            return {"left": _guard_size}
        case ast.BinOp(op=ast.Mult(), right=times) if _is_many(times):
            return {"left": _guard_factor}
        case ast.BinOp(left=times, op=ast.Mult()) if _is_many(times):
            return {"right": _guard_factor}
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)) if name in _MAKERS:
            return {"func": _guard_maker}
    return {}


def risky_in(tree: ast.AST) -> list[ast.AST]:
    return [node for node in ast.walk(tree) if _needed_by(node)]


@contextlib.contextmanager
def guarded(nodes: Iterable[ast.AST]) -> Iterator[None]:
    """Pass each risky part of these nodes through one of ``GUARDS``, and put it back afterwards."""
    undo = []
    try:
        for node in dict.fromkeys(nodes):
            for field, guard in _needed_by(node).items():
                part = getattr(node, field)
                name = ast.copy_location(ast.Name(guard.__name__, ast.Load()), part)
                undo.append((node, field, part))
                setattr(node, field, ast.copy_location(ast.Call(name, [part], []), part))
        yield
    finally:
        for each in undo:
            setattr(*each)


class TrialWatch(Watch):
    """An edit can also make a value that would fill the memory, or hang numpy in a single step.

    Attributes
    ----------
    taken
        The steps so far. A call inside a library is one, and a line among large arrays is many.
    work
        Those, with the work of watching them and of calling numpy.
    """

    def __init__(self, seconds: float, steps: int) -> None:
        super().__init__(seconds, steps)
        self.taken = self._lines = self._overhead = 0
        self._steps_of_a_line, self._overhead_of_a_line = 1, 0

    @property
    def work(self) -> int:
        return self.taken + self._overhead

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        self.taken += 1
        self.steps -= 1
        return Watch._on_call(self, frame, event, argument)  # quicker than super()

    def _on_line(self, frame: FrameType, event: str, argument: object) -> None:
        self._lines = lines = self._lines + 1
        if lines < _LINES_CHECKED or lines % _THEN_EVERY == 0:
            values = frame.f_locals.values()
            entries = max([_size_of(x) for x in values if type(x) not in _SMALL], default=0)
            if entries > LARGEST:
                self.steps = entries = 0
            self._overhead += _WORK_OF_A_CHECK
            self._overhead_of_a_line = _WORK_OF_NUMPY * (np.ndarray in map(type, values))
            self._steps_of_a_line = 1 + entries // _ENTRIES_TO_A_STEP
        self._overhead += self._overhead_of_a_line
        self.taken += self._steps_of_a_line
        self.steps -= self._steps_of_a_line
        if self.steps < 0 or time.monotonic() > self._deadline:
            self._interrupt(frame, event)


def _size_of(value: Any, depth: int = 0) -> int:
    """Lists within lists, as in one that holds itself, and huge integers count as too large."""
    if (kind := type(value)) is list or kind is tuple:
        if depth > _DEEPEST:
            return LARGEST + 1
        size = len(value)
        for each in value[:_ENDS] + value[-1:]:
            if type(each) is list or type(each) is tuple:
                size = max(size, _size_of(each, depth + 1))
        return size
    if kind is int:
        return LARGEST + 1 if value.bit_length() > MOST_BITS else 0
    return value.size if isinstance(value, np.ndarray) else len(value) if kind is str else 0
