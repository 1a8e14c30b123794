"""``check`` and ``ask``, and the words that authors write keys in."""

from hazen_utils.checks.exercise import Exercise, Mistake, Target
from hazen_utils.checks.loading import answers_for
from hazen_utils.checks.self_check import ask, check
from hazen_utils.judge.questions import Question

__all__ = ["Exercise", "Mistake", "Question", "Target", "answers_for", "ask", "check"]
