"""Starting an instructor's own book."""

from pathlib import Path

from hazen_utils.book import places
from hazen_utils.course import sync
from hazen_utils.user_error import UserError

_TEMPLATE = Path(__file__).with_name("template")


def write_book(folder: Path) -> None:
    """Write one small chapter that works, in a folder that holds nothing else."""
    places.check_destination(folder, places.root())
    if folder.exists() and (others := [p for p in folder.iterdir() if not p.name.startswith(".")]):
        raise UserError(f"{folder} holds other files, such as {others[0].name}. Name a new folder.")
    places.write_files(folder, places.read_files(_TEMPLATE))
    sync.sync(folder)
