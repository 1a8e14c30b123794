import http.client
import re
import signal
import subprocess
import sys

import pytest

from hazen_utils import cli
from hazen_utils.course import serving, site


@pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl+C as a signal")
def test_it_serves_a_site_until_ctrl_c(tmp_path):
    for name in ("index.html", "python.wasm"):
        (tmp_path / name).write_text(name)
    command = [sys.executable, "-m", "hazen_utils.cli", "serve", tmp_path, "--no-browser"]
    with subprocess.Popen(
        [*command, "--port", "0"],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # CI may ignore it
    ) as process:
        try:
            port = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1]
            for path, kind in [("/", "text/html"), ("/python.wasm", "application/wasm")]:
                connection = http.client.HTTPConnection("127.0.0.1", int(port))
                connection.request("GET", path)
                response = connection.getresponse()
                assert (response.status, response.getheader("Content-Type")) == (200, kind)
                connection.close()
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_it_builds_a_site_only_if_there_is_none(tmp_path, monkeypatch):
    built = []

    def build(out, **options):
        built.append(out)
        out.mkdir()
        (out / "index.html").touch()

    monkeypatch.setattr(site, "build_site", build)
    monkeypatch.setattr(serving.ThreadingHTTPServer, "serve_forever", lambda server: None)
    for _ in range(2):
        assert cli.main(["serve", str(tmp_path / "new"), "--port", "0", "--no-browser"]) == 0
    assert built == [tmp_path / "new"]


def test_a_port_in_use_is_named(tmp_path, capsys):
    with serving.server_for(tmp_path, 0) as other:
        assert other.server_address[0] == "127.0.0.1"
        assert cli.main(["serve", str(tmp_path), "--port", str(other.server_port)]) == 1
    assert f"Port {other.server_port} is in use" in capsys.readouterr().err
