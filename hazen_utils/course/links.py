"""Rewriting the links between pages, for when some pages are moved or left out."""

import posixpath
import re
from collections.abc import Callable
from typing import NamedTuple

from hazen_utils.book.notebooks import NotANotebook, with_prose_edited
from hazen_utils.user_error import UserError

_TARGET = r"(?P<target>[\w./-]+\.(?:ipynb|md|html|zip))(?P<anchor>#[\w.-]*)?"
_LINKS = [
    re.compile(rf"\[(?P<text>[^\[\]]*)\]\({_TARGET}\)"),
    re.compile(rf'<a [^>]*href="{_TARGET}"[^>]*>(?P<text>.*?)</a>', re.DOTALL),
]


class Link(NamedTuple):
    text: str
    target: str  # from the top of the book, such as "docs/slips.md"
    anchor: str
    markup: str


def rewrite(name: str, content: bytes, replace: Callable[[Link], str]) -> bytes:
    """Return a page with other markup in place of each of its links to the rest of the book."""

    def replacement(match: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), match["target"]))
        return replace(Link(match["text"], target, match["anchor"] or "", match[0]))

    def edit(prose: str) -> str:
        for pattern in _LINKS:
            prose = pattern.sub(replacement, prose)
        return prose

    return edit_prose(name, content, edit)


def targets(name: str, content: bytes) -> set[str]:
    """Return the files of the book that a page links to."""
    found = set()

    def note(link: Link) -> str:
        found.add(link.target)
        return link.markup

    rewrite(name, content, note)
    return found


def edit_prose(name: str, content: bytes, edit: Callable[[str], str]) -> bytes:
    """Apply an edit to a Markdown page, or to each Markdown cell of a notebook."""
    try:
        if name.endswith(".md"):
            return edit(content.decode("utf-8-sig")).encode()
        return with_prose_edited(content, edit)
    except (UnicodeError, NotANotebook) as error:
        raise UserError(f"{name} cannot be read: {error}") from error
