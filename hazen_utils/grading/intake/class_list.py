"""Everyone in the class, under a name that no other has."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from hazen_utils.grading.intake.roster import Fit, Roster
from hazen_utils.grading.intake.sorting import Sorted
from hazen_utils.grading.records import Seating, Student

_WITH_ID = re.compile(r"(?P<name>.+) \((?P<id>[^()]+)\)")


class ClassList:
    """Those who handed something in, and any others whom the instructor names in the gradebook."""

    def __init__(self, files: Sorted, roster: Roster) -> None:
        self.roster, self.fits = roster, dict(files.fits)
        self.handed_in = {(each.origin.student, each.chapter) for each in files.submissions}
        self._seated = {fit.row: s for s, fit in self.fits.items() if fit.row is not None}
        self._names = {name: student for student, name in self.names().items()}
        self._aliases: dict[str, set[Student]] = defaultdict(set)
        self._groups: dict[str, set[Student]] = defaultdict(set)
        for name, student in self._names.items():
            for alias in filter(None, (name, student.name, student.id)):
                self._aliases[alias.casefold()].add(student)
        for origin in [s.origin for s in files.skipped] + [s.origin for s in files.submissions]:
            if origin and origin.group:
                self._groups[origin.group.casefold()].add(origin.student)

    def called(self, name: str) -> list[Student]:
        """Return the one student who has this name or id, or the members of such a group."""
        exact = self._names.get(name)
        # A namesake who handed in nothing is in the gradebook, and may be the one who is meant.
        if exact and (self.fits[exact].row is None or not self._rows_named(name)[1:]):
            return [exact]
        if name.casefold() in self._groups:
            return sorted(self._groups[name.casefold()])
        people, id = self._people(name), name * (not self._rows_named(name))
        if not people and (both := _WITH_ID.fullmatch(name)):
            people, id = self._people(both["name"]) & self._people(both["id"]), both["id"]
        if len(people) != 1:
            return []
        [person] = people
        if isinstance(person, Student):
            return [person]
        self._seated[person] = student = Student(self.roster.name_of(person), id, "gradebook")
        self.fits[student] = Fit(person)
        return [student]

    def _rows_named(self, name: str) -> list[int]:
        mention = self.roster.named_in(name)
        return sorted(mention.rows) if mention.is_whole and mention.has_the_name else []

    def _people(self, name: str) -> set[Student | int]:
        """Return each student whom a name or an id could mean, or the row of one with no work."""
        mention = self.roster.named_in(name)
        rows = self.roster.with_id(name) or (mention.rows if mention.is_whole else set())
        students = self._aliases.get(name.casefold(), set())
        for each in self.roster.identities:
            if each.prefix:  # as in Moodle's "Participant 12"
                rows = rows | self.roster.with_id(name.removeprefix(each.prefix), [each.kind])
        seated: set[Student | int] = {self._seated.get(row, row) for row in rows}
        # One whom the gradebook could not place may be the person in that row.
        is_unplaced = students and all(self.fits[each].row is None for each in students)
        return {*students, *(p for p in seated if isinstance(p, Student) or not is_unplaced)}

    def names(self) -> dict[Student, str]:
        return _told_apart({s: s.id if s.source == "blackboard" else s.name for s in self.fits})

    def full_names(self) -> dict[Student, str]:
        """Return the gradebook's name for each student whom it surely has: Ann Lee, not leeann."""

        def full(student: Student, fit: Fit) -> str:
            is_anonymous = student.name == f"anon_{student.id}"
            if fit.row is None or fit.doubt or is_anonymous:
                return student.name
            return next(iter(self.roster.full_names(fit.row)), student.name)

        return _told_apart({student: full(student, fit) for student, fit in self.fits.items()})

    def accented_words(self) -> set[str]:
        return {word for s in self.fits for word in s.name.split() if not word.isascii()}

    def seating(self) -> Seating:
        fits = dict(sorted(self.fits.items(), key=lambda pair: pair[0]))
        return Seating(
            rows={student: fit.row for student, fit in fits.items() if fit.row is not None},
            problems={student: fit.problem for student, fit in fits.items() if fit.row is None},
            doubts={student: fit.doubt for student, fit in fits.items() if fit.doubt},
        )


def _told_apart(names: Mapping[Student, str]) -> dict[Student, str]:
    def mark(student: Student) -> str:
        return student.id or (student.source if student.name == names[student] else student.name)

    uses = Counter(names.values())
    return {s: f"{name} ({mark(s)})" if uses[name] > 1 else name for s, name in names.items()}
