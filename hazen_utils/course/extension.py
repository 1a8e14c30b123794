"""The Sphinx extension that ``_config.yml`` loads, for ``hazen build`` and plain Jupyter Book."""

import functools
import hashlib
import html
import json
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from docutils import nodes
from myst_nb.core.read import create_nb_reader  # type: ignore[import-untyped]
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError

from hazen_utils.book import places, variants, writing
from hazen_utils.book.asking import asked_in
from hazen_utils.book.chapters import Book
from hazen_utils.book.notebooks import Cell, read_cells, written
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.course import (
    execution,
    exercise_files,
    handouts,
    predictions,
    publishing,
    runtime,
    site_files,
)
from hazen_utils.judge.showing import with_code

FOR_READERS = "Answer in this page as you read, or [in a notebook](../docs/setup.md)."
_NO_SCRIPT = (
    "<noscript><details><summary>Decide, and then see the answer</summary><p>{}</p></details>"
    "</noscript>"
)
_CODE_TAG = re.compile(
    r'<(code|pre|\w+(?= class="[^"]*\b(cell_input|notranslate|sig)[ "]))\b(?![^>]*translate=)'
)


class NotebookError(SphinxError):
    category = "Notebook error"


def setup(app: Sphinx) -> dict[str, Any]:
    _keep_file_list(app)
    # Where the keys are. The term-time edition's own sources have none.
    app.add_config_value("hazen_roots", [], "")
    app.connect("config-inited", _choose_cache)
    app.connect("config-inited", _load_static_files)
    app.connect("env-get-outdated", _distrust_failed_build)
    app.connect("env-get-outdated", _pages_with_new_keys)
    app.connect("env-before-read-docs", _run_notebooks)
    app.connect("source-read", _address_readers)
    app.connect("doctree-read", predictions.fold_predictions)
    app.connect("source-read", _mark_prose)
    app.connect("doctree-read", _name_cells)
    app.connect("doctree-read", _title_solutions, priority=400)  # before Sphinx notes the title
    app.connect("env-updated", _write_every_page)
    app.connect("html-page-context", _keep_code_untranslated)
    app.connect("html-page-context", _add_download_script)
    app.connect("html-page-context", _add_exercise_settings)
    app.connect("build-finished", _finish, priority=900)
    return {"parallel_read_safe": True}


def _roots(app: Sphinx) -> list[Path]:
    return list(map(Path, app.config.hazen_roots or [app.srcdir]))


@functools.lru_cache(maxsize=1)
def _catalogue(app: Sphinx) -> Catalogue:
    return Catalogue(Book(*_roots(app)))


@functools.lru_cache(maxsize=1)
def _sources(app: Sphinx) -> dict[str, bytes]:
    return places.read_sources(Path(app.srcdir))


@functools.lru_cache(maxsize=1)
def _keys(app: Sphinx) -> dict[str, bytes]:
    """Each key is made once, for the notebooks, the pages and the zip."""
    cache, keys = _cache(app) / "exercises", _catalogue(app).keys.values()
    return {n: data for key in keys for n, data in exercise_files.key_files(key, cache).items()}


def _cache(app: Sphinx) -> Path:
    return Path(app.config.nb_execution_cache_path)


def _key_digest(app: Sphinx, docname: str) -> str:
    """A chapter's results depend on its own key. The other pages may list every chapter's."""
    folder, _, stem = docname.rpartition("/")
    if folder in ("chapters", "solutions"):
        basis = [data for name, data in _keys(app).items() if name.startswith(f"{stem}/")]
        # The fingerprint has the course's data files, but not an instructor's.
        own = (chapter for chapter in _catalogue(app).book.chapters if chapter.stem == stem)
        basis += [
            path.read_bytes()
            for chapter in own
            for path in chapter.files_named(chapter.cells).values()
        ]
    else:
        chapters = _catalogue(app).chapters.values()
        basis = [each.key.read_bytes() for each in chapters if each.root == places.root()]
    return hashlib.sha256(b"".join(basis)).hexdigest()


def _pages_with_new_keys(app: Sphinx, env: Any, *_: set[str]) -> list[str]:
    before = getattr(env, "hazen_keys", {})
    env.hazen_keys = {docname: _key_digest(app, docname) for docname in env.found_docs}
    return [docname for docname, now in env.hazen_keys.items() if now != before.get(docname)]


def _keep_file_list(app: Sphinx) -> None:
    """Clear away the last build's files, so that no dropped page lingers, and list this one's."""
    out = Path(app.outdir)
    publishing.remove_site(out)
    others = publishing.files_in(out)

    def list_files(app: Sphinx, error: Exception | None) -> None:
        if app.builder.name == "html":
            publishing.list_files(out, publishing.files_in(out) - others)

    app.connect("build-finished", list_files, priority=999)


def _choose_cache(app: Sphinx, config: Config) -> None:
    """Name the cache after the library. Sphinx reads every page again when the name changes."""
    cache = Path(app.outdir).parent / ".jupyter_cache" / execution.fingerprint(_roots(app)[0])
    if not cache.exists():
        shutil.rmtree(cache.parent, ignore_errors=True)
    config.nb_execution_cache_path = str(cache)


def _load_static_files(app: Sphinx, config: Config) -> None:
    config.mathjax_path = site_files.MATHJAX_SCRIPT
    config.templates_path = [*config.templates_path, str(Path(__file__).with_name("theme"))]
    static = Path(app.srcdir, places.STATIC)
    if static.is_dir():
        config.html_static_path = [*config.html_static_path, str(static)]
    for name in places.read_files(static):
        # After the theme's own files, so that these have the last word.
        if name.endswith(".css"):
            app.add_css_file(name, priority=900)
        elif name.endswith(".js") and not name.endswith(".worker.js"):
            app.add_js_file(name, priority=900)


def _success_marker(app: Sphinx) -> Path:
    return Path(app.doctreedir, "succeeded")


def _distrust_failed_build(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> set[str]:
    """Sphinx warns only about the pages that it reads, so after a failure it must read them all."""
    succeeded = _success_marker(app).exists()
    _success_marker(app).unlink(missing_ok=True)
    return set() if succeeded else env.found_docs


def _run_notebooks(app: Sphinx, env: Any, docnames: list[str]) -> None:
    root, notebooks, failures = Path(app.srcdir), {}, {}
    for docname in docnames:
        path = Path(env.doc2path(docname))
        name = path.relative_to(root).as_posix()
        try:
            text = path.read_text(encoding="utf-8-sig")
            if reader := create_nb_reader(str(path), env.myst_config, env.mystnb_config, text):
                notebooks[name] = reader.read(text)
                notebooks[name].metadata[execution.KEY_DIGEST] = env.hazen_keys[docname]
        except (ValueError, AttributeError) as error:
            failures[name] = f"This file cannot be read: {error}"
    with tempfile.TemporaryDirectory() as keys:
        places.write_files(Path(keys), _keys(app))
        timeout = app.config.nb_execution_timeout
        failures = failures or execution.fill_cache(
            notebooks, root, _cache(app), Path(keys), timeout
        )
    if failures:
        raise NotebookError("\n\n".join(f"{name}: {why}" for name, why in sorted(failures.items())))


def _address_readers(app: Sphinx, docname: str, source: list[str]) -> None:
    """Reword what only makes sense in a notebook."""
    if docname.startswith("chapters/"):
        source[0] = source[0].replace(variants.HOW_TO_RUN, FOR_READERS)


def _name_cells(app: Sphinx, page: nodes.document) -> None:
    """Give each code cell of a chapter its id, by which the page's scripts find it.

    A question's cell is of no use in a page. Without scripts, its answer is offered in its place.
    """
    if handouts.is_chapter(name := f"{app.env.docname}.ipynb") and name in _sources(app):
        cells, key = read_cells(_sources(app)[name]), _catalogue(app).keys.get(Path(name).stem)
        answers = (
            {q.cell.id: key.questions[q.id].revealed for q in key.chapter.questions} if key else {}
        )
        for cell in list(page.findall(nodes.container)):
            if cell.get("nb_element") != "cell_code":
                continue
            id_ = cells[cell["cell_index"]].id
            cell["ids"].append(f"cell-{id_}")
            if id_ in answers:
                folded = _NO_SCRIPT.format(with_code(answers[id_]))
                cell.parent.replace(cell, nodes.raw("", folded, format="html"))


def _mark_prose(app: Sphinx, docname: str, source: list[str]) -> None:
    """A Markdown cell leaves no trace in a page, so wrap each question, and each blank one."""

    def wrap(cell: Cell, text: str, attributes: str) -> None:
        above = cell.source.removesuffix(text)
        cells[cell.number - 1] = cell._replace(
            source=f"{above}<div {attributes}>\n\n{text}\n\n</div>"
        )

    folder = docname.partition("/")[0]
    if folder in ("chapters", "solutions") and f"{docname}.ipynb" in _sources(app):
        cells, is_blank = read_cells(source[0].encode()), folder == "chapters"
        for id_, _, blank in writing.prompts_in(cells) * is_blank:
            wrap(blank, blank.source, f'data-writing="{html.escape(id_)}"')
        for asked in asked_in(cells):
            name = f' data-question="{html.escape(asked.id)}"' * is_blank
            wrap(asked.above, asked.text, f'class="hazen-question"{name}')
        source[0] = written(cells).decode()


def _title_solutions(app: Sphinx, page: nodes.document) -> None:
    """Or a solution and its chapter would look alike in the search, the tabs and the history."""
    if app.env.docname.startswith("solutions/") and (title := page.next_node(nodes.title)):
        title += nodes.Text(" (solution)")


def _write_every_page(app: Sphinx, env: BuildEnvironment) -> set[str]:
    """A page that has not changed still shows the titles of others, and links to them."""
    return env.found_docs


def _keep_code_untranslated(app: Sphinx, docname: str, _: str, context: Any, doctree: Any) -> None:
    """A browser that translates the page would otherwise change the code that it shows."""
    if "body" in context:
        context["body"] = _CODE_TAG.sub(r'\g<0> translate="no"', context["body"])


def _add_download_script(app: Sphinx, docname: str, _: str, context: Any, doctree: Any) -> None:
    name = docname + context.get("page_source_suffix", "")
    if handouts.is_chapter(name):
        app.add_js_file(None, body=site_files.download_script(_sources(app), name))


def _add_exercise_settings(app: Sphinx, docname: str, *_: object) -> None:
    settings = exercise_files.page_settings(_catalogue(app), docname, _cache(app) / "exercises")
    text = json.dumps(settings).replace("<", r"\u003c")  # so that nothing can end the script
    app.add_js_file(None, body=text, type="application/json", id="hazen-settings")


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        out = Path(app.outdir)
        site_files.add_mathjax(out)
        site_files.drop_unused_icons(out)
        site_files.add_downloads(out, _sources(app), _keys(app))
        (out / publishing.NO_JEKYLL).touch()
        site_files.add_front_door(out, app.config.root_doc, app.config.html_title)
        if _catalogue(app).keys:
            exercise_files.add_files(out, _catalogue(app), _cache(app) / "exercises")
            library = out / exercise_files.FOLDER / exercise_files.LIBRARY
            runtime.add_runtime(out, out.parent / "runtime", library)
    if error is None and not app._warncount:
        _success_marker(app).touch()
