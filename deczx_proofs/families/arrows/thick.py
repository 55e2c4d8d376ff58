"""A graph of registers, in which each edge is an arrow from a green to a red.

A green holds a word. A red tests that its arrows add up to 0, or with a parameter weighs their sum wire by wire. The
graph's entry is its scalar, times 2 for each red wire and 1/2 for each green one, times the sum over the words on its
greens of what the spiders give. That is the graph formula, since an edge's 2 cancels the 1/2 of the red's leg.

A boundary register is a plain green whose word is given, and so is the constant, which holds the bit 1.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from ...diagram.table import GREEN, RED
from ..counts import NONE, Count
from ..pattern import Node, Over
from ..terms import ONE, ZERO, Term
from .polynomials import NOTHING, Polynomial

CONSTANT, THE_CONSTANT = "one", 0  # its colour, and its key


def plain(colour: str, over: Over) -> Node:
    return Node(colour, ONE if colour == GREEN else ZERO, over)


@dataclass
class Thick:
    """`arrows` has the matrix from a green to a red under (red, green), unless it is 0."""

    nodes: dict[int, Node] = field(default_factory=dict)
    arrows: dict[tuple[int, int], Polynomial] = field(default_factory=dict)
    scalars: tuple[Term, ...] = ()
    doublings: Count = NONE  # a further scalar: 2 to this power

    def copy(self) -> Thick:
        return Thick(dict(self.nodes), dict(self.arrows), self.scalars, self.doublings)

    def add(self, node: Node) -> int:
        self.nodes[key := 1 + max(self.nodes, default=0)] = node
        return key

    def join(self, red: int, green: int, matrix: Polynomial) -> None:
        """Parallel arrows add."""
        if summed := self.arrows.pop((red, green), NOTHING) ^ matrix:
            self.arrows[red, green] = summed

    def is_red(self, key: int) -> bool:
        return self.nodes[key].colour == RED

    def is_given(self, key: int) -> bool:
        return self.nodes[key].colour not in (GREEN, RED)

    def is_plain(self, key: int) -> bool:
        """Whether it is a spider with no weight and no noise."""
        node = self.nodes[key]
        return not self.is_given(key) and node == plain(node.colour, node.over)

    def around(self, key: int) -> dict[int, Polynomial]:
        """The arrows at a node, by their other ends."""
        return {sum(ends) - key: matrix for ends, matrix in self.arrows.items() if key in ends}
