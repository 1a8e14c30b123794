"""On the site, an experiment's output is folded with its explanation."""

import re

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

from hazen_utils.book.chapters import Book
from hazen_utils.course import site, sync
from tests.course import tiny_book

EXPLANATION = "<details><summary>What happened</summary>\n\nIt grew.\n\n</details>"


def test_outputs_go_into_the_explanation_in_order_with_any_code_that_is_folded(root, warm_kernels):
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
        "What happened",
        "1111",
        "Show the code",
        ">2000<",
        "2222",
        "It grew",
    ]
