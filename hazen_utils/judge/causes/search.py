"""Looking in the learner's code for the cause. This side has the key, and runs nothing."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from hazen_utils.judge.causes.assumptions import assumed
from hazen_utils.judge.causes.workshop import UNEDITED
from hazen_utils.judge.key import Case, Key
from hazen_utils.judge.marking.comparing import Reading, difference, reading_of, readings_of
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.verdict import Cause

Ask = Callable[[dict[str, Any]], Any]

SECONDS, _SECONDS_FOR_SPECIAL_CASES = 4.2, 0.5
_AT_A_TIME = 60  # edits
# Many edits make an endless loop, so each gets few lines to run until it shows promise.
_FEW_STEPS, _MORE_STEPS = 2_000, 100_000
_SECONDS_FOR_ONE = 2.5

_REMEMBERS = Cause(
    "kept from an earlier call",
    "Your function is right the first time, but keeps something from one call to the next. A "
    "default argument such as `[]` or `{}` is made only once, and so is a cache.",
)


def search(key: Key, attempts: Sequence[Attempt], ask: Ask, patience: float = 1) -> Cause | None:
    sieve = Sieve(key, ask, patience * SECONDS)
    if sure := sieve.seen["sure"]:
        return Cause(**sure)
    if sieve.count:
        sieve.start_with_a_failure(attempts)
        if attempts[-1].ending != "stopped" and any(True for _ in sieve.passing([UNEDITED])):
            return _REMEMBERS
        for edit in sieve.passing(range(sieve.count)):
            return Cause(**ask({"to": "describe", "edit": edit}))
    if ignored := sieve.seen["ignored"]:
        return Cause(**ignored)
    if sieve.count and attempts[-1].ending == "returned":
        sieve.deadline = time.monotonic() + patience * _SECONDS_FOR_SPECIAL_CASES
        return assumed(key, readings_of(attempts, key), sieve.result_of)
    return None


class Sieve:
    """Finds the edits of a function that give the key's answer to every case."""

    def __init__(self, key: Key, ask: Ask, seconds: float) -> None:
        self.key, self.ask, self.deadline = key, ask, time.monotonic() + seconds
        example = key.cases[-1]
        words = [*example.shape.labels, *packing.words_in(list(example.inputs.values()))]
        self.seen = ask(
            {"to": "look", "names": list(example.inputs), "words": list(dict.fromkeys(words))}
            | {"spare": key.spare, "supplied": key.supplied}
        )
        self.count = int(self.seen["edits"])
        # A simulation's example is slow, and so noisy that it adds nothing to the other cases.
        self.order = list(range(len(key.cases) - (example.shape.kind == "sample")))
        self.endings = ["returned"]

    def start_with_a_failure(self, attempts: Sequence[Attempt]) -> None:
        """Most edits change nothing or spoil more, and a case that now fails weeds out both."""
        if any(attempt.changed or attempt.ending != "returned" for attempt in attempts):
            self.endings.append("changed an argument")  # that is a slip for another day
        failing = (n for n, a in enumerate(attempts) if not self._is_right(n, a.ending, a.value))
        first = next(failing, 0)
        others = [case for case in self.order if case != first]
        is_small = first < len(self.key.cases) - 1
        self.order = [first, *others] if is_small else [*others, first]

    def passing(self, edits: Sequence[int]) -> Iterator[int]:
        for steps in (_FEW_STEPS, _MORE_STEPS):
            unfinished = []
            for start in range(0, len(edits), _AT_A_TIME):
                several = list(edits[start : start + _AT_A_TIME])
                outcomes = self._run(several, self.key.cases[self.order[0]], steps)
                for edit, (ending, value) in zip(several, outcomes, strict=False):
                    if ending == "stopped":
                        unfinished.append(edit)
                    elif self._is_right(self.order[0], ending, value) and self._passes_the_rest(
                        edit
                    ):
                        yield edit
            edits = unfinished

    def result_of(self, case: Case) -> Reading | None:
        """Return what the function gives as it stands, if it gives anything."""
        for ending, value in self._run([UNEDITED], case, _MORE_STEPS):
            if ending in self.endings:
                return reading_of(value, case.shape)
        return None

    def _passes_the_rest(self, edit: int) -> bool:
        for passed, case in enumerate(self.order[1:]):
            steps = math.inf if passed > 1 else 15 * _MORE_STEPS
            outcomes = self._run([edit], self.key.cases[case], steps)
            if not outcomes or not self._is_right(case, *outcomes[0]):
                return False
        return True

    def _run(self, edits: list[int], case: Case, steps: float) -> list[Any]:
        seconds = min(self.deadline - time.monotonic(), _SECONDS_FOR_ONE)
        if seconds <= 0:
            return []
        request = {"edits": edits, "inputs": case.inputs, "steps": steps}
        return list(self.ask({"to": "run", "seconds": seconds} | request))

    def _is_right(self, case: int, ending: str, value: Any) -> bool:
        if ending not in self.endings:
            return False
        reading = reading_of(value, self.key.cases[case].shape)
        return any(not difference(reading, answers[case]) for answers in self.key.right)
