"""Reads a side of a rule, at every arity at once, as a sum over bits of a product of factors.

A green spider is a bit, and a red one is a weight on the parity of the bits around it. All free legs are outputs. An
open spider stands for itself with one more leg, whose bit is given; `foundations` proves that this is enough.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..diagram.table import GENERATORS, GREEN
from ..exact.expr import Expr, Operand, as_expr, var
from ..kernel.forms import ROWS, SUBSETS, WIRE, Bundle, Edge, Node, Rule, Side
from .algebra import Bits, times
from .semantics import PER_EDGE, PER_LEG, PER_SPIDER, two_to, weights
from .shapes import NU, S, X, need, open_nodes, read_family


class Bit(NamedTuple):
    """One bit, or one for each member of the index `over`."""

    name: str
    over: str | None


class Factor(NamedTuple):
    """`even` or `odd`, by the parity of the bits named. There is one such factor, or one for each member of `over`."""

    over: str | None
    reads: tuple[str, ...]
    even: Expr
    odd: Expr

    def at(self, bits: Bits) -> Expr:
        return self.odd if sum(bits[name] for name in self.reads) % 2 else self.even


@dataclass
class Network:
    """The sum over the `summed` bits of the product of the factors, as a function of the given bits.

    `parities` names the parity of all of a family's bits. It is how one family's bits reach a red outside it.
    """

    factors: list[Factor] = field(default_factory=list)
    summed: list[Bit] = field(default_factory=list)
    parities: dict[str, Bit] = field(default_factory=dict)

    def weigh(self, over: str | None, reads: tuple[str, ...], even: Operand, odd: Operand) -> None:
        self.factors.append(Factor(over, reads, as_expr(even), as_expr(odd)))

    def scale(self, over: str | None, factor: Operand) -> None:
        self.weigh(over, (), factor, factor)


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
    return {SUBSETS: Bit("x.y", X)} | ({} if form.gadgets == form.wires else {ROWS: Bit("(Ay)", form.gadgets)})


def given_bits(rule: Rule) -> list[Bit]:
    return [*map(leg_bit, rule.bundles), *map(open_bit, open_nodes(rule)), *mask_bits(rule).values()]


def networks(rule: Rule) -> dict[str, Network]:
    """The two sides. With a spectrum, also each term of f(y), and the "fourier" product s * prod nu_x^(x.y)."""
    found = {
        "left": _Reader(rule, rule.left, [bundle.left for bundle in rule.bundles]).network,
        "right": _Reader(rule, rule.right, [bundle.right for bundle in rule.bundles]).network,
    }
    if form := rule.spectrum:
        masks = mask_bits(rule)
        y = open_bit(next(node for node in open_nodes(rule) if node.name == read_family(rule)))
        for k, term in enumerate(form.terms):
            found[f"term {k}"] = network = Network()
            network.scale(None, term.coefficient)
            network.weigh(form.gadgets, (masks.get(ROWS, y).name,), term.even, term.odd)
        found["fourier"] = network = Network()
        network.scale(None, var(S))
        network.weigh(X, (masks[SUBSETS].name,), 1, var(NU))
    return found


class _Reader:
    def __init__(self, rule: Rule, side: Side, owners: list[str]) -> None:
        self.network = Network()
        self._nodes = {node.name: node for node in side.nodes}
        self._around: dict[str, list[str]] = {node.name: [] for node in side.nodes}  # the bits on a red or a wire
        self._masks = mask_bits(rule)
        self.network.scale(None, side.scalar)
        for number, edge in enumerate(side.edges):
            self._edge(edge, number)
        for bundle, owner in zip(rule.bundles, owners, strict=True):
            self._leg(self._nodes[owner], leg_bit(bundle))
        for node in side.nodes:
            self._node(node)

    def _own_bit(self, green: Node) -> Bit:
        return open_bit(green) if green.open else Bit(green.name, green.over)

    def _attach(self, node: Node, bit: Bit) -> None:
        """Give `node` the legs that carry `bit`."""
        if node.colour == GREEN:
            self.network.weigh(bit.over or node.over, (self._own_bit(node).name, bit.name), 1, 0)
        elif bit.over in (None, node.over):
            self._around[node.name].append(bit.name)
        else:
            self.network.parities[f"parity of {bit.name}"] = bit
            self._around[node.name].append(f"parity of {bit.name}")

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
            self._attach(first, self._masks[edge.masks])
        elif GREEN in (first.colour, second.colour):
            green, other = (first, second) if first.colour == GREEN else (second, first)
            self._attach(other, self._own_bit(green))
        else:
            self.network.summed.append(bit := Bit(f"edge {number}", over))
            self._attach(first, bit)
            self._attach(second, bit)

    def _leg(self, node: Node, bit: Bit) -> None:
        if node.colour != WIRE:
            self.network.scale(bit.over, two_to(PER_EDGE[1] + PER_LEG[node.colour]))
        self._attach(node, bit)

    def _node(self, node: Node) -> None:
        reads = tuple(self._around[node.name])
        if node.colour == WIRE:
            self.network.weigh(None, reads, two_to(PER_EDGE[0]), 0)
            return
        if node.colour == GREEN:
            reads = (self._own_bit(node).name,)
            self.network.summed += [] if node.open else [self._own_bit(node)]
        elif node.open:
            reads += (open_bit(node).name,)
        # An open spider's own power of 2, and a parameter that the rule leaves as it is, belong to the context.
        constant = 1 if node.open else two_to(PER_SPIDER[node.colour])
        even, odd = weights(node.colour, node.parameter or GENERATORS[node.colour].default)
        self.network.weigh(node.over, reads, times([constant, even]), times([constant, odd]))
