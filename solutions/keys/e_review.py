"""The review of E1 to E3. It has only questions, and needs nothing from D1 to D3."""

from hazen_utils.checks import Question

QUESTIONS = [
    Question(
        "e_review.four_inputs",
        right="This input is a rate, and a rate can be higher than 1. A beta can never give a "
        "value above 1, so it rules out values that are possible. Use a gamma. Choose a "
        "distribution by the kind of number, and not by the size of its estimate. See E2 and C1.",
        wrong={
            "A": "This input describes a test, so it can look like a special kind of number. But "
            "it is a probability, so it lies between 0 and 1, as a beta does. See E2.",
            "C": "A utility is not a probability, and a very bad state can have a utility below 0. "
            "But a utility cannot be above 1, and this one is far above 0, so a beta suits it. See "
            "E3.",
            "D": "This figure mentions a period of time, so it can look like a rate. But it is a "
            "share of the patients, and a share lies between 0 and 1. See E2 and C1.",
        },
    ),
    Question(
        "e_review.pump",
        right="The shares alive at the start of the three years are 1, 0.9 and 0.81. So the "
        "supplies cost 1,000 + 900 / 1.05 + 810 / 1.05² = £2,592. The pump is paid for today, so "
        "it counts in full, and the total is £4,592. See E1 and B2.",
        wrong={
            4710: "That is the expected cost without discounting. Divide the second year's cost by "
            "1.05, and the third year's by 1.05². See E1 and B2.",
            4859.4: "That charges every patient for three years of supplies. Multiply each year's "
            "cost by the share who are still alive. See E1 and B2.",
            2591.8: "That is the cost of the supplies. Add the one-off cost of the pump. See E1 "
            "and B2.",
            4221.6: "That counts each cycle at its end. When you count at the start, the first "
            "year has everyone alive, and is not discounted. See E1 and B2.",
            4468.4: "You discounted each year's supplies by one year too many. The first cycle "
            "starts today. See E1 and B2.",
            5221.6: "You counted four rows of the trace. Three cycles that are counted at their "
            "start use only rows 0, 1 and 2. See E1 and B2.",
            4582.8: "You removed 10% of the original patients in each year. In the second year, "
            "10% of the 0.9 who are left die, which leaves 0.81. See E1 and B2.",
            7775.5: "You charged for the pump in every year. A one-off cost is counted only once. "
            "See E1 and B2.",
        },
        within=3,
        unit="pounds",
        hint="For each year, multiply £1,000 by the share alive at its start, and discount the "
        "result. Then add the pump. See E1 and B2.",
    ),
    Question(
        "e_review.two_costs",
        right="The covariance is 0.5 × 300 × 400 = 60,000. So the variance of the total is 300² + "
        "400² + 2 × 60,000 = 370,000, and its square root is £608. Independent draws would give "
        "£500. Here, ignoring the correlation underestimates the uncertainty. See E3.",
        wrong={
            500: "That treats the two estimates as independent. They tend to be too high together, "
            "so the variance of their sum has a third term. See E3.",
            700: "That adds the standard errors, which is right only if the correlation is 1. Add "
            "the variances and the term for the covariance instead. See E3.",
            556.8: "You counted the covariance once. It counts twice in the variance of a sum. See "
            "E3.",
            360.6: "You subtracted the term for the covariance. A positive correlation makes a sum "
            "more uncertain. See E3.",
            370_000: "That is the variance of the total. The standard error is its square root. "
            "See E3.",
        },
        within=3,
        unit="pounds",
        hint="The covariance is the correlation times both standard errors. Add the two variances "
        "and twice the covariance, and take the square root. See E3.",
    ),
    Question(
        "e_review.lasting_benefit",
        right="How long the benefit lasts is an assumption, and it is the same in every draw. So "
        "the 99% says nothing about it. A scenario analysis changes that assumption, and runs the "
        "model again. See E1 and E2.",
        wrong={
            "A": "More draws do reach more extreme values of the inputs that are drawn. But in "
            "every one of those draws, the benefit still lasts for life. See E2.",
            "B": "The EVPI does measure the cost of uncertainty, but only of the uncertainty that "
            "is in the draws. It could be almost zero here, however doubtful the assumption is. "
            "See E2.",
            "D": "A tornado plot does show which inputs matter. But it moves only the inputs that "
            "you give it. A smaller benefit for life is not the same as a benefit that ends. See "
            "E2.",
        },
    ),
    Question(
        "e_review.last_weeks",
        right="Dead is an absorbing state, so its cost is counted again in every year after a "
        "death. Each year of life that the drug adds then seems to save £5,000. Really, each "
        "patient has this cost once in either strategy. It should be a transition cost, on the "
        "moves into Dead. See E1 and B2.",
        wrong={
            "B": "The total cost of each strategy is indeed too high. But an incremental cost is a "
            "difference. Which strategy's patients spend more cycles in Dead? See E1 and B2.",
            "C": "The true cost would cancel, because everyone dies once. But a state's cost is "
            "counted in every cycle that a patient spends there, and the two strategies differ in "
            "that time. See E1 and B2.",
            "D": "The dead have no QALYs, and we usually give them no costs. But a model adds up "
            "whatever reward you give to a state, even if the state is Dead. See E1 and B2.",
        },
    ),
    Question(
        "e_review.five_years",
        right="A relative risk belongs to the period over which it was measured. Halving a small "
        "monthly probability is almost the same as halving the rate. The share with no relapse is "
        "then about √0.2 = 0.45, so 55% relapse. To match the trial, convert each group's "
        "five-year probability to a rate, and then to a monthly probability. See E1 and C1.",
        wrong={
            "A": "The 0.5 is used in each of 60 cycles, so its effect may seem to multiply again "
            "and again. But it only halves each month's risk, among the patients who have not yet "
            "relapsed. See E1 and C1.",
            "B": "That would be nearly true of a rare event. But this one is common. With fewer "
            "relapses in the early months, many more patients are still at risk in the later "
            "months. See E1 and C1.",
            "C": "A ratio of probabilities and a ratio of rates are often close, so you may expect "
            "only a small error. But they move apart as an event becomes common. Convert the 80% "
            "to a rate, halve it, and convert back. See E1 and C1.",
        },
    ),
    Question(
        "e_review.mean_icer",
        right="An ICER becomes huge when the gain is near zero, and a negative ICER can be good "
        "news or bad news. So the mean of the ICERs can be almost anything. Net monetary benefit "
        "has neither problem. The new dressing is the better choice if its incremental net benefit "
        "is above zero on average. See E2 and B1.",
        wrong={
            "A": "More draws usually make a mean more precise. But they also bring gains that are "
            "even closer to zero, with even larger ICERs. And they do not separate the two "
            "meanings of a negative ICER. See E2.",
            "B": "Negative ICERs are hard to read, so it is tempting to drop them. But they are "
            "the draws in which one dressing is both cheaper and better, and those matter to the "
            "decision. See E2.",
            "C": "That share is a point on the acceptability curve, and it is worth reporting. But "
            "it ignores how large each win or loss is, so it cannot say which dressing is better "
            "on average. See E2.",
        },
    ),
    Question(
        "e_review.seventy",
        right="Each draw is one possible set of true inputs, and the model is solved for the whole "
        "cohort with those inputs. The inhaler has the higher net monetary benefit in 70% of the "
        "draws. So the 0.7 describes parameter uncertainty, and says nothing about differences "
        "between patients. See E2 and C2.",
        wrong={
            "A": "It is easy to picture each draw as a patient, as in a microsimulation. But a "
            "draw is a set of inputs for the whole cohort. Real differences between patients are "
            "heterogeneity, which this curve does not show. See E2 and C2.",
            "C": "The curve does come from the draws of the QALYs, but it uses the costs too. An "
            "inhaler can give more QALYs in every draw, and still be too expensive in many of "
            "them. See E2.",
            "D": "A low ICER and a high curve often go together. But the height of the curve comes "
            "from counting draws, and it is not a ratio of the ICER to the threshold. See E2.",
        },
    ),
    Question(
        "e_review.no_strokes",
        right="An input that never varies always has a value of information of 0. But 30 patients "
        "cannot show that strokes never happen: with a true risk of 5%, about one such study in "
        "five would see none. Add a small prior to both counts, and draw the risk from a beta. See "
        "E3 and E2.",
        wrong={
            "A": "Rare events do need many patients in a microsimulation. But look at what this "
            "probability is in each draw. Would a million draws give any other value? See E3 and "
            "C2.",
            "B": "You do need a rate to change the length of a period. But a probability of 0 "
            "gives a rate of 0, so the result would be the same. See E3 and C1.",
            "D": "That distribution would have the study's mean. But half of its draws would be "
            "negative, and a probability cannot be. See E3 and E2.",
        },
    ),
    Question(
        "e_review.knee",
        right="The implant must beat the better of the other two options. That is injections, with "
        "a net monetary benefit of £105,000 against £99,000 for exercise. The implant adds 0.3 "
        "QALYs to injections, and those are worth £6,000. So it can cost up to 5,000 + 6,000 = "
        "£11,000. See E2 and B1.",
        wrong={
            17_000: "At that cost, the implant is as good as exercise. But exercise is not the "
            "best alternative at this willingness to pay. See E2 and B1.",
            6000: "That is how much more than injections the implant may cost. The question asks "
            "for its total cost. See E2 and B1.",
            16_000: "That is the value of the implant's extra QALYs over exercise. First find the "
            "best alternative to the implant, and remember that the alternative has a cost too. "
            "See E2 and B1.",
            116_000: "That is the value of all the implant's QALYs. Patients would get most of "
            "those QALYs from a cheaper option too. See E2 and B1.",
        },
        within=10,
        unit="pounds",
        hint="Find which of the other two options has the higher net monetary benefit. At what "
        "cost does the implant equal it? See E2 and B1.",
    ),
    Question(
        "e_review.two_bars",
        right="The best choice changes where the incremental net benefit crosses zero, and only "
        "the bar for the effect does so. The other bar is twice as wide, but home visits are "
        "better along all of it. An input can move the result a long way without changing the "
        "decision. See E2 and B1.",
        wrong={
            "A": "That input has the wider bar, so it moves the result more. But look at the sign "
            "of the incremental net benefit at each end of its bar. See E2 and B1.",
            "B": "One seventh of that bar is below zero. But a bar shows only a range. Its values "
            "are not equally likely, and all the other inputs are fixed. A probability needs a "
            "probabilistic sensitivity analysis. See E2.",
            "D": "Its bar stays above zero, but only with every other input at the base case. A "
            "cheap hospital stay, together with a slightly weaker effect, might take the result "
            "below zero. See E2.",
        },
    ),
    Question(
        "e_review.study",
        right="Without the study, you choose the drug, and expect 0.7 × 2,000 − 0.3 × 3,000 = £500 "
        "a patient. With the study, you use the drug only if it works well, and expect 0.7 × 2,000 "
        "= £1,400. The EVPI is the difference, £900 a patient. For 500 patients, that is £450,000. "
        "See E2.",
        wrong={
            900: "That is the EVPI for one patient. The decision affects 500 patients. See E2.",
            250_000: "That is what you expect to gain from the drug without any study. How much "
            "more would you expect with the study? See E2.",
            700_000: "That is what you expect to gain with the study. Subtract what you can expect "
            "from the best choice without it. See E2.",
            1_500_000: "That is the loss that the study prevents if the drug works badly. But that "
            "case has a probability of only 0.3. See E2.",
            1_000_000: "That is the gain if the drug works well. In that case the study changes "
            "nothing, because you would have chosen the drug anyway. See E2.",
        },
        within=100,
        unit="pounds",
        hint="Find the best choice without the study. When would the study change that choice, and "
        "how much would the change save? See E2.",
    ),
    Question(
        "e_review.two_studies",
        right="The small study is worth £500,000, which is £300,000 more than it costs. The large "
        "one is worth £800,000, which is only £200,000 more than it costs. Compare studies as you "
        "compare treatments: the step up adds £300,000 of value, and costs £400,000. See E3.",
        wrong={
            "A": "It does give more information. But it also costs three times as much. Subtract "
            "each study's cost from its value for all the patients. See E3.",
            "C": "That shows that the large study is better than no study. But there are three "
            "options, and the best one must beat both of the others. See E3 and E2.",
            "D": "A real study is almost always worth less than perfect information. Compare its "
            "value with its own cost. See E3.",
        },
    ),
    Question(
        "e_review.free_drug",
        right="Each extra year costs £30,000 in care and gives 0.6 QALYs, so the ICER is 30,000 / "
        "0.6 = £50,000 per QALY. Patients who live longer need care for longer, so even a free "
        "drug can be above the threshold. The committee should be told that the cause is the cost "
        "of care. Whether it is fair to refuse the drug for that reason is a question that the "
        "model cannot answer. See E1 and B1.",
        wrong={
            "B": "That is the cost of each extra life year. A year at a utility of 0.6 is less "
            "than one QALY. See E1 and B1.",
            "C": "The drug itself costs nothing. But the incremental cost is the difference "
            "between all the costs of the two strategies. What do the extra years of life cost? "
            "See E1 and B1.",
            "D": "That multiplies the cost of a year by the utility. An ICER divides the extra "
            "cost by the extra QALYs. See E1 and B1.",
        },
    ),
]
