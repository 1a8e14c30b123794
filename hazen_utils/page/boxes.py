"""The reader's boxes as the notebook that they will download, and the ways to run one answer.

The grader counts an answer that is right where it stands, or in a clean copy. So does the page.
"""

import ast
import base64
import contextlib
import copy
import functools
import inspect
import itertools
import pickle
import pprint
import sys
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hazen_utils.book.clean_copy import clean_copy
from hazen_utils.book.dependencies import Statement, needed, statements
from hazen_utils.book.notebooks import Cell
from hazen_utils.judge.running.afresh import put_back, seeded
from hazen_utils.page.cells import Run, run_cell
from hazen_utils.page.lesson import Step, Supplies
from hazen_utils.page.versions import parse

_SECONDS_FOR_ANOTHER_BOX = 3
_LARGE = 20_000  # characters

# What to run, in order. A cell is the whole of the box that is being checked.
Plan = Sequence[Supplies | Statement | Cell]


@dataclass
class Variables:
    """What a plan has left. ``absent`` are the notebook's names that the page lacks."""

    names: dict[str, Any]
    absent: set[str] = field(default_factory=set)
    own_run: Run = field(default_factory=Run)


class Boxes:
    def __init__(self, steps: list[Step], answers: dict[str, str], task: str) -> None:
        place = [step.task.id for step in steps].index(task)
        self.task = steps[place].task
        self.tasks = [step.task for step in steps]
        cells = [Cell(n, answers.get(s.task.id, ""), id=s.task.id) for n, s in enumerate(steps)]
        self.own_cell, self.everyones = cells[place], statements(cells, _if_readable)
        self.own = [each for each in self.everyones if each.cell is self.own_cell]
        self.earlier = [each for each in self.everyones if each.cell.number < place]
        supplies = [step.supplies for step in steps[: place + 1]]
        self.given = {name for each in supplies for name in (*each.values, *each.code)}
        self.supplied = statements(Cell(0, c) for each in supplies for c in each.code.values())
        read = _reads([*self.everyones, *self.supplied])
        self.supplies = [_without_large(each, but=read) for each in supplies]
        # The grader's clean copy has the whole chapter, so it finds what is set up further down.
        self.later = [_only(read - self.given, step.supplies) for step in steps[place + 1 :]]
        # Supplied code may call the reader's, as the function that joins the answers does.
        called = needed(self.supplied, {self.task.function, *_reads(self.own)})
        parts = (each.function for each in self.tasks if each.id in self.task.parts)
        self.wanted = {self.task.function, *parts, *(_reads(called) - self.given)}

    @functools.cached_property
    def first_plan(self) -> Plan:
        """Run the whole box, and of the others only what it cannot do without."""
        given = self.given.union(*(s.sets for s in self.own if s.is_import or s.is_definition))
        wanted = self.wanted | _reads(self.own)
        return [*self._among_supplies(clean_copy(self.earlier, wanted, given=given)), self.own_cell]

    def other_plans(self, has_error: bool, is_too_slow: bool) -> Iterator[Plan]:
        """Yield the clean copy, any version in another box, and the notebook from its top."""
        first = {*(each for each in self.first_plan if isinstance(each, Statement)), *self.own}
        clean = clean_copy(self.everyones, self.wanted, given=self.given)
        # The box may have failed above its function, or a trial line in it may have done harm.
        has_more = (has_error and self.own) or any(_is_a_trial_line(each) for each in self.own)
        if not set(clean) <= first or (has_more and not is_too_slow):
            yield [*self.later, *self._among_supplies(clean)]
        others = [each for each in self.everyones if each not in self.own]
        if any(each.is_definition and self.task.function in each.sets for each in others):
            yield self._among_supplies(clean_copy(others, self.wanted, given=self.given))
        as_it_stands = needed([*self.earlier, *self.own], self.wanted)
        if has_error and not is_too_slow:  # no name shows the need for `sys.setrecursionlimit`
            kept = [s for s in self.earlier if s in as_it_stands or not s.is_definition]
            as_it_stands = [*kept, *self.own]
        if not all(each in first or self._adds_nothing(each) for each in as_it_stands):
            plan: list[Supplies | Statement] = []
            for number, supplies in enumerate(self.supplies):
                plan += [supplies, *(each for each in as_it_stands if each.cell.number == number)]
            yield plan

    def _adds_nothing(self, statement: Statement) -> bool:
        return statement.is_import and statement.sets <= self.given

    def _among_supplies(self, code: list[Statement]) -> Plan:
        """The chapter's variables come again after the imports, which may have had a ``*``."""
        values = [Supplies(each.values, absent=each.absent) for each in self.supplies]
        imports = [each for each in code if each.is_import]
        has_a_star = any("*" in each.sets for each in imports)
        rest = [each for each in code if not each.is_import]
        return [*self.supplies, *imports, *(values if has_a_star else []), *rest]

    def code_of(self, plan: Plan) -> list[Statement]:
        """Return the reader's statements that a plan runs."""
        others = [each for each in plan if isinstance(each, Statement)]
        return others + (self.own if self.own_cell in plan else [])

    def rested_on(self, code: list[Statement]) -> list[str]:
        """Name the other boxes that the function needs, and those between, which could override."""
        numbers = {each.cell.number for each in needed(code, self.wanted)} - {self.own_cell.number}
        numbers |= set(range(min(numbers, default=self.own_cell.number), self.own_cell.number))
        return [self.tasks[n].id for n in sorted(numbers) if not self.tasks[n].parts]

    @contextlib.contextmanager
    def running(self, plan: Plan) -> Iterator[Variables]:
        """Run a plan. Afterwards, nothing is left of what it did, even to Python's own modules."""
        variables = Variables({"__name__": "__main__", "check": _nothing, "display": _display})
        opening = list(itertools.takewhile(lambda item: isinstance(item, Supplies), plan))
        for item in opening:  # which may load more of the library
            _run(item, variables)
        imported = _imported_by([*self.supplied, *self.code_of(plan)])
        with contextlib.ExitStack() as restoring:
            restoring.callback(sys.setrecursionlimit, sys.getrecursionlimit())
            for keeper in (warnings.catch_warnings(), seeded(), put_back(imported)):
                restoring.enter_context(keeper)
            _lend_copies(imported)
            sys.breakpointhook = _no_debugger
            with put_back(imported):  # at once, because the judge needs them too
                for item in plan[len(opening) :]:
                    _run(item, variables)
            yield variables


def _run(item: Supplies | Statement | Cell, variables: Variables) -> None:
    if isinstance(item, Supplies):
        _supply(item, variables)
    elif isinstance(item, Cell):
        variables.own_run = run_cell(item.source, item.id, variables.names)
    else:
        title, source = f"{item.cell.id}, {item.line}", item.as_a_cell().source
        run_cell(source, title, variables.names, _SECONDS_FOR_ANOTHER_BOX)


def _without_large(supplies: Supplies, but: set[str]) -> Supplies:
    """Some tables take long to unpack. Small variables stay, for "Did you mean …?" to find."""
    values = {n: v for n, v in supplies.values.items() if n in but or len(v) < _LARGE}
    return replace(supplies, values=values)


def _only(names: set[str], supplies: Supplies) -> Supplies:
    values, code = (
        {n: v for n, v in kind.items() if n in names} for kind in (supplies.values, supplies.code)
    )
    return Supplies(values, code)


def _supply(supplies: Supplies, variables: Variables) -> None:
    for name in supplies.absent:
        variables.names.pop(name, None)
    variables.absent.update(supplies.absent)
    for name, value in supplies.values.items():
        try:
            variables.names[name] = pickle.loads(base64.b64decode(value))
        except Exception:  # the page's numpy may not be the one that built the site
            variables.absent.add(name)
    for name, source in supplies.code.items():
        if run_cell(source, name, variables.names).trouble:
            variables.absent.add(name)


def _imported_by(code: list[Statement]) -> list[Any]:
    """Import now whatever the code may. Return all that an assignment could then reach."""
    names: dict[str, Any] = {}
    nodes = [node for each in code for node in ast.walk(each.node)]
    lines = [ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    # numpy loads these only when they are first named.
    parts = {node.attr for node in nodes if isinstance(node, ast.Attribute)} & {"random", "linalg"}
    for line in dict.fromkeys([*lines, *(f"import numpy.{part}" for part in parts)]):
        run_cell(line, "imports", names)
    homes = {getattr(each, "__name__", "") for each in names.values() if inspect.ismodule(each)}
    homes |= {str(node.module) for node in nodes if isinstance(node, ast.ImportFrom)}
    packages = {"sys", "math", "hazen_utils", *(home.partition(".")[0] for home in homes)}
    loaded = [(name, each) for name, each in sys.modules.items() if inspect.ismodule(each)]
    modules = [each for name, each in loaded if name.partition(".")[0] in packages]
    classes = {v: None for each in modules for v in vars(each).values() if isinstance(v, type)}
    return [*modules, *classes]


def _lend_copies(owners: list[Any]) -> None:
    """A line such as ``cancer_aids.QUALITY["Well"] = 0`` must not change the case itself."""
    for case in (each for each in owners if each.__name__.startswith("hazen_utils.cases.")):
        data = {n: v for n, v in vars(case).items() if n.isupper() and isinstance(v, dict | list)}
        vars(case).update(copy.deepcopy(data))


def _is_a_trial_line(statement: Statement) -> bool:
    return not statement.is_import and not statement.is_definition


def _if_readable(source: str) -> str:
    parse(source)
    return source


def _reads(code: list[Statement]) -> set[str]:
    return set().union(*(each.reads for each in code))


def _display(*values: object) -> None:
    for value in values:
        pprint.pp(value)


def _no_debugger() -> None:
    print("The page has no debugger, so breakpoint() is skipped. Use print() to see a value.")


def _nothing(*_: object) -> None:
    pass
