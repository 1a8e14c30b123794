"""Names as text, and as the system wants them, whichever locale Python was started in."""

import os
import re
import unicodedata
from collections.abc import Mapping
from typing import Any, TypeVar

_UNREAD = re.compile("[\udc80-\udcff]+")
_RESERVED = re.compile(r"(con|prn|aux|nul|(com|lpt)\d)(\..*)?", re.IGNORECASE)  # on Windows
Owner = TypeVar("Owner", bound=Any)


def as_text(name: str) -> str:
    """Read a file's name or a command's argument.

    Python keeps bytes that the locale cannot read as stand-in characters, and macOS writes an
    accent apart from its letter.
    """
    name = _UNREAD.sub(lambda run: _decoded(run[0].encode(errors="surrogateescape")), name)
    return unicodedata.normalize("NFC", name)


def _decoded(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeError:
        return data.decode("cp1252", "replace")


def in_order(path: str) -> list[list[str]]:
    """Sort a file before its copies: ``f1.ipynb``, ``f1 (2).ipynb``, ``f1 (10).ipynb``."""
    stems = (re.sub(r"\.ipynb.*|\.[a-z]+$", "", name) for name in path.casefold().split("/"))
    return [
        [
            word.zfill(20) if word.isdecimal() else word
            for word in re.findall(r"\d+|[^\W\d_]+", stem)
        ]
        for stem in stems
    ]


def on_disk(name: str) -> str:
    """Return a name that can be opened. A letter that the locale lacks is written in UTF-8."""
    try:
        os.fsencode(name)
    except UnicodeError:
        return os.fsdecode(name.encode(errors="replace"))
    return name


def safe_stems(names: Mapping[Owner, str], also: str = "") -> dict[Owner, str]:
    """Give each a file name that is safe, and distinct even where case is ignored.

    It has letters, digits, ``_``, ``-`` and whatever is ``also`` allowed.
    """
    stems: dict[Owner, str] = {}
    taken = set()
    for owner in sorted(names):
        base = (
            re.sub(rf"[^\w{re.escape(also)}-]+", "_", names[owner]).strip("_-.")[:50] or "student"
        )
        stem, copy = base, 1
        while stem.casefold() in taken or _RESERVED.fullmatch(stem):
            copy += 1
            stem = f"{base.replace('.', '_')}_{copy}"
        taken.add(stem.casefold())
        stems[owner] = stem
    return stems
