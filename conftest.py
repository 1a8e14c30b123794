"""How the tests and the notebooks are run: on every core, and compiling each module once."""

import gc
import os
import sys
from pathlib import Path

import pytest

pytest_plugins = ["tests.chromium", "tests.warm_kernels", "tests.notebook_keys"]

MOST_WORKERS = 8
# Every other file has turn 0.
TURNS = {"/browser/test_pages": -3, "/test_marking.py": -2, "/solutions/": -1, "/tests/models/": 1}

# The matrices are small, so more threads would only spin on cores that other tests need.
for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """Share out whole folders. As an option in pyproject.toml, this would fail without xdist."""
    option = config.option
    if config.pluginmanager.hasplugin("xdist") and not hasattr(config, "workerinput"):
        is_whole = not option.keyword and all(Path(each).is_dir() for each in config.args)
        is_watched = option.usepdb or option.trace or option.capture == "no"
        if option.numprocesses is None and is_whole and not is_watched:
            # One more than the cores, because many tests wait for a kernel or a time limit.
            option.numprocesses = (os.cpu_count() or 1) + 1
            option.maxprocesses = option.maxprocesses or MOST_WORKERS
        if option.numprocesses and option.dist == "no":
            option.dist = "loadfile"  # a notebook's cells must run in order, in one kernel
            option.loadscopereorder = False  # see pytest_collection_modifyitems
    return (yield)


@pytest.hookimpl(trylast=True)
def pytest_configure(config):
    """Where Python may keep no compiled code, hundreds of kernels would each compile pandas."""
    if sys.dont_write_bytecode and hasattr(config, "cache"):
        sys.pycache_prefix = os.environ["PYTHONPYCACHEPREFIX"] = str(config.cache.mkdir("compiled"))
        sys.dont_write_bytecode = False
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_collection_modifyitems(items):
    """Start the longest file, and those that mostly wait. End with short ones that never do."""

    def turn(item):
        path = item.path.as_posix()
        return next((n for part, n in TURNS.items() if part in path), 0)

    items.sort(key=turn)


def pytest_collection_finish():
    gc.freeze()  # or each full collection would search every module and every test again
