"""What a chapter's page needs to run its exercises. None of it comes from the solutions."""

import contextlib
import hashlib
import io
import json
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from hazen_utils import book
from hazen_utils.checks import SELF_CHECK_SEED
from hazen_utils.checks.catalogue import CHAPTERS, EXERCISES
from hazen_utils.checks.judging import key_for
from hazen_utils.checks.together import ASSEMBLIES
from hazen_utils.course.supplies import Notebook
from hazen_utils.judge.showing import STYLES
from hazen_utils.page import lesson

FOLDER = "_static/exercises"
LIBRARY = "library.zip"
_SOURCES = ("__init__.py", "judge", "page", "cases/__init__.py", "models/__init__.py")


def chapters_in(root: Path) -> list[Path]:
    """Return the book's exercise notebooks that the checker knows."""
    paths = (root / "chapters" / f"{stem}.ipynb" for stem in CHAPTERS)
    return [path for path in paths if path.is_file()]


def page_settings(root: Path, docname: str, version: str) -> dict[str, Any]:
    """Return what a page's scripts are told. ``version`` keeps a browser from using old files."""
    chapters = {f"chapters/{path.stem}": path for path in chapters_in(root)}
    contents = {name: [each.id for each in CHAPTERS[path.stem]] for name, path in chapters.items()}
    if docname not in chapters:
        return {"contents": contents}
    path = chapters[docname]
    return {
        "contents": contents,
        "chapter": path.stem,
        "version": _digest(version.encode() + path.read_bytes()),
        "styles": STYLES,
        "boxes": list(_boxes(_code_cells(path))),
    }


def add_files(out: Path, root: Path, cache: Path) -> None:
    """Write the judge, the keys and the chapters' variables. ``cache`` is for one library."""
    files = {LIBRARY: library()}
    for path in chapters_in(root):
        kept = cache / f"{path.stem}-{_digest(path.read_bytes())}.json"
        if not kept.exists():
            cache.mkdir(parents=True, exist_ok=True)
            kept.with_suffix(".part").write_text(json.dumps(chapter_files(path)), "utf-8")
            kept.with_suffix(".part").replace(kept)
        files |= {name: text.encode() for name, text in json.loads(kept.read_bytes()).items()}
    (out / FOLDER).mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (out / FOLDER / name).write_bytes(content)


def chapter_files(path: Path) -> dict[str, str]:
    """Return the JSON of a chapter's tasks, and of each of its keys, by the name of its file."""
    with contextlib.chdir(path.parent):
        tasks = list(_tasks(_code_cells(path)))
    exercises = [EXERCISES[task.id] for task in tasks if not task.parts]
    keys = {f"{e.id}.json": key_for(e, SELF_CHECK_SEED).to_json() for e in exercises if not e.needs}
    return {f"{path.stem}.json": lesson.to_json(tasks), **keys}


def library() -> bytes:
    """Pack the judge and the trees. The checks stay behind: they hold right answers as code."""
    modules = (f"{module.replace('.', '/')}.py" for module in lesson.MODULES)
    sources = book.read_files(book.PACKAGE, *_SOURCES, *modules)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, source in sources.items():
            entry = zipfile.ZipInfo(f"{book.PACKAGE.name}/{name}")
            archive.writestr(entry, source, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _code_cells(path: Path) -> list[NotebookNode]:
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]


def _checked_in(cell: NotebookNode) -> list[str]:
    ids = re.findall(r"""^check\(\s*["']([\w.]+)["']""", cell.source, re.MULTILINE)
    return [each for each in ids if each in EXERCISES or each in ASSEMBLIES]


def _blanks(cells: list[NotebookNode]) -> dict[str, NotebookNode]:
    """Return the cell in which each exercise is answered."""
    exercises = [EXERCISES[i] for cell in cells for i in _checked_in(cell) if i in EXERCISES]
    return {
        exercise.id: cell
        for exercise in exercises
        for cell in cells
        if re.search(rf"^def {exercise.function}\(", cell.source, re.MULTILINE)
    }


def _boxes(cells: list[NotebookNode]) -> Iterator[dict[str, Any]]:
    blanks = _blanks(cells)
    for task in (each for cell in cells for each in _checked_in(cell)):
        if task in ASSEMBLIES:
            yield {"id": task, "parts": ASSEMBLIES[task].parts}
        elif task in blanks:
            exercise, cell = EXERCISES[task], blanks[task]
            fields = ("id", "function", "points", "seconds", "needs")
            about = {field: getattr(exercise, field) for field in fields}
            yield about | {"cell": cell.id, "blank": cell.source}


def _tasks(cells: list[NotebookNode]) -> Iterator[lesson.Task]:
    blanks = {cell.id: task for task, cell in _blanks(cells).items()}
    last = max((place for place, cell in enumerate(cells) if _checked_in(cell)), default=-1)
    notebook = Notebook()
    for cell in cells[: last + 1]:
        if task := blanks.get(cell.id):
            number = list(blanks).index(cell.id) + 1
            yield lesson.Task(task, EXERCISES[task].function, notebook.supplies(), number)
        notebook.run(cell.source, is_supplied=cell.id not in blanks)
        for task in _checked_in(cell):
            if joined := ASSEMBLIES.get(task):
                parts, printed = list(joined.parts), joined.published.printed
                yield lesson.Task(task, joined.function, notebook.supplies(), 0, parts, printed)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
