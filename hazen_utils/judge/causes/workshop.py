"""The side of the search that has the learner's function. It never sees a right answer.

Requests and replies are plain data, so that the two sides can be in different processes.
"""

import ast
import contextlib
import time
from collections.abc import Callable
from dataclasses import asdict, replace
from types import CodeType
from typing import Any

from hazen_utils.judge.causes import code_slips
from hazen_utils.judge.causes.edits import edits_of
from hazen_utils.judge.causes.edits.edit import Edit
from hazen_utils.judge.causes.guards import TrialWatch
from hazen_utils.judge.causes.program import Program
from hazen_utils.judge.key import Function, Inputs
from hazen_utils.judge.running.calling import trying

# In steps. A call copies the variables and the arguments, and its result has to be read.
_WORK_OF_A_CALL, _WORK_OF_A_NODE = 100, 3


class Workshop:
    """``before_each`` request is called, to show that the judge is still at work."""

    def __init__(
        self, function: Function, before_each: Callable[[], object] = lambda: None
    ) -> None:
        self.function, self.before_each = function, before_each
        self.edits: list[Edit] = []
        self._compiled: dict[tuple[int, ...], list[CodeType]] = {}
        self._deadline = 0.0

    def ask(self, request: dict[str, Any]) -> Any:
        """Answer ``{"to": a method's name, "seconds": the longest to take, **its arguments}``."""
        self.before_each()
        arguments = dict(request)
        self._deadline = time.monotonic() + arguments.pop("seconds")
        methods = (self.look, self.prepare, self.run, self.describe)
        by_name: dict[str, Function] = {method.__name__: method for method in methods}
        return by_name[arguments.pop("to")](**arguments)

    def look(self, names: list[str], spare: list[str], supplied: list[str]) -> dict[str, Any]:
        """Read the code, and run none of it. ``names`` are those of the arguments."""
        self.program = program = Program(self.function)
        sure = next(code_slips.sure_slips(program), None)
        ignored = code_slips.ignored_argument(program, names, spare, supplied)
        return {
            "sure": sure and asdict(sure),
            "ignored": ignored and asdict(ignored),
            "can be copied": program.can_be_copied,
            "loops": any(isinstance(node, ast.For | ast.While) for node in program.nodes()),
            "mentions": code_slips.mentions(program),
        }

    def prepare(self, words: list[str], supplied: list[str], inside: int | None) -> list[Any]:
        """Make the edits, or more that follow one of them, on its line.

        Return the kind and the lines of each.
        """
        if inside is None:
            new = edits_of(self.program, words, supplied)
        else:
            first = self.edits[inside] = self.edits[inside].parsed()
            with first.made():
                new = [
                    replace(edit, follows=first)
                    for edit in edits_of(self.program, words, supplied)
                    if edit.clashes_with(first) or not set(edit.lines).isdisjoint(first.lines)
                ]
        self.edits += new
        return [[edit.kind.name, list(edit.lines)] for edit in new]

    def run(self, trials: list[list[int]], inputs: Inputs, steps: int, work: int) -> list[Any]:
        """Call a fresh copy with each trial's edits, for up to ``steps``, until ``work`` is spent.

        Return how each call ended, its result, the steps that it took, and all its work.
        """
        outcomes = []
        with trying(inputs) as call:
            for trial in trials:
                before = self.program.nodes_compiled
                copy = self._copy(tuple(trial))
                watch = TrialWatch(self._deadline - time.monotonic(), steps)
                ending, value = call(copy, watch) if copy else ("raised", None)
                compiling = _WORK_OF_A_NODE * (self.program.nodes_compiled - before)
                cost = _WORK_OF_A_CALL + compiling + watch.work
                outcomes.append([ending, value, watch.taken, cost])
                if (work := work - cost) <= 0 or time.monotonic() > self._deadline:
                    break
        return outcomes

    def _copy(self, trial: tuple[int, ...]) -> Function | None:
        """Return nothing for edits that make no sense where they are."""
        edits = [self.edits[number] for number in trial]
        try:
            if trial not in self._compiled:
                self._compiled[trial] = self._compile(edits)
            emptied = [name for edit in edits for name in edit.emptied]
            return self.program.copy(self._compiled[trial], emptied)
        except (SyntaxError, ValueError, TypeError, IndexError):
            return None

    def _compile(self, edits: list[Edit]) -> list[CodeType]:
        if edits[1:] and edits[1].follows is not edits[0] and edits[0].clashes_with(edits[1]):
            raise ValueError
        with contextlib.ExitStack() as undo:
            touched = [node for edit in edits for node in undo.enter_context(edit.made())]
            return self.program.compiled([edit.function for edit in edits], touched)

    def describe(self, edit: int) -> dict[str, Any]:
        """Point to the lines, and keep the edit itself back."""
        found = self.edits[edit]
        *others, last = map(str, found.lines)
        place = f"lines {', '.join(others)} and {last}" if others else f"line {last}"
        helper = "" if found.function == self.program.name else f" of `{found.function}`"
        where = "\n".join(self.program.where(found.function, line) for line in found.lines)
        return {"place": place + helper, "where": where}
