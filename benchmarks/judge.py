"""See what the judge makes of a file of labelled answers, and how long it takes.

    uv run python benchmarks/judge.py [ANSWERS.json ...] [--show]

Each answer has its `exercise`, its `kind` (right or wrong), `what` it does, and its `source`. It is
run as a notebook's cell would be, and judged with the self-check's seed. Time is by the clock, and
includes making the key. --show prints each wrong answer's verdict, to be read for its truth.
"""

import argparse
import json
import linecache
import statistics
import sys
import time
from pathlib import Path
from typing import Any

from hazen_utils.book.chapters import Book
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge import verdict_on
from hazen_utils.judge.causes import explaining
from hazen_utils.judge.key import Function

ANSWERS = Path(__file__).with_name("answers") / "mixed.json"
QUICK, LONGEST_SEARCH, CAUSES = 2, 5, 0.8  # seconds, seconds, share of the wrong answers
COURSE = Catalogue(Book.course())


def defined(source: str, name: str) -> Function:
    cell, names = f"<cell {hash(source)}>", {"__name__": "__main__"}
    linecache.cache[cell] = (len(source), None, source.splitlines(keepends=True), cell)
    exec(compile(source, cell, "exec"), names)
    return names[name]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", type=Path, default=[ANSWERS])
    parser.add_argument("--show", action="store_true")
    args = parser.parse_args()
    answers = [answer for path in args.files for answer in json.loads(path.read_bytes())]
    seconds, searches, misjudged, causes, search = [], [0.0], 0, 0, explaining.search

    def timed_search(*given: Any) -> Any:
        started = time.perf_counter()
        cause = search(*given)
        searches.append(time.perf_counter() - started)
        return cause

    explaining.search = timed_search
    for number, answer in enumerate(answers):
        exercise = COURSE.exercises[answer["exercise"]]
        function = defined(answer["source"], exercise.function)
        key_for.cache_clear()
        started = time.perf_counter()
        verdict = verdict_on(function, key_for(exercise, SELF_CHECK_SEED))
        seconds.append(time.perf_counter() - started)
        is_misjudged = (verdict.status == "right") != (answer["kind"] == "right")
        misjudged += is_misjudged
        causes += answer["kind"] == "wrong" and bool(verdict.mistake)
        if is_misjudged or (args.show and verdict.status != "right"):
            print(f"{number} {'MISJUDGED ' * is_misjudged}{exercise.id}: {answer['what']}")
            print(f"    {seconds[-1]:.1f} s [{verdict.mistake or 'NO CAUSE'}] {verdict.message}")
            if verdict.evidence.startswith("Line"):
                print("    " + verdict.evidence.partition("\n")[0])

    wrong = sum(answer["kind"] == "wrong" for answer in answers)
    ninth = statistics.quantiles(seconds, n=10)[-1]
    print(f"{len(answers)} answers, of which {misjudged} were misjudged")
    print(f"A cause for {causes} of the {wrong} wrong ones (target: {CAUSES:.0%})")
    print(f"Nine verdicts in ten came within {ninth:.2f} s (target: {QUICK})")
    print(f"The longest search took {max(searches):.2f} s (target: {LONGEST_SEARCH})")
    return int(
        misjudged or causes < CAUSES * wrong or ninth > QUICK or max(searches) > LONGEST_SEARCH
    )


if __name__ == "__main__":
    sys.exit(main())
