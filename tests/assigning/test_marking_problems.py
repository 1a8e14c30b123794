"""`hazen grade --assignment`. Every name here is made up."""

import html
import json
from pathlib import Path

import pytest

from hazen_utils.problems.assignment import Assignment
from hazen_utils.user_error import UserError
from tests.assigning.sample_class import CANVAS, answered, assign, right_answers
from tests.grading.classroom import grade, rows, write_folder

ANN, BEN, CHLOE = "7101", "7102", "7103"


@pytest.fixture
def work(tmp_path):
    assign(tmp_path, CANVAS)
    return tmp_path / "set"


@pytest.fixture
def graded(tmp_path):
    """Grade some files, and return each row of grades.csv by its file."""

    def graded(files, *options):
        source = write_folder(tmp_path / "class", files)
        assert (
            grade(source, "--out", tmp_path / "marks", "--assignment", tmp_path / "set", *options)
            == 0
        )
        return {row["file"]: row for row in rows(tmp_path / "marks" / "grades.csv")}

    return graded


def feedback(tmp_path, name):
    return html.unescape((tmp_path / "marks" / "feedback" / f"{name}.html").read_text("utf-8"))


@pytest.mark.parametrize(
    "name",
    [
        "sampleann_7101_55_7102.ipynb",
        "Ann Sample_12_assignsubmission_file/7102.ipynb",
        "Problem_asample_attempt_2026-03-01-09-30-00_7102.ipynb",
        "11-70 - Ann Sample - Mar 1, 2026 930 AM - 7102.ipynb",
        "7101.ipynb",
        "700101 (1).ipynb",
        "asample/mine.ipynb",
    ],
)
def test_who_handed_it_in_decides_whose_problem_it_is(name, work, graded):
    [row] = graded({name: answered(work, BEN, right_answers(work, ANN))}).values()
    assert (row["score"], row["max_score"], row["name"]) == ("14", "14", "Ann Sample")
    assert row["notes"] == ""


def test_a_classmates_work_earns_next_to_nothing_and_only_the_instructor_is_told(
    work, graded, tmp_path
):
    anns = right_answers(work, ANN) | {"problem.treatment": None}
    files = {"7101.ipynb": answered(work, ANN), "7102.ipynb": answered(work, BEN, anns)}
    found = graded(
        files | {"7103.ipynb": answered(work, ANN, anns), "9.ipynb": files["7101.ipynb"]}
    )
    ann, ben, chloe, stranger = (found[f"{id_}.ipynb"] for id_ in (ANN, BEN, CHLOE, 9))
    assert (ann["score"], ann["notes"]) == ("14", "")
    assert max(int(ben["score"]), int(chloe["score"])) <= 2  # a number can fit by chance
    assert "do fit the one that was set for Ann Sample (7101)" in ben["notes"]
    assert (
        "may have typed the wrong id. For that problem, these answers would earn 13"
        in chloe["notes"]
    )
    assert (stranger["score"], "roster" in stranger["notes"]) == ("", True)
    assert "Ann" not in feedback(tmp_path, BEN) + feedback(tmp_path, CHLOE)


def test_feedback_names_the_mistake_and_shows_the_model(work, graded, tmp_path):
    problem = Assignment.read(work).students[ANN].problem
    c3, c7 = problem.parts[2], problem.parts[6]
    answers = right_answers(work, ANN) | {c3.id: f"{c3.answer} / 12", c7.id: "1e6"}
    answers |= {"problem.c1": None, "problem.treatment": '"Q"'}
    [row] = graded({"7101.ipynb": answered(work, ANN, answers)}).values()
    assert row["score"] == "8"
    table = {
        r["exercise"]: (r["status"], r["mistake"]) for r in rows(tmp_path / "marks/exercises.csv")
    }
    assert table[c3.id] == ("mistake", "years given for months")
    others = [table[id_][0] for id_ in ("problem.c1", "problem.c2", c7.id, "problem.treatment")]
    assert others == ["not attempted", "right", "wrong", "error"]
    page = feedback(tmp_path, ANN)
    for shown in ("you give years", f"The answer: {c7.answer:g}", "<svg", "years_with(r)"):
        assert shown in page


def test_answers_that_use_variables_are_worked_out(work, graded, warm_kernels, tmp_path):
    right = right_answers(work, ANN)
    code = f"import numpy as np\nL = np.float64({right['problem.c3']})\n"
    code += f"best = {right['problem.treatment']}"
    answers = right | {"problem.c3": "L", "problem.treatment": "best.lower()"}
    answers |= {
        "problem.c4": "lost",
        "problem.c5": "lost",
        "problem.c6": "2 * L",
        "problem.c7": "3,5",
    }
    notebook = json.loads(answered(work, ANN, answers, working=code))
    for cell in notebook["cells"]:
        if (id_ := cell["id"].replace("-", ".")) in ("problem.c4", "problem.c6"):
            cell["outputs"] = [{"output_type": "stream", "text": f"You answered {right[id_]}."}]
        elif id_ == "problem.c2":
            cell["cell_type"] = "markdown"  # by one slip of a key
    for _ in range(2):  # the second time, from the stored marks
        [row] = graded({"7101.ipynb": json.dumps(notebook).encode()}).values()
        assert row["score"] == "8"
        assert "The code for `problem.c4` did not run here" in row["notes"]
        assert "could be read for `problem.c5`, `problem.c7`." in row["notes"]
        assert "does not give its saved answer to `problem.c6`." in row["notes"]
    assert "answer=lost)\nNameError" in feedback(tmp_path, ANN)
    assert "answer=3,5)\nSyntaxError" in feedback(tmp_path, ANN)


def test_marks_that_a_slip_may_have_cost_are_pointed_out(work, graded):
    right = right_answers(work, ANN)
    answers = right | {"problem.c3": f"1000 * {right['problem.c3']}"}
    stray = {"problem-c7": f'ask("problem.c7", {right["problem.c7"]})\nask("problem.c2", 0.9)'}
    [row] = graded({"7101.ipynb": answered(work, ANN, answers, **stray)}).values()
    assert row["score"] == "10"
    assert "different answers to `problem.c2`. The last one counts" in row["notes"]
    assert "`problem.c3` is out by a factor of 1,000" in row["notes"]


def test_work_from_another_folder_is_not_marked_in_silence(work, graded, tmp_path):
    (other := tmp_path / "other").mkdir()
    assign(other, CANVAS, secret="another")
    files = {f"{id_}.ipynb": answered(other / "set", id_) for id_ in (ANN, BEN, CHLOE)}
    [row] = graded({"7101.ipynb": files["7101.ipynb"]}).values()
    assert "not in this assignment" in row["notes"]
    with pytest.raises(UserError, match="None of these notebooks was set from"):
        graded(files)


def test_each_week_is_marked_as_it_was_set(tmp_path, graded):
    files = {}
    for week, chapters in enumerate(["c1-c2", "c1-c4"]):
        assign(tmp_path, CANVAS, "--chapter", chapters)
        files[f"sampleann_7101_{week}_mine.ipynb"] = answered(tmp_path / "set", ANN)
    files["sampleben_7102_3_mine.ipynb"] = answered(tmp_path / "set", BEN, title="")
    export = write_folder(tmp_path, {"export.csv": CANVAS.replace("Problem", "C1-C4").encode()})
    found = graded(files, "--gradebook", export / "export.csv", "--column", "C1-C4", "--scale")
    assert [(row["chapter"], row["score"], row["max_score"]) for row in found.values()] == [
        ("challenges_c1-c2", "3", "3"),
        *[("challenges_c1-c4", "7", "7")] * 2,
    ]
    assert [row["C1-C4 (55)"] for row in rows(tmp_path / "marks/gradebook.csv")][1:] == [
        "14",
        "14",
        "",
    ]


def test_a_gradebook_links_a_platforms_ids_to_a_plain_list(tmp_path, graded):
    assign(tmp_path, "bsample\nasample\n")
    files = {"sampleann_7101_55_mine.ipynb": answered(tmp_path / "set", "asample")}
    assert [row["score"] for row in graded(files).values()] == [""]
    export = write_folder(tmp_path, {"export.csv": CANVAS.encode()}) / "export.csv"
    found = graded(files, "--gradebook", export, "--column", "Problem")
    assert [row["score"] for row in found.values()] == ["14"]


def test_advice_is_marked_by_hand_beside_the_students_own_results(tmp_path, graded):
    assign(tmp_path, CANVAS, "--set", "economics")
    files = {"7101.ipynb": answered(tmp_path / "set", ANN, advice="<b>Do not</b> buy it.")}
    lines = "student,chapter,action,points,out_of\n"
    lines += "7101,problem.advice,add,2,3\n7101,economics,deduct,1,\n"
    write_folder(tmp_path / "marks", {"adjustments.csv": lines.encode()})
    [row] = graded(files).values()
    assert (row["score"], row["max_score"]) == ("13", "15")
    page = (tmp_path / "marks" / "written_answers.html").read_text("utf-8")
    assert "&lt;b&gt;Do not&lt;/b&gt; buy it." in page
    assert right_answers(tmp_path / "set", ANN)["problem.icer"] in page


def test_an_answer_of_0_is_shown_beside_the_advice(tmp_path, graded):
    assign(tmp_path, CANVAS, "--set", "economics")
    zeros = dict.fromkeys(right_answers(tmp_path / "set", ANN), 0)
    graded({"7101.ipynb": answered(tmp_path / "set", ANN, zeros, advice="Buy it.")})
    page = (tmp_path / "marks" / "written_answers.html").read_text("utf-8")
    assert page.count("Their answer: 0") == 2


def test_the_wrong_folder_is_explained(work, tmp_path):
    source = write_folder(tmp_path / "class", {"7101.ipynb": answered(work, ANN)})
    grade(source, "--out", tmp_path / "marks")
    assert "--assignment" in rows(tmp_path / "marks" / "grades.csv")[0]["notes"]
    with pytest.raises(UserError, match="not its handout"):
        grade(source, "--out", tmp_path / "marks", "--assignment", work / "handout")
    with pytest.raises(UserError, match="The handout is published"):
        grade(source, "--out", work / "handout" / "marks", "--assignment", work)


def test_a_folder_of_format_1_is_marked_as_it_was_set(tmp_path):
    """Never edit these files: they are what a release wrote."""
    folder = Path(__file__).with_name("format_1")
    grade(folder / "handed_in", "--out", tmp_path, "--assignment", folder)
    assert [(r["chapter"], r["score"]) for r in rows(tmp_path / "grades.csv")] == [
        ("challenges", "12")
    ]
    assert "years given for months" in (tmp_path / "exercises.csv").read_text("utf-8")
