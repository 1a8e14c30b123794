"""Surgery or radiotherapy for the man of ``cancer_aids``. The arms' differences are made up.

Roach et al., Med Decis Making 1988;8:132-44, weighed these two treatments, but Hazen, Med Decis
Making 1992;12(3):163-178, gives the inputs for life after surgery alone. All of ``treatments``
and ``SIDE_EFFECT`` was made up for this course, so no result here is evidence about either.

Where a function takes ``changes``, they replace yearly rates, as in ``cancer_aids.rates``.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import DEAD, ERLANG_AT_55, ERLANG_AT_60, PUBLISHED, WELL
from hazen_utils.cases.published import Replication
from hazen_utils.models.inputs import frames
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.stochastic.stochastic_tree import StochasticTree
from hazen_utils.models.survival.mortality import Erlang
from hazen_utils.models.trees.nodes import Chance, Decision, Outcome

if TYPE_CHECKING:
    import pandas as pd

SURGERY, RADIOTHERAPY = "Surgery", "Radiotherapy"
# A lasting harm in place of surgery's toll: who has it, and the quality of Well with it.
SIDE_EFFECT = {"share": 0.3, "factor": 0.9}

Rule = Callable[[float, float], float]
# The usual ways to value two conditions at once, from the quality factor of each alone.
RULES: dict[str, Rule] = {
    "multiply": lambda q, factor: q * factor,
    "subtract": lambda q, factor: q - (1 - factor),
    "take the lower": min,
}


def treatments() -> dict[str, dict[str, float]]:
    """Return each arm's risk of death at once, survivors' toll and hazard ratio for recurrence."""
    return {
        SURGERY: {"p_die": 0.02, "months_lost": 3.0, "hr_cancer": 1.0},
        RADIOTHERAPY: {"p_die": 0.0, "months_lost": 0.0, "hr_cancer": 1.3},
    }


def rates(**changes: float) -> dict[str, float]:
    """Return the yearly rates after surgery, with other causes left to the Erlang stages."""
    return cancer_aids.rates(**{"die_other": 0.0} | changes)


def months_from_well(
    r: Mapping[str, float], quality: Mapping[str, float], mortality: Erlang | None = ERLANG_AT_55
) -> float:
    """Return the quality-adjusted months from Well, before any early harm."""
    tree = StochasticTree(cancer_aids.stochastic_tree(**r).rates, quality)
    return 12 * float(tree.rollback(mortality)[WELL])


def decision(mortality: Erlang | None = ERLANG_AT_55, **changes: float) -> Decision:
    """Return the choice as a tree, with quality-adjusted ``months`` at its leaves."""
    options: dict[str, Chance | Outcome] = {}
    for name, arm in treatments().items():
        months = months_from_well(_rates_in(arm, changes), cancer_aids.quality(), mortality)
        lives = Outcome(WELL, months=months - arm["months_lost"])
        dies, p = Outcome(DEAD, months=0), arm["p_die"]
        options[name] = Chance({"Dies": (p, dies), "Survives": (1 - p, lives)}) if p else lives
    return Decision(options)


def lead(mortality: Erlang | None = ERLANG_AT_55, **changes: float) -> float:
    """Return surgery's quality-adjusted months less radiotherapy's."""
    months = decision(mortality, **changes).expected_by_option("months")
    return float(months[SURGERY] - months[RADIOTHERAPY])


def leads_by_assumption(**changes: float) -> dict[str, float]:
    """Return surgery's lead with each model of its after-effects, and of other deaths."""
    surgery = treatments()[SURGERY]
    r, quality = _rates_in(surgery, changes), cancer_aids.quality()
    radiotherapy = float(
        decision(ERLANG_AT_55, **changes).expected_by_option("months")[RADIOTHERAPY]
    )
    leads = {"Toll, as before": lead(ERLANG_AT_55, **changes)}
    unharmed = months_from_well(r, quality)
    for name, rule in RULES.items():
        lowered = {state: rule(q, SIDE_EFFECT["factor"]) for state, q in quality.items()}
        lost = unharmed - months_from_well(r, lowered | {DEAD: 0.0})
        survivor = unharmed - SIDE_EFFECT["share"] * lost
        leads[f"Side effect: {name}"] = (1 - surgery["p_die"]) * survivor - radiotherapy
    constant = {"die_other": cancer_aids.rates()["die_other"]} | changes
    return leads | {
        "Toll, Erlang fit for age 60": lead(ERLANG_AT_60, **changes),
        "Toll, no ageing": lead(None, **constant),
    }


def lead_by_year(years: int, **changes: float) -> "pd.Series[float]":
    """Return surgery's lead if only the first 0, 1, ... ``years`` count. Tolls are paid at once."""
    quality = cancer_aids.quality()
    so_far = {}
    for name, arm in treatments().items():
        trace = _monthly_model(_rates_in(arm, changes)).trace(f"{WELL}/1", cycles=12 * years)
        earning = trace @ [quality[state.partition("/")[0]] for state in trace.columns]
        # Each month counts at the mean of its start and its end.
        earned = earning.cumsum() - (earning + earning.iloc[0]) / 2
        so_far[name] = (1 - arm["p_die"]) * (earned.to_numpy()[::12] - arm["months_lost"])
    return frames.Series(so_far[SURGERY] - so_far[RADIOTHERAPY])


def recurrences(**changes: float) -> dict[str, float]:
    """Return the share of each arm whose cancer ever recurs."""
    at_risk = dict.fromkeys(cancer_aids.quality(), 0.0) | {WELL: 1.0, cancer_aids.AIDS: 1.0}
    shares = {}
    for name, arm in treatments().items():
        r = _rates_in(arm, changes)
        # It recurs at most once, so its probability is its rate times the years at risk.
        shares[name] = (1 - arm["p_die"]) * r["cancer"] * months_from_well(r, at_risk) / 12
    return shares


def replications() -> list[Replication]:
    return [
        Replication(
            "F1",
            "The surgery arm without its early harms, quality-adjusted months",
            PUBLISHED["Erlang at 55"],
            months_from_well(_rates_in(treatments()[SURGERY], {}), cancer_aids.quality()),
            note="The early harms, and all that sets radiotherapy apart, are made up.",
        )
    ]


def _rates_in(arm: Mapping[str, float], changes: Mapping[str, float]) -> dict[str, float]:
    r = rates(**changes)
    return r | {"cancer": arm["hr_cancer"] * r["cancer"]}


def _monthly_model(r: Mapping[str, float]) -> MarkovModel:
    """Spell out the Erlang stages as states, such as ``Well/2``, so that a cohort can be traced."""

    def staged(state: str, stage: int) -> str:
        return DEAD if state == DEAD or stage > ERLANG_AT_55.stages else f"{state}/{stage}"

    exits = {}
    for state, row in cancer_aids.stochastic_tree(**r).rates.items():
        for stage in range(1, ERLANG_AT_55.stages + 1) if state != DEAD else ():
            ways = {staged(end, stage): rate for end, rate in row.items()}
            older = staged(state, stage + 1)
            exits[staged(state, stage)] = ways | {older: ways.get(older, 0) + ERLANG_AT_55.rate}
    return MarkovModel.from_rates(exits, cycle_length=1 / 12)
