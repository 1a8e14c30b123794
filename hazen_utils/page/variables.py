"""The names that a reader's code finds: what the notebook would hold by the time it got there."""

import base64
import pickle
from typing import Any

from hazen_utils.book.dependencies import needed, statements
from hazen_utils.book.notebooks import Cell
from hazen_utils.page.cells import run_cell
from hazen_utils.page.lesson import Step, Supplies

_SECONDS_FOR_AN_EARLIER_ANSWER = 3


class Variables:
    """Made afresh for each check, so that nothing is left over from the one before.

    Attributes
    ----------
    absent
        The notebook's names that the page lacks.
    used
        The ids of the earlier answers that the last step calls on. Only those are run, so that
        a fault in any other cannot get in its way.
    """

    def __init__(self, steps: list[Step], answers: dict[str, str]) -> None:
        self.names: dict[str, Any] = {"__name__": "__main__", "check": lambda *_: None}
        self.absent: set[str] = set()
        self.used = _used(steps, answers)
        for task, supplies in steps:
            self._add(supplies)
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


def _used(steps: list[Step], answers: dict[str, str]) -> list[str]:
    *earlier, last = [step.task for step in steps]
    cells = [Cell(0, answers.get(task.id, ""), id=task.id) for task in earlier]
    cells += [Cell(0, source) for step in steps for source in step.supplies.code.values()]
    own = statements([Cell(0, answers.get(last.id, ""))])
    wanted = {last.function}.union(*(each.reads for each in own))
    return list(dict.fromkeys(s.cell.id for s in needed(statements(cells), wanted) if s.cell.id))
