"""Setting up a learner's folder, and opening JupyterLab in it."""

import os
from pathlib import Path
from urllib.parse import quote

from hazen_utils.book import places
from hazen_utils.checks import ready_made
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.course import handouts
from hazen_utils.course.sources import sources_of
from hazen_utils.user_error import UserError


def fill_folder(folder: Path, catalogue: Catalogue) -> tuple[list[str], list[str]]:
    """Copy in the files that are missing. Return those added, and those already there."""
    course = catalogue.book.roots[0]
    places.check_destination(folder, *catalogue.book.roots)
    files = handouts.folder_files(sources_of(catalogue.book))
    if not files:
        raise UserError(f"There are no notebooks in {course / 'chapters'}. Run `hazen sync`.")
    # The package has the course's keys. These others are not the learner's work, so are replaced.
    for key in catalogue.keys.values():
        if key.chapter.root != course:
            places.write_files(folder / ready_made.FOLDER, ready_made.files_of(key))
    added = [name for name, content in files.items() if _create(folder / name, content)]
    return added, [name for name in files if name not in added]


def _create(path: Path, content: bytes) -> bool:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # or the next run would take half a file for the learner's work
        raise
    return True


def open_lab(folder: Path, notebook: str) -> None:
    """Run JupyterLab in this process until the learner stops it."""
    # This Python has the library. A "python3" kernel in the user's own settings may not.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    from jupyterlab.labapp import LabApp

    options = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{quote(notebook)}",
        # Both would send a beginner off to upgrade an environment that is not theirs to manage.
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")  # as in most containers
    LabApp.launch_instance(options)  # type: ignore[no-untyped-call]
