"""A call that is probably a slip returns what it says, with a warning. A sound one has none."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import REST, MarkovModel, Outcome, StochasticTree, life_table, run_draws

ALIVE, NOTHING = {"Alive": 1, "Dead": 0}, {"Alive": 0, "Dead": 0}
BY_AGE = life_table("white_male_1989_91").loc[60:99]
RANDOM = np.random.default_rng(1).uniform(0.1, 0.2, 40)


def table(risk):
    return {"Alive": {"Dead": risk, "Alive": REST}, "Dead": {"Dead": 1}}


def by_cycle(risks):
    return MarkovModel([table(risk) for risk in risks])


def warns(words):
    return pytest.warns(UserWarning, match=words)


@pytest.mark.parametrize(
    ("column", "cycles"),
    [
        (BY_AGE, 40),
        (BY_AGE, None),
        (BY_AGE.rename_axis(None), None),
        (BY_AGE.to_numpy(), 40),
        (BY_AGE.reset_index(drop=True), None),
        (BY_AGE.to_numpy(), 480),
        (BY_AGE.reset_index(drop=True), 39),
        (pd.Series(RANDOM).rename_axis("Model cycle"), None),
        (pd.Series([0.1, 0.2, 0.3], [1, 2, 3]), 10),
        (pd.Series([0.3, 0.1, 0.2], [1, 2, 3]), 3),
    ],
)
def test_a_column_by_age_is_not_read_as_draws_in_silence(column, cycles):
    with warns("give a list with a dict for each cycle") as caught:
        years = MarkovModel(table(column)).total(ALIVE, "Alive", cycles)
    assert [warning.filename for warning in caught] == [__file__]
    assert years[0] == pytest.approx(by_cycle(list(column)[:1]).total(ALIVE, "Alive", cycles))
    with warns("The reward of 'Alive' looks like a column by age"):
        by_cycle([0.1]).total({"Alive": column, "Dead": 0}, "Alive", cycles)


@pytest.mark.parametrize(
    ("column", "cycles"),
    [
        (RANDOM, 40),
        (pd.Series(RANDOM), 40),
        (pd.Series(RANDOM, range(1, 41)), 20),
        (pd.Series(RANDOM).rename_axis("stage"), 40),
        (np.full(40, 0.1), 40),
        (np.geomspace(0.01, 0.2, 30), 5),
        (1 - np.exp(-np.geomspace(0.01, 0.2, 30)), 5),
        (np.sort(np.random.default_rng(1).lognormal(-4, 1, 40)), 5),
        (np.linspace(0.1, 0.2, 11), 40),
        (pd.Series(np.sort(RANDOM)).rename_axis("draw"), 40),
    ],
)
def test_draws_and_grids_are_left_alone(column, cycles):
    years = MarkovModel(table(column)).total(ALIVE, "Alive", cycles)
    assert years == pytest.approx(np.asarray((1 - (1 - column) ** cycles) / column))


def test_series_are_paired_by_label_wherever_they_stand():
    risk, amount = pd.Series([0.1, 0.5], ["a", "b"]), pd.Series([1, 100], ["b", "a"])
    model = MarkovModel({"Alive": {"Dead": risk, "Alive": (1 - risk)[::-1]}, "Dead": {"Dead": 1}})
    for total, expected in [
        (model.total({"Alive": amount, "Dead": 0}, "Alive"), [1000, 2]),
        (model.total(NOTHING, "Alive", one_off=amount), [100, 1]),
        (model.total(NOTHING, "Alive", on_transition={("Alive", "Dead"): amount}), [100, 1]),
        (model.total(ALIVE, {"Alive": amount / 100, "Dead": REST}), [10, 0.02]),
    ]:
        assert total == pytest.approx(expected)


def test_series_whose_labels_differ_are_paired_by_position_with_a_warning():
    model = MarkovModel(table(pd.Series([0.1, 0.5], ["a", "b"])))
    with warns("paired by position"):
        assert model.total({"Alive": pd.Series([100, 1]), "Dead": 0}, "Alive") == pytest.approx(
            [1000, 2]
        )


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize(
    ("move", "words", "earned"),
    [
        (("Dead", "Alive"), r"did you mean \('Alive', 'Dead'\)", 0),
        (("Dead", "Dead"), "earned again in every cycle", 2),
    ],
)
def test_an_amount_on_an_odd_move(move, words, earned, listed):
    moves = [{}, {move: 1}] if listed else {move: 1}
    with warns(words):
        assert by_cycle([1]).total(NOTHING, "Alive", 3, on_transition=moves) == earned
    with warns(words):
        assert by_cycle([1]).simulate(NOTHING, "Alive", 1, 1, 3, on_transition=moves)[0] == earned


def test_amounts_on_moves_that_are_only_sometimes_possible_or_are_zero_are_sound():
    moves = {("Alive", "Dead"): 10, ("Alive", "Alive"): 1, ("Dead", "Dead"): 0}
    assert by_cycle([0, 1]).total(NOTHING, "Alive", on_transition=moves) == 11


def test_discount_factors_as_weights_would_skip_the_moves():
    with warns("Give yearly_discount instead"):
        by_cycle([0.1]).total(
            NOTHING,
            "Alive",
            5,
            rewards_at=0.9 ** np.arange(6),
            on_transition={("Alive", "Dead"): 1},
        )


def test_other_weights_go_with_rewards_by_row():
    simpson = {"cycles": 4, "rewards_at": [1 / 3, 4 / 3, 2 / 3, 4 / 3, 1 / 3]}
    with warns("row t earns entry t"):
        short = by_cycle([0]).total([ALIVE, ALIVE, NOTHING], "Alive", **simpson)
    assert short == by_cycle([0]).total([ALIVE] * 2 + [NOTHING] * 3, "Alive", **simpson)
    assert short == pytest.approx(5 / 3)


def test_yearly_utilities_in_monthly_cycles():
    def leaf(payoff, amount, per_year=12):
        rewards = {payoff: {"Alive": amount, "Dead": 0}}
        model = by_cycle([0])
        return Outcome.from_model("x", model, "Alive", rewards, cycles=12, cycles_per_year=per_year)

    with warns("divide each yearly utility by 12"):
        assert leaf("qaly", 0.8).expected("qaly") == pytest.approx(9.6)
    assert leaf("qaly", 1 / 12).expected("qaly") == pytest.approx(1)
    assert leaf("qaly", 1, per_year=1).expected("qaly") == 12
    assert leaf("months", 1).expected("months") == 12
    assert leaf("qaly", 4.25, per_year=0.2).expected("qaly") == 51
    for per_year in (None, 1, 12):
        with warns("divide a rating from 0 to 100 by 100"):
            leaf("qaly", 85, per_year)
        with warns("divide a rating from 0 to 100 by 100"):
            leaf("utility", 85, per_year)
        assert leaf("utility", 0.85, per_year).expected("utility") == pytest.approx(10.2)


def test_a_rating_out_of_100_as_a_quality():
    def years(quality):
        return StochasticTree({"Alive": {"Dead": 0.1}}, {"Alive": quality, "Dead": 0}).rollback()

    with warns("quality of 'Alive' is 85.*by 100"):
        assert years(85)["Alive"] == pytest.approx(850)
    assert [years(q)["Alive"] for q in (0.85, 1, -0.2)] == pytest.approx([8.5, 10, -2])


@pytest.mark.parametrize("ages", [(60, 99), (40, 59), (70, 79), (0, 109), (20, 109)])
@pytest.mark.parametrize("name", ["white_male_1989_91", "white_female_1979_81"])
def test_a_yearly_list_in_monthly_cycles(name, ages):
    monthly = 1 - (1 - life_table(name).loc[ages[0] : ages[1]]) ** (1 / 12)
    model, cycles = by_cycle(monthly), 12 * len(monthly)
    for use in (
        lambda: model.total(ALIVE, "Alive", cycles),
        lambda: model.trace("Alive", cycles),
        lambda: model.value(ALIVE, cycles),
        lambda: model.simulate(ALIVE, "Alive", 1, cycles=cycles),
    ):
        with warns("look like one for each year"):
            use()
    right = by_cycle(monthly.repeat(12))
    assert right.total(ALIVE, "Alive", cycles, cycles_per_year=12) > 0
    assert right.total(ALIVE, "Alive", cycles_per_year=12) > 0
    assert model.total(ALIVE, "Alive", cycles, cycles_per_year=1) > 0


@pytest.mark.parametrize("sex", ["male", "female"])
@pytest.mark.parametrize("years", ["1979_81", "1989_91"])
def test_a_life_table_from_ages_20_to_70_is_noticed_whatever_the_horizon(sex, years):
    for age in range(20, 71, 2):
        risks = life_table(f"white_{sex}_{years}").loc[age:]
        with warns("look like one for each year"):
            by_cycle(1 - (1 - risks) ** (1 / 12)).total(ALIVE, "Alive", cycles_per_year=12)
        with warns("looks like a column by age"):
            MarkovModel(table(risks.to_numpy())).total(ALIVE, "Alive")


def test_a_sweep_that_happens_to_fit_the_horizon_is_sound_where_it_cannot_be_time():
    grid = np.linspace(0.05, 0.2, 20)

    def analysis(p):
        return {"A": 0}, {"A": MarkovModel(table(p["risk"])).total(ALIVE, "Alive", 20)}

    _, years = run_draws(analysis, pd.DataFrame({"risk": grid}))
    assert years["A"].tolist() == pytest.approx((1 - (1 - grid) ** 20) / grid)
    assert by_cycle([1]).total(NOTHING, "Alive", 20, one_off=grid) == pytest.approx(grid)


def test_a_misspelt_one_off_or_setting_at_a_leaf():
    arguments = "x", by_cycle([0.1]), "Alive", {"cost": ALIVE}
    with warns("'costs', which is not added to 'cost'"):
        Outcome.from_model(*arguments, one_off={"costs": 300})
    with pytest.raises(ValueError, match="Did you mean 'yearly_discount'"):
        Outcome.from_model(*arguments, discount=0.03)


@pytest.mark.parametrize(
    "risks",
    [
        [0.05, 0.01],
        [0.005] * 23 + [0.01],
        0.05 * 0.8 ** np.arange(12) + 0.001,
        np.linspace(0.005, 0.01, 10),
        np.linspace(0.001, 0.01, 36),
        np.diff((np.arange(37) / 60) ** 1.5),
    ],
    ids=["operation", "course", "recovery", "waning", "long waning", "Weibull"],
)
def test_a_short_list_whose_last_table_goes_on_is_sound(risks):
    for cycles in (12 * len(risks), None):
        assert by_cycle(risks).total(ALIVE, "Alive", cycles, cycles_per_year=12) > 0


@pytest.mark.parametrize(
    "hazards", [np.diff((np.arange(37) / 60) ** 3), 0.01 * np.exp(0.06 * np.arange(60))]
)
def test_a_disease_whose_risk_rises_fast_is_sound(hazards):
    assert by_cycle(1 - np.exp(-hazards)).total(ALIVE, "Alive", cycles_per_year=12) > 0
