"""Finding why an answer is wrong, once its mark is settled. A wrong cause is worse than none.

``marking`` has tried the known mistakes. Here come the rules that any answer must obey, the slips
that show in the error or the code, the search for small edits that make it right, and last the
special cases in which it is right already.
"""

from collections.abc import Sequence
from dataclasses import replace

from hazen_utils.judge.causes import likeness, narrowing, rules
from hazen_utils.judge.causes.search import exact, search
from hazen_utils.judge.causes.sieve import Ask, OutOfTime, Sieve
from hazen_utils.judge.key import Key
from hazen_utils.judge.marking.comparing import readings_of
from hazen_utils.judge.marking.deciding import RAISED, STOPPED
from hazen_utils.judge.marking.evidence import evidence_for
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.verdict import Cause, Verdict

SECONDS = 30  # only a safety net: the search ends when its work is spent, long before this


def explain(
    verdict: Verdict, key: Key, attempts: Sequence[Attempt], ask: Ask | None, patience: float = 1
) -> Verdict:
    """Add the cause to a verdict. ``ask`` reaches a ``Workshop``, wherever the function is.

    ``patience`` multiplies the time after which the search is abandoned.
    """
    is_known = verdict.mistake in [known.name for known in key.mistakes]
    if verdict.status not in ("wrong", "error") and not is_known:
        return verdict
    readings, has_results = readings_of(attempts, key), verdict.status != "error"
    first, second, seen = attempts[-1].cause, None, {}
    # Many slips give one pattern of True and False, so there the search may find a better cause.
    if is_known and not key.reasons:
        first = Cause(verdict.mistake, verdict.message)
    elif has_results:
        first = rules.broken_by(attempts, key)
        if not (first and first.complete):
            first = likeness.two_known(key, readings) or first
    if "MemoryError" in attempts[-1].detail.partition(":")[0]:
        ask = None  # each edited copy would fill the memory again
    try:
        if ask:
            sieve = Sieve(exact(key), ask, patience * SECONDS)
            seen = sieve.seen
            first, second = _from_the_code(sieve, key, attempts, first)
    except OutOfTime:
        pass  # going on to a later stage could name another cause than an idle machine would
    if is_known and not (second and second.where):
        return verdict
    if has_results and not first and not second:
        first = narrowing.narrowed(key, readings, seen)
    if first and second and first.name == second.name:  # only the line is new
        first, second = replace(first, where=second.where), None
    if first and second and None not in (first.case, second.case) and first.case != second.case:
        first = None  # only one input is shown
    causes = [cause for cause in (first, second) if cause]
    return _with_causes(verdict, key, attempts, causes) if causes else verdict


def _from_the_code(
    sieve: Sieve, key: Key, attempts: Sequence[Attempt], first: Cause | None
) -> tuple[Cause | None, Cause | None]:
    is_explained = bool(first and first.complete)
    if not sieve.seen["sure"]:
        return first, None if is_explained else search(sieve, key, attempts)
    # A line that does nothing can look like a known mistake, or raise a misleading error.
    sure, last = Cause(**sieve.seen["sure"]), attempts[-1]
    gives_way = is_explained if last.ending == "returned" else sure.where in last.detail
    return None if gives_way else first, sure


def _with_causes(
    verdict: Verdict, key: Key, attempts: Sequence[Attempt], causes: list[Cause]
) -> Verdict:
    opening = {"raised": RAISED, "stopped": STOPPED}.get(attempts[-1].ending, "")
    evidence = verdict.evidence
    if cases := [each.case for each in causes if each.case is not None]:
        evidence = evidence_for(key, readings_of(attempts, key), cases[0])
    lines = [each.where for each in causes if each.where not in evidence]
    return Verdict(
        "error" if verdict.status == "error" else "mistake",
        " ".join([opening, *(each.message for each in causes)]).strip(),
        "\n\n".join(filter(None, [*lines, evidence])),
        next((each for each in causes if each.complete), causes[0]).name,
    )
