"""Heparin or conventional care after a hip replacement, over one year.

From Andrew Sutton's lecture, *Introduction to decision modelling*. Costs are in pounds. A bleed
is independent of a deep vein thrombosis (DVT). Pass any of the names in ``inputs()`` to replace
the published value.
"""

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import validation
from hazen_utils.models.trees.nodes import Chance, Decision, Node, Outcome

__all__ = ["PUBLISHED", "inputs", "replications", "tree", "utilities"]

HEPARIN, CONVENTIONAL = "Heparin", "Conventional"
BOTH, DVT, BLEED, NEITHER = "Both", "DVT", "Bleed", "Neither"

_PRINTED = {
    "QALYs on heparin with DVT": "0.695",
    "QALYs on heparin without DVT": "0.995",
    "QALYs on heparin": "0.953",
    "QALYs on conventional care with DVT": "0.6995",
    "QALYs on conventional care without DVT": "0.9995",
    "QALYs on conventional care": "0.9245",
    "Cost of heparin (£)": "630",
    "Cost of conventional care (£)": "555",
    "Cost of heparin at a price of £200 (£)": "530",
    "ICER (£ per QALY)": "2500",
}
PUBLISHED = {what: Published(text, "Sutton's lecture") for what, text in _PRINTED.items()}


def inputs(**changes: float) -> dict[str, float]:
    """Return the costs (``c_``) and probabilities (``p_``)."""
    published: dict[str, float] = {
        "c_heparin": 300,
        "c_conventional": 50,
        "c_dvt": 2000,
        "c_bleed": 500,
        "p_dvt_heparin": 0.14,
        "p_dvt_conventional": 0.25,
        "p_bleed_heparin": 0.10,
        "p_bleed_conventional": 0.01,
    }
    for name, value in changes.items():
        validation.known_name(name, published, "among the changes", kind="input")
        require = validation.probability if name.startswith("p_") else validation.finite_number
        published[name] = require(value, name)
    return published


def utilities() -> dict[str, float]:
    """Return the utility of each outcome, which over one year is also its QALYs."""
    return {BOTH: 0.65, DVT: 0.70, BLEED: 0.95, NEITHER: 1.0}


def tree(**changes: float) -> Decision:
    """Return the decision tree, with a ``cost`` and a ``qaly`` at every leaf."""
    given = inputs(**changes)
    c_dvt, c_bleed = given["c_dvt"], given["c_bleed"]
    c_events = {BOTH: c_dvt + c_bleed, DVT: c_dvt, BLEED: c_bleed, NEITHER: 0}

    def strategy(name: str) -> Chance:
        p_dvt, p_bleed = given[f"p_dvt_{name}"], given[f"p_bleed_{name}"]
        leaf = {
            end: Outcome(end, cost=given[f"c_{name}"] + c_events[end], qaly=utility)
            for end, utility in utilities().items()
        }

        def bleed(yes: str, no: str) -> Chance:
            return Chance({"Bleed": (p_bleed, leaf[yes]), "No bleed": (1 - p_bleed, leaf[no])})

        return Chance(
            {"DVT": (p_dvt, bleed(BOTH, DVT)), "No DVT": (1 - p_dvt, bleed(BLEED, NEITHER))}
        )

    return Decision({name: strategy(name.lower()) for name in (HEPARIN, CONVENTIONAL)})


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    options = tree().options
    cost, qaly = tree().expected_by_option("cost"), tree().expected_by_option("qaly")
    cheaper = tree(c_heparin=200).expected_by_option("cost")
    icer = (cost[HEPARIN] - cost[CONVENTIONAL]) / (qaly[HEPARIN] - qaly[CONVENTIONAL])
    computed = {
        "Cost of heparin at a price of £200 (£)": cheaper[HEPARIN],
        "ICER (£ per QALY)": icer,
    }
    for option, words in {HEPARIN: "heparin", CONVENTIONAL: "conventional care"}.items():
        computed[f"Cost of {words} (£)"] = cost[option]
        computed[f"QALYs on {words}"] = qaly[option]
        computed[f"QALYs on {words} with DVT"] = _qaly_after(options[option], "DVT")
        computed[f"QALYs on {words} without DVT"] = _qaly_after(options[option], "No DVT")
    why = {"ICER (£ per QALY)": "The lecture rounds the QALYs to two decimals before dividing."}
    return [
        Replication("B1", what, published, float(computed[what]), why.get(what, ""))
        for what, published in PUBLISHED.items()
    ]


def _qaly_after(strategy: Node, branch: str) -> float:
    assert isinstance(strategy, Chance)
    _, node = strategy.branches[branch]
    return float(node.expected("qaly"))
