"""Plain words for the errors that beginners meet, whose own messages rarely name the cause."""

import ast
import builtins
import difflib
import math
import re
import reprlib
import statistics
from collections.abc import Iterable

import numpy as np

from hazen_utils.judge.key import Function, Inputs
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.scene import UNKNOWN, Scene, kind_of
from hazen_utils.judge.running.source import parsed
from hazen_utils.judge.verdict import Cause

_MODULES = {"math": math, "statistics": statistics, "np": np, "np.linalg": np.linalg}
_INSTEAD = {
    "a dict": "A dict cannot be used as a number: work on its entries, one name at a time.",
    "a list": "A list does not do arithmetic entry by entry: loop over it, or make it an array.",
    "a tuple": "A comma makes a tuple, also in a number such as `20,000`, and so does `.items()`.",
    "a set": "Curly brackets make a set unless each entry has a colon, as in `{name: number}`.",
    "text": "A name is not a number. Looping over a dict gives its names, and not their values.",
    "None": "A function with no `return` gives None, and so do `.append` and a `.get` that misses.",
    "a function": "A function gives its result only when it is called, with round brackets.",
}
_TYPES = {"dict": "a dict", "list": "a list", "tuple": "a tuple", "set": "a set", "str": "text"}
_TYPES |= {"NoneType": "None", "function": "a function", "method": "a function"}
# By a pattern in the error's text: the cause's name, what to say, and the kinds of value to blame.
_BY_TEXT: dict[str, tuple[str, str, tuple[str, ...]]] = {
    r"for \^|bitwise_xor": ("^ for a power", "In Python a power is `**`, not `^`.", ()),
    r"takes \d.* positional|missing \d+ required|unexpected keyword|at most \d+ argument": (
        "wrong arguments",
        "A function is called with other arguments than it takes. The error below names it.",
        (),
    ),
    r"Cannot interpret '\d+' as a data type": (
        "shape without brackets",
        "numpy takes a shape as one argument, in brackets of its own, and the next as a type.",
        (),
    ),
    r"arrays can be converted to Python scalars|must be real number, not list": (
        "math on an array",
        "The functions of `math`, like `float`, take one number. Those of numpy take many.",
        ("an array", "a list"),
    ),
    r"truth value of an? (array|Series)": (
        "array in a condition",
        "A condition needs one yes or no, and comparing an array gives one for every entry. "
        "Python's own `max` and `min` compare in that way too.",
        ("an array",),
    ),
    r"values to unpack|cannot unpack": (
        "unpacked wrongly",
        "The names before `in` or `=` do not match the number of values. Looping over a dict "
        "gives only its keys: `.items()` gives keys and values together.",
        (),
    ),
    r"(int|float\d*)' object is not iterable|(int|float\d*)' has no len": (
        "number used as a list",
        "This line needs several values, and has a single number. To count, use `range`.",
        ("a single number",),
    ),
    r"(float\d*)' object cannot be interpreted as an integer|indices must be .* not .*float": (
        "fraction used as a count",
        "A count or a position must be a whole number, and `/` never gives one.",
        (),
    ),
    r"(list|dict|ndarray|str)' object cannot be interpreted as an integer": (
        "container used as a count",
        "This line needs a count, and is given the items themselves. `len` counts them.",
        ("a list", "a dict", "an array", "text"),
    ),
    r"changed size during iteration": (
        "dict changed while in use",
        "You add to a dict, or take from it, while you are looping over it. Fill a new one.",
        (),
    ),
    r"(min|max)\(\) (arg is an empty|iterable argument is empty)|argm.. of an empty": (
        "nothing left to choose from",
        "You ask for the smallest or largest of nothing. Should it be empty here?",
        (),
    ),
    r"Cannot cast ufunc .* to dtype\('int": (
        "array of whole numbers",
        "This array was made of whole numbers, and cannot hold fractions. Start from `0.0`.",
        (),
    ),
    r"inhomogeneous|array element with a sequence": (
        "rows of different shapes",
        "An array's rows must all be alike, and each place in one holds a single number.",
        (),
    ),
    r"broadcast|mismatch in its core dimension|not aligned|enough dimensions|same number of dim": (
        "shapes do not fit",
        "This line combines arrays whose shapes do not fit. Print the `.shape` of each.",
        (),
    ),
    r"unhashable type": (
        "container used as a key",
        "A list, dict or array cannot be a dict's key, go in a set, or be remembered by a cache.",
        (),
    ),
    r"'(tuple|str|range)' object does not support item assignment": (
        "cannot be changed",
        "A tuple, a range and text cannot be changed once they are made. Use a list or a dict.",
        (),
    ),
    r"Singular matrix": (
        "matrix with no inverse",
        "This matrix has no inverse, so it is not the one that you need. Check how you build it.",
        (),
    ),
    r"must be square|must be at least two-dimensional|must be 1- or 2-d|AxisError": (
        "wrong number of dimensions",
        "This line needs an array of another shape than it has. Print its `.shape`.",
        (),
    ),
    r"math domain error|expected a (positive|nonnegative) input": (
        "root or logarithm of a negative",
        "A logarithm needs a number above 0, and a square root one that is not negative.",
        (),
    ),
    r"^OverflowError": (
        "number too large",
        "A number has grown too large to hold. Check the signs, and what is raised to a power.",
        (),
    ),
    r"is not in list|x not in list": (
        "not in the list",
        "This line looks for something in a list that does not have it.",
        (),
    ),
    r"could not convert string to float|ufunc .* (loop with signature|input types)": (
        "text used as a number",
        "This line needs numbers, and has names or other things. A dict gives its names unless "
        "you ask for `.values()`.",
        (),
    ),
    r"^RecursionError": (
        "endless recursion",
        "It calls itself without end, or too deeply. Each call must come nearer to a base case.",
        (),
    ),
}
_SAYS_ALL = ("^ for a power", "shape without brackets")


def cause_of(error: BaseException, function: Function, arguments: Inputs) -> Cause | None:
    """Say what an error shows for certain. Most say nothing of the remedy, so are not complete."""
    scene, text = Scene(error, function, arguments), f"{type(error).__name__}: {error}"
    if isinstance(error, NameError):
        return _unknown_name(error, scene)
    if isinstance(error, KeyError):  # its text is the learner's own key, and could say anything
        return _missing_key(scene)
    for pattern, (name, message, kinds) in _BY_TEXT.items():
        if re.search(pattern, text):
            blamed = scene.first_that_is(*kinds)
            return Cause(
                name, f"Here {blamed}. {message}" if blamed else message, complete=name in _SAYS_ALL
            )
    for reader in (_past_the_end, _wrong_kind, _bad_arithmetic, _refused):
        if cause := reader(scene):
            return cause
    return None


def _nearest(name: object, names: Iterable[object]) -> str:
    known = {each.casefold(): each for each in names if isinstance(each, str) and each != name}
    near = difflib.get_close_matches(str(name).casefold(), known, n=1, cutoff=0.8)
    return known[near[0]] if near else ""


def _unknown_name(error: NameError, scene: Scene) -> Cause:
    name = "".join(re.findall(r"'(\w+)'", str(error))[:1])
    if "cannot access" in str(error):
        message = f"`{name}` has no value yet when this line runs. Give it one before it is used."
        return Cause("variable used too soon", message, complete=False)
    own = [*scene.arguments, *(scene.frame.f_locals if scene.frame else ())]
    homes = [f"`{home}.{name}`" for home, module in _MODULES.items() if hasattr(module, name)]
    if name in (*_MODULES, "pd", "numpy", "pandas", "itertools", "copy", "random"):
        message = f"`{name}` has not been imported under that name. Import it first."
        return Cause("import missing", message)
    if near := _nearest(name, own):
        return Cause("name misspelt", f"There is no `{name}` here. Did you mean `{near}`?")
    # A missing variable may be called `trace` or `matrix`, as one of numpy's functions is.
    code = ast.walk(parsed(scene.frame.f_code)) if scene.frame else ()
    is_called = any(isinstance(n, ast.Call) and ast.unparse(n.func) == name for n in code)
    if homes and (is_called or name in ("e", "pi", "inf")):
        return Cause("module left out", f"`{name}` is not built into Python. There is {homes[0]}.")
    if name in packing.words_in(list(filter(_is_plain, scene.arguments.values()))):
        return Cause("quotes left out", f"Without quotes, `{name}` is a variable and not a name.")
    if near := _nearest(name, [*(scene.frame.f_globals if scene.frame else ()), *vars(builtins)]):
        return Cause("name misspelt", f"There is no `{name}` here. Did you mean `{near}`?")
    return Cause(
        "name not defined",
        f"There is no `{name}` here. It is not one of the function's arguments, and no line "
        "defines it. In a notebook, the cell that defines it may not have been run.",
        complete=False,
    )


def _is_plain(value: object) -> bool:
    return isinstance(value, dict | list | str)


def _missing_key(scene: Scene) -> Cause | None:
    if not isinstance(scene.error, KeyError) or not scene.error.args:
        return None
    key, node = scene.error.args[0], scene.node
    if not isinstance(node, ast.Subscript) or not isinstance(held := scene.value(node.value), dict):
        return Cause("missing key", f"You look up {key!r}, and it is not there.", complete=False)
    code, source = f"`{ast.unparse(node.value)}`", scene.comes_from(node.value)
    name, message = "missing key", f"{code} has no entry for {reprlib.repr(key)}."
    if isinstance(key, int | np.integer) and all(isinstance(each, str) for each in held):
        name, why = (
            "position used as a key",
            "It is a dict, so look up its entries by name and not by position.",
        )
    elif near := _nearest(key, held):
        why = f"Did you mean {near!r}?"
    elif source == "notebook":
        name = "notebook variable used"
        why = (
            "It is from outside the function, and the check tries other models: use the arguments."
        )
    elif isinstance(node.slice, ast.Constant):
        name = "name typed in"
        why = f"Its keys are {reprlib.repr(list(held))}. Take names from the arguments if you can."
    elif source == "argument":
        why = f"Its keys are {reprlib.repr(list(held))}. Is the name wrong, or may it be missing?"
    else:
        why = "Nothing has been stored under that name by the time that this line runs."
    return Cause(name, f"{message} {why}", complete=False)


def _past_the_end(scene: Scene) -> Cause | None:
    if not isinstance(scene.error, IndexError) or not re.search("out of", str(scene.error)):
        return None
    message = "This line asks for a position that is not there."
    if isinstance(scene.node, ast.Subscript):
        held, code = scene.value(scene.node.value), f"`{ast.unparse(scene.node.value)}`"
        if isinstance(held, np.ndarray) and held.ndim > 1:
            message += f" {code} has the shape {held.shape}, and positions start at 0."
        elif isinstance(held, list | tuple | np.ndarray):
            last = f"its last position is {len(held) - 1}" if len(held) else "it is empty"
            message += f" Here {code} has a length of {len(held)}, so {last}."
    return Cause("position past the end", message, complete=False)


def _wrong_kind(scene: Scene) -> Cause | None:
    """Something is called, indexed or asked for a method as if it were another kind of thing."""
    node, text = scene.node, str(scene.error)
    if isinstance(node, ast.Call) and "not callable" in text:
        value = scene.value(node.func)
        if callable(value) or (value is UNKNOWN and isinstance(node.func, ast.Name)):
            return None  # it is one of its arguments that cannot be called
        code, kind = f"`{ast.unparse(node.func)}`", kind_of(value)
        if isinstance(node.func, ast.Name) and hasattr(builtins, node.func.id):
            message = f"A variable called {code} hides Python's own {code}. Give it another name."
            return Cause("name shadowed", message)
        why = "To multiply, write `*`." if re.search("int|float", text) else "To look up, use `[]`."
        message = f"{code} is {kind or 'a value'}, and round brackets call it as a function. {why}"
        return Cause("value called as a function", message)
    part, use = None, ""
    if isinstance(node, ast.Subscript) and re.search("subscript|indices|index|item assi", text):
        index = kind_of(scene.value(node.slice))
        part, use = node.value, f"which cannot be indexed {f'by {index}' if index else 'like that'}"
    elif isinstance(scene.error, AttributeError) and not scene.library:
        owner, name = scene.error.obj, scene.error.name
        near = _nearest(name, dir(owner))
        hint = f" Did you mean `{near}`?" if near else ""
        parts = ast.walk(node) if node else ()
        part = next(
            (p.value for p in parts if isinstance(p, ast.Attribute) and p.attr == name), None
        )
        what = f"`{ast.unparse(part)}`" if part else "it"
        message = f"Here {what} is {kind_of(owner)}, which has no `.{name}`.{hint}"
        return Cause("wrong kind of value", message, complete=False)
    if part is None or scene.value(part) is UNKNOWN:
        return None
    message = f"Here `{ast.unparse(part)}` is {kind_of(scene.value(part))}, {use}."
    return Cause("wrong kind of value", message, complete=False)


def _bad_arithmetic(scene: Scene) -> Cause | None:
    node, text = scene.node, str(scene.error)
    if isinstance(scene.error, ZeroDivisionError):
        by = "something"
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            by = f"`{ast.unparse(node.right)}`"
        return Cause("division by 0", f"You divide by {by}, which is 0 here.", complete=False)
    is_arithmetic = "operand type|multiply sequence|only concatenate|not supported between|convert"
    if not isinstance(scene.error, TypeError) or not re.search(is_arithmetic, text):
        return None
    named = [_TYPES[word] for word in re.findall(r"\w+", text) if word in _TYPES]
    named += ["a list", "a tuple", "text"] * ("multiply sequence" in text)
    named += ["a function"] * ("builtin_function_or_method" in text)
    for kind in named:
        if blamed := scene.first_that_is(kind):
            message = f"Here {blamed}. {_INSTEAD[kind]}"
            return Cause(f"arithmetic on {kind}", message, complete=False)
    if "dict_values" in text or "range" in text:
        named = ["a list"]
    if named and "multiply sequence" not in text:
        message = f"This line does arithmetic on {named[0]}. {_INSTEAD[named[0]]}"
        return Cause(f"arithmetic on {named[0]}", message, complete=False)
    return None


def _refused(scene: Scene) -> Cause | None:
    if isinstance(scene.error, ValueError) and scene.library.startswith("hazen_utils.models"):
        message = f"The library refuses what this line gives it: {str(scene.error)[:300]}"
        return Cause("model refused", message, complete=False)
    return None
