"""The UK value set for the three-level EQ-5D, which comes from time trade-offs by the public.

The coefficients are Dolan's (Med Care 1997;35:1095-108). They and the published utilities are
as the R package eq5d records them (github.com/fragla/eq5d). The questionnaire belongs to the
EuroQol Research Foundation, and none of its wording is here.
"""

import re
from typing import Any

from hazen_utils.cases.published import Published, Replication

__all__ = ["PUBLISHED", "decrements", "replications", "utility"]

_PRINTED = {"11111": "1", "11221": "0.760", "12321": "0.329", "33221": "-0.037", "33333": "-0.594"}
_SOURCE = "Dolan 1997, in the tests of the R package eq5d"
PUBLISHED = {profile: Published(text, _SOURCE) for profile, text in _PRINTED.items()}


def decrements() -> dict[str, Any]:
    """Return the amounts to subtract from 1. Each list is in the order of a profile's digits."""
    return {
        "level_2": [0.069, 0.104, 0.036, 0.123, 0.071],
        "level_3": [0.314, 0.214, 0.094, 0.386, 0.236],
        "any_problem": 0.081,
        "any_level_3": 0.269,
    }


def utility(profile: str) -> float:
    """Return the utility of a profile, such as ``"11221"``."""
    if not isinstance(profile, str) or not re.fullmatch("[123]{5}", profile):
        raise ValueError(
            f'A profile is text with five digits from 1 to 3, such as "11221", but is {profile!r}.'
        )
    uk = decrements()
    lost = [uk[f"level_{level}"][place] for place, level in enumerate(profile) if level != "1"]
    once = uk["any_problem"] * bool(lost) + uk["any_level_3"] * ("3" in profile)
    return round(float(1 - sum(lost) - once), 3)  # as many decimals as the coefficients have


def replications() -> list[Replication]:
    return [
        Replication("G1", f"UK utility of the EQ-5D-3L profile {profile}", figure, utility(profile))
        for profile, figure in PUBLISHED.items()
    ]
