"""What a chapter's page needs to run its exercises. No answer's code is among it."""

import contextlib
import io
import json
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from hazen_utils.book import places
from hazen_utils.book.notebooks import Cell
from hazen_utils.book.writing import prompts_in
from hazen_utils.checks import ready_made
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.loading import LoadedKey, edition_of
from hazen_utils.course.supplies import Notebook, lacked_by
from hazen_utils.judge.showing import STYLES
from hazen_utils.page import lesson, versions
from hazen_utils.user_error import UserError

FOLDER = "_static/exercises"
STATIC = f"docs/{FOLDER}"
LIBRARY = "library.zip"
_SOURCES = ("__init__.py", "user_error.py", "book", "judge", "page")


def page_settings(catalogue: Catalogue, docname: str, cache: Path) -> dict[str, Any]:
    """Return what a page's scripts are told. Its ``version`` keeps old files out of use."""
    contents = {f"chapters/{stem}": list(key.points) for stem, key in catalogue.keys.items()}
    folder, _, stem = docname.partition("/")
    if folder not in ("chapters", "solutions") or stem not in catalogue.keys:
        return {"contents": contents, "version": cache.parent.name, "styles": STYLES}
    key, chapter = catalogue.keys[stem], catalogue.chapters[stem]
    version = f"{cache.parent.name}-{edition_of(chapter)}"
    settings = {"contents": contents, "chapter": stem, "version": version}
    if folder == "solutions":  # which has only its experiments to run
        return settings
    return settings | {
        "styles": STYLES,
        "boxes": list(_boxes(key, cache)),
        "questions": [
            question.as_data()
            | {"cell": asked.cell.id, "blank": asked.cell.source}
            | {"tolerance": question.tolerance, "revealed": question.revealed}
            for asked, question in zip(chapter.questions, key.questions.values(), strict=True)
        ],
        "writing": [
            {"id": p.id, "cell": p.blank.id, "blank": ""}
            for p in prompts_in(chapter.exercise_cells)
        ],
    }


def add_files(out: Path, catalogue: Catalogue, cache: Path) -> None:
    """Write the judge, the keys and the chapters' variables. ``cache`` is for one library."""
    files = {
        LIBRARY: library("problems"),
        "built-with.json": json.dumps(versions.names_here()).encode(),
    }
    for key in catalogue.keys.values():
        files |= _kept(cache, key, lesson_file)
        files |= {
            PurePosixPath(name).name: content
            for name, content in key_files(key, cache).items()
            if not name.endswith(f"/{ready_made.TASKS}")
        }
    places.write_files(out / FOLDER, files)


def key_files(key: LoadedKey, cache: Path) -> dict[str, bytes]:
    return _kept(cache, key, ready_made.files_of)


def lesson_file(key: LoadedKey) -> dict[str, bytes]:
    """Return the JSON of a chapter's checks and variables, and of each experiment, by file."""
    with contextlib.chdir(key.chapter.path.parent):
        steps, texts = _run_through(key)
    texts[key.chapter.stem] = lesson.to_json(steps)
    return {f"{name}.json": text.encode() for name, text in texts.items()}


def library(*more: str) -> bytes:
    """Pack the judge, and the library. The page compiles only the files that it imports."""
    sources = places.read_files(places.PACKAGE, *_SOURCES, *lesson.MODULES, *more)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, source in sources.items():
            entry = zipfile.ZipInfo(f"{places.PACKAGE.name}/{name}")
            archive.writestr(entry, source, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _kept(
    cache: Path, key: LoadedKey, make: Callable[[LoadedKey], dict[str, bytes]]
) -> dict[str, bytes]:
    """Make a chapter's files only once for each edition of it."""
    kept = cache / f"{key.chapter.stem}-{make.__name__}-{edition_of(key.chapter)}.json"
    if not kept.exists():
        cache.mkdir(parents=True, exist_ok=True)
        texts = {name: content.decode() for name, content in make(key).items()}
        kept.with_suffix(".part").write_text(json.dumps(texts), "utf-8")
        kept.with_suffix(".part").replace(kept)
    return {name: text.encode() for name, text in json.loads(kept.read_bytes()).items()}


def _boxes(key: LoadedKey, cache: Path) -> Iterator[dict[str, Any]]:
    made = _kept(cache, key, lesson_file)[f"{key.chapter.stem}.json"]
    steps = lesson.from_json(made.decode())
    exercises = {exercise.id: exercise for exercise in key.exercises}
    for check in key.chapter.checks:
        box = {"id": check.id, "checkCell": check.cell.id}
        if exercise := exercises.get(check.id):
            about = {field: getattr(exercise, field) for field in ("function", "points", "seconds")}
            about["needs"] = exercise.needs or lacked_by(key.chapter, check, steps)
            yield box | about | {"cell": check.answer.id, "blank": check.answer.source}
        else:
            yield box | {"parts": key.tasks[check.id].parts}


def _run_through(key: LoadedKey) -> tuple[list[lesson.Step], dict[str, str]]:
    """An exercise finds what is above its answer, and anything else what is above its own cell."""
    chapter, notebook, steps, experiments = key.chapter, Notebook(), [], {}
    exercises = {exercise.id for exercise in key.exercises}
    blanks = {each.answer.number: each.id for each in chapter.checks if each.id in exercises}
    live = {cell.number: id_ for id_, cell in chapter.experiments.items()}
    last = max([0, *live, *(each.cell.number for each in chapter.checks)])
    for cell in chapter.exercise_cells[:last]:
        if exercise := blanks.get(cell.number):
            steps.append(lesson.Step(key.tasks[exercise], notebook.supplies()))
        if experiment := live.get(cell.number):
            experiments[experiment] = _experiment(notebook.supplies_for(cell), cell, chapter.path)
        notebook.run(cell, is_supplied=not exercise and not experiment)
        for check in chapter.checks:
            if check.cell.number == cell.number and check.id not in exercises:
                steps.append(lesson.Step(key.tasks[check.id], notebook.supplies()))
    return steps, experiments


def _experiment(supplies: lesson.Supplies, cell: Cell, path: Path) -> str:
    if supplies.absent:
        raise UserError(
            f"{path}: the experiment in cell {cell.number} uses `{supplies.absent[0]}`, which a "
            "page cannot give it. It may use numpy, the library's models, and whatever a cell "
            "above has computed, but no exercise and no other experiment."
        )
    return json.dumps({"values": supplies.values, "code": supplies.code, "cell": cell.source})
