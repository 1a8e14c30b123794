"""The two variants of a chapter, both made from its notebook in ``solutions/``."""

import re

from hazen_utils.book.asking import asked_in, source_for
from hazen_utils.book.notebooks import Cell
from hazen_utils.user_error import UserError

BEGIN, END = "### BEGIN SOLUTION", "### END SOLUTION"
SOLUTION_TAG = "solution"
COMPARED_TAG = "nbval-check-output"
# The id of the cell, under the title, that links each variant to the other.
SIGNPOST = "signpost"
HOW_TO_RUN = (
    "To answer in this notebook, run it from the top. If the first cell fails with "
    "`ModuleNotFoundError`, download the course's zip from the "
    "[set-up page](../docs/setup.md), unzip it, and move this notebook in beside the "
    "`hazen_utils` folder."
)
INVITATION = "When you have finished, compare your work with"

_ANSWER = re.compile(rf"^([ \t]*){BEGIN}[ \t]*\n(.*?)^[ \t]*{END}[ \t]*$", re.DOTALL | re.MULTILINE)


def solution_variant(cells: list[Cell], name: str) -> list[Cell]:
    """Return the notebook as git keeps it: with only the outputs that nbval compares."""
    signpost = (
        f"**This is the solution.** You will learn more if you try [the exercises]"
        f"(../chapters/{name}) first."
    )
    return _assembled(_tidied(cells), signpost)


def exercise_variant(cells: list[Cell], name: str) -> list[Cell]:
    """Return the notebook with a blank for each answer, and without its ``solution`` cells."""
    blank = r"\1# YOUR CODE HERE\n\1raise NotImplementedError"
    shown = [cell for cell in _tidied(cells) if SOLUTION_TAG not in cell.tags]
    shown = [cell._replace(source=_ANSWER.sub(blank, cell.source)) for cell in shown]
    unanswered = {asked.cell.id: source_for(asked.id) for asked in asked_in(shown)}
    shown = [cell._replace(source=unanswered.get(cell.id, cell.source)) for cell in shown]
    for cell in shown:
        if re.search(r"(BEGIN|END)\s+SOLUTION", cell.source, re.IGNORECASE):
            raise UserError(
                f"{name}: cell {cell.number} has a solution marker that is misspelt or unpaired."
            )
    return _assembled(shown, f"{HOW_TO_RUN}\n\n{INVITATION} [the solution](../solutions/{name}).")


def leaked_lines(solution: list[Cell], exercise: list[Cell]) -> list[str]:
    """Return the lines of answers that can be read in the exercise variant."""
    visible = _squeezed("\n".join(cell.source for cell in exercise))
    lines = [
        line.split("#")[0].strip()
        for cell in solution
        for _, answer in _ANSWER.findall(cell.source)
        for line in answer.splitlines()
    ]
    return [line for line in lines if _is_telling(line) and _squeezed(line) in visible]


def _is_telling(line: str) -> bool:
    """A loop's header or ``total = 0.0`` gives nothing away, and a worked example may share it."""
    return len(_squeezed(line)) >= 20 and not line.startswith("for ")


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _tidied(cells: list[Cell]) -> list[Cell]:
    """Some editors save cells with no id, or give a copied cell the id of its original."""
    tidied: dict[str, Cell] = {}
    for cell in (cell for cell in cells if cell.id != SIGNPOST):
        name = cell.id if re.fullmatch(r"[\w-]{1,50}", cell.id, re.ASCII) else "cell"
        while name in tidied:
            name = f"{name[:50]}-{cell.number}"
        outputs = cell.outputs if COMPARED_TAG in cell.tags else None
        tidied[name] = cell._replace(id=name, outputs=outputs)
    return list(tidied.values())


def _assembled(cells: list[Cell], signpost: str) -> list[Cell]:
    cells = [*cells[:1], Cell(0, signpost, "markdown", SIGNPOST), *cells[1:]]
    return [cell._replace(number=number) for number, cell in enumerate(cells, start=1)]
