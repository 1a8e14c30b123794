"""The side of the search that has the learner's function. It never sees a right answer.

Requests and replies are plain data, so that the two sides can be in different processes.
"""

import contextlib
import dataclasses
import random
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from hazen_utils.judge.causes import code_slips
from hazen_utils.judge.causes.edits import edits_of
from hazen_utils.judge.causes.edits.edit import Edit
from hazen_utils.judge.causes.guards import TrialWatch
from hazen_utils.judge.causes.program import Program
from hazen_utils.judge.key import Function, Inputs
from hazen_utils.judge.running.calling import attempt
from hazen_utils.judge.running.watching import Watch
from hazen_utils.judge.verdict import Cause

UNEDITED = -1


class Workshop:
    def __init__(self, function: Function) -> None:
        self.function = function
        self.edits: list[Edit] = []

    def ask(self, request: dict[str, Any]) -> Any:
        """Answer ``{"to": a method's name, **its arguments}``."""
        arguments = dict(request)
        methods: dict[str, Function] = {
            "look": self.look,
            "run": self.run,
            "describe": self.describe,
        }
        return methods[arguments.pop("to")](**arguments)

    def look(
        self, names: list[str], words: list[str], spare: list[str], supplied: list[str]
    ) -> dict[str, Any]:
        """Read the code, and make the edits. ``names`` are those of the arguments."""
        self.program = program = Program(self.function)
        sure = next(code_slips.sure_slips(program), None)
        ignored = code_slips.ignored_argument(program, names, spare, supplied)
        self.edits = (
            edits_of(program, words, supplied) if program.can_be_copied and not sure else []
        )
        found = {"sure": sure, "ignored": ignored}
        return {name: c and dataclasses.asdict(c) for name, c in found.items()} | {
            "edits": len(self.edits)
        }

    def run(self, edits: list[int], inputs: Inputs, steps: float, seconds: float) -> list[Any]:
        """Call a fresh copy with each edit. Return how each ended, and its result."""
        deadline = time.monotonic() + seconds
        with _random_numbers_kept():
            return [
                self._run(n, inputs, TrialWatch(deadline - time.monotonic(), steps)) for n in edits
            ]

    def _run(self, number: int, inputs: Inputs, watch: Watch) -> tuple[str, Any]:
        if watch.seconds <= 0:
            return "stopped", None
        edit = None if number == UNEDITED else self.edits[number]
        try:
            with edit.made() if edit else contextlib.nullcontext():
                copy = self.program.copy(self.program.compiled(), edit.emptied if edit else ())
        except (SyntaxError, ValueError, TypeError):  # not every edit makes sense everywhere
            return "raised", None
        made = attempt(copy, inputs, watch, is_a_trial=True)
        return "changed an argument" if made.changed else made.ending, made.value

    def describe(self, edit: int) -> dict[str, Any]:
        """Point to the line and the kind of slip, and keep the edit itself back."""
        found = self.edits[edit]
        (name, hint), lines = found.kind.value, found.lines
        helper = "" if found.function == self.program.name else f" of `{found.function}`"
        opening = f"One small change to line {lines[0]}{helper} would make it right."
        if lines[1:]:
            numbers = f"{', '.join(map(str, lines[:-1]))} and {lines[-1]}"
            opening = f"The same slip is in lines {numbers}{helper}. Look at the first."
        where = "\n".join(self.program.where(found.function, line) for line in lines)
        return dataclasses.asdict(Cause(name, f"{opening} {hint}", where))


@contextlib.contextmanager
def _random_numbers_kept() -> Iterator[None]:
    before = random.getstate(), np.random.get_state()
    try:
        yield
    finally:
        random.setstate(before[0])
        np.random.set_state(before[1])
