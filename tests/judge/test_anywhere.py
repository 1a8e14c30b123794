"""With only numpy and a key, the judge says what it says in a notebook."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import hazen_utils
from hazen_utils.cases.hip_replacement import COEFFICIENTS
from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge.causes.program import Program
from hazen_utils.judge.showing import as_text
from hazen_utils.judge.verdict import Verdict
from tests.checks import transcript
from tests.checks.notebook_code import model_answer, run_cell
from tests.judge.answering import cell
from tests.the_course import EXERCISES, assess

IMPORTS = (
    "import math, statistics\nimport numpy as np\n"
    "from hazen_utils import Chance, Erlang, MarkovModel, Outcome, StochasticTree\n"
)
WRONG = [
    ("c1.probability", "return yearly_rate / 12"),
    ("c3.death", "return 1 - math.prod(1 + risk for risk in risks)"),
    ("c3.collapse", "return tree['Well']"),
    ("c4.quality_months", "return trace[:-1].sum(axis=0) * quality / 12"),
    ("d2.gap", "return abs(Erlang(stages, gamma).survival(range(len(alive))) + alive).max()"),
]


def with_its_helpers(function):
    program = Program(function)
    data = [f"{name} = {value!r}" for name, value in program.variables.items()]
    code = "\n".join([*data, *map(ast.unparse, program.definitions.values())])
    return code.replace("hip.COEFFICIENTS", repr(COEFFICIENTS))  # the bare judge has no cases


def test_the_verdict_is_the_same_without_pandas_scipy_or_threads():
    right = [(e, with_its_helpers(model_answer(e))) for e in EXERCISES.values()]
    right = [(exercise, source) for exercise, source in right if not exercise.needs]
    answers = [*right, *((EXERCISES[id_], cell(id_, body)) for id_, body in WRONG)]
    given = [(key_for(e, SELF_CHECK_SEED).to_json(), IMPORTS + s, e.function) for e, s in answers]
    command = [sys.executable, Path(__file__).with_name("bare_judge.py")]
    bare = json.loads(subprocess.check_output(command, input=json.dumps(given), text=True))
    verdicts, recorded = [Verdict(**each) for each in bare], transcript.PATH.read_text("utf-8")
    for (exercise, _), verdict in zip(right, verdicts[: len(right)], strict=True):
        section = recorded.partition(f"=== {exercise.id}\n")[2].partition("=== end")[0]
        assert f">>> solution\n{as_text(verdict)}\n\n" in section
    assert verdicts[len(right) :] == [
        assess(e, run_cell(IMPORTS + s)[e.function], SELF_CHECK_SEED)
        for e, s in answers[len(right) :]
    ]
    assert [v.status == "right" for v in verdicts] == [True] * len(right) + [False] * len(WRONG)


@pytest.mark.parametrize(("stages", "rate"), [(1, 0.5), (3, 0.125), (100, 2.5), (900, 20)])
def test_an_erlang_gives_the_same_survival_without_scipy(stages, rate, monkeypatch):
    times = np.array([0, 0.01, 1, 24, 40, 45, 2000])
    expected = stats.erlang(stages, scale=1 / rate).sf(times)
    monkeypatch.setitem(sys.modules, "scipy", None)
    monkeypatch.setitem(sys.modules, "scipy.special", None)
    assert hazen_utils.Erlang(stages, rate).survival(times) == pytest.approx(expected, abs=1e-11)


def test_each_exported_name_is_loaded_on_first_use():
    exported = [getattr(hazen_utils, name) for name in hazen_utils.__all__]
    assert [getattr(each, "__name__", repr(each)) for each in exported] == hazen_utils.__all__
    assert set(hazen_utils.__all__) <= set(dir(hazen_utils))
    assert not hasattr(hazen_utils, "no_such_name")
