"""Written answers: the Markdown cells that a learner fills in, and that a person marks."""

from typing import NamedTuple

from hazen_utils.book.notebooks import Cell

TAG = "writing:"  # and then the answer's id
MODEL_ANSWER_TAG = "model-answer"


class Prompt(NamedTuple):
    """The ``blank`` is replaced by the learner's words. The cell above it is the ``question``."""

    id: str
    question: Cell
    blank: Cell


def prompts_in(cells: list[Cell]) -> list[Prompt]:
    return [
        Prompt(tag.removeprefix(TAG), above, cell)
        for above, cell in zip(cells, cells[1:], strict=False)
        for tag in cell.tags
        if cell.kind == "markdown" and tag.startswith(TAG)
    ]
