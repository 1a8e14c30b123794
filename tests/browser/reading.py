"""What every page must be, for its reader."""

from tests.browser.detectors import VIEWS, faults
from tests.the_course import COURSE

COUNTED = {
    "exercises": ".hazen-exercise .hazen-check",
    "questions": "section > .hazen-question",
    "visible fields": "[data-question] input",
    "visible readouts": ".hazen-readout",
    "predictions": "#predict-then-experiment",
    "takeaways": "#takeaways li",
    "quick questions": "#quick-questions > .hazen-question",
}
# All at once, because a locator would first load Playwright's own script into each page.
PARTS = """selectors => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const isVisible = (x) => x.checkVisibility({ visibilityProperty: true }) && x.offsetWidth > 0;
    const counts = Object.entries(selectors).map(([name, selector]) => [
        name, all(selector).filter((x) => !name.startsWith("visible") || isVisible(x)).length,
    ]);
    return [all(".hazen-check").map((x) => x.innerText), Object.fromEntries(counts)];
}"""


def assert_reads_well(tab, site, name, audited=VIEWS):
    found = faults(tab, site, f"{name}.html", audited=audited)
    assert not found, "\n".join(found)
    folder, _, stem = name.rpartition("/")
    if folder in ("chapters", "solutions"):
        assert_is_a_lesson(tab.page, COURSE.keys[stem], is_solution=folder == "solutions")


def assert_is_a_lesson(page, key, is_solution):
    """The styles find a chapter's parts by their headings, so a reworded one would go plain."""
    checks, counts = page.evaluate(PARTS, COUNTED)
    assert len(checks) == len(key.tasks) + len(key.questions) * is_solution
    verdict = "✓ Right" if is_solution else "✎ Your turn"
    assert [check for check in checks if not check.startswith(verdict)] == []
    assert counts["exercises"] == len(key.tasks)
    assert counts["questions"] == len(key.questions)
    fields = sum(len(question.letters) or 1 for question in key.questions.values())
    assert counts["visible fields"] == fields * (not is_solution)
    assert counts["visible readouts"] == len(key.chapter.experiments)
    if key.exercises:
        assert counts["predictions"] == 1
        assert counts["takeaways"] > 0
        assert counts["quick questions"] > 0
