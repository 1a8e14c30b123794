"""A chapter as its page knows it: what is to be checked, and what the notebook supplies."""

import dataclasses
import json
from dataclasses import dataclass, field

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


@dataclass(frozen=True)
class Task:
    """One call of ``check``: an exercise, or a supplied function that joins up ``parts``.

    Attributes
    ----------
    number
        The exercise's number in its chapter.
    published
        What the joined parts should give, as it is printed.
    """

    id: str
    function: str
    supplies: Supplies
    number: int = 0
    parts: list[str] = field(default_factory=list)
    published: str = ""


def to_json(tasks: list[Task]) -> str:
    return json.dumps(list(map(dataclasses.asdict, tasks)))


def from_json(text: str) -> list[Task]:
    return [Task(**task | {"supplies": Supplies(**task["supplies"])}) for task in json.loads(text)]
