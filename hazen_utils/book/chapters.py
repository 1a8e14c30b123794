"""A book's chapters: where each one's notebook and key are, and which cell answers each check."""

import ast
import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from hazen_utils.book import places, variants
from hazen_utils.book.asking import Asked, asked_in
from hazen_utils.book.dependencies import checks_in, defines, statements
from hazen_utils.book.notebooks import Cell, NotANotebook, read_cells
from hazen_utils.user_error import UserError


class Check(NamedTuple):
    """A line such as ``check("c4.trace", cohort_trace)``, with the cell of its function."""

    id: str
    function: str
    cell: Cell
    answer: Cell

    @property
    def arguments(self) -> list[str]:
        """The names that the function gives its arguments, in their order."""
        nodes = [each.node for each in statements([self.answer]) if self.function in each.sets]
        headings = (n for node in nodes for n in ast.walk(node) if isinstance(n, ast.arguments))
        heading = next(headings, None)
        return [each.arg for each in (*heading.posonlyargs, *heading.args)] if heading else []


@dataclass(frozen=True)
class Chapter:
    """A notebook in ``solutions/``. Its file is read when it is first needed, and only once."""

    path: Path

    @property
    def stem(self) -> str:
        return self.path.stem

    @property
    def root(self) -> Path:
        return self.path.parents[1]

    @functools.cached_property
    def key(self) -> Path:
        """For ``c4_markov_model``, it is ``c4_markov_model.py`` if that exists, or ``c4.py``."""
        whole, short = (
            self.path.with_name(places.KEYS) / f"{name}.py"
            for name in (self.stem, self.stem.partition("_")[0])
        )
        return whole if whole.is_file() else short

    @property
    def label(self) -> str:
        """What commands and gradebooks call it, such as ``c4``."""
        return self.key.stem.lower()

    @functools.cached_property
    def cells(self) -> list[Cell]:
        try:
            cells = read_cells(self.path.read_bytes())
        except NotANotebook as problem:
            raise UserError(f"{self.path} is not a notebook. {problem}") from None
        if not cells:
            raise UserError(f"{self.path} has no cells.")
        return cells

    @functools.cached_property
    def exercise_cells(self) -> list[Cell]:
        return variants.exercise_variant(self.cells, self.path.name)

    @property
    def title(self) -> str:
        """The first heading, if there is one."""
        prose = "\n".join(cell.source for cell in self.cells if cell.kind == "markdown")
        heading = re.search(r"^# +(.+)", prose, re.MULTILINE)
        return heading[1].strip() if heading else ""

    @functools.cached_property
    def checks(self) -> list[Check]:
        """The checks that a learner makes, in their order, with the exercise variant's cells."""
        code, found = [cell for cell in self.exercise_cells if cell.kind == "code"], []
        for place, cell in enumerate(code, start=1):
            for exercise, function in checks_in(cell):
                above = [each for each in code[:place] if defines(each.source, re.escape(function))]
                if not above:
                    raise UserError(
                        f'{self.path}: check("{exercise}", {function}) needs the name of a '
                        "function that is defined above it, in a cell that learners are given."
                    )
                found.append(Check(exercise, function, cell, above[-1]))
        return found

    @functools.cached_property
    def questions(self) -> list[Asked]:
        """The questions, in their order, with the exercise variant's cells."""
        return asked_in(self.exercise_cells)

    @functools.cached_property
    def experiments(self) -> dict[str, Cell]:
        """The cell of each live experiment, by its id."""
        cells = (cell for cell in self.exercise_cells if ".experiment" in cell.source)
        return {each.experiment: each.cell for each in statements(cells) if each.experiment}

    @property
    def ids(self) -> list[str]:
        """Those of its checks, questions and experiments."""
        return [*(c.id for c in self.checks), *(q.id for q in self.questions), *self.experiments]

    @functools.cached_property
    def data_files(self) -> dict[str, Path]:
        """The files that a learner needs: those that the answers or the cells they get name."""
        return self.files_named([c for c in self.cells if variants.SOLUTION_TAG not in c.tags])

    def files_named(self, cells: list[Cell]) -> dict[str, Path]:
        """Return the files beside the notebook that these cells name, such as a CSV file."""
        text, folder = "\n".join(cell.source for cell in cells), self.path.parent
        return {
            name: folder / name
            for name in places.files_under(folder)
            if not name.endswith(".ipynb") and not name.startswith(f"{places.KEYS}/")
            if re.search(rf"(?<![\w./-])(\./)?{re.escape(name)}(?![\w/-]|\.\w)", text)
        }


class Book:
    """The chapters in some folders, each of which has a ``solutions/``, in the order of names."""

    def __init__(self, *roots: Path) -> None:
        self.roots = roots
        paths = [path for root in roots for path in sorted(root.glob("solutions/[!.]*.ipynb"))]
        self.chapters = [Chapter(path) for path in paths]

    @classmethod
    def course(cls, own: Path | None = None) -> "Book":
        """Return the course, together with an instructor's ``own`` book if there is one."""
        return cls(places.root(), *([own.resolve()] if own else []))


def chapters_called(text: str, labels: Mapping[str, str]) -> list[str]:
    """Read ``c4``, ``c4_markov_model`` or ``c1-c4`` as stems. Return nothing for anything else."""
    place = {name.lower(): n for n, names in enumerate(labels.items()) for name in names}
    first = last = text.strip().lower().replace("–", "-")
    if first not in place:
        first, _, last = (part.strip() for part in first.partition("-"))
        last = first.rstrip("0123456789") + last if last.isdecimal() else last
    return list(labels)[place[first] : place[last] + 1] if {first, last} <= set(place) else []
