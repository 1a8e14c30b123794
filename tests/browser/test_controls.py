"""The menu, the search, the fold-outs and the sliders of the static site."""

import pytest

from hazen_utils import plots
from tests.browser.contents import PAGES
from tests.browser.sliding import SLIDER_CHAPTERS, step_through
from tests.browser.visiting import DESKTOP, PHONE, Tab

C4 = "chapters/c4_markov_model.html"


@pytest.fixture(scope="module", params=[PHONE, DESKTOP])
def tab(request, browser, base):
    dark = (request.param == PHONE) == base.startswith("file:")
    with Tab(browser, base, request.param, "dark" if dark else "light") as tab:
        yield tab


def test_the_menu_lists_every_page_and_leads_to_one(tab):
    page = tab.page
    page.goto(f"{tab.base}index.html", wait_until="commit")
    page.wait_for_url(f"{tab.base}{PAGES[0]}.html")
    links = page.locator(".bd-docs-nav a.internal")
    addresses = links.evaluate_all("links => links.map(a => a.href.split('#')[0])")
    assert sorted(addresses) == sorted(f"{tab.base}{name}.html" for name in PAGES)
    if page.viewport_size["width"] == PHONE:
        page.locator(".primary-toggle:visible").click()
    page.locator(f".bd-docs-nav a[href$='{C4}']").click()
    page.wait_for_url(tab.base + C4)
    assert page.inner_text("article h1").startswith("C4.")


def test_search_finds_a_chapter(tab):
    page = tab.open(f"{PAGES[0]}.html")
    page.locator(".search-button__button:visible").click()
    page.locator("#pst-search-dialog input").fill("Erlang")
    page.keyboard.press("Enter")
    result = page.locator("ul.search > li:has(a[href*='chapters/c7_'])").first
    if tab.base.startswith("http"):
        assert "Exercise 1" not in result.locator(".context").inner_text()  # a list of headings
    result.locator("a").click()
    page.wait_for_url("**/chapters/c7_*")
    assert "Erlang" in page.inner_text("article")
    assert tab.problems == []


def test_a_chapters_folds_and_its_button_for_copying(tab):
    page = tab.open(C4)
    assert_hints_and_answers_unfold_by_pointer_and_by_keyboard(page)
    assert_an_experiments_result_is_out_of_sight_until_asked_for(page)
    assert_wrapped_code_is_copied_as_it_was_written(page)


def assert_hints_and_answers_unfold_by_pointer_and_by_keyboard(page):
    for part in (".hazen-exercise", "#predict-then-experiment", "#quick-questions"):
        fold = page.locator(f"{part} > details").first
        text = fold.locator("p").first
        assert not text.is_visible()
        fold.locator("summary").click()
        assert text.is_visible()
        page.keyboard.press("Enter")
        assert not text.is_visible()


def assert_an_experiments_result_is_out_of_sight_until_asked_for(page):
    section = page.locator("#predict-then-experiment")
    assert not section.locator("table").is_visible()
    section.get_by_text("What happened, and why").click()
    assert section.locator("table").is_visible()
    assert not section.locator(".cell_input").is_visible()
    section.get_by_text("Show the code").click()
    assert section.locator(".cell_input").is_visible()


def assert_wrapped_code_is_copied_as_it_was_written(page):
    page.evaluate("document.addEventListener('copy', e => { window.copied = e.target.value })")
    cell = page.locator(".cell_input", has_text="def put_together")
    cell.hover()
    cell.locator(".copybtn").click()
    lines = page.evaluate("window.copied").splitlines()
    assert lines[0].startswith("def ")
    assert lines[-4:-1] == ["    return np.sum(quality_months(my_trace, factors))", "", ""]


@pytest.mark.parametrize("chapter", SLIDER_CHAPTERS)
def test_slider_works_by_keyboard(tab, chapter):
    page = tab.open(f"chapters/{chapter}.html")
    page.locator("#predict-then-experiment > details > summary").first.click()  # C7's is in there
    names = step_through(page.locator(".hazen-slider").first)
    if chapter.startswith("c7"):
        assert "89.70" in names[-1]
    assert tab.problems == []


def test_slider_keeps_still_when_its_frames_and_names_differ_in_size(browser, tmp_path):
    frames = {
        "short": plots.bars({"Well": 1}, "Patients"),
        "a name so long that it wraps " * 3: plots.bars({"Well": 1, "Ill": 2}, "Patients"),
    }
    with Tab(browser, f"{tmp_path.as_uri()}/", PHONE) as tab:
        tab.page.set_content(2 * plots.slider(frames, "Frame")._repr_html_())
        assert step_through(tab.page.locator(".hazen-slider").last) == list(frames)
        assert tab.page.locator(".hazen-frame-name").first.inner_text() == "short"
