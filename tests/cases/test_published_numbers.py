import pytest

from hazen_utils import life_table
from hazen_utils.book import places
from hazen_utils.cases import cancer_aids
from hazen_utils.cases.all_results import MADE_UP_CHAPTERS, all_replications
from hazen_utils.cases.published import Published
from tests.the_course import CHAPTERS, EXERCISES

ROWS = all_replications()


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row.chapter} {row.what}")
def test_a_figure_matches_unless_the_table_says_why_not(row):
    assert row.published.matches(row.computed) != bool(row.why_different)


def test_every_chapter_and_every_published_target_is_in_the_table():
    chapters = {stem.split("_")[0].upper() for stem in CHAPTERS}
    assert {row.chapter for row in ROWS} == chapters - set(MADE_UP_CHAPTERS)
    targets = {exercise.target.published for exercise in EXERCISES.values()} - {None}
    assert targets | set(cancer_aids.PUBLISHED.values()) <= {row.published for row in ROWS}


@pytest.mark.parametrize("chapter", MADE_UP_CHAPTERS)
def test_the_page_says_why_a_chapter_has_no_row(chapter):
    page = (places.root() / "docs/published_numbers.md").read_text(encoding="utf-8")
    assert f"{chapter} has no row" in page


@pytest.mark.parametrize(
    ("printed", "computed", "matches"),
    [
        ("90.473", 90.47349, True),
        ("90.473", 90.47221, False),
        ("89.70", 89.704, True),
        ("89.70", 89.71, False),
        ("630", 630.6, False),
        ("630", float("nan"), False),
    ],
)
def test_the_tolerance_is_half_a_unit_of_the_last_printed_digit(printed, computed, matches):
    assert Published(printed, "a source").matches(computed) is matches


@pytest.mark.parametrize(
    ("table", "months"), [("white_male_1979_81", 83.21), ("white_male_1989_91", 85.10)]
)
def test_lifetimes_with_a_life_table(table, months):
    lifetime = cancer_aids.ageing_model(table).value(cancer_aids.quality())["Well"]
    assert lifetime == pytest.approx(months, abs=0.005)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: cancer_aids.markov_model(cancr=0.1), "cancr"),
        (lambda: cancer_aids.markov_model(aids=1.5), "aids"),
        (lambda: cancer_aids.stochastic_tree(aids=-1), "aids"),
        (lambda: cancer_aids.ageing_model(die_other=0.1), "life table"),
        (lambda: life_table("men"), "men"),
    ],
)
def test_a_bad_change_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
