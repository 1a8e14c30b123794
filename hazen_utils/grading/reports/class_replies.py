"""How the class answered each question, so that a lecture can start from it."""

from collections import Counter
from dataclasses import dataclass

from hazen_utils.book.asking import Asked, Reply, Value
from hazen_utils.checks.loading import LoadedKey
from hazen_utils.grading.reports.results import Grade
from hazen_utils.judge.questions import Question


@dataclass(frozen=True)
class Row:
    """How many gave this answer at their ``first`` try, and how many at their ``last``."""

    answer: str  # in Markdown
    explanation: str
    status: str
    first: int
    last: int


@dataclass(frozen=True)
class Poll:
    id: str
    text: str  # in Markdown
    rows: list[Row]
    answered: int
    right_at_first: int


def polls(key: LoadedKey, grades: list[Grade]) -> list[Poll]:
    """Return those that anyone answered, with the hardest first."""
    found = []
    for asked in key.chapter.questions:
        if replies := [grade.replies[asked.id] for grade in grades if asked.id in grade.replies]:
            found.append(_poll(asked, key.questions[asked.id], replies))
    return sorted(found, key=lambda poll: poll.right_at_first / poll.answered)


def _poll(asked: Asked, question: Question, replies: list[Reply]) -> Poll:
    first = Counter(question.meant_by(reply.first) for reply in replies)
    last = Counter(question.meant_by(reply.last) for reply in replies)

    def row(value: Value) -> Row:
        option = asked.options.get(str(value))
        name = f"**{value}.** {option}" if option else question.rounded(value)
        if value == question.answer:
            return Row(name, question.right, "right", first[value], last[value])
        return Row(name, question.wrong[value], "mistake", first[value], last[value])

    given = [question.answer, *(each for each in question.wrong if first[each] or last[each])]
    rows = list(map(row, question.letters or given))
    if first[None] or last[None]:
        rows.append(Row("Another answer", "", "wrong", first[None], last[None]))
    return Poll(asked.id, asked.without_options, rows, len(replies), first[question.answer])
