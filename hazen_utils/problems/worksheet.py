"""A problem as a student gets it: a notebook, and the same things for a page to show."""

import re
from typing import Any

from hazen_utils.book import writing
from hazen_utils.book.asking import source_for
from hazen_utils.book.notebooks import Cell
from hazen_utils.problems import make_problem, rate_diagram
from hazen_utils.problems.problem import Part, Problem

CODE_LINE = re.compile(r"Problem code: `?([0-9A-F]{10})\b")
ADVICE = "problem.advice"
MADE_UP = "The patients, the diseases and every figure are made up."
STARTING_CODE = """\
import math

import numpy as np

from hazen_utils import Erlang, MarkovModel, StochasticTree

# Build your model here, and print the results."""
_IN_A_NOTEBOOK = """\
This problem is yours alone: your classmates have other ones. {made_up} Keep this notebook in the \
same folder as the course's notebooks.

Build your model below, in as many cells as you like. Then, under each question, replace `None` \
with your answer. That may be a number, a calculation or one of your variables, or for a choice a \
letter in quotes. Run the cell to see whether the answer has the right form. Save the notebook, \
and hand it in.

Problem code: `{code}`"""


def notebook_cells(problem: Problem, title: str, code: str) -> list[Cell]:
    """The ``code`` shows whose problem it is, and gives nothing away."""
    about = _IN_A_NOTEBOOK.format(made_up=MADE_UP, code=code)
    cells = [
        _prose("title", f"# {title}\n\n{about}"),
        _prose("brief", f"## The brief\n\n{problem.brief}"),
        _prose("your-model", "## Your model"),
        Cell(0, "from hazen_utils import ask", id="imports"),
        Cell(0, STARTING_CODE, id="working"),
    ]
    for part in problem.parts:
        text = f"## {heading_of(part)}\n\n{part.text}\n\n{part.tolerance}".strip()
        cells += [_prose(f"{_cell_id(part)}-question", text)]
        cells += [Cell(0, source_for(part.id), id=_cell_id(part))]
    return cells + writing_cells(problem)


def writing_cells(problem: Problem) -> list[Cell]:
    blank = "*Your sentences go here. Double-click this cell to write them.*"
    answer = _prose("advice", blank)._replace(tags=(writing.TAG + ADVICE,))
    return [_prose("advice-question", problem.writing), answer] * bool(problem.writing)


def heading_of(part: Part) -> str:
    label = f"{part.chapter.upper()}. " * part.id.endswith(part.chapter)
    return f"{label}{part.title} ({part.points} point{'s' * (part.points != 1)})"


def for_the_page(problem: Problem) -> dict[str, Any]:
    """Return what a page shows before the work is marked. No answer is among it."""
    questions: list[dict[str, Any]] = [
        {
            "id": part.id,
            "function": part.title,
            "heading": heading_of(part),
            "text": part.text,
            "unit": part.unit,
        }
        | {"tolerance": part.tolerance, "cell": _cell_id(part), "blank": source_for(part.id)}
        | {"answer": "" if part.letters else 0, "wrong": [], "isSealed": True}
        for part in problem.parts
    ]
    advice = [
        {"id": ADVICE, "function": "Advice", "cell": "advice", "blank": "", "text": problem.writing}
    ]
    code = {
        "id": "problem.code",
        "function": "Your code",
        "cell": "working",
        "blank": STARTING_CODE,
    }
    writes = advice * bool(problem.writing)
    return {
        "brief": f"{MADE_UP}\n\n{problem.brief}",
        "code": code,
        "questions": questions,
        "writing": writes,
    }


def for_practice(set_name: str, seed: str) -> dict[str, Any]:
    """Return a new problem for a page, with its verdicts and its worked model."""
    problem = make_problem(set_name, seed)
    shown = for_the_page(problem)
    for question, part in zip(shown["questions"], problem.parts, strict=True):
        question |= part.as_data() | {"isSealed": False, "revealed": part.revealed}
    return shown | {
        "working": problem.working,
        "solution": problem.solution,
        "diagram": rate_diagram.svg(problem.rates),
        "description": rate_diagram.description(problem.rates),
    }


def _cell_id(part: Part) -> str:
    return part.id.replace(".", "-")


def _prose(id_: str, text: str) -> Cell:
    return Cell(0, text, "markdown", id_)
