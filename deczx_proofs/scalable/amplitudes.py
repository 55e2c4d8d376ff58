"""A discard ZX diagram for any complex matrix: one H-box for each entry that is not 1."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..diagram.diagram import Diagram, Spider
from ..diagram.generators import PI
from ..diagram.table import GENERATORS, H_BOX, HADAMARD_BOX, X_SPIDER, Z_SPIDER, Calculus
from ..exact.errors import InputError
from ..exact.expr import Expr, num

MAX_AMPLITUDE_WIRES = 10

_ZERO, _ONE = num(0), num(1)


class Term(NamedTuple):
    """size * e^(i angle). The size is any real number."""

    size: Expr
    angle: Expr = _ZERO


def from_amplitudes(rows: Sequence[Sequence[Sequence[Term]]]) -> Diagram:
    """The pure map of the matrix whose entries are these sums.

    With each node at its textbook value the diagram is a positive multiple of the matrix, so no global phase is lost.
    """
    outputs, inputs = _wires(len(rows)), _wires(len(rows[0]) if rows else 0)
    if any(len(row) != 1 << inputs for row in rows):
        raise InputError("the rows of a matrix must be equally long.")
    if inputs + outputs > MAX_AMPLITUDE_WIRES:
        raise InputError(f"this matrix is past the limit of {MAX_AMPLITUDE_WIRES} qubits, inputs and outputs together.")
    network = _Network(inputs + outputs)
    for y, row in enumerate(rows):
        for x, terms in enumerate(row):
            if list(terms) != [Term(_ONE)]:
                network.weigh(x << outputs | y, terms)
    scalar = num(Fraction(1, 2) ** (network.doublings + inputs))
    return Diagram.of(inputs, outputs, network.nodes, network.edges, [scalar], Calculus.DISCARD)


def _wires(size: int) -> int:
    if size.bit_count() != 1:
        raise InputError(f"a matrix on qubits has 1, 2, 4, 8, … rows and columns, and this has {size}.")
    return size.bit_length() - 1


class _Network:
    """Its nodes are read as plain tables: a Z spider copies, an X spider adds, an H-box is its label at 1…1 and else 1.

    `doublings` is the power of 2 by which the diagram's map exceeds the pure map of those tables.
    """

    def __init__(self, ports: int) -> None:
        self.ports, self.doublings = ports, 0
        self.nodes: list[Spider] = []
        self.edges: list[tuple[int, int]] = []
        self.bits = [self._node(Z_SPIDER, _ZERO, [port]) for port in range(ports)]

    def weigh(self, index: int, terms: Sequence[Term]) -> None:
        """Multiply one entry by the sum of the terms."""
        literals = [
            bit if index >> shift & 1 else self._node(X_SPIDER, PI, [bit]) for shift, bit in enumerate(self.bits[::-1])
        ]
        first, *others = terms or [Term(_ZERO)]
        if not others and first.angle == _ZERO:
            self._node(H_BOX, first.size, literals)
            return
        total = self._state(first)
        for term in others:
            both = total, self._state(term)
            self._node(H_BOX, _ZERO, both)  # at most one is 1, so their parity is their sum
            total = self._node(Z_SPIDER, _ZERO, [self._node(X_SPIDER, _ZERO, both)])
        # Summed over the wire between them, these two give 2 if `total` is the conjunction of the literals, and else 0.
        self._node(H_BOX, GENERATORS[H_BOX].default, [*literals, self._node(HADAMARD_BOX, _ZERO, [total])])
        self.doublings += 2

    def _state(self, term: Term) -> int:
        """A bit that has the term as its weight when it is 1."""
        return self._node(Z_SPIDER, term.angle, [self._node(H_BOX, term.size, [])])

    def _node(self, colour: str, parameter: Expr, neighbours: Sequence[int]) -> int:
        vertex = self.ports + len(self.nodes)
        self.nodes.append(Spider(colour, parameter))
        self.doublings += {Z_SPIDER: -1, X_SPIDER: 1}.get(colour, 0)
        for far in neighbours:
            self.edges.append((far, vertex))
            if far >= self.ports:
                # An inner edge doubles, and each leg of a node that is not a Z spider halves.
                self.doublings += (self.nodes[far - self.ports].colour == Z_SPIDER) - (colour != Z_SPIDER)
        return vertex
