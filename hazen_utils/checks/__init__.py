"""``check``, and the words that authors write keys in."""

from hazen_utils.checks.exercise import Exercise, Mistake, Target
from hazen_utils.checks.loading import answers_for
from hazen_utils.checks.self_check import check

__all__ = ["Exercise", "Mistake", "Target", "answers_for", "check"]
