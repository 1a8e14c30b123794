"""Finding a gradebook's row of headings, and the columns that say who each student is."""

import itertools
from pathlib import Path

from hazen_utils.grading.intake import words
from hazen_utils.grading.intake.platforms import PLATFORMS
from hazen_utils.grading.intake.roster import NAME_KINDS, Identity, Roster
from hazen_utils.grading.intake.senders import Download
from hazen_utils.grading.spreadsheet import Sheet, sheets
from hazen_utils.user_error import UserError

# What a column holds, by its heading in lower case without spaces, punctuation or accents.
_HEADINGS = {
    "username": "username sisloginid loginid login userid netid githubusername benutzername "
    "anmeldename nomdutilisateur",
    "email": "email emailaddress emailadresse adressedecourriel direcciondecorreo",
    "number": "idnumber studentid sisuserid studentnumber matrikelnummer idnummer",
    "name": "student name fullname studentname vollstandigername nomcomplet nombrecompleto",
    "first": "firstname givenname forename vorname prenom nombre",
    "last": "lastname surname familyname nachname nom nomdefamille apellidos",
}


def read_roster(path: Path, column: str, download: Download) -> Roster:
    """Read the people in a gradebook, whatever its separator, encoding and language."""
    expected = {word.text for entry in download.entries for word in words.split(entry[-1])}
    readings = sheets(path, "gradebook", {w for w in expected if not w.isascii()} | {column})
    found = [(sheet, _identities(sheet, download)) for sheet in readings]

    def evidence(reading: tuple[Sheet, list[Identity]]) -> tuple[int, int]:
        sheet, identities = reading
        return len(_by_heading(sheet)), len(identities)

    # Where no heading is known, the one that the instructor gave shows which row they are in.
    headed = [
        each for each in found if any(column.casefold() in h.casefold() for h in each[0].headings)
    ]
    sheet, identities = max([*headed, *found], key=evidence, default=(None, []))
    if sheet and not any(identity.kind in NAME_KINDS for identity in identities):
        identities += _names_by_value(sheet, download, identities)
    if not sheet or not identities:
        raise UserError(
            f"{path} has no column that says who each student is. Head one Name, Username, ID "
            "or Email address, or two First name and Last name."
        )
    no_one = {row for platform in PLATFORMS for row in platform.rows_of_no_one(sheet)}
    return Roster(
        download.vocabulary, sheet, identities, [row for row in sheet.body if row not in no_one]
    )


def _identities(sheet: Sheet, download: Download) -> list[Identity]:
    """What a column's values show overrules its heading: a German Moodle's "ID" is not Canvas's."""
    found = [each for platform in PLATFORMS for each in platform.identities(sheet, download)]
    settled = {identity.column for identity in found if identity.kind not in NAME_KINDS}
    headed = [identity for identity in _by_heading(sheet) if identity.column not in settled]
    known = {identity.column for identity in headed}
    found = [identity for identity in found if identity.column not in known]
    for column, heading in enumerate(sheet.headings):
        cells = list(filter(None, sheet.cells(column)))
        is_addresses = cells and all("@" in cell and " " not in cell for cell in cells)
        is_distinct = len(set(cells)) == len(cells)  # unlike a marker's or a tutor's
        if is_addresses and is_distinct and heading and "@" not in heading and column not in known:
            found.append(Identity(column, "email"))
    return sorted(found + headed)


def is_a_heading(text: str) -> bool:
    """Say whether this is a known heading of a column of names or ids."""
    return bool(_kinds_under(text))


def _kinds_under(heading: str) -> list[str]:
    tables = (_HEADINGS, *(platform.headings for platform in PLATFORMS))
    plain = words.unaccented(heading)
    return [kind for known in tables for kind in known if plain in known[kind].split()]


def _by_heading(sheet: Sheet) -> list[Identity]:
    headings = enumerate(sheet.headings)
    return [Identity(column, kind) for column, text in headings for kind in _kinds_under(text)]


def _names_by_value(sheet: Sheet, download: Download, known: list[Identity]) -> list[Identity]:
    """Find the column, or the two side by side, that hold the names of most of the files."""
    free = set(range(len(sheet.headings))) - {identity.column for identity in known}
    columns = sorted(c for c in free if all(any(map(str.isalpha, v)) for v in sheet.cells(c)))
    pairs = [[Identity(a, "first"), Identity(b, "last")] for a, b in itertools.pairwise(columns)]
    names = {entry[-1] for entry in download.entries}

    def named(identities: list[Identity]) -> int:
        rows = [tuple(sheet.cell(row, each.column) for each in identities) for row in sheet.body]
        if 2 * len(set(rows)) <= len(rows) or any(
            len(download.vocabulary.telling(" ".join(r))) < 2 for r in rows
        ):
            return 0
        roster = Roster(download.vocabulary, sheet, identities, sheet.body)
        return len({row for name in names for row in roster.named_in(name).rows})

    return max([[], *([Identity(c, "name")] for c in columns), *pairs], key=named)
