"""A watch touches only its own call, and the threads that this call starts."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from hazen_utils.judge.running.watching import Stopped, Watch
from tests.judge.answering import judged

PATIENCE = 60  # seconds


def test_a_thread_that_something_else_starts_meanwhile_is_not_watched():
    inside, done, tracers = threading.Event(), threading.Event(), []

    def waiting():
        inside.set()
        done.wait(PATIENCE)

    watched = threading.Thread(target=Watch(PATIENCE).call, args=[waiting, []])
    watched.start()
    assert inside.wait(PATIENCE)
    other = threading.Thread(target=lambda: tracers.append(sys.gettrace()))
    other.start()
    other.join()
    done.set()
    watched.join()
    assert tracers == [threading.gettrace()] == [None]


def test_a_thread_that_outlives_the_call_outlives_its_limit_too():
    with ThreadPoolExecutor(1) as pool:
        assert Watch(PATIENCE, steps=50).call(lambda: pool.submit(int).result(), []) == 0
        assert pool.submit(lambda: sum(n for n in range(1000))).result(PATIENCE) == 499_500


@pytest.mark.parametrize("depth", [1, 2])
def test_an_endless_thread_is_stopped_with_its_call(depth):
    started = []

    def spin(depth):
        if not depth:
            while True:
                pass
        started.append(thread := threading.Thread(target=spin, args=[depth - 1], daemon=True))
        thread.start()
        thread.join(PATIENCE)

    with pytest.raises(Stopped):
        Watch(PATIENCE, steps=1000).call(spin, [depth])
    for thread in started:
        thread.join(PATIENCE)
    assert [thread.is_alive() for thread in started] == [False] * depth


def test_a_solver_called_in_the_answers_own_thread_is_seen():
    above = "from concurrent.futures import ThreadPoolExecutor as Pool\n"
    above += "from hazen_utils import rate_to_probability"
    body = "return Pool().submit(rate_to_probability, yearly_rate, 1 / 12).result()"
    assert judged("c1.probability", body, above).mistake == "library solver called"
