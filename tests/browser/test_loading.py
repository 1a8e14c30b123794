"""When Python is loaded, from where, and what a page does without it."""

import hashlib
import inspect
import json
import shutil
import zipfile

from hazen_utils.book import places, variants
from hazen_utils.book.notebooks import Cell, read_cells
from hazen_utils.cases.audit_models import their_model
from hazen_utils.course import exercise_files, runtime
from tests.browser.answering import Box, model_code, page_of
from tests.browser.visiting import WorkingTab, serve

DEATH = "c3.death"
PLAIN_DATA = {'"Dead": {"Dead": 1.0},'}  # a line of B2's answer that many keys' inputs also hold


def test_python_loads_when_an_editor_is_touched_even_from_a_fussy_host(browser, site):
    with serve(site, is_fussy=True) as server, WorkingTab(browser, server.url) as tab:
        box = Box(tab.open(page_of(DEATH)), DEATH)
        parts = ("/python/", ".worker.js", ".json", ".zip")
        assert [path for path in server.requests if any(part in path for part in parts)] == []
        box.editor.focus()
        assert box.element.get_by_role("progressbar").is_visible()
        box.element.get_by_role("progressbar").wait_for(state="detached")
        assert any(path.endswith(".wasm") for path in server.requests)
        tab.page.context.set_offline(True)
        assert "Check your connection" in box.check(model_code(DEATH))
        tab.page.context.set_offline(False)
        assert box.check(model_code(DEATH)).startswith("✓ Right")


def test_from_a_disk_a_box_says_how_to_run_it(browser, site):
    with WorkingTab(browser, f"{site.as_uri()}/") as tab:
        box = Box(tab.open(page_of(DEATH)), DEATH)
        assert "hazen serve" in box.element.inner_text()
        assert "def probability_of_death" in box.element.inner_text()
        assert box.editor.count() == 0
        assert "Blank notebook" in tab.page.locator(".btn-download-source-button").text_content()


def test_without_javascript_the_page_still_reads(browser, served):
    with WorkingTab(browser, served, java_script_enabled=False) as tab:
        tab.page.goto(served + page_of(DEATH))
        text = tab.page.inner_text("article")
        assert "def probability_of_death" in text
        assert "Your turn" in text


def test_a_site_built_without_npm_loads_python_from_another_address(
    browser, site, tmp_path, monkeypatch
):
    public, own = tmp_path / "public", tmp_path / "site"
    public.mkdir()
    shutil.copytree(site, own, ignore=shutil.ignore_patterns("python", "solutions"))
    with serve(public, to_other_sites=True) as elsewhere, serve(own) as server:
        with monkeypatch.context() as patch:
            patch.setattr(runtime, "PUBLIC_ADDRESS", elsewhere.url)
            patch.setattr(shutil, "which", lambda program: None)
            runtime.add_runtime(own, tmp_path / "empty cache")
        with WorkingTab(browser, server.url, also=[elsewhere.url]) as tab:
            box = Box(tab.open(page_of(DEATH)), DEATH)
            assert "Python did not start" in box.check(model_code(DEATH))
            lay_out_as_pyodide_does(site / runtime.FOLDER, public)
            assert box.check(model_code(DEATH)).startswith("✓ Right")
        assert f"/{runtime.NUMPY.name}" in elsewhere.requests


def lay_out_as_pyodide_does(ours, public):
    """There, scripts end in .mjs, and numpy is found by its name in the list of packages."""
    shutil.copy(ours / runtime.NUMPY_IN_THE_SITE, public / runtime.NUMPY.name)
    for path in ours.glob("pyodide-*/*"):
        shutil.copy(path, public / (f"{path.stem}.mjs" if path.suffix == ".js" else path.name))
    lock = json.loads((public / "pyodide-lock.json").read_bytes())
    sha256 = hashlib.sha256((public / runtime.NUMPY.name).read_bytes()).hexdigest()
    lock["packages"]["numpy"] |= {"file_name": runtime.NUMPY.name, "sha256": sha256}
    (public / "pyodide-lock.json").write_text(json.dumps(lock), "utf-8")


def test_the_runtime_comes_with_its_licences(site):
    texts = {p.stem: p.read_text("utf-8") for p in (site / runtime.FOLDER / "licences").iterdir()}
    assert "Mozilla Public License" in texts["pyodide"]
    assert "PYTHON SOFTWARE FOUNDATION" in texts["python"]
    assert "NumPy Developers" in texts["numpy"]


def test_no_line_of_an_answer_is_sent_to_the_page(site):
    folder = site / exercise_files.FOLDER
    with zipfile.ZipFile(folder / exercise_files.LIBRARY) as library:
        assert not any("checks" in name for name in library.namelist())
        sent = [library.read(name).decode(errors="ignore") for name in library.namelist()]
    sent += [path.read_text("utf-8").replace('\\"', '"') for path in folder.glob("*.json")]
    everything = [Cell(1, "".join("".join(sent).split()))]  # as it is searched, with no spaces
    # F4 prints this model, and its last answer is a mended copy.
    allowed = PLAIN_DATA | {line.strip() for line in inspect.getsource(their_model).splitlines()}
    for path in (places.root() / "solutions").glob("*.ipynb"):
        solution = read_cells(path.read_bytes())
        assert set(variants.leaked_lines(solution, everything)) <= allowed, path.name
