"""Rules that explain the whole difference: the right answer, but rounded, scaled or reordered."""

import functools
import itertools
import math
import operator
import re
import statistics
from collections.abc import Iterator
from dataclasses import replace

from hazen_utils.judge.causes.rules.side_by_side import Results
from hazen_utils.judge.key import Answer
from hazen_utils.judge.marking.comparing import behaves_like
from hazen_utils.judge.marking.deciding import decimals_in, decimals_shown
from hazen_utils.judge.marking.interpreting import ROWS
from hazen_utils.judge.verdict import Cause

_UNITS = {
    12: "A year has 12 months: check which unit the exercise asks for, and convert just once.",
    365.25 / 7: "That is the number of weeks in a year: check which unit the exercise asks for.",
    100: "Is one of them a percentage, or the total for 100 patients?",
    1000: "Is one of them the total for 1,000 patients?",
}


def _rounded(results: Results) -> Iterator[Cause]:
    places = decimals_in(results.given)
    if (
        places is None
        or results.key.within
        or not any(x for each in results.pairs() for x, _ in each)
    ):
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
            why = f"The target needs {shown} decimal place{'s' * (shown != 1)}."
        to = f"{places} decimal place{'s' * (places > 1)}" if places else "whole numbers"
        yield Cause(
            "rounded too soon",
            f"Your numbers are the right ones, rounded to {to}. {why} Keep every digit, and "
            "round only when you print.",
        )
    elif results.are_each(math.trunc):
        yield Cause(
            "cut to whole numbers",
            "Your numbers have lost everything after the decimal point. `int` and `//` do that, "
            "and so does storing them in an array that was made of whole numbers.",
        )


def _scaled(results: Results) -> Iterator[Cause]:
    pairs = results.pairs()
    if not all(pairs) or not all(x and math.isfinite(x) for each in pairs for x, _ in each):
        return
    if results.are_each(lambda x: -x):
        message = (
            "Your numbers have the right size and the opposite sign. Which way do you subtract?"
        )
        yield Cause("sign reversed", message)
    if results.are_each(lambda x: 1 - x):
        message = "You give 1 minus the right answer. Do you count the opposite outcome?"
        yield Cause("complement given", message)
    if results.are_each(lambda x: 1 / x if x else 0):
        yield Cause(
            "ratio upside down", "You give 1 divided by the right answer. Which number goes on top?"
        )
    factors = [each[0][0] / each[0][1] for each in pairs]
    is_clear = not results.key.within or not 1 / 2 < factors[0] < 2
    if factors[0] > 0 and is_clear and results.are_each(lambda x: x * factors[0]):
        yield _constant_factor(factors[0])
    offset = pairs[0][0][0] - pairs[0][0][1]
    if not results.key.within and results.are_each(lambda x: x + offset):
        way = "high" if offset > 0 else "low"
        message = f"Every number that you give is too {way} by exactly {abs(offset):.4g}."
        yield Cause("constant added", message, complete=False)
    for name, numbers in results.amounts():
        for verb, power in (("multiplied", 1), ("divided", -1)) if all(numbers) else ():
            scaled = [
                replace(right, figures={n: x * number**power for n, x in right.figures.items()})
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


def _reordered(results: Results) -> Iterator[Cause]:
    def turned(answer: Answer) -> Answer:
        pattern, swap = r"row (\d+), column (\d+)", r"row \2, column \1"
        table = {re.sub(pattern, swap, label): x for label, x in answer.items() if label != ROWS}
        return table | {ROWS: len({label.partition(",")[0] for label in table})}

    kind = results.key.cases[0].shape.kind
    if kind == "table" and results.are(turned):
        yield Cause("rows and columns swapped", "Your table has its rows where its columns belong.")
    if kind not in ("vector", "figures", "by name"):
        return
    yield from _in_another_order(results)
    if results.are(lambda a: dict(zip(a, reversed(a.values()), strict=True))):
        yield Cause("order reversed", "You have the right numbers, in the opposite order.")
    if kind == "vector":
        if results.are(lambda a: dict(zip(a, [*a.values()][1:], strict=False))):
            yield Cause("first entry left out", "Your answer is missing only its first entry.")
        if results.are(lambda a: dict([*a.items()][:-1])):
            yield Cause("last entry left out", "Your answer is missing only its last entry.")
    if all(_are_alike(given, right) for _, given, right in results.cases()):
        message = "You have the right numbers, but not in the right places."
        if any(len(given) < len(right) for _, given, right in results.cases()):
            message += " Each 0 needs its place too."
        yield Cause("numbers in the wrong places", message, complete=False)


def _are_alike(given: Answer, right: Answer) -> bool:
    """Say whether they are the same numbers, in any order and zeros apart."""
    ours, theirs = (sorted(filter(None, each.values())) for each in (given, right))
    return (
        given.keys() <= right.keys()
        and len(ours) == len(theirs)
        and all(map(math.isclose, ours, theirs))
    )


def _in_another_order(results: Results) -> Iterator[Cause]:
    labels = results.labels()
    misplaced = [label for label in labels if not results.gives(label)]
    moves = [(a, b) for b in misplaced for a in misplaced if results.gives(a, as_=b)]
    moved = {a for a, _ in moves}
    is_an_exchange = moved == {b for _, b in moves}
    # With a wide tolerance, a wrong figure of one arm can be near the other arm's by luck.
    for label, place in moves[:1] if is_an_exchange or not results.key.within else ():
        message = f"Your numbers are in the wrong places: `{label}` stands where `{place}` belongs."
        if results.key.cases[0].shape.kind == "figures":
            message += f" The order is {', '.join(f'`{label}`' for label in labels)}."
        is_all = is_an_exchange and moved == set(misplaced)
        yield Cause("numbers in the wrong places", message, complete=is_all)


def _one_figure_scaled(results: Results) -> Iterator[Cause]:
    """With a wide tolerance, only a factor of two or more is sure to be no coincidence."""
    for label in results.labels():
        ratios = [
            given[label] / right[label] for _, given, right in results.cases() if right[label]
        ]
        factor = statistics.median(ratios or [0])
        size, way = (factor, "large") if factor > 1 else (1 / (factor or -1), "small")
        is_clear = (2 if results.key.within else 1.001) < size < math.inf
        if is_clear and results.gives(label, factor=factor):
            message = f"Your `{label}` is always about {size:,.3g} times too {way}."
            if results.key.within:
                message += " Is it in the right unit?"
            yield Cause("one figure scaled", message, complete=False)


def _rescaled(results: Results) -> Iterator[Cause]:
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


def _known(results: Results) -> Iterator[Cause]:
    """Someone who makes a known mistake about time often converts the unit differently too."""
    factors = () if results.key.within else (12, 1 / 12)  # or some mistake comes near by luck
    for known, factor in itertools.product(results.key.mistakes, factors):
        mistaken = Results(results.key, results.given, known.answers)
        if mistaken.are_each(functools.partial(operator.mul, factor)):
            yield Cause(known.name, known.explanation)


WHOLLY = (_rounded, _scaled, _reordered)
PARTLY = (_rescaled, _known, _one_figure_scaled)
