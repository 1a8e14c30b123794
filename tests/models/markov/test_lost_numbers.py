"""A cell or a row that has been lost brings a warning, and a whole table brings none."""

import io

import numpy as np
import pandas as pd
import pytest

from hazen_utils import REST, Erlang, MarkovModel, StochasticTree

ALIVE, QUALITY = {"Well": 1, "Sick": 1, "Dead": 0}, {"Well": 1, "Sick": 0.5, "Dead": 0}
WELL, SICK = {"Well": {"Sick": 0.1, "Dead": 0.02}}, {"Sick": {"Dead": 0.5}}
OTHER_ROWS = "/Sick,0.100,0.850,0.050/Dead,0,0,1"


def read(rows, headings="Well,Sick,Dead", **options):
    text = f",{headings}/{rows}".replace("/", "\n").replace("?", "#N/A")
    return pd.read_csv(io.StringIO(text), index_col=0, **options)


def warns(words):
    return pytest.warns(UserWarning, match=words)


def test_normalise_does_not_hide_a_lost_cell():
    table = read("Well,0.986,0.010,?" + OTHER_ROWS)
    with warns("from 'Well' sum to 0.996.*missing"):
        assert MarkovModel(table, normalise=True).value(ALIVE)["Well"] == pytest.approx(318.8)
    whole = MarkovModel(table.fillna(0.004), normalise=True)
    assert whole.value(ALIVE)["Well"] == pytest.approx(1600 / 11)
    with pytest.raises(ValueError, match="missing") as refusal:
        MarkovModel(table)
    assert "normalise" not in str(refusal.value)


@pytest.mark.parametrize(
    "row", ["0.9,0.096,0", "0.9861,0.0129,0", "0.986,0.014,0.004", "0.95,0.046,"]
)
def test_in_any_form(row):
    table = read(f"Well,{row}{OTHER_ROWS}")
    rows = table.fillna(0).to_dict("index")
    drawn = rows | {"Well": rows["Well"] | {"Well": np.full(3, rows["Well"]["Well"])}}
    for form, states in [
        (table, None),
        ([rows], None),
        (drawn, None),
        (table.fillna(0).to_numpy(), list(ALIVE)),
    ]:
        with warns("cannot explain"):
            MarkovModel(form, states, normalise=True)


@pytest.mark.parametrize("style", ["{:.3f}", "{:.4f}", "{:.5f}", "{:.3g}", "{:.4g}"])
def test_rounding_alone_never_warns(style):
    rng = np.random.default_rng(1)
    for size in [2, 3, 5, 9] * 10:
        exact = rng.dirichlet(np.full(size, 0.5), size)
        printed = pd.DataFrame(exact).map(lambda p: float(style.format(p)))
        assert MarkovModel(printed, normalise=True).matrix().to_numpy() == pytest.approx(
            exact, abs=0.005
        )


def test_a_diagonal_of_rates_shows_a_lost_cell():
    with warns("'Well' sums to -0.004"):
        MarkovModel.from_rates(read("Well,-0.504,0.5,?/Sick,,-0.5,0.5"))
    MarkovModel.from_rates(read("Well,-0.504,0.5,0.003/Sick,?,-0.5,0.5/Dead,0,0,0"))


@pytest.mark.parametrize("dtype", [None, str])
def test_an_empty_cell_among_zeros(dtype):
    table = read("Well,0,0.1,?/Sick,0,0,0.5", dtype=dtype)
    with warns("row 'Well', column 'Dead' in cycle 1 is empty"):
        MarkovModel.from_rates([WELL | SICK, table])
    with warns("row 'Well', column 'Dead' is empty"):
        MarkovModel(
            read("Well,-1,0.1,?/Sick,0,0.5,0.5/Dead,0,0,1").astype(object).replace(-1, REST)
        )


def dead_by_ten(rates):
    return MarkovModel.from_rates(rates).trace("Well", 10).loc[10, "Dead"]


def test_a_row_whose_label_is_not_its_heading():
    assert dead_by_ten(read("Well,,0.1,0.02/Sick,,,0.5")) == pytest.approx(0.6213, abs=1e-4)
    with warns(r"Nothing leads to 'Sick \(S1\)', and 'Sick' has no row"):
        lost = dead_by_ten(read("Well,,0.1,0.02/Sick (S1),,,0.5"))
    assert lost == pytest.approx((1 - np.exp(-1.2)) / 6)


@pytest.mark.parametrize(
    "rates",
    [
        read("Well,0.1,0.02/Ill,,0.5", "Sick,Dead"),
        read("Well,0,0.1,0.02/Ill,0.3,0,0.5/Dead,0,0,0"),
        read("Healthy,,0.1,0.02/Sick,0.3,,0.5"),
        read("Well,,.1,,.02/Sick,,,.2,.1/S2,,.3,,.5", "Well,Sick,Sicker,Dead"),
        WELL | {"sick": {"Dead": 0.5, "Well": 0.3}},
        [WELL | SICK, WELL | {"Ill": {"Dead": 0.5}}],
        [WELL | SICK, WELL],
    ],
)
def test_other_rows_that_are_lost(rates):
    with warns("no row"):
        MarkovModel.from_rates(rates)


TWO_DEATHS = {"Sick": {"Dead": 0.1, "Killed": 0.2}}
TWO_STARTS = {"High": {"Sick": 0.2, "Dead": 0.1}, "Low": {"Sick": 0.1, "Dead": 0.1}} | TWO_DEATHS


@pytest.mark.parametrize(
    "rates",
    [
        WELL | TWO_DEATHS,
        TWO_STARTS,
        {"Well": {"Cured": 1, "Sick": 0.1, "Dead": 0.1}} | SICK,
        {"Well": {"Sick": 0, "Dead": 0}} | {"Sick": {"Dead": 0.5, "Well": 1}},
        WELL | {"Late": {"Dead": 0.5}, "Sick": {}},
    ],
)
def test_sound_rates_are_left_alone(rates):
    table = pd.DataFrame.from_dict(rates, orient="index").reindex(list(rates))
    for form in (rates, table, table.fillna(0), table.sort_index(axis="columns"), [rates, table]):
        assert set(MarkovModel.from_rates(form).states) >= set(rates)


def qalys(rates, start="Well", **horizon):
    return MarkovModel.from_rates(rates).total(
        QUALITY, start, yearly_discount=0.035, cycles_per_year=1, **horizon
    )


def tree_qalys(rates, **mortality):
    return StochasticTree(rates, QUALITY).total(
        QUALITY, "Well", yearly_discount=0.035, units_per_year=1, **mortality
    )


@pytest.mark.parametrize(("total", "right", "lost"), [(qalys, 7.6, 16.4), (tree_qalys, 7.1, 15.9)])
def test_a_state_that_earns_for_ever(total, right, lost):
    assert total(WELL | SICK) == pytest.approx(right, abs=0.05)
    with warns("'Sick' never dies"):
        assert total(WELL) == pytest.approx(lost, abs=0.05)
    assert total(WELL | {"Sick": {"Dead": 0}}) == pytest.approx(lost, abs=0.05)


def test_for_ever_in_probabilities_and_in_a_loop():
    model = MarkovModel(
        {"Well": WELL["Well"] | {"Well": REST}, "Sick": {"Sick": REST}, "Dead": {"Dead": 1}}
    )
    with warns("'Sick' never dies"):
        model.simulate(QUALITY, "Well", 1, yearly_discount=0.035, cycles_per_year=1)
    tree = StochasticTree(
        WELL | {"Sick": {"Worse": 1}, "Worse": {"Sick": 1}}, QUALITY | {"Worse": 0.2}
    )
    with warns("never dies"):
        tree.total(tree.quality, "Well", yearly_discount=0.035, units_per_year=1)


def test_nobody_earns_for_ever_with_a_horizon_or_mortality_or_out_of_reach():
    assert qalys(WELL, cycles=1) == 1
    assert qalys(WELL, "Dead") == 0
    assert tree_qalys(WELL, mortality=Erlang(1, 0.1)) < 10


def test_a_cure_among_zeros_has_its_way_out_written():
    cells = np.array([[0.8, 0.1, 0.1], [0, 1, 0], [0, 0, 1]])
    total = MarkovModel(cells, list(ALIVE)).total(
        ALIVE, "Sick", yearly_discount=0.25, cycles_per_year=1
    )
    assert total == pytest.approx(5)
    assert qalys(read("Well,0,0.1,0.02/Sick,0,0,0")) == pytest.approx(16.4, abs=0.05)
    with warns("'Sick' never dies"):
        qalys(read("Well,0,0.1,0.02/Dead,0,0,0"))


@pytest.mark.parametrize("rows", ["Well,-,0.1,?/Sick,-,-,0.5", "Well,,0.1,?/Sick,0,,0.5/Dead,0,0,"])
def test_an_empty_cell_among_dashes_or_beside_a_blank_diagonal(rows):
    with warns("row 'Well', column 'Dead' is empty"):
        dead_by_ten(read(rows))
    assert dead_by_ten(read(rows.replace("?", "0.02"))) == pytest.approx(0.6213, abs=1e-4)


def test_a_rate_that_is_blank_at_one_age():
    full, lost = read("Well,,0.1,0.02/Sick,,,0.5"), read("Well,,0.1,?/Sick,,,0.5")
    with warns("row 'Well', column 'Dead' in cycle 2 is empty"):
        MarkovModel.from_rates([full, full, lost, full])
    for meant in [lost, full, full], [full, full, lost], [full, lost, full, lost, full]:
        MarkovModel.from_rates(meant)


def test_the_advice_for_a_file_keeps_its_errors(tmp_path):
    for path in "rates.csv", tmp_path / "rates.csv":
        with pytest.raises(ValueError, match="keep_default_na=False"):
            MarkovModel.from_rates(path)
    with pytest.raises(ValueError, match="row 'Well', column 'Dead' holds '#N/A'"):
        dead_by_ten(read("Well,,0.1,?/Sick,,,0.5", keep_default_na=False))
    whole = read("Well,,0.1,0.02/Sick,,,0.5", keep_default_na=False)
    assert dead_by_ten(whole) == pytest.approx(0.6213, abs=1e-4)
