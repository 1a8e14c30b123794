"""Brain biopsy, treatment or neither, for suspected herpes simplex encephalitis (HSE).

From Doubilet P, Begg CB, Weinstein MC, Braun P, McNeil BJ. Probabilistic sensitivity analysis
using Monte Carlo simulation: a practical approach. Med Decis Making 1985;5(2):157-177.
doi:10.1177/0272989X8500500205. The results are from a scan of its Table 2.

The inputs are second hand: the paper's own table of them was not seen. They and the scan come from
the R package gmod (github.com/hjalal/gmod, commit c8660e0), whose vignette is
``D3_dec_tree_Doubilet_1985_example.Rmd``. There are no costs and no time.
"""

from hazen_utils.cases.published import Published, Replication
from hazen_utils.models.inputs import validation
from hazen_utils.models.trees.nodes import Chance, Decision, Outcome

__all__ = ["PUBLISHED", "inputs", "replications", "risks", "tree", "utilities"]

BIOPSY, TREAT, WITHHOLD = "Biopsy", "Treat", "Withhold"
HSE, NO_HSE = "HSE", "No HSE"
POSITIVE, NEGATIVE = "Positive", "Negative"

# Death; severe damage if alive; moderate damage if alive without severe damage.
_BIOPSY_RISKS = (0.004, 0.01, 0.03)
_UNTREATED_RISKS = {HSE: (0.7, 0.333, 0.5), NO_HSE: (0.18, 0.122, 0.139)}
_REDUCTION_WITH_HSE = (0.37, 0.2, 0.2)
_ADDED_WITHOUT_HSE = (0.004, 0.01, 0.02)
_U_SEVERE, _U_MODERATE = 0.02, 0.8

PUBLISHED = {
    strategy: Published(text, "Doubilet and colleagues (1985), Table 2")
    for strategy, text in {BIOPSY: "0.558", TREAT: "0.566", WITHHOLD: "0.494"}.items()
}


def inputs(**changes: float) -> dict[str, float]:
    """Return the prevalence, the biopsy's accuracy, and the share of utility ``kept`` after it."""
    given = {
        "prevalence": 0.4,
        "sensitivity": 0.95,
        "specificity": 0.99,
        "kept": _utility(*_BIOPSY_RISKS),
    }
    for name, value in changes.items():
        validation.known_name(name, given, "among the changes", kind="input")
        given[name] = validation.probability(value, name)
    return given


def risks() -> dict[str, dict[str, tuple[float, ...]]]:
    """Return ``{action: {diagnosis: risks}}``: of death, then severe, then moderate damage.

    Each risk is among the patients who escaped those before it.
    """
    helped = zip(_UNTREATED_RISKS[HSE], _REDUCTION_WITH_HSE, strict=True)
    harmed = zip(_UNTREATED_RISKS[NO_HSE], _ADDED_WITHOUT_HSE, strict=True)
    return {
        TREAT: {
            HSE: tuple(p * (1 - reduction) for p, reduction in helped),
            NO_HSE: tuple(p + (1 - p) * added for p, added in harmed),
        },
        WITHHOLD: dict(_UNTREATED_RISKS),
    }


def utilities() -> dict[str, dict[str, float]]:
    """Return ``{action: {diagnosis: expected utility}}``, for a patient who has no biopsy."""
    return {
        action: {diagnosis: _utility(*each) for diagnosis, each in row.items()}
        for action, row in risks().items()
    }


def tree(**changes: float) -> Decision:
    """Return the decision tree, with a ``utility`` at every leaf and a choice after each result.

    Pass any of the names in ``inputs()`` to replace its value. A result that cannot happen has no
    branch.
    """
    given = inputs(**changes)
    prevalence = given["prevalence"]
    results = {}
    for result, (if_hse, if_not) in {
        POSITIVE: (given["sensitivity"], 1 - given["specificity"]),
        NEGATIVE: (1 - given["sensitivity"], given["specificity"]),
    }.items():
        if p_result := prevalence * if_hse + (1 - prevalence) * if_not:
            choice = Decision(_actions(prevalence * if_hse / p_result, given["kept"]))
            results[result] = (p_result, choice)
    return Decision({BIOPSY: Chance(results), **_actions(prevalence, kept=1)})


def replications() -> list[Replication]:
    """Return every published figure beside the one computed here."""
    computed = tree().expected_by_option("utility", by="utility")
    words = {BIOPSY: "a biopsy", TREAT: "treating without a biopsy", WITHHOLD: "doing neither"}
    return [
        Replication(
            "B3",
            f"Expected utility of {words[strategy]}",
            published,
            float(computed[strategy]),
            note="The inputs are second hand, from the R package gmod.",
        )
        for strategy, published in PUBLISHED.items()
    ]


def _utility(die: float, severe: float, moderate: float) -> float:
    if_not_severe = moderate * _U_MODERATE + 1 - moderate
    return (1 - die) * (severe * _U_SEVERE + (1 - severe) * if_not_severe)


def _actions(p_hse: float, kept: float) -> dict[str, Chance]:
    return {
        action: Chance(
            {
                diagnosis: (p, Outcome(diagnosis, utility=kept * row[diagnosis]))
                for diagnosis, p in {HSE: p_hse, NO_HSE: 1 - p_hse}.items()
            }
        )
        for action, row in utilities().items()
    }
