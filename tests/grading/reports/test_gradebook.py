import pytest

from hazen_utils.user_error import UserError
from tests.grading.classroom import C1, FULL, NOTHING, RIGHT, answered, notebook
from tests.the_course import COURSE

# {a} is where a right notebook's score goes, and {b} a blank one's 0.
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Homework (55),Total\n"
    ",,,,,Manual Posting,\n"
    "    Points Possible,,,,,7.00,(read only)\n"
    '"Léa, Zoë",12,0013,zlea,"Mon, ""A""\nRoom 2",{a},1.50\n'
    '"Li, Ben",13,0012,bli,B,"{b}",\n'
    '"Li, Ben",14,,bli2,B,3,\n'
)
MOODLE = "First name,Last name,ID number,Email address,Assignment: Homework (Real)\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman"]
)
@pytest.mark.parametrize(("separator", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_only_the_column_changes(encoding, separator, line_end, filled):
    def export(a, b):
        text = f"sep=,\nExported gradebook\n\n{CANVAS.format(a=a, b=b)}"
        text = text.replace(", ", "|").replace(",", separator).replace("|", ", ")
        return text.replace("\n", line_end).encode(encoding)

    files = {"Zoë Léa.ipynb": RIGHT, "liben_13_2_c4.ipynb": NOTHING}
    assert filled(files, export("", ""))[0] == export(FULL, 0)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("newname_12_1_c4.ipynb", "anon_13_2_c4.ipynb"),
        ("ZLea/c4.ipynb", "bli/c4.ipynb"),
        ("lea_zoe.ipynb", "HW_bli_attempt_2026-03-01-09-30-00_c4.ipynb"),
    ],
)
def test_ids_usernames_and_names(first, second, filled):
    content, said = filled({first: RIGHT, second: NOTHING}, CANVAS.format(a="", b=""))
    assert content.decode() == CANVAS.format(a=FULL, b=0)
    assert "for 2 of 2 students" in said


@pytest.mark.parametrize(
    ("names", "told"),
    [
        (["Ben Li.ipynb"], "Ben Li is ambiguous: 2 rows"),
        (["12.ipynb"], "12 is ambiguous: 2 rows"),
        (["Zoe Lee.ipynb"], "Zoe Lee is unmatched"),
        (["leazoe_99_1_c4.ipynb"], "the row with that name has a different id"),
        (["Zoë Léa.ipynb", "Lea Zoe.ipynb"], "another student fits the same row"),
    ],
)
def test_nothing_is_guessed(names, told, filled):
    export = CANVAS.format(a="", b="")
    content, said = filled(dict.fromkeys(names, RIGHT), export)
    assert content.decode() == export
    assert told in said


def test_moodles_participant_id_is_not_its_user_id(filled):
    export = MOODLE + "Ann,Lee,88,a@example.org,{}\nBen,Li,77,b@example.org,-"
    content, _ = filled({"Ann Lee_77_assignsubmission_file/c4.ipynb": RIGHT}, export.format("-"))
    assert content.decode() == export.format(FULL)


@pytest.mark.parametrize("head", ["Identifier,Full name", "ID,Vollständiger Name"])
def test_moodles_worksheet_tells_namesakes_apart(head, filled):
    export = (
        head + ",Grade,Maximum Grade\nParticipant 7,Ann Lee,{},100\nParticipant 8,Ann Lee,{},100\n"
    )
    files = {
        f"Ann Lee_{id}_assignsubmission_file_c4.ipynb": nb for id, nb in [(7, RIGHT), (8, NOTHING)]
    }
    content, said = filled(files, export.format("", "5"), column="grade")
    assert content.decode() == export.format(FULL, 0)
    assert "The column is out of 100" in said
    assert "Ann Lee (8) had 5, and now has 0." in said


def test_an_id_that_ends_in_a_number_is_not_a_participants(filled):
    export = "ID,Name,Homework （5）\nstudent7,Ben\0 Li,\nstudent8,Ann Lee,{}\n"
    content, _ = filled({"Ann Lee_7_assignsubmission_file/c4.ipynb": RIGHT}, export.format(""))
    assert content.decode() == export.format(FULL)


def test_blackboard_with_a_short_row(filled):
    export = '"Last Name"\t"First Name"\t"Username"\t"Homework [Total Pts: 7 Score] |91"\n'
    export += '"Lee"\t"Ann"\t"al"'
    files = {"HW_al_attempt_2026-03-01-09-30-00_c4.ipynb": RIGHT}
    assert filled(files, export.encode("utf-16"))[0] == f"{export}\t{FULL}".encode("utf-16")


def test_an_unreadable_file_or_another_chapter_leaves_the_cell_alone(filled):
    export = "Name,Homework\nann,{0}\nben,{0}\ncat,\ndev,2\n"
    files = {"ann.ipynb": RIGHT, "ben.ipynb": RIGHT, "cat.ipynb": notebook(answered(C1))}
    content, said = filled(files | {"dev.ipynb": b"{"}, export.format(""))
    assert content.decode() == export.format(FULL)
    assert "cat has no score for c4_markov_model" in said
    assert "Also handed in, and not counted: c1 (by 1)." in said


@pytest.mark.parametrize(
    ("column", "options", "score"),
    [
        ("Work", ["--chapter", "c1", "--chapter", "c4"], FULL + COURSE.points_of(C1)),
        ("Work", ["--chapter", "c1-c4"], FULL + COURSE.points_of(C1)),
        ("Challenges C1 to C4", [], FULL + COURSE.points_of(C1)),
        ("C1–4", [], FULL + COURSE.points_of(C1)),
        ("C2-C5", [], FULL),
        ("C1 work", [], COURSE.points_of(C1)),
        ("Work", ["--chapter", "C4"], FULL),
    ],
)
def test_which_chapters_count(column, options, score, filled):
    files = {"ann_c4.ipynb": RIGHT, "ann_c1.ipynb": notebook(answered(C1))}
    content, _ = filled(files, f"Name,{column}\nann,\n", *options, column=column)
    assert content.decode() == f"Name,{column}\nann,{score}\n"


@pytest.mark.parametrize(
    ("export", "column", "message"),
    [
        ("Name,Quiz\n", "Homework", 'no column "Homework". Its other columns are: "Quiz"'),
        ("Name,Work (1),Work (2)\n", "Work", "fits several columns"),
        ("Name,Week 2: Markov\n", "Markov", 'Its other columns are: "Week 2: Markov"'),
        ("Name,Week 2: Markov\n", "Week 1: Markov", "no column"),
        ("Name,C4 or C7\n", "C4 or C7", "not clear which chapters"),
        ("Name,Quiz\n", "Name", "says who the students are"),
        ("Who,Quiz\n", "Quiz", "no column that says who each student is"),
        ("", "Quiz", "no column that says who each student is"),
        ("Name,C1\n", "C1", "names a chapter that nobody handed in"),
        (
            "Name,Chapter 1 work\n",
            "Chapter 1 work",
            'handed in c4, and the column is for "Chapter 1"',
        ),
        ("PK\x03\x04", "Quiz", "Export the gradebook as CSV"),
    ],
)
def test_a_bad_export_is_refused_before_grading(export, column, message, filled, marked):
    with pytest.raises(UserError, match=message):
        filled({"ann.ipynb": RIGHT}, export, column=column)
    assert marked == []


def test_several_chapters_and_a_heading_that_names_none(filled):
    files = {"ann_c4.ipynb": RIGHT, "ann_c1.ipynb": notebook(answered(C1))}
    with pytest.raises(UserError, match=r"several chapters \(c1, c4\).*--chapter"):
        filled(files, "Name,Homework\nann,\n")


@pytest.mark.parametrize(
    ("headings", "column", "place"),
    [
        (["Week 1: Markov (1)", "Markov (2)"], "Markov", 1),
        (["Markov (1)", "Week 1: Markov (2)"], "Week 1: Markov", 1),
        (["Assignment: Week 1: Markov (Real)", "Markov (2)"], "week 1: markov", 0),
        (["Work (Real)", "Work"], "Work", 1),
        (["Work Weighted Grade <Numeric>", "Work Points Grade <Numeric MaxPoints:7>"], "Work", 1),
    ],
)
def test_which_column_a_heading_means(headings, column, place, filled):
    export = f"Name,{','.join(headings)}\nann,,\n"
    content, _ = filled({"ann.ipynb": RIGHT}, export, column=column)
    assert content.decode().split("\n")[1].split(",")[1:].index(str(FULL)) == place


@pytest.mark.parametrize("old", ["EX", "N/A", "B+", "90%", "excusé"])
def test_a_mark_that_is_not_a_number_stays(old, filled):
    export = f"Name,Homework\nann,{old}\n"
    content, said = filled({"ann.ipynb": RIGHT}, export)
    assert content.decode() == export
    assert f'ann has "{old}", which is left as it is' in said


@pytest.mark.parametrize("old", ["-", "Needs Grading", "In Progress", "Needs Grading(3.00)"])
def test_a_placeholder_is_replaced(old, filled):
    content, _ = filled({"ann.ipynb": RIGHT}, f"Name,Homework\nann,{old}\n")
    assert content.decode() == f"Name,Homework\nann,{FULL}\n"


WORKSHEET = "Identifier,Full name,Grade,{},Grade can be changed\nParticipant 7,ann,{},{},{}\n"
ON_CANVAS = "Student,ID,{0}\n Points Possible,,{1}\nann,12,{2}\n"


@pytest.mark.parametrize(
    ("export", "column", "told"),
    [
        ("Name,Work\nann,\n", "Work", "maximum is unknown"),
        ("Name,Work\nann,\nben,Pass\n", "Work", "holds Pass, so it may take a scale"),
        ("Name,Work [Total Pts: 1 Letter] |9\nann,\n", "Work", "takes a scale"),
        ('Name,"Work [Total Pts: 1,000 Score] |9"\nann,\n', "Work", "out of 1000"),
        ("Name,Work Points Grade <Numeric MaxPoints:12.5>\nann,\n", "Work", "out of 12.5"),
        (WORKSHEET.format("Maximum grade", "", '"1.000,00"', "Yes"), "Grade", "out of 1000"),
        (WORKSHEET.format("Scale", "", '"Fail\nPass"', "Yes"), "Grade", "a scale (Fail, Pass)"),
        (WORKSHEET.format("Maximum grade", "", "7.00", "No"), "Grade", "locked grades: ann"),
        (ON_CANVAS.format("Final Grade 1 (5)", 7, ""), "Final Grade 1", "Canvas will ignore"),
        ("Student,ID,SIS,Login,HW\n Puntos posibles,,,,20\nann,12,,,\n", "HW", "out of 20"),
        (ON_CANVAS.format("Total", "(read only)", ""), "Total", "Canvas will ignore"),
    ],
)
def test_what_the_platform_would_not_take_is_told(export, column, told, filled):
    content, said = filled({"ann.ipynb": RIGHT}, export, column=column)
    assert told in said
    assert (content.decode() == export) == ("a scale (" in said)


@pytest.mark.parametrize(
    ("export", "options", "mark"),
    [
        (ON_CANVAS.format("Grade (5)", "100.00", "{}"), [], "100"),
        (WORKSHEET.format("Maximum grade", "{}", '"2,50"', "Yes"), [], '"2,5"'),
        ("Name,Grade\nann,{}\n", ["--out-of", 20], "20"),
    ],
)
def test_scale_fits_the_maximum(export, options, mark, filled, out):
    files = {"ann.ipynb": RIGHT}
    content, _ = filled(files, export.format(""), "--scale", *options, column="Grade")
    assert content.decode() == export.format(mark)
    shown = mark.strip('"')
    assert f"Grade: {shown} of {shown}" in (out / "feedback/ann.html").read_text("utf-8")


def test_a_repeated_row_does_not_change_the_maximum(filled):
    export = "Student,ID,Grade (5)\n" + 2 * "Points Possible,,10\n" + "ann,12,{}\n"
    content, _ = filled({"ann.ipynb": RIGHT}, export.format(""), "--scale", column="Grade")
    assert content.decode() == export.format(10)


def test_scale_does_not_guess_a_maximum(filled):
    with pytest.raises(UserError, match="--out-of"):
        filled({"ann.ipynb": RIGHT}, "Name,Homework\nann,\n", "--scale")
