import os
from pathlib import Path

import pytest

from hazen_utils.course.site import _one_at_a_time, build_site
from tests.browser.contents import REPOSITORY
from tests.browser.visiting import serve

pytest.register_assert_rewrite(
    "tests.browser.reading", "tests.browser.sliding", "tests.browser.solving"
)


@pytest.fixture(scope="session")
def build_once(run_folder):
    """The first worker to ask builds the site, and the others wait for it."""
    folder = run_folder / "built once"
    out, failure = folder / "html", folder / "failure.txt"

    def build():
        with _one_at_a_time(folder):
            if failure.exists():
                pytest.fail(f"The site could not be built: {failure.read_text('utf-8')}")
            if not out.exists():
                try:
                    build_site(out, work=REPOSITORY / "_build" / "work")
                except Exception as error:
                    failure.write_text(repr(error), "utf-8")  # so that no module tries again
                    raise
        return out

    return build


@pytest.fixture(scope="module")
def site(browser, build_once):
    """The built site's folder. Set HAZEN_TEST_SITE to test one that is built already.

    It asks for the browser first, so that nothing is built for tests that will be skipped.
    """
    return Path(os.environ.get("HAZEN_TEST_SITE") or build_once()).resolve()


@pytest.fixture(scope="module")
def served(site):
    """The site's address under a path, as on GitHub Pages, where a link from / is dead."""
    with serve(site.parent) as server:
        yield f"{server.url}{site.name}/"


@pytest.fixture(scope="module", params=["served", "file"])
def base(request, site):
    """The site's address, on a server and on the disk."""
    return f"{site.as_uri()}/" if request.param == "file" else request.getfixturevalue("served")
