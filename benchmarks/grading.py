"""Time `hazen grade` on a made-up class, and see whether its cost for each notebook is flat.

    uv run python benchmarks/grading.py [--students 200] [--against COMMIT] [--bare]
    uv run python benchmarks/grading.py --large [--students 1000]

The class hands in C4, each notebook different. Of every ten, six are right, two make a known
mistake, one leaves an exercise blank and one raises an error. `hazen grade` is a whole process,
timed by the clock, and its scores are checked. Every run has two cores where the system lets them
be chosen, and a warm cache of compiled code.

The first command grades the class with this checkout and with an earlier commit, two notebooks at
a time. With --bare, plain nbclient then runs them one after another.

The second allows 256 open files, as a Mac does, asks for ten jobs, and compares the whole class
with a tenth of it. Memory is the peak resident size. It needs a POSIX system.
"""

import argparse
import contextlib
import csv
import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.checks.catalogue import Catalogue

CHAPTER = "c4_markov_model"
POINTS = Catalogue(Book.course()).keys[CHAPTER].points
BARE_LIMIT = 0.65  # of bare nbclient's time
GROWTH_LIMIT = 1.2  # of the memory, and of the time for a notebook, with a tenth of the class
OPEN_FILES = 256
TRANSPOSED = "return [np.linalg.matrix_power(matrix, n) @ start for n in range(cycles + 1)]"
RAISES, BLANK = "return matrix[cycles, cycles, cycles]", "raise NotImplementedError"
# What stands in place of the right cohort_trace, for each of ten students.
BODIES = ["", "", "", RAISES, TRANSPOSED, "", "", "", TRANSPOSED, BLANK]


def write_class(folder: Path, students: int) -> list[int]:
    folder.mkdir()
    scores = []
    for number in range(students):
        body = BODIES[number % len(BODIES)]
        notebook = nbformat.read(places.root() / "solutions" / f"{CHAPTER}.ipynb", as_version=4)
        notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", [])]
        for cell in notebook.cells:
            if body and cell.source.startswith("def cohort_trace"):
                cell.source = cell.source.partition("### BEGIN SOLUTION")[0] + body
            cell.source = re.sub(r"### \w+ SOLUTION", f"# sample student {number}", cell.source)
        nbformat.write(notebook, folder / f"sample{number:04}.ipynb")
        scores.append(sum(POINTS.values()) - bool(body) * POINTS["c4.trace"])
    return scores


@dataclass
class Cost:
    """The peak memory is that of the grading process, without and with its kernels."""

    seconds: float = 0
    own_mb: float = 0
    whole_mb: float = 0
    open_files: int = 0


def grade(folder: Path, scores: list[int], course: Path, jobs: int = 2) -> Cost:
    out = tempfile.mkdtemp(dir=folder.parent)
    command = [sys.executable, "-m", "hazen_utils.cli", "grade", folder, "--out", out]
    cost, started = Cost(), time.perf_counter()
    process = psutil.Popen([*command, f"--jobs={jobs}"], cwd=course, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            sizes = [p.memory_info().rss / 2**20 for p in [process, *process.children(True)]]
            cost.own_mb, cost.whole_mb = max(cost.own_mb, sizes[0]), max(cost.whole_mb, sum(sizes))
            cost.open_files = max(cost.open_files, process.num_fds() if psutil.POSIX else 0)
        time.sleep(0.1)
    cost.seconds = time.perf_counter() - started
    with Path(out, "grades.csv").open(encoding="utf-8-sig") as file:
        if [row["score"] for row in csv.DictReader(file)] != list(map(str, scores)):
            sys.exit("The scores are not the expected ones.")
    return cost


def run_bare(folder: Path) -> float:
    started = time.perf_counter()
    for path in sorted(folder.iterdir()):
        this_python = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        client = NotebookClient(nbformat.read(path, 4), km=this_python, allow_errors=True)
        client.execute(cleanup_kc=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - started


def compare(folder: Path, students: int, commit: str, bare: bool) -> bool:
    release, warm, large = (folder / name for name in ("release", "warm", "large"))
    archive = subprocess.check_output(["git", "archive", commit], cwd=places.root())
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(release, filter="data")
    one, scores = write_class(warm, 1), write_class(large, students)
    seconds = []
    for course in (release, places.root()):
        grade(warm, one, course)
        seconds.append(grade(large, scores, course).seconds)
    before, ours = seconds
    print(f"{commit}: {before:.0f} s for {students} submissions")
    print(f"This checkout: {ours:.0f} s, {ours / before:.2f} of that (target: at most 1)")
    if not bare:
        return ours <= before
    run_bare(warm)
    plain = run_bare(large)
    print(f"Bare nbclient: {plain:.0f} s, so {ours / plain:.2f} (target: at most {BARE_LIMIT})")
    return ours <= min(before, BARE_LIMIT * plain)


def scale_up(folder: Path, students: int) -> bool:
    import resource

    resource.setrlimit(resource.RLIMIT_NOFILE, (OPEN_FILES, OPEN_FILES))
    grade(folder / "warm", write_class(folder / "warm", 1), places.root())
    figures = []
    for size in (max(1, students // 10), students):
        cost = grade(folder / str(size), write_class(folder / str(size), size), places.root(), 10)
        figures.append((cost.seconds / size, cost.own_mb))
        print(
            f"{size} submissions: {cost.seconds / size:.2f} s each, {cost.own_mb:.0f} MB "
            f"({cost.whole_mb:.0f} MB with the kernels), {cost.open_files} open files"
        )
    return all(many <= GROWTH_LIMIT * few for few, many in zip(*figures, strict=True))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int)
    parser.add_argument("--against", default="92596a0", help="a commit (default: a release)")
    parser.add_argument("--bare", action="store_true")
    parser.add_argument("--large", action="store_true")
    args = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "compiled"))
        if args.large:
            return int(not scale_up(Path(folder), args.students or 1000))
        return int(not compare(Path(folder), args.students or 200, args.against, args.bare))


if __name__ == "__main__":
    sys.exit(main())
