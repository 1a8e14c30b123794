"""Time `hazen assign` and the grading of its problems, and try the search for copied answers.

    uv run python benchmarks/assigning.py [--students 1000] [--graded 40]

Each command is a whole process, timed by the clock. Run `hazen build` first, or the first run
also fetches Python for the browser.

Grading is compared with as many notebooks of C4, from benchmarks/grading.py. Problems are graded
twice: with typed answers, and with answers that are variables, so that each notebook must be run.

In the simulated classes, a third of the students make a known mistake, a third have every answer
out by one factor, and a third have unrelated wrong answers. They round to between 2 and 16 digits.
Then each class is graded again, with one student in four giving a classmate's answers to 4 digits.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from grading import write_class

from hazen_utils.book import places
from hazen_utils.book.asking import asked_in
from hazen_utils.book.notebooks import read_cells, written
from hazen_utils.problems.assignment import Assignment

sys.path.append(str(places.root()))
from tests.problems.simulated_class import copied, flagged, honest

MOST_SECONDS = 60


def hazen(*words: object) -> float:
    started = time.perf_counter()
    command = [sys.executable, "-m", "hazen_utils.cli", *map(str, words)]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def hand_in(work: Path, folder: Path, count: int, as_variables: bool) -> None:
    folder.mkdir()
    for id_, student in list(Assignment.read(work).students.items())[:count]:
        cells = read_cells((work / "notebooks" / f"{id_}.ipynb").read_bytes())
        code = {"working": f"{cells[4].source}\n{student.problem.solution}"}
        for asked, part in zip(asked_in(cells), student.problem.parts, strict=True):
            first, answer = (
                (f"x = {part.answer!r}\n", "x") if as_variables else ("", repr(part.answer))
            )
            code[asked.cell.id] = f'{first}ask("{part.id}", answer={answer})'
        cells = [cell._replace(source=code.get(cell.id, cell.source)) for cell in cells]
        (folder / f"{id_}.ipynb").write_bytes(written(cells))


def time_grading(work: Path, folder: Path, count: int) -> bool:
    write_class(folder / "chapter", count)
    chapter = hazen("grade", folder / "chapter", "--out", folder / "chapter marks")
    print(f"Grading C4: {chapter / count:.2f} s a notebook")
    ratios = []
    for name in ("typed", "variables"):
        hand_in(work, folder / name, count, name == "variables")
        marks = folder / f"{name} marks"
        ratios.append(hazen("grade", folder / name, "--out", marks, "--assignment", work) / chapter)
        with (marks / "grades.csv").open(encoding="utf-8-sig") as file:
            if {row["score"] for row in csv.DictReader(file)} != {"14"}:
                sys.exit("The scores are not the expected ones.")
        print(f"Problems, {name}: {ratios[-1]:.2f} of that (target: at most 1)")
    return max(ratios) <= 1


def look_for_copies(work: Path, chapters: list[str]) -> bool:
    everyone, alarms = [each.problem for each in Assignment.read(work).students.values()], 0
    for size, classes in ((30, 100), (len(everyone), 5)):
        groups = [
            random.Random(n).sample(everyone, min(size, len(everyone))) for n in range(classes)
        ]
        false = sum(len(flagged(g, honest(g, chapters, n), chapters)) for n, g in enumerate(groups))
        found = sum(len(flagged(g, copied(g, chapters, 4, 4), chapters)) for g in groups)
        share = found / sum(len(group[::4]) for group in groups)
        print(f"{' '.join(chapters)}, {classes} classes of {size}: {false} false alarms;", end=" ")
        print(f"{share:.0%} of copies found")
        alarms += false
    return alarms == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--graded", type=int, default=40)
    args, met = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
        (folder / "roster.csv").write_text("".join(f"s{n:05}\n" for n in range(args.students)))
        for kind in ("challenges", "economics"):
            seconds = hazen("assign", folder / "roster.csv", "--out", folder / kind, "--set", kind)
            print(f"Setting {args.students} of {kind}: {seconds:.0f} s (target: {MOST_SECONDS})")
            met.append(seconds <= MOST_SECONDS)
        write_class(folder / "warm", 1)
        hazen("grade", folder / "warm", "--out", folder / "warm marks")
        met.append(time_grading(folder / "challenges", folder, args.graded))
        for last in (1, 2, 4, 7):
            met.append(look_for_copies(folder / "challenges", [f"c{n + 1}" for n in range(last)]))
        met.append(look_for_copies(folder / "economics", ["f2"]))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
