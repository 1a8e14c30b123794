"""The review of B1 to B3."""

from hazen_utils.checks import Question

QUESTIONS = [
    Question(
        "b_review.which_number",
        right="It is the share of the positive results that are right, which is also the "
        "post-test probability after a positive scan. It depends on how common appendicitis was "
        "in this hospital, so you cannot copy it to patients in whom the disease is rarer. See B3 "
        "(How papers report a test).",
        wrong={
            "A": "The sensitivity also has the 160 true positives on top of its fraction. But it "
            "divides them by all the patients with appendicitis, including those whom the scan "
            "missed. The report does not give that number. See B3 (Count the patients).",
            "B": "The 40 false positives do affect the specificity. But the specificity is a "
            "share of all the patients without appendicitis, and the report does not say how many "
            "those were. See B3 (Count the patients).",
            "D": "The 0.8 is indeed a probability of appendicitis. But the pre-test probability "
            "is a share of all 1,000 patients, before any result is known. See B3 (Count the "
            "patients).",
        },
    ),
    Question(
        "b_review.test_and_treat",
        right="Of 1,000 patients, 100 have a blocked artery, and 90 of those test positive. Of "
        "the other 900, 20% test positive, which is 180. So 27% are treated, and the expected "
        "cost is 50 + 0.27 × 1,000 = £320. Two thirds of the treatments go to false positives. "
        "See B3 (Count the patients) and B1 (Step 4: roll back).",
        wrong={
            140: "You treat only the true positives. But the doctor sees only the result, so the "
            "false positives are treated too. See B3 (Count the patients).",
            150: "You treat the 10% who have a blocked artery, as a perfect test would. Count the "
            "patients who test positive with this test. See B3 (Count the patients).",
            270: "That is the expected cost of the treatment. Every patient also has the test. "
            "See B1 (Step 4: roll back).",
            283.5: "You count the cost of the test only for the patients who test positive. Those "
            "who test negative have had it too. See B1 (Step 4: roll back).",
            340: "You take the false positives to be 20% of all the patients. They are 20% of the "
            "patients without a blocked artery. See B3 (Count the patients).",
            860: "The specificity of 0.8 is the share of the patients without the disease who "
            "test negative. You need the share of them who test positive. See B3 (Count the "
            "patients).",
            950: "You treat 90% of all the patients. The sensitivity applies only to those who "
            "have a blocked artery. See B3 (Count the patients).",
        },
        within=1,
        unit="pounds",
        hint="Count the true positives and the false positives among 1,000 patients. All 1,000 "
        "have the test, and all the positives are treated. See B3 (Count the patients).",
    ),
    Question(
        "b_review.worth_a_scan",
        right="Her pre-test odds are 0.02 / 0.98 = 0.0204. A positive result raises them to "
        "0.204, which is a probability of 0.17. That is still below the treatment threshold of "
        "0.3, so you withhold the drug after either result. The scan costs £200 and adds no "
        "health. See B3 (When is a test worth doing?).",
        wrong={
            "A": "A likelihood ratio of 10 is strong evidence. But she starts from a very low "
            "probability. Work out her post-test probability, and compare it with 0.3. See B3 "
            "(Likelihood ratios and odds).",
            "B": "A negative result would be reassuring. But a test can save her from side "
            "effects only if you would give her the drug without the test. Would you, at a "
            "probability of 0.02? See B3 (Why an accurate test can lose).",
            "C": "The willingness to pay matters when a strategy costs more and also adds health. "
            "So first ask how this scan could add health. What would you do after each result? "
            "See B3 (A test in a tree) and B1 (Is that price worth paying?).",
        },
    ),
    Question(
        "b_review.antibiotic",
        right="If his probability of the infection is p, the antibiotic adds p × 0.5 QALYs on "
        "average, which are worth p × £10,000. It costs £2,000 in any case. So its incremental "
        "net benefit is zero at p = 0.2. This is a treatment threshold, with the benefit and the "
        "harm both valued in pounds. See B1 (Comparing two strategies in pounds) and B3 (How sure "
        "must you be to treat?).",
        wrong={
            0.5: "It is tempting to treat only when the infection is more likely than not. But "
            "the threshold depends on what you gain if he has it, and on what you lose if he does "
            "not. See B3 (How sure must you be to treat?).",
            0.167: "You used harm / (harm + benefit), with a benefit of £10,000. But a patient "
            "who has the infection costs £2,000 to treat too, so subtract that from the benefit. "
            "See B1 (Comparing two strategies in pounds).",
            0.25: "That is 2,000 / 8,000, the harm divided by the benefit. It gives the odds at "
            "the threshold, so convert it to a probability. See B3 (Likelihood ratios and odds).",
            0.1: "You value the gain as a whole QALY. The antibiotic adds only 0.5 QALYs, even if "
            "he has the infection. See B1 (Comparing two strategies in pounds).",
            0.8: "That is the probability that he does not have the infection, at the threshold. "
            "The question asks for the probability that he has it. See B3 (How sure must you be "
            "to treat?).",
            20: "That is right as a percentage. Now give it as a number from 0 to 1. See B3 (How "
            "sure must you be to treat?).",
        },
        within=0.005,
        hint="Call the probability p. Value the expected QALYs gained in pounds, and find the p "
        "at which that value equals the cost. See B1 (Comparing two strategies in pounds).",
    ),
    Question(
        "b_review.which_model",
        right="The disease can return in any year, so a tree would need new branches on every "
        "leaf for every year of life. A state-transition model needs only a few states, such as "
        "Clear, Active and Dead. In the other three decisions, each event happens once, and soon. "
        "See B1 (What it means for the decision) and B2 (A model in six steps).",
        wrong={
            "A": "An infected wound can be serious. But it either happens soon after the "
            "operation or does not, so one chance node can describe it. See B1 (Steps 1 and 2: "
            "the tree and its probabilities).",
            "C": "There are two decisions here, one after the other. But a tree can hold that: "
            "the X-ray is a chance node, followed by a decision node. See B3 (A test in a tree).",
            "D": "Six strategies do make a tree wider. But each adds only one branch to the "
            "decision node, with a small tree of its own, and the story ends within a week. See "
            "B1 (Steps 1 and 2: the tree and its probabilities).",
        },
    ),
    Question(
        "b_review.knee",
        right="With usual care, the shares who start the three years Mobile are 1, 0.8 and 0.64. "
        "That gives 1 + 0.92 + 0.856 = 2.776 QALYs. With the operation they are 1, 0.9 and 0.81, "
        "which gives 1 + 0.96 + 0.924 = 2.884. So the ICER is 5,400 / 0.108 = £50,000 per QALY. "
        "This short horizon counts the whole cost but only the start of the benefit, so a longer "
        "one would give a lower ICER. See B2 (Adding up the rewards) and B1 (The price of a "
        "QALY).",
        wrong={
            1872: "You divided the cost by all the QALYs with the operation. An ICER divides by "
            "the QALYs that the operation adds. See B1 (The price of a QALY).",
            20000: "You divided by the extra years spent Mobile. Without the operation, those "
            "years would be spent in Limited, and would still count as 0.6 each. See B2 (Adding "
            "up the rewards).",
            27721: "You included the shares after three years. When each year counts at its "
            "start, you need only rows 0, 1 and 2 of the trace. See B2 (Adding up the rewards).",
            33333: "You valued each extra year in Mobile at 0.6. The gain for such a year is the "
            "difference between the two utilities. See B1 (Step 3: what each ending is worth).",
            45000: "You move the same number of patients in each year. But each year's "
            "probability applies only to those who are still Mobile. See B2 (Moving a cohort).",
            79412: "You used the gain in the third year alone. Add up the QALYs of all three "
            "years. See B2 (Adding up the rewards).",
            135000: "You counted only two years. Three years need rows 0, 1 and 2 of the trace. "
            "See B2 (Adding up the rewards).",
        },
        within=1000,
        unit="pounds",
        hint="For each strategy, find the shares in Mobile and Limited at the start of each of "
        "the three years, and add up the QALYs. Divide the cost by the difference, and do not "
        "round before the end. See B2 (Adding up the rewards).",
    ),
    Question(
        "b_review.screening",
        right="Everyone in a state has the same transition probabilities. So the 30% whom the "
        "test missed lose their sight as slowly as treated patients do, as if the sensitivity "
        "were 100%. The model needs two states, one for treated disease and one for untreated "
        "disease. See B2 (A model with no memory) and B3 (Count the patients).",
        wrong={
            "B": "It is easy to mix up the two kinds of wrong result. False positives do not have "
            "the disease, so they do not enter this state. See B3 (Count the patients).",
            "C": "If the state used an average of the two groups' risks, the true positives would "
            "do worse than they should. But it uses the risks of treated patients, which are "
            "right for them. See B2 (A model with no memory).",
            "D": "A Markov model does forget the past. But that is an assumption, and it is safe "
            "only if everyone in a state really has the same risks. Is that true here? See B2 (A "
            "model with no memory).",
        },
    ),
    Question(
        "b_review.hip",
        right="A reward is added for every cycle that a patient spends in the state. So this "
        "model pays for about 15 operations, or £120,000, and the incremental cost is far too "
        "high. Add the £8,000 once at the start, or give it to a tunnel state that lasts for one "
        "cycle. See B2 (A model in six steps) and B1 (The price of a QALY).",
        wrong={
            "A": "An accountant might spread a cost over the years of its use. But a model does "
            "not divide a reward by the length of the stay. Look at how the total is built from "
            "the rows of the trace. See B2 (Adding up the rewards).",
            "C": "In a decision tree, a payoff at a leaf is counted once. But a state's reward is "
            "not a payment for entering the state. Look at how the total is built from the rows "
            "of the trace. See B2 (Adding up the rewards).",
        },
    ),
    Question(
        "b_review.negative_icer",
        right="A ratio is negative when its top and bottom have opposite signs. Saving £800 and "
        "gaining 0.1 QALYs gives minus £8,000 per QALY. But so does spending £800 more and losing "
        "0.1 QALYs. Ask for the incremental cost and the incremental QALYs, or for the "
        "incremental net benefit, which is positive in the first case and negative in the second. "
        "See B1 (Comparing two strategies in pounds).",
        wrong={
            "A": "A minus sign in front of pounds looks like a saving. But an ICER is a ratio, "
            "and its bottom can be negative too. What sign would it have if the inhaler saved "
            "money and lost health? See B1 (The price of a QALY).",
            "B": "An inhaler that saved money and added health would have a negative ICER. But is "
            "that the only way to get one? Try other signs for the incremental cost and the "
            "incremental QALYs. See B1 (The price of a QALY).",
            "C": "A strategy's total cost and total QALYs are usually positive. But an ICER "
            "divides two differences, and either of them can be negative. See B1 (The price of a "
            "QALY).",
        },
    ),
    Question(
        "b_review.three_strategies",
        right="The net monetary benefits are £98,000 for usual care, £104,000 for tablets and "
        "£101,000 for injections. The report used the wrong comparator for injections. Compared "
        "with tablets, they cost £7,000 more and add 0.2 QALYs, which is £35,000 per QALY. See B1 "
        "(Is that price worth paying?).",
        wrong={
            "A": "The report's two ICERs are right, so injections are a better choice than usual "
            "care. But the best strategy must be better than both of the others. Work out the net "
            "monetary benefit of all three. See B1 (Is that price worth paying?).",
            "B": "Usual care is the cheapest, and has the lowest total cost divided by total "
            "QALYs. But the health service is willing to pay for extra health. Work out the net "
            "monetary benefit of all three. See B1 (Is that price worth paying?).",
        },
    ),
    Question(
        "b_review.how_sure",
        right="A million simulated patients remove almost all the effect of chance from the "
        "average. But they all use the same relative risk, and a trial of 40 patients leaves much "
        "parameter uncertainty about it. A sensitivity analysis shows whether a believable "
        "relative risk takes the ICER above £20,000. See B2 (One patient at a time) and B1 (Step "
        "5: what if the numbers are wrong?).",
        wrong={
            "B": "More simulated patients do make the average steadier. But other seeds already "
            "give almost the same result, and simulated patients are not new evidence about the "
            "drug. See B2 (One patient at a time).",
            "C": "A cohort would be a useful check of the code. But its answer is exact only for "
            "the inputs that you give it, and it would use the same inputs. See B2 (One patient "
            "at a time).",
            "D": "That plot would show how much single lives differ by chance. But the ICER "
            "compares averages, and the plot cannot show whether those averages are right for "
            "real patients. See B2 (One patient at a time).",
        },
    ),
]
