"""What the page asks of Python. Each request and each reply is JSON."""

import base64
import json
from collections.abc import Callable

from hazen_utils.page.checking import check
from hazen_utils.page.experimenting import result_of


def reply_to(request: str, still_going: Callable[[], object]) -> str:
    """Move an ``experiment`` or read a ``file``, if the request brings one. Otherwise check."""
    arguments = json.loads(request)
    if "experiment" in arguments:
        return json.dumps(result_of(**arguments))
    if "file" not in arguments:
        return json.dumps(check(**arguments, still_going=still_going))
    from hazen_utils.page.saved_work import work_in  # seldom needed, and so not loaded at the start

    file, chapter = base64.b64decode(arguments["file"]), arguments["notebook"].encode()
    return json.dumps(work_in(file, chapter, arguments["exercises"]))
