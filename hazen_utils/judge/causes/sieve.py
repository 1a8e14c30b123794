"""Trying edited copies of a function against the key. This side has the key, and runs nothing.

Work is counted in steps: a line of the learner's code, a call inside a library, or a node that is
compiled. So a busy machine finds the same cause as an idle one, and only takes longer.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from hazen_utils.judge.causes.edits.kinds import Kind
from hazen_utils.judge.key import Case, Expected, Key
from hazen_utils.judge.marking.comparing import Reading, difference, reading_of
from hazen_utils.judge.running import packing

Ask = Callable[[dict[str, Any]], Any]
# The numbers of the edits to make at once. With none, it is the function as it stands.
Trial = tuple[int, ...]

_AT_A_TIME = 60  # trials
_FEW_STEPS, _MOST_STEPS = 500, 1_500_000
_WORK_OF_AN_EDIT = 15  # to think of it
_LARGER = 100  # how many times as many steps one case may take as another
_LONGER = 3  # how many times as long as the function itself an edited copy may run


class OutOfTime(Exception):
    """The last safety net, for single steps that are slow."""


class Outcome(NamedTuple):
    """There is no ``reading`` unless the call returned."""

    reading: Reading | None
    was_stopped: bool = False


class Sieve:
    """Every call draws on ``work``, which each stage of the search sets for itself.

    Attributes
    ----------
    seen
        What the code shows without being run.
    kinds, lines
        Those of each edit.
    order
        The cases that an edit must pass, in the order in which they are tried.
    endings
        The ways to end a call that count as returning.
    """

    def __init__(self, key: Key, ask: Ask, seconds: float) -> None:
        self.key, self._ask, self._deadline = key, ask, time.monotonic() + seconds
        self.work = 0
        self.kinds: list[Kind] = []
        self.lines: list[list[int]] = []
        example = key.cases[-1]
        self.seen = self.ask(
            "look", names=list(example.inputs), spare=key.spare, supplied=key.supplied
        )
        # A simulation's example is slow, and so noisy that it adds nothing to the other cases.
        self.order = list(range(len(key.cases) - (example.shape.kind == "sample")))
        self.endings = ["returned"]
        self._outcomes: dict[tuple[Trial, int], Outcome] = {}
        self._own_steps: dict[int, int] = {}

    def ask(self, to: str, **arguments: Any) -> Any:
        reply = self._ask({"to": to, "seconds": self._deadline - time.monotonic()} | arguments)
        if time.monotonic() > self._deadline:
            raise OutOfTime
        return reply

    def prepare(self, inside: int | None = None) -> list[Trial]:
        """Have the edits made, and return a trial of each, the most telling first.

        With ``inside``, they are second edits to the line that this one changes.
        """
        example, made = self.key.cases[-1], len(self.kinds)
        words = [*example.shape.labels, *packing.words_in(list(example.inputs.values()))]
        edits = self.ask(
            "prepare", words=list(dict.fromkeys(words)), supplied=self.key.supplied, inside=inside
        )
        self.kinds += [Kind[kind] for kind, _ in edits]
        self.lines += [lines for _, lines in edits]
        self.work -= _WORK_OF_AN_EDIT * len(self.kinds)
        first = () if inside is None else (inside,)
        return [(*first, number) for number in range(made, len(self.kinds))]

    def passing(self, trials: Iterable[Trial], slack: int = 1) -> Iterator[Trial]:
        """Yield the trials that give the right answer to every case."""
        for trial, outcome in self.outcomes(trials, self.order[0], slack):
            if self.is_right(outcome.reading, self.order[0]) and self.passes_the_rest(trial):
                yield trial

    def passes(self, trial: Trial) -> bool:
        return trial in self.passing([trial])

    def passes_the_rest(self, trial: Trial) -> bool:
        return all(self.is_right(self.reading(trial, case), case) for case in self.order[1:])

    def acts_like(self, trial: Trial, answers: Sequence[Expected]) -> bool:
        first = dict(self.outcomes([trial], self.order[0])).get(trial)
        if first is None or first.reading is None:
            return False
        readings = ((self.reading(trial, case), answers[case]) for case in self.order)
        return all(found is not None and not difference(found, want) for found, want in readings)

    def is_right(self, reading: Reading | None, case: int) -> bool:
        right = (answers[case] for answers in self.key.right)
        return reading is not None and any(not difference(reading, each) for each in right)

    def outcomes(
        self, trials: Iterable[Trial], case: int, slack: int = 1
    ) -> Iterator[tuple[Trial, Outcome]]:
        """Try each on one case, while work is left. ``slack`` multiplies the steps allowed.

        Many edits make an endless loop, so each may run only a little longer than the function.
        """
        steps = min(slack * (_FEW_STEPS + _LONGER * self.own_steps(case)), _MOST_STEPS)
        waiting = iter(trials)
        while self.work > 0 and (several := list(islice(waiting, _AT_A_TIME))):
            new = [trial for trial in several if not self._has_ended(trial, case)]
            found = dict(zip(new, self._run(new, self.key.cases[case], steps), strict=False))
            self._outcomes |= {(trial, case): outcome for trial, (outcome, _) in found.items()}
            tried = (trial for trial in several if (trial, case) in self._outcomes)
            yield from ((trial, self._outcomes[trial, case]) for trial in tried)

    def reading(self, trial: Trial, case: int) -> Reading | None:
        """Follow up a trial that shows promise. It may overdraw the work, but only so far."""
        if not self._has_ended(trial, case) and self.work > -2 * _MOST_STEPS:
            # The first cases weed out most endless loops, and later ones may be far larger.
            is_proven = all(
                (trial, each) in self._outcomes for each in self.order[: len(self.order) // 2]
            )
            steps = (
                _MOST_STEPS
                if is_proven
                else min(_LARGER * _FEW_STEPS + _LONGER * self.own_steps(case), _MOST_STEPS)
            )
            [(self._outcomes[trial, case], _)] = self._run([trial], self.key.cases[case], steps)
        return self._outcomes.get((trial, case), Outcome(None)).reading

    def was_stopped(self, trial: Trial) -> bool:
        return self._outcomes.get((trial, self.order[0]), Outcome(None)).was_stopped

    def is_quick(self, case: int, steps: int) -> bool:
        """Say whether the function itself ends within so many steps, and note how long it takes."""
        [(outcome, taken)] = self._run([()], self.key.cases[case], steps)
        self._outcomes[(), case] = outcome
        self._own_steps[case] = 0 if outcome.was_stopped else taken  # an endless loop is no guide
        return not outcome.was_stopped

    def own_steps(self, case: int) -> int:
        if case not in self._own_steps:
            longest = max(self._own_steps.values(), default=0)
            self.is_quick(case, min(_LARGER * (_FEW_STEPS + longest), _MOST_STEPS))
        return self._own_steps[case]

    def result_of(self, case: Case) -> Reading | None:
        """Return what the function gives for a case that is not one of the key's own."""
        if self.work <= 0:
            return None
        return self._run([()], case, self.work)[0][0].reading

    def _has_ended(self, trial: Trial, case: int) -> bool:
        return not self._outcomes.get((trial, case), Outcome(None, was_stopped=True)).was_stopped

    def _run(self, trials: list[Trial], case: Case, steps: int) -> list[tuple[Outcome, int]]:
        """Return each outcome with its steps. The first trial runs even if no work is left."""
        request = {"inputs": case.inputs, "steps": steps, "work": self.work}
        outcomes = []
        for ending, value, taken, work in self.ask("run", trials=trials, **request):
            self.work -= work
            reading = reading_of(value, case.shape) if ending in self.endings else None
            outcomes.append((Outcome(reading, ending == "stopped"), taken))
        return outcomes
