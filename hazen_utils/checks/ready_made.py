"""The self-check's keys as data, for a learner who has no solutions to make them from.

Format 1 is a folder for each chapter, with ``tasks.json``, which holds ``format`` and ``tasks``,
and may hold ``questions``, and with ``ID.json`` for each exercise. Later releases must go on
reading it.
"""

import contextlib
import dataclasses
import json
from collections.abc import Iterator
from pathlib import Path

from hazen_utils.checks.loading import LoadedKey
from hazen_utils.judge.key import Key, Task
from hazen_utils.judge.questions import Question
from hazen_utils.user_error import UserError

FOLDER = "hazen-keys"
VARIABLE = "HAZEN_KEYS"  # of the environment
FORMAT = 1
TASKS = "tasks.json"


def files_of(chapter: LoadedKey) -> dict[str, bytes]:
    """Return a chapter's files, by their paths in the folder of keys."""
    index = {
        "format": FORMAT,
        "tasks": list(map(dataclasses.asdict, chapter.tasks.values())),
        "questions": [question.as_data() for question in chapter.questions.values()],
    }
    texts = {f"{each.id}.json": chapter.key(each.id).to_json() for each in chapter.exercises}
    texts[TASKS] = json.dumps(index)
    return {f"{chapter.chapter.stem}/{name}": text.encode() for name, text in texts.items()}


class ReadyMadeKey:
    """One chapter's folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        with _reading(folder / TASKS) as text:
            index = json.loads(text)
            if index["format"] > FORMAT:
                raise UserError(f"{folder} is for a newer release of the course. Install that.")
            self.tasks = {each["id"]: Task(**each) for each in index["tasks"]}
            self.questions = {q["id"]: Question.from_data(q) for q in index.get("questions", [])}

    def key(self, exercise: str) -> Key:
        with _reading(self.folder / f"{exercise}.json") as text:
            return Key.from_json(text)


def keys_in(folder: Path) -> Iterator[ReadyMadeKey]:
    return (ReadyMadeKey(path.parent) for path in sorted(folder.glob(f"*/{TASKS}")))


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[str]:
    try:
        yield path.read_text("utf-8")
    except (OSError, ValueError, LookupError, TypeError):
        raise UserError(f"{path} is missing or damaged. Get the notebooks' folder again.") from None
