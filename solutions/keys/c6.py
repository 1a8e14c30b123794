"""C6: value iteration."""

from collections.abc import Callable, Iterable

from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up
from hazen_utils.checks.exercise import Inputs, Together
from hazen_utils.checks.made_up import Steps, Values

from . import _common_mistakes as common_mistakes
from ._solvers import MARKOV_SOLVERS

notebook = answers_for(__file__)


def _counted_on_arrival(steps: Steps, quality: Values, cycles: int) -> Values:
    values = notebook.values_after(steps, quality, cycles + 1)
    return {state: value - quality[state] for state, value in values.items()}


def _overwritten(steps: Steps, quality: Values, cycles: int) -> Values:
    values = dict.fromkeys(steps, 0.0)
    for _ in range(cycles):
        for state in steps:
            values[state] = notebook.one_more_cycle(steps, quality, values)[state]
    return values


def _one_dict_from_the_second_cycle(
    steps: Steps, quality: Values, cycles: int, term_by_term: bool = False
) -> Values:
    """With the new dict made above the loop, it is the old one too after the first swap."""
    values = dict(quality)
    for _ in range(cycles - 1):
        for state, row in steps.items():
            if term_by_term:
                values[state] = quality[state]
                for end, probability in row.items():
                    values[state] += probability * values[end]
            else:
                values[state] = notebook.one_more_cycle(steps, quality, values)[state]
    return values


def _miscounts(adapt: Callable[[Callable[..., Values]], Callable[..., object]]) -> list[Mistake]:
    """List the mistakes of the recursion, with ``adapt`` giving each the right signature."""
    return [
        common_mistakes.one_cycle_too_many(
            adapt(lambda s, q, n: notebook.values_after(s, q, n + 1))
        ),
        common_mistakes.one_cycle_too_few(
            adapt(lambda s, q, n: notebook.values_after(s, q, n - 1))
        ),
        common_mistakes.first_cycle_left_out(adapt(_counted_on_arrival)),
        common_mistakes.utilities_ignored(
            adapt(
                lambda s, q, n: notebook.values_after(s, {end: float(end != DEAD) for end in q}, n)
            )
        ),
    ]


def _made_up_model(rng: Generator, size: int) -> Inputs:
    return {"steps": made_up.steps(rng, size), "quality": made_up.quality(rng, size)}


def _our_model(**changes: float) -> Inputs:
    steps = cancer_aids.markov_model(**changes).transitions()
    return {"steps": steps, "quality": cancer_aids.quality()}


def _as_in_the_r_solutions() -> Inputs:
    return _our_model(die_other=PUBLISHED["die_other"].value)


def _of_one_state(values: Callable[..., Values]) -> Callable[..., float]:
    return lambda steps, quality, state, cycles: values(steps, quality, cycles)[state]


RECURSION = Exercise(
    id="c6.recursion",
    points=2,
    example=lambda: _as_in_the_r_solutions() | {"state": WELL, "cycles": 10},
    made_up=lambda rng: [
        _made_up_model(rng, size) | {"state": made_up.NAMES[size // 2], "cycles": cycles}
        for size, cycles in zip(made_up.SIZES, (1, 2, 3, 5, 4, 3), strict=True)
    ],
    target=Target(
        "ten cycles from Well, with `die_other` rounded to 0.001182",
        format=".6f",
        published=PUBLISHED["cycle 10"],
    ),
    solvers=MARKOV_SOLVERS,
    if_slow="Does each call ask about the next state, and with one cycle fewer?",
    mistakes=_miscounts(_of_one_state),
)

REMEMBERED = Exercise(
    id="c6.remembered",
    points=3,
    example=lambda: _as_in_the_r_solutions() | {"cycles": 100},
    made_up=lambda rng: [
        # With recovery, the longer of these are beyond any recursion that forgets.
        _made_up_model(rng, size) | {"cycles": cycles}
        for size, cycles in zip(made_up.SIZES, (1, 2, 3, 5, 40, 60), strict=True)
    ],
    target=Target(
        "a hundred cycles from Well, with `die_other` rounded to 0.001182",
        lambda answer: answer[WELL],
        ".6f",
        PUBLISHED["cycle 100"],
    ),
    solvers=MARKOV_SOLVERS,
    seconds=5,
    if_slow="Does it work the same values out again and again? Keep each cycle's for the next.",
    mistakes=[
        *_miscounts(lambda values: values),
        Mistake(
            "values overwritten too soon",
            "You change the values while you are still reading them, so some states see this "
            "cycle's numbers and not the last one's. Make a new, empty dict inside the loop "
            "over the cycles, and swap it in when it is full.",
            _overwritten,
            _one_dict_from_the_second_cycle,
            lambda s, q, n: _one_dict_from_the_second_cycle(s, q, n, term_by_term=True),
        ),
    ],
)


def _last_two(
    steps: Steps,
    quality: Values,
    tolerance: float,
    measure: Callable[[Iterable[float]], float] = max,
) -> tuple[Values, Values]:
    """Iterate until the living states' changes measure less than ``tolerance``."""
    after = dict.fromkeys(steps, 0.0)
    while True:
        before, after = after, notebook.one_more_cycle(steps, quality, after)
        if measure(abs(after[s] - before[s]) for s in steps if s != DEAD) < tolerance:
            return before, after


def _made_up_settling(rng: Generator) -> list[Inputs]:
    tolerances = zip(made_up.SIZES, (0.101, 0.0101, 0.0101, 1e-3, 1e-4, 1e-6), strict=True)

    def staying(p: float, state: str) -> Steps:
        return {state: {state: p, DEAD: round(1 - p, 2)}, DEAD: {DEAD: 1.0}}

    return [
        *(_made_up_model(rng, size) | {"tolerance": tolerance} for size, tolerance in tolerances),
        # Halves are exact, so here a change lands on the tolerance, and is not below it.
        {"steps": staying(0.5, "Mild"), "quality": {"Mild": 1.0, DEAD: 0.0}, "tolerance": 0.25},
        # The state with the largest value is not the last to settle.
        {
            "steps": staying(0.6, "Healthy") | staying(0.95, "Frail"),
            "quality": {"Healthy": made_up.between(rng, 0.9, 1), "Frail": 0.1, DEAD: 0.0},
            "tolerance": 0.0101,
        },
    ]


def _until_the_largest_value_settles(steps: Steps, quality: Values, tolerance: float) -> Values:
    after = dict.fromkeys(steps, 0.0)
    while True:
        before, after = after, notebook.one_more_cycle(steps, quality, after)
        if max(after.values()) - max(before.values()) < tolerance:
            return dict(after)


STOPPING = Exercise(
    id="c6.stopping",
    points=2,
    example=lambda: _our_model() | {"tolerance": 1e-9},
    made_up=_made_up_settling,
    target=Target(
        "the quality-adjusted months from Well",
        lambda answer: answer[WELL],
        ".3f",
        PUBLISHED["lifetime"],
    ),
    solvers=MARKOV_SOLVERS,
    if_slow="Do the new values replace the old ones inside your loop?",
    supplied=["one_more_cycle"],
    mistakes=[
        Mistake(
            "older values returned",
            "You stop at the right cycle, but return the values from the cycle before it.",
            lambda *given: _last_two(*given)[0],
        ),
        Mistake(
            "stopped when one state settled",
            "You stop too soon: when just one state has settled, or by comparing a dict with "
            "itself, or with `<` and `>` the wrong way round. Dead settles at once, and sick "
            "states before healthy ones: watch the largest change.",
            lambda steps, quality, tolerance: _last_two(steps, quality, tolerance, min)[1],
            lambda steps, quality, tolerance: notebook.values_after(steps, quality, 1),
        ),
        Mistake(
            "largest value watched",
            "You watch the change in the largest value. Another state may still be changing "
            "faster, so find each state's change, and watch the largest of those.",
            _until_the_largest_value_settles,
        ),
        Mistake(
            "changes summed",
            "You add up the changes of all the states. That rule would work too, but the "
            "exercise compares the largest single change with the tolerance.",
            lambda steps, quality, tolerance: _last_two(steps, quality, tolerance, sum)[1],
        ),
        common_mistakes.horizon_too_short(
            *(
                lambda s, q, tolerance, n=n: notebook.values_after(s, q, n)
                for n in (100, 500, 1000, 1200)
            )
        ),
    ],
)

EXERCISES = [
    RECURSION,
    REMEMBERED,
    STOPPING,
    Together("c6.together", ["c6.stopping"], PUBLISHED["lifetime"], "quality-adjusted months"),
]
