"""Each of the judge's ways to a cause, on an answer that no known mistake explains."""

import pytest

from hazen_utils.judge.causes.edits.kinds import Kind
from tests.judge.answering import NO_PAIRS, judged

DEATH = "1 - math.prod(1 - risk for risk in risks)"
ICER = "(cost_new - cost_old) / (qaly_new - qaly_old)"
MONTHS = "(trace[:-1].sum(axis=0) * quality)"
TRACE = "np.array([start @ np.linalg.matrix_power(matrix, n) for n in range(cycles + 1)])"
NEXT = "{to: sum(n * transitions[s].get(to, 0) for s, n in cohort.items()) for to in transitions}"


def cause_of(exercise, body, above="", work=NO_PAIRS):
    """The known mistakes are left out, so that the general mechanism has to do the work."""
    return judged(exercise, body, above, mistakes=[], work=work)


@pytest.mark.parametrize(
    ("exercise", "result", "cause"),
    [
        ("b1.icer", f"-{ICER}", "sign reversed"),
        ("b1.icer", f"1 / ({ICER})", "ratio upside down"),
        ("c3.death", f"1 - ({DEATH})", "complement given"),
        ("c3.death", f"100 * ({DEATH})", "wrong unit"),
        ("c4.quality_months", f"{MONTHS} / 12", "wrong unit"),
        ("c4.quality_months", f"{MONTHS}[::-1]", "order reversed"),
        ("c4.quality_months", f"{MONTHS}[1:]", "first entry left out"),
        ("c4.quality_months", f"{MONTHS}[:-1]", "last entry left out"),
        ("c4.quality_months", f"{MONTHS}.round(1)", "rounded too soon"),
        ("c4.quality_months", f"{MONTHS}.astype(int)", "cut to whole numbers"),
        ("c4.trace", f"{TRACE}.T", "rows and columns swapped"),
        ("b1.icer", f"{ICER} / qaly_new", "scaled by an argument"),
        ("c3.death", f"'%.9f' % ({DEATH})", "wrong kind of result"),
    ],
)
def test_a_rule_explains_a_result(exercise, result, cause):
    verdict = cause_of(exercise, f"return {result}")
    assert (verdict.status, verdict.mistake) == ("mistake", cause)


@pytest.mark.parametrize(
    ("exercise", "body", "said"),
    [
        ("c3.death", f"return ({DEATH}) * 7", "always 7 times too large"),
        ("c3.death", f"return {DEATH} + 0.25", "too high by exactly 0.25"),
        ("c4.trace", f"return {TRACE} ** 2", "they must sum to 1."),
        ("c4.trace", f"return np.vstack([{TRACE}, start, start])", "rows: 4 in place of 2"),
        ("b2.next_year", f"return {{s: n**1.5 for s, n in {NEXT}.items()}}", "in `cohort` to"),
        ("c4.quality_months", f"return {MONTHS} / quality", "`nan` or `inf`"),
        ("c1.probability", "return 1 - 2.718 ** (-yearly_rate / 12)", "always within 2%"),
        ("c3.death", f"return len(risks) * ({DEATH})", "multiplied by `len(risks)`"),
        ("c3.death", "return 0.25", "the same result whatever it is given"),
        ("c3.death", f"return {DEATH},", "a comma at the end of a line"),
        ("d3.two_groups", "return {start, limit, slope}", "keeps no order"),
        ("c2.simulate", "return [quality[start] + rng.random()] * patients", "new random draws"),
        ("b1.icer", "return cost_new**2 / qaly_new / qaly_old", "never uses `cost_old`"),
    ],
)
def test_a_rule_says_what_cannot_be_so(exercise, body, said):
    assert said in cause_of(exercise, body).message


@pytest.mark.parametrize(
    ("body", "cause", "line"),
    [
        ("total = 0\nfor risk in risks:\n    total =+ risk\nreturn total", "=+ for +=", 4),
        ("return len(risks) ^ 2", "^ for a power", 2),
        ("limit = 20,000\nreturn min(risks)", "comma in a number", 2),
        ("for risk in risks:\n    return risk", "returned inside the loop", 3),
        ("return {'a': risks[0], 'a': risks[-1]}['a']", "repeated key", 2),
        ("total = 0\ntotal <<- 0\nreturn total + risks[0] ** 3", "<- for =", 3),
    ],
)
def test_a_slip_shows_in_the_code(body, cause, line):
    verdict = cause_of("c3.death", body)
    assert verdict.mistake == cause
    assert verdict.evidence.startswith(f"Line {line}, in probability_of_death")


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("return quality[0]", "by name and not by position"),
        ("return qualty", "Did you mean `quality`?"),
        ("return exp(1)", "There is `math.exp`"),
        ("return pd.Series(quality)", "`pd` has not been imported"),
        ("total += 1", "`total` has no value yet"),
        ("return probabilities * quality", "`probabilities` is a dict"),
        ("return sum(p * 0.5 for p in probabilities)", "Looping over a dict gives its names"),
        ("return [s for s, p, q in quality.items()]", "do not match the number of values"),
        ("return [n for n in len(quality)]", "To count, use `range`"),
        ("names = list(quality)\nreturn names[len(names)]", "its last position is"),
        ("sum = 0\nreturn sum(quality.values())", "hides Python's own `sum`"),
        ("return quality('Well')", "To look up, use `[]`"),
        ("return quality.value()", "Did you mean `values`?"),
        ("return [OURS[state] for state in quality]", "from outside the function"),
        ("return np.ones(2) @ np.ones(3)", "shapes do not fit"),
        ("return np.zeros(2, 2)", "in brackets of its own"),
        ("return math.exp(np.ones(3))", "take one number"),
        ("return range(4 / 2)", "`/` never gives one"),
        ("for s in quality:\n    quality[s + '!'] = 0", "while you are looping over it"),
        ("return {quality: 1}", "cannot be a dict's key"),
        ("return np.linalg.inv(np.ones((2, 2)))", "has no inverse"),
        ("return math.log(0)", "A logarithm needs"),
        ("zero = 0\nreturn 1 / zero", "You divide by `zero`"),
    ],
)
def test_an_error_is_put_in_plain_words(body, said):
    verdict = cause_of("c1.expected", body, above="OURS = {'Well': 1}")
    assert verdict.status == "error" and verdict.mistake
    assert said in verdict.message


def steps(first="rows = [start]", loop="for _ in range(cycles):", step="rows[-1] @ matrix"):
    return f"{first}\n{loop}\n    rows.append({step})\nreturn np.array(rows)"


def alive(first="alive = 1", step="alive *= 1 - risk", last="return 1 - alive"):
    return f"{first}\nfor risk in risks:\n    {step}\n{last}"


@pytest.mark.parametrize(
    ("exercise", "body", "kind", "line"),
    [
        ("c3.death", alive(step="alive *= 1 + risk"), Kind.OPERATOR, 4),
        ("c3.death", alive(step="alive = 1 - risk"), Kind.ACCUMULATE, 4),
        ("c3.death", alive(step="alive = alive * 1 - risk"), Kind.BRACKETS, 4),
        ("c3.death", alive(first="alive = 2"), Kind.NUMBER, 2),
        ("c3.death", alive(last="return 1 - risk"), Kind.VARIABLE, 5),
        ("c3.death", alive(step="alive *= risk"), Kind.MISSING, 4),
        ("c3.death", alive(step="alive * (1 - risk)"), Kind.UNUSED, 4),
        ("c3.death", alive(step="alive = 1\n    alive *= 1 - risk"), Kind.NEEDLESS, 4),
        ("c3.death", alive("pass", "alive = 1\n    alive *= 1 - risk"), Kind.LOOP, 4),
        ("c3.death", alive(step="if risk < 0: alive *= 1 - risk"), Kind.NEEDLESS, 4),
        ("c3.death", "return 1 - np.sum(1 - np.array(risks))", Kind.FUNCTION, 2),
        ("c4.trace", steps(loop="for _ in range(1, cycles):"), Kind.BOUND, 3),
        ("c4.trace", steps(step="matrix @ rows[-1]"), Kind.SWAP, 4),
        ("c4.trace", steps(step="rows[0] @ matrix"), Kind.END, 4),
        ("c4.quality_months", "return trace[-1].sum(axis=0) * quality", Kind.SLICE, 2),
        ("c4.trace", steps(step="rows[-1] @ P"), Kind.NOTEBOOK, 4),
        ("c4.trace", steps(loop="for _ in range(120):"), Kind.TYPED_IN, 3),
        ("c4.quality_months", "return (trace[:-1] * quality).sum(axis=1)", Kind.AXIS, 2),
        (
            "c5.horizon",
            "n = 0\nwhile start.sum() < tolerance:\n    start, n = start @ Q, n + 1\nreturn n",
            Kind.COMPARISON,
            3,
        ),
    ],
)
def test_one_small_edit_finds_the_line_and_the_kind(exercise, body, kind, line):
    verdict = cause_of(exercise, body, above="P = np.eye(5)")
    name, hint = kind.value
    assert verdict.mistake == name
    assert f"One small change to line {line} would make it right. {hint}" in verdict.message


def test_the_edit_is_not_given_away():
    verdict = cause_of("c3.death", alive(step="alive *= 1 + risk"))
    assert "alive *= 1 + risk" in verdict.evidence
    assert "1 - risk" not in verdict.message + verdict.evidence


def test_a_slip_in_the_learners_helper_is_found_there():
    helper = "def spared(risk):\n    return 1 + risk"
    verdict = cause_of("c3.death", alive(step="alive *= spared(risk)"), above=helper)
    assert "line 4 of `spared`" in verdict.message


def test_a_slip_made_twice_is_one_cause():
    body = "a = cost_new + cost_old\nb = qaly_new + qaly_old\nreturn a / b"
    assert "The same small change to lines 2 and 3" in cause_of("b1.icer", body).message


@pytest.mark.parametrize(
    ("exercise", "body", "said"),
    [
        (
            "c5.exact",
            "return np.linalg.inv(np.eye(len(Q)) - Q)[start.argmax()]",
            "when `start` has everything in one place",
        ),
        (
            "c1.expected",
            "return np.dot(*(list(each.values()) for each in (probabilities, quality)))",
            "list their names in the same order",
        ),
        ("c3.death", "return 1 - (1 - max(risks)) ** len(risks)", "`risks` are all the same"),
        (
            "b1.roll_back",
            "return np.dot([p_dvt, p_bleed, 1 - p_dvt - p_bleed], [payoff[k] for k in ENDS])",
            'stays the same when `payoff["Both"]` is set to 0',
        ),
    ],
)
def test_a_special_case_shows_what_an_answer_assumes(exercise, body, said):
    assert said in cause_of(exercise, body, above="ENDS = ['DVT', 'Bleed', 'Neither']").message


def test_right_numbers_with_some_left_out_are_not_called_shifted():
    solution = "from tests.checks.notebook_code import notebook_names\n"
    solution += "right = notebook_names('solutions', 'e2_uncertainty')['frontier_icers']"
    body = "return dict(list(right(costs, qalys).items())[:2])"
    verdict = cause_of("e2.frontier", body, above=solution)
    assert verdict.mistake == "entry left out"


def test_halves_that_are_missing_are_not_called_rounded():
    body = "return [rewards_at != 'end'] + [1] * (cycles - 1) + [rewards_at != 'start']"
    assert "round" not in cause_of("e1.row_weights", body).mistake


def test_a_cache_in_the_notebook_is_named():
    body = "return MEMO.setdefault(len(risks) > 1, " + DEATH + ")"
    assert cause_of("c3.death", body, above="MEMO = {}").mistake == "kept from an earlier call"


@pytest.mark.parametrize("test", ["risk is not None", "(risk > 0) == True", "False != risk"])
def test_a_comparison_with_a_keyword_is_searched_like_any_other(test):
    body = f"p = 1\nfor risk in risks:\n    if {test}:\n        p *= 1 + risk\nreturn 1 - p"
    assert "line 5" in cause_of("c3.death", body).message


def test_a_variable_that_is_only_read_is_not_called_a_cache():
    verdict = cause_of("c3.death", f"return {DEATH} + EXTRA", above="EXTRA = 0.25")
    assert verdict.status != "right"
    assert verdict.mistake != "kept from an earlier call"


def test_no_cause_is_made_up_for_an_answer_that_is_far_off():
    verdict = cause_of("c3.death", "return math.sin(sum(risks)) ** 3 / 1.7", work={})
    assert (verdict.status, verdict.mistake) == ("wrong", "")
    assert "smallest input" in verdict.message


def test_a_known_mistake_comes_before_a_general_cause():
    assert judged("c4.trace", steps(step="matrix @ rows[-1]")).mistake == "matrix transposed"
