"""Showing a verdict: as a coloured box in a notebook, and as text anywhere else."""

import html
import re
import sys

from hazen_utils.judge.verdict import Verdict

# Each status has its own symbol and words, so that colour is never the only signal.
STYLES = {
    "not attempted": ("✎ Your turn (not attempted yet).", "#0072B2"),
    "right": ("✓ Right.", "#009E73"),
    "mistake": ("↺ A common mistake.", "#E69F00"),
    "wrong": ("✗ Wrong so far.", "#D55E00"),
    "error": ("⚠ Error.", "#D55E00"),
    "noted": ("✉ Noted.", "#0072B2"),
}


def show(verdict: Verdict, folded: str = "") -> None:
    """``folded`` is an answer to offer behind a click, where there can be one."""
    # IPython is looked up and never imported: the library must run without it.
    ipython = sys.modules.get("IPython")
    if ipython and ipython.get_ipython():
        bundle = {"text/html": as_html(verdict, folded), "text/plain": as_text(verdict)}
        ipython.display.display(bundle, raw=True)
    else:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        print(as_text(verdict).encode(encoding, "replace").decode(encoding))


def as_text(verdict: Verdict) -> str:
    return f"{STYLES[verdict.status][0]} {verdict.message}\n\n{verdict.evidence}".strip()


def with_code(text: str) -> str:
    """Return text as safe HTML, with whatever is between backticks set as code."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(text))


def as_html(verdict: Verdict, folded: str = "") -> str:
    heading, colour = STYLES[verdict.status]
    message = with_code(verdict.message)
    evidence = html.escape(verdict.evidence)
    return (
        # The last two classes keep JupyterLab from reading two dollar amounts as maths.
        '<div class="hazen-check tex2jax_ignore mathjax_ignore" '
        f'style="border-left: 5px solid {colour}; background: {colour}1a; padding: 0.6em 0.9em">'
        f"<strong>{heading}</strong> {message}"
        + (evidence and f'<pre style="white-space: pre-wrap; margin-top: 0.6em">{evidence}</pre>')
        + (folded and f"<details><summary>Show the answer</summary>{with_code(folded)}</details>")
        + "</div>"
    )
