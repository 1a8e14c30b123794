"""Noticing an analysis that, given arrays, lets one draw's result depend on the other draws.

``if np.all(a > b)`` is sound for one draw. With arrays it asks about all of them at once, and may
be wrong in so few that no sample of the draws would show it. So the arrays report their uses.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from hazen_utils.models.inputs.draws import RESULT_TYPE

_NUMBER = (int, float, np.number, np.bool_)
# What each draw alone would answer, where that is not simply the first argument.
_FOR_EACH: dict[object, Callable[..., Any]] = {
    np.allclose: np.isclose,
    np.array_equal: lambda a, b, **_: np.equal(a, b),
}


class Watch:
    """What one call of an analysis has done with its arrays of draws."""

    def __init__(self) -> None:
        self.summed_up = False
        self.unused: dict[int, Any] = {}  # comparisons, by identity

    def mixed_draws(self) -> bool:
        """Say whether it made one number of draws that differ, or may have done so out of sight.

        A comparison that no arithmetic has used went elsewhere, as in ``np.all([a > 1, b > 1])``.
        """
        return self.summed_up or any(each.any() != each.all() for each in self.unused.values())


_WATCH: ContextVar[Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watching() -> Iterator[Watch]:
    """Follow every ``Watched`` array, which now includes those that the library returns."""
    watch = Watch()
    outer_watch, outer_type = _WATCH.set(watch), RESULT_TYPE.set(Watched)
    try:
        yield watch
    finally:
        _WATCH.reset(outer_watch)
        RESULT_TYPE.reset(outer_type)


class Watched(np.ndarray[Any, Any]):
    """An array that reports each numpy function that it is given to."""

    __slots__ = ()

    def __array_ufunc__(self, ufunc: Any, method: str, *args: Any, **options: Any) -> Any:
        return _run(getattr(ufunc, method), args, options)

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        return _run(function, args, options)


def _run(function: Any, args: Any, options: dict[str, Any]) -> Any:
    watch = _WATCH.get() or Watch()
    args = _used(args, watch)
    options = options and dict(zip(options, _used(options.values(), watch), strict=True))
    result = function(*args, **options)
    if type(result) is np.ndarray and result.ndim:
        watched = result.view(Watched)
        if result.dtype.kind == "b":
            watch.unused[id(watched)] = watched
        return watched
    if isinstance(result, _NUMBER) and function not in (np.ndim, np.size):
        alone = _FOR_EACH[function](*args, **options) if function in _FOR_EACH else args[:1]
        watch.summed_up |= not (args and np.equal(alone, result).all())
    return result


def _used(values: Iterable[Any], watch: Watch) -> list[Any]:
    """Return arguments with numpy's own arrays in place of ours."""
    plain = []
    for value in values:
        if type(value) is Watched:
            watch.unused.pop(id(value), None)
            value = np.asarray(value)
        elif type(value) is list or type(value) is tuple:
            value = type(value)(_used(value, watch))
        plain.append(value)
    return plain
