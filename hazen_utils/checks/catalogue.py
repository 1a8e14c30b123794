"""Every exercise in the course, gathered from the modules named like chapters: c1, c2..."""

import importlib
import pkgutil
import re
from pathlib import Path

from hazen_utils.checks.exercise import Exercise

_MODULES = [
    importlib.import_module(f"{__package__}.{module.name}")
    for module in pkgutil.iter_modules([str(Path(__file__).parent)])
    if re.fullmatch(r"[a-z]\d+", module.name)
]

# By the stem of the chapter's notebook. The book's order is the alphabet's.
CHAPTERS: dict[str, list[Exercise]] = {module.CHAPTER: module.EXERCISES for module in _MODULES}

EXERCISES = {exercise.id: exercise for chapter in CHAPTERS.values() for exercise in chapter}
