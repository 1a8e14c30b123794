import ast
import random
import textwrap

import pytest

from hazen_utils.page.mending import mended, syntax_error, what_to_type
from tests.browser.answering import model_code
from tests.the_course import EXERCISES

PLAIN = 'def f(a):\n    """It\'s\n    long."""\n    if a <= 2:\n        return {"b": (a - 1) * 2}\n'
AS_PASTED = {
    "no-break spaces": PLAIN.replace("    if a ", "\xa0\xa0\xa0\xa0if\xa0a\u202f"),
    "unseen characters": PLAIN.replace("def", "\ufeffdef").replace("(a)", "(\u200ba\xad)"),
    "a minus sign": PLAIN.replace("-", "−"),
    "a dash": PLAIN.replace("-", "–"),
    "printed signs": PLAIN.replace("<=", "≤").replace("*", "×"),
    "curly quotes": PLAIN.replace('"b"', "“b”"),
    "a curly docstring": PLAIN.replace('"""', "“““", 1).replace('"""', "”””"),
    "full width": PLAIN.translate(str.maketrans("():{}1", "（）：｛｝１")),
    "tabs among spaces": PLAIN.replace("    if", "\tif"),
    "all indented": textwrap.indent(PLAIN, "    "),
    "all indented by a tab": textwrap.indent(PLAIN, "\t"),
    "indented, with no-break spaces": textwrap.indent(PLAIN, "\xa0\xa0"),
    "fenced": f"```python\n{PLAIN}```",
    "prompts": ">>> " + PLAIN.strip().replace("\n", "\n... "),
    "numbered prompts": "In [1]: " + PLAIN.strip().replace("\n", "\n   ...: "),
    "a tab of eight": PLAIN.replace("        return", "\treturn"),
    "line separators": PLAIN.replace(":\n", ":\u2028"),
    "magics": f"%%time\n%matplotlib inline\n!pip install numpy\n{PLAIN}",
}


@pytest.mark.parametrize("pasted", AS_PASTED.values(), ids=list(AS_PASTED))
def test_pasted_code_is_mended_and_the_reader_is_told(pasted):
    source, told = mended(pasted)
    assert ast.dump(ast.parse(source)) == ast.dump(ast.parse(PLAIN))
    assert told


def test_every_answer_is_left_alone_and_comes_back_from_a_pdf():
    chance = random.Random(1)
    swaps = {" ": "\xa0", "-": "−", "(": "（", ")": "）", ",": "，"}
    for code in map(model_code, EXERCISES):
        plain = ast.unparse(ast.parse(code))
        assert mended(code) == (code, [])
        lines = [
            line
            if "'" in line or '"' in line or chance.random() < 0.7
            else "".join(swaps.get(letter, letter) for letter in line)
            for line in plain.split("\n")
        ]
        if all(line.count('"""') != 1 for line in lines):  # a docstring's inside is not mended
            assert mended("\n".join(lines))[0] == plain


@pytest.mark.parametrize(
    "kept", ['"a − b “c”"  # ×', "(7\n% 2)", "(1\n!= 2)", '"""\n%time\n\t>>> a\n"""']
)
def test_what_python_can_read_is_never_touched(kept):
    assert mended(f"x = {kept}\ny = −1")[0] == f"x = {kept}\ny = -1"


@pytest.mark.parametrize(
    "code", ["x = a²", "x = 1\n    y = 2", "x = 5 €", "x = “a", "if a:\n    if b:\n        c\n\td"]
)
def test_what_is_in_doubt_is_still_an_error(code):
    assert syntax_error(mended(code)[0])


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("f <- function(x) {\n  x\n}", "`def name(x):`"),
        ("for (i in 1:n) {\n  x\n}", "range(n)"),
        ("x = a %*% b", "`@`"),
        ("x = a && b", "`and`"),
        ("x = brief$rate", 'table["name"]'),
        ("if a:\n    b\nelse if c:\n    d", "`elif`"),
        ("x = a²", "x**2"),
        ("x = £20,000", "no `£`"),
        ("Def f(x):\n    pass", "`def`"),
        ("a + b -> c", "no arrow"),
        ("if a:\n    if b:\n        c\n\td", "both tabs and spaces"),
    ],
)
def test_the_reader_is_told_what_to_type(code, words):
    assert words in what_to_type(code, syntax_error(code))


@pytest.mark.parametrize(
    "code", ["x = {\n  'a': 1", "if x > 1  # a <- b", "x = '$a && b' 3", "x = 1\n}"]
)
def test_a_slip_in_python_is_not_called_r(code):
    assert what_to_type(code, syntax_error(code)) == ""


def test_an_apostrophe_stays_inside_its_string():
    assert mended("print(‘the drug’s ICER’, ‘b’)")[0] == "print('the drug’s ICER', 'b')"
