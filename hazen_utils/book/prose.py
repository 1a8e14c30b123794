"""Knowing the course's own sentences again, by fingerprints that do not give their words away."""

import functools
import itertools
import re
import zlib

Prints = frozenset[str]

# A sentence, a table's cell or a stretch of emphasis, with the marks around it.
_PHRASE = re.compile(r"""[\W_]*[^.?!*|]*(?:[.?!]+[*_"”]?)?(?:[\W_]*$)?""")
_TELLING = 4  # words. Anyone might write fewer by chance.


@functools.lru_cache(maxsize=256)
def prints_of(text: str) -> Prints:
    phrases = (phrase for line in text.splitlines() for phrase in _phrases(line))
    return frozenset(_print(phrase) for phrase in phrases if _words(phrase))


def share(known: Prints, found: Prints) -> float:
    """Return how much of a known text is there, from 0 to 1."""
    return len(known & found) / len(known) if known else 0


def without(known: Prints, text: str) -> str:
    """Return what is left of a text without the known phrases."""
    if known.isdisjoint(prints_of(text)):
        return text
    kept, is_new = [], True
    for line in text.split("\n"):
        rest = _rest_of(line, known)
        # A line with no words, such as a table's rule, goes with the line above.
        is_new = bool(rest) if _words(line) else is_new
        if not line.strip() or is_new:
            kept.append(rest if _words(line) else line)
    return re.sub(r"\n\s*\n", "\n\n", "\n".join(kept))


def _rest_of(line: str, known: Prints) -> str:
    runs = itertools.groupby(_phrases(line), lambda phrase: _print(phrase) in known)
    texts = [(is_known, "".join(run)) for is_known, run in runs]
    if all(is_known for is_known, _ in texts):
        return ""
    rest = "".join(text for is_known, text in texts if not is_known or len(_words(text)) < _TELLING)
    return line if rest == line else rest.strip()


def _phrases(line: str) -> list[str]:
    return list(filter(None, _PHRASE.findall(line))) if _words(line) else []


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def _print(phrase: str) -> str:
    return f"{zlib.crc32(' '.join(_words(phrase)).encode()):08x}"
