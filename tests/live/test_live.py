"""Sliders, charts and experiments."""

import json
import re
import sys

import pytest

from hazen_utils import live
from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.book.notebooks import Cell, written
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.course.exercise_files import lesson_file
from hazen_utils.page.replies import reply_to
from hazen_utils.user_error import UserError
from tests.the_course import COURSE

HOSTILE = '<img src=x onerror="alert(1)">'


def share(of, among):
    return live.bars({HOSTILE: of / among}, HOSTILE), f"{of} in {among} is {of / among:.0%}."


@pytest.fixture
def shares():
    of = live.Slider(HOSTILE, live.steps(0, 10, 5), start=1)
    among = live.Slider("Among", {HOSTILE: 10, "none": 0}, start=HOSTILE)
    return live.experiment("x.share", share, of=of, among=among)


def test_a_slider_has_both_its_ends_and_its_exact_base_case():
    assert live.steps(0.1, 0.4, 0.1) == [0.1, 0.2, 0.3, 0.4]
    slider = live.Slider("Risk", live.steps(0, 0.02, 0.01), start=0.0083, shown="{:.0%}")
    assert (slider.names, slider.values) == (["0%", "1%", "2%"], [0, 0.0083, 0.02])
    assert slider.start == 1


def test_a_notebooks_widgets_follow_each_move_and_show_an_error(shares):
    _, of, _, among, result = shares._widgets().children
    assert "1 in 10 is 10%." in result.value
    of.index = 2
    assert "5 in 10 is 50%." in result.value
    among.index = 1
    assert result.value.startswith("ZeroDivisionError")


def test_without_widgets_there_is_the_base_case_and_its_text_stays_text(shares, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    shown = shares._repr_mimebundle_()
    assert set(shown) == {"text/html", "text/plain"}
    assert "is 10%." in shown["text/html"] and "pip install ipywidgets" in shown["text/html"]
    marks = {"horizontal": {HOSTILE: 1}, "vertical": {HOSTILE: 1}, "points": {HOSTILE: (1, 1)}}
    chart = live.lines([0, 2], {HOSTILE: [0, 2], "": [1, 1]}, HOSTILE, HOSTILE, **marks)
    assert "<img" not in shown["text/html"] + chart._repr_html_()


def test_lines_are_drawn_to_scale_with_a_gap_for_a_missing_value():
    ys, marks = [0, 10, float("nan"), 40], {"In": (2, 10), "Out": (9, 10)}
    chart = live.lines([0, 1, 2, 4], {"A": ys}, "x", "y", y_range=(0, 40), points=marks)
    assert 'd="M0.00 100.00L25.00 75.00M100.00 0.00"' in chart.drawing
    assert re.findall(r'cx="(.*?)" cy="(.*?)"', chart.drawing) == [("50.00%", "75.00%")]
    assert chart.description == "y against x. A goes from 0 to 40. Marked at 2: In."
    assert "from 0 to 5 to 1." in live.lines([0, 1, 2], {"A": [0, 5, 1]}, "x", "y").description


def test_bars_start_at_zero_and_stop_at_the_limits():
    chart = live.bars({"Up": 1, "Down": -1, "Far": 99}, "Gain", limits=(-2, 6))
    bars = re.findall(r'<rect x="([\d.]+)%" width="([\d.]+)%"', chart.drawing)
    assert bars == [("25.00", "12.50"), ("12.50", "12.50"), ("25.00", "75.00")]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: live.steps(1, 0, 0.1), "high end above"),
        (lambda: live.Slider("Age", {"Young": 1, "Old": 2}, start="Any"), "'Age'.*start at one"),
        (lambda: live.experiment("x.y", share, of=3), "a live.Slider for each"),
        (lambda: live.lines([1, 2], {"A": [1]}, "x", "y"), "each of the 2 values"),
        (lambda: repr(live.experiment("x.y", dict, a=live.Slider("", [1], 2))), "and a sentence"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def files_for(folder, result):
    sources = [
        "import scipy\nfrom hazen_utils import live",
        "PRICE, UNUSED = int(scipy.special.comb(4, 2)), 0",
        "def cost(days):\n    return PRICE * days",
        f"def stay(days):\n    return live.bars({{'Cost': days}}, ''), str({result})\n"
        "live.experiment('x.stay', stay, days=live.Slider('Days', [1, 7], start=1))",
    ]
    cells = [Cell(0, "# X", "markdown"), *(Cell(0, source) for source in sources)]
    places.write_files(folder, {"solutions/x.ipynb": written(cells)})
    return lesson_file(Catalogue(Book(folder)).keys["x"])


def test_the_page_is_sent_just_what_an_experiment_reads(tmp_path):
    sent = files_for(tmp_path, "cost(days)")["x.stay.json"].decode()
    assert [*json.loads(sent)["values"], *json.loads(sent)["code"]] == ["PRICE", "live", "cost"]
    reply = reply_to(json.dumps({"experiment": sent, "places": [1]}), print)
    assert json.loads(reply)["words"] == "42"


def test_an_experiment_that_no_page_could_run_is_refused(tmp_path):
    with pytest.raises(UserError, match=r"x.ipynb: the experiment in cell 6 uses `scipy`"):
        files_for(tmp_path, "scipy.special.comb(days, 1)")


@pytest.mark.parametrize("stem", [stem for stem, key in COURSE.keys.items() if key.exercises])
def test_every_chapter_has_a_prediction_then_an_experiment_then_the_reason(stem):
    chapter = COURSE.chapters[stem]
    cells = chapter.exercise_cells
    [heading] = [cell.number for cell in cells if "## Predict, then experiment" in cell.source]
    asked = next(q.cell.number for q in chapter.questions if q.cell.number > heading)
    tried = next(cell.number for cell in chapter.experiments.values() if cell.number > heading)
    explained = next(cell.number for cell in cells[heading:] if "<details>" in cell.source)
    assert asked < tried < explained
    assert not any("plots.slider" in cell.source for cell in cells)
