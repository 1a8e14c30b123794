"""The labelled results that the library returns: pandas's, or stand-ins where there is none.

Import this where a result is made, so that a total never waits for pandas to load.
"""

try:
    from pandas import DataFrame, Series
except ImportError:
    from hazen_utils.models.inputs.stand_ins import DataFrame, Series  # type: ignore[assignment]

__all__ = ["DataFrame", "Series"]
