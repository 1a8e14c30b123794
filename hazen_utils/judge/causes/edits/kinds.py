"""The kinds of slip, in the order in which they are tried, and what to say without saying how."""

from enum import Enum


class Kind(Enum):
    REMEMBERS = (
        "kept from an earlier call",
        "It stores results in something that outlives the call, so the next call, on another "
        "model, starts from them.",
    )
    NOTEBOOK = (
        "notebook variable used",
        "It uses a variable from outside the function, which does not change with the arguments.",
    )
    ROUNDING = "rounded too soon", "It rounds, and the lost digits matter."
    SHARED = (
        "one object under two names",
        "It shares one list, dict or array where it needs a new one, so that changing it in one "
        "place changes it in the other.",
    )
    SHADOWED = "name used twice", "It gives a new meaning to a name whose old one is still needed."
    INDEX = "position found by value", "`.index` finds the first equal value, which may be another."
    SET = "equal values lost", "It makes a set, which keeps only one of any values that are equal."
    NEEDLESS = "step that does not belong", "It does something that is not wanted there."
    ACCUMULATE = "running total", "Should it replace the old value, or build on it? And how?"
    START = "wrong starting value", "It starts from the old values. What should it start from?"
    BRACKETS = (
        "brackets",
        "Check the brackets. Python works out `**` first, then `*`, `/` and `@`, then `+` and `-`.",
    )
    LOOP = "inside or outside a loop", "Should it run once, or on every round of the loop?"
    BRANCH = "inside or outside an if", "Should it run always, or only when the condition holds?"
    TERM = "inside or outside a loop", "Part of it is added on every round, but belongs only once."
    UNFINISHED = "total used too soon", "It uses a total that its loop has not finished building."
    JUMP = "loop left too soon", "Should the whole loop end there, or only this round of it?"
    CHAIN = (
        "cases that overlap",
        "It is tested even when the `if` above it has dealt with the case.",
    )
    END = "wrong end of a list", "Does it need the first entry, or the latest?"
    BOUND = (
        "off by one",
        "Check where the counting starts and stops. Python counts from 0 and stops before the end.",
    )
    SLICE = "one entry for many", "It picks one entry where it needs a range of them."
    COMPARISON = "wrong comparison", "Check the condition: when exactly should it hold?"
    AXIS = "wrong axis", "Should it work down the columns, along the rows, or on the whole array?"
    STAGES = "wrong axis", "It works on the whole array at once. Should it go row by row first?"
    EXTRA = "something too many", "It has a term, a factor or a step that does not belong."
    OPERATOR = "wrong operator", "One of its operators is not the one that you need."
    VARIABLE = "wrong variable", "One of its variables is not the one that you need."
    SWAP = "the wrong way round", "Two things in it are the wrong way round."
    SIGN = "wrong sign", "Check the signs. Is a minus missing, or is there one too many?"
    REVERSED = "order reversed", "It takes things in the opposite order to the one that you need."
    ORDER = "steps out of order", "It comes at the wrong moment. What must happen before what?"
    FUNCTION = "wrong function", "It calls a function or method that does something else."
    WHOLE = "array of whole numbers", "It makes whole numbers, where fractions must be kept."
    WORD = "wrong name", "One of the names in quotes is not the one that you need."
    NUMBER = "wrong number", "One of its numbers is not the one that you need."
    TYPED_IN = "value typed in", "It has a value typed in that should come from the arguments."
    DEFAULT = "entry that may be missing", "It looks up an entry that is not always there."
    PARTS = "wrong part of a container", "Does it need the names, the values, or the positions?"
    UNUSED = "result not kept", "What it works out is not kept, or is not passed on."
    CONDITION = "case not left out", "It includes a case that must be left out."
    PHRASE = "wrong quantity", "One of the quantities in it is not the one that you need."
    MISSING = "something left out", "It lacks a term, a factor or a step."


# A slip of one of these kinds can often be made up for by an edit of another, further on.
PLAIN = {
    *(Kind.BOUND, Kind.EXTRA, Kind.OPERATOR, Kind.VARIABLE),
    *(Kind.SWAP, Kind.SIGN, Kind.WORD, Kind.NUMBER),
}
