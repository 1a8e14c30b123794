"""Mistakes that several chapters share, each explained once."""

from hazen_utils.checks import Mistake
from hazen_utils.checks.exercise import Function


def first_cycle_left_out(*implementations: Function) -> Mistake:
    return Mistake(
        "first cycle left out",
        "The first month is missing. A month counts at the utility of the state in which it "
        "starts, so count the month first and move the patients afterwards.",
        *implementations,
    )


def one_cycle_too_many(*implementations: Function) -> Mistake:
    return Mistake(
        "one cycle too many",
        "You count one cycle too many. Counting starts at 0, so three cycles are those that "
        "start at times 0, 1 and 2. Check where your loop, slice or recursion stops.",
        *implementations,
    )


def one_cycle_too_few(*implementations: Function) -> Mistake:
    return Mistake(
        "one cycle too few",
        "You stop one cycle early. Follow your code by hand for a single cycle, and remember "
        "that `range(1, n)` runs only n - 1 times.",
        *implementations,
    )


def utilities_ignored(*implementations: Function) -> Mistake:
    return Mistake(
        "utilities ignored",
        "You count all time alive as if it were spent in full health. Multiply it by the "
        "utility of its state.",
        *implementations,
    )


def matrix_transposed(*implementations: Function) -> Mistake:
    return Mistake(
        "matrix transposed",
        "The matrix is being read the wrong way round. Its rows are where patients come from, so "
        "the cohort goes on the left of `@` and the matrix on the right.",
        *implementations,
    )


def deaths_added(*implementations: Function) -> Mistake:
    return Mistake(
        "death probabilities added",
        "You add the probabilities of dying, which lets one patient die twice. Each cause can "
        "only kill those who have survived the causes before it, so multiply the probabilities of "
        "surviving. If you meant to do that, check the brackets around each `(1 - risk)`.",
        *implementations,
    )


def horizon_too_short(*implementations: Function) -> Mistake:
    return Mistake(
        "horizon too short",
        "You stop after a fixed number of cycles, while some patients are still alive. "
        "No fixed number suits every model: use the method that the exercise describes.",
        *implementations,
    )
