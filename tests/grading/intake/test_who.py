"""Whose row a mark goes in. Every name here is made up."""

import csv
import io

import pytest

from tests.grading.classroom import FULL, NOTHING, RIGHT, grade, rows, write_folder

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Homework (55)\n Points Possible,,,,7\n"
    '"Lee, Ann",3,700101,alee,\n"Li, Ben",4,700102,bli,\n"Wu, Cy",2026,700103,cwu,\n'
)
OWN = (
    "First name,Last name,Email address,Homework\n"
    "Ann,Lee,ann.lee@example.org,\nBen,Li,bli7@example.org,\nCy,Wu,cwu@example.org,\n"
)
BRIGHTSPACE = (
    "OrgDefinedId,Username,Last Name,First Name,"
    "Homework Points Grade <Numeric MaxPoints:7>,End-of-Line Indicator\n"
    "#01,#alee,Lee,Ann,,#\n#02,#bli,Li,Ben,,#\n#03,#cwu,Wu,Cy,,#\n"
)
MOODLE = "_assignsubmission_file/c4.ipynb"
YES = str(FULL)


def marks_in(content, heading="Homework"):
    table = list(csv.reader(io.StringIO(content.decode())))
    column = next(i for i, cell in enumerate(table[0]) if cell.startswith(heading))
    return [row[column] for row in table[1:] if "Points Possible" not in row[0]]


@pytest.mark.parametrize(
    ("export", "ann", "ben"),
    [
        (CANVAS, "AnnLee_4_1_c4.ipynb", "BenLi_3_1_c4.ipynb"),
        (CANVAS, "Ann Lee_2026_03_hw.ipynb", "Ben Li_2026_03_hw.ipynb"),
        (CANVAS, "hw_4_1_Ann Lee.ipynb", "hw_4_1_Ben Li.ipynb"),
        (CANVAS, "700101.ipynb", "700102.ipynb"),
        (CANVAS, "leeann3_question_9_51_c4.ipynb", "liben4_question_9_52_c4.ipynb"),
        (CANVAS, "team_4_3_51_c4.ipynb", "team_3_4_52_c4.ipynb"),
        (CANVAS, "Lee_Ann_alee_5521/c4.ipynb", "Li_Ben_bli_5522/c4.ipynb"),
        (OWN, "ann.lee@example.org_c4.ipynb", "bli7 - homework final.ipynb"),
        (OWN, "Copy of Ann Lee.ipynb", "Copy_of_c4_markov_model_Ben_Li.ipynb"),
        (OWN, "Monday/Ann Lee/c4.ipynb", "Tuesday/Ben Li/c4.ipynb"),
        (OWN, "Dr Sample/Ann Lee.ipynb", "Dr Sample/li_ben_v2.ipynb"),
        (BRIGHTSPACE, "alee.ipynb", "2-9 - Ben Li - Mar 2, 2026 905 AM - c4.ipynb"),
        (BRIGHTSPACE, "1-9 - Lee, Ann - 2 mars 2026 9h05/c4.ipynb", "bli.ipynb"),
    ],
)
def test_each_mark_is_in_its_own_row(export, ann, ben, filled):
    content, said = filled({ann: RIGHT, ben: NOTHING}, export)
    assert marks_in(content) == [YES, "0", ""]
    assert "Rows that got no mark (1): Cy Wu." in said


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("strangerdev_4_52_c4.ipynb", "bears another name, Ben Li"),
        ("Dev Stranger 700102.ipynb", "bears another name, Ben Li"),
        ("Cy Wu 700102.ipynb", "the name is one row's, and the number another's"),
        ("Cy Wu and Ben Li.ipynb", "2 rows of the gradebook fit"),
        ("Cy Wu/Ben Li.ipynb", "the folder bears one student's name, and the notebook another's"),
    ],
)
def test_evidence_that_disagrees_fills_nothing(name, told, filled):
    content, said = filled({"leeann_3_51_c4.ipynb": RIGHT, name: RIGHT}, CANVAS)
    assert marks_in(content) == [YES, "", ""]
    assert told in said


LOGINS = (
    "Name,Username,Homework\n"
    "Daniel Weiss,daniel,\nMark Ode,mark,\nLê Thị Hạ,lth,\nJürgen Müller,jm7,\n"
)


@pytest.mark.parametrize(
    ("name", "row", "told"),
    [
        ("daniel_c4.ipynb", 0, ""),
        ("mark_resub.ipynb", 1, ""),
        ("Le Thi Ha.ipynb", 2, ""),
        ("Jürgen_Mueller.ipynb", 3, ""),
        ("Daniel Kim.ipynb", None, "bears another name, Daniel Weiss"),
        ("daniel_kim.ipynb", None, "bears another name, Daniel Weiss"),
        ("Tom Becker - mark this one.ipynb", None, "bears another name, Mark Ode"),
        ("tom_becker_jm7.ipynb", 3, "by the login alone"),
        ("Lê Thị Hà.ipynb", 2, "though the accents differ"),
    ],
)
def test_a_match_that_rests_on_little_needs_a_look(name, row, told, filled, out):
    content, said = filled({name: RIGHT}, LOGINS)
    assert marks_in(content) == [YES * (place == row) for place in range(4)]
    assert f"Need a human look: {int(bool(told))}." in said
    assert told in rows(out / "grades.csv")[0]["notes"]


@pytest.mark.parametrize(
    "copy", [" 2", "_2", "-2", ".2", " (2)", "(2)", " copy 2", " (1) 2", "-1-2"]
)
@pytest.mark.parametrize("stem", ["c4", "c4_markov_model"])
def test_a_copy_number_is_not_an_id(stem, copy, filled):
    export = "Name,ID,Homework\nAnn Sample,1,\nBen Sample,2,\n"
    content, said = filled({f"{stem}{copy}.ipynb": RIGHT}, export)
    assert marks_in(content) == ["", ""]
    assert "is unmatched" in said


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("lee (2)", 0),
        ("lee_c4-2", 0),
        ("lee-2", None),
        ("lee 2", None),
        ("lee.2 (1)", None),
        ("2", 1),
        ("2_c4 (1)", 1),
        ("c4_2_1_final", None),
    ],
)
def test_a_copy_number_is_not_part_of_a_login(name, row, filled):
    export = "Student,ID,SIS Login ID,Homework\nAnn Sample,1,lee,\nBen Sample,2,lee.2,\n"
    content, _ = filled({f"{name}.ipynb": RIGHT}, export)
    assert marks_in(content) == [YES * (place == row) for place in range(2)]


@pytest.mark.parametrize(
    ("names", "told"),
    [
        (["submissions/c4", "submissions/c4 (1)"], True),
        (["Health Economics/c4", "Health Economics/Copy of c4"], True),
        (["homework c4", "homework c4-1"], True),
        (["Ann Lee c4", "Ann Lee c4 (1)"], False),
    ],
)
def test_nameless_files_are_not_merged_in_silence(names, told, tmp_path, out, marked):
    grade(write_folder(tmp_path / "in", {f"{name}.ipynb": RIGHT for name in names}), "--out", out)
    [row] = rows(out / "grades.csv")
    assert ("may be different people's" in row["notes"]) == told


def test_a_repeated_line_of_the_export_gets_no_mark_and_moves_none(filled):
    export = "Name,Homework\nAnn Lee,\nAnn Lee,\nName,Homework\nBen Li,{}\n"
    content, said = filled({"Ann Lee.ipynb": RIGHT, "Ben Li.ipynb": NOTHING}, export.format(""))
    assert content.decode() == export.format(0)
    assert "Ann Lee is ambiguous: 2 rows" in said


def test_namesakes_in_two_groups_do_not_share_the_better_mark(filled):
    export = "Name,Group,Homework\nAnn Lee,Blue,\nAnn Lee,Red,\nCy Wu,Red,\n"
    content, said = filled({f"Red_1{MOODLE}": RIGHT, f"Blue_2{MOODLE}": NOTHING}, export)
    assert marks_in(content) == ["", "", YES]
    assert "fits several rows" in said


def test_strangers_are_not_taken_for_groups_beside_one_who_is_known(filled):
    files = dict.fromkeys(
        ["leeann_3_51_c4.ipynb", "foxdi_4_52_c4.ipynb", "oxed_9_53_c4.ipynb"], RIGHT
    )
    assert marks_in(filled(files, CANVAS)[0]) == [YES, "", ""]


def test_a_folder_of_late_work_holds_second_attempts(filled):
    files = {"1 March/Ann Lee.ipynb": NOTHING, "1 March/Ben Li.ipynb": NOTHING}
    content, said = filled(files | {"late/Ann Lee v2.ipynb": RIGHT}, OWN)
    assert marks_in(content) == [YES, "0", ""]
    assert "Students: 2." in said


def test_a_longer_name_does_not_also_name_the_shorter(filled):
    export = "Name,Homework\nAnn Lee,\nMary Ann Lee,\n"
    assert marks_in(filled({"Mary Ann Lee c4.ipynb": RIGHT}, export)[0]) == ["", YES]


def test_a_moodle_group_fills_every_member_and_not_the_participant_with_its_id(filled, marked):
    export = (
        "Identifier,Full name,Status,Group,Grade,Maximum grade\n"
        "Participant 1,Ann Lee,Submitted,Blue,,7.00\nParticipant 2,Ben Li,Submitted,Red,,7.00\n"
        "Participant 3,Cy Wu,Submitted,Red,,7.00\n"
    )
    content, _ = filled(
        {f"Red_1{MOODLE}": RIGHT, f"Blue_2{MOODLE}": NOTHING}, export, column="Grade"
    )
    assert marks_in(content, "Grade") == ["0", YES, YES]
    assert len(marked) == 2


def test_a_moodle_group_without_a_column_of_groups_fills_nothing(filled):
    export = "Identifier,Full name,Grade\nParticipant 1,Ann Lee,\n"
    content, said = filled({f"Red_1{MOODLE}": RIGHT}, export, column="Grade")
    assert content.decode() == export
    assert "bears another name, Ann Lee" in said


@pytest.mark.parametrize(
    ("headings", "word"),
    [
        ("ID,Vollständiger Name,Status,Bewertung,Bestwertung", "Teilnehmer/in"),
        ("Tunniste,Koko nimi,Tila,Arviointi,Enimmäisarvosana", "Osallistuja "),
        ("識別子,氏名,ステータス,評点,最大評点", "参加者"),
    ],
)
def test_a_worksheet_in_any_language(headings, word, filled):
    column = headings.split(",")[3]
    export = f'{headings}\n{word}7,Ann Lee,ok,,"24,00"\n{word}8,Ann Lee,ok,,"24,00"\n'
    files = {f"Ann Lee_8{MOODLE}": RIGHT, f"Ann Lee_7{MOODLE}": NOTHING}
    content, said = filled(files, export, column=column)
    assert marks_in(content, column) == ["0", YES]
    assert "The column is out of 24" in said


def test_moodles_status_marks_late_work_and_drafts(filled, out):
    export = (
        "Identifier,Full name,Status,Grade\n"
        "Participant 1,Ann Lee,Submitted for grading - 2 days late,\n"
        "Participant 2,Ben Li,Draft (not submitted),\n"
    )
    filled({f"Ann Lee_1{MOODLE}": RIGHT, f"Ben Li_2{MOODLE}": RIGHT}, export, column="Grade")
    ann, ben = rows(out / "grades.csv")
    assert (ann["late"], ann["notes"], ben["late"]) == ("late", "", "")
    assert "Draft (not submitted)" in ben["notes"]


def test_gradescope_names_every_submitter(filled, out):
    metadata = b"""---
submission_1:
  :submitters:
  - {":name": Ann Lee, ":email": ann.lee@example.org}
  - {":name": Cy Wu, ":sid": ~}
submission_2:
  :submitters:
  - :name: Ben Li
    :email: bli7@example.org
"""
    files = {"submission_1/c4.ipynb": RIGHT, "submission_2/c4.ipynb": NOTHING}
    files["submission_metadata.yml"] = metadata
    content, _ = filled({f"assignment_7_export/{n}": data for n, data in files.items()}, OWN)
    assert marks_in(content) == [YES, "0", YES]
    assert [row["student"] for row in rows(out / "grades.csv")] == ["Ann Lee", "Ben Li", "Cy Wu"]
