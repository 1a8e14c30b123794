"""E3: choosing distributions, drawing correlated estimates, and a whole probabilistic analysis."""

import inspect
import math
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import hip_replacement as hip
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.checks.made_up import Values
from hazen_utils.judge.running.packing import Code
from hazen_utils.models.economics.distributions import beta_distribution, gamma_distribution
from hazen_utils.models.economics.probabilistic import run_draws
from hazen_utils.models.economics.sampling import draw_inputs
from hazen_utils.models.inputs.validation import Array

notebook = answers_for(__file__)

# Each gives its parameters for a mean and a standard error.
Family: TypeAlias = Callable[[float, float], Values]


def _beta(m: float, s: float, less: int = 1) -> Values:
    size = m * (1 - m) / s**2 - less
    return {"alpha": m * size, "beta": (1 - m) * size}


def _gamma(m: float, s: float) -> Values:
    return {"shape": (m / s) ** 2, "scale": s**2 / m}


def _lognormal(m: float, s: float) -> Values:
    variance = math.log(1 + (s / m) ** 2)
    return {"mu": float(np.log(m)) - variance / 2, "sigma": math.sqrt(variance)}


def _of_disutility(family: Family) -> Family:
    return lambda m, s: family(1 - m, s)


def _chooser(
    for_cost: Family,
    for_high: Family,
    for_low: Family,
    error: Callable[[float, int], float] = lambda sd, n: sd / math.sqrt(n),
) -> Function:
    """Return an answer with a family for costs, for high utilities, and for those near 0."""

    def choose(kind: str, mean: float, sd: float, patients: int) -> Values:
        family = for_cost if kind == "cost" else for_high if mean > 0.3 else for_low
        return family(mean, error(sd, patients))

    return choose


def _choices(
    gamma: Family = _gamma, lognormal: Family = _lognormal, beta: Family = _beta
) -> list[tuple[Family, Family, Family]]:
    disutilities = [_of_disutility(gamma), _of_disutility(lognormal)]
    return list(product([gamma, lognormal], [beta, *disutilities], disutilities))


def _with_wrong(**family: Family) -> list[Function]:
    """Return every set of choices that uses this wrong formula."""
    probe = [("cost", 9, 2, 4), ("utility", 0.8, 0.2, 4), ("utility", 0.1, 0.2, 4)]
    pairs = zip(_choices(), _choices(**family), strict=True)
    return [
        _chooser(*wrong)
        for right, wrong in pairs
        if any(_chooser(*right)(*study) != _chooser(*wrong)(*study) for study in probe)
    ]


def _with_wrong_disutility(change: Callable[[float, float], tuple[float, float]]) -> list[Function]:
    """Return the answers that give a gamma or a lognormal this wrong mean and standard error."""

    def wrong(family: Family) -> Family:
        return lambda m, s: family(*change(m, s))

    return [
        _chooser(family, high, wrong(family))
        for family in (_gamma, _lognormal)
        for high in (_beta, wrong(family))
    ]


def _beta_unless_negative(family: Family) -> Family:
    return lambda m, s: _beta(m, s) if m > 0 else family(m, s)


def _made_up_studies(rng: Generator) -> list[Inputs]:
    # Only one utility is high, so that any sensible rule for "well above 0" passes.
    kinds_means_and_sds = [
        ("cost", 100 * int(rng.integers(8, 30)), 100 * int(rng.integers(4, 8))),
        ("utility", made_up.between(rng, 0.6, 0.9), made_up.between(rng, 0.1, 0.2)),
        ("utility", made_up.between(rng, -0.3, -0.2), made_up.between(rng, 0.2, 0.3)),
        ("utility", made_up.between(rng, 0.02, 0.04), made_up.between(rng, 0.3, 0.4)),
    ]
    return [
        {"kind": kind, "mean": mean, "sd": sd, "patients": patients}
        for (kind, mean, sd), patients in zip(kinds_means_and_sds, (16, 25, 100, 36), strict=True)
    ]


DISTRIBUTION = Exercise(
    id="e3.distribution",
    points=2,
    example={"kind": "cost", "mean": 5294, "sd": 5000, "patients": 25},
    made_up=_made_up_studies,
    read=reading.labelled("where given"),
    also_right=[_chooser(*choice) for choice in _choices()[1:]],
    # The families share no parameter, but every right choice has this same spread.
    target=Target(
        "the standard deviation of your distribution for the mean cost of a revision, in pounds",
        lambda answer: 5000 / math.sqrt(25),
        ",.0f",
    ),
    solvers=[beta_distribution, gamma_distribution],
    may_round=False,
    mistakes=[
        Mistake(
            "standard deviation used",
            "Your distribution's spread is the study's standard deviation, which says how much "
            "patients differ. It should describe our doubt about their mean, so it needs the "
            "standard error.",
            *(_chooser(*choice, error=lambda sd, n: sd) for choice in _choices()),
        ),
        Mistake(
            "square root left out",
            "Your distribution's spread is the study's standard deviation divided by the number of "
            "patients. For the standard error, divide by the square root of that number, and do so "
            "only once.",
            *(_chooser(*choice, error=lambda sd, n: sd / n) for choice in _choices()),
        ),
        Mistake(
            "beta for a utility that may be negative",
            "You give a beta to a utility whose mean is close to 0. Its true value may be below 0, "
            "and a beta rules that out. Describe the disutility, 1 − utility, instead.",
            *(_chooser(c, _beta, _beta) for c in (_gamma, _lognormal)),
            *(_chooser(c, _beta, _beta_unless_negative(low)) for c, _, low in _choices()[::3]),
            *(_chooser(c, _beta, _beta_unless_negative(low)) for c, _, low in _choices()[1::3]),
        ),
        Mistake(
            "utility in place of disutility",
            "Your gamma has the mean of the utility itself. That would allow utilities above 1, "
            "and none below 0. Match it to the mean of the disutility, 1 − utility.",
            *(_chooser(c, high, _gamma) for c in (_gamma, _lognormal) for high in (_beta, _gamma)),
        ),
        Mistake(
            "minus sign dropped",
            "For a negative utility, your distribution's mean is that utility without its minus "
            "sign. A gamma or a lognormal should have the mean of the disutility, 1 − utility.",
            *_with_wrong_disutility(lambda m, s: (abs(m), s)),
        ),
        Mistake(
            "standard error subtracted from 1",
            "You subtract the standard error from 1, as well as the mean. A disutility is exactly "
            "as uncertain as its utility, so the standard error stays the same.",
            *_with_wrong_disutility(lambda m, s: (1 - m, 1 - s)),
        ),
        Mistake(
            "alpha and beta swapped",
            "Your alpha and beta are the wrong way round, so your beta has the mean 1 − utility. "
            "In this exercise, a beta describes the utility itself.",
            *_with_wrong(beta=_of_disutility(_beta)),
        ),
        Mistake(
            "rate given for scale",
            "Your gamma's scale is upside down. Some programs ask for that number, which they call "
            "the rate. The scale is s² / m, so that shape × scale is the mean.",
            *_with_wrong(gamma=lambda m, s: _gamma(m, s) | {"scale": m / s**2}),
        ),
        Mistake(
            "lognormal centred on its median",
            "Your `mu` is the logarithm of the mean. That makes the estimate the median of the "
            "draws, and their mean is then too high. Subtract half of sigma squared.",
            *_with_wrong(lognormal=lambda m, s: _lognormal(m, s) | {"mu": math.log(m)}),
        ),
        Mistake(
            "variance given for sigma",
            "Your `sigma` is the square of the right one. The formula gives sigma squared, so take "
            "its square root.",
            *_with_wrong(
                lognormal=lambda m, s: _lognormal(m, s) | {"sigma": math.log(1 + (s / m) ** 2)}
            ),
        ),
        Mistake(
            "beta's size one too large",
            "Your alpha and beta sum to 1 more than they should. The formula for k ends by "
            "subtracting 1.",
            *_with_wrong(beta=partial(_beta, less=0)),
        ),
    ],
)

# Each gives what to add to a count, given all the counts of its row.
Prior: TypeAlias = Callable[[float, list[float]], float]


def _priors(amount: Callable[[int], float]) -> list[Prior]:
    """The statement asks for the first. The second spares a row with no 0, which is fair."""
    return [
        lambda count, row: amount(len(row)),
        lambda count, row: amount(len(row)) * (0 in row),
    ]


_PRIORS = [*_priors(lambda k: 0.5), *_priors(lambda k: 1), *_priors(lambda k: 1 / k)]
_ASKED = _PRIORS[::2]


def _only_for_zeros(prior: Prior) -> Prior:
    return lambda count, row: prior(count, row) * (count == 0)


def _row(
    prior: Prior, stay: Callable[[int, int], int] | None = lambda n, left: n - left
) -> Function:
    def parameters(state: str, patients: int, left_for: dict[str, int]) -> Values:
        counts = left_for | ({state: stay(patients, sum(left_for.values()))} if stay else {})
        return {name: n + prior(n, list(counts.values())) for name, n in counts.items()}

    return parameters


def _as_shares(row: Function) -> Function:
    return lambda *study: {name: x / sum(row(*study).values()) for name, x in row(*study).items()}


def _stayers_without_prior(row: Function) -> Function:
    return lambda state, n, left: row(state, n, left) | {state: n - sum(left.values())}


def _prior_taken_from_stayers(row: Function) -> Function:
    def parameters(state: str, patients: int, left_for: dict[str, int]) -> Values:
        moves = {name: row(state, patients, left_for)[name] for name in left_for}
        return moves | {state: patients - sum(moves.values())}

    return parameters


def _made_up_rows(rng: Generator) -> list[Inputs]:
    rows = []
    for ways_out, unseen, anyone_stays in ((1, 0, 1), (2, 1, 1), (3, 0, 0), (4, 2, 1)):
        state, *others = rng.permutation(made_up.NAMES).tolist()[: ways_out + 1]
        counts = [0] * unseen + rng.integers(2, 12, ways_out - unseen).tolist()
        left_for = made_up.shuffled(rng, dict(zip(others, counts, strict=True)))
        patients = sum(counts) + anyone_stays * int(rng.integers(15, 60))
        rows.append({"state": state, "patients": patients, "left_for": left_for})
    return rows


ROW = Exercise(
    id="e3.row",
    points=1,
    example={"state": "Revised hip", "patients": 200, "left_for": {"Revision": 8, "Dead": 0}},
    made_up=_made_up_rows,
    also_right=[_row(prior) for prior in _PRIORS[1:]],
    target=Target(
        "the parameter for Revision in the example, which depends on your prior",
        lambda answer: answer["Revision"],
        ".2f",
        note="The target adds 0.5 to each count. The other priors are just as right.",
    ),
    may_round=False,
    mistakes=[
        Mistake(
            "those who stay left out",
            "Your row has no parameter for the patients who stay in `state`, so every draw would "
            "make everyone leave. Count the patients who did not move, and give them an entry.",
            *(_row(prior, None) for prior in _ASKED),
        ),
        Mistake(
            "everyone counted as staying",
            "Your entry for `state` counts all the patients, so those who left are counted twice. "
            "It should count only those who stayed.",
            *(_row(prior, lambda n, left: n) for prior in _ASKED),
        ),
        Mistake(
            "no prior",
            "You return the counts as they are. A count of 0 would then make that move impossible, "
            "although the study may just have been too small to see it. Add a prior to each count.",
            _row(lambda count, row: 0),
        ),
        Mistake(
            "prior only for zeros",
            "Only the counts of 0 have a prior in your row. With a prior of 1, counts of 0 and 1 "
            "would then get the same parameter. Add the prior to every count.",
            *(_row(_only_for_zeros(prior)) for prior in _ASKED),
        ),
        Mistake(
            "prior divided by the moves",
            "Your prior is 1 divided by the number of entries in `left_for`. The row has one more "
            "entry than that, for the patients who stay.",
            _row(lambda count, row: 1 / (len(row) - 1)),
        ),
        Mistake(
            "prior taken from those who stay",
            "The prior that your moves gain is taken away from the patients who stay. Count those "
            "patients first, from the moves without their prior. Then add the prior to every "
            "count.",
            *(_prior_taken_from_stayers(_row(prior)) for prior in _ASKED),
        ),
        Mistake(
            "no prior for those who stay",
            "Your moves have a prior, but your entry for the patients who stay has none. Their "
            "count can be 0 too, so treat it like the others.",
            *(_stayers_without_prior(_row(prior)) for prior in _ASKED),
        ),
        Mistake(
            "shares, not counts",
            "Your parameters are shares that sum to 1. A Dirichlet needs the counts, because they "
            "say how large the study was. A larger study gives draws that are closer together.",
            *(_as_shares(_row(prior)) for prior in (*_ASKED, lambda count, row: 0)),
        ),
    ],
)


def _made_up_sums(rng: Generator) -> list[Inputs]:
    sums = []
    for size in (2, 1, 3, 3, 6):
        # Positive entries and a negative last weight give terms of both signs.
        factor = np.tril(rng.integers(1, 5, (size, size)))
        weights = (2 + rng.permutation(size)).tolist()
        weights[-1] *= -1 if size > 2 else 1
        sums.append({"weights": weights, "covariance": factor @ factor.T / 100})
    return sums


def _root_of(terms: Callable[[Array], Array]) -> Function:
    return lambda w, covariance: np.sqrt(terms(np.outer(w, w) * covariance).sum())


SUM = Exercise(
    id="e3.sum",
    points=2,
    example={"weights": [0, 1, 60, 1, 1], "covariance": hip.COVARIANCE},
    made_up=_made_up_sums,
    target=Target("the standard error of the score of a man of 60 with NP1", format=".4f"),
    mistakes=[
        Mistake(
            "variance returned",
            "That is the variance of the sum. The standard error is its square root.",
            lambda w, covariance: w @ covariance @ w,
        ),
        Mistake(
            "covariances ignored",
            "Only the diagonal of the matrix reaches your result, as if the estimates were "
            "independent. Each pair of estimates adds a term for its covariance too.",
            _root_of(np.diag),
        ),
        Mistake(
            "variances only, and no root",
            "That is the variance that the sum would have if the estimates were independent. Add a "
            "term for the covariance of each pair too, and then take the square root.",
            lambda w, covariance: np.square(w) @ np.diag(covariance),
        ),
        Mistake(
            "each pair counted once",
            "Each covariance counts only once in your result. It appears twice in the matrix, "
            "above and below the diagonal, which is why the formula multiplies it by 2.",
            _root_of(np.triu),
        ),
        Mistake(
            "each pair counted four times",
            "You count each covariance four times, and it should count twice. If your loops visit "
            "both `[i, j]` and `[j, i]`, you do not need to multiply by 2 as well.",
            _root_of(lambda terms: 2 * terms - np.diag(np.diag(terms))),
        ),
        Mistake(
            "only some pairs",
            "With more than two estimates, some pairs are missing from your result. Every estimate "
            "has a covariance with every other one.",
            _root_of(lambda terms: np.triu(np.tril(terms, 1), -1)),
            _root_of(lambda terms: np.append(np.diag(terms), 2 * terms[0, 1:2])),
        ),
        Mistake(
            "divided by the number of estimates",
            "Your result is the standard error divided by the square root of the number of "
            "estimates. The matrix already describes standard errors, so do not divide. Check too "
            "that you add up the terms, and do not take their mean.",
            _root_of(lambda terms: terms / len(terms)),
        ),
        Mistake(
            "standard errors added",
            "That is the weighted sum of the standard errors. It is right only if the estimates "
            "are perfectly correlated. Add variances and covariances, and take the square root "
            "last.",
            lambda w, covariance: w @ np.sqrt(np.diag(covariance)),
        ),
    ],
)

Studies: TypeAlias = dict[str, dict[str, Any]]


def _drawn(
    base: Values,
    studies: Studies,
    estimates: Array,
    covariance: Array,
    draws: int,
    rng: Generator,
    error: Callable[[float, int], float] = lambda sd, n: sd / math.sqrt(n),
    without: Callable[[int, int], int] = lambda events, patients: patients - events,
    utility: Callable[[Array], Array] = lambda drawn: drawn,
    reseeded: bool = False,
) -> dict[str, Any]:
    p: dict[str, Any] = dict(base)
    for name, study in studies.items():
        rng = np.random.default_rng(1) if reseeded else rng
        if study["kind"] == "probability":
            p[name] = rng.beta(study["events"], without(study["events"], study["patients"]), draws)
            continue
        m, s = study["mean"], error(study["sd"], study["patients"])
        if study["kind"] == "cost":
            p[name] = rng.gamma((m / s) ** 2, s**2 / m, draws)
        else:
            p[name] = utility(rng.beta(_beta(m, s)["alpha"], _beta(m, s)["beta"], draws))
    columns = estimates + rng.standard_normal((draws, 5)) @ np.linalg.cholesky(covariance).T
    return p | dict(zip(hip.COEFFICIENTS, columns.T, strict=True))


def _analysis(
    summary: Callable[[Array], tuple[Any, Any]] = lambda gains: (gains.mean(), gains.std()),
    matrix: Callable[[Array], Array] = lambda covariance: covariance,
    cost_weight: float = -1,
    afresh: bool = False,
    **changes: Any,
) -> Function:
    def analysis(
        model: Function,
        base: Values,
        studies: Studies,
        estimates: Array,
        covariance: Array,
        threshold: float,
        draws: int,
        rng: Generator,
    ) -> tuple[Any, Any]:
        draw = partial(_drawn, base, studies, estimates, matrix(covariance), draws, rng, **changes)
        p = draw()
        new, old = model(p, True), model(draw() if afresh else p, False)
        return summary(threshold * (new[1] - old[1]) + cost_weight * (new[0] - old[0]))

    return analysis


# Far quicker than 60 cycles, and about as sensitive to each input.
_SIMPLER = """
import numpy as np

def model(p, np1, age=60):
    score = p["constant"] + p["age"] * age + p["np1"] * np1
    alive = 1 - p["p_operative_death"]
    revisions = alive * np.exp(score) * 30 ** np.exp(p["log_shape"])
    cost = (p["c_np1"] if np1 else p["c_standard"]) + 0.4 * revisions * p["c_revision"]
    loss = 2 * p["u_first_hip"] + 10 * (p["u_first_hip"] - p["u_revised_hip"])
    return cost, 18 * alive * p["u_first_hip"] - revisions * loss
"""


def _our_evidence() -> Inputs:
    source = inspect.getsource(notebook.solve).replace("hip.DEATH_BY_AGE", "DEATH_BY_AGE")
    model = Code(f"import numpy as np\nDEATH_BY_AGE = {hip.DEATH_BY_AGE}\n{source}", "solve")
    return _evidence(notebook.studies, 20_000, np.random.default_rng(1)) | {"model": model}


def _evidence(studies: Studies, threshold: int, rng: Generator, spread: float = 1) -> Inputs:
    return {
        "model": Code(_SIMPLER, "model"),
        "base": hip.base_case(),
        "studies": studies,
        "estimates": hip.ESTIMATES,
        "covariance": spread * hip.COVARIANCE,
        "threshold": threshold,
        "draws": 4000,
        "rng": rng,
    }


def _made_up_evidence(rng: Generator) -> list[Inputs]:
    """One kind of input gives nearly all the spread in each case, so no mistake can hide."""
    mean = 1000 * int(rng.integers(40, 50))
    cost = {"kind": "cost", "mean": mean, "sd": 30_000, "patients": 16}
    risk = {"kind": "probability", "events": int(rng.integers(40, 46)), "patients": 100}
    high = {"kind": "utility", "mean": made_up.between(rng, 0.8, 0.85), "sd": 0.2, "patients": 25}
    low = high | {"mean": made_up.between(rng, 0.55, 0.6)}
    first, second, third, fourth = rng.spawn(4)
    other_estimates = hip.ESTIMATES + np.array([0, made_up.between(rng, 0.3, 0.5), 0, 0, 0])
    return [
        _evidence({}, 30_000, first) | {"estimates": other_estimates},
        _evidence({"c_revision": cost}, 1000, second, 1e-4),
        _evidence({"p_operative_death": risk}, 30_000, third, 1e-4),
        _evidence({"u_first_hip": high, "u_revised_hip": low}, 20_000, fourth, 1e-4),
    ]


ANALYSIS = Exercise(
    id="e3.analysis",
    points=3,
    example=_our_evidence,
    made_up=_made_up_evidence,
    read=reading.labelled("figures", ["mean", "sd"]),
    within=0.1,
    target=Target(
        "the mean incremental net benefit of NP1, in pounds, at £20,000 per QALY",
        lambda answer: answer["mean"],
        ".0f",
        note="Results from random draws differ a little by chance.",
    ),
    solvers=[beta_distribution, gamma_distribution, draw_inputs, run_draws],
    supplied=["solve"],
    spare=["draws", "rng"],
    if_slow="Give `model` whole arrays of draws, so that you call it only twice.",
    mistakes=[
        Mistake(
            "standard deviation used",
            "Your costs and utilities vary as much as single patients do. The model needs their "
            "means, so divide each study's SD by the square root of its number of patients.",
            _analysis(error=lambda sd, n: sd),
        ),
        Mistake(
            "square root left out",
            "Your costs and utilities vary too little, as if each study's SD were divided by its "
            "number of patients. For the standard error, divide by the square root of that number, "
            "and do so only once. Your function from Exercise 1 already divides.",
            _analysis(error=lambda sd, n: sd / n),
        ),
        Mistake(
            "one seed for each input",
            "Your two utilities rise and fall together, although they come from separate studies. "
            "That happens if each gets a new generator with the same seed. Use `rng` for all.",
            _analysis(reseeded=True),
        ),
        Mistake(
            "cost added",
            "In your net benefit, a higher cost counts in favour of NP1. The extra cost is NP1's "
            "cost minus the standard one's. Subtract it from the value of the extra QALYs.",
            _analysis(cost_weight=1),
        ),
        Mistake(
            "variance returned",
            "Your second number is the variance of the draws. The standard deviation is its square "
            "root.",
            _analysis(lambda gains: (gains.mean(), gains.var())),
        ),
        Mistake(
            "correlations ignored",
            "Your coefficients vary as if they were independent. Draw all five together, with "
            "`rng.multivariate_normal` and the whole covariance matrix.",
            _analysis(matrix=lambda covariance: np.diag(np.diag(covariance))),
        ),
        Mistake(
            "coefficients not drawn",
            "The five coefficients hardly vary in your results. Draw them from `estimates` and "
            "`covariance`, and put each column of draws into the dict that you give to `model`.",
            _analysis(matrix=lambda covariance: 1e-12 * covariance),
        ),
        Mistake(
            "all patients given as beta",
            "Your results match a beta whose second parameter is the number of patients. It should "
            "be the number who did not have the event.",
            _analysis(without=lambda events, patients: patients),
        ),
        Mistake(
            "disutility used as utility",
            "Your results match a model that gets 1 − utility where it needs the utility. If you "
            "draw a disutility, subtract each draw from 1. If you draw from a beta, check the "
            "order of its two parameters.",
            _analysis(utility=lambda drawn: 1 - drawn),
        ),
        Mistake(
            "new draws for each strategy",
            "Your results vary as if the two strategies had different draws of the inputs. A fair "
            "comparison needs the same draws for both. Draw the inputs once, and give the same "
            "dict to both calls of `model`.",
            _analysis(afresh=True),
        ),
        Mistake(
            "Monte Carlo error returned",
            "Your second number is the Monte Carlo standard error of the mean. Return the standard "
            "deviation of the draws, without dividing it by the square root of their number.",
            _analysis(lambda gains: (gains.mean(), gains.std() / math.sqrt(len(gains)))),
        ),
        Mistake(
            "model ignored",
            "Your figures are right for the hip model, but you use it whatever `model` is. Call "
            "the argument `model` in place of `solve`.",
            lambda model, *rest: _analysis()(notebook.solve, *rest),
        ),
        Mistake(
            "sign reversed",
            "Your mean has the wrong sign. Subtract the standard prosthesis's results from those "
            "of NP1. Then take `threshold` × extra QALYs − extra cost.",
            _analysis(lambda gains: (-gains.mean(), gains.std())),
        ),
    ],
)

EXERCISES = [DISTRIBUTION, ROW, SUM, ANALYSIS]

QUESTIONS = [
    Question(
        "e3.drawn_ages",
        right="Age is heterogeneity. The hospital knows it before choosing, so it is not a doubt "
        "that research could remove. The new prosthesis might be clearly best at 60 and clearly "
        "not at 80, and the 55% would hide that. Run a PSA for each age.",
        wrong={
            "A": "It is a good habit to ask which values are possible. But ages between 60 and 80 "
            "are all possible. Ask first whether anyone is uncertain about a patient's age.",
            "C": "More draws reduce the Monte Carlo error, so the 55% would be more precise. But "
            "they cannot change what that figure mixes together.",
            "D": "Age does vary, and it does change the result. But a PSA describes what we do not "
            "know. Does the surgeon know the patient's age when she chooses?",
        },
    ),
    Question(
        "e3.no_infections",
        right="The counts are 0 with an infection and 18 without. So α = 1 and β = 19, and the "
        "mean is 1 / 20 = 0.05. Adding 0.5 instead would give 0.5 / 19 = 0.026. With so little "
        "evidence, the prior matters.",
        wrong={
            0: "That is the share in the study. After you add 1 to each count, α is no longer 0.",
            1 / 19: "That divides by 19. The mean is α / (α + β), and both counts have gained 1.",
            1 / 18: "That divides by the 18 real patients. The mean is α / (α + β), and both "
            "counts have gained 1.",
            0.95: "That is the mean probability of having no infection.",
        },
        within=0.001,
        hint="How many patients had an infection, and how many did not? Add 1 to each, to get α "
        "and β.",
    ),
    Question(
        "e3.drawn_apart",
        right="It rises to about 0.022. The model combines the coefficients, and their "
        "negative correlations make their errors partly cancel. Independent draws lose that.",
        wrong={
            "A": "Independent errors do partly cancel, so this is tempting. But do errors with a "
            "negative correlation cancel less than independent ones, or more? Try the slider.",
            "B": "Each coefficient alone does vary just as much as before. But the result depends "
            "on how they combine. Try the slider.",
            "C": "It can seem that correlations are only a small correction. Try the slider, and "
            "see how large their effect is here.",
        },
    ),
    Question(
        "e3.enough_draws",
        right="You need 600 / √N = 5, so √N = 120 and N = 14,400. The first run had an error of "
        "£30. An error that is 6 times smaller needs 36 times as many draws.",
        wrong={
            120: "That is 600 / 5, which is the square root of the number of draws.",
            2400: "That is 6 times as many draws, for an error that is 6 times smaller. But the "
            "error falls only with the square root of the number of draws.",
            30: "That is the Monte Carlo standard error of the first run, in pounds.",
            14_000: "That is how many more draws you need. The question asks for the total.",
            36: "That is how many times larger the run must be. How many draws is that?",
        },
        within=1,
        unit="draws",
        hint="The error is 600 divided by the square root of the number of draws. What must that "
        "square root be?",
    ),
    Question(
        "e3.separate_draws",
        right="Each list still has the right mean, so their difference does too. But a high "
        "utility for one prosthesis is now often compared with a low utility for the other. With "
        "shared draws, that doubt would almost cancel. So the decision looks more uncertain than "
        "it is.",
        wrong={
            "B": "Independent errors partly cancel in an average, so this is tempting. But here he "
            "subtracts. What happens to a high utility in the difference, if both prostheses "
            "share it?",
            "C": "One pair of draws can favour the new prosthesis by luck. But another pair is "
            "just as likely to favour the standard one.",
            "D": "Each prosthesis alone does have the right results. But the decision depends on "
            "their difference in one possible world, and he compares two different worlds.",
        },
    ),
    Question(
        "e3.worth_running",
        right="This trial is worth 10,000 × £30 = £300,000, which is less than its cost. Perfect "
        "information is worth £900,000, so a cheaper study, or one of other inputs, might still be "
        "worth running. Each design needs its own EVSI.",
        wrong={
            "A": "The EVPI for all patients is £900,000, which is more than the cost. But that is "
            "the value of removing all doubt, and this trial removes only some of it.",
            "B": "The EVPI is three times the EVSI, so this is tempting. But the EVSI does not "
            "grow in proportion to a trial's size, and a larger trial also costs more.",
            "D": "That would follow if every study cost more than the EVPI for all patients. Work "
            "out that upper limit. How many designs have been valued so far?",
        },
    ),
]
