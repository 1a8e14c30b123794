"""Finding the gradebook's column, what it takes, and which chapters it is for."""

import itertools
import re
import unicodedata
from collections import Counter
from dataclasses import replace

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.intake.platform import warned
from hazen_utils.grading.intake.platforms import PLATFORMS
from hazen_utils.grading.intake.roster import Roster
from hazen_utils.grading.options import Options
from hazen_utils.grading.records import Column, Submission
from hazen_utils.grading.spreadsheet import written
from hazen_utils.grading.weeks import weeks_of
from hazen_utils.user_error import UserError

_DASH = r"[-‐‑‒–—−~]+|\.{2,}|…"
_RANGE = re.compile(rf"\s*(?:{_DASH})\s*|[\s_]+(?:to|through|thru|bis|à|al?|t/m|tot)[\s_]+")
_LIST = re.compile(r"[\s_]*(?:[,;+&/]|and|und|et|en|y|e)?[\s_]*(?:and\s*)?")
_NUMBERED = re.compile(r"\b(?:chapter|challenge) ?0?(\d+)", re.IGNORECASE)
# 4 alone, straight after another chapter as in C1-4 or C1, 2 and 4.
_BARE_NUMBER = re.compile(rf"({_DASH}| to |[,+&/] ?| [+&] | and )(\d\d?)(?![^\W_]|[./-]\d\d)")


def find_column(roster: Roster, options: Options) -> Column:
    """Return the column that the instructor means, or say what is wrong with their choice."""
    assert roster.sheet
    sheet, index = roster.sheet, _index(roster, options)
    heading = sheet.headings[index]
    cells = [sheet.cell(row, index) for row in roster.people]
    uses_commas = any(re.fullmatch(r"\d+,\d\d?", cell) for cell in cells) or (
        sheet.export.separator == ";" and not any("." in cell for cell in cells)
    )
    column = Column(
        sheet,
        index,
        title=min([heading, *_titles(heading)], key=len),
        decimal_mark="," if uses_commas else ".",
        placeholders="|".join([r"[-–—]*", *(platform.placeholders for platform in PLATFORMS)]),
        warnings=sheet.export.warnings,
    )
    for platform in PLATFORMS:
        column = platform.describe(column, roster)
    if options.out_of:
        if column.maximum not in (None, options.out_of):
            stated, given = written(column.maximum or 0), written(options.out_of)
            column = warned(column, f"The export has a maximum of {stated}, and --out-of {given}.")
        column = replace(column, maximum=options.out_of)
    if options.scale and (column.closed or not column.maximum):
        why = column.closed or f'The export gives no maximum for "{heading}" that can be used'
        remedy = "" if column.closed else " Give it with --out-of."
        raise UserError(f"{why}, so --scale cannot fit the scores to it.{remedy}")
    return column


def _titles(heading: str) -> list[str]:
    heading = " ".join(unicodedata.normalize("NFKC", heading).split())
    return [title for platform in PLATFORMS for title in platform.titles(heading)]


def _index(roster: Roster, options: Options) -> int:
    """The heading as typed; or in any case and spacing; or without what a platform adds."""

    def tidy(text: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", text).casefold().split())

    headings, wanted = roster.sheet.headings if roster.sheet else [], options.column
    who = {identity.column for identity in roster.identities}
    for found in (
        [i for i, heading in enumerate(headings) if heading == wanted],
        [i for i, heading in enumerate(headings) if tidy(heading) == tidy(wanted)],
        [i for i, heading in enumerate(headings) if tidy(wanted) in map(tidy, _titles(heading))],
    ):
        if len(found) > 1:
            fits = " and ".join(f'"{headings[i]}"' for i in found)
            raise UserError(f'"{wanted}" fits several columns of {options.gradebook}: {fits}.')
        if found and found[0] in who:
            raise UserError(f'The column "{wanted}" says who the students are. Choose another.')
        if found:
            return found[0]
    others = ", ".join(f'"{h}"' for i, h in enumerate(headings) if h and i not in who)
    raise UserError(
        f'{options.gradebook} has no column "{wanted}". Its other columns are: {others or "none"}.'
    )


def chapters_for(column: Column, submissions: list[Submission], catalogue: Catalogue) -> list[str]:
    """Return the chapters that the column names, or the one that most of the class handed in."""
    handed_in = {(each.origin.student, each.chapter) for each in submissions}
    counts = Counter(chapter for _, chapter in handed_in)
    if not counts:
        raise UserError("No notebook could be read. Leave out --gradebook to see why.")
    # A column such as "C1-C4" is then for the personal problem, and not for those chapters.
    if weeks := [week for week in weeks_of(catalogue) if counts[week]]:
        return [max(reversed(weeks), key=counts.__getitem__)]
    if named := _named_in(column.title, catalogue):
        if not set(named) & set(counts):
            raise UserError(
                f'The column "{column.heading}" names a chapter that nobody handed in. '
                "Choose another column, or say which chapter it is for with --chapter."
            )
        return named
    half = len({student for student, _ in handed_in}) / 2
    usual = [c for c in catalogue.chapters if counts[c] > half and catalogue.exercises_of(c)]
    if len(usual) == 1:
        label, numbered = catalogue.label(usual[0]), _NUMBERED.search(column.title)
        if numbered and re.findall(r"[1-9]\d*", label) not in ([], [numbered[1]]):
            raise UserError(
                f'The class handed in {label}, and the column is for "{numbered[0]}". '
                "Choose another column, or say which chapter it is for with --chapter."
            )
        return usual
    labels = ", ".join(map(catalogue.label, sorted(counts)))
    raise UserError(
        f"The class handed in several chapters ({labels}), and "
        f'"{column.heading}" names none. Say which it is for with --chapter.'
    )


def _named_in(title: str, catalogue: Catalogue) -> list[str]:
    """Read ``C4``, ``C1-C4``, ``C1 to 4`` or ``B2, C1 and C3``. Refuse what could be either."""
    text = title.casefold()
    # Any number after a label's letters, so that C1-C9 is refused and not read as C1.
    labels = sorted(map(catalogue.label, catalogue.chapters), key=len, reverse=True)
    forms = dict.fromkeys(re.sub(r"\d+$", r"\\d\\d?", re.escape(label)) for label in labels)
    a_chapter = re.compile(rf"(?<![^\W_])(?:{'|'.join(forms)})(?![^\W_])")
    place = 0
    while match := a_chapter.search(text, place):
        place = match.end()
        if bare := _BARE_NUMBER.match(text, place):
            letters = match[0].rstrip("0123456789")
            text = f"{text[: bare.start(2)]}{letters}{text[bare.start(2) :]}"
    mentions = list(a_chapter.finditer(text))
    named = {chapter for mention in mentions for chapter in catalogue.called(mention[0])}
    for first, last in itertools.pairwise(mentions if named else []):
        between = text[first.end() : last.start()]
        spanned = catalogue.called(f"{first[0]}-{last[0]}")
        is_range = bool(_RANGE.fullmatch(between))
        if is_range and spanned:
            named |= set(spanned)
        elif is_range or (len(spanned) > 2 and not _LIST.fullmatch(between)):
            raise UserError(f'It is not clear which chapters "{title}" means. Give --chapter.')
    return sorted(named)
