"""What every page must be, for its reader."""

from tests.browser.detectors import VIEWS, faults
from tests.browser.visiting import DESKTOP, PHONE
from tests.the_course import COURSE

# Between them, the two audits cover both widths and both colour schemes.
AUDITED = [(PHONE, "light"), (DESKTOP, "dark")]


def assert_reads_well(tab, site, name, audited_views, views=VIEWS):
    found = faults(tab, site, f"{name}.html", *audited_views, views=views)
    assert not found, "\n".join(found)
    folder, _, stem = name.rpartition("/")
    if folder in ("chapters", "solutions"):
        assert_is_a_lesson(tab.page, COURSE.keys[stem], is_solution=folder == "solutions")


def assert_is_a_lesson(page, key, is_solution):
    """The styles find a chapter's parts by their headings, so a reworded one would go plain."""
    checks = page.locator(".hazen-check").all_inner_texts()
    assert len(checks) == len(key.tasks) + len(key.questions) * is_solution
    verdict = "✓ Right" if is_solution else "✎ Your turn"
    assert [check for check in checks if not check.startswith(verdict)] == []
    assert page.locator(".hazen-exercise .hazen-check").count() == len(key.tasks)
    assert page.locator("section > .hazen-question").count() == len(key.questions)
    fields = sum(len(question.letters) or 1 for question in key.questions.values())
    assert page.locator("[data-question] input:visible").count() == fields * (not is_solution)
    assert page.locator(".hazen-readout:visible").count() == len(key.chapter.experiments)
    if key.exercises:
        assert page.locator("#predict-then-experiment").count() == 1
        assert page.locator("#takeaways li").count() > 0
        assert page.locator("#quick-questions > .hazen-question").count() > 0
