"""B1: decision trees, costs and effects."""

from numpy.random import Generator

from hazen_utils.cases import heparin
from hazen_utils.cases.heparin import BLEED, BOTH, CONVENTIONAL, DVT, HEPARIN, NEITHER, PUBLISHED
from hazen_utils.checks import Exercise, Mistake, Target, answers_for, made_up
from hazen_utils.checks.exercise import Inputs
from hazen_utils.checks.made_up import Values
from hazen_utils.models.economics.frontier import icer_table
from hazen_utils.models.economics.threshold import threshold
from hazen_utils.models.trees.nodes import Chance

notebook = answers_for(__file__)

WILLINGNESS_TO_PAY = 20_000


def _ours(payoff: str) -> Values:
    return {name: option.expected(payoff) for name, option in heparin.tree().options.items()}


def _pounds(rng: Generator, low: int, high: int, step: int = 10) -> int:
    return step * int(rng.integers(low // step, high // step))


def _made_up_strategy(rng: Generator) -> Inputs:
    ranges = {BOTH: (3000, 5000), DVT: (1000, 2000), BLEED: (300, 900), NEITHER: (10, 200)}
    return {
        "p_dvt": made_up.between(rng, 0.25, 0.45),
        "p_bleed": made_up.between(rng, 0.05, 0.2),
        "payoff": made_up.shuffled(rng, {end: _pounds(rng, *ranges[end]) for end in ranges}),
    }


ROLL_BACK = Exercise(
    id="b1.roll_back",
    points=2,
    example={
        "p_dvt": heparin.inputs()["p_dvt_heparin"],
        "p_bleed": heparin.inputs()["p_bleed_heparin"],
        "payoff": heparin.utilities(),
    },
    made_up=lambda rng: [
        *(_made_up_strategy(rng) for _ in range(3)),
        # With small payoffs, so that rounding shows, and negative ones, as net benefits can be.
        _made_up_strategy(rng) | {"payoff": {e: -u / 3 for e, u in heparin.utilities().items()}},
    ],
    target=Target(
        "the expected QALYs on heparin", format=".3f", published=PUBLISHED["QALYs on heparin"]
    ),
    solvers=[Chance.expected],
    may_round=False,
    mistakes=[
        Mistake(
            "probabilities ignored",
            "You treat the branches of a node as equally likely. Multiply each branch by its "
            "own probability before you add.",
            lambda dvt, bleed, payoff: notebook.roll_back(0.5, 0.5, payoff),
            lambda dvt, bleed, payoff: notebook.roll_back(0.5, bleed, payoff),
            lambda dvt, bleed, payoff: sum(payoff.values()),
            lambda dvt, bleed, payoff: 2 * notebook.roll_back(0.5, bleed, payoff),
        ),
        Mistake(
            "events swapped",
            "The two events have changed places. `p_bleed` decides between Both and DVT, and "
            "between Bleed and Neither. `p_dvt` then decides between those two results.",
            lambda dvt, bleed, payoff: notebook.roll_back(bleed, dvt, payoff),
        ),
        Mistake(
            "branches swapped",
            "A probability is on the wrong branch. The event has probability `p`, and the "
            "branch on which it does not happen has `1 - p`.",
            lambda dvt, bleed, payoff: notebook.roll_back(1 - dvt, bleed, payoff),
            lambda dvt, bleed, payoff: notebook.roll_back(dvt, 1 - bleed, payoff),
            lambda dvt, bleed, payoff: notebook.roll_back(1 - dvt, 1 - bleed, payoff),
        ),
        Mistake(
            "branch for no event left out",
            "The leaf DVT means a clot and no bleed, and the leaf Bleed is its mirror image. "
            "Multiply by the branch on which the other event does not happen too.",
            lambda dvt, bleed, payoff: (
                notebook.roll_back(dvt, bleed, payoff) + dvt * bleed * (payoff[DVT] + payoff[BLEED])
            ),
        ),
        Mistake(
            "a leaf left out",
            "One of the four leaves is missing from your sum. Both and Neither count too, even "
            "though one is rare and nothing happens in the other.",
            *(
                lambda dvt, bleed, payoff, end=end: notebook.roll_back(
                    dvt, bleed, payoff | {end: 0}
                )
                for end in (BOTH, DVT, BLEED, NEITHER)
            ),
        ),
        Mistake(
            "stopped at the first node",
            "That is the value of one of the two bleed nodes. Work out both, and then average "
            "them with `p_dvt` and `1 - p_dvt`.",
            lambda dvt, bleed, payoff: notebook.roll_back(1, bleed, payoff),
            lambda dvt, bleed, payoff: notebook.roll_back(0, bleed, payoff),
        ),
    ],
)


ICER = Exercise(
    id="b1.icer",
    points=1,
    example=lambda: {
        "cost_new": _ours("cost")[HEPARIN],
        "qaly_new": _ours("qaly")[HEPARIN],
        "cost_old": _ours("cost")[CONVENTIONAL],
        "qaly_old": _ours("qaly")[CONVENTIONAL],
    },
    made_up=lambda rng: [
        {
            "cost_new": _pounds(rng, 1000, 9000),
            "qaly_new": made_up.between(rng, *new_qalys),
            "cost_old": _pounds(rng, *old_costs),
            "qaly_old": made_up.between(rng, 0.2, 0.9),
        }
        for new_qalys, old_costs in [
            ((1, 2), (100, 900)),
            ((1, 5), (100, 900)),
            ((1, 12), (9000, 12_000)),
            ((0.01, 0.15), (9000, 12_000)),  # cheaper and worse
        ]
    ],
    target=Target("the ICER of heparin in pounds per QALY", format=",.2f"),
    solvers=[icer_table],
    may_round=False,
    mistakes=[
        Mistake(
            "wrong comparator",
            "You divide a whole cost by a whole effect, which compares a strategy with having no "
            "costs and no life. Subtract first: the extra cost, divided by the extra QALYs.",
            lambda c1, q1, c0, q0: c1 / q1,
            lambda c1, q1, c0, q0: c1 / q1 - c0 / q0,
        ),
        Mistake(
            "ratio upside down",
            "That is QALYs per pound. An ICER is pounds per QALY, so the costs go on top.",
            lambda *given: 1 / notebook.icer(*given),
        ),
        Mistake(
            "sign dropped",
            "You drop the sign. When the new strategy is better and cheaper, its ICER is negative.",
            lambda *given: abs(notebook.icer(*given)),
        ),
        Mistake(
            "brackets missing",
            "Python divides before it subtracts. Put brackets round each of the two differences.",
            lambda c1, q1, c0, q0: c1 - c0 / q1 - q0,
            lambda c1, q1, c0, q0: (c1 - c0) / q1 - q0,
            lambda c1, q1, c0, q0: c1 - c0 / (q1 - q0),
        ),
    ],
)


def _made_up_choice(rng: Generator, size: int) -> Inputs:
    names = ("Surgery", "Tablets", "Exercise", "Waiting")[:size]
    return {
        "costs": {name: _pounds(rng, 100, 9000) * (name != "Waiting") for name in names},
        "qalys": {name: made_up.between(rng, 0.2, 3) for name in reversed(names)},
        "willingness_to_pay": _pounds(rng, 1000, 50_000, step=1000),
    }


NET_BENEFIT = Exercise(
    id="b1.net_benefit",
    points=2,
    example=lambda: {
        "costs": _ours("cost"),
        "qalys": _ours("qaly"),
        "willingness_to_pay": WILLINGNESS_TO_PAY,
    },
    made_up=lambda rng: [_made_up_choice(rng, size) for size in (1, 2, 3, 4)],
    target=Target(
        "heparin's lead in net benefit, in pounds a patient",
        lambda answer: answer[HEPARIN] - answer[CONVENTIONAL],
        ",.0f",
    ),
    mistakes=[
        Mistake(
            "cost added",
            "You add the cost, so the dearest strategy looks best. Take it away.",
            lambda c, q, price: {name: price * q[name] + c[name] for name in c},
        ),
        Mistake(
            "QALYs not turned into money",
            "You subtract pounds from QALYs. First turn the QALYs, and only the QALYs, into "
            "pounds by multiplying them by the willingness to pay.",
            lambda c, q, price: notebook.net_benefits(c, q, 1),
            lambda c, q, price: {name: price * (q[name] - c[name]) for name in c},
        ),
        Mistake(
            "matched by position",
            "You pair the first cost with the first QALYs, but the two dicts can be in different "
            "orders. Look each number up by the name of its strategy.",
            lambda c, q, price: notebook.net_benefits(
                c, dict(zip(c, q.values(), strict=True)), price
            ),
        ),
    ],
)


HIGHEST_PRICE = Exercise(
    id="b1.highest_price",
    points=1,
    example=lambda: {
        "price": heparin.inputs()["c_heparin"],
        "extra_cost": _ours("cost")[HEPARIN] - _ours("cost")[CONVENTIONAL],
        "extra_qalys": _ours("qaly")[HEPARIN] - _ours("qaly")[CONVENTIONAL],
        "willingness_to_pay": WILLINGNESS_TO_PAY,
    },
    made_up=lambda rng: [
        {
            "price": _pounds(rng, 500, 900) + 0.25,  # so that a search in whole pounds misses
            "extra_cost": sign * _pounds(rng, 10, 400),
            "extra_qalys": gain * made_up.between(rng, 0.05, 0.5),
            "willingness_to_pay": willingness,
        }
        for sign, gain, willingness in [(1, 1, 1000), (1, 1, 0), (-1, 1, 30_000), (-1, -1, 900)]
    ],
    target=Target("the highest price worth paying for heparin, in pounds", format=",.0f"),
    solvers=[threshold],
    may_call=[heparin.inputs, heparin.tree],  # the chapter has just tried prices with these
    mistakes=[
        Mistake(
            "rise given for price",
            "That is how far the price could rise, or must fall. Add it to the price as it stands.",
            lambda price, *rest: notebook.highest_price(0, *rest),
        ),
        Mistake(
            "price scaled by the ICER",
            "You scale the price as if the extra cost were in proportion to it. But the extra "
            "cost holds savings too: a pound on the price adds just one pound to it.",
            lambda price, cost, qalys, willingness: price * willingness * qalys / cost,
        ),
        Mistake(
            "health gain ignored",
            "That is the price at which the two strategies cost the same. QALYs gained or lost "
            "count too, each at the willingness to pay.",
            lambda price, cost, qalys, willingness: price - cost,
        ),
        Mistake(
            "extra cost not subtracted",
            "Part of what the extra QALYs are worth is already spent on the extra cost. Take "
            "that away to find how much room is left.",
            lambda price, cost, *rest: notebook.highest_price(price, 0, *rest),
            lambda price, cost, *rest: notebook.highest_price(price, -cost, *rest),
            lambda price, cost, *rest: notebook.highest_price(0, 0, *rest),
        ),
    ],
)

EXERCISES = [ROLL_BACK, ICER, NET_BENEFIT, HIGHEST_PRICE]
