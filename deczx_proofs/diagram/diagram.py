"""Diagrams as the user builds them: immutable, with parameters as written.

Composition only records its operands. The open graph is built once, when it is first asked for.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from ..exact.errors import InputError, Location
from ..exact.expr import Expr, num
from ..exact.limits import MAX_EDGES, MAX_PIECES, MAX_SPIDERS, MAX_WIRES
from .table import ANGLE, GENERATORS, NO_PARAMETER, Calculus

MIXED = (
    "this mixes a decohered diagram with a discard ZX diagram. Put `embed(...)` around the decohered one, or "
    "`decohere(...)` around the other."
)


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
    """A diagram from `inputs` wires to `outputs` wires. `a >> b` is a then b; `a @ b` is a above b.

    Wires and scalars alone fit any calculus. So does a decohered diagram that was drawn in ordinary ZX, and therefore
    has a `quantum_reading`. For messages, a reader may set `origin` to say where each of its two parts was written,
    or else each of its spiders.
    """

    __slots__ = (
        "inputs",
        "outputs",
        "calculus",
        "quantum_reading",
        "origin",
        "_size",
        "_wiring",
        "_parts",
        "_in_sequence",
    )

    def __init__(
        self,
        inputs: int,
        outputs: int,
        calculus: Calculus,
        size: _Size,
        wiring: Wiring | None = None,
        parts: tuple[Diagram, ...] = (),
        in_sequence: bool = False,
        quantum_reading: Diagram | None = None,
    ) -> None:
        if max(inputs, outputs) > MAX_WIRES or size[0] > MAX_SPIDERS or size[1] > MAX_EDGES or size[2] > MAX_PIECES:
            require_within_limits(max(inputs, outputs), *size)
        self.inputs, self.outputs, self.calculus, self.quantum_reading = inputs, outputs, calculus, quantum_reading
        self._size, self._wiring, self._parts, self._in_sequence = size, wiring, parts, in_sequence
        self.origin: Callable[[int], Location] | None = None

    @staticmethod
    def of(
        inputs: int,
        outputs: int,
        spiders: Iterable[Spider] = (),
        edges: Iterable[tuple[int, int]] = (),
        scalars: Iterable[Expr] = (),
        calculus: Calculus = Calculus.DECOHERED,
        quantum_reading: Diagram | None = None,
    ) -> Diagram:
        """The diagram with this wiring, which must give each boundary vertex exactly one edge."""
        require_within_limits(max(inputs, outputs))
        ordered = sorted((u, v) if u <= v else (v, u) for u, v in edges)
        wiring = Wiring(inputs, outputs, tuple(spiders), tuple(ordered), tuple(scalars))
        _require_well_formed(wiring, calculus)
        size = _Size(len(wiring.spiders), len(ordered), 1 + len(wiring.scalars))
        return Diagram(inputs, outputs, calculus, size, wiring, quantum_reading=quantum_reading)

    @staticmethod
    def identity(wires: int) -> Diagram:
        return Diagram(wires, wires, Calculus.DECOHERED, _Size(0, 0, 1))

    @property
    def is_classical(self) -> bool:
        return self.calculus.is_classical

    @property
    def is_decohered(self) -> bool:
        """Whether it has no part in discard ZX."""
        return self.calculus is Calculus.DECOHERED

    def can_be(self, calculus: Calculus) -> bool:
        if self.calculus is not Calculus.DECOHERED:
            return self.calculus is calculus
        return calculus.is_classical or self.quantum_reading is not None or not self._size.spiders

    def read_in(self, calculus: Calculus) -> Diagram:
        if calculus is self.calculus:
            return self
        if not self.can_be(calculus):
            raise InputError(MIXED)
        if calculus is Calculus.DISCARD and self.quantum_reading:
            return self.quantum_reading
        # It is glued afresh, because a closed wire is another scalar among qubits.
        return Diagram(self.inputs, self.outputs, calculus, self._size, parts=(self, _NOTHING))

    def _with(self, other: Diagram, inputs: int, outputs: int, in_sequence: bool) -> Diagram:
        first, second = (self, other) if self.calculus is other.calculus else alike(self, other)
        reading = None
        has_reading = first.quantum_reading or second.quantum_reading
        if has_reading and first.can_be(Calculus.DISCARD) and second.can_be(Calculus.DISCARD):
            reading = first.read_in(Calculus.DISCARD)._with(second, inputs, outputs, in_sequence)
        a, b = first._size, second._size
        size = _Size(a[0] + b[0], a[1] + b[1], a[2] + b[2])
        return Diagram(inputs, outputs, first.calculus, size, None, (first, second), in_sequence, reading)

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

    def angles(self) -> list[Expr]:
        return [angle for colour, angle in self.wiring.spiders if GENERATORS[colour].takes == ANGLE]

    def magnitudes(self) -> list[Expr]:
        """Its scalars, and every parameter that is not an angle."""
        spiders, scalars = self.wiring.spiders, self.wiring.scalars
        return [value for colour, value in spiders if GENERATORS[colour].takes not in (ANGLE, None)] + list(scalars)

    def expressions(self) -> list[Expr]:
        return self.angles() + self.magnitudes()

    def variables(self) -> set[str]:
        """Every name that is written in the diagram, `pi` included."""
        return {name for expr in self.expressions() if not expr.is_constant for name in expr.variables()}

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return Diagram.of, (*self.wiring, self.calculus, self.quantum_reading)

    def __repr__(self) -> str:
        return f"<Diagram {self.inputs} -> {self.outputs}, {self.calculus.value}, {self._size.spiders} spiders>"


_NOTHING = Diagram.identity(0)


def alike(first: Diagram, second: Diagram) -> tuple[Diagram, Diagram]:
    """Both in one calculus. A decohered diagram takes that of the other."""
    calculus = second.calculus if first.calculus is Calculus.DECOHERED else first.calculus
    return first.read_in(calculus), second.read_in(calculus)


def _require_well_formed(wiring: Wiring, calculus: Calculus) -> None:
    boundary, allowed = wiring.inputs + wiring.outputs, calculus.generators
    vertices = boundary + len(wiring.spiders)
    if min(wiring.inputs, wiring.outputs) < 0 or any(u < 0 or v >= vertices for u, v in wiring.edges):
        raise InputError("an edge ends on a vertex that does not exist.")
    degree = Counter(chain.from_iterable(wiring.edges))
    if any(degree[port] != 1 for port in range(boundary)):
        raise InputError("each input and each output needs exactly one edge.")
    for vertex, (colour, parameter) in enumerate(wiring.spiders, boundary):
        if colour not in allowed:
            raise InputError(f"a node is one of {', '.join(allowed)}.")
        _, takes, _, legs = GENERATORS[colour]
        if legs is not None and degree[vertex] != legs:
            raise InputError(f"a {colour} needs exactly {legs} of the wire ends, and this has {degree[vertex]}.")
        if takes is None and parameter != NO_PARAMETER:
            raise InputError(f"a {colour} takes no parameter.", parameter.where)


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
    edges, loops = straighten(edges)
    ordered = tuple(sorted((u, v) if u <= v else (v, u) for u, v in edges))
    scalars += [num(diagram.calculus.loop)] * loops
    return Wiring(diagram.inputs, diagram.outputs, tuple(spiders), ordered, tuple(scalars))


def straighten(edges: list[tuple[int, int]]) -> tuple[list[tuple[int, int]], int]:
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
