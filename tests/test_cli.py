import importlib.metadata
import subprocess
import sys
import tomllib
import webbrowser

import pytest

from hazen_utils import cli
from hazen_utils.book import places
from hazen_utils.course import site, start
from tests.course import tiny_book


@pytest.fixture
def hazen(tmp_path, monkeypatch, capsys):
    """Run a command in an empty folder. Return its exit code, output and complaints."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            code = cli.main(words)
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


def test_with_no_command_it_lists_them(hazen):
    code, output, _ = hazen()
    assert code == 0
    assert all(command in output for command in ("build", "serve", "start", "grade", "sync"))


def test_version_prints_the_release(hazen):
    project = tomllib.loads((places.root() / "pyproject.toml").read_text("utf-8"))["project"]
    assert hazen("--version") == (0, f"hazen {project['version']}\n", "")


def test_a_clone_that_is_not_installed_has_no_version_and_still_runs(hazen, monkeypatch):
    def missing(name):
        raise importlib.metadata.PackageNotFoundError(name)

    monkeypatch.setattr(importlib.metadata, "version", missing)
    assert hazen("--version") == (0, "hazen (not installed)\n", "")
    assert hazen("start", "--no-lab")[0] == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["biuld"], "biuld"),
        (["build", "--fast"], "--fast"),
        (["serve", "--port", "70000"], "from 0 to 65535"),
        (["serve", "notes.txt", "--port", "0"], "is a file"),
        (["build", "--out"], "--out"),
        (["build", "--out", ""], "empty"),
        (["build", "--out", "."], "holds other files"),
        (["build", "--out", "notes.txt"], "is a file"),
        (["build", "--out", "_build"], "The build works in"),
        (["build", "--out", str(places.PACKAGE / "site")], "course's own files"),
        (["start", "notes.txt/mine", "--no-lab"], "is a file"),
        (["start", "x" * 300, "--no-lab"], "xxx"),
        (["sync"], "clone"),
        (["grade"], "required"),
        (["grade", "nowhere", "--out", "marks"], "nowhere"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_nothing(hazen, tmp_path, words, cause):
    (tmp_path / "notes.txt").write_text("mine")
    code, _, complaints = hazen(*words)
    assert code != 0
    assert len(complaints.splitlines()) == 1
    assert cause in complaints
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def test_start_says_what_it_added_and_opens_the_first_notebook(hazen, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(start, "open_lab", lambda *arguments: opened.append(arguments))
    folder = tmp_path / "hazen-notebooks"
    assert str(folder) in hazen("start", "--no-lab")[1]
    assert "Nothing is missing" in hazen("start", "--no-lab")[1]
    assert opened == []

    first, second, *_ = sorted(folder.glob("*.ipynb"))
    second.unlink()
    assert f"missing from {folder}: {second.name}\n" in hazen("start")[1]
    assert opened == [(folder, first.name)]


@pytest.mark.parametrize("has_browser", [True, False])
def test_build_opens_the_site_only_when_asked(hazen, tmp_path, monkeypatch, has_browser):
    index, builds, opened = tmp_path / "a b" / "index.html", [], []
    monkeypatch.setattr(
        site, "build_site", lambda out, solutions, book: builds.append(solutions) or index
    )
    monkeypatch.setattr(webbrowser, "open", lambda address: opened.append(address) or has_browser)
    assert str(index) in hazen("build")[1]
    code, output, _ = hazen("build", "--open", "--no-solutions")
    assert (code, builds, opened) == (0, [True, False], [index.as_uri()])
    assert ("No browser" in output) != has_browser


def test_sync_check_fails_on_drift_and_sync_mends_it(hazen, tmp_path, monkeypatch):
    monkeypatch.chdir(tiny_book.write(tmp_path) / "solutions")
    tiny_book.replace(tmp_path / "solutions" / tiny_book.CHAPTER, "Twice", "Thrice")
    for _ in range(2):
        code, _, complaints = hazen("sync", "--check")
        assert code == 1
        assert f"chapters/{tiny_book.CHAPTER}" in complaints
    assert hazen("sync")[0] == 0
    assert hazen("sync", "--check")[0] == 0


def test_starting_up_loads_no_jupyter_or_sphinx():
    script = "import sys, hazen_utils.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "hazen_utils.cli" in loaded
    assert [name for name in loaded if name.startswith(("sphinx", "jupyter", "nb", "IPy"))] == []
