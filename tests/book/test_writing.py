import json
from pathlib import Path

import pytest

from hazen_utils.book.notebooks import Cell
from hazen_utils.book.writing import prompts_in, wording_of, written_in
from tests.the_course import COURSE

ANSWER = "**Advice**\n\nI lean to surgery. It is close: 2 in 100 die.\n\n| a | b |\n|---|---|"
TODAY = {
    prompt.id: chapter.exercise_cells
    for chapter in COURSE.chapters.values()
    for prompt in prompts_in(chapter.exercise_cells)
}
# The last cells of each chapter as it was released, from the one above the question.
ENDINGS = json.loads(Path(__file__).with_name("released_endings.json").read_bytes())
NOTEBOOKS = {name: [Cell(0, *cell) for cell in cells] for name, cells in ENDINGS.items()} | TODAY
PLAIN = ANSWER.removeprefix("**Advice**\n\n")


def prose(source, id="", *tags):
    return Cell(0, source, "markdown", id, tags)


def bare(cells):
    return [cell._replace(id="", tags=()) for cell in cells]


def rewritten(cells):
    return [
        cell._replace(source=f"*Quite new words for {cell.id} to say.*")
        if cell.kind == "markdown"
        else cell
        for cell in cells
    ]


def edited(cells, place, source):
    return [*cells[:place], cells[place]._replace(source=source), *cells[place + 1 :]]


def with_added(cells, place, *added):
    return [*cells[:place], *added, *cells[place:]]


def ways_to_answer(cells, id):
    [prompt] = [each for each in prompts_in(TODAY[id]) if each.id == id]
    ids = [cell.id for cell in cells]
    scratch = Cell(0, "icer = 1 / 2", id="scratch")
    if prompt.blank.id in ids:
        blank = ids.index(prompt.blank.id)
        question, placeholder = blank - 1, cells[blank].source
        yield edited(cells, blank, ANSWER), ANSWER
        yield edited(cells, blank, "*Operate.*"), "*Operate.*"
        yield edited(cells, blank, f"{placeholder}\n{ANSWER}"), ANSWER
        yield edited(cells, blank, f"{placeholder}Operate now."), "Operate now."
        yield edited(cells, blank, f"{placeholder[:-1]} Operate.*"), "Operate.*"
        yield edited(cells, blank, f"Operate now {placeholder}"), "Operate now"
        yield with_added(cells, blank + 1, scratch, Cell(0, ANSWER, "raw", "new")), ANSWER
        yield [*cells[:blank], prose(ANSWER, "new"), *cells[blank + 1 :]], ANSWER
        yield [*cells, prose("A note to myself", "new")], None
        merged = "\n\n".join([cells[question].source, PLAIN, cells[blank + 1].source])
        yield [*edited(cells, question, merged)[:blank], *cells[blank + 2 :]], PLAIN
    else:
        question = ids.index("ending")
        asked, rest = cells[question].source.split("\n\n", 1)
        for start in (f"{asked}\n\n", f"{asked} ", ""):
            yield edited(cells, question, f"{start}{ANSWER}\n\n{rest}"), ANSWER
        yield with_added(cells, question, prose(ANSWER, "new"), scratch), ANSWER
        split = edited(cells, question, f"{asked}\n\n{ANSWER}")
        yield [*split, prose(rest, "new")], ANSWER
    yield edited(cells, question, f"{cells[question].source}\n\n{PLAIN}"), PLAIN
    yield with_added(cells, question + 1, prose(ANSWER, "new")), ANSWER
    yield cells, None


@pytest.mark.parametrize("name", NOTEBOOKS)
@pytest.mark.parametrize("saved", [list, bare])
@pytest.mark.parametrize("chapter", [list, rewritten])
def test_an_answer_is_found_and_the_courses_prose_is_not(name, saved, chapter):
    id = name.split()[0]
    [prompt] = [each for each in prompts_in(TODAY[id]) if each.id == id]
    merged = [cell for cell in TODAY[id] if cell.number != prompt.blank.number + 1]
    wordings = (wording_of(prompt, cells) for cells in (TODAY[id], merged))
    to_add = [tuple(" ".join(sorted(prints)) for prints in each) for each in wordings]
    for cells, answer in ways_to_answer(NOTEBOOKS[name], id):
        assert written_in(saved(cells), chapter(TODAY[id])) == ({id: answer} if answer else {}), (
            f"If {id} was reworded, add to hazen_utils/book/released_prompts.py: {to_add}"
        )


@pytest.mark.parametrize("id", TODAY)
def test_a_release_newer_than_the_reader_shows_only_the_learners_words(id):
    newer = rewritten(TODAY[id])
    assert written_in(newer, TODAY[id]) == written_in(bare(newer), TODAY[id]) == {}
    blank = newer.index(prompts_in(newer)[0].blank)
    assert written_in(edited(newer, blank, ANSWER), TODAY[id]) == {id: ANSWER}


@pytest.mark.parametrize("saved", [list, bare])
def test_the_solutions_prose_is_not_the_learners(saved):
    chapters = COURSE.chapters.values()
    assert not any(written_in(saved(each.cells), each.exercise_cells) for each in chapters)


RUBRIC = "\n\n| Row | A full answer |\n|---|---|\n| Clear | can be read aloud to a patient |"
OWN_BOOK = [
    prose(f"Why does the sample cohort shrink?{RUBRIC}", "q1"),
    prose("*Write your answer here.*", "b1", "writing:s1.why"),
    prose(f"What would you tell the sample patient?{RUBRIC}", "q2"),
    prose("*Write your answer here.*", "b2", "writing:s1.advice"),
]


@pytest.mark.parametrize("saved", [list, bare])
def test_two_prompts_in_a_book_of_ones_own_stay_apart(saved):
    both = edited(edited(OWN_BOOK, 1, f"{OWN_BOOK[1].source}\nPeople die."), 3, "Rest.")
    assert written_in(saved(both), OWN_BOOK) == {"s1.why": "People die.", "s1.advice": "Rest."}
    assert written_in(saved(both[2:]), OWN_BOOK) == {"s1.advice": "Rest."}


@pytest.mark.parametrize("saved", [list, bare])
def test_an_instructors_earlier_wording_is_not_the_learners(saved):
    earlier = edited(OWN_BOOK, 0, f"Say why the cohort gets smaller.{RUBRIC}")
    assert written_in(saved(edited(earlier, 1, "*Your words go here.*")), OWN_BOOK) == {}
    assert written_in(saved(edited(earlier, 1, "Death.")), OWN_BOOK) == {"s1.why": "Death."}
