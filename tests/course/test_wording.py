"""On the site a reader can run only the exercises, so the text must ask for nothing more."""

import re

import pytest

from hazen_utils.book import places, variants
from hazen_utils.book.chapters import Book

_REQUEST = r"(^|\b(then|and|or|now|you can|can you),? )"
NEEDS_A_NOTEBOOK = re.compile(
    r"\b(re-?)?run(ning)?\b[\w `]{0,20}\b(cells?|notebook|it again)\b|\brun (it|them|this|that),"
    rf"|{_REQUEST}(edit|change|alter|modify)\b.{{0,30}}\b(cells?|code|input|number)\b"
    rf"|{_REQUEST}(change|lower|raise|increase|reduce|set)\b.{{0,30}}\bto [\d£]"
    rf"|{_REQUEST}(use|call|try) `(pd\b|plots\b|scipy\b|threshold|icer_table|evpp?i|run_draws)"
    r"|`pd\.\w|\(pd\.\w|shift\+enter|double-click|uncomment|\bkernel\b|this notebook|box below",
    re.IGNORECASE,
)


def requests_in(text):
    """Return the sentences that need a notebook, unless they have already said so."""
    sentences = re.split(r"(?<=[.?!])\**\s+|\n+", text.replace(variants.HOW_TO_RUN, ""))
    for_all = (re.split(r"in (a|your own) notebook", each, flags=re.I)[0] for each in sentences)
    return [sentence for sentence in for_all if NEEDS_A_NOTEBOOK.search(sentence)]


@pytest.mark.parametrize(
    "text",
    [
        "Run that cell, and then the `check` cell below it.",
        "**How many?** Decide, and then run the cell.",
        "Lower the 20,000 to 10,000, and watch the operation drop out.",
        "You can change any input in the same way.",
        "Can you use `threshold` to find the risk?",
        "Edit the cell above.",
        "Use `Erlang(stages, gamma).gap(pd.Series(alive))`.",
    ],
)
def test_a_request_is_found_unless_it_is_for_a_notebook(text):
    assert requests_in(text)
    assert not requests_in(f"In a notebook, {text.rpartition('** ')[2]}")


def test_no_chapter_asks_for_what_the_page_cannot_do():
    template = Book(places.PACKAGE / "course" / "template")
    found = [
        f"{chapter.stem}: {sentence}"
        for chapter in [*Book.course().chapters, *template.chapters]
        for cell in [*chapter.cells, *chapter.exercise_cells]
        for text in (
            [cell.source] if cell.kind == "markdown" else re.findall("# (.*)", cell.source)
        )
        for sentence in requests_in(text)
    ]
    assert found == []
