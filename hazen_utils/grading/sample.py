"""A small made-up class, named as Canvas names its files, for trying ``hazen grade``."""

import json
from pathlib import Path

from hazen_utils.grading.chapters import exercise_notebook, points_of
from hazen_utils.grading.notebooks import defines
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


def write_sample(folder: Path) -> None:
    """Write seven students' files and a gradebook, in a folder that holds nothing else."""
    files = {
        "sampleann_101_9001_c1_decision_tree.ipynb": _notebook(_RIGHT),
        "sampleben_LATE_102_9002_c1 (1).ipynb": _notebook(_RIGHT | _RATE_AS_PROBABILITY),
        "samplechloe_103_9003_c1.ipynb": _notebook(_RIGHT, stray="import os\nos._exit(1)"),
        "sampledev_104_9004_homework.ipynb": _notebook(
            _RATE_AS_PROBABILITY | {"expected_quality": "return probabilities * quality"}
        ),
        "sampleeve_105_9005_c1.ipynb": _notebook(_RIGHT | {"expected_quality": "return 0.993599"}),
        "samplefay_106_9006_c1.ipynb": _notebook(_RIGHT)[:2000],
        "samplegus_107_9007_c1.pdf": "%PDF-1.4\n",
        "export.csv": _export(["Ann", "Ben", "Chloé", "Dev", "Eve", "Fay", "Gus"]),
    }
    if folder.is_file() or (folder.exists() and {p.name for p in folder.iterdir()} - set(files)):
        raise UserError(f"{folder} is in use. Give --sample the name of a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        if not (folder / name).exists():
            (folder / name).write_text(text, encoding="utf-8")


def _notebook(answers: dict[str, str], stray: str = "") -> str:
    notebook = json.loads(exercise_notebook(CHAPTER))
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    for cell in code:
        source = "".join(cell["source"])
        for function, answer in answers.items():
            if defines(source, function):
                cell["source"] = source.replace("raise NotImplementedError", answer)
    if stray:
        place = notebook["cells"].index(code[1])
        notebook["cells"].insert(place, code[1] | {"id": "stray", "source": stray})
    return json.dumps(notebook, indent=1)


def _export(names: list[str]) -> str:
    rows = [f'"Sample, {name}",{id},' for id, name in enumerate(names, start=101)]
    return "\n".join(["Student,ID,C1 (501)", f"Points Possible,,{points_of(CHAPTER)}", *rows, ""])
