"""Plain words for the errors that beginners meet, whose own messages rarely name the cause."""

from hazen_utils.checks.exercise import Exercise

# By a piece of the error's text. An exercise's own ``if_raised`` comes first.
_IN_ANY_EXERCISE = {
    "for ^": "In Python a power is `**`, not `^`.",
    "bitwise_xor": "In Python a power is `**`, not `^`.",
    "NameError": "Check the spelling of that name, and that the cell which defines it has run.",
    "UnboundLocalError": "Give that variable a starting value before you use it or add to it.",
    "KeyError": (
        "You look up a key that is not in that dict. Check its spelling and capitals. The check "
        "tries other names too, so take them from the arguments where you can."
    ),
    "values to unpack": "To loop over a dict's keys and values together, use its `.items()`.",
    "RecursionError": "Does each call come nearer to a base case that makes no further call?",
}


def for_error(exercise: Exercise, error: str) -> str:
    """Return the likeliest cause of this error, or else what to try next."""
    for text, advice in [*exercise.if_raised.items(), *_IN_ANY_EXERCISE.items()]:
        if text in error.partition("\n")[0]:
            return advice
    return "Try calling it yourself with these arguments."
