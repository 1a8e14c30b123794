"""The names that a reader's code finds: what the notebook would hold by the time it got there."""

import ast
import base64
import pickle
import warnings
from typing import Any

from hazen_utils.page.cells import run_cell
from hazen_utils.page.lesson import Supplies, Task

_SECONDS_FOR_AN_EARLIER_ANSWER = 3


class Variables:
    """Made afresh for each check, so that nothing is left over from the one before.

    Attributes
    ----------
    absent
        The notebook's names that the page lacks.
    used
        The ids of the earlier answers that the last task calls on. Only those are run, so that
        a fault in any other cannot get in its way.
    """

    def __init__(self, tasks: list[Task], answers: dict[str, str]) -> None:
        self.names: dict[str, Any] = {"__name__": "__main__", "check": lambda *_: None}
        self.absent: set[str] = set()
        self.used = _used(tasks, answers)
        for task in tasks:
            self._add(task.supplies)
            if task.id in self.used:
                run_cell(answers[task.id], task.id, self.names, _SECONDS_FOR_AN_EARLIER_ANSWER)

    def _add(self, supplies: Supplies) -> None:
        for name in supplies.absent:
            self.names.pop(name, None)
        self.absent.update(supplies.absent)
        for name, value in supplies.values.items():
            try:
                self.names[name] = pickle.loads(base64.b64decode(value))
            except Exception:  # the page's numpy may not be the one that built the site
                self.absent.add(name)
        for name, source in supplies.code.items():
            if run_cell(source, name, self.names).trouble:
                self.absent.add(name)


def _used(tasks: list[Task], answers: dict[str, str]) -> list[str]:
    *earlier, last = tasks
    cells = [(task.id, answers.get(task.id, "")) for task in earlier]
    cells += [("", source) for task in tasks for source in task.supplies.code.values()]
    found = [(task, *_names_in(source)) for task, source in cells]
    wanted = {last.function} | _names_in(answers.get(last.id, ""))[1]
    while more := {name for _, sets, reads in found if sets & wanted for name in reads} - wanted:
        wanted |= more
    return [task for task, sets, _ in found if task and sets & wanted]


def _names_in(source: str) -> tuple[set[str], set[str]]:
    """Return the names that a cell sets for other cells, and those that it reads from them."""
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return set(), set()
    sets, reads = set(), set()
    for statement in statements:
        nodes = list(ast.walk(statement))
        named = [node for node in nodes if isinstance(node, ast.Name)]
        bound = {node.id for node in named if isinstance(node.ctx, ast.Store)}
        bound |= {n.asname or n.name.split(".")[0] for n in nodes if isinstance(n, ast.alias)}
        read = {node.id for node in named if isinstance(node.ctx, ast.Load)}
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            sets.add(statement.name)
            reads |= read - bound - {node.arg for node in nodes if isinstance(node, ast.arg)}
        else:
            sets |= bound
            reads |= read
    return sets, reads
