"""The labels of a stand-in for a pandas object, and how a stand-in refuses what it cannot do."""

import functools
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin


class NeedsPandas(AttributeError):
    """An AttributeError, so that ``hasattr`` can still ask about a stand-in."""


def refuse(what: str) -> NoReturn:
    raise NeedsPandas(
        f"This page has no pandas, and its simpler tables cannot do {what}. Use `.to_dict()` or "
        "`.to_numpy()` to get plain numbers, or work in a notebook."
    )


def as_array(values: Any) -> Any:
    """Return a read-only copy. Text stays as Python's own, and leaves numbers beside it alone."""
    array = np.array(values)
    array = np.array(values, object) if array.dtype.kind == "U" else array
    array.flags.writeable = False
    return array


class StandIn(NDArrayOperatorsMixin):
    """What labels and tables share: an array, and a refusal of all that they do not define."""

    _data: Any

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        refuse(f"`.{name}`")

    def __setitem__(self, *_: object) -> None:
        refuse("a change to an entry")

    def __bool__(self) -> bool:
        raise ValueError(f"The truth value of a {type(self).__name__} is ambiguous.")

    def __len__(self) -> int:
        return len(self._data)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy(dtype, bool(copy))

    def to_numpy(self, dtype: Any = None, copy: bool = False) -> Any:
        return self._data.astype(dtype or self._data.dtype, copy=copy)

    values = property(to_numpy)
    shape = property(lambda self: self._data.shape)
    ndim = property(lambda self: self._data.ndim)
    size = property(lambda self: self._data.size)
    empty = property(lambda self: not self._data.size)


class Index(StandIn):
    """The labels of the rows, or of the columns. Arithmetic on them gives a plain array."""

    def __init__(self, labels: Iterable[Any], name: Any = None) -> None:
        self._data = labels._data if isinstance(labels, Index) else as_array(list(labels))
        self.name = name or getattr(labels, "name", None)

    def __reduce__(self) -> tuple[Any, ...]:
        """Labels 0, 1, 2... would otherwise double what a long Series takes to download."""
        is_count = self.dtype.kind == "i" and np.array_equal(self._data, np.arange(len(self)))
        return Index, (range(len(self)) if is_count else self.tolist(), self.name)

    @functools.cached_property
    def _positions(self) -> dict[Any, int]:
        return {label: place for place, label in enumerate(self)}

    dtype = property(lambda self: self._data.dtype)
    is_unique = property(lambda self: len(self._positions) == len(self))
    hasnans = property(lambda self: any(label != label for label in self))

    def tolist(self) -> list[Any]:
        return list(self._data.tolist())

    to_list = tolist

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist())

    def __contains__(self, label: object) -> bool:
        return label in self._positions

    def __getitem__(self, place: Any) -> Any:
        picked = self._data[place]
        return Index(picked, self.name) if np.ndim(picked) else np.asarray(picked).item()

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if "out" in options:
            refuse("this arithmetic on labels")
        plain = (each._data if isinstance(each, Index) else each for each in inputs)
        return getattr(ufunc, method)(*plain, **options)

    def __repr__(self) -> str:
        return f"Index({np.array2string(self._data, separator=', ', threshold=100)})"

    def equals(self, other: "Index") -> bool:
        return self.tolist() == other.tolist()

    def isin(self, labels: Iterable[Any]) -> Any:
        return Index(dict.fromkeys(labels)).get_indexer(self) >= 0

    def get_indexer(self, labels: Iterable[Any]) -> Any:
        if not self.is_unique:
            refuse("a search among repeated labels")
        return np.array([self._positions.get(label, -1) for label in labels], int)

    def get_loc(self, label: Any) -> int:
        if isinstance(label, bool) or label not in self:
            raise KeyError(label)
        return int(self.get_indexer([label])[0])

    def _places(self, key: Any) -> Any:
        """Turn a label, a list or range of labels, or a mask into positions, as ``.loc`` does."""
        if isinstance(key, slice):
            return self._range(key)
        if callable(key) or np.ndim(key) > 1:
            refuse("this kind of selection")
        if not np.ndim(key):
            return self.get_loc(key)
        if np.asarray(key).dtype != bool:
            return np.array([self.get_loc(label) for label in key], int)
        if isinstance(labels := getattr(key, "index", None), Index):
            return np.asarray(key)[labels._places(self)]
        return np.asarray(key)

    def _without(self, labels: Any) -> Any:
        return np.delete(np.arange(len(self)), [] if labels is None else self._places(labels))

    def _range(self, key: slice) -> slice:
        """It includes its end. Among numbers in order, the ends need not be labels."""
        if (key.step or 1) < 0:
            refuse("a range of labels that runs backwards")
        is_sorted = self.dtype.kind in "if" and (np.diff(self._data) > 0).all()

        def place(label: Any, side: Any) -> int | None:
            if label is None:
                return None
            if is_sorted:
                return int(np.searchsorted(self._data, label + 0, side))
            return self.get_loc(label) + int(side == "right")

        return slice(place(key.start, "left"), place(key.stop, "right"), key.step)
