"""Adding compiled code to the standard library and numpy, which a page would compile at each start.

Only Pyodide's own Python can make it, so ``runtime.py`` has Node run this file in Pyodide.
"""

import importlib
import importlib.util
import marshal
import sys
import zipfile
from pathlib import Path

# With all that they import, these are what a page loads. Any other module is compiled when used.
_LOADED = """ast base64 copy csv dataclasses difflib dis html inspect json numpy numpy.random
    numpy.typing pickle pprint random statistics string textwrap tokenize traceback typing
""".split()  # noqa: SIM905
_UNCHECKED = b"\1\0\0\0"  # PEP 552: the code holds whatever the date of its source


def _repack(path: Path, installed_in: str, loaded: set[object]) -> None:
    """numpy's tests and type stubs are left out, which about pays for the compiled code."""
    with zipfile.ZipFile(path) as old:
        wanted = (n for n in old.namelist() if "/tests/" not in n and not n.endswith(".pyi"))
        files = {name: old.read(name) for name in wanted}
    for name, source in list(files.items()):
        if name.endswith(".py") and (installed := f"{installed_in}/{name}") in loaded:
            # Python looks beside the source in a zip, and in __pycache__ once a wheel is unpacked.
            place = importlib.util.cache_from_source(name) if path.suffix == ".whl" else f"{name}c"
            header = importlib.util.MAGIC_NUMBER + _UNCHECKED + importlib.util.source_hash(source)
            code = compile(source, installed, "exec", dont_inherit=True)
            files[place] = header + marshal.dumps(code)
    with zipfile.ZipFile(path, "w") as new:
        for name, content in files.items():
            new.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def main(folder: Path) -> None:
    """Rewrite the folder's copies of the two archives that this Python was started from."""
    for name in _LOADED:
        importlib.import_module(name)
    loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    [wheel], numpy = folder.glob("*.whl"), Path(sys.modules["numpy"].__path__[0])
    _repack(wheel, str(numpy.parent), loaded)
    [standard] = (each for each in sys.path if each.endswith(".zip"))
    _repack(folder / "python_stdlib.zip", standard, loaded)
