"""Written answers, from the notebook to the gradebook. Every name here is made up."""

import os

import pytest

from hazen_utils.book.notebooks import written
from hazen_utils.book.writing import prompts_in
from hazen_utils.grading.reports.written_answers import _worth
from tests.grading.classroom import rows, write_folder
from tests.the_course import COURSE

F1 = "f1_which_treatment"
CELLS = COURSE.chapters[F1].exercise_cells
HOSTILE = "=1+1 <img src=x> </div><script>document.title = 'run'</script>\n\n**Operate.**"
HEADINGS = "student,chapter,action,points,out_of,reason\n"
EXPORT = "Student,ID,F1\n" + "".join(
    f'"Sample, {name}",{id},\n' for id, name in enumerate(["Ann", "Ann", "Cy"], start=101)
)


def saying(text):
    [prompt] = prompts_in(CELLS)
    return written([c._replace(source=text) if c == prompt.blank else c for c in CELLS])


CLASS = {
    "sampleann_101_9001_f1.ipynb": saying(HOSTILE),
    "sampleann_102_9002_f1.ipynb": saying("Do not operate."),
    "samplecy_103_9003_f1.ipynb": written(CELLS),
}


@pytest.fixture
def run(filled, out):
    def run(files=CLASS):
        said = filled(files, EXPORT, column="F1")[1]
        return [row["F1"] for row in rows(out / "gradebook.csv")], said

    return run


def test_marks_typed_in_the_page_reach_the_gradebook_once(run, out, browser):
    spare = "Dev Sample,f1.advice,add,1,4,In another download\n"
    write_folder(out, {"written_marks.csv": (HEADINGS + spare).encode()})
    assert run()[0] == ["0", "0", "0"]
    page = browser.new_page()
    page.goto((out / "written_answers.html").as_uri())
    assert page.locator(".written").all_text_contents() == [HOSTILE, "Do not operate."]
    assert (page.title(), page.locator("img").count()) == ("Written answers", 0)
    assert page.get_by_role("cell", name="Plain words").is_visible()

    def save(name):
        with page.expect_download() as download:
            page.get_by_role("button", name="Save the marks").click()
        download.value.save_as(out / name)

    comment = '-1 for "jargon";\nbien écrit'
    page.get_by_label("Mark for Ann Sample (101)").fill("5")
    page.get_by_label("Comment for Ann Sample (101)").fill(comment)
    page.get_by_role("button").click()
    assert "Not saved" in page.get_by_role("status").text_content()
    page.get_by_label("Mark for Ann Sample (101)").fill("2.5")
    page.get_by_label("Mark for Ann Sample (102)").fill("4")
    page.reload()
    save("written_marks.csv")
    saved = rows(out / "written_marks.csv")
    assert [row["reason"] for row in saved] == ["In another download", f"'{comment}", ""]
    for _ in range(2):
        marks, said = run()
        assert marks == ["2.5", "4", "0"] and "Hand marks add 4 to the maximum for f1." in said
    assert {row["max_score"] for row in rows(out / "grades.csv")} == {str(COURSE.points_of(F1) + 4)}

    page.reload()
    page.get_by_label("Mark for Ann Sample (102)").fill("3")
    save("written_marks (1).csv")
    marks, said = run()
    assert marks == ["2.5", "3", "0"] and "marks the same answer (3 of 4)" in said
    page.goto((out / "feedback/sampleann_101.html").as_uri())
    assert page.locator(".written").text_content() == HOSTILE
    assert f"2.5 of 4. {comment}" in page.locator("main").text_content()


def test_answers_are_safe_in_a_spreadsheet_and_a_blank_one_is_no_reason_to_look(run, out):
    assert "Need a human look: 0." in run()[1]
    texts = [row["text"] for row in rows(out / "written_answers.csv")]
    assert texts == [f"'{HOSTILE}", "Do not operate.", ""]
    write_folder(out, {"adjustments.csv": f"{HEADINGS}101,f1.advice,add,2,4,".encode()})
    run()
    assert ["no hand mark" in r["notes"] for r in rows(out / "grades.csv")] == [False, True, False]


def test_a_pasted_picture_does_not_fill_the_page(run, out):
    run({"samplecy_103_9003_f1.ipynb": saying(f"See ![](data:image/png;base64,{'A+/' * 999}=)")})
    assert rows(out / "written_answers.csv")[0]["text"] == "See ![](a picture)"


def test_the_newest_file_of_marks_counts(run, out):
    for age, (name, points) in enumerate([("written_marks", 3), ("written_marks (1)", 1)]):
        write_folder(out, {f"{name}.csv": f"{HEADINGS}101,f1.advice,add,{points},4,".encode()})
        os.utime(out / f"{name}.csv", (0, 1e9 - age))
    assert run()[0] == ["3", "0", "0"]


def test_a_mark_in_both_the_old_form_and_the_new_is_told(run, out):
    lines = "".join(f"{id},{what},add,2,4,\n" for id in (101, 102) for what in ("f1", "f1.advice"))
    write_folder(out, {"adjustments.csv": (HEADINGS + lines).encode()})
    run()
    assert "Was a mark entered twice" in rows(out / "grades.csv")[0]["notes"]


def test_words_in_another_attempt_are_shown_and_a_change_after_marking_is_told(run, out):
    write_folder(out, {"adjustments.csv": f"{HEADINGS}103,f1.advice,add,0,4,".encode()})
    run()
    run({"samplecy_103_9000_f1.ipynb": saying("Wait and see.")})
    assert "f1.advice has changed since the last run" in rows(out / "grades.csv")[2]["notes"]
    for page in ("written_answers.html", "feedback/samplecy.html"):
        assert "Wait and see." in (out / page).read_text("utf-8")


def test_each_of_the_courses_rubrics_gives_its_maximum():
    prompts = [p for each in COURSE.chapters.values() for p in prompts_in(each.exercise_cells)]
    worth = {prompt.id: _worth(prompt.question.source) for prompt in prompts}
    assert worth == {"e2.recommendation": 10, "f1.advice": 4, "f2.advice": 3}
