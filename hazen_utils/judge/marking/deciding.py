"""Deciding whether an answer is right. Only a known mistake is explained here."""

from collections.abc import Sequence

from hazen_utils.judge.key import Headline, Inputs, Key
from hazen_utils.judge.marking.comparing import Reading, behaves_like, difference, readings_of
from hazen_utils.judge.marking.evidence import evidence_for
from hazen_utils.judge.marking.interpreting import WrongShape
from hazen_utils.judge.marking.recognition import known_mistake
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.verdict import Verdict

PRINTED = (
    "Your function prints something but returns nothing. `print` only shows a value to you; "
    "`return` hands it to the code that called the function."
)
NO_RETURN = (
    "Your function returns nothing. Does it end with `return`, indented so that it is always "
    "reached?"
)
ROUNDED = (
    "You round, which does no harm to this figure. It is safer to keep every digit, and to round "
    "only when you print."
)
BY_RESULTS = (
    "This mistake gives the same results as your function. If you did not make it, look for a "
    "step that has the same effect."
)
RAISED = "Your function raised an error."
STOPPED = "Your function was stopped before it finished."
ONLY_THE_EXAMPLE = (
    " It is right only for the chapter's example, so it may rely on something that holds only "
    "there: a number, a state name, an order, or a variable from outside the function."
)


def mark(key: Key, attempts: Sequence[Attempt]) -> Verdict:
    """Judge recorded attempts, which may have been made in another process."""
    if attempts[-1].ending != "returned":
        return _unfinished(key, attempts[-1], key.cases[len(attempts) - 1].inputs)
    if all(attempt.value is None for attempt in attempts):
        if any(attempt.printed for attempt in attempts):
            return Verdict("mistake", PRINTED, mistake="printed, not returned")
        return Verdict("mistake", NO_RETURN, mistake="nothing returned")
    readings = readings_of(attempts, key)
    is_exact = any(behaves_like(readings, answers) for answers in key.right)
    if not is_exact and (known := known_mistake(key, readings)):
        shown = evidence_for(key, readings) if key.within or key.reasons else ""
        return Verdict("mistake", known.explanation, shown or BY_RESULTS, known.name)
    if not is_exact and not _is_harmlessly_rounded(key, readings, attempts[0].rounds):
        return _wrong(key, readings)
    if changed := next((attempt.changed for attempt in attempts if attempt.changed), ""):
        return Verdict(
            "mistake",
            f"Your result is right, but your function changes its argument `{changed}`, which "
            "belongs to whoever called it. A second call would start from the changed one. Work "
            "on a copy. Note that `b = a` does not copy `a`.",
            mistake="argument changed",
        )
    headline = key.headline
    message = (
        f"For {headline.meaning}, your function gives {_figure(key, readings):{headline.format}}, "
        f"against {headline.against}."
    )
    near = f"Every figure is within the {100 * key.within:g}% allowed." if key.within else ""
    notes = filter(None, [message, near, headline.note, "" if is_exact else ROUNDED])
    return Verdict("right", " ".join(notes))


def _figure(key: Key, readings: Sequence[Reading]) -> float:
    answer, right = readings[-1], key.right[0][-1].figures
    assert not isinstance(answer, WrongShape)
    moves = (
        weight * (answer[label] - right[label]) for label, weight in key.headline.weights.items()
    )
    return key.headline.value + sum(moves)


def decimals_shown(headline: Headline) -> int:
    places = headline.format.partition(".")[2]
    return int(places[:-1]) + 2 * places.endswith("%") if places else 6


def decimals_in(readings: Sequence[Reading]) -> int | None:
    """Return how many places the numbers have been rounded to, if they seem to have been."""
    numbers = [x for each in readings if isinstance(each, dict) for x in each.values()]
    fit = (d for d in range(10) if all(abs(round(x, d) - x) <= 1e-13 * abs(x) for x in numbers))
    return next(fit, None)


def _is_harmlessly_rounded(key: Key, readings: Sequence[Reading], says_round: bool) -> bool:
    """No number is out by more than half of the target's last digit, and the target is kept."""
    if key.within:  # rounding gets no allowance on top of that
        return False
    if not key.may_round or not (says_round or decimals_in(readings) is not None):
        return False
    slack, style = 0.5 * 10.0 ** -decimals_shown(key.headline), key.headline.format
    for answers in key.right:
        if behaves_like(readings, answers, slack):
            given, right = _figure(key, readings), _figure(key, [answers[-1].figures])
            return f"{given:{style}}" == f"{right:{style}}" or abs(given - right) <= slack
    return False


def _unfinished(key: Key, attempt: Attempt, inputs: Inputs) -> Verdict:
    if attempt.ending == "unwritten":
        return Verdict(
            "not attempted",
            f"Your target is {key.headline.against}: {key.headline.meaning}. Put your code "
            "in place of `raise NotImplementedError`, and check again.",
        )
    if attempt.ending == "used solver":
        return Verdict(
            "mistake",
            "Your function lets the library do the work. That is sensible in real work, but "
            "this exercise is to build that part yourself.",
            evidence=f"It calls {attempt.detail}.",
            mistake="library solver called",
        )
    evidence = f"{attempt.detail}\n\n{packing.shown(inputs)}".strip()
    if attempt.ending == "stopped":
        return Verdict("error", f"{STOPPED} {key.if_slow}", evidence)
    return Verdict("error", f"{RAISED} Try calling it yourself with these arguments.", evidence)


def _wrong(key: Key, readings: Sequence[Reading]) -> Verdict:
    message = "Here is the smallest input on which your function goes wrong."
    if key.within:
        message = (
            "Your figures are not near enough. Read the question again, and find each of its facts "
            "in your code."
        )
    *made_up, example = map(difference, readings, key.right[0])
    if all(made_up) and not example:
        message += ONLY_THE_EXAMPLE
    return Verdict("wrong", message, evidence_for(key, readings))
