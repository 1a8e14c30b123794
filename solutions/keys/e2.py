"""E2: the frontier, net benefit, and what a probabilistic analysis says."""

from itertools import pairwise

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import sick_sicker
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Function, Inputs
from hazen_utils.checks.made_up import Values
from hazen_utils.models.economics.frontier import icer_table
from hazen_utils.models.economics.net_benefit import acceptability, evpi
from hazen_utils.models.inputs.validation import Array

notebook = answers_for(__file__)

THRESHOLD = 100_000
_NAMES = ("Advice", "Tablets", "Injections", "Surgery", "Screening", "Implant", "Exercise", "Diet")


def _made_up_strategies(
    rng: Generator, steps: int, extended: int, dominated: int, at: int = 0
) -> Inputs:
    """Return a frontier with rising ICERs, and others just above its step ``at``. Nothing ties."""
    points = [(1000.0 * int(rng.integers(1, 9)), float(rng.integers(2, 6)))]
    for icer in np.sort(rng.choice(np.arange(1000, 10_000, 1000), steps, replace=False)).tolist():
        gain = int(rng.integers(2, 5))
        points.append((points[-1][0] + icer * gain, points[-1][1] + gain))
    cost, qalys = points[0]
    (_, from_qalys), (next_cost, _) = points[at : at + 2]
    # Each is dearer than the last for very little gain, so that several can go in a row.
    points += [
        (next_cost - 100 * (extended - n) ** 2, from_qalys + (n + 1) / 4) for n in range(extended)
    ]
    points += [(cost + 150 * (n + 1), qalys - (n + 1) / 2) for n in range(dominated)]
    named = dict(zip(rng.permutation(_NAMES).tolist(), points, strict=False))
    return {
        "costs": made_up.shuffled(rng, {name: point[0] for name, point in named.items()}),
        "qalys": made_up.shuffled(rng, {name: point[1] for name, point in named.items()}),
    }


def _made_up_comparisons(rng: Generator) -> list[Inputs]:
    kinds = ((1, 0, 0), (2, 0, 0), (1, 0, 1), (1, 1, 0), (2, 2, 1), (3, 3, 1), (3, 1, 0, 1))
    return [_made_up_strategies(rng, *kind) for kind in kinds]


def _our_strategies() -> Inputs:
    costs, qalys = sick_sicker.outcomes(sick_sicker.base_case(), sick_sicker.published_weights())
    return {"costs": costs, "qalys": qalys}


def _cheapest_first(costs: Values, qalys: Values) -> list[str]:
    return sorted(costs, key=costs.__getitem__)


def _undominated(costs: Values, qalys: Values) -> list[str]:
    order = _cheapest_first(costs, qalys)
    return [s for n, s in enumerate(order) if all(qalys[s] > qalys[t] for t in order[:n])]


def _better_than_cheapest(costs: Values, qalys: Values) -> list[str]:
    first, *others = _cheapest_first(costs, qalys)
    return [first, *(s for s in others if qalys[s] > qalys[first])]


def _on_frontier(costs: Values, qalys: Values) -> list[str]:
    return [_cheapest_first(costs, qalys)[0], *notebook.frontier_icers(costs, qalys)]


def _icer(costs: Values, qalys: Values, comparator: str, strategy: str) -> float:
    return (costs[strategy] - costs[comparator]) / (qalys[strategy] - qalys[comparator])


def _each_against_previous(kept: Function) -> Function:
    return lambda c, q: {b: _icer(c, q, a, b) for a, b in pairwise(kept(c, q))}


def _each_against_cheapest(kept: Function) -> Function:
    return lambda c, q: {b: _icer(c, q, kept(c, q)[0], b) for b in kept(c, q)[1:]}


# Diet looks sound beside its neighbours, until Tablets has been ruled out.
_ONE_HIDES_ANOTHER = {
    "costs": {"Waiting": 1000.0, "Diet": 4000.0, "Tablets": 8000.0, "Surgery": 9000.0},
    "qalys": {"Waiting": 1.0, "Diet": 2.0, "Tablets": 3.0, "Surgery": 5.0},
}

_DEAREST_IS_WORSE = {
    "costs": {"Waiting": 1000.0, "Tablets": 5000.0, "Surgery": 9000.0},
    "qalys": {"Waiting": 1.0, "Tablets": 4.0, "Surgery": 3.0},
}

FRONTIER = Exercise(
    id="e2.frontier",
    points=3,
    example=_our_strategies,
    made_up=lambda rng: [*_made_up_comparisons(rng), _ONE_HIDES_ANOTHER, _DEAREST_IS_WORSE],
    read=reading.labelled("where given"),
    target=Target(
        "the ICER of AB, in dollars per QALY",
        lambda answer: answer["AB"],
        ".0f",
        sick_sicker.PUBLISHED["ICER of AB"],
    ),
    solvers=[icer_table],
    may_round=False,
    mistakes=[
        Mistake(
            "ICER against the wrong comparator",
            "You compare every strategy with the cheapest. After each step, the strategy that you "
            "have just reached becomes the comparator for the next.",
            _each_against_cheapest(_on_frontier),
            _each_against_cheapest(_undominated),
            _each_against_cheapest(_cheapest_first),
            _each_against_cheapest(_better_than_cheapest),
        ),
        Mistake(
            "dominated strategy kept",
            "You compare each strategy with the next cheaper one, even when that one costs more "
            "than another and gives fewer QALYs. Only step to a strategy with more QALYs.",
            _each_against_previous(_cheapest_first),
        ),
        Mistake(
            "extended dominance missed",
            "Your ICERs do not always rise along the frontier. Step to the strategy with the "
            "lowest ICER from where you stand, which need not be the next cheapest.",
            _each_against_previous(_undominated),
        ),
        Mistake(
            "ratio of totals",
            "You divide a strategy's whole cost by all its QALYs. An ICER divides the extra cost "
            "by the extra QALYs, both measured from the comparator.",
            lambda c, q: {s: c[s] / q[s] for s in notebook.frontier_icers(c, q)},
            lambda c, q: {s: c[s] / q[s] for s in c},
        ),
    ],
)

_ONE_IS_FREE = {
    "costs": {"Waiting": 0.0, "Tablets": 900.0},
    "qalys": {"Waiting": 2.0, "Tablets": 2.5},
}

NET_BENEFIT = Exercise(
    id="e2.net_benefit",
    points=1,
    example=lambda: _our_strategies() | {"threshold": THRESHOLD},
    made_up=lambda rng: [
        strategies | {"threshold": 1000 * int(rng.integers(2, 12))}
        for strategies in [*_made_up_comparisons(rng), _ONE_IS_FREE]
    ],
    target=Target(
        "the lead of B over standard care, in dollars, at 100,000 dollars per QALY",
        lambda answer: answer["B"] - answer[sick_sicker.STANDARD],
        ",.0f",
    ),
    mistakes=[
        Mistake(
            "sign reversed",
            "A higher cost raises your net benefit. Start from what the QALYs are worth, and take "
            "the cost away.",
            lambda c, q, threshold: {s: c[s] - threshold * q[s] for s in c},
            lambda c, q, threshold: {s: c[s] + threshold * q[s] for s in c},
        ),
        Mistake(
            "net benefit in QALYs",
            "That is net health benefit, in QALYs. It ranks the strategies in the same way, but "
            "the exercise asks for money: multiply the QALYs by the threshold.",
            lambda c, q, threshold: {s: q[s] - c[s] / threshold for s in c},
        ),
        Mistake(
            "paired by position",
            "You pair costs with QALYs by position, but the two dicts may list the strategies in "
            "different orders. Look both up by the strategy's name.",
            lambda c, q, t: {s: t * x - c[s] for s, x in zip(c, q.values(), strict=True)},
        ),
    ],
)


def _made_up_draws(rng: Generator) -> list[Inputs]:
    """Return tables without ties, in which the last of three or more strategies never wins."""
    tables = []
    for draws, strategies in ((3, 2), (4, 3), (5, 3), (8, 4), (40, 5)):
        table = 10.0 * rng.permutation(draws * strategies).reshape(draws, strategies)
        # The first wins once by a mile, so it is best on average while the second wins more often.
        table[0, 0] += 100 * table.size * draws
        table[1:3, 1] += 10 * table.size
        if strategies > 2:
            table[:, -1] -= 10 * table.size
        tables.append({"benefits": table})
    tables[2]["benefits"] -= 100_000  # net benefits can all be negative
    return tables


def _our_draws() -> Inputs:
    draws = sick_sicker.draw_parameters(10_000, seed=1)
    columns = {str(name): column.to_numpy() for name, column in draws.items()}
    costs, qalys = sick_sicker.outcomes(columns, "half-cycle")
    return {"benefits": np.column_stack([THRESHOLD * qalys[s] - costs[s] for s in costs])}


def _shares(benefits: Array) -> Array:
    return np.array(notebook.chance_of_being_best(benefits))


CHANCE_BEST = Exercise(
    id="e2.chance_best",
    points=2,
    example=_our_draws,
    made_up=_made_up_draws,
    target=Target(
        "the chance that B is best at 100,000 dollars per QALY",
        lambda answer: answer["entry 2"],
        ".1%",
    ),
    solvers=[acceptability],
    mistakes=[
        Mistake(
            "counts, not shares",
            "Your numbers do not sum to 1. Divide each strategy's wins by the number of draws, "
            "which is the number of rows, and do not turn them into percentages.",
            lambda benefits: len(benefits) * _shares(benefits),
            lambda benefits: 100 * _shares(benefits),
            lambda benefits: len(benefits) * _shares(benefits) / benefits.shape[1],
        ),
        Mistake(
            "strategy that never wins left out",
            "A strategy that wins no draw is missing from your answer. It needs its place, with "
            "a share of 0.",
            lambda benefits: [share for share in _shares(benefits) if share],
            lambda benefits: np.bincount(benefits.argmax(axis=1)) / len(benefits),
        ),
        Mistake(
            "compared with zero or with one strategy",
            "You count the draws in which a strategy beats a fixed comparator. To be best, it "
            "must beat all the others in that draw.",
            lambda benefits: (benefits > 0).mean(axis=0),
            lambda benefits: (benefits > benefits[:, :1]).mean(axis=0),
        ),
        Mistake(
            "averaged before choosing",
            "You pick one winner from the averages, which throws the uncertainty away. Pick a "
            "winner in each row, and then count.",
            lambda benefits: _shares(benefits.mean(axis=0, keepdims=True)),
        ),
    ],
)

INFORMATION = Exercise(
    id="e2.information",
    points=2,
    example=_our_draws,
    made_up=_made_up_draws,
    target=Target(
        "the value of perfect information, in dollars a patient, at 100,000 dollars per QALY",
        format=",.0f",
    ),
    solvers=[evpi],
    mistakes=[
        Mistake(
            "sign reversed",
            "Your value is negative, but knowing more cannot make a choice worse. Subtract the "
            "best of the means from the mean of the bests.",
            lambda b: -notebook.value_of_information(b),
        ),
        Mistake(
            "axes swapped",
            "Rows and columns are mixed up. A row is a draw: the best in each draw is "
            "`max(axis=1)`, and the mean of each strategy is `mean(axis=0)`.",
            lambda b: b.max(axis=0).mean() - b.mean(axis=1).max(),
            lambda b: b.max(axis=0).mean() - b.mean(axis=0).max(),
            lambda b: b.max(axis=1).mean() - b.mean(axis=1).max(),
        ),
        Mistake(
            "most frequent winner chosen",
            "Without information you choose the strategy that wins most often. Choose the one "
            "with the highest mean: a rare win can be a large one.",
            lambda b: b.max(axis=1).mean() - b.mean(axis=0)[_shares(b).argmax()],
        ),
        Mistake(
            "best choice today not subtracted",
            "Information is worth only what it adds. Subtract the mean net benefit of the one "
            "strategy that you would choose without it.",
            lambda b: b.max(axis=1).mean(),
            lambda b: b.max(axis=1).mean() - b.mean(),
        ),
    ],
)

EXERCISES = [FRONTIER, NET_BENEFIT, CHANCE_BEST, INFORMATION]
