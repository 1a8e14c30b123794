"""The inputs catch every small edit to a model answer that changes its meaning.

`harmless_edits/` lists the edits that get through, by chapter. Each was read, by a model, and
leaves the meaning as it was, or else gives another answer that the exercise accepts, such as one
within F2's 3%. If another gets through, add an input that catches it, or list it.
"""

import ast
import difflib
import signal
import sys
import warnings
from pathlib import Path

import pytest

from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge.causes.edits.kinds import Kind
from hazen_utils.judge.causes.sieve import Outcome, Sieve
from hazen_utils.judge.causes.workshop import Workshop
from hazen_utils.judge.marking.comparing import reading_of
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.plain import plain
from hazen_utils.judge.running.watching import Stopped
from tests.checks.notebook_code import model_answer
from tests.the_course import EXERCISES

HARMLESS = Path(__file__).with_name("harmless_edits")
# The other kinds add to a line or move it, and make hundreds of edits that are plainly harmless.
KINDS = {
    *(Kind.OPERATOR, Kind.COMPARISON, Kind.NUMBER, Kind.VARIABLE, Kind.BOUND, Kind.SWAP, Kind.AXIS),
    *(Kind.ACCUMULATE, Kind.LOOP, Kind.BRACKETS, Kind.EXTRA, Kind.NEEDLESS, Kind.FUNCTION),
}
# These have many edits and a long loop, and watching the loop costs more than running it.
SCREENED = {
    *("c6.when_to_operate", "d3.lifetime", "f2.bowel", "f2.ulcer", "f4.strategies", "f4.totals"),
    *("g1.patient_qalys", "g4.calibrate"),
}


def briefly(function, arguments):
    """Call an edited copy unwatched, and stop it after 20 ms of processor time."""

    def stop(_, frame):
        if frame.f_code.co_filename == "<trial>":  # never in the middle of a library
            raise Stopped

    previous = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.02, 0.001)
    try:
        return function(*arguments)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


class UnlistedSieve(Sieve):
    """An edit that passes two inputs is tried on the rest only if the result could matter."""

    def __init__(self, exercise, listed):
        self.exercise, self.workshop, self.seen_before = (
            exercise,
            Workshop(model_answer(exercise)),
            set(),
        )
        self.listed = listed
        super().__init__(key_for(exercise, SELF_CHECK_SEED), self.workshop.ask, seconds=600)
        self.work = sys.maxsize

    def described(self, number):
        """Return the edit's new lines, and the whole function that it makes."""
        definition = self.workshop.program.definitions[self.exercise.function]
        old = ast.unparse(definition)
        with self.workshop.edits[number].made():
            new = ast.unparse(definition)
        changes = list(difflib.ndiff(old.splitlines(), new.splitlines()))
        shown = [line for line in changes if line[0] == "+"] or [c for c in changes if c[0] == "-"]
        return shown and f"{self.exercise.id} {' '.join(' '.join(shown).split())}", new

    def try_unwatched(self, number):
        """Note an edit's outcome on the first input. One that is slow is left to the sieve."""
        edit, program, first = self.workshop.edits[number], self.workshop.program, self.order[0]
        case = self.key.cases[first]
        try:
            with edit.made() as touched:
                copy = program.copy(program.compiled([edit.function], touched), edit.emptied)
            with warnings.catch_warnings(action="ignore"):
                result = plain(briefly(copy, packing.unpack(case.inputs).values()))
        except Stopped:
            return
        except Exception:
            self._outcomes[(number,), first] = Outcome(None)
        else:
            self._outcomes[(number,), first] = Outcome(reading_of(result, case.shape))

    def passes_the_rest(self, trial):
        if not self.is_right(self.reading(trial, self.order[1]), self.order[1]):
            return False  # which is quicker to find than its description
        lines, whole = self.described(*trial)
        is_new = lines and lines not in self.listed and whole not in self.seen_before
        self.seen_before.add(whole)
        return is_new and super().passes_the_rest(trial)


def unlisted_edits_that_pass(exercise, listed):
    sieve = UnlistedSieve(exercise, listed)
    tried = [trial for trial in sieve.prepare() if sieve.kinds[trial[0]] in KINDS]
    assert len(tried) >= 10
    if exercise.id in SCREENED and hasattr(signal, "setitimer"):
        for trial in tried:
            sieve.try_unwatched(*trial)
    return [sieve.described(*trial)[0] for trial in sieve.passing(tried, slack=2)]


def listed_for(exercise):
    return (HARMLESS / f"{exercise.id.partition('.')[0]}.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=list(EXERCISES))
def test_only_harmless_edits_pass(exercise):
    assert unlisted_edits_that_pass(exercise, listed_for(exercise)) == []


def test_an_edit_that_passes_is_found_if_it_is_not_listed():
    exercise = EXERCISES["c4.matrix"]
    found = unlisted_edits_that_pass(exercise, [])
    assert found and set(found) <= set(listed_for(exercise))
