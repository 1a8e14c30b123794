"""Every page is read, and every chapter is done, on one load. They share a process, so that no
setting is audited twice.

The site is served under a path, where a link that is dead on a disk is dead too. What else differs
on a disk is the work of scripts that all pages share, so one page of each kind is read there.
"""

import io

import pytest
from matplotlib.image import imread

from tests.browser import solving
from tests.browser.contents import PAGES
from tests.browser.detectors import VIEWS, unfold
from tests.browser.reading import assert_reads_well
from tests.browser.visiting import DESKTOP, PHONE, Tab
from tests.the_course import CHAPTERS

WITH_BOXES = [name for name in PAGES if name.startswith("chapters/")]
ALSO_FROM_A_DISK = [
    *("chapters/c4_markov_model", "chapters/c_review", "chapters/f1_which_treatment"),
    *("solutions/c1_decision_tree", "docs/index", "docs/practice"),
]
BOXES = """[...document.querySelectorAll("article, article *")]
    .map((x) => x.getBoundingClientRect()).map((x) => [x.x, x.y, x.width, x.height]).join(" ")"""


@pytest.fixture(scope="module")
def served_tab(browser, served):
    with solving.with_one_python(browser, served) as tab:
        yield tab


@pytest.fixture(scope="module")
def disk_tab(browser, site):
    with Tab(browser, f"{site.as_uri()}/") as tab:
        yield tab


@pytest.fixture(params=["served_tab", "disk_tab"])
def tab(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("name", WITH_BOXES)
def test_a_chapter_reads_well_and_its_model_answers_pass(served_tab, site, name):
    assert_reads_well(served_tab, site, name, VIEWS[1:])  # its solution's page is audited in both
    if (stem := name.removeprefix("chapters/")) in CHAPTERS:
        solving.keep_python_running(served_tab)
        solving.assert_the_model_answers_pass(served_tab.page, stem)
        assert served_tab.problems == []


def test_every_chapter_with_exercises_has_a_page():
    assert {f"chapters/{stem}" for stem in CHAPTERS} <= set(WITH_BOXES)


@pytest.mark.parametrize("name", [name for name in PAGES if name not in WITH_BOXES])
def test_a_page_reads_well(served_tab, site, name):
    assert_reads_well(served_tab, site, name)


@pytest.mark.parametrize("name", ALSO_FROM_A_DISK)
def test_a_page_reads_well_from_a_disk(disk_tab, site, name):
    assert_reads_well(disk_tab, site, name)


def test_the_general_index_fits_a_phone(tab):
    tab.look(PHONE, "light")
    page = tab.open("genindex.html")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE


def in_each_scheme(tab, width, measure):
    for scheme in ("light", "dark"):
        tab.look(width, scheme)
        tab.settle()
        assert tab.page.evaluate("document.documentElement.dataset.theme") == scheme
        yield measure()


@pytest.mark.parametrize("name", ["chapters/f1_which_treatment", "docs/api", "docs/instructors"])
def test_the_colour_scheme_moves_nothing(served_tab, name):
    page = served_tab.open(f"{name}.html")
    unfold(served_tab)
    for width in (PHONE, DESKTOP):
        light, dark = in_each_scheme(served_tab, width, lambda: page.evaluate(BOXES))
        assert light.split() == dark.split()


def test_figures_follow_dark_mode(tab):
    figure = tab.open("chapters/c4_markov_model.html").locator(".hazen-figure").first
    light, dark = in_each_scheme(
        tab, DESKTOP, lambda: imread(io.BytesIO(figure.screenshot()))[..., :3].mean()
    )
    assert dark < 0.25 < 0.75 < light
