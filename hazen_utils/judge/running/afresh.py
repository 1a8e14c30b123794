"""Keeping one call from spoiling the next, and making it come out the same wherever it is made."""

import builtins
import contextlib
import functools
import inspect
import math
import operator
import random
import sys
from collections.abc import Callable, Iterable, Iterator
from types import ModuleType
from typing import Any

from hazen_utils.judge.key import Function

_FIRST_STATE = random.Random(0).getstate()


@contextlib.contextmanager
def put_back(owners: Iterable[ModuleType | type]) -> Iterator[None]:
    """Undo what is done to these modules and classes, as by the slip ``math.exp = -rate``."""
    saved = [(owner, dict(vars(owner))) for owner in owners]
    own_builtins = dict(vars(builtins))
    try:
        yield
    finally:
        builtins.__dict__.update(own_builtins)  # first, because the lines below need them
        for owner, before in [*saved, (builtins, own_builtins)]:
            now = vars(owner)
            if len(now) == len(before) and all(map(operator.is_, now.values(), before.values())):
                continue
            for name in now.keys() - before.keys():
                # A package gains each part that is imported, and Python keeps caches of its own.
                if not inspect.ismodule(now[name]) and not name.startswith("__"):
                    delattr(owner, name)
            for name, value in before.items():
                if name not in now or now[name] is not value:
                    setattr(owner, name, value)


def modules_of(function: Function) -> set[ModuleType]:
    """Return the modules that a function names, and ``math``, which the judge needs."""
    function = inspect.unwrap(function)
    notebook = getattr(function, "__globals__", {})
    names = getattr(getattr(function, "__code__", None), "co_names", ())
    found = (notebook.get(name, sys.modules.get(name)) for name in names)
    return {math, *(each for each in found if isinstance(each, ModuleType))}


@contextlib.contextmanager
def seeded() -> Iterator[Callable[[], None]]:
    """Give a simulation that takes no seed the same draws each time, and then restore chance.

    Yield a function that starts the draws again, which is far quicker than restoring them.
    """
    numpys = sys.modules.get("numpy.random")  # in a browser it is slow to load

    def start() -> None:
        # Not by calling `seed`, which the common slip `np.random.seed = 1` has replaced.
        random.setstate(_FIRST_STATE)
        if numpys:
            numpys.set_state(_first_state_of(numpys.RandomState))
            numpys.bit_generator.randbits = random.Random(0).getrandbits

    with contextlib.ExitStack() as restoring:
        restoring.callback(random.setstate, random.getstate())
        if numpys:
            restoring.callback(numpys.set_state, _state_of(numpys))
            restoring.enter_context(put_back([numpys.bit_generator]))
        start()
        yield start


@functools.cache
def _first_state_of(generator: type) -> object:
    return _state_of(generator(0))


def _state_of(generator: Any) -> object:
    """numpy reads a state twenty times as fast from a list as from its own array."""
    state = generator.get_state(legacy=False)
    if state["bit_generator"] == "MT19937":
        state["state"]["key"] = state["state"]["key"].tolist()
    return state
