"""The inputs catch every small edit to a model answer that changes its meaning.

`harmless_edits/` lists the edits that get through, by chapter. Each was read, by a model, and
leaves the meaning as it was, or else gives another answer that the exercise accepts, such as one
within F2's 3%. If another gets through, add an input that catches it, or list it.
"""

import ast
import difflib
from pathlib import Path

import pytest

from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge.causes.edits.kinds import Kind
from hazen_utils.judge.causes.search import Sieve
from hazen_utils.judge.causes.workshop import Workshop
from tests.checks.notebook_code import model_answer
from tests.the_course import EXERCISES

HARMLESS = Path(__file__).with_name("harmless_edits")
# The other kinds add to a line or move it, and make hundreds of edits that are plainly harmless.
KINDS = {
    *(Kind.OPERATOR, Kind.COMPARISON, Kind.NUMBER, Kind.VARIABLE, Kind.BOUND, Kind.SWAP, Kind.AXIS),
    *(Kind.ACCUMULATE, Kind.LOOP, Kind.BRACKETS, Kind.EXTRA, Kind.NEEDLESS, Kind.FUNCTION),
}


def edits_that_pass(exercise):
    """Return how many edits were tried, and the new lines of each that passed."""
    workshop = Workshop(model_answer(exercise))
    sieve = Sieve(key_for(exercise, SELF_CHECK_SEED), workshop.ask, seconds=600)
    tried = [number for number, edit in enumerate(workshop.edits) if edit.kind in KINDS]
    definition, passed = workshop.program.definitions[exercise.function], set()
    for number in sieve.passing(tried):
        old = ast.unparse(definition).splitlines()
        with workshop.edits[number].made():
            changes = list(difflib.ndiff(old, ast.unparse(definition).splitlines()))
        shown = [line for line in changes if line[0] == "+"] or [c for c in changes if c[0] == "-"]
        if shown:
            passed.add(f"{exercise.id} {' '.join(' '.join(shown).split())}")
    return len(tried), passed


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=list(EXERCISES))
def test_only_harmless_edits_pass(exercise):
    tried, passed = edits_that_pass(exercise)
    assert tried >= 10
    listed = HARMLESS / f"{exercise.id.partition('.')[0]}.txt"
    assert passed <= set(listed.read_text("utf-8").splitlines() if listed.exists() else [])
