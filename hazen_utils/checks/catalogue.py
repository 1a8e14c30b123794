"""Every exercise of one book."""

import re

from hazen_utils.book.chapters import Book, Chapter, chapters_called
from hazen_utils.checks.exercise import Exercise
from hazen_utils.checks.loading import load_key, refuse_repeats
from hazen_utils.user_error import UserError


class Catalogue:
    """Making one reads every key, and refuses a book in which two things have one name.

    Attributes
    ----------
    keys, chapters
        For each chapter that has checks, questions or experiments,
        by the stem of its notebook and in the book's order.
    exercises
        By id.
    """

    def __init__(self, book: Book) -> None:
        self.book = book
        for chapter in book.chapters:
            if not re.fullmatch(r"[\w-]+", chapter.stem):
                raise UserError(f"{chapter.path}: use only letters, digits, _ and - in its name.")
        keyed = [each for each in book.chapters if each.ids or each.key.is_file()]
        refuse_repeats("name", ((each.stem, each.path) for each in book.chapters))
        refuse_repeats("label", ((each.label, each.path) for each in keyed))
        refuse_repeats("id", ((id_, each.path) for each in keyed for id_ in each.ids))
        for root in book.roots:
            for path in sorted(set(root.glob("solutions/keys/[!_.]*.py")) - {c.key for c in keyed}):
                raise UserError(
                    f"{path} has no notebook. Name the notebook {path.stem}_TITLE.ipynb or, if "
                    "this file is only shared by other keys, start its name with an underscore."
                )
        self.keys = {each.stem: load_key(each) for each in keyed}
        self.chapters: dict[str, Chapter] = {each.stem: each for each in keyed}
        self.exercises = {e.id: e for key in self.keys.values() for e in key.exercises}

    def exercises_of(self, chapter: str) -> list[Exercise]:
        """Return those that earn points."""
        return self.keys[chapter].graded

    def points_of(self, chapter: str) -> float:
        return sum(self.keys[chapter].points.values())

    def label(self, chapter: str) -> str:
        """Return ``c4`` for ``c4_markov_model``."""
        return self.chapters[chapter].label

    def called(self, text: str) -> list[str]:
        """Return the chapters that a label, a stem or a range such as ``c1-c4`` stands for."""
        chapters = chapters_called(text, {stem: c.label for stem, c in self.chapters.items()})
        # A range passes over a review, which has nothing to grade.
        return [each for each in chapters if self.exercises_of(each)] or chapters
