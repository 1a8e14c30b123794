"""Fixtures that tests in more than one folder use."""

import os
import shutil
import sys
from functools import cache
from pathlib import Path

import pytest

from hazen_utils.book import places

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
NO_BACKGROUND_TRAFFIC = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
]


@pytest.fixture(scope="session", autouse=True)
def versions_read_once():
    """Every build and every grading asks for them, and no test installs into this environment."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(places, "installed_versions", cache(places.installed_versions))
        yield


@pytest.fixture(scope="session", autouse=True)
def no_compiled_leftovers(tmp_path_factory):
    """A cache of compiled code would otherwise keep every run's temporary copies of the package."""
    yield
    if sys.pycache_prefix:
        mirror = Path(sys.pycache_prefix, *tmp_path_factory.getbasetemp().parts[1:])
        shutil.rmtree(mirror, ignore_errors=True)


# Playwright keeps an event loop running, which would break asyncio.run in later modules' tests.
@pytest.fixture(scope="module")
def browser():
    """Yield the Chromium on PATH, driven by Playwright. Without one, skip, or fail in CI."""
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        give_up(f"No browser: none of {', '.join(BROWSERS)} is on PATH.")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        give_up("Playwright is not installed: it is in the dev dependency group.")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=NO_BACKGROUND_TRAFFIC)
        yield chromium
        chromium.close()
