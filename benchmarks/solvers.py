"""Time our Markov solvers beside heormodel's on the cancer and AIDS model, and compare answers.

    uv run --with heormodel==0.7.4 python benchmarks/solvers.py [--size 0.1]

Each measurement has a fresh process with one thread. Time is processor time, and covers building
the model and solving it. Short work is repeated and its median taken. Memory is the peak of the
whole process, Python and its imports included. The exit code is 1 if any answers disagree.
"""

import argparse
import importlib.metadata
import importlib.util
import multiprocessing
import os
import platform
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import psutil

from hazen_utils import MarkovModel, run_draws
from hazen_utils.cases import cancer_aids

QUALITY = cancer_aids.quality()
STATES = WELL, CANCER, AIDS, BOTH, DEAD = tuple(QUALITY)
# heormodel always works out a cost too, so in the draws we do as well: 1 for each month alive.
COST = {state: float(state != DEAD) for state in STATES}
COSTS, QUALITIES = np.array(list(COST.values())), np.array(list(QUALITY.values()))
BASE_CASE = cancer_aids.probabilities()
CYCLES = 1000
# heormodel's own defaults discount, and correct the cycles. Ours do neither.
PLAIN = {"interventions": ["care"], "discount_rate": 0.0, "cycle_correction": "none"}


def transitions(p: Any) -> dict[str, dict[str, Any]]:
    """Return the collapsed cycle tree, from numbers or from arrays of draws."""
    cancer, aids, well = p["cancer"], p["aids"], 1 - p["die_other"]
    with_cancer, with_aids = well * (1 - p["die_cancer"]), well * (1 - p["die_aids"])
    with_both = with_cancer * (1 - p["die_aids"])
    return {
        WELL: {
            WELL: well * (1 - cancer) * (1 - aids),
            CANCER: well * cancer * (1 - aids),
            AIDS: well * (1 - cancer) * aids,
            BOTH: well * cancer * aids,
            DEAD: 1 - well,
        },
        CANCER: {CANCER: with_cancer * (1 - aids), BOTH: with_cancer * aids, DEAD: 1 - with_cancer},
        AIDS: {AIDS: with_aids * (1 - cancer), BOTH: with_aids * cancer, DEAD: 1 - with_aids},
        BOTH: {BOTH: with_both, DEAD: 1 - with_both},
        DEAD: {DEAD: 1.0},
    }


def matrix(p: Any) -> np.ndarray:
    return np.array([[row.get(state, 0.0) for state in STATES] for row in transitions(p).values()])


def parameter_draws(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(1)
    draws = {event: rng.beta(25, 25 * (1 - p) / p, count) for event, p in BASE_CASE.items()}
    return pd.DataFrame(draws).rename_axis("iteration")


def our_patients(count: int) -> Any:
    return MarkovModel(transitions(BASE_CASE)).simulate(QUALITY, WELL, count, seed=1).mean()


def their_patients(count: int) -> Any:
    from heormodel.models import MicrosimModel
    from heormodel.run import run_psa

    rows = matrix(BASE_CASE)
    model = MicrosimModel.discrete(
        states=STATES,
        transition_probabilities=lambda params, arm, state, attrs, rng: rows[state],
        state_rewards=lambda params, arm, state, attrs: (COSTS[state], QUALITIES[state]),
        population=count,
        n_cycles=CYCLES,  # it needs a horizon, and all but 1 in 100,000 are dead by this one
        **PLAIN,
    )
    run = run_psa(model, parameter_draws(1), seed=1, sequential=True, progress=False)
    return run.outcomes.effects_wide().iloc[0, 0]


def our_draws(count: int) -> Any:
    def analysis(p: Any) -> Any:
        model = MarkovModel(transitions(p))
        # heormodel's "none" counts rows 0 to CYCLES, which is one more cycle than CYCLES.
        return [{"care": model.total(reward, WELL, CYCLES + 1)} for reward in (COST, QUALITY)]

    return np.hstack(run_draws(analysis, parameter_draws(count)))


def their_cohort_model(cycles: int) -> Any:
    from heormodel.models import CohortSpec, MarkovModel

    return MarkovModel(
        states=STATES,
        transitions_and_rewards=lambda p, arm: CohortSpec(matrix(p), COSTS, QUALITIES),
        n_cycles=cycles,
        **PLAIN,
    )


def their_draws(count: int) -> Any:
    from heormodel.run import run_psa

    model = their_cohort_model(CYCLES)
    outcomes = run_psa(model, parameter_draws(count), sequential=True, progress=False).outcomes
    return np.hstack([outcomes.costs_wide(), outcomes.effects_wide()])


def our_trace(cycles: int) -> Any:
    return MarkovModel(transitions(BASE_CASE)).trace(WELL, cycles).to_numpy()


def their_trace(cycles: int) -> Any:
    return their_cohort_model(cycles).trace(pd.Series(BASE_CASE), "care").to_numpy()[:, 1:]


def same_numbers(ours: Any, theirs: Any, count: int) -> bool:
    return bool(ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=1e-9, atol=0))


def both_near_exact(ours: float, theirs: float, count: int) -> bool:
    """Say whether both simulated means are within four standard errors of the exact value."""
    model = cancer_aids.markov_model()
    error = model.simulate(QUALITY, WELL, count, seed=2).sem()
    return all(abs(mean - model.value(QUALITY)[WELL]) < 4 * error for mean in (ours, theirs))


class Work(NamedTuple):
    name: str
    count: int
    ours: Callable[[int], Any]
    theirs: Callable[[int], Any]
    agree: Callable[[Any, Any, int], bool]
    target: int


WORK = [
    Work(
        "patients simulated to death", 100_000, our_patients, their_patients, both_near_exact, 300
    ),
    Work("draws of 1,000 cycles", 10_000, our_draws, their_draws, same_numbers, 200),
    Work("cycles of one trace", CYCLES, our_trace, their_trace, same_numbers, 3),
]


class Measured(NamedTuple):
    answer: Any
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{1000 * self.seconds:,.2f} ms, {self.megabytes:,.0f} MB"


def measure_here(function: Callable[[int], Any], count: int) -> Measured:
    function(2)  # so that no import is timed
    times: list[float] = []
    while sum(times) < 1:
        began = time.process_time()
        answer = function(count)
        times.append(time.process_time() - began)
    # Windows' clock ticks too slowly to see the shortest work, except as a mean.
    return Measured(answer, statistics.median(times) or statistics.mean(times), peak_bytes() / 1e6)


def peak_bytes() -> int:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def measure(function: Callable[[int], Any], count: int) -> Measured:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(measure_here, function, count).result()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--size", type=float, default=1.0, help="scales the patients, draws and cycles (default 1)"
    )
    size = parser.parse_args().size
    if not 0.01 <= size <= 10:
        parser.error(f"--size is {size:g}, but must be from 0.01 to 10")
    if importlib.util.find_spec("heormodel") is None:
        parser.error("heormodel is missing: run this with `uv run --with heormodel==0.7.4`")
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"

    versions = ", ".join(f"{p} {importlib.metadata.version(p)}" for p in ("heormodel", "numpy"))
    print(f"Python {platform.python_version()}, {versions}, {os.cpu_count()} cores\n")
    print("| Work | heormodel | Ours | Times faster | Target | Answers | Ours at 10 × the size |")
    print("|---|---|---|---|---|---|---|")
    all_agree = True
    for work in WORK:
        count = round(size * work.count)
        theirs, ours = measure(work.theirs, count), measure(work.ours, count)
        larger = measure(work.ours, 10 * count)
        agree = work.agree(ours.answer, theirs.answer, count)
        all_agree &= agree
        print(
            f"| {count:,} {work.name} | {theirs} | {ours} | {theirs.seconds / ours.seconds:,.1f} "
            f"| {work.target if size == 1 else 'at size 1 only'} "
            f"| {'agree' if agree else 'DISAGREE'} "
            f"| {larger} ({larger.seconds / ours.seconds:.1f} × the time) |",
            flush=True,
        )
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
