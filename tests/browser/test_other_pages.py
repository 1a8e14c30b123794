"""Every page but the chapters, in every view.

Only a chapter's scripts and the search ask whether they are served. So these pages are loaded
once, from the disk, where a browser allows the least and a link from / is dead too.
"""

import pytest

from tests.browser.contents import PAGES
from tests.browser.reading import AUDITED, assert_reads_well
from tests.browser.visiting import Tab


@pytest.fixture(scope="module")
def tab(browser, site):
    with Tab(browser, f"{site.as_uri()}/") as tab:
        yield tab


@pytest.mark.parametrize("name", [name for name in PAGES if not name.startswith("chapters/")])
def test_page_reads_well(tab, site, name):
    assert_reads_well(tab, site, name, AUDITED)
