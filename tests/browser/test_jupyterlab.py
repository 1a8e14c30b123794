"""Figures, sliders and checks as a learner meets them in JupyterLab."""

import json
import os
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from hazen_utils import plots
from hazen_utils.book.dependencies import needed, statements
from hazen_utils.book.notebooks import Cell, read_cells, written
from hazen_utils.judge.showing import as_html
from hazen_utils.judge.verdict import Verdict
from tests.browser.contents import REPOSITORY
from tests.browser.sliding import SLIDER_CHAPTERS, step_through
from tests.browser.visiting import PATIENCE, Tab

TOKEN = "browser-tests"
NOTEBOOK = "jupyterapp.shell.currentWidget"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("lab") / "notebooks").mkdir()
    return folder


@pytest.fixture(scope="module")
def lab(browser, folder):
    """Yield the address of a JupyterLab that uses none of this user's settings."""
    home = folder.parent / "home"
    settings = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *("--port=0", f"--IdentityProvider.token={TOKEN}", "--expose-app-in-browser"),
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen(command, cwd=folder, env=os.environ | settings) as server:
        try:
            yield address(server, home / "RUNTIME")
        finally:
            server.terminate()


def address(server, runtime):
    deadline = time.monotonic() + PATIENCE / 1000
    while server.poll() is None and time.monotonic() < deadline:
        if any(runtime.glob("jpserver-*-open.html")):  # written after the file that we read
            return json.loads(next(runtime.glob("jpserver-*.json")).read_bytes())["url"]
        time.sleep(0.1)
    pytest.fail("JupyterLab did not start.")


def open_notebook(tab, name):
    page = tab.page
    page.goto(f"{tab.base}doc/tree/{name}.ipynb?token={TOKEN}")
    page.wait_for_function(
        f"window.jupyterapp && {NOTEBOOK}?.context?.path == '{name}.ipynb'"
        f" && {NOTEBOOK}.sessionContext.session?.kernel?.status == 'idle'"
    )
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    return page


def slider_cell(chapter):
    """Return a chapter's slider, in one cell with the code that it needs."""
    cells = read_cells((REPOSITORY / "chapters" / f"{chapter}.ipynb").read_bytes())
    own = next(cell for cell in cells if cell.kind == "code" and "plots.slider(" in cell.source)
    assert own.outputs == []
    names = {name for each in statements([own]) for name in each.reads}
    above = [each.source for each in needed(statements(cells[: own.number - 1]), names)]
    return Cell(0, "\n".join([*above, own.source]), id=chapter)


def test_sliders_work_by_keyboard_once_their_cells_have_run(browser, lab, folder):
    (folder / "sliders.ipynb").write_bytes(written(list(map(slider_cell, SLIDER_CHAPTERS))))
    with Tab(browser, lab) as tab:
        page = open_notebook(tab, "sliders")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        # A slider must go on working with no kernel behind it.
        page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
        for index in range(len(SLIDER_CHAPTERS)):
            page.evaluate(f"{NOTEBOOK}.content.activeCellIndex = {index}")
            page.evaluate(f"{NOTEBOOK}.content.scrollToItem({index}, 'start')")
            slider = page.locator(f'[data-windowed-list-index="{index}"] .hazen-slider')
            slider.locator("input").hover()
            step_through(slider)
            assert page.evaluate(f"{NOTEBOOK}.content.activeCellIndex") == index


def test_an_untrusted_notebook_still_shows_its_figures_and_checks(browser, lab, folder):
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
    with Tab(browser, lab) as tab:
        page = open_notebook(tab, "sent")
        assert page.inner_text(".hazen-check") == "✓ Right. You have $5 against $6."
        assert page.get_attribute(".hazen-slider input", "oninput") is None  # so it is untrusted
        pictures = page.locator(".hazen-figure img:visible")
        assert pictures.evaluate_all("all => all.map(x => x.naturalWidth)") == [518, 518]
