"""Arguments as plain data. Each call unpacks its own, so that none can spoil the next."""

import functools
import pprint
from dataclasses import dataclass
from types import CodeType
from typing import Any

import numpy as np

from hazen_utils.judge.key import Inputs
from hazen_utils.models.trees.nodes import Chance, Outcome

_TYPE = "$type"
_MOST_LINES = 30


@dataclass(frozen=True, repr=False)
class Code:
    """A function as an argument: source that needs only numpy, and defines ``name``.

    Only a call runs the source. Unpacking, showing and comparing it never do. Unpack nothing but
    a key's own inputs: what a learner's function returns stays plain data.
    """

    source: str
    name: str

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        # Under this module's name it counts as library code, which is not watched line by line.
        names: dict[str, Any] = {"__name__": __name__}
        exec(_compiled(self.source), names)
        return names[self.name](*arguments, **options)

    def __repr__(self) -> str:
        return "<a function that the check supplies>"


@functools.lru_cache(maxsize=64)
def _compiled(source: str) -> CodeType:
    return compile(source, "<supplied by the check>", "exec")


def pack(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list | tuple):
        return list(map(pack, value))
    # A dict must not pass itself off as one of the types below, and least of all as code.
    if isinstance(value, dict) and all(isinstance(each, str) and each != _TYPE for each in value):
        return {label: pack(item) for label, item in value.items()}
    if isinstance(value, Code):
        return {_TYPE: "code", "of": value.source, "name": value.name}
    if isinstance(value, np.ndarray):
        return {_TYPE: "array", "of": value.tolist()}
    if isinstance(value, Outcome):
        return {_TYPE: "outcome", "of": value.name, "payoffs": pack(value.payoffs)}
    if isinstance(value, Chance):
        return {_TYPE: "chance", "of": pack(value.branches), "payoffs": pack(value.payoffs)}
    if isinstance(value, np.random.Generator):  # by its seed, which drawing does not change
        seed: Any = value.bit_generator.seed_seq
        return {_TYPE: "generator", "of": seed.entropy, "child": list(seed.spawn_key)}
    raise TypeError(
        f"the inputs cannot hold this {type(value).__name__}. Use numbers, text, lists, dicts "
        "with text for keys, numpy arrays or trees."
    )


def unpack(data: Any) -> Any:
    if isinstance(data, list):
        return list(map(unpack, data))
    if not isinstance(data, dict):
        return data
    match data.get(_TYPE):
        case "array":
            return np.array(data["of"])
        case "code":
            return Code(data["of"], data["name"])
        case "outcome":
            return Outcome(data["of"], **data["payoffs"])
        case "chance":
            node = Chance(unpack(data["of"]), **data["payoffs"])
            # Chance rescales its probabilities, which could change their last digit again.
            node.branches = {b: (data["of"][b][0], to) for b, (_, to) in node.branches.items()}
            return node
        case "generator":
            return np.random.default_rng(
                np.random.SeedSequence(data["of"], spawn_key=data["child"])
            )
    return {label: unpack(item) for label, item in data.items()}


def is_unchanged(value: Any, data: Any) -> bool:
    try:
        return bool(pack(value) == data)
    except (TypeError, RecursionError):
        return False


def words_in(data: Any) -> list[str]:
    """Return the names that an argument holds, such as those of its states."""
    if isinstance(data, dict):
        labels = [] if _TYPE in data else list(data)
        inner = [data["of"]] if _TYPE in data else list(data.values())
        return [] if data.get(_TYPE) in ("array", "code") else labels + words_in(inner)
    if isinstance(data, list):
        return [word for item in data for word in words_in(item)]
    return [data] if isinstance(data, str) else []


def shown(inputs: Inputs) -> str:
    """Write packed inputs as code."""
    lines = []
    for name, value in unpack(inputs).items():
        if isinstance(value, np.random.Generator):
            text = "np.random.default_rng()"
        elif isinstance(value, np.ndarray):
            text = f"np.array({np.array2string(value, separator=', ', threshold=50)})"
        else:
            text = pprint.pformat(value, width=70, sort_dicts=False, compact=True)
        if (more := text.count("\n") - _MOST_LINES) > 0:
            text = "\n".join([*text.splitlines()[:_MOST_LINES], f"... and {more + 1} more lines"])
        lines.append(f"{name} = " + text.replace("\n", "\n    "))
    return "\n".join(lines)
