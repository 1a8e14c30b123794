"""Answers are kept in the browser, and leave it as a notebook that can be graded."""

import json

import nbformat
import pytest
from nbclient import NotebookClient

from tests.browser.answering import Box, blank_code, keep_python_waiting, model_code, page_of
from tests.browser.visiting import Tab
from tests.grading.classroom import C4, FULL, grade, rows
from tests.the_course import EXERCISES

MATRIX, TRACE, MONTHS = "c4.matrix", "c4.trace", "c4.quality_months"
# As format 1 stores them. Every later version must open these, so never edit them.
FORMAT_1 = {
    "hazen:answer:c4.matrix": '{"code": "unfinished", "version": 1}',
    "hazen:answer:c4.trace": (
        '{"code": "done", "checked": {"verdict": {"status": "right", "message": "Kept.", '
        '"evidence": "", "mistake": "", "line": 0}, "basis": {"c4.trace": "done"}}, "version": 1}'
    ),
}


@pytest.fixture
def tab(browser, served):
    with Tab(browser, served) as tab:
        yield tab


def store(tab, items):
    tab.open("docs/index.html").evaluate("items => Object.assign(localStorage, items)", items)


def downloaded(page, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def test_a_chapter_from_typing_to_grades(tab, tmp_path):
    page = tab.open(page_of(TRACE))
    Box(page, MATRIX).check("# naïve “quotes” </script>\n" + model_code(MATRIX))
    trace = Box(page, TRACE)
    trace.editor.fill("")
    page.keyboard.type(
        "def cohort_trace(matrix, start, cycles):\n"
        "return [start @ np.linalg.matrix_power(matrix, n) for n in range(cycles + 1)]"
    )
    page.keyboard.press("Control+Enter")
    assert trace.verdict.inner_text().startswith("✓ Right")
    wrong = "def quality_months(trace, quality):\n    return trace.sum(axis=0) * quality"
    assert "✓" not in Box(page, MONTHS).check(wrong)
    earned = EXERCISES[MATRIX].points + EXERCISES[TRACE].points
    assert f"{earned} of {FULL} points" in page.locator(".hazen-summary").inner_text()

    path = downloaded(page, tmp_path / "class" / "sample student")
    assert path.name == f"{C4}.ipynb"
    assert grade(tmp_path / "class", "--out", tmp_path / "marks") == 0
    assert [row["score"] for row in rows(tmp_path / "marks" / "grades.csv")] == [str(earned)]
    # Playwright's event loop is running, so nbclient uses a thread.
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert json.dumps(NotebookClient(notebook).execute(), ensure_ascii=False).count("✓ Right") == 4
    assert tab.problems == []


def test_answers_survive_a_reload_and_follow_in_a_second_tab(tab):
    keep_python_waiting(tab)
    first = tab.open(page_of(TRACE))
    Box(first, TRACE).editor.fill("one")
    second = first.context.new_page()
    second.goto(first.url)
    assert Box(second, TRACE).editor.input_value() == "one"
    Box(second, TRACE).editor.fill("two")
    Box(second, MATRIX).editor.fill("three")
    Box(first, MATRIX).element.get_by_text("three", exact=True).wait_for()
    first.reload()
    assert [Box(first, each).editor.input_value() for each in (TRACE, MATRIX)] == ["two", "three"]


def test_format_1_opens_and_the_contents_show_what_is_done(tab):
    keep_python_waiting(tab)
    store(tab, FORMAT_1)
    assert tab.open("docs/index.html").locator(".bd-sidenav .hazen-done").inner_text() == "1/3"
    page = tab.open(page_of(TRACE))
    assert Box(page, MATRIX).editor.input_value() == "unfinished"
    assert Box(page, TRACE).verdict.inner_text().split() == ["✓", "Right.", "Kept."]
    assert page.locator(".hazen-done").count() == 2
    Box(page, TRACE).editor.fill("changed, and not checked")
    assert page.locator(".hazen-done").count() == 0


def test_an_answer_in_a_later_format_is_not_lost(tab):
    keep_python_waiting(tab)
    later = '{"version": 99, "cells": ["precious"]}'
    store(tab, {f"hazen:answer:{TRACE}": later})
    box = Box(tab.open(page_of(TRACE)), TRACE)
    assert "cannot read" in box.element.inner_text()
    assert box.editor.input_value() == blank_code(TRACE)
    box.editor.fill("new")
    assert later in tab.page.evaluate("Object.values(localStorage)")


def test_a_browser_that_refuses_storage_says_so_and_still_downloads(tab, tmp_path):
    keep_python_waiting(tab)
    tab.page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full') }")
    box = Box(tab.open(page_of(TRACE)), TRACE)
    assert "will not be saved" in box.element.inner_text()
    box.editor.fill("kept_in_memory = 1")
    assert "kept_in_memory" in downloaded(tab.page, tmp_path).read_text("utf-8")
