"""Written answers: the Markdown cells that a learner fills in, and that a person marks."""

import difflib
import itertools
import re
from typing import NamedTuple

from hazen_utils.book.dependencies import checks_in
from hazen_utils.book.notebooks import Cell
from hazen_utils.book.prose import Prints, prints_of, share, without
from hazen_utils.book.released_prompts import RELEASED
from hazen_utils.book.variants import SOLUTION_TAG

TAG = "writing:"  # and then the answer's id
MODEL_ANSWER_TAG = "model-answer"
_MOST = 0.5  # of a text's phrases
_PLACEHOLDER = re.compile(r"\A\s*([*_])[^*_\n]+\1[ \t]*$", re.MULTILINE)


class Prompt(NamedTuple):
    """The ``blank`` is replaced by the learner's words. The cell above it is the ``question``."""

    id: str
    question: Cell
    blank: Cell


def prompts_in(cells: list[Cell]) -> list[Prompt]:
    return [
        Prompt(tag.removeprefix(TAG), above, cell)
        for above, cell in itertools.pairwise(cells)
        for tag in cell.tags
        if cell.kind == "markdown" and tag.startswith(TAG)
    ]


class Wording(NamedTuple):
    """A prompt as one release put it. ``beyond`` is the course's next cell of prose."""

    question: Prints
    blank: Prints
    beyond: Prints


def wording_of(prompt: Prompt, chapter_cells: list[Cell]) -> Wording:
    later = chapter_cells[chapter_cells.index(prompt.blank) + 1 :]
    beyond = next((cell.source for cell in later if cell.kind == "markdown"), "")
    return Wording(*map(prints_of, (prompt.question.source, prompt.blank.source, beyond)))


def written_in(cells: list[Cell], chapter_cells: list[Cell]) -> dict[str, str]:
    """Return the learner's text by the id of its prompt, leaving out those that have none.

    ``cells`` may be from any release, and may have lost their ids and tags.
    """
    prompts = prompts_in(chapter_cells)
    texts = {prompt.id: _Search(prompt, cells, chapter_cells).answer() for prompt in prompts}
    return {id: text for id, text in texts.items() if text}


class _Search:
    """An answer is whatever is not the course's, from the question to the course's next cell."""

    def __init__(self, prompt: Prompt, cells: list[Cell], chapter_cells: list[Cell]) -> None:
        self.prompt, self.cells = prompt, cells
        self.prints = [prints_of(cell.source) for cell in cells]
        self.ids = {cell.id for cell in chapter_cells} - {""}
        self.wordings = [wording_of(prompt, chapter_cells)] + [
            Wording(*(frozenset(prints.split()) for prints in released))
            for released in RELEASED.get(prompt.id, ())
        ]
        self.placeholders = frozenset().union(*(each.blank for each in self.wordings))
        texts = (prints_of(cell.source) for cell in chapter_cells)
        self.known = [text for text in texts if not text <= self.placeholders]
        self.known += [text for each in self.wordings for text in (each.question, each.beyond)]
        self.rivals = [
            prints_of(other.question.source)
            for other in prompts_in(chapter_cells)
            if other != prompt
        ]
        self.tagged = [n for n, cell in enumerate(cells) if TAG + prompt.id in cell.tags]
        self.blanks = self.tagged or self._with_id_of(prompt.blank)
        self.wording, self.questions = self._find_question()

    def answer(self) -> str:
        places = {*self.questions, *self.blanks}
        for start in sorted(places):
            places |= self._added(range(start + 1, len(self.cells)))
            # With no blank to show where, people write above the question too.
            places |= self._added(range(0 if self.wording.blank else start)[::-1])
        texts = (self._own_words(place).strip("\n") for place in sorted(places))
        return "\n\n".join(filter(str.strip, texts)).strip()

    def _with_id_of(self, wanted: Cell) -> list[int]:
        return [n for n, cell in enumerate(self.cells) if wanted.id and cell.id == wanted.id]

    def _find_question(self) -> tuple[Wording, list[int]]:
        """Return the release's wording, and the question's place: several, if it was split."""
        by_id = self._with_id_of(self.prompt.question)
        prose = [n for n, cell in enumerate(self.cells) if cell.kind != "code"]
        possible = [each for each in self.wordings if each.blank or not self.blanks]
        fit, wording, place = max(
            ((share(w.question, self.prints[n]), w, n) for w in possible for n in by_id or prose),
            key=lambda found: found[0],
            default=(0, self.wordings[0], 0),
        )
        # Two questions can share most of a rubric.
        if not by_id and (
            fit < _MOST or any(share(q, self.prints[place]) > fit for q in self.rivals)
        ):
            return self.wordings[0], []
        halves = [n for n in prose if abs(n - place) <= 3 and self._continues(n, place, wording)]
        return wording, sorted({place, *halves})

    def _continues(self, place: int, first: int, wording: Wording) -> bool:
        missing = wording.question - self.prints[first]
        return share(missing, self.prints[place]) == 1 and place not in self.blanks

    def _added(self, places: range) -> set[int]:
        """Return the cells of text that come before the first of the course's own."""
        added = itertools.takewhile(lambda place: not self._is_the_courses(place), places)
        return {place for place in added if self.cells[place].kind != "code"}

    def _is_the_courses(self, place: int) -> bool:
        cell = self.cells[place]
        return bool(
            cell.id in self.ids
            or any(tag.startswith((TAG, MODEL_ANSWER_TAG, SOLUTION_TAG)) for tag in cell.tags)
            or "<details><summary>" in cell.source
            or checks_in(cell)
            or self._texts_in(place)
        )

    def _texts_in(self, place: int) -> list[Prints]:
        """Return the course's texts that a cell holds. A phrase or two could be a quotation."""
        least = 3 if place in self.blanks else 1
        found = self.prints[place]
        return [text for text in self.known if len(text) >= least and share(text, found) > _MOST]

    def _own_words(self, place: int) -> str:
        text, known = self.cells[place].source, self.placeholders.union(*self._texts_in(place))
        if place in self.questions and place not in self.blanks and self._is_reworded():
            return ""
        if place in self.questions:
            return without(known | self.wording.question, text)
        if (first := _PLACEHOLDER.match(text)) and self._is_a_placeholder(first[0]):
            text = text[first.end() :]
        return without(known, text)

    def _is_reworded(self) -> bool:
        """In a wording that is not on record, new words may be the author's."""
        found = frozenset().union(*(self.prints[place] for place in self.questions))
        is_on_record = self.prompt.id in RELEASED and not self.tagged
        return bool(self.questions) and not is_on_record and not self.wording.question <= found

    def _is_a_placeholder(self, line: str) -> bool:
        """Say whether an italic line is an unknown placeholder, and not one with words added."""
        if any(share(each.blank, prints_of(line)) == 1 for each in self.wordings):
            return False
        ours = self.prompt.blank.source
        alike = difflib.SequenceMatcher(None, line.split(), ours.split()).ratio()
        return alike > _MOST or self._is_reworded()
