"""The commands of an installed package, away from any clone."""

import csv
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from hazen_utils.book import places
from tests.course import tiny_book

UV = os.environ.get("UV") or shutil.which("uv")
pytestmark = pytest.mark.skipif(not UV and not os.environ.get("CI"), reason="uv is not on PATH.")


def built_wheel(clone, folder):
    subprocess.run([UV, "build", "--quiet", "--wheel", "--out-dir", folder, clone], check=True)
    return next(folder.glob("*.whl"))


def git_address(clone):
    git = ["git", "-C", clone, "-c", "user.name=Sample", "-c", "user.email=sample@example.org"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Sample"]):
        subprocess.run([*git, *words], check=True, capture_output=True)
    return f"git+{clone.as_uri()}"


def test_the_wheel_carries_the_whole_course_inside_the_package(tmp_path):
    with zipfile.ZipFile(built_wheel(places.root(), tmp_path)) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
        about = {name.partition(".dist-info/")[2]: name for name in set(wheel.namelist()) - packed}
        assert b"License-Expression: MIT AND CC-BY-4.0\n" in wheel.read(about["METADATA"])
        for name in ("LICENSE", "docs/licence.md"):
            assert wheel.read(about[f"licenses/{name}"]) == (places.root() / name).read_bytes()
    sources = places.read_files(places.root(), *places.SETTINGS, *places.FOLDERS)
    library = places.read_files(places.root(), "hazen_utils")
    assert packed == {f"hazen_utils/_book/{name}" for name in sources} | set(library)


def test_the_commands_work_and_write_nothing_into_the_package(tmp_path):
    clone = tiny_book.write_clone(tmp_path / "the clóne")
    tiny_book.edit_chapter(clone, "6 * 7", "__import__('hazen_utils').__path__[0][-20:]")
    # Grading needs the real chapters. They stay out of the site, to keep its build short.
    for name in places.files_under(places.root(), "chapters", "solutions"):
        if name.rpartition("/")[2].startswith(("c1", "_")):
            (clone / name).parent.mkdir(exist_ok=True)
            shutil.copy(places.root() / name, clone / name)
    tiny_book.replace(clone / "_toc.yml", "/*", "/a*")
    library, home = tmp_path / "my páckages", tmp_path / "Mes données"
    # The dependencies are borrowed from this environment, which saves installing them again.
    install = [UV, "pip", "install", "--quiet", "--no-deps", "--python", sys.executable]
    subprocess.run([*install, "--target", library, built_wheel(clone, tmp_path)], check=True)
    # What holds for the wheel holds for a git address, which installs the very same files.
    subprocess.run([*install, "--target", tmp_path / "from git", git_address(clone)], check=True)
    parts = ("hazen_utils", "bin")
    assert places.read_files(tmp_path / "from git", *parts) == places.read_files(library, *parts)
    clone.rename(tmp_path / "gone")
    home.mkdir()
    tiny_book.copy_runtime(home)

    def installed():
        paths = [path for path in library.rglob("*.*") if "__pycache__" not in path.parts]
        return {path: path.stat().st_mtime_ns for path in paths}

    def hazen(*words):
        script = next((library / "bin").glob("hazen*"))
        run = tiny_book.python(script, *words, cwd=home, library=library)
        assert run.returncode == 0, run.stderr

    before = installed()
    hazen("build", "--out", "le sïte")
    assert f"result páckages{os.sep}hazen_utils" in tiny_book.page(home / "le sïte")
    with zipfile.ZipFile(home / "le sïte" / "hazen-notebooks.zip") as archive:
        assert "hazen-notebooks/hazen_utils/__init__.py" in archive.namelist()
        assert not any("solutions" in name for name in archive.namelist())

    hazen("new", "mon lívre")
    hazen("start", "mes leçons", "--no-lab", "--book", "mon lívre")
    assert {tiny_book.CHAPTER, "x1_survival.ipynb"} <= set(places.files_under(home / "mes leçons"))

    (home / "Zoé Sample").mkdir()
    shutil.copy(places.root() / "solutions" / "c1_decision_tree.ipynb", home / "Zoé Sample")
    shutil.copy(home / "mon lívre" / "solutions" / "x1_survival.ipynb", home / "Zoé Sample")
    hazen("grade", "Zoé Sample", "--out", "les nötes", "--book", "mon lívre")
    with (home / "les nötes" / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        scores = [(row["score"], row["max_score"]) for row in csv.DictReader(file)]
    assert scores == [("5", "5"), ("1", "1")]
    assert installed() == before
