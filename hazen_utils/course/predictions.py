"""Keeping an experiment's result out of sight until the reader has made a prediction."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging


def fold_predictions(app: Sphinx, page: nodes.document) -> None:
    """Move the output of each cell tagged ``prediction`` into the ``<details>`` that follows it.

    Code that is folded goes with its output.
    """
    cells = [cell for cell in page.findall(nodes.container) if "tag_prediction" in cell["classes"]]
    for cell in reversed(cells):  # each goes to the top, so the last must go first
        later = cell.findall(nodes.raw, include_self=False, descend=False, siblings=True)
        summary = next(
            (html for html in later if html.astext().rstrip().endswith("</summary>")), None
        )
        if summary is None:
            logging.getLogger(__name__).warning(
                "A cell tagged 'prediction' needs a <details> after it, in the same section, with "
                "a blank line after its </summary>.",
                location=cell,
            )
            continue
        parts = cell.findall(nodes.container)
        outputs = [part for part in parts if part.get("nb_element") == "cell_code_output"]
        for part in [cell] if "tag_hide-input" in cell["classes"] else outputs:
            part.parent.remove(part)
            result = part if part is cell else nodes.container("", part, classes=["cell"])
            summary.parent.insert(summary.parent.index(summary) + 1, result)
