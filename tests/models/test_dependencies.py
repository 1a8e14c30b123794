"""The solvers need only numpy, and the subjects import each other one way."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

import hazen_utils.models

SUBJECTS = sorted(
    path.parent for path in Path(hazen_utils.models.__file__).parent.glob("*/__init__.py")
)
WITH_ONLY_NUMPY = """
import importlib, pkgutil, sys
sys.modules.update(pandas=None, scipy=None)
import numpy as np
from hazen_utils import REST, Erlang, MarkovModel, Outcome, StochasticTree, with_hazard_ratio

for subject in ("inputs", "markov", "stochastic", "survival", "trees"):
    package = importlib.import_module(f"hazen_utils.models.{subject}")
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)

alive, dead, rates = {"A": 1, "D": 0}, {"D": {"D": 1}}, {"A": {"D": np.log(2)}}
model = MarkovModel([{"A": {"D": with_hazard_ratio(0.5, 2), "A": REST}} | dead])
tree = StochasticTree({"A": {"D": 0.25}}, alive)
print(
    model.total(alive, "A", 1, rewards_at=[2, 4], on_transition={("A", "D"): 4}),
    MarkovModel(np.array([[0.5, 0.5], [0, 1]]), ["A", "D"]).total(alive, "A"),
    *MarkovModel({"A": {"D": np.array([0.5, 0.2]), "A": REST}} | dead).total(alive, "A"),
    MarkovModel.from_rates(rates, 2).total(alive, "A", on_transition={("A", "D"): 1}),
    tree.total(alive, "A"),
    tree.total(alive, "A", mortality=Erlang(1, 0.25)),
    Outcome.from_model("A", model, "A", {"qaly": alive}).expected("qaly"),
)
try:
    MarkovModel({"A": {"A": 50, "D": 50}, "D": {"D": 100}})
except ValueError as error:
    assert "percentages" in str(error)
"""


def test_totals_need_neither_pandas_nor_scipy():
    printed = subprocess.check_output([sys.executable, "-c", WITH_ONLY_NUMPY], text=True)
    assert list(map(float, printed.split())) == pytest.approx([6, 2, 2, 5, 7 / 3, 4, 2, 4 / 3])


def test_a_partitioned_model_needs_neither_pandas_nor_scipy():
    program = """
import sys
sys.modules.update(pandas=None, scipy=None)
from hazen_utils import amounts_by_cycle, partitioned_trace
trace = partitioned_trace([1, 0.5, 0.25], [1, 0.75, 0.5])
again = partitioned_trace(trace["Progression-free"], (1 - trace["Dead"]).iloc[::-1])
cost = {"Dead": 0, "Progressed": 8, "Progression-free": 4}
print(amounts_by_cycle(again.iloc[::-1], cost).sum().sum())
"""
    assert float(subprocess.check_output([sys.executable, "-c", program], text=True)) == 8


def test_there_is_no_cycle_between_the_subjects():
    needs = {
        subject.name: {
            node.module.split(".")[2]
            for path in subject.glob("*.py")
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.module.startswith("hazen_utils.models.")
        }
        - {subject.name}
        for subject in SUBJECTS
    }
    order = list(graphlib.TopologicalSorter(needs).static_order())  # which refuses a cycle
    assert (order[0], len(order)) == ("inputs", 6)
