"""The review of F1 to F4. It has only questions, and needs nothing from D1 to D3."""

from hazen_utils.checks import Question

QUESTIONS = [
    Question(
        "f_review.fractures",
        right="Events divided by the time at risk are a rate, here 0.09 a year. A hazard ratio "
        "multiplies a rate, so the drug gives 0.063 a year, or 6.3 fractures in 100 years at risk. "
        "See F2 and C1.",
        wrong={
            "A": "This would be nearly right for a rare event. But 59% is a large probability over "
            "a period. Convert it to a rate, multiply, and convert back. That gives about 46%, and "
            "not 41%. See F2 and C1.",
            "B": "The median does change with the rate, but in the other direction. A lower rate "
            "gives a longer wait, so you would divide the median by 0.7. See F2 and C1.",
            "C": "This is a probability on one occasion. The hazard ratio says how quickly "
            "fractures happen, and says nothing about what follows a fracture. See F2 and C1.",
        },
    ),
    Question(
        "f_review.registry",
        right="The censored patients' years count too, so the hazard is 40 / 200 = 0.2 a year. On "
        "the drug it is 0.6 × 0.2 = 0.12 a year. The probability of a relapse within five years is "
        "1 − exp(−0.12 × 5) = 45%. See F3, F1 and C1.",
        wrong={
            90.9: "You left out the censored patients. They were at risk for 150 years without a "
            "relapse, and those years belong in the hazard. See F3.",
            69.9: "You used 40 / 100 as the yearly hazard. A hazard divides the relapses by the "
            "time at risk, and not by the number of patients. See F3.",
            24: "You multiplied the 40% who were seen to relapse by 0.6. The patients were not all "
            "followed for five years, so first find the hazard. See F3.",
            63.2: "That is the percentage without the drug. Multiply the hazard by the hazard "
            "ratio before you convert it. See F1.",
            37.9: "You multiplied the five-year probability by 0.6. A hazard ratio multiplies the "
            "rate. See F1.",
            60: "You multiplied the rate by the time, and stopped there. Convert it with p = 1 − "
            "exp(−rate × time). See C1.",
            54.9: "That is the percentage who are still in remission after five years. See C1.",
            0.45: "That is the probability as a proportion. Give it as a percentage. See C1.",
        },
        within=0.5,
        unit="%",
        hint="Divide the relapses by all the years at risk. Apply the hazard ratio, and then "
        "convert the rate to a probability. Give it as a percentage. See F3, F1 and C1.",
    ),
    Question(
        "f_review.left_early",
        right="The Kaplan-Meier method assumes that censored patients have the same risk "
        "afterwards as the patients who stay. These patients had a higher risk, so the censoring "
        "is informative. Their relapses are never seen, and the healthier patients who stay are "
        "used in their place. See F3.",
        wrong={
            "A": "The method does handle censoring, but only under an assumption about the "
            "patients who leave. Are these patients like the ones who stay? See F3.",
            "B": "Censoring does make the number at risk smaller. But it does not count as a "
            "relapse, and the curve does not step down when a patient is censored. See F3.",
            "D": "Fewer patients at risk do make the end of a curve less certain. That would be "
            "the only effect if the patients had left for reasons that have nothing to do with "
            "their risk. See F3.",
        },
    ),
    Question(
        "f_review.one_ratio",
        right="One hazard ratio assumes proportional hazards, and this trial shows that they are "
        "not proportional. The 1.0 mixes an early harm with a later benefit, and that mix depends "
        "on the length of the trial. If the benefit continues, a lifetime has many more years of "
        "it. Model the two periods separately, and test how long the benefit lasts. See F3 and F1.",
        wrong={
            "B": "A relative risk is a ratio of probabilities, so it may seem to suit cycles "
            "better. But any single figure for the whole trial would hide the same thing. See F3 "
            "and E1.",
            "C": "They do balance in the hazard ratio for these three years. But would they still "
            "balance if the trial had lasted for ten years? See F3 and F1.",
            "D": "The early deaths are real, and the model should show them. But keeping the early "
            "ratio for life would ignore what the trial found after six months. See F3 and F1.",
        },
    ),
    Question(
        "f_review.monitor",
        right="The monitor prevents 2 − 0.7 × 2 = 0.6 admissions a year. Each one is worth £3,000 "
        "in costs, plus 0.05 × 20,000 = £1,000 in health. That makes £2,400 for each year alive. "
        "The discounted life expectancy is 1 / (0.15 + 0.05) = 5 years, so the monitor is worth up "
        "to £12,000. See F2 and B1.",
        wrong={
            9000: "That is the cost that the monitor saves. The QALYs that it gains have a value "
            "too. See F2 and B1.",
            3000: "That is the value of the QALYs that the monitor gains. It also saves the cost "
            "of the admissions that it prevents. See F2 and B1.",
            16_000: "That leaves out discounting. Add the continuous discount rate to the death "
            "rate. See F2.",
            2400: "That is what the monitor is worth in one year. It works for the rest of the "
            "patient's life. See F2.",
            28_000: "You removed 70% of the admissions. A hazard ratio of 0.7 leaves 70% of the "
            "rate. See F1.",
            48_000: "That leaves out the deaths. The monitor prevents admissions only while the "
            "patient is alive. See F2.",
        },
        within=50,
        unit="pounds",
        hint="Find what the prevented admissions are worth in one year, in costs and in health. "
        "Multiply that by the discounted life expectancy. See F2 and B1.",
    ),
    Question(
        "f_review.infection",
        right="With at most one move in a cycle, a patient who enters the state must stay for a "
        "whole month. Probabilities that allow several moves let him fall ill and recover within "
        "one cycle. `MarkovModel.from_rates` works them out from the rates. A cycle much shorter "
        "than five days would also fix the problem. See F2 and C7.",
        wrong={
            "A": "The correction fixes many errors of about half a cycle. But it counts half of "
            "the month in which an infection starts, and half of the month in which it ends. That "
            "is still a month. See F2.",
            "C": "A microsimulation does follow each patient's own path. But with the same cycles "
            "and probabilities, it estimates the same answer as the cohort, and adds random noise. "
            "See C2 and F2.",
            "D": "A faster recovery sounds like a shorter stay. But almost every patient already "
            "leaves after one cycle, and in this model no stay can be shorter than that. See F2.",
        },
    ),
    Question(
        "f_review.after_relapse",
        right="Overall survival is measured from the start of the trial, so its 4 years already "
        "include the 3 years in remission. The model gives 3 + 4 = 7 years of life. Patients "
        "really live for 1 year after a relapse, on average, so a constant rate of death in "
        "Relapsed should be 1 a year. See F3 and C7.",
        wrong={
            "B": "Rates do add when two events compete in the same state. These two events come "
            "one after the other, so it is the mean stays that add. See C7.",
            "C": "You would use ln 2 if the figures were medians. They are means, and a constant "
            "rate is 1 divided by the mean stay. See F2 and C7.",
            "D": "Each rate does match one figure from the trial. But work out how long the "
            "model's patients live in all, and compare that with the trial. See F3 and C7.",
        },
    ),
    Question(
        "f_review.after_death",
        right="After the first cycle everyone is dead, so the later cycles must add no cost. If a "
        "longer horizon gives a higher total, the model is charging for the dead. A good special "
        "case makes the suspected part of the model as large as possible, and does not switch it "
        "off. See F4.",
        wrong={
            "A": "This invariant finds patients who appear or vanish. But a fault in the costs "
            "leaves the trace exactly as it should be. See F4.",
            "B": "This special case has an answer that is easy to work out. But if nobody dies, "
            "there are no dead patients to charge, so the faulty model passes. See F4.",
            "C": "This comparison is useful for other faults. But a price of 0 adds nothing in any "
            "state, so the faulty model passes. See F4.",
        },
    ),
    Question(
        "f_review.two_teams",
        right="The model has passed verification, so the code very probably does what the report "
        "says. It has failed validation, because it does not describe real patients. So look for "
        "the cause in the report: a wrong input, a missing state, or a risk that should rise with "
        "time. See F4 and C6.",
        wrong={
            "A": "Rebuilding is a strong test of code, but it has already been done. A third "
            "program that follows the same report will almost certainly give 70% too. See F4.",
            "B": "Passing so many tests feels like proof. But those tests compare the code with "
            "the report, and none of them uses any data about patients. See F4.",
            "D": "A PSA does describe uncertainty, and its interval might even include 45%. But it "
            "would not explain the difference, and it cannot test the model's structure. See F4 "
            "and E2.",
        },
    ),
    Question(
        "f_review.every_version",
        right="Even the smallest gain gives an ICER of 6,000 / 0.5 = £12,000 per QALY, which is "
        "below the threshold. The size of the gain is very uncertain, but the best choice is the "
        "same in every version. Report the whole range, and use a PSA for the uncertainty in the "
        "inputs. See F3, F1 and B1.",
        wrong={
            "A": "So wide a range looks alarming. But doubt about a result matters for a decision "
            "only if it could change the best choice. Work out the ICER at each end of the range. "
            "See F1 and B1.",
            "C": "The AIC judges a curve only where there are data, and these AICs are similar. It "
            "cannot say which extrapolation is right, so one curve alone would hide what you do "
            "not know. See F3.",
            "D": "The choice of curve often does change a decision. But check whether it does "
            "here, by working out the ICER with the smallest gain. See B1 and F3.",
        },
    ),
    Question(
        "f_review.her_choice",
        right="The operation gives 0.95 × 20 = 19 QALYs, so the model prefers it by 0.5. But that "
        "ranking assumes that she is risk neutral, and that a distant year matters to her as much "
        "as next year. She has told you that the next few years matter more. In a close decision, "
        "that can change the best choice. See F1.",
        wrong={
            "B": "The operation does have more expected QALYs. But choosing by that total makes "
            "assumptions about what the patient values. Do they hold for her? See F1.",
            "C": "Her choice may suggest that the model's sum is wrong. But 0.95 × 20 = 19, which "
            "is more than 18.5, and it already counts the deaths in the operation. See F1 and B1.",
            "D": "Her view is real evidence, but it is about her own values. Another patient, with "
            "the same risks, may care more about the later years. See F1.",
        },
    ),
]
