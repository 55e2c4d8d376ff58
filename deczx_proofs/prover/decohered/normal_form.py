"""Rewrites a graph to its normal form: the paper's completeness proof, carried out."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...calculi.decohered import F1, F2, S1, S2, V1, M, Z
from ...diagram.table import GREEN, RED
from ...exact.number import ZERO, Number
from ..derivation import Derivation
from ..matches import is_leaf
from ..shrink import shrink
from .affine import solve_for_hidden, solve_for_wires
from .fourier import sum_out_hidden
from .network import Network

_LITTLE_NOISE = 64


@dataclass(frozen=True)
class NormalForm:
    """Boundary wire k is `constants[k]` plus the parity of the free wires in `rows[k]`. Masks count along `free`.

    `spiders` lists the graph's spiders in an order that depends only on the data: one for each boundary wire, then
    the red and the leaf of each gadget. A zero diagram has only those and its scalar.
    """

    spiders: tuple[int, ...]
    scalar: Number = field(default_factory=lambda: ZERO)
    free: tuple[int, ...] = ()
    rows: tuple[int, ...] = ()
    constants: tuple[int, ...] = ()
    weights: dict[int, Number] = field(default_factory=dict)

    @property
    def is_zero(self) -> bool:
        return self.scalar.is_zero

    def same_support(self, other: NormalForm) -> bool:
        return (self.is_zero, self.rows, self.constants) == (other.is_zero, other.rows, other.constants)

    def is_proportional_to(self, other: NormalForm) -> bool:
        return self.same_support(other) and self.weights == other.weights

    def bits(self, free_bits: int) -> list[int]:
        """The boundary bits of the entry of the support at which the free wires are as in this mask."""
        return [
            constant ^ (row & free_bits).bit_count() % 2
            for row, constant in zip(self.rows, self.constants, strict=True)
        ]

    def supports(self, bits: list[int]) -> bool:
        return not self.is_zero and bits == self.bits(sum(bits[wire] << k for k, wire in enumerate(self.free)))


def to_normal_form(derivation: Derivation) -> NormalForm:
    graph = derivation.graph
    if not graph.scalar.is_zero:
        network = Network(derivation)
    if not graph.scalar.is_zero:
        # A large block is summed out with its noise as it is.
        if len(network.noisy_reds()) <= _LITTLE_NOISE:
            network.turn_noise_into_gadgets()
        network.turn_weights_into_gadgets()
        solve_for_hidden(network)
    if not graph.scalar.is_zero:
        dependent = solve_for_wires(network)
    if graph.scalar.is_zero:
        return _to_zero_form(derivation)
    sum_out_hidden(network)
    free = tuple(position for position in range(len(network.wires)) if position not in dependent)
    mask = {network.wires[position]: 1 << k for k, position in enumerate(free)}
    for position in sorted(dependent):
        derivation.forward(V1, spider=network.wires[position])

    def reads(red: int) -> int:
        return sum(mask.get(green, 0) for green in graph.links[red])

    on_wires = [dependent.get(position, green) for position, green in enumerate(network.wires)]
    gadgets = sorted(network.leaf, key=reads)
    return NormalForm(
        (*on_wires, *(spider for red in gadgets for spider in (red, network.leaf[red]))),
        graph.scalar,
        free,
        tuple(mask.get(spider) or reads(spider) for spider in on_wires),
        tuple(int(spider not in mask and graph.value[spider].is_one) for spider in on_wires),
        {reads(red): graph.value[network.leaf[red]] for red in gadgets},
    )


def _to_zero_form(derivation: Derivation) -> NormalForm:
    """Cut the boundary wires, and then each red out of what is left."""
    graph = shrink(derivation).graph
    for port in graph.boundary:
        (near,) = graph.links[port]
        if not (is_leaf(graph, near, GREEN) and graph.value[near].is_one):
            derivation.forward(Z, wire=[port, near])
    reds = [spider for spider, colour in graph.colour.items() if colour == RED]
    for red in reds:
        for green in [green for green in graph.links[red] if not is_leaf(graph, green, GREEN)]:
            derivation.forward(Z, wire=[red, green])
    for leaf in [leaf for red in reds for leaf in graph.links[red]]:
        derivation.forward(M, green=leaf)
    shrink(derivation, (F1, F2, S1, S2))
    return NormalForm(tuple(near for port in graph.boundary for near in graph.links[port]))
