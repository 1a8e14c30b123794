import pytest

from hazen_utils.course import runtime
from hazen_utils.grading import command
from tests.the_course import COURSE


@pytest.fixture(autouse=True)
def without_python_for_the_browser(monkeypatch):
    """The browser tests have the whole handout."""
    monkeypatch.setattr(runtime, "add_runtime", lambda out, cache: None)
    monkeypatch.setattr(command, "course_with", lambda own: COURSE)
