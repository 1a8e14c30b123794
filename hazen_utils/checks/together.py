"""Which exercises are joined up to give a published number. Doing so earns no points.

The chapter supplies a function that calls the learner's, and hands it to ``check``. Nothing else
calls it, so an unfinished notebook still runs, and the grader, which skips every check, never does.
"""

from dataclasses import dataclass

from hazen_utils.cases.cancer_aids import PUBLISHED
from hazen_utils.cases.published import Published
from hazen_utils.checks.catalogue import CHAPTERS, EXERCISES
from hazen_utils.checks.exercise import Function
from hazen_utils.checks.judging import key_for
from hazen_utils.judge.marking.together import Part, verdict_on_parts
from hazen_utils.judge.verdict import Verdict


@dataclass(frozen=True)
class Assembly:
    """The ids of the exercises that are joined up, and the quality-adjusted months they give."""

    parts: tuple[str, ...]
    published: Published = PUBLISHED["lifetime"]
    function: str = "put_together"


ASSEMBLIES = {
    "c1.together": Assembly(("c1.probability", "c1.paths", "c1.expected"), PUBLISHED["cycle 2"]),
    "c2.together": Assembly(("c2.trees", "c2.cohort")),
    "c3.together": Assembly(("c3.collapse", "c3.lifetimes")),
    "c4.together": Assembly(("c4.matrix", "c4.trace", "c4.quality_months")),
    "c5.together": Assembly(("c5.exact",)),
    "c6.together": Assembly(("c6.stopping",)),
    "c7.together": Assembly(("c7.rollback",), PUBLISHED["stochastic tree"]),
    "c7.with_ageing": Assembly(
        ("c7.disease_rates", "c7.erlang"), PUBLISHED["Erlang at 55"], "with_ageing"
    ),
}


def assess_together(assembly: Assembly, function: Function, seed: int) -> Verdict:
    numbers = {each: n for chapter in CHAPTERS.values() for n, each in enumerate(chapter, start=1)}
    exercises = [EXERCISES[part] for part in assembly.parts]
    parts = [Part(numbers[each], each.function, key_for(each, seed)) for each in exercises]
    return verdict_on_parts(function, parts, assembly.published.printed)
