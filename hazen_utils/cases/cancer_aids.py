"""The running example: a man of 58 with HIV infection, after surgery for prostate cancer.

The model is from Roach et al., Med Decis Making 1988;8:132-44, as given by Hazen, Med Decis
Making 1992;12(3):163-178. Each function returns a new object, which is safe to change.

The five events are named ``die_other``, ``die_cancer``, ``die_aids``, ``cancer`` (it recurs)
and ``aids`` (it develops). Pass any of them to replace the published value.

Examples
--------
>>> from hazen_utils.cases import cancer_aids
>>> model = cancer_aids.markov_model(aids=0)
>>> print(round(model.value(cancer_aids.quality())["Well"], 1))
273.8
"""

from hazen_utils.cases.erlang_fits import PEOPLE
from hazen_utils.cases.life_tables import life_table
from hazen_utils.cases.published import Published
from hazen_utils.models.inputs import validation
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.stochastic.stochastic_tree import StochasticTree
from hazen_utils.models.survival.rates import probability_to_rate, rate_to_probability
from hazen_utils.models.trees.cycle_tree import MarkovCycleTree
from hazen_utils.models.trees.nodes import Chance, Node, Outcome

__all__ = [
    "AGE",
    "ERLANG_AT_55",
    "ERLANG_AT_60",
    "PUBLISHED",
    "ageing_model",
    "cycle_tree",
    "markov_model",
    "model_in_cycles",
    "probabilities",
    "quality",
    "rates",
    "stochastic_tree",
    "well_tree",
]

AGE = 58
# Hazen's fits for white men of the two nearest ages in his Table 4.
ERLANG_AT_55 = PEOPLE["Man of 55"].published_fit
ERLANG_AT_60 = PEOPLE["Man of 60"].published_fit

WELL, CANCER, AIDS, BOTH, DEAD = "Well", "Cancer", "AIDS", "Cancer + AIDS", "Dead"

_HAZEN = "Hazen 1992"
_HANDOUT = "Green's workshop handout, 2019"
_R_SOLUTIONS = "the R solutions to Green's workshop"

_FIGURE_3 = {
    WELL: {
        DEAD: "0.001182",
        BOTH: "0.00002238",
        CANCER: "0.002674",
        AIDS: "0.008268",
        WELL: "0.9879",
    },
    CANCER: {DEAD: "0.02615", BOTH: "0.008083", CANCER: "0.9658"},
    AIDS: {DEAD: "0.08109", BOTH: "0.002481", AIDS: "0.9164"},
    BOTH: {DEAD: "0.1041", BOTH: "0.8959"},
}
_FIGURE_3_VALUES = {
    "V2": {WELL: "1.9936", CANCER: "1.1819", AIDS: "0.9590", BOTH: "0.5688"},
    "chance node": {WELL: "1.9805", CANCER: "1.1460", AIDS: "0.8802", BOTH: "0.5096"},
    "V3": {WELL: "2.9805", CANCER: "1.7460", AIDS: "1.3802", BOTH: "0.8096"},
}
# The R solutions use the printed probability of dying of other causes.
_R_BY_STATE = {WELL: "82.3270612", CANCER: "3.8587613", AIDS: "4.0724888", BOTH: "0.2134372"}
_R_BY_CYCLE = {1: "1.000000", 2: "1.993599", 3: "2.980485", 10: "9.680872", 100: "63.018813"}

# Lifetimes are in quality-adjusted months from Well.
PUBLISHED = {
    "die_other": Published("0.001182", _HANDOUT),
    "lifetime": Published("90.473", f"{_HANDOUT}; 90.47 in the text of {_HAZEN}"),
    "lifetime by age": Published("83.13", _HAZEN),
    "stochastic tree": Published("89.70", _HAZEN),
    "Erlang at 55": Published("87.12", _HAZEN),
    "Erlang at 60": Published("81.17", _HAZEN),
    "simulation 1": Published("90.9396", _R_SOLUTIONS),
    "simulation 2": Published("92.5741", _R_SOLUTIONS),
    "1000 cycles": Published("90.47175", _R_SOLUTIONS),
    **{f"1000 cycles in {s}": Published(text, _R_SOLUTIONS) for s, text in _R_BY_STATE.items()},
    **{f"cycle {n}": Published(text, _R_SOLUTIONS) for n, text in _R_BY_CYCLE.items()},
    **{
        f"{state} to {target}": Published(text, f"{_HAZEN}, Figure 3")
        for state, row in _FIGURE_3.items()
        for target, text in row.items()
    },
    **{
        f"{column} of {state}": Published(text, f"{_HAZEN}, Figure 3")
        for column, values in _FIGURE_3_VALUES.items()
        for state, text in values.items()
    },
}


def quality() -> dict[str, float]:
    """Return the quality factor of each state."""
    return {WELL: 1.0, CANCER: 0.6, AIDS: 0.5, BOTH: 0.3, DEAD: 0.0}


def rates(**changes: float) -> dict[str, float]:
    """Return the rate of each event, per year."""
    published = {
        "die_other": 0.014191,
        "die_cancer": 0.3081,
        "die_aids": 0.9970,
        "cancer": 0.0325,
        "aids": 0.10,
    }
    return {
        event: validation.non_negative(rate, f"The rate of {event!r}")
        for event, rate in _changed(published, changes).items()
    }


def probabilities(**changes: float) -> dict[str, float]:
    """Return the probability of each event, per month.

    Four are as printed. ``die_other`` comes unrounded from its rate, as it must for 90.473.
    """
    published = {
        "die_other": rate_to_probability(rates()["die_other"], time=1 / 12),
        "die_cancer": 0.025,
        "die_aids": 0.080,
        "cancer": 0.0027,
        "aids": 0.0083,
    }
    return {
        event: validation.probability(p, f"The probability of {event!r}")
        for event, p in _changed(published, changes).items()
    }


def cycle_tree(**changes: float) -> MarkovCycleTree:
    """Return the monthly Markov-cycle tree (Hazen's Figure 1)."""
    p = probabilities(**changes)

    def survive(event: str, cause: str, then: Node) -> Chance:
        return Chance(
            {f"Dies of {cause}": (p[event], Outcome(DEAD)), "Survives": (1 - p[event], then)}
        )

    def cancer(yes: Node, no: Node) -> Chance:
        return Chance({"Cancer recurs": (p["cancer"], yes), "No cancer": (1 - p["cancer"], no)})

    def aids(yes: str, no: str) -> Chance:
        return Chance(
            {"AIDS develops": (p["aids"], Outcome(yes)), "No AIDS": (1 - p["aids"], Outcome(no))}
        )

    survivors = {
        WELL: cancer(aids(BOTH, CANCER), aids(AIDS, WELL)),
        CANCER: survive("die_cancer", "cancer", aids(BOTH, CANCER)),
        AIDS: survive("die_aids", "AIDS", cancer(Outcome(BOTH), Outcome(AIDS))),
        BOTH: survive("die_cancer", "cancer", survive("die_aids", "AIDS", Outcome(BOTH))),
    }
    trees = {state: survive("die_other", "other causes", t) for state, t in survivors.items()}
    return MarkovCycleTree({**trees, DEAD: Outcome(DEAD)})


def well_tree(**changes: float) -> Node:
    """Return the chance tree of one month that starts in Well, with a ``quality`` at each leaf."""

    def valued(node: Node) -> Node:
        if isinstance(node, Chance):
            return Chance({name: (p, valued(then)) for name, (p, then) in node.branches.items()})
        [(state, _)] = node.paths()
        return Outcome(state, quality=quality()[state])

    return valued(cycle_tree(**changes).trees[WELL])


def markov_model(**changes: float) -> MarkovModel:
    """Return the monthly Markov model: the cycle tree, collapsed."""
    return cycle_tree(**changes).collapse()


def model_in_cycles(cycles_per_year: int) -> MarkovModel:
    """Return the Markov model for any cycle, with each event's probability from its own rate."""
    years = 1 / validation.positive(cycles_per_year, "cycles_per_year")
    return markov_model(**{e: rate_to_probability(rate, time=years) for e, rate in rates().items()})


def ageing_model(table: str = "white_male_1979_81", **changes: float) -> MarkovModel:
    """Return the monthly model with death from other causes read from a life table."""
    if "die_other" in changes:
        raise ValueError("die_other cannot be changed here, since it comes from the life table.")
    months = []
    for p_year in life_table(table).loc[AGE:]:
        p_month = rate_to_probability(probability_to_rate(p_year), time=1 / 12)
        months += 12 * [markov_model(die_other=p_month, **changes).transitions()]
    return MarkovModel(months)


def stochastic_tree(**changes: float) -> StochasticTree:
    """Return the stochastic tree (Hazen's Figure 4), in years.

    Pass ``die_other=0`` for the tree to roll back with Erlang mortality (his Figure 8).
    """
    r = rates(**changes)
    exits = {
        WELL: {DEAD: r["die_other"], CANCER: r["cancer"], AIDS: r["aids"]},
        CANCER: {DEAD: r["die_other"] + r["die_cancer"], BOTH: r["aids"]},
        AIDS: {DEAD: r["die_other"] + r["die_aids"], BOTH: r["cancer"]},
        BOTH: {DEAD: r["die_other"] + r["die_cancer"] + r["die_aids"]},
    }
    possible = {s: {to: rate for to, rate in row.items() if rate > 0} for s, row in exits.items()}
    return StochasticTree(possible, quality())


def _changed(published: dict[str, float], changes: dict[str, float]) -> dict[str, float]:
    for event in changes:
        validation.known_name(event, published, "among the changes", kind="event")
    return published | changes
