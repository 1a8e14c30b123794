"""On the site, an experiment's output is folded with its explanation."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.course import site, sync
from tests.course import tiny_book

EXPLANATION = "<details><summary>What happened</summary>\n\nIt grew.\n\n</details>"


def test_outputs_go_into_the_explanation_in_order_and_the_code_stays_out(root):
    path = root / "solutions" / tiny_book.CHAPTER
    notebook = nbformat.read(path, as_version=4)
    notebook.cells += [
        new_code_cell("print(1000 + 111)", metadata={"tags": ["prediction"]}),
        new_code_cell("print(2000 + 222)", metadata={"tags": ["prediction", "hide-input"]}),
        new_markdown_cell(EXPLANATION),
    ]
    nbformat.write(notebook, path)
    sync.sync(root)
    site.build_site(root.parent / "site", book=Book(root), work=root.parent / "work")
    words = re.findall(
        r">[12]000<|Show the code|What happened|1111|2222|It grew",
        tiny_book.page(root.parent / "site"),
    )
    assert words == [
        ">1000<",
        "Show the code",
        ">2000<",
        "What happened",
        "1111",
        "2222",
        "It grew",
    ]


@pytest.mark.parametrize(
    "path", sorted(places.root().glob("chapters/*.ipynb")), ids=lambda path: path.stem
)
def test_every_chapter_folds_its_experiment(path):
    cells = nbformat.read(path, as_version=4).cells
    asked = next(n for n, cell in enumerate(cells) if "## Predict, then experiment" in cell.source)
    explained = next(n for n in range(asked + 1, len(cells)) if "<details>" in cells[n].source)
    experiment = [cell for cell in cells[asked:explained] if cell.cell_type == "code"]
    assert "prediction" in experiment[-1].metadata.get("tags", [])
