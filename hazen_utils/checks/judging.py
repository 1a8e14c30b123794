"""Turning what a learner's function did into a verdict."""

import copy
import difflib
import math
import pprint
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from hazen_utils.checks import advice
from hazen_utils.checks.calling import Attempt, attempt_all
from hazen_utils.checks.exercise import Answer, Exercise, Function, Inputs
from hazen_utils.checks.plain import plain
from hazen_utils.checks.reading import WrongShape

Status = Literal["not attempted", "right", "mistake", "wrong", "error"]

PRINTED = (
    "Your function prints something but returns nothing. `print` only shows a value to you; "
    "`return` hands it to the code that called the function."
)
NO_RETURN = (
    "Your function returns nothing. Does it end with `return`, indented so that it is always "
    "reached?"
)
CONSTANT = (
    "Your function gives the same result whatever it is given. It has to be worked out from "
    "the function's arguments, not typed in or taken from the notebook's variables."
)
ONLY_THE_EXAMPLE = (
    " It is right for the chapter's example, so it relies on something that holds only there: "
    "perhaps a number, a state name, an order, or a variable of the notebook."
)


@dataclass(frozen=True)
class Verdict:
    """What to tell the learner. ``evidence`` is fixed-width text; ``mistake`` is a short name."""

    status: Status
    message: str
    evidence: str = ""
    mistake: str = ""


def assess(exercise: Exercise, function: Function, seed: int) -> Verdict:
    """Call ``function`` on the exercise's cases, and judge what it did."""
    cases = exercise.cases(seed)
    attempts = attempt_all(function, cases, exercise.solvers, exercise.seconds)
    return judge(exercise, cases, attempts)


def judge(exercise: Exercise, cases: Sequence[Inputs], attempts: Sequence[Attempt]) -> Verdict:
    """Judge recorded attempts, which may have been made in another process."""
    if attempts[-1].ending != "returned":
        return _unfinished(exercise, attempts[-1], cases[len(attempts) - 1])
    results = [attempt.value for attempt in attempts]
    if all(result is None for result in results):
        if any(attempt.printed for attempt in attempts):
            return Verdict("mistake", PRINTED, mistake="printed, not returned")
        return Verdict("mistake", NO_RETURN, mistake="nothing returned")

    def behaves_like(implementation: Function) -> bool:
        return not any(
            _difference(exercise, result, implementation, inputs)
            for result, inputs in zip(results, cases, strict=True)
        )

    def makes(mistake: Function) -> bool:
        try:
            return behaves_like(mistake)
        except (ArithmeticError, ValueError, WrongShape):  # it cannot even run on these inputs
            return False

    if any(map(behaves_like, [exercise.solution, *exercise.also_right])):
        return _right(exercise, exercise.read(results[-1], cases[-1]))
    for mistake in exercise.mistakes:
        if any(map(makes, mistake.implementations)):
            return Verdict("mistake", mistake.explanation, mistake=mistake.name)
    if results[0] and all(result == results[0] for result in results):
        return Verdict("mistake", CONSTANT, mistake="number typed in")
    return _wrong(exercise, cases, results)


def _unfinished(exercise: Exercise, attempt: Attempt, inputs: Inputs) -> Verdict:
    if attempt.ending == "unwritten":
        return Verdict(
            "not attempted",
            f"Your target is {_target_figure(exercise)}: {exercise.target.meaning}. Put your code "
            "in place of `raise NotImplementedError`, run that cell, then run this one.",
        )
    if attempt.ending == "used solver":
        return Verdict(
            "mistake",
            "Your function hands the work to the library. That is sensible in real work, but "
            "this exercise is to build that part yourself.",
            evidence=f"It calls {attempt.detail}.",
            mistake="library solver called",
        )
    evidence = f"{attempt.detail}\n\n{_show_inputs(inputs)}".strip()
    if attempt.ending == "stopped":
        message = f"Your function was stopped before it finished. {exercise.if_slow}"
        return Verdict("error", message, evidence)
    message = f"Your function raised an error. {advice.for_error(exercise, attempt.detail)}"
    return Verdict("error", message, evidence)


def _right(exercise: Exercise, answer: Answer) -> Verdict:
    target = exercise.target
    message = (
        f"For {target.meaning}, your function gives {target.pick(answer):{target.format}}, "
        f"against {_target_figure(exercise)}. {target.note}"
    )
    return Verdict("right", message.strip())


def _target_figure(exercise: Exercise) -> str:
    target = exercise.target
    if target.published and not target.note:
        return f"{target.published} (published)"
    if target.published:
        return f"about {target.published} (published)"
    computed = target.pick(_answer_of(exercise, exercise.solution, exercise.example()))
    return f"{computed:{target.format}} (computed for this course)"


def _wrong(exercise: Exercise, cases: Sequence[Inputs], results: Sequence[Any]) -> Verdict:
    differences = [
        _difference(exercise, result, exercise.solution, inputs)
        for result, inputs in zip(results, cases, strict=True)
    ]
    smallest = next(i for i, difference in enumerate(differences) if difference)
    message = "Here is the smallest input on which your function goes wrong."
    if not differences[-1]:
        message += ONLY_THE_EXAMPLE
    return Verdict("wrong", message, f"{_show_inputs(cases[smallest])}\n\n{differences[smallest]}")


def _difference(exercise: Exercise, result: Any, implementation: Function, inputs: Inputs) -> str:
    """Describe the first way in which ``result`` differs from the implementation's, if any."""
    try:
        answer = exercise.read(result, inputs)
    except WrongShape as problem:
        return str(problem)
    expected = _answer_of(exercise, implementation, inputs)
    for label, figure in answer.items():
        if label not in expected:
            near = difflib.get_close_matches(str(label), list(expected), n=1, cutoff=0.8)
            misspelt = (
                f" Did you mean {near[0]!r}?" if near and not str(label)[-1:].isdigit() else ""
            )
            return f"Your answer has {label!r}, which should not be there.{misspelt}"
        if not _agree(figure, expected[label], exercise.tolerance(label, expected)):
            return f"{label}: you give {figure:.9g}, but it should be {expected[label]:.9g}"
    missing = [label for label in expected if label not in answer]
    return f"Your answer lacks {missing[0]!r}." if missing else ""


def _agree(figure: float, expected: float, tolerance: float) -> bool:
    if not math.isfinite(expected):  # only a known mistake's answer can be
        return not math.isfinite(figure)
    return abs(figure - expected) <= tolerance


def _answer_of(exercise: Exercise, implementation: Function, inputs: Inputs) -> Answer:
    with np.errstate(all="ignore"):  # a wrong implementation may well divide by zero
        result = implementation(*copy.deepcopy(list(inputs.values())))
    return exercise.read(plain(result), inputs)


def _show_inputs(inputs: Inputs) -> str:
    lines = []
    for name, value in inputs.items():
        if isinstance(value, np.random.Generator):
            text = "np.random.default_rng()"
        elif isinstance(value, np.ndarray):
            text = f"np.array({np.array2string(value, separator=', ', threshold=50)})"
        else:
            text = pprint.pformat(value, width=70, sort_dicts=False, compact=True)
        lines.append(f"{name} = " + text.replace("\n", "\n    "))
    return "\n".join(lines)
