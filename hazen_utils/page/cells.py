"""Running what a reader typed as a notebook would run a cell, within limits."""

import __future__

import ast
import contextlib
import io
import linecache
import pprint
import traceback
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hazen_utils.judge.running.watching import Stopped, Watch
from hazen_utils.judge.verdict import Verdict
from hazen_utils.page.mending import what_to_type
from hazen_utils.page.versions import parse

SECONDS = 10
SHOWN, MOST_PRINTED = 4_000, 50_000  # characters
_ENDLESS = "Is there a loop that never ends?"
_LAZY_HINTS = __future__.annotations.compiler_flag  # as in the grader
UNREADABLE = "syntax error"


class _Flooded(BaseException):
    """Not an Exception, so that the reader's own ``except Exception`` lets it through."""


class _Output(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[:MOST_PRINTED])
        if self.tell() >= MOST_PRINTED:
            self.truncate(self.seek(MOST_PRINTED))
            raise _Flooded
        return len(text)

    def shown(self) -> str:
        text = self.getvalue()
        return f"{text[:SHOWN]}\n… The rest is left out." if text[SHOWN:] else text


@dataclass(frozen=True)
class Run:
    """What some code printed, and the ``trouble`` that ended it early, if any did."""

    printed: str = ""
    trouble: Verdict | None = None


def run_cell(source: str, title: str, names: dict[str, Any], seconds: float = SECONDS) -> Run:
    """Run the code among ``names``, and print the value of its last line."""
    file = f"<{title}>"
    # The judge reads a function's source from here.
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    try:
        module = parse(source, file)
        ends_in_value = module.body and isinstance(module.body[-1], ast.Expr)
        last: Any = module.body.pop() if ends_in_value else ast.parse("None").body[0]
        with warnings.catch_warnings(action="ignore"):
            body = compile(module, file, "exec", _LAZY_HINTS, dont_inherit=True)
            ending = compile(ast.Expression(last.value), file, "eval", dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        return Run(trouble=unreadable(error, source))

    def cell() -> None:
        exec(body, names)
        if (value := eval(ending, names)) is not None:
            pprint.pp(value)

    return run_call(cell, source, file, seconds)


def run_call(call: Callable[[], None], source: str, file: str, seconds: float) -> Run:
    """Keep what a call prints. If it fails, name the line of ``source`` at which it did."""
    output = _Output()
    try:
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            Watch(seconds).call(call, [])
    except BaseException as error:
        places = traceback.walk_tb(error.__traceback__)
        lines = [number for frame, number in places if frame.f_code.co_filename == file]
        where = quoted_line(source, lines[-1]) if lines else ""
        return Run(output.shown(), _ended_by(error, where, seconds))
    return Run(output.shown())


def _ended_by(error: BaseException, where: str, seconds: float) -> Verdict:
    if isinstance(error, Stopped):
        message = f"Your code was stopped after {seconds:g} seconds. {_ENDLESS}"
        return Verdict("error", message, where)
    if isinstance(error, _Flooded):
        return Verdict("error", f"Your code printed too much, and was stopped. {_ENDLESS}", where)
    evidence = f"{type(error).__name__}: {str(error)[:SHOWN]}\n{where}"
    return Verdict("error", "Your code raised an error.", evidence)


def unreadable(error: Exception, source: str) -> Verdict:
    if not isinstance(error, SyntaxError) or not error.lineno:
        return Verdict("error", "Python cannot read your code.", str(error), UNREADABLE)
    where, text = quoted_line(source, error.lineno), (error.text or "").rstrip()
    before = len(where) - len(text)  # the label, less the indentation that it replaces
    caret = " " * (before + error.offset - 1) + "^" if error.offset and text else ""
    message = f"Python cannot read line {error.lineno}: {error.msg.rstrip('.')}"
    evidence = f"{type(error).__name__}\n{where}\n{caret}".rstrip()
    message = message if message.endswith("?") else f"{message}."
    if advice := what_to_type(source, error):  # Python's own guess would then mislead
        message = f"Python cannot read line {error.lineno}. {advice}"
    return Verdict("error", message, evidence, UNREADABLE)


def quoted_line(source: str, number: int | None) -> str:
    text = "".join(source.split("\n")[(number or 1) - 1 : number])
    return f"Line {number}: {text.strip()}"
