"""Notebooks and classes for the tests of grading."""

import argparse
import csv
import json
import re
import zipfile
from pathlib import Path

from hazen_utils.book import places
from hazen_utils.grading import command
from tests.the_course import COURSE

C1, C4 = "c1_decision_tree", "c4_markov_model"
FULL = COURSE.points_of(C4)


def code_of(folder, chapter):
    cells = json.loads((places.root() / folder / f"{chapter}.ipynb").read_bytes())["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    return ["".join(c["source"]) for c in code if "solution" not in c["metadata"].get("tags", [])]


def answered(chapter=C4):
    """Return the code cells of a student who has every answer right."""
    return [re.sub(r" *### \w+ SOLUTION\n?", "", cell) for cell in code_of("solutions", chapter)]


def blank(chapter=C4):
    return code_of("chapters", chapter)


def place_of(function, cells):
    return next(i for i, cell in enumerate(cells) if f"def {function}(" in cell)


def replaced(cells, **functions):
    """Return the cells with each named function's cell replaced by the given cell or cells."""
    cells = list(cells)
    for function, new in functions.items():
        place = place_of(function, cells)
        cells[place : place + 1] = [new] if isinstance(new, str) else new
    return cells


def notebook(cells):
    cells = [{"cell_type": "code", "source": source, "metadata": {}} for source in cells]
    return json.dumps({"cells": cells, "nbformat": 4}, indent=1, ensure_ascii=False).encode()


RIGHT, NOTHING = notebook(answered()), notebook(blank())
# The chapter's tables would make a kernel load pandas.
ONLY_ANSWERS = ["import numpy as np", *(cell for cell in answered() if cell.startswith("def "))]


def write_folder(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def grade(*words):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    parser.add_argument("--book", type=Path)
    return command.run(parser.parse_args(list(map(str, words))))


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
