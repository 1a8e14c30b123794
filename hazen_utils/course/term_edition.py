"""The book's sources without the solutions. What Sphinx is never given, it cannot publish."""

import re
from typing import Any

import yaml

from hazen_utils.book import places, variants
from hazen_utils.book.notebooks import read_cells, written
from hazen_utils.book.writing import MODEL_ANSWER_TAG
from hazen_utils.course import links

_SOLUTIONS = "solutions/"


def without_solutions(files: dict[str, bytes]) -> dict[str, bytes]:
    """Drop the solutions and model answers, their entries in the contents, and links to them."""
    kept = {name: content for name, content in files.items() if not name.startswith(_SOLUTIONS)}
    kept["_toc.yml"] = yaml.safe_dump(_pruned(yaml.safe_load(files["_toc.yml"]))).encode()
    for name, content in kept.items():
        if name.endswith(places.PAGE_SUFFIXES):
            kept[name] = links.rewrite(name, links.edit_prose(name, content, _uninvited), _unlinked)
        if name.endswith(".ipynb"):
            cells = read_cells(kept[name])
            kept[name] = written([cell for cell in cells if MODEL_ANSWER_TAG not in cell.tags])
    return kept


def _uninvited(prose: str) -> str:
    return re.sub(rf"\s*{re.escape(variants.INVITATION)}.*", "", prose)


def _unlinked(link: links.Link) -> str:
    return link.text if link.target.startswith(_SOLUTIONS) else link.markup


def _pruned(entry: dict[str, Any]) -> dict[str, Any]:
    """Return an entry of the table of contents, or nothing if it only led to solutions."""
    if str(entry.get("file") or entry.get("glob")).startswith(_SOLUTIONS):
        return {}
    kept = dict(entry)
    for key in ("parts", "chapters", "sections"):
        if children := list(filter(None, map(_pruned, kept.pop(key, [])))):
            kept[key] = children
    return kept if kept.keys() & {"root", "file", "glob", "url", "chapters"} else {}
