"""What the size and place of an error suggest. It is little, so it is for when all else fails."""

from collections.abc import Mapping, Sequence
from typing import Any

from hazen_utils.judge.key import Key
from hazen_utils.judge.marking.comparing import Reading, difference, largest_error, right_labels
from hazen_utils.judge.verdict import Cause

_NEAR = 0.02
_DRAWS = {"random", "default_rng", "rvs"}


def narrowed(key: Key, readings: Sequence[Reading], seen: Mapping[str, Any]) -> Cause | None:
    """``seen`` is what the code shows, if it is at hand."""
    near = _near_miss(key, readings, seen)
    return near or _figures_at_fault(key, readings) or _option_at_fault(key, readings)


def _near_miss(key: Key, readings: Sequence[Reading], seen: Mapping[str, Any]) -> Cause | None:
    error = largest_error(key, readings)
    if key.within:
        return _of_an_open_method(seen) if error <= 2 * key.within else None
    if error > _NEAR or sum(map(bool, map(difference, readings, key.right[0]))) < 3:
        return None
    return Cause(
        "approximation",
        f"Your results are always within {_NEAR:.0%} of the right ones, but not equal to them. "
        "Look for rounding, an approximate formula, a small term, or where a loop stops.",
    )


def _figures_at_fault(key: Key, readings: Sequence[Reading]) -> Cause | None:
    """Narrow the search to the named figures that go wrong, if others never do."""
    labels = list(key.right[0][-1].figures)
    is_named = key.cases[-1].shape.kind in ("figures", "by name")
    if not is_named or any(list(each.figures) != labels for each in key.right[0]):
        return None
    right = set(labels).intersection(*map(right_labels, readings, key.right[0]))
    wrong = [f"`{label}`" for label in labels if label not in right]
    if not right or not wrong:
        return None
    listed = " and ".join(filter(None, [", ".join(wrong[:-1]), wrong[-1]]))
    rest = "right on every input"
    if key.within:
        rest = "near enough on every input, but a small error there can grow in whatever uses it"
    message = f"Only {listed} {'go' if wrong[1:] else 'goes'} wrong. The rest is {rest}."
    return Cause("only some figures wrong", message)


def _option_at_fault(key: Key, readings: Sequence[Reading]) -> Cause | None:
    """Find an argument that is one of a few words, and goes wrong with just one of them."""
    is_wrong = [bool(each) for each in map(difference, readings, key.right[0])]
    for name in key.cases[0].inputs:
        words = [case.inputs.get(name) for case in key.cases]
        word = words[is_wrong.index(True)]
        is_all = isinstance(word, str) and [each == word for each in words] == is_wrong
        if is_all and 1 < sum(is_wrong) < len(words) - 1:
            message = f"Your function goes wrong only when `{name}` is {word!r}. Look at that case."
            return Cause("one option wrong", message)
    return None


def _of_an_open_method(seen: Mapping[str, Any]) -> Cause | None:
    if _DRAWS.intersection(seen.get("mentions", ())):
        advice = (
            "If you simulate patients, the cause could be sampling noise. Then use more of them, "
            "and give any arms that you compare the same random draws."
        )
    elif seen.get("loops"):
        advice = "If you use cycles, first try shorter cycles, for more years."
    else:
        return None
    return Cause(
        "near miss",
        f"Your errors are only a little larger than is allowed. {advice} If the figures hardly "
        "change, read the question again, and find each of its facts in your code.",
    )
