"""A stand-in gives what pandas gives, or refuses in plain words. It never gives anything else."""

import copy
import itertools
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

from hazen_utils.judge.running.plain import plain
from hazen_utils.models.inputs import stand_ins
from hazen_utils.models.inputs.stand_in_index import NeedsPandas

COMMON = """
costs["Ill"]; costs.Ill; costs.get("Ill"); costs.get("No", 0); costs["No"]; costs[["Dead", "Ill"]]
costs.loc["Ill":]; costs.iloc[-1]; costs[1:]; costs[costs > 1]; "Ill" in costs; 5.0 in costs
list(costs); dict(costs); {**costs}; list(costs.items()); list(costs.keys()); costs.to_dict()
costs.values; costs.values(); costs.tolist(); len(costs); sum(costs); max(costs); bool(costs)
costs.idxmax(); costs.idxmin(); costs.argmax(); costs.sort_values(ascending=False); costs.name
20 * costs - costs; costs * [1, 2, 3]; np.arange(3) * costs; np.exp(-costs); round(costs / 3, 2)
costs @ costs; costs @ np.eye(3); np.eye(3) @ costs; np.dot(costs, costs); abs(-costs)
ages[60]; ages[0]; ages[1:3]; ages.loc[59:60]; ages.loc[:200]; ages.head(2); ages.tail(2)
ages.index[0]; list(ages.index); ages.index / 12; 58 in ages.index
ages.mean(); ages.std(); np.std(ages); np.std(ages, ddof=1); np.mean(ages); np.sum(ages)
ages.median(); np.median(ages); ages.quantile(0.1); ages.quantile([0.1, 0.9])
(1 - ages).cumprod(); np.cumprod(1 - ages); ages.cumsum(); (ages > 0.1).mean(); (ages > 0).all()
np.array(ages); ages.to_numpy(); ages.shape; np.maximum(ages, 0.2); ages.loc[ages.index > 58]
gaps.count(); gaps.sum(); gaps.mean(); gaps.cumsum(); gaps.idxmax(); gaps.max(); gaps.std()
trace["Ill"]; trace.Ill; trace[0]; trace[0, 1]; trace[["Ill", "Well"]]; trace[:-1]; list(trace)
trace.loc[1]; trace.loc[:2]; trace.loc[1, "Ill"]; trace.loc[[2, 0], ["Ill", "Well"]]; trace.iloc[-1]
trace.iloc[1:, 0]; trace.iloc[1, 2]; trace[trace["Dead"] > 0]; trace.loc[1]["Ill"]; "Ill" in trace
trace.sum(); trace.sum(axis=1); trace.mean(axis="columns"); trace.max(axis=1).mean(); trace.cumsum()
trace.idxmax(axis=1); trace.idxmin(); trace.quantile(0.3); trace.quantile([0.1, 0.5]); trace.T
trace @ costs; trace @ costs[::-1]; trace @ [1, 2, 3]; trace @ np.eye(3); np.ones(4) @ trace
trace.dot(costs); trace * costs; costs * trace; trace * np.arange(3); 2 * trace - trace
trace.shape; len(trace); list(trace.columns); trace.to_dict(); trace.to_dict("index"); trace.values
dict(trace.items()); dict(trace.iterrows()); np.array(trace); np.sum(trace, axis=1); trace.round(1)
mixed["cost"] * 2; mixed.loc["B", "status"]; mixed["status"] == "best"; mixed.loc["A"].to_dict()
trace.drop(columns="Dead"); trace.drop([0, 1]); costs.drop("Ill"); costs.drop("No"); trace.count()
float(costs); np.interp(58.5, ages.index, ages); ages.var(); trace @ ages; np.percentile(ages, 5)
copy.deepcopy(trace); pickle.loads(pickle.dumps(costs)); added(costs); costs.copy()
"""
RARE = """
costs + costs[::-1]; costs + ages; trace * ages; trace * trace["Ill"]; costs * np.eye(3)
np.sum(trace); ages.sum(skipna=False); trace.groupby("Ill"); costs.plot(); trace[trace > 0]
ages.loc[60:58:-1]; np.add.reduce(ages); mixed.round(); trace.to_dict("list"); changed(costs)
"""


def added(row):
    total = alias = row * 1
    total += row
    return alias


def changed(row):
    row["Ill"] = 0


def outcome(code, library):
    rows = [[1, 0, 0], [0.5, 0.3, 0.2], [0.25, 0.35, 0.4], [0.1, 0.2, 0.7]]
    mixed = np.array([[1.5, "worst"], [2.5, "best"]], object)
    names = {
        "costs": library.Series({"Well": 2.0, "Ill": 5.0, "Dead": 0.0}, name="cost"),
        "ages": library.Series([0.1, 0.25, 0.3, 0.7], range(58, 62)),
        "gaps": library.Series([1, np.nan, 4, 2]),
        "trace": library.DataFrame(rows, columns=["Well", "Ill", "Dead"]),
        "mixed": library.DataFrame(mixed, ["A", "B"], ["cost", "status"]),
    }
    try:
        with warnings.catch_warnings(action="ignore"):
            result = eval(code, {"copy": copy, "pickle": pickle, **globals(), **names})
    except NeedsPandas:
        raise
    except Exception as error:
        return type(error).__name__
    # Where pandas gives an Index of numbers, a stand-in may give an array.
    kind = type(result).__name__ if hasattr(result, "iloc") else ""
    return kind, rounded(plain(result)), plain(result.index) if kind else None


def rounded(value):
    if isinstance(value, dict):
        return [(label, rounded(each)) for label, each in value.items()]
    if isinstance(value, list):
        return list(map(rounded, value))
    return f"{value + 0:.10g}" if isinstance(value, float) else value


def uses(text):
    return [code.strip() for line in text.strip().splitlines() for code in line.split(";")]


@pytest.mark.skipif(int(pd.__version__.partition(".")[0]) < 3, reason="They follow pandas 3.")
def test_common_uses_give_what_pandas_gives():
    assert {code: outcome(code, stand_ins) for code in uses(COMMON)} == {
        code: outcome(code, pd) for code in uses(COMMON)
    }


@pytest.mark.parametrize("code", uses(RARE))
def test_other_uses_are_refused_with_a_way_round(code):
    with pytest.raises(NeedsPandas, match=r"no pandas.*to_numpy"):
        outcome(code, stand_ins)


def test_a_stand_in_has_no_name_that_pandas_lacks():
    for kind, real in [("Series", pd.Series), ("DataFrame", pd.DataFrame), ("Index", pd.Index)]:
        assert {name for name in dir(getattr(stand_ins, kind)) if name[0] != "_"} <= set(dir(real))


def test_a_long_table_is_shown_by_its_ends():
    rows = list(itertools.product(range(100), [1 / 3]))
    lines = repr(stand_ins.DataFrame(rows, columns=["a", "b"])).splitlines()
    assert [line.split() for line in (lines[0], lines[6], lines[-1])] == [
        ["a", "b"],
        ["..."],
        ["99", "99", "0.333333"],
    ]
