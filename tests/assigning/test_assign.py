"""`hazen assign`. Every name here is made up."""

import json
import re

import nbformat
import pytest

from hazen_utils import ask
from hazen_utils.book import places
from tests.assigning.sample_class import CANVAS, assign, right_answers
from tests.grading.classroom import rows

ROSTERS = {
    "Canvas": (CANVAS, ["7101", "7102", "7103"]),
    "a list": ("s1\r\n\r\nS2@example.org\r\n007\r\n", ["s1", "S2@example.org", "007"]),
    "a list with a heading": ("Student ID,\ns1,\ns2,\n".encode("utf-16"), ["s1", "s2"]),
    "Moodle's worksheet": (
        "Identifier,Full name,Email address,Grade\nParticipant 12,Ann Sample,a@example.org,\n",
        ["a@example.org"],
    ),
    "Moodle's gradebook": (
        "Vorname;Nachname;ID-Nummer;E-Mail-Adresse\nZoë;Sample;;z@example.org\n".encode("cp1252"),
        ["z@example.org"],
    ),
    "Blackboard": ('"Last Name"\t"First Name"\t"Username"\n"Sample"\t"Ann"\t"as1"\n', ["as1"]),
    "Brightspace": ("OrgDefinedId,Last Name,First Name,End\n#01,Sample,Ann,#\n", ["01"]),
    "Gradescope": ("Name,SID,Email\nAnn Sample,31,a@example.org\n", ["31"]),
}


def files_in(folder):
    return places.read_files(folder / "set")


@pytest.mark.parametrize("kind", ROSTERS)
def test_each_student_of_a_roster_gets_a_notebook(kind, tmp_path):
    roster, ids = ROSTERS[kind]
    assert assign(tmp_path, roster) == 0
    table = rows(tmp_path / "set" / "answers.csv")
    assert list(table[0]) == ["student", "id", "question", "answer", "points"]
    assert [row["id"] for row in table] == [id_ for id_ in ids for _ in range(8)]
    for id_ in ids:
        nbformat.validate(nbformat.read(tmp_path / "set" / "notebooks" / f"{id_}.ipynb", 4))


@pytest.mark.parametrize(
    ("roster", "said"),
    [
        ("Name,ID\nAnn Sample,1\nBen Sample,\n", 'row 3: there is no id under "ID"'),
        ("Student,ID\nPontus Sample,\nBen Sample,2\n", "row 2: there is no id"),
        (CANVAS.replace("7102,", ","), "row 4: there is no id"),
        ("Name,ID\nAnn Sample,1\nBen Sample,2\nCy Sample,001\n", 'row 4: the id "1" is in row 2'),
        ("s1\n\nS1\n", 'row 3: the id "s1" is in row 1'),
        (CANVAS.replace("00700102", "7101"), 'row 4: the id "7101" is in row 3'),
        ("First name,Last name\nAnn,Sample\n", "no column of ids"),
        ("Name,ID\nAnn Sample,2.02701E+11\n", "row 2: a spreadsheet has rounded"),
        ("id\n", "no student"),
        ("", "no student"),
        (b"PK\x03\x04", "Excel"),
    ],
)
def test_a_faulty_roster_is_refused_and_nothing_is_written(roster, said, tmp_path, capsys):
    assert assign(tmp_path, roster) == 1
    assert said in capsys.readouterr().err
    assert not (tmp_path / "set").exists()


def test_a_late_student_changes_nobody_elses_problem(tmp_path, capsys):
    assign(tmp_path, CANVAS, "--chapter", "c1-c4")
    before = files_in(tmp_path)
    assert re.search(r"PUBLISH only .*handout\nKEEP the rest", capsys.readouterr().out)
    # The list has other ids for two of them, and has lost the third.
    assert assign(tmp_path, "late\nbsample\n700101\n") == 0
    after = files_in(tmp_path)
    changed = {name for name in after if after[name] != before.get(name)}
    [new_problem] = [name for name in changed if name.startswith("handout/problems/")]
    lists = {"answers.csv", "assignment.json", "handout/class.json"}
    assert changed - {new_problem} == {*lists, "notebooks/late.ipynb"}
    assert before.keys() <= after.keys()
    assert after["answers.csv"].startswith(before["answers.csv"])
    assert "Students: 4, of whom 1 got a new problem. New: late." in capsys.readouterr().out


def test_a_late_student_cannot_have_anothers_id(tmp_path, capsys):
    assign(tmp_path, CANVAS)
    assert assign(tmp_path, "Name,ID\nDev Example,7102\n") == 1
    assert "row 2: Dev Example has an id of Ben Sample" in capsys.readouterr().err
    assert assign(tmp_path, "Name,ID\nBen Example,7102\n") == 0


def test_a_username_is_not_a_second_student_beside_its_address(tmp_path):
    assign(tmp_path, "ann@example.org\nben@example.org\nben@example.com\n")
    assign(tmp_path, "ann\nben\n")
    assert [row["id"] for row in rows(tmp_path / "set/answers.csv")][3 * 8 :: 8] == ["ben"]


def test_a_student_keeps_their_patient_from_week_to_week(tmp_path):
    briefs, asked = [], []
    for chapters in (["--chapter", "C1-2"], ["--chapter", "c5", "--chapter", "c7"]):
        assign(tmp_path, CANVAS, *chapters)
        briefs.append(nbformat.read(tmp_path / "set/notebooks/7101.ipynb", 4).cells[1].source)
        asked.append([id_.partition(".")[2] for id_ in right_answers(tmp_path / "set", "7101")])
    assert briefs[0] == briefs[1]
    assert asked == [["c1", "c2"], ["c5", "c7", "treatment"]]
    handout = b"".join(places.read_files(tmp_path / "set/handout/problems").values())
    assert b"problem.c2" in handout
    assert b"problem.c3" not in handout


@pytest.mark.parametrize("set_name", ["challenges", "economics"])
def test_what_students_get_gives_nothing_away(set_name, tmp_path):
    assign(tmp_path, CANVAS, "--set", set_name)
    files = files_in(tmp_path)
    public = {n: data for n, data in files.items() if n.startswith("handout/")}
    text = "\n".join(f"{n} {d.decode()}" for n, d in public.items() if not n.endswith(".zip"))
    notebooks = "".join(d.decode() for n, d in files.items() if n.startswith("notebooks/"))
    stored = json.loads(files["assignment.json"])
    answers = [row["answer"] for row in rows(tmp_path / "set/answers.csv")]
    for secret in [stored["secret"], "That is what you get", *(a for a in answers if a[5:])]:
        assert not re.search(rf"\b{re.escape(secret)}\b", text + notebooks)
    assert not re.search(r"Sample|sample\b|\b(7101|0*700101)\b", text)
    assert b"hazen_utils/problems" not in public["handout/_static/exercises/library.zip"]


def test_each_folder_has_a_secret_of_its_own(tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
        assign(tmp_path / name, "s1\n", secret=None)
    assert right_answers(tmp_path / "a/set", "s1") != right_answers(tmp_path / "b/set", "s1")


def test_an_id_is_only_ever_text(tmp_path):
    assign(tmp_path, "Name,Username\n=1+1,../../up\nAnn Sample,CON\nBen Sample,con.\n")
    names = sorted(path.name for path in (tmp_path / "set/notebooks").glob("*.ipynb"))
    assert names == ["CON_2.ipynb", "con_3.ipynb", "up.ipynb"]
    assert rows(tmp_path / "set/answers.csv")[0]["student"] == "'=1+1"


@pytest.mark.parametrize(
    ("spoil", "options", "said"),
    [
        (lambda path: None, ["--set", "economics"], "holds the set challenges"),
        (lambda path: None, ["--chapter", "c4-c9"], 'no chapter "c4-c9"'),
        (lambda path: None, ["--chapter", "c4-c1"], 'no chapter "c4-c1"'),
        (lambda path: path.unlink(), [], "If that was lost, restore it"),
        (lambda path: path.write_text("{"), [], "is damaged"),
        (lambda path: path.write_text('{"format": 2}'), [], "newer release"),
    ],
)
def test_a_folder_in_use_is_not_spoilt(spoil, options, said, tmp_path, capsys):
    assign(tmp_path, "s1\n")
    spoil(tmp_path / "set" / "assignment.json")
    before = files_in(tmp_path)
    assert assign(tmp_path, "s1\ns2\n", *options) == 1
    assert said in capsys.readouterr().err
    assert files_in(tmp_path) == before


@pytest.mark.parametrize(
    ("question", "answer", "said"),
    [
        ("problem.c3", 12.5, "✉ Noted. You answered 12.5. It has the form"),
        ("problem.c3", 0, "✉ Noted. You answered 0. It has the form"),
        ("problem.c3", None, "✎ Your turn"),
        ("problem.c3", "A", "⚠ Error. That is not an answer"),
        ("problem.c3", [1, 2], "⚠ Error"),
        ("problem.treatment", "a", "✉ Noted. You answered A."),
        ("problem.treatment", "B", "✉ Noted. You answered B."),
        ("problem.treatment", "C", "⚠ Error"),
    ],
)
def test_a_notebook_is_told_only_the_form(question, answer, said, capsys):
    ask(question, answer=answer)
    assert capsys.readouterr().out.startswith(said)
