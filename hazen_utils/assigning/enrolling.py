"""Reading a roster, and adding its students to an assignment without disturbing any other."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from hazen_utils.grading.intake import words
from hazen_utils.grading.intake.identities import is_a_heading, read_roster
from hazen_utils.grading.intake.roster import NAME_KINDS, OWN_IDS, tidy_id
from hazen_utils.grading.intake.senders import Download
from hazen_utils.grading.spreadsheet import lines_of
from hazen_utils.problems.assignment import Assignment, Person
from hazen_utils.user_error import UserError

_SPOILT = re.compile(r"\d[.,]\d+E\+\d+")
_POINTS = re.compile(r"\b(points|punkte|punten|punti|p[ou]ntos)\b", re.IGNORECASE)


def typed(id_: str) -> str:
    """Return what is the same however a student types an id. ``handout.js`` does so too."""
    plain = unicodedata.normalize("NFKC", id_).strip().lower().removeprefix("#")
    return tidy_id(plain) if re.fullmatch(r"[\d=\"'.,]+", plain) else plain


def ids_of(person: Person) -> set[str]:
    """Return every id with which a student can open their problem."""
    return {typed(person.id), *(typed(id_) for kind, id_ in person.known_as if kind in OWN_IDS)}


def owners_in(assignment: Assignment) -> dict[str, str]:
    """Return the main id that each leads to. An address's first part does too, if it is unique."""
    owners = {id_: key for key, each in assignment.students.items() for id_ in ids_of(each.person)}
    logins = defaultdict(set)
    for id_, key in owners.items():
        logins[typed(id_.partition("@")[0])].add(key)
    return {login: keys.pop() for login, keys in logins.items() if len(keys) == 1} | owners


def enrol_from(path: Path, assignment: Assignment) -> list[str]:
    """Give a problem to each student who has none, and return their ids."""
    owners = owners_in(assignment)
    rows: dict[str, int] = {}
    people, before = _people_in(path), len(assignment.students)
    for row, person in people.items():
        if _SPOILT.fullmatch(person.id):
            raise UserError(
                f"{path}, row {row + 1}: a spreadsheet has rounded the id {person.id}. Export the "
                "roster again, and do not save it from the spreadsheet."
            )
        known = {owners[id_] for id_ in ids_of(person) if id_ in owners}
        for id_ in ids_of(person) | set(map(typed, known)):
            if (other := rows.setdefault(id_, row)) != row:
                raise UserError(
                    f'{path}, row {row + 1}: the id "{id_}" is in row {other + 1} too. Each '
                    "student needs an id of their own. Correct it, or delete that column."
                )
        if len(known) > 1:
            raise UserError(
                f"{path}, row {row + 1}: its ids are those of different students who already have "
                f"a problem, {' and '.join(sorted(known))}. Correct the row."
            )
        for name in (assignment.students[key].person.name for key in known):
            if name and person.name and _words_of(name).isdisjoint(_words_of(person.name)):
                raise UserError(
                    f"{path}, row {row + 1}: {person.name} has an id of {name}, who already "
                    "has a problem. Correct the id or, if this is one person, use the old name."
                )
    for person in people.values():
        if key := next((owners[id_] for id_ in ids_of(person) if id_ in owners), None):
            old = assignment.students[key]
            known_as = list(dict.fromkeys([*person.known_as, *_kept(old.person, person)]))
            name = person.name or old.person.name
            assignment.students[key] = old._replace(person=Person(key, name, known_as))
        else:
            assignment.enrol(person)
    return list(assignment.students)[before:]


def _words_of(name: str) -> set[str]:
    return {words.unaccented(word.text) for word in words.split(name)}


def _kept(old: Person, new: Person) -> Iterator[tuple[str, str]]:
    """An earlier id still works. An earlier name gives way to a new one."""
    return (pair for pair in old.known_as if pair[0] not in NAME_KINDS or not new.name)


def _people_in(path: Path) -> dict[int, Person]:
    """Return them by row."""
    if (lines := lines_of(path, "roster")) is not None:
        listed = [(row, id_) for row, id_ in enumerate(lines) if id_]
        # Nothing says which kind of id these are.
        people = {
            row: Person(id_, "", [(kind, id_) for kind in OWN_IDS])
            for row, id_ in listed[bool(listed and is_a_heading(listed[0][1])) :]
        }
    else:
        people = dict(_rows_of(path))
    if not people:
        raise UserError(f"There is no student in {path}.")
    return people


def _rows_of(path: Path) -> Iterator[tuple[int, Person]]:
    """The first column of ids that students know is the main one, and must be full."""
    roster = read_roster(path, "", Download({}, {}, words.Vocabulary([])))
    assert roster.sheet
    sheet = roster.sheet
    columns = [i for i in roster.identities if i.kind not in NAME_KINDS]
    columns = [i for i in columns if any(words.squashed(cell) for cell in sheet.cells(i.column))]
    if not columns:
        raise UserError(
            f"{path} has no column of ids, which students need to open their problems. Head one "
            "ID, Username or Email address."
        )
    column, _, prefix = min(columns, key=lambda each: (each.kind not in OWN_IDS, each.column))
    # A student with no id can look like the row of "Points Possible", which is left out.
    named = (row for row in sheet.body if sheet.cell(row, 0))
    for row in sorted(
        {*roster.people, *(r for r in named if not _POINTS.search(sheet.cell(r, 0)))}
    ):
        id_ = sheet.cell(row, column).removeprefix(prefix).lstrip("#")
        if not words.squashed(id_):
            raise UserError(
                f'{path}, row {row + 1}: there is no id under "'
                f'{sheet.headings[column]}". Fill it in, or delete the row. To use another column '
                "of ids, delete this one."
            )
        cells = roster.people[row]
        known_as = [(kind, x) for kind in cells for x in cells[kind] if words.squashed(x)]
        yield row, Person(id_, next(iter(roster.full_names(row)), ""), known_as)
