"""Passing on the warnings of a function that is called thousands of times."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def each_warning_once() -> Iterator[list[warnings.WarningMessage]]:
    """Hold warnings in a list, and then show one of each that is still in it.

    Warnings that differ only in their numbers count as one. The user's filters still apply.
    """
    held: list[warnings.WarningMessage] = []
    try:
        with warnings.catch_warnings(record=True) as held:
            yield held
    finally:
        first: dict[object, warnings.WarningMessage] = {}
        for warning in held:
            words = tuple(re.findall(r"\b[^\W\d]\w*", str(warning.message)))
            first.setdefault((origin(warning), words), warning)
        for warning in first.values():
            warnings.showwarning(warning.message, *origin(warning))


def origin(warning: warnings.WarningMessage) -> tuple[type[Warning], str, int]:
    return warning.category, warning.filename, warning.lineno
