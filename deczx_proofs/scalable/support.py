"""Affine subspaces of F2^n, and the diagram that puts gadgets on one."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ..diagram.diagram import Diagram, Spider, require_within_limits
from ..diagram.table import GREEN, RED
from ..exact.expr import Expr, num
from .binary import Bits, Matrix, bits
from .registers import PLAIN_GREEN


class Gadget(NamedTuple):
    """Multiplies by `weight` where the free wires in `reads` have odd parity, or even parity if `negated`."""

    reads: Bits
    weight: Expr
    negated: bool = False


class Support(NamedTuple):
    """The points Ay + x. A is injective and column reduced, and x is zero on its pivot rows: the free wires."""

    A: Matrix
    x: Bits

    @staticmethod
    def of(points: Collection[int], wires: int) -> Support:
        """From the points of an affine subspace. In increasing order they are Ay + x for y = 0, 1, 2, ..."""
        ordered = sorted(points)
        columns = [bits(ordered[1 << j] ^ ordered[0], wires) for j in reversed(range(len(ordered).bit_length() - 1))]
        return Support(tuple(tuple(column[i] for column in columns) for i in range(wires)), bits(ordered[0], wires))

    @property
    def dimension(self) -> int:
        return len(self.A[0]) if self.A else 0

    def diagram(self, inputs: int, gadgets: Iterable[Gadget], scalar: Expr) -> Diagram:
        """Its entry at x is the scalar times 2^(inputs - dimension), times the weights of the negated gadgets."""
        ports, free = len(self.A), self.dimension
        spiders = [PLAIN_GREEN] * free
        edges: list[tuple[int, int]] = []

        def add_parity(reads: Bits, constant: int) -> int:
            vertex = ports + len(spiders)
            spiders.append(Spider(RED, num(constant)))
            edges.extend((ports + j, vertex) for j, bit in enumerate(reads) if bit)
            require_within_limits(spiders=len(spiders), edges=len(edges))
            return vertex

        pivots = 0
        for port, (row, constant) in enumerate(zip(self.A, self.x, strict=True)):
            is_free = pivots < free and row[pivots]
            edges.append((port, ports + pivots if is_free else add_parity(row, constant)))
            pivots += is_free
        for reads, weight, negated in gadgets:
            parity = add_parity(reads, int(negated))
            spiders.append(Spider(GREEN, weight))
            edges.append((parity, parity + 1))
        return Diagram.of(inputs, ports - inputs, spiders, edges, [scalar] * (scalar != num(1)))


def zero_diagram(inputs: int, outputs: int) -> Diagram:
    ports = inputs + outputs
    return Diagram.of(inputs, outputs, [PLAIN_GREEN] * ports, [(k, ports + k) for k in range(ports)], [num(0)])


def stray_triple(points: Collection[int]) -> tuple[int, int, int] | None:
    """Three of the points whose sum is not among them, or None if they are an affine subspace or there are none."""
    ordered, members = sorted(points), set(points)
    span = set(ordered[:1])
    for point in ordered:
        if point not in span:
            for known in sorted(span):
                if ordered[0] ^ known ^ point not in members:
                    return ordered[0], known, point
                span.add(ordered[0] ^ known ^ point)
    return None
