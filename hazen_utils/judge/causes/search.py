"""Looking in the learner's code for the cause, in stages that each have so much work to spend."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice, takewhile
from typing import NamedTuple

from hazen_utils.judge.causes import likeness
from hazen_utils.judge.causes.assumptions import assumed
from hazen_utils.judge.causes.edits.kinds import MAY_CANCEL, PLAIN, Kind
from hazen_utils.judge.causes.pairs import Pairs
from hazen_utils.judge.causes.sieve import Sieve, Trial
from hazen_utils.judge.key import Expected, Key, Known
from hazen_utils.judge.marking.comparing import SHARE_LEFT, Reading, largest_error, readings_of
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.verdict import Cause

# In steps. A million take about a second and a half.
WORK = {
    "singles": 1_500_000,
    "slow singles": 300_000,
    "pairs": 1_000_000,
    "rivals": 200_000,
    "special": 300_000,
}
_FEWEST_TRIALS = 100  # with work for fewer, the search would hardly begin
_MOST_HALF_KNOWN = 10
_SLOW = 30  # how many times as many steps an edit gets at its second try

# Where several answers are right, an edit can reach one that the learner did not intend.
_ANOTHER_CHOICE = (
    "This exercise accepts more than one method, and that change may lead to a different one from "
    "yours. So first compare your code with the method that you chose."
)
_CANCELS = "Such a change may only cancel a mistake in another line, so check the others too."
_REMEMBERS = Cause(
    "kept from an earlier call",
    "Your function is right the first time, but keeps something from one call to the next. A "
    "default argument such as `[]` or `{}` is made only once, and so is a cache.",
)


class _Slip(NamedTuple):
    name: str
    place: str
    hint: str
    where: str
    may_cancel: bool


def search(sieve: Sieve, key: Key, attempts: Sequence[Attempt]) -> Cause | None:
    """The sieve has the ``exact`` form of the key."""
    readings = readings_of(attempts, key)
    has_results, can_run = attempts[-1].ending == "returned", sieve.seen["can be copied"]
    failing = [n for n, reading in enumerate(readings) if not sieve.is_right(reading, n)]
    if can_run and (found := _by_editing(sieve, attempts, failing or [len(attempts) - 1])):
        is_a_choice = key.right[1:] and "would make it right" in found.message
        return (
            replace(found, message=f"{found.message} {_ANOTHER_CHOICE}") if is_a_choice else found
        )
    if has_results and (found := likeness.known_in_part(key, readings)):
        return found
    if ignored := sieve.seen["ignored"]:
        return Cause(**ignored)
    if can_run and has_results and _varies(attempts):
        # What was not spent on edits, because the function is too slow, is spent here.
        sieve.work = WORK["special"] + (0 if sieve.kinds else WORK["singles"] + WORK["pairs"])
        # Almost any change brings a near miss within a wide tolerance.
        is_far_off = key.within < SHARE_LEFT * largest_error(key, readings)
        return assumed(
            key if is_far_off else sieve.key, readings, sieve.result_of, sieve.seen["mentions"]
        )
    return None


def _varies(attempts: Sequence[Attempt]) -> bool:
    """A result that never changes gives no clue to a second slip, or to a special case."""
    return attempts[-1].ending == "raised" or len({repr(each.value) for each in attempts}) > 1


def _by_editing(sieve: Sieve, attempts: Sequence[Attempt], failing: list[int]) -> Cause | None:
    if any(attempt.changed or attempt.ending != "returned" for attempt in attempts):
        sieve.endings.append("changed an argument")  # that is a slip for another day
    _start_with(sieve, failing[0])
    sieve.work = WORK["singles"]
    first = sieve.order[0]
    ends = first < len(attempts) and attempts[first].ending != "stopped"
    if not sieve.is_quick(first, WORK["singles"] // _FEWEST_TRIALS) and ends:
        return None
    if attempts[-1].ending != "stopped" and sieve.passes(()):
        return _REMEMBERS
    singles = sieve.prepare()
    if found := next(sieve.passing(singles), None):
        return _one_slip(sieve, found)
    is_all_tried, spare, sieve.work = sieve.work > 0, sieve.work, WORK["slow singles"]
    if found := next(sieve.passing(filter(sieve.was_stopped, singles), _SLOW), None):
        return _one_slip(sieve, found)
    if (
        attempts[-1].ending == "stopped"
        or not _varies(attempts)
        or not is_all_tried
        or not sieve.key.is_telling
    ):
        return None
    sieve.work = WORK["pairs"] + spare // 2
    return _two_slips(sieve, singles, readings_of(attempts, sieve.key), failing)


def _start_with(sieve: Sieve, failure: int) -> None:
    """Most edits change nothing or spoil more, and a case that now fails weeds out both."""
    others = [case for case in sieve.order if case != failure]
    is_small = failure < len(sieve.key.cases) - 1
    sieve.order = [failure, *others] if is_small else [*others, failure]


def _two_slips(
    sieve: Sieve, singles: list[Trial], readings: list[Reading], failing: list[int]
) -> Cause | None:
    # The smallest failure often switches one slip off, and a larger one shows both.
    cases = list(dict.fromkeys([failing[0], failing[(len(failing) - 1) // 2 or -1]]))
    pairs = Pairs(sieve, singles, cases)
    _start_with(sieve, cases[-1])
    half_known = list(islice(pairs.leaving_a_known_mistake(), _MOST_HALF_KNOWN))
    has_results = len(readings) == len(sieve.key.cases)
    found = pairs.mending([single for single, _ in half_known])
    # An edit can also make a mistake that was not there, above all by taking something away.
    for single, known in half_known if has_results else ():
        is_doubtful = sieve.kinds[single[0]] in (Kind.EXTRA, Kind.NEEDLESS)
        is_doubtful |= bool(found and single[0] not in found)
        if not is_doubtful and likeness.shows_already(known, sieve.key, readings):
            return _known_and_a_slip(sieve, known, single)
    if found:
        return _both_slips(sieve, len(singles), *found)
    sieve.work = WORK["rivals"]
    if not has_results or not (half := pairs.mending_a_part(readings)):
        return None
    slip = _slip(sieve, half[0], lambda edit: False)
    opening = f"One small change to {slip.place} would make part of your result right."
    return Cause(slip.name, f"{opening} {slip.hint} {likeness.MORE}", slip.where)


def _known_and_a_slip(sieve: Sieve, known: Known, single: Trial) -> Cause:
    """The edit does not make the function right, so it is no proof of the kind of slip."""
    slip = _slip(sieve, single[0], lambda edit: sieve.acts_like((edit,), known.answers))
    message = (
        f"There seem to be two mistakes. After one small change to {slip.place}, your results "
        f"would match this known mistake: {known.explanation}"
    )
    return Cause(known.name, message, slip.where)


def _both_slips(sieve: Sieve, singles: int, a: int, b: int) -> Cause:
    # A plainer slip is likelier than one that merely makes up for it, such as a missing term.
    sieve.work = WORK["rivals"]
    if b < singles:
        a, b = sorted((a, b))
        b = next(sieve.passing((a, plainer) for plainer in range(b)), (a, b))[1]
    one = _slip(sieve, a, lambda edit: b < singles and sieve.passes((edit, b)))
    other = _slip(sieve, b, lambda edit: edit < singles and sieve.passes((a, edit)))
    advice = f"One is to {one.place}. {one.hint} The other is to {other.place}. {other.hint}"
    if one.place == other.place:
        advice = f"Both are to {one.place}. {one.hint} Also: {other.hint}"
    if one.hint == other.hint:
        places = " and ".join(dict.fromkeys([one.place, other.place]))
        advice = f"They are of the same kind, in {places}. {one.hint}"
    advice += f" {_CANCELS}" * (one.may_cancel or other.may_cancel)
    lines = dict.fromkeys([*one.where.splitlines(), *other.where.splitlines()])
    return Cause(one.name, f"Two small changes would make it right. {advice}", "\n".join(lines))


def _one_slip(sieve: Sieve, single: Trial) -> Cause:
    slip = _slip(sieve, single[0], lambda edit: sieve.passes((edit,)))
    opening = f"One small change to {slip.place} would make it right."
    if slip.place.startswith("lines") and sieve.kinds[single[0]] is Kind.SWAP:
        return Cause(
            slip.name, f"Swapping two things in {slip.place} would make it right.", slip.where
        )
    if slip.place.startswith("lines"):
        opening = f"The same small change to {slip.place} would make it right. Look at the first."
    return Cause(slip.name, f"{opening} {slip.hint}" + f" {_CANCELS}" * slip.may_cancel, slip.where)


def _slip(sieve: Sieve, edit: int, does_as_well: Callable[[int], bool]) -> _Slip:
    """Another edit may do as well. Nothing shows which is the slip, so name both."""
    kind, lines = sieve.kinds[edit], sieve.lines[edit]
    kinds = PLAIN if kind in PLAIN else {kind}
    elsewhere = (
        other
        for other in range(edit + 1, len(sieve.kinds))
        if sieve.kinds[other] in kinds
        and (sieve.kinds[other] != kind if lines[1:] else sieve.lines[other] != lines)
        and len(sieve.lines[other]) <= len(lines)
    )
    sieve.work = WORK["rivals"]
    rivals = filter(does_as_well, takewhile(lambda _: sieve.work > 0, elsewhere))
    edits = sorted([edit, *islice(rivals, 1)], key=sieve.lines.__getitem__)
    found = [sieve.ask("describe", edit=each) for each in edits]
    places, hints = [each["place"] for each in found], [sieve.kinds[n].value[1] for n in edits]
    hint = hints[0]
    if hints[-1] != hint and places[0] == places[1]:
        hint = f"There are two ways to do it. {hints[0]} Or: {hints[1]}"
    elif hints[-1] != hint:
        hint = f"If it is {places[0]}: {hints[0]} If it is {places[1]}: {hints[1]}"
    where = "\n".join(dict.fromkeys(each["where"] for each in found))
    place, may_cancel = " or ".join(dict.fromkeys(places)), kind in MAY_CANCEL
    return _Slip(kind.value[0], place, hint, where, may_cancel)


def exact(key: Key) -> Key:
    """Among thousands of edits, some come within a wide tolerance by luck. So none is allowed."""

    def of(answers: list[Expected]) -> list[Expected]:
        return [replace(each, within=0) for each in answers]

    return replace(
        key,
        right=list(map(of, key.right)),
        mistakes=[replace(known, answers=of(known.answers)) for known in key.mistakes],
        special=[replace(special, answers=of(special.answers)) for special in key.special],
    )
