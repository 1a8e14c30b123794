"""The four ways in which a brief can say how fast something happens."""

import math
import random
from dataclasses import dataclass
from typing import Literal

from hazen_utils.problems.problem import Slip, significant

Kind = Literal["yearly", "monthly", "probability", "median"]

MISREAD: dict[Kind, Slip] = {
    "monthly": Slip(
        "monthly rate read as yearly",
        "you treat the brief's monthly rate as a yearly one. Multiply it by 12 first.",
    ),
    "probability": Slip(
        "probability used as a rate",
        "you divide a probability by its years, and use that as a rate. The rate is "
        "-ln(1 - p) / years.",
    ),
    "median": Slip(
        "median used as a mean",
        "you take a rate to be 1 / median. That holds for a mean. For a median, the rate is "
        "ln 2 / median.",
    ),
}
_NUMBERS = "no one two three four five six seven eight nine ten".split()  # noqa: SIM905


@dataclass(frozen=True)
class Figure:
    """A figure as it is printed. A probability is for so many ``years``. A median is in months."""

    kind: Kind
    value: float
    years: int = 1

    @classmethod
    def near(cls, rate: float, kind: Kind, luck: random.Random) -> "Figure":
        """State about this yearly rate in round numbers."""
        if kind == "probability":
            years = luck.choice([n for n in range(2, 11) if 0.2 < n * rate < 1.7] or [2])
            return cls(kind, round(-math.expm1(-rate * years), 2), years)
        if kind == "median":
            months = round(12 * math.log(2) / rate)
            return cls(kind, months if months < 60 else 12 * round(months / 12))
        return cls(kind, significant(rate / 12 if kind == "monthly" else rate, 2))

    @property
    def rate(self) -> float:
        if self.kind == "probability":
            return -math.log(1 - self.value) / self.years
        if self.kind == "median":
            return 12 * math.log(2) / self.value
        return self.value * (12 if self.kind == "monthly" else 1)

    def misread(self) -> "Figure":
        """Return the figure as it is understood by someone who makes its usual mistake."""
        return Figure(
            "yearly", 12 / self.value if self.kind == "median" else self.value / self.years
        )

    @property
    def code(self) -> str:
        """The yearly rate, in Python."""
        median = f"({self.value:g} / 12)" if self.value < 60 else f"{self.value / 12:g}"
        return {
            "yearly": f"{self.value:g}",
            "monthly": f"12 * {self.value:g}",
            "probability": f"-math.log(1 - {self.value:g}) / {self.years}",
            "median": f"math.log(2) / {median}",
        }[self.kind]

    @property
    def working(self) -> str:
        formula = self.code.replace("math.log", "ln").replace("*", "×").replace("-", "−")
        result = f"so the rate is {formula} = {self.rate:.4g} a year"
        return {
            "yearly": f"the brief gives the rate, {self.value:g} a year",
            "monthly": f"the brief gives a monthly rate, {result}",
            "probability": f"the brief gives a probability over {in_words(self.years)} years, "
            + result,
            "median": f"the brief gives a median of {self._median}, {result}",
        }[self.kind]

    @property
    def _median(self) -> str:
        years = round(self.value / 12)
        return f"{self.value:g} months" if self.value < 60 else f"{in_words(years)} years"

    def sentence(self, who: str, verb: str, luck: random.Random, hedged: bool = True) -> str:
        """Say, for example, that "healthy people" "develop jade fever" at this speed.

        A probability or a median ignores competing risks, and a ``hedged`` sentence says so.
        """
        if self.kind in ("yearly", "monthly"):
            unit = self.kind.removesuffix("ly")
            return f"{sentence_case(who)} {verb} at a rate of {self.value:g} a {unit}."
        verb = f"would {verb}" if hedged else verb
        if self.kind == "probability":
            share, period = f"{self.value:.0%}", f"within {in_words(self.years)} years"
            forms = [f"{period}, {share} of {who} {verb}", f"of all {who}, {share} {verb} {period}"]
        else:
            forms = [
                f"half of {who} {verb} within {self._median}",
                f"{who} {verb} after a median of {self._median}",
            ]
        hedge = ", if nothing else happened first" if hedged else ""
        return f"{sentence_case(luck.choice(forms))}{hedge}."


def in_words(number: int) -> str:
    return _NUMBERS[number] if number < len(_NUMBERS) else str(number)


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
