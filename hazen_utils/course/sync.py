"""Keeping ``chapters/`` in step with ``solutions/``."""

from collections.abc import Iterator
from pathlib import Path

from hazen_utils.book import variants
from hazen_utils.book.chapters import Book
from hazen_utils.book.notebooks import written
from hazen_utils.user_error import UserError


def derived(root: Path) -> dict[str, bytes]:
    """Return both variants of each of a book's notebooks, and the data files that they name."""
    files = {}
    for chapter in Book(root).chapters:
        name = chapter.path.name
        files[f"solutions/{name}"] = written(variants.solution_variant(chapter.cells, name))
        files[f"chapters/{name}"] = written(chapter.exercise_cells)
        files |= {f"chapters/{n}": path.read_bytes() for n, path in chapter.data_files.items()}
    if not files:
        raise UserError(f"There are no notebooks in {root / 'solutions'}.")
    return files


def leaks(root: Path) -> Iterator[str]:
    """Describe each line of an answer that can be read in its exercise variant."""
    for chapter in Book(root).chapters:
        for line in variants.leaked_lines(chapter.cells, chapter.exercise_cells):
            yield f"{chapter.path.name}: the exercise variant shows this answer line: {line}"


def out_of_date(root: Path, may_leak: bool = False) -> dict[Path, bytes]:
    """Return the content that each file should have, for those that have some other."""
    for leak in [] if may_leak else leaks(root):
        raise UserError(leak)
    wanted = {root / name: content for name, content in derived(root).items()}
    for path in sorted(set((root / "chapters").glob("*.ipynb")) - set(wanted)):
        raise UserError(f"chapters/{path.name} has no solution. Move it away or delete it.")
    return {
        path: content
        for path, content in wanted.items()
        if not path.exists() or _any_line_ends(path.read_bytes()) != _any_line_ends(content)
    }


def sync(root: Path, may_leak: bool = False) -> list[Path]:
    """Rewrite the files that are out of date, and return their paths."""
    changes = out_of_date(root, may_leak)
    for path, content in changes.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return list(changes)


def _any_line_ends(content: bytes) -> bytes:
    return content.replace(b"\r\n", b"\n")
