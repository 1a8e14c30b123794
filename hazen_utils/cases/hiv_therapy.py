"""Zidovudine alone, or with two years of lamivudine, for HIV infection.

The model is Exercise 2.5 of Briggs, Claxton and Sculpher, Decision Modelling for Health Economic
Evaluation (OUP, 2006), after Chancellor et al., Pharmacoeconomics 1997;12(1):54-66. The book was
not consulted: its inputs and results are as the R package heemod records them, in
https://github.com/aphp/heemod/blob/9dddd4c36e213063ea4298e7efa0fe5bd4cd8261/tests/testthat/test_dmhee.R

Cycles are years and costs are in pounds. States A and B are a higher and a lower CD4 count, and
C is AIDS.
"""

from typing import TYPE_CHECKING

import numpy as np

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import frames, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.markov.rewards import RewardsAt

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["PUBLISHED", "costs", "counts", "markov_model", "outcomes", "replications"]

STATES = ("A", "B", "C", "Dead")
MONO, COMBINATION = "Monotherapy", "Combination"
CYCLES = 20
COMBINATION_YEARS = 2
RELATIVE_RISK = 0.509
COST_DISCOUNT = 0.06
CARE = {"A": 2756, "B": 3052, "C": 9007}
ZIDOVUDINE, LAMIVUDINE = 2278, 2086.5

_SOURCE = "Briggs, Claxton and Sculpher 2006, Exercise 2.5, as heemod's tests record it"
PUBLISHED = {
    f"cost of {MONO}": Published("44663.4535637", _SOURCE),
    f"cost of {COMBINATION}": Published("50601.6513312", _SOURCE),
    f"life years of {MONO}": Published("7.9912066", _SOURCE),
    f"life years of {COMBINATION}": Published("8.9373889", _SOURCE),
    "ICER": Published("6275.9556", _SOURCE),
}


def counts() -> "pd.DataFrame":
    """Return the yearly moves seen on monotherapy, from the row's state to the column's."""
    seen = [[1251, 350, 116, 17], [0, 731, 512, 15], [0, 0, 1312, 437], [0, 0, 0, 1]]
    return frames.DataFrame(seen, index=list(STATES), columns=list(STATES))


def costs(lamivudine: bool = False) -> dict[str, float]:
    """Return the cost of a year in each state: care and zidovudine, and perhaps lamivudine."""
    drugs = ZIDOVUDINE + (LAMIVUDINE if lamivudine else 0.0)
    return {state: care + drugs for state, care in CARE.items()} | {"Dead": 0.0}


def markov_model(effect_years: int = 0) -> MarkovModel:
    """Return the model in which lamivudine works for this many years. With 0 it is monotherapy."""
    usual = (counts().T / counts().sum(axis="columns")).T
    treated = RELATIVE_RISK * usual + (1 - RELATIVE_RISK) * np.eye(len(STATES))
    return MarkovModel(validation.whole_number(effect_years, "effect_years") * [treated] + [usual])


def outcomes(
    *,
    rewards_at: RewardsAt = "end",
    cost_discount: float = COST_DISCOUNT,
    effect_discount: float = 0.0,
    effect_years: int = COMBINATION_YEARS,
    drug_years: int = COMBINATION_YEARS,
    one_off: float = 0.0,
) -> tuple[dict[str, Uncertain], dict[str, Uncertain]]:
    """Return each strategy's cost and life years. The defaults are the book's conventions.

    Lamivudine works for ``effect_years`` and is paid for during ``drug_years``. ``one_off`` is a
    cost of starting it, which the book does not have.
    """
    on_drug = validation.whole_number(drug_years, "drug_years") * [costs(lamivudine=True)]
    strategies = {
        MONO: (markov_model(), [costs()], 0.0),
        COMBINATION: (markov_model(effect_years), [*on_drug, costs()], one_off),
    }
    alive = {state: float(state != "Dead") for state in STATES}
    cost, life_years = {}, {}
    for name, (model, yearly_costs, starting_cost) in strategies.items():
        cost[name] = model.total(
            yearly_costs,
            "A",
            CYCLES,
            rewards_at=rewards_at,
            yearly_discount=cost_discount,
            cycles_per_year=1,
            one_off=starting_cost,
        )
        life_years[name] = model.total(
            alive,
            "A",
            CYCLES,
            rewards_at=rewards_at,
            yearly_discount=effect_discount,
            cycles_per_year=1,
        )
    return cost, life_years


def replications() -> list[Replication]:
    """Return each published figure beside the one computed here."""
    # Here, so that the rest loads in a web page, which has no pandas.
    from hazen_utils.models.economics.frontier import icer_table

    table = icer_table(*outcomes())
    figures = [
        (f"cost of {name}", f"HIV therapy: cost, {name.lower()} (£)", table["cost"][name])
        for name in table.index
    ]
    figures += [
        (f"life years of {name}", f"HIV therapy: life years, {name.lower()}", table["effect"][name])
        for name in table.index
    ]
    figures += [("ICER", "HIV therapy: ICER (£ per life year)", table["icer"][COMBINATION])]
    note = "Each year is counted at its end. Costs are discounted at 6%, and life years are not."
    return [
        Replication("E1", what, PUBLISHED[key], float(computed), note=note)
        for key, what, computed in figures
    ]
