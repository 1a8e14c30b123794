"""Telling which chapter a submitted notebook is, and what about it a person should look at."""

import itertools
import re
from dataclasses import dataclass

from hazen_utils.book.asking import PERSONAL, Reply, replies_in
from hazen_utils.book.dependencies import checks_in, defines
from hazen_utils.book.notebooks import Cell, read_cells
from hazen_utils.book.variants import BEGIN
from hazen_utils.book.writing import written_in
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.exercise import Exercise
from hazen_utils.grading.weeks import WeekKey, weeks_of
from hazen_utils.judge.showing import STYLES
from hazen_utils.problems.worksheet import CODE_LINE

COPIED = "It carries the markers of the published solution."
_VERDICT = re.compile("|".join(re.escape(heading) for heading, _ in STYLES.values()))
_A_PERSONAL_ASK = re.compile(rf"""ask\(\s*["']({re.escape(PERSONAL)}\w+)["']""")
_PICTURE = re.compile(r"data:image/[\w.+-]+;base64,[\w+/=]+")  # as Colab pastes one into text
_THE_ANSWERS = re.compile(r"assignment\.json|answers\.csv")
_THE_CHECKER = re.compile(
    r"hazen_utils\.(checks|book)\b|from hazen_utils import .*\b(checks|book)\b|solutions\W+keys\b"
)


class Unreadable(Exception):
    """The message says why a file cannot be graded."""


@dataclass(frozen=True)
class Notebook:
    """``doubts`` are the reasons, if any, why a person should look at it.

    ``passed_own_check`` holds the exercises that a saved verdict calls right.
    """

    chapter: str
    cells: list[Cell]
    doubts: list[str]
    passed_own_check: frozenset[str]
    written: dict[str, str]
    replies: dict[str, Reply]
    problem_code: str


def recognised(data: bytes, catalogue: Catalogue) -> Notebook:
    """Return a notebook's code and chapter, or raise ``NotANotebook`` or ``Unreadable``."""
    everything, cells, prose = read_cells(data), [], []
    for cell in everything:
        if cell.kind == "code" or _is_an_answer(cell.source, catalogue):
            cells.append(Cell(cell.number, cell.source))
        else:
            prose.append(cell.source)
    code = "\n".join(cell.source for cell in cells)
    ids = {exercise for cell in cells for exercise, _ in checks_in(cell)}
    is_foreign = bool(ids) and all(ids.isdisjoint(key.tasks) for key in catalogue.keys.values())
    text = "\n".join(prose)
    chapter = _week(code, text, catalogue) or _chapter(code, text, catalogue, is_foreign)
    written = written_in(everything, catalogue.chapters[chapter].exercise_cells)
    return Notebook(
        chapter,
        [cell for cell in cells if cell.source.strip()],
        doubts_about(code, chapter, catalogue),
        frozenset(id for cell in everything if cell.outputs for id in _passed_in(cell)),
        {id: _PICTURE.sub("a picture", text) for id, text in written.items()},
        replies_in(everything),
        "".join(CODE_LINE.findall(text)[:1]),
    )


def _passed_in(cell: Cell) -> list[str]:
    """Pair a cell's checks with its saved verdicts. If they do not pair, any may have passed."""
    ids = [id for id, _ in checks_in(cell)]
    verdicts: list[str] = []
    for output in cell.outputs if isinstance(cell.outputs, list) else ():
        data = output.get("data") if isinstance(output, dict) else None
        forms = data.values() if isinstance(data, dict) else [output]  # each says the same
        verdicts += next(filter(None, (_VERDICT.findall(str(form)) for form in forms)), [])
    passed = [verdict == STYLES["right"][0] for verdict in verdicts]
    return list(itertools.compress(ids, passed)) if len(ids) == len(passed) else ids * any(passed)


def _is_an_answer(source: str, catalogue: Catalogue) -> bool:
    """One slip of a key turns a code cell into Markdown."""
    if _A_PERSONAL_ASK.match(source.lstrip()):
        return True
    opening = re.match(r"\s*def (\w+)\(", source)
    return bool(opening and any(opening[1] == e.function for e in catalogue.exercises.values()))


def _week(code: str, prose: str, catalogue: Catalogue) -> str:
    """Name the week of a personal problem, by its title or else its questions. Later weeks win."""
    if not (ids := set(_A_PERSONAL_ASK.findall(code))):
        return ""
    if any(id_ in key.questions for id_ in ids for key in catalogue.keys.values()):
        return ""  # an instructor's book may have such ids too

    def evidence(week: WeekKey) -> tuple[bool, float]:
        titled = re.search(rf"^#? *{re.escape(week.chapter.title)} *$", prose, re.MULTILINE)
        return bool(titled), len(ids & week.points.keys()) / len(ids | week.points.keys())

    if weeks := [week for week in weeks_of(catalogue).values() if ids & week.points.keys()]:
        return max(reversed(weeks), key=evidence).chapter.stem
    raise Unreadable("It is a personal problem. To mark it, give its folder with --assignment.")


def _chapter(code: str, prose: str, catalogue: Catalogue, is_foreign: bool) -> str:
    """If all its checks are foreign, a function's name alone may be a coincidence."""

    def evidence(chapter: str) -> int:
        about = catalogue.chapters[chapter]
        title = rf"^#? *({re.escape(about.label)}\. |{re.escape(about.title)} *$)"
        titled = bool(re.search(title, prose, re.MULTILINE | re.IGNORECASE))
        traces = sum(_traces(exercise, code) for exercise in catalogue.exercises_of(chapter))
        traces += any(f'"{question}"' in code for question in catalogue.keys[chapter].questions)
        return 0 if is_foreign and not titled else 3 * titled + traces

    scores = {chapter: evidence(chapter) for chapter in catalogue.chapters}
    likeliest = [chapter for chapter in scores if scores[chapter] == max(scores.values())]
    if not scores[likeliest[0]]:
        raise Unreadable(
            "It is a notebook, but holds none of the course's exercises. If it is from a book of "
            "your own, add --book."
        )
    if len(likeliest) > 1:
        raise Unreadable(f"It could be {' or '.join(likeliest)}. Add the chapter's title to it.")
    return likeliest[0]


def _traces(exercise: Exercise, code: str) -> int:
    """Count the signs of an exercise. Two chapters may give a function the same name."""
    if exercise.function not in code and exercise.id not in code:
        return 0  # as for most of the book's exercises, without three slower searches
    checked = re.search(rf"""["']{re.escape(exercise.id)}["']""", code)
    header = re.search(rf"def\s+{exercise.function}\s*\(([^)]*)\)", code)
    same_arguments = header and re.findall(r"\w+", header[1]) == list(exercise.arguments)
    return 2 * defines(code, exercise.function) + 2 * bool(checked) + bool(same_arguments)


def doubts_about(code: str, chapter: str, catalogue: Catalogue) -> list[str]:
    own = {exercise.function for exercise in catalogue.exercises_of(chapter)}
    doubts = [
        f"It also holds the exercises of {other}, which were not graded."
        for other in catalogue.chapters
        for functions in [{exercise.function for exercise in catalogue.exercises_of(other)}]
        if functions - own and all(name in code and defines(code, name) for name in functions)
    ]
    if BEGIN in code:
        doubts.append(COPIED)
    if chapter in weeks_of(catalogue) and _THE_ANSWERS.search(code):
        doubts.append("Its code names a file that holds an assignment's answers.")
    if _THE_CHECKER.search(code):
        doubts.append("It reaches into the checker's own code.")
    return doubts
