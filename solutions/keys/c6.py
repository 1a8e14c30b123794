"""C6: value iteration."""

from collections.abc import Callable, Iterable

from numpy.random import Generator

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Function, Inputs, Together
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
        "the value of Well with ten cycles to go, with `die_other` rounded to 0.001182",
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
        "the value of Well with 100 cycles to go, with `die_other` rounded to 0.001182",
        lambda answer: answer[WELL],
        ".6f",
        PUBLISHED["cycle 100"],
    ),
    solvers=MARKOV_SOLVERS,
    seconds=5,
    if_slow="Does it calculate the same values many times? Store each cycle's values in a dict.",
    mistakes=[
        *_miscounts(lambda values: values),
        Mistake(
            "values overwritten too soon",
            "You change the values while you are still reading them, so some states use this "
            "cycle's values instead of the last cycle's. Make a new, empty dict inside the loop "
            "over the cycles, and replace the old dict only when the new one is full.",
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
            "You stop too soon. Check that you compare the largest change with the tolerance: the "
            "value of Dead never changes, so one small change is not enough. Check too that your "
            "old and new values are in two different dicts, and that `<` is the right way round.",
            lambda steps, quality, tolerance: _last_two(steps, quality, tolerance, min)[1],
            lambda steps, quality, tolerance: notebook.values_after(steps, quality, 1),
        ),
        Mistake(
            "largest value watched",
            "You test the change in the largest value. Another state may still be changing "
            "faster. Find each state's change, and compare the largest change with the tolerance.",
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

REPAIRED = "Repaired"


def _made_up_operation(rng: Generator, size: int, cycles: int) -> Inputs:
    stays = made_up.between(rng, 0.6, 0.95)
    steps = made_up.steps(rng, size) | {REPAIRED: {REPAIRED: stays, DEAD: round(1 - stays, 2)}}
    quality = made_up.quality(rng, size) | {REPAIRED: made_up.between(rng, 0.6, 0.95)}
    # One risk so high that it is often better to wait. The largest models have inoperable states.
    highest = zip(made_up.NAMES[:size], (0.3, 0.9, 0.5), strict=False)
    risks = {state: made_up.between(rng, high - 0.2, high) for state, high in highest}
    return {"steps": steps, "quality": quality, "risks": risks, "cycles": cycles}


def _gains(
    keep: Callable[[float, float], float] = max,
    operate: Callable[[float, float, float], float] = lambda now, risk, on: now + (1 - risk) * on,
    report: Callable[[float, float], float] = lambda wait, operate: operate - wait,
    repaired_is_new: bool = False,
) -> Function:
    """Return the right answer, but for the parts that are given."""

    def gains(steps: Steps, quality: Values, risks: Values, cycles: int) -> Values:
        values, found = dict.fromkeys(steps, 0.0), {}
        for _ in range(cycles):
            waiting = notebook.one_more_cycle(steps, quality, values)
            repaired = (waiting if repaired_is_new else values)[REPAIRED]
            both = {s: (waiting[s], operate(quality[s], r, repaired)) for s, r in risks.items()}
            found = {state: report(*pair) for state, pair in both.items()}
            values = waiting | {state: keep(*pair) for state, pair in both.items()}
        return found

    return gains


WHEN_TO_OPERATE = Exercise(
    id="c6.when_to_operate",
    points=0,
    example=lambda: {
        "steps": notebook.valve_steps,
        "quality": notebook.valve_quality,
        "risks": notebook.valve_risks,
        "cycles": 20,
    },
    made_up=lambda rng: [
        _made_up_operation(rng, size, cycles)
        for size, cycles in zip(made_up.SIZES, (2, 3, 4, 5, 12, 30), strict=True)
    ],
    target=Target(
        "the QALYs gained by operating now in Moderate, with 20 years to go",
        lambda answer: answer["Moderate"],
        ".3f",
    ),
    solvers=MARKOV_SOLVERS,
    if_slow="Does it calculate the same values many times? Store each cycle's values in a dict.",
    supplied=["one_more_cycle"],
    mistakes=[
        Mistake(
            "waiting taken to mean never",
            "You compare operating now with never operating. But a surgeon who waits can still "
            "operate in a later year. In every cycle, a state's new value is the larger of the "
            "values of waiting and of operating.",
            _gains(keep=lambda wait, operate: wait),
        ),
        Mistake(
            "operation only postponed",
            "You assume that a surgeon who waits must operate next year. It may be better to wait "
            "again. In every cycle, keep the larger of the values of waiting and of operating.",
            _gains(keep=lambda wait, operate: operate),
        ),
        Mistake(
            "worse action kept",
            "In the later years you keep the action with the smaller value. Values are QALYs, so "
            "the better action is the one with the larger value.",
            _gains(keep=min),
        ),
        Mistake(
            "actions averaged",
            "You average the values of the two actions, as at a chance node. But the surgeon "
            "chooses the action, so keep the larger value.",
            _gains(keep=lambda wait, operate: (wait + operate) / 2),
        ),
        Mistake(
            "operation without risk",
            "Nobody dies of your operation. Only the survivors reach Repaired, so multiply its "
            "value by the probability of surviving.",
            _gains(operate=lambda now, risk, on: now + on),
        ),
        Mistake(
            "dying and surviving swapped",
            "`risks[state]` is the probability of dying of the operation. The probability of "
            "reaching Repaired is 1 minus that.",
            _gains(operate=lambda now, risk, on: now + risk * on),
        ),
        Mistake(
            "year of the operation miscounted",
            "The year of the operation counts in full, at the utility of the patient's present "
            "state, whether or not he survives. Add that utility to the expected value of next "
            "year's state, just as you do for waiting.",
            _gains(operate=lambda now, risk, on: (1 - risk) * on),
            _gains(operate=lambda now, risk, on: (1 - risk) * (now + on)),
            _gains(operate=lambda now, risk, on: (1 - risk) * on, repaired_is_new=True),
        ),
        Mistake(
            "new value of Repaired used",
            "You use this cycle's value of Repaired, which gives the patient one year too many. "
            "He reaches Repaired next year, so use its value with one cycle fewer to go.",
            _gains(repaired_is_new=True),
        ),
        Mistake(
            "gain reversed",
            "Your gains have the wrong sign. Subtract the value of waiting from the value of "
            "operating, so that a positive gain means that the surgeon should operate.",
            _gains(report=lambda wait, operate: wait - operate),
        ),
        Mistake(
            "gain never negative",
            "Your gain is 0 wherever waiting is better, but it should be negative there. Subtract "
            "the value of waiting from the value of operating, and not from the larger value.",
            _gains(report=lambda wait, operate: max(operate - wait, 0)),
        ),
        Mistake(
            "values returned",
            "You return each state's value under the best policy. The exercise asks for the "
            "difference between the two actions: operating now minus waiting.",
            _gains(report=max),
        ),
        common_mistakes.one_cycle_too_many(
            lambda s, q, risks, n: notebook.gain_from_operating(s, q, risks, n + 1)
        ),
        common_mistakes.one_cycle_too_few(
            lambda s, q, risks, n: notebook.gain_from_operating(s, q, risks, n - 1)
        ),
    ],
)

EXERCISES = [
    RECURSION,
    REMEMBERED,
    STOPPING,
    Together("c6.together", ["c6.stopping"], PUBLISHED["lifetime"], "quality-adjusted months"),
    WHEN_TO_OPERATE,
]

QUESTIONS = [
    Question(
        "c6.two_months",
        right="This month's reward is 0.5. The expected value of the next state is 0.2 × 1 + "
        "0.7 × 0.5 + 0.1 × 0 = 0.55. Together they make 1.05.",
        wrong={
            0.55: "That is the expected value of the next state, which covers only the second "
            "month. Add the reward for the first month.",
            0.7: "You left out the patients who stay Ill. Staying is one of the possible moves, "
            "and those patients have a second month too.",
            1: "That is two months in Ill. But he may start the second month Well, or Dead. "
            "Multiply the value of each next state by its probability.",
            1.4: "You counted the second month as 1 for everyone who is alive. For those who are "
            "still Ill, it counts only 0.5.",
            1.55: "You counted the first month as 1. He starts it Ill, so it counts at the "
            "utility of Ill.",
        },
        within=0.01,
        unit="quality-adjusted months",
        hint="With one month to go, each state's value is its utility. Find the expected value "
        "of the next state, and add this month's reward.",
    ),
    Question(
        "c6.three_months",
        right="The value is an average over everything that may happen in the next three months. "
        "It is a little below 3 because a few men fall ill or die before the second or the third "
        "month starts.",
        wrong={
            "A": "Well is where he starts, but the value of Well does not count only the time in "
            "Well. If he falls ill, his months of illness add something too.",
            "B": "That would be true if every living state had a utility of 1. But in this model, "
            "a month of illness adds less to the value than a month in Well.",
            "D": "In a trace, the row number is the time that has passed. In value iteration, "
            "the number of cycles is the time that is still to come.",
        },
    ),
    Question(
        "c6.twice_the_cycles",
        right="Every cycle takes the same work: one sum for each state, using the stored values. "
        "So twice the cycles take twice the time, whether or not patients can recover.",
        wrong={
            "A": "Storing the values does avoid repeated work. But the values for cycles 501 to "
            "1,000 are new, and each must still be calculated once.",
            "C": "That is how the time grew for the recursive function, which followed every "
            "path separately. With stored values, does a late cycle take longer than an early one?",
            "D": "With recovery, the number of paths does grow enormously. But this program does "
            "not follow paths. It calculates one value for each state in each cycle.",
        },
    ),
    Question(
        "c6.still_missing",
        right="The error is 0.08 months. The last change was small, but hundreds of changes that "
        "are almost as large were still to come. Test this with the slider.",
        wrong={
            "A": "The error would be this small if each change were only a third of the one "
            "before. But the changes shrink only as fast as patients leave Well. Try the slider.",
            "B": "The word tolerance suggests a limit on the error. But the rule limits only the "
            "change in one cycle, and more cycles were still to come. Try the slider.",
            "C": "You are right that the later changes add up. But patients stay Well for many "
            "months, so those changes shrink very slowly. Use the slider to see their sum.",
        },
    ),
    Question(
        "c6.better_action",
        right="Waiting gives 0.5 + 0.8 × 4 = 3.7, and operating gives 0.5 + 0.9 × 6 = 5.9. You "
        "choose to operate, so the value of Ill is 5.9 QALYs.",
        wrong={
            3.7: "That is the value of waiting. Calculate the value of operating too, and keep "
            "the larger one.",
            5.4: "That is the expected value of the next state if you operate. Add this year's "
            "reward.",
            4.8: "You averaged the two actions, as at a chance node. But you can choose the "
            "action, so you do not have to accept the worse one half of the time.",
            6.5: "That assumes that the operation always cures him. Multiply the value of Cured "
            "by the probability of reaching it.",
            9.6: "You added the values of the two actions. You can take only one of them.",
        },
        within=0.02,
        unit="QALYs",
        hint="For each action, add this year's utility to the expected value of the next state. "
        "Then keep the larger result.",
    ),
    Question(
        "c6.dead_reward",
        right="Nobody leaves Dead, so every cycle adds another 0.1 to its value. That change never "
        "falls below the tolerance. Every patient dies in the end, so the other values grow "
        "without limit too.",
        wrong={
            "B": "That would be so if the 0.1 were counted once, at death. But a state's reward "
            "is counted in every cycle that a patient spends there. How many does he spend Dead?",
            "C": "The mistake is only in Dead's utility. But every state can lead to Dead, so "
            "every state's value uses the value of Dead. Does that value ever stop changing?",
            "D": "The 0.1 looks like 10%, but it does not multiply the other values. It is added "
            "once for every cycle that a patient spends Dead. How many cycles is that?",
        },
    ),
    Question(
        "c6.which_method",
        right="The trace says where the patients are at each time. Multiply the Cancer share in "
        "row 60 by 1,000. A value says how much quality-adjusted time a patient can expect, and "
        "not where he will be.",
        wrong={
            "A": "This has the right state and the right length of time. But it is the "
            "quality-adjusted time of a man who has cancer today, and not a number of patients.",
            "C": "This has the right starting state and the right length of time. But it adds "
            "up all the states and all 60 months, so it cannot say who is where at the end.",
            "D": "That row does have an entry for Cancer. But the entry is the expected time in "
            "Cancer over a whole life, and does not say when that time is spent.",
        },
    ),
]
