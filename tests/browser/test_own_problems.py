"""A sample class, from roster to gradebook on one shared computer, and the practice page."""

import hashlib
import json

import pytest

from hazen_utils.problems.assignment import Assignment
from tests.assigning.sample_class import CANVAS, answered, assign
from tests.browser.answering import downloaded, load
from tests.browser.detectors import barriers
from tests.browser.visiting import PHONE, Tab, serve
from tests.grading.classroom import grade, rows


@pytest.fixture(scope="module")
def work(site, tmp_path_factory):
    """The site comes first, as its build has fetched Python for the browser."""
    assign(folder := tmp_path_factory.mktemp("class"), CANVAS, "--chapter", "c1-c2")
    assign(folder, CANVAS, "--chapter", "c1-c7")
    return folder / "set"


@pytest.fixture(scope="module")
def tab(browser, work):
    with serve(work) as server, Tab(browser, f"{server.url}handout/", PHONE) as tab:
        yield tab


def enter(page, id_):
    page.get_by_label("Your id").fill(id_)
    page.get_by_role("button", name="Open my problem").dblclick()


def press(page, name):
    page.get_by_role("button", name=name).click()


def answer(page, id_, value):
    question = page.locator(f'[data-question="{id_}"]')
    if value in ("A", "B"):
        question.locator(f"[value={value}]").check()
    else:
        question.get_by_role("textbox").fill(str(value))
    press(question, "Check")
    return question.locator(".hazen-check").inner_text()


def run(page, code):
    page.get_by_label("Your code").fill(code)
    press(page, "Run")
    return page.locator(".hazen-printed:not(:empty)").inner_text()


def test_from_the_roster_to_the_gradebook(tab, work, tmp_path, warm_kernels):
    page, students = tab.open(""), Assignment.read(work).students
    ann, ben = students["7101"].problem, students["7102"].problem
    enter(page, "nobody")
    page.get_by_text("There is no problem for that id").wait_for()

    # Ann works it out in the page.
    enter(page, " ASample ")
    printed = run(page, ann.solution).splitlines()[-9:]
    verdicts = [
        answer(page, p.id, line.split()[-1])
        for p, line in zip(ann.parts[:7], printed, strict=False)
    ]
    verdicts.append(answer(page, ann.parts[7].id, ann.parts[7].answer))
    assert all(each.startswith("✉ Noted. You answered") for each in verdicts)
    assert barriers(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
    anns = downloaded(page, tmp_path / "class")
    assert "ZeroDivisionError" in run(page, "1 / 0")
    page.get_by_label("Questions").select_option("Your own patient: C1 to C2")
    page.get_by_text("You have answered 2 of 2.").wait_for()
    assert "Choose that under Questions" in load(page, anns)

    # Ben sits down after her. He takes one answer back, and one is in years.
    press(page, "Use another id")
    enter(page, "700102")
    page.get_by_text("You have answered 0 of 8.").wait_for()
    assert "1 / 0" not in page.get_by_label("Your code").input_value()
    assert "another student's problem" in load(page, anns)
    (mine := tmp_path / "mine.ipynb").write_bytes(answered(work, "7102", title="", working="x = 1"))
    assert load(page, mine).startswith("Loaded 9 answers")
    assert page.get_by_label("Your code").input_value() == "x = 1"
    assert answer(page, "problem.c3", ben.parts[2].answer / 12).startswith("✉ Noted")
    assert "would earn nothing" in answer(page, "problem.c4", '12 "or so"')
    page.reload()
    page.get_by_text("You have answered 7 of 8.").wait_for()
    assert page.locator('[data-question="problem.c4"] input').input_value() == '12 "or so"'
    downloaded(page, tmp_path / "class")
    press(page, "Clear this computer")
    press(page.get_by_role("dialog"), "Delete my work")

    # Chloé hands in Ann's notebook.
    (tmp_path / "class" / "csample.ipynb").write_bytes(anns.read_bytes())
    enter(page, "7101")
    page.get_by_text("You have answered 8 of 8.").wait_for()
    kept = page.evaluate("Object.keys(localStorage)")
    assert {name.split(":")[2] for name in kept} == {students["7101"].code}
    assert tab.problems == []

    export, marks = work.parent / "roster.csv", tmp_path / "marks"
    options = ["--assignment", work, "--gradebook", export, "--column", "Problem"]
    grade(tmp_path / "class", "--out", marks, *options)
    scores = [int(row["Problem (55)"]) for row in rows(marks / "gradebook.csv")]
    assert (scores[:3], scores[3] <= 3) == ([14, 14, 10], True)
    notes = {row["name"]: row["notes"] for row in rows(marks / "grades.csv")}
    assert notes["Ann Sample"] == ""
    assert "could be read for `problem.c4`" in notes["Ben Sample"]
    assert "set for Ann Sample" in notes["Chloé Sample"]


def test_the_pages_digest_is_pythons(tab):
    texts = ["", "é" * 28, *("x" * length for length in (55, 56, 64, 200))]
    found = tab.open("").evaluate("texts => texts.map(hazenSha256)", texts)
    assert found == [hashlib.sha256(text.encode()).hexdigest() for text in texts]


def test_practice_gives_verdicts_at_once_and_a_new_patient_on_request(browser, served):
    def patient():
        stored = page.evaluate("HazenAnswers.get('problem.practice').code")
        return json.loads(stored)

    with Tab(browser, served, PHONE, "dark") as tab:
        page = tab.open("docs/practice.html")
        press(page, "New patient")
        page.get_by_role("heading", name="The brief").wait_for()
        first = patient()
        c3 = first["questions"][2]
        assert "That is what you get if you give years" in answer(page, c3["id"], c3["answer"] / 12)
        assert "too high" in answer(page, c3["id"], 1e6)
        assert answer(page, c3["id"], c3["answer"] * 1.0009).startswith("✓ Right")
        page.get_by_text("show the worked model").click()
        assert page.locator("[data-practice] img").evaluate("image => image.naturalWidth") > 0
        assert barriers(page) == []

        page.get_by_label("Kind of problem").select_option("economics")
        press(page, "New patient")
        press(page.get_by_role("dialog"), "Start again")
        page.locator('[data-question="problem.icer"]').wait_for()
        icer = run(page, patient()["solution"]).splitlines()[-2].split()[-1]
        assert answer(page, "problem.icer", icer).startswith("✓ Right")
        page.reload()
        assert page.locator("[data-question] .hazen-check").inner_text().startswith("✓ Right")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
        assert tab.problems == []
