import math

import numpy as np
from scipy.linalg import expm

from hazen_utils import MarkovModel


def valve_model(brief):
    """A cohort in weeks, each counted at its start, for a century."""
    operation, death = brief["operation_rate_per_year"], brief["waiting_death_rate_per_year"]
    leave = 1 - math.exp(-(operation + death) / 52)
    survive = (1 - brief["later_death_risk"]) ** (1 / 52 / brief["later_death_risk_years"])
    waiting, later, cost, qalys = 1, 0, 0, 0
    for week in range(5200):
        factor = (1 + brief["discount_per_year"]) ** (-week / 52)
        operated = waiting * leave * operation / (operation + death)
        care = waiting * 12 * brief["waiting_cost_per_month"] + later * brief["later_cost_per_year"]
        cost += factor * (care / 52 + operated * brief["operation_cost"])
        qalys += factor * (waiting * brief["waiting_utility"] + later * brief["later_utility"]) / 52
        waiting, later = waiting * (1 - leave), later * survive + operated
    return {"qalys": qalys, "cost": cost}


def bowel_model(brief):
    """The library, in months that allow several moves."""
    death, surgery = brief["death_rate_per_year"], brief["surgery_rate_per_year"]
    fatal = surgery * brief["surgery_death_risk"]
    results = []
    for ratio, price in [(1, 0), (brief["drug_hazard_ratio"], brief["drug_cost_per_year"])]:
        flare = -ratio * math.log(1 - brief["flare_risk"]) / brief["flare_risk_years"]
        rates = {
            "Well": {"Flare": flare, "Dead": death},
            "Flare": {
                "Well": 12 * brief["remission_rate_per_month"],
                "Cured": surgery - fatal,
                "Dead": fatal + death * brief["flare_death_ratio"],
            },
            "Cured": {"Dead": death},
        }
        model = MarkovModel.from_rates(rates, cycle_length=1 / 12)
        costs = {
            "Well": brief["remission_cost_per_year"] + price,
            "Flare": 12 * brief["flare_cost_per_month"] + surgery * brief["surgery_cost"],
            "Cured": brief["cured_cost_per_year"],
        }
        utilities = {
            "Well": brief["remission_utility"],
            "Flare": brief["flare_utility"],
            "Cured": brief["cured_utility"],
        }
        results += [
            model.total(
                {state: amount / 12 for state, amount in yearly.items()} | {"Dead": 0},
                "Well",
                rewards_at="half-cycle",
                yearly_discount=brief["discount_per_year"],
                cycles_per_year=12,
            )
            for yearly in (costs, utilities)
        ]
    return [*results, (results[2] - results[0]) / (results[3] - results[1])]


def ulcer_model(brief):
    """Continuous time, with the discount rate itself taken as the continuous one."""
    heal = math.log(2) / (brief["median_months_to_heal"] / 12)
    recur = -math.log(1 - brief["recurrence_risk"]) / brief["recurrence_risk_years"]
    fade = (brief["death_rate_per_year"] + brief["discount_per_year"]) * np.eye(2)
    infection = np.array([brief["infection_cost"], -brief["infection_qalys_lost"]])
    yearly = np.array(
        [
            [12 * brief["open_cost_per_month"], brief["open_utility"]],
            [brief["healed_cost_per_year"], brief["healed_utility"]],
        ]
    )
    yearly[0] += brief["infection_rate_per_year"] * infection
    usual, protected = (
        np.array([[-heal, heal], [rate, -rate]]) - fade
        for rate in (recur, recur * brief["operation_hazard_ratio"])
    )
    without, for_ever = (np.linalg.solve(-each, yearly) for each in (usual, protected))
    with_it = for_ever + expm(protected * brief["effect_years"]) @ (without - for_ever)
    with_it[0, 0] += brief["operation_cost"]
    extra_cost, extra_qalys = with_it[0] - without[0]
    return np.array([*without[0], *with_it[0], extra_cost / extra_qalys])
