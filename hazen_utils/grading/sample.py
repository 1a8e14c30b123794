"""A small made-up class, named as Canvas names its files, for trying ``hazen grade``."""

import functools
import random
from pathlib import Path

from hazen_utils.book.asking import Reply, source_for
from hazen_utils.book.notebooks import Cell, written
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.loading import LoadedKey
from hazen_utils.user_error import UserError

CHAPTER = "c1_decision_tree"
_RIGHT = {
    "monthly_probability": "return 1 - math.exp(-yearly_rate / 12)",
    "well_paths": (
        "alive = 1 - p_die_other\n    return {\n"
        '        "Dead": p_die_other,\n'
        '        "Cancer + AIDS": alive * p_cancer * p_aids,\n'
        '        "Cancer": alive * p_cancer * (1 - p_aids),\n'
        '        "AIDS": alive * (1 - p_cancer) * p_aids,\n'
        '        "Well": alive * (1 - p_cancer) * (1 - p_aids),\n    }'
    ),
    "expected_quality": "return sum(p * quality[state] for state, p in probabilities.items())",
}
_RATE_AS_PROBABILITY = {"monthly_probability": "return yearly_rate / 12"}


def write_sample(folder: Path, catalogue: Catalogue) -> None:
    """Write seven students' files and a gradebook, in a folder that holds nothing else."""
    notebook = functools.partial(_notebook, catalogue.keys[CHAPTER])
    names = ["Ann", "Ben", "Chloé", "Dev", "Eve", "Fay", "Gus"]
    files = {
        "sampleann_101_9001_c1_decision_tree.ipynb": notebook(_RIGHT),
        "sampleben_LATE_102_9002_c1 (1).ipynb": notebook(_RIGHT | _RATE_AS_PROBABILITY),
        "samplechloe_103_9003_c1.ipynb": notebook(_RIGHT, stray="import os\nos._exit(1)"),
        "sampledev_104_9004_homework.ipynb": notebook(
            _RATE_AS_PROBABILITY | {"expected_quality": "return probabilities * quality"}
        ),
        "sampleeve_105_9005_c1.ipynb": notebook(_RIGHT | {"expected_quality": "return 0.993599"}),
        "samplefay_106_9006_c1.ipynb": notebook(_RIGHT)[:2000],
        "samplegus_107_9007_c1.pdf": "%PDF-1.4\n",
        "export.csv": _export(names, catalogue.points_of(CHAPTER)),
    }
    if folder.is_file() or (folder.exists() and {p.name for p in folder.iterdir()} - set(files)):
        raise UserError(f"{folder} is in use. Give --sample the name of a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        if not (folder / name).exists():
            (folder / name).write_text(text, encoding="utf-8")


def _notebook(key: LoadedKey, answers: dict[str, str], stray: str = "") -> str:
    chapter, luck = key.chapter, random.Random(repr([answers, stray]))
    cells = list(chapter.exercise_cells)
    for asked, question in zip(chapter.questions, key.questions.values(), strict=True):
        first = luck.choice([question.answer, question.answer, *question.wrong])
        reply = Reply(first, luck.choice([first, question.answer]))
        cells[asked.cell.number - 1] = asked.cell._replace(source=source_for(asked.id, reply))
    for _, function, _, blank in chapter.checks:
        if function in answers:
            source = blank.source.replace("raise NotImplementedError", answers[function])
            cells[blank.number - 1] = blank._replace(source=source)
    if stray:
        cells.insert(chapter.checks[0].answer.number - 1, Cell(0, stray, id="stray"))
    return written(cells).decode()


def _export(names: list[str], points: float) -> str:
    rows = [f'"Sample, {name}",{id},' for id, name in enumerate(names, start=101)]
    return "\n".join(["Student,ID,C1 (501)", f"Points Possible,,{points}", *rows, ""])
