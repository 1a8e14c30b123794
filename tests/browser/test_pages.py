"""Every page in the table of contents, in every view."""

import io

import pytest
from matplotlib.image import imread

from tests.browser.contents import PAGES
from tests.browser.detectors import faults
from tests.browser.visiting import DESKTOP, PHONE, Tab


@pytest.fixture(scope="module")
def tab(browser, base):
    with Tab(browser, base) as tab:
        yield tab


@pytest.mark.parametrize("name", PAGES)
def test_page_reads_well(tab, site, name):
    # Between them, the two audits cover both widths and both colour schemes.
    audited_view = (DESKTOP, "dark") if tab.base.startswith("file:") else (PHONE, "light")
    found = faults(tab, site, f"{name}.html", audited_view)
    assert not found, "\n".join(found)
    if name.startswith(("chapters/", "solutions/")):
        assert_is_a_lesson(tab.page, "✓ Right" if name.startswith("solutions/") else "✎ Your turn")


def test_the_general_index_fits_a_phone(tab):
    tab.look(PHONE, "light")
    page = tab.open("genindex.html")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE


def test_figures_follow_dark_mode(tab):
    brightness = {}
    for scheme in ("light", "dark"):
        tab.look(DESKTOP, scheme)
        figure = tab.open("chapters/c4_markov_model.html").locator(".hazen-figure").first
        brightness[scheme] = imread(io.BytesIO(figure.screenshot()))[..., :3].mean()
    assert brightness["dark"] < 0.25 < 0.75 < brightness["light"]


def assert_is_a_lesson(page, verdict):
    """The styles find a chapter's parts by their headings, so a reworded one would go plain."""
    checks = page.locator(".hazen-check").all_inner_texts()
    assert checks
    assert [check for check in checks if not check.startswith(verdict)] == []
    assert page.locator(".hazen-exercise .hazen-check").count() == len(checks)
    assert page.locator("#predict-then-experiment").count() == 1
    assert page.locator("#takeaways li").count() > 0
    assert page.locator("#quick-questions > details").count() in (2, 3)
