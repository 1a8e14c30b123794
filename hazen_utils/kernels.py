"""A Jupyter kernel of this same Python, for the site's build and for the grader."""

import secrets
import socket
import sys
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

# Nobody debugs or completes code in it, and those packages are slow to load.
_FIRST = "import sys; sys.modules.update(debugpy=None, jedi=None)"


def kernel_running(code: str, folder: Path, **options: Any) -> AsyncKernelManager:
    """Return the manager of a kernel that ``code`` starts, whatever kernels the user has set up."""
    command = [sys.executable, "-c", f"{_FIRST}; {code}", "-f", "{connection_file}"]

    class OnlyOurs(KernelSpecManager):
        def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
            return KernelSpec(argv=command)

    return AsyncKernelManager(kernel_spec_manager=OnlyOurs(), **sockets_in(folder), **options)


def sockets_in(folder: Path) -> dict[str, str]:
    """Return the settings that make a kernel's sockets files in this folder, if they can be.

    Otherwise they are ports. Jupyter chooses those a moment before the kernel uses them, and if
    another program takes one in that moment, the kernel dies or hangs.
    """
    address = folder.absolute() / secrets.token_hex(4)
    trial = Path(f"{address}-0")  # Jupyter's end in -1 to -5
    try:
        with socket.socket(socket.AF_UNIX) as opened:
            opened.bind(str(trial).encode("ascii"))
        trial.unlink()
    except (AttributeError, OSError, UnicodeError):  # as on Windows, or for a very long path
        return {}
    return {"transport": "ipc", "ip": str(address)}
