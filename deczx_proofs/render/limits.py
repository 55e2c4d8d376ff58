"""Past these sizes a picture helps nobody, and a sentence takes its place."""

from __future__ import annotations

from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..exact.expr import Expr
from ..exact.number import Number

MAX_CHAIN_PICTURES = 120
MAX_CHAIN_SIZE = 3_000  # nodes and edges in all the pictures of a chain, which TeX holds at once
MAX_PARTS_OF_A_PROOF = 64  # cases, bases and steps
MOST_SPIDERS_WITH_DOTS = 12  # in a picture of a derivation, where the pictures are not laid out together
WIDEST_IN_ONE_COLUMN, WIDEST_IN_TWO_COLUMNS = 90.0, 48.0  # units; a page shrinks these to about a third
WIDEST_ALONE = 1_000.0  # TeX has no length above 575 cm
MAX_PRINTED_NUMBER = 1_500  # characters
MAX_NUMBER = 20_000  # characters; TeX reads a whole line at a time, even of a comment


class Room(NamedTuple):
    """How much one picture may hold."""

    spiders: int
    edges: int

    def holds(self, diagram: Diagram) -> bool:
        wiring = diagram.wiring
        if len(wiring.spiders) + len(wiring.scalars) > self.spiders or len(wiring.edges) > self.edges:
            return False
        return all(map(is_writable, {*wiring.scalars, *(parameter for _, parameter in wiring.spiders)}))


IN_A_CHAIN, ALONE = Room(100, 200), Room(600, 1_000)


def is_writable(expr: Expr) -> bool:
    return expr.size <= MAX_NUMBER and len(str(expr)) <= MAX_NUMBER


def is_worth_spelling(value: Number) -> bool:
    """A cheap test that rules out most numbers whose text would be too long."""
    return len(value.powers) <= 300 and value.bits * value.denominator <= 3 * MAX_NUMBER
