"""What every page must be, for its reader."""

from tests.browser.detectors import VIEWS, faults
from tests.browser.visiting import DESKTOP, PHONE

# Between them, the two audits cover both widths and both colour schemes.
AUDITED = [(PHONE, "light"), (DESKTOP, "dark")]


def assert_reads_well(tab, site, name, audited_views, views=VIEWS):
    found = faults(tab, site, f"{name}.html", *audited_views, views=views)
    assert not found, "\n".join(found)
    if name.startswith(("chapters/", "solutions/")):
        assert_is_a_lesson(tab.page, "✓ Right" if name.startswith("solutions/") else "✎ Your turn")


def assert_is_a_lesson(page, verdict):
    """The styles find a chapter's parts by their headings, so a reworded one would go plain."""
    checks = page.locator(".hazen-check").all_inner_texts()
    assert checks
    assert [check for check in checks if not check.startswith(verdict)] == []
    assert page.locator(".hazen-exercise .hazen-check").count() == len(checks)
    assert page.locator("#predict-then-experiment").count() == 1
    assert page.locator("#takeaways li").count() > 0
    assert page.locator("#quick-questions > details").count() in (2, 3)
