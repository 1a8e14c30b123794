"""The review of D1 to D3. It has only questions."""

from hazen_utils.checks import Question

QUESTIONS = [
    Question(
        "d_review.falls",
        right="The 5% is a probability on one occasion, so it has no period of time. A fall is the "
        "instantaneous state, and its branches carry 0.05 and 0.95. The other three figures all "
        "say how quickly something happens, so they give rates for wavy arrows. See D1 and C1.",
        wrong={
            "A": "This lies between 0 and 1, so it looks like a probability. But it is a number of "
            "events per year, which is a rate. A rate belongs on a wavy arrow. See D1 and C1.",
            "B": "This is a probability, but it covers two years, and no time passes in an "
            "instantaneous state. Convert it to a rate with r = −ln(1 − p) / t. See D1 and C1.",
            "D": "One half looks like the probability of a branch. But this figure is a median "
            "time, and it describes a stay in a lasting state. Convert it to a rate with r = ln 2 "
            "/ median. See D1 and C1.",
        },
    ),
    Question(
        "d_review.recovery",
        right="These are Erlang stages, used here for the time to recovery instead of the length "
        "of a life. Four stages of 3 weeks give a mean of 12 weeks. A patient must pass through "
        "all four, so only 0.5% recover in the first 2 weeks, and 71% recover between week 6 and "
        "week 18. See D2 and C7.",
        wrong={
            "B": "A rate of 1/12 does give a mean stay of 12 weeks. But a patient has four such "
            "stays, so recovery would take 48 weeks on average. See D2 and C7.",
            "C": "This has the right mean, but the wrong shape. With one constant rate, more "
            "patients recover in the first week than in any later week. About 15% would recover "
            "within 2 weeks. See D2 and C7.",
            "D": "This has the right mean, and a mixture does give a hazard that changes. But its "
            "hazard is highest at the start, and then falls. Here the hazard of recovery must "
            "start near zero. See D3.",
        },
    ),
    Question(
        "d_review.attacks",
        right="An attack brings her straight back to the same state, so it does not shorten her "
        "life. She lives 1 / 0.1 = 10 years on average, which gives 8 QALYs. In that time she has "
        "2 × 10 = 20 attacks on average, and they take away 20 × 0.05 = 1 QALY. That leaves 7. See "
        "D1 and D3.",
        wrong={
            8: "That leaves out the attacks. They take no time, but each of them has a disutility. "
            "See D1 and D3.",
            7.95: "You subtracted the disutility only once. The tree has a loop, and she loses "
            "0.05 QALYs every time that she goes round it. See D1 and D3.",
            7.9: "You subtracted the attacks of only one year. She has attacks for as long as she "
            "lives. See D1 and D3.",
            0.8 / 2.1: "That counts only her first stay, which ends at the total rate of 2.1 a "
            "year. After an attack, she begins another stay. See D1 and D3.",
            0.7 / 2.1: "That is the result of the first pass, which treats an attack as the end of "
            "her life. After an attack, she begins another stay. See D1 and D3.",
            9: "You gave her a utility of 1. Between the attacks, her utility is 0.8. See D1 and "
            "D3.",
        },
        within=0.02,
        unit="QALYs",
        hint="Find how long she lives, and how many attacks she has in that time. See D1 and D3.",
    ),
    Question(
        "d_review.two_forms",
        right="This is a mixture model, so solve each group separately, and take the average last. "
        "The fast form gives 1 / 0.5 = 2 years, and the slow form gives 1 / 0.05 = 20. The "
        "weighted average is 0.25 × 2 + 0.75 × 20 = 15.5 years. See D3 and C7.",
        wrong={
            1 / 0.1625: "You averaged the rates first, which gives 0.1625 a year. That is the "
            "hazard only at diagnosis. The hazard then falls, because the patients with the fast "
            "form die first. See D3 and C7.",
            1 / 0.55: "You added the two rates. Rates add when one patient faces both risks, but "
            "each of these patients has only one form of the disease. See D3 and C7.",
            11: "You gave the two forms the same weight. Only a quarter of the patients have the "
            "fast form. See D3 and C7.",
            6.5: "The weights are the wrong way round. Three quarters of the patients have the "
            "slow form. See D3 and C7.",
            20: "That is the life expectancy with the slow form. At diagnosis, the patient may "
            "have either form. See D3 and C7.",
        },
        within=0.1,
        unit="years",
        hint="Find the life expectancy with each form. Then weight the two results by the shares "
        "of the patients. See D3 and C7.",
    ),
    Question(
        "d_review.liver",
        right="In each stage, the disease competes with ageing. He gets through a stage with "
        "probability 0.1 / (0.1 + 0.15) = 0.4. To die of other causes he must get through both "
        "stages, which has probability 0.4 × 0.4 = 0.16. The other 84% die of the disease. See D2 "
        "and C7.",
        wrong={
            60: "That is the share who die of the disease in the first stage. The men who reach "
            "the second stage can still die of it. See D2 and C7.",
            75: "You replaced the stages by one constant rate with the same mean, 0.05 a year. "
            "That rate causes too many early deaths from other causes, so it leaves too few deaths "
            "to the disease. See D2 and C7.",
            16: "That is the share who get through both stages, and so die of other causes. See D2 "
            "and C7.",
            36: "You multiplied 0.6 by 0.6, as if he had to die of the disease in both stages. It "
            "is getting through a stage that must happen twice. See D2 and C7.",
            24: "That is the share who die of the disease in the second stage. Add those who die "
            "of it in the first. See D2 and C7.",
            0.84: "That is the share as a proportion. Give it as a percentage. See D2 and C7.",
        },
        within=0.5,
        unit="%",
        hint="Find the probability that he gets through one stage, and then through both. Everyone "
        "else dies of the disease. Give their share as a percentage. See D2 and C7.",
    ),
    Question(
        "d_review.other_deaths",
        right="The stages already include all of background mortality, from the age of 65 onwards. "
        "The arrows add a part of it again, so the life expectancy is too low. With Erlang stages, "
        "the arrows to Dead should carry only the deaths from the disease. See D2 and C7.",
        wrong={
            "A": "The rate on the arrow does stay at its value for 65. But the patients also move "
            "through the stages, and that makes their risk rise with age. See D2 and C7.",
            "B": "Probabilities of surviving do multiply. But these are rates, and two arrows that "
            "lead to the same state merge by adding their rates. See D1.",
            "C": "The stages were fitted to the life table from 65, so they describe only the "
            "years after that age. Every patient starts in the first stage. See D2 and C7.",
        },
    ),
    Question(
        "d_review.small_change",
        right="A repeat has a probability of 0.99, so each pass adds only 1% of the value that is "
        "still missing. The last pass added 0.01 QALYs, so 0.01 / 1% = 1 QALY was missing before "
        "it, and 0.99 QALYs are still missing after it. When a repeat is so likely, solve the tree "
        "exactly. See D1 and C6.",
        wrong={
            "A": "A small change looks like a small error. But 0.01 is what one pass added, and "
            "the error is what all the later passes would add. How quickly do those amounts "
            "shrink? See D1 and C6.",
            "B": "That would be about right if each pass added two thirds as much as the pass "
            "before it. How quickly the amounts shrink depends on the probability of a repeat, "
            "which is much higher here. See D1 and C6.",
            "D": "A loop may seem to count the same time again and again. But a guess of 0 leaves "
            "out the life after a repeat, and each pass puts back only a part of that life. See D1 "
            "and C6.",
        },
    ),
    Question(
        "d_review.two_percent",
        right="The bound is the largest gap times the result with no background mortality at all. "
        "That result is more than the 10 QALYs, and it can be far more if the disease seldom "
        "kills. If it were 40 QALYs, the bound would be 0.02 × 40 = 0.8 QALYs. The real error may "
        "be much smaller than the bound. See D2.",
        wrong={
            "A": "The gap looks like a percentage error. But it is a share of all the people who "
            "started. When only 0.04 of them are alive, a gap of 0.02 is an error of one half. See "
            "D2.",
            "C": "The gap is an error in the share alive, so it is not measured in QALYs. It can "
            "cause an error in every year of the model, and those errors can add up. See D2.",
            "D": "Treatments are compared by their difference, and errors often cancel in part "
            "there. But the bound is for the total of one model, and a small gain does not make "
            "the error small. See D2.",
        },
    ),
    Question(
        "d_review.survivors",
        right="Patients who look alike may differ in their risk. If the operation kills mainly the "
        "high-risk patients, the survivors have a lower hazard, even if nobody's own risk has "
        "changed. The operation may really help its survivors, but these hazards do not prove it. "
        "To choose a treatment, compare all the patients from the day on which they were assigned. "
        "See D3.",
        wrong={
            "A": "Random assignment makes the two groups alike at the start. But the report "
            "compares the patients who are left later, and one group has lost 15% of its patients "
            "by then. See D3.",
            "C": "A large trial does make chance an unlikely explanation. So the difference "
            "between the hazards is real, but it could have more than one cause. See D3.",
            "D": "The early deaths do count against the operation. But one treatment can do harm "
            "at first and good later, so they do not tell you what it does for the survivors. See "
            "D3.",
        },
    ),
    Question(
        "d_review.quiet_year",
        right="A year without a seizure works like a negative test. Of 100 patients, 40 × 0.2 = 8 "
        "high-risk patients and 60 × 0.9 = 54 low-risk patients have such a year. So her "
        "probability is 8 / 62 = 0.13, which is below the treatment threshold. A year ago it was "
        "0.40, and the drug was worth starting. See B3 and D3.",
        wrong={
            "A": "Her group has not changed, but what you know about her has. Which group more "
            "often goes a year without a seizure? See B3 and D3.",
            "B": "It can feel as if a seizure is overdue. But in a mixture, the high-risk patients "
            "have their events first, so they become rarer among those who are left. See B3 and "
            "D3.",
            "C": "That is the share of all the original patients who are at high risk and have no "
            "seizure, 0.4 × 0.2. She is one of the patients who had no seizure, so compare with "
            "only those. See B3 and D3.",
        },
    ),
    Question(
        "d_review.older_man",
        right="The operation gains years for the men whom the defect would have killed later. With "
        "ageing, fewer men live long enough to be saved, and those who are saved have fewer years "
        "left. The risk of the operation stays at 15%. So its break-even risk falls, and a close "
        "decision can change. See D1, D2 and C5.",
        wrong={
            "B": "He does lose fewer years if he dies in the operation. But he still loses 15% of "
            "what he could expect. Ask what ageing does to the benefit, which takes many years to "
            "build up. See D1, D2 and C5.",
            "C": "Background mortality is indeed the same with both options. But it takes more "
            "years from the option whose patients would live longer, so it does not cancel. See "
            "D1, D2 and C5.",
            "D": "His total risk of death does rise with age. But the operation removes only the "
            "risk from the defect, and that rate is constant. See D1, D2 and C5.",
        },
    ),
]
