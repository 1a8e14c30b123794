"""Code as people paste it, or type it after years of R: what can be mended, and what to type."""

import ast
import re
import unicodedata
from collections.abc import Iterator

from hazen_utils.page.versions import parse, with_other_quotes

_MOST_REPAIRS = 500
_LOOKALIKES = {"−": "-", "×": "*", "⋅": "*", "∗": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!="}
_LOOKALIKES |= {"。": ".", "、": ",", "【": "[", "】": "]"}
_QUOTES = {"“”„″": '"', "‘’‚′": "'"}
_FOR_A_NOTEBOOK = re.compile(r"^(\s*)(%%?[a-z]|![a-z]+ )")
_FROM_PRINT = {
    "[²³]": "Type a power as `x**2`.",
    "·": "Type `*` to multiply, or `.` for a decimal point, and not `{0}`.",
    r"[£€¥]|\$(?=\d)": "Type money as a plain number, with no `{0}` and no commas: `20000`.",
    r"^(Def|Return|For|If|Elif|Else|While|Import|From)\b": "Type `{1}`, with no capital.",
    r"^\d+\s+(?=[a-z])": "The line starts with `{0}`. If that is a line number, delete it.",
}
_FROM_R = {
    r"\bfunction\s*\(": "Start a function with `def name(x):`, and indent its lines.",
    r"\{$|^\}": "A block has no curly brackets. End its first line with `:`, and indent the rest.",
    r"<<?-|-> *\w+$": "To give a variable a value, type `name = value`, with no arrow.",
    r"\b(is|as)\.\w+\(": "A name has no dot in it. For `is.na(x)`, type `np.isnan(x)`.",
    r"%\*%": "To multiply matrices, type `@` and not `%*%`.",
    r"%in%": "Type `in`, and not `%in%`.",
    r"%%|%/%": "For a remainder type `%`, and for a whole-number division type `//`.",
    r"%>%|\|>": "There is no pipe. Write `g(f(x))`.",
    r"&&|\|\||![\w(]": "Type `and`, `or` and `not`, and not `&&`, `||` and `!`.",
    r"\belse if\b": "Type `elif`, and not `else if`.",
    r"\w\$\w": 'To look up a name, type `table["name"]` and not `table$name`.',
    r"\bfor\s*\(\w+ in |\bin \w+:\w": "A loop starts like `for i in range(n):`, and counts from 0.",
}
_NAMES_IN_R = {
    **{"TRUE": "True", "FALSE": "False", "NULL": "None", "NA": "math.nan", "Inf": "math.inf"},
    **{"c": "[1, 2, 3]", "length": "len(x)", "nrow": "len(x)", "ncol": "len(x[0])"},
    **{"names": "list(x)", "rep": "[x] * n", "seq": "range(start, stop)", "seq_len": "range(n)"},
    **{"seq_along": "range(len(x))", "numeric": "np.zeros(n)", "ifelse": "a if test else b"},
    **{"rowSums": "x.sum(axis=1)", "colSums": "x.sum(axis=0)", "rbind": "np.vstack([a, b])"},
    **{"solve": "np.linalg.solve(a, b)", "t": "x.T", "cat": "print(x)", "paste": 'f"{a} {b}"'},
}


def mended(source: str) -> tuple[str, list[str]]:
    """Return the code with its harmless faults put right, and a sentence about each kind.

    Only what Python stumbles on is touched, so no string and no working line ever changes.
    """
    done = []
    for _ in range(_MOST_REPAIRS):
        error = syntax_error(source)
        repairs = _repairs(source, error) if error else ()
        repair = next((each for each in repairs if each[0] != source), None)
        if repair is None:
            break
        source = repair[0]
        done.append(repair[1])
    return source, list(dict.fromkeys(done))


def syntax_error(source: str) -> SyntaxError | None:
    try:
        parse(source)
    except SyntaxError as error:
        return error
    return None


def what_to_type(source: str, error: SyntaxError) -> str:
    """Advise on a line that Python cannot read, if it is written as in R or in print."""
    line = "".join(source.split("\n")[(error.lineno or 1) - 1 :][:1])
    code = _code_of(line).strip()
    if isinstance(error, TabError) or (isinstance(error, IndentationError) and "\t" in source):
        return "Your lines are indented with both tabs and spaces. Put spaces in place of each tab."
    for pattern, words in _FROM_PRINT.items():
        if found := re.search(pattern, code):
            return words.format(found[0].strip(), found[0].strip().lower())
    # A dict may open or close at the end of a line, but not straight after a round bracket.
    code = code if re.search(r"(\)|else|repeat) *\{$|^\} *else", code) else code.strip("{}")
    advice = [words for pattern, words in _FROM_R.items() if re.search(pattern, code)]
    return " ".join(["This line looks like R.", *advice]) if advice else ""


def in_place_of(name: str, line: str) -> str:
    """Advise on a name that Python does not have, if the line uses it as R would."""
    if dotted := re.search(rf"(?m): {re.escape(name)}\.(\w+) *=(?!=)", line):
        return f"In Python a name has no dot in it. Type `{name}_{dotted[1]}`."
    if re.search(rf": {re.escape(name)} *<<?-", line):
        return "To give a variable a value, type `=`. Python reads R's `x <- 1` as `x < -1`."
    is_as_in_r = name[:1].isupper() or re.search(rf"(?<![\w.]){re.escape(name)}\(", line)
    if name not in _NAMES_IN_R or not is_as_in_r:
        return ""
    return f"`{name}` is from R. In Python, type `{_NAMES_IN_R[name]}`."


def _repairs(source: str, error: SyntaxError) -> Iterator[tuple[str, str]]:
    lines, place = source.split("\n"), (error.lineno or 1) - 1
    line = "".join(lines[place : place + 1])

    def with_line(text: str) -> str:
        return "\n".join([*lines[:place], text, *lines[place + 1 :]])

    for at, character in enumerate(_code_of(line)):
        before, after = line[:at], line[at:]
        if curly := next((each for each in _QUOTES if character in each), ""):
            rest = _straightened("\n".join([after, *lines[place + 1 :]]), curly)
            yield "\n".join([*lines[:place], before + rest]), "Curly quotes are now plain."
        if not character.isascii() and (plain := _plain(character)) is not None:
            now = {"": "gone", " ": "a plain space", "\n": "a new line"}.get(plain, f"`{plain}`")
            told = f"Each {unicodedata.name(character, 'hidden sign').lower()} is now {now}."
            yield with_line(before + plain + after[1:]), told
    if isinstance(error, IndentationError):
        yield _without_tabs(source), "Each tab is now spaces."
        indent = re.search(r"(?m)^([^\S\n]*)[^\s#]", source)
        if indent and indent.start() == len("\n".join([*lines[:place], ""])):
            moved = re.sub(rf"(?m)^[^\S\n]{{{len(indent[1])}}}", "", source)
            yield moved, "The whole answer was indented, and has been moved to the left."
    if line.lstrip().startswith("```"):
        yield with_line(""), "The lines of backticks around the code are gone."
    if re.match(r"\s*(>>>|In \[\d*\]:)", line):
        bare = re.sub(r"(?m)^ *(>>>|In \[\d*\]:|\.\.\.:?)( |$)", "", source)
        yield bare, "The prompts at the starts of the lines are gone."
    if "\\_" in _code_of(line):
        yield with_line(line.replace("\\_", "_")), "Each `\\_` is now `_`."
    timed = re.sub(r"^(\s*)%time +(?=\S)", r"\1", line)
    skipped = _FOR_A_NOTEBOOK.sub(r"\1# \2", line)
    for text in (timed, skipped):
        yield (
            with_line(text),
            "Commands that start with `%` or `!` need a notebook, and are skipped.",
        )
    yield with_other_quotes(source), "Quotes inside an f-string now differ from those around it."


def _straightened(text: str, curly: str) -> str:
    """Give plain quotes to the string that the text starts with. An apostrophe does not end it."""
    quote = f"[{curly}{_QUOTES[curly]}]"
    found = re.match(rf"(?s)({quote}{{3}})(.*?){quote}{{3}}", text)
    found = found or re.match(rf"({quote})(.*?){quote}(?![a-z])", text)
    if not found:
        return text
    plain = _QUOTES[curly] * len(found[1])
    return f"{plain}{found[2]}{plain}{text[found.end() :]}"


def _without_tabs(source: str) -> str:
    """A tab may have stood for four spaces or for eight. If both make sense, leave it."""
    four, eight = (
        re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(width), source)  # noqa: B023
        for width in (4, 8)
    )
    if syntax_error(four) or syntax_error(eight):
        return four if syntax_error(eight) else eight
    return four if ast.dump(parse(four)) == ast.dump(parse(eight)) else source


def _code_of(line: str) -> str:
    """Blank out the line's strings and its comment."""
    return re.sub(r"""(["'])(?:\\.|[^\\])*?\1|#.*""", lambda text: " " * len(text[0]), line)


def _plain(character: str) -> str | None:
    """Return what a keyboard would have typed, if that is beyond doubt."""
    kind = unicodedata.category(character)
    if unicodedata.decomposition(character).startswith("<wide>"):
        return unicodedata.normalize("NFKC", character)
    return {"Zs": " ", "Cf": "", "Pd": "-", "Zl": "\n", "Zp": "\n"}.get(
        kind, _LOOKALIKES.get(character)
    )
