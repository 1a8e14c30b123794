"""Running a chapter's experiment: the notebook's own cell, with the variables that it reads."""

import ast
import base64
import functools
import json
import pickle
from typing import Any


def result_of(experiment: str, places: list[int]) -> dict[str, str]:
    """``experiment`` is the site's JSON, and ``places`` says where the sliders are."""
    chart, words = _set_up(experiment).at(places)
    return {"chart": chart, "words": words}


@functools.lru_cache(maxsize=4)
def _set_up(experiment: str) -> Any:
    parts = json.loads(experiment)
    names = {name: pickle.loads(base64.b64decode(v)) for name, v in parts["values"].items()}
    *steps, last = ast.parse("\n".join([*parts["code"].values(), parts["cell"]])).body
    exec(compile(ast.Module(steps, []), "<experiment>", "exec"), names)
    return eval(ast.unparse(last), names)
