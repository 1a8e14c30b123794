"""Running an instructor's chapter as a student gets it: unanswered, and with only its own files."""

import tempfile
from pathlib import Path

import nbformat

from hazen_utils.book import places
from hazen_utils.book.chapters import Chapter
from hazen_utils.checks import ready_made
from hazen_utils.checks.loading import load_key
from hazen_utils.course import execution
from hazen_utils.user_error import UserError

_SECONDS = 300  # for a cell
_ADVICE = {
    "NotImplementedError": "A cell that calls an answer needs the tag `solution`.",
    "NameError": "Is it imported or defined above, in a cell that has no tag `solution`?",
    "FileNotFoundError": "A file goes with the notebook only if a cell has its whole name.",
    "ModuleNotFoundError": "Helper functions go in the notebook's cells, and not in a file.",
}


def rehearse(chapter: Chapter) -> None:
    """Raise ``UserError`` if a cell fails."""
    code = [cell for cell in chapter.exercise_cells if cell.kind == "code"]
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [
        nbformat.v4.new_code_cell(c.source, metadata={"tags": [*c.tags]}) for c in code
    ]
    with tempfile.TemporaryDirectory() as name:
        folder, keys = Path(name), Path(name, ready_made.FOLDER)
        places.write_files(folder, {n: path.read_bytes() for n, path in chapter.data_files.items()})
        places.write_files(keys, ready_made.files_of(load_key(chapter)) if chapter.ids else {})
        failure = execution.run_alone(notebook, folder, keys, _SECONDS)
    if failure:
        ran = [cell for cell in notebook.cells if cell.execution_count] or notebook.cells
        line = ran[-1].source.strip().partition("\n")[0]
        error = failure.splitlines()[-1].rstrip(": ")
        advice = _ADVICE.get(error.partition(":")[0])
        cause = f"the cell that starts `{line}` gives {error}. {advice}" if advice else failure
        raise UserError(f"{chapter.path} does not run as students get it: {cause}")
