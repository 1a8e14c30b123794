"""Walking a folder or zip. A zip's files are read into memory one by one, and never unpacked."""

import contextlib
import functools
import io
import os
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from hazen_utils.grading.limits import MB, Limits
from hazen_utils.grading.notebooks import Unreadable
from hazen_utils.grading.store import STATE
from hazen_utils.user_error import UserError

Parts = tuple[str, ...]

_LITTER = re.compile(
    r"\.[^.].*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|Icon\r|~\$.*|.*~|#.*#"
    r"|.*\.(swp|pyc)|.*Zone\.Identifier",
    re.IGNORECASE,
)
# A student's zip inside the platform's, inside a zip of the instructor's own.
_DEEPEST_ZIP = 3
_READ_ERRORS = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)


@dataclass(frozen=True)
class File:
    """``problem`` says why there is no ``data``. A zip counts as a folder in ``parts``."""

    parts: Parts
    data: bytes = b""
    problem: str = ""
    is_folder: bool = False


def walk(source: Path, limits: Limits) -> Iterator[File]:
    """Yield the folders and files in ``source``, leaving out the litter."""
    if source.is_dir():
        yield from _in_folder(source, (), limits)
    elif not source.is_file():
        raise UserError(f"There is no file or folder called {source}.")
    elif source.suffix.lower() == ".zip" or _starts_like_a_zip(source):
        try:
            yield from _in_zip(source, (), limits, depth=1)
        except Unreadable as problem:
            raise UserError(f"{source}: {problem}") from None
    else:
        yield from _on_disk(source, (_tidy(source.name),), limits)


def _starts_like_a_zip(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def _tidy(name: str) -> str:
    """macOS writes an accent apart from its letter, and Linux allows bytes that are not text."""
    try:
        name.encode()
    except UnicodeError:
        name = os.fsencode(name).decode("cp1252", "replace")
    return unicodedata.normalize("NFC", name)


def _in_folder(folder: Path, above: Parts, limits: Limits) -> Iterator[File]:
    for path in sorted(folder.iterdir()):
        parts = (*above, _tidy(path.name))
        try:
            if _LITTER.fullmatch(path.name):
                continue
            if path.is_symlink():
                yield File(parts, problem="It is a link to another place, and was not followed.")
            elif path.is_file():
                yield from _on_disk(path, parts, limits)
            elif not path.is_dir():
                yield File(parts, problem="It is not an ordinary file.")
            elif not (path / STATE).is_dir():  # the results of an earlier run
                yield File(parts, is_folder=True)
                yield from _in_folder(path, parts, limits)
        except OSError as error:
            yield File(parts, problem=f"It cannot be opened: {error.strerror}.")


def _on_disk(path: Path, parts: Parts, limits: Limits) -> Iterator[File]:
    yield from _read(parts, path.stat().st_size, lambda: path.open("rb"), limits, depth=0)


def _read(
    parts: Parts, size: int, opener: Callable[[], IO[bytes]], limits: Limits, depth: int
) -> Iterator[File]:
    try:
        if size > limits.file_mb * MB:
            raise Unreadable(
                f"It is {size / MB:,.1f} MB, over the limit of {limits.file_mb:g} MB (--file-mb)."
            )
        with opener() as file:
            data = file.read(size + 1)
        if not parts[-1].lower().endswith(".zip"):
            yield File(parts, data)
        elif depth < _DEEPEST_ZIP:
            yield File(parts, is_folder=True)
            yield from _in_zip(io.BytesIO(data), parts, limits, depth + 1)
        else:
            raise Unreadable("It is a zip inside too many other zips.")
    except Unreadable as problem:
        yield File(parts, problem=str(problem))
    except _READ_ERRORS as error:
        yield File(parts, problem=f"It cannot be read: {getattr(error, 'strerror', error)}.")


def _in_zip(source: Path | IO[bytes], above: Parts, limits: Limits, depth: int) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(source)
    except _READ_ERRORS:
        raise Unreadable("The zip is damaged or incomplete.") from None
    with archive:
        members = archive.infolist()
        # A file over its own limit is never read, so it cannot use up the whole class's.
        size = sum(m.file_size for m in members if m.file_size <= limits.file_mb * MB)
        if size > limits.zip_mb * MB:
            raise Unreadable(
                f"The zip holds {size / MB:,.1f} MB, over the limit of {limits.zip_mb:g} MB "
                "(--zip-mb)."
            )
        for member in members:
            names = [name for name in re.split(r"[/\\]", _name(member)) if name not in ("", ".")]
            parts = (*above, *names)
            if not names or any(map(_LITTER.fullmatch, names)):
                continue
            if problem := _refusal(member, names):
                yield File(parts, problem=problem)
            elif member.filename.endswith(("/", "\\")):
                yield File(parts, is_folder=True)
            else:
                opener = functools.partial(archive.open, member)
                yield from _read(parts, member.file_size, opener, limits, depth)


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:  # many tools write UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return _tidy(name)


def _refusal(member: zipfile.ZipInfo, names: list[str]) -> str:
    if ".." in names:
        return "Its path leads outside the zip."
    if member.flag_bits & 1:
        return "It is locked with a password."
    # zipfile cannot stop the other methods at a given size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "It is compressed in an unusual way. Unzip it yourself, and grade the folder."
    return ""
