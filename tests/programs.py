"""Programs that some tests need. Without one, those tests are skipped, or fail in CI."""

import os
import shutil

import pytest


def give_up(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def program(*names, kind="program"):
    path = next(filter(None, map(shutil.which, names)), None)
    return path or give_up(f"No {kind}: none of {', '.join(names)} is on PATH.")
