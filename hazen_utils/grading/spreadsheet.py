"""A CSV file as people save it, in which some cells can change and no other byte does.

The csv module would write it back with its own quoting and line ends.
"""

import codecs
import contextlib
import csv
import functools
import io
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import charset_normalizer

from hazen_utils.user_error import UserError

_SEPARATORS = ",;\t|"
_FORMULA = ("=", "+", "-", "@")
_LATEST_HEADER = 20  # rows
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1251", "gbk", "cp932", "latin-1")


@dataclass(frozen=True)
class Field:
    """A cell's value, and where it stands in the text, with its quotes."""

    value: str
    start: int
    end: int


@dataclass(frozen=True)
class Export:
    text: str
    encoding: str
    separator: str
    rows: list[list[Field]]
    warnings: tuple[str, ...] = ()

    def values(self, row: int) -> list[str]:
        return [field.value for field in self.rows[row]]

    def encoded(self) -> bytes:
        return self.text.encode(self.encoding)

    def with_column(self, column: int, values: Mapping[int, str]) -> "Export":
        """Return the file with ``{row: value}`` written into one column."""
        pieces, done = [], 0
        for row in sorted(values):
            fields = self.rows[row]
            missing = max(0, column + 1 - len(fields))  # a spreadsheet may drop empty last cells
            field = Field("", fields[-1].end, fields[-1].end) if missing else fields[column]
            was_quoted = self.text[field.start : field.end].startswith('"')
            quote = '"' if was_quoted or self.separator in values[row] else ""
            new = f"{self.separator * missing}{quote}{values[row]}{quote}"
            pieces += [self.text[done : field.start], new]
            done = field.end
        return self._with_text("".join([*pieces, self.text[done:]]))

    def only(self, columns: Collection[int], first: int, without: Collection[int]) -> "Export":
        """Return the file with only these columns from the ``first`` row on, less some rows."""
        starts = [fields[0].start for fields in self.rows] + [len(self.text)]
        pieces = [self.text[: starts[first]]]
        for row, fields in enumerate(self.rows):
            if row >= first and row not in without:
                kept = (self.text[f.start : f.end] for c, f in enumerate(fields) if c in columns)
                pieces += [self.separator.join(kept), self.text[fields[-1].end : starts[row + 1]]]
        return self._with_text("".join(pieces))

    def _with_text(self, text: str) -> "Export":
        return replace(self, text=text, rows=_split(text, self.separator))


@dataclass(frozen=True)
class Sheet:
    """A file whose row of headings has been found."""

    export: Export
    header: int

    @functools.cached_property
    def headings(self) -> list[str]:
        return self.export.values(self.header)

    @functools.cached_property
    def body(self) -> list[int]:
        """The rows that hold something, other than the headings again, as pasting leaves them."""
        rows = {r: self.export.values(r) for r in range(self.header + 1, len(self.export.rows))}
        return [row for row, values in rows.items() if any(values) and values != self.headings]

    def cell(self, row: int, column: int) -> str:
        return "".join(field.value for field in self.export.rows[row][column : column + 1])

    def cells(self, column: int) -> list[str]:
        return [self.cell(row, column) for row in self.body]


def sheets(path: Path, what: str, expected: Collection[str] = ()) -> list[Sheet]:
    """Return each way in which the file could be a table, with any separator and any title rows.

    ``expected`` words settle a doubtful code page.
    """
    return [
        Sheet(export, row)
        for export in _readings(path, what, expected)
        for row in range(min(_LATEST_HEADER, len(export.rows)))
        if len(export.rows[row]) > 1
    ]


def lines_of(path: Path, what: str) -> list[str] | None:
    """Return the lines of a plain list, or None if the file has several columns."""
    readings = _readings(path, what, ())
    if any(field.value for export in readings for row in export.rows for field in row[1:]):
        return None
    lines = ([row[0].value for row in export.rows] for export in readings)
    return [min(same, key=len) for same in zip(*lines, strict=False)]  # without a last separator


def number_in(text: str) -> float | None:
    """Read a number as any country writes it. ``1,000`` could be either of two, and gives None."""
    text = re.sub(r"[\s'’\u066c]", "", unicodedata.normalize("NFKC", text)).replace("\u066b", ".")
    for group, point in (",.", ".,"):
        whole = rf"\d*|[1-9]\d?\d?(?:[{group}]\d\d\d)+"
        if re.fullmatch(rf"[+-]?(?=.*\d)({whole})([{point}]\d*)?", text):
            if re.fullmatch(r"[+-]?[1-9]\d?\d?[.,]\d\d\d", text):
                return None
            return float(text.replace(group, "").replace(point, "."))
    return None


def written(number: float, decimal_mark: str = ".") -> str:
    """Write a score to two places, without the zeros at its end."""
    return f"{number:.2f}".rstrip("0").rstrip(".").replace(".", decimal_mark)


def guarded(text: str) -> str:
    """An apostrophe stops a spreadsheet from running text as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA) else text


def unguarded(text: str) -> str:
    return text[1:] if text == guarded(text[1:]) != text[1:] else text


def as_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([columns, *(map(_as_text, row) for row in rows)])
    # Excel reads UTF-8 only after a byte-order mark.
    return text.getvalue().encode("utf-8-sig", "replace")


def _as_text(value: object) -> object:
    if isinstance(value, str):
        return guarded(value)
    return written(value) if isinstance(value, float) else value


def _readings(path: Path, what: str, expected: Collection[str]) -> list[Export]:
    if not path.is_file():
        raise UserError(f"There is no {what} called {path}.")
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise UserError(f"{path} is an Excel or OpenDocument file. Export the {what} as CSV.")
    encoding, *others = _encodings(data, expected)
    try:
        text = data.decode(encoding)
    except UnicodeError:
        raise UserError(f"{path} is damaged. Export the {what} again.") from None
    warnings: tuple[str, ...] = ()
    if any(data.decode(other) != text for other in others):
        example = next((w for w in re.split(r"[\x00-@]+", text) if not w.isascii()), "")
        warnings = (
            f"{path.name} does not say what its encoding is, so letters such as those in "
            f'"{example[:40]}" are a guess. If they are wrong, save it as "CSV UTF-8".',
        )
    return [Export(text, encoding, each, _split(text, each), warnings) for each in _SEPARATORS]


def _encodings(data: bytes, expected: Collection[str]) -> list[str]:
    """Return the encodings that fit best, the commonest first."""
    for mark, encoding in _BOMS.items():
        if data.startswith(mark):
            return [encoding]
    if data[:100].count(0) > len(data[:100]) / 4:
        return ["utf-16-be" if data[:100:2].count(0) > data[1:100:2].count(0) else "utf-16-le"]
    with contextlib.suppress(UnicodeError):
        data.decode()
        return ["utf-8"]
    # Whichever is chosen gives the same bytes back, so a wrong choice cannot damage a copy.
    found = {}
    for encoding in [*_CODE_PAGES, *(m.encoding for m in charset_normalizer.from_bytes(data))]:
        with contextlib.suppress(UnicodeError):
            if (text := data.decode(encoding)).encode(encoding) == data:
                folded = text.casefold()
                found[encoding] = sum(word.casefold() in folded for word in expected)
    return [encoding for encoding in found if found[encoding] == max(found.values())]


def _split(text: str, separator: str) -> list[list[Field]]:
    gap = re.escape(separator)
    pattern = re.compile(rf'( *"((?:[^"]|"")*)" *|[^{gap}\r\n]*)({gap}|\r*\n|\r|\Z)')
    rows: list[list[Field]] = [[]]
    for match in pattern.finditer(text, int(text.startswith("\ufeff"))):
        value = match[1] if match[2] is None else match[2].replace('""', '"')
        rows[-1].append(Field(unicodedata.normalize("NFC", value).strip(), *match.span(1)))
        if not match[3]:
            break
        if match[3] != separator:
            rows.append([])
    return [row for row in rows if row]
