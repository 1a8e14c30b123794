"""Where the book's sources are, in a checkout and in an installed package."""

import importlib.metadata
import posixpath
from collections.abc import Iterator
from pathlib import Path

from hazen_utils.user_error import UserError, refuse_file_in_the_way

PACKAGE = Path(__file__).resolve().parents[1]
# The wheel carries the book's sources here.
PACKED = PACKAGE / "_book"
SETTINGS = ("_config.yml", "_toc.yml")
FOLDERS = ("chapters", "docs", "solutions")
PAGE_SUFFIXES = (".ipynb", ".md")
STATIC = "docs/_static"
LEARNER_FOLDER = "hazen-notebooks"
KEYS = "keys"  # the folder in solutions/


def root() -> Path:
    """Return the folder with the table of contents of the book that this package belongs to."""
    for folder in (PACKED, PACKAGE.parent):
        if (folder / "_toc.yml").is_file():
            return folder
    raise UserError(f"The course's notebooks are missing from {PACKAGE}. Install it again.")


def checkout_around(folder: Path) -> Path:
    """Return the author's copy of the book that holds this folder."""
    for candidate in (folder, *folder.parents):
        if (candidate / "_toc.yml").is_file() and (candidate / "solutions").is_dir():
            return candidate
    raise UserError(
        "Run this in a clone of the course, or name your own book with --book: there is no "
        "_toc.yml and solutions/ here."
    )


def check_destination(folder: Path, *roots: Path) -> None:
    """Refuse to write among the course's own files, or where a file is in the way."""
    for own in (PACKAGE, *(root / name for root in roots for name in FOLDERS)):
        if folder.resolve().is_relative_to(own.resolve()):
            raise UserError(f"{folder} is among the course's own files. Use another folder.")
    refuse_file_in_the_way(folder)


def files_under(folder: Path, *parts: str) -> list[str]:
    """Return the relative paths of the files in these parts of a folder, or in all of it."""
    return [name for part in parts or [""] for name in _files_in(folder / part, part)]


def read_files(folder: Path, *parts: str) -> dict[str, bytes]:
    """Return ``{relative path: content}`` for the same files."""
    return {name: (folder / name).read_bytes() for name in files_under(folder, *parts)}


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def read_sources(root: Path) -> dict[str, bytes]:
    """Return every file that a site is built from."""
    return read_files(root, *SETTINGS, *FOLDERS)


def installed_versions() -> list[str]:
    """Return every installed package with its version: any of them can change a notebook's run."""
    return sorted({f"{each.name} {each.version}" for each in importlib.metadata.distributions()})


def _files_in(path: Path, name: str) -> Iterator[str]:
    if path.is_file():
        yield name
    elif path.is_dir():
        for inner in sorted(each.name for each in path.iterdir()):
            if not _is_litter(inner):
                yield from _files_in(path / inner, posixpath.join(name, inner))


def _is_litter(name: str) -> bool:
    return name.startswith(".") or name in ("__pycache__", "_build", PACKED.name)
