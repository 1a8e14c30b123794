"""An instructor's own book, from `hazen new` to a mark."""

import re
import shutil
import zipfile
from pathlib import Path

import pytest

from hazen_utils import check, cli
from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.book.notebooks import Cell, written
from hazen_utils.course import site
from tests.browser.visiting import serve
from tests.course import own_book, tiny_book
from tests.course.tiny_book import replace
from tests.grading.classroom import RIGHT, rows, write_folder

FORMAT_1 = Path(__file__).with_name("format_1")
KEY, NOTEBOOK = "solutions/keys/x1.py", "solutions/x1_survival.ipynb"
BLANK = "raise NotImplementedError"
pytestmark = pytest.mark.usefixtures("warm_kernels")


@pytest.fixture
def hazen(tmp_path, monkeypatch, capsys):
    """Run a command in a folder that holds the new book `mine`. Return its code and its words."""
    monkeypatch.chdir(tmp_path)
    assert cli.main(["new", "mine"]) == 0

    def run(*words):
        capsys.readouterr()
        return cli.main(list(map(str, words))), "".join(capsys.readouterr())

    return run


def test_the_authoring_page_leads_to_a_mark_in_the_gradebook(hazen, tmp_path, monkeypatch, capsys):
    page = (places.root() / "docs/authoring.md").read_text("utf-8")
    answer, its_check, entry = re.findall(r"```python\n(.*?)\n```", page, re.DOTALL)
    cells = [*Book(tmp_path / "mine").chapters[0].cells, Cell(0, answer), Cell(0, its_check)]
    Path("mine", NOTEBOOK).write_bytes(written(cells))
    replace(Path("mine", KEY), "    ),\n]", f"    ),\n]\n{entry}")
    assert "x1.alive (1), x1.discounted (2)" in hazen("sync", "--book", "mine")[1]
    assert hazen("sync", "--book", "mine", "--check")[0] == 0

    assert hazen("start", "student", "--no-lab", "--book", "mine")[0] == 0
    work = Path("student/x1_survival.ipynb").read_text("utf-8")
    work = work.replace(BLANK, "return (1 - p_die) ** years", 1)
    work = work.replace(BLANK, "return cost / (1 + rate * years)")
    files = {"Ann Sample x1.ipynb": work.encode(), "Ann Sample c4.ipynb": RIGHT}
    write_folder(tmp_path / "class", files)
    Path("export.csv").write_text("Name,X1 and C4\nAnn Sample,\n")
    options = ["--gradebook", "export.csv", "--column", "X1 and C4"]
    assert hazen("grade", "class", "--out", "marks", "--book", "mine", *options)[0] == 0
    assert rows(Path("marks/gradebook.csv")) == [{"Name": "Ann Sample", "X1 and C4": "8"}]
    assert "Discounting compounds" in Path("marks/feedback/Ann_Sample.html").read_text("utf-8")
    namesake = work.replace("share_alive", "probability_of_death")  # as in C3
    write_folder(tmp_path / "class", {"Ann Sample x1.ipynb": namesake.encode()})
    assert "add --book" in hazen("grade", "class/Ann Sample x1.ipynb", "--out", "without")[1]

    # The student's folder checks without the book.
    shutil.rmtree("mine")
    monkeypatch.chdir("student")
    check("x1.discounted", lambda cost, years, rate: cost / (1 + rate) ** years)
    assert "gives 708.9" in capsys.readouterr().out


def test_the_authoring_pages_question_reaches_the_class_page(hazen):
    page = (places.root() / "docs/authoring.md").read_text("utf-8")
    its_cell, entry = re.findall(r"```py\n(.*?)\n```", page, re.DOTALL)
    added = [Cell(0, "from hazen_utils import ask"), Cell(0, "Who is left?", "markdown")]
    cells = [*Book(Path("mine")).chapters[0].cells, *added, Cell(0, its_cell)]
    Path("mine", NOTEBOOK).write_bytes(written(cells))
    replace(Path("mine", KEY), "Exercise, Mistake", f"Exercise, Mistake, Question\n{entry}")
    assert hazen("start", "student", "--no-lab", "--book", "mine")[0] == 0
    replace(work := Path("student/x1_survival.ipynb"), "answer=None", "answer=800")
    assert hazen("grade", work, "--out", "marks", "--book", "mine")[0] == 0
    assert "The second year&#x27;s 10%" in Path("marks/class.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        (KEY, "points=1,", "points=1", r"x1.py, line 8: invalid syntax"),
        (KEY, "points=1", "pionts=1", r"x1.py, line 6: .*'pionts'"),
        (KEY, "points=1,", "", r"x1.py, line 6: .*missing.*'points'"),
        (KEY, "points=1", "points='one'", r"x1.py, line 6: in x1.alive, points must be a number"),
        (KEY, "Exercise, Mistake", "Exercise", r"x1.py, line 15: NameError.*Mistake"),
        (KEY, "EXERCISES", "EXERCISE", r"x1.py must have a list like this: EXERCISES"),
        (KEY, "x1.alive", "alive", r"x1.py, line 6: .*two words joined by a dot"),
        (KEY, "x1.alive", "x1.alvie", r"x1.py and x1_survival.ipynb disagree.*x1.alvie"),
        (KEY, "    ),\n]", "    ),\n] * 2", r'id "x1.alive" is used twice in .*x1.py'),
        (KEY, '"years": 5', '"yaers": 5', r"x1.py: in x1.alive, .*takes p_die, years.*yaers"),
        (KEY, '"years": 5', '"years": {5}', r"x1.py: in x1.alive, .*cannot hold this set"),
        (KEY, '"years": 5', '"years": "5"', r"ipynb, cell 7, line 4: .*TypeError.*from .*x1.py"),
        (KEY, "(1, 2, 10)", "()", r"x1.py: in x1.alive, made_up must return a list"),
        (KEY, "rng.uniform", "rng.unifrom", r"x1.py, line 12: in x1.alive, .*unifrom"),
        (KEY, "1 - p_die * years", "1 - p * years", r"x1.py, line 19: in x1.alive, NameError"),
        (KEY, "lambda p_die, years", "lambda p_die", r"x1.py: in x1.alive, .*takes 1 positional"),
        (KEY, "1 - p_die * years", "(1 - p_die) ** years", r"x1.py: .*never be recognised"),
        (KEY, '"probabilities added",', "", r"x1.py, line 15: a Mistake takes a name"),
        (KEY, "points=1,", "points=1, solution=lambda p, n: p,", r"x1.py: .*own .* does not pass"),
        (NOTEBOOK, "(1 - p_die) ** years", "'many'", r"x1.py: .*finite numbers.*'many'"),
        (NOTEBOOK, "(1 - p_die) ** years", "0.5", r"x1.py: .*same answer"),
        (NOTEBOOK, "(1 - p_die) ** years", "(1 - p_die", r"x1_survival.ipynb, cell 7.*line 4"),
        (NOTEBOOK, " SOLUTION", "", r"x1.py: .*learners would be given the answer"),
        (NOTEBOOK, "### END SOLUTION", "", r"x1_survival.ipynb: cell 7 .*unpaired"),
        (NOTEBOOK, ", share_alive)", ", alive)", r"x1_survival.ipynb: .*defined above it"),
        (NOTEBOOK, "x1.alive", "c4.trace", r'"c4.trace" is used in both .*c4_markov.*x1_survival'),
        (KEY, "rng.uniform", "__import__('random').uniform", r"x1.py: .*other inputs each time"),
        (NOTEBOOK, '"solution"', '"other"', r"x1_survival.ipynb does not run.*needs the tag"),
        (NOTEBOOK, "from hazen_utils import check", "", r"does not run.*`check\(.*NameError"),
        (NOTEBOOK, "# X1. ", "X1. ", r"x1_survival.ipynb needs a title"),
        (NOTEBOOK, '"cells"', "cells", r"x1_survival.ipynb is not a notebook"),
        ("book.toml", "format = 1", "format = 2", r"book.toml has format = 2.*newer release"),
        ("book.toml", "format = 1", "format", r"book.toml cannot be read"),
    ],
)
def test_a_fault_in_the_book_names_its_file_and_cause(hazen, file, old, new, cause):
    replace(Path("mine", file), old, new)
    before = places.read_files(Path("mine"))
    code, said = hazen("sync", "--book", "mine")
    assert (code, len(said.splitlines())) == (1, 1) and re.search(cause, said), said
    assert places.read_files(Path("mine")) == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (KEY, "solutions/keys/x2.py", r"x2.py has no notebook"),
        (KEY, "solutions/keys/_x1.py", r"its key is missing: .*x1.py"),
        (NOTEBOOK, "solutions/x1 copy.ipynb", r"x1 copy.ipynb: use only letters"),
        (NOTEBOOK, "solutions/c4_mine.ipynb", r'label "c4" is used in both .*c4_mine'),
        ("solutions", "answers", r"mine is not a book"),
    ],
)
@pytest.mark.parametrize(
    "command", [["sync"], ["build"], ["start", "--no-lab"], ["grade", "class", "--out", "marks"]]
)
def test_every_command_refuses_a_misnamed_file_and_writes_nothing(hazen, command, old, new, cause):
    Path("mine", old).rename(Path("mine", new))
    code, said = hazen(*command, "--book", "mine")
    assert code == 1 and re.search(cause, said), said
    assert [path.name for path in Path().iterdir()] == ["mine"]


def test_a_new_book_replaces_nothing(hazen):
    replace(Path("mine", KEY), "points=1", "points=3")
    assert "holds other files" in hazen("new", "mine")[1]
    assert "points=3" in Path("mine", KEY).read_text("utf-8")


def test_in_the_authors_notebook_check_follows_each_edit(hazen, monkeypatch, capsys):
    monkeypatch.chdir("mine/solutions")
    for old, new, said in [
        ("0.1,", "0.2,", "0.3277"),
        ("0.2,", "0.3,", "0.168"),
        ("0.3,", "0.3", "x1.py, line 9"),
    ]:
        replace(Path("keys/x1.py"), f'"p_die": {old}', f'"p_die": {new}')
        check("x1.alive", lambda p_die, years: (1 - p_die) ** years)
        assert said in capsys.readouterr().out


def test_a_book_and_a_students_keys_in_format_1_still_work(hazen, monkeypatch, capsys):
    stored = shutil.copytree(FORMAT_1, Path("stored").resolve())
    assert "x1.alive (1)" in hazen("sync", "--book", stored / "book")[1]
    monkeypatch.chdir(stored)
    check("x1.alive", lambda p_die, years: 1 - p_die * years)
    check("x1.alive", lambda p_die, years: (1 - p_die) ** years)
    assert re.search("lets a patient die twice.*gives 0.5905", capsys.readouterr().out, re.DOTALL)


def test_a_book_with_habits_of_its_own_goes_from_the_page_to_the_gradebook(
    hazen, tmp_path, browser, monkeypatch
):
    """The tiny book stands in for the course, whose notebooks would take minutes to run."""
    book, course = own_book.write(tmp_path / "dóses"), tiny_book.write(tmp_path / "course")
    assert (
        "Note: Dosing_week_1.ipynb: the exercise variant shows" in hazen("sync", "--book", book)[1]
    )
    shutil.rmtree(book / "chapters")
    shutil.copytree(places.root() / places.STATIC, course / places.STATIC, dirs_exist_ok=True)
    tiny_book.copy_runtime(tmp_path)
    out = site.build_site(tmp_path / "site", solutions=False, book=Book(course, book)).parent

    with monkeypatch.context() as patch:  # with nothing changed, the last site is copied
        patch.setattr(site, "_run_jupyter_book", lambda *_: pytest.fail("It was built again."))
        site.build_site(tmp_path / "again", solutions=False, book=Book(course, book))
    assert places.read_files(tmp_path / "again") == places.read_files(out)

    with zipfile.ZipFile(out / "hazen-notebooks.zip") as archive:
        archive.extractall(tmp_path)
    given = places.read_files(out) | places.read_files(tmp_path / "hazen-notebooks")
    assert [name for name in given if own_book.SECRET.encode() in given[name]] == []
    assert {"Dosing_week_1.ipynb", "reading.ipynb", "data/dose.txt"} <= set(given)
    script = "from hazen_utils import check; check('dose.one', lambda kg: 15 * kg / 2.2)"
    run = tiny_book.python("-c", script, cwd=tmp_path / "hazen-notebooks", library="")
    assert "The weight is in kg." in run.stdout, run.stderr

    answers = {
        "dose.one": "def dose(weight):\n    return PER_KG * weight",
        "dose.ward": "def doses(weights):\n    return {n: dose(weights[n]) for n in weights}",
    }
    with serve(out) as server, browser.new_page() as page:
        page.set_default_timeout(120_000)
        page.goto(f"{server.url}chapters/Dosing_week_1.html")
        assert "Now run the cell below" in page.inner_text("article")
        assert "More chapters" in page.inner_text(".bd-docs-nav")
        assert "needs threshold" in page.inner_text("article")
        for exercise, code in answers.items():
            box = page.locator(f'[data-exercise="{exercise}"]')
            box.get_by_role("textbox").fill(code)
            box.get_by_role("button", name="Check").click()
            box.locator(".hazen-check", has_text="Right.").wait_for()
        with page.expect_download() as download:
            page.get_by_role("button", name="Download my work").click()
        download.value.save_as(tmp_path / "class" / "Ann Sample.ipynb")
    assert hazen("grade", "class", "--out", "marks", "--book", book)[0] == 0
    [row] = rows(Path("marks/grades.csv"))
    assert (row["chapter"], row["score"], row["notes"]) == ("Dosing_week_1", "3.5", "")

    # An edit to the key is a reason to grade again.
    replace(book / own_book.KEY, "points=2", "points=4")
    assert "Notebooks graded: 1." in hazen("grade", "class", "--out", "marks", "--book", book)[1]
    assert rows(Path("marks/grades.csv"))[0]["score"] == "5.5"
