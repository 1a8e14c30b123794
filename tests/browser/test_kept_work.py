"""Answers are kept in the browser, leave it as files and come back. None of this needs Python."""

import json

import pytest

from tests.browser.answering import (
    Box,
    blank_code,
    clear_computer,
    downloaded,
    keep_python_waiting,
    load,
    page_of,
    saved,
)
from tests.browser.detectors import barriers
from tests.browser.visiting import DESKTOP, PHONE, WorkingTab

MATRIX, TRACE, ADVICE = "c4.matrix", "c4.trace", "f1.advice"
F1 = "chapters/f1_which_treatment.html"
# As format 1 stores them. Every later version must open these, so never edit them.
FORMAT_1 = {
    "hazen:answer:c4.matrix": '{"code": "unfinished", "version": 1}',
    "hazen:answer:c4.trace": (
        '{"code": "done", "checked": {"verdict": {"status": "right", "message": "Kept.", '
        '"evidence": "", "mistake": "", "line": 0}, "basis": {"c4.trace": "done"}}, "version": 1}'
    ),
}


@pytest.fixture(scope="module")
def shared_tab(browser, served):
    with WorkingTab(browser, served) as tab:
        keep_python_waiting(tab)
        yield tab


@pytest.fixture
def tab(shared_tab):
    """The same tab each time, but with nothing stored."""
    shared_tab.page.context.set_offline(False)
    store(shared_tab, {})
    shared_tab.look(DESKTOP, "light")
    return shared_tab


def store(tab, items):
    tab.page.goto(f"{tab.base}_static/course.css")
    tab.page.evaluate(
        "items => { localStorage.clear(); Object.assign(localStorage, items) }", items
    )


def ticks(page):
    return page.locator(".page-toc .hazen-done").count()


def test_answers_survive_a_reload_and_follow_in_a_second_tab(tab):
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
    second.close()


def test_format_1_opens_and_the_contents_show_what_is_done(tab):
    store(tab, FORMAT_1)
    assert tab.open("docs/index.html").locator(".bd-sidenav .hazen-done").inner_text() == "1/3"
    page = tab.open(page_of(TRACE))
    assert Box(page, MATRIX).editor.input_value() == "unfinished"
    assert Box(page, TRACE).verdict.inner_text().split() == ["✓", "Right.", "Kept."]
    assert page.locator(".hazen-done").count() == 2
    Box(page, TRACE).editor.fill("changed, and not checked")
    assert page.locator(".hazen-done").count() == 0
    Box(page, TRACE).press("Bring back")
    assert (Box(page, TRACE).code, ticks(page)) == ("done", 1)


def test_an_answer_in_a_later_format_is_not_lost(tab):
    later = '{"version": 99, "cells": ["precious"]}'
    store(tab, {f"hazen:answer:{TRACE}": later})
    box = Box(tab.open(page_of(TRACE)), TRACE)
    assert "cannot read" in box.element.inner_text()
    assert box.editor.input_value() == blank_code(TRACE)
    box.editor.fill("new")
    assert later in tab.page.evaluate("Object.values(localStorage)")


def test_a_browser_that_refuses_storage_says_so_and_still_downloads(browser, served, tmp_path):
    with WorkingTab(browser, served) as tab:
        keep_python_waiting(tab)
        tab.page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full') }")
        box = Box(tab.open(page_of(TRACE)), TRACE)
        assert "will not be saved" in box.element.inner_text()
        box.editor.fill("kept_in_memory = 1")
        assert "kept_in_memory" in downloaded(tab.page, tmp_path).read_text("utf-8")


def test_no_stray_press_costs_an_answer_or_a_tick(tab):
    store(tab, FORMAT_1)
    tab.look(PHONE, "light")
    page = tab.open(page_of(TRACE))
    box, buttons = (
        Box(page, TRACE),
        "all => all.map((each) => each.offsetLeft + ' ' + each.offsetTop)",
    )
    places = box.element.locator("button").evaluate_all(buttons)
    box.press("Check")
    assert box.element.locator("button").evaluate_all(buttons) == places
    box.element.get_by_role("button", name="Stop").dblclick()
    assert "still counts as right" in box.verdict.inner_text()
    assert (box.code, ticks(page)) == ("done", 1)

    box.element.get_by_role("button", name="Reset").dblclick()
    assert (box.code, ticks(page)) == (blank_code(TRACE), 0)
    box.editor.press("x")
    page.reload()
    box.press("Bring back")
    assert (box.code, ticks(page)) == ("done", 1)
    box.press("Bring back")
    assert box.code == f"{blank_code(TRACE)}x"

    unchecked = Box(page, MATRIX)
    unchecked.editor.press("Control+a")
    page.keyboard.type("oops")
    unchecked.press("Bring back")
    unchecked.editor.press("Control+z")
    assert unchecked.code == "unfinished"


def test_every_download_is_the_readers_work_even_with_no_network(tab, tmp_path):
    store(tab, FORMAT_1)
    page = tab.open(page_of(TRACE))
    page.context.set_offline(True)
    page.locator(".dropdown-download-buttons > button").hover()
    from_the_top = saved(page, page.get_by_role("link", name="My work"), tmp_path / "top")
    from_the_foot = downloaded(page, tmp_path / "foot")
    assert from_the_top.name == from_the_foot.name == "c4_markov_model.ipynb"
    assert from_the_top.read_bytes() == from_the_foot.read_bytes()
    assert '"unfinished"' in from_the_top.read_text("utf-8")


def test_a_notebook_is_loaded_beside_other_work_and_replaces_none_unasked(tab, tmp_path):
    store(tab, FORMAT_1)
    page = tab.open(page_of(TRACE))
    notebook = downloaded(page, tmp_path)
    clear_computer(page, "Cancel")
    assert ticks(page) == 1
    clear_computer(page)
    matrix, trace, months = (Box(page, each) for each in (MATRIX, TRACE, "c4.quality_months"))
    assert (trace.code, "hazen" in page.evaluate("Object.keys(localStorage).join()")) == (
        blank_code(TRACE),
        False,
    )

    matrix.editor.fill("other work")
    months.editor.fill("only here")
    assert load(page, notebook, "Cancel") == "Nothing was loaded."
    assert trace.code == blank_code(TRACE)
    assert load(page, notebook, "Keep what is here") == "Loaded 1 answer. Kept 1 answer from here."
    assert [matrix.code, trace.code, months.code, ticks(page)] == [
        "other work",
        "done",
        "only here",
        1,
    ]
    assert load(page, notebook, "Use the file's") == "Loaded 2 answers."
    assert (matrix.code, months.code) == ("unfinished", "only here")
    matrix.press("Bring back")
    assert matrix.code == "other work"


def test_the_whole_course_moves_to_another_computer_with_its_written_answers(tab, tmp_path):
    words = "I advise <b>radiotherapy</b>.\n\nIt costs $5 or $6: “naïve”."
    store(tab, FORMAT_1)
    tab.look(PHONE, "dark")
    page = tab.open(F1)
    writing = page.locator(f'[data-writing="{ADVICE}"]').get_by_role("textbox")
    writing.fill(words)
    notebook = downloaded(page, tmp_path)
    [cell] = [c for c in json.loads(notebook.read_bytes())["cells"] if c["id"] == "your-sentences"]
    assert (cell["cell_type"], "".join(cell["source"])) == ("markdown", words)
    course = downloaded(page, tmp_path, "Save the whole course")
    writing.press("Control+a")
    writing.press("Delete")
    clear_computer(page)
    writing.press("Control+z")
    assert writing.input_value() == ""
    assert (load(page, notebook), writing.input_value()) == ("Loaded 1 answer.", words)

    writing.fill("Something else.")
    page.get_by_label("Load my work").set_input_files(course)
    page.get_by_role("dialog").get_by_text(ADVICE).click()
    assert words in page.get_by_role("dialog").inner_text()
    assert barriers(page) == []
    page.get_by_role("button", name="Use the file's").click()
    page.locator(".bd-sidenav .hazen-done").wait_for(state="attached")
    assert writing.input_value() == words
    assert Box(tab.open(page_of(TRACE)), MATRIX).code == "unfinished"
    assert tab.problems == []
