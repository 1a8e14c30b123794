"""A function can travel in a key's inputs, and only a call ever runs it."""

import json

import pytest

from hazen_utils.checks.making import key_for
from hazen_utils.judge.causes.explaining import explain
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.running.packing import Code
from tests.the_course import EXERCISES

DOUBLE = Code("def double(x):\n    return 2 * x", "double")


@pytest.fixture
def telltale(tmp_path):
    """Return code that leaves a file behind if it is run, and require that it never is."""
    path = tmp_path / "ran"
    yield Code(f"open({str(path)!r}, 'w').close()\nf = int", "f")
    assert not path.exists()


def test_code_survives_json():
    data = json.loads(json.dumps(packing.pack({"f": DOUBLE})))
    arguments = packing.unpack(data)
    assert arguments["f"](2) == arguments["f"](x=2) == 4
    assert packing.is_unchanged(arguments, data)


def test_code_is_neither_run_nor_shown_by_the_judge(telltale):
    data = packing.pack({"model": telltale})
    assert packing.shown(data) == "model = <a function that the check supplies>"
    assert packing.words_in(data) == ["model"]


def test_a_dict_cannot_pass_for_code():
    with pytest.raises(TypeError, match="cannot hold"):
        packing.pack(packing.pack(DOUBLE))


@pytest.mark.parametrize("id_", ["f4.totals", "f4.mended"])
def test_a_result_that_looks_like_code_is_only_a_wrong_answer(id_, telltale):
    key, reply = key_for(EXERCISES[id_], 1), packing.pack(telltale)
    attempts = [Attempt("returned", reply) for _ in key.cases]
    assert explain(mark(key, attempts), key, attempts, None).status in ("wrong", "mistake")
