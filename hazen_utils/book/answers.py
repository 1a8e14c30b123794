"""A solution notebook's answers, as functions."""

import ast
import contextlib
import io
import linecache
import warnings
from typing import Any

from hazen_utils.book.chapters import Chapter
from hazen_utils.book.dependencies import Statement, checks_in, defines, needed, statements
from hazen_utils.book.variants import SOLUTION_TAG
from hazen_utils.user_error import UserError


def behind(chapter: Chapter, name: str) -> list[Statement]:
    """Return the statements that a function of the solution depends on, up to its check."""
    checked = (cell.number for cell in chapter.cells if name in dict(checks_in(cell)).values())
    above = statements(chapter.cells[: next(checked, None)])
    # A cell that learners are not given may add a name, but must not change one that they have.
    given = {name for each in above if SOLUTION_TAG not in each.cell.tags for name in each.sets}
    seen = [s for s in above if SOLUTION_TAG not in s.cell.tags or not s.sets & given]
    return needed(seen, [name])


class Answers:
    """``answers.cohort_trace`` is that function of the notebook, as it stands at its check.

    Only the statements that it depends on are run, when it is first asked for.
    """

    def __init__(self, chapter: Chapter) -> None:
        self._chapter = chapter

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        # Under the key's name, the judge knows it for reference code.
        setattr(self, name, value := self._value(name, {"__file__": str(self._chapter.key)}))
        return value

    def as_a_learners(self, name: str) -> Any:
        """Return the function as if a learner had written it, so that it can be judged."""
        return self._value(name, {})

    def _value(self, name: str, names: dict[str, Any]) -> Any:
        names["__name__"] = "solution"
        for statement in behind(self._chapter, name):
            self._run(statement, names)
        if name not in names:
            raise UserError(self._why_missing(name))
        return names[name]

    def _why_missing(self, name: str) -> str:
        for cell in self._chapter.cells:
            try:
                ast.parse(cell.source if cell.kind == "code" and defines(cell.source, name) else "")
            except SyntaxError as error:
                return (
                    f"{self._chapter.path}, cell {cell.number}, line {error.lineno}: {error.msg}."
                )
        return f"{self._chapter.path} does not define `{name}`."

    def _run(self, statement: Statement, names: dict[str, Any]) -> None:
        path, cell = self._chapter.path, statement.cell
        file = f"{path}, cell {cell.number}"
        linecache.cache[file] = (len(cell.source), None, cell.source.splitlines(True), file)
        try:
            with (
                contextlib.chdir(path.parent),  # where its data files are
                contextlib.redirect_stdout(io.StringIO()),
                warnings.catch_warnings(action="ignore"),
            ):
                exec(compile(ast.Module([statement.node], []), file, "exec"), names)
        except Exception as error:
            problem = f"{type(error).__name__}: {error}"
            raise UserError(f"{file}, line {statement.line}: {problem}") from error
