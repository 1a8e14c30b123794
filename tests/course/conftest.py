import pytest

from tests.course import tiny_book


@pytest.fixture
def root(tmp_path):
    return tiny_book.write(tmp_path / "my bóok")
