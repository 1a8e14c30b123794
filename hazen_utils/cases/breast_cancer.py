"""A year of trastuzumab for breast cancer, as a partitioned survival model in Indian rupees.

The inputs and results are from session 8 of a workshop on health technology assessment in R
(github.com/drpakhare/HTA-R-Workshop-2026, commit 662e237, CC BY 4.0). It is a teaching example,
and was not peer reviewed. The made-up trial and the floor on mortality are this course's own.
"""

import math
import random
from typing import TypeAlias

import numpy as np

from hazen_utils.cases.life_tables import life_table
from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.validation import Array

__all__ = [
    "ARMS",
    "PUBLISHED",
    "cure_fit",
    "curves",
    "floored_curves",
    "made_up_trial",
    "outcomes",
    "population_risks",
    "replications",
]

Curves: TypeAlias = tuple[Array, Array]  # progression-free survival, then overall survival

ARMS = CONTROL, TREATED = "Chemotherapy", "Trastuzumab"
YEARS, DISCOUNT, THRESHOLD = 20, 0.03, 170_000
# Each curve is exp(-a * t ** b) on chemotherapy. Its hazard ratio multiplies a.
PFS = {"a": 0.12, "b": 1.05, "hazard_ratio": 0.5}
OS = {"a": 0.045, "b": 1.15, "hazard_ratio": 0.7}
UTILITY = {"Progression-free": 0.8, "Progressed": 0.55, "Dead": 0}
YEARLY_COST = {"Progression-free": 25_000, "Progressed": 180_000, "Dead": 0}
FIRST_YEAR_COST = 420_000  # of Progression-free on trastuzumab, in place of the 25,000

_BY_ARM = {
    "Cost": ("729011", "895213"),
    "QALYs": ("6.577", "8.061"),
    "Life years": ("11.28", "13.17"),
    "Progression-free years": ("6.98", "10.98"),
    "Progression-free at year 10": ("0.26", "0.51"),
    "Progressed at year 10": ("0.269", "0.131"),
    "Dead at year 10": ("0.47", "0.359"),
}
_PRINTED = {
    f"{what}, {arm}": text
    for what, texts in _BY_ARM.items()
    for arm, text in zip(ARMS, texts, strict=True)
} | {"ICER": "112006", "Incremental net benefit": "86055"}
PUBLISHED = {what: Published(text, "HTA R Workshop 2026") for what, text in _PRINTED.items()}


def curves(arm: str, years: int = YEARS) -> Curves:
    """Return an arm's progression-free and overall survival, at each whole year from 0."""
    validation.known_name(arm, ARMS, "in curves", kind="arm")
    times = np.arange(years + 1)
    free, alive = (
        np.exp(-each["a"] * (each["hazard_ratio"] if arm == TREATED else 1) * times ** each["b"])
        for each in (PFS, OS)
    )
    return free, alive


def population_risks(years: int) -> list[float]:
    """Return each year's probability of death from age 60, for US white women in 1989-91."""
    risks = life_table("white_female_1989_91").tolist()[60:]
    if not 0 <= years <= len(risks):
        raise ValueError(f"The life table covers {len(risks)} years from age 60, not {years}.")
    return risks[:years]


def floored_curves(arm: str, years: int) -> Curves:
    """Return an arm's curves, with no year's risk below the population's risk of death."""
    most = 1 - np.array(population_risks(years))
    free, alive = (
        np.cumprod([1, *np.minimum(curve[1:] / curve[:-1], most)]) for curve in curves(arm, years)
    )
    return free, alive


def outcomes(control: Curves, treated: Curves) -> tuple[dict[str, float], dict[str, float]]:
    """Return each arm's cost and QALYs, from its two curves, by the workshop's conventions.

    A year has the mean of its two ends, and is discounted at its start. Progression-free survival
    is capped at overall survival.
    """
    costs, qalys = {}, {}
    for arm, (pfs, overall) in zip(ARMS, (control, treated), strict=True):
        capped = np.minimum(pfs, overall)
        rows = np.column_stack([capped, overall - capped, np.subtract(1, overall)])
        years = (rows[:-1] + rows[1:]) / 2 / (1 + DISCOUNT) ** np.arange(len(rows) - 1)[:, None]
        drug = (FIRST_YEAR_COST - YEARLY_COST["Progression-free"]) * years[0, 0] * (arm == TREATED)
        costs[arm] = float(years.sum(axis=0) @ list(YEARLY_COST.values()) + drug)
        qalys[arm] = float(years.sum(axis=0) @ list(UTILITY.values()))
    return costs, qalys


def made_up_trial() -> tuple[list[float], list[float]]:
    """Return the years of each event and each censoring, for 100 patients on chemotherapy.

    The times are drawn from the progression-free curve, and follow-up lasts three to five years.
    """
    draw = random.Random(1).random  # whose numbers, unlike numpy's, are the same in every version
    events: list[float] = []
    censored: list[float] = []
    for _ in range(100):
        event, last_visit = (-math.log(draw()) / PFS["a"]) ** (1 / PFS["b"]), 3 + 2 * draw()
        seen = math.ceil(100 * min(event, last_visit)) / 100
        (events if event <= last_visit else censored).append(seen)
    return sorted(events), sorted(censored)


def cure_fit(cured: float) -> tuple[float, float]:
    """Return the made-up trial's best rate for the uncured patients, and its log-likelihood."""
    from scipy import optimize

    events, censored = map(np.array, made_up_trial())

    def misfit(rate: float) -> float:
        seen = len(events) * math.log((1 - cured) * rate) - rate * events.sum()
        return -float(seen + np.log1p((1 - cured) * np.expm1(-rate * censored)).sum())

    best = optimize.minimize_scalar(misfit, bounds=(0.001, 5))
    return float(best.x), -float(best.fun)


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    costs, qalys = outcomes(*map(curves, ARMS))
    extra, gain = costs[TREATED] - costs[CONTROL], qalys[TREATED] - qalys[CONTROL]
    computed = {"ICER": extra / gain, "Incremental net benefit": THRESHOLD * gain - extra}
    for arm in ARMS:
        free, alive = curves(arm)
        years = [(curve[:-1] + curve[1:]).sum() / 2 for curve in (alive, free)]
        figures = [costs[arm], qalys[arm], *years, free[10], alive[10] - free[10], 1 - alive[10]]
        computed |= {f"{what}, {arm}": float(x) for what, x in zip(_BY_ARM, figures, strict=True)}
    notes = {
        "Cost": "In rupees. A year has the mean of its two ends, and is discounted at its start.",
        "Life years": "Not discounted.",
        "Progression-free years": "Not discounted.",
        "Incremental net benefit": "At 170,000 rupees per QALY.",
    }
    return [
        Replication("G3", what, figure, computed[what], note=notes.get(what.split(",")[0], ""))
        for what, figure in PUBLISHED.items()
    ]
