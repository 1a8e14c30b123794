"""Surgery or radiotherapy for the man of ``cancer_aids``. The arms' differences are made up.

Roach et al., Med Decis Making 1988;8:132-44, weighed these two treatments, but Hazen, Med Decis
Making 1992;12(3):163-178, gives the inputs for life after surgery alone. All of ``treatments``
and ``SIDE_EFFECT`` was made up for this course, so no result here is evidence about either.

Where a function takes ``changes``, they replace yearly rates, as in ``cancer_aids.rates``.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import DEAD, ERLANG_AT_55, ERLANG_AT_60, PUBLISHED, WELL
from hazen_utils.cases.life_tables import life_table
from hazen_utils.cases.published import Replication
from hazen_utils.models.inputs import frames, validation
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
# The models of death from other causes: Hazen's two Erlang fits, C5's table, and a constant rate.
OTHER_DEATHS = ("fit for 55", "fit for 60", "life table", "no ageing")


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
    """Return surgery's incremental net benefit: its quality-adjusted months minus the other's."""
    months = decision(mortality, **changes).expected_by_option("months")
    return float(months[SURGERY] - months[RADIOTHERAPY])


def lead_assuming(
    after_effects: str = "toll",
    other_deaths: str = "fit for 55",
    *,
    discount: float = 0.0,
    hazard_ratio: float | None = None,
    **changes: float,
) -> float:
    """Return ``lead`` under other assumptions.

    Parameters
    ----------
    after_effects
        ``"toll"``, or the name of one of the ``RULES``, for ``SIDE_EFFECT`` in the toll's place.
    other_deaths
        One of ``OTHER_DEATHS``.
    discount
        The yearly rate. The toll comes at once, so it is not discounted.
    hazard_ratio
        Radiotherapy's, in place of that in ``treatments``.
    """
    validation.known_name(after_effects, ["toll", *RULES], "asked for", kind="assumption")
    validation.known_name(other_deaths, OTHER_DEATHS, "asked for", kind="assumption")
    if other_deaths == "no ageing":
        changes = {"die_other": cancer_aids.rates()["die_other"]} | changes
    surgery, radiotherapy = treatments()[SURGERY], treatments()[RADIOTHERAPY]
    if hazard_ratio is not None:
        radiotherapy["hr_cancer"] = hazard_ratio

    def months(arm: Mapping[str, float], quality: Mapping[str, float]) -> float:
        tree = cancer_aids.stochastic_tree(**_rates_in(arm, changes))
        if other_deaths == "life table":
            return _months_by_life_table(tree, quality, discount)
        fit = {"fit for 55": ERLANG_AT_55, "fit for 60": ERLANG_AT_60}.get(other_deaths)
        years = tree.total(quality, WELL, yearly_discount=discount, units_per_year=1, mortality=fit)
        return 12 * years

    quality = cancer_aids.quality()
    survivor = months(surgery, quality)
    if rule := RULES.get(after_effects):
        lowered = {state: rule(q, SIDE_EFFECT["factor"]) for state, q in quality.items()}
        survivor -= SIDE_EFFECT["share"] * (survivor - months(surgery, lowered | {DEAD: 0.0}))
    else:
        survivor -= surgery["months_lost"]
    return (1 - surgery["p_die"]) * survivor - months(radiotherapy, quality)


def leads_by_assumption(**changes: float) -> dict[str, float]:
    """Return surgery's lead with each rule for its after-effects, and each Erlang fit or none."""
    assumptions = {
        "Toll, as before": ("toll", "fit for 55"),
        **{f"Side effect: {name}": (name, "fit for 55") for name in RULES},
        "Toll, Erlang fit for age 60": ("toll", "fit for 60"),
        "Toll, no ageing": ("toll", "no ageing"),
    }
    return {
        name: lead_assuming(after_effects, other_deaths, **changes)
        for name, (after_effects, other_deaths) in assumptions.items()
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


def _months_by_life_table(
    tree: StochasticTree, quality: Mapping[str, float], discount: float
) -> float:
    """Other deaths are the same in every state, so they only scale the diseases' trace."""
    yearly = 1 - life_table("white_male_1979_81").loc[cancer_aids.AGE :].to_numpy()
    weights = np.cumprod([1, *np.repeat(yearly / (1 + discount), 12) ** (1 / 12)])
    model = MarkovModel.from_rates(tree.rates, cycle_length=1 / 12)
    trace = model.trace(WELL, cycles=len(weights) - 1).to_numpy()
    by_month = weights * (trace @ [quality[state] for state in model.states])
    return float((by_month[:-1] + by_month[1:]).sum() / 2)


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
