"""What a picture shows, before anything has a position."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..diagram.table import DECOHERENCE, GENERATORS, GREEN, GROUND, H_BOX, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER
from ..exact.expr import Expr

SCALAR, BLANK, EMPTY, DISCARD = "scalar", "none", "empty diagram", GROUND
GREEN_STYLE, RED_STYLE = BIT_STYLES = "dvert", "drouge"
RIGHTWARDS, LEFTWARDS = ARROW_STYLES = "rmat", "lmat"
DOTS, SIZE = "deczx dots", "deczx size"

# The paper's style for each generator that shows its parameter. Any other is drawn in the style of its name.
_STYLES = {GREEN: GREEN_STYLE, RED: RED_STYLE, Z_SPIDER: "vert", X_SPIDER: "rouge", H_BOX: HADAMARD_BOX}


def style_of(colour: str) -> str:
    return _STYLES.get(colour, colour)


class Node(NamedTuple):
    style: str
    parameter: Expr | None = None

    @staticmethod
    def of(colour: str, parameter: Expr) -> Node:
        if colour not in _STYLES:
            return Node(colour)
        is_default = parameter.size <= 2 and parameter == GENERATORS[colour].default
        return Node(_STYLES[colour], None if is_default else parameter)


class Repeat(NamedTuple):
    """The vertices of the first and of the last of some like parts. With no `size` there may be any number."""

    first: tuple[int, ...]
    last: tuple[int, ...]
    size: Expr | None = None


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
    stages: Mapping[int, float] | None = None  # an order of the nodes from left to right, to lay it out in columns
    repeats: list[Repeat] = field(default_factory=list)
    registers: Mapping[int, Expr] = field(default_factory=dict)  # vertices that stand for so many, on thick wires
    hadamards: Mapping[tuple[int, int], int] = field(default_factory=dict)  # how many of these edges have one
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

    @property
    def is_family(self) -> bool:
        return bool(self.repeats or self.registers) or any(node.style in ARROW_STYLES for node in self.nodes.values())

    def wires(self) -> list[tuple[int, int]]:
        """The edges, each with its smaller end first."""
        return [(min(edge), max(edge)) for edge in self.edges]

    def links(self) -> dict[int, tuple[int, int]]:
        """The Hadamards that join two Z spiders, each with its ends. One that dots repeat must have an end that is."""
        near, repeated = self.neighbours(), {v for each in self.repeats for v in each.first + each.last}
        legs = Counter(end for edge in self.edges for end in edge)  # an H-box looks the same, and may have more
        return {
            key: (min(near[key]), max(near[key]))
            for key, node in self.nodes.items()
            if node == Node(HADAMARD_BOX)
            and legs[key] == 2
            and [self.nodes[v].style for v in near[key] if v >= self.ports] == [_STYLES[Z_SPIDER]] * 2
            and (key not in repeated or repeated.intersection(near[key]))
            and key not in self.registers
        }

    def with_hadamard_edges(self) -> Scene:
        links = self.links()

        def rest(vertices: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(v for v in vertices if v not in links)

        return replace(
            self,
            nodes={key: node for key, node in self.nodes.items() if key not in links},
            edges=[edge for edge in self.edges if links.keys().isdisjoint(edge)] + list(links.values()),
            hadamards=Counter(links.values()) + Counter(self.hadamards),
            repeats=[Repeat(rest(first), rest(last), size) for first, last, size in self.repeats],
            matched=self.matched.difference(links),
            matched_edges=self.matched_edges.union(links[key] for key in self.matched.intersection(links)),
        )

    def is_grey(self, u: int, v: int) -> bool:
        """The paper draws a wire grey if it carries a bit, and black if a qubit."""
        if min(u, v) < self.ports:
            return self.is_classical
        on_bits = BIT_STYLES + (BLANK, *ARROW_STYLES) * self.is_classical
        return self.nodes[u].style in on_bits and self.nodes[v].style in on_bits

    def labelled(self) -> list[Node]:
        """The scalars, the nodes that show a parameter, and the sizes."""
        scalars = [Node(SCALAR, scalar) for scalar in self.scalars]
        sizes = [Node(SIZE, size) for size in (*self.registers.values(), *(each.size for each in self.repeats))]
        return scalars + [node for node in (*self.nodes.values(), *sizes) if node.parameter is not None]

    def renamed(self, keys: Mapping[int, int]) -> Scene:
        nodes = {keys.get(key, key): node for key, node in self.nodes.items()}
        return replace(self, nodes=nodes, edges=[(keys.get(u, u), keys.get(v, v)) for u, v in self.edges])

    def neighbours(self) -> dict[int, list[int]]:
        """The other vertices that each vertex is joined to, each of them once."""
        found: dict[int, list[int]] = {v: [] for v in (*range(self.ports), *self.nodes)}
        for u, v in dict.fromkeys(self.wires()):
            if u != v:
                found[u].append(v)
                found[v].append(u)
        return found


def alike(scenes: Sequence[Scene]) -> list[Scene]:
    """A lone Hadamard between Z spiders is a gate. Where one picture has several, all in the chain are edges."""
    has_edges = any(scene.hadamards or len(scene.links()) > 1 for scene in scenes)
    return [scene.with_hadamard_edges() if has_edges else scene for scene in scenes]
