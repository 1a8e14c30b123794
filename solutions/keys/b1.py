"""B1: decision trees, costs and effects."""

from numpy.random import Generator

from hazen_utils.cases import heparin
from hazen_utils.cases.heparin import BLEED, BOTH, CONVENTIONAL, DVT, HEPARIN, NEITHER, PUBLISHED
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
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
            "The leaf DVT means a clot and no bleed, and the leaf Bleed means a bleed and no "
            "clot. For each of them, also multiply by the probability that the other event does "
            "not happen.",
            lambda dvt, bleed, payoff: (
                notebook.roll_back(dvt, bleed, payoff) + dvt * bleed * (payoff[DVT] + payoff[BLEED])
            ),
        ),
        Mistake(
            "a leaf left out",
            "One of the four leaves is missing from your sum. Both and Neither count too, even "
            "though Both is rare and nothing happens in Neither.",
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
            "You divide a strategy's total cost by its total QALYs, which compares it with having "
            "no costs and no life. Subtract first, and then divide the incremental cost by the "
            "incremental QALYs.",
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
        "heparin's incremental net benefit, in pounds for each patient",
        lambda answer: answer[HEPARIN] - answer[CONVENTIONAL],
        ",.0f",
    ),
    mistakes=[
        Mistake(
            "cost added",
            "You add the cost, so spending more makes a strategy look better. Subtract the cost "
            "instead.",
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
            "That is how far the price could rise, or must fall. Add it to the present price.",
            lambda price, *rest: notebook.highest_price(0, *rest),
        ),
        Mistake(
            "price scaled by the ICER",
            "You scale the price as if the incremental cost were in proportion to it. But the "
            "incremental cost includes other costs and savings too. One more pound on the price "
            "adds just one pound to the incremental cost.",
            lambda price, cost, qalys, willingness: price * willingness * qalys / cost,
        ),
        Mistake(
            "health gain ignored",
            "That is the price at which the two strategies cost the same. The QALYs gained or "
            "lost count too, and each is worth the willingness to pay.",
            lambda price, cost, qalys, willingness: price - cost,
        ),
        Mistake(
            "extra cost not subtracted",
            "The price can rise only by the incremental net benefit. To find that, subtract the "
            "incremental cost from what the extra QALYs are worth.",
            lambda price, cost, *rest: notebook.highest_price(price, 0, *rest),
            lambda price, cost, *rest: notebook.highest_price(price, -cost, *rest),
            lambda price, cost, *rest: notebook.highest_price(0, 0, *rest),
        ),
    ],
)

EXERCISES = [ROLL_BACK, ICER, NET_BENEFIT, HIGHEST_PRICE]

QUESTIONS = [
    Question(
        "b1.qalys",
        right="Multiply each period by its own utility, and add: 3 × 0.8 + 2 × 0.5 = 3.4. These "
        "five years are worth as much as 3.4 years in full health.",
        wrong={
            5: "That is the number of years alive. A year counts as a whole QALY only if it is "
            "spent in full health.",
            1.3: "That is the sum of the two utilities. Each utility must also be multiplied by "
            "the years that it lasts.",
            3.25: "You took the simple average of the two utilities. The better state lasts "
            "longer, so work out each period separately.",
            0.68: "That is the average utility over the five years. QALYs also count how long the "
            "patient lives.",
        },
        within=0.01,
        unit="QALYs",
        hint="Work out utility × years for each period, and add the two results.",
    ),
    Question(
        "b1.expected_cost",
        right="Multiply each cost by its probability, and add: 0.8 × 1,000 + 0.2 × 8,000 = "
        "£2,400. No patient costs exactly that, but 100 patients would cost about £240,000.",
        wrong={
            4500: "That is the simple average of the two costs. It would be right only if the two "
            "endings were equally likely.",
            1000: "That is the most likely cost. An expected value also counts the rarer ending, "
            "weighted by its probability.",
            1600: "That counts only the patients with an infection. The other 80% have a cost too.",
            2600: "You count the £1,000 for every patient. For a patient with an infection, the "
            "£8,000 is already the total.",
            6600: "The probabilities have changed places. The infection is the rarer ending.",
        },
        within=1,
        unit="pounds",
        hint="Multiply each cost by its own probability, and add the two results.",
    ),
    Question(
        "b1.icer_meaning",
        right="An ICER is the price of the extra health. Switching 1,000 patients to heparin "
        "costs £75,000 more and gains 28.5 QALYs, which is £2,632 for each QALY gained. "
        "Whether that price is worth paying is a separate question.",
        wrong={
            "A": "An ICER is in pounds, so it can look like a cost for each patient. But each "
            "patient costs only £75 more, and gains only a small part of a QALY. Look at the "
            "ICER's unit.",
            "B": "That describes an average: one strategy's total cost, divided by its total "
            "QALYs. It would be 630 / 0.953 = £661. An ICER always compares two strategies.",
            "D": "This is tempting because it has the same unit, pounds per QALY. But what a QALY "
            "is worth is a judgement that the health service makes. The ICER comes from the "
            "two strategies' costs and QALYs alone.",
        },
    ),
    Question(
        "b1.inb",
        right="The extra health is worth 20,000 × 0.4 = £8,000, and it costs £6,000, so the "
        "incremental net benefit is £2,000. It is positive, so the drug is cost-effective. "
        "The drug's ICER of £15,000 per QALY gives the same decision.",
        wrong={
            15000: "That is the ICER, in pounds per QALY. The incremental net benefit is an "
            "amount in pounds for each patient, and it uses the willingness to pay.",
            8000: "That is what the extra health is worth. You still need to subtract the extra "
            "cost.",
            14000: "Either you added the extra cost, or you valued the gain as a whole QALY. "
            "Value the 0.4 QALYs in pounds, and subtract the extra cost.",
            5000: "That is the gap between the willingness to pay and the ICER, which is the "
            "benefit for each whole QALY gained. A patient gains only 0.4 QALYs.",
            -2000: "The sign is reversed. Start from the value of the extra health, and subtract "
            "the extra cost.",
        },
        within=1,
        unit="pounds",
        hint="Value the extra QALYs in pounds, and then subtract the extra cost.",
    ),
    Question(
        "b1.surgeons",
        right="A clot loses far more money and health than a bleed does. So seven more clots in "
        "100 patients matter more than twenty more bleeds.",
        wrong={
            "A": "The claim about bleeds looks bigger, because it triples a risk. But the size of "
            "an error is not all that matters. Compare what one bleed and one clot lose, in "
            "money and in QALYs.",
            "C": "Both claims make heparin look worse. But a claim changes the decision only if "
            "it takes away the whole incremental net benefit of £495. Try each one in the "
            "experiment.",
            "D": "An ICER of £2,632 looks safely below £20,000. But it divides by a gain of only "
            "0.0285 QALYs, and a modest change in a risk can remove most of that gain.",
        },
    ),
    Question(
        "b1.average_ratio",
        right="On conventional care the patient would still cost £555 and get 0.9245 QALYs. The "
        "decision changes only the differences, so the ICER is 75 / 0.0285 = £2,632 per QALY.",
        wrong={
            "B": "The price is the most visible cost, but heparin also changes the costs of clots "
            "and bleeds. Those belong in the calculation, so it is right to start from "
            "total costs.",
            "C": "QALYs divided by cost would give QALYs per pound. An ICER is in pounds per "
            "QALY, so a cost does belong on top.",
            "D": "The willingness to pay multiplies the QALYs in the net monetary benefit. It is "
            "no part of an ICER: you compare the ICER with it afterwards.",
        },
    ),
    Question(
        "b1.cheaper_and_worse",
        right="The 0.2 QALYs lost are worth £4,000, and the saving is only £1,000, so the "
        "incremental net benefit is −£3,000. For a cheaper and worse strategy, the ICER is "
        "the saving for each QALY lost, so a high ICER is good. The incremental net benefit "
        "has no such trap: above zero is always better.",
        wrong={
            "A": "That rule is for a strategy that adds health. Here both differences are "
            "negative, so the ICER is the money saved for each QALY lost. Try working out "
            "the incremental net benefit.",
            "B": "Saving money is only half of dominance. A strategy that dominates must not lose "
            "any health.",
            "C": "It feels wrong to give up health, but the money saved can buy health for other "
            "patients. If this drug saved £10,000 for each patient, it would be "
            "cost-effective.",
        },
    ),
    Question(
        "b1.price_threshold",
        right="At £795 the incremental net benefit is zero, and at lower prices it is positive. A "
        "one-way analysis keeps every other input fixed, so its threshold holds only for "
        "those values of the other inputs.",
        wrong={
            "A": "Cost-effective is easily confused with cost-saving. Heparin saves money only "
            "below £225. At its present price, it already costs £75 more overall.",
            "C": "The gap between £300 and £795 looks safe, but the analysis changed only the "
            "price. With 21 clots in 100 patients, heparin is not cost-effective even at "
            "£300.",
            "D": "Above the threshold the best choice does change, but not because of health. In "
            "this model, the price changes only the costs.",
        },
    ),
]
