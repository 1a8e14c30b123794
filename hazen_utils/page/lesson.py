"""A chapter as its page knows it: what is to be checked, and what the notebook supplies."""

import dataclasses
import json
from dataclasses import dataclass, field
from typing import NamedTuple

from hazen_utils.judge.key import Task

# Besides the judge, these folders of the library go into the page.
MODULES = ("cases", "live", "models")


@dataclass(frozen=True)
class Supplies:
    """The names that the notebook's own cells set between one check and the next.

    Attributes
    ----------
    values
        Each variable, pickled and in base 64. A pandas object is sent as its stand-in.
    code
        The import or the definition of each module and function.
    absent
        Those that the page cannot have.
    """

    values: dict[str, str] = field(default_factory=dict)
    code: dict[str, str] = field(default_factory=dict)
    absent: list[str] = field(default_factory=list)


class Step(NamedTuple):
    """One check, and what the notebook has set up since the one before."""

    task: Task
    supplies: Supplies


def to_json(steps: list[Step]) -> str:
    return json.dumps([[dataclasses.asdict(s.task), dataclasses.asdict(s.supplies)] for s in steps])


def from_json(text: str) -> list[Step]:
    return [Step(Task(**task), Supplies(**supplies)) for task, supplies in json.loads(text)]
