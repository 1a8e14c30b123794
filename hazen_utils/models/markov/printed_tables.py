"""Reading a table of transitions as it comes from a spreadsheet, or saying why it cannot be."""

import re
from typing import TYPE_CHECKING, Any

import numpy as np

from hazen_utils.models.inputs import validation

if TYPE_CHECKING:
    import pandas as pd

_BLANKS = ("", "-", "–", "—")  # an accounting format shows 0 as a dash
_SEPARATORS = {";": "semicolons", "\t": "tabs", "|": "bars", ",": "commas"}
_READ = "pd.read_csv(file, index_col=0{})"


def rows_of(table: "pd.DataFrame", when: str, rows_needed: bool) -> dict[str, dict[str, Any]]:
    """Return ``{from state: {to state: number}}``, without the cells that are blank or 0."""
    _refuse_totals(table, when)
    if not table.columns.isin(table.index).all() or table.index.hasnans or table.columns.empty:
        table = _with_matching_labels(table, when, rows_needed)
    validation.no_repeats(table.index, f"The rows{when}")
    validation.no_repeats(table.columns, f"The columns{when}")
    cells, targets = table.to_numpy(), table.columns.tolist()
    rows: dict[str, dict[str, Any]] = {}
    for state, row in zip(table.index.tolist(), cells, strict=True):
        if cells.dtype.kind in "iuf":
            filled = np.flatnonzero(np.abs(row) > 0).tolist()  # neither 0 nor blank
            rows[state] = dict(zip([targets[j] for j in filled], row[filled].tolist(), strict=True))
        else:
            rows[state] = {
                target: _number(cell, f"The cell in row {state!r}, column {target!r}{when}")
                for target, cell in zip(targets, row, strict=True)
                if not _is_blank(cell)
            }
    return rows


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
