import numpy as np
from scipy import special, stats


def _matrix(p_recur, p_die):
    return np.array([[1 - p_recur, p_recur, 0], [0, 1 - p_die, p_die], [0, 0, 1]])


def score(p_recur, p_die, months, shares, errors):
    dead = np.array([np.linalg.matrix_power(_matrix(p_recur, p_die), n)[0, 2] for n in months])
    return stats.norm.logpdf(shares, 1 - dead, errors).sum()


def weigh_up(scores, gains, needed):
    weights = special.softmax(scores)
    return [np.average(gains, weights=weights), weights[np.array(gains) >= needed].sum()]


def new_target(p_recur, p_die, month):
    """Study 6, from hospital records."""
    pairs = (p_recur, p_die), (p_die, p_recur)
    rows = [np.linalg.matrix_power(_matrix(*pair), month)[0] for pair in pairs]
    return tuple(dead / (recurred + dead) for _, recurred, dead in rows)


def calibrate(p_sick, p_recover, death_rates, ranges, targets):
    """Random draws, and a whole trace."""
    rng = np.random.default_rng(0)
    draws = {name: rng.uniform(*ranges[name], 30_000) for name in sorted(ranges)}
    ratios = np.array([np.ones(30_000), draws["hr_sick"], draws["hr_sicker"]])
    trace = [np.array([[1], [0], [0]])]
    for rate in death_rates:
        h, s, z = trace[-1] * np.exp(-rate * ratios)
        stay = 1 - p_recover - draws["p_worsen"]
        moved = [h * (1 - p_sick) + s * p_recover, h * p_sick + s * stay, z + s * draws["p_worsen"]]
        trace.append(np.array(moved))
    read = {
        "alive": lambda row: row.sum(axis=0),
        "ill": lambda row: 1 - row[0] / row.sum(axis=0),
        "sicker": lambda row: row[2] / row[1:].sum(axis=0),
    }
    weights = 1
    for kind, rows in targets.items():
        for year, share, se in rows:
            weights = weights * stats.norm.pdf(share, read[kind](trace[year]), se)
    return {name: weights @ values / weights.sum() for name, values in draws.items()}
