"""Every exercise in the course."""

from hazen_utils.checks import c1, c2, c3, c4, c5, c6, c7
from hazen_utils.checks.exercise import Exercise

# By the stem of the chapter's notebook, in the order of the book.
CHAPTERS: dict[str, list[Exercise]] = {
    "c1_decision_tree": c1.EXERCISES,
    "c2_markov_cycle_tree": c2.EXERCISES,
    "c3_one_cycle_tree": c3.EXERCISES,
    "c4_markov_model": c4.EXERCISES,
    "c5_cohort_analysis": c5.EXERCISES,
    "c6_value_iteration": c6.EXERCISES,
    "c7_stochastic_tree": c7.EXERCISES,
}

EXERCISES = {exercise.id: exercise for chapter in CHAPTERS.values() for exercise in chapter}
