"""Noticing when a learner's function hands its work to the library."""

import contextlib
import functools
import sys
import threading
from collections.abc import Collection, Iterable, Iterator, Sequence
from types import CodeType, FrameType

from hazen_utils.checks.exercise import Function
from hazen_utils.checks.plain import plain


@contextlib.contextmanager
def watch(
    solvers: Sequence[Function], closed_files: Collection[str], given: Iterable[object]
) -> Iterator[dict[str, None]]:
    """Collect the names of the solvers that are called, under whatever name they were imported.

    A function among the ``given`` arguments is there to be called, and may use what it likes.
    """
    names = {id(solver.__code__): solver.__qualname__ for solver in solvers}
    allowed = [code for argument in given if (code := _code_of(argument))]
    used: dict[str, None] = {}

    def on_event(frame: FrameType, event: str, argument: object) -> None:
        if event == "call":
            code = frame.f_code
            suspect = id(code) in names or code.co_filename in closed_files
            if suspect and _is_the_learners_call(frame, allowed):
                own_name = f"{frame.f_globals.get('__name__')}.{code.co_qualname}"
                used[names.get(id(code), own_name)] = None

    previous = sys.getprofile(), threading.getprofile()
    threading.setprofile(on_event)
    sys.setprofile(on_event)
    try:
        yield used
        if closed_files and sys.getprofile() is not on_event:
            used["a profiler, which hides what else it calls"] = None
    finally:
        sys.setprofile(previous[0])
        threading.setprofile(previous[1])


def _code_of(argument: object) -> CodeType | None:
    while isinstance(argument, functools.partial):
        argument = argument.func
    if not callable(argument):
        return None
    return getattr(argument, "__code__", None) or getattr(argument.__call__, "__code__", None)


def _is_the_learners_call(frame: FrameType | None, allowed: Sequence[CodeType]) -> bool:
    """``plain`` walks trees itself, but a generator that it runs is still the learner's code."""
    only_library = True
    while frame:
        if frame.f_code in allowed or (only_library and frame.f_code is plain.__code__):
            return False
        only_library &= str(frame.f_globals.get("__name__")).startswith("hazen_utils.")
        frame = frame.f_back
    return True
