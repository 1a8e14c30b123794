"""``check`` and ``ask``: finding a key from wherever the notebook is, and showing the verdict."""

import contextlib
import os
from collections.abc import Callable, Iterator
from pathlib import Path

from hazen_utils.book import places
from hazen_utils.book.asking import PERSONAL, PERSONAL_CHOICE
from hazen_utils.book.chapters import Book, Chapter
from hazen_utils.checks import ready_made
from hazen_utils.checks.loading import LoadedKey, load_key
from hazen_utils.checks.ready_made import ReadyMadeKey
from hazen_utils.judge import verdict_on_task
from hazen_utils.judge.key import Function
from hazen_utils.judge.questions import Question
from hazen_utils.judge.showing import show
from hazen_utils.judge.verdict import Verdict
from hazen_utils.user_error import UserError


def check(exercise: str, function: Function) -> None:
    """Try your function on the chapter's example and on made-up ones, and say how it did.

    If it is wrong, look for the cause, and point to the line where that can be told.

    Parameters
    ----------
    exercise
        The exercise's id, such as ``"c4.trace"``. An id such as ``"c4.together"`` is for the
        function that joins a chapter's answers, and compares its result with the published one.
    function
        Your function itself, without brackets after its name.

    Examples
    --------
    >>> check("c1.probability", lambda yearly_rate: yearly_rate / 12)
    ↺ A common mistake. That is a rate, not a probability. The two are close when they are
    small, but a rate can be above 1 and a probability cannot. Convert the rate with the formula
    p = 1 - exp(-r × t).
    <BLANKLINE>
    This mistake gives the same results as your function. If you did not make it, look for a
    step that has the same effect.
    """
    try:
        show(_verdict(exercise, function))
    except UserError as problem:
        show(Verdict("error", "The exercise's key cannot be used.", str(problem)))


def ask(question: str, answer: object = None) -> None:
    """Say whether your answer to the question above is right, and why. It earns no points.

    In a personal problem, which does earn points, say only whether the answer has the right form.

    Parameters
    ----------
    question
        The question's id.
    answer
        A letter in quotes for a choice. Otherwise a number, or a calculation that gives it.

    Examples
    --------
    >>> ask("c1.infection")  # doctest: +ELLIPSIS
    ✎ Your turn (not attempted yet). Replace `None` with ...
    """
    try:
        chapter = _key_with(question, _questions)
    except UserError as problem:
        return show(Verdict("error", "The question's key cannot be used.", str(problem)))
    if chapter is None and str(question).startswith(PERSONAL):
        choice, number = Question("", "", {"B": ""}, answer="A"), Question("", "", answer=0)
        form = choice if question == PERSONAL_CHOICE else number
        return show(form.verdict_on(answer, is_sealed=True))
    if chapter is None:
        advice = "Keep the id in `ask` as it was. If you did, get the notebooks' folder again."
        return show(Verdict("error", f"There is no such question. {advice}"))
    key = chapter.questions[question]
    verdict = key.verdict_on(answer)
    is_stuck = verdict.status in ("mistake", "wrong") and not key.letters
    show(verdict, folded=key.revealed if is_stuck else "")


def _verdict(exercise: str, function: Function) -> Verdict:
    chapter = _key_with(exercise, _exercises)
    if chapter is None:
        message = "There is no such exercise. The first argument of `check` is one of these ids."
        return Verdict("error", message, ", ".join(dict.fromkeys(_known_ids())))
    if not callable(function):
        example = f'check("{exercise}", {chapter.tasks[exercise].function})'
        return Verdict("error", "Give `check` the function itself, not its result.", example)
    return verdict_on_task(function, exercise, chapter.tasks, chapter.key)


def _key_with(
    id_: object, ids_in: Callable[[ReadyMadeKey | Chapter], list[str]]
) -> ReadyMadeKey | LoadedKey | None:
    if not isinstance(id_, str):
        return None
    for each in _chapters():
        if isinstance(each, ReadyMadeKey):
            if id_ in ids_in(each):
                return each
        # The text is searched first, so that a fault in another chapter cannot get in the way.
        elif id_.encode(errors="replace") in each.path.read_bytes() and id_ in ids_in(each):
            return load_key(each)
    return None


def _known_ids() -> Iterator[str]:
    for each in _chapters():
        with contextlib.suppress(UserError):
            yield from _exercises(each)


def _exercises(chapter: ReadyMadeKey | Chapter) -> list[str]:
    return [c.id for c in chapter.checks] if isinstance(chapter, Chapter) else list(chapter.tasks)


def _questions(chapter: ReadyMadeKey | Chapter) -> list[str]:
    return (
        [q.id for q in chapter.questions] if isinstance(chapter, Chapter) else [*chapter.questions]
    )


def _chapters() -> Iterator[ReadyMadeKey | Chapter]:
    """Look where a build says, in an author's book, in a learner's folder, and in the package."""
    if named := os.environ.get(ready_made.VARIABLE):
        yield from ready_made.keys_in(Path(named))
    try:
        around = [Path.cwd(), *Path.cwd().parents]
    except OSError:
        around = []
    yield from Book(*(f for f in around[:2] if (f / "solutions" / places.KEYS).is_dir())).chapters
    for folder in (*around, places.PACKAGE):
        yield from ready_made.keys_in(folder / ready_made.FOLDER)
    with contextlib.suppress(UserError):  # the learner's zip has no solutions
        yield from Book.course().chapters
