"""What a chapter's page needs to run its exercises. No answer's code is among it."""

import contextlib
import io
import json
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from hazen_utils.book import places
from hazen_utils.book.writing import prompts_in
from hazen_utils.checks import ready_made
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.loading import LoadedKey, edition_of
from hazen_utils.course.supplies import Notebook, lacked_by
from hazen_utils.judge.showing import STYLES
from hazen_utils.page import lesson, versions

FOLDER = "_static/exercises"
LIBRARY = "library.zip"
_SOURCES = ("__init__.py", "user_error.py", "book", "judge", "page")


def page_settings(catalogue: Catalogue, docname: str, cache: Path) -> dict[str, Any]:
    """Return what a page's scripts are told. Its ``version`` keeps old files out of use."""
    keys = {f"chapters/{stem}": key for stem, key in catalogue.keys.items()}
    contents = {name: list(key.points) for name, key in keys.items()}
    if docname not in keys:
        return {"contents": contents}
    chapter = keys[docname].chapter
    return {
        "contents": contents,
        "chapter": chapter.stem,
        "version": f"{cache.parent.name}-{edition_of(chapter)}",
        "styles": STYLES,
        "boxes": list(_boxes(keys[docname], cache)),
        "writing": [
            {"id": p.id, "cell": p.blank.id, "blank": ""}
            for p in prompts_in(chapter.exercise_cells)
        ],
    }


def add_files(out: Path, catalogue: Catalogue, cache: Path) -> None:
    """Write the judge, the keys and the chapters' variables. ``cache`` is for one library."""
    files = {LIBRARY: library(), "built-with.json": json.dumps(versions.names_here()).encode()}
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
    """Return the JSON of a chapter's checks and variables, by the name of its file."""
    with contextlib.chdir(key.chapter.path.parent):
        return {f"{key.chapter.stem}.json": lesson.to_json(list(_steps(key))).encode()}


def library() -> bytes:
    """Pack the judge, and the library. The page compiles only the files that it imports."""
    sources = places.read_files(places.PACKAGE, *_SOURCES, *lesson.MODULES)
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
    [made] = _kept(cache, key, lesson_file).values()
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


def _steps(key: LoadedKey) -> Iterator[lesson.Step]:
    """An exercise finds what is above its answer, and any other task what is above its check."""
    checks, notebook = key.chapter.checks, Notebook()
    blanks = {each.answer.number: each.id for each in checks if each.id in key.points}
    for cell in key.chapter.exercise_cells[: max((each.cell.number for each in checks), default=0)]:
        if exercise := blanks.get(cell.number):
            yield lesson.Step(key.tasks[exercise], notebook.supplies())
        notebook.run(cell, is_supplied=not exercise)
        for check in checks:
            if check.cell.number == cell.number and check.id not in key.points:
                yield lesson.Step(key.tasks[check.id], notebook.supplies())
