"""What an exercise is: its inputs, its right answer, and the known ways to get it wrong."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hazen_utils.cases.published import Published
from hazen_utils.checks.reading import Reader
from hazen_utils.judge.key import Answer, Function, Inputs
from hazen_utils.judge.marking.interpreting import ROWS

__all__ = ["Answer", "Exercise", "Function", "Inputs", "Mistake", "Target", "Together"]


class Mistake:
    """A known mistake, kept as code. An answer that behaves like it gets the explanation.

    In an exercise with ``within``, a ``gradual`` mistake is recognised at any smaller size too.
    """

    def __init__(
        self, name: str, explanation: str, *implementations: Function, gradual: bool = False
    ) -> None:
        are_words = isinstance(name, str) and isinstance(explanation, str)
        if not are_words or not implementations or not all(map(callable, implementations)):
            raise TypeError("a Mistake takes a name, an explanation, and a function that makes it")
        self.name = name
        self.explanation = explanation
        self.implementations = implementations
        self.gradual = gradual


def _first_figure(answer: Answer) -> float:
    return next(figure for label, figure in answer.items() if label != ROWS)


@dataclass(frozen=True)
class Target:
    """The one figure to show from the answer to the chapter's own example.

    Without a ``format``, it gets enough decimals to show four digits of every right figure.
    """

    meaning: str = ""
    pick: Callable[[Answer], float] = _first_figure
    format: str = ""
    published: Published | None = None
    note: str = ""


@dataclass(frozen=True)
class Together:
    """A check of a supplied function that joins up the answers to ``parts``. It earns no points.

    Nothing else calls that function, so an unfinished notebook still runs.
    """

    id: str
    parts: Sequence[str]
    published: Published
    unit: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Exercise:
    """Everything that the checker knows about one exercise.

    Attributes
    ----------
    id
        The name given to ``check``. It may not change: it is in notebooks that learners have saved.
    points
        What a right answer earns when a class is graded. With 0 it is practice, and is not graded.
    example, made_up
        The inputs of the chapter's own example, and seeded others, smallest first.
    solution, also_right
        A right implementation in place of the notebook's, and any that follow another convention.
    read
        How to read a result into an ``Answer``. By default, it must be shaped like the right one.
    solvers
        Library functions that would do the exercise for the learner.
    may_call
        Functions of ``hazen_utils.cases`` that an answer may pass numbers to. No others may be.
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
    reason
        For an exercise whose answer is True or False, a function that takes the same arguments,
        and says in a sentence which rule they break, or that they break none.
    function, arguments, key_file
        Filled in when the key is loaded.
    """

    id: str
    points: float
    example: Inputs | Callable[[], Inputs]
    made_up: Callable[[np.random.Generator], list[Inputs]]
    mistakes: Sequence[Mistake] = ()
    target: Target = Target()
    read: Reader | None = None
    solution: Function | None = None
    solvers: Sequence[Function] = ()
    may_call: Sequence[Function] = ()
    also_right: Sequence[Function] = ()
    seconds: float = 10
    if_slow: str = "Is there a loop whose condition never changes?"
    may_round: bool = True
    supplied: Sequence[str] = ()
    spare: Sequence[str] = ()
    needs: str = ""
    within: float = 0
    reason: Callable[..., str] | None = None
    function: str = ""
    arguments: Sequence[str] = ()
    key_file: Path = Path()

    def __post_init__(self) -> None:
        def is_an_amount(value: object) -> bool:
            return isinstance(value, int | float) and 0 <= value < math.inf

        def is_a_list_of(value: object, test: Callable[[object], bool]) -> bool:
            return isinstance(value, list | tuple) and all(map(test, value))

        is_an_id = isinstance(self.id, str) and re.fullmatch(r"\w[\w-]*(\.[\w-]+)+", self.id)
        rules = {
            'id must be two words joined by a dot, such as "x1.alive"': is_an_id,
            "points must be a number, 0 or more": is_an_amount(self.points),
            "seconds must be a number above 0": is_an_amount(self.seconds) and self.seconds,
            "within must be a share, such as 0.03": is_an_amount(self.within) and self.within < 1,
            "made_up must be a function, such as lambda rng: [...]": callable(self.made_up),
            "target must be a Target(...)": isinstance(self.target, Target),
            "mistakes must be a list of Mistake(...)": is_a_list_of(
                self.mistakes, lambda each: isinstance(each, Mistake)
            ),
            **{
                f"{name} must be a list of functions": is_a_list_of(getattr(self, name), callable)
                for name in ("solvers", "may_call", "also_right")
            },
        }
        if broken := [rule for rule, holds in rules.items() if not holds]:
            raise ValueError(f"in {self.id}, {broken[0]}")

    def example_inputs(self) -> Inputs:
        return self.example() if callable(self.example) else self.example

    def cases(self, seed: int) -> list[Inputs]:
        """Return the inputs of every call, smallest first and the chapter's example last."""
        made_up = self.made_up(np.random.default_rng(seed))
        if not isinstance(made_up, list) or not made_up:
            raise ValueError("made_up must return a list, with a dict of arguments for each call")
        return [self._in_order(inputs) for inputs in (*made_up, self.example_inputs())]

    def _in_order(self, inputs: object) -> Inputs:
        """Functions are called by position, since a learner may rename an argument."""
        names = self.arguments[: len(inputs)] if isinstance(inputs, dict) else []
        if not isinstance(inputs, dict) or set(inputs) != set(names):
            given = ", ".join(map(str, inputs)) if isinstance(inputs, dict) else "no names"
            raise ValueError(
                f"`{self.function}` takes {', '.join(self.arguments)}. Each input must be a dict "
                f"of those names, of which the last may be left to defaults, but one has {given}"
            )
        return {name: inputs[name] for name in names}
