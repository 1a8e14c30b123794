"""Calling a learner's function and recording what happened. Nothing is judged here."""

import ast
import builtins
import collections
import contextlib
import inspect
import io
import math
import traceback
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from types import CodeType
from typing import Any, Literal

import numpy as np

from hazen_utils.judge.key import Function, Inputs, Key
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.afresh import modules_of, put_back, seeded
from hazen_utils.judge.running.borrowing import Borrowing
from hazen_utils.judge.running.errors import cause_of
from hazen_utils.judge.running.source import line_of, parsed
from hazen_utils.judge.running.watching import Stopped, Watch
from hazen_utils.judge.verdict import Cause

Ending = Literal["returned", "unwritten", "raised", "stopped", "used solver"]
_ROUNDERS = {"round", "around", "rint"}
_BRANCHING = Cause(
    "too many recursive calls",
    "Each call makes several more, so the work multiplies with every step of the recursion.",
    complete=False,
)


@dataclass(frozen=True)
class Attempt:
    """How one call ended.

    Attributes
    ----------
    detail
        The error and its line, or the solver's name.
    changed
        The name of an argument that the call left altered.
    rounds
        Whether the function's code mentions rounding.
    cause
        What the error shows, read while its variables could still be seen.
    """

    ending: Ending
    value: Any = None
    printed: bool = False
    detail: str = ""
    changed: str = ""
    rounds: bool = False
    cause: Cause | None = None

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Attempt":
        """Undo ``dataclasses.asdict``."""
        return replace(cls(**data), cause=Cause(**data["cause"]) if data["cause"] else None)


def attempt_all(
    function: Function, key: Key, after_each: Callable[[], object] = lambda: None
) -> list[Attempt]:
    """Call ``function`` on each case in turn, stopping at the first call that does not return."""
    attempts = []
    for case in key.cases:
        watch = Watch(key.seconds, borrowing=Borrowing(key.solvers, key.may_call))
        attempts.append(attempt(function, case.inputs, watch))
        after_each()
        if attempts[-1].ending != "returned":
            break
    return attempts


def attempt(
    function: Function,
    inputs: Inputs,
    watch: Watch,
    on_trouble: Callable[[BaseException], object] = lambda trouble: None,
) -> Attempt:
    """Call ``function`` once, on packed inputs. ``on_trouble`` is given each error and warning."""
    arguments = packing.unpack(inputs)
    try:
        with seeded(), put_back(modules_of(function)), _kept_quiet(on_trouble) as output:
            value = watch.call(function, list(arguments.values()))
    except NotImplementedError:
        return Attempt("unwritten")
    except (Stopped, KeyboardInterrupt) as stop:
        return _stopped(stop, function, watch)
    except BaseException as error:
        on_trouble(error)
        where = _learners_line(error, function)
        where = where or f"The check calls your function with ({', '.join(inputs)})."
        cause = cause_of(error, function, arguments)
        return Attempt("raised", detail=f"{type(error).__name__}: {error}\n{where}", cause=cause)
    if watch.borrowed:
        return Attempt("used solver", detail=watch.borrowed)
    code = getattr(inspect.unwrap(function), "__code__", None)
    if value is None and code and _has_empty_body(code):
        return Attempt("unwritten")
    changed, rounds = _changed(arguments, inputs), bool(code and _rounds(code))
    return Attempt("returned", value, output.written, changed=changed, rounds=rounds)


@contextlib.contextmanager
def trying(inputs: Inputs) -> Iterator[Callable[[Function, Watch], tuple[str, Any]]]:
    """Yield a quicker ``attempt``, which gives only the ending and the result.

    It tidies up once, after the last call, so it is for code that can leave no trace.
    """

    def call(function: Function, watch: Watch) -> tuple[str, Any]:
        arguments = packing.unpack(inputs)
        seed_again()
        try:
            with _numpys_errors_kept():
                value = watch.call(function, list(arguments.values()))
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            was_stopped = isinstance(error, Stopped) and not watch.too_deep
            return "stopped" if was_stopped else "raised", None
        return "changed an argument" if _changed(arguments, inputs) else "returned", value

    with seeded() as seed_again, put_back([math]), _kept_quiet(lambda warning: None):
        yield call


def _changed(arguments: Inputs, inputs: Inputs) -> str:
    return next((n for n in inputs if not packing.is_unchanged(arguments[n], inputs[n])), "")


def _numpys_errors_kept() -> np.errstate:
    """Stopped inside numpy, a call could leave numpy's handling of errors changed."""
    return np.errstate(call=np.geterrcall())  # type: ignore[arg-type]


def _stopped(stop: BaseException, function: Function, watch: Watch) -> Attempt:
    notebook = getattr(inspect.unwrap(function), "__globals__", None)
    if watch.stop and watch.stop[0].f_globals is notebook:
        where = line_of(watch.stop[0].f_code, watch.stop[1])
    else:
        where = _learners_line(stop, function)
    if not watch.too_deep:
        return Attempt("stopped", detail=where, cause=_BRANCHING if _is_branching(stop) else None)
    error = RecursionError("maximum recursion depth exceeded")
    return Attempt(
        "raised", detail=f"RecursionError: {error}\n{where}", cause=cause_of(error, function, {})
    )


def _is_branching(stop: BaseException) -> bool:
    """Say whether a recursion was stopped that neither went too deep nor sat in a `while`."""
    codes = [frame.f_code for frame, _ in traceback.walk_tb(stop.__traceback__)]
    code, depth = collections.Counter(codes).most_common(1)[0]
    has_a_while = any(isinstance(node, ast.While) for node in ast.walk(parsed(code)))
    return depth > 5 and not has_a_while


class _Sink(io.TextIOBase):
    """Notes that something was printed. Shown, a print in a loop would bury the verdict."""

    written = False

    def write(self, text: str) -> int:
        self.written = True
        return len(text)


@contextlib.contextmanager
def _kept_quiet(on_warning: Callable[[BaseException], object]) -> Iterator[_Sink]:
    def no_one_to_ask(*prompt: object) -> str:
        raise EOFError("The check cannot answer input().")

    output = _Sink()
    with (
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(_Sink()),
        warnings.catch_warnings(action="default"),
        _numpys_errors_kept(),
    ):
        vars(warnings)["showwarning"] = lambda warning, *_: on_warning(warning)
        vars(builtins).update(input=no_one_to_ask, breakpoint=lambda: None)  # see put_back
        yield output


def _learners_line(error: BaseException, function: Function) -> str:
    """Describe the last line of the traceback that the learner wrote, if there is one."""
    notebook = getattr(inspect.unwrap(function), "__globals__", None)
    for frame, number in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_globals is notebook:
            return line_of(frame.f_code, number)
    return ""


def _has_empty_body(code: CodeType) -> bool:
    def empty() -> None:
        """Compiles like any body of only a docstring, ``pass`` or ``...``."""
        pass

    return len(code.co_code) <= len(empty.__code__.co_code)


def _rounds(code: CodeType) -> bool:
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return not _ROUNDERS.isdisjoint(code.co_names) or any(map(_rounds, inner))
