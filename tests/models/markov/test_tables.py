"""Transition tables in the forms that people bring them."""

import copy
import io
import re
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from hazen_utils import REST, MarkovModel, StochasticTree

STATES = ["Well", "Ill", "Dead"]
MATRIX = [[0.7, 0.2, 0.1], [0, 0.6, 0.4], [0, 0, 1]]
CSV = ",Well,Ill,Dead\nWell,0.7,0.2,0.1\nIll,0,0.6,0.4\nDead,0,0,1\n"
NUMBERED = CSV.replace("Well", "1").replace("Ill", "2").replace("Dead", "3")


def read(text, **options):
    return pd.read_csv(io.StringIO(text), **{"index_col": 0} | options)


def refused(message):
    return pytest.raises(ValueError, match=re.escape(message))


def assert_is_the_model(model, states=STATES):
    assert model.states == states
    assert model.matrix().to_numpy() == pytest.approx(np.array(MATRIX), abs=1e-15)


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        "\ufeffFrom" + CSV.replace("\n", "\r\n"),
        CSV.replace(",0,", ",,").replace(",0,", ",,"),
        CSV.replace(",0,", ", ,"),
        CSV.replace(",0,", ", - ,"),
        CSV.replace(",", ", "),
        CSV.replace("Well,Ill,Dead", "WELL,ill,Dead"),
        CSV.replace("\nIll", "\nIll "),
        CSV.replace("\n", ",,\n") + ",,,,,\n,,,,,\n",
        CSV.replace("\nIll", "\n,,,\nIll"),
        ",Dead,Ill,Well\nWell,.1,2E-01,0.70\nIll,.4,.6,\nDead,1,,\n",
    ],
)
def test_a_plain_csv_is_accepted(text):
    assert_is_the_model(MarkovModel(read(text)))
    assert_is_the_model(MarkovModel(read(text, dtype=str)))
    assert_is_the_model(MarkovModel(read(text).convert_dtypes()))


@pytest.mark.parametrize("text", [NUMBERED, NUMBERED + ",,,\n"])
def test_states_may_be_numbered(text):
    model = MarkovModel(read(text))
    assert_is_the_model(model, [1, 2, 3])
    assert model.total({1: 1, 2: 0, 3: 0}, 1) == pytest.approx(1 / 0.3)
    with refused("Did you mean 1?"):
        model.trace("1", 2)


@pytest.mark.parametrize(
    ("text", "options", "cause", "remedy"),
    [
        (CSV.replace(",", ";"), {}, "sep=';'", {"sep": ";"}),
        (CSV.replace(",", "\t"), {}, "sep='\\t'", {"sep": "\t"}),
        (CSV, {"sep": ";"}, "sep=','", {"sep": ","}),
        (CSV.replace(",", ";"), {"index_col": None}, "sep=';'", {"sep": ";"}),
        (
            CSV.replace(",", ";").replace(".", ","),
            {"sep": ";"},
            "decimal=','",
            {"sep": ";", "decimal": ","},
        ),
        ("Yearly transitions,,,\n" + CSV, {}, "skiprows=1", {"skiprows": 1}),
        ("Yearly transitions\n" + CSV, {"index_col": None}, "skiprows=1", {"skiprows": 1}),
        ("Table 1,,,\n,,,\n" + CSV, {}, "skiprows=2", {"skiprows": 2}),
        (",To,,\nFrom" + CSV, {}, "skiprows=1", {"skiprows": 1}),
        (CSV, {"index_col": None}, "index_col=0", {}),
        ("State" + CSV, {"index_col": None}, "index_col=0", {}),
    ],
)
def test_a_misread_file_is_named_and_the_remedy_works(text, options, cause, remedy):
    with refused(cause):
        MarkovModel(read(text, **options))
    assert_is_the_model(MarkovModel(read(text, **remedy)))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (read(CSV).T, "transposed"),
        (read(CSV).replace(0, np.nan).T, "transposed"),
        (read(CSV) * 100, "percentages"),
        ((read(CSV) * 100).astype(int).astype(str) + "%", "percentages"),
        (read(",A,B\nA,120,30\nB,0,1\n"), "counts"),
        (read(CSV.replace("0.6", "#")), "row 'Ill', column 'Ill' holds '#'"),
        (read(CSV.replace("0.4", "#REF!")), "row 'Ill', column 'Dead' holds '#REF!'"),
        (read(CSV.replace("0.4", "")), "from 'Ill' sum to 0.6"),
        (read(CSV.replace("0,0,1", ",,")), "Staying in 'Dead'"),
        (read(CSV.replace("0.7", "0.699")), "normalise=True"),
        (read(CSV.replace("\nIll", "\nIl")), "Did you mean 'Il'?"),
        (read(CSV + "Total,0.7,0.8,1.5\n"), "drop(index='Total')"),
        (read(CSV).iloc[:0], "has no rows"),
        (read(CSV.replace("\nIll", "\n")), "'Ill'"),
        (read(CSV).assign(Total=1), "drop(columns='Total')"),
        (read(CSV).reset_index(drop=True), "no label column"),
        (read(read(CSV).to_csv(index=False)), "no label column"),
        (read(CSV.partition("\n")[2]), "no row of headings"),
    ],
)
def test_a_bad_table_is_refused_with_its_true_cause(table, cause):
    with refused(cause):
        MarkovModel(table)


def test_a_state_that_patients_only_start_in_needs_no_column():
    model = MarkovModel(read(",Well,Dead\nCheck,0.9,0.1\nWell,0.5,0.5\nDead,0,1\n"))
    assert model.transitions()["Check"] == {"Well": 0.9, "Dead": 0.1}


def test_rest_is_what_is_left_of_one():
    rows = {
        "Well": {"Well": REST, "Ill": 0.2, "Dead": 0.1},
        "Ill": {"Dead": 0.4, "Ill": REST},
        "Dead": {"Dead": REST},
    }
    assert_is_the_model(MarkovModel(copy.deepcopy(rows)))
    assert_is_the_model(MarkovModel(pd.DataFrame(rows).T))
    assert_is_the_model(
        MarkovModel(read(CSV.replace("0.6", "#")).astype(object).replace("#", REST))
    )


def test_rest_in_every_draw():
    def model(risk):
        return MarkovModel({"A": {"D": np.array(risk), "A": REST, "B": 0.5}, **stays("B", "D")})

    assert model([0.25, 0.5]).total({"A": 3, "B": 0, "D": 0}, "A").tolist() == [4, 3]
    with refused("in draw 1 sum to 1.1 without REST"):
        model([0.25, 0.6])


def stays(*states):
    return {state: {state: 1} for state in states}


@pytest.mark.parametrize("array", [MATRIX, np.array(MATRIX), [np.array(MATRIX)] * 2, [MATRIX] * 3])
def test_an_array_takes_its_labels_from_states(array):
    assert_is_the_model(MarkovModel(array, states=STATES))


def test_labels_decide_even_when_states_are_given():
    assert_is_the_model(MarkovModel(read(CSV).iloc[::-1], states=STATES))


@pytest.mark.parametrize(
    ("array", "states", "cause"),
    [
        (np.eye(2), None, "states=["),
        (np.eye(2), STATES, "3 states need (3, 3)"),
        (np.array([MATRIX] * 2), STATES, "give a list"),
        (np.eye(2), ["A", "A"], "'A' appears twice"),
        (np.eye(2), {"A", "B"}, "a list of names"),
        (np.array([[np.nan, 1], [0, 1]]), ["A", "B"], "'A' from 'A' is nan"),
        (read(CSV), ["A", "B", "C"], "Unknown state"),
    ],
)
def test_a_bad_array_is_refused(array, states, cause):
    with refused(cause):
        MarkovModel(array, states=states)


@pytest.mark.parametrize("total", [0.995, 0.999, 1.005])
def test_normalise_rescales_as_much_as_it_says(total):
    rows = {"A": {"A": 0.6 * total, "D": 0.4 * total}, **stays("D")}
    with pytest.warns(UserWarning, match="Rounding to these digits cannot explain"):
        model = MarkovModel(rows, normalise=True)
    assert model.transitions()["A"] == pytest.approx({"A": 0.6, "D": 0.4})


@pytest.mark.parametrize("total", [0.994, 1.006])
def test_normalise_refuses_more_than_rounding(total):
    with refused(f"sum to {total}"):
        MarkovModel({"A": {"A": 0.6 * total, "D": 0.4 * total}, **stays("D")}, normalise=True)


def test_a_whole_float_will_do_for_cycles():
    model = MarkovModel(MATRIX, states=STATES)
    assert len(model.trace("Well", 40 / (1 / 12))) == 481
    assert len(model.trace("Well", 0.1 * 3 * 10)) == 4


RATES = {"Well": {"Ill": 0.4, "Dead": 0.05}, "Ill": {"Well": 0.2, "Dead": 0.3}}
GENERATOR = pd.DataFrame([[-0.45, 0.4, 0.05], [0.2, -0.5, 0.3], [0, 0, 0]], STATES, STATES)


@pytest.mark.parametrize("rates", [RATES, GENERATOR, pd.DataFrame(RATES).T])
def test_from_rates_solves_the_differential_equations(rates):
    flow = solve_ivp(
        lambda _, x: x @ GENERATOR.to_numpy(), (0, 5), [1, 0, 0], rtol=1e-11, atol=1e-13
    )
    model = MarkovModel.from_rates(rates, cycle_length=1 / 12)
    assert model.trace("Well", 60).loc[60, STATES].tolist() == pytest.approx(
        flow.y[:, -1], rel=1e-8
    )
    assert model.transitions()["Dead"] == {"Dead": 1}


def test_a_numbered_state_that_is_never_left_needs_no_row_of_rates():
    assert MarkovModel.from_rates(read(",1,2,3\n1,,.1,.02\n2,,,.3")).states == [1, 2, 3]


def test_short_cycles_approach_the_stochastic_tree():
    quality = {"Well": 1, "Ill": 0.5, "Dead": 0}
    daily = MarkovModel.from_rates(RATES, 1 / 365).total(quality, "Well", rewards_at="half-cycle")
    assert daily / 365 == pytest.approx(StochasticTree(RATES, quality).rollback()["Well"], rel=1e-6)


def test_from_rates_by_cycle_and_with_draws():
    rate = pd.Series([0.1, 0.5], ["a", "b"])
    model = MarkovModel.from_rates([{"A": {"D": rate}}, {"A": {"D": 2 * rate[::-1]}}], 0.5)
    alive = model.total({"A": 1, "D": 0}, "A", 2, rewards_at=[0, 0, 1])
    assert alive == pytest.approx(np.exp(-1.5 * rate.to_numpy()))


@pytest.mark.parametrize(
    ("rates", "length", "cause"),
    [
        ({"A": {"D": -1}}, 1, "'A' → 'D' is -1"),
        ({"A": {"A": 0.9, "D": 0.1}}, 1, "staying put has no rate"),
        ({"A": {"A": REST, "D": 0.1}}, 1, "staying put has no rate"),
        ({"A": {"D": 1}}, 0, "cycle_length is 0"),
        ({}, 1, "at least one state"),
        (GENERATOR.T, 1, "transposed"),
        (GENERATOR.to_numpy(), 1, "pd.DataFrame(array, states, states)"),
    ],
)
def test_bad_rates(rates, length, cause):
    with refused(cause):
        MarkovModel.from_rates(rates, length)


def test_changing_the_draws_afterwards_does_not_change_the_model():
    risk = np.array([0.5, 0.25])
    model = MarkovModel({"A": {"D": risk, "A": REST}, **stays("D")})
    risk[:] = 1
    assert model.total({"A": 1, "D": 0}, "A").tolist() == [2, 4]


@pytest.mark.parametrize("cycles", [30, 1000, None])
def test_memory_follows_the_possible_moves_and_not_the_square_of_the_states(cycles):
    risk, states = np.random.default_rng(1).uniform(0.1, 0.2, 1500), list(range(60))
    tracemalloc.start()
    tables = [
        {s: {min(s + 1, 59): REST, "D": risk} for s in states} | stays("D") for _ in range(10)
    ]
    years = MarkovModel(tables).total(dict.fromkeys(states, 1) | {"D": 0}, 0, cycles)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert years == pytest.approx((1 - (1 - risk) ** (cycles or np.inf)) / risk)
    assert peak < 0.2 * len(tables) * len(risk) * 61**2 * 8
