import functools
import threading

import pytest

from hazen_utils.book.notebooks import Cell
from hazen_utils.grading import command
from hazen_utils.grading.intake import contents
from hazen_utils.grading.limits import Limits
from hazen_utils.grading.records import Marks
from hazen_utils.grading.running import batch, installation
from hazen_utils.grading.running.marking import mark
from hazen_utils.grading.running.session import Setting
from hazen_utils.judge.verdict import Verdict
from tests.grading.classroom import C4, grade, write_folder
from tests.the_course import COURSE

# Most classes here hand in the same two notebooks.
recognised = functools.cache(contents.recognised)
digest, versions = functools.cache(installation.digest), functools.cache(installation.versions)


@pytest.fixture(autouse=True)
def read_once(monkeypatch):
    monkeypatch.setattr(command, "course_with", lambda own: COURSE)
    monkeypatch.setattr(contents, "recognised", recognised)


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.fixture
def marks_of(scratch, warm_kernels):
    """Mark a list of code cells in real kernels."""

    def marks_of(sources, chapter=C4, seed=0, **limits):
        cells = [Cell(number, source) for number, source in enumerate(sources, start=1)]
        return mark(
            cells, COURSE.keys[chapter], Setting(Limits(**limits), seed, scratch, threading.Event())
        )

    return marks_of


@pytest.fixture
def marked(monkeypatch):
    """Mark without kernels: whatever is not blank is right. Lists the notebooks marked."""
    notebooks = []

    def mark(cells, chapter, setting, helpers):
        notebooks.append(cells)
        code = "\n".join(cell.source for cell in cells)
        marks = Marks(chapter.points, hit_a_limit="# slow" in code)
        for exercise in chapter.graded:
            own = next(c.source for c in cells if f"def {exercise.function}(" in c.source)
            status = "not attempted" if "NotImplementedError" in own else "right"
            marks.verdicts[exercise.id] = Verdict(status, "")
        return marks

    monkeypatch.setattr(batch, "mark", mark)
    monkeypatch.setattr(batch, "keys_of", lambda exercise, seed: None)
    monkeypatch.setattr(batch, "font_lists", list)
    monkeypatch.setattr(installation, "digest", digest)
    monkeypatch.setattr(installation, "versions", versions)
    return notebooks


@pytest.fixture
def out(tmp_path):
    return tmp_path / "résultats du cours"


@pytest.fixture
def filled(tmp_path, out, marked, capsys):
    """Grade a class into a gradebook. Returns the copy, and what was printed."""

    def filled(files, export, *options, column="Homework"):
        export = export if isinstance(export, bytes) else export.encode()
        path = write_folder(tmp_path, {"export.csv": export}) / "export.csv"
        source = write_folder(tmp_path / "class", files)
        grade(source, "--out", out, "--gradebook", path, "--column", column, *options)
        assert path.read_bytes() == export
        return (out / "gradebook.csv").read_bytes(), capsys.readouterr().out

    return filled
