"""Rules that hold in any exercise, tested on the results alone.

A rule is believed only if it accounts for every case.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from hazen_utils.judge.causes.rules import distortions, impossibilities
from hazen_utils.judge.causes.rules.side_by_side import Results
from hazen_utils.judge.key import Key
from hazen_utils.judge.marking.comparing import Reading, nearest_convention, readings_of
from hazen_utils.judge.marking.evidence import case_to_show
from hazen_utils.judge.marking.interpreting import WrongShape
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.verdict import Cause


def broken_by(attempts: Sequence[Attempt], key: Key) -> Cause | None:
    readings = readings_of(attempts, key)
    misread = next((each for each in readings if isinstance(each, WrongShape)), None)
    if key.reasons and not misread:
        return _wrong_truth(key, readings)
    first = attempts[0].value
    has_numbers = first and (isinstance(first, float) or not misread)
    if has_numbers and all(each.value == first for each in attempts):
        return Cause(
            "same result every time",
            "Your function gives the same result whatever it is given. It has to be worked out "
            "from the function's arguments.",
            complete=False,
        )
    if misread:
        return replace(_wrong_container(misread), case=readings.index(misread))
    given = [reading for reading in readings if isinstance(reading, dict)]
    each_way = [Results(key, given, right, attempts[0].rounds) for right in key.right]
    nearest = Results(key, given, nearest_convention(key, readings))
    found = itertools.chain(
        (cause for rule in distortions.WHOLLY for way in each_way for cause in rule(way)),
        (cause for rule in impossibilities.RULES for cause in rule(nearest)),
        (cause for rule in distortions.PARTLY for way in each_way for cause in rule(way)),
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


def _wrong_truth(key: Key, readings: Sequence[Reading]) -> Cause:
    case = case_to_show(key, readings)
    is_sound = bool(key.right[0][case].figures["result"])
    name, does = ("false alarm", "reject") if is_sound else ("rule missed", "accept")
    message = f"You {does} the input below, and should not. {key.reasons[case]}"
    if readings[case] not in ({"result": 0}, {"result": 1}):
        name, message = "wrong kind of result", "The exercise asks for True or False."
    return Cause(name, message, complete=False, case=case)


def _wrong_container(problem: WrongShape) -> Cause:
    value = problem.value
    kinds = {dict: "a dict", float: "a single number", str: "text", type(None): "None"}
    kinds[tuple] = "a tuple of one, which a comma at the end of a line makes"
    got = kinds.get(type(value), "a list or array")
    if isinstance(value, list):
        is_a_table = value and isinstance(value[0], list)
        got = "a list of lists, or a table" if is_a_table else f"{got} of length {len(value)}"
    if isinstance(value, str) and (kind := re.fullmatch(r"<(\w+)>", value)):
        is_uncalled = re.search("function|method", kind[1])
        got = "a function that was never called" if is_uncalled else f"a `{kind[1]}`"
    if value == "<set>":
        got = "a set, which curly brackets make and which keeps no order"
    if value == "<complex>":
        got = "a complex number, which comes from the root of a negative one"
    message = f"The exercise asks for {problem.wanted}, but you give {got}."
    if "dict" in problem.wanted and got == "a dict":
        message = f"The exercise asks for {problem.wanted}, and your dict contains something else."
    return Cause("wrong kind of result", message, complete=False)
