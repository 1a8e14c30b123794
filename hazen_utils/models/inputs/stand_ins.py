"""A read-only Series and DataFrame for a web page, which has numpy and no pandas.

Whatever they do, pandas does alike, so an answer that is right in the page is right in a notebook.
Where that would take more than a few lines, they refuse.
"""

import copy
from collections.abc import Callable, Iterator, Mapping
from itertools import zip_longest
from typing import Any

import numpy as np

from hazen_utils.models.inputs.stand_in_index import Index, StandIn, as_array, refuse

_AXES = {0: 0, "index": 0, 1: 1, "columns": 1}
_ALL = slice(None)
_ROWS_SHOWN = 60


def _summary(function: Any, **defaults: int) -> Callable[..., Any]:
    """Make a method such as ``sum``. numpy's own ``np.sum`` calls it with unused options."""

    def method(self: "_Table", axis: Any = 0, **options: Any) -> Any:
        given = {name: value for name, value in options.items() if value is not None}
        if given.keys() - defaults.keys() or (axis is None and self.ndim > 1):
            refuse("a summary with these options")
        along = _AXES[axis or 0]
        result = function(self._data, axis=along, **defaults | given)
        return _table(result, [each for n, each in enumerate(self._axes) if n != along])

    return method


class _Picker:
    def __init__(self, pick: Callable[[Any], Any]) -> None:
        self._pick = pick

    def __getitem__(self, keys: Any) -> Any:
        return self._pick(keys if isinstance(keys, tuple) else (keys,))

    __setitem__ = StandIn.__setitem__


class _Table(StandIn):
    _axes: list[Index]
    _name: Any = None

    def _fill(self, data: Any, *axes: Any) -> None:
        self._data = as_array(data)
        pairs = zip(axes, self.shape, strict=True)
        self._axes = [
            axis if isinstance(axis, Index) else Index(range(size) if axis is None else axis)
            for axis, size in pairs
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        return _table, (self._data, self._axes, self._name)

    index = property(lambda self: self._axes[0])
    T = property(lambda self: _table(self._data.T, self._axes[::-1], self._name))
    loc = property(lambda self: _Picker(lambda keys: self._pick(keys, Index._places)))
    iloc = property(lambda self: _Picker(lambda keys: self._pick(keys, lambda _, key: key)))

    def _pick(self, keys: tuple[Any, ...], find: Callable[[Index, Any], Any]) -> Any:
        if len(keys) > self.ndim:
            raise IndexError("There are too many labels or positions between the brackets.")
        data, name = self._data, self._name
        kept: list[Index] = []
        for axis, key in zip(self._axes, (*keys, _ALL, _ALL), strict=False):
            place = find(axis, key)
            data = data[(*[_ALL] * len(kept), place)]
            if isinstance(picked := axis if key is _ALL else axis[place], Index):
                kept.append(picked)
            else:
                name = picked
        return _table(data, kept, name)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            is_labels = isinstance(key.start, str) or isinstance(key.stop, str)
            if self.index.dtype.kind == "f":  # on which pandas's versions differ
                refuse("this range without `.loc` or `.iloc`")
            return (self.loc if is_labels else self.iloc)[key]
        if isinstance(key, tuple):
            raise KeyError(key)
        is_rows = self.ndim == 1 or np.asarray(key).dtype == bool
        return self.loc[key] if is_rows else self.loc[:, key]

    def __getattr__(self, name: str) -> Any:
        is_label = not name.startswith("_") and name in self
        return self[name] if is_label else super().__getattr__(name)

    def __contains__(self, label: object) -> bool:
        return label in self.keys()

    def keys(self) -> Index:
        return self._axes[-1]

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401

    def head(self, n: int = 5) -> Any:
        return self.iloc[:n]

    def tail(self, n: int = 5) -> Any:
        return self.iloc[-n:] if n else self.iloc[:0]

    def copy(self) -> Any:
        return copy.copy(self)

    def rename_axis(self, index: Any = None, *, columns: Any = None) -> Any:
        return _table(self._data, list(map(Index, self._axes, (index, columns))), self._name)

    def drop(self, labels: Any = None, *, index: Any = None, columns: Any = None) -> Any:
        pairs = zip(self._axes, (index if labels is None else labels, columns), strict=False)
        return self.iloc[tuple(axis._without(unwanted) for axis, unwanted in pairs)]

    def _like(self, data: Any) -> Any:
        return _table(data, self._axes, self._name)

    sum, prod, mean = _summary(np.nansum), _summary(np.nanprod), _summary(np.nanmean)
    min, max, median = _summary(np.nanmin), _summary(np.nanmax), _summary(np.nanmedian)
    std, var = _summary(np.nanstd, ddof=1), _summary(np.nanvar, ddof=1)
    count = _summary(lambda data, axis: np.sum(data == data, axis))
    any, all = _summary(np.any), _summary(np.all)

    def idxmax(self, axis: Any = 0) -> Any:
        along = _AXES[axis]
        labels = self._axes[along][np.nanargmax(self._data, along)]
        return _table(labels, [each for n, each in enumerate(self._axes) if n != along])

    def idxmin(self, axis: Any = 0) -> Any:
        return (-self).idxmax(axis)

    def quantile(self, q: Any = 0.5) -> Any:
        axes = [Index(q), *self._axes[1:]] if np.ndim(q) else self._axes[1:]
        return _table(np.nanquantile(self._data, q, axis=0), axes)

    def cumsum(self, axis: Any = 0, dtype: None = None, out: None = None) -> Any:
        return self._like(np.nancumsum(self._data, _AXES[axis or 0]) + 0 * self._data)

    def cumprod(self, axis: Any = 0, dtype: None = None, out: None = None) -> Any:
        return self._like(np.nancumprod(self._data, _AXES[axis or 0]) + 0 * self._data)

    def round(self, decimals: int = 0, out: None = None) -> Any:
        if self._data.dtype == object or not isinstance(decimals, int):
            refuse("this rounding")
        return self._like(self._data.round(decimals))

    __round__ = round

    def abs(self) -> Any:
        return abs(self)

    def dot(self, other: Any) -> Any:
        return self @ other

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        [target] = options.pop("out", [None])
        if options or method != "__call__" or not isinstance(target, _Table | None):
            refuse(f"`{ufunc.__name__}` in this way")
        result = _product(*inputs) if ufunc is np.matmul else _by_entry(ufunc, inputs)
        if target is None:
            return result
        vars(target).update(vars(result))  # as in `total += row`
        return target

    def __repr__(self) -> str:
        is_long = len(self) > _ROWS_SHOWN
        places = [*range(5), None, *range(-5, 0)] if is_long else range(len(self))
        rows = [["", *map(str, self.keys())]] if self.ndim > 1 else []
        for place in places:
            cells = ["..."] if place is None else [self.index[place], *np.ravel(self._data[place])]
            rows.append([f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in cells])
        widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


class Series(_Table):
    __module__ = "pandas"  # by which the judge knows a result that has labels

    def __init__(self, data: Any, index: Any = None, name: Any = None) -> None:
        if isinstance(data, Mapping):
            data, index = list(data.values()), list(data)
        self._fill(data, index)
        self._name = name

    name = property(lambda self: self._name)
    dtype = property(lambda self: self._data.dtype)
    argmax, argmin = _summary(np.nanargmax), _summary(np.nanargmin)

    def tolist(self) -> list[Any]:
        return list(self._data.tolist())

    to_list = tolist

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist())

    def items(self) -> Iterator[tuple[Any, Any]]:
        return zip(self.index, self, strict=True)

    def to_dict(self) -> dict[Any, Any]:
        return dict(self.items())

    def sort_values(self, *, ascending: bool = True) -> Any:
        return self.iloc[np.argsort(self._data if ascending else -self._data, kind="stable")]


class DataFrame(_Table):
    __module__ = "pandas"

    def __init__(self, data: Any, index: Any = None, columns: Any = None) -> None:
        if isinstance(data, Mapping):
            data, columns = np.transpose(np.broadcast_arrays(*data.values())), list(data)
        self._fill(data, index, columns)

    columns = property(_Table.keys)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.keys())

    def items(self) -> Iterator[tuple[Any, Series]]:
        return self.T.iterrows()  # type: ignore[no-any-return]

    def iterrows(self) -> Iterator[tuple[Any, Series]]:
        pairs = zip(self.index, self._data, strict=True)
        return ((label, _table(row, [self.columns], label)) for label, row in pairs)

    def to_dict(self, orient: str = "dict") -> dict[Any, Any]:
        if orient not in ("dict", "index"):
            refuse(f"`.to_dict({orient!r})`")
        parts = self.items() if orient == "dict" else self.iterrows()
        return {label: part.to_dict() for label, part in parts}


def _table(data: Any, axes: list[Index], name: Any = None) -> Any:
    if len(axes) == 1:
        # Out of a table that also holds text, a column of numbers is numbers again.
        is_mixed = np.asarray(data).dtype == object
        return Series(list(data) if is_mixed else data, axes[0], name)
    return DataFrame(data, *axes) if axes else data


def _by_entry(ufunc: Any, inputs: tuple[Any, ...]) -> Any:
    """A Series goes along a DataFrame's columns. pandas sorts labels that are in two orders."""
    tables = [each for each in inputs if isinstance(each, _Table)]
    largest = max(tables, key=lambda table: table.ndim)
    for table in tables:
        if not all(map(Index.equals, table._axes[::-1], largest._axes[::-1])):
            refuse("arithmetic between different labels, or labels in different orders")
    result = ufunc(*(each._data if isinstance(each, StandIn) else each for each in inputs))
    others = {np.shape(each) for each in inputs}
    if not others <= {(), largest.shape, largest.shape[-1:]} or isinstance(result, tuple):
        refuse("arithmetic between these shapes")
    return largest._like(result)


def _product(left: Any, right: Any) -> Any:
    if isinstance(left, _Table) and isinstance(right, _Table):
        if set(left.keys()) != set(right.index):
            raise ValueError("matrices are not aligned")
        right = right.loc[left.keys()]
    result = np.asarray(left) @ np.asarray(right)
    if not (isinstance(left, DataFrame) or isinstance(right, DataFrame)):
        return result
    rows, columns = (
        side._axes if isinstance(side, _Table) else [Index(range(n)) for n in np.shape(side)]
        for side in (left, right)
    )
    return _table(result, [*rows[:-1], *columns[1:]])
