"""Known mistakes that a second slip half hides. Only the results are needed."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from hazen_utils.judge.key import Expected, Key, Known
from hazen_utils.judge.marking.comparing import SHARE_LEFT, Reading, difference, right_labels
from hazen_utils.judge.marking.recognition import Flags, Table
from hazen_utils.judge.verdict import Cause

BY_PLACE = ("vector", "table")
MORE = "There may be another mistake too, so check again when you have fixed this one."


def two_known(key: Key, readings: Sequence[Reading]) -> Cause | None:
    """Find two known mistakes whose effects, added or multiplied, are the learner's."""
    table = Table.of(key, readings)
    if table is None or not are_telling(table.given):
        return None
    # A ratio of other figures, such as an ICER, does not move by the sum of its parts' moves.
    left_out = table.labels_of_every_case[2:] if key.within else []
    tries = (
        _pairs_that_fit(table, [n for n, each in enumerate(table.labels) if each != label])
        for label in ["", *left_out[-1:]]
    )
    fits = next(filter(None, tries), [])
    sure = [
        k for k in (fits[0] if fits else ()) if all(k.name in (a.name, b.name) for a, b in fits)
    ]
    if len({known.name for known in sure}) == 2:
        second, first = sure
        message = (
            "Your results match two known mistakes, made together. Each is described as if it were "
            f"the only one. First: {first.explanation} Second: {second.explanation}"
        )
        return Cause(first.name, message)
    return _in_part(sure[0], "Part of your error") if sure else None


def _in_part(known: Known, part: str, case: int | None = None) -> Cause:
    message = f"{part} matches a known mistake. {known.explanation} {MORE}"
    return Cause(known.name, message, case=case)


def known_in_part(key: Key, readings: Sequence[Reading]) -> Cause | None:
    """The other slip may spare one of the figures, or be switched off by a small input."""
    for matching, part, case in _parts(key, readings):
        if len({known.name for known in matching}) == 1:
            return _in_part(matching[0], part, case)
    return None


def _parts(key: Key, readings: Sequence[Reading]) -> Iterator[tuple[list[Known], str, int | None]]:
    """Yield the known mistakes that match a part of the results, that part, and its case."""
    if (table := Table.of(key, readings)) is None:
        return
    # Not by position: at time 0, say, many mistakes agree.
    for label in table.labels_of_every_case if key.cases[0].shape.kind not in BY_PLACE else ():
        columns = [n for n, each in enumerate(table.labels) if each == label]
        if are_telling(table.given[columns]):
            # With a wide tolerance, some mistake comes near any one figure. So it must be nearer.
            fits = table.fits(table.mistaken, columns, SHARE_LEFT if key.within else 1)
            fits &= ~_would_spoil_a_right_figure(table)
            yield [table.known[n] for n in np.flatnonzero(fits)], f"Your `{label}`", None
    # On a single small input, too, many mistakes agree.
    shown = [
        (known, cases) for known in key.mistakes if (cases := _cases_like(known, key, readings))[1:]
    ]
    failing = sum(map(bool, map(difference, readings, key.right[0])))
    if shown and not key.within and 2 * len(shown[0][1]) >= failing:
        yield [known for known, _ in shown], "Your result for the input below", shown[0][1][0]


def _cases_like(known: Known, key: Key, readings: Sequence[Reading]) -> list[int]:
    """Return the cases in which the result is wrong, and is just that of a known mistake."""
    return [
        case
        for case, reading in enumerate(readings)
        if isinstance(reading, dict)
        and are_telling(reading.values())
        and difference(reading, key.right[0][case])
        and not difference(reading, known.answers[case])
    ]


def shows_already(known: Known, key: Key, readings: Sequence[Reading]) -> bool:
    """Say whether this mistake alone accounts best for the wrong figures and lengths."""

    def signs_in(reading: Reading, right: Expected, mistaken: Expected) -> int:
        if not isinstance(reading, dict):
            return 0
        labels = set(right_labels(reading, mistaken)) - set(right_labels(reading, right))
        is_by_place = key.cases[0].shape.kind in BY_PLACE
        has_its_length = is_by_place and len(reading) == len(mistaken.figures) != len(right.figures)
        return has_its_length + are_telling(reading[n] for n in labels)

    def signs_of(mistake: Known) -> list[int]:
        return list(filter(None, map(signs_in, readings, key.right[0], mistake.answers)))

    signs, rivals = signs_of(known), (each for each in key.mistakes if each.name != known.name)
    return len(signs) > 1 and all(sum(signs_of(rival)) < sum(signs) for rival in rivals)


def are_telling(figures: Iterable[float]) -> bool:
    """Round numbers, such as counts and those that are copied from the inputs, match by luck."""
    return any(abs(x - round(x, 2 if abs(x) < 10 else 0)) > 1e-9 for x in figures)


def _would_spoil_a_right_figure(table: Table) -> Flags:
    """Say which mistakes put out a figure that the learner always has right."""
    is_right = abs(table.right - table.given) <= table.tolerance
    wrong = {label for label, is_so in zip(table.labels, is_right, strict=True) if not is_so}
    kept = [n for n, label in enumerate(table.labels) if label not in wrong]
    with np.errstate(invalid="ignore"):  # both may be infinite
        is_out = abs(table.mistaken - table.given) > table.tolerance
    return np.asarray(is_out[:, kept].any(axis=1))


def _pairs_that_fit(table: Table, columns: list[int]) -> list[tuple[Known, Known]]:
    """Each of the two must be needed: with either alone, far more is left over."""
    later, earlier = np.tril_indices(len(table.known), -1)
    one, other = table.mistaken[later], table.mistaken[earlier]
    with np.errstate(all="ignore"):
        added = one + other - table.right
        multiplied = np.where(table.right == 0, added, one * other / table.right)
    alone = table.left_by(table.mistaken, columns)
    most = SHARE_LEFT * np.fmin(alone[later], alone[earlier])
    fits = (
        table.fits(both, columns) & (table.left_by(both, columns) < most)
        for both in (added, multiplied)
    )
    places = np.flatnonzero(np.logical_or(*fits))
    return [(table.known[later[n]], table.known[earlier[n]]) for n in places]
