"""Putting a built site in a folder, without harming anything else that is there.

The site carries a list of its own files. Only files on that list are ever replaced or deleted.
"""

import shutil
from collections.abc import Iterable
from pathlib import Path

from hazen_utils.user_error import UserError

FILE_LIST = ".hazen-files"
NO_JEKYLL = ".nojekyll"  # without it, GitHub Pages drops the folders that start with _
_SYSTEM_LITTER = ("desktop.ini", "Thumbs.db")


def check_folder(out: Path) -> None:
    """Refuse a folder that is in use for something other than the site."""
    if out.exists() and not (out / FILE_LIST).is_file():
        for path in sorted(out.iterdir()):
            if not path.name.startswith(".") and path.name not in _SYSTEM_LITTER:
                raise UserError(
                    f"{out} holds other files, such as {path.name}. "
                    "Put the site in a new or empty folder."
                )


def publish(built: Path, out: Path) -> None:
    """Replace the site in ``out`` with the one in ``built``."""
    check_folder(out)
    old, new = listed_files(out), files_in(built)
    for name in sorted(new - old - {NO_JEKYLL}):
        if (out / name).exists():
            raise UserError(f"The site would overwrite {out / name}. Move that file away.")
    # Listed first, so that an interrupted copy leaves no file unaccounted for.
    list_files(out, old | new)
    remove_site(out)
    for name in new:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(built / name, out / name)
    list_files(out, new)


def remove_site(out: Path) -> None:
    """Delete the listed files, and the folders that this empties."""
    for name in listed_files(out) & files_in(out):
        (out / name).unlink()
        for folder in Path(name).parents[:-1]:
            if not any((out / folder).iterdir()):
                (out / folder).rmdir()


def files_in(folder: Path) -> set[str]:
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix() for path in paths} - {FILE_LIST}


def listed_files(out: Path) -> set[str]:
    path = out / FILE_LIST
    return set(path.read_text("utf-8", errors="replace").splitlines()) if path.exists() else set()


def list_files(out: Path, names: Iterable[str]) -> None:
    out.mkdir(parents=True, exist_ok=True)
    (out / FILE_LIST).write_text("".join(f"{name}\n" for name in sorted(names)), encoding="utf-8")
