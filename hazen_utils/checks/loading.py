"""Reading a chapter's key, and joining it to the chapter's notebook."""

import dataclasses
import functools
import hashlib
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from hazen_utils.book import places
from hazen_utils.book.answers import Answers
from hazen_utils.book.asking import asked_in, replies_in
from hazen_utils.book.chapters import Book, Chapter, Check
from hazen_utils.book.dependencies import statements
from hazen_utils.checks.exercise import Exercise, Together
from hazen_utils.checks.making import SELF_CHECK_SEED, blamed_on, key_for
from hazen_utils.judge.key import Key, Task
from hazen_utils.judge.questions import Question
from hazen_utils.user_error import UserError


@dataclass(frozen=True)
class LoadedKey:
    """A chapter's exercises in the notebook's order, and a task for each of its checks."""

    chapter: Chapter
    module: ModuleType
    exercises: list[Exercise]
    tasks: dict[str, Task]
    questions: dict[str, Question]

    @property
    def graded(self) -> list[Exercise]:
        """The others are practice, which a notebook from an earlier release may lack."""
        return [exercise for exercise in self.exercises if exercise.points]

    @property
    def points(self) -> dict[str, float]:
        return {exercise.id: exercise.points for exercise in self.graded}

    def key(self, exercise: str) -> Key:
        """Return the self-check's key."""
        return key_for(next(e for e in self.exercises if e.id == exercise), SELF_CHECK_SEED)


def answers_for(key_file: str) -> Answers:
    """Return the notebook's own functions, so that a key need not write an answer again.

    After ``notebook = answers_for(__file__)``, a mistake can call ``notebook.cohort_trace``.
    """
    key = Path(key_file)
    for chapter in Book(key.parents[2]).chapters:
        if chapter.key == key:
            return Answers(chapter)
    raise UserError(f"{key} has no notebook. Its name must be the start of a notebook's name.")


def load_key(chapter: Chapter) -> LoadedKey:
    """Return a chapter's key. It is read again only when it or the notebook has been edited."""
    return _load(chapter, edition_of(chapter))


def edition_of(chapter: Chapter) -> str:
    """Sum up the files that a chapter's key is made from."""
    shared = sorted(chapter.key.parent.glob("_*.py"))
    paths = [chapter.path, chapter.key, *shared, *chapter.data_files.values()]
    contents = [hashlib.sha256(path.read_bytes()).digest() for path in paths if path.is_file()]
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


def refuse_repeats(what: str, places_by_name: Iterable[tuple[str, Path]]) -> None:
    """Case is ignored, because these names become those of files."""
    seen: dict[str, Path] = {}
    for name, path in places_by_name:
        if first := seen.get(name.lower()):
            where = f"in both {first} and {path}" if first != path else f"twice in {path}"
            raise UserError(f'The {what} "{name}" is used {where}. It may be used only once.')
        seen[name.lower()] = path


@functools.cache
def _load(chapter: Chapter, edition: str) -> LoadedKey:
    if not chapter.key.is_file() and (chapter.checks or chapter.questions):
        needs = "checks" if chapter.checks else "questions"
        raise UserError(f"{chapter.path} has {needs}, but its key is missing: {chapter.key}")
    with blamed_on(chapter.key):
        module = _run(chapter.key, edition)
    refuse_repeats("id", ((id_, chapter.path) for id_ in chapter.ids))
    checks = {each.id: each for each in chapter.checks}
    by_id = _listed(module, "EXERCISES", (Exercise, Together), chapter, "checks")
    answers, exercises, tasks = Answers(chapter), [], {}
    for check in chapter.checks:
        entry = by_id[check.id]
        if isinstance(entry, Exercise):
            exercises.append(_joined(entry, check, answers, chapter.key))
            tasks[check.id] = Task(check.id, check.function, len(exercises))
        else:
            parts, printed = list(entry.parts), entry.published.printed
            tasks[check.id] = Task(check.id, check.function, 0, parts, printed, entry.unit)
    _refuse_shared_answers(chapter, [checks[each.id] for each in exercises])
    questions = _listed(module, "QUESTIONS", (Question,), chapter, "questions")
    return LoadedKey(chapter, module, exercises, tasks, dict(_answered(questions, chapter)))


def _run(path: Path, edition: str) -> ModuleType:
    """Each edition is a package of its own, so that ``from . import`` finds no stale file."""
    package = ModuleType(f"{places.KEYS}_{edition}")
    package.__path__ = [str(path.parent)]
    module = ModuleType(f"{package.__name__}.{path.stem}")
    module.__file__, module.__package__ = str(path), package.__name__
    sys.modules.update({package.__name__: package, module.__name__: module})
    exec(compile(path.read_bytes() if path.is_file() else "", path, "exec"), vars(module))
    return module


def _listed(
    module: ModuleType, name: str, kinds: tuple[type, ...], chapter: Chapter, part: str
) -> dict[str, Any]:
    """Return the entries of a key's list by their ids, which must be those of the notebook."""
    wanted = [each.id for each in getattr(chapter, part)]
    entries: Any = getattr(module, name, None if wanted else [])
    if not isinstance(entries, list) or not all(isinstance(each, kinds) for each in entries):
        example = f"{name} = [{kinds[0].__name__}(...), ...]"
        raise UserError(f"{chapter.key} must have a list like this: {example}")
    refuse_repeats("id", ((each.id, chapter.key) for each in entries))
    by_id = {each.id: each for each in entries}
    if by_id.keys() != set(wanted):
        unused = ", ".join(each for each in by_id if each not in wanted) or "none"
        unkeyed = ", ".join(each for each in wanted if each not in by_id) or "none"
        raise UserError(
            f"{chapter.key} and {chapter.path.name} disagree about ids. Only in the key: "
            f"{unused}. Only in the notebook's {part}: {unkeyed}."
        )
    return by_id


def _answered(questions: dict[str, Question], chapter: Chapter) -> Iterator[tuple[str, Question]]:
    """The solution notebook's reply to a question is its right answer."""
    replies = replies_in(chapter.cells)
    cells = {asked.id: asked.cell for asked in asked_in(chapter.cells)}
    for asked in chapter.questions:
        if asked.id not in replies or len(statements([cells[asked.id]])) > 1:
            raise UserError(
                f'{chapter.path}: ask("{asked.id}", answer=...) needs a cell of its own, and the '
                "right answer: a letter in quotes, a number, or arithmetic without variables."
            )
        question = dataclasses.replace(questions[asked.id], answer=replies[asked.id].last)
        if fault := question.fault_beside(asked):
            raise UserError(f"{chapter.key}: in {asked.id}, {fault}.")
        yield asked.id, question


def _joined(exercise: Exercise, check: Check, answers: Answers, key_file: Path) -> Exercise:
    def notebooks_answer(*arguments: Any) -> Any:
        return getattr(answers, check.function)(*arguments)

    return dataclasses.replace(
        exercise,
        solution=exercise.solution or notebooks_answer,
        function=check.function,
        arguments=check.arguments,
        key_file=key_file,
    )


def _refuse_shared_answers(chapter: Chapter, checks: list[Check]) -> None:
    """The page gives each cell one editor, and the grader tells answers apart by their names."""
    cells, names = Counter(c.answer.number for c in checks), Counter(c.function for c in checks)
    if shared := [c.id for c in checks if cells[c.answer.number] > 1 or names[c.function] > 1]:
        raise UserError(
            f"{chapter.path}: {' and '.join(shared)} share a cell or a function's name. Give each "
            "exercise a cell and a name of its own."
        )
