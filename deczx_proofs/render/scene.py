"""What a picture shows, before anything has a position."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..diagram.table import DECOHERENCE, GENERATORS, GREEN, GROUND, H_BOX, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER
from ..exact.expr import Expr

SCALAR, BLANK, EMPTY, DISCARD = "scalar", "none", "empty diagram", GROUND
GREEN_STYLE, RED_STYLE = BIT_STYLES = "dvert", "drouge"

# The paper's style for each generator that shows its parameter. Any other is drawn in the style of its name.
_STYLES = {GREEN: GREEN_STYLE, RED: RED_STYLE, Z_SPIDER: "vert", X_SPIDER: "rouge", H_BOX: HADAMARD_BOX}


class Node(NamedTuple):
    style: str
    parameter: Expr | None = None

    @staticmethod
    def of(colour: str, parameter: Expr) -> Node:
        if colour not in _STYLES:
            return Node(colour)
        is_default = parameter.size <= 2 and parameter == GENERATORS[colour].default
        return Node(_STYLES[colour], None if is_default else parameter)


@dataclass
class Scene:
    """Vertices are the inputs, the outputs, then the keys of `nodes`.

    A key that several scenes share is a node that stays where it is. `kin` pairs a node with one of another scene that
    it becomes or comes from. `as_written` says that `nodes` is in the author's order of composition.
    """

    inputs: int
    outputs: int
    nodes: dict[int, Node]
    edges: list[tuple[int, int]]
    scalars: Sequence[Expr] = ()
    is_classical: bool = True  # the boundary wires carry bits, not qubits
    as_written: bool = False
    is_normal_form: bool = False
    is_regular: bool = False  # its nodes come in families, which should be drawn alike
    kin: list[tuple[int, int]] = field(default_factory=list)
    matched: frozenset[int] = frozenset()  # the nodes to highlight
    matched_edges: frozenset[tuple[int, int]] = frozenset()

    @property
    def ports(self) -> int:
        return self.inputs + self.outputs

    @staticmethod
    def of(diagram: Diagram, first_key: int = 0) -> Scene:
        """The diagram as it was written. Keys are vertex numbers, plus `first_key`."""
        wiring = diagram.wiring
        ports = wiring.inputs + wiring.outputs
        nodes = {first_key + v: Node.of(*spider) for v, spider in enumerate(wiring.spiders, ports)}
        edges = [(u + first_key * (u >= ports), v + first_key * (v >= ports)) for u, v in wiring.edges]
        scene = Scene(
            wiring.inputs, wiring.outputs, nodes, edges, wiring.scalars, diagram.is_classical, as_written=True
        )
        return scene.with_grounds()

    def with_grounds(self) -> Scene:
        """Decoherence has no sign of its own: it is drawn as a Z spider with a discarded leg."""
        nodes, edges = dict(self.nodes), list(self.edges)
        decohering = [key for key, node in nodes.items() if node.style == DECOHERENCE]
        for ground, key in enumerate(decohering, max(nodes, default=0) + 1):
            nodes[key], nodes[ground] = Node("vert"), Node(GROUND)
            edges.append((key, ground))
        return replace(self, nodes=nodes, edges=edges)

    def is_grey(self, u: int, v: int) -> bool:
        """The paper draws a wire grey if it carries a bit, and black if a qubit."""
        if min(u, v) < self.ports:
            return self.is_classical
        return self.nodes[u].style in BIT_STYLES and self.nodes[v].style in BIT_STYLES

    def labelled(self) -> list[Node]:
        """The scalars and the nodes that show a parameter."""
        scalars = [Node(SCALAR, scalar) for scalar in self.scalars]
        return scalars + [node for node in self.nodes.values() if node.parameter is not None]

    def renamed(self, keys: Mapping[int, int]) -> Scene:
        nodes = {keys.get(key, key): node for key, node in self.nodes.items()}
        return replace(self, nodes=nodes, edges=[(keys.get(u, u), keys.get(v, v)) for u, v in self.edges])

    def neighbours(self) -> dict[int, list[int]]:
        """The other vertices that each vertex is joined to, each of them once."""
        found: dict[int, list[int]] = {v: [] for v in (*range(self.ports), *self.nodes)}
        for u, v in dict.fromkeys((min(edge), max(edge)) for edge in self.edges):
            if u != v:
                found[u].append(v)
                found[v].append(u)
        return found
