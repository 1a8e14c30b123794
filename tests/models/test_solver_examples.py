"""Each fast solver opens with the plain lines that it equals."""

import doctest
import importlib

import pytest


@pytest.mark.parametrize(
    "name",
    [
        "markov.cohort",
        "markov.exponential",
        "inputs.lifetime",
        "markov.simulation",
        "stochastic.stochastic_tree",
    ],
)
def test_the_opening_example_runs(name):
    module = importlib.import_module(f"hazen_utils.models.{name}")
    example = doctest.DocTestParser().get_doctest(module.__doc__, dict(vars(module)), name, None, 0)
    results = doctest.DocTestRunner().run(example)
    assert results.attempted > 0
    assert results.failed == 0
