"""A learner's first minutes after ``hazen start``, and figures and checks in JupyterLab."""

import contextlib
import json
import os
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from hazen_utils import plots
from hazen_utils.book.notebooks import Cell, written
from hazen_utils.judge.showing import as_html
from hazen_utils.judge.verdict import Verdict
from tests.browser.sliding import step_through
from tests.browser.visiting import PATIENCE, Tab
from tests.live.in_a_notebook import experiment, source_of

NOTEBOOK = "jupyterapp.shell.currentWidget"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab") / "mes leçons"


@pytest.fixture(scope="module")
def address(browser, folder):
    """Run ``hazen start`` with none of this user's settings. Yield the address that it opens."""
    settings, log = folder.with_name("jupyter"), folder.with_name("log.txt")
    settings.mkdir()
    options = {
        "LabApp": {"open_browser": False, "news_url": None, "expose_app_in_browser": True},
        "ServerApp": {"ip": "127.0.0.1", "port": 0},
    }
    (settings / "jupyter_server_config.json").write_text(json.dumps(options))
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    command = [sys.executable, "-m", "hazen_utils.cli", "start", folder]
    environment = os.environ | dict.fromkeys(places, str(settings))
    with (
        log.open("w") as output,
        subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        ) as server,
    ):
        try:
            deadline = time.monotonic() + PATIENCE / 1000
            while b"Use Control-C" not in log.read_bytes() or not any(settings.glob("*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.2)
            url = json.loads(next(settings.glob("jpserver-*.json")).read_bytes())["url"]
            yield url, next(settings.glob("*-open.html")).as_uri()
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def page(browser, address, folder):
    """One JupyterLab serves every test, because it takes far longer to load than to use."""
    server, front_door = address
    with Tab(browser, server) as tab:
        tab.page.goto(front_door)
        wait_for_tab(tab.page, min(folder.glob("*.ipynb")).name)
        yield tab.page


def wait_for_tab(page, name):
    page.locator(".lm-DockPanel-tabBar .jp-mod-current", has_text=name).wait_for()


def open_notebook(page, name):
    """Return its panel, once its kernel is ready."""
    page.evaluate(
        "async path => { await jupyterapp.commands.execute('docmanager:open', {path}) }", name
    )
    page.wait_for_function(
        f"{NOTEBOOK}?.context?.path == '{name}'"
        f" && {NOTEBOOK}.sessionContext.session?.kernel?.status == 'idle'"
    )
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    return page.locator(f"#{page.evaluate(f'{NOTEBOOK}.id')}")


def test_a_learner_opens_c1_answers_an_exercise_and_sees_it_pass(page):
    from playwright.sync_api import TimeoutError as BrowserTimeout

    page.locator(".jp-DirListing-item", has_text="c1_decision_tree").dblclick()
    wait_for_tab(page, "c1_decision_tree")
    notebook = page.locator(".jp-NotebookPanel", has=page.locator("h1", has_text="C1."))
    notebook.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for()

    notebook.get_by_role("link", name="set-up page").click()
    page.locator(".jp-MarkdownViewer h1", has_text="Set up").wait_for()
    page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab", has_text="c1_decision_tree").click()

    def run_cells_until(text):
        cell = notebook.locator(".jp-Cell.jp-mod-active")
        for _ in range(60):
            if text in cell.text_content():
                return cell
            page.keyboard.press("Shift+Enter")
        pytest.fail(f"No cell holds {text}.")

    notebook.locator(".jp-Cell h1").click()
    run_cells_until("def monthly_probability").locator(".cm-line").last.click()
    page.keyboard.press("End")
    page.keyboard.press("Shift+Home")
    page.keyboard.insert_text("return 1 - math.exp(-yearly_rate / 12)")
    run_cells_until('check("c1.probability"')
    verdict = notebook.locator(".jp-Cell", has_text='check("c1.probability"').locator(
        ".hazen-check"
    )
    deadline = time.monotonic() + PATIENCE / 1000
    # On a busy machine one keystroke may come to nothing, and a learner would press it again.
    while not verdict.count() and time.monotonic() < deadline:
        notebook.locator(".cm-line", has_text='check("c1.probability"').click()
        page.keyboard.press("Shift+Enter")
        with contextlib.suppress(BrowserTimeout):
            verdict.wait_for(timeout=10_000)
    assert "✓ Right" in verdict.text_content()


PICTURES = """from hazen_utils import plots
plots.slider({n: plots.bars({"Well": n}, "Patients", largest=3) for n in (1, 2, 3)}, "Month")"""


def test_an_experiment_and_a_slider_of_pictures_work_by_keyboard(page, folder):
    cells = [Cell(0, "\n".join(source_of("c4.cohort")), id="live"), Cell(0, PICTURES, id="still")]
    (folder / "sliders.ipynb").write_bytes(written(cells))
    notebook, live = open_notebook(page, "sliders.ipynb"), experiment("c4.cohort")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")

    def scroll_to(index):
        page.evaluate(f"{NOTEBOOK}.content.activeCellIndex = {index}")
        page.evaluate(f"{NOTEBOOK}.content.scrollToItem({index}, 'start')")

    scroll_to(0)
    first, *others = live.base_case
    notebook.locator(".hazen-readout", has_text=live.at(live.base_case)[1]).wait_for()
    notebook.locator(".noUi-handle").first.press("ArrowRight")
    notebook.locator(".hazen-readout", has_text=live.at([first + 1, *others])[1]).wait_for()

    # Pictures must go on working with no kernel behind them.
    page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
    scroll_to(1)
    notebook.locator(".hazen-slider input").hover()
    step_through(notebook.locator(".hazen-slider"))
    assert page.evaluate(f"{NOTEBOOK}.content.activeCellIndex") == 1


def test_an_untrusted_notebook_still_shows_its_figures_and_checks(page, folder):
    figure = plots.bars({"Well": 1}, "Patients")
    outputs = [
        figure._repr_html_(),
        plots.slider({1: figure, 2: figure}, "Month")._repr_html_(),
        as_html(Verdict("right", "You have $5 against $6.")),
    ]
    cell = new_code_cell(outputs=[new_output("display_data", {"text/html": x}) for x in outputs])
    nbformat.write(
        new_notebook(
            cells=[cell], metadata={"kernelspec": {"name": "python3", "display_name": ""}}
        ),
        folder / "sent.ipynb",
    )
    notebook = open_notebook(page, "sent.ipynb")
    assert notebook.locator(".hazen-check").inner_text() == "✓ Right. You have $5 against $6."
    assert notebook.locator(".hazen-slider input").get_attribute("oninput") is None  # untrusted
    pictures = notebook.locator(".hazen-figure img:visible")
    assert pictures.evaluate_all("all => all.map(x => x.naturalWidth)") == [518, 518]
