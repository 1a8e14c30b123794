"""The glossary has the field's terms, and sends the reader to a chapter that teaches each one."""

import functools
import re
from pathlib import Path

import pytest

from hazen_utils.book.notebooks import read_cells

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "glossary.md").read_text(encoding="utf-8")
ENTRIES = re.findall(r"^\*\*(.+?)\*\*: (.+)", PAGE, re.MULTILINE)
CHAPTER_LINK = re.compile(r"\[([A-Z]\d)\]\((\.\./chapters/\w+\.ipynb)\)")
FIELD_TERMS = [
    "CEAC",
    "common random numbers",
    "confidence interval",
    "continuous-time Markov chain",
    "cost-effectiveness acceptability curve",
    "disutility",
    "EVPI",
    "heterogeneity",
    "incremental net benefit",
    "microsimulation",
    "mixture model",
    "net monetary benefit",
    "NMB",
    "post-test probability",
    "pre-test probability",
    "probabilistic sensitivity analysis",
    "proportional hazards",
    "PSA",
    "quality-adjusted life expectancy",
    "restricted mean survival time",
    "state-transition model",
    "treatment waning",
    "utility",
]


def names_in(phrase):
    """Return a term and then its abbreviation, if it has one in brackets."""
    return phrase.lower().removesuffix(")").split(" (")


DEFINITIONS = {names_in(headword)[0]: text for headword, text in ENTRIES}


@functools.cache
def bold_in(chapter):
    cells = read_cells((DOCS / chapter).read_bytes())
    prose = "\n".join(cell.source for cell in cells if cell.kind == "markdown")
    phrases = re.findall(r"\*\*(.+?)\*\*", re.sub(r"`.*?`", "", prose))
    return {name for phrase in phrases for name in names_in(phrase)}


@pytest.mark.parametrize("term", FIELD_TERMS)
def test_a_term_is_a_headword_and_is_bold_in_a_chapter_that_its_entry_links_to(term):
    assert term.lower() in DEFINITIONS
    links = CHAPTER_LINK.findall(DEFINITIONS[term.lower()])
    assert any(term.lower() in bold_in(chapter) for _, chapter in links)


def test_headwords_are_in_alphabetical_order_and_none_is_repeated():
    names = [names_in(headword)[0].replace("-", " ") for headword, _ in ENTRIES]
    assert names == sorted(set(names))


def test_every_chapter_code_is_a_link_to_that_chapter():
    for code, chapter in CHAPTER_LINK.findall(PAGE):
        assert (DOCS / chapter).is_file()
        assert Path(chapter).name.startswith(f"{code.lower()}_")
    assert re.findall(r"\b[A-Z]\d\b", CHAPTER_LINK.sub("", PAGE)) == []


def test_a_pointer_names_a_headword_and_links_to_its_letter():
    for text, letter in re.findall(r"\[([^\]]{2,})\]\(#(\w)\)", PAGE):
        assert text.lower() in DEFINITIONS
        assert text.lower().startswith(letter)
        assert f"\n### {letter.upper()}\n" in PAGE


def test_the_page_needs_no_sphinx():
    assert not re.search(r"\A---|(```|:::)\{|\{[\w:]+\}`", PAGE)
