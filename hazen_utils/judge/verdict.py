"""What the judge has to say."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["not attempted", "right", "mistake", "wrong", "error", "noted"]
_RANK = {"not attempted": 0, "error": 1, "wrong": 2, "mistake": 2, "right": 3}


@dataclass(frozen=True)
class Verdict:
    """What to tell the learner. ``evidence`` is fixed-width text; ``mistake`` names the cause."""

    status: Status
    message: str
    evidence: str = ""
    mistake: str = ""

    def beats(self, other: "Verdict | None") -> bool:
        """Say which of two tries at one answer to keep."""
        return other is None or _RANK[self.status] > _RANK[other.status]


@dataclass(frozen=True)
class Cause:
    """Why an answer is wrong, and the line if it is known.

    One that is not ``complete`` is true, but may be only a symptom, so the search goes on. If
    its words are about one ``case`` of the key, that is the input to show.
    """

    name: str
    message: str
    where: str = ""
    complete: bool = True
    case: int | None = None
