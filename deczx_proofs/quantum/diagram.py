"""Discard ZX diagrams, and the two ways between them and decohered diagrams."""

from __future__ import annotations

from collections.abc import Iterable

from ..diagram.diagram import GREEN, RED, Diagram, Spider, Wiring, _pieces, require_within_limits
from ..exact.errors import InputError
from ..exact.expr import Expr, Operand, as_expr, num, var

Z_SPIDER, X_SPIDER, HADAMARD_BOX, GROUND, DECOHERENCE = "zspider", "xspider", "hadamard", "discard", "decoherence"
QUANTUM_KINDS = (Z_SPIDER, X_SPIDER, HADAMARD_BOX, GROUND)
EMBEDDED_KINDS = (GREEN, RED, DECOHERENCE)
FIXED_DEGREE = {HADAMARD_BOX: 2, GROUND: 1, DECOHERENCE: 2}

PI = var("pi")
NO_PARAMETER = num(0)
_QUANTUM_LOOP = num(4)

_MIXED = (
    "this mixes a decohered diagram with a discard ZX diagram. Put `embed(...)` around the decohered one, or "
    "`decohere(...)` around the other."
)


class QuantumDiagram:
    """A diagram that denotes a completely positive map. `a >> b` is a then b; `a @ b` is a above b.

    One that `is_classical` came out of `decohere`: its open wires carry bits, and it composes with decohered diagrams.
    """

    __slots__ = ("inputs", "outputs", "is_classical", "_shape", "_wiring")

    def __init__(self, shape: Diagram, is_classical: bool = False) -> None:
        """`shape` only does the gluing: its spiders may be of any kind above, and it has no meaning by itself."""
        self.inputs, self.outputs, self.is_classical = shape.inputs, shape.outputs, is_classical
        self._shape = shape
        self._wiring: Wiring | None = None

    @property
    def wiring(self) -> Wiring:
        """As for a Diagram, where the `colour` of a spider is one of QUANTUM_KINDS or EMBEDDED_KINDS."""
        if self._wiring is None:
            glued = self._shape.wiring
            if not self.is_classical:
                # Gluing writes a closed loop as the scalar 2, but the loop of a qubit is 4.
                written = sum(len(piece.scalars) for _, piece in _pieces(self._shape))
                loops = [_QUANTUM_LOOP] * (len(glued.scalars) - written)
                glued = glued._replace(scalars=(*glued.scalars[:written], *loops))
            self._wiring = glued
        return self._wiring

    def angles(self) -> list[Expr]:
        return [angle for kind, angle in self.wiring.spiders if kind in (Z_SPIDER, X_SPIDER)]

    def magnitudes(self) -> list[Expr]:
        """The weights, probabilities and scalars."""
        return [value for kind, value in self.wiring.spiders if kind in (GREEN, RED)] + list(self.wiring.scalars)

    def expressions(self) -> list[Expr]:
        return self.angles() + self.magnitudes()

    def variables(self) -> set[str]:
        """Every name that is written in the diagram, `pi` included."""
        return {name for expr in self.expressions() for name in expr.variables()}

    def __rshift__(self, other: AnyDiagram) -> QuantumDiagram:
        return _compose(self, other, in_sequence=True)

    def __rrshift__(self, other: Diagram) -> QuantumDiagram:
        return _compose(other, self, in_sequence=True)

    def __matmul__(self, other: AnyDiagram) -> QuantumDiagram:
        return _compose(self, other, in_sequence=False)

    def __rmatmul__(self, other: Diagram) -> QuantumDiagram:
        return _compose(other, self, in_sequence=False)

    def __reduce__(self) -> tuple[object, tuple[Wiring, bool]]:
        return from_wiring, (self.wiring, self.is_classical)

    def __repr__(self) -> str:
        wires = "bits" if self.is_classical else "qubits"
        return f"<QuantumDiagram {self.inputs} -> {self.outputs} {wires}, {len(self.wiring.spiders)} nodes>"


class Affine(Diagram):
    """A figure in ordinary ZX that has both readings: this decohered one, and `original` beside discard ZX."""

    __slots__ = ("original",)

    def __init__(self, diagram: Diagram, original: QuantumDiagram) -> None:
        super().__init__(diagram.inputs, diagram.outputs, diagram._size, diagram.wiring)
        self.original = original


AnyDiagram = Diagram | QuantumDiagram


def alike(first: AnyDiagram, second: AnyDiagram) -> tuple[QuantumDiagram, QuantumDiagram]:
    """Both, on the same sort of wire. Bare wires and scalars take the sort of the other diagram."""
    is_classical = all(part.is_classical for part in (first, second) if isinstance(part, QuantumDiagram))
    return _as_sort(first, is_classical), _as_sort(second, is_classical)


def _as_sort(diagram: AnyDiagram, is_classical: bool) -> QuantumDiagram:
    if isinstance(diagram, Affine) and not is_classical:
        return diagram.original
    if isinstance(diagram, Diagram):
        if not is_classical and diagram.wiring.spiders:
            raise InputError(_MIXED)
        return QuantumDiagram(diagram, is_classical)
    if diagram.is_classical != is_classical:
        raise InputError(_MIXED)
    return diagram


def _compose(first: AnyDiagram, second: AnyDiagram, in_sequence: bool) -> QuantumDiagram:
    if not (isinstance(first, AnyDiagram) and isinstance(second, AnyDiagram)):
        return NotImplemented
    a, b = alike(first, second)
    return QuantumDiagram(a._shape >> b._shape if in_sequence else a._shape @ b._shape, a.is_classical)


def from_wiring(wiring: Wiring, is_classical: bool = False) -> QuantumDiagram:
    """The diagram with this wiring, in which embedded spiders may stand beside quantum ones."""
    inputs, outputs, nodes, edges, scalars = wiring
    checked = Diagram.of(inputs, outputs, [Spider(GREEN, value) for _, value in nodes], edges, scalars)
    degrees = [0] * (inputs + outputs + len(nodes))
    for u, v in edges:
        degrees[u] += 1
        degrees[v] += 1
    for (kind, parameter), degree in zip(nodes, degrees[inputs + outputs :], strict=True):
        if kind not in QUANTUM_KINDS + EMBEDDED_KINDS:
            raise InputError(f"a node is one of {', '.join(QUANTUM_KINDS + EMBEDDED_KINDS)}.")
        if kind in FIXED_DEGREE and degree != FIXED_DEGREE[kind]:
            raise InputError(f"a {kind} needs exactly {FIXED_DEGREE[kind]} of the wire ends, and this has {degree}.")
        if kind in FIXED_DEGREE and parameter != NO_PARAMETER:
            raise InputError(f"a {kind} takes no parameter.", parameter.where)
    shape = Diagram(inputs, outputs, checked._size, checked.wiring._replace(spiders=tuple(nodes)))
    return QuantumDiagram(shape, is_classical)


def from_graph(
    inputs: int,
    outputs: int,
    nodes: Iterable[Spider] = (),
    edges: Iterable[tuple[int, int]] = (),
    scalars: Iterable[Expr] = (),
    loops: int = 0,
) -> QuantumDiagram:
    """As `Diagram.of`, with nodes of QUANTUM_KINDS. `loops` counts closed wires that meet no node."""
    listed = tuple(nodes)
    if any(kind in EMBEDDED_KINDS for kind, _ in listed):
        raise InputError(_MIXED)
    return from_wiring(Wiring(inputs, outputs, listed, tuple(edges), (*scalars, *[_QUANTUM_LOOP] * loops)))


def _generator(kind: str, inputs: int, outputs: int, parameter: Operand = NO_PARAMETER) -> QuantumDiagram:
    require_within_limits(max(inputs, outputs))
    legs = inputs + outputs
    return from_graph(inputs, outputs, [Spider(kind, as_expr(parameter))], [(leg, legs) for leg in range(legs)])


def zspider(inputs: int, outputs: int, angle: Operand = 0) -> QuantumDiagram:
    """2^(inputs - 1) times the pure map of |0…0><0…0| + e^(i angle) |1…1><1…1|."""
    return _generator(Z_SPIDER, inputs, outputs, angle)


def xspider(inputs: int, outputs: int, angle: Operand = 0) -> QuantumDiagram:
    """2^(inputs - 1) times the pure map of |+…+><+…+| + e^(i angle) |-…-><-…-|."""
    return _generator(X_SPIDER, inputs, outputs, angle)


HADAMARD = _generator(HADAMARD_BOX, 1, 1)
DISCARD = _generator(GROUND, 1, 0)


def embed(diagram: AnyDiagram) -> QuantumDiagram:
    """The map that measures its inputs, applies the diagram's matrix, and prepares its outputs."""
    if isinstance(diagram, QuantumDiagram) and not diagram.is_classical:
        raise InputError("`embed` takes a decohered diagram, and this one is already in discard ZX. Remove `embed`.")
    wiring = diagram.wiring
    ports = wiring.inputs + wiring.outputs
    # The embedding of a bare wire is decoherence, not the identity.
    return from_wiring(_decohered_at(wiring, {u for u, v in wiring.edges if v < ports}))


def decohere(diagram: AnyDiagram) -> QuantumDiagram:
    """The classical process that is left when every input and output is measured."""
    diagram = diagram.original if isinstance(diagram, Affine) else diagram
    if diagram.is_classical if isinstance(diagram, QuantumDiagram) else diagram.wiring.spiders:
        raise InputError(
            "`decohere` takes a discard ZX diagram, and this one is already decohered. Remove `decohere`, or write "
            "`decohere(embed(...))`."
        )
    wiring = _as_sort(diagram, is_classical=False).wiring
    return from_wiring(_decohered_at(wiring, set(range(wiring.inputs + wiring.outputs))), is_classical=True)


def _decohered_at(wiring: Wiring, ports: set[int]) -> Wiring:
    first = wiring.inputs + wiring.outputs + len(wiring.spiders)
    node = {port: first + k for k, port in enumerate(sorted(ports))}
    edges = [(node.get(u, u), node.get(v, v)) for u, v in wiring.edges] + list(node.items())
    added = [Spider(DECOHERENCE, NO_PARAMETER)] * len(node)
    return wiring._replace(spiders=(*wiring.spiders, *added), edges=tuple(edges))
