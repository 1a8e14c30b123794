"""Marking many notebooks, several at a time, keeping each one's marks as soon as they are known."""

import atexit
import collections
import contextlib
import hashlib
import json
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import NoReturn

from tqdm import tqdm

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.loading import edition_of
from hazen_utils.grading.options import Options
from hazen_utils.grading.records import Batch, Marks, Submission
from hazen_utils.grading.running import installation
from hazen_utils.grading.running.capacity import jobs_for
from hazen_utils.grading.running.marking import mark
from hazen_utils.grading.running.personal import mark_problem
from hazen_utils.grading.running.processes import font_lists, kill_kernels_in
from hazen_utils.grading.running.session import Cancelled, NoKernel, Setting
from hazen_utils.grading.running.trials import keys_of
from hazen_utils.grading.store import Store
from hazen_utils.user_error import INTERRUPTED

_SECONDS_TO_STOP = 5
# By the key of their marks. A group's members have one notebook between them.
_Waiting = dict[str, list[Submission]]


def mark_all(submissions: list[Submission], options: Options, scratch: Path, store: Store) -> Batch:
    """Mark whatever the store does not already hold, until done or interrupted."""
    batch, installed = Batch(versions=installation.versions()), installation.digest()
    chapters = {each.chapter: options.catalogue.keys[each.chapter] for each in submissions}
    editions = {stem: installed + edition_of(each.chapter) for stem, each in chapters.items()}
    limits = {stem: options.limits.on_running(each.graded) for stem, each in chapters.items()}
    waiting: _Waiting = {}
    for submission in submissions:
        stem = submission.chapter
        key = _key_of(submission, options.seed, editions[stem])
        if options.regrade:
            store.forget(key)  # so that a run that is interrupted can be taken up again
        if marks := store.load(key, chapters[stem].points, limits[stem]):
            batch.marks[submission] = marks
            batch.reused += 1
        else:
            waiting.setdefault(key, []).append(submission)
    if not waiting:
        return batch

    # Now, so that the workers only look keys up, and a fault in one is found before the long wait.
    for stem in {alike[0].chapter for alike in waiting.values()}:
        for exercise in chapters[stem].graded:
            keys_of(exercise, options.seed)
    setting = Setting(options.limits, options.seed, scratch, threading.Event())
    jobs = jobs_for(options.jobs, options.limits)
    if jobs < min(options.jobs or 0, len(waiting)):
        print(f"Running {jobs} at a time, to stay within `ulimit -n`.", file=sys.stderr)
    with (
        _progress_bar(len(submissions), batch.reused) as progress,
        contextlib.closing(_outcomes(waiting, options.catalogue, setting, jobs)) as outcomes,
    ):
        for key, outcome in outcomes:
            alike = waiting[key]
            if isinstance(outcome, Marks):
                store.save(key, outcome, limits[alike[0].chapter])
                batch.marks |= dict.fromkeys(alike, outcome)
            else:
                batch.failures |= dict.fromkeys(alike, outcome)
            progress.update(len(alike))
    batch.interrupted = len(batch.marks) + len(batch.failures) < len(set(submissions))
    return batch


def _key_of(submission: Submission, seed: int, edition: str) -> str:
    """Name a notebook's marks by whose it is, and by all that could change them."""
    origin, helpers = submission.origin, submission.helpers
    author = origin.group or [origin.student.name, origin.student.id]
    files = [submission.code.name, helpers.folder, [(at, file.name) for at, file in helpers.files]]
    # A problem's code stands for the problem, which never changes. Saved answers can count too.
    problem = [submission.owner.code, submission.replies] if submission.owner else []
    facts = json.dumps([edition, author, submission.chapter, files, seed, *problem])
    return hashlib.sha256(facts.encode()).hexdigest()[:32]


def _outcomes(
    waiting: _Waiting, catalogue: Catalogue, setting: Setting, jobs: int
) -> Generator[tuple[str, Marks | str], None, None]:
    """Yield each key with its marks, or with the reason why there are none."""
    finished: queue.SimpleQueue[tuple[str, Marks | str]] = queue.SimpleQueue()
    queued = collections.deque((key, alike[0]) for key, alike in waiting.items())

    def work() -> None:
        with contextlib.suppress(Cancelled, IndexError):  # the second, when none is left
            while not setting.stop.is_set():
                key, one = queued.popleft()
                finished.put((key, _outcome(one, catalogue, setting)))

    font_lists()
    # Daemons, and not a pool, which would wait for ever for a worker that is stuck.
    workers = [threading.Thread(target=work, daemon=True) for _ in range(min(jobs, len(waiting)))]
    with _stopping_on_signals(setting.stop):
        try:
            for worker in workers:
                worker.start()
            left = len(waiting)
            while left and not setting.stop.is_set():
                with contextlib.suppress(queue.Empty):
                    outcome = finished.get(timeout=0.5)  # Windows hears Ctrl+C only between waits
                    # Signals are heard in this thread, and before this line. What comes in after
                    # one is dropped, as it may have reached the kernel too.
                    if not setting.stop.is_set():
                        left -= 1
                        yield outcome
        finally:
            setting.stop.set()
            _wind_up(workers, setting.scratch)


def _outcome(one: Submission, catalogue: Catalogue, setting: Setting) -> Marks | str:
    try:
        if one.owner:
            return mark_problem(one, one.owner.problem, setting)
        return mark(one.cells(), catalogue.keys[one.chapter], setting, one.helpers)
    except Cancelled:
        raise
    except BaseException as error:  # no submission may stop the batch, or leave it waiting
        return str(error) if isinstance(error, NoKernel) else f"Grading failed: {error!r}."


def _wind_up(workers: list[threading.Thread], scratch: Path) -> None:
    """Each worker kills its own kernel. If one is stuck, do it for them, and leave them behind."""
    deadline = time.monotonic() + _SECONDS_TO_STOP
    for worker in filter(threading.Thread.is_alive, workers):
        worker.join(max(0, deadline - time.monotonic()))
    if any(worker.is_alive() for worker in workers):
        kill_kernels_in(scratch)
        atexit.register(_leave_at_once)


def _leave_at_once() -> None:
    """Other packages tidy up at exit, and would wait for whatever the stuck worker holds."""
    sys.stdout.flush()
    os._exit(INTERRUPTED)


def _progress_bar(total: int, done: int) -> "tqdm[NoReturn]":
    seconds = 0.1 if sys.stderr.isatty() else 10
    return tqdm(
        desc="Grading",
        total=total,
        initial=done,
        unit="notebook",
        file=sys.stderr,
        mininterval=seconds,
    )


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
