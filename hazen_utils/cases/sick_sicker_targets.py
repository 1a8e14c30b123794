"""The Sick-Sicker model with three unknown inputs, and nine targets to calibrate them to.

The inputs, targets and published results are those of the DARTH group's R package darthpack
(github.com/DARTH-git/darthpack, MIT licence). The disease is made up.
"""

import math
from typing import Any

import numpy as np

from hazen_utils.cases.published import Published, Replication

__all__ = ["PUBLISHED", "problem", "replications"]

_DEATH_RATES = (  # a year, at ages 25 to 54
    0.001014, 0.000999, 0.00107, 0.001087, 0.001162, 0.001167, 0.001213, 0.001289, 0.001331,
    0.001375, 0.00142, 0.00149, 0.00155, 0.001616, 0.001657, 0.001747, 0.001902, 0.002052, 0.002173,
    0.002395, 0.002559, 0.002807, 0.003023, 0.003349, 0.003712, 0.004085, 0.00449, 0.004905,
    0.005364, 0.005806,
)  # fmt: skip
_RANGES = {"p_worsen": (0.01, 0.5), "hr_sick": (1.0, 4.5), "hr_sicker": (5.0, 15.0)}
# By year: everybody, those of them who are alive, those of them who are ill, and the Sicker.
_COUNTS = {10: (500, 489, 162, 75), 20: (500, 467, 231, 147), 30: (500, 380, 193, 147)}

_SOURCE = "The DARTH group's darthpack, rounded here"
_PRINTED = {
    "Mean probability of worsening": "0.108",
    "Mean hazard ratio if Sick": "2.73",
    "Mean hazard ratio if Sicker": "9.62",
    "2.5th percentile of the probability of worsening": "0.096",
    "97.5th percentile of the probability of worsening": "0.120",
    "2.5th percentile of the hazard ratio if Sick": "1.10",
    "97.5th percentile of the hazard ratio if Sick": "4.40",
}
PUBLISHED = {what: Published(text, _SOURCE) for what, text in _PRINTED.items()}


def problem() -> dict[str, Any]:
    """Return the known inputs, the priors' ranges, and ``[year, share, SE]`` for each target."""
    targets: dict[str, list[list[float]]] = {"alive": [], "ill": [], "sicker": []}
    for year, counts in _COUNTS.items():
        for rows, out_of, count in zip(targets.values(), counts, counts[1:], strict=False):
            share = count / out_of
            rows.append([year, share, math.sqrt(share * (1 - share) / out_of)])
    return {
        "p_sick": 0.15,
        "p_recover": 0.5,
        "death_rates": list(_DEATH_RATES),
        "ranges": {name: list(ends) for name, ends in _RANGES.items()},
        "targets": targets,
    }


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    given = problem()
    sizes = (300, 12, 12)  # the first input's posterior is much the narrowest
    edges = [np.linspace(*ends, n + 1) for ends, n in zip(_RANGES.values(), sizes, strict=True)]
    middles = [(each[:-1] + each[1:]) / 2 for each in edges]
    grid = np.reshape(np.meshgrid(*middles, indexing="ij"), (3, -1))
    worsen, ratios = grid[0], np.array([np.ones(grid.shape[1]), *grid[1:]])
    cohort, misfit = np.array([[1.0], [0], [0]]), np.zeros(grid.shape[1])
    for year, rate in enumerate(_DEATH_RATES, start=1):
        healthy, sick, sicker = cohort * np.exp(-rate * ratios)
        net_ill = given["p_sick"] * healthy - given["p_recover"] * sick
        cohort = np.array(
            [healthy - net_ill, sick * (1 - worsen) + net_ill, sicker + worsen * sick]
        )
        alive, ill = cohort.sum(axis=0), cohort[1:].sum(axis=0)
        shares = {"alive": alive, "ill": ill / alive, "sicker": cohort[2] / ill}
        for kind, rows in given["targets"].items():
            misfit += sum(((x - shares[kind]) / se) ** 2 for at, x, se in rows if at == year)
    weights = np.exp(-misfit / 2) / np.exp(-misfit / 2).sum()
    computed = list(grid @ weights)
    for own, others in enumerate([(1, 2), (0, 2)]):
        below = np.append(0, weights.reshape(sizes).sum(axis=others).cumsum())
        computed += list(np.interp([0.025, 0.975], below, edges[own]))
    sampled = "The published figure is from a random sample. Ours is from a grid of 43,200 points."
    reasons = ("", sampled, sampled, "", "", sampled, "")
    return [
        Replication("G4", f"Sick-Sicker. {what}", PUBLISHED[what], float(figure), reason)
        for what, figure, reason in zip(PUBLISHED, computed, reasons, strict=True)
    ]
