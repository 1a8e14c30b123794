"""What the instructor adds to the marks, and what goes back to the class."""

import zipfile

import pytest

from hazen_utils.user_error import UserError
from tests.grading.classroom import FULL, NOTHING, RIGHT, grade, rows, write_folder

HEADINGS = "student,chapter,action,points,out_of,reason\n"
CLASS = {"Ann Lee.ipynb": RIGHT, "Ben Li.ipynb": NOTHING}
EXPORT = "Name,Homework\nAnn Lee,{}\nBen Li,{}\nCy Wu,{}\n"


@pytest.fixture
def adjusted(filled, out):
    def adjusted(lines, *options):
        write_folder(out, {"adjustments.csv": (HEADINGS + lines).encode()})
        content, said = filled(CLASS, EXPORT.format("", "", ""), *options)
        return [line.split(",")[1] for line in content.decode().splitlines()[1:]], said

    return adjusted


@pytest.mark.parametrize(
    ("lines", "scores"),
    [
        ("Ben Li,c4,set,3,,", [FULL, 3, ""]),
        ("ann lee,C4,Deduct,50%,,\nBen Li,c4,deduct,1,,", [FULL / 2, 0, ""]),
        ('Ben Li,c4,add,"1,5",2,\nBen Li,c4,set,1,,', [FULL, 2.5, ""]),
        ("Cy Wu,c4,set,4,,On paper", [FULL, 0, 4]),
    ],
)
def test_adjustments_reach_the_gradebook(lines, scores, adjusted):
    assert adjusted(lines)[0] == list(map(str, scores))


def test_adjustments_outlast_every_rerun_and_are_shown_to_the_student(filled, out):
    export = EXPORT.format("", "", "")
    filled(CLASS, export)
    with (out / "adjustments.csv").open("a", encoding="utf-8") as file:
        file.write("Ann Lee,c4,add,1,3,<b>Why</b> does it fall?\nAnn Lee,c4,deduct,2,,Late\n")
    own = (out / "adjustments.csv").read_bytes()
    for options in ([], ["--regrade"], ["--seed", 5]):
        filled(CLASS, export, *options)
        assert (out / "adjustments.csv").read_bytes() == own
        ann, ben = rows(out / "grades.csv")
        scores = [ann[column] for column in ("score", "max_score", "unadjusted_score")]
        assert scores == list(map(str, [FULL - 1, FULL + 3, FULL]))
    assert "3 points have no hand mark yet" in ben["notes"]
    page = (out / "feedback/Ann_Lee.html").read_text("utf-8")
    assert "Marked by hand: 1 of 3.</strong> &lt;b&gt;Why" in page
    assert "Deducted: 2.</strong> Late" in page


def test_scale_counts_the_hand_marks(adjusted):
    lines = f"Ann Lee,c4,add,0,{FULL},\nBen Li,c4,add,{FULL},{FULL},"
    assert adjusted(lines, "--scale", "--out-of", 10)[0] == ["5", "5", ""]


@pytest.mark.parametrize(
    ("line", "told"),
    [("Dev Roy,c4,set,1,,", "not exactly one student"), ("Ann Lee,c1,add,1,,", "no score for c1")],
)
def test_an_adjustment_that_fits_no_score_is_told(line, told, adjusted):
    scores, said = adjusted(line)
    assert scores == [str(FULL), "0", ""]
    assert "Not applied" in said and told in said


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("Ann Lee,c9,set,1,,", 'row 2: the chapter is "c9"'),
        ("Ann Lee,c4,halve,1,,", "Give set, add or deduct"),
        ("Ann Lee,c4,deduct,-1,,", "a number of 0 or more"),
        ("Ann Lee,c4,add,3,2,", "at least the points"),
        ("Ann Lee,f1.advice,add,1,,", "needs add and out_of"),
        ("Ann Lee,c4,add,1,5,2,Good", "more cells than headings"),
        ("Ann Lee,c4,set,1,,\nAnn Lee,c4,set,2,,", "row 3: it sets the same score as .*row 2"),
    ],
)
def test_a_bad_adjustment_is_refused_before_grading(lines, message, adjusted, marked):
    with pytest.raises(UserError, match=message):
        adjusted(lines)
    assert marked == []


@pytest.mark.parametrize(
    ("line", "score", "maximum"),
    [
        ("c4,add,2,3,Clear", FULL + 2, FULL + 3),
        ("c4,deduct,1,,Late", FULL - 1, FULL),
        ("c4,set,1,,", 1, FULL),
    ],
)
def test_a_repeated_line_counts_once(line, score, maximum, adjusted, out):
    scores, said = adjusted(f"Ann Lee,{line}\n{HEADINGS}lee ann,{line.upper()}")
    assert scores[0] == str(score)
    assert {row["max_score"] for row in rows(out / "grades.csv")} == {str(maximum)}
    assert "Counted once: adjustments.csv, row 4 repeats adjustments.csv, row 2." in said


@pytest.mark.parametrize(
    ("lines", "told"),
    [
        ("Ann Lee,c4,add,2,3,Clear\nAnn Lee,c4,add,3,3,On appeal", True),
        ("Ann Lee,c4,add,2,3,\nAnn Lee,c4,add,3,3,\nBen Li,c4,add,1,3,", True),
        ("Ann Lee,c4,add,2,30,\nBen Li,c4,add,1,3,", True),
        ("Ann Lee,c4,add,2,3,\nAnn Lee,c4,add,1,2,\nBen Li,c4,add,1,5,", False),
    ],
)
def test_hand_marks_that_alone_raise_the_maximum_are_told(lines, told, adjusted, out):
    adjusted(lines)
    ann, ben = rows(out / "grades.csv")
    assert ["raises the maximum" in row["notes"] for row in (ann, ben)] == [told, False]


@pytest.mark.parametrize(
    ("student", "marks"),
    [
        ("Ann Sample", [FULL, ""]),
        ("sample ann", [FULL, ""]),
        ("Ann Sample (11)", [2, ""]),
        ("11", [2, ""]),
        ("Ann Sample (12)", [FULL, 2]),
        ("Participant 12", [FULL, 2]),
        ("Ben Sample (12)", [FULL, ""]),
    ],
)
def test_an_adjustment_for_a_namesake_needs_an_id(student, marks, filled, out):
    export = (
        "Identifier,Full name,Grade\nParticipant 11,Ann Sample,{}\nParticipant 12,Ann Sample,{}"
    )
    write_folder(out, {"adjustments.csv": f"{HEADINGS}{student},c4,set,2,,".encode()})
    files = {"Ann Sample_11_assignsubmission_file/c4.ipynb": RIGHT}
    content, said = filled(files, export.format("", ""), column="Grade")
    assert content.decode() == export.format(*marks)
    assert ("not exactly one student" in said) == (2 not in marks)
    assert f"Need a human look: {int(2 not in marks)}." in said


def test_a_line_that_means_one_persons_id_and_anothers_number_is_not_applied(filled, out):
    export = "Identifier,Full name,ID number,Grade\nParticipant 1,Ann,2,{}\nParticipant 2,Ben,1,\n"
    write_folder(out, {"adjustments.csv": f"{HEADINGS}1,c4,set,2,,".encode()})
    files = {"Ann_1_assignsubmission_file/c4.ipynb": RIGHT}
    assert filled(files, export.format(""), column="Grade")[0].decode() == export.format(FULL)


@pytest.mark.parametrize(
    ("line", "encoding", "is_a_guess"),
    [
        ("Ann Lee,c4,deduct,1,,Pozdě", "cp1250", True),
        ("Ann Lee,c4,deduct,1,,Поздно", "cp1251", True),
        ("Ann Lee,c4,deduct,1,,Pozdě", "utf-8", False),
        ("Šťastný,c4,deduct,1,,Pozdě", "cp1250", False),
    ],
)
def test_a_code_page_that_cannot_be_told_is_said(line, encoding, is_a_guess, filled, out):
    write_folder(out, {"adjustments.csv": (HEADINGS + line).encode(encoding)})
    _, said = filled(CLASS | {"Šťastný.ipynb": RIGHT}, EXPORT.format("", "", ""))
    assert ("adjustments.csv does not say what its encoding is" in said) == is_a_guess
    pages = "".join(page.read_text("utf-8") for page in out.glob("feedback/*"))
    assert is_a_guess or "Pozdě" in pages


def test_an_export_in_a_doubtful_code_page_is_said(filled):
    _, said = filled(CLASS, (EXPORT.format("", "", "") + "Jiří,\n").encode("cp1250"))
    assert "export.csv does not say what its encoding is" in said


@pytest.mark.parametrize(
    ("platform", "entries"),
    [
        (
            "canvas",
            {
                "leeann_LATE_12_345_c4.ipynb": "leeann_12_345_feedback.html",
                "team_1_1234_5678_c4.ipynb": "team1_1234_5678_feedback.html",
            },
        ),
        (
            "moodle",
            {
                "Ann_Lee_7_assignsubmission_file/c4.ipynb": "Ann Lee_7_assignsubmission_file/",
                "Zoë Li_8_assignsubmission_file_c4.ipynb": "Zoë Li_8_assignsubmission_file/",
            },
        ),
    ],
)
def test_the_zip_of_feedback_is_named_for_the_platform(platform, entries, tmp_path, out, marked):
    grade(write_folder(tmp_path / "class", dict.fromkeys(entries, RIGHT)), "--out", out)
    with zipfile.ZipFile(out / f"feedback_for_{platform}.zip") as archive:
        pages = {name: archive.read(name).decode() for name in archive.namelist()}
    assert len(pages) == len(entries)
    for handed_in, name in entries.items():
        assert f"From {handed_in}." in pages[name + "feedback.html" * name.endswith("/")]


def test_no_feedback_goes_to_an_id_that_is_anothers(filled, out):
    export = "Identifier,Full name,Homework\nParticipant 1,Ann Lee,\nParticipant 2,Ben Li,\n"
    files = {f"{name}_assignsubmission_file/c4.ipynb": RIGHT for name in ("Ann Lee_1", "Red_2")}
    _, said = filled(files, export)
    with zipfile.ZipFile(out / "feedback_for_moodle.zip") as archive:
        assert archive.namelist() == ["Ann Lee_1_assignsubmission_file/feedback.html"]
    assert "to be sent by hand: Red." in said
