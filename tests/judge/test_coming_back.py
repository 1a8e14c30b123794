"""The judge always comes back, and leaves the notebook as it found it."""

import copy
import random
import sys
import warnings

import numpy as np
import pytest

from tests.judge.answering import NO_PAIRS, SHORT, judged

SLIP = "alive = 1\nfor risk in risks:\n    alive *= 1 + risk\nreturn 1 - alive"


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "while True:\n    try:\n        risks[99]\n    except:\n        pass",
        "while True:\n    try:\n        while 1: pass\n    except BaseException:\n        pass",
        "while True:\n    with np.errstate(all='ignore'):\n        pass",
        "while True:\n    try:\n        spin()\n    except:\n        pass",
        "while True:\n    try:\n        np.linalg.inv(np.eye(3))\n    except:\n        pass",
        "return sum(1 for _ in iter(int, 1))",
        "return (1 for _ in iter(int, 1))",
        "try:\n    spin()\nexcept:\n    return 0.5",
    ],
)
def test_an_endless_loop_is_stopped_whatever_it_catches(body):
    tracer = sys.gettrace()
    verdict = judged(
        "c3.death", body, above="def spin():\n    while True: pass", seconds=0.1, work=SHORT
    )
    assert "stopped before it finished" in verdict.message
    assert sys.gettrace() is tracer


def test_recursion_that_branches_is_named():
    helper = "def f(n):\n    return n and f(n - 1) + f(n - 1)"
    verdict = judged("c3.death", "return f(60 + len(risks))", above=helper, seconds=0.1, work=SHORT)
    assert verdict.mistake == "too many recursive calls"


def test_recursion_that_catches_its_own_error_is_stopped():
    call = "return probability_of_death(risks)"
    verdict = judged("c3.death", f"try:\n    {call}\nexcept:\n    {call}", seconds=2, work=SHORT)
    assert "calls itself without end" in verdict.message


@pytest.mark.parametrize(
    "body",
    [
        "n = 9\nreturn n * 99999999 * 99999999 + risks[0]",  # an edit makes a huge power
        "rows = [risks]\nfor r in risks * 9:\n    rows.append(risks)\nreturn np.array(rows).sum()",
        "for n in itertools.count():\n    if n > 3:\n        return n * risks[0] ** 2.5",
        "for n in range(10**12):\n    if n > 3:\n        return n * risks[0] ** 2.5",
        "n = 99999\nreturn len([0.0] * n) + np.ones(n).sum() + risks[0] ** 2.5",
        "x = [0]\nfor _ in range(60):\n    x = x + [1]\nreturn sum(x) * risks[0] ** 2.5",
    ],
)
def test_an_edit_that_would_run_away_does_not(body):
    assert judged("c3.death", body, above="import itertools", work=NO_PAIRS).status in (
        "wrong",
        "mistake",
    )


def test_the_search_leaves_the_notebooks_variables_as_the_check_alone_would():
    above, body = "calls = []", f"calls.append(len(risks))\n{SLIP}"
    searched, not_searched = {}, {}
    assert "One small change" in judged("c3.death", body, above, searched).message
    assert judged("c3.death", body.replace("1 + risk", "1 - risk"), above, not_searched)
    assert searched["calls"] == not_searched["calls"]
    assert set(searched) == set(not_searched)


def test_the_search_draws_none_of_the_notebooks_random_numbers():
    def next_draws(body):
        random.seed(1)
        np.random.seed(1)
        verdict = judged("c3.death", f"random.random(), np.random.rand()\n{body}", "import random")
        return verdict.status, (random.random(), np.random.rand())

    (wrong, after_search), (right, without) = map(next_draws, [SLIP, SLIP.replace("+", "-")])
    assert (wrong, right) == ("mistake", "right")
    assert after_search == without


@pytest.mark.parametrize(
    "writes", ["print('.', file=open(PATH, 'a'))", "note()", "LOG.write('.\\n')", "write('.\\n')"]
)
@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_code_that_writes_a_file_is_not_run_again(writes, tmp_path):
    def lines_written(body):
        path = tmp_path / f"{hash(body)}.txt"
        above = f"PATH = {str(path)!r}\nLOG = open(PATH, 'a')\nwrite = LOG.write\n"
        above += "def note():\n    with open(PATH, 'a') as file:\n        file.write('.\\n')"
        judged("c3.death", f"{writes}\n{body}", above, names := {})
        names["LOG"].close()
        return len(path.read_text().splitlines())

    assert lines_written(SLIP) == lines_written(SLIP.replace("+", "-")) > 0


def test_the_function_itself_is_not_edited():
    judged("c3.death", SLIP, names=(names := {}))
    assert names["probability_of_death"]([0.5]) == -0.5


def test_no_warning_or_print_spills_into_the_notebook(capfd):
    body = f"print(risks)\nnp.log(np.zeros(1))\nwarnings.warn('careful')\n{SLIP}"
    with warnings.catch_warnings(record=True) as spilt:
        warnings.simplefilter("always")
        filters = copy.copy(warnings.filters)
        verdict = judged("c3.death", body, above="import warnings")
        assert warnings.filters == filters
    assert "One small change" in verdict.message
    assert spilt == []
    assert capfd.readouterr() == ("", "")


def test_numpys_handling_of_errors_is_put_back():
    before = np.geterr(), np.geterrcall()
    judged("c3.death", f"np.errstate(all='call', call=print).__enter__()\n{SLIP}")
    assert (np.geterr(), np.geterrcall()) == before


def test_a_request_for_input_does_not_wait():
    assert "cannot answer input()" in judged("c3.death", "return input()").evidence
