"""What hand marks add to a chapter's maximum, and which of them a person should look at."""

import statistics
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from hazen_utils.grading.records import Adjustment, Student
from hazen_utils.grading.spreadsheet import written


class HandMarks:
    """One chapter's. An answer that one student is marked on is worth as much for all.

    Marks that name no answer are taken together, as if for one.
    """

    def __init__(self, adjustments: Iterable[Adjustment]) -> None:
        self._marks = [each for each in adjustments if each.out_of]
        self._out_of: dict[str, dict[Student, float]] = defaultdict(lambda: defaultdict(float))
        for each in self._marks:
            self._out_of[each.answer][each.student] += each.out_of
        self._worth = {answer: max(totals.values()) for answer, totals in self._out_of.items()}
        self.maximum = sum(self._worth.values())

    def doubts(self, student: Student, left_blank: Collection[str]) -> Iterator[str]:
        own = [each for each in self._marks if each.student == student]
        if self._may_be_too_many(student, own):
            lines = "; ".join(each.where for each in own)
            yield (
                f"This student's hand marks are out of {written(sum(m.out_of for m in own))} in "
                f"all ({lines}), which raises the maximum for the whole class. Was a mark entered "
                "twice, or its `out_of` mistyped?"
            )
        unmarked = sum(
            worth - self._out_of[answer].get(student, 0)
            for answer, worth in self._worth.items()
            if answer not in left_blank
        )
        if unmarked > 1e-9:
            yield f"{written(unmarked)} points have no hand mark yet, and count as 0."

    def _may_be_too_many(self, student: Student, own: list[Adjustment]) -> bool:
        answers = {each.answer for each in own}
        if "" in answers and len(answers) > 1:
            return True
        totals = [self._out_of[answer] for answer in answers]
        return any(
            each[student] > statistics.median_low(each.values())
            or (len(each) == 1 and len(own) > len(answers))
            for each in totals
        )
