"""Keeping ``chapters/`` in step with ``solutions/``."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode

from hazen_utils.course import variants
from hazen_utils.user_error import UserError


def out_of_date(root: Path) -> dict[Path, str]:
    """Return the text that each notebook should have, for those that have some other."""
    sources = sorted((root / "solutions").glob("*.ipynb"))
    if not sources:
        raise UserError(f"There are no notebooks in {root / 'solutions'}.")
    for path in sorted((root / "chapters").glob("*.ipynb")):
        if path.name not in [source.name for source in sources]:
            raise UserError(f"chapters/{path.name} has no solution. Move it away or delete it.")

    wanted = {}
    for source in sources:
        notebook = _read(source)
        exercise = variants.exercise_variant(notebook, source.name)
        for line in variants.leaked_lines(notebook, exercise):
            raise UserError(f"{source.name}: the exercise variant shows this answer line: {line}")
        wanted[source] = nbformat.writes(variants.solution_variant(notebook, source.name)) + "\n"
        wanted[root / "chapters" / source.name] = nbformat.writes(exercise) + "\n"
    return {
        path: text
        for path, text in wanted.items()
        if not path.exists() or path.read_text(encoding="utf-8", errors="replace") != text
    }


def sync(root: Path) -> list[Path]:
    """Rewrite the notebooks that are out of date, and return their paths."""
    changes = out_of_date(root)
    for path, text in changes.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
    return list(changes)


def _read(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        reason = str(error).splitlines()[0]
        raise UserError(f"solutions/{path.name} is not a notebook: {reason}") from error
    if not notebook.cells:
        raise UserError(f"solutions/{path.name} has no cells.")
    return notebook
