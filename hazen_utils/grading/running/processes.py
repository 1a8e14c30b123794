"""A kernel's surroundings: its environment, and every process that it starts."""

import contextlib
import functools
import os
import shutil
import signal
import sys
from collections.abc import Callable
from pathlib import Path

import psutil

from hazen_utils.book.places import PACKAGE

# Some Pythons cannot start without these.
_PASSED_ON = ("SYSTEMROOT", "LD_LIBRARY_PATH")
_MARKER = "HAZEN_KERNEL"


def environment(home: Path, scratch: Path) -> dict[str, str]:
    """Prepare ``home``, and return a kernel's variables, with none of the instructor's own."""
    for fonts in font_lists():
        shutil.copy(fonts, home)
    programs = [Path(sys.executable).parent, Path(sys.prefix, "Library", "bin"), os.defpath]
    folders = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR", _MARKER)
    # Where Python may keep no compiled code, every kernel would compile pandas afresh.
    compiled = scratch / "compiled" if sys.dont_write_bytecode else sys.pycache_prefix
    return {
        **({"PYTHONPYCACHEPREFIX": str(compiled)} if compiled else {}),
        **{name: os.environ[name] for name in _PASSED_ON if name in os.environ},
        **dict.fromkeys(folders, str(home)),
        **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")},
        "PATH": os.pathsep.join(map(str, programs)),
        "PYTHONPATH": os.pathsep.join(search_path()),
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "MPLBACKEND": "agg",
    }


def search_path() -> list[str]:
    """With another home folder, Python would not find what `pip install --user` installed."""
    return [*filter(os.path.isabs, sys.path), str(PACKAGE.parent)]


@functools.cache
def font_lists() -> list[Path]:
    """Without a copy of this cache, each kernel would search the machine for fonts."""
    import matplotlib.font_manager  # writes the cache, if there is none

    return list(Path(matplotlib.get_cachedir()).glob("fontlist-*.json"))


class Family:
    """A kernel and its descendants, including those that outlive their parents."""

    def __init__(self, pid: int, home: Path) -> None:
        self.kernel = psutil.Process(pid)
        self.home = str(home)
        self.started = self.kernel.create_time()
        self.members = {self.kernel}

    def look_for_children(self) -> None:
        with contextlib.suppress(psutil.Error):
            self.members |= set(self.kernel.children(recursive=True))

    def memory(self) -> int:
        total = 0
        for member in list(self.members):
            try:
                total += member.memory_info().rss
            except psutil.Error:
                self.members.discard(member)
        return total

    def kill(self) -> None:
        self.look_for_children()
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(self.kernel.pid, signal.SIGKILL)  # Jupyter gives it a group of its own
        _kill(self.members, lambda home: home == self.home, self.started, self.kernel.pid)


def kill_kernels_in(scratch: Path) -> None:
    """End every kernel of one run, and all that they started."""
    _kill(set(), lambda home: Path(home).is_relative_to(scratch), since=0, spared=os.getpid())


def _kill(
    doomed: set[psutil.Process], is_ours: Callable[[str], bool], since: float, spared: int
) -> None:
    """A process that has left its family still carries its kernel's marker."""
    for _ in range(5):  # one may start another before it dies
        for process in doomed:
            with contextlib.suppress(psutil.Error):
                process.kill()
        doomed = set()
        for pid in psutil.pids():
            with contextlib.suppress(psutil.Error, OSError):
                process = psutil.Process(pid)
                is_new = process.create_time() >= since and pid != spared
                if is_new and is_ours(process.environ().get(_MARKER, "")):
                    doomed.add(process)
        if not doomed:
            break
