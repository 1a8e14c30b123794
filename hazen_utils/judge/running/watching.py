"""Watching a call line by line: to stop it in time, and to see if it hands its work to a solver.

It needs no thread and no signal, so it works on Windows and in a web page. It cannot stop a
single step that never ends, such as a long ``time.sleep``.
"""

import dis
import functools
import inspect
import math
import sys
import time
import weakref
from collections.abc import Callable, Collection
from types import FrameType
from typing import Any

import numpy as np

from hazen_utils.judge.causes.guards import LARGEST, MOST_BITS
from hazen_utils.judge.key import Function
from hazen_utils.judge.running.plain import plain

# Libraries are not followed line by line, which would be slow.
_LIBRARIES = {"hazen_utils", "numpy", "pandas", "scipy", "matplotlib", "IPython", "ipykernel"}
_LIBRARIES |= sys.stdlib_module_names - {"__main__"}
# `while True: pass` on one line compiles to this, and Python 3.11 then reports no new line.
_JUMP_ON_THE_SPOT = bytes([dis.opmap["JUMP_BACKWARD"], 1])
_HEADROOM = 15  # calls
_LINES_CHECKED, _THEN_EVERY = 200, 37
_DEEPEST, _ENDS = 5, 8


class Stopped(BaseException):
    """Not an Exception, so that the learner's own ``except Exception`` lets it through."""


class Watch:
    """The limits on one call. A call to any module whose name starts with ``closed`` is a solver's.

    Attributes
    ----------
    used
        The solvers that were called, under whatever name they were imported.
    stop
        Where the call was stopped, as a frame and its line, if it was.
    """

    def __init__(
        self,
        seconds: float,
        steps: float = math.inf,
        solvers: Collection[str] = (),
        closed: str = "",
    ) -> None:
        self.seconds, self.steps, self.solvers, self.closed = seconds, steps, solvers, closed
        self.used: list[str] = []
        self.stop: tuple[FrameType, int] | None = None
        self.too_deep = False
        self._deadline, self._running = math.inf, False
        self._notebook: object = None
        self._hook = self._on_call
        self._modules: dict[object, tuple[bool, bool]] = {}

    def call(self, function: Function, arguments: list[Any]) -> Any:
        """Return the plain result, or raise ``Stopped``."""
        self._notebook = getattr(inspect.unwrap(function), "__globals__", None)
        threads = sys.modules.get("threading")
        previous = sys.gettrace(), threads and threads.gettrace()
        self._deadline, self._running = time.monotonic() + self.seconds, True
        if threads:
            threads.settrace(self._hook)
        sys.settrace(self._hook)
        try:
            result = plain(function(*arguments))
            if self.closed and sys.gettrace() is not self._hook and not self.stop:
                self.used.append("a debugger, which hides what else it calls")
        finally:
            self._running = False
            sys.settrace(previous[0])
            if threads:
                threads.settrace(previous[1])
        if self.stop:  # a library caught it
            raise Stopped
        return result

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        module = frame.f_globals.get("__name__")
        is_library, has_solvers = self._modules.get(module) or self._about(module)
        if has_solvers:
            self._note_solver(frame, str(module))
        if is_library and frame.f_globals is not self._notebook:
            # Only once, so that the library can tidy up as the exception passes through it.
            is_due = not self.stop and time.monotonic() > self._deadline
            return self._tracer() if is_due else None
        if _JUMP_ON_THE_SPOT in frame.f_code.co_code:
            frame.f_trace_opcodes = True
        if not frame.f_code.co_flags & inspect.CO_GENERATOR:
            try:
                _descend(_HEADROOM)
            except RecursionError:  # a little deeper, and Python would switch the watch off
                self.too_deep, self._deadline = True, -math.inf
        return self._tracer()

    def _about(self, module: object) -> tuple[bool, bool]:
        name = str(module)
        is_closed = bool(self.closed) and name.startswith(self.closed)
        has_solvers = is_closed or any(solver.startswith(f"{name}:") for solver in self.solvers)
        # Python makes up a module's name for the code that builds each kind of named tuple.
        is_library = name.partition(".")[0] in _LIBRARIES or name.startswith("namedtuple_")
        self._modules[module] = about = is_library, has_solvers
        return about

    def _note_solver(self, frame: FrameType, module: str) -> None:
        name = frame.f_code.co_qualname
        if f"{module}:{name}" not in self.solvers:
            is_closed = self.closed and module.startswith(self.closed)
            name = f"{module}.{name}" if is_closed else ""
        if name and not self.used and _is_the_learners_call(frame):
            self.used.append(name)

    def _tracer(self) -> Callable[..., None]:
        """A new object for each frame: ``_on_line`` needs to know when Python lets go of it."""
        return functools.partial(self._on_line)

    def _on_line(self, frame: FrameType, event: str, argument: object) -> None:
        self.steps -= 1
        if (self.steps < 0 or time.monotonic() > self._deadline) and event in ("line", "opcode"):
            self.stop = self.stop or (frame, frame.f_lineno)
            # Python drops a tracer that raises, and a bare `except:` would then go on for ever.
            # Being dropped puts a new one in place, which raises again in the `except` block.
            is_library = self._modules[frame.f_globals.get("__name__")][0]
            again = not is_library or frame.f_globals is self._notebook
            weakref.finalize(frame.f_trace, self._resume, frame if again else None)
            raise Stopped

    def _resume(self, frame: FrameType | None) -> None:
        if self._running:
            sys.settrace(self._hook)
            if frame:
                frame.f_trace = self._tracer()


class TrialWatch(Watch):
    """An edit can also make a value that would fill the memory, or hang numpy in a single step."""

    _lines = 0

    def _on_line(self, frame: FrameType, event: str, argument: object) -> None:
        self._lines += 1
        is_due = self._lines < _LINES_CHECKED or self._lines % _THEN_EVERY == 0
        if is_due and any(map(_is_runaway, frame.f_locals.values())):
            self.steps = 0
        super()._on_line(frame, event, argument)


def _is_runaway(value: object, depth: int = 0) -> bool:
    """Say whether a value is huge, or is lists within lists, as one that holds itself is."""
    if isinstance(value, list | tuple):
        if len(value) > LARGEST or depth > _DEEPEST:
            return True
        ends = (each for each in (*value[:_ENDS], *value[-1:]) if isinstance(each, list | tuple))
        return any(_is_runaway(each, depth + 1) for each in ends)
    if isinstance(value, int):
        return value.bit_length() > MOST_BITS
    size = value.size if isinstance(value, np.ndarray) else len(value) if type(value) is str else 0
    return size > LARGEST


def _descend(calls: int) -> None:
    if calls:
        _descend(calls - 1)


def _is_the_learners_call(frame: FrameType | None) -> bool:
    """``plain`` walks trees itself, but a generator that it runs is still the learner's code."""
    while frame and str(frame.f_globals.get("__name__")).startswith("hazen_utils."):
        if frame.f_code is plain.__code__:
            return False
        frame = frame.f_back
    return True
