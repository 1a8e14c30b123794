"""The nodes and branches that every tree diagram is made of, and where each one goes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from hazen_utils.plots.text import BLANK, Label

Shape = Literal["decision", "chance", "outcome", "markov", "state", "instant", "reference"]

MARKER = 12  # the width of a square, circle or triangle
PAD = 5  # between text and whatever is beside it
CLEARANCE = 2  # between a branch and the text above or below it
FORK = 8  # from a state's box to where its branches part


@dataclass
class Node:
    """A marker, or a box around ``text``: a state, an instantaneous one, or a reference to one.

    ``value`` is written under the branch that leads to the node. ``before`` (for a root) and
    ``after`` (for a leaf) are the node's rows in tables on either side of the tree.
    """

    shape: Shape
    branches: "list[Branch]" = field(default_factory=list)
    text: Label = BLANK
    value: Label = BLANK
    before: list[Label] = field(default_factory=list)
    after: list[Label] = field(default_factory=list)
    x: float = 0  # of the left edge
    y: float = 0  # of the middle

    @property
    def is_box(self) -> bool:
        return self.shape in ("state", "instant", "reference")

    @property
    def width(self) -> float:
        return self.text.width + 2 * PAD if self.is_box else MARKER

    @property
    def height(self) -> float:
        return self.text.height + PAD if self.is_box else MARKER

    @property
    def fork(self) -> float:
        """The x at which the branches part."""
        return self.x + (self.width + FORK if self.is_box else MARKER / 2)

    def walk(self) -> "Iterator[Node]":
        yield self
        for branch in self.branches:
            yield from branch.node.walk()


@dataclass
class Branch:
    """The line to ``node``, with text above and below it."""

    node: Node
    above: Label = BLANK
    below: Label = BLANK
    style: Literal["plain", "chosen", "wavy"] = "plain"

    @property
    def length(self) -> float:
        """The least distance from the fork to the node that leaves room for the text."""
        under = self.below.width + self.node.value.width + (PAD if self.node.value.lines else 0)
        least = 50 if self.style == "wavy" else 30
        return max(max(self.above.width, under) + MARKER / 2 + 2 * PAD, least)


def lay_out(roots: Sequence[Node]) -> None:
    """Set every node's position, with the roots one under another and the top left at (0, 0)."""
    top = 0.0
    for root in roots:
        _place_across(root, root.value.width + PAD if root.value.lines else 0)
        top = _place_down(Branch(root), top) + 2 * PAD
    # Leaves with a row in the table line up beside it.
    nodes = [node for root in roots for node in root.walk()]
    for node in nodes:
        if node.after:
            node.x = max(other.x for other in nodes)


def _place_across(node: Node, x: float) -> None:
    node.x = x
    length = max((branch.length for branch in node.branches), default=0)
    for branch in node.branches:
        _place_across(branch.node, node.fork + length)


def _place_down(branch: Branch, top: float) -> float:
    """Give a branch and all that follows it a band of its own, and return the band's bottom."""
    node = branch.node
    half = max([node.height, *(cell.height for cell in [*node.before, *node.after])]) / 2
    rise = max(half, branch.above.height + CLEARANCE)
    drop = max(half, max(branch.below.height, node.value.height) + CLEARANCE)

    bottom = top
    for child in node.branches:
        bottom = _place_down(child, bottom)
    ends = [child.node.y for child in node.branches] or [top]
    node.y = (ends[0] + ends[-1]) / 2

    shortfall = max(0, top + rise - node.y)
    for each in node.walk():
        each.y += shortfall
    # Text under one branch must not seem to belong to the next.
    return max(bottom + shortfall, node.y + drop + (2 * PAD if branch.below.lines else PAD))
