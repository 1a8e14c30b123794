"""The Sick-Sicker model, with mortality that rises with age and, if you like, tunnel states.

Inputs and results are from Alarid-Escudero et al., Med Decis Making 2023;43(1):21-41,
doi:10.1177/0272989X221121747, as the authors' manuscript and code give them:
https://github.com/DARTH-git/cohort-modeling-tutorial-timedep/tree/45dfd7dc1f964517e9efcc19fb01c3a60e16f559
They print no results for the version with tunnels.

Cycles are years and costs are in US dollars. The model needs only what ``hazen_utils`` exports.
"""

from collections.abc import Mapping
from typing import Any

from hazen_utils.cases.published import Published, Replication
from hazen_utils.cases.sick_sicker import CYCLES, DISCOUNT, STANDARD, STRATEGIES, published_weights
from hazen_utils.models.inputs.validation import REST
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.survival.rates import rate_to_probability

__all__ = ["PUBLISHED", "base_case", "markov_model", "outcomes", "replications"]

# Deaths for each year lived, by age, in the US in 2015, as the tutorial's life table has them.
# fmt: off
DEATH_RATES = [
    0.001014, 0.000999, 0.001070, 0.001087, 0.001162,  # 25 to 29
    0.001167, 0.001213, 0.001289, 0.001331, 0.001375,  # 30 to 34
    0.001420, 0.001490, 0.001550, 0.001616, 0.001657,  # 35 to 39
    0.001747, 0.001902, 0.002052, 0.002173, 0.002395,  # 40 to 44
    0.002559, 0.002807, 0.003023, 0.003349, 0.003712,  # 45 to 49
    0.004085, 0.004490, 0.004905, 0.005364, 0.005806,  # 50 to 54
    0.006253, 0.006775, 0.007395, 0.007895, 0.008418,  # 55 to 59
    0.008974, 0.009666, 0.010456, 0.011384, 0.011838,  # 60 to 64
    0.012667, 0.013593, 0.014700, 0.015732, 0.017340,  # 65 to 69
    0.018758, 0.020967, 0.022917, 0.024913, 0.026767,  # 70 to 74
    0.029707, 0.032412, 0.035982, 0.039238, 0.043595,  # 75 to 79
    0.048727, 0.053735, 0.059911, 0.066618, 0.074051,  # 80 to 84
    0.082190, 0.090754, 0.103968, 0.115093, 0.124341,  # 85 to 89
    0.137872, 0.154177, 0.172393, 0.194100, 0.212654,  # 90 to 94
    0.243752, 0.259087, 0.287781, 0.316429, 0.339149,  # 95 to 99
]
# fmt: on

_SOURCE = "Alarid-Escudero et al. 2023, the tutorial on time-dependent models"
_COSTS = {STANDARD: "116374", "A": "218789", "B": "202536", "AB": "296300"}
_QALYS = {STANDARD: "18.879", "A": "19.636", "B": "20.199", "AB": "21.097"}
PUBLISHED = {
    **{f"cost of {name}": Published(text, _SOURCE) for name, text in _COSTS.items()},
    **{f"QALYs of {name}": Published(text, _SOURCE) for name, text in _QALYS.items()},
    "ICER of B": Published("65288", _SOURCE),
    "ICER of AB": Published("104461", _SOURCE),
}


def base_case() -> dict[str, float]:
    """Return each parameter's published value. ``du_`` is a loss of utility, once."""
    return {
        "r_fall_sick": 0.15,
        "r_recover": 0.5,
        "r_worsen": 0.105,
        "weibull_scale": 0.08,  # with tunnels, these two take the place of r_worsen
        "weibull_shape": 1.1,
        "hr_die_sick": 3,
        "hr_die_sicker": 10,
        "hr_worsen_on_B": 0.6,
        "c_healthy": 2000,
        "c_sick": 4000,
        "c_sicker": 15_000,
        "c_A": 12_000,
        "c_B": 13_000,
        "c_falling_sick": 1000,
        "c_dying": 2000,
        "u_healthy": 1,
        "u_sick": 0.75,
        "u_sicker": 0.5,
        "u_sick_on_A": 0.95,
        "du_falling_sick": 0.01,
    }


def worsening_rates(p: Mapping[str, Any], tunnels: bool) -> dict[str, Any]:
    """Return the rate of becoming Sicker from Sick, or from each year of being Sick."""
    if not tunnels:
        return {"Sick": p["r_worsen"]}
    so_far = [(p["weibull_scale"] * years) ** p["weibull_shape"] for years in range(CYCLES + 1)]
    return {f"Sick {year}": so_far[year] - so_far[year - 1] for year in range(1, CYCLES + 1)}


def transitions(p: Mapping[str, Any], on_b: bool, tunnels: bool) -> list[dict[str, Any]]:
    """Return a table for each year of age. Death is settled first, and survivors then move."""
    fall_sick, recover = rate_to_probability(p["r_fall_sick"]), rate_to_probability(p["r_recover"])
    worsen = {
        state: rate_to_probability(rate * (p["hr_worsen_on_B"] if on_b else 1))
        for state, rate in worsening_rates(p, tunnels).items()
    }
    sick = list(worsen)
    a_year_on = dict(
        zip(sick, sick[1:] + sick[-1:], strict=True)
    )  # the last tunnel leads to itself

    tables = []
    for rate in DEATH_RATES:
        die = rate_to_probability(rate)
        die_sick = rate_to_probability(rate * p["hr_die_sick"])
        die_sicker = rate_to_probability(rate * p["hr_die_sicker"])
        table = {"Healthy": {"Dead": die, sick[0]: (1 - die) * fall_sick, "Healthy": REST}}
        for state in sick:
            table[state] = {
                "Dead": die_sick,
                "Healthy": (1 - die_sick) * recover,
                "Sicker": (1 - die_sick) * worsen[state],
                a_year_on[state]: REST,
            }
        table["Sicker"] = {"Dead": die_sicker, "Sicker": REST}
        table["Dead"] = {"Dead": 1.0}
        tables.append(table)
    return tables


def markov_model(p: Mapping[str, Any], on_b: bool = False, tunnels: bool = False) -> MarkovModel:
    """Return the model of a cohort aged 25, with or without treatment B."""
    return MarkovModel(transitions(p, on_b, tunnels))


def outcomes(
    p: Mapping[str, Any], tunnels: bool = False, as_published: bool = True
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return each strategy's discounted cost and QALYs, for one set of parameters or many draws.

    The source has its own row weights, and applies them to the rewards on moves too. Without
    ``as_published``, states get a half-cycle correction and moves are paid in full.
    """
    sick = list(worsening_rates(p, tunnels))
    weights = published_weights()

    def total(model: MarkovModel, by_state: dict[str, Any], by_move: dict[Any, Any]) -> Any:
        # The move of cycle t arrives in row t + 1.
        weighted = [{move: w * amount for move, amount in by_move.items()} for w in weights[1:]]
        return model.total(
            by_state | {"Dead": 0},
            "Healthy",
            CYCLES,
            rewards_at=weights if as_published else "half-cycle",
            on_transition=weighted if as_published else by_move,
            yearly_discount=DISCOUNT,
            cycles_per_year=1,
        )

    falling_sick = ("Healthy", sick[0])
    move_costs = {(state, "Dead"): p["c_dying"] for state in ["Healthy", *sick, "Sicker"]}
    move_costs[falling_sick] = p["c_falling_sick"]
    models = {on_b: markov_model(p, on_b, tunnels) for on_b in (False, True)}
    costs, qalys = {}, {}
    for name, (on_a, on_b) in STRATEGIES.items():
        drugs = on_a * p["c_A"] + on_b * p["c_B"]
        cost = {"Healthy": p["c_healthy"], "Sicker": p["c_sicker"] + drugs}
        cost |= dict.fromkeys(sick, p["c_sick"] + drugs)
        utility = {"Healthy": p["u_healthy"], "Sicker": p["u_sicker"]}
        utility |= dict.fromkeys(sick, p["u_sick_on_A"] if on_a else p["u_sick"])
        costs[name] = total(models[on_b], cost, move_costs)
        qalys[name] = total(models[on_b], utility, {falling_sick: -p["du_falling_sick"]})
    return costs, qalys


def replications() -> list[Replication]:
    """Return each published figure beside the one computed here."""
    # Here, so that the rest loads in a web page, which has no pandas.
    from hazen_utils.models.economics.frontier import icer_table

    table = icer_table(*outcomes(base_case()))
    figures = [(f"cost of {s}", " (US dollars)", table["cost"][s]) for s in STRATEGIES]
    figures += [(f"QALYs of {s}", "", table["effect"][s]) for s in STRATEGIES]
    figures += [(f"ICER of {s}", " (US dollars per QALY)", table["icer"][s]) for s in ("B", "AB")]
    note = "Needs the source's own row weights, which it applies to the rewards on moves too."
    return [
        Replication("F4", f"Sick-Sicker by age: {key}{unit}", PUBLISHED[key], float(x), note=note)
        for key, unit, x in figures
    ]
