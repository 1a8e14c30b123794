"""The one reading of a notebook's code, which the page, the build and the grader share."""

import gc
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from hazen_utils.book.asking import replies_in
from hazen_utils.book.dependencies import checks_in, needed, statements
from hazen_utils.book.notebooks import Cell


def needed_by(name, *sources):
    cells = [Cell(number, source) for number, source in enumerate(sources, start=1)]
    return [each.source for each in needed(statements(cells), [name])]


@pytest.mark.parametrize(
    ("wanted", "unwanted"),
    [
        (["a = 1", "b = a", "def f(): return b"], ["c = b"]),
        (["def f(): return g()", "def g(): return a", "a = 1"], []),
        (["t = {}", "t['a'] = 1", "t.update(b=2)", "def f(): return t"], ["print(t)"]),
        (["from math import *", "def f(): return pi"], ["import os"]),
        (["import math", "def f(): return math.pi"], ["math.sqrt(-1)", "pi = 3"]),
        (["a = 1", "def f(x=a): return [y for y in x]"], ["x = 2", "y = 3"]),
        (["def f():\n    total = 0\n    return lambda: total"], ["total = 5"]),
    ],
)
def test_a_function_needs_what_it_reads_and_no_more(wanted, unwanted):
    assert needed_by("f", *unwanted, *wanted, *unwanted) == wanted


@pytest.mark.parametrize("fault", ["%matplotlib inline", "print('oops", "return 1", "\0"])
def test_a_line_that_python_cannot_read_costs_only_itself(fault):
    answer = "@cache\ndef f():\n    return a"
    assert [each.strip() for each in needed_by("f", f"a = 1\n{fault}\n{answer}")] == [
        "a = 1",
        answer,
    ]


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("check('a.b',\n      f)  # mine", [("a.b", "f")]),
        (
            'def f(): pass\nhazen_utils.check("a.b", f); check("a.c", g)',
            [("a.b", "f"), ("a.c", "g")],
        ),
        ('# check("a.b", f)\ntext = """\ncheck("a.b", f)"""', []),
    ],
)
def test_checks_are_read_from_the_code_and_not_its_text(source, found):
    assert checks_in(Cell(1, source)) == found


@pytest.fixture
def threads_switch_while_parsing():
    """They can do so only when the collector runs some Python."""
    usual = gc.get_threshold()
    gc.callbacks.append(lambda *_: time.sleep(0.0001))
    gc.set_threshold(100, 10**6)
    yield
    gc.set_threshold(*usual)
    gc.callbacks.pop()


def test_several_threads_can_read_notebooks_at_once(threads_switch_while_parsing):
    def read(number, depth):
        if depth:  # the fault shows only between calls that differ in depth
            return read(number, depth - 1)
        cells = [Cell(1, f'ask("q", answer={"1 + " * 50}{number})')]
        return len(statements(cells)), replies_in(cells)["q"].last

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(read, range(20), range(20)))
    assert found == [(1, 50 + number) for number in range(20)]
