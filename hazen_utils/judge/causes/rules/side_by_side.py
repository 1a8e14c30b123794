"""The learner's results beside the right ones, for the rules to be tested on."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from hazen_utils.judge.key import Answer, Expected, Key
from hazen_utils.judge.marking.comparing import behaves_like
from hazen_utils.judge.marking.interpreting import ROWS
from hazen_utils.judge.running import packing

COUNTS = (ROWS, "number of patients")


@dataclass(frozen=True)
class Results:
    """The learner's answer to each case, beside the right one."""

    key: Key
    given: list[Answer]
    right: list[Expected]
    rounds: bool = False

    def are(self, change: Callable[[Answer], Answer]) -> bool:
        """Say whether the answers are the right ones, changed in this way."""
        changed = [replace(each, figures=change(each.figures)) for each in self.right]
        return behaves_like(self.given, changed)

    def are_each(self, change: Callable[[float], float]) -> bool:
        return self.are(lambda a: {n: x if n in COUNTS else change(x) for n, x in a.items()})

    def cases(self) -> Iterator[tuple[int, Answer, Answer]]:
        """Yield each case's number, with the given answer and the right one."""
        for case, (given, right) in enumerate(zip(self.given, self.right, strict=True)):
            yield case, given, right.figures

    def labels(self) -> list[str]:
        """Return the labels, if they are names and the same in every case."""
        labels = list(self.right[0].figures)
        is_named = self.key.cases[0].shape.kind in ("figures", "by name")
        is_fixed = all(set(given) == set(right) == set(labels) for _, given, right in self.cases())
        return labels if is_named and is_fixed else []

    def gives(self, label: str, as_: str = "", factor: float = 1) -> bool:
        """Say whether one figure is always right, or is always given ``as_`` another."""
        return all(
            abs(given[as_ or label] / factor - right.figures[label]) <= right.tolerance(label)
            for given, right in zip(self.given, self.right, strict=True)
        )

    def pairs(self) -> list[list[tuple[float, float]]]:
        """Return each case's given and right numbers, where the right one is not 0."""
        return [
            [
                (given[n], x)
                for n, x in right.figures.items()
                if x and n in given and n not in COUNTS
            ]
            for given, right in zip(self.given, self.right, strict=True)
        ]

    def amounts(self) -> Iterator[tuple[str, list[float]]]:
        """Yield each argument that is a number, or else its length, in every case."""
        for name in self.key.cases[0].inputs:
            values = [packing.unpack(case.inputs[name]) for case in self.key.cases]
            if all(isinstance(value, int | float) for value in values):
                yield name, values
            elif all(isinstance(value, list | dict | np.ndarray) for value in values):
                yield f"len({name})", list(map(len, values))
