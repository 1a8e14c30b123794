"""Reading a learner's notebook back into the page's boxes, wherever it has been edited."""

from typing import Any

from hazen_utils.book.asking import asked_in, replies_in, source_for
from hazen_utils.book.dependencies import Statement, checks_in, defines, needed, statements
from hazen_utils.book.notebooks import Cell, NotANotebook, read_cells
from hazen_utils.book.writing import written_in


def work_in(data: bytes, chapter: bytes, exercises: list[dict[str, str]]) -> dict[str, Any]:
    """Return the ``answers`` by id, or else the ``problem`` or the ids of another chapter's checks.

    ``earlier`` has any other tries at each.
    ``left`` counts the other cells that no answer needs, for which the page has no box.
    """
    try:
        cells = read_cells(data)
    except NotANotebook as problem:
        return {"problem": str(problem)}
    blank = read_cells(chapter)
    checked = {id_ for cell in cells for id_, _ in checks_in(cell)}
    if checked and checked.isdisjoint(each["id"] for each in exercises):
        return {"foreign": sorted(checked)}
    given = {"", *(cell.source.strip() for cell in blank)}
    own = [cell for cell in cells if cell.kind == "code" and cell.source.strip() not in given]
    own = [part for cell in own for part in _parts_of(cell, exercises)]
    versions = {each["id"]: _versions(each, own, exercises, cells) for each in exercises}
    others = [cell for cell in own if not any(cell in each for each in versions.values())]
    # A helper, or an import, in a cell of its own goes into the first box that needs it.
    known, taken = {cell.id for cell in blank}, {n for s in statements(blank) for n in s.sets}
    spare = [
        each
        for each in statements(others)
        if not each.sets <= taken or (each.is_definition and each.cell.id not in known)
    ]
    answers, used = {}, set[Statement]()
    for id_, (answer, *_) in ((id_, each) for id_, each in versions.items() if each):
        helpers = needed(spare, {name for each in statements([answer]) for name in each.reads})
        answers[id_] = "\n\n\n".join([*(s.source for s in helpers if s not in used), answer.source])
        used.update(helpers)
    left = {c.number for c in others if c.id not in known} - {s.cell.number for s in used}
    replies = replies_in(cells)
    answers |= {q.id: source_for(q.id, replies[q.id]) for q in asked_in(blank) if q.id in replies}
    return {
        "answers": answers | written_in(cells, blank),
        "earlier": {id_: [cell.source for cell in each[1:]] for id_, each in versions.items()},
        "left": len(left),
    }


def _parts_of(cell: Cell, exercises: list[dict[str, str]]) -> list[Cell]:
    """A cell of the learner's own may hold several answers."""
    is_a_box = any(cell.id == each["cell"] for each in exercises)
    if is_a_box or sum(defines(cell.source, each["function"]) for each in exercises) < 2:
        return [cell]
    parts = [cell._replace(source=each.source) for each in statements([cell])]
    is_whole = all(
        any(defines(part.source, each["function"]) for part in parts)
        for each in exercises
        if defines(cell.source, each["function"])
    )
    return parts if is_whole else [cell]


def _versions(
    exercise: dict[str, str], own: list[Cell], exercises: list[dict[str, str]], cells: list[Cell]
) -> list[Cell]:
    """Return the learner's tries at an exercise, starting with the one that its check would see."""
    elsewhere = {each["cell"] for each in exercises} - {exercise["cell"]}
    tries = [c for c in own if c.id == exercise["cell"] or defines(c.source, exercise["function"])]
    checks = [cell.number for cell in cells if exercise["id"] in dict(checks_in(cell))]
    below = min(checks, default=len(cells))
    tries = [cell for cell in reversed(tries) if cell.id not in elsewhere]
    return sorted(
        tries, key=lambda c: (not defines(c.source, exercise["function"]), c.number > below)
    )
