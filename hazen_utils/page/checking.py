"""What the Check button does. The verdict is the judge's, from the same key as in a notebook."""

import dataclasses
import functools
import json
import re
from collections.abc import Callable, Collection
from typing import Any

from hazen_utils.judge import verdict_on_task
from hazen_utils.judge.key import Function, Key
from hazen_utils.judge.running import packing
from hazen_utils.judge.verdict import Verdict
from hazen_utils.page import lesson
from hazen_utils.page.cells import run_call, run_cell
from hazen_utils.page.variables import Variables

_SECONDS_TO_PRINT = 1
_PATIENCE = 3  # Python is slower in a browser, and should still find the same causes
_OUT_OF_MEMORY = (
    "Your code ran out of memory, and was stopped. Does a list or an array grow without end?"
)
_key = functools.lru_cache(maxsize=8)(Key.from_json)


def check(
    task: str,
    tasks: str,
    keys: dict[str, str],
    answers: dict[str, str],
    still_going: Callable[[], object] = lambda: None,
) -> dict[str, Any]:
    """Run and judge one task. ``tasks`` and the ``keys`` are JSON, as the site serves them.

    The page ends a Python that is silent for too long, so ``still_going`` is called now and then.
    """
    steps = lesson.from_json(tasks)
    chapter = {step.task.id: step.task for step in steps}
    asked = chapter[task]
    variables = Variables(steps[: list(chapter).index(task) + 1], answers)
    source = "" if asked.parts else answers[task]
    run = run_cell(source, task, variables.names)
    function, printed_inside = variables.names.get(asked.function), ""
    if not callable(function):
        missing = f"There is no function called `{asked.function}`. Keep its `def` line as it was."
        verdict = run.trouble or Verdict("error", missing)
    else:
        verdict = verdict_on_task(
            function, task, chapter, lambda each: _key(keys[each]), still_going, _PATIENCE
        )
        if "print" in source:
            printed_inside = _printed_by(function, _key(keys[task]), verdict)
    trouble = run.trouble and _for_the_page(run.trouble, variables.absent)
    verdict = _with_trouble(_for_the_page(verdict, variables.absent), trouble)
    return dataclasses.asdict(verdict) | {
        "line": _line_named(verdict, source),
        "printed": run.printed,
        "printedInside": printed_inside,
        "used": variables.used,
    }


def reply_to(request: str, still_going: Callable[[], object]) -> str:
    """Take ``check``'s arguments as JSON, and give its result as JSON."""
    return json.dumps(check(**json.loads(request), still_going=still_going))


def _printed_by(function: Function, key: Key, verdict: Verdict) -> str:
    """The judge's own calls are silent, so call once more, on the input that the verdict shows."""
    shown = (case for case in key.cases if packing.shown(case.inputs) in verdict.evidence)
    inputs = next(shown, key.cases[0]).inputs

    def call() -> None:
        function(*packing.unpack(inputs).values())

    return run_call(call, "", "", _SECONDS_TO_PRINT).printed


def _with_trouble(verdict: Verdict, trouble: Verdict | None) -> Verdict:
    """A function is judged even if the lines after it fail, as it is when a class is graded."""
    if trouble is None or trouble == verdict:
        return verdict
    if verdict.status == "not attempted":
        return trouble
    if verdict.status != "right" and trouble.evidence.partition("\n")[0] in verdict.evidence:
        return verdict  # those lines only met the same error
    message = f"{verdict.message} The lines outside your function did not finish. {trouble.message}"
    evidence = f"{verdict.evidence}\n\n{trouble.evidence}".strip()
    return dataclasses.replace(verdict, message=message, evidence=evidence)


def _for_the_page(verdict: Verdict, absent: Collection[str]) -> Verdict:
    """Reword the errors that would not have happened in a notebook."""
    error = verdict.evidence
    module = re.search(r"^ModuleNotFoundError: No module named '(.+?)'", error, re.MULTILINE)
    part = re.search(r"^ImportError: cannot import name '(\w+)' from 'hazen", error, re.MULTILINE)
    name = re.search(r"^NameError: name '(\w+)'", error, re.MULTILINE)
    if lacking := module or part or (name if name and name[1] in absent else None):
        message = (
            f"This page does not have `{lacking[1]}`. It has Python's standard library, numpy and "
            "the chapter's plain variables, and this exercise needs no more than those."
        )
        return Verdict(verdict.status, message, error, "not in the page")
    if re.search(r"^_?\w*MemoryError", error, re.MULTILINE):
        return Verdict(verdict.status, _OUT_OF_MEMORY, error, "out of memory")
    return verdict


def _line_named(verdict: Verdict, source: str) -> int:
    """Return the number of the reader's line that the verdict quotes, or 0."""
    lines = [line.strip() for line in source.split("\n")]
    quoted = re.findall(r"^Line (\d{1,6})(?:, in \S+)?: (.*)", verdict.evidence, re.MULTILINE)
    return next((int(n) for n, text in quoted if lines[int(n) - 1 : int(n)] == [text]), 0)
