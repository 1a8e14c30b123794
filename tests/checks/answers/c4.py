import numpy as np
import pandas as pd


def transition_matrix(steps, states):
    return pd.DataFrame(steps).T.reindex(index=states, columns=states).fillna(0)


def cohort_trace(matrix, start, cycles):
    return [list(start @ np.linalg.matrix_power(matrix, n)) for n in range(cycles + 1)]


def quality_months(trace, quality):
    return [sum(row[i] * factor for row in trace[:-1]) for i, factor in enumerate(quality)]
