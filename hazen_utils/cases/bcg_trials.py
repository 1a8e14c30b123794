"""Thirteen trials of the BCG vaccine against tuberculosis.

Colditz and colleagues collected them (JAMA 1994;271:698-702). The counts are as the R package
metadat gives them, and the published results are those of the R package metafor, in its tests and
in metadat's page for these data. Every interval is a normal one, at 95%.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs.validation import Array

__all__ = ["PUBLISHED", "TRIALS", "Trial", "log_ratios", "replications"]


class Trial(NamedTuple):
    name: str  # its first author or its place, and the year of its report
    cases_vaccinated: int
    vaccinated: int
    cases_control: int
    controls: int
    latitude: int  # degrees from the equator, north or south


TRIALS = (
    Trial("Aronson 1948", 4, 123, 11, 139, 44),
    Trial("Ferguson 1949", 6, 306, 29, 303, 55),
    Trial("Rosenthal 1960", 3, 231, 11, 220, 42),
    Trial("Hart 1977", 62, 13598, 248, 12867, 52),
    Trial("Frimodt-Moller 1973", 33, 5069, 47, 5808, 13),
    Trial("Stein 1953", 180, 1541, 372, 1451, 44),
    Trial("Vandiviere 1973", 8, 2545, 10, 629, 19),
    Trial("Madras 1980", 505, 88391, 499, 88391, 13),
    Trial("Coetzee 1968", 29, 7499, 45, 7277, 27),
    Trial("Rosenthal 1961", 17, 1716, 65, 1665, 42),
    Trial("Comstock 1974", 186, 50634, 141, 27338, 18),
    Trial("Comstock 1969", 5, 2498, 3, 2341, 33),
    Trial("Comstock 1976", 27, 16913, 29, 17854, 33),
)

_PRINTED = {
    "Fixed effect: risk ratio": "0.6503",
    "Fixed effect: lower limit": "0.6007",
    "Fixed effect: upper limit": "0.7040",
    "Cochran's Q": "152.233",
    "I², in per cent": "92.1173",
    "Random effects: τ²": "0.3088",
    "Random effects: risk ratio": "0.4896",
    "Random effects: lower limit": "0.3449",
    "Random effects: upper limit": "0.6950",
    "REML: τ²": "0.3132",
    "REML: risk ratio": "0.4894",
    "REML: lower limit": "0.3441",
    "REML: upper limit": "0.6962",
    "REML, in a new setting: lower limit": "0.1546",
    "REML, in a new setting: upper limit": "1.5490",
}
PUBLISHED = {what: Published(text, "The R package metafor") for what, text in _PRINTED.items()}


def log_ratios() -> tuple[Array, Array]:
    """Return the log of each trial's risk ratio, vaccinated over control, and its variance."""
    a, n, c, m = np.array([trial[1:5] for trial in TRIALS], dtype=float).T
    return np.log((a / n) / (c / m)), 1 / a - 1 / n + 1 / c - 1 / m


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    logs, variances = log_ratios()
    w, freedom = 1 / variances, len(TRIALS) - 1
    q = float(w @ (logs - np.average(logs, weights=w)) ** 2)
    moments = reml = float((q - freedom) / (w.sum() - w @ w / w.sum()))
    for _ in range(50):  # REML's estimate is the fixed point of this step
        w = 1 / (variances + reml)
        excess = (logs - np.average(logs, weights=w)) ** 2 - variances
        reml = np.average(excess, weights=w**2) + 1 / w.sum()

    computed: dict[str, float] = {"Cochran's Q": q, "I², in per cent": 100 * (q - freedom) / q}
    for name, tau2, extra in (
        ("Fixed effect", 0, 0),
        ("Random effects", moments, 0),
        ("REML", reml, 0),
        ("REML, in a new setting", reml, reml),
    ):
        w = 1 / (variances + tau2)
        ratio = np.exp(np.average(logs, weights=w))
        factor = np.exp(NormalDist().inv_cdf(0.975) * np.sqrt(1 / w.sum() + extra))
        computed[f"{name}: τ²"], computed[f"{name}: risk ratio"] = tau2, ratio
        computed[f"{name}: lower limit"] = ratio / factor
        computed[f"{name}: upper limit"] = ratio * factor
    notes = {
        "Fixed effect: risk ratio": "With inverse-variance weights.",
        "Random effects: τ²": "By DerSimonian and Laird's method.",
        "REML: τ²": "Random effects, by restricted maximum likelihood.",
        "REML, in a new setting: upper limit": "With 1.96 unrounded. Rounded, it gives 1.5491.",
    }
    return [
        Replication("G2", what, figure, float(computed[what]), note=notes.get(what, ""))
        for what, figure in PUBLISHED.items()
    ]
