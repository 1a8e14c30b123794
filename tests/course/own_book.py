"""An instructor's book that keeps none of the course's house rules."""

from hazen_utils.book.notebooks import Cell, written

NOTEBOOK, KEY = "solutions/Dosing_week_1.ipynb", "solutions/keys/Dosing_week_1.py"
SECRET = "okapi"  # a name that only the answers hold

CELLS = [
    ("markdown", "# Doses\n\nNo label, odd headings, and a hint: `return weight * PER_KG * 1.0`."),
    ("code", "from hazen_utils import check, threshold"),
    ("code", "with open('data/dose.txt') as file:\n    PER_KG = float(file.read())"),
    ("code", "PER_KG = 99  # which students never see", "solution"),
    (
        "code",
        f"def dose(weight):\n    ### BEGIN SOLUTION\n    {SECRET} = 1\n"
        "    return weight * PER_KG * 1.0\n    ### END SOLUTION",
    ),
    ("code", "check('dose.one', dose)"),
    ("markdown", "#### Now run the cell below, for a whole ward"),
    (
        "code",
        f"def doses(weights):\n    ### BEGIN SOLUTION\n    {SECRET} = weights.items()\n"
        f"    return {{name: dose(kg) for name, kg in {SECRET}}}\n    ### END SOLUTION\n\n"
        'check("dose.ward", doses)',
    ),
    (
        "code",
        "def risk(rate, days=7):\n    ### BEGIN SOLUTION\n"
        "    return threshold(lambda p: p - rate / (1 + rate) / days, 0, 1)\n"
        "    ### END SOLUTION",
    ),
    ("code", "check('dose.risk', risk)"),
]
KEY_TEXT = """\
from hazen_utils.checks import Exercise, Mistake, answers_for

from . import _wards

notebook = answers_for(__file__)
EXERCISES = [
    Exercise(
        id="dose.risk",
        points=0,
        example={"rate": 0.1},
        made_up=lambda rng: [{"rate": rng.random(), "days": 2}],
    ),
    Exercise(id="dose.ward", points=1.5, example={"weights": {"A": 70}}, made_up=_wards.made_up),
    Exercise(
        id="dose.one",
        points=2,
        example={"weight": 70},
        made_up=lambda rng: [{"weight": rng.integers(40, 120)} for _ in range(3)],
        mistakes=[Mistake("pounds", "The weight is in kg.", lambda kg: notebook.dose(kg / 2.2))],
    ),
]
"""
SHARED = 'def made_up(rng):\n    return [{"weights": {"A": 50, "B": rng.uniform(60, 90)}}]\n'


def write(folder):
    """Its cells have no ids, as some editors leave them."""
    files = {
        NOTEBOOK: written(
            [Cell(0, source, kind, tags=tags) for kind, source, *tags in CELLS]
        ).decode(),
        KEY: KEY_TEXT,
        "solutions/keys/_wards.py": SHARED,
        "solutions/data/dose.txt": "15",
        "solutions/private.txt": SECRET,
        "solutions/reading.ipynb": written(
            [Cell(0, "# Reading\n\nNo check.", "markdown")]
        ).decode(),
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder
