"""What a slider writes. tests/browser moves it."""

import io

import pytest
from bs4 import BeautifulSoup
from matplotlib.figure import Figure
from matplotlib.image import imread

from hazen_utils import plots

FRAMES = {month: plots.bars({"Well": 100 - month}, "Patients") for month in (12, 0, 6)}


def parsed(slider):
    return BeautifulSoup(slider._repr_html_(), "html.parser")


def test_every_frame_is_there_in_order_and_only_the_first_shows():
    page = parsed(plots.slider(FRAMES, "Month"))
    frames = page.select(".hazen-frame")
    assert [frame["data-name"] for frame in frames] == ["12", "0", "6"]
    assert [frame.img["alt"] for frame in frames] == [f.description for f in FRAMES.values()]
    assert [frame.has_attr("hidden") for frame in frames] == [False, True, True]
    assert [page.input[name] for name in ("min", "max", "aria-valuetext")] == ["0", "2", "12"]


def test_names_stay_text():
    name = '"><b>é & $1'
    page = parsed(plots.slider({name: FRAMES[0]}, name))
    assert page.b is None
    assert page.select_one(".hazen-frame-name").text == name
    assert page.select_one(".hazen-frame")["data-name"] == page.input["aria-label"] == name


def test_plain_text_describes_every_frame():
    assert repr(plots.slider(FRAMES, "Month")).splitlines() == [
        "Month 12: Patients: Well 88.",
        "Month 0: Patients: Well 100.",
        "Month 6: Patients: Well 94.",
    ]


def test_a_viewer_without_html_gets_the_first_frame_as_a_picture():
    picture = plots.slider(FRAMES, "Month")._repr_png_()
    assert picture == FRAMES[12]._repr_png_() != FRAMES[0]._repr_png_()
    assert imread(io.BytesIO(picture)).shape[1] == 518


@pytest.mark.parametrize(
    ("frames", "cause"),
    [
        ({}, "empty"),
        (list(FRAMES.values()), "The frames"),
        ({3: Figure()}, "Frame 3 is not"),
        ({1: FRAMES[0], "1": FRAMES[6]}, "same name"),
    ],
)
def test_bad_input_names_its_cause(frames, cause):
    with pytest.raises(ValueError, match=cause):
        plots.slider(frames, "Month")
