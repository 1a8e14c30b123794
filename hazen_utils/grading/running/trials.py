"""Trying one function: the kernel calls it, and its results are judged here.

It is marked on the self-check's inputs, so that it gets the verdict that the student saw. Unseen
inputs then catch an answer that was fitted to those. They must not be a harder exam.
"""

import contextlib
import functools
import typing
from dataclasses import dataclass, field, replace
from typing import Any

from hazen_utils.checks.exercise import Exercise
from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.grading.running.session import Lost, OutOfTime, Session, Setting, too_much_output
from hazen_utils.judge.causes.explaining import explain
from hazen_utils.judge.key import Expected, Key
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running.borrowing import Borrowing
from hazen_utils.judge.running.calling import Attempt, Ending
from hazen_utils.judge.verdict import Verdict

# No --seed can then give the self-check's inputs.
SEED_OFFSET = 2**32
# How many times the self-check's allowance an approximate or random figure gets on unseen inputs.
_WIDER_IF_APPROXIMATE, _WIDER_IF_RANDOM = 5, 1.5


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
    key: Key | None = field(default=None, compare=False)  # whose inputs the attempts were on

    @property
    def is_right(self) -> bool:
        return self.verdict.status == "right"

    def beats(self, other: "Trial | None") -> bool:
        return self.verdict.beats(other.verdict if other else None)


BLANK = Trial(Verdict("not attempted", "The function is still blank."))


@functools.cache
def keys_of(exercise: Exercise, seed: int) -> tuple[Key, Key]:
    """Return the self-check's key, and then one with unseen inputs."""

    def widened(expected: Expected) -> Expected:
        margins = {label: _WIDER_IF_RANDOM * each for label, each in expected.margins.items()}
        return replace(expected, margins=margins, within=_WIDER_IF_APPROXIMATE * expected.within)

    unseen = key_for(exercise, seed + SEED_OFFSET)
    right = [list(map(widened, answers)) for answers in unseen.right]
    return key_for(exercise, SELF_CHECK_SEED), replace(unseen, right=right)


def try_function(session: Session, exercise: Exercise, setting: Setting) -> Trial | None:
    """Judge the exercise's function as it now stands, if there is one."""
    seen, unseen = keys_of(exercise, setting.seed)
    first = _trial(session, exercise, setting, seen)
    if first is None or not first.is_right:
        return first
    second = _trial(session, exercise, setting, unseen, first)
    if second is None or second.is_right:
        return first
    trouble = second.trouble or "passes on the self-check's inputs, but not on the unseen ones"
    return replace(second, trouble=trouble)


def _trial(
    session: Session, exercise: Exercise, setting: Setting, key: Key, earlier: Trial = BLANK
) -> Trial | None:
    attempts, suspect = [], ""
    seconds, borrowing = setting.limits.seconds_for(exercise), Borrowing(key.solvers, key.may_call)
    # Some inputs, such as the chapter's example, are in both keys.
    cases = earlier.key.cases if earlier.key else []
    made = dict(zip(map(repr, cases), earlier.attempts, strict=True))
    try:
        for case in key.cases:
            if repr(case) in made:
                attempts.append(last := made[repr(case)])
                continue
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
        return Trial(verdict, trouble, too_slow=True, attempts=attempts, key=key)
    if last.ending == "used solver":
        return Trial(verdict, f"calls {last.detail}, and so earns nothing")
    if verdict.status == "not attempted":
        return BLANK
    return Trial(verdict, suspect=suspect, attempts=attempts, key=key)


def explained(trial: Trial, exercise: Exercise, session: Session | None) -> Trial:
    """Add the cause to a mark that is final. A ``session`` holds the function that was tried."""
    if trial.key is None:
        return trial
    ask = functools.partial(session.ask_workshop, exercise.function) if session else None
    for way in (ask, None):
        # Nothing that goes wrong in a student's kernel now can be allowed to cost the mark.
        with contextlib.suppress(Exception):
            return replace(trial, verdict=explain(trial.verdict, trial.key, trial.attempts, way))
    return trial


def _attempt_in(report: dict[str, Any]) -> Attempt:
    try:
        attempt = Attempt.from_data(report["attempt"])
    except (KeyError, TypeError):
        raise Lost("broke the kernel") from None
    if attempt.ending not in typing.get_args(Ending) or not isinstance(attempt.detail, str):
        raise Lost("broke the kernel")
    return attempt
