"""A problem as plain data, so that one which has been set is marked the same by any release."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hazen_utils.book.asking import Value
from hazen_utils.judge.questions import Question

_DIGITS = 6
# Tolerances between an answer and a mistake, so that no number can be taken for both.
_CLEAR = 2.1
_TELLING = 0.005  # further than this from what a mistake gives, a fit is too often chance


class Unfit(Exception):
    """This draw would not make a fair problem."""


class Slip(NamedTuple):
    """A known mistake. Its explanation completes "That is what you get if ..."."""

    name: str
    explanation: str


Slips = Mapping[Slip, float]


@dataclass(frozen=True)
class Part(Question):
    """A question that earns points. A number is right within a ``share`` of the answer.

    Attributes
    ----------
    chapter
        The label of the chapter that teaches it.
    text
        The question, in Markdown.
    names
        The name of each mistake, in the order of ``wrong``.
    code
        The last lines of a worked solution, which print the answer.
    """

    chapter: str = ""
    title: str = ""
    text: str = ""
    points: int = 2
    share: float = 0
    names: list[str] = field(default_factory=list)
    code: str = ""

    @property
    def tolerance(self) -> str:
        return f"It must be within {100 * self.share:g}% of the exact answer." * bool(self.share)

    def margin(self, known: float) -> float:
        return abs(known) * (self.share if known == self.answer else min(self.share, _TELLING))

    def rounded(self, value: Value) -> str:
        return self.with_unit(value)

    def mistake_in(self, reply: Value) -> str:
        return dict(zip(self.wrong, self.names, strict=True)).get(self.meant_by(reply), "")

    def answered(self, answer: float, slips: Slips, misreadings: Slips) -> "Part":
        """Fill in the answer, and the number that each known mistake gives.

        Every slip in this question's method must be outside the tolerance. A misreading of the
        brief is known only where it is, since it may hardly touch the states that are asked about.
        """
        if any(abs(value - answer) < _CLEAR * self.share * answer for value in slips.values()):
            raise Unfit
        known = {
            significant(value): slip
            for slip, value in {**misreadings, **slips}.items()
            if abs(value - answer) > self.share * answer
        }
        wrong = {value: f"That is what you get if {s.explanation}" for value, s in known.items()}
        names = [slip.name for slip in known.values()]
        return dataclasses.replace(self, answer=significant(answer), wrong=wrong, names=names)


@dataclass(frozen=True)
class Problem:
    """The texts are in Markdown.

    Attributes
    ----------
    rates
        The model's yearly rates, ``{from state: {to state: rate}}``, for its diagram.
    working, code
        How the brief becomes that model, in words and in Python.
    writing
        A question for a person to mark, if there is one.
    """

    brief: str
    parts: list[Part]
    rates: dict[str, dict[str, float]]
    working: str
    code: str
    writing: str = ""

    @property
    def solution(self) -> str:
        return "\n".join([self.code, *(part.code for part in self.parts)])

    def on(self, chapters: list[str]) -> "Problem":
        """Keep only the questions on these chapters, and no code that would answer later ones."""
        parts = [part for part in self.parts if part.chapter in chapters]
        return dataclasses.replace(self, parts=parts, code=self.code * (self.parts[-1] in parts))

    def as_data(self) -> dict[str, Any]:
        return vars(self) | {"parts": [part.as_data() for part in self.parts]}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Problem":
        return dataclasses.replace(cls(**data), parts=list(map(Part.from_data, data["parts"])))


def significant(number: float, digits: int = _DIGITS) -> float:
    return round(float(number), digits - 1 - math.floor(math.log10(abs(number) or 1)))
