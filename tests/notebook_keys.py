"""nbval's kernels get their keys ready-made, as a learner's do. Each would make them again."""

import functools
import tempfile
from pathlib import Path

import pytest

from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.checks import ready_made
from hazen_utils.checks.loading import load_key


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    """nbval starts its kernels here."""
    with pytest.MonkeyPatch.context() as patch:
        if item.path.suffix == ".ipynb":
            patch.setenv(ready_made.VARIABLE, _keys_of(item.path.stem).name)
        return (yield)


@functools.cache
def _keys_of(stem):
    folder = tempfile.TemporaryDirectory()
    for chapter in Book.course().chapters:
        if chapter.stem == stem:
            places.write_files(Path(folder.name), ready_made.files_of(load_key(chapter)))
    return folder
