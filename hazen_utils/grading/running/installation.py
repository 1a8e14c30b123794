"""The Python and the packages that run the notebooks, which may not be a student's own."""

import hashlib
import importlib.metadata
import os
import pkgutil
import platform
import re
import site
import sys
from pathlib import Path

from hazen_utils.book import places

_PARTS_THAT_MARK = ("book", "cases", "checks", "grading", "judge", "models")
_LIBRARIES = ("numpy", "pandas", "scipy")
# What Python says when code that ran elsewhere meets another version.
_CHANGED = re.compile(
    r"unexpected keyword argument|takes no keyword arguments|0-dimensional arrays|is read-only"
    r"|was removed|(partially initialized )?module '[\w.]+' .*has no attribute"
)


def versions() -> str:
    libraries = (f"{name} {importlib.metadata.version(name)}" for name in _LIBRARIES)
    return ", ".join([f"Python {platform.python_version()}", *libraries])


def digest() -> str:
    """Change whenever the library does, or Python, or anything that a notebook could import."""
    course = places.read_files(places.PACKAGE, *_PARTS_THAT_MARK)
    # Code that was copied in, or is on PYTHONPATH, has no version number to go by.
    folders = list(filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)))
    searched = [*site.getsitepackages(), site.getusersitepackages(), *folders]
    modules = {module.name for module in pkgutil.iter_modules(searched)}
    loose = [path for f in folders for p in ("*.py", "*/*.py") for path in Path(f).glob(p)]
    edits = {(str(path), path.stat().st_mtime_ns) for path in loose if path.is_file()}
    everything = (course, places.installed_versions(), sys.version, sorted(modules), sorted(edits))
    return hashlib.sha256(ascii(everything).encode()).hexdigest()


def may_be_to_blame(error: BaseException) -> bool:
    """Say whether the same code might have run on the student's own computer."""
    if isinstance(error, ImportError | SyntaxError | FileNotFoundError):
        return True
    if isinstance(error.__context__, FileNotFoundError) or _CHANGED.search(str(error)):
        return True
    if isinstance(error, AttributeError) and _library_of(type(error.obj).__module__):
        return True
    # Of the three, only pandas has changed what everyday code means.
    step = error.__traceback__
    while step and _library_of(step.tb_frame.f_globals.get("__name__")) != "pandas":
        step = step.tb_next
    return step is not None or _library_of(type(error).__module__) == "pandas"


def _library_of(module: object) -> str:
    package = str(module).partition(".")[0]
    return package if package in _LIBRARIES else ""
