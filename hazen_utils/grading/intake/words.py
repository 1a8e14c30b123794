"""The words in a file's name, and which of them could be part of a person's."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from hazen_utils.book.chapters import Chapter

# Any shorter, and it is as likely to be a date, a version or a course's code as an id.
LONG_NUMBER = 5  # digits
# What browsers and file managers add to a second file of one name. Only brackets are sure.
SURE_COPY = r" ?\(\d+\)|[ _-]+copy ?\d*"
COPY = rf"{SURE_COPY}|[ _.-]+\d\d?"
_EVERYDAY = frozenset(
    re.findall(
        r"\w+",
        """again analysis and answer answers assignment attempt backup by challenge chapter
        checkpoint class code cohort complete completed copy corrected course coursework done
        download draft ex exercise exercises file files final first fixed for from hand handin
        hazen homework hw in instructions lab last late latest main my new notebook notebooks
        notes of old part problem project report resub resubmission revised rubric second
        section seminar set solution solutions stream submission submissions submit submitted
        syllabus task the tutorial untitled updated v ver version week work
        monday tuesday wednesday thursday friday morning afternoon evening""",
    )
)
# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Word(NamedTuple):
    """``AnnLee2`` is three words, the last two ``joined`` to the one before."""

    text: str
    joined: bool


def split(text: str) -> list[Word]:
    words: list[Word] = []
    before = " "
    for letter in text:
        if not letter.isalnum():
            pass
        elif not before.isalnum() or _parts(before, letter):
            words.append(Word(letter, joined=before.isalnum()))
        else:
            words[-1] = Word(words[-1].text + letter, words[-1].joined)
        before = letter
    return words


def _parts(before: str, letter: str) -> bool:
    # Chinese, Japanese and Korean are written without spaces.
    wide = "W" in map(unicodedata.east_asian_width, (before, letter))
    return wide or before.isdigit() != letter.isdigit() or (before.islower() and letter.isupper())


def squashed(text: str) -> str:
    """Return the letters and digits, in lower case."""
    return "".join(filter(str.isalnum, text.casefold()))


def unaccented(text: str) -> str:
    return squashed(unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN)))


def plain_spellings(text: str) -> set[str]:
    """Return ``muller`` and ``mueller`` for ``Müller``."""
    return {unaccented(text), unaccented(text.casefold().translate(_UMLAUTS))}


def accents_differ(one: str, other: str) -> bool:
    """Dropping accents is common. Changing them can make another name: Hà is not Hạ."""
    ours, theirs = ({c for c in text.casefold() if not c.isascii()} for text in (one, other))
    bare = [set(map(unaccented, only)) for only in (ours - theirs, theirs - ours)]
    return bool(bare[0] & bare[1] - {""})


class Vocabulary:
    """The words of a book's chapters, which are nobody's name either."""

    def __init__(self, chapters: Iterable[Chapter]) -> None:
        self.labels = {chapter.stem: chapter.label for chapter in chapters}
        stems = (stem.casefold().removeprefix(label) for stem, label in self.labels.items())
        self._everyday = _EVERYDAY.union(*(re.split("[_-]", stem) for stem in stems))
        labels = "|".join(map(re.escape, self.labels.values()))
        self._chapter = re.compile(rf"(?<![^\W_])({labels})(?![^\W_])", re.IGNORECASE)

    def telling(self, text: str) -> list[str]:
        """Return the words that could tell one student from another."""
        words = (word.text for word in split(self._chapter.sub(" ", text)))
        return [word for word in words if self.is_telling(word)]

    def is_telling(self, word: str) -> bool:
        return len(word) >= LONG_NUMBER if word.isdigit() else word.casefold() not in self._everyday

    def gist(self, text: str) -> frozenset[str]:
        """Return what is the same in ``Ann Lee c4`` and ``lee_ann_final``."""
        return frozenset(map(unaccented, self.telling(text)))

    def has_a_chapter(self, text: str) -> bool:
        return bool(self._chapter.search(text))

    def looks_like_a_person(self, text: str) -> bool:
        capitalised = [word for word in self.telling(text) if len(word) > 1 and word[0].isupper()]
        return len(capitalised) > 1 or bool(re.search(r"\w@\w+\.\w", text))
