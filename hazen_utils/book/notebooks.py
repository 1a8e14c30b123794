"""A notebook's cells, whatever has happened to the file.

nbformat would refuse a whole notebook over one repeated cell id or odd piece of metadata.
"""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple


class NotANotebook(Exception):
    """The message says why, in a sentence."""


class Cell(NamedTuple):
    number: int  # counting every kind of cell, from 1
    source: str
    kind: str = "code"
    id: str = ""
    tags: tuple[str, ...] = ()
    outputs: Any = None
    attachments: Any = None  # pictures that were pasted into a Markdown cell


def read_cells(data: bytes) -> list[Cell]:
    """Return every cell, or raise ``NotANotebook``. Before format 4, cells are in worksheets."""
    content = _parse(data)
    try:
        cells = [
            cell for sheet in content.get("worksheets") or [content] for cell in sheet["cells"]
        ]
        return [_cell(number, cell) for number, cell in enumerate(cells, start=1)]
    except (AttributeError, KeyError, TypeError):
        raise NotANotebook("It is not a notebook inside: it has no list of cells.") from None


def written(cells: list[Cell]) -> bytes:
    """Return a notebook of these cells, laid out as Jupyter saves one."""
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    language = {"name": "python", "pygments_lexer": "ipython3"}
    notebook = {
        "cells": list(map(_as_saved, cells)),
        "metadata": {"kernelspec": kernel, "language_info": language},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return f"{json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)}\n".encode()


def with_prose_edited(data: bytes, edit: Callable[[str], str]) -> bytes:
    """Return the notebook with an edit made to each of its Markdown cells."""
    cells = read_cells(data)
    return written(
        [c._replace(source=edit(c.source)) if c.kind == "markdown" else c for c in cells]
    )


def _parse(data: bytes) -> Any:
    if not data.strip():
        raise NotANotebook("The file is empty.")
    start = data[:200].decode(json.detect_encoding(data), "ignore").lstrip("\ufeff \t\r\n")
    if not start.startswith("{"):
        kind = "a web page" if start.startswith("<") else "another kind of file"
        raise NotANotebook(f"It is not a notebook inside, but {kind}.")
    problem = "its text cannot be decoded"
    for text in _decodings(data):
        try:
            return json.loads(text.lstrip("\ufeff").rstrip("\x00\x1a"), strict=False)
        except json.JSONDecodeError as error:
            problem = f"it breaks off or is garbled at line {error.lineno}"
        except (RecursionError, ValueError):
            problem = "its contents are garbled"
    raise NotANotebook(f"The file is damaged: {problem}.")


def _decodings(data: bytes) -> Iterator[str]:
    try:
        yield data.decode(json.detect_encoding(data))
    except UnicodeError:
        # A wrong guess at a code page changes only accented letters, and no answer needs them.
        # The East Asian ones come into it because half of a letter can look like a backslash.
        yield from (data.decode(page, "replace") for page in ("cp1252", "cp932", "gbk"))


def _cell(number: int, cell: dict[str, Any]) -> Cell:
    metadata = cell.get("metadata")
    tags = metadata.get("tags") if isinstance(metadata, dict) else None
    return Cell(
        number,
        _source(cell),
        cell.get("cell_type", "code"),
        str(cell.get("id", "")),
        tuple(map(str, tags)) if isinstance(tags, list) else (),
        cell.get("outputs"),
        cell.get("attachments"),
    )


def _source(cell: dict[str, Any]) -> str:
    lines = cell.get("source") or cell.get("input") or ""
    # Some old writers left the line ends out of the list.
    bare = isinstance(lines, list) and not any("\n" in line or "\r" in line for line in lines)
    text = ("\n" if bare else "").join(lines)
    text = re.sub(r"\r+\n|\r", "\n", text).replace("\ufeff", "")
    return text.encode(errors="replace").decode()


def _as_saved(cell: Cell) -> dict[str, Any]:
    saved = {
        "cell_type": cell.kind,
        "id": cell.id,
        "metadata": {"tags": cell.tags} if cell.tags else {},
        "source": cell.source.splitlines(keepends=True),
    }
    if cell.kind == "code":
        # nbval compares nothing in a cell that has no execution count.
        return saved | {
            "outputs": cell.outputs or [],
            "execution_count": 1 if cell.outputs else None,
        }
    return saved | ({"attachments": cell.attachments} if cell.attachments else {})
