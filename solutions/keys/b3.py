"""B3: diagnostic tests, and the thresholds for testing and for treating."""

from typing import TypeAlias

from numpy.random import Generator

from hazen_utils.cases import brain_biopsy
from hazen_utils.cases.brain_biopsy import (
    BIOPSY,
    HSE,
    NEGATIVE,
    NO_HSE,
    POSITIVE,
    PUBLISHED,
    TREAT,
    WITHHOLD,
)
from hazen_utils.checks import Exercise, Mistake, Question, Target, answers_for, made_up, reading
from hazen_utils.checks.exercise import Inputs
from hazen_utils.checks.made_up import Values
from hazen_utils.models.economics.threshold import threshold
from hazen_utils.models.trees.nodes import Chance, Decision

notebook = answers_for(__file__)

Utilities: TypeAlias = dict[str, Values]

LOWER, UPPER = "Lower", "Upper"
SOLVERS = (Chance.expected, Decision.expected, Decision.expected_by_option, threshold)
PERFECT = {"sensitivity": 1.0, "specificity": 1.0}


def _ours(*names: str) -> Inputs:
    known = {**brain_biopsy.inputs(), "utility": brain_biopsy.utilities()}
    return {name: known[name] for name in names}


def _made_up_accuracy(rng: Generator) -> Inputs:
    """The ranges do not meet, so that swapping the two shows."""
    return {
        "sensitivity": made_up.between(rng, 0.7, 0.8),
        "specificity": made_up.between(rng, 0.85, 0.95),
    }


def _made_up_utility(rng: Generator) -> Utilities:
    """Treatment gains more with the disease than it loses without."""
    ranges = {
        TREAT: {HSE: (0.55, 0.65), NO_HSE: (0.7, 0.78)},
        WITHHOLD: {HSE: (0.1, 0.25), NO_HSE: (0.88, 0.98)},
    }
    rows = {
        action: made_up.shuffled(rng, {name: made_up.between(rng, *row[name]) for name in row})
        for action, row in ranges.items()
    }
    return made_up.shuffled(rng, rows)


def _made_up_harsh_treatment(rng: Generator) -> Utilities:
    """Treatment loses more without the disease than it gains with it."""
    utility = _made_up_utility(rng)
    utility[TREAT] = {HSE: made_up.between(rng, 0.4, 0.5), NO_HSE: made_up.between(rng, 0.2, 0.35)}
    return utility


def _groups(prevalence: float, sensitivity: float, specificity: float) -> dict[str, Values]:
    """Return the share of all patients who have each result and each diagnosis."""
    others = 1 - prevalence
    return {
        POSITIVE: {HSE: prevalence * sensitivity, NO_HSE: others * (1 - specificity)},
        NEGATIVE: {HSE: prevalence * (1 - sensitivity), NO_HSE: others * specificity},
    }


def _with_negative_reversed(*given: float) -> Values:
    right: Values = notebook.after_result(*given)
    return right | {NEGATIVE: 1 - right[NEGATIVE]}


def _in_whole_patients(p: float, sens: float, spec: float) -> Values:
    """Round each column of a table of 1,000 patients, and then the cells within it."""
    ill = round(1000 * p)
    found, cleared = round(ill * sens), round((1000 - ill) * spec)
    missed, alarmed = ill - found, 1000 - ill - cleared
    return {POSITIVE: found / (found + alarmed), NEGATIVE: missed / (missed + cleared)}


def _in_whole_cells(*given: float) -> Values:
    """Round only the four inner cells of a table of 1,000 patients."""
    return {
        result: round(1000 * group[HSE]) / sum(round(1000 * share) for share in group.values())
        for result, group in _groups(*given).items()
    }


AFTER_RESULT = Exercise(
    id="b3.after_result",
    points=2,
    example=_ours("prevalence", "sensitivity", "specificity"),
    made_up=lambda rng: [
        {"prevalence": made_up.between(rng, 0.1, 0.3), **_made_up_accuracy(rng)},
        {"prevalence": made_up.between(rng, 0.55, 0.65), **_made_up_accuracy(rng)},
        # So rare that a count of whole patients among 1,000 would be 0.
        {"prevalence": 0.0003, **_made_up_accuracy(rng)},
        {
            "prevalence": made_up.between(rng, 0.1, 0.3),
            **_made_up_accuracy(rng),
            "sensitivity": 1.0,
        },
    ],
    read=reading.labelled("figures", (POSITIVE, NEGATIVE)),
    target=Target(
        "the post-test probability of HSE after a negative biopsy",
        lambda answer: answer[NEGATIVE],
        ".4f",
    ),
    may_round=False,
    mistakes=[
        Mistake(
            "question turned round",
            "That is how often a patient with HSE gets the result. You are asked how often a "
            "patient with the result has HSE: read across a row of the table, not down a column.",
            lambda p, sens, spec: {POSITIVE: sens, NEGATIVE: 1 - sens},
            lambda p, sens, spec: {POSITIVE: sens, NEGATIVE: 1 - spec},
            lambda p, sens, spec: {POSITIVE: sens, NEGATIVE: spec},
        ),
        Mistake(
            "prevalence ignored",
            "You count as if half of the patients had HSE. First use the pre-test probability, "
            "`prevalence`, to split the patients into those with HSE and those without. Then test "
            "each group.",
            lambda p, sens, spec: notebook.after_result(0.5, sens, spec),
        ),
        Mistake(
            "negative predictive value",
            "For a negative result you give the negative predictive value, which is the "
            "probability of not having HSE. Both entries should be the probability of having HSE. "
            "Which patients does the test miss?",
            _with_negative_reversed,
        ),
        Mistake(
            "share of all patients",
            "That is a share of all the patients. Once the result is known, only the patients "
            "with the same result count, so divide by the total of that row of the table.",
            lambda *given: {result: group[HSE] for result, group in _groups(*given).items()},
        ),
        Mistake(
            "probability of the result",
            "That is how often each result comes up. Now ask how many of the patients with that "
            "result have HSE.",
            lambda *given: {result: sum(g.values()) for result, g in _groups(*given).items()},
        ),
        Mistake(
            "specificity as false positives",
            "The specificity is the share of patients without HSE who test negative. The false "
            "positives are the rest of them.",
            lambda p, sens, spec: notebook.after_result(p, sens, 1 - spec),
        ),
        Mistake(
            "sensitivity and specificity swapped",
            "Sensitivity and specificity have changed places. Sensitivity is about the patients "
            "who have HSE, and specificity about those who do not.",
            lambda p, sens, spec: notebook.after_result(p, spec, sens),
        ),
        Mistake(
            "results taken as opposites",
            "Your two probabilities sum to 1, but they describe different groups of patients. "
            "Count the negative row of the table separately.",
            lambda *given: {
                POSITIVE: notebook.after_result(*given)[POSITIVE],
                NEGATIVE: 1 - notebook.after_result(*given)[POSITIVE],
            },
        ),
        Mistake(
            "whole patients",
            "You round the counts to whole patients. Keep the fractions: a count such as 9.5 is "
            "an average over many groups of 1,000.",
            _in_whole_patients,
            _in_whole_cells,
        ),
    ],
)


def _benefit(utility: Utilities) -> float:
    return utility[TREAT][HSE] - utility[WITHHOLD][HSE]


def _harm(utility: Utilities) -> float:
    return utility[WITHHOLD][NO_HSE] - utility[TREAT][NO_HSE]


def _balance(harm: float, benefit: float) -> float:
    return harm / (harm + benefit)


TREATMENT_THRESHOLD = Exercise(
    id="b3.treatment_threshold",
    points=1,
    example=_ours("utility"),
    made_up=lambda rng: [
        {"utility": make(rng)}
        for make in (_made_up_utility, _made_up_utility, _made_up_harsh_treatment)
    ],
    target=Target("the treatment threshold", format=".4f"),
    solvers=SOLVERS,
    supplied=["expected_utilities"],
    may_round=False,
    mistakes=[
        Mistake(
            "odds for probability",
            "That is the number of patients with HSE for each one without, which is called the "
            "odds. A probability is a share of all the patients.",
            lambda u: _harm(u) / _benefit(u),
        ),
        Mistake(
            "benefit and harm swapped",
            "Your threshold rises as the treatment gets better. But with a better treatment, you "
            "should be willing to treat at a lower probability of HSE. Which patients gain, and "
            "which lose?",
            lambda u: 1 - notebook.treatment_threshold(u),
            lambda u: _benefit(u) / _harm(u),
        ),
        Mistake(
            "harm with the wrong sign",
            "One difference is the wrong way round. Count both the gain with HSE and the loss "
            "without it as positive amounts, and then balance them.",
            lambda u: _balance(-_harm(u), _benefit(u)),
            lambda u: -_balance(-_harm(u), _benefit(u)),
            lambda u: -notebook.treatment_threshold(u),
        ),
        Mistake(
            "diagnoses compared",
            "You compare a patient who has HSE with one who has not, and no decision changes "
            "that. Compare treating with withholding, for the same patient.",
            lambda u: _balance(_harm(u), u[WITHHOLD][NO_HSE] - u[WITHHOLD][HSE]),
            lambda u: _balance(*(row[NO_HSE] - row[HSE] for row in (u[TREAT], u[WITHHOLD]))),
        ),
    ],
)


def _total(group: Values, row: Values) -> float:
    return group[HSE] * row[HSE] + group[NO_HSE] * row[NO_HSE]


def _without_dividing(p: float, sens: float, spec: float, kept: float, utility: Utilities) -> float:
    groups = _groups(p, sens, spec).values()
    return kept * sum(max(_total(group, row) for row in utility.values()) for group in groups)


def _obeying(p: float, sens: float, spec: float, kept: float, utility: Utilities) -> float:
    groups = _groups(p, sens, spec)
    treated = _total(groups[POSITIVE], utility[TREAT])
    return kept * (treated + _total(groups[NEGATIVE], utility[WITHHOLD]))


def _actions_added(p: float, sens: float, spec: float, kept: float, utility: Utilities) -> float:
    return kept * sum(_total({HSE: p, NO_HSE: 1 - p}, row) for row in utility.values())


def _weighted(
    weight: float, p: float, sens: float, spec: float, kept: float, u: Utilities
) -> float:
    """Give a positive result this weight, in place of its probability."""
    positive, negative = (
        max(_total({HSE: after, NO_HSE: 1 - after}, row) for row in u.values())
        for after in notebook.after_result(p, sens, spec).values()
    )
    return kept * (weight * positive + (1 - weight) * negative)


def _made_up_workups(rng: Generator) -> list[Inputs]:
    def workup(prevalence: float, utility: Utilities) -> Inputs:
        kept = made_up.between(rng, 0.9, 0.97)
        return {
            "prevalence": prevalence,
            **_made_up_accuracy(rng),
            "kept": kept,
            "utility": utility,
        }

    # Nearly as good as treating with HSE, and as withholding without, so best when in doubt.
    three = _made_up_utility(rng) | {"Low dose": {HSE: 0.54, NO_HSE: 0.87}}
    return [
        workup(made_up.between(rng, 0.25, 0.35), _made_up_utility(rng)),
        workup(0.95, _made_up_utility(rng)),  # treated even after a negative result
        workup(0.01, _made_up_harsh_treatment(rng)),  # untreated even after a positive one
        workup(made_up.between(rng, 0.25, 0.35), _made_up_utility(rng)) | PERFECT | {"kept": 1.0},
        workup(made_up.between(rng, 0.55, 0.65), made_up.shuffled(rng, three)),
    ]


VALUE_OF_TESTING = Exercise(
    id="b3.value_of_testing",
    points=3,
    example=_ours("prevalence", "sensitivity", "specificity", "kept", "utility"),
    made_up=_made_up_workups,
    # The notebook's answer divides by a result's probability, which is 0 in some special cases.
    solution=_without_dividing,
    target=Target(
        "the expected utility of the biopsy strategy", format=".3f", published=PUBLISHED[BIOPSY]
    ),
    solvers=SOLVERS,
    supplied=["expected_utilities"],
    may_round=False,
    mistakes=[
        Mistake(
            "result obeyed",
            "You always treat after a positive result, and never after a negative one. That is "
            "right for our patient, but not at every pre-test probability. A decision node "
            "follows each result: work out the expected utility of every action there, and take "
            "the best.",
            _obeying,
        ),
        Mistake(
            "other actions ignored",
            "You choose only between treating and withholding. `utility` may hold other actions "
            "too, and one of those can be the best.",
            lambda p, sens, spec, kept, u: notebook.value_of_testing(
                p, sens, spec, kept, {action: u[action] for action in (TREAT, WITHHOLD)}
            ),
        ),
        Mistake(
            "names compared",
            "You take the same action after both results: the one whose name comes last in the "
            "alphabet. `max` of a dict compares its keys, so give it the dict's `.values()`.",
            lambda p, sens, spec, kept, u: notebook.value_of_testing(
                p, sens, spec, kept, {max(u): u[max(u)]}
            ),
        ),
        Mistake(
            "harm of the test ignored",
            "That is the expected utility with a harmless test. Every patient who is tested keeps "
            "only the share `kept` of their utility, whatever the result.",
            lambda p, sens, spec, kept, u: notebook.value_of_testing(p, sens, spec, 1, u),
            lambda p, sens, spec, kept, u: _obeying(p, sens, spec, 1, u),
        ),
        Mistake(
            "harm subtracted",
            "You subtract a fixed amount for the test's harm. But `kept` is the share of utility "
            "that remains, so multiply by it.",
            lambda p, sens, spec, kept, u: (
                notebook.value_of_testing(p, sens, spec, 1, u) - (1 - kept)
            ),
        ),
        Mistake(
            "diagnosis taken as known",
            "You choose the best action for each diagnosis, as if the test were perfect. The "
            "doctor sees only the result, and must take the same action for all the patients with "
            "that result.",
            lambda p, sens, spec, kept, u: notebook.value_of_testing(p, 1, 1, kept, u),
        ),
        Mistake(
            "result not used",
            "Your choice is the same whatever the result. Choose an action separately for each "
            "result, using its post-test probability of HSE. Only then average over the two "
            "results.",
            lambda p, sens, spec, kept, u: notebook.value_of_testing(p, 0.5, 0.5, kept, u),
        ),
        Mistake(
            "results wrongly weighted",
            "The two results have the wrong weights. How many of all the patients test positive? "
            "Some have HSE, and some do not.",
            lambda *given: _weighted(0.5, *given),
            lambda *given: _weighted(given[0], *given),
            lambda *given: _weighted(given[1], *given),
        ),
        Mistake(
            "actions averaged",
            "You add or average the actions, as at a chance node. At a decision node, only the "
            "best one counts.",
            _actions_added,
            lambda p, sens, spec, kept, u: _actions_added(p, sens, spec, kept / len(u), u),
        ),
    ],
)


def _ends(lower: float, upper: float) -> Values:
    return {LOWER: lower, UPPER: upper}


WINDOW = Exercise(
    id="b3.window",
    points=2,
    example=_ours("sensitivity", "specificity", "utility"),
    made_up=lambda rng: [
        {**_made_up_accuracy(rng), "utility": _made_up_utility(rng)},
        {**_made_up_accuracy(rng), "utility": _made_up_harsh_treatment(rng)},
        {**_made_up_accuracy(rng), "specificity": 0.4, "utility": _made_up_utility(rng)},
    ],
    read=reading.labelled("figures", (LOWER, UPPER)),
    target=Target(
        "the test-treatment threshold for a harmless biopsy", lambda answer: answer[UPPER], ".4f"
    ),
    solvers=SOLVERS,
    supplied=["expected_utilities"],
    may_round=False,
    mistakes=[
        Mistake(
            "ends swapped",
            "The two ends have changed places. At the lower end, testing is as good as treating "
            "nobody. At the upper end, testing is as good as treating everybody.",
            lambda *given: _ends(*reversed(notebook.window_for_testing(*given).values())),
        ),
        Mistake(
            "accuracies swapped, or run backwards",  # the two give the same numbers
            "Either sensitivity and specificity have changed places, or you use the treatment "
            "threshold as the pre-test probability. You need the reverse: the pre-test "
            "probability whose post-test probability equals the treatment threshold.",
            lambda sens, spec, u: notebook.window_for_testing(spec, sens, u),
        ),
        Mistake(
            "odds for probabilities",
            "Those are odds: patients with HSE for each one without. Each threshold should be a "
            "share of all the patients.",
            lambda *given: {
                end: p / (1 - p) for end, p in notebook.window_for_testing(*given).items()
            },
        ),
        Mistake(
            "treatment threshold as an end",
            "One of your ends is the treatment threshold. That lies inside the window: it is "
            "where the choice is closest, and a harmless test is useful on both sides of it.",
            lambda sens, spec, u: (
                notebook.window_for_testing(sens, spec, u)
                | {LOWER: notebook.treatment_threshold(u)}
            ),
            lambda sens, spec, u: (
                notebook.window_for_testing(sens, spec, u)
                | {UPPER: notebook.treatment_threshold(u)}
            ),
        ),
        Mistake(
            "stakes ignored",
            "You find where each result gives a post-test probability of one half. But the best "
            "action changes at the treatment threshold, which depends on the utilities.",
            lambda sens, spec, u: _ends(_balance(1 - spec, sens), _balance(spec, 1 - sens)),
        ),
    ],
)

EXERCISES = [AFTER_RESULT, TREATMENT_THRESHOLD, VALUE_OF_TESTING, WINDOW]

QUESTIONS = [
    Question(
        "b3.rare",
        right="Of the 100 patients with HSE, 95 test positive. Of the 9,900 without it, 1% test "
        "positive, which is 99. So 95 of the 194 positives have HSE: about half.",
        wrong={
            95: "That is the sensitivity: the share of the patients with HSE who test positive. "
            "You need the share of the positives who have HSE. Count the false positives too.",
            99: "That is close to the specificity, and to the answer when 40% of the patients "
            "have HSE. But the answer depends on how rare HSE is. Count the true positives and "
            "the false positives among these 10,000.",
        },
        within=1.5,
        unit="%",
        hint="Count the true positives and the false positives among the 10,000. Give the true "
        "positives as a percentage of all the positives, from 0 to 100.",
    ),
    Question(
        "b3.odds",
        right="The pre-test odds are 0.2 / 0.8 = 0.25. The post-test odds are 0.25 × 6 = 1.5. As "
        "a probability, that is 1.5 / 2.5 = 0.6.",
        wrong={
            1.2: "You multiplied the probability by the likelihood ratio, and a probability "
            "cannot be above 1. Convert the probability to odds first.",
            1.5: "Those are the post-test odds. Convert them back to a probability.",
            0.545: "You used 0.2 as the pre-test odds, but it is a probability. Convert it to "
            "odds before you multiply.",
            0.857: "That would be right for a pre-test probability of one half. Multiply the "
            "likelihood ratio by this patient's own pre-test odds.",
        },
        within=0.01,
        hint="Convert 0.2 to odds, multiply by the likelihood ratio, and convert back.",
    ),
    Question(
        "b3.always_positive",
        right="The sensitivity is 1 and the specificity is 0, so the likelihood ratio is 1 / (1 − "
        "0) = 1. Multiplying the odds by 1 changes nothing. You cannot judge a test by its "
        "sensitivity alone, or by its specificity alone.",
        wrong={
            "A": "The test does find every patient with the disease. But it is also positive for "
            "every patient without it, so a positive result cannot make you certain.",
            "B": "The result is as useless as a coin. But a useless result does not make you "
            "forget what you knew about the patient before the test.",
            "D": "The specificity is indeed zero, so every patient without the disease is a false "
            "positive. But the patients with the disease test positive too.",
        },
    ),
    Question(
        "b3.low_threshold",
        right="The threshold is harm / (harm + benefit). The benefit of 0.198 is about 16 times "
        "the harm of 0.012, so helping one patient who has HSE balances treating about 16 "
        "who do not.",
        wrong={
            "A": "The threshold is a probability of HSE, so it can look like a prevalence. But "
            "you worked it out without knowing how common HSE is. You compare each patient's "
            "probability with it afterwards.",
            "C": "The biopsy does miss few patients. But the treatment threshold compares only "
            "treating with withholding, and would be the same if no test existed.",
            "D": "The drug's harm does affect the threshold. But the threshold is a probability "
            "of HSE, and not the risk of a side effect.",
        },
    ),
    Question(
        "b3.information",
        right="Both post-test probabilities are above the treatment threshold. Every patient gets "
        "the same care as without the test, so the expected utility is the same too.",
        wrong={
            "A": "A fall from 0.9 to 0.31 is a big change in what you believe. But in this model, "
            "only a change in what you do can help the patient. Compare 0.31 with the "
            "treatment threshold.",
            "B": "Confirmation feels useful. But in this model, a result helps the patient only "
            "if it changes her care. Would a positive result do that?",
            "C": "That could happen if you always obeyed the result. But after each result you "
            "choose the best action, so a harmless test cannot lower the expected utility.",
        },
    ),
    Question(
        "b3.offers",
        right="You would treat her anyway, so a test helps only if a negative result lets you "
        "stop. A negative scan does that, and the scan does no harm.",
        wrong={
            "B": "The blood test is right more often than the scan. But you would treat her "
            "anyway, so what matters is a negative result. How likely is HSE after a "
            "negative blood test?",
            "C": "A perfect test gives the most information. But perfect information is worth "
            "only as much as the harm that it avoids, and this biopsy does harm of its own.",
            "D": "A harmless test cannot make things worse, but it does not always make them "
            "better. For each test, compare the probability of HSE after a negative result "
            "with the treatment threshold.",
        },
    ),
    Question(
        "b3.safer_drug",
        right="With less harm, treating is worthwhile at a lower probability of HSE. A negative "
        "result must now take a patient below this lower threshold to stop her treatment. "
        "It can do so only from a lower pre-test probability, so the test-treatment "
        "threshold falls too.",
        wrong={
            "A": "A higher threshold may sound like a better drug. But it would mean that you "
            "need to be more certain before you treat. Does a safer drug need more "
            "certainty?",
            "C": "You are right about the treatment threshold. But the test is useful because it "
            "saves patients from the drug's harm. With less harm to avoid, would you test "
            "more of the patients who probably have HSE?",
            "D": "You are right about the treatment threshold. The test has not changed, but its "
            "window depends on the drug's benefit and harm as well as on the test's "
            "accuracy.",
        },
    ),
    Question(
        "b3.repeat",
        right="You can apply the same likelihood ratio twice only if the two results are "
        "independent among patients with the same diagnosis. Here, a patient whose HSE was "
        "missed once is more likely than others to be missed again. So the second negative "
        "result rules out less than the first did.",
        wrong={
            "A": "Agreement is reassuring when two results could fail separately. But these two "
            "tend to fail together, so they often agree even when both are wrong.",
            "B": "Bayes' formula does hold. But it needs the sensitivity among the patients who "
            "were missed the first time, and for them it is lower than 0.95.",
        },
    ),
]
