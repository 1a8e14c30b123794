"""Python for the browser: Pyodide and numpy, fetched once and put in the site."""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

from hazen_utils.book import places
from hazen_utils.user_error import UserError

FOLDER = "_static/python"
PYODIDE_VERSION, NUMPY_VERSION = "314.0.8", "2.6.0rc1"
PUBLIC_ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"
_PLATFORM = "pyemscripten_2026_0_wasm32"
_STDLIB = "python_stdlib.zip"
_PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
_PATIENCE = 600  # seconds for one download
_PRECOMPILE = """
import { readFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packages: [process.argv[2]] });
pyodide.mountNodeFS("/out", "out");
pyodide.runPython(readFileSync(0, "utf-8"));
pyodide.runPython("main(Path('/out'))");
"""


@dataclass(frozen=True)
class Download:
    """A file, and the command that fetches it into the current folder."""

    name: str
    sha256: str
    command: tuple[str, ...]


PYODIDE = Download(
    f"pyodide-{PYODIDE_VERSION}.tgz",
    "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb",
    ("npm", "pack", f"pyodide@{PYODIDE_VERSION}", "--ignore-scripts", "--fetch-retries=0"),
)
# So far, numpy's makers publish a wheel for the browser only of this release candidate.
NUMPY = Download(
    f"numpy-{NUMPY_VERSION}-cp314-cp314-{_PLATFORM}.whl",
    "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
    (
        *(sys.executable, "-m", "pip", "download", f"numpy=={NUMPY_VERSION}", "--no-deps"),
        *("--only-binary=:all:", "--platform", _PLATFORM, "--python-version", "3.14"),
        *("--retries", "1", "--disable-pip-version-check"),
    ),
)
# Some servers, such as IIS, send no file of a kind that they do not know.
NUMPY_IN_THE_SITE = f"{NUMPY.name}.zip"


class _Unavailable(Exception):
    """A download failed, for the reason given."""


def add_runtime(out: Path, cache: Path, library: Path | None = None) -> None:
    """Put the runtime in the site, or else point the pages to Pyodide's own address.

    ``library`` is an archive in the site, which gets compiled code too.
    """
    folder = out / FOLDER
    folder.mkdir(parents=True, exist_ok=True)
    try:
        pyodide, numpy = _fetched(PYODIDE, cache), _fetched(NUMPY, cache)
    except _Unavailable as reason:
        print(
            f"Note: Python for the browser is not in this site, because {reason}. The pages will "
            f"load it from {PUBLIC_ADDRESS} when a reader first starts an exercise."
        )
        addresses = {"pyodide": PUBLIC_ADDRESS, "scripts": ".mjs", "numpy": None}
    else:
        own = f"pyodide-{PYODIDE_VERSION}"
        # Many servers do not know that .mjs is JavaScript, and a browser then refuses it.
        files = {
            f"{own}/{n.replace('.mjs', '.js')}": data for n, data in _unpacked(pyodide).items()
        }
        plain = {_STDLIB: files[f"{own}/{_STDLIB}"], numpy.name: numpy.read_bytes()}
        compiled = _precompiled(plain, pyodide, numpy, cache / "compiled-python")
        files |= {f"{own}/{_STDLIB}": compiled[_STDLIB], NUMPY_IN_THE_SITE: compiled[numpy.name]}
        places.write_files(folder, files)
        if library and compiled is not plain:
            ours, kept = {library.name: library.read_bytes()}, cache / "compiled-library"
            places.write_files(library.parent, _precompiled(ours, pyodide, numpy, kept))
        _write_licences(numpy, folder / "licences")
        addresses = {"pyodide": f"{own}/", "scripts": ".js", "numpy": numpy.name}
    (folder / "runtime.json").write_text(json.dumps(addresses), encoding="utf-8")


def is_whole(site: Path) -> bool:
    """Say whether a built site has its own Python. If not, the next build tries to fetch it."""
    return (site / FOLDER / NUMPY_IN_THE_SITE).is_file()


def _fetched(download: Download, cache: Path) -> Path:
    kept = cache / download.name
    if kept.is_file() and _sha256(kept) == download.sha256:
        return kept
    program = shutil.which(download.command[0])
    if program is None:
        raise _Unavailable(f"{download.command[0]} is not installed")
    print(f"Fetching {download.name}", flush=True)
    # Outside the current folder, where a project's own settings for npm would apply.
    with tempfile.TemporaryDirectory() as folder:
        command, fetched = [program, *download.command[1:]], Path(folder, download.name)
        try:
            subprocess.run(command, cwd=folder, capture_output=True, timeout=_PATIENCE, check=True)
        except (OSError, subprocess.SubprocessError) as error:
            raise _Unavailable(f"{download.name} could not be fetched") from error
        if not fetched.is_file() or _sha256(fetched) != download.sha256:
            raise UserError(
                f"The {download.name} that was fetched is not the one that the course was tested "
                "with: its SHA-256 differs. Try again, and check any package mirror that you use."
            )
        cache.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(fetched, kept)
    return kept


def _sha256(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _unpacked(pyodide: Path) -> dict[str, bytes]:
    files = {}
    with tarfile.open(pyodide) as archive:
        for name in (*_PYODIDE_FILES, _STDLIB):
            member = archive.extractfile(f"package/{name}")
            assert member
            files[name] = member.read()
    return files


def _precompiled(
    archives: dict[str, bytes], pyodide: Path, numpy: Path, cache: Path
) -> dict[str, bytes]:
    """Return the archives, made quicker to load if Node can. ``cache`` keeps the last edition."""
    script = Path(__file__).with_name("precompiling.py").read_bytes()
    edition = hashlib.sha256(b"".join([PYODIDE.sha256.encode(), script, *archives.values()]))
    if (kept := cache / edition.hexdigest()[:16]).is_dir():
        return places.read_files(kept)
    print("Compiling a library for the browser", flush=True)
    with tempfile.TemporaryDirectory(dir=cache.parent) as folder:
        places.write_files(Path(folder), _unpacked(pyodide) | {"run.mjs": _PRECOMPILE.encode()})
        places.write_files(Path(folder, "out"), archives)
        command = [shutil.which("node") or "node", "run.mjs", str(numpy.resolve())]
        try:
            subprocess.run(
                command,
                cwd=folder,
                input=script,
                capture_output=True,
                timeout=_PATIENCE,
                check=True,
            )
        except (OSError, subprocess.SubprocessError):
            print("Note: Node could not do that, so Python will take longer to start in a page.")
            return archives
        shutil.rmtree(cache, ignore_errors=True)
        cache.mkdir()
        return places.read_files(Path(folder, "out").rename(kept))


def _write_licences(wheel: Path, folder: Path) -> None:
    """Pyodide's package comes without its licences, so the course keeps their texts."""
    texts = places.read_files(Path(__file__).with_name("licences"))
    with zipfile.ZipFile(wheel) as archive:
        names = [n for n in archive.namelist() if ".dist-info/licenses/" in n and n[-1] != "/"]
        texts["numpy.txt"] = b"\n\n".join(f"{n}\n\n".encode() + archive.read(n) for n in names)
    places.write_files(folder, texts)
