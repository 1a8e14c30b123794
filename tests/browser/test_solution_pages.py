"""Every solution's page, in every view. In a file of their own, they can go to another core."""

import pytest

from tests.browser.contents import SOLUTIONS
from tests.browser.reading import assert_reads_well
from tests.browser.visiting import Tab


@pytest.fixture(scope="module")
def tab(browser, base):
    with Tab(browser, base) as tab:
        yield tab


@pytest.mark.parametrize("name", SOLUTIONS)
def test_page_reads_well(tab, site, name):
    assert_reads_well(tab, site, name)
