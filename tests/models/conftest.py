from pathlib import Path

import pytest


def pytest_collection_modifyitems(items):
    """Sound models never warn, so a warning fails any test here that does not expect it."""
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent):
            item.add_marker(pytest.mark.filterwarnings("error::UserWarning"), append=False)
