"""Right answers to B2, written differently from the solutions."""

import pandas as pd


def next_year(cohort, transitions):
    return pd.DataFrame(transitions).fillna(0) @ pd.Series(cohort)


def total_per_patient(rows, reward, years):
    table = pd.DataFrame(rows).head(years)
    return (table.sum() * pd.Series(reward)).sum() / table.iloc[-1].sum()


def with_new_stroke(p_stroke, p_die_well, p_die_first, p_die_later):
    states = ["Dead", "Stroke", "New stroke", "Well"]
    rows = [
        [1, 0, 0, 0],
        [p_die_later, 1 - p_die_later, 0, 0],
        [p_die_first, 1 - p_die_first, 0, 0],
        [p_die_well, 0, p_stroke, 1 - (p_stroke + p_die_well)],
    ]
    return pd.DataFrame(rows, index=states, columns=states)
