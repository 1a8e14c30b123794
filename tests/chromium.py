"""The ``browser`` fixture: the Chromium on PATH, driven by Playwright."""

import contextlib
import functools

import pytest

from tests.programs import give_up, program

# The first is Chromium without its windows, which takes less time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
NO_BACKGROUND_TRAFFIC = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
]
# Chromium reads only the last list of these, so Playwright's own that matter are repeated.
FEATURES_OFF = [
    *("AimEnabled", "NetworkTimeServiceQuerying", "OptimizationHints", "PreconnectToSearch"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "HttpsUpgrades"),
    *("HttpsFirstBalancedModeAutoEnable", "LensOverlay", "MediaRouter", "PaintHolding"),
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup"),  # two unseen pages in every window
    "RenderDocument",  # a new frame for every page
]
LESS_WORK = [
    f"--disable-features={','.join(FEATURES_OFF)}",
    "--disable-gpu",
    "--disable-software-rasterizer",  # which would imitate a graphics card
    # A test's page is gone before optimising its scripts, or tidying up after them, can pay.
    "--js-flags=--max-optimized-bytecode-size=0 --min-semi-space-size=64 --single-threaded-gc"
    # Likewise for all of its Python but the very busiest parts.
    " --wasm-tiering-budget=1000000000 --wasm-lazy-validation",
]

_open = contextlib.ExitStack()
_IS_NEEDED_NEXT = pytest.StashKey[bool]()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_teardown(item, nextitem):
    item.config.stash[_IS_NEEDED_NEXT] = "browser" in getattr(nextitem, "fixturenames", ())


@pytest.fixture(scope="module")
def browser(pytestconfig):
    """Playwright keeps an event loop running, which would break ``asyncio.run`` in other tests.

    So it lasts only while one module after another needs it.
    """
    yield _launched()
    if not pytestconfig.stash[_IS_NEEDED_NEXT]:
        _open.close()


def pytest_unconfigure():
    _open.close()


@functools.cache
def _launched():
    """Without a browser, skip, or fail in CI."""
    path = program(*BROWSERS, kind="browser")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        give_up("Playwright is not installed: it is in the dev dependency group.")
    _open.callback(_launched.cache_clear)
    launch = _open.enter_context(sync_playwright()).chromium.launch
    return _open.enter_context(launch(executable_path=path, args=NO_BACKGROUND_TRAFFIC + LESS_WORK))
