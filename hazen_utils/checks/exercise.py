"""What an exercise is: its inputs, its right answer, and the known ways to get it wrong."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hazen_utils.cases.published import Published
from hazen_utils.checks.reading import Reader
from hazen_utils.judge.key import Answer, Function, Inputs

__all__ = ["Answer", "Exercise", "Function", "Inputs", "Mistake", "Target"]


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


@dataclass(frozen=True, eq=False)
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
        How to read a result into an ``Answer``.
    solvers
        Library functions that would do the exercise for the learner.
    seconds, if_slow
        How long one call may take, and what to say when it takes longer.
    may_round
        Whether a result may be rounded, if it keeps the target's digits. If not, say so.
    supplied
        The chapter's own helpers and constants, which are never blamed for a wrong answer.
    spare
        The arguments that a right answer can do without.
    needs
        What the answer needs that a web page lacks, such as ``"pandas"``.
    within
        For an exercise that leaves the method open, the share by which each figure may be out,
        such as 0.03. The statement must give it. Choose inputs that keep every figure well away
        from 0, and that put each known mistake further out than this.
    """

    id: str
    function: str
    points: int
    example: Callable[[], Inputs]
    made_up: Callable[[np.random.Generator], list[Inputs]]
    solution: Function
    read: Reader
    target: Target
    mistakes: Sequence[Mistake]
    solvers: Sequence[Function] = ()
    also_right: Sequence[Function] = ()
    seconds: float = 10
    if_slow: str = "Is there a loop whose condition never changes?"
    may_round: bool = True
    supplied: Sequence[str] = ()
    spare: Sequence[str] = ()
    needs: str = ""
    within: float = 0

    def cases(self, seed: int) -> list[Inputs]:
        """Return the inputs of every call, smallest first and the chapter's example last."""
        return [*self.made_up(np.random.default_rng(seed)), self.example()]
