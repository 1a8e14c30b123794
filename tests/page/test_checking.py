"""What the Check button does, run here and not in a browser."""

import json
import math
import statistics
import sys

import numpy as np
import pytest

from hazen_utils.page import versions
from tests.browser.answering import model_code
from tests.page.pressing import check
from tests.the_course import EXERCISES

PROBABILITY, PATHS, EXPECTED = C1 = ("c1.probability", "c1.paths", "c1.expected")
HEADER = "def monthly_probability(yearly_rate):\n"


def test_the_chapters_variables_are_there_and_the_last_value_is_shown():
    reply = check(EXPECTED, {EXPECTED: 'print(quality["AIDS"])\nlen(list(well_tree.paths()))'})
    assert reply["printed"] == "0.5\n5\n"
    assert "no function called `expected_quality`" in reply["message"]


def test_one_check_leaves_nothing_behind_for_the_next():
    check(EXPECTED, {EXPECTED: "quality.clear()\nleft_over = 1"})
    reply = check(EXPECTED, {EXPECTED: "print(len(quality))\nleft_over"})
    assert (reply["printed"], reply["line"]) == ("5\n", 2)


def test_what_a_function_prints_is_shown_for_the_input_that_fails():
    code = "def monthly_probability(yearly_rate):\n    print(yearly_rate)\n    return 0.123"
    reply = check(PROBABILITY, {PROBABILITY: code})
    assert f"yearly_rate = {reply['printedInside']}" in reply["evidence"]


def test_only_the_earlier_answers_that_are_called_on_are_run():
    earlier = {PROBABILITY: "import statistics\nhalf = 0.5", PATHS: "quality = None"}
    reply = check(
        EXPECTED, earlier | {EXPECTED: f"{model_code(EXPECTED)}\nstatistics.mean([half])"}
    )
    assert (reply["status"], reply["printed"], reply["used"]) == ("right", "0.5\n", [])
    halved = model_code(EXPECTED).replace("return ", "return 2 * half * ")
    assert check(EXPECTED, earlier | {EXPECTED: halved})["used"] == [PROBABILITY, PATHS]


@pytest.mark.parametrize("after", ["1 / 0", "exit()", "print('x' * 10**6)"])
def test_a_right_function_counts_when_later_lines_fail_as_it_does_in_grading(after):
    code = f"{model_code(PROBABILITY)}\n{after}"
    reply = check(PROBABILITY, {PROBABILITY: code})
    assert (reply["status"], reply["line"]) == ("right", code.count("\n") + 1)
    assert "did not finish" in reply["message"]


@pytest.mark.parametrize(
    ("code", "line", "pointed_at"),
    [
        ("x = 1\nif x:\n    y = (1,\n", 3, "("),
        ("x = 1\nif x:\n    y = €5", 3, "€"),
        ("x = 1\nreturn x", 2, None),
        ("def f():\nreturn 1", 2, "r"),
    ],
)
def test_a_syntax_error_names_its_line(code, line, pointed_at):
    reply = check(PATHS, {PATHS: code})
    assert (reply["status"], reply["line"]) == ("error", line)
    if pointed_at:
        *_, quoted, caret = reply["evidence"].split("\n")
        assert quoted[caret.index("^")] == pointed_at


@pytest.mark.parametrize("code", ["", "\0", "(" * 5000, "well_paths = 3", "\ud800"])
def test_nonsense_gets_a_verdict(code):
    assert check(PATHS, {PATHS: code})["status"] == "error"


def test_a_name_that_only_the_notebook_has_is_told_from_a_misspelt_one():
    assert "does not have `pd`" in check(PATHS, {PATHS: "pd.Series()"})["message"]
    assert "does not have" not in check(PATHS, {PATHS: "qualty"})["message"]


def test_each_call_of_the_function_tells_the_page_that_python_is_still_going():
    signs = []
    check(PATHS, {PATHS: model_code(PATHS)}, still_going=lambda: signs.append(1))
    assert len(signs) >= len(EXERCISES[PATHS].cases(seed=1)) > 1


def test_the_answers_are_put_together():
    right = {each: model_code(each) for each in C1}
    assert check("c1.together", right)["status"] == "right"
    del right[PATHS]
    assert "Still missing: Exercise 2 (`well_paths`)" in check("c1.together", right)["message"]


@pytest.mark.parametrize(
    "slip",
    [
        "import math\nmath.exp = 0.5",
        f"{HEADER}    math.exp = -yearly_rate / 12\n    return 1 - math.exp",
        f"{HEADER}    import statistics as s\n    s.mean = s.mine = 1\n    return 1",
        "import math\ndel math.exp",
        "import builtins\nbuiltins.len = builtins.mine = 3",
        "import numpy as np\nnp.random.seed = 1\nnp.linalg.solve = 2\nnp.seterr(all='raise')",
        "import sys\nsys.setrecursionlimit(5000)",
        "from hazen_utils import Chance\nChance.paths = None",
        "type(well_tree).paths = 3\nimport statistics\nstatistics.NormalDist.cdf = 0.5",
    ],
)
def test_a_slip_that_changes_python_itself_is_undone(slip):
    from hazen_utils import Chance

    def state():
        owners = (math, statistics, np.random, np.linalg, Chance, statistics.NormalDist)
        owners += (sys.modules["builtins"],)
        named = [{n: id(v) for n, v in vars(each).items() if n[:2] != "__"} for each in owners]
        return named, sys.getrecursionlimit(), np.geterr()

    before = state()
    check(PROBABILITY, {PROBABILITY: slip})
    assert state() == before


@pytest.mark.parametrize(
    "trial",
    [
        "Q = np.array([[0.5]])",
        "quality = {}\nsteps = rates = 3",
        "np.linalg.inv = None",
        "from numpy import *",
        "while True: pass",
        "print(1",
    ],
)
def test_trial_lines_under_one_answer_do_not_spoil_putting_them_together(trial):
    first, *rest = [id_ for id_ in EXERCISES if id_.startswith("c5.")]
    answers = {each: model_code(each) for each in rest} | {first: f"{model_code(first)}\n{trial}"}
    reply = check("c5.together", answers)
    assert reply["status"] == "right" and "90.473" in reply["message"]


@pytest.mark.parametrize("task", ["c1.together", EXPECTED])
def test_a_syntax_error_in_an_answer_that_is_needed_is_the_one_reported(task):
    answers = {each: model_code(each) for each in C1}
    answers[PROBABILITY] = answers[PROBABILITY].replace("):", ")", 1)
    answers[EXPECTED] = "def expected_quality(a, b):\n    return monthly_probability(1)"
    reply = check(task, answers)
    assert "needs Exercise 1" in reply["message"] and "expected ':'" in reply["message"]
    assert reply["line"] == 0


def test_a_tick_does_not_rest_on_a_box_that_only_repeats_an_import():
    answers = {each: f"import math\nimport os\n{model_code(each)}\nos.sep" for each in C1}
    assert check(EXPECTED, answers)["used"] == []


def test_a_notebooks_own_commands_are_there_or_explained():
    code = f"%matplotlib inline\n{model_code(PROBABILITY)}\ndisplay(7)\nbreakpoint()"
    reply = check(PROBABILITY, {PROBABILITY: code})
    assert (reply["status"], reply["mended"]) == ("right", f"# {code}")
    assert reply["printed"].startswith("7\nThe page has no debugger")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("p <- 1 - math.exp(-yearly_rate / 12)\n    return p", "type `=`"),
        ("yearly_rate <- yearly_rate / 12\n    return 1 - math.exp(-yearly_rate)", "type `=`"),
        ("pass\nrate <- 0.1", "type `=`"),
        ("per.month = yearly_rate / 12", "`per_month`"),
        ("return length(c(yearly_rate))", "`len(x)`"),
        ("if (yearly_rate > 0) {\n    return(1)\n    }", "no curly brackets"),
    ],
)
def test_r_is_explained(body, words):
    assert words in check(PROBABILITY, {PROBABILITY: f"{HEADER}    {body}"})["message"]


def test_what_an_older_python_lacks_is_pointed_out_under_a_right_answer():
    older = versions.names_here()
    older["math"].remove("expm1")
    code = "def monthly_probability(rate: Rate) -> float:\n    return -math.expm1(-rate / 12)"
    reply = check(PROBABILITY, {PROBABILITY: code}, built_with=json.dumps(older))
    assert reply["status"] == "right"
    assert "`math.expm1` is new" in reply["notes"] and "`Rate` is in a type hint" in reply["notes"]
    assert "float" not in reply["notes"]
    starred = {PROBABILITY: f"from math import *\n{code.replace('math.', '')}"}
    assert (
        "`math.expm1` is new" in check(PROBABILITY, starred, built_with=json.dumps(older))["notes"]
    )
    older["math"].append("old")
    gone = {PROBABILITY: code.replace("expm1", "old")}
    assert "has been removed" in check(PROBABILITY, gone, built_with=json.dumps(older))["message"]
    model = {PROBABILITY: model_code(PROBABILITY)}
    assert check(PROBABILITY, model, built_with=json.dumps(older))["notes"] == ""


def test_a_change_to_a_cases_inputs_lasts_only_for_its_own_check():
    start = "from hazen_utils.cases.hiv_therapy import CARE\n"
    assert check(PATHS, {PATHS: f"{start}CARE.clear()\nlen(CARE)"})["printed"] == "0\n"
    assert check(PATHS, {PATHS: f"{start}len(CARE)"})["printed"] == "3\n"


def test_a_variable_from_further_down_is_found_as_the_grader_finds_it():
    code = f"{HEADER}    return len(quality) / 5 - math.exp(-yearly_rate / 12)"
    assert check(PROBABILITY, {PROBABILITY: code})["status"] == "right"
