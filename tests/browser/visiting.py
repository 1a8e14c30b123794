"""Opening a site as a reader does, from a server or from a disk, with no way out of it."""

import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

PHONE, DESKTOP = 390, 1300
HEIGHT = 850
PATIENCE = 120_000  # milliseconds; generous, because no test here is about speed


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        self.server.requests.append(self.path)

    def do_GET(self):
        if self.path == "/favicon.ico":  # the browser's own idea, which no page asked for
            self.send_response(204)
            self.end_headers()
        else:
            super().do_GET()


class _Server(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, *_):
        """A tab that closes drops its connections. The tab itself reports any that matter."""


@contextmanager
def serve(folder):
    """Yield a local server, with its ``url`` and a list of the ``requests`` that reach it."""
    with _Server(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.url, server.requests = f"http://127.0.0.1:{server.server_port}/", []
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class Tab:
    """A browser tab that blocks requests outside ``base``, and lists what goes wrong."""

    def __init__(self, browser, base, width=DESKTOP, scheme="light"):
        self.base = base
        self.page = browser.new_page(reduced_motion="reduce")
        self.page.set_default_timeout(PATIENCE)
        self.problems, self.loaded = [], []
        self.look(width, scheme)
        self.page.route(re.compile(f"^(?!{re.escape(base)}|data:|blob:)"), self._block)
        self.page.on("request", lambda request: self.loaded.append(request.url))
        self.page.on("pageerror", lambda error: self.problems.append(f"script error: {error}"))
        self.page.on("console", self._note_error)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.page.close()

    def open(self, path):
        """Load a page, and wait for its maths and fonts."""
        self.problems.clear()
        self.loaded.clear()
        self.page.goto(self.base + path)
        self.page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        self.settle()
        return self.page

    def look(self, width, scheme):
        self.page.set_viewport_size({"width": width, "height": HEIGHT})
        self.page.emulate_media(color_scheme=scheme)

    def settle(self):
        self.page.evaluate(
            """async () => {
                await new Promise(requestAnimationFrame);
                await document.fonts.ready;
                // Text that is still fading in would be measured as too faint.
                for (const animation of document.getAnimations()) {
                    if (isFinite(animation.effect.getComputedTiming().endTime)) animation.finish();
                }
                await new Promise(requestAnimationFrame);
            }"""
        )

    def _block(self, route):
        self.problems.append(f"outside request: {route.request.url}")
        route.abort()

    def _note_error(self, message):
        # This is also how the browser reports a file that it could not load.
        if message.type == "error":
            self.problems.append(f"console error: {message.text} {message.location['url']}")
