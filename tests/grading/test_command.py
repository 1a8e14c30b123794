import contextlib
import json
import math
import os
import re
import signal
import subprocess
import sys

import psutil
import pytest

from hazen_utils.book import places
from hazen_utils.book.dependencies import statements
from hazen_utils.grading.records import Marks
from hazen_utils.grading.running import batch, protocol
from hazen_utils.grading.running.marking import mark
from hazen_utils.grading.store import Store
from hazen_utils.judge.verdict import Verdict
from hazen_utils.user_error import UserError
from tests.grading.classroom import (
    C4,
    FULL,
    NOTHING,
    RIGHT,
    answered,
    grade,
    notebook,
    rows,
    write_folder,
)
from tests.the_course import COURSE, EXERCISES, assess


@pytest.fixture
def scores(tmp_path, out):
    def scores(files, *options):
        assert grade(write_folder(tmp_path / "class", files), "--out", out, *options) == 0
        return [(row["student"], row["status"], row["score"]) for row in rows(out / "grades.csv")]

    return scores


def in_a_kernel_if(code, otherwise):
    """Start kernels only for the notebook that needs them."""

    def chosen(cells, *more):
        return (mark if any(code in cell.source for cell in cells) else otherwise)(cells, *more)

    return chosen


def judged_here(cells, chapter, *_):
    names = {"math": math}
    for statement in statements(cells):
        if statement.is_definition:
            exec(statement.source, names)
    verdicts = {each.id: assess(each, names[each.function], 1) for each in chapter.graded}
    return Marks(chapter.points, verdicts)


def test_the_sample_class_from_download_to_upload(tmp_path, out, monkeypatch):
    monkeypatch.setattr(batch, "mark", in_a_kernel_if("os._exit", judged_here))
    source = tmp_path / "made-up class"
    options = ["--sample", "--gradebook", source / "export.csv", "--column", "C1"]
    assert grade(source, "--out", out, *options) == 0
    one, two, three = (EXERCISES[f"c1.{id}"].points for id in ("probability", "paths", "expected"))
    full = one + two + three
    expected = list(map(str, [full, two + three, full, 0, one + two, "", ""]))
    assert [row["score"] for row in rows(out / "grades.csv")] == expected
    assert [row["C1 (501)"] for row in rows(out / "gradebook.csv")][1:] == expected
    ben = [row for row in rows(out / "exercises.csv") if row["student"] == "sampleben"]
    assert [list(row.values())[2:] for row in ben[:2]] == [
        ["c1.probability", "mistake", "0", str(one), "rate used as a probability"],
        ["c1.paths", "right", str(two), str(two), ""],
    ]
    feedback = (out / "feedback/sampleben.html").read_text("utf-8")
    assert "That is a rate, not a probability." in feedback
    assert "return yearly_rate / 12" in feedback
    assert "math.exp" not in feedback and not re.search(r"(src|href)=", feedback)
    page = (out / "class.html").read_text("utf-8")
    assert "2 of 5: rate used as a probability" in page
    assert "crashed the kernel" in page


def test_a_file_that_cannot_be_read_has_a_reason_and_no_score(scores, out, marked):
    files = {"ann/a.ipynb": NOTHING, "ben/a.ipynb": b"{", "cat/a.pdf": b"%PDF"}
    expected = [("ann", "graded", "0"), ("ben", "unreadable", ""), ("cat", "no notebook", "")]
    assert scores(files) == expected
    assert "damaged" in rows(out / "grades.csv")[1]["notes"]
    assert [row["file"] for row in rows(out / "not_graded.csv")] == ["ben/a.ipynb", "cat/a.pdf"]


def test_the_best_attempt_counts_and_then_the_latest(scores, out, marked):
    files = {
        "ann_1_9_c4.ipynb": RIGHT,
        "ann_1_10_c4-1.ipynb": RIGHT,
        "ann_1_11_c4-2.ipynb": NOTHING,
    }
    assert scores(files) == [("ann", "graded", str(FULL))]
    assert rows(out / "grades.csv")[0]["file"] == "ann_1_10_c4-1.ipynb"
    assert [row["reason"].partition(" of ")[0] for row in rows(out / "not_graded.csv")] == [
        "It scored 0",
        f"It scored {FULL}",
    ]


@pytest.mark.parametrize("copy", [" ({})", "-{}", " {}", "-Copy{}"])
@pytest.mark.parametrize("numbers", [[1], [2, 10]])
def test_of_equal_scores_the_last_download_counts(copy, numbers, scores, out, marked):
    names = ["ann/c4.ipynb", *(f"ann/c4{copy.format(number)}.ipynb" for number in numbers)]
    scores(dict.fromkeys([*names, "ben/c4.ipynb"], RIGHT))
    assert rows(out / "grades.csv")[0]["file"] == names[-1]


def test_names_stay_text_and_stay_apart(scores, out, marked):
    names = [
        "=1+1.ipynb",
        "Zoë.ipynb",
        "a b.ipynb",
        "a_b.ipynb",
        "li_1_5_a.ipynb",
        "li_2_6_a.ipynb",
    ]
    students = [row[0] for row in scores(dict.fromkeys(names, RIGHT))]
    assert students == ["'=1+1", "a b", "a_b", "li (1)", "li (2)", "Zoë"]
    assert (
        (out / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,chapter,status,score,")
    )
    assert len(list((out / "feedback").iterdir())) == len(names)


def test_a_students_text_is_escaped(scores, out, monkeypatch):
    text = "`<script>`<script>\ud800"
    verdicts = dict.fromkeys(COURSE.keys[C4].points, Verdict("error", text, text))
    monkeypatch.setattr(
        batch, "mark", lambda _, chapter, *more: Marks(chapter.points, verdicts, [text])
    )
    when = "HW_al_attempt_2026-03-01-09-30-00"
    scores({f"{when}_c4.ipynb": RIGHT, f"{when}.txt": b"Name: <script> (al)"})
    for page in ("class.html", "feedback/al.html"):
        assert "<script" not in (out / page).read_text("utf-8")
        assert "&lt;script&gt;" in (out / page).read_text("utf-8")


def test_a_second_run_grades_only_what_is_new_or_changed(scores, marked):
    slow = notebook([*answered(), "# slow"])
    scores({"ann.ipynb": RIGHT, "ben.ipynb": NOTHING, "cat.ipynb": slow})
    assert [row[2] for row in scores({"ben.ipynb": RIGHT, "dev.ipynb": NOTHING})] == [
        *3 * [str(FULL)],
        "0",
    ]
    assert len(marked) == 5
    runs = [([], 0), (["--cell-seconds", 99], 1), (["--seed", 1], 4), (["--regrade"], 4)]
    for options, regraded in runs:
        marked.clear()
        scores({}, *options)
        assert len(marked) == regraded


def test_the_page_of_a_student_who_has_gone_is_removed(scores, tmp_path, out, marked):
    scores({"ann.ipynb": RIGHT, "ben.ipynb": RIGHT})
    (tmp_path / "class/ben.ipynb").unlink()
    write_folder(out, {"feedback/mine.html": b""})
    scores({})
    assert sorted(path.name for path in (out / "feedback").iterdir()) == ["ann.html", "mine.html"]


def test_format_1_can_be_opened(out):
    """Later releases must go on passing this test as it stands."""
    record = (
        b'{"verdicts": {"c4.trace": {"status": "right", "message": "Yes", "evidence": "", '
        b'"mistake": ""}}, "doubts": [], "hit_a_limit": false, "limits": [20]}'
    )
    index = b'{"format": 1, "files": ["grades.csv"]}'
    write_folder(
        out / ".hazen-grading", {"folder.json": index, "marks/a.json": record, "marks/b.json": b"{"}
    )
    write_folder(out, {"grades.csv": b"old"})
    store = Store(out)
    store.write("grades.csv", b"new")
    assert store.load("a", {}, [20]) == Marks({}, {"c4.trace": Verdict("right", "Yes")})
    assert store.load("b", {}, [20]) is None
    assert json.loads((out / ".hazen-grading/folder.json").read_bytes())["format"] == 1


@pytest.mark.parametrize(
    ("there", "message"),
    [
        ({"grades.csv": b"mine"}, "would overwrite"),
        ({".hazen-grading/folder.json": b'{"format": 2}'}, "newer release"),
        ({".hazen-grading/folder.json": b"?"}, "damaged"),
    ],
)
def test_a_folder_that_is_not_ours_is_left_alone(there, message, scores, out, marked):
    write_folder(out, there)
    with pytest.raises(UserError, match=message):
        scores({"ann.ipynb": RIGHT})
    assert {name: (out / name).read_bytes() for name in there} == there
    assert marked == []


def test_results_may_be_kept_among_the_submissions(tmp_path, marked):
    source = write_folder(tmp_path, {"ann.ipynb": RIGHT})
    for _ in range(2):
        grade(source, "--out", source / "marks")
    assert [row["student"] for row in rows(source / "marks/grades.csv")] == ["ann"]
    assert (source / "ann.ipynb").read_bytes() == RIGHT


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing", "--out", "o"], "no file or folder"),
        (["class", "--out", "o"], "no notebook in"),
        (["class", "--out", "class"], "folder of its own"),
        (["class", "--out", "class/a.pdf"], "is a file"),
        (["class", "--out", "o", "--column", "C4"], "both --gradebook and --column"),
        (["class", "--out", "o", "--sample"], "is in use"),
    ],
)
def test_mistakes_in_the_command(words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(write_folder(tmp_path, {"class/a.pdf": b"%PDF"}))
    with pytest.raises(UserError, match=message):
        grade(*words)
    assert not (tmp_path / "o").exists()


def test_a_kernel_that_cannot_start_is_not_the_students_fault(tmp_path, out, monkeypatch):
    monkeypatch.setattr(protocol, "START", "raise SystemExit('No room')")
    assert grade(write_folder(tmp_path / "class", {"ann.ipynb": RIGHT}), "--out", out) == 1
    [row] = rows(out / "grades.csv")
    assert (row["status"], row["score"]) == ("not graded", "")
    assert "No room" in row["notes"]


@pytest.mark.skipif(sys.platform == "win32", reason="one process cannot send another Ctrl+C")
def test_an_interrupted_run_keeps_what_it_finished(tmp_path, out, marked, monkeypatch):
    started, without_a_kernel = tmp_path / "started", batch.mark
    ctrl_c = (
        f"import os, time; os.symlink(str(os.getpid()), {str(started)!r}); "
        f"os.kill({os.getpid()}, {signal.SIGINT:d}); time.sleep(300)"
    )
    files = {"ann.ipynb": RIGHT, "ben.ipynb": notebook([ctrl_c, *answered()])}
    words = [write_folder(tmp_path / "class", files), "--out", out, "--jobs", 1]
    words += ["--cell-seconds", 300]
    with monkeypatch.context() as patch:
        patch.setattr(batch, "mark", in_a_kernel_if("os.kill", without_a_kernel))
        assert grade(*words) == 130
    assert not psutil.pid_exists(int(started.readlink().name))
    scores = [(row["chapter"], row["score"]) for row in rows(out / "grades.csv")]
    assert scores == [(C4, str(FULL)), (C4, "")]
    marked.clear()
    grade(*words)
    assert (len(marked), [row["score"] for row in rows(out / "grades.csv")]) == (1, [str(FULL)] * 2)


STUCK = """
import atexit, sys, threading
sys.modules["rfc3987_syntax"] = None  # as in `hazen`: it takes seconds to load
from hazen_utils.book.chapters import Book
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.cli import main
from hazen_utils.grading import command
from hazen_utils.grading.running import batch
from hazen_utils.grading.running.session import Session

def never(*_):
    atexit.register(threading.Event().wait)  # as pyzmq waits for its collector
    print("stuck", flush=True)
    threading.Event().wait()

book = Book.course()
book.roots, book.chapters = (), [each for each in book.chapters if each.label == "c4"]
command.course_with = lambda own: Catalogue(book)
Session.run = never
batch._SECONDS_TO_STOP = 0.1
batch.keys_of, batch.font_lists = lambda exercise, seed: None, list
sys.exit(main())
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
def test_a_signal_ends_the_grader_and_its_kernels_even_if_the_workers_are_stuck(tmp_path, out):
    source = write_folder(tmp_path / "class", {"ann.ipynb": RIGHT, "ben.ipynb": NOTHING})
    command = [sys.executable, "-c", STUCK, "grade", source, "--out", out, "--jobs", "2"]
    with psutil.Popen(command, cwd=places.root(), stdout=subprocess.PIPE, text=True) as process:
        try:
            assert "stuck" in process.stdout.readline()
            kernels = process.children()
            process.terminate()
            assert process.wait(120) == 130
        finally:
            with contextlib.suppress(psutil.Error):
                process.kill()
    alive = psutil.wait_procs(kernels, timeout=2)[1]
    assert kernels and all(kernel.status() == psutil.STATUS_ZOMBIE for kernel in alive)
    assert [row["status"] for row in rows(out / "grades.csv")] == ["not graded"] * 2
