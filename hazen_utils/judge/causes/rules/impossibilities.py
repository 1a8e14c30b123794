"""Rules that say what cannot be so, such as shares that do not sum to 1. Each cites its case."""

import difflib
import math
import re
from collections import defaultdict
from collections.abc import Iterator

from hazen_utils.judge.causes.rules.side_by_side import COUNTS, Results
from hazen_utils.judge.key import Answer
from hazen_utils.judge.verdict import Cause


def _labels(results: Results) -> Iterator[Cause]:
    """Compare what the answer has an entry for with what it should have."""
    kind = results.key.cases[0].shape.kind
    for case, given, right in results.cases():
        if kind in ("vector", "table", "sample"):
            count = next((label for label in COUNTS if label in right), "")
            have, want = (int(a[count]) if count else len(a) for a in (given, right))
            what = {"vector": "entries", "table": "rows", "sample": "totals"}[kind]
            if have != want:
                message = f"Your answer has the wrong number of {what}: {have} in place of {want}."
                yield Cause("wrong length", message, complete=False, case=case)
            continue
        extra = [label for label, x in given.items() if x and not right.get(label)]
        missing = [label for label, x in right.items() if x and not given.get(label)]
        strange = [label for label in extra if label not in right]
        ends = {each.rpartition("→ ")[2].casefold(): each for each in missing}
        for label in strange:
            if near := difflib.get_close_matches(
                label.rpartition("→ ")[2].casefold(), ends, 1, 0.8
            ):
                message = f"Your answer has {label!r}. Did you mean {ends[near[0]]!r}?"
                yield Cause("name misspelt", message, case=case)
        if strange and missing and "→" not in strange[0]:
            message = f"Your answer has the name {strange[0]!r}, and lacks {missing[0]!r}."
            if kind == "figures":
                message += f" Return just the figures, in this order: {', '.join(right)}."
            yield Cause("wrong label", message, complete=kind == "figures", case=case)
        if extra and "→" in extra[0]:
            message = f"Your model has the move {extra[0]}, which cannot happen."
            yield Cause("impossible move", message, complete=False, case=case)
        elif missing and "→" in missing[0]:
            message = f"Your model lacks the move {missing[0]}."
            yield Cause("move left out", message, complete=False, case=case)


def _some_only(results: Results) -> Iterator[Cause]:
    """Every entry that both have is right, so the fault is in which entries there are."""
    shared = [(x, y) for each in results.pairs() for x, y in each if x]
    is_by_name = results.key.cases[0].shape.kind in ("by name", "where given")
    if not is_by_name or len(shared) < 3 or not all(math.isclose(x, y) for x, y in shared):
        return
    for case, given, right in results.cases():
        for label in (label for label, x in right.items() if x and not given.get(label)):
            message = f"Your numbers are right, but you leave some out, such as that of {label!r}."
            yield Cause("entry left out", message, complete=False, case=case)
        for label in (label for label, x in given.items() if x and not right.get(label)):
            message = f"You have the right entries, and others that do not belong: {label!r}."
            yield Cause("entry too many", message, complete=False, case=case)


def _totals(answer: Answer) -> dict[str, float]:
    """Add up each row of an answer, or the whole of it if it has no rows."""
    totals: dict[str, float] = defaultdict(float)
    for label, figure in answer.items():
        if label not in COUNTS:
            row = re.match(r"row \d+|.*(?= →)", label)
            totals[row[0] if row else ""] += figure
    return totals


def _sums(results: Results) -> Iterator[Cause]:
    """Where the right numbers always share out a whole, so must the learner's."""
    wholes = [_totals(each.figures) for each in results.right]
    if all(math.isclose(total, 1) for each in wholes for total in each.values()):
        for case, given in enumerate(map(_totals, results.given)):
            for row in (
                row for row in wholes[case] if not math.isclose(given[row], 1, rel_tol=1e-6)
            ):
                place = f" in {row}" if row.startswith("row ") else row and f" from {row}"
                yield Cause(
                    "shares do not sum to 1",
                    f"Your numbers{place} sum to {given[row]:.7g}. Together they cover everyone, "
                    "so they must sum to 1.",
                    complete=False,
                    case=case,
                )
    for name in results.key.cases[0].inputs:
        arguments = [case.inputs[name] for case in results.key.cases]
        is_shared_out = all(
            isinstance(argument, dict)
            and all(isinstance(x, int | float) for x in argument.values())
            and math.isclose(sum(argument.values()), whole.get("", math.nan))
            for argument, whole in zip(arguments, wholes, strict=True)
        )
        for case, given, _ in results.cases() if is_shared_out else ():
            whole = wholes[case]
            if not math.isclose(total := sum(given.values()), whole[""], rel_tol=1e-6):
                yield Cause(
                    "total not kept",
                    f"Your numbers sum to {total:.7g}, and those in `{name}` to {whole['']:.7g}. "
                    "The two must agree.",
                    complete=False,
                    case=case,
                )


def _range(results: Results) -> Iterator[Cause]:
    for case, given, _ in results.cases():
        if not all(map(math.isfinite, given.values())):
            message = (
                "Your answer contains `nan` or `inf`. Is an entry missing? Do you divide by 0, or "
                "take the root or logarithm of a negative number?"
            )
            yield Cause("not a number", message, complete=False, case=case)
    spread = "standard deviation"
    by_chance = [
        g
        for g, r in zip(results.given, results.right, strict=True)
        if r.figures.get(spread, 0) > 1e-6
    ]
    if by_chance and all(each[spread] < 1e-6 for each in by_chance):
        message = "All of your patients have the same total. Does each get new random draws?"
        yield Cause("patients all alike", message, complete=False)


RULES = (_range, _labels, _sums, _some_only)
