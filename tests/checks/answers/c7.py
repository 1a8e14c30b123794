from functools import cache


def rollback_months(rates, quality, order, start):
    if start == "Dead":
        return 0
    stay = 1 / sum(rates[start].values())
    return 12 * stay * quality[start] + sum(
        rate * stay * rollback_months(rates, quality, order, end)
        for end, rate in rates[start].items()
    )


def disease_rates(r):
    both = "Cancer + AIDS"
    return {
        both: {"Dead": r["die_aids"] + r["die_cancer"]},
        "AIDS": {both: r["cancer"], "Dead": r["die_aids"]},
        "Cancer": {both: r["aids"], "Dead": r["die_cancer"]},
        "Well": {"Dead": 0, "AIDS": r["aids"], "Cancer": r["cancer"]},
        "Dead": {},
    }


def erlang_months(rates, quality, order, start, stages, gamma):
    @cache
    def years(state, stage):
        if state == "Dead" or stage > stages:
            return 0
        onward = sum(rate * years(end, stage) for end, rate in rates[state].items())
        total = gamma + sum(rates[state].values())
        return (quality[state] + onward + gamma * years(state, stage + 1)) / total

    return years(start, 1) * 12
