"""The settings of an instructor's own book.

Format 1 is a folder with ``solutions/``, ``solutions/keys/`` and ``book.toml``, which holds
``format`` and ``title``. Later releases must go on reading it.
"""

import tomllib
from pathlib import Path

from hazen_utils.user_error import UserError

SETTINGS = "book.toml"
FORMAT = 1
_USUAL_TITLE = "More chapters"


def title_of(folder: Path) -> str:
    """Return the heading of the book's chapters in the site. Refuse a folder that is no book."""
    if not (folder / "solutions").is_dir():
        raise UserError(f"{folder} is not a book: it has no solutions/. `hazen new` starts one.")
    path = folder / SETTINGS
    try:
        settings = tomllib.loads(path.read_text("utf-8-sig")) if path.exists() else {}
    except ValueError as error:
        raise UserError(f"{path} cannot be read: {error}.") from None
    if settings.get("format", FORMAT) != FORMAT:
        raise UserError(
            f"{path} has format = {settings['format']!r}, and this release of the course reads "
            f"format {FORMAT}. Install a newer release."
        )
    return str(settings.get("title") or _USUAL_TITLE)
