"""nbval's pass means something: a changed input, or a changed stored output, fails it."""

import os
import re
import subprocess
import sys

import pytest

from hazen_utils.book.notebooks import Cell, written
from tests.the_course import COURSE

LABELS = ["c2", "c3", "c4", "c5", "c6", "c7"]
ASSERTION = r"assert .*\.matches\(lifetime\)"
CHANGED_RATE = """\
import pathlib
from hazen_utils.cases import cancer_aids
source = pathlib.Path(cancer_aids.__file__).read_text("utf-8")
assert ": 0.014191," in source
exec(source.replace(": 0.014191,", ": 0.0143,"), vars(cancer_aids))"""
# As in `hazen`: jsonschema would take a second to load a package that notebooks never use.
PYTEST = "import sys, pytest; sys.modules['rfc3987_syntax'] = None; pytest.main()"
OPTIONS = ["--nbval-lax", "--nbval-current-env", "--color=no", "-q", "-p", "tests.warm_kernels"]


def up_to(label, pattern):
    """Return a solution's code as far as the first cell that fits, without checks or figures."""
    cells = [c for c in COURSE.chapters[COURSE.called(label)[0]].cells if c.kind == "code"]
    last = next(cell for cell in cells if re.search(pattern, cell.source + str(cell.outputs)))
    cells = cells[: cells.index(last) + 1]
    return [cell for cell in cells if not cell.source.startswith(("check(", "plots."))]


@pytest.fixture(scope="module")
def failures(tmp_path_factory):
    """Run nbval once, and return its reports on each notebook."""
    folder = tmp_path_factory.mktemp("nbval")
    for label in LABELS:
        cells = [Cell(0, CHANGED_RATE, id="changed-rate"), *up_to(label, ASSERTION)]
        (folder / f"{label}.ipynb").write_bytes(written(cells))
    stored = written(up_to("c3", "rolled back: 90.473"))
    (folder / "stored.ipynb").write_bytes(stored.replace(b"back: 90.473", b"back: 90.474"))
    output = subprocess.run(
        [sys.executable, "-c", PYTEST, *OPTIONS],
        cwd=folder,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        encoding="utf-8",
    ).stdout
    _, *parts = re.split(r"_ (\w+)\.ipynb::Cell \d+ _", re.sub(r"\x1b\[[\d;]*m", "", output))
    return list(zip(parts[::2], parts[1::2], strict=True))


@pytest.mark.parametrize("label", LABELS)
def test_a_changed_background_rate_fails_the_published_lifetime(failures, label):
    report = "".join(text for name, text in failures if name == label)
    assert re.search(rf"-> +\d+ {ASSERTION}", report), failures


def test_a_changed_stored_output_fails(failures):
    [report] = [text for name, text in failures if name == "stored"]
    assert "Cell outputs differ" in report
