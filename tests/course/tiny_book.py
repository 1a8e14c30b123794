"""A made-up book of one short chapter, with the course's real settings."""

import contextlib
import json
import os
import shutil
import subprocess
import sys

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hazen_utils.book import places
from hazen_utils.course import sync

CHAPTER = "a1_doubling.ipynb"
# Single words, so that neither highlighting nor the search index splits them.
ANSWER, DISCUSSION, ADVICE = "zebrafish", "quokka", "narwhal"

TOC = """\
format: jb-book
root: docs/index
parts:
  - caption: Chapters
    chapters:
      - glob: chapters/*
  - caption: Solutions
    chapters:
      - glob: solutions/*
  - caption: Reference
    chapters:
      - file: docs/setup
"""
EXERCISE = f"""\
def double(x):
    ### BEGIN SOLUTION
    {ANSWER} = x + x + 0 * len("padding")
    return {ANSWER}
    ### END SOLUTION"""
# As in `hazen`: jsonschema would take a second to load a package that it never uses.
BUILD_FOR_EACH_LINE = """
import contextlib, io, json, sys
sys.modules["rfc3987_syntax"] = None
from jupyter_book.cli.main import main
for _ in sys.stdin:
    said = io.StringIO()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(said):
        try:
            main(["build", ".", "-W", "--keep-going"])
        except (SystemExit, Exception) as end:
            has_failed = getattr(end, "code", 1) != 0
    print(json.dumps([has_failed, said.getvalue()]), flush=True)
"""


def write(root):
    """Write the book into a folder, and return the folder."""
    cells = [
        new_markdown_cell(
            "# A1. Doubling\n\nTwice $x$ is $2x$. See [the start](../docs/index.md)."
        ),
        new_code_cell("print('result', 6 * 7)"),
        new_code_cell(EXERCISE),
        new_markdown_cell(f"Think of a {DISCUSSION}.", metadata={"tags": ["solution"]}),
        new_markdown_cell(f"Advise a {ADVICE}.", metadata={"tags": ["model-answer"]}),
    ]
    files = {
        "_config.yml": (places.root() / "_config.yml").read_text(encoding="utf-8"),
        "_toc.yml": TOC,
        "docs/index.md": f"# Front\n\nRead [the worked answer](../solutions/{CHAPTER}).\n",
        "docs/setup.md": '# Set up\n\nGet <a href="../hazen-notebooks.zip" download>the zip</a>.\n',
        "docs/_static/look.css": "p { color: black; }\n",
        "docs/_static/more/look.js": "// nothing\n",
        f"solutions/{CHAPTER}": nbformat.writes(new_notebook(cells=cells)),
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    sync.sync(root)
    return root


def write_clone(root):
    """Write the book with its own copy of the package, as in a clone of the course."""
    write(root)
    shutil.copytree(places.PACKAGE, root / "hazen_utils", ignore=shutil.ignore_patterns("__py*__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", "docs/licence.md", ".gitignore"):
        shutil.copy(places.root() / name, root / name)
    return root


def copy_runtime(folder):
    """Spare a build in this folder from fetching the browser's Python, if the course has it."""
    if (fetched := places.root() / "_build/work/runtime").is_dir():
        shutil.copytree(fetched, folder / "_build/work/runtime")


def replace(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def edit_chapter(root, old, new):
    replace(root / "solutions" / CHAPTER, old, new)
    sync.sync(root)


def page(site, folder="chapters"):
    return (site / folder / CHAPTER).with_suffix(".html").read_text(encoding="utf-8")


@contextlib.contextmanager
def plain_jupyter_book(clone):
    """Yield a function that builds a clone. One Python serves, since Sphinx is slow to load."""
    command, pipe = [sys.executable, "-c", BUILD_FOR_EACH_LINE], subprocess.PIPE
    environment = _with_library(clone)
    with subprocess.Popen(command, cwd=clone, env=environment, stdin=pipe, stdout=pipe) as builder:

        def build():
            builder.stdin.write(b"\n")
            builder.stdin.flush()
            return json.loads(builder.stdout.readline())

        yield build


def _with_library(folder):
    return {**os.environ, "PYTHONPATH": str(folder), "PYTHONUTF8": "1"}


def python(*arguments, cwd, library):
    """Run Python with the ``hazen_utils`` that is in the folder ``library``."""
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env=_with_library(library),
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
