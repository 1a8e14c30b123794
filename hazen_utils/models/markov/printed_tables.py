"""Reading a table of transitions as it comes from a spreadsheet, or saying why it cannot be."""

import re
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from hazen_utils.models.inputs import slips, validation

if TYPE_CHECKING:
    import pandas as pd

_BLANKS = ("", "-", "–", "—")  # an accounting format shows 0 as a dash
_SEPARATORS = {";": "semicolons", "\t": "tabs", "|": "bars", ",": "commas"}
_READ = "pd.read_csv(file, index_col=0{})"


Rows: TypeAlias = dict[str, dict[str, Any]]


class Table(NamedTuple):
    """One cycle's probabilities or rates, as they were written.

    Attributes
    ----------
    rows
        ``{from state: {to state: number}}``. A 0 here is a move that has been switched off.
    when
        The words that say which table of a list this is.
    padded
        Whether it writes 0 for moves that do not exist. Those zeros are not in ``rows``.
    headings
        A DataFrame's columns.
    gaps
        The cells that hold nothing, in a table that has more zeros or dashes than such cells.
    """

    rows: Rows
    when: str
    padded: bool = False
    headings: Sequence[str] = ()
    gaps: Sequence[tuple[str, str]] = ()


def read_frame(frame: "pd.DataFrame", when: str, rows_needed: bool) -> Table:
    _refuse_totals(frame, when)
    if not frame.columns.isin(frame.index).all() or frame.index.hasnans or frame.columns.empty:
        frame = _with_matching_labels(frame, when, rows_needed)
    states, targets, cells = frame.index.tolist(), frame.columns.tolist(), frame.to_numpy()
    validation.no_repeats(states, f"The rows{when}")
    validation.no_repeats(targets, f"The columns{when}")
    if cells.dtype.kind in "iuf":
        blank = missing = np.isnan(cells)
        zero = marked = cells == 0
    else:
        missing, cells = frame.isna().to_numpy(), cells.astype(object)
        blank, zero = np.zeros((2, *cells.shape), dtype=bool)
        for (i, j), cell in np.ndenumerate(cells):
            blank[i, j] = _is_blank(cell)
            if not blank[i, j]:
                where = f"The cell in row {states[i]!r}, column {targets[j]!r}{when}"
                cells[i, j] = _number(cell, where)
                zero[i, j] = isinstance(cells[i, j], Real) and cells[i, j] == 0
        marked = zero | np.isin(cells.astype(str), _BLANKS[1:])

    # A table says "no such move" with blanks or with zeros, whichever it has more of.
    in_use = ~blank.all(axis=1, keepdims=True)
    moves = np.array(states, dtype=object)[:, None] != np.array(targets, dtype=object)
    padded = bool(zero.sum() > (blank & in_use).sum() and (zero & moves).any())
    rows: Rows = {state: {} for state in states}
    kept = ~(blank | zero) if padded else ~blank
    for (i, j), cell in zip(np.argwhere(kept).tolist(), cells[kept].tolist(), strict=True):
        rows[states[i]][targets[j]] = cell
    empty = missing & in_use & moves
    stand_out = (marked & moves).any() and marked.sum() > empty.sum()
    gaps = [(states[i], targets[j]) for i, j in np.argwhere(empty & stand_out)]
    return Table(rows, when, padded, targets, gaps)


def warn_of_gaps(table: Table, state: str) -> None:
    """Warn of an empty cell among zeros, for a row whose sum cannot show that a number is lost."""
    for target in [target for left, target in table.gaps if left == state][:1]:
        slips.warn(
            f"The cell in row {state!r}, column {target!r}{table.when} is empty, and is read as 0. "
            "Cells like it are filled in, so a number may be lost: pandas reads #N/A as empty. "
            "Put the number in that cell, or 0."
        )


def _refuse_totals(table: "pd.DataFrame", when: str) -> None:
    # A row with no column can be a state that patients only start in, and "Check" could name one.
    for axis, labels, others, words in [
        ("index", table.index, table.columns, ("total", "sum")),
        ("columns", table.columns, table.index, ("total", "sum", "check")),
    ]:
        for label in labels.tolist():
            if str(label).strip().lower() in words and label not in others:
                raise ValueError(
                    f"The table{when} has {label!r} on one side only, so that is no state. "
                    f"Use table.drop({axis}={label!r})."
                )


def _is_blank(cell: Any) -> bool:
    import pandas as pd

    return cell.strip() in _BLANKS if isinstance(cell, str) else pd.isna(cell) is True


def _number(cell: Any, where: str) -> Any:
    """Read text as a number: one bad cell turns its whole column into text."""
    if not isinstance(cell, str):
        return cell
    text = cell.strip()
    try:
        return float(text)
    except ValueError:
        pass
    if text.endswith("%"):
        remedy = "Save the percentages as plain numbers, such as 0.9 for 90%."
    elif re.fullmatch(r"\d*,\d+([eE][-+]?\d+)?", text):
        remedy = "It has a decimal comma: add decimal=',' to pd.read_csv."
    elif text in ("#", "C", "REST"):
        remedy = f"For what is left of 1, pass table.astype(object).replace({cell!r}, REST)."
    else:
        remedy = "Put a number there, or leave it blank for 0."
    raise ValueError(f"{where} holds {cell!r}, which is not a number. {remedy}")


def _name(label: Any) -> str:
    """Spell a label one way: a file's headings are read as text, and its row labels need not be."""
    if _is_blank(label) or re.fullmatch(r"Unnamed: \d+", str(label)):
        return ""
    return f"{label:g}" if isinstance(label, float) else str(label).strip()


def _with_matching_labels(table: "pd.DataFrame", when: str, rows_needed: bool) -> "pd.DataFrame":
    blank = np.array([[_is_blank(cell) for cell in row] for row in table.to_numpy()], dtype=bool)
    blank = blank.reshape(table.shape)
    rows = [i for i, label in enumerate(table.index) if _name(label) or not blank[i].all()]
    columns = [j for j, label in enumerate(table.columns) if _name(label) or not blank[:, j].all()]
    trimmed = table.iloc[rows, columns]
    state_of = {_name(label): _tidy(label) for label in trimmed.index}
    by_lower_case = {name.lower(): name for name in state_of}
    headings = [
        name if name in state_of else by_lower_case.get(name.lower(), name)
        for name in map(_name, trimmed.columns)
    ]
    if "" in state_of or not headings or not set(headings) <= set(state_of):
        if cause := _misreading(table):
            raise ValueError(f"The table{when} {cause}")
        validation.no_repeats(trimmed.index, f"The rows{when}")
        for heading in headings if rows_needed else []:
            where = f"among the columns{when} (every state needs a row; drop any other column)"
            validation.known_name(heading, list(state_of), where)
    if "" in state_of:
        raise ValueError(f"The table{when} has a row with no label. Name its state, or remove it.")
    tidy = trimmed.set_axis([_tidy(label) for label in trimmed.index], axis="index")
    if all(isinstance(state, int) for state in state_of.values()):
        state_of = {name: int(name) for name in headings if name.isdecimal()} | state_of
    return tidy.set_axis([state_of.get(name, name) for name in headings], axis="columns")


def _tidy(label: Any) -> Any:
    if isinstance(label, float) and label.is_integer():  # a blank line turns 1 into 1.0
        return int(label)
    return label.strip() if isinstance(label, str) else label


def _misreading(table: "pd.DataFrame") -> str | None:
    """Say why the rows and the columns name different states, if the file was misread."""
    head = [*(_name(name) for name in table.index.names), *map(_name, table.columns)]
    body = [
        [*map(_name, label if isinstance(label, tuple) else [label]), *map(_name, row)]
        for label, row in zip(table.index, table.to_numpy(), strict=True)
    ]
    labels, headings = {row[0] for row in body} - {""}, set(head[1:]) - {""}
    if not body:
        return "has no rows. It needs one for each state."
    if sum(map(bool, head)) <= 1:  # the first line was not split
        for separator, word in _SEPARATORS.items():
            if all(separator in "".join(row) for row in body if any(row)):
                options = _READ.format(f", sep={separator!r}")
                return f"has {word} as its separator, and was not split at them. Use {options}."
    for position, column in enumerate(list(zip(*body, strict=True))[1:]):
        if len(set(column) & headings) >= 2:
            label = table.columns[position]
            return (
                f"has its row labels in the column {label!r}. Use {_READ.format('')} if that is "
                f"the file's first column, or else table.set_index({label!r})."
            )
    if all(head[1:]) and not headings & labels and all(map(_is_number, labels)):
        return (
            "has no label column: its rows are not named. Add a first column of state names, and "
            f"use {_READ.format('')}. Or pass the numbers alone: MarkovModel(array, states=[...])."
        )
    for count, row in enumerate(body, start=1):
        if len(set(row[1:]) & labels) >= max(2, len(set(row[1:]) - {""})) and not headings & labels:
            options = _READ.format(f", skiprows={count}")
            return (
                f"has its headings below a title row, or below empty rows. Use {options}, adding 1 "
                "for each empty line, or delete what is above them."
            )
    if headings and not headings & labels and all(map(_is_number, headings)):
        return "has no row of headings. Add a first row with the name of each state reached."
    return None


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[\d.,%eE+-]+", text))
