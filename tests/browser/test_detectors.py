"""Each detector finds its fault on a page broken on purpose, and none on a sound page."""

import re
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest
from matplotlib.image import imsave

from hazen_utils import plots
from hazen_utils.course import site_files
from tests.browser.detectors import VIEWS, faults
from tests.browser.visiting import Tab, serve

PAGE = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Test</title>
<script>
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => document.documentElement.dataset.theme = dark.matches ? "dark" : "light";
  dark.onchange();
</script>
<article id="top">{}</article>"""
MATHJAX = f'<script defer src="_static/{site_files.MATHJAX_SCRIPT}"></script>'
FIGURE = plots.bars({"Well": 1}, "Patients")._repr_html_()
SOUND = rf"""{MATHJAX}<p>From $5 to $6, or $5–$6: <span class="math">\(2 \times x_n\)</span>
<a href="#top">Top</a> <code translate="no">$x$ `y`</code></p>{FIGURE}"""
# These pass, and must not excuse the same words in a setting where they are too faint.
GREY_WORDS = "<style>p { color: #767676 }</style><p>Words</p><div><p>Words</p></div>"
NEARLY_THE_SAME = [
    '<div style="background:#ddd"><p>Words</p></div>',
    '<div style="opacity:0.6"><p>Words</p></div>',
    '<div style="position:absolute;z-index:-1;width:90%;height:99px;background:#ddd"></div>'
    "<p>Words</p>",
]
SCROLLS = '<pre style="overflow:auto">'
NAMED_ELSEWHERE = '<div><p id="n">{}</p></div><div><button aria-labelledby="n"></button></div>'

BROKEN = [
    ("dead link", '<a href="missing.html">Next</a>'),
    ("dead link", '<a href="#missing">Next</a>'),
    ("dead link", '<a href="/page.html">Next</a>'),
    ("dead link", '<span class="xref myst">Next</span>'),
    ("raw maths", "<details><summary>Why is $x$ small?</summary></details>"),
    ("raw maths", r"<details><summary>Hint</summary>\frac 1 2</details>"),
    ("raw Markdown", "<p>Call `check`.</p>"),
    ("broken maths", r'<span class="math">\(x\)</span>'),
    ("broken maths", rf"{MATHJAX}\(x^1^2\)"),
    ("broken maths", rf"{MATHJAX}\(\alhpa\)"),
    ("money as maths", rf"{MATHJAX}\(5,000 and \)6,000"),
    ("traceback", '<div class="output traceback">KeyError</div>'),
    ("traceback", '<div class="output">Traceback (most recent call last)</div>'),
    ("untidy number", "<table><tr><td>0.30000000000000004</td></tr></table>"),
    ("untidy number", "<table><tr><td>NaN</td></tr></table>"),
    ("script error", "<script>missing()</script>"),
    ("console error", "<script>console.error('Oh')</script>"),
    ("console error", '<script src="missing.js"></script>'),
    ("sideways scroll", '<p style="width:500px">Wide</p>'),
    ("cut off", '<div style="overflow:hidden"><p style="width:500px">Wide</p></div>'),
    ("out of sight", '<div class="math" style="overflow:auto"><p style="width:500px">x</p></div>'),
    ("translatable code", "<p>Call <code>check</code>.</p>"),
    ("wrong theme", "<script>dark.onchange = null</script>"),
    ("no description", '<img src="dot.png" alt="dot.png">'),
    ("missing icon", '<script defer src="fontawesome.js"></script><i class="fa-solid fa-no"></i>'),
    ("broken image", '<img src="missing.png" alt="A missing picture">'),
    ("blurred image", '<img src="dot.png" alt="A stretched dot" width="300">'),
    ("tiny figure", FIGURE.replace("width:100.00%", "width:200px")),
    ("too heavy", f"<!-- {'x' * 2_000_000} -->"),
    ("too heavy", '<script src="heavy.js"></script>'),
    ("axe color-contrast", '<p style="color:#ccc">Faint words</p>'),
    *(("axe color-contrast", GREY_WORDS + faint) for faint in NEARLY_THE_SAME),
    ("axe button-name", "<button></button>"),
    ("axe label", "<textarea></textarea>"),
    ("axe aria-valid-attr-value", '<p aria-hidden="perhaps">Words</p>'),
    ("axe scrollable-region-focusable", f"{SCROLLS}{'wide ' * 99}</pre>"),
]


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("broken")
    site_files.add_mathjax(folder)
    theme = Path(find_spec("pydata_sphinx_theme").origin).parent
    shutil.copy(next(theme.rglob("static/scripts/fontawesome.js")), folder)
    imsave(folder / "dot.png", [[0]])
    (folder / "heavy.js").write_text(" " * 2_000_000)
    return folder


@pytest.fixture(scope="module")
def kinds_found(browser, site, base):
    def inspect(body, is_audited=True, views=VIEWS[:1]):
        name = f"page{len(list(site.iterdir()))}.html"
        (site / name).write_text(PAGE.format(body), encoding="utf-8")
        return {fault.split(":")[0] for fault in faults(tab, site, name, views, VIEWS * is_audited)}

    with Tab(browser, base) as tab:
        yield inspect


def test_a_sound_page_has_no_faults(kinds_found):
    assert kinds_found(SOUND, views=VIEWS) == set()


# Only a page that names another file can differ between a server and the disk.
@pytest.mark.parametrize(
    ("base", "kind", "body"),
    [
        pytest.param(base, kind, body, id=f"{base}-{kind}")
        for base in ("served", "file")
        for kind, body in BROKEN
        if base == "file" or re.search("(src|href)=|<!--", body)
    ],
    indirect=["base"],
)
def test_the_fault_is_found(kinds_found, kind, body):
    views = VIEWS[: 2 if kind == "wrong theme" else 1]  # the one fault that takes a change to show
    assert kind in kinds_found(body, kind.startswith("axe"), views)


@pytest.mark.parametrize("base", ["file"], indirect=True)
@pytest.mark.parametrize(
    ("kind", "sound", "broken"),
    [
        ("color-contrast", GREY_WORDS, GREY_WORDS + NEARLY_THE_SAME[2]),
        ("link-name", '<a href="#top"><b>Top</b></a>', '<a href="#top"><b></b></a>'),
        ("list", "<ul><li>One</li></ul>", "<ul><li>One</li><p>Two</p></ul>"),
        ("label", '<label for="a">Age</label><input id="a">', '<label>Age</label><input id="a">'),
        ("button-name", NAMED_ELSEWHERE.format("Go"), NAMED_ELSEWHERE.format("")),
        ("scrollable-region-focusable", f"{SCROLLS}wide</pre>", f"{SCROLLS}{'wide ' * 99}</pre>"),
    ],
    ids=lambda text: text[:15],
)
def test_a_page_that_passed_does_not_excuse_one_like_it(kinds_found, kind, sound, broken):
    assert not [each for each in kinds_found(sound) if each.startswith("axe")]
    assert f"axe {kind}" in kinds_found(broken)


def test_an_outside_request_is_recorded_and_never_sent(kinds_found, site):
    with serve(site) as other:
        assert "outside request" in kinds_found(f'<img src="{other.url}dot.png">', False)
    assert other.requests == []
