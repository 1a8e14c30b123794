"""The ``hazen`` command. Each subcommand imports what it needs, so that start-up is quick."""

import argparse
import contextlib
import gc
import importlib.metadata
import io
import sys
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from hazen_utils.book import places
from hazen_utils.user_error import INTERRUPTED, UserError, path_argument

SITE = Path("_build", "html")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See `{self.prog} --help`.\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows console or a log file may lack a letter of a folder's name.
            stream.reconfigure(errors="backslashreplace")
    # jsonschema loads this optional package if it can, which takes seconds. Notebooks never use it.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    gc.set_threshold(50_000)  # imports make a great many objects, and hardly any rubbish
    words = list(sys.argv[1:] if argv is None else argv)
    parser = _parser(grading=words[:1] == ["grade"])
    args = parser.parse_args(words or ["--help"])
    try:
        return int(args.run(args))
    except argparse.ArgumentTypeError as error:  # of an argument that only the book can settle
        parser.exit(2, f"hazen {words[0]}: {error}. See `hazen {words[0]} --help`.\n")
    except UserError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except KeyboardInterrupt:
        _fail("Interrupted.")
        return INTERRUPTED


def _fail(message: str) -> int:
    print("hazen:", *message.splitlines(), file=sys.stderr)
    return 1


def _version() -> str:
    try:
        return importlib.metadata.version("hazen-utils")
    except importlib.metadata.PackageNotFoundError:  # run from a clone that was never installed
        return "(not installed)"


def _parser(grading: bool) -> argparse.ArgumentParser:
    parser = _Parser(prog="hazen", description="A course on medical decision modelling.")
    parser.add_argument("--version", action="version", version=f"hazen {_version()}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        made = commands.add_parser(name, help=summary, description=summary)
        if name not in ("assign", "new"):
            about = "a book of your own, from `hazen new`, to use with the course"
            made.add_argument("--book", type=path_argument, metavar="DIR", help=about)
        return made

    build = command("build", "build the course's site")
    build.add_argument(
        "--out",
        type=path_argument,
        default=SITE,
        metavar="DIR",
        help="where to put the site (default: %(default)s)",
    )
    build.add_argument("--no-solutions", action="store_true", help="leave the solutions out")
    build.add_argument("--open", action="store_true", help="open the site in your browser")
    build.set_defaults(run=_build)

    serve = command("serve", "open the site from this computer, so that its exercises run")
    serve.add_argument(
        "folder",
        nargs="?",
        type=path_argument,
        default=SITE,
        metavar="DIR",
        help="the site, which is built first if it is not there (default: %(default)s)",
    )
    serve.add_argument(
        "--port", type=_port, default=8000, metavar="N", help="(default: %(default)s)"
    )
    serve.add_argument("--no-browser", action="store_true", help="only print the address")
    serve.set_defaults(run=_serve)

    start = command("start", "copy the exercise notebooks to a folder and open JupyterLab there")
    start.add_argument(
        "folder",
        nargs="?",
        type=path_argument,
        default=Path(places.LEARNER_FOLDER),
        metavar="DIR",
        help="your folder; nothing in it is overwritten (default: %(default)s)",
    )
    start.add_argument("--no-lab", action="store_true", help="only copy the notebooks")
    start.set_defaults(run=_start)

    assign = command("assign", "set a different problem for each student of a class")
    about = "a gradebook's export, or a list with an id on each line"
    assign.add_argument("roster", type=path_argument, metavar="ROSTER.csv", help=about)
    about = "the assignment's folder; use it again for a late student, or the next week's questions"
    assign.add_argument("--out", type=path_argument, required=True, metavar="DIR", help=about)
    about = "the kind of problem (default: the folder's, or challenges)"
    assign.add_argument("--set", choices=["challenges", "economics"], help=about)
    about = "only the questions on a chapter or range, such as c1-c4 (default: as before, or all)"
    assign.add_argument("--chapter", action="append", help=about)
    assign.set_defaults(run=_assign)

    grade = command("grade", "grade a class's notebooks")
    if grading:
        from hazen_utils.grading import command as grade_command

        grade_command.add_arguments(grade)
        grade.set_defaults(run=grade_command.run)

    new = command("new", "for authors: start a book of your own exercises")
    new.add_argument("folder", type=path_argument, metavar="DIR", help="a new or empty folder")
    new.set_defaults(run=_new)

    sync = command("sync", "for authors: test the keys, and derive chapters/ from solutions/")
    sync.add_argument("--check", action="store_true", help="change nothing; fail if out of date")
    sync.set_defaults(run=_sync)
    return parser


def _build(args: argparse.Namespace) -> int:
    index = _built(args.out, args.book, solutions=not args.no_solutions)
    print(f"The site is ready: {index}")
    if args.open and not webbrowser.open(index.as_uri()):
        print("No browser could be started. Open that file yourself.")
    return 0


def _built(out: Path, own: Path | None, solutions: bool = True) -> Path:
    from hazen_utils.checks.proofreading import course_with
    from hazen_utils.course.site import build_site

    return build_site(out, solutions=solutions, book=course_with(own).book)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 65535")
    return int(text)


def _serve(args: argparse.Namespace) -> int:
    from hazen_utils.course import serving

    site = args.folder.resolve()
    with serving.server_for(site, args.port) as server:  # first, because a build takes minutes
        if not (site / "index.html").is_file():
            print(f"There is no site in {site} yet, so it is being built.", flush=True)
            _built(site, args.book)
        elif args.book:  # a term-time edition stays one
            print(f"Bringing the site up to date with {args.book}.", flush=True)
            _built(site, args.book, solutions=(site / "solutions").is_dir())
        address = f"http://{serving.LOOPBACK}:{server.server_port}/"
        print(f"The course is at {address}")
        print("Leave this window open; press Ctrl+C to stop.", flush=True)
        if not args.no_browser:  # some browsers do not return until they have the page
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            server.serve_forever()
    return 0


def _start(args: argparse.Namespace) -> int:
    from hazen_utils.checks.proofreading import course_with
    from hazen_utils.course import start

    folder = args.folder.resolve()
    added, kept = start.fill_folder(folder, course_with(args.book))
    if not kept:
        print(f"Copied the exercise notebooks to {folder}")
    elif added:
        print(f"Added what was missing from {folder}: {', '.join(added)}")
        print("The files that were already there are unchanged.")
    else:
        print(f"Nothing is missing from {folder}. Your files are unchanged.")
    if not args.no_lab:
        print("Opening JupyterLab. Leave this window open; press Ctrl+C twice to stop.", flush=True)
        start.open_lab(folder, min(name for name in added + kept if name.endswith(".ipynb")))
    return 0


def _assign(args: argparse.Namespace) -> int:
    from hazen_utils.assigning.setting_work import assign

    print(*assign(args.roster, args.out, args.set, args.chapter or []), sep="\n")
    return 0


def _new(args: argparse.Namespace) -> int:
    from hazen_utils.course.new_book import write_book

    write_book(args.folder.resolve())
    print(f"Your book is in {args.folder.resolve()}")
    print("Its first chapter is solutions/x1_survival.ipynb, and the key is solutions/keys/x1.py.")
    print("After an edit, test it with `hazen sync --book DIR`, where DIR is that folder.")
    return 0


def _sync(args: argparse.Namespace) -> int:
    from hazen_utils.book.chapters import Book
    from hazen_utils.checks.catalogue import Catalogue
    from hazen_utils.checks.proofreading import course_with
    from hazen_utils.course import sync

    root = args.book.resolve() if args.book else places.checkout_around(Path.cwd())
    catalogue = course_with(root) if args.book else Catalogue(Book(root))
    if args.book:
        from hazen_utils.course.rehearsal import rehearse

        for chapter in Book(root).chapters:
            rehearse(chapter)
    changed = (sync.out_of_date if args.check else sync.sync)(root, may_leak=bool(args.book))
    if args.book:
        for key in (key for key in catalogue.keys.values() if key.chapter.root == root):
            points = ", ".join(f"{id} ({points:g})" for id, points in key.points.items())
            print(f"The key of {key.chapter.stem} works. Its exercises and points: {points}.")
        for leak in sync.leaks(root):
            print(f"Note: {leak}")  # an instructor may mean to show it
    names = ", ".join(path.relative_to(root).as_posix() for path in changed)
    if changed and args.check:
        raise UserError(f"Out of date: {names}. Run `hazen sync`.")
    print(f"Updated {names}." if changed else "The chapters are up to date.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
