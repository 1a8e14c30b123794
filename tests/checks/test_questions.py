"""Questions: the verdicts, the faults that an author can make, and the course's own."""

import re
import statistics
from collections import Counter

import numpy as np
import pytest

from hazen_utils import ask
from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.book.notebooks import Cell, written
from hazen_utils.checks import ready_made
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.user_error import UserError
from tests.the_course import COURSE

CELLS = [
    ("markdown", "# A quiz"),
    ("markdown", "## Rates\n\n**Question.** Which can pass 1?\n\n- **A.** A risk\n- **B.** A rate"),
    ("code", 'ask("x.limit", answer="B")'),
    ("markdown", "**Question.** How many are left?"),
    ("code", '# the working\nask("x.left", answer=1000 * 0.9**2)'),
]
KEY = """\
from hazen_utils.checks import Question

QUESTIONS = [
    Question("x.left", "Twice 0.9.", {800: "Not added."}, within=1, unit="men", hint="Multiply."),
    Question("x.limit", "It has no limit.", {"A": "A risk is a probability."}),
]
"""


def book_in(folder, old="", new=""):
    cells = [Cell(0, text.replace(old, new), kind) for kind, text in CELLS]
    files = {"x.ipynb": written(cells), "keys/x.py": KEY.replace(old, new).encode()}
    places.write_files(folder / "solutions", files)
    return Catalogue(Book(folder))


@pytest.fixture(params=["author", "learner"])
def said(request, tmp_path, monkeypatch, capsys):
    """An author's `ask` reads the key's code, and a learner's finds it as data."""
    key = book_in(tmp_path / "author").keys["x"]
    places.write_files(tmp_path / "learner" / ready_made.FOLDER, ready_made.files_of(key))
    monkeypatch.chdir(tmp_path / request.param)

    def said(*arguments):
        ask(*arguments)
        return capsys.readouterr().out.strip()

    return said


def test_a_choice(said):
    assert said("x.limit").endswith('Replace `None` with one of `"A"`, `"B"`, with its quotes.')
    for answer in ("B", "b", " (B) ", "B."):
        assert said("x.limit", answer) == "✓ Right. You answered B. It has no limit."
    assert said("x.limit", "A") == "↺ A common mistake. You answered A. A risk is a probability."
    for answer in ("C", "AB", "", 1, ["B"], np.array([1, 2]), True):
        assert said("x.limit", answer).startswith("⚠ Error. That is not an answer")


def test_a_number(said):
    assert "a number (men)" in said("x.left") and "810" not in said("x.left")
    for answer in (810, 809, 811.0, "810", np.float64(810)):
        assert re.fullmatch(r"✓ Right. You answered 8\d\d men. Twice 0.9.", said("x.left", answer))
    assert said("x.left", 800.5).endswith("You answered 800.5 men. Not added.")
    assert said("x.left", 811.01).endswith("That is too high. Multiply.")
    assert said("x.left", -3).endswith("That is too low. Multiply.")
    for answer in ("B", float("nan"), float("inf"), 10**400, True, [810], 1j):
        assert said("x.left", answer).startswith("⚠ Error. That is not an answer")


def test_an_unknown_question(said):
    assert all("no such question" in said(id_, "A") for id_ in ("x.other", "c4.trace", None))


def test_learners_get_neither_the_answer_nor_its_working(tmp_path):
    cells = book_in(tmp_path).chapters["x"].exercise_cells
    code = [cell.source for cell in cells if cell.kind == "code"]
    assert code == ['ask("x.limit", answer=None)', 'ask("x.left", answer=None)']


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('answer="B"', "answer=None", r"x.ipynb: .*x.limit.*the right answer"),
        ("1000 * 0.9**2", "alive", r"x.ipynb: .*without variables"),
        ("# the working", "alive = 1", r"x.ipynb: .*a cell of its own"),
        ('answer="B"', 'answer="A"', r"x.py: in x.limit, .*but the answer, A"),
        ("- **B.** A rate", "- B. A rate", r"x.py: in x.limit, list the options"),
        ("- **B.** A rate", "- **B.** A rate\n- **C.** Both", r"x.py: in x.limit, .*explain each"),
        ("**Question.** How many are left?", "## Left", r"in x.left, .*end with the question"),
        ("within=1", "within=5", r"in x.left, .*could be both 800 and 810"),
        ("within=1", "within=-1", r"in x.left, `within` must be 0 or more"),
        ("{800:", '{"A":', r"in x.left, the answer is a number"),
        ('"Twice 0.9."', '""', r"in x.left, `right` must be a sentence"),
        ('Question("x.left"', 'Question("x.lfet"', r"disagree about ids.*x.lfet.*x.left"),
        ("QUESTIONS", "QUIZ", r"x.py must have a list like this: QUESTIONS"),
        ('ask("x.left"', 'ask("x.limit"', r'"x.limit" is used twice'),
    ],
)
def test_an_authors_fault_is_named(tmp_path, old, new, cause):
    with pytest.raises(UserError, match=cause):
        book_in(tmp_path, old, new)


@pytest.mark.parametrize("stem", COURSE.keys)
def test_a_chapter_asks_and_does_not_just_tell(stem):
    key = COURSE.keys[stem]
    assert len(key.questions) >= (3 if key.exercises else 9)
    assert all(id_.startswith(f"{key.chapter.label}.") for id_ in key.questions)
    prose = "\n".join(cell.source for cell in key.chapter.cells if cell.kind == "markdown")
    assert "<details>" not in prose.partition("## Quick questions")[2]
    for question in key.questions.values():
        explanations = [question.right, *question.wrong.values()]
        assert len(set(explanations)) == len(explanations), question.id
        assert not re.search(r"\*\*|\\[a-z]|\]\(", " ".join(explanations)), "It is plain text."
        assert question.letters or (question.hint and question.wrong), question.id


def test_the_right_option_cannot_be_told_by_its_place_or_its_length():
    choices = [
        (asked.options, key.questions[asked.id].answer)
        for key in COURSE.keys.values()
        for asked in key.chapter.questions
        if asked.options
    ]
    by_chance = statistics.mean(1 / len(options) for options, _ in choices)
    guesses = Counter(answer for _, answer in choices)
    for options, answer in choices:
        lengths = [len(text) for letter, text in options.items() if letter != answer]
        guesses["longest"] += len(options[answer]) > max(lengths)
        guesses["shortest"] += len(options[answer]) < min(lengths)
    assert max(guesses.values()) < 1.3 * by_chance * len(choices), guesses


def test_a_section_that_an_explanation_names_is_there():
    chapters = {each.label.upper(): each for each in COURSE.chapters.values()}
    questions = [each for key in COURSE.keys.values() for each in key.questions.values()]
    text = " ".join(" ".join([q.right, q.hint, *q.wrong.values()]) for q in questions)
    named = set(re.findall(r"\b([B-G]\d) \(([A-Z][a-z ].*?)\)", text))
    assert named
    for label, heading in named:
        prose = "\n".join(cell.source for cell in chapters[label].cells)
        assert re.search(rf"^#+ .*{re.escape(heading)}", prose, re.MULTILINE | re.I), (
            label,
            heading,
        )
