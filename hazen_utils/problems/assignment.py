"""An instructor's assignment folder: the secret, the class, and each problem as it was set.

Format 1 is ``assignment.json``. Later releases must go on reading it.
"""

import hmac
import json
import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from hazen_utils.problems import make_problem
from hazen_utils.problems.problem import Problem
from hazen_utils.user_error import UserError

FILE, FORMAT = "assignment.json", 1
HANDOUT = "handout"  # the one folder in it that is published


class Person(NamedTuple):
    """``known_as`` has a kind and a value for each of the roster's names and ids."""

    id: str
    name: str
    known_as: list[tuple[str, str]]


class Enrolled(NamedTuple):
    """The ``code`` stands in the student's notebook. The ``problem`` has every question."""

    person: Person
    code: str
    problem: Problem


class Week(NamedTuple):
    """The questions that are set together. Grading treats them as one chapter."""

    name: str
    title: str
    chapters: list[str]


@dataclass
class Assignment:
    """The last of the ``weeks`` is the current one."""

    set_name: str
    secret: str = field(default_factory=lambda: secrets.token_hex(32))
    weeks: list[Week] = field(default_factory=list)
    students: dict[str, Enrolled] = field(default_factory=dict)

    @property
    def public_name(self) -> str:
        return self._derived("name")[:16]

    def enrol(self, person: Person) -> None:
        """Nobody can work out a student's seed, or anything else that is derived, from the rest."""
        problem = make_problem(self.set_name, self._derived(f"seed {person.id}"))
        code = self._derived(f"code {person.id}")[:10].upper()
        self.students[person.id] = Enrolled(person, code, problem)

    def _derived(self, purpose: str) -> str:
        return hmac.new(self.secret.encode(), purpose.encode(), "sha256").hexdigest()

    def as_json(self) -> bytes:
        students = [
            person._asdict() | {"code": code, "problem": problem.as_data()}
            for person, code, problem in self.students.values()
        ]
        weeks = [week._asdict() for week in self.weeks]
        head = {"format": FORMAT, "set": self.set_name, "secret": self.secret, "weeks": weeks}
        return json.dumps(head | {"students": students}).encode()

    @classmethod
    def read(cls, folder: Path) -> "Assignment":
        path = folder / FILE
        if not path.is_file():
            raise UserError(
                f"There is no {FILE} in {folder}. Give the folder that `hazen assign` wrote, and "
                "not its handout."
            )
        try:
            data = json.loads(path.read_bytes())
            if data["format"] > FORMAT:
                raise UserError(f"{path} was written by a newer release of the course. Use that.")
            students = {
                each["id"]: Enrolled(
                    Person(each["id"], each["name"], [(k, v) for k, v in each["known_as"]]),
                    each["code"],
                    Problem.from_data(each["problem"]),
                )
                for each in data["students"]
            }
            return cls(data["set"], data["secret"], [Week(**w) for w in data["weeks"]], students)
        except (ValueError, KeyError, TypeError):
            raise UserError(
                f"{path} is damaged. Restore it from a copy: the problems cannot be made again."
            ) from None
