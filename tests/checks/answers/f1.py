def months_from_well(r, quality):
    exits = {
        "Cancer + AIDS": {"Dead": r["die_cancer"] + r["die_aids"]},
        "AIDS": {"Dead": r["die_aids"], "Cancer + AIDS": r["cancer"]},
        "Cancer": {"Dead": r["die_cancer"], "Cancer + AIDS": r["aids"]},
        "Well": {"Cancer": r["cancer"], "AIDS": r["aids"]},
    }
    years = dict.fromkeys(quality, 0.0)
    for _ in range(3):
        for state, row in exits.items():
            onward = 0.13 * years[state] + sum(rate * years[end] for end, rate in row.items())
            years[state] = (quality[state] + onward) / (0.13 + r["die_other"] + sum(row.values()))
    return 12 * years["Well"]


def arm_months(r, quality, treatments):
    def months(p_die, months_lost, hr_cancer):
        changed = dict(r)
        changed["cancer"] *= hr_cancer
        alive = months_from_well(changed, quality) - months_lost
        return alive - p_die * alive

    return {name: months(**treatments[name]) for name in sorted(treatments)}


def turning_ratio(r, quality, surgery_months):
    """One decimal place at a time."""
    ratio = 0
    for places in range(10):
        step = 10**-places
        while (
            months_from_well({**r, "cancer": (ratio + step) * r["cancer"]}, quality)
            > surgery_months
        ):
            ratio += step
    return ratio


def survivor_months(r, quality, share, factor):
    """The lower of the two factors, averaged state by state."""
    mixed = {state: q - share * max(0, q - factor) for state, q in quality.items()}
    return months_from_well(r, mixed)
