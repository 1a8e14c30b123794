"""Telling when a learner's function hands its work to code that is not theirs."""

import inspect
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from types import FrameType
from typing import Any

from hazen_utils.judge.running.plain import plain

# The worked examples, and whatever leads to a key. With the keys, they hold all reference code.
_REFERENCE = ("hazen_utils.cases", "hazen_utils.checks", "hazen_utils.book")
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
        callers = _library_callers(frame)
        if f"{module}:{name}" in self.solvers:
            # `plain` walks trees itself, but a generator that it runs is still the learner's code.
            return "" if any(each.f_code is plain.__code__ for each in callers) else name
        is_closed = _is_reference(frame.f_globals) and f"{module}:{name}" not in self.may_call
        is_an_inner_step = any(_is_reference(each.f_globals) for each in callers)
        return name if is_closed and not is_an_inner_step and _is_given_data(frame) else ""


def _is_reference(module: Mapping[str, Any]) -> bool:
    folders = PurePath(str(module.get("__file__"))).parts[-3:-1]
    return folders == _KEYS or str(module.get("__name__")).startswith(_REFERENCE)


def _library_callers(frame: FrameType) -> list[FrameType]:
    """Return the calls between this one and the learner's code, or the judge that called that."""
    callers = []
    while caller := frame.f_back:
        module = str(caller.f_globals.get("__name__"))
        is_ours = module.startswith("hazen_utils.") or _is_reference(caller.f_globals)
        if not is_ours or module == "hazen_utils.judge.running.watching":
            break
        callers.append(frame := caller)
    return callers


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
