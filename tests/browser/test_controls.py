"""The menu, the search, the fold-outs and the sliders of the static site."""

import json
import re

import pytest

from hazen_utils import plots
from tests.browser.contents import PAGES
from tests.browser.sliding import step_through
from tests.browser.visiting import DESKTOP, HEIGHT, PHONE, Tab

C4 = "chapters/c4_markov_model.html"


# Only a phone's editor depends on both the width and the address, and its test tries both.
@pytest.fixture(scope="module")
def tab(browser, base):
    view = (DESKTOP, "dark") if base.startswith("file:") else (PHONE, "light")
    with Tab(browser, base, *view) as tab:
        yield tab


def stay_or_open(tab, path):
    """Loading a page is most of a test's work, so tests of different controls share one."""
    if tab.page.url.partition("#")[0] != tab.base + path:
        return tab.open(path)
    tab.page.evaluate("async () => { await MathJax.startup.promise }")
    return tab.page


def is_in_sight(element):
    return 0 <= element.bounding_box()["y"] < HEIGHT / 2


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


def test_a_chapters_folds_and_its_button_for_copying(tab):
    page = stay_or_open(tab, C4)
    assert_hints_unfold_by_pointer_and_by_keyboard(page)
    assert_an_experiments_code_is_out_of_sight_until_asked_for(page)
    assert_wrapped_code_is_copied_as_it_was_written(page)


def assert_hints_unfold_by_pointer_and_by_keyboard(page):
    fold = page.locator(".hazen-exercise > details").first
    text = fold.locator("p").first
    assert not text.is_visible()
    fold.locator("summary").click()
    assert text.is_visible()
    page.keyboard.press("Enter")
    assert not text.is_visible()


def assert_an_experiments_code_is_out_of_sight_until_asked_for(page):
    cell = page.locator(".cell:has([data-experiment])").first
    assert cell.locator(".hazen-chart").is_visible()
    assert not cell.locator(".cell_input").is_visible()
    cell.get_by_text("Show the code").click()
    assert cell.locator(".cell_input").is_visible()


def assert_wrapped_code_is_copied_as_it_was_written(page):
    page.evaluate("document.addEventListener('copy', e => { window.copied = e.target.value })")
    cell = page.locator(".cell_input", has_text="def put_together")
    cell.hover()
    cell.locator(".copybtn").click()
    lines = page.evaluate("window.copied").splitlines()
    assert lines[0].startswith("def ")
    assert lines[-4:-1] == ["    return np.sum(quality_months(my_trace, factors))", "", ""]


def test_the_contents_of_a_page_lead_to_a_heading_that_is_then_in_sight(tab):
    page = stay_or_open(tab, C4)
    if page.viewport_size["width"] == PHONE:
        page.locator(".secondary-toggle:visible").click()
    page.locator(".page-toc a[href='#takeaways']").click()
    tab.settle()
    assert page.locator("dialog[open]").count() == 0
    assert is_in_sight(page.locator("#takeaways > h2"))


def test_a_phone_shows_all_the_arguments_of_a_function_to_write(tab):
    box = stay_or_open(tab, C4).locator('[data-exercise="c4.trace"]')
    own = tab.page.viewport_size["width"]
    for width in (PHONE + DESKTOP - own, own):
        tab.page.set_viewport_size({"width": width, "height": HEIGHT})
        is_needed = width == PHONE and tab.base.startswith("http")
        shown = box.locator(".hazen-signature:visible").all_inner_texts()
        assert shown == ["cohort_trace(matrix, start, cycles)"] * is_needed


def test_an_experiment_shows_its_base_case_until_python_has_loaded(tab):
    page = stay_or_open(tab, C4)
    page.evaluate("() => { window.Worker = class { postMessage() {} } }")
    element = page.locator('[data-experiment="c4.cohort"]')
    slider, base_case = element.get_by_role("slider").first, element.inner_text()
    if tab.base.startswith("file:"):
        assert slider.is_disabled() and "hazen serve" in base_case
        return
    words = element.locator(".hazen-readout").inner_text()
    slider.press("End")
    last = json.loads(slider.get_attribute("data-names"))[-1]
    assert slider.get_attribute("aria-valuetext") == last
    assert "Until then, the chart is for the starting values" in element.inner_text()
    assert element.locator(".hazen-readout").inner_text() == words
    element.get_by_role("button", name="Reset the sliders").click()
    assert element.inner_text().startswith(base_case)


def test_search_finds_a_chapter(tab):
    page = stay_or_open(tab, C4)
    page.locator(".search-button__button:visible").click()
    page.locator("#pst-search-dialog input").fill("Erlang")
    page.keyboard.press("Enter")
    page.locator(".search-summary", has_text="Search finished").wait_for()
    results = page.locator("ul.search > li")
    is_solution = results.locator("> a").evaluate_all("x => x.map(a => /solutions/.test(a))")
    assert any(is_solution) and is_solution == sorted(is_solution)
    assert [
        "(solution)" in text for text in results.locator("> a").all_inner_texts()
    ] == is_solution
    result = results.filter(has=page.locator("a[href*='chapters/c7_']")).first
    if tab.base.startswith("http"):
        assert "Exercise 1" not in result.locator(".context").inner_text()  # a list of headings
        excerpt = results.filter(has=page.locator("a[href$='d1_cyclic_trees.html']")).first
        assert re.search(r"^(?!.*import).*Erlang", excerpt.locator(".context").inner_text())
    result.locator("a").click()
    page.wait_for_url("**/chapters/c7_*")
    assert "Erlang" in page.inner_text("article")
    page.wait_for_load_state()
    assert tab.problems == []


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
def test_the_front_page_leads_straight_to_the_first_exercise(browser, served, width):
    with Tab(browser, served, width) as tab:
        page = tab.open(f"{PAGES[0]}.html")
        page.get_by_role("link", name="Try the first exercise").click()
        page.wait_for_url("**/chapters/c1_*")
        page.evaluate("async () => { await MathJax.startup.promise }")
        tab.settle()
        assert is_in_sight(page.locator('[data-exercise="c1.probability"] h3'))


def test_slider_keeps_still_when_its_frames_and_names_differ_in_size(browser, tmp_path):
    frames = {
        "short": plots.bars({"Well": 1}, "Patients"),
        "a name so long that it wraps " * 3: plots.bars({"Well": 1, "Ill": 2}, "Patients"),
    }
    with Tab(browser, f"{tmp_path.as_uri()}/", PHONE) as tab:
        tab.page.set_content(2 * plots.slider(frames, "Frame")._repr_html_())
        assert step_through(tab.page.locator(".hazen-slider").last) == list(frames)
        assert tab.page.locator(".hazen-frame-name").first.inner_text() == "short"
