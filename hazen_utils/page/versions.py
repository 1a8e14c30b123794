"""The page's Python is newer than a notebook's or a grader's may be. This finds where it shows."""

import ast
import contextlib
import importlib
import inspect
import io
import sys
import tokenize
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

OLDEST = (3, 11)
_WATCHED = (
    *("builtins", "math", "cmath", "statistics", "random", "fractions", "decimal", "itertools"),
    *("functools", "collections", "operator", "heapq", "bisect", "copy", "dataclasses", "typing"),
    *("numpy", "numpy.linalg", "numpy.random"),
)
_ELSEWHERE = "in a notebook, or when your work is graded"
_NEWER_F_STRING = (
    "before Python 3.12, the curly brackets of an f-string cannot hold its own kind of quote, a "
    "backslash, a comment or a new line. Work the value out on a line of its own"
)


def parse(source: str, file: str = "<answer>") -> ast.Module:
    """Read code as the oldest Python that the course runs on would, or raise ``SyntaxError``."""
    try:
        with warnings.catch_warnings(action="ignore"):
            module = ast.parse(source, file, feature_version=OLDEST)
    except (ValueError, RecursionError, MemoryError) as error:
        raise SyntaxError(str(error)) from None
    for token in _too_new_in_f_strings(source):
        line, column = token.start
        raise SyntaxError(_NEWER_F_STRING, (file, line, column + 1, source.split("\n")[line - 1]))
    return module


def with_other_quotes(source: str) -> str:
    """Turn ``f"{q["Well"]}"`` into ``f"{q['Well']}"``."""
    lines = source.split("\n")
    for token in _too_new_in_f_strings(source):
        (line, start), (last, end), text = token.start, token.end, token.string
        other = {'"': "'", "'": '"'}.get(text[:1])
        if token.type == tokenize.STRING and other and line == last and other not in text:
            old = lines[line - 1]
            lines[line - 1] = f"{old[:start]}{text.replace(text[0], other)}{old[end:]}"
    return "\n".join(lines)


def names_here() -> dict[str, list[str]]:
    """List what this Python has. A site sends the page the list of the Python that built it."""
    return {module: dir(importlib.import_module(module)) for module in _WATCHED}


def cautions(
    code: Iterable[ast.AST], names: Mapping[str, Any], built_with: Mapping[str, Sequence[str]]
) -> list[str]:
    """Say what ran here, among these ``names``, that may fail in an older Python."""
    nodes, found = [node for each in code for node in ast.walk(each)], []
    for module, name in _taken_from_modules(nodes, names):
        if module in built_with and name not in built_with[module]:
            found.append(
                f"`{module}.{name}` is new, and may be missing {_ELSEWHERE}. Your answer would "
                "then fail, so do without it."
            )
    for node in nodes:
        hint = getattr(node, "annotation", None) if isinstance(node, ast.arg) else None
        hint = node.returns if isinstance(node, ast.FunctionDef) else hint
        read = {each.id for each in ast.walk(hint) if isinstance(each, ast.Name)} if hint else set()
        for name in sorted(read - {*names, *built_with.get("builtins", read)}):
            found.append(
                f"`{name}` is in a type hint, but has not been imported. Before Python 3.14, a "
                "notebook stops there with an error. Import it, or delete the hint."
            )
    return list(dict.fromkeys(found))


def _taken_from_modules(
    nodes: list[ast.AST], names: Mapping[str, Any]
) -> Iterator[tuple[str, str]]:
    known = dict(names)
    for line in (ast.unparse(node) for node in nodes if isinstance(node, ast.Import)):
        with contextlib.suppress(Exception):
            exec(line, known)  # it may be inside a function

    def value(node: ast.AST) -> object:
        if isinstance(node, ast.Attribute):
            owner = value(node.value)
            return getattr(owner, node.attr, None) if inspect.ismodule(owner) else None
        return known.get(node.id) if isinstance(node, ast.Name) else None

    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            taken = {alias.name for alias in node.names}
            if "*" in taken:
                read = {each.id for each in nodes if isinstance(each, ast.Name)}
                module = getattr(sys.modules.get(str(node.module)), "__dict__", {})
                taken = {name for name in read & {*module} if names.get(name) is module[name]}
            yield from ((str(node.module), name) for name in sorted(taken))
        elif isinstance(node, ast.Attribute) and inspect.ismodule(owner := value(node.value)):
            yield owner.__name__, node.attr


def _too_new_in_f_strings(source: str) -> Iterator[tokenize.TokenInfo]:
    """Before 3.12 an f-string is one token, and Python itself refuses these."""
    quotes: list[str] = []  # those of each f-string that is open
    with contextlib.suppress(SyntaxError, tokenize.TokenError, ValueError):
        for token in tokenize.generate_tokens(io.StringIO(source).readline):
            kind, text = tokenize.tok_name[token.type], token.string
            if kind == "FSTRING_END":
                quotes.pop()
            around = quotes[:-1] if kind == "FSTRING_MIDDLE" else quotes
            breaks_line = kind == "NL" and any(len(quote) == 1 for quote in around)
            if around and (
                kind == "COMMENT" or breaks_line or any(q in text for q in [*around, "\\"])
            ):
                yield token
            if kind == "FSTRING_START":
                quotes.append(text.lstrip("fFrR"))
