"""Diagrams as the user builds them: immutable, with parameters as written.

Composition only records its operands. The open graph is built once, when it is first asked for.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..exact.errors import InputError
from ..exact.expr import Expr, num
from ..exact.limits import MAX_EDGES, MAX_PIECES, MAX_SPIDERS, MAX_WIRES

GREEN, RED = "green", "red"


class Spider(NamedTuple):
    colour: str
    parameter: Expr


class Wiring(NamedTuple):
    """An open multigraph. Vertices are numbered from 0: the inputs, then the outputs, then the spiders.

    The scalar is the product of `scalars`. They stay apart because each must be non-negative by itself.
    """

    inputs: int
    outputs: int
    spiders: tuple[Spider, ...]
    edges: tuple[tuple[int, int], ...]
    scalars: tuple[Expr, ...]


class _Size(NamedTuple):
    spiders: int
    edges: int
    pieces: int


def require_within_limits(wires: int = 0, spiders: int = 0, edges: int = 0, pieces: int = 0) -> None:
    """Call this before allocating anything of these sizes."""
    for count, limit, what in (
        (wires, MAX_WIRES, "wires on one side"),
        (spiders, MAX_SPIDERS, "spiders"),
        (edges, MAX_EDGES, "edges"),
        (pieces, MAX_PIECES, "generators"),
    ):
        if count > limit:
            raise InputError(f"this diagram is past the limit of {limit:,} {what}. Split the claim into smaller ones.")


class Diagram:
    """A diagram from `inputs` wires to `outputs` wires. `a >> b` is a then b; `a @ b` is a above b."""

    __slots__ = ("inputs", "outputs", "_size", "_wiring", "_parts", "_in_sequence")

    def __init__(
        self,
        inputs: int,
        outputs: int,
        size: _Size,
        wiring: Wiring | None = None,
        parts: tuple[Diagram, ...] = (),
        in_sequence: bool = False,
    ) -> None:
        if max(inputs, outputs) > MAX_WIRES or size[0] > MAX_SPIDERS or size[1] > MAX_EDGES or size[2] > MAX_PIECES:
            require_within_limits(max(inputs, outputs), *size)
        self.inputs, self.outputs, self._size = inputs, outputs, size
        self._wiring, self._parts, self._in_sequence = wiring, parts, in_sequence

    @staticmethod
    def of(
        inputs: int,
        outputs: int,
        spiders: Iterable[Spider] = (),
        edges: Iterable[tuple[int, int]] = (),
        scalars: Iterable[Expr] = (),
    ) -> Diagram:
        """The diagram with this wiring, which must give each boundary vertex exactly one edge."""
        require_within_limits(max(inputs, outputs))
        ordered = sorted((u, v) if u <= v else (v, u) for u, v in edges)
        wiring = Wiring(inputs, outputs, tuple(spiders), tuple(ordered), tuple(scalars))
        boundary = inputs + outputs
        if min(inputs, outputs) < 0 or any(u < 0 or v >= boundary + len(wiring.spiders) for u, v in ordered):
            raise InputError("an edge ends on a vertex that does not exist.")
        if sorted(end for edge in ordered for end in edge if end < boundary) != list(range(boundary)):
            raise InputError("each input and each output needs exactly one edge.")
        if any(spider.colour not in (GREEN, RED) for spider in wiring.spiders):
            raise InputError("a spider is either green or red.")
        return Diagram(inputs, outputs, _Size(len(wiring.spiders), len(ordered), 1 + len(wiring.scalars)), wiring)

    @staticmethod
    def identity(wires: int) -> Diagram:
        return Diagram(wires, wires, _Size(0, 0, 1))

    def _with(self, other: Diagram, inputs: int, outputs: int, in_sequence: bool) -> Diagram:
        a, b = self._size, other._size
        return Diagram(inputs, outputs, _Size(a[0] + b[0], a[1] + b[1], a[2] + b[2]), None, (self, other), in_sequence)

    def __rshift__(self, other: Diagram) -> Diagram:
        if not isinstance(other, Diagram):
            return NotImplemented
        if self.outputs != other.inputs:
            raise InputError(
                f"the wires do not meet: {self.outputs} come out of the left part, and the right part takes "
                f"{other.inputs}. Pad the narrower one with `id`."
            )
        return self._with(other, self.inputs, other.outputs, True)

    def __matmul__(self, other: Diagram) -> Diagram:
        if not isinstance(other, Diagram):
            return NotImplemented
        return self._with(other, self.inputs + other.inputs, self.outputs + other.outputs, False)

    @property
    def wiring(self) -> Wiring:
        if self._wiring is None:
            self._wiring = _glue(self)
        return self._wiring

    def expressions(self) -> list[Expr]:
        return [spider.parameter for spider in self.wiring.spiders] + list(self.wiring.scalars)

    def variables(self) -> set[str]:
        return {name for expr in self.expressions() if not expr.is_constant for name in expr.variables()}

    def __reduce__(self) -> tuple[object, Wiring]:
        return Diagram.of, self.wiring

    def __repr__(self) -> str:
        return f"<Diagram {self.inputs} -> {self.outputs}, {self._size.spiders} spiders>"


def _pieces(diagram: Diagram) -> Iterator[tuple[int, Wiring]]:
    """The generators from left to right, each with the number of wires that pass above it."""
    stack = [(0, diagram)]
    while stack:
        above, part = stack.pop()
        if part._parts:
            first, second = part._parts
            stack += ((above if part._in_sequence else above + first.outputs, second), (above, first))
        elif part._wiring is not None:
            yield above, part._wiring


def _glue(diagram: Diagram) -> Wiring:
    boundary = diagram.inputs + diagram.outputs
    spiders: list[Spider] = []
    scalars: list[Expr] = []
    edges: list[tuple[int, int]] = []
    sources = list(range(diagram.inputs))  # the vertex that each open wire comes from
    bends = 0  # a cup has no spider to come from, so it gets a temporary negative vertex
    for above, piece in _pieces(diagram):
        ports = piece.inputs + piece.outputs
        shift = boundary + len(spiders) - ports
        leaving = [0] * piece.outputs
        for u, v in piece.edges:
            if piece.inputs <= u < ports:
                if v < ports:
                    bends -= 1
                    leaving[v - piece.inputs] = bends
                leaving[u - piece.inputs] = bends if v < ports else v + shift
                continue
            start = sources[above + u] if u < piece.inputs else u + shift
            if piece.inputs <= v < ports:
                leaving[v - piece.inputs] = start
            else:
                edges.append((start, sources[above + v] if v < piece.inputs else v + shift))
        sources[above : above + piece.inputs] = leaving
        spiders += piece.spiders
        scalars += piece.scalars
    edges += [(source, diagram.inputs + k) for k, source in enumerate(sources)]
    edges, loops = _straighten(edges)
    ordered = tuple(sorted((u, v) if u <= v else (v, u) for u, v in edges))
    return Wiring(diagram.inputs, diagram.outputs, tuple(spiders), ordered, (*scalars, *[num(2)] * loops))


def _straighten(edges: list[tuple[int, int]]) -> tuple[list[tuple[int, int]], int]:
    """Remove the negative vertices, each of degree two, and count the closed loops that they formed."""
    kept = [(u, v) for u, v in edges if u >= 0 and v >= 0]
    ends: dict[int, list[int]] = {}
    for edge in edges:
        for near, far in (edge, edge[::-1]):
            if near < 0:
                ends.setdefault(near, []).append(far)
    loops = 0
    while ends:
        bend, (u, v) = ends.popitem()
        if u == bend:
            loops += 1
        elif u >= 0 and v >= 0:
            kept.append((u, v))
        else:
            for near, far in ((u, v), (v, u)):
                if near < 0:
                    ends[near][ends[near].index(bend)] = far
    return kept, loops
