"""What the seven challenges promise the site and the learner."""

import nbformat
import pytest

from hazen_utils.book import places
from hazen_utils.cases import cancer_aids


@pytest.mark.parametrize(
    "path", sorted(places.root().glob("chapters/c[0-9]*.ipynb")), ids=lambda path: path.stem
)
def test_the_prediction_is_followed_at_once_by_its_explanation(path):
    cells = nbformat.read(path, as_version=4).cells
    last = max(i for i, cell in enumerate(cells) if "prediction" in cell.metadata.get("tags", []))
    assert cells[last + 1].source.startswith("<details>")


def test_the_first_chapters_tree_is_the_cycle_trees_with_quality_at_its_leaves():
    assert cancer_aids.well_tree(aids=0.1).paths() == (
        cancer_aids.cycle_tree(aids=0.1).trees["Well"].paths()
    )
    assert cancer_aids.PUBLISHED["cycle 2"].matches(1 + cancer_aids.well_tree().expected("quality"))
