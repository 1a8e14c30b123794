"""Watching a call line by line: to stop it in time, and to see if it hands its work to others.

It needs no thread and no signal, so it works on Windows and in a web page. It cannot stop a
single step that never ends, such as a long ``time.sleep``.
"""

import contextlib
import dis
import functools
import inspect
import math
import sys
import time
import weakref
from collections.abc import Callable
from types import FrameType
from typing import Any

from hazen_utils.judge.key import Function
from hazen_utils.judge.running.borrowing import Borrowing
from hazen_utils.judge.running.plain import plain

# Libraries are not followed line by line, which would be slow.
_LIBRARIES = {"hazen_utils", "numpy", "pandas", "scipy", "matplotlib", "IPython", "ipykernel"}
_LIBRARIES |= sys.stdlib_module_names - {"__main__"}
# `while True: pass` on one line compiles to this, and Python 3.11 then reports no new line.
_JUMP_ON_THE_SPOT = bytes([dis.opmap["JUMP_BACKWARD"], 1])
_HEADROOM = 15  # calls
# Showing a figure can start a thread of theirs, which the whole kernel then depends on.
_KERNELS_OWN = ("zmq", "ipykernel", "IPython")


class Stopped(BaseException):
    """Not an Exception, so that the learner's own ``except Exception`` lets it through."""


class Watch:
    """The limits on one call, and on the threads that it starts. No other thread is touched.

    Attributes
    ----------
    borrowed
        The first function that was called against the rules, under whatever name it was imported.
    stop
        Where the call was stopped, as a frame and its line, if it was.
    was_hidden
        Whether the call switched the watch off, as a debugger does.
    """

    def __init__(
        self, seconds: float, steps: float = math.inf, borrowing: Borrowing | None = None
    ) -> None:
        self.seconds, self.steps, self.borrowing = seconds, steps, borrowing
        self.borrowed = ""
        self.stop: tuple[FrameType, int] | None = None
        self.too_deep = self.was_hidden = False
        self._deadline, self._running = math.inf, False
        self._notebook: object = None
        self._hook = self._on_call
        self._modules: dict[object, tuple[bool, bool]] = {}

    def call(self, function: Function, arguments: list[Any]) -> Any:
        """Return the plain result, or raise ``Stopped``."""
        self._notebook = getattr(inspect.unwrap(function), "__globals__", None)
        previous = sys.gettrace()
        self._deadline, self._running = time.monotonic() + self.seconds, True
        sys.settrace(self._hook)
        try:
            result = plain(function(*arguments))
            self.was_hidden = sys.gettrace() is not self._hook
        finally:
            self._running = False
            sys.settrace(previous)
            if not self.stop:  # a thread that outlives the call, such as a pool's, is left in peace
                self._deadline = self.steps = math.inf
        if self.stop:  # a library caught it
            raise Stopped
        return result

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        module = frame.f_globals.get("__name__")
        is_library, may_lend = self._modules.get(module) or self._about(frame)
        if may_lend and self.borrowing and not self.borrowed:
            self.borrowed = self.borrowing.in_call(frame)
        if is_library and frame.f_globals is not self._notebook:
            if module == "threading" and frame.f_code.co_qualname == "Thread.start":
                self._follow(frame.f_locals["self"])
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

    def _follow(self, thread: Any) -> None:
        """``threading.settrace`` would reach every thread that anything in the process starts."""
        run, owner = thread.run, getattr(thread, "_target", None) or type(thread)
        if str(getattr(owner, "__module__", "")).startswith(_KERNELS_OWN):
            return

        def watched() -> None:
            sys.settrace(self._hook)
            with contextlib.suppress(Stopped):
                run()

        thread.run = watched

    def _about(self, frame: FrameType) -> tuple[bool, bool]:
        module = frame.f_globals.get("__name__")
        name = str(module)
        # Python makes up a module's name for the code that builds each kind of named tuple.
        is_library = name.partition(".")[0] in _LIBRARIES or name.startswith("namedtuple_")
        may_lend = bool(self.borrowing and self.borrowing.concerns(frame.f_globals))
        self._modules[module] = about = is_library, may_lend
        return about

    def _tracer(self) -> Callable[..., None]:
        """A new object for each frame: ``_interrupt`` needs to know when Python lets go of it."""
        if self.steps < math.inf:
            return functools.partial(self._on_line)

        def on_line(frame: FrameType, event: str, argument: object) -> None:
            if clock() > self._deadline:  # and no more, since a simulation has millions of lines
                self._interrupt(frame, event)

        clock = time.monotonic
        return functools.partial(on_line)

    def _on_line(self, frame: FrameType, event: str, argument: object) -> None:
        self.steps -= 1
        if self.steps < 0 or time.monotonic() > self._deadline:
            self._interrupt(frame, event)

    def _interrupt(self, frame: FrameType, event: str) -> None:
        if event in ("line", "opcode"):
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


def _descend(calls: int) -> None:
    if calls:
        _descend(calls - 1)
