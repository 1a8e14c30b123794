"""Adding compiled code to the archives that a page loads, or it would compile them at each start.

Only Pyodide's own Python can make it, so ``runtime.py`` has Node run this file in Pyodide.
"""

import importlib
import importlib.util
import marshal
import re
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path

# With all that they import, these are what a page loads. Any other module is compiled when used.
_LOADED = """ast base64 copy csv dataclasses difflib dis html inspect json numpy numpy.random
    numpy.typing pickle pprint random statistics string textwrap tokenize traceback typing
""".split()  # noqa: SIM905
_UNCHECKED = b"\1\0\0\0"  # PEP 552: the code holds whatever the date of its source
_UNUSED = re.compile(r"/(tests|include)/|\.(pyi|a)$|_tests\.[^/]*so$")  # parts of numpy


def _repack(path: Path, installed_in: str, is_loaded: Callable[[str], bool]) -> None:
    """What no page can use is left out, which about pays for the compiled code."""
    with zipfile.ZipFile(path) as old:
        files = {name: old.read(name) for name in old.namelist() if not _UNUSED.search(name)}
    for name, source in list(files.items()):
        if name.endswith(".py") and is_loaded(installed := f"{installed_in}/{name}"):
            # Python looks beside the source in a zip, and in __pycache__ once it is unpacked.
            is_a_zip = installed_in.endswith(".zip")
            place = f"{name}c" if is_a_zip else importlib.util.cache_from_source(name)
            header = importlib.util.MAGIC_NUMBER + _UNCHECKED + importlib.util.source_hash(source)
            code = compile(source, installed, "exec", dont_inherit=True)
            files[place] = header + marshal.dumps(code)
    with zipfile.ZipFile(path, "w") as new:
        for name, content in files.items():
            new.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def main(folder: Path) -> None:
    """Rewrite each archive in the folder: numpy, the standard library, or the course's own."""
    for name in _LOADED:
        importlib.import_module(name)
    loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    [standard] = (each for each in sys.path if each.endswith(".zip"))
    for path in folder.iterdir():
        if path.suffix == ".whl":
            _repack(path, str(Path(sys.modules["numpy"].__path__[0]).parent), loaded.__contains__)
        elif path.name == "python_stdlib.zip":
            _repack(path, standard, loaded.__contains__)
        else:  # the cases and the problems are large, and a page seldom loads more than one
            _repack(path, str(Path.cwd()), lambda name: not re.search("/(cases|problems)/", name))
