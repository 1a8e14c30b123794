"""One fresh kernel, driven by nbclient, and killed when it breaks a limit.

It is killed and not interrupted, because a cell with a bare ``except:`` survives an interrupt.
"""

import asyncio
import base64
import contextlib
import json
import logging
import os
import pickle
import shutil
import tempfile
import threading
import time
from collections.abc import Coroutine
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL
from typing import Any

import zmq.asyncio
from nbclient import NotebookClient
from nbformat import NotebookNode
from nbformat.v4 import new_notebook

from hazen_utils.grading.file_names import on_disk
from hazen_utils.grading.limits import MB, Limits
from hazen_utils.grading.records import Helpers
from hazen_utils.grading.running import protocol
from hazen_utils.grading.running.processes import Family, environment
from hazen_utils.judge.running.borrowing import Borrowing
from hazen_utils.kernels import kernel_running

_START_SECONDS = 120
_TICK = 0.05
_KNOCK_EVERY = 10  # milliseconds, while a kernel starts
_GRACE = 3  # seconds
_OUR_OWN_FAULTS = (OSError, zmq.ZMQError)  # such as too many open files
_QUIET = logging.Logger("hazen.kernel", logging.CRITICAL)


class Lost(Exception):
    """The kernel is gone. The message completes a sentence such as "The cell …"."""


class OutOfTime(Lost):
    def __init__(self, seconds: float, option: str = "") -> None:
        super().__init__(
            f"ran for longer than the limit of {seconds:g} s" + (option and f" ({option})")
        )


class NoKernel(Exception):
    """A kernel would not start or could not be reached, which is no fault of the student's."""


class Cancelled(BaseException):
    """The instructor has stopped the run."""


@dataclass(frozen=True)
class Setting:
    """What every kernel of one run has in common."""

    limits: Limits
    seed: int
    scratch: Path
    stop: threading.Event


def too_much_output(limits: Limits) -> str:
    return f"produced more than the limit of {limits.output_mb:g} MB of output (--output-mb)"


class Session:
    """A kernel in a scratch folder of its own, watching for the named functions."""

    def __init__(self, functions: list[str], setting: Setting, helpers: Helpers) -> None:
        self._setting = setting
        self._reply = ""
        self._family: Family | None = None
        # Where kernels use ports, two can pick the same one, so a failure gets another go.
        for goes_left in (2, 1, 0):
            self._cleanup = contextlib.ExitStack()
            try:
                self._start()
                # Only now, or a helper called json.py would stop the kernel from starting.
                folders = _lay_out(helpers, self._folder / "work")
                self._own_bytes = _size_of(self._folder)
                set_up = _packed(protocol.SETUP, functions, setting.limits.output_mb * MB, folders)
                self._ask(set_up, _START_SECONDS, "")
                return
            except Lost as problem:
                said = self._log.read_text("utf-8", "replace").strip().rpartition("\n")[2]
                self.close()
                if not goes_left:
                    raise NoKernel(f"The kernel {problem} while starting. {said}".strip()) from None
            except BaseException:
                self.close()
                raise

    def run(self, source: str) -> dict[str, Any]:
        """Run a cell. Return its ``error``, and which functions it ``changed``."""
        return self._ask(source, self._setting.limits.cell_seconds, "--cell-seconds")

    def call(
        self, function: str, inputs: dict[str, Any], seconds: float, borrowing: Borrowing
    ) -> dict[str, Any]:
        """Call a function once. The kernel first tries to stop it, to learn which line it is on."""
        request = _packed(protocol.CALL, function, inputs, seconds, borrowing)
        return self._ask(request, seconds, "--call-seconds", _GRACE)

    def ask_workshop(self, function: str, request: dict[str, Any]) -> Any:
        """Pass on a request from the search for a cause."""
        seconds = request.get("seconds", 0) + _GRACE
        return self._ask(_packed(protocol.ASK, function, request), seconds, "")["reply"]

    def close(self) -> None:
        self._cleanup.close()

    def _start(self) -> None:
        folder = tempfile.TemporaryDirectory(dir=self._setting.scratch, ignore_cleanup_errors=True)
        self._folder = Path(self._cleanup.enter_context(folder))
        home, work = self._folder / "home", self._folder / "work"
        home.mkdir()
        work.mkdir()
        # zmq cannot use the kind of event loop that Windows has by default.
        self._loop = self._cleanup.enter_context(
            asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)
        )
        # Left to make their own, some versions of jupyter-client never close their sockets.
        self._sockets = zmq.asyncio.Context()
        self._sockets.setsockopt(zmq.RECONNECT_IVL, _KNOCK_EVERY)
        self._cleanup.callback(self._sockets.destroy, linger=0)
        self._manager = kernel_running(
            protocol.START,
            home,
            connection_file=str(home / "kernel.json"),
            context=self._sockets,
            log=_QUIET,
        )
        self._client = NotebookClient(
            new_notebook(),
            km=self._manager,
            log=_QUIET,
            allow_errors=True,
            record_timing=False,
            on_cell_executed=self._keep_reply,
        )
        self._log = home / "stderr.txt"
        variables = environment(home, self._setting.scratch)
        with self._log.open("wb") as log:
            self._loop.run(
                self._client.async_start_new_kernel(
                    cwd=str(work), env=variables, stdout=DEVNULL, stderr=log
                )
            )
        self._cleanup.callback(lambda: self._loop.run(self._shut_down()))
        self._own_bytes = _size_of(self._folder)
        self._process = self._manager.provisioner.process  # type: ignore[union-attr]
        self._family = Family(self._process.pid, home)
        self._await(self._connect(), _START_SECONDS, "")

    async def _connect(self) -> None:
        """Open only the two channels that are used: each costs open files."""
        self._client.kc = channels = self._manager.client(context=self._sockets)
        channels.start_channels(stdin=False, hb=False, control=False)
        channels.allow_stdin = False
        # What it publishes is lost until we are connected, so ask until something comes.
        while not await channels.iopub_channel.socket.poll(_KNOCK_EVERY):
            await channels.kernel_info(reply=True)

    async def _shut_down(self) -> None:
        for task in asyncio.all_tasks() - {asyncio.current_task()}:
            task.cancel()
        if self._family:
            self._family.kill()
        await asyncio.sleep(0)
        if self._client.kc:
            self._client.kc.shell_channel.close()
            self._client.kc.iopub_channel.close()
        if self._manager.has_kernel:
            await self._manager.shutdown_kernel(now=True)

    def _keep_reply(self, execute_reply: dict[str, Any], **_: object) -> None:
        self._reply = execute_reply["content"].get(protocol.REPORT, "")

    def _ask(self, source: str, seconds: float, option: str, grace: float = 0) -> dict[str, Any]:
        cell = NotebookNode(cell_type="code", source=source, metadata=NotebookNode(), outputs=[])
        self._client.nb.cells, self._reply = [cell], ""
        self._await(self._client.async_execute_cell(cell, 0), seconds, option, grace)
        try:
            return dict(json.loads(self._reply, parse_int=float))
        except (ValueError, TypeError, RecursionError):
            raise Lost("broke the kernel") from None

    def _await(
        self, work: Coroutine[Any, Any, object], seconds: float, option: str, grace: float = 0
    ) -> None:
        async def watched() -> None:
            task, start, ticks = asyncio.ensure_future(work), time.monotonic(), 0
            task.add_done_callback(lambda _: task.cancelled() or task.exception())
            while not task.done():
                await asyncio.wait([task], timeout=_TICK)
                ticks += 1
                self._check_limits(thoroughly=ticks % 10 == 0)
                if not task.done() and time.monotonic() - start > seconds + grace:
                    raise OutOfTime(seconds, option)
            if not task.cancelled() and isinstance(error := task.exception(), _OUR_OWN_FAULTS):
                raise NoKernel(f"The kernel could not be reached: {error}.")
            if task.cancelled() or task.exception():
                raise Lost("crashed the kernel")

        self._loop.run(watched())

    def _check_limits(self, thoroughly: bool) -> None:
        limits = self._setting.limits
        if self._setting.stop.is_set():
            raise Cancelled
        if not self._family or self._process.poll() is not None:
            raise Lost("crashed the kernel")
        if thoroughly:
            self._family.look_for_children()
        if self._family.memory() > limits.memory_mb * MB:
            raise Lost(f"used more than the limit of {limits.memory_mb:g} MB (--memory-mb)")
        if _size_of(self._folder) - self._own_bytes > limits.output_mb * MB:
            raise Lost(too_much_output(limits))


def _lay_out(helpers: Helpers, work: Path) -> list[str]:
    """Copy in the helper files. Return the notebook's folder, and then each of theirs."""
    folders = [work]
    with contextlib.suppress(OSError):  # a name that this system refuses shows as a missing file
        (own := work.joinpath(*map(on_disk, helpers.folder))).mkdir(parents=True, exist_ok=True)
        folders = [own]
    for parts, content in helpers.files:
        with contextlib.suppress(OSError):
            path = work.joinpath(*map(on_disk, parts))
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(content, path)
            folders.append(path.parent)
    return [str(folder) for folder in dict.fromkeys(folders)]


def _packed(prefix: str, *arguments: object) -> str:
    return prefix + base64.b64encode(pickle.dumps(arguments)).decode()


def _size_of(folder: Path) -> int:
    size = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with contextlib.suppress(OSError):
                size += Path(parent, name).lstat().st_size
    return size
