"""Marking many notebooks, several at a time, keeping each one's marks as soon as they are known."""

import contextlib
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

from tqdm import tqdm

from hazen_utils.checks.catalogue import CHAPTERS
from hazen_utils.grading.intake import Submission
from hazen_utils.grading.marking import Marks, mark
from hazen_utils.grading.processes import font_lists
from hazen_utils.grading.session import Cancelled, NoKernel, Setting
from hazen_utils.grading.store import Store, key_of


@dataclass
class Batch:
    """A submission is in ``marks`` or in ``failures``, unless the run was interrupted first."""

    marks: dict[Submission, Marks] = field(default_factory=dict)
    failures: dict[Submission, str] = field(default_factory=dict)
    reused: int = 0


def mark_all(submissions: list[Submission], setting: Setting, store: Store, jobs: int) -> Batch:
    """Mark whatever the store does not already hold, until done or ``setting.stop`` is set."""
    batch = Batch()
    waiting: dict[str, list[Submission]] = {}
    for submission in submissions:
        student = submission.origin.student
        key = key_of(
            student.name, student.id, submission.chapter, submission.code.name, setting.seed
        )
        if marks := store.load(key, setting.limits.on_running(CHAPTERS[submission.chapter])):
            batch.marks[submission] = marks
            batch.reused += 1
        else:
            waiting.setdefault(key, []).append(submission)
    if not waiting:
        return batch

    def work(key: str) -> None:
        alike = waiting[key]
        chapter = alike[0].chapter
        try:
            if setting.stop.is_set():
                return
            marks = mark(alike[0].cells(), chapter, setting)
            store.save(key, marks, setting.limits.on_running(CHAPTERS[chapter]))
            batch.marks |= dict.fromkeys(alike, marks)
        except Cancelled:
            return
        except Exception as error:  # no submission may stop the batch
            reason = str(error) if isinstance(error, NoKernel) else f"Grading failed: {error!r}."
            batch.failures |= dict.fromkeys(alike, reason)
        progress.update(len(alike))

    font_lists()
    bar = tqdm(
        desc="Grading",
        total=len(submissions),
        initial=batch.reused,
        unit="notebook",
        file=sys.stderr,
        mininterval=0.1 if sys.stderr.isatty() else 10,
    )
    with bar as progress, _stopping_on_signals(setting.stop), ThreadPoolExecutor(jobs) as pool:
        tasks = {pool.submit(work, key) for key in waiting}
        while tasks:  # Windows hears Ctrl+C only between waits
            tasks = wait(tasks, timeout=0.5).not_done
    return batch


@contextlib.contextmanager
def _stopping_on_signals(stop: threading.Event) -> Iterator[None]:
    """Let each worker kill its kernel, where an exception would leave them running."""
    names = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    previous = {}
    if threading.current_thread() is threading.main_thread():
        for number in (getattr(signal, name) for name in names if hasattr(signal, name)):
            if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                previous[number] = signal.signal(number, lambda *_: stop.set())
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
