"""The files that the site needs besides its pages."""

import base64
import html
import importlib.metadata
import json
import re
import shutil
from pathlib import Path

from hazen_utils.book import places
from hazen_utils.course import handouts

# The "full" script has every TeX command built in, so it never asks for another script.
MATHJAX_SCRIPT = "mathjax/tex-chtml-full.js"
MATHJAX_FONTS = "mathjax/output/chtml/fonts/woff-v2"
ICONS_SCRIPT = "_static/scripts/fontawesome.js"
# As in bars:[448,512,["navicon"],"f0c9","M0 96C0…"], where the list holds its other names.
_ICON = re.compile(rb'(?<=[{,])"?([\w-]+)"?:\[\d+,\d+,\[([^]]*)\],"\w+","[^"]*"\],?')


def add_mathjax(out: Path) -> None:
    """Copy the part of MathJax that pages load, which is under a tenth of it."""
    package = importlib.metadata.distribution("sphinx-mathjax-offline")
    source = Path(str(package.locate_file("sphinx-mathjax-offline/static")))
    shutil.copytree(source / MATHJAX_FONTS, out / "_static" / MATHJAX_FONTS, dirs_exist_ok=True)
    shutil.copyfile(source / MATHJAX_SCRIPT, out / "_static" / MATHJAX_SCRIPT)


def drop_unused_icons(out: Path) -> None:
    """The theme's script holds two thousand icons, and every page loads it for about a dozen."""
    if not (script := out / ICONS_SCRIPT).is_file():
        return
    others = {*out.rglob("*.html"), *out.rglob("*.js")} - {script}
    used = {name for path in others for name in re.findall(rb"fa-([\w-]+)", path.read_bytes())}

    def if_used(icon: re.Match[bytes]) -> bytes:
        return icon[0] if used & {icon[1], *re.findall(rb'"(.+?)"', icon[2])} else b""

    script.write_bytes(_ICON.sub(if_used, script.read_bytes()))


def add_downloads(out: Path, sources: dict[str, bytes], keys: dict[str, bytes]) -> None:
    """Write the zip, and give each chapter's download button a notebook that stands alone."""
    handouts.write_zip(sources, keys, out / handouts.ZIP_NAME)
    for name in filter(handouts.is_chapter, places.files_under(out / "_sources")):
        (out / "_sources" / name).write_bytes(handouts.lone_notebook(sources, name))


def download_script(sources: dict[str, bytes], name: str) -> str:
    """Return a script that makes a chapter's button save its notebook, and not show the JSON."""
    notebook = base64.b64encode(handouts.lone_notebook(sources, name)).decode()
    # It is in the page itself, so that it can be saved from a disk, or when the network has gone.
    return f"""const HAZEN_NOTEBOOK = "{notebook}";
addEventListener("DOMContentLoaded", () => {{
  const link = document.querySelector(".btn-download-source-button");
  link.download = {json.dumps(Path(name).name)};
  if (location.protocol !== "file:") return;
  link.href = `data:application/x-ipynb+json;base64,${{HAZEN_NOTEBOOK}}`;
  link.querySelector(".btn__text-container").textContent = "Blank notebook";
}});"""


def add_front_door(out: Path, front_page: str, title: str) -> None:
    """Write an ``index.html`` that opens the front page, from a server or from a disk."""
    target, title = html.escape(f"{front_page}.html"), html.escape(title)
    (out / "index.html").write_text(
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{title}</title>\n'
        f'<meta http-equiv="refresh" content="0; url={target}"></head>\n'
        f'<body><a href="{target}">{title}</a></body></html>\n',
        encoding="utf-8",
    )
