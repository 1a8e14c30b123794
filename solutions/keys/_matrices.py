"""Made-up transition matrices. Building one is an exercise of C4, so it stays with the keys."""

import numpy as np
from numpy.random import Generator

from hazen_utils.checks import made_up
from hazen_utils.models.inputs.validation import Array


def made_up_matrix(rng: Generator, living: int, recovery: bool = True) -> Array:
    """Dead comes last."""
    steps, states = made_up.steps(rng, living, recovery), [*made_up.NAMES[:living], made_up.DEAD]
    return np.array([[steps[state].get(end, 0.0) for end in states] for state in states])
