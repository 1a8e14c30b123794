"""The judge: a key and a learner's function in, a verdict out. It needs only numpy.

``verdict_on`` does it all in one process. The grader calls the same steps one by one, with the
learner's function in another process, and the key in its own.
"""

from collections.abc import Callable, Mapping

from hazen_utils.judge.key import Function, Key, Task
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.marking.together import verdict_on_parts
from hazen_utils.judge.running.calling import attempt_all
from hazen_utils.judge.verdict import Verdict


def verdict_on(
    function: Function,
    key: Key,
    after_each: Callable[[], object] = lambda: None,
    patience: float = 1,
) -> Verdict:
    """Call the function on each of the key's inputs, mark it, and explain what went wrong.

    ``after_each`` is called between inputs, and ``patience`` is as in ``explain``.
    """
    attempts = attempt_all(function, key, after_each)
    verdict = mark(key, attempts)
    if verdict.status in ("right", "not attempted"):
        return verdict
    # Only now, because a page takes a while to load these.
    from hazen_utils.judge.causes.explaining import explain
    from hazen_utils.judge.causes.workshop import Workshop

    return explain(verdict, key, attempts, Workshop(function, after_each).ask, patience)


def verdict_on_task(
    function: Function,
    task: str,
    tasks: Mapping[str, Task],
    key_of: Callable[[str], Key],
    after_each: Callable[[], object] = lambda: None,
    patience: float = 1,
) -> Verdict:
    """Judge one of a chapter's checks, whether it is an exercise or joins up several."""
    if parts := tasks[task].parts:
        return verdict_on_parts(function, tasks[task], [(tasks[p], key_of(p)) for p in parts])
    return verdict_on(function, key_of(task), after_each, patience)
