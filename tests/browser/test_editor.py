"""Typing an answer, by keyboard and on a phone."""

import pytest

from tests.browser.answering import Box, blank_code, keep_python_waiting, page_of
from tests.browser.visiting import PHONE, WorkingTab

DEATH = "c3.death"


@pytest.fixture(scope="module")
def tab(browser, served):
    with WorkingTab(browser, served) as tab:
        keep_python_waiting(tab)
        tab.open(page_of(DEATH))
        yield tab


@pytest.fixture
def box(tab):
    """Each test replaces the code, so they can share a page."""
    return Box(tab.page, DEATH)


def has_focus(element):
    return element.evaluate("element => element === document.activeElement")


def test_an_answer_can_be_typed_and_sent_by_keyboard_alone(tab, box):
    keyboard = tab.page.keyboard
    box.editor.focus()
    keyboard.press("Control+a")
    keyboard.type("def probability_of_death(risks):\np = 1\nfor r in risks:\np *= 1 - r\n")
    keyboard.press("Backspace")
    keyboard.type("return 1 - p\n")
    assert box.editor.input_value() == (
        "def probability_of_death(risks):\n    p = 1\n    for r in risks:\n        p *= 1 - r\n"
        "    return 1 - p\n"
    )
    keywords = box.element.locator(".hazen-keyword").all_inner_texts()
    assert keywords == ["def", "for", "in", "return"]
    keyboard.press("Control+Enter")
    assert box.element.get_by_role("button", name="Stop").is_visible()
    box.press("Stop")  # the next test has the same page
    assert box.element.locator(".hazen-coloured").evaluate("layer => layer.translate") is False


def test_tab_indents_and_is_no_trap(tab, box):
    keyboard = tab.page.keyboard
    check = box.element.get_by_role("button", name="Check")
    box.editor.focus()
    keyboard.press("Tab")  # someone who is only passing through
    assert has_focus(check)
    box.editor.fill("a\nb")
    keyboard.press("Control+a")
    for key, code in [
        ("Tab", "    a\n    b"),
        ("Shift+Tab", "a\nb"),
        ("Control+z", "    a\n    b"),
    ]:
        keyboard.press(key)
        assert box.editor.input_value() == code
    keyboard.press("Escape")
    keyboard.press("Tab")
    assert has_focus(check)


def test_the_end_of_a_long_line_scrolls_into_view(tab, box):
    box.editor.fill("")
    tab.page.keyboard.type("x" * 150)
    sheet = box.element.locator(".hazen-sheet")
    hidden = sheet.evaluate("sheet => sheet.scrollWidth - sheet.clientWidth - sheet.scrollLeft")
    assert sheet.evaluate("sheet => sheet.scrollLeft") > 100 > 30 > hidden
    assert box.editor.evaluate("textarea => textarea.scrollLeft") == 0


def test_reset_gives_the_blank_and_can_be_undone(box):
    box.editor.fill("my work")
    box.press("Reset")
    assert box.editor.input_value() == blank_code(DEATH)
    box.editor.press("Control+z")
    assert box.editor.input_value() == "my work"


def test_a_phone_types_plain_quotes_and_has_buttons_to_indent(browser, served):
    with WorkingTab(browser, served, PHONE, has_touch=True, is_mobile=True) as tab:
        keep_python_waiting(tab)
        box = Box(tab.open(page_of(DEATH)), DEATH)
        for setting in ("autocorrect", "autocapitalize", "autocomplete"):
            assert box.editor.get_attribute(setting) == "off"
        box.editor.fill("")
        for letter in "“a”‘b’":
            tab.page.keyboard.insert_text(letter)
        box.press("Indent")
        assert box.editor.input_value() == "    \"a\"'b'"
