"""What a wrong answer assumes, from the special cases in which it is right."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from hazen_utils.judge.key import Case, Key, Simplification, Special
from hazen_utils.judge.marking.comparing import Reading, difference
from hazen_utils.judge.verdict import Cause

# In order of how much each tells: the condition, and where to look.
_SAYS: dict[Simplification, tuple[str, str]] = {
    "same order": (
        "the dicts list their names in the same order",
        "It pairs entries by position. Look them up by name.",
    ),
    "one place": (
        "{} has everything in one place",
        "It must also weight several places, each by its share.",
    ),
    "example": (
        "{} is as in the chapter's example",
        "It relies on that value, and must work for any.",
    ),
    "alike": (
        "the entries of {} are all the same",
        "Check which entry is used for what, and when.",
    ),
    "zero": ("{} is 0", "Look at the part of the calculation that vanishes then."),
    "two": ("{} is 2", "It must work for any number."),
    "one": ("{} is 1", "Look at what has to change when there are more."),
}
_FEWEST, _MOST_NAMED = 2, 3


def ignored_entry(
    key: Key,
    before: Sequence[Reading],
    result_of: Callable[[Case], Reading | None],
    mentions: Collection[str],
) -> Cause | None:
    """Find an entry of a dict that the code never names, and show that it makes no difference."""
    for special in key.special:
        entry = special.subject.partition('["')[2].removesuffix('"]')
        matters = difference(special.answers[0].figures, replace(key.right[0][0], within=0))
        if entry and entry not in mentions and matters and result_of(special.cases[0]) == before[0]:
            return _ignored(special.subject)
    return None


def _ignored(subject: str) -> Cause:
    message = f"Your result does not depend on `{subject}`, and the right answer does."
    return Cause("argument ignored", message)


def assumed(
    key: Key, before: Sequence[Reading], result_of: Callable[[Case], Reading | None]
) -> Cause | None:
    """``before`` has the results on the key's own cases, from which the special ones were made."""
    mended: list[Special] = []
    ignored: list[str] = []
    wrong = list(map(difference, before, key.right[0]))
    for special in key.special:
        results = [found for case in special.cases if (found := result_of(case)) is not None]
        if len(results) < len(special.cases):
            continue
        is_right = not any(map(difference, results, special.answers))
        if is_right and sum(map(bool, wrong[: len(results)])) >= _FEWEST:
            mended.append(special)
        if special.way == "zero" and results == before[: len(results)]:
            ignored.append(special.subject)
    if len(ignored) == 1:
        return _ignored(ignored[0])
    for way, (condition, advice) in _SAYS.items():
        subjects = [f"`{special.subject}`" for special in mended if special.way == way]
        if 0 < len(subjects) <= _MOST_NAMED:
            condition = condition.format(" or ".join(subjects))
            if way == "zero" and subjects[1:]:
                advice = "Look at how you combine them."
            message = f"Your function becomes right, on the inputs tried, when {condition}."
            return Cause(f"right only when {condition}".replace("`", ""), f"{message} {advice}")
    return None
