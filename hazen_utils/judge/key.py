"""A key: all that the judge knows of an exercise, as data that JSON can hold."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

Function: TypeAlias = Callable[..., Any]
# The arguments of one call by name, in the order of the function's signature.
Inputs: TypeAlias = dict[str, Any]
# Any result, read into labelled numbers so that its container no longer matters.
Answer: TypeAlias = dict[str, float]
Kind = Literal[
    "number",
    "vector",  # a number for each position
    "by name",  # one for each label. One left out is 0, and a list follows the labels
    "figures",  # exactly one for each label, as in a tuple
    "where given",  # one for some names. The others are left out, or have None, NaN or 0
    "from and to",  # {from label: {to label: number}}
    "trees",  # a tree for each label, compared by where it leads
    "table",  # rows of numbers. If they bear the labels, those decide the order
    "sample",  # random totals, compared by their size, centre and spread
]
Simplification = Literal["same order", "one place", "example", "alike", "zero", "two", "one"]


@dataclass(frozen=True)
class Shape:
    """How to read the result of one call."""

    kind: Kind
    labels: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Case:
    """One call. Its ``inputs`` are as ``packing.pack`` leaves them."""

    inputs: Inputs
    shape: Shape


@dataclass(frozen=True)
class Expected:
    """One call's answer. ``margins`` are for figures that chance can move.

    Where any sound method will do, each figure may be out by the share ``within`` of itself.
    A known mistake may give something ``unreadable``, such as the root of a negative number.
    """

    figures: Answer
    margins: Answer = field(default_factory=dict)
    unreadable: bool = False
    within: float = 0

    def tolerance(self, label: str) -> float:
        """Otherwise, allow for sums done in another order, and little else."""
        share = self.within or 1e-7
        return self.margins.get(label, share * abs(self.figures[label]) + 1e-10)


@dataclass(frozen=True)
class Known:
    """One way to make a known mistake, with its answer to each case.

    One that ``is_gradual``, such as too long a cycle, also comes in every smaller size.
    """

    name: str
    explanation: str
    answers: list[Expected]
    is_gradual: bool = False


@dataclass(frozen=True)
class Special:
    """The first few cases, with their ``subject`` made simple in one ``way``. It earns no mark."""

    way: Simplification
    subject: str
    cases: list[Case]
    answers: list[Expected]


@dataclass(frozen=True)
class Headline:
    """The figure to show from the answer to the last case, which is the chapter's example.

    Attributes
    ----------
    value, weights
        The right figure, and how far it moves with each of the answer's numbers.
    against
        The target, in words that say whether it is published or computed.
    """

    meaning: str
    value: float
    weights: Answer
    format: str
    against: str
    note: str


@dataclass(frozen=True)
class Key:
    """``checks.exercise.Exercise`` describes the fields that it shares.

    Attributes
    ----------
    right
        For each accepted convention, its answer to each case. The first is the chapter's own.
    solvers, may_call
        Each function as ``module:name``.
    reasons
        Where the answer is True or False, why it is so in each case.
    """

    cases: list[Case]
    right: list[list[Expected]]
    mistakes: list[Known]
    special: list[Special]
    headline: Headline
    solvers: list[str]
    supplied: list[str]
    spare: list[str]
    may_round: bool
    seconds: float
    if_slow: str
    may_call: list[str]
    reasons: list[str] = field(default_factory=list)

    @property
    def within(self) -> float:
        return self.right[0][-1].within

    @property
    def is_telling(self) -> bool:
        """Say whether a few matching results mean much. True, False and chance match by luck."""
        return not self.reasons and self.cases[0].shape.kind != "sample"

    def to_json(self) -> str:
        return json.dumps(self, default=vars)

    @classmethod
    def from_json(cls, text: str) -> "Key":
        def answers(several: list[Any]) -> list[Expected]:
            return [Expected(**each) for each in several]

        def cases(several: list[Any]) -> list[Case]:
            return [Case(each["inputs"], Shape(**each["shape"])) for each in several]

        data = json.loads(text)
        data["cases"] = cases(data["cases"])
        data["special"] = [
            Special(**s | {"cases": cases(s["cases"]), "answers": answers(s["answers"])})
            for s in data["special"]
        ]
        data["right"] = list(map(answers, data["right"]))
        data["mistakes"] = [
            Known(**m | {"answers": answers(m["answers"])}) for m in data["mistakes"]
        ]
        return cls(**data | {"headline": Headline(**data["headline"])})


@dataclass(frozen=True)
class Task:
    """One call of ``check``: an exercise, or a supplied function that joins up ``parts``.

    Attributes
    ----------
    number
        The exercise's number in its chapter.
    published, unit
        What the joined parts should give, as it is printed.
    """

    id: str
    function: str
    number: int = 0
    parts: list[str] = field(default_factory=list)
    published: str = ""
    unit: str = ""
