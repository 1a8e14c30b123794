"""D2: fitting Erlang mortality to a life table, and competing causes of death."""

import itertools
import math
import operator
from collections.abc import Callable, Iterable

import numpy as np
from numpy.random import Generator

from hazen_utils.cases.erlang_fits import CUTOFF_AGE, PEOPLE, Person
from hazen_utils.cases.life_tables import life_table
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Inputs
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.survival.mortality import Erlang, survival_curve

notebook = answers_for(__file__)

_WOMAN, _MAN = PEOPLE["Woman of 40"], PEOPLE["Man of 55"]


def _running(start: float, steps: Iterable[float], how: Callable[..., float]) -> list[float]:
    return list(itertools.accumulate(steps, how, initial=start))


def _made_up_table(rng: Generator, years: int) -> list[float]:
    return sorted(made_up.between(rng, 0.05, 0.6) for _ in range(years))


SURVIVAL = Exercise(
    id="d2.survival",
    points=1,
    example=lambda: {"p_die": life_table(_WOMAN.table).loc[_WOMAN.age :].tolist()},
    made_up=lambda rng: [{"p_die": _made_up_table(rng, years)} for years in (1, 2, 3, 6)],
    target=Target(
        "the probability that a woman of 40 lives to 80", lambda answer: answer["entry 40"], ".4f"
    ),
    solvers=[survival_curve],
    mistakes=[
        Mistake(
            "year 0 left out",
            "Your curve begins after the first year. Entry 0 is now, when everyone is alive, so "
            "the list starts with 1.0 and is one longer than `p_die`.",
            lambda p_die: notebook.still_alive(p_die)[1:],
        ),
        Mistake(
            "death probabilities added",
            "You subtract each probability from the whole cohort. It applies only to those who "
            "are still alive, so multiply by the chance of surviving the year.",
            lambda p_die: _running(1.0, p_die, operator.sub),
        ),
        Mistake(
            "earlier years forgotten",
            "Each entry is the chance of surviving one year alone. To be alive after three years, "
            "you must survive all three: multiply by the entry before.",
            lambda p_die: [1.0, *(1 - q for q in p_die)],
            lambda p_die: [1 - q for q in p_die],
        ),
        Mistake(
            "probability used as a rate",
            "A life table holds probabilities, not rates. The chance of surviving a year is "
            "simply 1 minus its entry.",
            lambda p_die: _running(1.0, (math.exp(-q) for q in p_die), operator.mul),
        ),
    ],
)


def _gaps(alive: list[float], stages: int, gamma: float, *, first_year: int = 0) -> Array:
    return Erlang(stages, gamma).survival(first_year + np.arange(len(alive))) - alive


def _made_up_curve(rng: Generator, years: int) -> list[float]:
    return [round(share, 3) for share in notebook.still_alive(_made_up_table(rng, years))]


def _cut_off(person: Person) -> list[float]:
    return person.survival().loc[: CUTOFF_AGE - person.age].tolist()


GAP = Exercise(
    id="d2.gap",
    points=1,
    example=lambda: {
        "alive": _cut_off(_WOMAN),
        "stages": _WOMAN.published_fit.stages,
        "gamma": _WOMAN.published_fit.rate,
    },
    made_up=lambda rng: [
        # Slow stages put the Erlang above the table, and fast ones put it below.
        {"alive": _made_up_curve(rng, years), "stages": n, "gamma": made_up.between(rng, *gamma)}
        for years, n, gamma in [
            (2, 1, (1, 2)),
            (2, 2, (0.1, 0.2)),
            (4, 2, (2, 3)),
            (8, 3, (0.5, 1)),
        ]
    ],
    target=Target(
        f"the largest gap of the published fit for a woman of 40, up to age {CUTOFF_AGE}",
        format=".4f",
    ),
    solvers=[Erlang.gap],
    mistakes=[
        Mistake(
            "only one direction counted",
            "You see a gap in one direction only. A curve that is too low is as wrong as one that "
            "is too high, so take `abs` of each difference before you look for the largest.",
            lambda *given: _gaps(*given).max(),
            lambda *given: -_gaps(*given).min(),
            lambda *given: abs(_gaps(*given).max()),
            lambda *given: abs(_gaps(*given).min()),
        ),
        Mistake(
            "gaps added or averaged",
            "You combine the gaps of all the years. The exercise asks for the single largest.",
            lambda *given: np.abs(_gaps(*given)).sum(),
            lambda *given: np.abs(_gaps(*given)).mean(),
        ),
        Mistake(
            "curves a year apart",
            "You compare the curves a year apart. `alive[0]` is at time 0, not time 1.",
            lambda *given: np.abs(_gaps(*given, first_year=1)).max(),
        ),
    ],
)


def _made_up_search(rng: Generator, stages: int) -> Inputs:
    """Return a curve that one Erlang in the options clearly fits best, and not the first."""
    gamma = made_up.between(rng, 0.4, 0.9)
    alive = Erlang(stages, gamma).survival(range(4 * stages)).round(3).tolist()
    return {
        "alive": alive,
        "stage_options": list(range(1, stages + 2)),
        "gamma_options": [round(gamma + step, 2) for step in (-0.3, -0.15, 0, 0.15)],
    }


def _made_up_close_call(rng: Generator, place: int) -> Inputs:
    """Return a search that any other measure of fit would get wrong.

    The best pair is put at this ``place`` in both lists, so that no end of them can be skipped.
    """
    stages, gammas = [1, 2, 3, 5], [0.2, 0.3, 0.45, 0.6, 0.8, 1.1, 1.5]
    pairs = list(itertools.product(stages, gammas))
    curves = np.array([Erlang(*pair).survival(range(7)) for pair in pairs])
    while True:
        alive = _made_up_curve(rng, 6)
        errors = curves - alive
        gaps = np.abs(errors).max(axis=1)
        others = [np.abs(errors).sum(axis=1), (errors**2).sum(axis=1), errors.max(axis=1)]
        is_clear = np.diff(np.sort(gaps)[:2]) > 0.002
        if is_clear and all(other.argmin() != gaps.argmin() for other in others):
            break
    best = pairs[gaps.argmin()]
    return {
        "alive": alive,
        "stage_options": np.roll(stages, place - stages.index(best[0])).tolist(),
        "gamma_options": np.roll(gammas, place - gammas.index(best[1])).tolist(),
    }


FIT = Exercise(
    id="d2.fit",
    points=2,
    example=lambda: {
        "alive": _cut_off(_MAN),
        "stage_options": list(range(1, 9)),
        "gamma_options": [step / 100 for step in range(1, 31)],
    },
    made_up=lambda rng: [
        *(_made_up_search(rng, stages) for stages in (2, 3, 4)),
        *(_made_up_close_call(rng, place) for place in (0, -1, 1, 2)),
    ],
    read=reading.labelled("figures", ["stages", "gamma"]),
    target=Target(
        "the best number of stages for a man of 55, with a cut-off chosen to match",
        format=".0f",
        published=_MAN.stages,
    ),
    solvers=[Erlang.fit],
    may_round=False,
    mistakes=[
        Mistake(
            "worst fit chosen",
            "You keep the pair with the largest gap. Each pair is scored by its largest gap, and "
            "the best pair is the one with the smallest score.",
            lambda alive, *options: max(
                itertools.product(*options), key=lambda pair: notebook.largest_gap(alive, *pair)
            ),
        ),
        Mistake(
            "best gap not remembered",
            "You return the last pair that you tried. When a pair beats the best so far, remember "
            "its gap as well as the pair, and return what you remembered.",
            lambda alive, stage_options, gamma_options: (stage_options[-1], gamma_options[-1]),
        ),
        Mistake(
            "returned from inside the loop",
            "You never get past the first number of stages. Is `return` inside one of the loops? "
            "Or does your best gap start so low that none can beat it?",
            lambda alive, stages, gammas: notebook.best_fit(alive, stages[:1], gammas),
            lambda alive, stages, gammas: (stages[0], gammas[0]),
        ),
        Mistake(
            "pair the wrong way round",
            "The pair is right, but the number of stages should come first.",
            lambda *given: notebook.best_fit(*given)[::-1],
        ),
    ],
)


def _not_divided(mu: float, stages: int, gamma: float) -> float:
    p_rupture = 1 - (gamma / (mu + gamma)) ** stages
    return float(notebook.years_before_rupture(mu, stages, gamma) * p_rupture)


RUPTURE = Exercise(
    id="d2.rupture",
    points=3,
    example={"mu": 0.1, "stages": 3, "gamma": _MAN.rate.value},
    made_up=lambda rng: [
        {"mu": made_up.between(rng, 0.1, 0.4), "stages": n, "gamma": made_up.between(rng, 0.5, 0.9)}
        for n in (1, 2, 3, 7)
    ],
    target=Target(
        "the mean years lived by men of 55 who die of a rupture with rate 0.1", format=".2f"
    ),
    mistakes=[
        Mistake(
            "not divided by the probability of rupture",
            "The paths to a rupture have probabilities that add up to less than 1. For the mean "
            "among those who die that way, divide by their total.",
            _not_divided,
        ),
        Mistake(
            "last stay left out",
            "The stay that ends in the rupture is missing. A rupture in stage 1 comes after one "
            "stay, and one in stage k after k stays.",
            lambda mu, n, gamma: notebook.years_before_rupture(mu, n, gamma) - 1 / (mu + gamma),
        ),
        Mistake(
            "stay timed by one rate",
            "A stay ends with a rupture or with the next stage, whichever comes first, so its "
            "mean length is 1 / (mu + gamma) on every path.",
            lambda mu, n, gamma: notebook.years_before_rupture(mu, n, gamma) * (mu + gamma) / mu,
            lambda mu, n, gamma: notebook.years_before_rupture(mu, n, gamma) * (mu + gamma) / gamma,
            lambda mu, n, gamma: 1 / mu,
        ),
        Mistake(
            "everyone's life expectancy",
            "That is the life expectancy of all the patients together. Leave out the path that "
            "ends in death from other causes.",
            lambda mu, n, gamma: (1 - (gamma / (mu + gamma)) ** n) / mu,
        ),
        Mistake(
            "two stages assumed",
            "That is the formula for two stages. There is one path to a rupture for each stage.",
            lambda mu, n, gamma: notebook.years_before_rupture(mu, 2, gamma),
        ),
    ],
)

EXERCISES = [SURVIVAL, GAP, FIT, RUPTURE]
