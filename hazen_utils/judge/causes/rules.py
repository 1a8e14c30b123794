"""Rules that hold in any exercise, tested on the results alone.

A rule is believed only if it accounts for every case. Some explain the whole difference, such as
a constant factor. Others say what cannot be so, such as shares that do not sum to 1.
"""

import difflib
import functools
import itertools
import math
import operator
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hazen_utils.judge.key import Answer, Expected, Key
from hazen_utils.judge.marking.comparing import behaves_like, difference, readings_of
from hazen_utils.judge.marking.deciding import decimals_in, decimals_shown
from hazen_utils.judge.marking.interpreting import ROWS, WrongShape
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.verdict import Cause

_COUNTS = (ROWS, "number of patients")
_NEAR = 0.02
_UNITS = {
    12: "A year has 12 months: check which unit the exercise asks for, and convert just once.",
    365.25 / 7: "That is the number of weeks in a year: check which unit the exercise asks for.",
    100: "Is one of them a percentage, or the total for 100 patients?",
    1000: "Is one of them the total for 1,000 patients?",
}


@dataclass(frozen=True)
class _Results:
    """The learner's answer to each case, beside the right one."""

    key: Key
    given: list[Answer]
    right: list[Expected]
    rounds: bool = False

    def are(self, change: Callable[[Answer], Answer]) -> bool:
        """Say whether the answers are the right ones, changed in this way."""
        changed = [Expected(change(each.figures), each.margins) for each in self.right]
        return behaves_like(self.given, changed)

    def are_each(self, change: Callable[[float], float]) -> bool:
        return self.are(lambda a: {n: x if n in _COUNTS else change(x) for n, x in a.items()})

    def pairs(self) -> list[list[tuple[float, float]]]:
        """Return each case's given and right numbers, where the right one is not 0."""
        return [
            [
                (given[n], x)
                for n, x in right.figures.items()
                if x and n in given and n not in _COUNTS
            ]
            for given, right in zip(self.given, self.right, strict=True)
        ]

    def amounts(self) -> Iterator[tuple[str, list[float]]]:
        """Yield each argument that is a number, or else its length, in every case."""
        for name in self.key.cases[0].inputs:
            values = [packing.unpack(case.inputs[name]) for case in self.key.cases]
            if all(isinstance(value, int | float) for value in values):
                yield name, values
            elif all(isinstance(value, list | dict | np.ndarray) for value in values):
                yield f"len({name})", list(map(len, values))


def broken_by(attempts: Sequence[Attempt], key: Key) -> Cause | None:
    readings = readings_of(attempts, key)
    misread = next((each for each in readings if isinstance(each, WrongShape)), None)
    first = attempts[0].value
    has_numbers = first and (isinstance(first, float) or not misread)
    if has_numbers and all(each.value == first for each in attempts):
        return Cause(
            "number typed in",
            "Your function gives the same result whatever it is given. It has to be worked out "
            "from the function's arguments.",
            complete=False,
        )
    if misread:
        return _wrong_container(misread)
    given = [reading for reading in readings if isinstance(reading, dict)]
    found = (
        cause
        for rule in (
            _rounded,
            _scaled,
            _reordered,
            _range,
            _labels,
            _sums,
            _some_only,
            _rescaled,
            _known,
        )
        for right in key.right
        for cause in rule(_Results(key, given, right, attempts[0].rounds))
    )
    changed = (
        Cause(
            "argument changed",
            f"Your function changes its argument `{attempt.changed}` as it goes, so the values "
            "that it was given are lost.",
            complete=False,
        )
        for attempt in attempts
        if attempt.changed
    )
    return next(itertools.chain(found, changed), None)


def near_miss(attempts: Sequence[Attempt], key: Key) -> Cause | None:
    """This says little, so it is for when nothing else is known."""
    readings = readings_of(attempts, key)
    close = [
        Expected(each.figures, {n: _NEAR * abs(x) + 1e-10 for n, x in each.figures.items()})
        for each in key.right[0]
    ]
    if sum(map(bool, map(difference, readings, key.right[0]))) < 3 or not behaves_like(
        readings, close
    ):
        return None
    return Cause(
        "approximation",
        f"Your results are always within {_NEAR:.0%} of the right ones, but not equal to them. "
        "Look for a rounded number, an approximate formula, or a loop that stops a little off.",
    )


def _wrong_container(problem: WrongShape) -> Cause:
    value = problem.value
    kinds = {dict: "a dict", float: "a single number", str: "text", type(None): "None"}
    kinds[tuple] = "a tuple of one, which a comma at the end of a line makes"
    got = kinds.get(type(value), "a list or array")
    if isinstance(value, list) and value and isinstance(value[0], list):
        got = "a list of lists, or a table"
    if isinstance(value, str) and (kind := re.fullmatch(r"<(\w+)>", value)):
        is_uncalled = re.search("function|method", kind[1])
        got = "a function that was never called" if is_uncalled else f"a `{kind[1]}`"
    if value == "<set>":
        got = "a set, which curly brackets make and which keeps no order"
    if value == "<complex>":
        got = "a complex number, which comes from the root of a negative one"
    message = f"The exercise asks for {problem.wanted}, and in its place you give {got}."
    if "dict" in problem.wanted and got == "a dict":
        message = f"The exercise asks for {problem.wanted}, and your dict holds something else."
    return Cause("wrong kind of result", message, complete=False)


def _rounded(results: _Results) -> Iterator[Cause]:
    places = decimals_in(results.given)
    if places is None or not any(x for each in results.pairs() for x, _ in each):
        return
    is_cut = results.are_each(math.trunc) and not results.rounds
    # Any whole number is within half of 0.5, say, so a few round figures prove nothing.
    is_plain = results.rounds or len({y for each in results.pairs() for _, y in each}) > 3
    if (
        is_plain
        and not is_cut
        and behaves_like(results.given, results.right, slack=0.5 * 10.0**-places)
    ):
        shown = decimals_shown(results.key.headline)
        why = "This exercise asks for no rounding."
        if results.key.may_round:
            why = f"That is too coarse for a target with {shown} decimal places."
        to = f"{places} decimal place{'s' * (places > 1)}" if places else "whole numbers"
        yield Cause(
            "rounded too soon",
            f"Your numbers are right but for being rounded to {to}. {why} Keep every digit, and "
            "round only when you print.",
        )
    elif results.are_each(math.trunc):
        yield Cause(
            "cut to whole numbers",
            "Your numbers have lost everything after the decimal point. `int` and `//` do that, "
            "and so does storing them in an array that was made of whole numbers.",
        )


def _scaled(results: _Results) -> Iterator[Cause]:
    pairs = results.pairs()
    if not all(pairs) or not all(x and math.isfinite(x) for each in pairs for x, _ in each):
        return
    if results.are_each(lambda x: -x):
        message = (
            "Your numbers have the right size and the opposite sign. Which way do you subtract?"
        )
        yield Cause("sign reversed", message)
    if results.are_each(lambda x: 1 - x):
        message = "You give 1 minus the right answer: the chance that the event does not happen."
        yield Cause("complement given", message)
    if results.are_each(lambda x: 1 / x if x else 0):
        yield Cause("ratio upside down", "You give 1 divided by the right answer. Turn it over.")
    factors = [each[0][0] / each[0][1] for each in pairs]
    if factors[0] > 0 and results.are_each(lambda x: x * factors[0]):
        yield _constant_factor(factors[0])
    offset = pairs[0][0][0] - pairs[0][0][1]
    if results.are_each(lambda x: x + offset):
        way = "high" if offset > 0 else "low"
        message = f"Every number that you give is too {way} by exactly {abs(offset):.4g}."
        yield Cause("constant added", message, complete=False)
    for name, numbers in results.amounts():
        for verb, power in (("multiplied", 1), ("divided", -1)) if all(numbers) else ():
            scaled = [
                Expected({n: x * number**power for n, x in right.figures.items()})
                for right, number in zip(results.right, numbers, strict=True)
            ]
            if behaves_like(results.given, scaled):
                message = f"You give the right answer {verb} by `{name}`."
                yield Cause("scaled by an argument", message)


def _constant_factor(factor: float) -> Cause:
    size, way = (factor, "large") if factor > 1 else (1 / factor, "small")
    message = f"Your answer is always {size:.4g} times too {way}."
    for unit, advice in _UNITS.items():
        if math.isclose(size, unit, rel_tol=1e-6):
            return Cause("wrong unit", f"{message} {advice}")
    return Cause("constant factor", message, complete=False)


def _reordered(results: _Results) -> Iterator[Cause]:
    def turned(answer: Answer) -> Answer:
        pattern, swap = r"row (\d+), column (\d+)", r"row \2, column \1"
        table = {re.sub(pattern, swap, label): x for label, x in answer.items() if label != ROWS}
        return table | {ROWS: len({label.partition(",")[0] for label in table})}

    kind = results.key.cases[0].shape.kind
    if kind == "table" and results.are(turned):
        yield Cause("rows and columns swapped", "Your table has its rows where its columns belong.")
    if kind not in ("vector", "figures", "by name"):
        return
    if results.are(lambda a: dict(zip(a, reversed(a.values()), strict=True))):
        yield Cause("order reversed", "You have the right numbers, in the opposite order.")
    if kind == "vector":
        if results.are(lambda a: dict(zip(a, [*a.values()][1:], strict=False))):
            yield Cause("first entry left out", "Your answer lacks only its first entry.")
        if results.are(lambda a: dict([*a.items()][:-1])):
            yield Cause("last entry left out", "Your answer lacks only its last entry.")
    by_size = [dict(zip(a, sorted(a.values()), strict=True)) for a in results.given]
    if _Results(results.key, by_size, results.right).are(
        lambda a: dict(zip(a, sorted(a.values()), strict=True))
    ):
        message = "You have the right numbers, but not in the right places."
        yield Cause("numbers in the wrong places", message, complete=False)


def _labels(results: _Results) -> Iterator[Cause]:
    """Compare what the answer has an entry for with what it should have."""
    kind = results.key.cases[0].shape.kind
    for given, expected in zip(results.given, results.right, strict=True):
        right = expected.figures
        if kind in ("vector", "table", "sample"):
            count = next((label for label in _COUNTS if label in right), "")
            have, want = (int(a[count]) if count else len(a) for a in (given, right))
            what = {"vector": "entries", "table": "rows", "sample": "totals"}[kind]
            if have != want:
                message = f"Your answer has the wrong number of {what}: {have} in place of {want}."
                yield Cause("wrong length", message, complete=False)
            continue
        extra = [label for label, x in given.items() if x and not right.get(label)]
        missing = [label for label, x in right.items() if x and not given.get(label)]
        for label in set(extra) - set(right):
            ends = {each.rpartition("→ ")[2]: each for each in missing}
            if near := difflib.get_close_matches(label.rpartition("→ ")[2], ends, 1, 0.8):
                yield Cause("name misspelt", difference({label: 0}, Expected({ends[near[0]]: 0})))
        if extra and "→" in extra[0]:
            message = f"Your model has the move {extra[0]}, which cannot happen."
            yield Cause("impossible move", message, complete=False)
        elif missing and "→" in missing[0]:
            yield Cause("move left out", f"Your model lacks the move {missing[0]}.", complete=False)


def _some_only(results: _Results) -> Iterator[Cause]:
    """Every entry that both have is right, so the fault is in which entries there are."""
    shared = [(x, y) for each in results.pairs() for x, y in each if x]
    is_by_name = results.key.cases[0].shape.kind in ("by name", "where given")
    if not is_by_name or len(shared) < 3 or not all(math.isclose(x, y) for x, y in shared):
        return
    for given, right in zip(results.given, results.right, strict=True):
        for label in (label for label, x in right.figures.items() if x and not given.get(label)):
            message = f"Your numbers are right, but you leave some out, such as that of {label!r}."
            yield Cause("entry left out", message, complete=False)
        for label in (label for label, x in given.items() if x and not right.figures.get(label)):
            message = f"You have the right entries, and others that do not belong: {label!r}."
            yield Cause("entry too many", message, complete=False)


def _totals(answer: Answer) -> dict[str, float]:
    """Add up each row of an answer, or the whole of it if it has no rows."""
    totals: dict[str, float] = defaultdict(float)
    for label, figure in answer.items():
        if label not in _COUNTS:
            row = re.match(r"row \d+|.*(?= →)", label)
            totals[row[0] if row else ""] += figure
    return totals


def _sums(results: _Results) -> Iterator[Cause]:
    """Where the right numbers always share out a whole, so must the learner's."""
    wholes = [_totals(each.figures) for each in results.right]
    if all(math.isclose(total, 1) for each in wholes for total in each.values()):
        for given, right in zip(map(_totals, results.given), wholes, strict=True):
            for row in (row for row in right if not math.isclose(given[row], 1, rel_tol=1e-6)):
                place = f" in {row}" if row.startswith("row ") else row and f" from {row}"
                yield Cause(
                    "shares do not sum to 1",
                    f"Your numbers{place} sum to {given[row]:.7g}. They share out everyone, so "
                    f"they must sum to 1: some are {_lost_or_doubled(given[row], 1)}.",
                    complete=False,
                )
    for name in results.key.cases[0].inputs:
        arguments = [case.inputs[name] for case in results.key.cases]
        is_shared_out = all(
            isinstance(argument, dict)
            and all(isinstance(x, int | float) for x in argument.values())
            and math.isclose(sum(argument.values()), whole.get("", math.nan))
            for argument, whole in zip(arguments, wholes, strict=True)
        )
        for given, whole in zip(results.given, wholes, strict=True) if is_shared_out else ():
            if not math.isclose(total := sum(given.values()), whole[""], rel_tol=1e-6):
                yield Cause(
                    "total not kept",
                    f"Your numbers sum to {total:.7g}, and those in `{name}` to {whole['']:.7g}. "
                    f"They must agree, so some are {_lost_or_doubled(total, whole[''])}.",
                    complete=False,
                )


def _rescaled(results: _Results) -> Iterator[Cause]:
    """Within each answer of several numbers, all are out in the same way."""
    pairs = results.pairs()
    cases = zip(results.given, results.right, strict=True)
    if any(set(given) != set(right.figures) for given, right in cases):
        return
    if all(math.isclose(x, y) for each in pairs for x, y in each):  # the fault is in the zeros
        return
    if not all(pairs) or sum(len({right for _, right in each}) > 1 for each in pairs) < 3:
        return
    if all(math.isclose(x - y, each[0][0] - each[0][1]) for each in pairs for x, y in each):
        message = "The gaps between your numbers are right, but all are shifted by one amount."
        yield Cause("measured from a baseline", message, complete=False)
    elif all(x and math.isclose(x / y, each[0][0] / each[0][1]) for each in pairs for x, y in each):
        message = "Your numbers are in the right proportions, but all are scaled by one factor."
        yield Cause("wrong scale", message, complete=False)


def _known(results: _Results) -> Iterator[Cause]:
    """Someone who makes a known mistake about time often converts the unit differently too."""
    for known, factor in itertools.product(results.key.mistakes, (12, 1 / 12)):
        mistaken = _Results(results.key, results.given, known.answers)
        if mistaken.are_each(functools.partial(operator.mul, factor)):
            yield Cause(known.name, known.explanation)


def _lost_or_doubled(total: float, whole: float) -> str:
    return "counted more than once" if total > whole else "left out"


def _range(results: _Results) -> Iterator[Cause]:
    given = list(itertools.chain.from_iterable(each.values() for each in results.given))
    if not all(map(math.isfinite, given)):
        message = (
            "Your answer holds `nan` or `inf`, which come from a missing entry or a division by 0."
        )
        yield Cause("not a number", message, complete=False)
    spread = "standard deviation"
    by_chance = [
        g
        for g, r in zip(results.given, results.right, strict=True)
        if r.figures.get(spread, 0) > 1e-6
    ]
    if by_chance and all(each[spread] < 1e-6 for each in by_chance):
        message = "All of your patients have the same total. Each needs random draws of his own."
        yield Cause("patients all alike", message, complete=False)
