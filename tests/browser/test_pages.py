"""Every page, in every view. They share a process, so that no setting is audited twice.

Only a chapter's scripts and the search ask whether they are served. So the other pages are loaded
once, from the disk, where a browser allows the least and a link from / is dead too.
"""

import io

import pytest
from matplotlib.image import imread

from tests.browser.contents import PAGES
from tests.browser.reading import AUDITED, assert_reads_well
from tests.browser.visiting import DESKTOP, PHONE, Tab


@pytest.fixture(scope="module")
def tab(browser, base):
    with Tab(browser, base) as tab:
        yield tab


@pytest.mark.parametrize("name", [name for name in PAGES if name.startswith("chapters/")])
def test_a_chapter_reads_well(tab, site, name):
    if tab.base.startswith("http"):
        assert_reads_well(tab, site, name, AUDITED[1:])
    else:  # it then has notes in place of editors, and its solution's page has all the rest
        assert_reads_well(tab, site, name, AUDITED[:1], views=AUDITED[:1])


@pytest.fixture(scope="module")
def disk_tab(browser, site):
    with Tab(browser, f"{site.as_uri()}/") as tab:
        yield tab


@pytest.mark.parametrize("name", [name for name in PAGES if not name.startswith("chapters/")])
def test_any_other_page_reads_well(disk_tab, site, name):
    assert_reads_well(disk_tab, site, name, AUDITED)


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
