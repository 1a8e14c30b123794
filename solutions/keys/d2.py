"""D2: fitting Erlang mortality to a life table, and competing causes of death."""

import itertools
import math
import operator
from collections.abc import Callable, Iterable

import numpy as np
from numpy.random import Generator

from hazen_utils.cases.erlang_fits import CUTOFF_AGE, PEOPLE, Person
from hazen_utils.cases.life_tables import life_table
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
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
            "You subtract each year's probability of death from the share alive. That probability "
            "applies only to the people who start the year alive. So multiply the share alive by "
            "the probability of surviving the year.",
            lambda p_die: _running(1.0, p_die, operator.sub),
        ),
        Mistake(
            "earlier years forgotten",
            "Each of your entries is the probability of surviving just one year. To be alive "
            "after three years, a person must survive all three. So multiply each year's "
            "probability of survival by the previous entry.",
            lambda p_die: [1.0, *(1 - q for q in p_die)],
            lambda p_die: [1 - q for q in p_die],
        ),
        Mistake(
            "probability used as a rate",
            "You treat the entries of `p_die` as rates, but a life table holds probabilities. The "
            "probability of surviving a year is simply 1 minus that year's entry.",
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
            "You count gaps in only one direction. A curve that is too low is as wrong as a curve "
            "that is too high, so take `abs` of each difference before you look for the largest.",
            lambda *given: _gaps(*given).max(),
            lambda *given: -_gaps(*given).min(),
            lambda *given: abs(_gaps(*given).max()),
            lambda *given: abs(_gaps(*given).min()),
        ),
        Mistake(
            "gaps added or averaged",
            "You add up or average the gaps of all the years. The exercise asks only for the "
            "largest gap.",
            lambda *given: np.abs(_gaps(*given)).sum(),
            lambda *given: np.abs(_gaps(*given)).mean(),
        ),
        Mistake(
            "curves a year apart",
            "You compare each entry of `alive` with the Erlang curve one year later. `alive[0]` "
            "is at time 0, so start the Erlang curve at time 0 too.",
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
        "the best number of stages for a man of 55, with a cut-off that was chosen to give "
        "the published result",
        format=".0f",
        published=_MAN.stages,
    ),
    solvers=[Erlang.fit],
    may_round=False,
    mistakes=[
        Mistake(
            "worst fit chosen",
            "You return the pair that fits worst. A pair's score is its largest gap, and the best "
            "pair is the one with the smallest score.",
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
            "Your result always has the first number of stages in the list. Is `return` inside "
            "one of the loops? Or does your best score start so low that no pair can beat it?",
            lambda alive, stages, gammas: notebook.best_fit(alive, stages[:1], gammas),
            lambda alive, stages, gammas: (stages[0], gammas[0]),
        ),
        Mistake(
            "pair the wrong way round",
            "Your pair is the wrong way round. The number of stages should come first.",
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
            "Not everyone dies of a rupture, so the probabilities of the paths to a rupture add "
            "up to less than 1. To get the mean among those who die of a rupture, divide by the "
            "total of these probabilities.",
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
            "You use only one of the two rates for the length of a stay. A stay ends with a "
            "rupture or with ageing, whichever comes first. So its mean length is 1 / (mu + "
            "gamma) on every path.",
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

QUESTIONS = [
    Question(
        "d2.from_seventy",
        right="Of 100 women at the start, 80 reach the age of 70, and 60 of those 80 reach the "
        "age of 80. So the probability is 60 / 80 = 0.75. A survival curve belongs to one "
        "starting age, and a patient of another age needs a curve of her own.",
        wrong={
            0.6: "That is the probability for a woman of 40, who may still die before 70. Your "
            "patient has already survived those years.",
            0.48: "You multiplied 0.8 by 0.6. But the 0.6 already includes surviving to 70: it is "
            "0.8 times the probability that you want.",
            0.8: "The curve falls by 0.2, but that is a share of all the women who started at 40. "
            "Your patient is one of the 80% who reached 70.",
            0.25: "That is the probability that she dies before 80. The question asks for the "
            "probability that she reaches 80.",
        },
        within=0.005,
        hint="Imagine 100 women of 40. How many reach 70, and what share of those reach 80? Give "
        "a number between 0 and 1.",
    ),
    Question(
        "d2.doubling",
        right="The mean is 3 / 0.1 = 6 / 0.2 = 30 years in both models. With more stages, the "
        "long stays and the short stays have more chances to cancel. So the times of death gather "
        "closer to the mean, and the survival curve falls more steeply there.",
        wrong={
            "A": "More stages do mean more random steps, but each step is now half as long. Is "
            "the average of six throws of a die more variable than the average of three?",
            "B": "Twice as many stages would double the mean if each stage lasted as long as "
            "before. But the rate has doubled too, so each stage lasts half as long.",
            "C": "The mean is the number of stages divided by the rate, so it is unchanged. But "
            "two distributions with the same mean can have different shapes. Think about how "
            "often long and short stays cancel.",
        },
    ),
    Question(
        "d2.whole_life",
        right="The best fit has 12 stages. The life table's curve falls steeply after the age of "
        "82, and a steeper fall needs more stages. With more than 12, the fit has too few deaths "
        "in middle age, and the largest gap grows again.",
        wrong={
            "A": "Fewer stages spread the deaths over a wider range of ages, which may seem to "
            "suit a longer curve. But five stages already keep too many women alive past 90, and "
            "fewer would keep even more.",
            "B": "That would be so if the stages were real parts of her life. They are only a way "
            "to shape a curve, so the best number depends on which part of the curve you fit.",
            "D": "In many models, more parts give a closer fit. But an Erlang curve always has "
            "just two numbers to adjust. With very many stages, almost everyone would die at the "
            "same age.",
        },
    ),
    Question(
        "d2.bound",
        right="The bound is the result without background mortality, times the largest gap in the "
        "years that the model counts: 8 × 0.03 = 0.24 QALYs. The later gap of 0.2 does not "
        "matter, because the model stops after 10 years.",
        wrong={
            1.6: "You used the largest gap at any age. That would be needed for a lifetime "
            "horizon, but this model counts nothing after 10 years.",
            0.3: "You multiplied the gap by the 10 years of the horizon. Multiply it by the QALYs "
            "without background mortality.",
            0.03: "That is the error in the share alive. To get an error in QALYs, multiply it by "
            "the QALYs without background mortality.",
        },
        within=0.005,
        unit="QALYs",
        hint="Multiply the QALYs without background mortality by the largest gap within the "
        "horizon.",
    ),
    Question(
        "d2.other_causes",
        right="The time of death depends only on the total rate, so the mean is 1 / (0.1 + 0.025) "
        "= 8 years, whatever the cause. Those who die of a rupture also live 8 years on average.",
        wrong={
            40: "1 / 0.025 is how long they would live if the aneurysm could not rupture. But a "
            "patient dies of another cause only if that happens before a rupture, and such deaths "
            "tend to be early ones.",
            10: "1 / 0.1 is the mean time to a rupture if nothing else could kill. A life ends at "
            "the first of the two events.",
            1.6: "You multiplied the mean life by the 20% who die of other causes. The question "
            "asks for the mean among those patients, so do not weight it by their share.",
        },
        within=0.05,
        unit="years",
        hint="Use superposition. The total rate decides when the patient dies, and the cause is "
        "picked afterwards.",
    ),
    Question(
        "d2.borrowed_fit",
        right="Each woman who is saved gains all the rest of her life, and about half of these "
        "women live beyond 82. The fit makes those years too many, so it overestimates the gain.",
        wrong={
            "B": "A lifetime horizon does include the ages at which the fit is poor. But with or "
            "without this drug, almost no patient lives long enough to reach them.",
            "C": "Preventing deaths does make later survival matter. But this model stops at the "
            "age of 70, and the fit is close to the life table until then.",
            "D": "The total QALYs will be too high, both with the painkiller and without it. But "
            "the two options are the same after five years, so the error in old age cancels in "
            "the gain.",
        },
    ),
    Question(
        "d2.close_call",
        right="The bound is a worst case. It allows errors that are large enough to reverse the "
        "choice, but the real errors are often much smaller, and may partly cancel between the "
        "treatments. To find out, run the model with the life table.",
        wrong={
            "A": "The two errors often cancel in part. But they need not be equal: if one "
            "treatment keeps more patients alive into the years where the fit is poor, its error "
            "can be larger.",
            "C": "The 0.3 is not the error. It is the most that the error could be, and it does "
            "not say which treatment the error favours.",
            "D": "That reads the bound as an estimate of the error. It is only an upper limit on "
            "the size of the error, and it does not give the direction.",
        },
    ),
]
