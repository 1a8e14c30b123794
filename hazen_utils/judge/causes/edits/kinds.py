"""The kinds of slip, in the order in which they are tried, and what to say without saying how.

An edit may only make up for a slip elsewhere, so most words describe the edit or ask a question.
"""

from enum import Enum


class Kind(Enum):
    REMEMBERS = (
        "kept from an earlier call",
        "It stores results that last after the call, so the next call starts from them.",
    )
    NOTEBOOK = (
        "notebook variable used",
        "It uses a variable from outside the function, which does not change with the arguments.",
    )
    ROUNDING = "rounded too soon", "It rounds, and the lost digits matter."
    SHARED = "one object under two names", "Does it need its own copy of a list, dict or array?"
    SHADOWED = "name used twice", "It gives a new meaning to a name whose old one is still needed."
    INDEX = "position found by value", "`.index` finds the first equal value, which may be another."
    SET = "equal values lost", "It makes a set, which keeps only one of any values that are equal."
    NEEDLESS = "step that does not belong", "The change removes a step or a condition."
    ACCUMULATE = "running total", "Should it replace the old value, or build on it? And how?"
    START = "wrong starting value", "What values should it start from?"
    BRACKETS = (
        "brackets",
        "Check the brackets. Python works out `**` first, then `*`, `/` and `@`, then `+` and `-`.",
    )
    LOOP = "inside or outside a loop", "Should it run once, or each time that the loop repeats?"
    BRANCH = "inside or outside an if", "Should it run always, or only when the condition is true?"
    TERM = "inside or outside a loop", "Should all of it be added each time, or part only once?"
    UNFINISHED = "total used too soon", "It uses a total that its loop has not finished building."
    JUMP = "loop left too soon", "Should the whole loop end there, or go on to its next item?"
    CHAIN = "cases that overlap", "Should it be tested when the `if` above it was true?"
    END = "wrong end of a list", "Does it need the first entry, or the latest?"
    BOUND = (
        "off by one",
        "Check where the counting starts and stops. Python counts from 0 and stops before the end.",
    )
    SLICE = "one entry for many", "Does it need one entry, or a range of entries?"
    COMPARISON = "wrong comparison", "Check the condition: when exactly should it be true?"
    AXIS = "wrong axis", "Should it work down the columns, along the rows, or on the whole array?"
    STAGES = "wrong axis", "It works on the whole array at once. Should it go row by row first?"
    EXTRA = "something too many", "The change removes a term, a factor or a step."
    OPERATOR = "wrong operator", "The change is to use a different operator."
    VARIABLE = "wrong variable", "The change is to use a different variable."
    SWAP = "the wrong way round", "The change swaps two things."
    SIGN = "wrong sign", "The change is to a plus or a minus sign."
    REVERSED = "order reversed", "The change takes things in the opposite order."
    ORDER = "steps out of order", "The change moves it. What must happen before what?"
    FUNCTION = "wrong function", "The change is to use a different function or method."
    WHOLE = "array of whole numbers", "It makes whole numbers, where fractions must be kept."
    WORD = "wrong name", "The change is to one of the names in quotes."
    NUMBER = "wrong number", "The change is to use a different number."
    TYPED_IN = (
        "value typed in",
        "The change takes a value from the arguments, in place of typing it.",
    )
    DEFAULT = "entry that may be missing", "It looks up an entry that is not always there."
    PARTS = "wrong part of a container", "Does it need the names, the values, or the positions?"
    UNUSED = "result not kept", "What it works out is not kept, or is not passed on."
    CONDITION = "case not left out", "The change leaves out one case."
    PHRASE = "wrong quantity", "The change is to use a different quantity."
    MISSING = "something left out", "The change adds a term, a factor or a step."


# These can put in a second slip that cancels the first, such as a division after a stray factor.
MAY_CANCEL = {Kind.SIGN, Kind.PHRASE, Kind.MISSING}
# A slip of one of these kinds can often be made up for by an edit of another, further on.
PLAIN = {
    *(Kind.BOUND, Kind.EXTRA, Kind.OPERATOR, Kind.VARIABLE),
    *(Kind.SWAP, Kind.SIGN, Kind.WORD, Kind.NUMBER),
}
