"""Marking a personal problem. Its notebook is run only if an answer depends on the code in it."""

from hazen_utils.book.asking import Value, as_value, is_plain, replies_in
from hazen_utils.grading.records import Marks, Submission
from hazen_utils.grading.running.marking import answers_from
from hazen_utils.grading.running.session import Setting
from hazen_utils.judge.verdict import Verdict
from hazen_utils.problems.problem import Part, Problem


def mark_problem(submission: Submission, problem: Problem, setting: Setting) -> Marks:
    cells, saved = submission.cells(), dict(submission.replies)
    worked_out = [part.id for part in problem.parts if not is_plain(part.id, cells)]
    run, errors = (
        answers_from(cells, setting, submission.helpers) if worked_out else (Marks({}), [])
    )
    marks = Marks({p.id: p.points for p in problem.parts}, {}, run.doubts, run.hit_a_limit)
    written = replies_in(cells)
    for part in problem.parts:
        answer = written[part.id].last if part.id in written else None
        if part.id in worked_out:
            shown = saved[part.id].last if part.id in saved else None
            answer = _settled(part, as_value(run.answers.get(part.id)), shown, marks.doubts)
        if answer is not None:
            marks.answers[part.id] = answer
        marks.verdicts[part.id] = _verdict(part, answer)
        is_unread = answer is None and part.id in worked_out
        if is_unread or marks.verdicts[part.id].status == "error":
            why = f" The first error was: {errors[0].partition(chr(10))[0]}" if errors else ""
            marks.doubts.append(f"No answer in the right form was found for `{part.id}`.{why}")
    return marks


def _settled(part: Part, now: Value | None, saved: Value | None, doubts: list[str]) -> Value | None:
    """What the code gives now counts. If it gives nothing, what the student saw saved counts."""
    if saved is None or isinstance(saved, str) != bool(part.letters):
        return now
    if now is None:
        doubts.append(f"The code for `{part.id}` did not run here, so its saved answer was marked.")
        return saved
    if part.meant_by(saved) == part.answer != part.meant_by(now):
        doubts.append(
            f"The saved answer to `{part.id}` is right, but running the notebook from the top "
            "gives another, which was marked."
        )
    return now


def _verdict(part: Part, answer: Value | None) -> Verdict:
    right = f"The answer: {part.with_unit(part.answer)}"
    if answer is None:
        return Verdict("not attempted", "No answer was found.", right)
    evidence, status = (
        f"Your answer: {part.with_unit(answer)}\n{right}",
        part.verdict_on(answer).status,
    )
    if status == "mistake":
        return Verdict(status, part.wrong[part.meant_by(answer)], evidence, part.mistake_in(answer))
    messages = {"right": "", "error": "That is not the kind of answer that was asked for."}
    return Verdict(status, messages.get(status, part.tolerance), evidence)
