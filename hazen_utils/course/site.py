"""Building the site: copy the sources, run Jupyter Book on the copy, and publish the result."""

import contextlib
import hashlib
import io
import itertools
import os
import re
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from pathlib import Path

from sphinx.util.console import strip_colors

from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.course import execution, publishing, runtime, term_edition
from hazen_utils.course.sources import sources_of
from hazen_utils.user_error import UserError


def build_site(
    out: Path, *, solutions: bool = True, book: Book | None = None, work: Path | None = None
) -> Path:
    """Build the site, and return the path of its ``index.html``.

    Parameters
    ----------
    out
        The site's folder. It is changed only if the build succeeds without a warning.
    solutions
        False leaves the solutions out.
    book
        By default, the course alone.
    work
        Where results are kept between builds. By default, ``_build/work``.
    """
    out, book = out.resolve(), book or Book.course()
    work = (work or Path("_build", "work")).resolve()
    places.check_destination(out, *book.roots)
    places.check_destination(work, *book.roots)
    publishing.check_folder(out)
    if work.is_relative_to(out) or out.is_relative_to(work):
        raise UserError(f"The build works in {work}, so the site cannot go in {out}.")

    files = sources_of(book)
    with _one_at_a_time(work):
        _mirror(files if solutions else term_edition.without_solutions(files), work / "source")
        inputs = repr((files, solutions, execution.fingerprint(work / "source")))
        done = work / f"built-{hashlib.sha256(inputs.encode()).hexdigest()[:16]}"
        if not (done.exists() and runtime.is_whole(work / "html")):
            for marker in work.glob("built-*"):
                marker.unlink()
            shutil.rmtree(work / "html", ignore_errors=True)
            _run_jupyter_book(work / "source", work / "html", book)
            done.touch()
        publishing.publish(work / "html", out)
    return out / "index.html"


@contextlib.contextmanager
def _one_at_a_time(work: Path) -> Iterator[None]:
    """Keep two builds from mixing their editions. SQLite's lock is portable and dies with us."""
    work.mkdir(parents=True, exist_ok=True)
    (work / "lock").touch()  # for a plain error if the folder is read-only
    with contextlib.closing(sqlite3.connect(work / "lock", timeout=1)) as lock:
        for attempt in itertools.count():
            try:
                lock.execute("BEGIN EXCLUSIVE")
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
                if attempt == 0:
                    print("Waiting for another build in this folder to finish.", flush=True)
        yield


def _mirror(files: dict[str, bytes], folder: Path) -> None:
    """Make the folder hold just these files. Sphinx rereads only those that this rewrites."""
    for name in publishing.files_in(folder) - set(files):
        (folder / name).unlink()
    for name, content in files.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


def _run_jupyter_book(source: Path, html: Path, book: Book) -> None:
    from jupyter_book.sphinx import build_sphinx  # type: ignore[import-untyped]

    with contextlib.redirect_stderr(io.StringIO()) as complaints:
        result = build_sphinx(
            source,
            html,
            noconfig=True,
            path_config=source / "_config.yml",
            confoverrides={
                "latex_individualpages": False,
                # The course's rule against skipping a level of heading does not bind an instructor.
                "suppress_warnings": ["myst.domains", *["myst.header"] * len(book.roots[1:])],
                "hazen_roots": list(map(str, book.roots)),
            },
            quiet=True,
            warningiserror=True,
            keep_going=True,
        )
    if isinstance(result, KeyboardInterrupt):
        raise result
    if isinstance(cause := getattr(result, "orig_exc", None), UserError):
        raise cause
    if result:
        print(_readable(complaints.getvalue(), source), file=sys.stderr)
        raise UserError("The build failed for the reasons above. No site was written.")


def _readable(complaints: str, source: Path) -> str:
    """Name the author's files instead of their copies, and cells instead of coded line numbers."""
    text = strip_colors(complaints).replace(f"{source}{os.sep}", "").strip()
    return re.sub(r"\.ipynb:(\d+)\d{4}:", r".ipynb, cell \1:", text)
