"""Making an exercise's key, by running its right answer and its known mistakes."""

import contextlib
import functools
import io
import math
import traceback
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from hazen_utils.checks.exercise import Exercise
from hazen_utils.checks.reading import shape_of
from hazen_utils.checks.special_cases import simplifications
from hazen_utils.judge.key import (
    Answer,
    Case,
    Expected,
    Function,
    Headline,
    Inputs,
    Key,
    Known,
    Special,
)
from hazen_utils.judge.marking.comparing import reading_of
from hazen_utils.judge.marking.interpreting import WrongShape
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.plain import plain
from hazen_utils.judge.running.watching import Stopped, Watch
from hazen_utils.user_error import UserError

SELF_CHECK_SEED = 1992

_NUDGE = 1e-7
_SIMPLIFIED = 5  # cases
_MOST_STEPS = 50_000
_LONGEST_CALL = 100  # characters
_DIGITS_SHOWN, _MOST_DECIMALS = 4, 12


@functools.cache
def key_for(exercise: Exercise, seed: int) -> Key:
    """Return the key, or raise ``UserError``. Call it from one thread: it changes folder."""
    with (
        blamed_on(exercise.key_file, f"in {exercise.id}, "),
        contextlib.chdir(exercise.key_file.parent.parent),  # where the notebook's data files are
        contextlib.redirect_stdout(io.StringIO()),
    ):
        return _key(exercise, seed)


@contextlib.contextmanager
def blamed_on(key_file: Path, context: str = "") -> Iterator[None]:
    """Turn an error in an author's code into a message that names the file, line and cause."""
    try:
        yield
    except UserError:
        raise
    except SyntaxError as error:
        raise UserError(f"{error.filename}, line {error.lineno}: {error.msg}") from error
    except Exception as error:
        folder = str(key_file.parent.parent)  # which holds the notebook too
        steps = traceback.extract_tb(error.__traceback__)
        own = [f"{s.filename}, line {s.lineno}" for s in steps if s.filename.startswith(folder)]
        is_our_wording = Path(steps[-1].filename).is_relative_to(Path(__file__).parents[1])
        cause = str(error) if is_our_wording else f"{type(error).__name__}: {error}"
        where = own[-1] if own else str(key_file)
        via = "" if where.startswith(str(key_file)) else f" It was called from {key_file}."
        raise UserError(f"{where}: {context}{cause.rstrip('.')}.{via}") from error


def _key(exercise: Exercise, seed: int) -> Key:
    assert exercise.solution
    cases = [_case(exercise, inputs, exercise.solution) for inputs in exercise.cases(seed)]
    solutions = (exercise.solution, *exercise.also_right)
    right = [_answers(each, cases, exercise.within) for each in solutions]
    for solution, answers in zip(solutions, right, strict=True):
        for case, answer in zip(cases, answers, strict=True):
            if not _is_sound(answer):
                raise ValueError(
                    "a right answer must be finite numbers: one, or a list, dict or table of "
                    f"them. It is {_result(solution, case.inputs)!r:.80} for "
                    + packing.shown(case.inputs).replace("\n", ", ")
                )
    return Key(
        cases,
        right,
        list(_known_mistakes(exercise, cases)),
        list(_special_cases(exercise, cases, right[0])),
        _headline(exercise, cases[-1], right[0]),
        solvers=_named(exercise.solvers, also=solutions),
        may_call=_named(exercise.may_call),
        supplied=list(exercise.supplied),
        spare=list(exercise.spare),
        may_round=exercise.may_round,
        seconds=exercise.seconds,
        if_slow=exercise.if_slow,
        reasons=[_result(exercise.reason, case.inputs) for case in cases]
        if exercise.reason
        else [],
    )


def _named(functions: Iterable[Function], also: Iterable[Function] = ()) -> list[str]:
    """A function of the library that is itself given as a right answer is one of the solvers."""
    own = [f for f in also if str(getattr(f, "__module__", "")).startswith("hazen_utils.models.")]
    return [f"{each.__module__}:{each.__qualname__}" for each in (*functions, *own)]


def _case(exercise: Exercise, inputs: Inputs, solution: Function) -> Case:
    packed = packing.pack(inputs)
    shape = exercise.read(inputs) if exercise.read else shape_of(_result(solution, packed))
    return Case(packed, shape)


def _known_mistakes(exercise: Exercise, cases: list[Case]) -> Iterator[Known]:
    for mistake in exercise.mistakes:
        for implementation in mistake.implementations:
            try:
                answers = _answers(implementation, cases, exercise.within)
            except (ArithmeticError, LookupError, ValueError):
                continue  # nor could a learner's function that made it run on these inputs
            if not all(answer.unreadable for answer in answers):
                yield Known(mistake.name, mistake.explanation, answers, mistake.gradual)


def _special_cases(
    exercise: Exercise, cases: list[Case], right: list[Expected]
) -> Iterator[Special]:
    def within_reason(*arguments: object) -> object:
        assert exercise.solution
        return Watch(exercise.seconds, _MOST_STEPS).call(exercise.solution, list(arguments))

    if cases[0].shape.kind == "sample":  # too slow, and too noisy
        return
    small = [case.inputs for case in cases[:-1][:_SIMPLIFIED]]
    for way, subject, change in simplifications(
        packing.unpack(small), packing.unpack(cases[-1].inputs)
    ):
        try:
            special = [
                _case(exercise, change(each), within_reason) for each in packing.unpack(small)
            ]
            answers = _answers(within_reason, special, exercise.within)
        except (Exception, Stopped):
            continue  # the question makes no sense for these inputs
        figures = [x for answer in answers for x in answer.figures.values()]
        is_sound = all(map(_is_sound, answers))
        # If the answer is always 0, say, being right shows nothing.
        is_telling = len({round(x, 9) for x in figures} - {0, 1}) > 1
        matters = way != "zero" or answers != right[: len(answers)]
        if is_sound and is_telling and matters:
            yield Special(way, subject, special, answers)


def _answers(implementation: Function, cases: list[Case], within: float) -> list[Expected]:
    answers = []
    for case in cases:
        figures = reading_of(_result(implementation, case.inputs), case.shape)
        if isinstance(figures, WrongShape):
            answers.append(Expected({}, unreadable=True))
            continue
        margins = _by_chance(figures) if case.shape.kind == "sample" else {}
        answers.append(Expected(figures, margins, within=within))
    return answers


def _result(implementation: Function, inputs: Inputs) -> Any:
    with np.errstate(all="ignore"):  # a wrong implementation may well divide by zero
        return plain(implementation(*packing.unpack(inputs).values()))


def _is_sound(answer: Expected) -> bool:
    return not answer.unreadable and all(map(math.isfinite, answer.figures.values()))


def _by_chance(sample: Answer) -> Answer:
    """Allow what chance can do to two right simulations, with about six standard errors."""
    error_of_difference = sample["standard deviation"] * math.sqrt(2 / sample["number of patients"])
    # A skewed sample's SD is about 1.5 times as noisy as its mean.
    errors = {"number of patients": 0, "mean": 6, "standard deviation": 9}
    return {label: count * error_of_difference + 1e-9 for label, count in errors.items()}


def _headline(exercise: Exercise, example: Case, answers: list[Expected]) -> Headline:
    """A key holds no code, so ``pick`` becomes a weight for each number that moves it."""
    target = exercise.target
    right, style = answers[-1].figures, target.format or f".{_decimals_for(answers)}f"
    value, weights = float(target.pick(right)), {}
    for label, figure in right.items():
        step = _NUDGE * max(1, abs(figure))
        if change := target.pick(right | {label: figure + step}) - value:
            weights[label] = round(float(change) / step, 6)
    against = f"{value:{style}} (computed for this course)"
    if target.published:
        against = f"{'about ' * bool(target.note)}{target.published} (published)"
    meaning = target.meaning or _default_meaning(exercise.function, example, right)
    return Headline(meaning, value, weights, style, against, target.note)


def _default_meaning(function: str, example: Case, right: Answer) -> str:
    arguments = ", ".join(f"{name}={x!r}" for name, x in packing.unpack(example.inputs).items())
    call = f"`{function}({arguments})`"
    whole = call if len(call) <= _LONGEST_CALL else "the chapter's example"
    return whole if right.keys() == {"result"} else f"the first figure of {whole}"


def _decimals_for(answers: list[Expected]) -> int:
    """A learner may round to these, so they must be enough for the smallest figure."""
    smallest = min((abs(x) for each in answers for x in each.figures.values() if x), default=1)
    return min(max(0, _DIGITS_SHOWN - 1 - math.floor(math.log10(smallest))), _MOST_DECIMALS)
