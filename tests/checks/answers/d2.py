"""Right answers to D2, written differently from the solutions."""

import numpy as np
from scipy import integrate, stats


def still_alive(p_die):
    return np.cumprod(1 - np.array([0, *p_die]))


def largest_gap(alive, stages, gamma):
    return np.abs(stats.poisson.cdf(stages - 1, gamma * np.arange(len(alive))) - alive).max()


def best_fit(alive, stage_options, gamma_options):
    n, gamma, t = np.ix_(stage_options, gamma_options, range(len(alive)))
    gaps = np.abs(stats.poisson.cdf(n - 1, gamma * t) - alive).max(axis=2)
    i, j = np.unravel_index(gaps.argmin(), gaps.shape)
    return {"gamma": gamma_options[j], "stages": stage_options[i]}


def years_before_rupture(mu, stages, gamma):
    t = np.linspace(0, 60 / (mu + gamma), 20_001)
    density = mu * np.exp(-mu * t) * stats.gamma.sf(t, stages, scale=1 / gamma)
    return integrate.simpson(t * density, x=t) / integrate.simpson(density, x=t)
