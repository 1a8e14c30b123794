"""What a learner takes away: the exercise notebooks, alone, in a folder or in a zip.

Away from the book, a link leads to a file that came along, or else to the published site. If the
site's address is not known, a link to a chapter is left as its name, and any other says where to
look.
"""

import posixpath
import re
import zipfile
from pathlib import Path

import yaml

from hazen_utils.book import places
from hazen_utils.checks import ready_made
from hazen_utils.course import links

ZIP_NAME = f"{places.LEARNER_FOLDER}.zip"
# Notebooks need none of these, and they import packages that a learner may not have.
_COMMANDS = ("assigning/", "cli.py", "course/", "grading/", "page/", "problems/")
# Front matter, directives and roles, which JupyterLab would show as raw text.
_NEEDS_SPHINX = re.compile(rb"\A---|(```|:::)\{|\{[\w:]+\}`")
_ZIP_README = """\
Medical decision modelling in Python: the exercise notebooks

Unzip this folder, open it in Jupyter, and take the notebooks in order. Keep them beside the
hazen_utils folder. You need Python 3.11 or later, and these packages:

    python -m pip install jupyterlab ipywidgets numpy pandas matplotlib scipy
    python -m jupyterlab
"""


def folder_files(sources: dict[str, bytes]) -> dict[str, bytes]:
    """Return the exercise notebooks, the reference pages that they link to, and their data."""
    homes = {name: posixpath.basename(name) for name in sources if is_chapter(name)}
    linked = {target for name in homes for target in links.targets(name, sources[name])}
    data = {
        name.removeprefix("chapters/"): content
        for name, content in sources.items()
        if name.startswith("chapters/") and name not in homes
    }
    for name in sorted(linked & sources.keys()):
        if name.endswith(".md") and not _NEEDS_SPHINX.search(sources[name]):
            homes[name] = f"reference/{posixpath.basename(name)}"
    return _moved(sources, homes) | data


def lone_notebook(sources: dict[str, bytes], name: str) -> bytes:
    """Return an exercise notebook as it should be when it is downloaded by itself."""
    home = posixpath.basename(name)
    return _moved(sources, {name: home})[home]


def write_zip(sources: dict[str, bytes], keys: dict[str, bytes], path: Path) -> None:
    """Pack a learner's folder, with the library beside the notebooks and the keys inside it."""
    files = {"README.txt": _ZIP_README.encode(), **folder_files(sources)}
    if licence := sources.get("docs/licence.md"):  # the library's notice goes with it
        files["LICENSE.md"] = licence
    library = places.read_files(places.PACKAGE)
    library |= {f"{ready_made.FOLDER}/{name}": content for name, content in keys.items()}
    for name, content in library.items():
        if not name.startswith(_COMMANDS):
            files[f"{places.PACKAGE.name}/{name}"] = content
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(f"{places.LEARNER_FOLDER}/{name}")
            entry.external_attr = 0o100644 << 16  # an ordinary file, which its owner can edit
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def is_chapter(name: str) -> bool:
    return re.fullmatch(r"chapters/[^/]+\.ipynb", name) is not None


def _moved(sources: dict[str, bytes], homes: dict[str, str]) -> dict[str, bytes]:
    """Return ``{new name: content}`` for the pages in ``{name: new name}``."""
    settings = yaml.safe_load(sources["_config.yml"])
    site = str((settings.get("html") or {}).get("baseurl") or "").rstrip("/")

    def relinked(name: str) -> bytes:
        up = "../" * homes[name].count("/")

        def replace(link: links.Link) -> str:
            if link.target in homes:
                return f"[{link.text}]({up}{homes[link.target]})"
            if site:
                page = re.sub(r"\.(ipynb|md)$", ".html", link.target)
                return f"[{link.text}]({site}/{page}{link.anchor})"
            return link.text if is_chapter(link.target) else f"{link.text} (on the course's site)"

        return links.rewrite(name, sources[name], replace)

    return {home: relinked(name) for name, home in homes.items()}
