"""A cancer whose recurrence nobody sees, calibrated to survival alone.

The model, targets and published results are those of the DARTH group's tutorials on calibration
(github.com/DARTH-git/calibSMDM2018-materials), where the living states are NED and Mets. We take a
cycle to be a month. Each probability may be a number or an array, with one entry for each draw.
"""

import numpy as np
from numpy.typing import ArrayLike

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.markov_model import MarkovModel

__all__ = [
    "ALIVE",
    "ERRORS",
    "MONTHS",
    "PATIENTS",
    "PUBLISHED",
    "RANGE",
    "TARGETS",
    "best_fit",
    "log_likelihood",
    "log_likelihood_of_deaths",
    "markov_model",
    "replications",
    "survival",
]

# The source gives shares and standard errors. Both are exactly those of these counts.
PATIENTS = 200
ALIVE = (
    200, 200, 199, 195, 191, 191, 188, 181, 180, 175, 165, 160, 155, 146, 144, 139, 131, 127, 122,
    114, 110, 105, 101, 97, 93, 90, 88, 84, 81, 78, 74, 68, 67, 63, 58, 58, 55, 54, 52, 49, 48, 44,
    43, 39, 36, 34, 32, 31, 28, 27, 26, 24, 23, 22, 22, 22, 22, 22, 20, 19, 17,
)  # fmt: skip
MONTHS = np.arange(2, len(ALIVE))  # nobody in the model can die before month 2
TARGETS = np.array(ALIVE[2:]) / PATIENTS
ERRORS = np.sqrt(TARGETS * (1 - TARGETS) / PATIENTS)
RANGE = (0.04, 0.16)  # of the uniform prior, for both probabilities

_PRINTED = {
    "Log-likelihood with both probabilities at 0.1": "-406.8578",
    "Highest log-likelihood": "156.0328",
    "Fast recurrence: probability of recurrence": "0.1243961",
    "Fast recurrence: probability of death": "0.04810758",
    "Slow recurrence: probability of recurrence": "0.04810757",
    "Slow recurrence: probability of death": "0.12439632",
    "Posterior mean: probability of recurrence": "0.08647894",
    "Posterior mean: probability of death": "0.08656316",
}
_SOURCE = "The DARTH group's tutorials on calibration, 2018"
PUBLISHED = {what: Published(text, _SOURCE) for what, text in _PRINTED.items()}


def markov_model(p_recur: float, p_die: float) -> MarkovModel:
    """Return the model, given the monthly probabilities of recurrence and of death after it."""
    return MarkovModel(
        {
            "Clear": {"Clear": 1 - p_recur, "Recurred": p_recur},
            "Recurred": {"Recurred": 1 - p_die, "Dead": p_die},
            "Dead": {"Dead": 1},
        }
    )


def survival(p_recur: ArrayLike, p_die: ArrayLike) -> Array:
    """Return the share alive at months 0 to 60, with the months along the last axis."""
    recur, die = np.array(np.broadcast_arrays(p_recur, p_die), dtype=float)
    clear, recurred = np.ones(recur.shape), np.zeros(recur.shape)
    alive = np.ones((len(ALIVE), *recur.shape))
    for month in range(1, len(ALIVE)):
        clear, recurred = clear * (1 - recur), recurred * (1 - die) + clear * recur
        alive[month] = clear + recurred
    return np.moveaxis(alive, 0, -1)


def log_likelihood(p_recur: ArrayLike, p_die: ArrayLike) -> Array:
    """Score the targets as the source does: each is normal, and independent of the others."""
    z = (TARGETS - survival(p_recur, p_die)[..., 2:]) / ERRORS
    total: Array = -0.5 * (z**2).sum(axis=-1) - np.log(ERRORS * np.sqrt(2 * np.pi)).sum()
    return total


def log_likelihood_of_deaths(p_recur: ArrayLike, p_die: ArrayLike, until: int = 60) -> Array:
    """Score each patient once: by the month of death, or as still alive at month ``until``."""
    alive, seen = survival(p_recur, p_die)[..., 1 : until + 1], np.array(ALIVE[1 : until + 1])
    total: Array = np.log(-np.diff(alive)) @ -np.diff(seen) + seen[-1] * np.log(alive[..., -1])
    return total


def best_fit(start: tuple[float, float]) -> Array:
    """Return the two probabilities at the peak that scipy reaches from ``start``."""
    from scipy import optimize

    def misfit(both: Array) -> float:
        return -float(log_likelihood(*both))

    found = optimize.minimize(misfit, start, method="Nelder-Mead", options={"xatol": 1e-9})
    return np.asarray(found.x)


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    fast, slow = best_fit((0.12, 0.08)), best_fit((0.08, 0.12))
    edges = np.linspace(*RANGE, 101)
    middles = (edges[:-1] + edges[1:]) / 2
    grid = np.reshape(np.meshgrid(middles, middles), (2, -1))
    means = np.average(grid, axis=1, weights=np.exp(log_likelihood(*grid)))
    computed = [log_likelihood(0.1, 0.1), log_likelihood(*fast), *fast, *slow, *means]
    stopped = "The published search stopped just short of the peak. They agree to five decimals."
    sampled = "The published mean is that of a random sample. Ours is from a grid of 10,000 points."
    reasons = ["", "", *[stopped] * 4, *[sampled] * 2]
    return [
        Replication("G4", what, PUBLISHED[what], float(figure), why_different=reason)
        for what, figure, reason in zip(PUBLISHED, computed, reasons, strict=True)
    ]
