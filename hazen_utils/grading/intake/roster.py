"""The people in a gradebook, and which of them a name or an id means. Nothing is guessed."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from hazen_utils.grading.intake import words
from hazen_utils.grading.intake.words import Vocabulary
from hazen_utils.grading.spreadsheet import Sheet

NAME_KINDS = ("name", "first", "last")
# What a student might call their own work. A platform's own ids are further kinds.
OWN_IDS = ("username", "email", "number", "canvas")
_LONGEST_NAME = 16  # words


class Identity(NamedTuple):
    """A column that says who each student is, after any ``prefix`` that all its cells have."""

    column: int
    kind: str
    prefix: str = ""


@dataclass(frozen=True)
class Fit:
    """A row, or the ``problem`` with finding one. A ``doubt`` is told, and the row filled."""

    row: int | None = None
    problem: str = ""
    doubt: str = ""


@dataclass(frozen=True)
class Mention:
    """The rows that a text names.

    Attributes
    ----------
    spelling
        How the name is spelt, if no login or address backs it.
    strays
        The words beside it that could make it another's name.
    """

    rows: frozenset[int] = frozenset()
    spelling: str = ""
    strays: tuple[str, ...] = ()
    is_whole: bool = False
    has_the_name: bool = False  # and not just a login or an address


class _Hit(NamedTuple):
    places: range
    rows: set[int]
    is_login: bool


class Roster:
    """Without a gradebook it is empty, and false."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        sheet: Sheet | None = None,
        identities: Collection[Identity] = (),
        rows: Iterable[int] = (),
    ) -> None:
        self.vocabulary, self.sheet, self.identities = vocabulary, sheet, identities
        self.people: dict[int, dict[str, list[str]]] = {}
        self._ids: dict[tuple[str, str], set[int]] = defaultdict(set)
        self._logins: dict[str, set[int]] = defaultdict(set)
        self._names: dict[str, set[int]] = defaultdict(set)
        self._plain_names: dict[str, set[int]] = defaultdict(set)
        for row in rows:
            cells: dict[str, list[str]] = defaultdict(list)
            for column, kind, prefix in identities:
                if sheet and (cell := sheet.cell(row, column).removeprefix(prefix).lstrip("#")):
                    cells[kind].append(cell)
            if cells:
                self._enrol(row, cells)

    def __bool__(self) -> bool:
        return self.sheet is not None

    def _enrol(self, row: int, cells: dict[str, list[str]]) -> None:
        self.people[row] = cells
        for kind in set(cells) - set(NAME_KINDS):
            for id in cells[kind]:
                # A username is often the start of an email address.
                for as_kind, key in {(kind, id), (f"{kind}@", id.partition("@")[0])}:
                    self._ids[as_kind, tidy_id(key)].add(row)
                    if _can_stand_in_a_name(key, kind) and self.vocabulary.telling(key):
                        self._logins[_login_key(words.split(key))].add(row)
        for name in self.full_names(row):
            parts = re.split(r"[\s,]+", name)
            for turn in range(len(parts)):  # the family name may come first, and be several words
                turned = "".join(parts[turn:] + parts[:turn])
                self._names[words.squashed(turned)].add(row)
                for spelling in words.plain_spellings(turned):
                    self._plain_names[spelling].add(row)

    def full_names(self, row: int) -> list[str]:
        cells = self.people[row]
        turned = [" ".join(name.split(",", 1)[::-1]).strip() for name in cells["name"]]
        return list(filter(None, [*turned, " ".join(cells["first"] + cells["last"])]))

    def name_of(self, row: int) -> str:
        """Return the person's name, given name first, or else the first thing that is known."""
        known = (self.sheet.cell(row, each.column) for each in self.identities if self.sheet)
        return next(filter(None, [*self.full_names(row), *known]))

    def has(self, kind: str) -> bool:
        return any(identity.kind == kind for identity in self.identities)

    def with_id(self, id: str, kinds: Collection[str] = OWN_IDS) -> set[int]:
        for ending in ("", "@"):
            if rows := {r for k in kinds for r in self._ids.get((k + ending, tidy_id(id)), ())}:
                return rows
        return set()

    def named_in(self, text: str) -> Mention:
        """Find the rows whose whole name, login or email address stands in the text."""
        split = words.split(text)
        hits = list(self._hits(split))
        # "Mary Ann Lee" does not also name Ann Lee.
        hits = [h for h in hits if not any(set(h.places) < set(other.places) for other in hits)]
        if not hits:
            return Mention()
        sets = [hit.rows for hit in hits]
        rows = frozenset(set.intersection(*sets) or set.union(*sets))
        covered = sorted({place for hit in hits for place in hit.places})
        spelling = " ".join(split[place].text for place in covered)
        own = {word for row in rows for word in self._name_words(row)}
        mention = Mention(
            rows, "", (), len(covered) == len(split), not all(h.is_login for h in hits)
        )
        # A login such as "ann" is no surer than a name.
        if any(h.is_login and split[h.places[0]].text.casefold() not in own for h in hits):
            return mention
        beside = [split[p].text for p in (covered[0] - 1, covered[-1] + 1) if 0 <= p < len(split)]
        telling = self.vocabulary.telling(text)
        strays = tuple(
            word
            for word in beside
            if word.isalpha()
            and word.islower() == spelling.islower()
            and word in telling
            and words.unaccented(word) not in own
        )
        return replace(mention, spelling=words.squashed(spelling), strays=strays)

    def _hits(self, split: list[words.Word]) -> Iterator[_Hit]:
        for start in range(len(split) if self.people else 0):
            for end in range(start + 1, min(len(split), start + _LONGEST_NAME) + 1):
                run, places = split[start:end], range(start, end)
                text = "".join(word.text for word in run)
                # Accents are dropped only if no row has the name with them.
                rows = self._names.get(words.squashed(text))
                plain = (self._plain_names.get(each, ()) for each in words.plain_spellings(text))
                if rows := rows or set().union(*plain):
                    yield _Hit(places, rows, is_login=False)
                stands_apart = not run[0].joined and not (split[end:] and split[end].joined)
                if stands_apart and (rows := self._logins.get(_login_key(run))):
                    yield _Hit(places, rows, is_login=True)

    def _name_words(self, row: int) -> set[str]:
        return {words.unaccented(w.text) for n in self.full_names(row) for w in words.split(n)}

    def bears(self, row: int, name: str) -> bool:
        """Say whether this is the row's name, give or take a middle one."""
        if named := self.named_in(name).rows:
            return row in named
        given = {words.unaccented(word.text) for word in words.split(name)}
        fewer, more = sorted([given, self._name_words(row)], key=len)
        return len(fewer) > 1 and fewer <= more

    def fit_id(
        self, name: str, ids: Collection[str], kinds: Collection[str], renamed: bool = False
    ) -> Fit:
        """Find a platform's student by id, or failing that by name.

        With ``renamed``, a name that is nobody's is only a doubt. No ``name`` contradicts nothing.
        """
        rows = {row for id in ids for row in self.with_id(id, kinds)}
        if not rows:
            fit = self.fit_name(name or next(iter(ids), ""))
            # A namesake in another class has the same name, but not the same id.
            if name and ids and fit.row is not None and self.people[fit.row][next(iter(kinds))]:
                return Fit(problem="is unmatched: the row with that name has a different id")
            return fit
        fit = _one_of(rows)
        if fit.row is None or not name or self.bears(fit.row, name):
            return fit
        owner, named = self.name_of(fit.row), self.named_in(name).rows
        if not named and not self.full_names(fit.row):
            return fit
        if renamed and not named:
            return replace(fit, doubt=f"is taken to be {owner}, by id alone.")
        return Fit(problem=f"is unmatched: the row with that id bears another name, {owner}")

    def fit_name(self, text: str, common: Collection[str] = ()) -> Fit:
        """Find whom a text names. The whole class's names hold the ``common`` words."""
        bare = re.sub(f"(?:{words.SURE_COPY})+$", "", text, flags=re.IGNORECASE)
        text = text if bare.isdecimal() or self.with_id(text) else bare
        fit, original = self._fit_text(text, common), re.sub(f"(?:{words.COPY})$", "", text)
        # "lee-2" may be the login lee.2, or a second download from the login lee.
        if fit.row is not None and original != text:
            rows = self.with_id(original) or self.named_in(original).rows
            if rows and fit.row not in rows:
                return Fit(problem="is ambiguous: the last number may only count copies of a file")
        return fit

    def _fit_text(self, text: str, common: Collection[str]) -> Fit:
        if not text.isdecimal() and (rows := self.with_id(text)):
            return _one_of(rows)
        mention, telling = self.named_in(text), self.vocabulary.telling(text)
        numbered = {row for word in telling if word.isdigit() for row in self.with_id(word)}
        if mention.rows and numbered and not mention.rows & numbered:
            return Fit(problem="is ambiguous: the name is one row's, and the number another's")
        fit = _one_of(mention.rows & numbered or mention.rows or numbered)
        if fit.row is None:
            return fit
        owner, own = self.name_of(fit.row), self._name_words(fit.row)
        known = own | {*common} | {words.unaccented(w) for w in self._login_words(fit.row)}
        others = [w for w in telling if w[1:] and w.isalpha() and words.unaccented(w) not in known]
        is_longer = not numbered and not set(others).isdisjoint(mention.strays)
        # A number proves little beside any other word, and a login such as "mark" beside a name.
        is_anothers = is_longer or self.vocabulary.looks_like_a_person(" ".join(others))
        if own and not mention.has_the_name and (is_anothers if mention.rows else others):
            return Fit(problem=f"is unmatched: the row with that id bears another name, {owner}")
        if is_longer:
            return replace(fit, doubt=f"is taken to be {owner}, though the name is longer.")
        if not mention.has_the_name and others[1:]:
            return replace(fit, doubt=f"is taken to be {owner}, by the login alone.")
        if mention.spelling and words.accents_differ(text, owner):
            return replace(fit, doubt=f"is taken to be {owner}, though the accents differ.")
        return fit

    def _login_words(self, row: int) -> list[str]:
        ids = (id for kind in OWN_IDS for id in self.people[row][kind])
        return [word.text for id in ids for word in words.split(id)]

    def fit_number(self, number: str) -> Fit:
        return _one_of(self.with_id(number))


def _one_of(rows: Collection[int]) -> Fit:
    if len(rows) > 1:
        return Fit(problem=f"is ambiguous: {len(rows)} rows of the gradebook fit")
    if not rows:
        return Fit(problem="is unmatched: no row of the gradebook is sure to be theirs")
    return Fit(next(iter(rows)))


def tidy_id(text: str) -> str:
    """Undo what a spreadsheet does to a number: 00123 and 123.0 are 123."""
    number = re.fullmatch(r"""[='"]*0*(\d+)([.,]0+)?"?""", text)
    return number[1] if number else text.casefold()


def _can_stand_in_a_name(id: str, kind: str) -> bool:
    """Among other words, ``12`` or ``S1`` would prove nothing."""
    if kind not in OWN_IDS or tidy_id(id).isdecimal():
        return False
    return kind in ("username", "email") or len(id) >= words.LONG_NUMBER


def _login_key(split: list[words.Word]) -> str:
    return "".join(" " * (not word.joined) + word.text for word in split).casefold()
