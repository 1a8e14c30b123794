"""Serving a built site to this computer alone. A page can run Python only when it is served."""

import errno
import functools
import os
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from hazen_utils.user_error import UserError

LOOPBACK = "127.0.0.1"


class _Files(SimpleHTTPRequestHandler):
    # Python would ask the system, and some Windows installations call a script plain text.
    extensions_map = {  # noqa: RUF012
        ".js": "text/javascript",
        ".css": "text/css",
        ".wasm": "application/wasm",
    }

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a rebuilt page shows at once
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 64  # a page asks for many files at once
    allow_reuse_address = os.name != "nt"  # there, it would let two servers share a port

    def handle_error(self, *_: object) -> None:
        """A tab that closes drops its connections, which is nobody's mistake."""


def server_for(site: Path, port: int) -> ThreadingHTTPServer:
    """Return a server that is listening, and has yet to be run."""
    try:
        return _Server((LOOPBACK, port), functools.partial(_Files, directory=str(site)))
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            raise UserError(f"Port {port} cannot be used: {error.strerror}.") from error
        # Taking the next free port would seem to lose the reader's answers.
        raise UserError(
            f"Port {port} is in use, perhaps by another `hazen serve`. Stop that, or give --port "
            "another number. A browser keeps your answers separately for each port."
        ) from error
