"""What the page says of code that is wrong, or that will not stop."""

import ast
from contextlib import contextmanager

import pytest

from hazen_utils.judge.showing import as_text
from tests.browser.answering import Box, model_code, page_of
from tests.browser.detectors import barriers
from tests.browser.visiting import DESKTOP, PHONE, WorkingTab
from tests.judge.answering import cell, judged

DEATH = "c3.death"
# The judge's clock runs on as if nine of the function's ten seconds had gone.
FAST_CLOCK = "import sys\nsys.gettrace().__self__._deadline -= 9"
WRONG = [
    (DEATH, "return sum(risks)"),
    (DEATH, "p = 1\nfor risk in risks:\n    p *= 1 + risk\nreturn 1 - p"),
    (DEATH, "p = 1\nfor risk in risks:\n    p *= 1 - risk\n    return 1 - p"),
    (DEATH, "p = 1\nfor risk in risks:\n    p *= 1 - risk\nprint(1 - p)"),
    (DEATH, "return risks[len(risks)]"),
    (DEATH, "return probability_of_death(risks)"),
    (DEATH, "raise NotImplementedError"),
    ("c3.collapse", "return dict(tree.paths())"),
    ("c3.collapse", "return tree.collapse()"),
    ("c3.lifetimes", "return {state: qualty[state] for state in order}"),
]


@pytest.fixture(scope="module")
def tab(browser, served):
    with WorkingTab(browser, served) as tab:
        tab.open(page_of(DEATH))
        yield tab


@pytest.fixture
def box(tab):
    return Box(tab.page, DEATH)


@pytest.mark.parametrize(("exercise", "body"), WRONG)
def test_a_wrong_answer_gets_the_notebooks_verdict(tab, exercise, body):
    in_a_notebook = as_text(judged(exercise, body)).replace("`", "")
    in_the_page = Box(tab.page, exercise).check(cell(exercise, body))
    assert in_the_page.split() == in_a_notebook.split()
    assert "✓" not in in_the_page


def test_a_syntax_error_is_pointed_to(box):
    assert "line 2: expected ':'" in box.check(cell(DEATH, "for risk in risks\n    pass"))
    assert box.element.locator(".hazen-marked").inner_text() == "2"


def test_an_import_that_the_page_lacks_leads_to_the_notebook(box):
    assert "does not have scipy" in box.check(f"import scipy\n{cell(DEATH, 'return scipy')}")
    assert box.verdict.get_by_role("link").get_attribute("download").endswith(".ipynb")


def test_the_library_and_numpy_come_compiled(box):
    # Python would write compiled code of its own with a date, and the site's has none.
    box.check(
        "import json, numpy, hazen_utils.judge as judge\n"
        "print(json.__file__, *(open(m.__cached__, 'rb').read()[4] for m in (numpy, judge)))"
    )
    assert "__init__.pyc 1 1" in box.printed.inner_text()


def test_code_and_output_stay_text(tab, box):
    markup = "<img src=nowhere onerror=alert(1)> `<b>` $x$"
    verdict = box.check(f"print({markup!r})\nraise ValueError({markup!r})")
    assert markup in verdict
    assert markup in box.printed.inner_text()
    assert box.element.locator(".hazen-work :is(img, b, mjx-container)").count() == 0


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (f"{FAST_CLOCK}\nwhile True: pass", "stopped before it finished"),
        ("held = []\nwhile True:\n    held.append(bytearray(10**8))", "ran out of memory"),
        ("import os\nos._exit(1)", "will start afresh"),
    ],
)
def test_the_page_and_the_work_outlast(box, body, words):
    assert words in box.check(cell(DEATH, body))
    assert box.editor.input_value() == cell(DEATH, body)
    assert box.check(model_code(DEATH)).startswith("✓ Right")


def test_the_page_ends_a_step_that_python_cannot_interrupt(tab, box):
    endless = cell(DEATH, "return sum(range(10**13))")
    box.check(model_code(DEATH))  # so that only the check is hurried, and not Python's start
    with hurried(tab.page):
        assert "stopped after" in box.check(endless)
    assert box.editor.input_value() == endless
    assert box.check(model_code(DEATH)).startswith("✓ Right")


@contextmanager
def hurried(page):
    """Run the page's timers ten times as fast. The worker's clock is its own."""
    usual = page.evaluate_handle("() => setTimeout")
    page.evaluate("usual => { setTimeout = (call, wait) => usual(call, wait / 10) }", usual)
    try:
        yield
    finally:
        page.evaluate("usual => { setTimeout = usual }", usual)


def test_a_flood_of_output_is_cut_short(box):
    assert "printed too much" in box.check("while True:\n    print('many words ' * 9)")
    assert 1000 < len(box.printed.inner_text()) < 5000


def test_the_reader_can_stop_a_check_even_while_it_waits_for_another(tab, box):
    waiting = Box(tab.page, "c3.collapse")
    box.editor.fill(cell(DEATH, "while True: pass"))
    for each in (box, waiting):
        each.press("Check")
    waiting.press("Stop")
    assert "as you asked" in waiting.verdict.inner_text()
    assert box.verdict.count() == 0
    box.press("Stop")
    assert "as you asked" in box.verdict.inner_text()
    assert box.check(model_code(DEATH)).startswith("✓ Right")


def test_pasted_code_is_mended_in_the_editor(box):
    pasted = model_code(DEATH).replace("    ", "\xa0" * 4).replace(" - ", " − ")
    assert "Each minus sign is now -" in box.check(pasted)
    assert box.verdict.inner_text().startswith("✓ Right")
    assert box.code == model_code(DEATH)


@pytest.mark.parametrize(
    ("line", "start", "words"),
    [
        ("print(f'{dict(a=1)['a']}')", "✓ Right", "Quotes inside an f-string"),
        ("print(f'{'\\n'.join([])}')", "⚠ Error", "before Python 3.12"),
        ("type Risk = float", "⚠ Error", "only supported in Python 3.12"),
        ("def f(x: NDArray): pass\nf(1)", "✓ Right", "NDArray is in a type hint"),
    ],
)
def test_what_only_the_pages_python_accepts_is_mended_or_pointed_out(box, line, start, words):
    body = f"{line}\nreturn 1 - np.prod([1 - risk for risk in risks])"
    verdict = box.check(f"import numpy as np\n{cell(DEATH, body)}")
    assert verdict.startswith(start) and words in verdict
    if start == "✓ Right":
        ast.parse(box.code)


@pytest.mark.parametrize(("width", "scheme"), [(PHONE, "dark"), (DESKTOP, "light")])
def test_a_page_in_use_has_no_barriers(tab, box, width, scheme):
    tab.look(width, scheme)
    Box(tab.page, "c3.collapse").check(model_code("c3.collapse"))
    box.check(cell(DEATH, f"print('{'a long line ' * 20}', 1.5)  # words\nreturn risks[9]"))
    tab.settle()
    assert barriers(tab.page) == []
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= width
