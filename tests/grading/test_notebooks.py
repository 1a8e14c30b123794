import json

import nbformat
import pytest

from hazen_utils.book.notebooks import Cell, NotANotebook
from hazen_utils.grading.recognising import Unreadable, recognised
from hazen_utils.grading.running.marking import clean_cells
from tests.grading.classroom import C1, C4, answered, notebook
from tests.the_course import COURSE

CODE = ["# Café\nimport numpy as np", "def quality_months(trace, quality):\n    return 1"]
TEXT = notebook(CODE).decode()


def read_notebook(data):
    return recognised(data, COURSE)


def sources(data):
    return [cell.source for cell in read_notebook(data).cells]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    text = notebook([source.replace("\n", line_end) for source in CODE]).decode()
    assert sources(text.replace("\n", line_end).encode(encoding)) == CODE


def test_a_code_page_whose_letters_end_in_a_backslash():
    data = notebook(["# 表", *CODE[1:]]).decode().encode("shift_jis")
    assert sources(data)[1] == CODE[1]


@pytest.mark.parametrize("version", [2, 3])
def test_older_formats(version):
    new = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CODE)))
    assert sources(nbformat.writes(new, version=version).encode()) == CODE


def test_metadata_ids_and_outputs_do_not_matter():
    cells = [{"cell_type": "code", "id": "same", "source": s, "outputs": 5} for s in CODE]
    metadata = {"kernelspec": {"name": "ir"}, "title": C1}
    read = read_notebook(json.dumps({"cells": cells, "metadata": metadata}).encode())
    assert (read.chapter, read.cells) == (C4, [Cell(1, CODE[0]), Cell(2, CODE[1])])


def test_an_answer_turned_into_markdown_is_still_code():
    cells = [{"cell_type": "markdown", "source": source} for source in ["Some prose", CODE[1]]]
    assert sources(json.dumps({"cells": cells}).encode()) == [CODE[1]]


def test_the_check_that_joins_the_answers_is_the_courses_too():
    assert read_notebook(notebook([*CODE, 'check("c4.together", put_together)'])).chapter == C4


def test_two_chapters_in_one_notebook_are_pointed_out():
    read = read_notebook(notebook([*answered(C4), *(c for c in answered(C1) if "check(" not in c)]))
    assert read.chapter == C4
    assert C1 in read.doubts[0]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "empty"),
        (TEXT[:60].encode(), "damaged"),
        (b'{"a":' * 100_000, "damaged"),
        (b"<!doctype html>", "a web page"),
        (bytes(range(256)), "another kind of file"),
        (b'{"cells": [1]}', "no list of cells"),
        (b'{"cells": [{"source": 5}]}', "no list of cells"),
        (notebook(["print(1)"]), "none of the course's exercises"),
        (notebook(["def well_paths(): 1", "def quality_months(): 1"]), f"{C1} or {C4}"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_says_why(data, reason):
    with pytest.raises((NotANotebook, Unreadable), match=reason):
        read_notebook(data)


def test_a_clean_copy_holds_what_the_answer_needs_and_no_more():
    answer = "@cache\ndef quality_months(trace, quality):\n    return sum(half(TABLE))"
    cells = [answer, "sum = 0\nunused = 1", "while True: pass", "TABLE = {}\nTABLE.update(a=1)"]
    cells += ["def half(x): return x\nnot Python at all", "%%time\nfrom functools import cache"]
    copy = clean_cells([Cell(1, source) for source in cells], COURSE.keys[C4], "quality_months")
    assert list(dict.fromkeys(cell.source.lstrip("#\n") for cell in copy)) == [
        "from functools import cache",
        "def half(x): return x",
        "TABLE = {}",
        "TABLE.update(a=1)",
        answer,
    ]
