"""Marking a personal problem. Its notebook is run only if an answer depends on the code in it."""

from collections import defaultdict
from collections.abc import Iterator

from hazen_utils.book.asking import Value, as_value, is_plain, replies_in
from hazen_utils.book.notebooks import Cell
from hazen_utils.grading.records import Marks, Submission
from hazen_utils.grading.running.marking import answers_from
from hazen_utils.grading.running.session import Setting
from hazen_utils.judge.verdict import Verdict
from hazen_utils.problems.problem import Part, Problem

_LONGEST_SHOWN = 300  # characters of a cell
# Each is said once, with the questions that it is about.
_UNREAD = "No answer in the right form could be read for {}."
_SAVED = "The code for {} did not run here, so the answer in its saved output was marked."
_CHANGED = (
    "Run from the top, the notebook does not give its saved answer to {}. The new one counts."
)
_SEVERAL = "The notebook has different answers to {}. The last one counts."
_THOUSAND = "The answer to {} is out by a factor of 1,000. Was a comma or a point misread?"


def mark_problem(submission: Submission, problem: Problem, setting: Setting) -> Marks:
    cells, saved = submission.cells(), dict(submission.replies)
    worked_out = [part.id for part in problem.parts if not is_plain(part.id, cells)]
    run, errors = Marks({}), dict[int, str]()
    if worked_out:
        run, errors = answers_from(cells, setting, submission.helpers)
    marks = Marks({p.id: p.points for p in problem.parts}, {}, run.doubts, run.hit_a_limit)
    written, doubts = [replies_in([cell]) for cell in cells], defaultdict(list)
    for part in problem.parts:
        typed = [replies[part.id].last for replies in written if part.id in replies]
        answer, shown = next(reversed(typed), None), None
        if part.id in worked_out:
            answer = as_value(run.answers.get(part.id))
            shown = saved[part.id].last if part.id in saved else None
            shown = shown if isinstance(shown, str) == bool(part.letters) else None
        counted = shown if answer is None else answer
        if counted is not None:
            marks.answers[part.id] = counted
        verdict = _verdict(part, counted)
        if verdict.status == "error" or (counted is None and part.id in worked_out):
            verdict = _unread(part, [c for c in cells if part.id in c.source][-1], errors)
        marks.verdicts[part.id] = verdict
        for doubt in _doubts(part, verdict, answer, shown, typed):
            doubts[doubt].append(f"`{part.id}`")
    marks.doubts += [doubt.format(", ".join(ids)) for doubt, ids in doubts.items()]
    return marks


def _doubts(
    part: Part, verdict: Verdict, answer: Value | None, saved: Value | None, typed: list[Value]
) -> Iterator[str]:
    def is_right(value: Value | None) -> bool:
        return value is not None and part.meant_by(value) == part.answer

    if verdict.status == "error":
        yield _UNREAD
    elif answer is None and saved is not None:
        yield _SAVED
    elif verdict.status != "right":
        if any(is_right(each) for each in typed):
            yield _SEVERAL
        elif is_right(saved):
            yield _CHANGED
        if isinstance(answer, float) and (is_right(1000 * answer) or is_right(answer / 1000)):
            yield _THOUSAND


def _verdict(part: Part, answer: Value | None) -> Verdict:
    if answer is None:
        return Verdict("not attempted", "No answer was found.", _the_answer(part))
    status = part.verdict_on(answer).status
    evidence = f"Your answer: {part.with_unit(answer)}\n{_the_answer(part)}"
    if status == "mistake":
        return Verdict(status, part.wrong[part.meant_by(answer)], evidence, part.mistake_in(answer))
    return Verdict(status, "" if status == "right" else part.tolerance, evidence)


def _unread(part: Part, cell: Cell, errors: dict[int, str]) -> Verdict:
    error = errors.get(cell.number, "").partition("\n")[0]
    lines = [cell.source[-_LONGEST_SHOWN:], error, _the_answer(part)]
    kind = "one of the letters" if part.letters else "a number"
    return Verdict("error", f"This cell does not give {kind}.", "\n".join(filter(None, lines)))


def _the_answer(part: Part) -> str:
    return f"The answer: {part.with_unit(part.answer)}"
