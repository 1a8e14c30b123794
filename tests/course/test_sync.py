import nbformat
import pytest

from hazen_utils.book import places
from hazen_utils.course import sync
from hazen_utils.user_error import UserError
from tests.course.tiny_book import ANSWER, CHAPTER, DISCUSSION, replace


def test_the_courses_chapters_are_in_step_with_its_solutions():
    assert list(sync.out_of_date(places.root())) == [], "Run `hazen sync`."


def test_the_exercise_variant_has_a_blank_and_no_discussion(root):
    text = (root / "chapters" / CHAPTER).read_text(encoding="utf-8")
    assert "    raise NotImplementedError" in text
    assert ANSWER not in text
    assert DISCUSSION not in text


@pytest.mark.parametrize("folder", ["chapters", "solutions"])
def test_an_edit_to_either_variant_is_drift_until_synced(root, folder):
    replace(root / folder / CHAPTER, "Twice", "Thrice")
    assert sync.sync(root) == [root / "chapters" / CHAPTER]
    assert sync.out_of_date(root) == {}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("### END SOLUTION", "", "unpaired"),
        ("### BEGIN SOLUTION", "## Begin solution", "misspelt"),
        ("Twice", f'{ANSWER} = x+x + 0*len(\\"padding\\")', "shows this answer line"),
        ('"cells"', "cells", "not a notebook"),
    ],
)
def test_a_faulty_solution_is_refused_and_nothing_is_written(root, old, new, message):
    replace(root / "solutions" / CHAPTER, old, new)
    before = places.read_files(root)
    with pytest.raises(UserError, match=message):
        sync.sync(root)
    assert places.read_files(root) == before


def test_a_chapter_without_a_solution_is_not_deleted(root):
    (root / "chapters" / "mine.ipynb").write_text("{}")
    with pytest.raises(UserError, match=r"mine\.ipynb has no solution"):
        sync.sync(root)
    assert (root / "chapters" / "mine.ipynb").exists()


def test_only_outputs_that_nbval_compares_are_kept(root):
    path = root / "solutions" / CHAPTER
    notebook = nbformat.read(path, as_version=4)
    outputs = [nbformat.v4.new_output("stream", text="1\n")]
    for tags in ([], ["nbval-check-output"]):
        cell = nbformat.v4.new_code_cell("print(1)", outputs=outputs, metadata={"tags": tags})
        notebook.cells.append(cell)
    nbformat.write(notebook, path)
    sync.sync(root)
    assert [cell.outputs for cell in nbformat.read(path, as_version=4).cells[-2:]] == [[], outputs]
