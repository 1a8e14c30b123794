"""The Erlang fits to human survival in Hazen, Med Decis Making 1992;12(3):163-178.

Hazen cites US statistics for 1986, which the course does not have, so the fits here use the
1979-81 tables. They come near his only if the curve is cut off in the early eighties. His text
states no cut-off: ``CUTOFF_AGE`` was chosen to match.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from hazen_utils.cases.life_tables import life_table
from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.survival.mortality import Erlang, survival_curve

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["CUTOFF_AGE", "PEOPLE", "PUBLISHED", "Person", "replications"]

CUTOFF_AGE = 82

_HAZEN = "Hazen 1992"


@dataclass(frozen=True)
class Person:
    """Someone for whom a fit was published, with its stages and yearly rate as printed."""

    table: str
    age: int
    stages: Published
    rate: Published

    @property
    def published_fit(self) -> Erlang:
        return Erlang(int(self.stages.value), self.rate.value)

    def survival(self) -> "pd.Series[float]":
        """Return the life table's probability of being alive, by years from now."""
        return survival_curve(life_table(self.table), self.age)


def _person(sex: str, age: int, stages: str, rate: str) -> Person:
    return Person(f"white_{sex}_1979_81", age, Published(stages, _HAZEN), Published(rate, _HAZEN))


PEOPLE = {
    "Man of 55": _person("male", 55, "3", "0.1300"),
    "Man of 60": _person("male", 60, "2", "0.09771"),
    "Woman of 40": _person("female", 40, "5", "0.1068"),
    # The paper uses this fit for a patient of 34. It is nearer to the table from 35.
    "Woman of 35": _person("female", 35, "7", "0.1395"),
}

PUBLISHED = {
    **{f"{name}: stages": person.stages for name, person in PEOPLE.items()},
    **{f"{name}: rate": person.rate for name, person in PEOPLE.items()},
    "Woman of 40: gap": Published("0.0251", _HAZEN),
}


def replications() -> list[Replication]:
    """Return the published figures that D2 quotes, each beside the computed one."""
    rows = []
    for name, person in PEOPLE.items():
        curve, cutoff = person.survival(), CUTOFF_AGE - person.age
        fit = Erlang.fit(curve, cutoff=cutoff)
        figures = {
            "stages": ("Erlang stages", fit.stages),
            "rate": ("Erlang rate a year", fit.rate),
            "gap": ("Largest gap in survival", fit.gap(curve, cutoff=cutoff)),
        }
        rows += [
            Replication(
                "D2",
                f"{what}, {name.lower()}",
                PUBLISHED[f"{name}: {key}"],
                computed,
                why_different="" if key == "stages" else "Hazen used another life table.",
                note=f"Fitted to the 1979-81 table up to age {CUTOFF_AGE}, chosen to match.",
                reconstructed=True,
            )
            for key, (what, computed) in figures.items()
            if f"{name}: {key}" in PUBLISHED
        ]
    return rows
