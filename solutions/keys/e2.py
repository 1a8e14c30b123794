"""E2: the frontier, net benefit, and what a probabilistic analysis says."""

from itertools import pairwise

import numpy as np
from numpy.random import Generator

from hazen_utils.cases import sick_sicker
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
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
            "You compare each strategy with the next cheaper one, so you keep dominated "
            "strategies. A strategy is dominated if another costs less and gives more QALYs. Move "
            "only to a strategy that has more QALYs than your current one.",
            _each_against_previous(_cheapest_first),
        ),
        Mistake(
            "extended dominance missed",
            "You keep a strategy that is extendedly dominated, so your ICERs do not always rise "
            "along the frontier. Move to the strategy with the lowest ICER from your current one. "
            "That may not be the next cheapest strategy.",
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
        "the incremental net benefit of B over standard care, at 100,000 dollars per QALY",
        lambda answer: answer["B"] - answer[sick_sicker.STANDARD],
        ",.0f",
    ),
    mistakes=[
        Mistake(
            "sign reversed",
            "In your function, a higher cost gives a higher net monetary benefit. Multiply the "
            "QALYs by the threshold, and then subtract the cost.",
            lambda c, q, threshold: {s: c[s] - threshold * q[s] for s in c},
            lambda c, q, threshold: {s: c[s] + threshold * q[s] for s in c},
        ),
        Mistake(
            "net benefit in QALYs",
            "That is net health benefit, in QALYs. It ranks the strategies in the same way, but "
            "the exercise asks for net monetary benefit. Multiply the QALYs by the threshold, and "
            "then subtract the cost.",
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
            "A strategy that wins no draw is missing from your answer. It must still appear in "
            "the list, with a share of 0.",
            lambda benefits: [share for share in _shares(benefits) if share],
            lambda benefits: np.bincount(benefits.argmax(axis=1)) / len(benefits),
        ),
        Mistake(
            "compared with zero or with one strategy",
            "You count the draws in which a strategy beats a fixed comparator. To be best in "
            "a draw, a strategy must beat all the other strategies in that draw.",
            lambda benefits: (benefits > 0).mean(axis=0),
            lambda benefits: (benefits > benefits[:, :1]).mean(axis=0),
        ),
        Mistake(
            "averaged before choosing",
            "You pick one winner from the averages, so your result shows no uncertainty. Find the "
            "winner in each row, and then count each strategy's wins.",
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
        "the EVPI, in dollars a patient, at 100,000 dollars per QALY",
        format=",.0f",
    ),
    solvers=[evpi],
    mistakes=[
        Mistake(
            "sign reversed",
            "Your value is negative, but knowing more cannot make a choice worse. Start from "
            "the mean net benefit with perfect information, and subtract the mean without it.",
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
            "with the highest mean net benefit instead, because the size of each win matters too.",
            lambda b: b.max(axis=1).mean() - b.mean(axis=0)[_shares(b).argmax()],
        ),
        Mistake(
            "best choice today not subtracted",
            "The EVPI is the gain over the best choice that you can make today. So subtract the "
            "mean net benefit of the one strategy that you would choose without the information.",
            lambda b: b.max(axis=1).mean(),
            lambda b: b.max(axis=1).mean() - b.mean(),
        ),
    ],
)

EXERCISES = [FRONTIER, NET_BENEFIT, CHANCE_BEST, INFORMATION]

QUESTIONS = [
    Question(
        "e2.implant",
        right="Injections cost 40,000 for one more QALY, and the implant then costs only 10,000 "
        "for each further QALY. So injections are extendedly dominated. Compare the implant with "
        "advice: 60,000 / 3 = 20,000.",
        wrong={
            10_000: "That compares the implant with injections, the next cheapest option. First "
            "check whether injections are on the frontier: do the ICERs rise from step to step?",
            8750: "That is the implant's whole cost divided by all its QALYs. An ICER divides the "
            "extra cost by the extra QALYs, compared with another option.",
            40_000: "That is the ICER of injections against advice. The question asks for the "
            "implant's.",
        },
        within=50,
        unit="dollars per QALY",
        hint="Start from the cheapest option, and work out the ICER from it to each of the others.",
    ),
    Question(
        "e2.incremental",
        right="The extra 0.4 QALYs are worth 40,000 dollars to the agency, and they cost 30,000. "
        "The difference is above zero, so the drug is worth buying at this threshold.",
        wrong={
            75_000: "That is the ICER, in dollars per QALY. A net benefit is an amount of money: "
            "what the extra QALYs are worth, minus what they cost.",
            40_000: "That is what the extra QALYs are worth. The agency must also pay for them.",
            25_000: "That is the threshold minus the ICER, which is the gain for each whole QALY. "
            "This drug gives only 0.4 of a QALY.",
            -10_000: "The sign is reversed. Start from what the extra QALYs are worth, and "
            "subtract the extra cost.",
            70_000: "You have either added the cost, or valued a whole QALY. Find what 0.4 QALYs "
            "are worth, and subtract the extra cost.",
        },
        within=1,
        unit="dollars",
        hint="Multiply the extra QALYs by the threshold, and subtract the extra cost.",
    ),
    Question(
        "e2.gamma_shape",
        right="A cohort model uses the mean cost, so the distribution must describe our doubt "
        "about that mean. The standard error measures it, and the shape is (2,000 / 50)² = 1,600.",
        wrong={
            4: "That uses the standard deviation, which says how much one patient's bill differs "
            "from another's. A cohort model uses the mean cost, which is known far more exactly.",
            40: "You chose the right two numbers, but the formula squares both of them.",
            1.25: "That is the scale of the distribution. The question asks for its shape.",
            500: "That is a scale, and it uses the standard deviation between patients. You need "
            "the shape, for our doubt about the mean cost.",
        },
        within=0.5,
        hint="The shape is m² / s². Which of the figures measures our doubt about the mean?",
    ),
    Question(
        "e2.below_the_line",
        right="Below the line, the extra QALYs are worth more than the extra cost, both measured "
        "from standard care. The line does not compare AB with B. In our model B lies further "
        "below it, so B is the better choice.",
        wrong={
            "A": "That would follow if there were only two strategies. But several strategies can "
            "lie below the line, as they do here, and only one of them can be the best.",
            "C": "The ICER against B is the slope from B's point to AB's point. The line starts "
            "from (0, 0), not from B. In our model, that slope is steeper than the threshold.",
            "D": "A strategy saves money if its extra cost is below zero. The line rises to the "
            "right, so a strategy can lie below it and still cost much more.",
        },
    ),
    Question(
        "e2.two_draws",
        right="Today you would operate, and expect 650. With perfect information you would "
        "operate in the first draw and wait in the second, and expect 750. The difference is 100.",
        wrong={
            750: "That is what you expect with perfect information. Subtract what you can expect "
            "today, without it.",
            650: "That is what you expect from the best choice today. How much more would you "
            "expect if you could choose separately in each draw?",
            200: "You may have taken the gain in the second draw, which has a probability of only "
            "one half. Or you may have compared with waiting, which is not the best choice today.",
            150: "You subtracted the average of both strategies. Without information you would "
            "not choose at random: you would choose the one with the higher mean.",
        },
        within=1,
        unit="dollars",
        hint="Average the best result of each draw. Then subtract the mean of today's best choice.",
    ),
    Question(
        "e2.price_cut",
        right="On the way down, the price passes the point where adding A and keeping B alone are "
        "equally good on average. A study is most likely to change the choice near that price.",
        wrong={
            "A": "A cheaper drug does put less money at stake. But information has value only if "
            "it could change the choice. Lower the price, and watch how often the choice is wrong.",
            "B": "The inputs do stay equally uncertain. But the EVPI depends on doubt about the "
            "choice, and the price affects that. Lower the price, and watch the draws move.",
            "D": "A cheaper drug is a better buy. But the EVPI is the value of a study, not of the "
            "drug. Try the lowest price, and ask whether a study could still change the choice.",
        },
    ),
    Question(
        "e2.evpi_shape",
        right="The EVPI is high where two strategies are close. In this model, that happens at "
        "each of the two thresholds where the best choice changes.",
        wrong={
            "A": "A higher threshold does make each QALY worth more. But information has value "
            "only if it could change the choice. At a very high threshold, AB nearly always wins.",
            "B": "The inputs do stay equally uncertain. But the EVPI depends on doubt about the "
            "choice, and that changes with the threshold.",
            "C": "That is a common shape when there are two strategies. Here, three strategies "
            "take turns to be the best. How many times does the best choice change?",
        },
    ),
    Question(
        "e2.forty_percent",
        right="Surgery wins less often, but its wins are larger, so it gives more on average. The "
        "40% shows that the choice is uncertain, and the EVPI says how much that doubt costs.",
        wrong={
            "B": "Tablets do win more often. But counting wins ignores how large each win is, and "
            "the agency wants the most benefit on average.",
            "C": "The 40% is a share of the draws, not of the patients. It does not identify any "
            "group of patients who do better with surgery.",
            "D": "Both can be true. A strategy can lose a little in most draws, and win a lot in "
            "the others.",
        },
    ),
    Question(
        "e2.million_draws",
        right="More draws measure the same uncertainty more precisely. They do not reduce it. "
        "Only new evidence about the inputs can do that.",
        wrong={
            "A": "A larger trial would reduce the uncertainty, because it adds patients. More "
            "draws add no evidence: they come from the same distributions.",
            "B": "She will see more extreme inputs, but also more ordinary ones. The share of "
            "extreme draws stays the same.",
            "D": "More draws reduce the random error in our estimate of the EVPI. But the EVPI "
            "itself comes from the distributions of the inputs, which have not changed.",
        },
    ),
]
