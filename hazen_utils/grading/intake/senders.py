"""What was downloaded, and what a reading of its names says about each part of it."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from hazen_utils.grading.intake.roster import Fit
from hazen_utils.grading.intake.words import Vocabulary
from hazen_utils.grading.records import Origin, Parts


@dataclass(frozen=True)
class Download:
    """Each file with its chapter, or "" for none, and the text of the platform's own files.

    ``class_folders`` held files that a platform named, and so are no one student's.
    """

    chapters: Mapping[Parts, str]
    receipts: Mapping[Parts, str]
    vocabulary: Vocabulary
    class_folders: frozenset[Parts] = frozenset()

    @functools.cached_property
    def entries(self) -> Mapping[Parts, list[Parts]]:
        """Return every folder and file, with the files that it is or holds."""
        entries: dict[Parts, list[Parts]] = defaultdict(list)
        for parts in self.chapters:
            for depth in range(1, len(parts) + 1):
                entries[parts[:depth]].append(parts)
        return dict(entries)

    def is_work(self, parts: Parts) -> bool:
        """Say whether a file is a notebook, or was meant to be."""
        return bool(self.chapters[parts]) or parts[-1].endswith(".ipynb")

    def without(self, entries: Collection[Parts]) -> "Download":
        """Leave out the files and folders that a platform has named."""
        taken = {parts for entry in entries for parts in self.entries[entry]}
        rest = {parts: chapter for parts, chapter in self.chapters.items() if parts not in taken}
        around = {entry[:depth] for entry in entries for depth in range(len(entry))}
        return Download(rest, self.receipts, self.vocabulary, self.class_folders | around)


@dataclass(frozen=True)
class Sender:
    """Who handed in a file or folder.

    Attributes
    ----------
    own_name
        What the student called it, or "" for a folder that only holds their work.
    reply_as
        The name under which the platform takes feedback on it.
    spelling
        Two senders of one chapter who fit one row but differ in this may be namesakes.
    """

    origin: Origin
    fit: Fit
    own_name: str = ""
    reply_as: str = ""
    spelling: str = ""


# By the folder or file that bears the name. A group's has a sender for each member.
Senders = dict[Parts, list[Sender]]


def shared_start(paths: Iterable[Parts]) -> Parts:
    """Return the parts that all of the paths start with."""
    alike = itertools.takewhile(lambda names: len(set(names)) == 1, zip(*paths, strict=False))
    return tuple(names[0] for names in alike)
