"""The running example's published figures, each beside the one that the library computes."""

from hazen_utils.cases import cancer_aids
from hazen_utils.cases.cancer_aids import AIDS, BOTH, CANCER, PUBLISHED, WELL
from hazen_utils.cases.published import Replication

_LIVING = [WELL, CANCER, AIDS, BOTH]
_MONTHS = "quality-adjusted months"
_PRINTED = "With the monthly probability of other deaths as printed, 0.001182."


def replications() -> list[Replication]:
    return [*_lifetimes(), *_figure_3(), *_r_solutions(), *_r_simulations()]


def _lifetimes() -> list[Replication]:
    quality = cancer_aids.quality()
    diseases_only = cancer_aids.stochastic_tree(die_other=0)
    return [
        Replication(
            "C1",
            "Monthly probability of dying of other causes",
            PUBLISHED["die_other"],
            cancer_aids.probabilities()["die_other"],
        ),
        Replication(
            "C2",
            f"Lifetime in monthly cycles, {_MONTHS}",
            PUBLISHED["lifetime"],
            cancer_aids.markov_model().value(quality)[WELL],
            note="With the monthly probability of other deaths unrounded. C3 to C6 reach it too.",
        ),
        Replication(
            "C5",
            f"Lifetime with a life table, {_MONTHS}",
            PUBLISHED["lifetime by age"],
            cancer_aids.ageing_model().value(quality)[WELL],
            why_different="We do not have Hazen's life table, and use US white men, 1979-81.",
        ),
        Replication(
            "C7",
            f"Lifetime in continuous time, {_MONTHS}",
            PUBLISHED["stochastic tree"],
            12 * cancer_aids.stochastic_tree().rollback()[WELL],
        ),
        *(
            Replication(
                "C7",
                f"Lifetime with Erlang mortality for age {age}, {_MONTHS}",
                PUBLISHED[f"Erlang at {age}"],
                12 * diseases_only.rollback(mortality=erlang)[WELL],
            )
            for age, erlang in [(55, cancer_aids.ERLANG_AT_55), (60, cancer_aids.ERLANG_AT_60)]
        ),
    ]


def _figure_3() -> list[Replication]:
    model, quality = cancer_aids.markov_model(), cancer_aids.quality()
    history = model.value_iteration(quality, cycles=3)
    rows = []
    for state in _LIVING:
        for end, probability in model.transitions()[state].items():
            move = f"{state} to {end}"
            rows.append(Replication("C3", f"{move}, monthly", PUBLISHED[move], probability))
        _, _, v2, v3 = history[state]
        for name, value in {"V2": v2, "chance node": v3 - quality[state], "V3": v3}.items():
            key = f"{name} of {state}"
            rows.append(
                Replication("C6", f"{key[0].upper()}{key[1:]}, months", PUBLISHED[key], value)
            )
    return rows


def _r_solutions() -> list[Replication]:
    model = cancer_aids.markov_model(die_other=PUBLISHED["die_other"].value)
    quality = cancer_aids.quality()
    months = model.trace(WELL, cycles=999).sum()
    figures = [
        ("C4", "Over 1,000 cycles", "1000 cycles", model.value(quality, cycles=1000)[WELL]),
        *(
            ("C4", f"{s} over 1,000 cycles", f"1000 cycles in {s}", months[s] * quality[s])
            for s in _LIVING
        ),
        *(
            ("C6", f"Well at cycle {n}", f"cycle {n}", model.value(quality, cycles=n)[WELL])
            for n in (1, 2, 3, 10, 100)
        ),
    ]
    return [
        Replication(chapter, f"{what}, {_MONTHS}", PUBLISHED[key], computed, note=_PRINTED)
        for chapter, what, key, computed in figures
    ]


def _r_simulations() -> list[Replication]:
    model, quality = cancer_aids.markov_model(), cancer_aids.quality()
    return [
        Replication(
            "C2",
            f"Mean of 1,000 simulated patients, run {run}, {_MONTHS}",
            PUBLISHED[f"simulation {run}"],
            float(model.simulate(quality, WELL, patients=1000, seed=run).mean()),
            why_different="Other random numbers. The R runs also leave out the first month.",
        )
        for run in (1, 2)
    ]
