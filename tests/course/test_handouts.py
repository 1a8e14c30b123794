"""A learner's folder, the zip, and the term-time sources."""

import posixpath
import re
import zipfile

import nbformat
import pytest
import yaml

from hazen_utils.book import places
from hazen_utils.book.chapters import Book
from hazen_utils.checks import ready_made
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.course import handouts, sources, start, term_edition
from hazen_utils.user_error import UserError
from tests.course import tiny_book
from tests.course.tiny_book import CHAPTER
from tests.the_course import COURSE

# Runs a notebook's cells in a Python that has only what the zip asks for.
RUN_WITHOUT_JUPYTER = """
import json, pathlib, sys
for name in "IPython nbformat nbclient sphinx yaml jinja2 psutil tqdm charset_normalizer".split():
    sys.modules[name] = None
for cell in json.loads(pathlib.Path(sys.argv[1]).read_bytes())["cells"]:
    if cell["cell_type"] == "code":
        exec("".join(cell["source"]))
print(sys.modules["hazen_utils"].__file__)
"""


def prose(name, content):
    if name.endswith(".md"):
        return content.decode()
    notebook = nbformat.reads(content.decode(), as_version=4)
    nbformat.validate(notebook)
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def test_every_link_in_the_courses_copied_notebooks_leads_to_a_copied_file():
    files = handouts.folder_files(places.read_sources(places.root()))
    targets = {
        posixpath.normpath(posixpath.join(posixpath.dirname(name), target))
        for name, content in files.items()
        for target in re.findall(
            r'(?:\]\(|href="|src=")(?!https?:|#)([^)"]+)', prose(name, content)
        )
    }
    assert {"c2_markov_cycle_tree.ipynb", "reference/setup.md"} <= targets <= set(files)
    assert not any(b"BEGIN SOLUTION" in content for content in files.values())


def test_links_lead_to_the_published_site_when_its_address_is_known(root):
    tiny_book.replace(root / "_config.yml", 'baseurl: ""', "baseurl: https://example.org/course/")
    copied = prose(CHAPTER, handouts.folder_files(places.read_sources(root))[CHAPTER])
    assert "[the solution](https://example.org/course/solutions/a1_doubling.html)" in copied
    assert "[set-up page](reference/setup.md)" in copied
    alone = prose(CHAPTER, handouts.lone_notebook(places.read_sources(root), f"chapters/{CHAPTER}"))
    assert "[set-up page](https://example.org/course/docs/setup.html)" in alone


def test_a_page_that_needs_sphinx_is_not_copied(root):
    (root / "docs" / "index.md").write_text("# Front\n\n```{tableofcontents}\n```\n")
    files = handouts.folder_files(places.read_sources(root))
    assert list(files) == [CHAPTER, "reference/setup.md"]
    assert "See the start (on the course's site)." in prose(CHAPTER, files[CHAPTER])


def test_starting_again_adds_only_what_is_missing(root, tmp_path):
    folder = tmp_path / "mes leçons"
    everything, _ = start.fill_folder(folder, Catalogue(Book(root)))
    (folder / CHAPTER).write_text("my work")
    (folder / "reference" / "setup.md").unlink()
    added, kept = start.fill_folder(folder, Catalogue(Book(root)))
    assert added == ["reference/setup.md"]
    assert sorted(added + kept) == sorted(everything)
    assert (folder / CHAPTER).read_text() == "my work"


@pytest.mark.parametrize("place", ["chapters", "solutions/mine", "_toc.yml"])
def test_a_learners_folder_cannot_be_among_the_courses_files(root, place):
    before = places.read_files(root)
    with pytest.raises(UserError):
        start.fill_folder(root / place, Catalogue(Book(root)))
    assert places.read_files(root) == before


def test_the_zip_runs_with_only_the_scientific_packages(tmp_path):
    keys = ready_made.files_of(COURSE.keys["c7_stochastic_tree"])
    handouts.write_zip(places.read_sources(places.root()), keys, tmp_path / "course.zip")
    with zipfile.ZipFile(tmp_path / "course.zip") as archive:
        archive.extractall(tmp_path)
    folder = tmp_path / "hazen-notebooks"
    chapters = {path.name for path in (places.root() / "chapters").glob("*.ipynb")}
    assert {path.name for path in folder.rglob("*.ipynb")} == chapters

    run = tiny_book.python(
        "-c", RUN_WITHOUT_JUPYTER, "c7_stochastic_tree.ipynb", cwd=folder, library=""
    )
    assert run.returncode == 0, run.stderr
    assert "Your turn" in run.stdout
    assert str(folder) in run.stdout


def test_the_courses_term_edition_has_no_way_to_a_solution():
    full = places.read_files(places.root(), *places.SETTINGS, *places.FOLDERS)
    term = term_edition.without_solutions(full)
    link = re.compile(rb"\.\./solutions/|(file|glob): solutions")
    assert any(link.search(content) for content in full.values())
    assert [name for name, content in term.items() if link.search(content)] == []
    assert set(term) == {name for name in full if not name.startswith("solutions/")}


def test_solutions_nested_under_their_chapters_are_dropped_too():
    chapter = {"file": "chapters/a", "sections": [{"file": "solutions/a"}]}
    toc = yaml.safe_dump({"root": "docs/index", "chapters": [chapter]}).encode()
    pruned = term_edition.without_solutions({"_toc.yml": toc})["_toc.yml"]
    assert yaml.safe_load(pruned) == {"root": "docs/index", "chapters": [{"file": "chapters/a"}]}


def test_the_term_edition_has_no_model_answer_to_a_written_question():
    full = places.read_sources(places.root())
    term = term_edition.without_solutions(full)
    for words in (b"I lean towards radiotherapy", b"we recommend funding"):  # F1's, and E2's
        assert any(words in content for content in full.values())
        assert [name for name, content in term.items() if words in content] == []
    assert b"writing:f1.advice" in term["chapters/f1_which_treatment.ipynb"]


def test_a_lone_notebook_has_no_aside_in_the_middle_of_a_word():
    sources = places.read_sources(places.root())
    names = filter(handouts.is_chapter, sources)
    text = b"".join(handouts.lone_notebook(sources, name) for name in names).decode()
    assert "In C3 you found" in text
    assert re.findall(r".{20}course's site\)['\w]", text) == []


def test_the_term_edition_has_no_worked_project():
    full = places.read_sources(places.root())
    term = term_edition.without_solutions(full)
    assert b"solutions/project/worked_project" in full["_toc.yml"]
    for words in (b"worked_project", b"Offer BCG to new nurses"):
        assert any(words in content for content in full.values())
        assert [name for name, content in term.items() if words in content] == []


def test_the_worked_project_is_listed_once_beside_an_instructors_chapters(tmp_path):
    template = places.read_files(places.PACKAGE / "course" / "template")
    places.write_files(tmp_path, template)
    contents = sources.sources_of(Book(places.root(), tmp_path))["_toc.yml"]
    assert b"solutions/x1_survival" in contents
    assert contents.count(b"worked_project") == 1
