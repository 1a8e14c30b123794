"""Whose personal problem each notebook answers. Who handed it in decides, and not the notebook."""

from collections import Counter
from dataclasses import replace

from hazen_utils.grading.intake.roster import NAME_KINDS, OWN_IDS, Identity, Roster
from hazen_utils.grading.intake.sorting import Sorted
from hazen_utils.grading.intake.words import Vocabulary
from hazen_utils.grading.records import Skipped
from hazen_utils.grading.spreadsheet import Export, Field, Sheet
from hazen_utils.problems.assignment import Assignment
from hazen_utils.user_error import UserError

_NOBODYS = (
    "It is a personal problem, but its sender is not sure to be one student on the assignment's "
    "roster. Give --gradebook an export that has the roster's ids as well as the platform's."
)


def roster_of(assignment: Assignment | None, vocabulary: Vocabulary) -> Roster:
    """Return the class as a gradebook would have it, with the first student in row 1."""
    if assignment is None:
        return Roster(vocabulary)
    people = [_by_column(each.person.known_as) for each in assignment.students.values()]
    columns = list(dict.fromkeys(column for person in people for column in person))
    table = [[kind for kind, _ in columns], *([p.get(c, "") for c in columns] for p in people)]
    export = Export("", "utf-8", ",", [[Field(text, 0, 0) for text in row] for row in table])
    identities = [Identity(place, kind) for place, (kind, _) in enumerate(columns)]
    return Roster(vocabulary, Sheet(export, 0), identities, range(1, len(table)))


def _by_column(known_as: list[tuple[str, str]]) -> dict[tuple[str, int], str]:
    """A student may have two ids of one kind."""
    seen, cells = Counter[str](), {}
    for kind, text in known_as:
        cells[kind, seen[kind]] = text
        seen[kind] += 1
    return cells


def with_problems(files: Sorted, roster: Roster, assigned: Roster, work: Assignment) -> Sorted:
    """``roster`` is the one that the files were sorted by: ``assigned``, or a gradebook."""
    weeks = {week.name: week.chapters for week in work.weeks}
    students, submissions, skipped = list(work.students.values()), [], list(files.skipped)
    codes = [each.problem_code for each in files.submissions if each.problem_code]
    if codes[2:] and {student.code for student in students}.isdisjoint(codes):
        raise UserError(
            "None of these notebooks was set from the folder that --assignment names. Each folder "
            "has its own problems: give the one whose handout the class used."
        )
    for each in files.submissions:
        fit = files.fits[each.origin.student]
        row = fit.row if roster is assigned else _same_person(fit.row, roster, assigned)
        if each.chapter not in weeks:
            submissions.append(each)
        elif row is None:
            skipped.append(Skipped(each.file, each.origin, _NOBODYS, unreadable=True))
        else:
            owner = students[row - 1]
            owner = owner._replace(problem=owner.problem.on(weeks[each.chapter]))
            doubts = [f"This student {fit.doubt}"] * bool(fit.doubt and roster is assigned)
            submissions.append(replace(each, owner=owner, doubts=(*each.doubts, *doubts)))
    return replace(files, submissions=submissions, skipped=skipped)


def _same_person(row: int | None, gradebook: Roster, assigned: Roster) -> int | None:
    """Go by ids of the same kind, or else of any kind, or else by the name."""
    if row is None:
        return None
    cells = gradebook.people[row]
    ids = [(kind, id_) for kind in set(cells) - set(NAME_KINDS) for id_ in cells[kind]]
    mentions = map(assigned.named_in, gradebook.full_names(row))
    named = {found for mention in mentions if mention.is_whole for found in mention.rows}
    for rows in (
        {found for kind, id_ in ids for found in assigned.with_id(id_, [kind])},
        {found for kind, id_ in ids if kind in OWN_IDS for found in assigned.with_id(id_)},
        named,
    ):
        # One student's number on a platform can be another's at the university.
        if rows := rows & named if named else rows:
            return rows.pop() if len(rows) == 1 else None
    return None
