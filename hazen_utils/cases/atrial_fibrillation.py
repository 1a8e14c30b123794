"""Stroke in atrial fibrillation: a Markov model with a cycle of one year.

From Andrew Sutton's lecture, *Introduction to decision modelling*. Costs are in pounds. Each
function returns a new object, which is safe to change.
"""

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import validation
from hazen_utils.models.markov.markov_model import MarkovModel

__all__ = ["PUBLISHED", "costs", "replications", "transitions", "utilities"]

WELL, STROKE, DEAD = "Well", "Stroke", "Dead"
PATIENTS = 1000
P_STROKE, P_DIE_WELL, P_DIE_STROKE = 0.07, 0.01, 0.25

_COHORT_TABLE = {1: (920, 70, 10), 2: (846, 117, 37), 3: (778, 147, 75), 4: (716, 165, 119)}
# Patients in each state, by (year, state).
PUBLISHED = {
    (year, state): Published(str(patients), "Sutton's lecture")
    for year, row in _COHORT_TABLE.items()
    for state, patients in zip((WELL, STROKE, DEAD), row, strict=True)
}


def transitions(p_stroke: float = P_STROKE) -> dict[str, dict[str, float]]:
    """Return ``{from state: {to state: probability in one year}}``."""
    p_stroke = validation.probability(p_stroke, "p_stroke")
    # Rounded only so that a learner reads 0.92, and not 0.9199999999999999.
    p_stay = round(1 - p_stroke - P_DIE_WELL, 15)
    return {
        WELL: {WELL: p_stay, STROKE: p_stroke, DEAD: P_DIE_WELL},
        STROKE: {STROKE: 1 - P_DIE_STROKE, DEAD: P_DIE_STROKE},
        DEAD: {DEAD: 1.0},
    }


def utilities() -> dict[str, float]:
    """Return the QALYs that a year in each state earns."""
    return {WELL: 1.0, STROKE: 0.4, DEAD: 0.0}


def costs() -> dict[str, float]:
    """Return the cost of a year in each state."""
    return {WELL: 150, STROKE: 10_000, DEAD: 0}


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    rows = (PATIENTS * MarkovModel(transitions()).trace(WELL, cycles=4)).to_dict("index")
    rounding = "The lecture works this row out from the last, rounded to whole patients."
    return [
        Replication(
            "B2",
            f"{state} after year {year} (patients of 1,000)",
            published,
            rows[year][state],
            rounding if (year, state) in [(3, WELL), (3, DEAD)] else "",
        )
        for (year, state), published in PUBLISHED.items()
    ]
