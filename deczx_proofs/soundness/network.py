"""Reads a side of a rule, at every arity at once, as a sum over bits of a product of factors.

A green or Z spider is a bit, a red or X spider is a weight on the parity of the bits around it, and a Hadamard gate is
a sign. All free legs are outputs. An open spider stands for itself with one more leg, whose bit is given; `foundations`
proves that this is enough. In discard ZX each bit comes in both layers of `semantics`.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..diagram.table import GENERATORS, HADAMARD_BOX, RED
from ..exact.expr import Operand, var
from ..kernel.forms import HIDDEN_ROWS, ROWS, SUBSETS, WIRE, Bundle, Edge, Node, Rule, Side, Toggle
from .algebra import Bits, Weight, as_weight
from .semantics import COLUMN, COPIES, LAYERS, PER_EDGE, PER_LEG, PER_SPIDER, PURE, ROW, two_to, weights
from .shapes import NU, S, X, calculus_of, hidden_family, need, open_nodes, read_family


class Bit(NamedTuple):
    """One bit, or one for each member of the index `over`."""

    name: str
    over: str | None

    def in_layer(self, layer: str) -> Bit:
        return Bit(self.name + layer, self.over)


class Factor(NamedTuple):
    """`even` or `odd`, by the parity of the bits named, or by their product if `multiplies`.

    There is one such factor, or one for each member of `over`.
    """

    over: str | None
    reads: tuple[str, ...]
    even: Weight
    odd: Weight
    multiplies: bool = False

    def at(self, bits: Bits) -> Weight:
        read = [bits[name] for name in self.reads]
        return self.odd if (all(read) if self.multiplies else sum(read) % 2) else self.even


@dataclass
class Network:
    """The sum over the `summed` bits of the product of the factors, as a function of the given bits.

    `parities` names the parity of all of a family's bits. It is how one family's bits reach a red outside it. A member
    may read `so_far` of that name: the parity of the members before it.
    """

    factors: list[Factor] = field(default_factory=list)
    summed: list[Bit] = field(default_factory=list)
    parities: dict[str, Bit] = field(default_factory=dict)

    def weigh(self, over: str | None, reads: tuple[str, ...], even: Weight | Operand, odd: Weight | Operand) -> None:
        self.factors.append(Factor(over, reads, as_weight(even), as_weight(odd)))

    def scale(self, over: str | None, factor: Operand) -> None:
        self.weigh(over, (), factor, factor)

    def parity_of(self, bit: Bit) -> str:
        if bit.over is None:
            return bit.name
        self.parities[f"parity of {bit.name}"] = bit
        return f"parity of {bit.name}"


def so_far(parity: str) -> str:
    return f"{parity} so far"


def leg_bit(bundle: Bundle) -> Bit:
    return Bit(f"leg {bundle.name}", bundle.over)


def open_bit(node: Node) -> Bit:
    return Bit(f"open {node.name}", node.over)


def mask_bits(rule: Rule) -> dict[str, Bit]:
    """The parity that each gadget reads through its mask: (Ay)_i on the left, and x.y on the right.

    These are taken as given, with any values, so that one proof covers every matrix A and every y.
    """
    form = rule.spectrum
    if form is None:
        return {}
    rows = {} if form.gadgets == form.wires else {ROWS: Bit("(Ay)", form.gadgets)}
    return {SUBSETS: Bit("x.y", X)} | rows | ({HIDDEN_ROWS: Bit("(Bz)", form.gadgets)} if form.hidden else {})


def hidden_bits(rule: Rule) -> list[Bit]:
    """The bits z of a spectrum are given too. So the left side and f are compared summand by summand, and the factor
    between them, which is that between the right side and its product of weights, cannot depend on z."""
    return [Bit(hidden_family(rule).name, rule.spectrum.hidden)] if rule.spectrum and rule.spectrum.hidden else []


def given_bits(rule: Rule) -> list[Bit]:
    wires = [*map(leg_bit, rule.bundles), *map(open_bit, open_nodes(rule))]
    layered = (bit.in_layer(layer) for bit in wires for layer in LAYERS[calculus_of(rule)])
    return [*layered, *hidden_bits(rule), *mask_bits(rule).values()]


def networks(rule: Rule) -> dict[str, Network]:
    """The two sides. With a spectrum, also each term of f(y), and the "fourier" product s * prod nu_x^(x.y)."""
    found = {
        "left": _Reader(rule, rule.left, [bundle.left for bundle in rule.bundles], ()).network,
        "right": _Reader(rule, rule.right, [bundle.right for bundle in rule.bundles], rule.toggles).network,
    }
    if form := rule.spectrum:
        masks = mask_bits(rule)
        y = open_bit(next(node for node in open_nodes(rule) if node.name == read_family(rule)))
        for k, term in enumerate(form.terms):
            found[f"term {k}"] = network = Network()
            reads = [masks.get(ROWS, y).name]
            for z in hidden_bits(rule):
                network.weigh(z.over, (z.name,), Fraction(1, 2), term.coefficient / 2)
                reads.append(masks[HIDDEN_ROWS].name)
            network.scale(None, 1 if form.hidden else term.coefficient)
            network.weigh(form.gadgets, tuple(reads), term.even, term.odd)
        found["fourier"] = network = Network()
        network.scale(None, var(S))
        network.weigh(X, (masks[SUBSETS].name,), 1, var(NU))
    return found


class _Reader:
    """A leg or an edge is read as a list of bits, one for each layer."""

    def __init__(self, rule: Rule, side: Side, owners: list[str], toggles: tuple[Toggle, ...]) -> None:
        self.network = Network()
        self._layers = LAYERS[calculus_of(rule)]
        self._nodes = {node.name: node for node in side.nodes}
        # The bits on each node that has none of its own.
        self._around: dict[tuple[str, str], list[str]] = {(n, layer): [] for n in self._nodes for layer in self._layers}
        self._masks, self._hidden = mask_bits(rule), hidden_bits(rule)
        self.network.scale(None, side.scalar)
        for number, edge in enumerate(side.edges):
            self._edge(edge, number)
        for bundle, owner in zip(rule.bundles, owners, strict=True):
            self._leg(self._nodes[owner], leg_bit(bundle))
        for node in side.nodes:
            self._node(node)
        for toggle in toggles:
            self._toggle(self._nodes[toggle.first], self._nodes[toggle.second])

    def _layered(self, bit: Bit) -> list[Bit]:
        return [bit.in_layer(layer) for layer in self._layers]

    def _own_bits(self, node: Node) -> list[Bit]:
        bit = open_bit(node) if node.open else Bit(node.name, node.over)
        return self._layered(bit) if node.colour in PURE else [bit] * len(self._layers)

    def _attach(self, node: Node, bits: list[Bit]) -> None:
        """Give `node` the legs that carry these bits."""
        over = bits[0].over or node.over
        if node.colour in COPIES:
            for own, bit in zip(self._own_bits(node), bits, strict=True):
                self.network.weigh(over, (own.name, bit.name), 1, 0)
            return
        for layer, bit in zip(self._layers, bits, strict=True):
            self._around[node.name, layer].append(bit.name if bit.over == node.over else self.network.parity_of(bit))
        if node.colour == RED and COLUMN in self._layers:
            self.network.weigh(over, tuple(bit.name for bit in bits), 1, 0)

    def _edge(self, edge: Edge, number: int) -> None:
        first, second = self._nodes[edge.first], self._nodes[edge.second]
        exponent = PER_EDGE[2] + PER_LEG[first.colour] + PER_LEG[second.colour]
        overs = {first.over, second.over} - {None}
        over = first.over or second.over
        if edge.masks or len(overs) == 2:
            need(exponent == 0, "the number of edges between two families changes the scalar")
        else:
            self.network.scale(over, two_to(exponent))
        if edge.masks:
            self._attach(first, [self._masks[edge.masks]])
        elif first.colour in COPIES or second.colour in COPIES:
            copier, other = (first, second) if first.colour in COPIES else (second, first)
            self._attach(other, self._own_bits(copier))
        else:
            bits = self._layered(Bit(f"edge {number}", over))
            self.network.summed += bits
            self._attach(first, bits)
            self._attach(second, bits)

    def _leg(self, node: Node, bit: Bit) -> None:
        if node.colour != WIRE:
            self.network.scale(bit.over, two_to(PER_EDGE[1] + PER_LEG[node.colour]))
        self._attach(node, self._layered(bit))

    def _node(self, node: Node) -> None:
        reads = {layer: tuple(self._around[node.name, layer]) for layer in self._layers}
        if node.colour == WIRE:
            self.network.scale(None, two_to(PER_EDGE[0]))
            for ends in reads.values():
                self.network.weigh(None, ends, 1, 0)
            return
        if node.colour in COPIES:
            own = self._own_bits(node)
            reads = {layer: (bit.name,) for layer, bit in zip(self._layers, own, strict=True)}
            self.network.summed += [] if node.open or own[0] in self._hidden else dict.fromkeys(own)
        elif node.open:
            reads = {layer: (*names, open_bit(node).in_layer(layer).name) for layer, names in reads.items()}
        # An open spider's own power of 2, and a parameter that the rule leaves as it is, belong to the context.
        self.network.scale(node.over, 1 if node.open else two_to(PER_SPIDER[node.colour]))
        even, odd = weights(node.colour, node.parameter or GENERATORS[node.colour].default)
        multiplies = node.colour == HADAMARD_BOX
        self.network.factors.append(Factor(node.over, reads[ROW], even, odd, multiplies))
        if node.colour in PURE:
            self.network.factors.append(Factor(node.over, reads[COLUMN], even.conjugate(), odd.conjugate(), multiplies))

    def _toggle(self, first: Node, second: Node) -> None:
        """A Hadamard edge is a sign that is bilinear in the bits at its ends, so those of all the pairs multiply to the
        sign of two parities. Within one family, each member is paired with those before it."""
        need(2 * PER_EDGE[2] + PER_SPIDER[HADAMARD_BOX] == 0, "the number of Hadamard edges changes the scalar")
        signs = weights(HADAMARD_BOX, GENERATORS[HADAMARD_BOX].default)
        for one, other in zip(self._own_bits(first), self._own_bits(second), strict=True):
            parities = self.network.parity_of(one), self.network.parity_of(other)
            if first is not second:
                self.network.factors.append(Factor(None, parities, *signs, multiplies=True))
            elif first.over:
                self.network.factors.append(
                    Factor(first.over, (one.name, so_far(parities[0])), *signs, multiplies=True)
                )
