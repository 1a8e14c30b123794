"""Fetching the browser's Python, with a stand-in for the package clients."""

import hashlib
import json
import shutil
import sys
import zipfile

import pytest

from hazen_utils.course import runtime
from hazen_utils.user_error import UserError


def download(script):
    return runtime.Download(
        "f", hashlib.sha256(b"good").hexdigest(), (sys.executable, "-c", script)
    )


GOOD, BAD = (download(f"open('f', 'w').write('{text}')") for text in ("good", "evil"))
OFFLINE = download("raise SystemExit(1)")


def test_a_file_is_fetched_once_and_again_if_the_kept_copy_is_damaged(tmp_path):
    kept = runtime._fetched(GOOD, tmp_path)
    assert runtime._fetched(OFFLINE, tmp_path) == kept
    kept.write_text("go")
    assert runtime._fetched(GOOD, tmp_path).read_text() == "good"


def test_a_file_with_another_hash_is_refused(tmp_path):
    with pytest.raises(UserError, match="SHA-256 differs"):
        runtime._fetched(BAD, tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("pyodide", "reason"),
    [
        (OFFLINE, "f could not be fetched"),
        (runtime.Download("f", "", ("no-such-npm",)), "no-such-npm is not installed"),
    ],
)
def test_without_it_the_build_says_so_and_goes_on(tmp_path, monkeypatch, capsys, pyodide, reason):
    monkeypatch.setattr(runtime, "PYODIDE", pyodide)
    runtime.add_runtime(tmp_path / "site", tmp_path / "cache")
    assert reason in capsys.readouterr().out
    [only] = (tmp_path / "site" / runtime.FOLDER).iterdir()
    assert json.loads(only.read_bytes())["pyodide"] == runtime.PUBLIC_ADDRESS


@pytest.mark.parametrize("node", [None, sys.executable], ids=["missing", "failing"])
def test_if_node_cannot_compile_it_the_site_has_it_as_it_came(tmp_path, monkeypatch, capsys, node):
    cache, folder = tmp_path / "work" / "cache", tmp_path / "site" / runtime.FOLDER
    cache.mkdir(parents=True)
    zipfile.ZipFile(wheel := cache / runtime.NUMPY.name, "w").close()
    monkeypatch.setattr(runtime, "_fetched", lambda download, cache: cache / download.name)
    monkeypatch.setattr(runtime, "_unpacked", lambda package: {"python_stdlib.zip": b"plain"})
    monkeypatch.setattr(shutil, "which", lambda program: node)
    monkeypatch.setenv("PATH", "")
    runtime.add_runtime(tmp_path / "site", cache)
    assert "will take longer to start" in capsys.readouterr().out
    assert next(folder.glob("*/python_stdlib.zip")).read_bytes() == b"plain"
    assert (folder / runtime.NUMPY_IN_THE_SITE).read_bytes() == wheel.read_bytes()
    assert sorted(cache.parent.rglob("*")) == [cache, wheel]
