"""Reading a learner's notebook back into the page's boxes, wherever it has been edited."""

from typing import Any

from hazen_utils.book.dependencies import checks_in, defines, needed, statements
from hazen_utils.book.notebooks import Cell, NotANotebook, read_cells
from hazen_utils.book.writing import written_in


def work_in(data: bytes, chapter: bytes, exercises: list[dict[str, str]]) -> dict[str, Any]:
    """Return the ``answers`` by id, or else the ``problem`` or the ids of another chapter's checks.

    ``left`` counts the learner's cells that no answer needs, for which the page has no box.
    """
    try:
        cells = read_cells(data)
    except NotANotebook as problem:
        return {"problem": str(problem)}
    blank = read_cells(chapter)
    checked = {id_ for cell in cells for id_, _ in checks_in(cell)}
    if checked and checked.isdisjoint(each["id"] for each in exercises):
        return {"foreign": sorted(checked)}
    given = {cell.source.strip() for cell in blank}
    own = [
        cell for cell in cells if cell.kind == "code" and cell.source.strip() not in {"", *given}
    ]
    boxes: dict[str, list[Cell]] = {each["id"]: [] for each in exercises}
    others: list[Cell] = []
    for cell in own:
        ids = [each["id"] for each in exercises if cell.id == each["cell"]]
        ids += [each["id"] for each in exercises if defines(cell.source, each["function"])]
        (boxes[ids[0]] if ids else others).append(cell)
    # A helper, or an import, in a cell of its own goes into the first box that needs it.
    supplied = statements(blank)
    taken = {name for each in supplied for name in each.sets}
    spare, used = [each for each in statements(others) if not each.sets <= taken], set()
    answers = {}
    for id_, in_box in boxes.items():
        helpers = needed(spare, {name for each in statements(in_box) for name in each.reads})
        if in_box:
            parts = [each.source for each in helpers if each not in used]
            answers[id_] = "\n\n\n".join([*parts, *(cell.source for cell in in_box)])
            used.update(helpers)
    known = {cell.id for cell in blank}
    left = {c.number for c in others if c.id not in known} - {s.cell.number for s in used}
    return {"answers": answers | written_in(cells, blank), "left": len(left)}
