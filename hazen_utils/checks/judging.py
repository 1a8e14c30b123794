"""Making an exercise's key, and handing it to the judge."""

import functools
import math
from collections.abc import Iterator

import numpy as np

from hazen_utils.checks.exercise import Exercise, Target
from hazen_utils.checks.special_cases import simplifications
from hazen_utils.judge import verdict_on
from hazen_utils.judge.key import Answer, Case, Expected, Function, Headline, Key, Known, Special
from hazen_utils.judge.marking.comparing import reading_of
from hazen_utils.judge.marking.interpreting import WrongShape
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.plain import plain
from hazen_utils.judge.running.watching import Stopped, Watch
from hazen_utils.judge.verdict import Verdict

_NUDGE = 1e-7
_SIMPLIFIED = 5  # cases
_MOST_STEPS = 50_000


def assess(exercise: Exercise, function: Function, seed: int) -> Verdict:
    """Call ``function`` on the exercise's cases, and judge what it did."""
    return verdict_on(function, key_for(exercise, seed))


@functools.cache
def key_for(exercise: Exercise, seed: int) -> Key:
    cases = [Case(packing.pack(inputs), exercise.read(inputs)) for inputs in exercise.cases(seed)]
    solutions = (exercise.solution, *exercise.also_right)
    right = [_answers(each, cases, exercise.within) for each in solutions]
    mistakes = []
    for mistake in exercise.mistakes:
        for implementation in mistake.implementations:
            try:
                answers = _answers(implementation, cases, exercise.within)
            except (ArithmeticError, LookupError, ValueError):
                continue  # nor could a learner's function that made it run on these inputs
            if not all(answer.unreadable for answer in answers):
                mistakes.append(Known(mistake.name, mistake.explanation, answers))
    return Key(
        cases,
        right,
        mistakes,
        list(_special_cases(exercise, cases, right[0])),
        _headline(exercise.target, right[0][-1].figures),
        solvers=[f"{solver.__module__}:{solver.__qualname__}" for solver in exercise.solvers],
        supplied=list(exercise.supplied),
        spare=list(exercise.spare),
        may_round=exercise.may_round,
        seconds=exercise.seconds,
        if_slow=exercise.if_slow,
    )


def _special_cases(
    exercise: Exercise, cases: list[Case], right: list[Expected]
) -> Iterator[Special]:
    def within_reason(*arguments: object) -> object:
        return Watch(exercise.seconds, _MOST_STEPS).call(exercise.solution, list(arguments))

    if cases[0].shape.kind == "sample":  # too slow, and too noisy
        return
    small = [case.inputs for case in cases[:-1][:_SIMPLIFIED]]
    for way, subject, change in simplifications(packing.unpack(small), exercise.example()):
        changed = [change(inputs) for inputs in packing.unpack(small)]
        special = [Case(packing.pack(inputs), exercise.read(inputs)) for inputs in changed]
        try:
            answers = _answers(within_reason, special, exercise.within)
        except (ArithmeticError, LookupError, ValueError, Stopped):
            continue  # the question makes no sense for these inputs
        figures = [x for answer in answers for x in answer.figures.values()]
        is_sound = all(map(math.isfinite, figures)) and not any(a.unreadable for a in answers)
        # If the answer is always 0, say, being right shows nothing.
        is_telling = len({round(x, 9) for x in figures} - {0, 1}) > 1
        matters = way != "zero" or answers != right[: len(answers)]
        if is_sound and is_telling and matters:
            yield Special(way, subject, special, answers)


def _answers(implementation: Function, cases: list[Case], within: float) -> list[Expected]:
    answers = []
    for case in cases:
        with np.errstate(all="ignore"):  # a wrong implementation may well divide by zero
            result = implementation(*packing.unpack(case.inputs).values())
        if isinstance(figures := reading_of(plain(result), case.shape), WrongShape):
            answers.append(Expected({}, unreadable=True))
            continue
        margins = _by_chance(figures) if case.shape.kind == "sample" else {}
        answers.append(Expected(figures, margins, within=within))
    return answers


def _by_chance(sample: Answer) -> Answer:
    """Allow what chance can do to two right simulations, with about six standard errors."""
    error_of_difference = sample["standard deviation"] * math.sqrt(2 / sample["number of patients"])
    # A skewed sample's SD is about 1.5 times as noisy as its mean.
    errors = {"number of patients": 0, "mean": 6, "standard deviation": 9}
    return {label: count * error_of_difference + 1e-9 for label, count in errors.items()}


def _headline(target: Target, right: Answer) -> Headline:
    """A key holds no code, so ``pick`` becomes a weight for each number that moves it."""
    value, weights = float(target.pick(right)), {}
    for label, figure in right.items():
        step = _NUDGE * max(1, abs(figure))
        if change := target.pick(right | {label: figure + step}) - value:
            weights[label] = round(float(change) / step, 6)
    against = f"{value:{target.format}} (computed for this course)"
    if target.published:
        against = f"{'about ' * bool(target.note)}{target.published} (published)"
    return Headline(target.meaning, value, weights, target.format, against, target.note)
