"""Time every notebook from a cold kernel to its last cell, one at a time, by the clock.

uv run python benchmarks/notebooks.py
"""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
TARGET_SECONDS = 10


def seconds_to_run(path: Path) -> float:
    notebook = nbformat.read(path, as_version=4)
    started = time.perf_counter()
    NotebookClient(notebook).execute()
    return time.perf_counter() - started


def main() -> int:
    slowest = 0.0
    for path in [*sorted(ROOT.glob("chapters/*.ipynb")), *sorted(ROOT.glob("solutions/*.ipynb"))]:
        seconds = seconds_to_run(path)
        slowest = max(slowest, seconds)
        print(f"{seconds:5.1f} s  {path.relative_to(ROOT)}")
    return int(slowest >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
