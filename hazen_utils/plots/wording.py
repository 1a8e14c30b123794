"""How numbers and lists are written, on a figure and in its description."""

from collections.abc import Iterable


def amount(value: float, digits: int = 6) -> str:
    """Write a number to ``digits`` significant digits, keeping all those before the point."""
    if abs(value) >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    return f"{value + 0.0:,.{digits}g}".replace("e-0", "e-")  # adding 0.0 turns -0 into 0


def probability(value: float) -> str:
    """Write four significant digits, or more where a near certainty would read as 1."""
    digits = 4
    while amount(value, digits) == "1" and 1 - value > 1e-12:
        digits += 1
    return amount(value, digits)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: Iterable[object], most: int = 10) -> str:
    """Write "a, b and c", cutting a long list short."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
