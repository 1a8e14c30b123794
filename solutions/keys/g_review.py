"""The review of G1 to G4. It has only questions, and needs nothing from D1 to D3."""

from hazen_utils.checks import Question

QUESTIONS = [
    Question(
        "g_review.deafness",
        right="The utility of deafness is 8 / 10 = 0.8, so the patient has 15 × 0.8 = 12 QALYs "
        "without the operation. With it, he can expect 0.95 × 15 = 14.25. The gain is 2.25 QALYs, "
        "and 9,000 / 2.25 = £4,000 per QALY. See G1 and B1.",
        wrong={
            3000: "That leaves out the deaths in the operation. Those patients lose all of their "
            "15 years. See B1.",
            3158: "You gave the 5% who die a gain of 0. But they also lose the QALYs that they "
            "would have had without the operation. See B1.",
            800: "You used 0.2 as the utility of deafness. That is the share of life that people "
            "would give up. The utility is the share that they would keep. See G1.",
            632: "You divided by all the QALYs after the operation. An ICER divides by the QALYs "
            "that are gained. See B1.",
        },
        within=20,
        unit="pounds per QALY",
        hint="Turn the time trade-off into a utility. Find the expected QALYs with and without the "
        "operation, and divide the cost by their difference. See G1 and B1.",
    ),
    Question(
        "g_review.highest_risk",
        right="Add his risk aversion to each death rate. Without the operation he has 1 / 0.25 = 4 "
        "weighted years, and after it he has 1 / 0.15 = 6.67. The two options are equally good if "
        "he survives with probability 4 / 6.67 = 0.6. So he accepts a risk of up to 40%, where a "
        "risk neutral man would accept 50%. See G1, C7 and F1.",
        wrong={
            50: "That is the answer for a risk neutral man, who compares 5 years with 10. This man "
            "gives the later years less weight. See G1.",
            60: "That is the lowest chance of surviving the operation that he would accept. The "
            "question asks for the risk of death. See G1.",
            66.7: "Check two steps. The risk aversion is added to each death rate, and not "
            "subtracted. And a death in the operation loses the years that he would have had after "
            "it, so compare the gain with those years. See G1 and F1.",
            0.4: "That is the risk as a proportion. Give it as a percentage. See G1.",
        },
        within=0.5,
        unit="%",
        hint="Find his weighted years with each death rate. Then find the risk at which the two "
        "options have the same expected value. See G1 and C7.",
    ),
    Question(
        "g_review.not_returned",
        right="The curve of progression-free survival does not move, so all the added life is "
        "spent in Progressed. Without the sickest patients, the mean utility of that state is too "
        "high. So the gain in QALYs is too large, and the ICER is too low. See G3, G1 and B1.",
        wrong={
            "A": "An error in a utility does cancel if both arms spend the same time in that "
            "state. Do they here? See G3.",
            "B": "That would be true of a drug that delays progression without lengthening life, "
            "because its gain comes from avoiding Progressed. In which state does this drug add "
            "time? See G3.",
            "D": "The public does supply the value set. But the patients supply the health "
            "profiles that it scores, and some of those profiles are missing. See G1.",
        },
    ),
    Question(
        "g_review.which_ratio",
        right="The odds without the drug are 0.4 / 0.6 = 2/3, so the odds with it are 1/3. That "
        "is 1 patient with the complication for every 3 without it, or 25%. A risk ratio of 0.5 "
        "would give 20%, and a hazard ratio of 0.5 would give 22.5%. So always check which kind of "
        "ratio you have. See G2, B3 and C1.",
        wrong={
            20: "You used the odds ratio as a risk ratio. The two are close for a rare event, but "
            "this event is common. See G2.",
            22.5: "You turned the risk into a rate, and halved that. This is right for a hazard "
            "ratio, but an odds ratio multiplies odds. See G2 and C1.",
            33.3: "Those are the odds with the drug. Turn them back into a risk. See G2 and B3.",
            16.7: "You used 0.4 as the odds without the drug. It is a risk, so turn it into odds "
            "first. See G2 and B3.",
            15: "That is the percentage of patients in whom the drug prevents the complication. "
            "The question asks how many still have it. See G2.",
            0.25: "That is the risk as a proportion. Give it as a percentage. See G2.",
        },
        within=0.5,
        unit="%",
        hint="Turn the risk into odds, apply the ratio, and turn the result back into a risk. Give "
        "it as a percentage. See G2 and B3.",
    ),
    Question(
        "g_review.three_spreads",
        right="You are unsure of the mean of all hospitals, and of how yours differs from that "
        "mean. The two variances add: 0.09 + 0.16 = 0.25, whose square root is 0.5 days. The "
        "spread between patients is left out, because a cohort model averages over its patients. "
        "See G2 and E3.",
        wrong={
            0.3: "The standard error describes the mean of all hospitals. Your hospital has a true "
            "effect of its own. See G2.",
            0.4: "That is how far a hospital lies from the mean of all hospitals. But that mean is "
            "uncertain too. See G2.",
            0.7: "You chose the right two spreads, but added their standard deviations. For "
            "independent errors, it is the variances that add. See G2 and E3.",
            0.25: "That is the variance. Take its square root. See G2.",
            1.2: "That is the spread between patients. A PSA draws your doubt about their mean. "
            "See E3.",
            1.3: "You included the spread between patients. A cohort model has already averaged "
            "over that. See E3 and C2.",
        },
        within=0.01,
        unit="days",
        hint="Decide which of the three spreads make you unsure of the mean in your hospital. Then "
        "combine their variances. See G2 and E3.",
    ),
    Question(
        "g_review.no_research",
        right="Research has value for a decision only if it could change the choice. If one option "
        "wins in every plausible case, even very uncertain inputs give an EVPI near zero. The "
        "other three reports each left a real doubt out of the PSA, and an EVPI measures only the "
        "doubt that was put in. See E2, E3, G2 and G4.",
        wrong={
            "A": "Pooling many trials sounds like strong evidence. But the fixed-effect interval "
            "assumes that they share one true effect. When they disagree, it is too narrow, so the "
            "EVPI may be far too low. See G2.",
            "B": "The lowest AIC sounds like a fair way to choose. But it judges a curve only "
            "where there are data. Other curves may fit almost as well and lead to another choice, "
            "and this PSA never tries them. See F3 and G3.",
            "C": "The chosen set does fit the targets. But so does the other, and it may lead to "
            "the opposite choice. This PSA treats that question as settled. See G4.",
        },
    ),
    Question(
        "g_review.two_hazards",
        right="With a constant hazard, the area under a curve is 1 divided by the hazard. Life "
        "expectancy is 1 / 0.2 = 5 years in both arms. The time before progression rises from 2 "
        "years to 4, so the time in Progressed falls from 3 years to 1. Two years move from a "
        "utility of 0.5 to 0.8, which gains 2 × 0.3 = 0.6 QALYs. See G3, F3 and C7.",
        wrong={
            1.6: "You added two years before progression, and kept the time in Progressed the "
            "same. A Markov model might do that. Here overall survival is fixed, so the two years "
            "come out of Progressed. See G3.",
            3.7: "That is the total on the drug. Subtract the total on usual care. See B1.",
            3.1: "That is the total on usual care. The question asks for the gain. See B1.",
            2: "That is the extra time before progression, in years. How much better is each of "
            "those years than it would have been? See G3.",
            0: "The drug adds no life years. But it changes the state in which some of the years "
            "are lived. See G3.",
            0.416: "You used the median times. Expected QALYs need the mean times, which are the "
            "areas under the curves. See F3 and C7.",
        },
        within=0.02,
        unit="QALYs",
        hint="Find the area under each curve, in each arm. The time in Progressed is the area "
        "between the two curves. See G3 and C7.",
    ),
    Question(
        "g_review.cured",
        right="New data can separate two models only where the models predict different results. "
        "These two agree for three years, and disagree later. So you need to see the later years. "
        "It is the same reasoning as choosing a new target for a calibration. See G3 and G4.",
        wrong={
            "B": "The AIC does rank the fits. But a very small difference can easily be chance, "
            "and the AIC says nothing about times beyond the data. See F3.",
            "C": "More draws make each model's result more precise. But they reduce only the Monte "
            "Carlo error, and add no evidence about patients. See E3.",
            "D": "Held-out data are a good test in general. But these patients were also followed "
            "for only three years. What do the two models predict for them? See G4.",
        },
    ),
    Question(
        "g_review.next_year",
        right="A budget pays each year's bills in that year. Next year, each patient costs £10,000 "
        "and saves at most £1,000. So the budget must rise by at least 500 × 9,000 = £4.5 million. "
        "The discounted lifetime cost belongs in the ICER, which answers a different question. See "
        "G3 and E1.",
        wrong={
            "A": "The QALYs do have a money value in a net monetary benefit. But nobody can pay a "
            "bill with that value, so it is not part of a budget impact. See G3 and B1.",
            "C": "The benefit is spread over a lifetime, so it may seem fair to spread the cost "
            "too. But when must the £10,000 be paid? See G3.",
            "D": "Discounting does say what later savings are worth today. But it does not make "
            "that money available today. See G3 and E1.",
        },
    ),
    Question(
        "g_review.new_target",
        right="Fast growth misses the target by 1 standard error, and slow growth by 2. So their "
        "log-likelihoods are −0.5 and −2, apart from a term that they share. The likelihood ratio "
        "is exp(1.5) = 4.48. As with a diagnostic test, multiply the odds by it: 0.25 × 4.48 = "
        "1.12, which is a probability of 53%. See G4 and B3.",
        wrong={
            81.8: "That uses only the two likelihoods, as if both sets had been equally probable "
            "before the study. Multiply each likelihood by its prior probability. See G4 and B3.",
            83.4: "You used −z² as the log-likelihood. It is −z² / 2. See G4.",
            89.6: "You multiplied the probability by the likelihood ratio. That ratio multiplies "
            "odds. See B3.",
            47.2: "That is the probability of slow growth. See G4.",
            20: "That is the probability before the study. The two sets predict different values "
            "for this target, so the study changes it. See G4.",
            100: "Fast growth does fit better. But slow growth misses by only 2 standard errors, "
            "so it is still possible. See G4.",
            0.53: "That is the probability as a proportion. Give it as a percentage. See G4.",
        },
        within=0.6,
        unit="%",
        hint="Measure each miss in standard errors, and call it z. Weight each set by its prior "
        "probability times exp(−z² / 2). Then scale the weights to add up to 100%. See G4 and B3.",
    ),
    Question(
        "g_review.two_fits",
        right="The incremental net benefit of screening is −£3,000 with the first set, and £5,000 "
        "with the second. Its mean is £1,000, so today you would screen. With the study, you would "
        "screen only if the second set is right, which gives 0.5 × 5,000 = £2,500. The study adds "
        "2,500 − 1,000 = £1,500, and this is the EVPI. See G4 and E2.",
        wrong={
            0: "Screening is the better choice on average. But is it the better choice with each "
            "of the two sets? If not, the study could change your decision. See E2 and G4.",
            1000: "That is the expected incremental net benefit of screening today. The study is "
            "worth the amount by which it improves on that. See E2.",
            2500: "That is what you can expect if you choose after the study. Subtract what you "
            "can expect from the best choice without it. See E2.",
            3000: "That is the loss that the study prevents if the first set is right. But that "
            "set has only half of the weight. See E2.",
            8000: "That is the gap between the two results. Information has value only through the "
            "choices that it changes. See E2.",
        },
        within=10,
        unit="pounds",
        hint="Find the incremental net benefit with each set. Compare choosing after you know the "
        "set with making one choice for both. See E2 and G4.",
    ),
    Question(
        "g_review.good_fit",
        right="A search changes the inputs until the results match, whatever the code does. If "
        "the code counts each death twice, the search may simply halve the probability of death. "
        "The curve also says nothing about the code for costs or QALYs. So verify the code first, "
        "and calibrate afterwards. See G4 and F4.",
        wrong={
            "B": "Several starts are a good way to look for other answers that fit. But every one "
            "of those searches runs the same code. See G4 and F4.",
            "C": "A precise target does narrow the inputs that fit. But they are the inputs that "
            "fit with this code, whether it is right or wrong. See G4 and F4.",
            "D": "A very close fit can look suspicious. But with four inputs to adjust, correct "
            "code can also follow a smooth curve closely. See G4.",
        },
    ),
]
