"""Real kernels, on a computer that is not like the student's."""

import json
import os
import signal
import subprocess
import sys

import pandas as pd
import psutil
import pytest

from hazen_utils.book import places
from hazen_utils.grading.running import batch
from hazen_utils.grading.running.capacity import FILES_PER_KERNEL
from tests.grading.classroom import (
    FULL,
    ONLY_ANSWERS,
    answered,
    grade,
    notebook,
    place_of,
    replaced,
    rows,
    write_folder,
)

TRACE = answered()[place_of("cohort_trace", answered())]
HEADER = "def cohort_trace(matrix, start, cycles):\n    "
HELPER = f"import numpy as np\n{TRACE}".replace("cohort_trace", "trace").encode()
BORROWS = f"from my_tools import trace\n{HEADER}return trace(matrix, start, cycles)"
RIGHT = notebook(ONLY_ANSWERS)
USES_HELPER = notebook(replaced(ONLY_ANSWERS, cohort_trace=BORROWS))
pytestmark = pytest.mark.usefixtures("warm_kernels")
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs a POSIX system")


def run_apart(source, out, *options, first="", **variables):
    code = f"{first}\nimport sys; from hazen_utils.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "grade", source, "--out", out, *options]
    subprocess.run(command, cwd=places.root(), env=os.environ | variables, check=True)
    return rows(out / "grades.csv")


@pytest.mark.parametrize(
    ("cell", "met"),
    [
        (BORROWS, "ModuleNotFoundError"),
        (HEADER + "return open('rows.csv')", "FileNotFoundError"),
        (HEADER + "return pd.DataFrame().append(start)", "AttributeError"),
        (HEADER + "return np.row_stack_of_old(start)", "AttributeError"),
        (HEADER + "return 1 / 0", None),
    ],
)
def test_a_mark_that_the_installation_may_have_cost_is_told(cell, met, marks_of):
    marks = marks_of(replaced(ONLY_ANSWERS, cohort_trace=["import pandas as pd", cell]))
    told = [doubt for doubt in marks.doubts if f"pandas {pd.__version__}" in doubt]
    assert marks.score < FULL
    assert [f"met `{met}" in doubt for doubt in told] == ([True] if met else [])


def test_a_function_that_passed_its_saved_check_and_fails_here_is_told(tmp_path, out, warm_kernels):
    saved = json.loads(notebook(replaced(answered(), cohort_trace=HEADER + "return [start]")))
    check = next(c for c in saved["cells"] if c["source"].startswith('check("c4.trace"'))
    check["outputs"] = [{"output_type": "display_data", "data": {"text/plain": "✓ Right. Yes."}}]
    grade(write_folder(tmp_path / "class", {"ann.ipynb": json.dumps(saved).encode()}), "--out", out)
    assert "passed the check that is saved" in rows(out / "grades.csv")[0]["notes"]


def test_a_helper_file_is_its_own_students_only(tmp_path, out, warm_kernels):
    files = {"leeann_12_345_c4.ipynb": USES_HELPER, "leeann_12_346_my_tools-1.py": HELPER}
    files["liben_13_347_c4.ipynb"] = USES_HELPER
    grade(write_folder(tmp_path / "class", files), "--out", out)
    ann, ben = rows(out / "grades.csv")
    assert (ann["score"], ann["notes"]) == (str(FULL), "")
    assert int(ben["score"]) < FULL and "No module named 'my_tools'" in ben["notes"]


def test_marks_are_redone_once_the_missing_package_is_there(tmp_path, out, warm_kernels):
    source = write_folder(tmp_path / "class", {"ann.ipynb": USES_HELPER})
    grade(source, "--out", out)
    assert int(rows(out / "grades.csv")[0]["score"]) < FULL
    site = write_folder(tmp_path / "site", {"my_tools.py": HELPER})
    assert run_apart(source, out, PYTHONPATH=str(site))[0]["score"] == str(FULL)


@pytest.mark.cold_start
def test_kernels_share_compiled_code_where_python_may_keep_none(marks_of, scratch, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    assert marks_of(ONLY_ANSWERS).score == FULL
    assert any((scratch / "compiled").rglob("fromnumeric.*.pyc"))  # a module of numpy


@posix
@pytest.mark.cold_start
def test_ctrl_c_that_reaches_a_kernel_costs_no_mark(marks_of):
    press = "import os, signal, time; os.kill(os.getpid(), signal.SIGINT); time.sleep(0.01)\n    "
    cell = TRACE.replace("cohort_trace", "trace") + f"\n{HEADER}{press}"
    marks = marks_of(
        replaced(ONLY_ANSWERS, cohort_trace=cell + "return trace(matrix, start, cycles)")
    )
    assert (marks.score, marks.doubts) == (FULL, [])


def test_a_notebook_that_ends_after_ctrl_c_is_not_stored(tmp_path, out, marked, monkeypatch):
    undisturbed = batch.mark

    def disturbed(cells, chapter, setting, helpers):
        signal.raise_signal(signal.SIGINT)
        assert setting.stop.wait(10)
        return undisturbed(cells, chapter, setting, helpers)

    source = write_folder(tmp_path / "class", {"ann.ipynb": RIGHT})
    monkeypatch.setattr(batch, "mark", disturbed)
    assert grade(source, "--out", out) == 130
    assert (len(marked), list(out.glob(".hazen-grading/marks/*"))) == (1, [])


@posix
@pytest.mark.cold_start
def test_a_kernel_costs_few_open_files_and_gives_them_back(marks_of, tmp_path):
    marks_of(ONLY_ANSWERS)  # whatever is opened once for all is now open
    before, seen = psutil.Process().num_fds(), tmp_path / "seen"
    count = f"psutil.Process({os.getpid()}).num_fds()"
    marks_of([f"import psutil; print({count}, file=open({str(seen)!r}, 'w'))", *ONLY_ANSWERS])
    assert 0 < int(seen.read_text()) - before < FILES_PER_KERNEL
    assert psutil.Process().num_fds() <= before


@posix
def test_more_jobs_than_the_limit_on_open_files_allows(tmp_path, out):
    source = write_folder(tmp_path / "class", {f"{name}.ipynb": RIGHT for name in "abcde"})
    limit = "import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))"
    graded = run_apart(source, out, "--jobs=10", first=limit)
    assert [row["score"] for row in graded] == [str(FULL)] * 5


@posix
def test_names_that_the_locale_cannot_spell(tmp_path, out):
    source = write_folder(tmp_path / "élèves", {"Zoë 李.ipynb": RIGHT})
    export = write_folder(tmp_path, {"é.csv": "Name,Übung\nZoë 李,\n".encode()}) / "é.csv"
    options = ["--gradebook", export, "--column", "Übung"]
    run_apart(source, out, *options, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert rows(out / "gradebook.csv") == [{"Name": "Zoë 李", "Übung": str(FULL)}]
    assert (out / "feedback/Zoë_李.html").is_file()
