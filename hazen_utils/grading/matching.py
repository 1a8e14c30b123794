"""Finding each student's row in a gradebook: by id or username, then by name, never by a guess."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from hazen_utils.grading.students import Student

# What a column holds, by its heading in lower case without spaces, punctuation or accents.
_HEADINGS = {
    "canvas": "id canvasid canvasuserid userid",
    "moodle": "identifier participant participantid identifiant identificador",
    "username": "username sisloginid loginid login userid benutzername anmeldename nomdutilisateur",
    "email": "email emailaddress emailadresse adressedecourriel direcciondecorreo",
    "number": "idnumber studentid sisuserid studentnumber matrikelnummer idnummer",
    "name": "student name fullname studentname vollstandigername nomcomplet nombrecompleto",
    "first": "firstname givenname forename vorname prenom nombre",
    "last": "lastname surname familyname nachname nom nomdefamille apellidos",
}
# Moodle's participant id is not its user id, so it is looked for in no other column.
_ID_KINDS = {
    "canvas": ["canvas"],
    "moodle": ["moodle"],
    "blackboard": ["username", "email"],
    "folder": ["username", "email", "number", "canvas"],
    "file": ["username", "email", "number", "canvas"],
}
# Moodle's worksheet has "Participant 123", in the language of the site.
_PARTICIPANT = re.compile(r"(?:Part[ie]cipant|Teilnehmer|Deelnemer)\D*(\d+)")

# A gradebook row's identifying cells, by kind.
Person = dict[str, list[str]]


@dataclass(frozen=True)
class Matches:
    rows: dict[Student, int]
    problems: dict[Student, str]


def kinds_of(heading: str) -> list[str]:
    return [kind for kind, words in _HEADINGS.items() if _letters(heading) in words.split()]


def person(headings: list[str], cells: list[str]) -> Person:
    found: Person = defaultdict(list)
    for heading, cell in zip(headings, cells, strict=False):
        for kind in kinds_of(heading) if cell else []:
            if kind in ("canvas", "moodle") and (m := _PARTICIPANT.fullmatch(cell)):
                found["moodle"].append(m[1])
            else:
                found[kind].append(cell)
    return found


def match(students: Collection[Student], people: Mapping[int, Person]) -> Matches:
    """Give each student one row of their own, or the reason why not."""
    by_id = {student: _rows_by_id(student, people) for student in students}
    taken = {row for rows in by_id.values() for row in rows}
    names = {row: _names(each) for row, each in people.items()}
    claims: dict[int, list[Student]] = defaultdict(list)
    problems = {}
    for student in students:
        rows = by_id[student] or _rows_by_name(student, names)
        if len(rows) > 1:
            problems[student] = f"is ambiguous: {len(rows)} rows of the gradebook fit"
        elif not rows:
            problems[student] = "is unmatched: no row of the gradebook has that id or name"
        elif not by_id[student] and (rows[0] in taken or _contradicts(student, people[rows[0]])):
            problems[student] = "is unmatched: the row with that name has a different id"
        else:
            claims[rows[0]].append(student)
    for rivals in claims.values():
        if len(rivals) > 1:
            problems |= dict.fromkeys(rivals, "is ambiguous: another student fits the same row")
    return Matches({own[0]: row for row, own in claims.items() if len(own) == 1}, problems)


def _rows_by_id(student: Student, people: Mapping[int, Person]) -> list[int]:
    wanted, kinds = _id(student.id or student.name), _ID_KINDS[student.source]
    ids = {row: [id for kind in kinds for id in each[kind]] for row, each in people.items()}
    exact = [row for row in ids if wanted in map(_id, ids[row])]
    # A username is often the start of an email address.
    return exact or [row for row in ids if any(_id(id).startswith(f"{wanted}@") for id in ids[row])]


def _contradicts(student: Student, row: Person) -> bool:
    """A namesake in another class has the same name, but not the same id."""
    return bool(student.id and row[_ID_KINDS[student.source][0]])


def _id(text: str) -> str:
    """Undo what a spreadsheet does to a number: 00123 and 123.0 are 123."""
    number = re.fullmatch(r"""[='"]*0*(\d+)([.,]0+)?"?""", text)
    return number[1] if number else text.casefold()


def _rows_by_name(student: Student, names: Mapping[int, list[str]]) -> list[int]:
    """Accents are dropped only if no row has the name with them."""
    for simplify in (_with_accents, _letters):
        wanted = simplify(student.name)
        if rows := [row for row in names if wanted and wanted in map(simplify, names[row])]:
            return rows
    return []


def _names(row: Person) -> list[str]:
    """Return the person's name with the family name first, and with it last."""
    names = []
    for name in [*row["name"], ", ".join(row["last"] + row["first"])]:
        last, first = name.partition(",")[::2] if "," in name else name.rpartition(" ")[::-2]
        names += [last + first, first + last]
    return names


def _with_accents(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _letters(text: str) -> str:
    return _with_accents(unicodedata.normalize("NFKD", text))
