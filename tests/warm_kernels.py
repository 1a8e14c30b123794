"""Kernels that start as copies of one Python, which has already imported pandas and the library.

Those imports are most of what a kernel costs, and the tests start hundreds. Each is still a new
process, with the command, folder and variables that were asked for.
"""

import atexit
import contextlib
import functools
import io
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from unittest import mock

import psutil
import pytest
from jupyter_client import KernelManager

from hazen_utils.kernels import sockets_in

PARENT = Path(__file__).with_name("kernel_parent.py")
LOADED = (
    *("ipykernel.kernelapp", "ipykernel.debugger", "ipywidgets", "psutil"),
    *("IPython.core.debugger", "IPython.core.oinspect", "IPython.core.completerlib"),
    *("numpy.random", "pandas", "scipy.stats", "matplotlib.backends.backend_svg"),
    *("hazen_utils.checks.self_check", "hazen_utils.grading.running.kernel", "hazen_utils.live"),
    *("hazen_utils.models.markov.markov_model", "hazen_utils.plots", "PIL.PngImagePlugin"),
)
# Python reads these as it starts, so every kernel gets the grader's.
AS_IN_GRADING = {"PYTHONHASHSEED": "0", "PYTHONUTF8": "1"}
# A figure is drawn as SVG for its HTML. nbval has no use for the same drawing again as a PNG.
ONE_DRAWING = [f"--DisplayFormatter.active_types=text/{kind}" for kind in ("plain", "html")]
_one_at_a_time = threading.Lock()


@pytest.fixture
def warm_kernels(request):
    """A test of how a kernel starts or ends is marked ``cold_start``, and gets the usual kind."""
    is_cold = request.node.get_closest_marker("cold_start")
    with contextlib.nullcontext() if is_cold else _forking():
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    """nbval starts its kernels here. The site's build runs the same notebooks from cold."""
    if item.path.suffix != ".ipynb":
        return (yield)
    with _forking(*ONE_DRAWING), mock.patch("nbval.kernel.KernelManager", _without_ports):
        return (yield)


def _without_ports(**options):
    return KernelManager(**sockets_in(Path(tempfile.gettempdir())), **options)


@contextlib.contextmanager
def _forking(*more_options):
    """Only on Linux: Windows cannot fork, and on macOS it is not safe."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.platform == "linux":
            patch.setattr(
                "jupyter_client.launcher.Popen",
                lambda command, **options: _start([*command, *more_options], **options),
            )
        yield


def _start(command, *, cwd, env, stderr, **options):
    python, *arguments = command
    has_own_library = Path(cwd or ".", "hazen_utils").exists()
    if python != sys.executable or arguments[0] not in ("-c", "-m") or has_own_library:
        return subprocess.Popen(command, cwd=cwd, env=env, stderr=stderr, **options)
    log = getattr(stderr, "name", None)
    request = {"arguments": arguments, "folder": str(Path(cwd or ".").resolve()), "variables": env}
    request["log"] = log if isinstance(log, str) else os.devnull
    with _one_at_a_time:
        parent = _parent()
        print(json.dumps(request), file=parent.stdin, flush=True)
        return _Kernel(int(parent.stdout.readline()))


@functools.cache
def _parent():
    command, pipe = [sys.executable, "-P", PARENT, *LOADED], subprocess.PIPE
    variables = os.environ | AS_IN_GRADING
    parent = subprocess.Popen(command, env=variables, stdin=pipe, stdout=pipe, text=True)
    atexit.register(parent.communicate)
    return parent


class _Kernel:
    """As much of a ``Popen`` as Jupyter and the grader use."""

    stdout = stderr = None

    def __init__(self, pid):
        self.pid, self._process, self.stdin = pid, psutil.Process(pid), io.BytesIO()

    def poll(self):
        return None if self._process.is_running() else 1

    def wait(self):
        self._process.wait()
        return 1

    def send_signal(self, number):
        with contextlib.suppress(psutil.NoSuchProcess):
            self._process.send_signal(number)

    def kill(self):
        self.send_signal(signal.SIGKILL)
