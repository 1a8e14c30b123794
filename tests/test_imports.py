"""The library stays light, and its imports run one way."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "hazen_utils"
MAY_IMPORT = {
    "models": set(),
    "plots": {"models"},
    "cases": {"models"},
    "checks": {"cases", "models"},
    "course": {"checks", "cases", "models", "book", "user_error"},
    "grading": {"checks", "cases", "models", "book", "user_error"},
}


def test_a_notebooks_imports_load_nothing_from_jupyter_or_sphinx():
    code = "import sys, hazen_utils.plots; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    unwanted = ("jupyter", "sphinx", "nb", "myst", "IPython", "ipykernel", "psutil", "tqdm")
    assert "matplotlib" in loaded
    assert [name for name in loaded if name.startswith(unwanted)] == []


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    imported = {
        f"{node.module}.{alias.name}".split(".")[1]
        for path in (PACKAGE / layer).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("hazen_utils")
        for alias in node.names
    }
    assert imported - MAY_IMPORT[layer] == {layer}
