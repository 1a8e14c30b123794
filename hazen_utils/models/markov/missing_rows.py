"""Warnings for a table of rates, where a state that has lost its row is never left."""

from collections.abc import Iterator, Sequence

from hazen_utils.models.inputs.slips import warn
from hazen_utils.models.markov.printed_tables import Table, warn_of_gaps


def warn_of_missing_rows(tables: Sequence[Table]) -> None:
    exits: dict[str, set[str]] = {}
    for table in tables:
        for state, row in table.rows.items():
            exits.setdefault(state, set()).update(row.keys() - {state})
    for row_name, state in _under_another_name(exits, tables[0]):
        warn(
            f"Nothing leads to {row_name!r}, and {state!r} has no row, so nobody leaves it. If "
            f"they are one state, spell them alike. If not, give {state!r} an empty row."
        )
        return
    met: set[str] = set()
    for table in tables:
        met.update(table.rows, *table.rows.values())
        for state in exits:
            if exits[state] and state in met and state not in table.rows:
                warn(
                    f"{state!r} has rates in another table, but no row{table.when}, so nobody "
                    "leaves it then. Add its row. If nobody should leave, give it an empty row."
                )
                return


def warn_of_a_hole(by_cycle: Sequence[Table]) -> None:
    """Warn of a rate that is blank in one cycle alone. In the first or last, that may be meant."""
    if not all(table.headings and not table.padded for table in by_cycle):
        return
    for state, row in by_cycle[0].rows.items():
        for target in [target for target in row if target != state]:
            without = [table for table in by_cycle if target not in table.rows.get(state, row)]
            if len(without) == 1 and without[0] is not by_cycle[-1]:
                warn_of_gaps(without[0]._replace(gaps=[(state, target)]), state)


def _under_another_name(exits: dict[str, set[str]], table: Table) -> Iterator[tuple[str, str]]:
    """Yield a row that nothing leads to, and a state with no row that it may be meant for.

    A start and a death look like such a pair, so there must be more to go on: the row stands where
    that state's should, or it is a second start from which that state is out of reach.
    """
    reached = set[str]().union(*exits.values())
    never_left = {state for state in reached if not exits.get(state)}
    if len(never_left) < 2:  # the one is death
        return
    rows, first = list(table.rows), next(iter(exits))
    in_place = dict(zip(rows, table.headings, strict=False))
    shared = [row for row in rows if row in table.headings]
    lined_up = (
        shared
        and all(in_place.get(row) == row for row in shared)
        and never_left - set(in_place.values())
    )
    for row in exits:
        if exits[row] and row not in reached and row not in table.headings:
            ahead = _ahead(exits, row, not_through=first)
            for state in sorted(never_left - exits.keys() - exits[row], key=str):
                if (lined_up and in_place.get(row) == state) or (
                    row != first and state not in ahead
                ):
                    yield row, state


def _ahead(exits: dict[str, set[str]], start: str, not_through: str) -> set[str]:
    found, new = set[str](), {start}
    while new:
        found |= new
        new = {to for state in new - {not_through} for to in exits.get(state, ())} - found
    return found
