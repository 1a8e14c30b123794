"""What a wrong answer assumes, from the special cases in which it is right."""

import functools
import math
import statistics
from collections.abc import Callable, Collection, Sequence

from hazen_utils.judge.key import Case, Key, Simplification, Special
from hazen_utils.judge.marking.comparing import SHARE_LEFT, Reading, difference, right_labels
from hazen_utils.judge.verdict import Cause

# In order of how much each tells: the condition, and where to look.
_SAYS: dict[Simplification, tuple[str, str]] = {
    "same order": (
        "the dicts list their names in the same order",
        "Do you use an entry's position where you should use its name?",
    ),
    "one place": (
        "{} has everything in one place",
        "It must also work when several places each have a share.",
    ),
    "example": (
        "{} is as in the chapter's example",
        "It must work for other values too.",
    ),
    "alike": (
        "the entries of {} are all the same",
        "Check which entry is used for what, and when.",
    ),
    "zero": ("{} is 0", "Look at the parts of the calculation that have no effect in that case."),
    "two": ("{} is 2", "It must work for any number."),
    "one": ("{} is 1", "Look at what has to change when there are more."),
}
_FEWEST, _MOST_NAMED = 2, 3


def assumed(
    key: Key,
    before: Sequence[Reading],
    result_of: Callable[[Case], Reading | None],
    mentions: Collection[str],
) -> Cause | None:
    """``before`` has the results on the key's own cases, from which the special ones were made."""
    wrong = [bool(each) for each in map(difference, before, key.right[0])]
    mended: list[Special] = []
    ignored: list[Special] = []

    def always(special: Special, test: Callable[[Reading, int], bool]) -> bool:
        """The cases that now fail come first, since a slow function can be run only a few times."""
        for case in sorted(range(len(special.cases)), key=lambda case: not wrong[case]):
            if (place := (id(special), case)) not in results:
                results[place] = result_of(special.cases[case])
            if (result := results[place]) is None or not test(result, case):
                return False
        return True

    results: dict[tuple[int, int], Reading | None] = {}
    for special in sorted(key.special, key=lambda each: not _is_unnamed(each, mentions)):
        if special.way == "zero" and always(special, lambda new, case: new == before[case]):
            ignored.append(special)
            if _is_unnamed(special, mentions):
                return _ignored(special)
        could_be = sum(wrong[: len(special.cases)]) >= _FEWEST and _bears_on(key, before, special)
        if could_be and always(special, functools.partial(_is_right, special)):
            mended.append(special)
    if len(ignored) == 1:
        return _ignored(ignored[0])
    # A rate and its price may both fit. The one that moves fewer figures says more.
    mended.sort(key=lambda special: len(_moved_by(key, special)))
    weights = (_misweighted(key, before, special, is_alone=not mended[1:]) for special in mended)
    return next(filter(None, weights), None) or _right_only_when(mended)


def _moved_by(key: Key, special: Special) -> list[str]:
    kept = right_labels(special.answers[0].figures, key.right[0][0])
    return [label for label in key.right[0][0].figures if label not in kept]


def _bears_on(key: Key, before: Sequence[Reading], special: Special) -> bool:
    """A change can bring a ratio within a wide tolerance by luck. Its first figure must be out."""
    always_right = set.intersection(*map(set, map(right_labels, before, key.right[0])))
    return not key.within or always_right.isdisjoint(_moved_by(key, special)[:1])


def _is_right(special: Special, result: Reading, case: int) -> bool:
    return not difference(result, special.answers[case])


def _is_unnamed(special: Special, mentions: Collection[str]) -> bool:
    """Say whether it is about an entry of a dict, as ``brief["cost"]`` is, that no line names."""
    entry = special.subject.partition('["')[2].removesuffix('"]')
    return bool(entry) and entry not in mentions


def _ignored(special: Special) -> Cause:
    message = (
        f"Your result stays the same when `{special.subject}` is set to 0, and the right answer "
        "changes. Where do you use its value?"
    )
    return Cause("argument ignored", message)


def _misweighted(
    key: Key, before: Sequence[Reading], special: Special, is_alone: bool
) -> Cause | None:
    """The function is right without this amount. Say how far it is out, if that is steady."""
    if special.way != "zero":
        return None
    factors = []
    for given, right, without in zip(before, key.right[0], special.answers, strict=False):
        good = right_labels(given, right)
        for label in [label for label in right.figures if label not in good][:1]:
            share = right.figures[label] - without.figures.get(label, math.nan)
            if isinstance(given, dict) and share:
                factors.append((given.get(label, math.nan) - right.figures[label]) / share + 1)
    factor = statistics.median(factors or [math.nan])
    spread = SHARE_LEFT * min(abs(factor - 1), abs(factor)) if key.within else 1e-6
    if factors[1:] and all(abs(each - factor) < spread < abs(factor) for each in factors):
        size, way = (factor, "large") if factor > 1 else (1 / factor, "small")
        how = "has the wrong sign" if factor < 0 else f"is about {size:,.3g} times too {way}"
    elif factors[1:] and is_alone and key.within and (min(factors) > 1 or max(factors) < 1):
        how = "is too large" if factor > 1 else "is too small, or has the wrong sign"
    else:
        return None
    return Cause(
        "amount wrongly weighted",
        f"Your function becomes right when `{special.subject}` is 0. At other values, its effect "
        f"on your result {how}. Check its sign, its unit, to whom and when it applies, and "
        "anything that it leads to.",
    )


def _right_only_when(mended: list[Special]) -> Cause | None:
    for way, (condition, advice) in _SAYS.items():
        subjects = [f"`{special.subject}`" for special in mended if special.way == way]
        if 0 < len(subjects) <= _MOST_NAMED:
            condition = condition.format(" or ".join(subjects))
            if way == "zero" and subjects[1:]:
                advice = "Look at where you use them."
            message = f"Your function becomes right, on the inputs tried, when {condition}."
            return Cause(f"right only when {condition}".replace("`", ""), f"{message} {advice}")
    return None
