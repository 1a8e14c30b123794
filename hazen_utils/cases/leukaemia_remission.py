"""Weeks of remission from acute leukaemia, on 6-mercaptopurine (6-MP) or placebo.

The trial is that of Freireich and colleagues (Blood 1963;21:699-716), with the times that Gehan
gives (Biometrika 1965). The published results are those of R's ``survival`` package, as printed
in the chapter on parametric survival models of the Morrison Lab's course notes
(github.com/Morrison-Lab/rme). Like those, the fits here ignore the trial's pairing of patients.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.validation import Array

__all__ = [
    "FAMILIES",
    "LAST_WEEK",
    "PUBLISHED",
    "Fit",
    "fit",
    "hazard_ratio",
    "kaplan_meier",
    "placebo_probabilities",
    "replications",
    "weeks",
    "weibull_estimates",
]

TREATED, PLACEBO = "6-MP", "Placebo"
_RELAPSED = {
    TREATED: (6, 6, 6, 7, 10, 13, 16, 22, 23),
    PLACEBO: (1, 1, 2, 2, 3, 4, 4, 5, 5, 8, 8, 8, 8, 11, 11, 12, 12, 15, 17, 22, 23),
}
_CENSORED = {TREATED: (6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35), PLACEBO: ()}
LAST_WEEK = max(_CENSORED[TREATED])

# Their names in scipy.stats. The exponential is a Weibull whose shape is held at 1.
FAMILIES = {
    "Exponential": "weibull_min",
    "Weibull": "weibull_min",
    "Lognormal": "lognorm",
    "Log-logistic": "fisk",
}

_PRINTED = {
    "Share in remission on 6-MP after week 6": "0.857",
    "Share in remission on 6-MP after week 7": "0.807",
    "Share in remission on 6-MP after week 10": "0.753",
    "Share in remission on 6-MP after week 13": "0.690",
    "Share in remission on 6-MP after week 16": "0.627",
    "Share in remission on 6-MP after week 22": "0.538",
    "Share in remission on 6-MP after week 23": "0.448",
    "Exponential fit: intercept": "3.686",
    "Exponential fit: coefficient of placebo": "-1.527",
    "Exponential fit: log-likelihood": "-108.5",
    "Weibull fit: intercept": "3.516",
    "Weibull fit: coefficient of placebo": "-1.267",
    "Weibull fit: log of R's scale": "-0.312",
    "Weibull fit: log-likelihood": "-106.6",
}
_SOURCE = "R's survival package, in the Morrison Lab's course notes"
PUBLISHED = {what: Published(text, _SOURCE) for what, text in _PRINTED.items()}


@dataclass(frozen=True)
class Fit:
    """One family of curves, fitted with a scale for each arm and one shape for both."""

    family: str
    shape: float
    scales: tuple[float, float]  # on 6-MP, and on placebo

    def curve(self, arm: str) -> Any:
        """Return the arm's weeks to relapse, as a frozen scipy distribution."""
        from scipy import stats

        scale = self.scales[list(_RELAPSED).index(_known(arm))]
        return getattr(stats, FAMILIES[self.family])(self.shape, scale=scale)

    @property
    def log_likelihood(self) -> float:
        total = 0.0
        for arm in _RELAPSED:
            curve, (relapsed, censored) = self.curve(arm), weeks(arm)
            total += float(curve.logpdf(relapsed).sum() + curve.logsf(censored).sum())
        return total

    @property
    def aic(self) -> float:
        parameters = 2 if self.family == "Exponential" else 3
        return 2 * parameters - 2 * self.log_likelihood


def weeks(arm: str) -> tuple[list[int], list[int]]:
    """Return the weeks at which an arm's patients relapsed, and those at which any was censored."""
    return list(_RELAPSED[_known(arm)]), list(_CENSORED[arm])


def kaplan_meier(arm: str, times: ArrayLike) -> Array:
    """Return the share in remission after each time, or NaN where the trial cannot say."""
    from scipy import stats

    relapsed, censored = weeks(arm)
    at = np.asarray(times, dtype=float)
    shares = stats.ecdf(stats.CensoredData(relapsed, right=censored)).sf.evaluate(at)
    return np.where((at > max(relapsed + censored)) & (shares > 0), np.nan, shares)


@functools.cache
def fit(family: str) -> Fit:
    """Return the member of one of the ``FAMILIES`` with the highest likelihood."""
    from scipy import optimize

    validation.known_name(family, FAMILIES, "in fit", kind="family")
    if family == "Exponential":
        treated, placebo = (sum(map(sum, weeks(arm))) / len(_RELAPSED[arm]) for arm in _RELAPSED)
        return Fit(family, 1.0, (treated, placebo))

    def candidate(logs: Array) -> Fit:  # searching over logarithms keeps all three above 0
        shape, treated, placebo = map(math.exp, logs)
        return Fit(family, shape, (treated, placebo))

    def misfit(logs: Array) -> float:
        return -candidate(logs).log_likelihood

    start: Array = np.log([1, *fit("Exponential").scales])
    return candidate(optimize.minimize(misfit, start).x)


def hazard_ratio() -> tuple[float, float, float]:
    """Return the Weibull fit's hazard ratio, 6-MP over placebo, and the limits of its 95% interval.

    The interval is Wald's, from the curvature of the log-likelihood.
    """
    logs, covariance = weibull_estimates()
    estimate, factor = math.exp(logs[2]), math.exp(1.96 * math.sqrt(covariance[2, 2]))
    return estimate, estimate / factor, estimate * factor


def weibull_estimates() -> tuple[Array, Array]:
    """Return the logs of the shape, placebo's scale and the hazard ratio, and their covariance."""
    best = fit("Weibull")
    # The curvature is simplest in the log of placebo's rate, the log of the ratio, and the shape.
    information = np.diag([0, 0, sum(map(len, _RELAPSED.values())) / best.shape**2])
    for arm, scale in zip(_RELAPSED, best.scales, strict=True):
        for week in _RELAPSED[arm] + _CENSORED[arm]:
            slopes = [1, arm == TREATED, math.log(week)]
            information += (week / scale) ** best.shape * np.outer(slopes, slopes)
    logs = np.log([best.shape, best.scales[1], (best.scales[1] / best.scales[0]) ** best.shape])
    change = np.array([[0, 0, 1], [-1, 0, -logs[1]], [0, best.shape, 0]]) / best.shape
    return logs, change @ np.linalg.inv(information) @ change.T


def placebo_probabilities(cycles: int) -> list[float]:
    """Return the Weibull fit's probability of relapse on placebo, for each weekly cycle."""
    logs = fit("Weibull").curve(PLACEBO).logsf(np.arange(cycles + 1))
    return [-math.expm1(fall) for fall in np.diff(logs)]


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    computed = {
        f"Share in remission on 6-MP after week {week}": float(kaplan_meier(TREATED, week))
        for week in _RELAPSED[TREATED]
    }
    for family in ("Exponential", "Weibull"):
        treated, placebo = fit(family).scales
        computed[f"{family} fit: intercept"] = math.log(treated)
        computed[f"{family} fit: coefficient of placebo"] = math.log(placebo / treated)
        computed[f"{family} fit: log-likelihood"] = fit(family).log_likelihood
    computed["Weibull fit: log of R's scale"] = -math.log(fit("Weibull").shape)
    notes = {
        "intercept": "The log of the curve's scale on 6-MP, in weeks.",
        "coefficient of placebo": "The log of placebo's scale over that of 6-MP.",
        "log of R's scale": "What R's survreg calls the scale is 1 over the Weibull's shape.",
        "log-likelihood": "Of the times, not of their logarithms.",
    }
    return [
        Replication("F3", what, figure, computed[what], note=notes.get(what.split(": ")[-1], ""))
        for what, figure in PUBLISHED.items()
    ]


def _known(arm: str) -> str:
    validation.known_name(arm, _RELAPSED, "in the trial", kind="arm")
    return arm
