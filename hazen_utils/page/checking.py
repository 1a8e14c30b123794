"""What the Check button does. The verdict is the judge's, from the same key as in a notebook."""

import contextvars
import dataclasses
import functools
import json
import re
from collections.abc import Callable, Collection
from typing import Any

from hazen_utils.book.dependencies import Statement, defines, needed
from hazen_utils.judge import verdict_on_task
from hazen_utils.judge.key import Function, Key
from hazen_utils.judge.marking.deciding import STOPPED
from hazen_utils.judge.running import packing
from hazen_utils.judge.verdict import Verdict
from hazen_utils.page import lesson, mending, versions
from hazen_utils.page.boxes import Boxes, Plan
from hazen_utils.page.cells import UNREADABLE, Run, run_call, unreadable

_SECONDS_TO_PRINT = 1
_PATIENCE = 3  # Python is slower in a browser, and should still find the same causes
_OUT_OF_MEMORY = (
    "Your code ran out of memory, and was stopped. Does a list or an array grow without end?"
)
_NOT_IN_THE_PAGE = "not in the page"  # box.js adds a link to the notebook
_steps = functools.lru_cache(maxsize=1)(lesson.from_json)
_key = functools.lru_cache(maxsize=8)(Key.from_json)


@dataclasses.dataclass(frozen=True)
class _Try:
    """What came of one plan. There is no ``verdict`` if it left no function to judge."""

    verdict: Verdict | None
    run: Run
    code: list[Statement]
    printed_inside: str
    cautions: list[str]
    names: set[str]
    absent: set[str]

    @property
    def is_right(self) -> bool:
        return bool(self.verdict and self.verdict.status == "right")


def check(
    task: str,
    tasks: str,
    keys: dict[str, str],
    answers: dict[str, str],
    built_with: str = "{}",
    still_going: Callable[[], object] = lambda: None,
) -> dict[str, Any]:
    """Run and judge one task. ``tasks``, ``keys`` and ``built_with`` are the site's JSON.

    The page ends a Python that is silent for too long, so ``still_going`` is called now and then.
    """
    steps, older = _steps(tasks), json.loads(built_with)
    chapter = {step.task.id: step.task for step in steps}
    source, repairs = mending.mended(answers.get(task, ""))
    answers = answers | {task: source}
    boxes, name = Boxes(steps, answers, task), chapter[task].function

    def tried(plan: Plan) -> _Try:
        still_going()
        with boxes.running(plan) as left:
            function, verdict, inside = left.names.get(name), None, ""
            if callable(function):
                verdict = verdict_on_task(
                    function, task, chapter, lambda id_: _key(keys[id_]), still_going, _PATIENCE
                )
                if "print" in source or "display" in source:
                    inside = _printed_by(function, _key(keys[task]), verdict)
            code = boxes.code_of(plan)
            nodes = [each.node for each in needed(code, boxes.wanted)]
            cautions = versions.cautions(nodes, left.names, older)
            return _Try(verdict, left.own_run, code, inside, cautions, {*left.names}, left.absent)

    # numpy and decimal keep their settings in the context.
    best = first = contextvars.copy_context().run(tried, boxes.first_plan)
    if not first.is_right:
        has_error = not first.verdict or first.verdict.status == "error"
        is_too_slow = bool(first.verdict and first.verdict.message.startswith(STOPPED))
        is_too_slow |= bool(first.verdict and "MemoryError" in first.verdict.evidence)
        for plan in boxes.other_plans(has_error, is_too_slow):
            other = contextvars.copy_context().run(tried, plan)
            if other.verdict and other.verdict.beats(best.verdict):
                best = other
            if best.is_right:
                break
    missing = Verdict(
        "error", f"There is no function called `{name}`. Keep its `def` line as it was."
    )
    trouble = first.run.trouble and _for_the_page(first.run.trouble, first.absent, older)
    verdict = (
        _for_the_page(best.verdict, best.absent, older) if best.verdict else trouble or missing
    )
    verdict = _with_trouble(verdict, trouble)
    if not best.is_right:
        verdict = _nearer_cause(boxes, answers, best) or verdict
    notes = [
        *(["The page corrected your code.", *repairs] if repairs else []),
        *best.cautions * best.is_right,
    ]
    return dataclasses.asdict(verdict) | {
        "notes": " ".join(notes),
        "line": _line_named(verdict, source),
        "printed": first.run.printed,
        "printedInside": best.printed_inside,
        "mended": source,
        "used": boxes.rested_on(best.code),
    }


def _nearer_cause(boxes: Boxes, answers: dict[str, str], best: _Try) -> Verdict | None:
    """Look for a fault in the text that the judge would see only by its effects."""
    lacking = boxes.wanted.union(*(each.reads for each in best.code)) - best.names
    for task in boxes.tasks:
        source = answers.get(task.id, "")
        is_called = any(defines(source, name) for name in lacking) or task.function in lacking
        if task is not boxes.task and is_called and (error := mending.syntax_error(source)):
            verdict = unreadable(error, source)
            message = f"This needs Exercise {task.number}, so fix and check that exercise first."
            evidence = verdict.evidence.replace("\nLine", f"\nExercise {task.number}, line", 1)
            return Verdict("error", f"{message} {verdict.message}", evidence.rpartition("\n")[0])
    return None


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
    explains_it = verdict.status != "right" and trouble.mistake in (UNREADABLE, _NOT_IN_THE_PAGE)
    if explains_it or verdict.status == "not attempted":
        return trouble
    if verdict.status != "right" and trouble.evidence.partition("\n")[0] in verdict.evidence:
        return verdict  # those lines only met the same error
    message = f"{verdict.message} The lines outside your function did not finish. {trouble.message}"
    evidence = f"{verdict.evidence}\n\n{trouble.evidence}".strip()
    return dataclasses.replace(verdict, message=message, evidence=evidence)


def _for_the_page(
    verdict: Verdict, absent: Collection[str], built_with: dict[str, list[str]]
) -> Verdict:
    """Reword the errors that would not have happened in a notebook."""
    error = verdict.evidence
    module = re.search(r"^ModuleNotFoundError: No module named '(.+?)'", error, re.MULTILINE)
    part = re.search(r"^ImportError: cannot import name '(\w+)' from 'hazen", error, re.MULTILINE)
    name = re.search(r"^NameError: name '(\w+)'", error, re.MULTILINE)
    if lacking := module or part or (name if name and name[1] in absent else None):
        message = (
            f"This page does not have `{lacking[1]}`. It has Python's standard library, numpy and "
            "the chapter's variables, and this exercise needs no more than those."
        )
        return Verdict(verdict.status, message, error, _NOT_IN_THE_PAGE)
    gone = re.search(
        r"^AttributeError: module '(.+?)' has no attribute '(\w+)'", error, re.MULTILINE
    )
    if gone and gone[2] in built_with.get(gone[1], ()):
        message = f"`{gone[1]}.{gone[2]}` has been removed from the newer version in this page."
        return Verdict(verdict.status, message, error.partition("\n\n")[0], "removed name")
    if name and (advice := mending.in_place_of(name[1], error)):
        return Verdict(verdict.status, advice, error, "name from R")
    if re.search(r"^_?\w*MemoryError", error, re.MULTILINE):
        return Verdict(verdict.status, _OUT_OF_MEMORY, error, "out of memory")
    return verdict


def _line_named(verdict: Verdict, source: str) -> int:
    """Return the number of the reader's line that the verdict quotes, or 0."""
    lines = [line.strip() for line in source.split("\n")]
    quoted = re.findall(r"^Line (\d{1,6})(?:, in \S+)?: (.*)", verdict.evidence, re.MULTILINE)
    return next((int(n) for n, text in quoted if lines[int(n) - 1 : int(n)] == [text]), 0)
