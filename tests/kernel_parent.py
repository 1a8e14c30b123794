"""A Python that imports the packages it is given, and then forks a kernel for each line it reads.

It loads no key, and runs no cell, so each kernel is new. See ``warm_kernels.py``.
"""

import contextlib
import gc
import importlib
import json
import os
import runpy
import signal
import sys

INLINE = "module://matplotlib_inline.backend_inline"  # ipykernel's default


def load(packages):
    gc.disable()
    sys.modules.update(debugpy=None, jedi=None)  # no test debugs or completes code
    for name in packages:
        importlib.import_module(name)
    # What pandas would choose for itself, had it found that it was in a kernel.
    sys.modules["pandas"].set_option("display.max_columns", 20)
    gc.freeze()
    gc.enable()


def bury(*_):
    """Ignoring the signal would do this too, but `time pytest` would then leave the kernels out."""
    with contextlib.suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def next_kernel():
    """Return only in a new process, with its request. The parent ends when its input does."""
    signal.signal(signal.SIGCHLD, bury)
    for line in sys.stdin:
        if os.fork() == 0:
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            os.setsid()
            print(os.getpid(), flush=True)  # only now, or its group would still be the tests' own
            return json.loads(line)
    os._exit(0)


def become(arguments, folder, variables, log):
    """Do what ``python -c code …`` or ``python -m module …`` would."""
    for number, path in enumerate([os.devnull, os.devnull, log]):
        with open(path, "r+b") as file:  # noqa: PTH123
            os.dup2(file.fileno(), number)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)
    sys.modules["numpy.random"].seed()
    sys.modules["matplotlib"].rcParams["backend"] = variables.get("MPLBACKEND", INLINE)
    way, target, *sys.argv[1:] = arguments
    sys.path[:0] = ["", *filter(None, variables.get("PYTHONPATH", "").split(os.pathsep))]
    if way == "-m":
        runpy.run_module(target, run_name="__main__", alter_sys=True)
    else:
        exec(target, {"__name__": "__main__"})


if __name__ == "__main__":
    os.environ["JPY_PARENT_PID"] = str(os.getpid())  # a kernel ends when this process has gone
    load(sys.argv[1:])
    become(**next_kernel())
