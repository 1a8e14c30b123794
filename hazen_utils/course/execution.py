"""Running the book's notebooks, several at a time, into the cache that Jupyter Book reads."""

import hashlib
import importlib
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from jupyter_cache import get_cache  # type: ignore[import-untyped]
from jupyter_cache.base import CacheBundleIn, JupyterCacheAbstract  # type: ignore[import-untyped]
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from hazen_utils.book import places
from hazen_utils.checks import ready_made
from hazen_utils.kernels import kernel_running
from hazen_utils.live.experiments import FOR_THE_SITE

MOST_KERNELS = 8
KEY_DIGEST = "hazen_key"  # in a notebook's metadata: what its results owe to the keys
_LAUNCH = "import runpy; runpy.run_module('ipykernel_launcher', run_name='__main__')"


def fingerprint(root: Path) -> str:
    """Sum up everything besides its own code and key that could change a notebook's results."""
    data = {
        name: content
        for name, content in places.read_files(root, *places.FOLDERS).items()
        if not name.endswith(places.PAGE_SUFFIXES)
        if not name.startswith((places.STATIC, f"solutions/{places.KEYS}/"))
    }
    everything = (places.read_files(places.PACKAGE), data, places.installed_versions(), sys.version)
    return hashlib.sha256(repr(everything).encode()).hexdigest()[:16]


def fill_cache(
    notebooks: dict[str, NotebookNode], root: Path, cache_folder: Path, keys: Path, timeout: int
) -> dict[str, str]:
    """Run those notebooks that the cache lacks, and return what went wrong in each that failed."""
    cache = get_cache(cache_folder)
    waiting = {name: nb for name, nb in notebooks.items() if not _is_cached(nb, cache)}
    failures = {}
    kernels = {name: _new_kernel(keys) for name in waiting}
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS))
    try:
        runs = {
            pool.submit(_run, notebook, kernels[name], (root / name).parent, keys, timeout): name
            for name, notebook in waiting.items()
        }
        for count, run in enumerate(as_completed(runs), start=1):
            name, failure = runs[run], run.result()
            print(f"[{count}/{len(runs)}] {'FAILED' if failure else 'Ran'} {name}", flush=True)
            if failure:
                failures[name] = failure
            else:
                bundle = CacheBundleIn(waiting[name], name)
                cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
    finally:
        # After Ctrl+C, do not wait for a cell that may never end.
        pool.shutdown(wait=False, cancel_futures=True)
        for kernel in kernels.values():
            if process := getattr(kernel.provisioner, "process", None):
                process.kill()
        pool.shutdown()
        cache.db.dispose()
    return failures


def run_alone(notebook: NotebookNode, folder: Path, keys: Path, timeout: int) -> str:
    """Run one notebook, with no cache. Return why it failed, or nothing."""
    return _run(notebook, _new_kernel(keys), folder, keys, timeout)


def _new_kernel(scratch: Path) -> AsyncKernelManager:
    # On a new machine this lists the fonts, which each kernel would do, and warn about.
    importlib.import_module("matplotlib.font_manager")
    return kernel_running(_LAUNCH, scratch)


def _is_cached(notebook: NotebookNode, cache: JupyterCacheAbstract) -> bool:
    try:
        record = cache.match_cache_notebook(notebook)
    except KeyError:
        return False
    # The cache compares only code, but a tag can skip a cell or excuse its error.
    cached = cache.get_cache_bundle(record.pk).nb
    has_same_key = cached.metadata.get(KEY_DIGEST) == notebook.metadata.get(KEY_DIGEST)
    return has_same_key and _code_tags(cached) == _code_tags(notebook)


def _code_tags(notebook: NotebookNode) -> list[list[str]]:
    return [cell.metadata.get("tags", []) for cell in notebook.cells if cell.cell_type == "code"]


def _run(
    notebook: NotebookNode, kernel: AsyncKernelManager, folder: Path, keys: Path, timeout: int
) -> str:
    """Fill in the notebook's outputs. Return why it failed, or nothing."""
    client = NotebookClient(notebook, km=kernel, timeout=timeout, record_timing=False)
    try:
        client.execute(
            cwd=str(folder),
            env=os.environ | {ready_made.VARIABLE: str(keys), FOR_THE_SITE: "1"},
            cleanup_kc=True,
            stderr=subprocess.DEVNULL,
        )
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        return re.sub(r"\x1b\[[\d;]*m", "", str(error)).strip()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                return f"This cell gave a warning:\n{cell.source}\n\n{output.text}"
    return ""
