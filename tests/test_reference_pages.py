"""The reference pages cover the library, and their examples run as a reader would run them."""

import doctest
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hazen_utils
from hazen_utils import live, plots
from hazen_utils.cases import cancer_aids

DOCS = Path(__file__).parents[1] / "docs"
EXPORTED = {name: getattr(hazen_utils, name) for name in hazen_utils.__all__}
WITH_DOCSTRINGS = [thing if callable(thing) else type(thing) for thing in EXPORTED.values()]
PLOTS = [getattr(plots, name) for name in plots.__all__]


def test_the_api_page_lists_exactly_the_exported_names():
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"(?:autoclass|autofunction|data):: (\w+)", page)) == sorted(EXPORTED)


@pytest.mark.parametrize(
    "documented",
    [
        *WITH_DOCSTRINGS,
        live,
        plots,
        *(plot for plot in PLOTS if ">>>" in plot.__doc__),
        cancer_aids,
    ],
    ids=lambda thing: thing.__name__,
)
def test_there_is_an_example_that_needs_only_the_pages_imports(documented):
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    names = EXPORTED | {"np": np, "pd": pd}
    for example in doctest.DocTestFinder().find(documented, globs=names):
        runner.run(example)
    assert runner.tries > 0
    assert runner.failures == 0


def test_the_example_for_spreadsheet_users(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = doctest.testfile(
        str(DOCS / "from_r_or_excel.md"),
        module_relative=False,
        optionflags=doctest.NORMALIZE_WHITESPACE,
        encoding="utf-8",
    )
    assert results.attempted > 0
    assert results.failed == 0
    saved = pd.read_csv("costs.csv", index_col="cycle")
    assert list(saved) == ["Well", "Stroke", "Dead", "Total"]
    assert saved.loc[1, "Stroke"] == pytest.approx(0.07 * 9000 / 1.035)
