"""What the page asks of Python. Each request and each reply is JSON."""

import base64
import json
from collections.abc import Callable

from hazen_utils.page.checking import check


def reply_to(request: str, still_going: Callable[[], object]) -> str:
    """Read a notebook, if the request brings a ``file``. Otherwise make a check."""
    arguments = json.loads(request)
    if "file" not in arguments:
        return json.dumps(check(**arguments, still_going=still_going))
    from hazen_utils.page.saved_work import work_in  # seldom needed, and so not loaded at the start

    file, chapter = base64.b64decode(arguments["file"]), arguments["notebook"].encode()
    return json.dumps(work_in(file, chapter, arguments["exercises"]))
