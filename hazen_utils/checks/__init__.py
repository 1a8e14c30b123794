"""``check`` and ``ask``, and the words that authors write keys in."""

from hazen_utils.checks.exercise import Exercise, Mistake, Target
from hazen_utils.checks.loading import answers_for
from hazen_utils.checks.questions import Question
from hazen_utils.checks.self_check import ask, check

__all__ = ["Exercise", "Mistake", "Question", "Target", "answers_for", "ask", "check"]
