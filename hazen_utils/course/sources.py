"""The files that a site or a learner's folder is made from: the course's, and an instructor's."""

import contextlib
import fnmatch
import posixpath
from typing import Any

import yaml

from hazen_utils.book import own_book, places
from hazen_utils.book.chapters import Book
from hazen_utils.course import sync
from hazen_utils.user_error import UserError


def sources_of(book: Book) -> dict[str, bytes]:
    """An instructor's exercise notebooks are derived afresh, so that they are never out of date."""
    course, *others = book.roots
    files = places.read_sources(course)
    for name in places.SETTINGS:
        try:
            if not isinstance(yaml.safe_load(files.get(name, b"")), dict):
                raise UserError(f"{name} holds no settings.")
        except yaml.YAMLError as error:
            raise UserError(f"{name} cannot be read: {' '.join(str(error).split())}") from error
    # Only a reminder: it is `hazen sync --check` and the tests that insist.
    with contextlib.suppress(UserError):
        if sync.out_of_date(course):
            print("Note: chapters/ and solutions/ are out of step. Run `hazen sync`.")
    for root in others:
        names = [chapter.stem for chapter in Book(root).chapters]
        files["_toc.yml"] = _with_part(files, own_book.title_of(root), names)
        files = places.read_files(root, "solutions") | files | sync.derived(root)
    return files


def _with_part(files: dict[str, bytes], caption: str, stems: list[str]) -> bytes:
    """List more chapters after the course's own, and their solutions after its solutions."""
    contents = yaml.safe_load(files["_toc.yml"])
    pages = [posixpath.splitext(name)[0] for name in files if name.endswith(places.PAGE_SUFFIXES)]
    parts: list[dict[str, Any]] = contents["parts"]
    for part in parts:  # a pattern such as chapters/d* must not catch the new ones
        part["chapters"] = [
            listed
            for entry in part["chapters"]
            for listed in [{"file": p} for p in _matching(pages, entry.get("glob", ""))] or [entry]
        ]

    def last_with(folder: str) -> int:
        firsts = [part["chapters"][0].get("file", "") for part in parts]
        return max(place for place, first in enumerate(firsts) if first.startswith(folder))

    parts[last_with("solutions/")]["chapters"] += [{"file": f"solutions/{s}"} for s in stems]
    own = {"caption": caption, "chapters": [{"file": f"chapters/{s}"} for s in stems]}
    parts.insert(last_with("chapters/") + 1, own)
    return yaml.safe_dump(contents).encode()


def _matching(pages: list[str], pattern: str) -> list[str]:
    """In the table of contents, ``*`` does not reach into a folder. In ``fnmatch`` it does."""
    return [p for p in fnmatch.filter(pages, pattern) if p.count("/") == pattern.count("/")]
