"""A clinical brief, its questions and their answers, made from a seed. Needs only numpy."""

import contextlib
import random

from hazen_utils.problems import challenge_questions, economic_questions
from hazen_utils.problems.problem import Problem, Unfit

SETS = {"challenges": challenge_questions.draw, "economics": economic_questions.draw}


def make_problem(set_name: str, seed: str) -> Problem:
    """Draw problems until one has answers that tell right methods from the known mistakes."""
    luck = random.Random(seed)
    while True:
        with contextlib.suppress(Unfit):
            return SETS[set_name](luck)
