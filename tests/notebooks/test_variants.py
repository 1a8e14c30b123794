"""The two folders of notebooks stay in step, and no answer reaches an exercise variant."""

import shutil
from pathlib import Path

import nbformat
import pytest

from hazen_utils.course.sync import out_of_date, sync
from hazen_utils.user_error import UserError

ROOT = Path(__file__).parents[2]
NAME = "c1_decision_tree.ipynb"


@pytest.fixture
def book(tmp_path):
    for folder in ("solutions", "chapters"):
        (tmp_path / folder).mkdir()
        shutil.copy(ROOT / folder / NAME, tmp_path / folder)
    return tmp_path


def add_cell(path, cell):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(cell)
    nbformat.write(notebook, path)


def test_the_folders_are_in_step():
    assert list(out_of_date(ROOT)) == [], "Run `hazen sync`."


@pytest.mark.parametrize("folder", ["solutions", "chapters"])
def test_an_edit_to_either_folder_is_drift_that_sync_mends(book, folder):
    add_cell(book / folder / NAME, nbformat.v4.new_markdown_cell("A new remark."))
    assert book / "chapters" / NAME in out_of_date(book)
    sync(book)
    assert not out_of_date(book)


def test_a_hint_that_quotes_the_answer_is_refused(book):
    hint = nbformat.v4.new_markdown_cell("Try `return 1-math.exp(-yearly_rate*years)`.")
    add_cell(book / "solutions" / NAME, hint)
    with pytest.raises(UserError, match="shows this answer line"):
        sync(book)


@pytest.mark.parametrize("end", ["", "## END SOLUTION", "### end solution"])
def test_an_answer_with_a_broken_marker_is_refused(book, end):
    add_cell(book / "solutions" / NAME, nbformat.v4.new_code_cell(f"### BEGIN SOLUTION\n1\n{end}"))
    with pytest.raises(UserError, match="marker"):
        sync(book)


def test_an_exercise_notebook_without_a_solution_is_not_deleted(book):
    stray = shutil.copy(book / "chapters" / NAME, book / "chapters" / "mine.ipynb")
    with pytest.raises(UserError, match=r"mine\.ipynb"):
        sync(book)
    assert stray.exists()


@pytest.mark.parametrize("path", sorted(ROOT.glob("solutions/*.ipynb")), ids=lambda path: path.stem)
def test_exactly_the_compared_cells_keep_their_output(path):
    code = [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    compared = [cell for cell in code if "nbval-check-output" in cell.metadata.get("tags", [])]
    # nbval passes while comparing nothing once outputs have been cleared.
    assert compared == [cell for cell in code if cell.outputs and cell.execution_count]
    assert any("assert " in cell.source for cell in compared)
