"""An edit must not be able to crash the learner's kernel."""

import subprocess
import sys

from hazen_utils import book

TRIALS = """
from hazen_utils.judge.workshop import UNEDITED, Workshop
from tests.checks.notebook_code import run_cell

names = run_cell('''
import numpy as np
def edited(p):
    return np.ones(3) @ np.array([[0.5, p, 0], [0.1, 0.8, 0.1], [0, 0, 1]])
''')
workshop = Workshop(names["edited"])
workshop.look(["p"], [], [], [])
print(*{ending for ending, _ in workshop.run([UNEDITED] * 500, {"p": {"a": 1}}, 1000, 600)})
"""


def test_a_dict_in_a_matrix_is_never_multiplied():
    command = [sys.executable, "-c", TRIALS]
    assert subprocess.check_output(command, cwd=book.root(), text=True) == "raised\n"
