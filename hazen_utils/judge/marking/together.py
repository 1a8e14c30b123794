"""Judging a function that joins up a learner's answers to give a published number."""

import inspect

from hazen_utils.judge.key import Function, Key, Task
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running.calling import attempt, attempt_all
from hazen_utils.judge.running.watching import Watch
from hazen_utils.judge.verdict import Status, Verdict

_SECONDS = 10
_ELSEWHERE = (
    "Each function passes its own check, so see that it returns what its docstring says, "
    "unrounded. Then run the notebook from the top, if you use one: a variable may have changed."
)


def verdict_on_parts(function: Function, task: Task, parts: list[tuple[Task, Key]]) -> Verdict:
    """Say which parts are missing or wrong, and whether ``function`` gives the printed number."""
    notebook, printed = getattr(inspect.unwrap(function), "__globals__", {}), task.published
    statuses = [(part, _status(notebook.get(part.function), key)) for part, key in parts]
    target = f"the published {printed}"
    if missing := [part for part, status in statuses if status == "not attempted"]:
        return Verdict(
            "not attempted",
            f"Still missing: {_named(missing)}. Write the code and run it. Then come back here, "
            f"to see whether you reach {target}.",
        )
    wrong = [part for part, status in statuses if status != "right"]
    advice = f"Go back to the check of {_named(wrong)}." if wrong else _ELSEWHERE
    if any(status == "error" for _, status in statuses):
        return Verdict("wrong", f"There is no number yet to compare with {target}. {advice}")
    made = attempt(function, {}, Watch(_SECONDS))
    if not isinstance(made.value, float):
        message = f"Your code gives no single number to compare with {target}. {advice}"
        return Verdict("wrong", message, made.detail)
    decimals = len(printed.partition(".")[2])
    result = f"Your code gives {made.value:.{decimals}f} {task.unit}, which"
    if not abs(made.value - float(printed)) <= 0.5 * 10.0**-decimals:  # or it is NaN
        return Verdict("wrong", f"{result} does not match {target}. {advice}")
    if wrong:
        message = f"{result} matches {target}, but a part is wrong for other inputs. {advice}"
        return Verdict("wrong", message)
    return Verdict("right", f"{result} matches {target}.")


def _status(answer: object, key: Key) -> Status:
    """An answer that is unsafe to call on the notebook's own variables is an ``"error"``."""
    if not callable(answer):
        return "not attempted"
    attempts = attempt_all(answer, key)
    return "error" if any(each.changed for each in attempts) else mark(key, attempts).status


def _named(parts: list[Task]) -> str:
    *others, last = [f"Exercise {part.number} (`{part.function}`)" for part in parts]
    return f"{', '.join(others)} and {last}" if others else last
