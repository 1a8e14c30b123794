"""Finding why an answer is wrong, once its mark is settled. A wrong cause is worse than none.

``marking`` has tried the known mistakes. Here come the rules that any answer must obey, the slips
that show in the error or the code, the search for one small edit that makes it right, and last the
special cases in which it is right already.
"""

from collections.abc import Sequence
from dataclasses import replace

from hazen_utils.judge.causes import rules
from hazen_utils.judge.causes.search import Ask, search
from hazen_utils.judge.key import Key
from hazen_utils.judge.marking.deciding import RAISED
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.verdict import Cause, Verdict


def explain(
    verdict: Verdict, key: Key, attempts: Sequence[Attempt], ask: Ask | None, patience: float = 1
) -> Verdict:
    """Add the cause to a verdict. ``ask`` reaches a ``Workshop``, wherever the function is.

    ``patience`` multiplies the time allowed for the search, for a Python that is slow.
    """
    if verdict.status not in ("wrong", "error"):
        return verdict
    first = attempts[-1].cause if verdict.status == "error" else rules.broken_by(attempts, key)
    is_settled = ask is None or (first and first.complete)
    second = search(key, attempts, ask, patience) if ask and not is_settled else None
    if not first and not second and verdict.status == "wrong":
        first = rules.near_miss(attempts, key)
    if first and second and first.name == second.name:  # only the line is new
        first, second = replace(first, where=second.where), None
    causes: list[Cause] = [cause for cause in (first, second) if cause]
    if not causes:
        return verdict
    opening = {"raised": RAISED, "stopped": "Your function was stopped before it finished."}
    message = " ".join([opening.get(attempts[-1].ending, ""), *(each.message for each in causes)])
    lines = [each.where for each in causes if each.where not in verdict.evidence]
    return Verdict(
        "mistake" if verdict.status == "wrong" else "error",
        message.strip(),
        "\n\n".join([*lines, verdict.evidence]),
        next((each for each in causes if each.complete), causes[0]).name,
    )
