"""Building a tiny book, again and again, as an author or an instructor would."""

import re
import shutil
import threading
import zipfile
from concurrent.futures import wait

import nbformat
import psutil
import pytest

from hazen_utils.book.chapters import Book
from hazen_utils.course import execution, site, site_files
from hazen_utils.user_error import UserError
from tests.course import tiny_book
from tests.course.tiny_book import ADVICE, ANSWER, CHAPTER, DISCUSSION, edit_chapter, page, replace

pytestmark = pytest.mark.usefixtures("warm_kernels")


def build(root, **options):
    out = root.parent / "the síte"
    assert site.build_site(out, book=Book(root), work=root.parent / "work", **options).is_file()
    return out


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    """The user has a python3 kernel of their own, which cannot start and must not be used."""
    folder = tmp_path_factory.mktemp("first")
    spec = folder / "jupyter" / "kernels" / "python3" / "kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text('{"argv": ["no-such-python"], "display_name": "Old", "language": "python"}')
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(folder / "jupyter"))
        return build(tiny_book.write(folder / "book"))


@pytest.fixture
def out(first_build, root):
    """Build the test's own book, with the first build's results to save running it."""
    cache = "work/.jupyter_cache"
    shutil.copytree(first_build.parent / cache, root.parent / cache)
    return build(root)


def everything_in(out):
    """Return the names and contents of a site's files, and of those in its zip."""
    found = [path.as_posix().encode() for path in out.rglob("*")]
    found += [path.read_bytes() for path in out.rglob("*") if path.is_file()]
    with zipfile.ZipFile(out / "hazen-notebooks.zip") as archive:
        found += [archive.read(name) for name in archive.namelist() if "hazen_utils" not in name]
    return b"\n".join(found)


def test_pages_show_computed_results_and_link_to_each_other(first_build):
    assert "result 42" in page(first_build)
    assert "../solutions/a1_doubling.html" in page(first_build)
    assert "../chapters/a1_doubling.html" in page(first_build, "solutions")
    assert ANSWER not in page(first_build)
    assert ANSWER in page(first_build, "solutions")


def test_a_solution_says_so_in_its_title(first_build):
    assert "<title>A1. Doubling (solution) " in page(first_build, "solutions")
    assert "<title>A1. Doubling &#8212;" in page(first_build)


def test_github_pages_is_told_to_serve_every_folder(first_build):
    assert (first_build / ".nojekyll").is_file()


def test_a_page_shows_the_licences(first_build):
    footer = page(first_build).partition('class="extra_footer"')[2]
    assert all(words in footer for words in ("contributors", "CC BY 4.0", "MIT", "excepted"))


def test_every_file_that_a_page_loads_is_in_the_site(first_build):
    loaded = re.findall(r'<(?:script|link) [^>]*(?:src|href)="([^"?]+)', page(first_build))
    assert {"look.css", "look.js", "tex-chtml-full.js"} <= {url.split("/")[-1] for url in loaded}
    assert [url for url in loaded if not (first_build / "chapters" / url).is_file()] == []


def test_only_the_needed_part_of_mathjax_is_shipped(first_build):
    files = list((first_build / "_static" / "mathjax").rglob("*.*"))
    assert {path.suffix for path in files} == {".js", ".woff"}
    assert sum(path.stat().st_size for path in files) < 2_000_000


def test_only_the_page_of_results_loads_the_search_index(first_build):
    assert "searchindex.js" not in page(first_build)
    assert (first_build / "search.html").read_text("utf-8").count("searchindex.js") == 1


def test_only_the_icons_that_are_used_are_shipped(first_build):
    script = (first_build / site_files.ICONS_SCRIPT).read_text("utf-8")
    assert "bars:[" in script and "bicycle:[" not in script
    assert len(script) < 200_000


def test_the_download_button_gives_an_exercise_notebook_that_stands_alone(first_build):
    assert f'href="../_sources/chapters/{CHAPTER}"' in page(first_build)
    notebook = nbformat.read(first_build / "_sources" / "chapters" / CHAPTER, as_version=4)
    nbformat.validate(notebook)
    text = "\n".join(cell.source for cell in notebook.cells)
    assert "raise NotImplementedError" in text
    assert "ModuleNotFoundError" in text
    assert "ModuleNotFoundError" not in page(first_build)
    assert "](" not in text


def test_from_a_disk_the_front_page_opens_and_a_notebook_downloads(first_build, browser):
    tab, errors = browser.new_page(), []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.goto((first_build / "index.html").as_uri())
    tab.locator(".bd-docs-nav a[href*=chapters]").click()
    tab.locator("mjx-container").first.wait_for()
    tab.locator(".dropdown-download-buttons > button").hover()
    with tab.expect_download() as download:
        tab.locator(".btn-download-source-button").click()
    assert download.value.suggested_filename == CHAPTER
    source = first_build / "_sources" / "chapters" / CHAPTER
    assert download.value.path().read_bytes() == source.read_bytes()
    assert errors == []


def test_an_edit_shows_and_only_changed_code_is_run(root, out, capsys):
    capsys.readouterr()
    edit_chapter(root, "A1. Doubling", "A1. Twofold")
    build(root)
    assert "Ran" not in capsys.readouterr().out
    assert "A1. Twofold" in (out / "docs" / "setup.html").read_text(encoding="utf-8")

    edit_chapter(root, "x + x +", "2 * x +")
    build(root)
    assert re.findall("Ran (.*)", capsys.readouterr().out) == [f"solutions/{CHAPTER}"]


def test_a_markdown_notebook_is_run_again_when_its_data_changes(root):
    replace(root / "_toc.yml", tiny_book.TOC, "format: jb-book\nroot: docs/index\n")
    (root / "docs" / "index.md").write_text(
        "---\nfile_format: mystnb\nkernelspec:\n  name: python3\n---\n# Front\n\n"
        "```{code-cell}\nprint('read', open('data.csv').read())\n```\n"
    )
    for number in ("111", "222"):
        (root / "docs" / "data.csv").write_text(number)
        assert f"read {number}" in (build(root) / "docs" / "index.html").read_text("utf-8")


FAULTS = [
    ("6 * 7", "6 / 0", "ZeroDivisionError"),
    ("6 * 7", "__import__('warnings').warn('Mind' + ' out')", "Mind out"),
    ("../docs/index.md", "../docs/nowhere.md", f"{CHAPTER}, cell 1: WARNING"),
    ("Twice", "{nonsense}`role`", "nonsense"),
]


def test_a_build_fails_until_it_is_mended(root, out, capsys):
    chapter = root / "chapters" / CHAPTER
    for old, new, reason in FAULTS:
        before = page(out)
        replace(chapter, old, new)
        for _ in range(2):
            with pytest.raises(UserError, match="The build failed"):
                build(root)
            complaints = capsys.readouterr().err
            assert reason in complaints
            assert str(root.parent / "work") not in complaints
        assert page(out) == before
        replace(chapter, new, old)
        assert "result 42" in page(build(root))


@pytest.mark.cold_start
def test_an_interrupted_build_stops_its_kernels(root, monkeypatch):
    endless = (
        "open('pid', 'w').write(str(__import__('os').getpid())), __import__('time').sleep(1e6)"
    )
    edit_chapter(root, "6 * 7", endless)
    pid_file = root.parent / "work" / "source" / "chapters" / "pid"
    replace(
        root / "_toc.yml", "  - caption: Solutions\n    chapters:\n      - glob: solutions/*\n", ""
    )

    def interrupt_once_running(runs):
        while not (pid_file.exists() and pid_file.read_text()):
            assert not wait(runs, timeout=0.1).done
        raise KeyboardInterrupt

    monkeypatch.setattr(execution, "as_completed", interrupt_once_running)
    with pytest.raises(KeyboardInterrupt):
        build(root)
    assert not psutil.pid_exists(int(pid_file.read_text()))


def test_an_error_is_no_longer_excused_once_its_tag_is_gone(root, out):
    path = root / "chapters" / CHAPTER
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("1/0", metadata={"tags": ["raises-exception"]}))
    nbformat.write(notebook, path)
    build(root)
    replace(path, "raises-exception", "other")
    with pytest.raises(UserError, match="The build failed"):
        build(root)


def test_an_author_who_forgot_to_sync_is_told(root, out, capsys):
    assert "hazen sync" not in capsys.readouterr().out
    replace(root / "solutions" / CHAPTER, "Twice", "Double")
    build(root)
    assert "hazen sync" in capsys.readouterr().out


def test_the_term_edition_removes_every_trace_of_a_full_one(root, out):
    traces = [*map(str.encode, (ANSWER, DISCUSSION, ADVICE)), b"solutions/", b"compare your work"]
    assert ADVICE in page(out)
    assert all(trace in everything_in(out) for trace in traces)
    build(root, solutions=False)
    assert [trace for trace in traces if trace in everything_in(out)] == []
    assert not (out / "solutions").exists()
    assert "result 42" in page(out)
    assert "Read the worked answer." in (out / "docs" / "index.html").read_text(encoding="utf-8")
    assert ANSWER in page(build(root), "solutions")


@pytest.mark.parametrize("place", ["work/site", ".", "my bóok/docs/site", "my bóok/_toc.yml/site"])
def test_a_folder_that_cannot_hold_the_site_is_refused_at_once(root, place):
    with pytest.raises(UserError):
        site.build_site(root.parent / place, book=Book(root), work=root.parent / "work")
    assert not (root.parent / "work").exists()


@pytest.mark.parametrize("text", ["", "title: [unclosed"])
def test_broken_settings_are_named(root, text):
    (root / "_config.yml").write_text(text)
    with pytest.raises(UserError, match=r"_config\.yml"):
        build(root)


def test_a_second_build_waits_for_the_first(tmp_path):
    started = threading.Event()

    def second():
        with site._one_at_a_time(tmp_path):
            started.set()

    with site._one_at_a_time(tmp_path):
        threading.Thread(target=second).start()
        assert not started.wait(1.5)
    assert started.wait(60)


def test_plain_jupyter_book_never_shows_an_old_library_or_forgets_a_warning(tmp_path):
    clone = tiny_book.write_clone(tmp_path / "clone")
    out, data = clone / "_build" / "html", clone / "hazen_utils" / "cases" / "made_up.csv"
    edit_chapter(clone, "6 * 7", "open('../hazen_utils/cases/made_up.csv').read()")

    with tiny_book.plain_jupyter_book(clone) as jupyter_book:
        for number in ("111", "222"):
            data.write_text(number)
            has_failed, complaints = jupyter_book()
            assert not has_failed, complaints
            assert f"result {number}" in page(out)
        assert (out / "hazen-notebooks.zip").is_file()

        replace(clone / "docs" / "setup.md", "Get", "{nonsense}`role`")
        for _ in range(2):
            has_failed, complaints = jupyter_book()
            assert has_failed
            assert "nonsense" in complaints

    # `hazen build` knows that site for its own, and may replace it.
    site.publishing.check_folder(out)
    assert site.publishing.listed_files(out) == site.publishing.files_in(out)
