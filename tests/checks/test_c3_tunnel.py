"""C3 says that a move which cannot happen has no entry, so its check must try such a state."""

import pytest

from tests.judge.answering import judged

ANSWER = """\
known = {{"Dead": 0.0}}
for state in order:
    onward = sum(p * known[end] for end, p in steps[state].items() if end != state)
    known[state] = (quality[state] + onward) / (1 - {p_stay})
return known"""


@pytest.mark.parametrize(
    ("p_stay", "is_right"), [("steps[state].get(state, 0)", True), ("steps[state][state]", False)]
)
def test_an_answer_must_allow_for_a_state_with_no_entry_for_staying(p_stay, is_right):
    verdict = judged("c3.lifetimes", ANSWER.format(p_stay=p_stay))
    assert (verdict.status == "right") == is_right, verdict
