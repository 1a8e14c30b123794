"""The results folder, and the marks kept in it so that a second run can skip what is done.

Format 1 is ``.hazen-grading/folder.json``, which holds ``format`` and the ``files`` that grading
wrote, and one ``.hazen-grading/marks/KEY.json`` a notebook. Later releases must go on reading it.
Other records beside these may be missing, and earlier releases pass them over.
"""

import dataclasses
import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from hazen_utils.grading.file_names import on_disk
from hazen_utils.grading.records import Marks
from hazen_utils.judge.verdict import Verdict
from hazen_utils.user_error import UserError, refuse_file_in_the_way

STATE = ".hazen-grading"
FORMAT = 1


class Store:
    """Only files that an earlier run wrote are ever replaced or deleted."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._index = folder / STATE / "folder.json"
        refuse_file_in_the_way(folder)
        self._files = self._listed_files() if self._index.exists() else set()

    def _listed_files(self) -> set[str]:
        try:
            index = json.loads(self._index.read_bytes())
            if index["format"] > FORMAT:
                raise UserError(
                    f"{self.folder} was written by a newer release of the course. Use that "
                    "release, or give --out a new folder."
                )
            return set(map(str, index["files"]))
        except (ValueError, KeyError, TypeError):
            raise UserError(f"{self._index} is damaged. Give --out a new folder.") from None

    def path(self, name: str) -> Path:
        return self.folder / on_disk(name)

    def claim(self, names: Iterable[str]) -> None:
        """Make sure that writing these files would destroy nothing, and note them as ours."""
        names, ours = set(names), {name.casefold() for name in self._files}
        for name in sorted(names):
            if name.casefold() not in ours and self.path(name).exists():
                raise UserError(
                    f"Grading would overwrite {self.folder / name}, which it did not write. "
                    "Move that file, or give --out a new folder."
                )
        self._list(self._files | names)

    def write(self, name: str, content: bytes) -> None:
        if name not in self._files:
            self.claim([name])
        try:
            replace_file(self.path(name), content)
        except PermissionError:
            raise UserError(
                f"{self.folder / name} cannot be written. If it is open in Excel, close it and "
                "run this again: the marks are kept."
            ) from None

    def write_once(self, name: str, content: bytes) -> None:
        """Start a file that is the instructor's from then on."""
        if not os.path.lexists(self.path(name)):
            replace_file(self.path(name), content)

    def remove(self, pattern: str, keeping: set[str]) -> None:
        """Delete those of our files that fit the pattern and are no longer wanted."""
        stale = {name for name in self._files - keeping if re.fullmatch(pattern, name)}
        for name in stale:
            self.path(name).unlink(missing_ok=True)
        self._list(self._files - stale)

    def _list(self, files: set[str]) -> None:
        self._files = files
        replace_file(self._index, json.dumps({"format": FORMAT, "files": sorted(files)}).encode())

    def remember(self, name: str, record: Mapping[str, Any]) -> None:
        replace_file(self.folder / STATE / name, json.dumps(record).encode())

    def recall(self, name: str) -> dict[str, Any]:
        path = self.folder / STATE / name
        try:
            return dict(json.loads(path.read_bytes())) if path.exists() else {}
        except (ValueError, TypeError):
            raise UserError(f"{path} is damaged. Delete it: the marks are kept.") from None

    def save(self, key: str, marks: Marks, limits: list[float]) -> None:
        record = dataclasses.asdict(marks) | {"limits": limits}
        del record["points"]  # they are the key's
        replace_file(self._record(key), json.dumps(record).encode())

    def forget(self, key: str) -> None:
        self._record(key).unlink(missing_ok=True)

    def load(self, key: str, points: Mapping[str, float], limits: list[float]) -> Marks | None:
        """Return the stored marks, unless they are missing or these limits could change them."""
        try:
            record: dict[str, Any] = json.loads(self._record(key).read_bytes())
            verdicts = {id: Verdict(**verdict) for id, verdict in record["verdicts"].items()}
            marks = Marks(points, verdicts, list(record["doubts"]), record["hit_a_limit"])
            marks.answers = dict(record.get("answers", {}))
            no_tighter = all(new >= old for new, old in zip(limits, record["limits"], strict=True))
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return None
        still_hold = limits == record["limits"] or (no_tighter and not marks.hit_a_limit)
        return marks if still_hold else None

    def _record(self, key: str) -> Path:
        return self.folder / STATE / "marks" / f"{key}.json"


def replace_file(path: Path, content: bytes) -> None:
    """Write all of a file or none of it, however the run ends."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.getpid()}-{path.name}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
