"""What an exercise is: its inputs, its right answer, and the known ways to get it wrong."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from hazen_utils.cases.published import Published

Function: TypeAlias = Callable[..., Any]
# The arguments of one call by name, in the order of the function's signature.
Inputs: TypeAlias = dict[str, Any]
# Any result, read into labelled numbers so that its container no longer matters.
Answer: TypeAlias = dict[str, float]


class Mistake:
    """A known mistake, kept as code. An answer that behaves like it gets the explanation."""

    def __init__(self, name: str, explanation: str, *implementations: Function) -> None:
        self.name = name
        self.explanation = explanation
        self.implementations = implementations


@dataclass(frozen=True)
class Target:
    """The one figure to show from the answer to the chapter's own example."""

    meaning: str
    pick: Callable[[Answer], float]
    format: str
    published: Published | None = None
    note: str = ""


def arithmetic_tolerance(label: str, expected: Answer) -> float:
    """Allow for sums done in another order, and little else."""
    return 1e-7 * abs(expected[label]) + 1e-10


@dataclass(frozen=True)
class Exercise:
    """Everything that the checker knows about one exercise.

    Attributes
    ----------
    id, function
        The name given to ``check``, and the name of the function to write. Neither may change:
        both are in notebooks that learners have saved.
    points
        What a right answer earns when a class is graded: 1 for a formula, up to 3 for a solver.
    example, made_up
        The inputs of the chapter's own example, and seeded others, smallest first.
    solution, also_right
        A right implementation, and any that follow another accepted convention.
    read
        Turns a result into an ``Answer``, or raises ``WrongShape``.
    solvers
        Library functions that would do the exercise for the learner.
    seconds, if_slow
        How long one call may take, and what to say when it takes longer.
    if_raised
        What to say about an error, by a piece of its text, such as ``"KeyError"``.
    """

    id: str
    function: str
    points: int
    example: Callable[[], Inputs]
    made_up: Callable[[np.random.Generator], list[Inputs]]
    solution: Function
    read: Callable[[Any, Inputs], Answer]
    target: Target
    mistakes: Sequence[Mistake]
    solvers: Sequence[Function] = ()
    also_right: Sequence[Function] = ()
    tolerance: Callable[[str, Answer], float] = arithmetic_tolerance
    seconds: float = 10
    if_slow: str = "Is there a loop whose condition never changes?"
    if_raised: Mapping[str, str] = field(default_factory=dict)

    def cases(self, seed: int) -> list[Inputs]:
        """Return the inputs of every call, smallest first and the chapter's example last."""
        return [*self.made_up(np.random.default_rng(seed)), self.example()]
