"""Giving each row of the gradebook to one student, once everyone's claim is known."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from hazen_utils.grading.intake.roster import Fit, Roster
from hazen_utils.grading.intake.senders import Sender
from hazen_utils.grading.records import Student

_RIVAL = "is ambiguous: another student fits the same row"
_NAMESAKES = "is ambiguous: work under this name fits several rows"


@dataclass
class Claim:
    fit: Fit
    # By chapter, how the name is spelt and where, if nothing but the name says whose it is.
    spellings: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))


def seat(
    sent: Iterable[tuple[Sender, str]], roster: Roster
) -> tuple[dict[Student, Student], dict[Student, Fit]]:
    """Take each file's sender and chapter. Return who each student turns out to be, and their fit.

    Several turn out to be one where they all surely name the same row.
    """
    claims: dict[Student, Claim] = {}
    for sender, chapter in sent:
        claim = claims.setdefault(sender.origin.student, Claim(sender.fit))
        if sender.fit.problem:
            claim.fit = sender.fit
        elif claim.fit.row not in (None, sender.fit.row):
            claim.fit = Fit(problem=_NAMESAKES)
        if chapter and sender.spelling:
            claim.spellings[chapter].add(sender.spelling)
    same = {student: student for student in claims}
    fits = {student: claim.fit for student, claim in claims.items()}
    by_row = defaultdict(list)
    for student in sorted(claims):
        by_row[fits[student].row].append(student)
    for row, students in by_row.items():
        if row is None:
            continue
        sure = [s for s in students if not fits[s].doubt or len(students) == 1]
        if len(students) > 1 and not _are_one(sure, claims):
            sure = []
        fits |= {student: Fit(problem=_RIVAL) for student in students if student not in sure}
        if sure:
            first = min(sure, key=lambda student: (not student.id, len(student.name)))
            one = first if fits[first].doubt else _tidied(first, row, roster, claims)
            fits[one] = fits[first]
            same |= dict.fromkeys(sure, one)
    return same, {student: fits[student] for student in same.values()}


def _tidied(student: Student, row: int, roster: Roster, taken: Collection[Student]) -> Student:
    """``HE501_Ann Lee_v2`` is shown by the gradebook's name, if that is hers alone."""
    if student.id or roster.with_id(student.name) or roster.named_in(student.name).is_whole:
        return student
    tidied = replace(student, name=roster.name_of(row))
    return tidied if roster.named_in(tidied.name).rows == {row} and tidied not in taken else student


def _are_one(students: list[Student], claims: dict[Student, Claim]) -> bool:
    """They are not if a platform gives them two ids, or if they may be namesakes."""
    marks = defaultdict(set)
    for student in students:
        if student.id:
            marks[student.source].add(student.id)
        for chapter, spellings in claims[student].spellings.items():
            marks[chapter] |= spellings
    return all(len(seen) == 1 for seen in marks.values())
