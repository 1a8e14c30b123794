"""Models with faults planted in them, and telling a learner which one their tests let through."""

import ast
import functools
import inspect
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from hazen_utils.cases.audit_models import sound_model, their_model
from hazen_utils.checks import Mistake
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.judge.running.packing import Code

T = TypeVar("T")

# The totals are nudged as rounding might nudge them. Otherwise a test that compares them with its
# own sums by `==` could pass by luck in the notebook, and fail on the grader's inputs.
_SOURCE = """from __future__ import annotations
import math
import numpy as np
{definition}
def model(p, strategy):
    run = calculate(p, strategy)
    return run | {{name: run[name] * (1 + 1e-14) for name in ("cost", "qalys")}}
"""


@dataclass(frozen=True)
class Fault:
    """A piece of a model's text, sound and faulty. Its name and clue stay in the key."""

    name: str
    clue: str
    sound: str
    faulty: str


@functools.cache
def model_with(*faults: Fault) -> Code:
    """Return ``sound_model`` with these faults, as source that does not say which it has."""
    return _edited(sound_model, [(fault.sound, fault.faulty) for fault in faults])


@functools.cache
def their_model_without(*faults: Fault) -> Code:
    """Return ``their_model`` with these faults mended. It gives away an answer: never send it."""
    return _edited(their_model, [(fault.faulty, fault.sound) for fault in faults])


def _edited(model: Function, changes: Sequence[tuple[str, str]]) -> Code:
    text = inspect.getsource(model).replace(model.__name__, "calculate")
    for old, new in changes:
        if text.count(old) != 1:
            raise ValueError(f"A fault needs {old!r} in {model.__name__} once.")
        text = text.replace(old, new)
    # Unparsed, so that no comment or overlong line marks the place.
    return Code(_SOURCE.format(definition=ast.unparse(ast.parse(text))), "model")


def subsets(items: Sequence[T]) -> Iterator[tuple[T, ...]]:
    for size in range(len(items) + 1):
        yield from itertools.combinations(items, size)


def led_by(fault: Fault, faults: Sequence[Fault]) -> list[tuple[Fault, ...]]:
    """Return every set of the faults in which this one comes first."""
    return [(fault, *later) for later in subsets(faults[faults.index(fault) + 1 :])]


def verdicts_gone_wrong(
    faults: Sequence[Fault], published: Inputs, advice: str = ""
) -> list[Mistake]:
    """Explain every wrong pattern of True and False, so that none is met with a bare 0 or 1.

    The cases must be each fault once, and the sound model on made-up and ``published`` inputs.
    Any ``advice`` ends the explanation of a false alarm.
    """

    def tests(missed: Sequence[Fault], alarms: Sequence[str] = ()) -> Function:
        def passes(model: Code, p: Inputs) -> bool:
            if model == model_with():
                return ("published" if p == published else "made up") not in alarms
            return model in map(model_with, missed)

        return passes

    def false_alarms(*alarms: str) -> list[Function]:
        return [tests(missed, alarms) for missed in subsets(faults)]

    *on_both, backwards = false_alarms("made up", "published")
    return [
        Mistake(
            "verdict reversed",
            "You pass every faulty model and reject the correct one. Return True for a model that "
            "passes all your tests.",
            backwards,
        ),
        Mistake(
            "sound model rejected",
            "Your tests reject a correct model, so one of them expects something that the report "
            "does not say. Try them one at a time on the chapter's correct model, `sound_model`, "
            "with the half-cycle weights of `p_half_cycle`. "
            "Do you compare numbers with `np.isclose`? Have you allowed for the "
            f"row weights, and for the one-off amounts? {advice}".strip(),
            *on_both,
            *false_alarms("published"),
        ),
        Mistake(
            "published inputs assumed",
            "Your tests pass a correct model with the chapter's inputs, but reject it with others. "
            "Take every number from the argument `p`, including the weights and the number of "
            "years.",
            *false_alarms("made up"),
        ),
        *(
            Mistake(
                f"missed: {fault.name}",
                f"Your tests pass the correct model, as they should. But they also pass a model "
                f"with this fault: {fault.name}. {fault.clue}",
                *map(tests, led_by(fault, faults)),
            )
            for fault in faults
        ),
    ]
