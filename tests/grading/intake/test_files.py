import io
import tarfile
import unicodedata

import pytest

from hazen_utils.grading.intake import taking_in
from hazen_utils.grading.limits import Limits
from hazen_utils.grading.options import Options
from hazen_utils.user_error import UserError
from tests.grading.classroom import C4, answered, code_of, notebook, write_folder, write_zip
from tests.the_course import COURSE

WORK = notebook(answered())
WHEN = "attempt_2026-03-01-09-30-00"


def take_in(source, limits, scratch):
    return taking_in.take_in(Options(COURSE, source, scratch / "out", limits=limits), scratch)


def write_tar(path, files):
    with tarfile.open(path := path.with_suffix(".tar.gz"), "w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


@pytest.fixture(params=["folder", "zip"])
def intake(request, tmp_path):
    def intake(files, **limits):
        files = files if isinstance(files, dict) else dict.fromkeys(files, WORK)
        write = write_folder if request.param == "folder" else write_zip
        return take_in(write(tmp_path / "class", files), Limits(**limits), tmp_path)

    return intake


def who(taken):
    origins = [submission.origin for submission in taken.submissions]
    return [(o.student.name, o.student.id) + ("late",) * o.late for o in origins]


def zipped(files):
    return write_zip(io.BytesIO(), files).getvalue()


@pytest.mark.parametrize(
    ("name", "student"),
    [
        ("leeann_12_345_c4.ipynb", ("leeann", "12")),
        ("leeann_LATE_12_345_hw_1_2_final-1.ipynb", ("leeann", "12", "late")),
        (
            "de_la_cruzjosé_12_345_c4-0b5e0a7c-1111-4222-8333-0123456789ab.ipynb",
            ("de_la_cruzjosé", "12"),
        ),
        ("anon_12_345_c4.ipynb", ("anon_12", "12")),
        ("LATE_anon_k9Xz2_345_c4.ipynb", ("anon_k9Xz2", "k9Xz2", "late")),
        ("Ann Lee_77_assignsubmission_file/c4 (1).ipynb", ("Ann Lee", "77")),
        ("Ann Lee_77_assignsubmission_file_/work/c4.ipynb.json", ("Ann Lee", "77")),
        ("Ann Lee_77_assignsubmission_file_a_1_2_b.ipynb", ("Ann Lee", "77")),
        (f"Week_1_2_Markov_alee_{WHEN}_c4.ipynb", ("alee", "alee")),
        ("leeann12_question_5_345_c4.ipynb", ("leeann", "12")),
        ("team_1_1234_5678_c4.ipynb", ("team_1", "1234")),
        ("11-70 - Ann Lee - Mar 29, 2026 1205 PM - c4.ipynb", ("Ann Lee", "11")),
        ("11-70 - Ann Lee-Li - 29 March 2026 12_05/c4.ipynb", ("Ann Lee-Li", "11")),
        ("Copy of Ann Lee c4.ipynb", ("Ann Lee", "")),
        ("Kopie_von_Ann_Lee.ipynb", ("Ann_Lee", "")),
        ("Ann Lee_2026_03_01.ipynb", ("Ann Lee", "")),
        ("Ann Lee/c4.ipynb", ("Ann Lee", "")),
        ("Ann Lee/hw_1_2_final.ipynb", ("Ann Lee", "")),
        ("Ann Lee.ipynb", ("Ann Lee", "")),
        ("Ann Lee - C4 (1).ipynb.txt", ("Ann Lee", "")),
        ("c4_markov_model_alee.ipynb", ("alee", "")),
        ("group_b1.ipynb", ("group_b1", "")),
        ("c4 (1).ipynb", ("c4 (1)", "")),
        (unicodedata.normalize("NFD", "Zoë.ipynb"), ("Zoë", "")),
    ],
)
@pytest.mark.parametrize("around", ["", "download/week 4/"])
def test_whose_file_it_is(name, student, around, intake):
    assert who(intake([around + name, f"{around}~a.ipynb", f"{around}~b.ipynb"]))[0] == student


@pytest.mark.parametrize("name", ["ann/c4.ipynb", "ann/hw_1_2_a.ipynb", "class/ann/my work.ipynb"])
def test_a_class_of_one(name, intake):
    assert who(intake([name])) == [("ann", "")]


def test_a_folder_around_the_class_is_not_a_student(intake):
    assert who(intake({"class/ann.ipynb": WORK, "class/ben.ipynb": b"{"})) == [("ann", "")]


def test_sections_are_not_students(intake):
    names = ["Section A/Ann Lee.ipynb", "Section A/Ben Li.ipynb", "Section B/Cy Wu.ipynb"]
    assert who(intake(names)) == [("Ann Lee", ""), ("Ben Li", ""), ("Cy Wu", "")]


def test_work_that_came_by_email_can_be_put_beside_the_platforms(intake):
    names = ["Ann Lee_7_assignsubmission_file/c4.ipynb", "Ben.ipynb"]
    taken = intake({f"week/{name}": WORK for name in names} | {"week/index.html": b"<p>"})
    assert [student.name for student in taken.names] == ["Ann Lee", "Ben"]


@pytest.mark.parametrize(
    ("files", "other"),
    [
        ({"leeann_12_345_c4.ipynb": WORK, "liben_13_link.html": b"<a>"}, "liben"),
        ({"leeann_12_345_c4.ipynb": WORK, "liben_LATE_13_text.html": b"<p>"}, "liben"),
        ({"Ann Lee.ipynb": WORK, "Ben Li.pdf": b"%PDF", "syllabus.pdf": b"%PDF"}, "Ben Li"),
        ({"ann.ipynb": WORK, "ben.py": b"def cohort_trace(): ..."}, "ben"),
    ],
)
def test_whoever_handed_in_something_else_is_in_the_class(files, other, intake):
    assert list(intake(files).names.values())[1:] == [other]


def test_a_tar_is_opened_like_a_zip(tmp_path):
    own = write_tar(tmp_path / "own", {"work/c4.ipynb": WORK, "../c4.ipynb": WORK}).read_bytes()
    files = {"leeann_12_345_work.tar-1.gz": own, "liben_13_346_work.7z": b"7z"}
    taken = take_in(write_tar(tmp_path / "class", files), Limits(), tmp_path)
    assert who(taken) == [("leeann", "12")]
    assert [file.student.name for file in taken.skipped if file.unreadable] == ["leeann", "liben"]


def test_one_notebook(tmp_path):
    path = write_folder(tmp_path, {"ann.ipynb": WORK}) / "ann.ipynb"
    taken = take_in(path, Limits(), tmp_path)
    assert (who(taken), taken.submissions[0].chapter) == ([("ann", "")], C4)


def test_blackboard_usernames_may_hold_underscores(intake):
    taken = intake([f"HW_4_a_lee_{WHEN}_c4.ipynb", f"HW_4_b_lee_{WHEN}_c4.ipynb"])
    assert who(taken) == [("a_lee", "a_lee"), ("b_lee", "b_lee")]


def test_a_blackboard_receipt_gives_the_name(intake):
    receipt = "Name: Zoë Lee (z_lee)\r\nAssignment: HW 4\r\n".encode()
    taken = intake({f"HW 4_z_lee_{WHEN}_c4.ipynb": WORK, f"HW 4_z_lee_{WHEN}.txt": receipt})
    assert who(taken) == [("Zoë Lee", "z_lee")]
    assert [file.reason for file in taken.skipped] == ["It is Blackboard's receipt."]


def test_litter_is_passed_over_and_every_other_file_is_explained(intake):
    litter = [".DS_Store", "__MACOSX/ann/._c4.ipynb", "ann/.ipynb_checkpoints/c4-checkpoint.ipynb"]
    litter += ["ann/Thumbs.db", "ann/c4.ipynb~", "ann/~$notes.docx", "ann/__pycache__/a.pyc"]
    files = {"ann/c4.ipynb": WORK, "ann/a.pdf": b"%PDF", "ben/c4.ipynb": b"{", "read me": b"Hello"}
    taken = intake(dict.fromkeys(litter, WORK) | files)
    assert who(taken) == [("ann", "")]
    assert [(f.file, f.student and f.student.name, f.unreadable) for f in taken.skipped] == [
        ("ann/a.pdf", "ann", False),
        ("ben/c4.ipynb", "ben", True),
        ("read me", None, False),
    ]


def test_a_students_own_zip_is_opened_but_the_courses_solutions_do_not_count(intake):
    solution = notebook(code_of("solutions", C4))
    course = zipped({f"chapters/{C4}.ipynb": WORK, f"solutions/{C4}.ipynb": solution})
    taken = intake({"leeann_12_345_all.zip": course, "liben_13_346_all.zip": course[:50]})
    assert [each.file for each in taken.submissions] == [
        f"leeann_12_345_all.zip/chapters/{C4}.ipynb"
    ]
    reasons = [file.reason for file in taken.skipped]
    assert reasons == ["It is the course's own solution.", "The zip is damaged or incomplete."]


def test_a_file_over_the_limit_does_not_stop_the_others(intake):
    bomb = zipped({f"{n}.ipynb": bytes(900_000) for n in range(3)})
    files = {"ann.ipynb": WORK, "ben.ipynb": bytes(3_000_000), "cat.zip": bomb}
    taken = intake(files, file_mb=1, zip_mb=2)
    assert who(taken) == [("ann", "")]
    assert [file.reason for file in taken.skipped] == [
        "It is 2.9 MB, over the limit of 1 MB (--file-mb).",
        "The zip holds 2.6 MB, over the limit of 2 MB (--zip-mb).",
    ]


def test_a_zip_cannot_write_anywhere(tmp_path):
    source = write_zip(tmp_path / "class.zip", {"../out.ipynb": WORK, "ann\\c4.ipynb": WORK})
    (scratch := tmp_path / "scratch").mkdir()
    taken = take_in(source, Limits(), scratch)
    assert who(taken) == [("ann", "")]
    assert taken.skipped[0].reason == "Its path leads outside the zip."
    assert sorted(path.name for path in tmp_path.iterdir()) == ["class.zip", "scratch"]


def test_a_zip_with_unmarked_utf8_names_and_one_damaged_file(tmp_path):
    data = zipped({"ben.ipynb": WORK, "ZoXX.ipynb": WORK}).replace(b"XX.", "ë.".encode())
    source = write_folder(tmp_path, {"c.zip": data[:100] + bytes(20) + data[120:]}) / "c.zip"
    taken = take_in(source, Limits(), tmp_path)
    assert who(taken) == [("Zoë", "")]
    assert taken.skipped[0].unreadable


def test_links_and_empty_folders_are_reported(tmp_path):
    source = write_folder(tmp_path / "class", {"ann/c4.ipynb": WORK, "cat/.DS_Store": b""})
    try:
        (source / "ben.ipynb").symlink_to(source / "ann/c4.ipynb")
    except OSError:
        pytest.skip("links cannot be made here")
    taken = take_in(source, Limits(), tmp_path)
    assert [(file.student.name, file.reason[:12]) for file in taken.skipped] == [
        ("ben", "It is a link"),
        ("cat", "The folder i"),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"PK", "damaged"), (zipped({"a": bytes(2_000_000)}), "--zip-mb")],
    ids=["cut", "big"],
)
def test_a_bad_download_is_the_instructors_error(content, message, tmp_path):
    with pytest.raises(UserError, match=message):
        take_in(write_folder(tmp_path, {"c.zip": content}) / "c.zip", Limits(zip_mb=1), tmp_path)
