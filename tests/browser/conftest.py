import os
from functools import cache
from pathlib import Path

import pytest

from hazen_utils.course.site import build_site
from tests.browser.contents import REPOSITORY
from tests.browser.visiting import serve

pytest.register_assert_rewrite("tests.browser.sliding")


@pytest.fixture(scope="session")
def build_once(tmp_path_factory):
    @cache
    def build():
        out = tmp_path_factory.mktemp("site") / "html"
        try:
            return build_site(out, work=REPOSITORY / "_build" / "work").parent
        except Exception as error:
            return error  # kept, so that each module does not try again

    return build


@pytest.fixture(scope="module")
def site(browser, build_once):
    """The built site's folder. Set HAZEN_TEST_SITE to test one that is built already.

    It asks for the browser first, so that nothing is built for tests that will be skipped.
    """
    built = os.environ.get("HAZEN_TEST_SITE") or build_once()
    if isinstance(built, Exception):
        raise built
    return Path(built).resolve()


@pytest.fixture(scope="module", params=["served", "file"])
def base(request, site):
    """The site's address, on a server and on the disk."""
    if request.param == "file":
        yield f"{site.as_uri()}/"
    else:
        # Under a path, as on GitHub Pages, where a link that starts with / is dead.
        with serve(site.parent) as server:
            yield f"{server.url}{site.name}/"
