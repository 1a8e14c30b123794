"""Time our Markov solvers beside plain numpy and heormodel, and compare answers.

    uv run --with heormodel==0.7.4 python benchmarks/solvers.py [--size 0.1]

Plain numpy gets the hip replacement model, and heormodel the cancer and AIDS model. Without
heormodel, only the first comparison is made. Its time includes drawing the inputs.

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

from hazen_utils import MarkovModel, beta_distribution, draw_inputs, gamma_distribution, run_draws
from hazen_utils.cases import cancer_aids
from hazen_utils.cases import hip_replacement as hip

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


def hip_inputs() -> dict[Any, Any]:
    """Return the published regression, and made-up standard errors for the other inputs."""
    from scipy import stats  # here, to keep it out of the other measurements' memory

    base = hip.base_case()
    errors = {"p_operative_death": 0.014, "p_re_revision": 0.02}
    errors |= {"u_first_hip": 0.03, "u_revision": 0.03, "u_revised_hip": 0.04}
    return {
        hip.COEFFICIENTS: stats.multivariate_normal(hip.ESTIMATES, hip.COVARIANCE),
        **{name: beta_distribution(base[name], se) for name, se in errors.items()},
        "c_revision": gamma_distribution(base["c_revision"], 1500),
        "c_standard": base["c_standard"],
        "c_np1": base["c_np1"],
    }


def our_hip(count: int) -> Any:
    return np.hstack(run_draws(hip.outcomes, draw_inputs(hip_inputs(), count, seed=1)))


def plain_hip(count: int) -> Any:
    """Multiply every draw's cohort by its matrix at once, cycle by cycle, and check nothing."""
    rng, inputs = np.random.default_rng(1), hip_inputs()
    p = dict(zip(hip.COEFFICIENTS, inputs.pop(hip.COEFFICIENTS).rvs(count, rng).T, strict=True))
    for name, each in inputs.items():
        p[name] = each.rvs(count, random_state=rng) if hasattr(each, "rvs") else each
    shape, operation, again = np.exp(p["log_shape"]), p["p_operative_death"], p["p_re_revision"]
    utility = np.column_stack([p["u_first_hip"], p["u_revision"], p["u_revised_hip"]])
    costs, qalys = np.zeros((2, 2, count))
    for arm, price in enumerate([p["c_standard"], p["c_np1"]]):
        level = np.exp(p["constant"] + p["age"] * hip.AGE + arm * p["np1"])
        # The states are Operation, First hip, Revision, Revised hip and Dead.
        cohort, matrices, hazard = np.zeros((count, 5)), np.zeros((count, 5, 5)), 0
        cohort[:, 0], costs[arm] = 1, price
        matrices[:, 0, 1], matrices[:, 0, 4] = 1 - operation, operation
        matrices[:, 3, 2], matrices[:, 4, 4] = again, 1
        for year in range(1, hip.CYCLES + 1):
            die = hip.DEATH_BY_AGE[max(age for age in hip.DEATH_BY_AGE if age <= hip.AGE + year)]
            before, hazard = hazard, level * year**shape
            fail = 1 - np.exp(before - hazard)
            matrices[:, 1, 1], matrices[:, 1, 2], matrices[:, 1, 4] = 1 - fail - die, fail, die
            matrices[:, 2, 3], matrices[:, 2, 4] = 1 - operation - die, operation + die
            matrices[:, 3, 3], matrices[:, 3, 4] = 1 - again - die, die
            cohort = np.einsum("di,dij->dj", cohort, matrices)
            costs[arm] += cohort[:, 2] * p["c_revision"] / (1 + hip.COST_DISCOUNT) ** year
            earned = np.einsum("di,di->d", cohort[:, 1:4], utility)
            qalys[arm] += earned / (1 + hip.QALY_DISCOUNT) ** year
    return np.vstack([costs, qalys]).T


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


def beside_numpy(size: float) -> bool:
    count = round(size * 10_000)
    plain, ours = measure(plain_hip, count), measure(our_hip, count)
    agree = same_numbers(ours.answer, plain.answer, count)
    print("| Work | Plain numpy | Ours | Times as long | Target | Answers |")
    print("|---|---|---|---|---|---|")
    print(
        f"| {count:,} draws of the hip model | {plain} | {ours} "
        f"| {ours.seconds / plain.seconds:.2f} | {'at most 3' if size == 1 else 'at size 1 only'} "
        f"| {'agree' if agree else 'DISAGREE'} |\n",
        flush=True,
    )
    return agree


def beside_heormodel(size: float) -> bool:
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
    return all_agree


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--size", type=float, default=1.0, help="scales the patients, draws and cycles (default 1)"
    )
    size = parser.parse_args().size
    if not 0.01 <= size <= 10:
        parser.error(f"--size is {size:g}, but must be from 0.01 to 10")
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"

    has_heormodel = importlib.util.find_spec("heormodel") is not None
    packages = ["heormodel", "numpy"] if has_heormodel else ["numpy"]
    versions = ", ".join(f"{p} {importlib.metadata.version(p)}" for p in packages)
    print(f"Python {platform.python_version()}, {versions}, {os.cpu_count()} cores\n")
    agree = beside_numpy(size)
    if has_heormodel:
        agree &= beside_heormodel(size)
    else:
        print("For the comparison with heormodel, run this with `uv run --with heormodel==0.7.4`.")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
