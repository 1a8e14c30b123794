"""A second run, and a second import, must lose nothing. Every name here is made up."""

import pytest

from tests.grading.classroom import FULL, NOTHING, RIGHT, grade, rows, write_folder

ANN = {"Ann Sample.ipynb": RIGHT}
HEADINGS = b"student,chapter,action,points,out_of,reason\n"


@pytest.mark.parametrize(
    ("export", "copy"),
    [
        (
            "Student,ID,SIS Login ID,Section,Notes,Quiz (1),Homework (2),Final Score\r\n"
            "  Points Possible,,,,,5,7,(read only)\r\n"
            '"Sample, Ann",1,ann,"A\nB",Old,3,,9\r\n"Sample, Ben",2,ben,A,,,,\r\n'
            '"Sample, Cy",3,cy,A,,,4,',
            "Student,ID,SIS Login ID,Section,Homework (2)\r\n  Points Possible,,,,7\r\n"
            '"Sample, Ann",1,ann,"A\nB",{}\r\n',
        ),
        (
            "Last Name\tFirst Name\tUsername\tAvailability\tQuiz [Total Pts: 5 Score] |1\t"
            "Homework [Total Pts: 7 Score] |2\tFeedback to Learner\n"
            "Sample\tAnn\tann\tYes\t3\t\tOld\nSample\tBen\tben\tYes\t\t\t\n",
            "Last Name\tFirst Name\tUsername\tAvailability\tHomework [Total Pts: 7 Score] |2\n"
            "Sample\tAnn\tann\tYes\t{}\n",
        ),
        (
            "Username,Last Name,First Name,Homework Points Grade,Quiz Points Grade,"
            "End-of-Line Indicator\n#ann,Sample,Ann,,3,#\n#ben,Sample,Ben,,,#\n",
            "Username,Last Name,First Name,Homework Points Grade,End-of-Line Indicator\n"
            "#ann,Sample,Ann,{},#\n",
        ),
        (
            "First name,Last name,Quiz: One (Real),Assignment: Homework (Real),Last downloaded\n"
            "Ann,Sample,3,-,1772000000\nBen,Sample,-,-,1772000000\n",
            "First name,Last name,Assignment: Homework (Real),Last downloaded\n"
            "Ann,Sample,{},1772000000\n",
        ),
    ],
    ids=["Canvas", "Blackboard", "Brightspace", "Moodle"],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_platform_is_given_no_old_cell(export, copy, encoding, filled, out):
    whole, said = filled(ANN, export.encode(encoding))
    assert (out / "marks_to_import.csv").read_bytes() == copy.format(FULL).encode(encoding)
    assert f"to upload is {out / 'marks_to_import.csv'}" in said
    assert "Quiz" in whole.decode(encoding)
    filled(ANN, "Name,Homework\nAnn Sample,\n")
    assert not (out / "marks_to_import.csv").exists()


def test_a_mark_entered_since_is_kept_and_one_of_ours_is_replaced(filled):
    export = "Name,Homework\nAnn Sample,{}\nBen Sample,{}\nCy Sample,{}\n"
    first = ANN | {"Ben Sample.ipynb": NOTHING}
    assert "The export is the same" not in filled(first, export.format("", "", ""))[1]
    assert "export the gradebook again" in filled(first, export.format("", "", ""))[1]
    late = {"Ben Sample.ipynb": RIGHT, "Cy Sample.ipynb": RIGHT}
    for _ in range(2):
        content, said = filled(late, export.format("2.5", "0.00", 1))
        assert content.decode() == export.format("2.5", FULL, 1)
        assert "Ann Sample has 2.5, which somebody entered after an earlier run" in said
    assert filled(late, export.format("", FULL, 1))[0].decode() == export.format(FULL, FULL, 1)


@pytest.fixture
def run(tmp_path, out, marked, capsys):
    def run(folder, files, *options):
        grade(write_folder(tmp_path / folder, files), "--out", out, *options)
        return rows(out / "grades.csv")[0], capsys.readouterr().out

    return run


@pytest.mark.parametrize("from_an_earlier_release", [False, True])
def test_a_score_that_falls_is_told_until_it_is_set(from_an_earlier_release, run, out):
    assert "fell" not in run("first", {"sampleann_101_9001_c4.ipynb": RIGHT})[1]
    if from_an_earlier_release:
        (out / ".hazen-grading/history.json").unlink()
    row, said = run("second", {"sampleann_LATE_101_9002_c4-1.ipynb": NOTHING})
    assert f"fell since the last run: sampleann in c4, from {FULL} to 0." in said
    assert row["score"] == "0" and f"fell from {FULL} in an earlier run to 0" in row["notes"]
    assert run("second", {})[0]["notes"] == row["notes"]
    write_folder(out, {"adjustments.csv": HEADINGS + b"101,c4,set,0,,"})
    assert run("second", {})[0]["notes"] == ""


def test_forgotten_adjustments_and_lost_work_are_told(run, tmp_path):
    elsewhere = write_folder(tmp_path, {"mine.csv": HEADINGS + b"ann,c4,add,1,1,"}) / "mine.csv"
    run("first", {"ann.ipynb": RIGHT, "ben.ipynb": RIGHT}, "--adjustments", elsewhere)
    said = run("second", {"ann.ipynb": RIGHT, "ben.ipynb": b"{"})[1]
    assert f"ann in c4, from {FULL + 1} to {FULL}; ben in c4, from {FULL} to no score." in said
