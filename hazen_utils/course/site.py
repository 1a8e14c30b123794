"""Building the site: copy the sources, run Jupyter Book on the copy, and publish the result."""

import contextlib
import io
import os
import shutil
import sys
from pathlib import Path

from hazen_utils.course import book, publishing
from hazen_utils.user_error import UserError


def build_site(
    out: Path, *, solutions: bool = True, root: Path | None = None, work: Path | None = None
) -> Path:
    """Build the site, and return the path of its ``index.html``.

    Parameters
    ----------
    out
        The site's folder. It is changed only if the build succeeds without a warning.
    solutions
        False leaves the solutions out.
    root
        The book's sources. By default, the course's own.
    work
        Where results are kept between builds. By default, ``_build/work``.
    """
    out, root = out.resolve(), (root or book.root()).resolve()
    work = (work or Path("_build", "work")).resolve()
    publishing.check_folder(out)
    files = book.read_files(root, *book.SETTINGS, *book.FOLDERS)
    _mirror(files, work / "source")
    shutil.rmtree(work / "html", ignore_errors=True)
    _run_jupyter_book(work / "source", work / "html")
    publishing.publish(work / "html", out)
    return out / "index.html"


def _mirror(files: dict[str, bytes], folder: Path) -> None:
    """Make the folder hold just these files. Sphinx rereads only those that this rewrites."""
    for name in publishing.files_in(folder) - set(files):
        (folder / name).unlink()
    for name, content in files.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


def _run_jupyter_book(source: Path, html: Path) -> None:
    from jupyter_book.sphinx import build_sphinx  # type: ignore[import-untyped]

    with contextlib.redirect_stderr(io.StringIO()) as complaints:
        result = build_sphinx(
            source,
            html,
            noconfig=True,
            path_config=source / "_config.yml",
            confoverrides={"latex_individualpages": False},
            quiet=True,
            warningiserror=True,
            keep_going=True,
        )
    if isinstance(result, KeyboardInterrupt):
        raise result
    if result:
        # The author has to mend the original, so leave the copy's folder out of the paths.
        print(complaints.getvalue().replace(f"{source}{os.sep}", "").strip(), file=sys.stderr)
        raise UserError("The build failed for the reasons above. No site was written.")
