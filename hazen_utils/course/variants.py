"""The two variants of a chapter, both made from its notebook in ``solutions/``."""

import copy
import re

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from hazen_utils.book import BEGIN, END
from hazen_utils.user_error import UserError

SOLUTION_TAG = "solution"
COMPARED_TAG = "nbval-check-output"
# The id of the cell, under the title, that links each variant to the other.
SIGNPOST = "signpost"
HOW_TO_RUN = (
    "To do the exercises, run this notebook from the top. If the first cell fails with "
    "`ModuleNotFoundError`, download the course's zip from the "
    "[set-up page](../docs/setup.md), unzip it, and move this notebook in beside the "
    "`hazen_utils` folder."
)
INVITATION = "When you have finished, compare your work with"

_ANSWER = re.compile(rf"^([ \t]*){BEGIN}[ \t]*\n(.*?)^[ \t]*{END}[ \t]*$", re.DOTALL | re.MULTILINE)
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def solution_variant(notebook: NotebookNode, name: str) -> NotebookNode:
    """Return the notebook as git keeps it: with only the outputs that nbval compares."""
    signpost = (
        f"**This is the solution.** You will learn more if you try [the exercises]"
        f"(../chapters/{name}) first."
    )
    return _assemble([_tidied(cell) for cell in notebook.cells], signpost)


def exercise_variant(notebook: NotebookNode, name: str) -> NotebookNode:
    """Return the notebook with a blank for each answer, and without its ``solution`` cells."""
    cells = [_tidied(cell) for cell in notebook.cells if SOLUTION_TAG not in _tags(cell)]
    for cell in cells:
        cell.source = _ANSWER.sub(r"\1# YOUR CODE HERE\n\1raise NotImplementedError", cell.source)
        if re.search(r"(BEGIN|END)\s+SOLUTION", cell.source, re.IGNORECASE):
            raise UserError(f"{name}: a cell has a solution marker that is misspelt or unpaired.")
    return _assemble(cells, f"{HOW_TO_RUN}\n\n{INVITATION} [the solution](../solutions/{name}).")


def leaked_lines(solution: NotebookNode, exercise: NotebookNode) -> list[str]:
    """Return the lines of answers that can be read in the exercise variant."""
    visible = _squeezed("\n".join(cell.source for cell in exercise.cells))
    lines = [
        line.split("#")[0].strip()
        for cell in solution.cells
        for _, answer in _ANSWER.findall(cell.source)
        for line in answer.splitlines()
    ]
    return [line for line in lines if _is_telling(line) and _squeezed(line) in visible]


def _is_telling(line: str) -> bool:
    """A loop's header or ``total = 0.0`` gives nothing away, and a worked example may share it."""
    return len(_squeezed(line)) >= 20 and not line.startswith("for ")


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def _tidied(cell: NotebookNode) -> NotebookNode:
    cell, tags = copy.deepcopy(cell), _tags(cell)
    cell.metadata = NotebookNode({"tags": tags} if tags else {})
    if cell.cell_type == "code":
        cell.outputs = cell.outputs if COMPARED_TAG in tags else []
        # nbval compares nothing in a cell that has no execution count.
        cell.execution_count = 1 if cell.outputs else None
    return cell


def _assemble(cells: list[NotebookNode], signpost: str) -> NotebookNode:
    title, *rest = [cell for cell in cells if cell.get("id") != SIGNPOST]
    cells = [title, new_markdown_cell(signpost, id=SIGNPOST), *rest]
    notebook: NotebookNode = new_notebook(cells=cells, metadata=_METADATA)
    return notebook
