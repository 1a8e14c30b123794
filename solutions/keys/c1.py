"""C1: one month as a decision tree."""

import math

import numpy as np

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, DEAD, PUBLISHED, WELL
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up
from hazen_utils.checks.exercise import Together
from hazen_utils.checks.made_up import Values
from hazen_utils.models.survival.rates import (
    probability_to_rate,
    rate_to_probability,
    with_hazard_ratio,
)
from hazen_utils.models.trees.nodes import Chance

from . import _common_mistakes as common_mistakes

notebook = answers_for(__file__)


PROBABILITY = Exercise(
    id="c1.probability",
    points=1,
    example={"yearly_rate": cancer_aids.rates()["die_other"]},
    made_up=lambda rng: [{"yearly_rate": made_up.between(rng, 0.1, top)} for top in (0.9, 3, 30)],
    target=Target(
        "the monthly probability of dying of other causes",
        format=".6f",
        published=PUBLISHED["die_other"],
    ),
    solvers=[rate_to_probability],
    may_round=False,
    mistakes=[
        Mistake(
            "rate used as a probability",
            "That is a rate, not a probability. The two are close when they are small, but a "
            "rate can be above 1 and a probability cannot. Convert the rate with the formula p = "
            "1 - exp(-r × t).",
            lambda rate: rate / 12,
            lambda rate: rate,
        ),
        Mistake(
            "yearly figure in a monthly model",
            "That is the probability over a year or more. The rate is per year, so the time t "
            "must be in years too: what fraction of a year is one month?",
            lambda rate: notebook.monthly_probability(12 * rate),
            lambda rate: notebook.monthly_probability(144 * rate),
        ),
        Mistake(
            "rate read as a yearly probability",
            "Your formula converts a yearly probability, but the argument is a yearly rate, "
            "which can be above 1. Convert the rate with the formula p = 1 - exp(-r × t).",
            lambda rate: 1 - (1 - rate) ** (1 / 12),
            lambda rate: 1 - np.power(1 - rate, 1 / 12),
        ),
        Mistake(
            "probability divided by 12",
            "You found the yearly probability and divided it by 12. You can divide a rate like "
            "that, but not a probability, because fewer patients are at risk each month. Divide "
            "by 12 inside the exponential.",
            lambda rate: notebook.monthly_probability(12 * rate) / 12,
        ),
        Mistake(
            "rounded probability",
            "You round the result. The model uses this probability in "
            "every month of the patient's life, so a small error adds up: the final answer of "
            "90.473 becomes 90.472. Round only when you print.",
            *(lambda rate, n=n: round(notebook.monthly_probability(rate), n) for n in range(3, 9)),
        ),
    ],
)


def _one_disease_only(die: float, cancer: float, aids: float) -> Values:
    paths: Values = notebook.well_paths(die, cancer, aids)
    return paths | {CANCER: (1 - die) * cancer, AIDS: (1 - die) * aids}


_WELL_EVENTS = ("die_other", "cancer", "aids")

PATHS = Exercise(
    id="c1.paths",
    points=2,
    example={f"p_{event}": cancer_aids.probabilities()[event] for event in _WELL_EVENTS},
    made_up=lambda rng: [
        {f"p_{event}": made_up.between(rng, 0.05, 0.6) for event in _WELL_EVENTS} for _ in range(4)
    ],
    target=Target(
        "the probability of still being Well after a month",
        lambda answer: answer[WELL],
        ".4f",
        PUBLISHED["Well to Well"],
    ),
    solvers=[Chance.paths],
    mistakes=[
        Mistake(
            "survival left out",
            "Your paths sum to more than 1. Only a patient who survives the month reaches the "
            "other two chance nodes. So every path to a living state must start with the "
            "probability of surviving.",
            lambda die, cancer, aids: notebook.well_paths(0, cancer, aids) | {DEAD: die},
            lambda die, cancer, aids: (
                notebook.well_paths(0, cancer, aids) | {DEAD: die, BOTH: (1 - die) * cancer * aids}
            ),
        ),
        Mistake(
            "branch for no event left out",
            "The path to Cancer means that the cancer recurs and that AIDS does not develop. The "
            "path to AIDS means that AIDS develops and that the cancer does not recur. Multiply "
            "by the branches on which nothing happens too.",
            _one_disease_only,
        ),
        Mistake(
            "probabilities subtracted from 1",
            "For Well, you subtract all three probabilities from 1. That works only when no "
            "patient can have more than one of the events. Here a patient can have both cancer "
            "and AIDS, and you subtract him twice. Multiply the three branches along the path to "
            "Well instead.",
            lambda *p: notebook.well_paths(*p) | {WELL: 1 - sum(p)},
            lambda *p: _one_disease_only(*p) | {WELL: 1 - sum(p)},
        ),
        Mistake(
            "diseases swapped",
            "You have swapped two paths: Cancer has the probability of AIDS, and AIDS has the "
            "probability of Cancer.",
            lambda die, cancer, aids: notebook.well_paths(die, aids, cancer),
        ),
    ],
)


EXPECTED = Exercise(
    id="c1.expected",
    points=2,
    example=lambda: {
        "probabilities": notebook.well_paths(*PATHS.example_inputs().values()),
        "quality": cancer_aids.quality(),
    },
    made_up=lambda rng: [
        *(
            {
                "probabilities": made_up.steps(rng, size)["Healthy"],
                "quality": made_up.quality(rng, size),
            }
            for size in made_up.SIZES
        ),
        # Two states tie in both figures, and each must count.
        {
            "probabilities": {"Mild": 0.4, "Frail": 0.4, DEAD: 0.2},
            "quality": {"Mild": 0.5, "Frail": 0.5, DEAD: 0.0},
        },
    ],
    target=Target("the expected utility of the state reached after a month", format=".6f"),
    solvers=[Chance.expected],
    mistakes=[
        common_mistakes.utilities_ignored(
            lambda p, quality: 1 - p[DEAD], lambda p, quality: sum(p.values())
        ),
        Mistake(
            "probabilities ignored",
            "You treat the states as equally likely. Multiply each utility by the probability of "
            "its state before you add.",
            lambda p, quality: sum(quality.values()) / len(quality),
            lambda p, quality: sum(quality.values()),
        ),
        Mistake(
            "divided by the number of states",
            "You divide by the number of states. The probabilities already sum to 1, so the sum "
            "of probability times utility is already the average.",
            lambda p, quality: notebook.expected_quality(p, quality) / len(p),
        ),
        Mistake(
            "paired by position",
            "You pair the two dicts by position, but they may list the states in different "
            "orders. Look up each utility by the name of its state.",
            lambda p, quality: sum(map(math.prod, zip(p.values(), quality.values(), strict=True))),
        ),
    ],
)


def _rate(p: float, years: float) -> float:
    return -math.log(1 - p) / years


def _monthly(yearly_rate: float) -> float:
    return 1 - math.exp(-yearly_rate / 12)


RATE = Exercise(
    id="c1.rate",
    points=0,
    example={"p_untreated": 0.6, "years": 3, "hazard_ratio": 0.7},
    # The probability times the ratio stays below 1, so that this mistake gives a number.
    made_up=lambda rng: [
        {
            "p_untreated": made_up.between(rng, *p),
            "years": years,
            "hazard_ratio": made_up.between(rng, *ratio),
        }
        for p, years, ratio in [
            ((0.2, 0.4), 2, (0.4, 0.8)),
            ((0.5, 0.5), 1.5, (0.4, 0.8)),  # a median
            ((0.7, 0.9), 0.25, (0.4, 0.8)),
            ((0.2, 0.4), 5, (1.2, 2)),
        ]
    ],
    target=Target("the monthly probability of a relapse with the drug", format=".5f"),
    solvers=[rate_to_probability, probability_to_rate, with_hazard_ratio],
    may_round=False,
    mistakes=[
        Mistake(
            "probability divided by the time",
            "You divide the probability by the time. That treats every patient as at risk for "
            "the whole time, although those who have had the event are no longer at risk. Use "
            "the logarithm to find the rate.",
            lambda p, years, ratio: _monthly(ratio * p / years),
            lambda p, years, ratio: ratio * p / years / 12,
        ),
        Mistake(
            "hazard ratio applied to a probability",
            "You multiply a probability by the hazard ratio. A hazard ratio compares two rates. "
            "Find the rate first, multiply the rate, and only then convert it to a probability.",
            lambda p, years, ratio: _monthly(_rate(ratio * p, years)),
            lambda p, years, ratio: ratio * _monthly(_rate(p, years)),
        ),
        Mistake(
            "hazard ratio left out",
            "That is the monthly probability without the drug. Use the hazard ratio to find the "
            "rate with the drug, before you convert the rate to a probability.",
            lambda p, years, ratio: _monthly(_rate(p, years)),
        ),
        Mistake(
            "divided by the hazard ratio",
            "You divide by the hazard ratio, so a drug that helps seems to do harm. The ratio is "
            "the rate with the drug divided by the rate without it. To get the rate with the "
            "drug, multiply.",
            lambda p, years, ratio: _monthly(_rate(p, years) / ratio),
        ),
        Mistake(
            "logarithm of the wrong share",
            "You take the logarithm of the share who have the event. The formula needs the share "
            "who do not have it, which is 1 minus the probability.",
            lambda p, years, ratio: _monthly(ratio * _rate(1 - p, years)),
        ),
        Mistake(
            "logarithm to base 10",
            "You use the logarithm to base 10. The one that undoes `math.exp` is the natural "
            "logarithm, `math.log`.",
            lambda p, years, ratio: _monthly(ratio * _rate(p, years) / math.log(10)),
        ),
        Mistake(
            "minus sign lost",
            "Your probability is negative, because a minus sign is missing. There is one in "
            "front of the logarithm, which makes the rate positive, and another inside the "
            "exponential.",
            lambda p, years, ratio: _monthly(-ratio * _rate(p, years)),
        ),
        Mistake(
            "not divided by the years",
            "The reported probability covers `years` years. Divide the logarithm by `years` to "
            "get a rate per year.",
            lambda p, years, ratio: _monthly(ratio * _rate(p, 1)),
            lambda p, years, ratio: _monthly(ratio * _rate(p, 1 / years)),
        ),
        Mistake(
            "probability for a year",
            "That is the probability within one year, and the model needs the probability within "
            "one month. Your rate is per year, so the time in the last step is 1/12.",
            lambda p, years, ratio: _monthly(12 * ratio * _rate(p, years)),
        ),
        Mistake(
            "yearly probability divided by 12",
            "You found the yearly probability with the drug, and divided it by 12. You can "
            "divide a rate like that, but not a probability. Divide by 12 inside the "
            "exponential.",
            lambda p, years, ratio: _monthly(12 * ratio * _rate(p, years)) / 12,
        ),
        Mistake(
            "rate returned",
            "That is the rate with the drug, so you have one step left. Convert the rate to a "
            "probability for one month, as in Exercise 1.",
            lambda p, years, ratio: ratio * _rate(p, years),
            lambda p, years, ratio: ratio * _rate(p, years) / 12,
        ),
    ],
)

EXERCISES = [
    PROBABILITY,
    PATHS,
    EXPECTED,
    RATE,
    Together(
        "c1.together",
        ["c1.probability", "c1.paths", "c1.expected"],
        PUBLISHED["cycle 2"],
        "quality-adjusted months",
    ),
]

QUESTIONS = [
    Question(
        "c1.trade",
        right="Twelve months with AIDS are 12 × 0.5 = 6 quality-adjusted months, and ten months "
        "with cancer are also 10 × 0.6 = 6. So the model assumes that a patient would give "
        "up two of those twelve months to have the better health.",
        wrong={
            6: "That is the number of quality-adjusted months in 12 months with AIDS. Now "
            "find how many months with cancer give that same number.",
            7.2: "That is 12 × 0.6, the value of 12 months with cancer. Start with the value "
            "of 12 months with AIDS, and ask how long he must live with cancer to match "
            "it.",
            14.4: "You have the two utilities the wrong way round. Cancer has the higher "
            "utility, so fewer months with cancer are needed, not more.",
            3.6: "You multiplied by both utilities. Multiply by 0.5 to get quality-adjusted "
            "months. Then ask what number, times 0.6, gives the same result.",
        },
        within=0.1,
        unit="months",
        hint="First turn the 12 months with AIDS into quality-adjusted months.",
    ),
    Question(
        "c1.infection",
        right="The probability is 1 − exp(−2 × 1) = 0.86. A rate of 2 a year means that the wait "
        "for an infection is half a year on average. But some patients wait much longer, "
        "and 14% get through the whole year.",
        wrong={
            "A": "It is tempting to read a rate of 2 as 200%, and so as certain. But a rate is "
            "not a probability. There are two infections for each patient-year on "
            "average, and by chance some patients have several while others have none.",
            "C": "You may have calculated 1 / 2. That is the average wait for an infection, "
            "half a year. It is a time, and not a share of the patients. Put the rate "
            "into the formula for a probability.",
            "D": "That is exp(−2), the share who get through the year with no infection. The "
            "formula has one more step.",
        },
    ),
    Question(
        "c1.order",
        right="The path to AIDS alone still has the same three branches: he survives, AIDS "
        "develops, and the cancer does not recur. The events are independent, so each "
        "branch keeps its probability, and the order in which you multiply makes no "
        "difference.",
        wrong={
            "A": "That would be true if the first event prevented the second. But this tree "
            "asks both questions of every survivor, so cancer never takes away the chance "
            "of AIDS. Write down the branches on the path to AIDS alone, in each tree.",
            "B": "In the new tree, some patients with AIDS do go on to have cancer too. But "
            "the old tree also had patients with both diseases, and they did not count as "
            "AIDS alone. Write down the branches on the path to AIDS alone, in each "
            "tree.",
        },
    ),
    Question(
        "c1.average",
        right="An expected value is the mean over many patients. No single patient has a utility "
        "of 0.81: each has 0, 0.5 or 1. So an expected value helps you to compare "
        "treatments, but it does not say what will happen to one person.",
        wrong={
            "A": "In everyday English, what you expect is what will probably happen. But here "
            "each patient's utility is 0, 0.5 or 1, so nobody at all has a utility of "
            "0.81.",
            "B": "That would be true if the only utilities were 0 and 1. But the patients who "
            "are Ill also add to the 0.81, so fewer than 81% are Well.",
            "C": "The value with half of the patients above it is the median, which is a "
            "different kind of average. Only the Well patients are above 0.81. To reach "
            "an expected utility of 0.81, more than half of the patients must be Well.",
        },
    ),
    Question(
        "c1.abolish",
        right="Each gain is close to the event's probability times the utility that it takes "
        "away. For AIDS, that is 0.0083 × 0.5 = 0.0042. For death, it is 0.0012 × 1 = "
        "0.0012. For cancer, it is 0.0027 × 0.4 = 0.0011. Cancer is more likely than "
        "death, but it takes away much less.",
        wrong={
            "B": "That is the order of the probabilities. But an expected value also depends "
            "on how much each event takes away. Multiply each probability by the fall in "
            "utility, from 1 to the new value.",
            "C": "That is the order from the worst event to the mildest. But an expected value "
            "also depends on how likely each event is. Multiply each fall in utility by "
            "its probability.",
        },
    ),
    Question(
        "c1.median",
        right="Eight months are 8/12 of a year, so the rate is 0.693 / (8/12) = 1.04 a year. You "
        "can also find the monthly rate, 0.693 / 8 = 0.0866, and multiply it by 12. A "
        "rate above 1 is quite possible.",
        wrong={
            1.5: "That is 1 divided by the time in years, which would be right if 8 months "
            "were the mean time. For a median, divide ln 2 by the time.",
            0.0866: "That is the rate per month, because the median is in months. Now turn it "
            "into a rate per year.",
            0.125: "That is 1 / 8. For a median, divide ln 2 by the time, and give the time in "
            "years.",
            0.75: "You divided the probability, 0.5, by the time. That treats every patient as "
            "at risk for all 8 months. Use the logarithm of the share who have not had "
            "the event.",
            0.4515: "You may have used the calculator's log key, which gives 0.301 for 2. Use the "
            "ln key, which gives 0.693.",
            0.6464: "That is the probability within one year. The question asks for the rate, "
            "which you found on the way.",
        },
        within=0.015,
        unit="a year",
        hint="Write the median in years, and divide ln 2 = 0.693 by it.",
    ),
    Question(
        "c1.halved",
        right="The rate falls from 0.305 to 0.153 a year, and 1 − exp(−0.153 × 3) is about 0.37. "
        "So halving the rate takes the probability from 60% to 37%, and not to 30%.",
        wrong={
            "A": "It can seem that the benefit should build up, year after year. But the "
            "patients whom the drug protects early are still at risk later. Try it in the "
            "experiment below.",
            "B": "That halves the probability, but a hazard ratio halves the rate. The "
            "probability is not proportional to the rate, because its curve bends. Try it "
            "in the experiment below.",
            "D": "The drug does delay relapses, and if you waited long enough almost everyone "
            "would relapse. But some relapses are delayed until after the three years. "
            "Try it in the experiment below.",
        },
    ),
    Question(
        "c1.four_years",
        right="The rate is 0.693 / 2 = 0.347 a year, so after 4 years exp(−0.347 × 4) = 0.25 of "
        "the survivors are still Well. The path to Well has probability 0.9 × 0.25 = "
        "0.225, and the path to Ill has 0.9 × 0.75 = 0.675. The expected utility is 0.225 "
        "× 1 + 0.675 × 0.6 = 0.63.",
        wrong={
            0.54: "You assume that all the survivors have relapsed after twice the median time. "
            "But in the second two years, only half of those who are still Well relapse.",
            0.7: "That is the expected utility of a survivor. Each path must start with the "
            "probability of surviving the operation.",
            0.72: "That is the expected utility after 2 years, when half of the survivors have "
            "relapsed. Find the share who have relapsed after 4 years.",
            0.225: "That is the path to Well alone. Add the patients who are Ill, multiplied by "
            "their utility.",
            0.589: "You used a rate of 1 / 2 a year. For a median, the rate is ln 2 divided by "
            "the time.",
            0.81: "You have swapped the shares who are Well and Ill. The exponential gives the "
            "share who have not relapsed.",
        },
        within=0.005,
        hint="Find the share of survivors who are still Well after 4 years. Then multiply along "
        "the paths to Well and to Ill, and weight each by its utility.",
    ),
]
