"""Setting problems for a made-up class, and answering them."""

import json
from contextlib import nullcontext
from unittest import mock

from hazen_utils import cli
from hazen_utils.book.asking import asked_in
from hazen_utils.book.notebooks import read_cells, written
from tests.grading.classroom import rows

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Problem (55)\n    Points Possible,,,,,14\n"
    '"Sample, Ann",7101,00700101,asample,A,\n"Sample, Ben",7102,00700102,bsample,A,\n'
    '"Sample, Chloé",7103,00700103,csample,B,\n'
)


def assign(folder, roster, *options, secret="5eed" * 16):
    """Set the work in ``folder / "set"``, and return the exit code. No secret draws a new one."""
    (path := folder / "roster.csv").write_bytes(
        roster.encode() if isinstance(roster, str) else roster
    )
    with mock.patch("secrets.token_hex", return_value=secret) if secret else nullcontext():
        return cli.main(["assign", str(path), "--out", str(folder / "set"), *options])


def right_answers(folder, id_):
    """Return them as they would be typed in a notebook."""
    own = (row for row in rows(folder / "answers.csv") if row["id"] == id_)
    return {
        r["question"]: json.dumps(r["answer"]) if r["answer"] in "AB" else r["answer"] for r in own
    }


def answered(folder, id_, answers=None, **sources):
    """Return a student's notebook with these answers, or the right ones, and any cells replaced."""
    cells = read_cells((folder / "notebooks" / f"{id_}.ipynb").read_bytes())
    answers = right_answers(folder, id_) if answers is None else answers
    for asked in asked_in(cells):
        sources.setdefault(asked.cell.id, f'ask("{asked.id}", answer={answers.get(asked.id)})')
    return written([cell._replace(source=sources.get(cell.id, cell.source)) for cell in cells])
