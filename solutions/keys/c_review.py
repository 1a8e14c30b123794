"""The review of C1 to C7."""

from hazen_utils.checks import Question

QUESTIONS = [
    Question(
        "c_review.which_number",
        right="The arrows of a stochastic tree carry rates, and a rate is the number of events "
        "divided by the time at risk. A probability or a median must first be converted to a "
        "rate. A hazard ratio gives you a rate only if you know the rate that it multiplies. See "
        "C1 (Rates and probabilities) and C7 (Drawing the model).",
        wrong={
            "A": "A share of the patients within a stated time is a probability. For a rare event "
            "it is close to the number that you need, but it is a different kind of number, and "
            "must be converted. See C1 (From a probability back to a rate).",
            "B": "A stochastic tree does describe how long patients wait. But its arrows do not "
            "carry times, so a median must be converted first. See C1 (A rate from a median).",
            "C": "The word hazard does mean a rate. But a hazard ratio is one rate divided by "
            "another. It compares two valves, and does not say how often strokes happen with "
            "either. See C1 (The effect of a treatment).",
        },
    ),
    Question(
        "c_review.implant",
        right="The median gives a failure rate of 0.693 / 14 = 0.0495 a year. Failure and death "
        "are competing risks, with a total rate of 0.1495. So failure comes first in 0.0495 / "
        "0.1495 = 33% of the patients. The others die with a hip that still works. See C1 (A rate "
        "from a median) and C7 (A race between events).",
        wrong={
            41.7: "You used a failure rate of 1 / 14, which would be right if 14 years were the "
            "mean. It is the median. See C1 (A rate from a median).",
            26.3: "You used a failure rate of 0.5 / 14. That treats every hip as at risk for all "
            "14 years, although some fail much sooner. See C1 (A rate from a median).",
            49.7: "Either you divided the failure rate by the death rate alone, or you took the "
            "half whose hips would fail within 14 years if nobody died. You need the failure "
            "rate's share of the total rate. See C7 (A race between events).",
            66.9: "That is the percentage who die first, with a hip that still works. See C7 (A "
            "race between events).",
            4.9: "That is about the percentage whose hip fails in the first year. The question "
            "covers the rest of their lives, in which failure competes with death. See C7 (A race "
            "between events).",
            0.33: "That is the right probability. Now give it as a percentage. See C7 (A race "
            "between events).",
        },
        within=1,
        unit="%",
        hint="Turn the median into a rate. Then find that rate's share of the total rate. See C1 "
        "(A rate from a median) and C7 (A race between events).",
    ),
    Question(
        "c_review.aneurysm",
        right="The report leaves out a third strategy: wait, and operate only if the aneurysm "
        "grows. That may be better than both, because some patients would never need the "
        "operation. Value iteration compares operating with waiting at every visit, so it finds "
        "the best policy, which may or may not be to operate at once. See C6 (Choosing an action "
        "in each state).",
        wrong={
            "A": "Common random numbers help when Monte Carlo error hides a difference. But these "
            "two totals are already right, so a simulation would only estimate them again. Ask "
            "what else the surgeon could do. See C2 (What it means for the decision).",
            "C": "A short horizon can give the wrong advice. But these two totals are already "
            "right, so the fundamental matrix has nothing to correct. Ask what else the surgeon "
            "could do. See C5 (Never stopping at all).",
            "D": "Long cycles can cause an error. But these two totals are already right, and the "
            "stochastic trees would compare the same two strategies. Ask what else the surgeon "
            "could do. See C7 (What it means for the decision).",
        },
    ),
    Question(
        "c_review.two_values",
        right="The value with 2 years to go counts only the next two years, and in those surgery "
        "loses 0.2 QALYs. Over 40 years it gains 1 QALY, so it must gain 1.2 in the later years. "
        "A model with a time horizon of two years would recommend tablets, because it sees the "
        "early harm and misses the later benefit. See C6 (Counting from the end) and C5 (Stopping "
        "too soon).",
        wrong={
            "B": "The difference over 40 years is indeed 1, but it is one QALY. That could come "
            "from a longer life, a better life, or both, so it does not tell you the extra years "
            "alive. See C2 (Put it together).",
            "C": "Tablets are ahead in the first two years, so it is tempting to use them first. "
            "But both values for surgery are for an operation now. A later operation is another "
            "strategy, with its own early harm, and these results do not give its value. See C6 "
            "(Choosing an action in each state).",
            "D": "Two methods should agree when they calculate the same thing. But these two "
            "comparisons count different lengths of time, so both can be right. See C6 (Counting "
            "from the end).",
        },
    ),
    Question(
        "c_review.intensive_care",
        right="To stay for another day, a patient must survive and then not leave, which has "
        "probability 0.95 × 0.8 = 0.76. So the mean stay is 1 / 0.24 = 4.17 days, and it costs "
        "1,200 / 0.24 = £5,000. This is the formula for rolling back, with a cost in place of the "
        "utility. See C3 (The general rule).",
        wrong={
            4800: "You added 5% and 20%. But the 20% is a share of the survivors, and not of all "
            "the patients who start the day. See C3 (Several ways to die).",
            6000: "You divided by 0.2 alone. Death also ends a stay in the unit. See C3 (The "
            "general rule).",
            6316: "You divided by 0.95 × 0.2, the probability of leaving alive. Death also ends a "
            "stay in the unit. See C3 (The general rule).",
            3800: "You left out one day. Every day that a patient starts in the unit counts, "
            "including his first day and his last. See C3 (Life expectancy without cycles).",
            1579: "You divided by the probability of staying. Divide by the probability that the "
            "stay ends. See C3 (The general rule).",
            24000: "You divided by 0.05 alone. Most stays end because the patient leaves the unit "
            "alive. See C3 (The general rule).",
        },
        within=50,
        unit="pounds",
        hint="Find the probability that a stay ends on any one day. The mean stay is 1 divided by "
        "that probability. See C3 (Life expectancy without cycles).",
    ),
    Question(
        "c_review.bowel",
        right="A trace moves the cohort one cycle at a time, so each cycle can have its own "
        "matrix, and patients can move in both directions. Run it until almost everyone has died, "
        "and add down each column to get the time in that state. See C4 (From the trace to "
        "quality-adjusted time) and C5 (A patient who grows older).",
        wrong={
            "A": "Rolling back is quick, but it needs constant probabilities, and an order of "
            "states in which nobody moves back. This problem has neither. See C3 (The general "
            "rule).",
            "B": "The fundamental matrix does allow recovery, and does give the time in each "
            "state. But it uses the same probabilities for ever. With the risk of a person of 30, "
            "the patients would live for centuries. See C5 (A patient who grows older).",
            "D": "An average looks like a fair compromise. But it gives young patients too high a "
            "risk, and old patients too low a risk. The errors need not cancel, because everyone "
            "is alive to face the early risks, and few are alive to face the late ones. See C5 (A "
            "patient who grows older).",
        },
    ),
    Question(
        "c_review.positive_scan",
        right="The scan is positive in 180 of the 200 with the disease, and in 120 of the 800 "
        "without it. So 180 / 300 = 60% of the positives start in Diseased, and 40% start in "
        "Healthy. The sums of the rows give life expectancies of 4 years and 14 years. The "
        "average is 0.6 × 4 + 0.4 × 14 = 8 years. See C5 (Never stopping at all) and B3 (Count "
        "the patients).",
        wrong={
            4: "That is for a patient who certainly has the disease. Some positive scans come "
            "from the 800 patients who do not have it. See B3 (Count the patients).",
            5: "You take 90% of the positives to have the disease. But the 90% is a share of the "
            "patients with the disease. Count the positive scans among the 200, and among the "
            "other 800. See B3 (Count the patients).",
            12: "That is the average for all 1,000 patients. A positive scan makes the disease "
            "more likely, so count only the patients whose scan is positive. See B3 (Count the "
            "patients).",
            7.2: "You give a Healthy patient only his 12 years in Healthy. He can also expect 2 "
            "years in Diseased. See C5 (Never stopping at all).",
            8.4: "You added down the columns of the matrix. The life expectancy from a state is "
            "the sum of its row. See C5 (Never stopping at all).",
            9: "That is the simple average of the two life expectancies. Weight each by the share "
            "of the positives who start in that state. See C1 (The expected value).",
            10: "You have swapped the two groups of positives. The larger group has the disease. "
            "See B3 (Count the patients).",
        },
        within=0.1,
        unit="years",
        hint="Count the positive scans among the 200 with the disease, and among the other 800. "
        "Then average the two life expectancies over those patients. See C5 (Never stopping at "
        "all) and B3 (Count the patients).",
    ),
    Question(
        "c_review.price",
        right="Without the treatment, a patient can expect 0.6 / 0.25 = 2.4 QALYs. With it, the "
        "death rate is 0.8 × 0.25 = 0.2, and he can expect 0.6 / 0.2 = 3. The gain of 0.6 QALYs "
        "is worth 0.6 × 20,000 = £12,000. At a higher price, each QALY gained would cost more "
        "than £20,000. See C7 (Rolling back) and B1 (Is that price worth paying?).",
        wrong={
            20000: "The treatment adds one year of life, but that year is not a whole QALY. "
            "Multiply it by the utility. See C1 (Five states of health).",
            60000: "That is the value of all his QALYs with the treatment. He would have had most "
            "of them without it, so pay only for the gain. See B1 (The price of a QALY).",
            9600: "You took a 20% lower death rate to mean a 20% longer life. But the mean time "
            "alive is 1 divided by the rate. Work it out for each of the two rates. See C7 (A "
            "race between events).",
            600: "You used the fall in the death rate, 0.05, as if it were the years gained. Turn "
            "each rate into a mean time alive, and then subtract. See C7 (A race between events).",
            192000: "You cut the death rate by 80%. A hazard ratio of 0.8 multiplies the rate by "
            "0.8. See C1 (The effect of a treatment).",
        },
        within=100,
        unit="pounds",
        hint="Find the quality-adjusted life expectancy at each death rate. Then value the "
        "difference at £20,000 per QALY. See C7 (Rolling back).",
    ),
    Question(
        "c_review.five_years",
        right="Each month's 1% applies to a smaller group than the month before. The share alive "
        "after 60 months is 0.99 to the power 60, or 0.55, so only 45% have died. The authors "
        "should go through the rate, which is −ln(0.4) / 60 = 0.0153 a month. That gives a "
        "monthly probability of about 1.5%. See C1 (From a probability back to a rate).",
        wrong={
            "B": "Dividing is nearly right when few patients have the event in the whole period. "
            "But here most of them do, so the group at risk shrinks a lot. Work out the share who "
            "survive 60 months in a row. See C1 (From a probability back to a rate).",
            "C": "Sixty times 1% is 60% only if each month's deaths are 1% of the original "
            "cohort. In the model, they are 1% of those who are still alive. See C3 (Several ways "
            "to die).",
            "D": "That lets the deaths grow by 1% a month, like interest on savings. But the "
            "group at risk gets smaller, so there are fewer deaths in each month than in the "
            "month before. See C1 (Rates and probabilities).",
        },
    ),
    Question(
        "c_review.two_runs",
        right="The gain of 0.06 QALYs is smaller than the standard error of either mean, so "
        "another run could give a very different gain. The drug is worth funding if it gains more "
        "than 3,000 / 20,000 = 0.15 QALYs, and these runs cannot rule that out. More patients "
        "would reduce the Monte Carlo error. Common random numbers or a cohort could also help. "
        "See C2 (The standard error) and B1 (The price of a QALY).",
        wrong={
            "A": "Each mean is fairly precise. But the decision depends on the difference between "
            "the means. Compare the standard errors with that difference. See C2 (What it means "
            "for the decision).",
            "B": "In a clinical trial, a large standard error does call for more real patients. "
            "But these standard errors come from random numbers, with every input fixed. They say "
            "nothing about parameter uncertainty. See C2 (The standard error).",
            "D": "The patients would get 5.20 of those QALYs without the drug. The extra cost "
            "buys only the extra QALYs, so the authors are right to divide by a difference. See "
            "B1 (The price of a QALY).",
        },
    ),
    Question(
        "c_review.chest_infection",
        right="With one move a cycle, a patient who becomes Infected stays there for at least a "
        "whole year, instead of two weeks. A stochastic tree has no cycles, so each stay has its "
        "true mean length. Cycles much shorter than two weeks would work too. Because patients "
        "return to Well, this tree needs the methods of D1. See C4 (Start, end or middle?) and C7 "
        "(A race between events).",
        wrong={
            "A": "Counting at the end often lowers a total. But over a whole life, the "
            "conventions differ only in how much of row 0 they count, and nobody is Infected in "
            "row 0. The fault is in the rows of the trace. See C4 (Start, end or middle?).",
            "C": "A microsimulation can look more realistic than a cohort. But with the same "
            "cycles and probabilities, it estimates the same average. What is the shortest time "
            "that its patients can spend in Infected? See C2 (Following one patient at a time).",
            "D": "The fundamental matrix is exact for the model that you give it, because it has "
            "no time horizon. But it still adds up the same yearly cycles. See C5 (Never stopping "
            "at all).",
        },
    ),
    Question(
        "c_review.registry",
        right="The model is right at first and keeps too many women alive later, so the real risk "
        "must rise, as you would expect with age. A life table can provide the rising risk. The "
        "agreement of three methods was only verification, because they all used the same "
        "constant risk. The comparison with real patients is validation. See C5 (A patient who "
        "grows older) and C6 (What it means for the decision).",
        wrong={
            "A": "A second method is a good way to find a mistake in a calculation. But three "
            "methods already agree, and a fourth would start from the same probabilities. See C6 "
            "(What it means for the decision).",
            "B": "Counting each month at its start does add a little time alive. But the "
            "correction removes only half a month from the total, and it does not change the "
            "share alive in any row of the trace. See C4 (Start, end or middle?).",
            "C": "That would match the records at 25 years. But the model already matches the "
            "first few years, and a higher constant risk would give far too many deaths in those "
            "years. See C5 (A patient who grows older).",
        },
    ),
]
