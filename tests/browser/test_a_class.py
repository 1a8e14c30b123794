"""Three sample students share a computer, and the gradebook has the marks that the page gave."""

import json
import math
import re

import nbformat
import pytest
from nbclient import NotebookClient

from tests.browser.answering import Box, clear_computer, downloaded, load, model_code, page_of
from tests.browser.visiting import WorkingTab
from tests.grading.classroom import C4, FULL, grade, rows

MATRIX, TRACE, MONTHS = "c4.matrix", "c4.trace", "c4.quality_months"
POWERS = "[start @ np.linalg.matrix_power(matrix, n) for n in range(cycles + 1)]"
HEADER = "def cohort_trace(matrix, start, cycles):"
CLASS = {
    "Ann Sample": {
        MATRIX: "# naïve “quotes” </script>\n" + model_code(MATRIX),
        TRACE: f"{HEADER}\n\xa0\xa0\xa0\xa0return {POWERS}",
        MONTHS: "def quality_months(trace, quality):\n    return trace.sum(axis=0) * quality",
    },
    "Ben Sample": {
        MATRIX: f"{model_code(MATRIX)}\nprint(transition_matrix(",
        TRACE: "from numpy import *\ndef cohort_trace(matrix: NDArray, start, cycles):\n"
        '    print(f"{dict(a=1)["a"]}")\n    return array(powers(matrix, start, cycles))',
        MONTHS: f"def powers(matrix, start, cycles):\n    return array({POWERS})\n"
        + model_code(MONTHS),
    },
    # The page's Python has math.sumprod, and the grader's may not.
    "Cat Sample": {
        MATRIX: "import math\nmath.exp = np.zeros = 3",
        MONTHS: "import math\n"
        + model_code(MONTHS).replace("return ", "return math.sumprod([1], [1]) * "),
    },
}


@pytest.fixture(scope="module")
def tab(browser, served):
    with WorkingTab(browser, served) as tab:
        tab.open(page_of(TRACE))
        yield tab


def points_in(page):
    return re.search(r"for (\d+) of", page.locator(".hazen-summary").inner_text())[1]


def test_from_typing_to_the_gradebook(tab, tmp_path, warm_kernels):
    page, shown, verdicts = tab.page, {}, {}
    for student, answers in CLASS.items():
        for id_, code in answers.items():
            Box(page, id_).editor.fill(code)
        for id_ in answers:
            Box(page, id_).editor.press("Control+Enter")
            verdicts[student, id_] = Box(page, id_).verdict.inner_text()
        shown[student] = points_in(page)
        assert downloaded(page, tmp_path / "class" / student).name == f"{C4}.ipynb"
        clear_computer(page)
    assert tab.problems == []
    assert (
        int(shown["Ben Sample"]) == FULL > int(shown["Ann Sample"]) > int(shown["Cat Sample"]) > 0
    )

    export = tmp_path / "export.csv"
    export.write_text("Name,C4\n" + "".join(f"{student},\n" for student in CLASS), "utf-8")
    marks = tmp_path / "marks"
    grade(tmp_path / "class", "--out", marks, "--gradebook", export, "--column", "C4")
    given = {row["Name"]: row["C4"] for row in rows(marks / "gradebook.csv")}
    if not hasattr(math, "sumprod"):  # they cannot agree, so both people are told
        assert (given.pop("Cat Sample"), shown.pop("Cat Sample") != "0") == ("0", True)
        assert "math.sumprod is new" in verdicts["Cat Sample", MONTHS]
        [cat] = [row for row in rows(marks / "grades.csv") if row["student"] == "Cat Sample"]
        assert "passed" in cat["notes"], cat
    assert given == shown

    # Playwright's event loop is running, so nbclient uses a thread.
    notebook = nbformat.read(tmp_path / "class" / "Ann Sample" / f"{C4}.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook).execute()
    assert json.dumps(notebook.cells, ensure_ascii=False).count("✓ Right") == 4


def test_a_notebook_from_jupyterlab_comes_into_the_page(tab, tmp_path):
    page = tab.page
    clear_computer(page)
    notebook = nbformat.read(downloaded(page, tmp_path), as_version=4)
    own = ["from numpy.linalg import matrix_power", f"{HEADER}\n    return {POWERS}", "2 + 2"]
    notebook.cells += [nbformat.v4.new_code_cell(each.replace("np.linalg.", "")) for each in own]
    (path := tmp_path / "mine.ipynb").write_text(nbformat.writes(notebook), "utf-16")
    assert load(page, path).startswith("Loaded 1 answer. One other cell")
    Box(page, TRACE).press("Check")
    assert Box(page, TRACE).verdict.inner_text().startswith("✓ Right")

    other = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell('check("c3.death", f)')])
    for content, words in [
        (nbformat.writes(other), "notebook of c3_"),
        ("", "empty"),
        ("{", "damaged"),
    ]:
        path.write_text(content, "utf-8")
        assert words in load(page, path)
    assert points_in(page) != "0"
