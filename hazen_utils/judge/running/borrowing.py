"""Telling when a learner's function hands its work to code that is not theirs."""

import inspect
import itertools
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from types import FrameType
from typing import Any

from hazen_utils.judge.running.plain import plain

# The worked examples, and whatever leads to a key. With the keys, they hold all reference code.
_REFERENCE = ("hazen_utils.cases", "hazen_utils.checks", "hazen_utils.book")
_WATCH = f"{__package__}.watching"
_KEYS = ("solutions", "keys")


@dataclass(frozen=True)
class Borrowing:
    """The library is open, but for the ``solvers``. Reference code is closed, but for ``may_call``.

    So nobody has to list an exercise's reference code, and none can be forgotten.
    """

    solvers: Collection[str] = ()
    may_call: Collection[str] = ()

    def concerns(self, module: Mapping[str, Any]) -> bool:
        """Say whether any call into a module, given by its variables, could be borrowing."""
        start = f"{module.get('__name__')}:"
        return _is_reference(module) or any(each.startswith(start) for each in self.solvers)

    def in_call(self, frame: FrameType) -> str:
        """Return the name of the function that has just been called, if it is not allowed."""
        module, name = frame.f_globals.get("__name__"), frame.f_code.co_qualname
        if f"{module}:{name}" in self.solvers:
            # `plain` walks trees itself, but a generator that it runs is still the learner's code.
            ours = itertools.takewhile(_is_in_the_package, _callers(frame))
            return "" if any(each.f_code is plain.__code__ for each in ours) else name
        if not _is_reference(frame.f_globals) or f"{module}:{name}" in self.may_call:
            return ""
        is_an_inner_step = any(_is_reference(each.f_globals) for each in _callers(frame))
        return name if not is_an_inner_step and _is_given_data(frame) else ""


def _is_reference(module: Mapping[str, Any]) -> bool:
    folders = PurePath(str(module.get("__file__"))).parts[-3:-1]
    return folders == _KEYS or str(module.get("__name__")).startswith(_REFERENCE)


def _is_in_the_package(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith("hazen_utils.")


def _callers(frame: FrameType) -> Iterator[FrameType]:
    """Yield the calls that led to this one, back to the watch."""
    while frame.f_back and frame.f_back.f_globals.get("__name__") != _WATCH:
        yield (frame := frame.f_back)


def _is_given_data(frame: FrameType) -> bool:
    """A call such as ``quality()`` or ``weeks("placebo")`` only looks up the chapter's inputs."""
    names, more, more_by_name, values = inspect.getargvalues(frame)
    function = frame.f_globals.get(frame.f_code.co_name)
    defaults = [*(getattr(function, "__defaults__", None) or ())]
    defaults += (getattr(function, "__kwdefaults__", None) or {}).values()
    given = [values.get(name) for name in names]
    given += [*values.get(more or "", ()), *values.get(more_by_name or "", {}).values()]
    return any(
        not isinstance(each, str | bool | None)
        and not str(type(each).__module__).startswith(_REFERENCE)  # such as a published figure
        and all(each is not usual for usual in defaults)
        for each in given
    )
