"""What each file in a download is: a notebook, something that one might use, or neither."""

import hashlib
import json
import re
from dataclasses import dataclass, replace
from pathlib import Path

from hazen_utils.book.dependencies import defines
from hazen_utils.book.notebooks import NotANotebook
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.intake.files import File, is_archive, walk
from hazen_utils.grading.intake.platforms import PLATFORMS
from hazen_utils.grading.intake.senders import Download
from hazen_utils.grading.intake.words import Vocabulary
from hazen_utils.grading.limits import Limits
from hazen_utils.grading.recognising import COPIED, Unreadable, recognised
from hazen_utils.grading.records import Parts, Replies, Written

_HELPER = re.compile(r"\.(py|csv|tsv|txt|json|ya?ml|toml|xlsx|np[yz]|dat)$", re.IGNORECASE)


@dataclass(frozen=True)
class Content:
    """A notebook has a ``chapter``, and any other file a ``reason``.

    ``kept`` holds a notebook's code, or the whole of a file that a notebook might use.
    """

    chapter: str = ""
    kept: Path | None = None
    doubts: tuple[str, ...] = ()
    passed_own_check: frozenset[str] = frozenset()
    reason: str = ""
    unreadable: bool = False
    has_answers: bool = False
    written: Written = ()
    replies: Replies = ()
    problem_code: str = ""


def read_all(
    source: Path, limits: Limits, scratch: Path, catalogue: Catalogue
) -> tuple[dict[Parts, Content], Download]:
    """Read every file in a notebook, folder or archive, in the order of their names."""
    contents: dict[Parts, Content] = {}
    receipts, folders = {}, []
    for file in walk(source, limits):
        parts = _unused(file.parts, contents)
        owner = next((each for each in PLATFORMS if each.is_receipt(file.parts)), None)
        if file.is_folder:
            folders.append(file.parts)
        elif owner and not file.problem:
            receipts[parts] = _text(file.data)
            contents[parts] = Content(reason=f"It is {owner.name}'s receipt.")
        else:
            contents[parts] = _read(file, scratch, catalogue)
    in_use = {parts[:depth] for parts in contents for depth in range(len(parts) + 1)}
    in_use |= {folder[:-1] for folder in folders}
    empty = Content(reason="The folder is empty.")
    contents |= {(*folder, ""): empty for folder in folders if folder not in in_use}
    contents = dict(sorted(contents.items(), key=lambda pair: pair[0]))
    chapters = {parts: each.chapter for parts, each in contents.items()}
    return contents, Download(chapters, receipts, Vocabulary(catalogue.chapters.values()))


def _unused(parts: Parts, taken: dict[Parts, Content]) -> Parts:
    """An archive can hold two files of one name."""
    while parts in taken:
        parts = (*parts[:-1], f"{parts[-1]} (again)")
    return parts


def _read(file: File, scratch: Path, catalogue: Catalogue) -> Content:
    name = file.parts[-1]
    promising = ".ipynb" in name.lower() or is_archive(name)
    if file.problem:
        return Content(reason=file.problem, unreadable=promising)
    try:
        notebook = recognised(file.data, catalogue)
    except NotANotebook as problem:
        if promising and not re.search(r"\.(pdf|html|py)$", name, re.IGNORECASE):
            return Content(reason=str(problem), unreadable=True)
        is_script = name.lower().endswith(".py")
        any_answer = f"(?:{'|'.join(each.function for each in catalogue.exercises.values())})"
        return Content(
            kept=_keep(file.data, scratch) if _HELPER.search(name) else None,
            reason="It is not a notebook.",
            has_answers=is_script and defines(_text(file.data), any_answer),
        )
    except Unreadable as problem:
        return Content(reason=str(problem), unreadable=True)
    # A student who hands in the whole course has not thereby done its exercises.
    in_place = file.parts[1:][-2:] == ("solutions", f"{notebook.chapter}.ipynb")
    if in_place and COPIED in notebook.doubts:
        return Content(reason="It is the course's own solution.")
    code = _keep(json.dumps([(c.number, c.source) for c in notebook.cells]).encode(), scratch)
    doubts, passed = tuple(notebook.doubts), notebook.passed_own_check
    written, replies = tuple(notebook.written.items()), tuple(notebook.replies.items())
    content = Content(notebook.chapter, code, doubts, passed, written=written, replies=replies)
    return replace(content, problem_code=notebook.problem_code)


def _keep(data: bytes, scratch: Path) -> Path:
    path = scratch / hashlib.sha256(data).hexdigest()
    path.write_bytes(data)
    return path


def _text(data: bytes) -> str:
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeError:
        return data.decode("cp1252", "replace")
