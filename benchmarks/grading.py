"""Time `hazen grade` beside bare nbclient on a made-up class, and see whether its memory is flat.

    uv run python benchmarks/grading.py [--students 200]

The class hands in C4, each notebook different. Of every ten, six are right, two make a known
mistake, one leaves an exercise blank and one raises an error. `hazen grade` is a whole process,
timed by the clock, and its scores are checked. Bare nbclient then runs the same notebooks one
after another. Both have two cores where the system lets them be chosen, and a warm cache of
compiled code. Memory is the peak resident size, for the whole class and for a tenth of it.
"""

import argparse
import contextlib
import csv
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from hazen_utils import book
from hazen_utils.checks.catalogue import EXERCISES
from hazen_utils.grading.chapters import points_of

CHAPTER = "c4_markov_model"
TIME_LIMIT = 0.65  # of bare nbclient's
GROWTH_LIMIT = 1.2  # of the grading process's memory with a tenth of the class
TRANSPOSED = "return [np.linalg.matrix_power(matrix, n) @ start for n in range(cycles + 1)]"
RAISES, BLANK = "return matrix[cycles, cycles, cycles]", "raise NotImplementedError"
# What stands in place of the right cohort_trace, for each of ten students.
BODIES = ["", "", "", RAISES, TRANSPOSED, "", "", "", TRANSPOSED, BLANK]


def write_class(folder: Path, students: int) -> list[int]:
    folder.mkdir()
    scores = []
    for number in range(students):
        body = BODIES[number % len(BODIES)]
        notebook = nbformat.read(book.root() / "solutions" / f"{CHAPTER}.ipynb", as_version=4)
        notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", [])]
        for cell in notebook.cells:
            if body and cell.source.startswith("def cohort_trace"):
                cell.source = cell.source.partition("### BEGIN SOLUTION")[0] + body
            cell.source = re.sub(r"### \w+ SOLUTION", f"# sample student {number}", cell.source)
        nbformat.write(notebook, folder / f"sample{number:04}.ipynb")
        scores.append(points_of(CHAPTER) - bool(body) * EXERCISES["c4.trace"].points)
    return scores


def grade(folder: Path, scores: list[int]) -> tuple[float, float, float]:
    """Return the seconds, and the peak MB of the grading process without and with its kernels."""
    out = folder.with_name(f"{folder.name}-marks")
    command = [sys.executable, "-m", "hazen_utils.cli", "grade", folder, "--out", out, "--jobs=2"]
    own = whole = 0
    started = time.perf_counter()
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            sizes = [p.memory_info().rss for p in [process, *process.children(recursive=True)]]
            own, whole = max(own, sizes[0]), max(whole, sum(sizes))
        time.sleep(0.1)
    seconds = time.perf_counter() - started
    with (out / "grades.csv").open(encoding="utf-8-sig") as file:
        if [row["score"] for row in csv.DictReader(file)] != list(map(str, scores)):
            sys.exit("The scores are not the expected ones.")
    return seconds, own / 2**20, whole / 2**20


def run_bare(folder: Path) -> float:
    started = time.perf_counter()
    for path in sorted(folder.iterdir()):
        this_python = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        client = NotebookClient(nbformat.read(path, 4), km=this_python, allow_errors=True)
        client.execute(cleanup_kc=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=200)
    students = parser.parse_args().students
    few = max(2, students // 10)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

    with tempfile.TemporaryDirectory() as folder:
        warm, small, large = (Path(folder, name) for name in ("warm", "small", "large"))
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "compiled"))
        grade(warm, write_class(warm, 1))
        run_bare(warm)
        _, own_few, whole_few = grade(small, write_class(small, few))
        ours, own, whole = grade(large, write_class(large, students))
        bare = run_bare(large)

    print(f"{students} submissions of {CHAPTER}")
    print(f"Bare nbclient: {bare:.0f} s")
    print(f"hazen grade:   {ours:.0f} s, {ours / bare:.2f} of that (target: at most {TIME_LIMIT})")
    print(f"Grading process:  {own_few:.0f} MB for {few}, {own:.0f} MB for {students}")
    print(f"With its kernels: {whole_few:.0f} MB for {few}, {whole:.0f} MB for {students}")
    return 0 if ours <= TIME_LIMIT * bare and own <= GROWTH_LIMIT * own_few else 1


if __name__ == "__main__":
    sys.exit(main())
