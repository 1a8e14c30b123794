"""The declining risk of a second bleed from an aneurysm, in a woman of 34.

The model is from Fleming et al., Med Decis Making 1988;8:55-71, as given by Hazen, Med Decis
Making 1992;12(3):163-178. The tree is inferred from Hazen's text, as his Figure 10 was not
available. Time is in weeks.
"""

from hazen_utils.cases import erlang_fits
from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.stochastic.stochastic_tree import StochasticTree
from hazen_utils.models.survival.declining_risk import TwoGroupHazard
from hazen_utils.models.survival.mortality import Erlang

__all__ = [
    "MORTALITY",
    "PUBLISHED",
    "WEEKS_A_YEAR",
    "YEARLY_MORTALITY",
    "curve",
    "hazard",
    "replications",
    "stochastic_tree",
]

WEEKS_A_YEAR = 365.25 / 7
YEARLY_MORTALITY = erlang_fits.PEOPLE["Woman of 35"].published_fit
MORTALITY = Erlang(YEARLY_MORTALITY.stages, YEARLY_MORTALITY.rate / WEEKS_A_YEAR)

_HAZEN = "Hazen 1992"
_FLEMING = f"Fleming et al. 1988, as quoted by {_HAZEN}"

PUBLISHED = {
    "rate_high": Published("0.3658", _HAZEN),
    "p_high": Published("0.3409", _HAZEN),
    "week 1": Published("0.10", _FLEMING),
    "week 2": Published("0.08", _FLEMING),
    "week 3": Published("0.05", _FLEMING),
    "weekly gamma": Published("0.002674", _HAZEN),
    "lifetime": Published("1823.43", _HAZEN),
    "lifetime in years": Published("34.95", _HAZEN),
}


def curve() -> dict[str, float]:
    """Return the published start, limit and first slope of the weekly hazard."""
    return {"start": 0.125, "limit": 0.00044, "slope": -0.03}


def hazard() -> TwoGroupHazard:
    """Return the two risk groups that give the published curve, unrounded."""
    return TwoGroupHazard.from_curve(**curve())


def stochastic_tree(risk: TwoGroupHazard | None = None, *, toll: float = 4.0) -> StochasticTree:
    """Return the tree, by default with the published ``risk``. Roll it back with ``MORTALITY``."""
    risk = risk or hazard()
    return StochasticTree(
        rates={"High risk": {"Rebleed": risk.rate_high}, "Low risk": {"Rebleed": risk.rate_low}},
        quality={"High risk": 1.0, "Low risk": 1.0, "OK": 1.0, "Disabled": 0.5, "Dead": 0.0},
        chances={
            "Start": {"High risk": risk.p_high, "Low risk": 1 - risk.p_high},
            "Rebleed": {"Dead": 0.39, "Disabled": 0.19, "OK": 0.42},
        },
        tolls={("Rebleed", "Disabled"): toll, ("Rebleed", "OK"): toll},
    )


def replications() -> list[Replication]:
    """Return the published figures that D3 quotes, each beside the computed one."""

    def row(key: str, what: str, computed: float, why: str = "", note: str = "") -> Replication:
        return Replication("D3", what, PUBLISHED[key], float(computed), why, note)

    risk = hazard()
    free = risk.survival([0, 1, 2, 3])
    weeks = stochastic_tree().rollback(MORTALITY)["Start"]
    rough = "The published figure is a target, which Hazen's curve follows only roughly."
    unrounded = (
        "The tree is inferred from the paper's text. It needs the two groups and the weekly "
        "Erlang rate unrounded, with 365.25/7 weeks a year."
    )
    return [
        row("rate_high", "Weekly rate of rebleeding at high risk", risk.rate_high),
        row("p_high", "Share of patients at high risk", risk.p_high),
        row("week 1", "Probability of a rebleed in week 1", free[0] - free[1]),
        row("week 2", "Probability of a rebleed in week 2", free[1] - free[2], why=rough),
        row("week 3", "Probability of a rebleed in week 3", free[2] - free[3]),
        row("weekly gamma", "Erlang rate a week", MORTALITY.rate),
        row("lifetime", "Quality-adjusted weeks after a bleed", weeks, note=unrounded),
        row("lifetime in years", "Quality-adjusted years after a bleed", weeks / WEEKS_A_YEAR),
    ]
