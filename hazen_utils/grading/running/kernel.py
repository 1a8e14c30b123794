"""The kernel that a student's notebook runs in. It calls functions, and judges nothing.

Whatever it has to say goes in the reply to each request, so that no state of the notebook's
output or variables can garble it. It shows nothing.
"""

import __future__

import base64
import contextlib
import dataclasses
import gc
import importlib
import inspect
import io
import json
import math
import os
import pickle
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from ipykernel.ipkernel import IPythonKernel
from ipykernel.kernelapp import IPKernelApp

from hazen_utils.book.asking import Value, as_value
from hazen_utils.book.dependencies import free_names
from hazen_utils.grading.running.installation import may_be_to_blame
from hazen_utils.grading.running.protocol import ASK, CALL, REPORT, SETUP
from hazen_utils.judge.causes.workshop import Workshop
from hazen_utils.judge.running.afresh import seeded
from hazen_utils.judge.running.borrowing import Borrowing
from hazen_utils.judge.running.calling import Attempt, attempt
from hazen_utils.judge.running.watching import Watch

# These would install things on the instructor's machine, or only spend time.
_SKIPPED_MAGICS = ("pip", "conda", "mamba", "micromamba", "uv", "timeit", "debug", "pdb")
_SKIPPED_CELL_MAGICS = ("bash", "sh", "script", "cmd", "sx", "system", "!", "timeit")
_LONGEST_MESSAGE = 1000


class TooMuchOutput(BaseException):
    """Not an Exception, so that the student's own ``except Exception`` lets it through."""


class _Output(io.TextIOBase):
    """Throws text away, and stops the cell that writes too much of it."""

    encoding = "utf-8"

    def __init__(self, allowance: float = math.inf) -> None:
        self.allowance = allowance

    def write(self, text: str) -> int:
        within = self.allowance >= 0
        self.allowance -= len(text)
        if within and self.allowance < 0:
            raise TooMuchOutput
        return len(text)


class _NoPlots(ModuleType):
    """Stands in for ``hazen_utils.plots``, for each of its functions, and for what they return."""

    def __getattr__(self, name: str) -> "_NoPlots":
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *args: object, **kwargs: object) -> "_NoPlots":
        return self

    def __getitem__(self, index: object) -> "_NoPlots":
        return self

    def __iter__(self) -> Iterator[object]:
        return iter(())


class GradingKernel(IPythonKernel):
    functions: list[str]
    output_bytes: float
    seen: dict[str, list[object]]
    workshop: Workshop

    def pre_handler_hook(self) -> None:
        """Go on ignoring Ctrl+C, which on Windows comes here too, and would cost a mark."""

    def post_handler_hook(self) -> None:
        pass

    async def do_execute(self, code: str, silent: bool, *args: Any, **kwargs: Any) -> Any:
        report: dict[str, Any] = {}
        if code.startswith(SETUP):
            self._set_up(*_unpack(code.removeprefix(SETUP)))
        elif code.startswith((CALL, ASK)):
            prefix, answer = (CALL, self._call) if code.startswith(CALL) else (ASK, self._ask)
            # A cell may have broken numpy. With no reply, the function would seem to be too slow.
            with contextlib.suppress(Exception):
                report = answer(*_unpack(code.removeprefix(prefix)))
        else:
            sys.stdout = sys.stderr = output = _Output(self.output_bytes)
            await super().do_execute(code, silent, *args, **kwargs)  # type: ignore[no-untyped-call]
            result = self.shell and self.shell.last_execution_result
            error = result and (result.error_before_exec or result.error_in_exec)
            report = {"error": _described(error) if error else "", "flooded": output.allowance < 0}
            report |= {"suspect": _suspect([error] if error else []), "answers": self.answers}
        sys.stdout = sys.stderr = _Output()  # ipykernel cannot reply if a cell has closed them
        report["changed"] = self._changed()
        return {"status": "ok", "execution_count": 0, REPORT: json.dumps(report)}

    def _set_up(self, functions: list[str], output_bytes: float, folders: list[str]) -> None:
        """``folders`` are the notebook's own, and then those of its helper files."""
        os.chdir(folders[0])
        sys.path[:0] = folders
        importlib.invalidate_caches()
        self.functions, self.output_bytes, self.seen = functions, output_bytes, {}
        self.answers: dict[str, Value | None] = {}
        vars(sys.modules["hazen_utils"]).update(check=_nothing, ask=self._note)
        shell: Any = self.shell
        shell.ast_node_interactivity = "none"
        shell.display_formatter.format = lambda *args, **kwargs: ({}, {})
        shell.display_pub.publish = shell.ask_exit = shell.system = _nothing
        shell.showtraceback = shell.showsyntaxerror = _nothing
        shell._format_exception_for_storage = _nothing  # a traceback for the history, which is slow
        shell.getoutput = lambda *args, **kwargs: []
        shell.magics_manager.magics["line"] |= dict.fromkeys(_SKIPPED_MAGICS, _nothing)
        shell.magics_manager.magics["cell"] |= dict.fromkeys(_SKIPPED_CELL_MAGICS, _nothing)
        # From Python 3.14, which the page has, a name in an annotation need not exist.
        shell.compile.flags |= __future__.annotations.compiler_flag
        sys.breakpointhook = _nothing
        importlib.import_module("numpy.random")
        self.lasting = contextlib.ExitStack()
        self.lasting.enter_context(seeded())  # for a generator that a cell makes

    def _note(self, question: object = "", answer: object = None) -> None:
        """Stand in for ``ask``. None is for an answer that is neither a number nor a letter."""
        if answer is not None:
            self.answers[str(question)[:_LONGEST_MESSAGE]] = as_value(answer)

    def _call(
        self, name: str, inputs: dict[str, Any], seconds: float, borrowing: Borrowing
    ) -> dict[str, Any]:
        function = self._namespace().get(name)
        if not callable(function):
            return {"missing": True}
        # Warnings too: pandas 3 passes over some assignments that pandas 2 made, with only one.
        troubles: list[BaseException] = []
        watch = Watch(seconds, borrowing=borrowing)
        made = attempt(function, inputs, watch, troubles.append)
        if watch.was_hidden and made.ending == "returned":
            made = Attempt("used solver", detail="a debugger, which hides what else it calls")
        if len(json.dumps(made.value)) > self.output_bytes:
            return {"flooded": True}
        made = dataclasses.replace(made, detail=_shortened(made.detail))
        return {"attempt": dataclasses.asdict(made), "suspect": _suspect(troubles)}

    def _ask(self, name: str, request: dict[str, Any]) -> dict[str, Any]:
        """Do this side's part of the search for a cause."""
        if request["to"] == "look":
            self.workshop = Workshop(self._namespace()[name])
        reply = self.workshop.ask(request)
        return {"reply": reply} if len(json.dumps(reply)) <= self.output_bytes else {}

    def _namespace(self) -> dict[str, Any]:
        return self.shell.user_ns if self.shell else {}

    def _changed(self) -> dict[str, bool]:
        """Name each function that now stands on something new, and say if it is itself new."""
        changed = {}
        for name in self.functions:
            before, now = self.seen.get(name, [None]), _standing_on(name, self._namespace())
            if callable(now[0]) and list(map(id, before)) != list(map(id, now)):
                changed[name] = now[0] is not before[0]
            self.seen[name] = now  # kept alive, so that no id is used again
        return changed


def _described(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        line = f"Line {error.lineno}: {(error.text or '').strip()}"
        return _shortened(f"{type(error).__name__}: {error.msg}\n{line}")
    return _shortened(f"{type(error).__name__}: {error}")


def _suspect(errors: list[BaseException]) -> str:
    """Describe, in a line, the first error that this installation may have caused."""
    return next((_described(e).partition("\n")[0] for e in errors if may_be_to_blame(e)), "")


def _standing_on(name: str, namespace: dict[str, Any]) -> list[object]:
    """Return what a name means, and then every variable and helper that it leads to."""
    names, values = [name], []
    for current in names:
        values.append(value := namespace.get(current))
        if callable(value) and getattr(value, "__module__", None) == "__main__":
            members = list(vars(value).values()) if inspect.isclass(value) else [value]
            for member in filter(callable, members):
                code = getattr(inspect.unwrap(member), "__code__", None)
                names += sorted(free_names(code) - {"_", *names}) if code else []
    return values


def _shortened(text: str) -> str:
    half = _LONGEST_MESSAGE // 2
    return text if len(text) <= _LONGEST_MESSAGE else f"{text[:half]} … {text[-half:]}"


def _unpack(text: str) -> Any:
    return pickle.loads(base64.b64decode(text))


def _nothing(*args: object, **kwargs: object) -> None:
    pass


def main() -> None:
    # No answer needs a figure, and drawing them would take most of a notebook's time.
    vars(sys.modules["hazen_utils"])["plots"] = sys.modules["hazen_utils.plots"] = _NoPlots("plots")
    app: Any = IPKernelApp.instance(kernel_class=GradingKernel, capture_fd_output=False)
    app.initialize([*sys.argv[1:], "--HistoryManager.enabled=False"])
    gc.freeze()
    gc.enable()
    app.start()
