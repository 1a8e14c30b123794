"""Reading a learner's replies, without running their code."""

import math

import pytest

from hazen_utils.book.asking import Reply, replies_in, source_for
from hazen_utils.book.notebooks import Cell


@pytest.mark.parametrize(
    ("answer", "value"),
    [
        *[(each, "B") for each in ('answer="B"', "'b'", "answer = B", 'answer="(B)"')],
        *[(each, 0.25) for each in ("answer=0.25", "1 / 4", 'answer="0.25"', "answer=-(-0.5**2)")],
        ("answer=1 - math.exp(-2)", 1 - math.exp(-2)),
        ("answer=np.log(2) / sqrt(4)", math.log(2) / 2),
        *[(each, None) for each in ("answer=None", "", "answer=p", "1 / 0", "True", "[1]", "1j")],
        *[(each, None) for each in ("9**9**9**9", "(-1) ** 0.5", "open('x', 'w')", "1e999")],
    ],
)
def test_a_reply_as_people_type_it(answer, value):
    replies = replies_in([Cell(1, f'ask("x.y", {answer})')])
    assert replies == ({} if value is None else {"x.y": Reply(value, value)})


def test_a_reply_that_uses_variables_is_read_from_its_verdict():
    outputs = [{"data": {"text/plain": ["✓ Right. You answered 0.26. Two paths."]}}]
    answered, emptied = (
        Cell(1, f'p = 0.13\nask("x.y", answer={each})', outputs=outputs) for each in ("2 * p", None)
    )
    assert (replies_in([answered]), replies_in([emptied])) == ({"x.y": Reply(0.26, 0.26)}, {})


@pytest.mark.parametrize("reply", [Reply("A", "C"), Reply("B", "B"), Reply(0.0, -1e-7)])
def test_what_is_written_is_read_back(reply):
    assert replies_in([Cell(1, source_for("x.y", reply))]) == {"x.y": reply}
