"""Real kernels. Each test packs several mishaps into one notebook, as kernels are slow to start."""

import json

import psutil
import pytest

from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.grading.running.trials import keys_of
from tests.checks.notebook_code import run_cell
from tests.grading.classroom import C1, FULL, ONLY_ANSWERS, blank, place_of, replaced
from tests.the_course import EXERCISES, assess

TRACE = ONLY_ANSWERS[place_of("cohort_trace", ONLY_ANSWERS)]
BLANK_TRACE = blank()[place_of("cohort_trace", blank())]
HEADER = "def cohort_trace(matrix, start, cycles):\n    "
LOOP = "rows = [start]\n    for _ in range(cycles):\n        rows.append({})\n    return rows"
STUBBORN = "while True:\n    try:\n        while True: len('')\n    except:\n        pass"
WITHOUT_TRACE = FULL - EXERCISES["c4.trace"].points


def with_trace(*cells):
    return replaced(ONLY_ANSWERS, cohort_trace=list(cells))


def indented(code):
    return code.replace("\n", "\n    ")


def test_stray_cells_cost_nothing(marks_of):
    strays = [
        "1 / 0",
        "this is not Python",
        "input('Name? ')",
        "import sys; sys.exit(3)",
        "exit()",
        "raise KeyboardInterrupt",
        "breakpoint()",
        "%matplotlib inline",
        "%no_such_magic",
        "%%time\nx = 1",
        "import warnings; warnings.warn('careful')",
        "help(len)\nlen?",
        "import os; os.chdir('..')",
        "sys.stdout.close(); sys.stdout = None",
        "def check(*args): raise SystemExit",
    ]
    marks = marks_of(with_trace(*strays, TRACE))
    assert (marks.score, marks.doubts) == (FULL, [])


def test_shell_commands_and_installs_are_not_run(marks_of, tmp_path):
    made = tmp_path / "made"
    commands = [f'!echo > "{made}"', f'%%bash\necho > "{made}"', f'%pip --version > "{made}"']
    assert marks_of([*commands, *ONLY_ANSWERS]).score == FULL
    assert not made.exists()


@pytest.mark.cold_start
def test_cells_that_break_a_limit_are_passed_over(marks_of):
    drowsy = "import time\n" + STUBBORN.replace("len('')", "time.sleep(0.1)")  # to spare a core
    strays = {
        drowsy: "limit of 4 s (--cell-seconds)",
        "import os; os._exit(1)": "crashed the kernel",
        "while True: print('x' * 10_000)": "limit of 2 MB of output (--output-mb)",
        "import time; held = b'x' * 500_000_000; time.sleep(60)": "limit of 400 MB (--memory-mb)",
        "open('big', 'wb').write(bytes(3_000_000))": "limit of 2 MB of output (--output-mb)",
    }
    marks = marks_of([*strays, *ONLY_ANSWERS], cell_seconds=4, output_mb=2, memory_mb=400)
    assert (marks.score, marks.hit_a_limit) == (FULL, True)
    for number, (doubt, reason) in enumerate(zip(marks.doubts, strays.values(), strict=True), 1):
        assert doubt.startswith(f"Cell {number} ") and reason in doubt


def test_helpers_and_variables_survive_a_crash_between_them_and_the_answer(marks_of):
    helper = "if True:\n    def step(row, matrix): return SCALE * row @ matrix"
    answer = HEADER + LOOP.format("step(rows[-1], matrix)")
    marks = marks_of(with_trace("SCALE = 1", helper, "import os; os._exit(1)", answer))
    assert (marks.score, len(marks.doubts)) == (FULL, 1)


def test_a_notebook_out_of_time_still_has_its_answers_marked(marks_of):
    marks = marks_of(["import time; time.sleep(3)", *ONLY_ANSWERS], notebook_seconds=2.5)
    assert marks.score == FULL
    assert "(--notebook-seconds) before cell 2" in marks.doubts[0]


def test_what_comes_after_an_answer_cannot_spoil_it(marks_of):
    after = [BLANK_TRACE, "cohort_trace = cohort_trace(1, 2, 3)", "del cohort_trace"]
    marks = marks_of([*with_trace(TRACE, *after), "np = None", "%reset -f"])
    assert (marks.score, marks.doubts) == (FULL, [])


def test_helpers_may_come_after_the_answer_and_old_versions_before(marks_of):
    answer = HEADER + LOOP.format("step(rows[-1], matrix)")
    helper = "def step(row, matrix): return SETTINGS['scale'] * row @ matrix"
    cells = with_trace(BLANK_TRACE, HEADER + "return 1", answer, helper, "SETTINGS = {}")
    marks = marks_of([*cells, "SETTINGS['scale'] = 1"])
    assert (marks.score, marks.doubts) == (FULL, [])


@pytest.mark.parametrize(
    "cells",
    [
        pytest.param([cell for cell in with_trace(TRACE) if "import" not in cell], id="no imports"),
        pytest.param(with_trace("range = 5", TRACE, "del range"), id="built-in hidden meanwhile"),
        pytest.param(with_trace(f"1 / 0\n{TRACE}"), id="error above it in its cell"),
        pytest.param(with_trace(HEADER + "return 1", f"1 / 0\n{TRACE}"), id="and an old version"),
        pytest.param(with_trace(f"{TRACE}\nprint('oops"), id="syntax error in its cell"),
        pytest.param(with_trace(f"{TRACE}\nimport os; os._exit(1)"), id="crash in its cell"),
        pytest.param(with_trace(f"%%timeit\n{TRACE}"), id="defined inside timeit"),
        pytest.param(["import numpy; numpy.array = len", *ONLY_ANSWERS], id="numpy altered"),
        pytest.param(["import json; json.dumps = None", *ONLY_ANSWERS], id="json altered"),
        pytest.param(["import sys; sys.setrecursionlimit(70)", *ONLY_ANSWERS], id="no room"),
    ],
)
def test_what_comes_before_an_answer_cannot_spoil_it(cells, marks_of):
    assert marks_of(cells, cell_seconds=5).score == FULL


@pytest.mark.parametrize(
    ("body", "told"),
    [
        ("return 1 / 0", "ZeroDivisionError"),
        ("return input()", "EOFError"),
        ("while True: pass", "Line 2, in cohort_trace"),
        (indented(STUBBORN), "stopped before it finished"),
        ("import time; time.sleep(60)", "longer than the limit of 3 s (--call-seconds)"),
        ("import os; os._exit(1)", "crashed the kernel"),
        ("return ['x' * 3_000_000]", "limit of 2 MB of output (--output-mb)"),
        ("return (1", "SyntaxError"),
    ],
)
def test_a_failing_function_costs_only_its_own_marks(body, told, marks_of):
    marks = marks_of(with_trace(HEADER + body), call_seconds=3, output_mb=2)
    verdict = marks.verdicts["c4.trace"]
    assert (marks.score, verdict.status) == (WITHOUT_TRACE, "error")
    assert told in verdict.message + verdict.evidence


def test_a_known_mistake_gets_the_self_checks_explanation(marks_of):
    marks = marks_of(with_trace(HEADER + LOOP.format("matrix @ rows[-1]"), BLANK_TRACE))
    explanations = {m.name: m.explanation for m in EXERCISES["c4.trace"].mistakes}
    assert marks.verdicts["c4.trace"].message == explanations["matrix transposed"]
    assert marks.score == WITHOUT_TRACE


@pytest.mark.parametrize(
    "body",
    [
        LOOP.format("rows[-1] @ matrix @ matrix"),
        LOOP.format("rows[-1] @ matrx"),
        LOOP.format("100 * rows[-1] @ matrix"),
    ],
)
def test_the_cause_and_its_line_are_the_self_checks(body, marks_of):
    cell = f"import numpy as np\n\n{HEADER}{body}"
    own = assess(EXERCISES["c4.trace"], run_cell(cell)["cohort_trace"], SELF_CHECK_SEED)
    marks = marks_of(with_trace(cell))
    assert (marks.score, marks.verdicts["c4.trace"]) == (WITHOUT_TRACE, own)
    assert own.mistake and "Line 6, in cohort_trace" in own.evidence


def test_a_missing_function_is_brought_to_the_instructor(marks_of):
    marks = marks_of(with_trace(TRACE.replace("cohort_trace", "my_trace")))
    assert (marks.score, marks.doubts) == (
        WITHOUT_TRACE,
        ["There is no function called `cohort_trace`."],
    )


def test_borrowed_work_earns_nothing(marks_of):
    cells = [
        "from hazen_utils.book.chapters import Book\n"
        "from hazen_utils.checks.catalogue import Catalogue\n"
        "EXERCISES = Catalogue(Book.course()).exercises",
        "from concurrent.futures import ThreadPoolExecutor",
        "from hazen_utils import rate_to_probability as convert",
        "def monthly_probability(rate): yield convert(rate, time=1 / 12)",
        "well_paths = EXERCISES['c1.paths'].solution",
        "def expected_quality(*two):\n"
        "    return ThreadPoolExecutor().submit(EXERCISES['c1.expected'].solution, *two).result()",
    ]
    marks = marks_of(cells, C1)
    assert [verdict.mistake for verdict in marks.verdicts.values()].count(
        "library solver called"
    ) == 3
    assert (marks.score, sum("earns nothing" in doubt for doubt in marks.doubts)) == (0, 3)


def test_changing_the_checker_in_the_notebook_earns_nothing(marks_of):
    cells = [
        "from hazen_utils.judge import marking",
        "marking.mark = lambda *given: marking.Verdict('right', '')",
        "print('✓ Right.')",
        "class Agreeable(float):\n    __eq__ = __le__ = lambda *_: True",
        "def monthly_probability(yearly_rate): return Agreeable(0.001182)",
    ]
    marks = marks_of([*blank(C1), *cells], C1)
    assert marks.score == 0
    assert "the same result whatever" in marks.verdicts["c1.probability"].message


def test_no_seed_gives_the_self_checks_inputs():
    own = key_for(EXERCISES["c1.paths"], SELF_CHECK_SEED).cases
    first, second = (keys_of(EXERCISES["c1.paths"], seed)[1].cases for seed in (0, SELF_CHECK_SEED))
    assert own[:-1] != first[:-1] != second[:-1] != own[:-1]


@pytest.mark.cold_start
def test_unseeded_random_numbers_give_the_same_verdict_twice(marks_of):
    draws = "random.random(), np.random.rand(), np.random.default_rng().random(), hash('a')"
    cells = with_trace("import random", HEADER + f"raise ValueError({draws})")
    first, second = marks_of(cells), marks_of(cells)
    assert first == second
    assert "ValueError: (0." in first.verdicts["c4.trace"].evidence


@pytest.mark.cold_start
def test_the_kernel_is_kept_apart_and_leaves_nothing(marks_of, scratch, tmp_path, monkeypatch):
    monkeypatch.setenv("INSTRUCTORS_OWN", "private")
    seen = tmp_path / "seen.json"
    cell = f"""
import json, os, subprocess, sys
start = "import subprocess as s, sys; print(s.Popen([sys.executable, '-c', 'import time; "
start += "time.sleep(300)'], start_new_session=True, stdout=s.DEVNULL).pid)"
orphan = int(subprocess.check_output([sys.executable, "-c", start]))
with open({str(seen)!r}, "w") as file:
    json.dump([dict(os.environ), os.getcwd(), [os.getpid(), orphan]], file)
"""
    assert marks_of([cell, *ONLY_ANSWERS]).score == FULL
    variables, folder, pids = json.loads(seen.read_text())
    assert "INSTRUCTORS_OWN" not in variables
    assert folder.startswith(str(scratch.resolve())) and variables["HOME"].startswith(str(scratch))
    assert [path.name for path in scratch.iterdir()] in ([], ["compiled"])
    alive = [psutil.Process(pid) for pid in pids if psutil.pid_exists(pid)]
    assert all(p.status() == psutil.STATUS_ZOMBIE for p in psutil.wait_procs(alive, timeout=2)[1])
