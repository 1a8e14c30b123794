"""A chapter as its page knows it: what is to be checked, and what the notebook supplies."""

import dataclasses
import json
from dataclasses import dataclass, field
from typing import NamedTuple

from hazen_utils.judge.key import Task

# Besides the judge, these parts of the library go into the page. They need only numpy.
MODULES = (
    "models.inputs.__init__",
    "models.inputs.draws",
    "models.inputs.pairing",
    "models.inputs.slips",
    "models.inputs.validation",
    "models.survival.__init__",
    "models.survival.life_table_inputs",
    "models.survival.mortality",
    "models.trees.__init__",
    "models.trees.choosing",
    "models.trees.node_payoffs",
    "models.trees.nodes",
    "cases.audit_models",
)


@dataclass(frozen=True)
class Supplies:
    """The names that the notebook's own cells set between one check and the next.

    Attributes
    ----------
    values
        Each variable, pickled and in base 64. The code that made it may need pandas.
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
