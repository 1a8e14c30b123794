import pytest

from hazen_utils.course.publishing import FILE_LIST, files_in, publish
from hazen_utils.user_error import UserError


def fill(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(folder.name)
    return folder


@pytest.mark.parametrize("name", ["thesis.docx", "index.html", "notes/a.txt"])
def test_a_folder_with_somebody_elses_files_is_left_alone(tmp_path, name):
    out = fill(tmp_path / "mine", name)
    with pytest.raises(UserError, match="holds other files"):
        publish(fill(tmp_path / "built", "index.html"), out)
    assert files_in(out) == {name}
    assert (out / name).read_text() == "mine"


def test_old_pages_go_and_added_files_stay(tmp_path):
    out = fill(tmp_path / "mine", ".git/HEAD", "Thumbs.db")
    publish(fill(tmp_path / "old", "index.html", "a/b/old.html", "c/old.html"), out)
    fill(out, "CNAME", "c/notes.txt")
    publish(fill(tmp_path / "new", "index.html"), out)
    assert files_in(out) == {".git/HEAD", "Thumbs.db", "CNAME", "c/notes.txt", "index.html"}
    assert (out / "index.html").read_text() == "new"
    assert not (out / "a").exists()


def test_a_folder_that_is_ready_for_github_pages_takes_the_site(tmp_path):
    out = fill(tmp_path / "mine", ".nojekyll")
    publish(fill(tmp_path / "built", "index.html", ".nojekyll"), out)
    assert files_in(out) == {"index.html", ".nojekyll"}


def test_an_added_file_is_not_overwritten_by_a_new_page(tmp_path):
    out = tmp_path / "mine"
    publish(fill(tmp_path / "old", "index.html"), out)
    fill(out, "extra.html")
    with pytest.raises(UserError, match=r"overwrite .*extra\.html"):
        publish(fill(tmp_path / "new", "index.html", "extra.html"), out)
    assert (out / "extra.html").read_text() == "mine"
    assert (out / "index.html").read_text() == "old"


def test_a_damaged_list_deletes_nothing_outside_the_site(tmp_path):
    out = fill(tmp_path, "neighbour.txt") / "site"
    out.mkdir()
    (out / FILE_LIST).write_text(f"../neighbour.txt\n{tmp_path / 'neighbour.txt'}\n\n")
    publish(fill(tmp_path / "built", "index.html"), out)
    assert (tmp_path / "neighbour.txt").exists()
