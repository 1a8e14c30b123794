"""One list of the course's published figures, for the site's table and for its test."""

import importlib
import pkgutil
from pathlib import Path

from hazen_utils.cases.published import Replication

# Chapters whose inputs are all made up, so that no source has a figure to compare with.
MADE_UP_CHAPTERS = ("F2",)


def all_replications() -> list[Replication]:
    """Gather ``replications()`` from each module of this package that has one, in book order."""
    rows: list[Replication] = []
    for found in pkgutil.iter_modules([str(Path(__file__).parent)]):
        module = importlib.import_module(f"{__package__}.{found.name}")
        if hasattr(module, "replications"):
            rows += module.replications()
    return sorted(rows, key=lambda row: row.chapter)
