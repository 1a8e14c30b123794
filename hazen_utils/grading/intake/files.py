"""Walking a folder or archive. An archive's files are read into memory one by one, not unpacked."""

import contextlib
import functools
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from hazen_utils.grading.file_names import as_text
from hazen_utils.grading.limits import MB, Limits
from hazen_utils.grading.recognising import Unreadable
from hazen_utils.grading.records import Parts
from hazen_utils.grading.store import STATE
from hazen_utils.user_error import UserError

_LITTER = re.compile(
    r"\.[^.].*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|Icon\r|~\$.*|.*~|#.*#"
    r"|.*\.(swp|pyc)|.*Zone\.Identifier",
    re.IGNORECASE,
)
# A student's zip inside the platform's, inside a zip of the instructor's own.
_DEEPEST_ARCHIVE = 3
# Canvas numbers a second upload before the last dot: work.tar-1.gz.
_ARCHIVE = re.compile(r"(\.tar[^.]*)?\.(zip|tar|tgz|gz|bz2|xz|7z|rar|zst)$", re.IGNORECASE)
_READ_ERRORS = (
    *(OSError, EOFError, RuntimeError, ValueError),
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
)
_LINK = "It is a link to another place, and was not followed."
_OUTSIDE = "Its path leads outside the zip."


@dataclass(frozen=True)
class File:
    """``problem`` says why there is no ``data``. An archive counts as a folder in ``parts``."""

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
    elif is_archive(source.name) or _starts_like_a_zip(source):
        try:
            with source.open("rb") as file:
                yield from _in_archive(file, source.name, (), limits, depth=1)
        except Unreadable as problem:
            raise UserError(f"{source}: {problem}") from None
    else:
        yield from _on_disk(source, (as_text(source.name),), limits)


def is_archive(name: str) -> bool:
    return bool(_ARCHIVE.search(name))


def without_archive_suffix(name: str) -> str:
    return _ARCHIVE.sub("", name) or name


def _starts_like_a_zip(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def _in_folder(folder: Path, above: Parts, limits: Limits) -> Iterator[File]:
    for path in sorted(folder.iterdir()):
        parts = (*above, as_text(path.name))
        try:
            if _LITTER.fullmatch(path.name):
                continue
            if path.is_symlink():
                yield File(parts, problem=_LINK)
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
        if not is_archive(parts[-1]):
            yield File(parts, data)
        elif depth < _DEEPEST_ARCHIVE:
            yield File(parts, is_folder=True)
            yield from _in_archive(io.BytesIO(data), parts[-1], parts, limits, depth + 1)
        else:
            raise Unreadable("It is an archive inside too many others.")
    except Unreadable as problem:
        yield File(parts, problem=str(problem))
    except _READ_ERRORS as error:
        yield File(parts, problem=f"It cannot be read: {getattr(error, 'strerror', error)}.")


def _in_archive(
    source: IO[bytes], name: str, above: Parts, limits: Limits, depth: int
) -> Iterator[File]:
    is_zip = source.read(2) == b"PK" or name.lower().endswith(".zip")
    source.seek(0)
    yield from (_in_zip if is_zip else _in_tar)(source, above, limits, depth)


def _in_tar(source: IO[bytes], above: Parts, limits: Limits, depth: int) -> Iterator[File]:
    try:
        with tarfile.open(fileobj=source, encoding="utf-8") as archive:
            for member in archive:
                # Unlike a zip, it must be unpacked even to pass over a file.
                _refuse_too_big(member.offset_data + member.size, limits)
                if not (names := _names_in(member.name)):
                    continue
                parts = (*above, *names)
                if ".." in names:
                    yield File(parts, problem=_OUTSIDE)
                elif member.isdir():
                    yield File(parts, is_folder=True)
                elif not member.isfile():
                    yield File(parts, problem=_LINK)
                else:
                    opener = functools.partial(tarfile.ExFileObject, archive, member)
                    yield from _read(parts, member.size, opener, limits, depth)
    except _READ_ERRORS:
        raise Unreadable(
            "It is an archive that is damaged, or neither a zip nor a tar. Unpack it yourself, "
            "in the same place."
        ) from None


def _names_in(path: str) -> list[str]:
    """Split a path in an archive. Litter has no names."""
    names = [name for name in re.split(r"[/\\]", as_text(path)) if name not in ("", ".")]
    return [] if any(map(_LITTER.fullmatch, names)) else names


def _refuse_too_big(size: int, limits: Limits) -> None:
    if size > limits.zip_mb * MB:
        raise Unreadable(
            f"The zip holds {size / MB:,.1f} MB, over the limit of {limits.zip_mb:g} MB (--zip-mb)."
        )


def _in_zip(source: IO[bytes], above: Parts, limits: Limits, depth: int) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(source)
    except _READ_ERRORS:
        raise Unreadable("The zip is damaged or incomplete.") from None
    with archive:
        members = archive.infolist()
        # A file over its own limit is never read, so it cannot use up the whole class's.
        size = sum(m.file_size for m in members if m.file_size <= limits.file_mb * MB)
        _refuse_too_big(size, limits)
        for member in members:
            if not (names := _names_in(_name(member))):
                continue
            parts = (*above, *names)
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
    return name


def _refusal(member: zipfile.ZipInfo, names: list[str]) -> str:
    if ".." in names:
        return _OUTSIDE
    if member.flag_bits & 1:
        return "It is locked with a password."
    # zipfile cannot stop the other methods at a given size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "It is compressed in an unusual way. Unzip it yourself, and grade the folder."
    return ""
