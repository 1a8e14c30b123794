"""Each chapter, done in its page with the model answers."""

import pytest

from tests.browser.answering import Box, model_code
from tests.browser.visiting import Tab
from tests.the_course import CHAPTERS, EXERCISES, JOINED


def test_nine_exercises_in_ten_run_in_the_page_and_all_of_the_first_chapters():
    left_out = [exercise.id for exercise in EXERCISES.values() if exercise.needs]
    assert len(left_out) <= len(EXERCISES) / 10
    assert [each for each in left_out if each[0] in "bc"] == []


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_model_answers_pass(browser, served, chapter):
    with Tab(browser, served) as tab:
        page = tab.open(f"chapters/{chapter}.html")
        for exercise in CHAPTERS[chapter]:
            box = Box(page, exercise.id)
            if exercise.needs:
                assert f"needs {exercise.needs}" in box.element.inner_text()
                link = box.element.get_by_role("link", name="notebook")
                assert link.get_attribute("href").endswith(f"{chapter}.ipynb")
            else:
                verdict = box.check(model_code(exercise.id))
                assert verdict.startswith("✓ Right"), f"{exercise.id}: {verdict}"
        joined = [each for name, each in JOINED.items() if name[:2] == chapter[:2]]
        buttons = page.get_by_role("button", name="Put it together").all()
        for assembly, button in zip(joined, buttons, strict=True):
            button.click()
            verdict = button.locator("../..").locator(".hazen-check").inner_text()
            assert verdict.startswith("✓ Right")
            assert f"gives {assembly.published} " in verdict
        assert tab.problems == []
