"""Fixtures that tests in more than one folder use."""

import contextlib
import gc
import os
import pickle
import shutil
import sys
from functools import cache
from pathlib import Path

import pytest

from hazen_utils.book import chapters, places
from hazen_utils.checks import making


@pytest.fixture(scope="session")
def course():
    """Imported only here, because no worker starts until this file has been loaded."""
    from tests.the_course import COURSE

    return COURSE


@pytest.fixture(scope="session", autouse=True)
def versions_read_once():
    """Every build and every grading asks for them, and no test installs into this environment."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(places, "installed_versions", cache(places.installed_versions))
        yield


@pytest.fixture(scope="session", autouse=True)
def course_read_once(course):
    """Every command reads the course's own notebooks, and no test edits them."""
    read, chapter_at = {each.path: each for each in course.book.chapters}, chapters.Chapter
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chapters, "Chapter", lambda path: read.get(path) or chapter_at(path))
        yield


@pytest.fixture(scope="module", autouse=True)
def old_objects_set_aside():
    """Each full collection, and each of Sphinx's builds, would search them all again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory, pytestconfig):
    """A temporary folder that all the workers of this run share."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if hasattr(pytestconfig, "workerinput") else own


@pytest.fixture(scope="session", autouse=True)
def keys_made_once(run_folder, course):
    """Every worker needs the same keys, so the first to make one leaves it for the rest."""
    from hazen_utils.grading.running.trials import SEED_OFFSET

    make = making._key

    def shared(exercise, seed):
        is_usual = seed in (making.SELF_CHECK_SEED, SEED_OFFSET)
        if not is_usual or course.exercises.get(exercise.id) is not exercise:
            return make(exercise, seed)
        path = run_folder / f"{exercise.id}-{seed}.key"
        if not path.exists():
            part = path.with_suffix(f".{os.getpid()}")
            part.write_bytes(pickle.dumps(make(exercise, seed)))
            with contextlib.suppress(PermissionError):  # on Windows, if another is reading its own
                part.replace(path)
        return pickle.loads(path.read_bytes())

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(making, "_key", shared)
        yield


@pytest.fixture(scope="session", autouse=True)
def no_compiled_leftovers(tmp_path_factory):
    """A cache of compiled code would otherwise keep every run's temporary copies of the package."""
    yield
    if sys.pycache_prefix:
        mirror = Path(sys.pycache_prefix, *tmp_path_factory.getbasetemp().parts[1:])
        shutil.rmtree(mirror, ignore_errors=True)
