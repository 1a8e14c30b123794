"""What the page asks of Python. Each request and each reply is JSON."""

import base64
import dataclasses
import json
from collections.abc import Callable

from hazen_utils.page.cells import run_cell
from hazen_utils.page.checking import check
from hazen_utils.page.experimenting import result_of


def reply_to(request: str, still_going: Callable[[], object]) -> str:
    """Do what the request's fields call for. What is seldom needed is not loaded at the start."""
    arguments = json.loads(request)
    if "experiment" in arguments:
        return json.dumps(result_of(**arguments))
    if "code" in arguments:
        run = run_cell(arguments["code"], "your code", {"__name__": "__main__"})
        return json.dumps(dataclasses.asdict(run))
    if "seed" in arguments:
        from hazen_utils.problems.worksheet import for_practice

        return json.dumps(for_practice(**arguments))
    if "file" not in arguments:
        return json.dumps(check(**arguments, still_going=still_going))
    from hazen_utils.page.saved_work import work_in

    file, chapter = base64.b64decode(arguments["file"]), arguments["notebook"].encode()
    return json.dumps(work_in(file, chapter, arguments["exercises"]))
