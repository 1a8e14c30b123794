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
    """Return the manager of a kernel that ``code`` starts, whatever kernels the user has set up.

    Its sockets are files in ``folder``, if they can be. A port is chosen a moment before it is
    used, and if another program takes it in that moment, the kernel can hang.
    """
    command = [sys.executable, "-c", f"{_FIRST}; {code}", "-f", "{connection_file}"]

    class OnlyOurs(KernelSpecManager):
        def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
            return KernelSpec(argv=command)

    address = folder.absolute() / secrets.token_hex(4)
    if _can_be_a_socket(Path(f"{address}-0")):  # Jupyter's are -1 to -5
        options |= {"transport": "ipc", "ip": str(address)}
    return AsyncKernelManager(kernel_spec_manager=OnlyOurs(), **options)


def _can_be_a_socket(path: Path) -> bool:
    """Not on Windows, nor on every disk, nor if the path is over about 100 characters."""
    try:
        with socket.socket(socket.AF_UNIX) as trial:
            trial.bind(str(path).encode("ascii"))
        path.unlink()
    except (AttributeError, OSError, UnicodeError):
        return False
    return True
