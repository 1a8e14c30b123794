"""The library stays light, and its imports run one way."""

import ast
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "hazen_utils"
MAY_IMPORT = {
    "models": set(),
    "plots": {"models"},
    "live": set(),
    "cases": {"models"},
    "book": {"user_error"},
    "judge": {"book", "models"},
    "checks": {"book", "cases", "judge", "models", "user_error"},
    "problems": {"book", "cases", "judge", "models", "user_error"},
    "page": {"book", "judge", "problems"},
    "course": {"checks", "kernels", "live", "page", "judge", "book", "models", "user_error"},
    "grading": {"checks", "judge", "kernels", "book", "problems", "user_error"},
    "assigning": {"book", "course", "grading", "judge", "problems", "user_error"},
}
FIRST_OF_PART = {"intake": "taking_in", "running": "batch", "reports": "write_up"}


def loaded_by(module):
    # As in `hazen`: jsonschema would take a second to load a package that it never uses.
    code = f"import sys; sys.modules['rfc3987_syntax'] = None; import {module}; print(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


def test_a_notebooks_imports_load_nothing_from_jupyter_or_sphinx():
    loaded = loaded_by("hazen_utils.plots")
    unwanted = ("jupyter", "sphinx", "nb", "myst", "IPython", "ipykernel", "psutil", "tqdm")
    assert "matplotlib" in loaded
    assert [name for name in loaded if name.startswith(unwanted)] == []


def imports_in(folder):
    """Return each name that the folder's modules take from the package, split at its dots."""
    return {
        tuple(f"{node.module}.{alias.name}".split(".")[1:])
        for path in folder.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("hazen_utils")
        for alias in node.names
    }


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    assert {name[0] for name in imports_in(PACKAGE / layer)} - MAY_IMPORT[layer] == {layer}


@pytest.mark.parametrize("part", FIRST_OF_PART)
def test_a_part_of_grading_loads_no_other(part):
    imported = {name[1] for name in imports_in(PACKAGE / "grading" / part) if name[0] == "grading"}
    loaded = loaded_by(f"hazen_utils.grading.{part}.{FIRST_OF_PART[part]}")
    assert imported & set(FIRST_OF_PART) == {part}
    assert {each for each in FIRST_OF_PART if f"hazen_utils.grading.{each}" in loaded} == {part}
    assert ("nbclient" in loaded) == (part == "running")


def test_no_two_files_share_a_name():
    names = Counter(path.name for path in PACKAGE.rglob("*.py") if path.name != "__init__.py")
    assert [name for name, count in names.items() if count > 1] == []


def test_reading_notebooks_needs_only_the_standard_library():
    modules = ", ".join(f"hazen_utils.book.{p.stem}" for p in (PACKAGE / "book").glob("[!_]*.py"))
    command = [sys.executable, "-S", "-c", f"import {modules}"]  # -S hides installed packages
    assert subprocess.run(command, cwd=PACKAGE.parent).returncode == 0


def test_only_book_reads_notebooks():
    """Elsewhere, nbformat only hands a kernel its cells."""
    signs = re.compile(r"""nbformat\.reads?\b|["'](cells|cell_type)["']\]""")
    readers = {
        path.parent.name for path in PACKAGE.rglob("*.py") if signs.search(path.read_text("utf-8"))
    }
    assert readers == {"book"}
