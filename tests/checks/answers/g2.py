import numpy as np
from scipy import special, stats


def cases_prevented(baseline_risk, odds_ratio, people):
    treated = special.expit(special.logit(baseline_risk) + np.log(odds_ratio))
    return people * baseline_risk - people * treated


def pool_reports(reports):
    """Update a normal belief with one trial at a time."""
    z = stats.norm.ppf(0.975)
    (mean, variance), *others = [
        (np.log(ratio), (np.log(upper / lower) / (2 * z)) ** 2) for ratio, lower, upper in reports
    ]
    for y, v in others:
        gain = variance / (variance + v)
        mean, variance = mean + gain * (y - mean), (1 - gain) * variance
    return np.exp([mean, *stats.norm.interval(0.95, mean, np.sqrt(variance))])


def highest_price(logs, variances, latitudes, latitude, loss):
    """The region's own zone, with Q and its expectation written as sums over pairs of trials."""
    zone = latitudes > 30 if latitude > 30 else latitudes < 30
    y, v = logs[zone], variances[zone]
    pairs = np.triu(np.outer(1 / v, 1 / v), 1)
    excess = np.subtract.outer(y, y) ** 2 - np.add.outer(v, v)
    tau2 = max(0, (pairs * excess).sum() / (2 * pairs.sum()))
    w = 1 / (v + tau2)
    ratio = stats.lognorm(np.sqrt(1 / w.sum() + tau2), scale=np.exp(w @ y / w.sum()))
    return loss - loss * ratio.mean()


def new_against_none(new_vs_old, old_vs_none):
    """The 1.96 cancels, so no standard error is needed."""
    ratio = new_vs_old[0] * old_vs_none[0]
    widths = [np.log(upper / lower) for _, lower, upper in (new_vs_old, old_vs_none)]
    factor = np.exp(np.hypot(*widths) / 2)
    return ratio, ratio / factor, ratio * factor
