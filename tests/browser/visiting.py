"""Opening a site as a reader does, from a server or from a disk, with no way out of it."""

import threading
from contextlib import ExitStack, contextmanager
from functools import partial
from http.server import BaseHTTPRequestHandler, SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

PHONE, DESKTOP = 390, 1300
HEIGHT = 850
PATIENCE = 120_000  # milliseconds; generous, because no test here is about speed
# The first MathJax that a page defines is its settings.
NO_TYPESETTING = """{
    window.FontAwesomeConfig = { observeMutations: false }; // or it searches each edit for icons
    let maths;
    const set = (value) => (maths = maths ? value : { ...value, startup: { typeset: false } });
    Object.defineProperty(window, "MathJax", { get: () => maths, set });
}"""


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        self.server.requests.append(self.path)

    def do_GET(self):
        if self.path == "/favicon.ico":  # the browser's own idea, which no page asked for
            self.send_response(204)
            self.end_headers()
        else:
            super().do_GET()

    def send_response(self, code, message=None):
        super().send_response(code, message)
        if code == 200:  # as on GitHub Pages, or a new site's files are asked for on every page
            self.send_header("Cache-Control", "max-age=600")


class _DeadEnd(BaseHTTPRequestHandler):
    """With no methods, it refuses every request."""

    def log_message(self, *_):
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, *_):
        """A tab that closes drops its connections. The tab itself reports any that matter."""


class _PublicHandler(_Handler):
    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()


class _FussyHandler(_Handler):
    """Like some hosts, it refuses kinds of file that it does not know, and mislabels others."""

    def do_GET(self):
        if urlsplit(self.path).path.endswith((".whl", ".ipynb", ".mjs")):
            self.send_error(404)
        else:
            super().do_GET()

    def guess_type(self, path):
        return "text/plain" if path.endswith((".js", ".wasm")) else super().guess_type(path)


def serve(folder, to_other_sites=False, is_fussy=False):
    """Yield a local server, with its ``url`` and a list of the ``requests`` that reach it."""
    handler = _PublicHandler if to_other_sites else _FussyHandler if is_fussy else _Handler
    return _running(partial(handler, directory=folder))


def dead_end():
    return _running(_DeadEnd)


@contextmanager
def _running(handler):
    with _Server(("127.0.0.1", 0), handler) as server:
        server.url, server.requests = f"http://127.0.0.1:{server.server_port}/", []
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class Tab:
    """A browser tab that can reach only ``base`` and ``also``, and lists what goes wrong."""

    def __init__(self, browser, base, width=DESKTOP, scheme="light", also=(), **options):
        self.base, self._allowed, self._cleanup = base, (base, *also), ExitStack()
        # A proxy, because `page.route` turns off the cache of scripts and their compiled code.
        refusing = self._cleanup.enter_context(dead_end())
        servers = ",".join(urlsplit(address).netloc for address in self._allowed)
        proxy = {"server": refusing.url, "bypass": f"<-loopback>,{servers}"}
        context = browser.new_context(reduced_motion="reduce", proxy=proxy, **options)
        self._cleanup.callback(context.close)
        self.page = context.new_page()
        context.set_default_timeout(PATIENCE)
        self.problems, self.loaded = [], []
        self.look(width, scheme)
        self.watch(self.page)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._cleanup.close()

    def watch(self, page):
        page.on("request", self._note_request)
        page.on("pageerror", lambda error: self.problems.append(f"script error: {error}"))
        page.on("console", self._note_error)

    def open(self, path):
        """Load a page, and wait for its maths and fonts."""
        self.problems.clear()
        self.loaded.clear()
        self.page.goto(self.base + path)
        self.page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        self.settle()
        return self.page

    def look(self, width, scheme):
        if self.page.viewport_size != (size := {"width": width, "height": HEIGHT}):
            self.page.set_viewport_size(size)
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

    def _note_request(self, request):
        self.loaded.append(request.url)
        if not request.url.startswith((*self._allowed, "data:", "blob:")):
            self.problems.append(f"outside request: {request.url}")

    def _note_error(self, message):
        # This is also how the browser reports a file that it could not load.
        if message.type == "error":
            self.problems.append(f"console error: {message.text} {message.location['url']}")


class WorkingTab(Tab):
    """For tests of what a reader does. It leaves formulas as TeX, since they are slow to draw."""

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.page.context.add_init_script(NO_TYPESETTING)
