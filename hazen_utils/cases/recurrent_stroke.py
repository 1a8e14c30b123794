"""Recurrent stroke in a man with severe coronary disease: a reconstruction.

The model is from Matchar and Pauker, Med Decis Making 1986;6:239-49, as given by Hazen, Med Decis
Making 1992;12(3):163-178. Only the background death rate and the results are from the paper's
text. Its Figure 6 and the other inputs were not available: they are recollected, and the
structure was chosen because it gives the published result. The match is no independent check.
"""

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import validation
from hazen_utils.models.stochastic.stochastic_tree import StochasticTree

__all__ = ["PUBLISHED", "replications", "stochastic_tree"]

DIE_OTHER = 0.01106  # a year; published
DIE_CORONARY = 0.065  # a year; reconstructed

# In quality-adjusted years from Well.
PUBLISHED = {"lifetime": Published("9.325", "Hazen 1992")}


def stochastic_tree(*, stroke_rate: float = 0.05, die_other: float = DIE_OTHER) -> StochasticTree:
    """Return the reconstructed tree, in years. Set ``die_other`` to 0 to use Erlang stages."""
    death_rate = validation.non_negative(die_other, "die_other") + DIE_CORONARY
    return StochasticTree(
        rates={
            "Well": {"Stroke": stroke_rate, "Dead": death_rate},
            "Post small stroke": {"Stroke": stroke_rate, "Dead": death_rate},
            # A small stroke changes nothing after a big one, so only the big ones are counted.
            "Post big stroke": {"Big stroke": stroke_rate * 2 / 3, "Dead": death_rate},
        },
        quality={"Well": 1.0, "Post small stroke": 0.8, "Post big stroke": 0.2, "Dead": 0.0},
        chances={
            "Stroke": {"Big stroke": 2 / 3, "Small stroke": 1 / 3},
            "Big stroke": {"Dead": 0.38, "Post big stroke": 0.62},
            "Small stroke": {"Post small stroke": 1.0},
        },
    )


def replications() -> list[Replication]:
    """Return the published figures that D1 quotes, each beside the computed one."""
    tree = stochastic_tree()
    computed = {
        "exact": tree.rollback()["Well"],
        "at cycle 6": tree.value_iteration(6)["Well"].iloc[-1],
    }
    return [
        Replication(
            "D1",
            f"Quality-adjusted years with recurrent stroke, {method}",
            PUBLISHED["lifetime"],
            years,
            note="The inputs are a reconstruction, with a structure chosen to give this result.",
            reconstructed=True,
        )
        for method, years in computed.items()
    ]
