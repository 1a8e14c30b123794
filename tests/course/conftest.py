from functools import partialmethod

import jinja2
import pytest
from jinja2.sandbox import SandboxedEnvironment

from tests.course import tiny_book


@pytest.fixture
def root(tmp_path):
    return tiny_book.write(tmp_path / "my bóok")


@pytest.fixture(scope="session", autouse=True)
def theme_compiled_once(tmp_path_factory):
    """Each small build would otherwise compile the same templates again."""
    cache = jinja2.FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))
    start = SandboxedEnvironment.__init__
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(SandboxedEnvironment, "__init__", partialmethod(start, bytecode_cache=cache))
        yield
