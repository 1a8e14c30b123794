"""What the Check button does, run here and not in a browser."""

from functools import cache

import pytest

from hazen_utils.course import exercise_files
from hazen_utils.page import checking
from tests.browser.answering import blank_code, model_code
from tests.the_course import COURSE, EXERCISES, STEM

PROBABILITY, PATHS, EXPECTED = C1 = ("c1.probability", "c1.paths", "c1.expected")


@cache
def files():
    chapter = COURSE.keys[STEM[PATHS]]
    [lesson] = exercise_files.lesson_file(chapter).values()
    return lesson.decode(), {each: chapter.key(each).to_json() for each in C1}


def check(task, answers):
    return checking.check(task, *files(), {each: blank_code(each) for each in C1} | answers)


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
    assert (reply["status"], reply["printed"], reply["used"]) == ("right", "0.5\n", [PROBABILITY])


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
        ("x = 1\nif x:\n    y = “a”", 3, "“"),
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
    checking.check(PATHS, *files(), {PATHS: model_code(PATHS)}, lambda: signs.append(1))
    assert len(signs) == len(EXERCISES[PATHS].cases(seed=1)) > 1


def test_the_answers_are_put_together():
    right = {each: model_code(each) for each in C1}
    assert check("c1.together", right)["status"] == "right"
    del right[PATHS]
    assert "Still missing: Exercise 2 (`well_paths`)" in check("c1.together", right)["message"]
