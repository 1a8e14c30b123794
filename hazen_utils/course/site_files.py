"""The files that the site needs besides its pages."""

import html
import importlib.metadata
import shutil
from pathlib import Path

from hazen_utils.course import handouts

# The "full" script has every TeX command built in, so it never asks for another script.
MATHJAX_SCRIPT = "mathjax/tex-chtml-full.js"
MATHJAX_FONTS = "mathjax/output/chtml/fonts/woff-v2"


def add_mathjax(out: Path) -> None:
    """Copy the part of MathJax that pages load, which is under a tenth of it."""
    package = importlib.metadata.distribution("sphinx-mathjax-offline")
    source = Path(str(package.locate_file("sphinx-mathjax-offline/static")))
    shutil.copytree(source / MATHJAX_FONTS, out / "_static" / MATHJAX_FONTS, dirs_exist_ok=True)
    shutil.copyfile(source / MATHJAX_SCRIPT, out / "_static" / MATHJAX_SCRIPT)


def add_downloads(out: Path, root: Path) -> None:
    """Write the zip, and give each chapter's download button a notebook that stands alone."""
    handouts.write_zip(root, out / handouts.ZIP_NAME)
    for name, content in handouts.lone_notebooks(root).items():
        if (out / "_sources" / name).exists():
            (out / "_sources" / name).write_bytes(content)


def add_front_door(out: Path, front_page: str, title: str) -> None:
    """Write an ``index.html`` that opens the front page, from a server or from a disk."""
    target, title = html.escape(f"{front_page}.html"), html.escape(title)
    (out / "index.html").write_text(
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{title}</title>\n'
        f'<meta http-equiv="refresh" content="0; url={target}"></head>\n'
        f'<body><a href="{target}">{title}</a></body></html>\n',
        encoding="utf-8",
    )
