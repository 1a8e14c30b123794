"""Finding what is wrong with a page. Each fault is a line that starts with its kind."""

import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

from tests.browser.visiting import DESKTOP, PHONE

IN_THE_PAGE, BARRIERS = (
    Path(__file__).with_name(name).read_text(encoding="utf-8").rstrip(";\n")
    for name in ("detectors.js", "barriers.js")
)
# Both widths and both colour schemes. test_pages.py shows that a scheme moves nothing.
VIEWS = [(PHONE, "light"), (DESKTOP, "dark")]
HEAVIEST = 2_000_000  # bytes
SHARED = "_static/"
DRAW_BODY = "how => document.body.style.setProperty('content-visibility', how)"
_passed = set()  # the settings in which axe-core has found nothing: see barriers.js


def faults(tab, folder, path, views=VIEWS, audited=VIEWS):
    """Load a page once, unfold it, and list its faults in each view. axe-core audits some."""
    # Or the last page is laid out again.
    tab.page.evaluate("document.body?.style.setProperty('display', 'none', 'important')")
    tab.look(*views[0])
    page = tab.open(path)
    unfold(tab)
    found = page.evaluate(f"{IN_THE_PAGE}.content()")
    found += dead_links(tab, folder) + excess_weight(tab, folder)
    for width, scheme in views:
        if (width, scheme) != views[0]:
            tab.page.evaluate(DRAW_BODY, "hidden")  # so that it is styled once, and not thrice
            tab.look(width, scheme)
            tab.settle()
            tab.page.evaluate(DRAW_BODY, "")
            tab.settle()
        layout = page.evaluate(f"{IN_THE_PAGE}.layout()")
        if (width, scheme) in audited:
            layout += barriers(page)
        if page.evaluate("document.documentElement.dataset.theme") != scheme:
            layout.append("wrong theme: the page ignores the reader's preference")
        found += [f"{fault} ({width} px, {scheme})" for fault in layout]
    return found + tab.problems


def unfold(tab):
    folds = "[...document.querySelectorAll('article details')].map(x => x.open = true)"
    if tab.page.evaluate(folds):
        tab.settle()


def dead_links(tab, folder):
    """Follow every link within the site, down to its anchor. Links to other sites are not tried."""
    links = tab.page.evaluate(
        """[...document.querySelectorAll('a[href]')]
            .filter(a => a.protocol == location.protocol && a.host == location.host)
            .map(a => a.href)"""
    )
    return [f"dead link: {url}" for url in sorted(set(links)) if not _leads(url, tab.base, folder)]


def excess_weight(tab, folder):
    own = {
        _file(url, tab.base, folder)
        for url in tab.loaded
        if url.startswith(tab.base) and not url.removeprefix(tab.base).startswith(SHARED)
    }
    weight = sum(path.stat().st_size for path in own if path.is_file())
    return [f"too heavy: {weight:,} bytes"] if weight > HEAVIEST else []


def barriers(page):
    """List what axe-core rates as serious or critical in the article."""
    from axe_playwright_python.base import AXE_SCRIPT

    fresh = page.evaluate(f"passed => {BARRIERS}.survey(passed.split(' '))", " ".join(_passed))
    if not fresh:
        return []
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    if not (found := page.evaluate(f"{BARRIERS}.audit()")):
        _passed.update(fresh)
    return found


def _leads(url, base, folder):
    if not url.startswith(base):
        return False
    path, anchor = _file(url, base, folder), unquote(urlsplit(url).fragment)
    return path.is_file() and (not anchor or anchor in _anchors(path))


def _file(url, base, folder):
    return folder / url2pathname(urlsplit(url.removeprefix(base)).path)


@cache
def _anchors(path):
    return set(re.findall(r'<[^<>]* id="([^"]*)"', path.read_text("utf-8", "replace")))
