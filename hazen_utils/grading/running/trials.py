"""Trying one function: the kernel calls it, and its results are judged here."""

import contextlib
import functools
import typing
from dataclasses import dataclass, field, replace
from typing import Any

from hazen_utils.checks.exercise import Exercise
from hazen_utils.checks.making import key_for
from hazen_utils.grading.running.session import Lost, OutOfTime, Session, Setting, too_much_output
from hazen_utils.judge.causes.explaining import explain
from hazen_utils.judge.key import Key
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running.borrowing import Borrowing
from hazen_utils.judge.running.calling import Attempt, Ending
from hazen_utils.judge.verdict import Verdict

_RANK = {"not attempted": 0, "error": 1, "wrong": 2, "mistake": 2, "right": 3}
# No --seed can then give the self-check's inputs.
_SEED_OFFSET = 2**32


@dataclass(frozen=True)
class Trial:
    """``trouble`` is for the instructor, and completes a sentence that starts with the function.

    ``suspect`` is an error that the grader's own installation may have caused.
    """

    verdict: Verdict
    trouble: str = ""
    too_slow: bool = False
    lost_kernel: bool = False
    suspect: str = ""
    attempts: list[Attempt] = field(default_factory=list, compare=False)

    @property
    def is_right(self) -> bool:
        return self.verdict.status == "right"

    def beats(self, other: "Trial | None") -> bool:
        return other is None or _RANK[self.verdict.status] > _RANK[other.verdict.status]


BLANK = Trial(Verdict("not attempted", "The function is still blank."))


def key_of(exercise: Exercise, seed: int) -> Key:
    return key_for(exercise, seed + _SEED_OFFSET)


def try_function(session: Session, exercise: Exercise, setting: Setting) -> Trial | None:
    """Judge the exercise's function as it now stands, if there is one."""
    key, attempts, suspect = key_of(exercise, setting.seed), [], ""
    seconds, borrowing = setting.limits.seconds_for(exercise), Borrowing(key.solvers, key.may_call)
    try:
        for case in key.cases:
            report = session.call(exercise.function, case.inputs, seconds, borrowing)
            if report.get("missing"):
                return None
            if report.get("flooded"):
                raise Lost(too_much_output(setting.limits))
            suspect = suspect or str(report.get("suspect", ""))
            attempts.append(last := _attempt_in(report))
            if last.ending != "returned":
                break
    except Lost as lost:
        too_slow = isinstance(lost, OutOfTime)
        message = f"Your function {lost}. {exercise.if_slow if too_slow else ''}".strip()
        return Trial(Verdict("error", message), str(lost), too_slow, lost_kernel=True)
    try:
        verdict = mark(key, attempts)
    except Exception as error:  # one odd result must not cost the other exercises
        verdict = Verdict("wrong", "Your function's result is not of the kind that is asked for.")
        return Trial(verdict, f"returned something that the checker cannot read: {error!r}")
    if last.ending == "stopped":
        trouble = str(OutOfTime(seconds, "--call-seconds"))
        return Trial(verdict, trouble, too_slow=True, attempts=attempts)
    if last.ending == "used solver":
        return Trial(verdict, f"calls {last.detail}, and so earns nothing")
    if verdict.status == "not attempted":
        return BLANK
    return Trial(verdict, suspect=suspect, attempts=attempts)


def explained(trial: Trial, exercise: Exercise, session: Session | None, seed: int) -> Trial:
    """Add the cause to a mark that is final. A ``session`` holds the function that was tried."""
    if not trial.attempts:
        return trial
    ask = functools.partial(session.ask_workshop, exercise.function) if session else None
    for way in (ask, None):
        # Nothing that goes wrong in a student's kernel now can be allowed to cost the mark.
        with contextlib.suppress(Exception):
            key = key_of(exercise, seed)
            return replace(trial, verdict=explain(trial.verdict, key, trial.attempts, way))
    return trial


def _attempt_in(report: dict[str, Any]) -> Attempt:
    try:
        attempt = Attempt.from_data(report["attempt"])
    except (KeyError, TypeError):
        raise Lost("broke the kernel") from None
    if attempt.ending not in typing.get_args(Ending) or not isinstance(attempt.detail, str):
        raise Lost("broke the kernel")
    return attempt
