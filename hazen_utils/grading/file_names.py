"""Names as text, and as the system wants them, whichever locale Python was started in."""

import os
import re
import unicodedata

_UNREAD = re.compile("[\udc80-\udcff]+")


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
