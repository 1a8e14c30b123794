"""Time a cold build of the site and a rebuild after editing one chapter, and weigh its pages.

    uv run python benchmarks/build.py

It works on a copy of the course in a temporary folder. Each build is a whole `hazen build`
process, timed by the clock. The edit adds a line of code to one chapter, so both of its variants
run again. A page's weight is its HTML and the images that it loads, uncompressed, without the
theme and maths files that all pages share.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import unquote

import nbformat

from hazen_utils.book import places
from hazen_utils.course import sync

COLD_LIMIT = 240  # seconds, on two cores
REBUILD_LIMIT = 0.25  # of the cold build
PAGE_LIMIT = 2_000_000  # bytes


def copy_course(root: Path) -> None:
    for name in places.SETTINGS:
        shutil.copy(places.root() / name, root)
    for name in (*places.FOLDERS, places.PACKAGE.name):
        shutil.copytree(places.root() / name, root / name)


def timed_build(root: Path) -> float:
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "hazen_utils.cli", "build"],
        cwd=root,
        env={**os.environ, "PYTHONPATH": str(root)},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return time.perf_counter() - started


def edit_chapter(root: Path, chapter: str) -> None:
    path = root / "solutions" / f"{chapter}.ipynb"
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell('print("edited", "for the benchmark")'))
    nbformat.write(notebook, path)
    sync.sync(root)


def weight(page: Path) -> int:
    images = set(re.findall(r'src="([./]*_images/[^"]+)"', page.read_text(encoding="utf-8")))
    files = [page, *(page.parent / unquote(image) for image in images)]
    return sum(path.stat().st_size for path in files)


def main() -> int:
    chapters = sorted(path.stem for path in (places.root() / "solutions").glob("*.ipynb"))
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--chapter", choices=chapters, default="c4_markov_model", help="to edit")
    chapter = parser.parse_args().chapter

    with tempfile.TemporaryDirectory() as folder:
        root, site = Path(folder), Path(folder, "_build", "html")
        copy_course(root)
        cold = timed_build(root)
        edit_chapter(root, chapter)
        rebuild = timed_build(root)
        if b"edited for the benchmark" not in (site / "chapters" / f"{chapter}.html").read_bytes():
            sys.exit("The rebuild does not show the edit.")
        weights = {page.relative_to(site).as_posix(): weight(page) for page in site.rglob("*.html")}

    heaviest = max(weights, key=weights.get)
    print(f"{len(weights)} pages, {2 * len(chapters)} chapter notebooks, {os.cpu_count()} cores")
    print(f"Cold build:    {cold:.0f} s (target: under {COLD_LIMIT} s)")
    print(
        f"Rebuild:       {rebuild:.0f} s after editing {chapter}, "
        f"{rebuild / cold:.2f} of the cold build (target: under {REBUILD_LIMIT})"
    )
    print(
        f"Heaviest page: {weights[heaviest] / 1e6:.2f} MB, {heaviest} "
        f"(target: at most {PAGE_LIMIT / 1e6:.0f} MB)"
    )
    met = cold < COLD_LIMIT and rebuild < REBUILD_LIMIT * cold and weights[heaviest] <= PAGE_LIMIT
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
