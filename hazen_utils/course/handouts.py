"""What a learner takes away: the exercise notebooks, alone, in a folder or in a zip.

Away from the book, a link leads to a file that came along, or else to the published site. If the
site's address is not known, the link becomes words that say where to look.
"""

import posixpath
import re
import zipfile
from pathlib import Path

import yaml

from hazen_utils import book
from hazen_utils.course import links

ZIP_NAME = f"{book.LEARNER_FOLDER}.zip"
# Notebooks need none of these, and they import packages that a learner may not have.
_COMMANDS = ("cli.py", "course/", "grading/", "page/")
# Front matter, directives and roles, which JupyterLab would show as raw text.
_NEEDS_SPHINX = re.compile(rb"\A---|(```|:::)\{|\{[\w:]+\}`")
_ZIP_README = """\
Medical decision modelling in Python: the exercise notebooks

Unzip this folder, open it in Jupyter, and take the notebooks in order. Keep them beside the
hazen_utils folder. You need Python 3.11 or later, with numpy, pandas, matplotlib and scipy:

    python -m pip install jupyterlab numpy pandas matplotlib scipy
    python -m jupyterlab
"""


def folder_files(root: Path) -> dict[str, bytes]:
    """Return the exercise notebooks, in order, and then the reference pages that they link to."""
    files = book.read_files(root, "chapters", "docs")
    places = {name: posixpath.basename(name) for name in files if is_chapter(name)}
    linked = {target for name in places for target in links.targets(name, files[name])}
    for name in sorted(linked & files.keys()):
        if name.endswith(".md") and not _NEEDS_SPHINX.search(files[name]):
            places[name] = f"reference/{posixpath.basename(name)}"
    return _moved(files, places, _site_address(root))


def lone_notebook(root: Path, name: str) -> bytes:
    """Return an exercise notebook as it should be when it is downloaded by itself."""
    place = posixpath.basename(name)
    return _moved({name: (root / name).read_bytes()}, {name: place}, _site_address(root))[place]


def write_zip(root: Path, path: Path) -> None:
    """Pack a learner's folder, with the library beside the notebooks."""
    files = {"README.txt": _ZIP_README.encode(), **folder_files(root)}
    if (licence := root / "docs" / "licence.md").is_file():  # the library's notice goes with it
        files["LICENSE.md"] = licence.read_bytes()
    for name, content in book.read_files(book.PACKAGE).items():
        if not name.startswith(_COMMANDS):
            files[f"{book.PACKAGE.name}/{name}"] = content
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(f"{book.LEARNER_FOLDER}/{name}")
            entry.external_attr = 0o100644 << 16  # an ordinary file, which its owner can edit
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def is_chapter(name: str) -> bool:
    return re.fullmatch(r"chapters/[^/]+\.ipynb", name) is not None


def _site_address(root: Path) -> str:
    settings = yaml.safe_load((root / "_config.yml").read_bytes())
    return str((settings.get("html") or {}).get("baseurl") or "").rstrip("/")


def _moved(files: dict[str, bytes], places: dict[str, str], site: str) -> dict[str, bytes]:
    """Return ``{new place: content}`` for the pages in ``{name: new place}``."""

    def relinked(name: str) -> bytes:
        up = "../" * places[name].count("/")

        def replace(link: links.Link) -> str:
            if link.target in places:
                return f"[{link.text}]({up}{places[link.target]})"
            if site:
                page = re.sub(r"\.(ipynb|md)$", ".html", link.target)
                return f"[{link.text}]({site}/{page}{link.anchor})"
            return f"{link.text} (on the course's site)"

        return links.rewrite(name, files[name], replace)

    return {place: relinked(name) for name, place in places.items()}
