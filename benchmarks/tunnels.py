"""Time large models with draws, beside an earlier commit and beside plain batched numpy.

    uv run python benchmarks/tunnels.py [--draws 1000] [--against COMMIT]

"tunnels" is Sick-Sicker by age: 78 states, 75 cycles and four strategies, each with its own
MarkovModel, run through run_draws. The numpy version builds each cycle's matrices for all draws at
once and checks nothing. "reading" is the making of one of those models from its dicts. "tree" has
draws in a chance node, with a 40-year Markov model at a leaf. "rates" is from_rates and a total for
Sick-Sicker with 60 ages. "information" is evppi of three parameters, at 100 × the draws.

Each measurement has a fresh process with one thread. Time is processor time. It includes making the
dicts, except in "reading". Short work is repeated and its median taken. Memory is the peak of the
whole process. The exit code is 1 if any answers disagree.
"""

import argparse
import os
import pickle
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from solvers import Measured, peak_bytes

from hazen_utils import Chance, MarkovModel, Outcome, evppi, life_table, run_draws

ROOT = Path(__file__).parents[1]
CYCLES = 75
SICK = [f"Sick {year}" for year in range(1, CYCLES + 1)]
STATES = ["Healthy", *SICK, "Sicker", "Dead"]
STRATEGIES = {"Standard": (0, 0), "A": (1, 0), "B": (0, 1), "AB": (1, 1)}
Timed = Callable[[], Any]


def tables(p: Any, on_b: int, death_rates: list[float]) -> list[dict[str, dict[str, Any]]]:
    fall_sick, recover = 1 - np.exp(-p["r_fall_sick"]), 1 - np.exp(-p["r_recover"])
    so_far = [(p["weibull_scale"] * years) ** p["weibull_shape"] for years in range(CYCLES + 1)]
    worsen = 1 - np.exp(-np.diff(so_far, axis=0) * p["hr_worsen_on_B"] ** on_b)
    by_age = []
    for rate in death_rates:
        live, sick, sicker = (
            np.exp(-rate * hr) for hr in (1, p["hr_die_sick"], p["hr_die_sicker"])
        )
        healthy = {"Healthy": live * (1 - fall_sick), SICK[0]: live * fall_sick, "Dead": 1 - live}
        table = {"Healthy": healthy}
        for state, following, worse in zip(SICK, SICK[1:] + SICK[-1:], worsen, strict=True):
            table[state] = {
                "Healthy": sick * recover,
                following: sick * (1 - recover - worse),
                "Sicker": sick * worse,
                "Dead": 1 - sick,
            }
        by_age.append(
            table | {"Sicker": {"Sicker": sicker, "Dead": 1 - sicker}, "Dead": {"Dead": 1}}
        )
    return by_age


def payoffs(p: Any, on_a: int, on_b: int) -> list[tuple[dict[str, Any], dict[Any, Any]]]:
    """Return the rewards by state and by move, for cost and then for QALYs."""
    drugs, onset = on_a * p["c_A"] + on_b * p["c_B"], ("Healthy", SICK[0])
    cost = [p["c_healthy"], *[p["c_sick"] + drugs] * CYCLES, p["c_sicker"] + drugs, 0]
    utility = [p["u_healthy"], *[p["u_sick_on_A" if on_a else "u_sick"]] * CYCLES, p["u_sicker"], 0]
    dying = {(state, "Dead"): p["c_dying"] for state in STATES[:-1]}
    return [
        (dict(zip(STATES, cost, strict=True)), dying | {onset: p["c_falling_sick"]}),
        (dict(zip(STATES, utility, strict=True)), {onset: -p["du_falling_sick"]}),
    ]


def with_library(parameters: pd.DataFrame, death_rates: list[float]) -> Any:
    settings = {"rewards_at": "half-cycle", "yearly_discount": 0.03, "cycles_per_year": 1}

    def analysis(p: Any) -> Any:
        costs, qalys = {}, {}
        for name, (on_a, on_b) in STRATEGIES.items():
            model = MarkovModel(tables(p, on_b, death_rates))
            costs[name], qalys[name] = (
                model.total(by_state, "Healthy", CYCLES, on_transition=by_move, **settings)
                for by_state, by_move in payoffs(p, on_a, on_b)
            )
        return costs, qalys

    return np.hstack(run_draws(analysis, parameters))


def with_numpy(parameters: pd.DataFrame, death_rates: list[float]) -> Any:
    p, at = {name: x.to_numpy() for name, x in parameters.items()}, STATES.index
    totals = np.zeros((len(parameters), 2, len(STRATEGIES)))
    for n, (on_a, on_b) in enumerate(STRATEGIES.values()):
        earned = payoffs(p, on_a, on_b)
        rewards = [np.column_stack(np.broadcast_arrays(*each.values())) for each, _ in earned]
        cohort = np.tile(np.eye(len(STATES))[0], (len(parameters), 1))
        matrix = np.zeros((len(parameters), len(STATES), len(STATES)))
        for cycle, table in enumerate(tables(p, on_b, death_rates)):
            for i, row in enumerate(table.values()):
                for target, probability in row.items():
                    matrix[:, i, at(target)] = probability
            later = (cohort[:, None, :] @ matrix)[:, 0]
            for k, (_, by_move) in enumerate(earned):
                by_state = ((cohort + later / 1.03) * rewards[k]).sum(axis=1) / 2
                moves = sum(cohort[:, at(i)] * table[i][j] * x for (i, j), x in by_move.items())
                totals[:, k, n] += (by_state + moves / 1.03) / 1.03**cycle
            cohort = later
    return totals.reshape(len(parameters), -1)


def with_tree(parameters: pd.DataFrame, _: list[float]) -> Any:
    by_age = life_table("white_male_1989_91").loc[60:99].tolist()

    def analysis(p: Any) -> Any:
        alive = [(1 - q) * (1 - p["r_fall_sick"]) for q in by_age]
        model = MarkovModel(
            [{"Ill": {"Ill": s, "Dead": 1 - s}, "Dead": {"Dead": 1}} for s in alive]
        )
        life = Outcome.from_model("Lives", model, "Ill", {"qaly": {"Ill": 1, "Dead": 0}}, cycles=40)
        cure = p["r_recover"]
        tree = Chance({"Lives": (cure, life), "Dies": (1 - cure, Outcome("Dies", qaly=0))})
        return {"Operate": 0}, {"Operate": tree.expected("qaly")}

    return np.hstack(run_draws(analysis, parameters))


def tunnels(parameters: pd.DataFrame, death_rates: list[float]) -> Timed:
    return lambda: with_library(parameters, death_rates)


def plain_numpy(parameters: pd.DataFrame, death_rates: list[float]) -> Timed:
    return lambda: with_numpy(parameters, death_rates)


def tree(parameters: pd.DataFrame, death_rates: list[float]) -> Timed:
    return lambda: with_tree(parameters, death_rates)


def reading(parameters: pd.DataFrame, death_rates: list[float]) -> Timed:
    by_age = tables({name: x.to_numpy() for name, x in parameters.items()}, 0, death_rates)
    return lambda: MarkovModel(by_age)


def rates(parameters: pd.DataFrame, death_rates: list[float]) -> Timed:
    p = {name: x.to_numpy() for name, x in parameters.items()}

    def table(rate: float) -> dict[str, dict[str, Any]]:
        sick = {"Healthy": p["r_recover"], "Sicker": p["r_worsen"], "Dead": rate * p["hr_die_sick"]}
        return {
            "Healthy": {"Sick": p["r_fall_sick"], "Dead": rate},
            "Sick": sick,
            "Sicker": {"Dead": rate * p["hr_die_sicker"]},
        }

    alive = {"Healthy": 1, "Sick": 1, "Sicker": 1, "Dead": 0}
    return lambda: MarkovModel.from_rates([*map(table, death_rates[:60])]).total(
        alive, "Healthy", 60
    )


def information(parameters: pd.DataFrame, _: list[float]) -> Timed:
    draws = pd.DataFrame(np.random.default_rng(1).normal(size=(100 * len(parameters), 4)))
    effects = pd.DataFrame({"Wait": 0, "Treat": draws[0] + draws[1] * draws[2] + draws[3]})
    return lambda: evppi(0 * effects + [0, 1], effects, draws[[0, 1, 2]], [1, 5, 50]).to_numpy()


def measure_here() -> None:
    name, *arguments = pickle.load(sys.stdin.buffer)
    work, times = globals()[name](*arguments), []
    while sum(times) < 2:
        answer, began = None, time.process_time()  # the last answer must not add to the peak
        answer = work()
        times.append(time.process_time() - began)
    megabytes = peak_bytes() / 1e6
    if isinstance(answer, MarkovModel):
        answer = answer.total(dict.fromkeys(STATES[:-1], 1) | {"Dead": 0}, "Healthy", CYCLES)
    pickle.dump((answer, statistics.median(times), megabytes), sys.stdout.buffer)


def measure(work: Callable[..., Any], count: int, library: Path = ROOT) -> Measured:
    from hazen_utils.cases.sick_sicker_by_age import DEATH_RATES, base_case

    rng = np.random.default_rng(1)  # made-up uncertainty: each parameter, give or take a tenth
    draws = {name: value * rng.uniform(0.9, 1.1, count) for name, value in base_case().items()}
    threads = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")}
    output = subprocess.check_output(
        [sys.executable, "-c", "import tunnels; tunnels.measure_here()"],
        input=pickle.dumps((work.__name__, pd.DataFrame(draws), DEATH_RATES)),
        cwd=library,
        env=os.environ | threads | {"PYTHONPATH": str(Path(__file__).parent)},
    )
    return Measured(*pickle.loads(output))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--draws", type=int, default=1000, help="(default 1000)")
    parser.add_argument("--against", default="92596a0", help="a commit (default: a release)")
    options = parser.parse_args()
    count = options.draws
    if count < 10:
        parser.error(f"--draws is {count}, but must be 10 or more")
    print("| Work | The earlier commit | This version | Times faster | Plain numpy | Answers |")
    print("|---|---|---|---|---|---|")
    all_agree = True
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.tar")
        subprocess.run(["git", "archive", "-o", archive, options.against], cwd=ROOT, check=True)
        with tarfile.open(archive) as files:
            files.extractall(folder, filter="data")
        for work in (tunnels, reading, tree, rates, information):
            plain, draws = (
                plain_numpy if work is tunnels else None,
                count * (100 if work is information else 1),
            )
            old, new = measure(work, count, Path(folder)), measure(work, count)
            others = [old, measure(plain, count)] if plain else [old]
            agree = all(np.allclose(new.answer, each.answer, rtol=1e-9, atol=0) for each in others)
            all_agree &= agree
            print(
                f"| {draws:,} draws, {work.__name__} | {old} | {new} "
                f"| {old.seconds / new.seconds:,.1f} "
                f"| {others[1] if plain else ''} | {'agree' if agree else 'DISAGREE'} |",
                flush=True,
            )
    print(f"| {10 * count:,} draws, tunnels | | {measure(tunnels, 10 * count)} | | | |")
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
