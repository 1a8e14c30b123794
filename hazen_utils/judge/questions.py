"""A question's explanations, and the verdict on a reply. ``question.js`` follows the same rules."""

import dataclasses
import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from hazen_utils.book.asking import Asked, Value, as_value
from hazen_utils.judge.verdict import Verdict

_ROUNDING = 1e-9  # so that 0.39 is within 0.01 of 0.4
SEALED = "It has the form that is asked for. It will be marked after you hand it in."


@dataclass(frozen=True)
class Question:
    """What a notebook cannot say about one of its questions. A question earns no points.

    Attributes
    ----------
    id
        The name given to ``ask``. It may not change: it is in notebooks that learners have saved.
    right
        Why the right answer is right.
    wrong
        The misunderstanding behind each wrong letter, or behind each likely wrong number.
    within, unit, hint
        For a number: how far out it may be, what it counts, and what to say to any other number.
    answer
        Filled in from the solution notebook when the key is loaded.
    """

    id: str
    right: str
    wrong: Mapping[Any, str] = field(default_factory=dict)
    within: float = 0
    unit: str = ""
    hint: str = ""
    answer: Value = ""

    @property
    def letters(self) -> list[str]:
        return sorted([self.answer, *self.wrong]) if isinstance(self.answer, str) else []

    @property
    def tolerance(self) -> str:
        margin = f"You may be up to {written(self.within)} above or below the exact answer."
        return margin if self.within else ""

    @property
    def revealed(self) -> str:
        return f"The answer is {self.rounded(self.answer)}. {self.right}"

    def rounded(self, value: Value) -> str:
        """Write a number to as many decimals as the tolerance's first digit needs."""
        if not isinstance(value, str) and self.within:
            value = round(value, max(0, -math.floor(math.log10(self.within))))
        return self.with_unit(value)

    def with_unit(self, value: Value) -> str:
        return f"{written(value)}{' ' * (self.unit != '%')}{self.unit}".strip()

    def meant_by(self, reply: Value) -> Value | None:
        """Return the right answer or the known wrong one that a reply stands for, if any."""
        known = (self.answer, *self.wrong)
        if isinstance(reply, str) or isinstance(self.answer, str):
            return reply if reply in known else None
        fitting = (
            x for x in map(float, known) if abs(reply - x) <= self.margin(x) + abs(x) * _ROUNDING
        )
        return min(fitting, key=lambda x: (x != self.answer, abs(reply - x)), default=None)

    def margin(self, known: float) -> float:
        """Say how far a reply may be from a number that it stands for."""
        return self.within * (1 + _ROUNDING)

    def verdict_on(self, answer: object, is_sealed: bool = False) -> Verdict:
        """A question that ``is_sealed`` says only whether the answer has the right form."""
        if answer is None:
            return Verdict("not attempted", f"Replace `None` with {self._form()}")
        reply = as_value(answer)
        has_the_form = reply in self.letters if self.letters else isinstance(reply, float)
        if reply is None or not has_the_form:
            return Verdict("error", f"That is not an answer to this question. Give {self._form()}")
        echo, meant = f"You answered {self.with_unit(reply)}.", self.meant_by(reply)
        if is_sealed:
            return Verdict("noted", f"{echo} {SEALED}")
        if meant == self.answer:
            return Verdict("right", f"{echo} {self.right}")
        if meant is not None:
            return Verdict("mistake", f"{echo} {self.wrong[meant]}")
        side = "high" if float(reply) > float(self.answer) else "low"
        return Verdict("wrong", f"{echo} That is too {side}. {self.hint}".strip())

    def as_data(self) -> dict[str, Any]:
        return dataclasses.asdict(self) | {"wrong": list(self.wrong.items())}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return dataclasses.replace(cls(**data), wrong=dict(data["wrong"]))

    def fault_beside(self, asked: Asked) -> str:
        """Say how the key and the notebook disagree, if they do."""
        texts = [self.right, *self.wrong.values()] if isinstance(self.wrong, Mapping) else [None]
        if not all(isinstance(text, str) and text.strip() for text in texts):
            return "`right` must be a sentence, and `wrong` a dict with a sentence for each answer"
        if not asked.text.strip():
            return "the cell directly above `ask` must be Markdown, and end with the question"
        if asked.options or isinstance(self.answer, str):
            if sorted([self.answer, *self.wrong], key=str) == list(asked.options):
                return ""
            return (
                "list the options in order, on lines such as `- **A.** Yes`, and explain each of "
                f"them but the answer, {written(self.answer)}, in `wrong`"
            )
        if not all(isinstance(each, int | float) for each in [self.within, *self.wrong]):
            return "the answer is a number, so `within` and the keys of `wrong` must be numbers"
        if not 0 <= self.within < math.inf:
            return "`within` must be 0 or more"
        for low, high in itertools.pairwise(sorted([self.answer, *self.wrong])):
            if high - low <= 2 * self.within:
                return f"with within={self.within}, one reply could be both {low:g} and {high:g}"
        return ""

    def _form(self) -> str:
        if self.letters:
            quoted = (f'`"{letter}"`' for letter in self.letters)
            return f"one of {', '.join(quoted)}, with its quotes."
        unit = f" ({self.unit})" if self.unit else ""
        return f"a number{unit}, or a calculation that gives it. {self.tolerance}".strip()


def written(value: Value) -> str:
    if isinstance(value, str):
        return value
    return np.format_float_positional(value + 0.0, 10, fractional=False, trim="-")
