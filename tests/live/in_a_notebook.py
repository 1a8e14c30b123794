"""The course's experiments, made as a notebook makes them: with pandas and the whole library."""

import contextlib
import functools
import io

from hazen_utils.book.dependencies import needed, statements
from tests.the_course import COURSE

EXPERIMENTS = {id_: each for each in COURSE.chapters.values() for id_ in each.experiments}


def source_of(id_):
    """Return an experiment's cell, after the code that it needs."""
    cell = EXPERIMENTS[id_].experiments[id_]
    names = {name for each in statements([cell]) for name in each.reads}
    earlier = statements(EXPERIMENTS[id_].exercise_cells[: cell.number - 1])
    above = needed(earlier, names)
    if any("rng" in each.sets for each in above):  # then every earlier draw from it matters
        names |= {name for each in earlier if "rng" in each.reads for name in each.sets}
        above = needed(earlier, names)
    return [each.source for each in [*above, *statements([cell])]]


@functools.cache
def experiment(id_):
    *steps, last = source_of(id_)
    with contextlib.redirect_stdout(io.StringIO()):
        exec("\n".join(steps), names := {})
    return eval(last, names)


def ends_of(live):
    """Yield the places of the sliders with each in turn at its two ends."""
    for moved, slider in enumerate(live.sliders.values()):
        for end in (0, len(slider.names) - 1):
            yield [*live.base_case[:moved], end, *live.base_case[moved + 1 :]]
