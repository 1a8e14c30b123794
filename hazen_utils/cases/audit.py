"""The inputs of the two models in ``audit_models``. Their source is in ``sick_sicker_by_age``."""

from typing import Any

from hazen_utils.cases.sick_sicker import DISCOUNT, published_weights
from hazen_utils.cases.sick_sicker_by_age import DEATH_RATES, base_case

__all__ = ["inputs"]


def inputs() -> dict[str, Any]:
    """Return everything that the two models read, as published."""
    p = {name: x for name, x in base_case().items() if not name.startswith("weibull")}
    return p | {"discount": DISCOUNT, "death_rates": [*DEATH_RATES], "weights": published_weights()}
