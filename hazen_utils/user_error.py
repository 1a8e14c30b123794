"""What every command does about a mistake of the person running it."""

import argparse
from pathlib import Path

INTERRUPTED = 130  # the exit code after Ctrl+C


class UserError(Exception):
    """Its message is one line that names the cause. It is shown without a traceback."""


def path_argument(text: str) -> Path:
    """Read a path from the command line, refusing an empty one."""
    if not text.strip():
        raise argparse.ArgumentTypeError("the name is empty")
    # Windows shells leave ~ as it is. Path.expanduser would raise on an unknown ~name.
    path = Path(text)
    return path.expanduser() if path.parts[:1] == ("~",) else path


def refuse_file_in_the_way(folder: Path) -> None:
    for path in (folder, *folder.parents):
        if path.exists() and not path.is_dir():
            raise UserError(f"{path} is a file, not a folder.")
