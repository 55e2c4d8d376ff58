"""The value of a diagram, kept as a product of blocks that share no leg.

A pure diagram is two blocks, its matrix and the conjugate, so it never takes the room of their product.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod

from ..diagram.diagram import Diagram
from ..exact.budget import Budget
from .contraction import contract, halves
from .network import TRACE, Factor, Network, network_of
from .number import ONE, ZERO, Complex
from .ring import Kind, index_base
from .values import Values


@dataclass(frozen=True, eq=False)
class Block:
    """Index k of `value`, which has no denominator, is the leg `legs[k]`."""

    legs: tuple[int, ...]
    value: Complex

    def entries(self) -> Iterator[tuple[tuple[int, ...], Complex]]:
        """The bits and the value of each entry that is not zero."""
        ring = self.value.ring
        for bits, polynomial in ring.groups(self.value.top, Kind.INDEX):
            if not (entry := Complex(ring, polynomial)).is_zero():
                yield tuple(map(int, bits[: len(self.legs)])), entry

    @cached_property
    def pivot(self) -> Complex | None:
        """The first entry that is not zero."""
        return next((entry for _, entry in self.entries()), None)

    def closed(self, leg: int, weights: Sequence[Complex]) -> Block:
        """With this leg summed against the weights, which have no denominator."""
        ring = self.value.ring
        if leg not in self.legs or self.pivot is None:
            return self
        zero, one = halves(self.value.top, ring.position[index_base(self.legs.index(leg))])
        return Block(self.legs, Complex(ring, zero) * weights[0] + Complex(ring, one) * weights[1])


@dataclass(frozen=True, eq=False)
class Tensor:
    scale: Complex
    blocks: tuple[Block, ...]

    def is_zero(self) -> bool:
        return self.scale.is_zero() or any(block.pivot is None for block in self.blocks)

    def value(self) -> Complex:
        """The number that is left when every leg is closed."""
        return prod((block.value for block in self.blocks), start=self.scale)

    def scaled(self, factor: Complex) -> Tensor:
        return replace(self, scale=self.scale * factor)

    def closed(self, leg: int, weights: Sequence[Complex]) -> Tensor:
        return replace(self, blocks=tuple(block.closed(leg, weights) for block in self.blocks))


def evaluate(diagrams: Sequence[Diagram], values: Values, budget: Budget, whole: bool = False) -> list[Tensor]:
    """Diagrams of one type, each cut into the same blocks; or into a single one, if `whole`."""
    return evaluate_networks([network_of(diagram, values) for diagram in diagrams], budget, whole)


def entry(diagram: Diagram, values: Values, states: str, budget: Budget) -> Complex:
    """The weight of finding the outputs in their states when the inputs are prepared in theirs."""
    return evaluate_networks([network_of(diagram, values, states)], budget, whole=False)[0].scale


def total_weight(diagram: Diagram, values: Values, budget: Budget) -> Complex:
    """The trace of the Choi matrix. That matrix is positive, so this is 0 exactly where the map is."""
    return entry(diagram, values, TRACE * (diagram.inputs + diagram.outputs), budget)


def evaluate_networks(networks: Sequence[Network], budget: Budget, whole: bool) -> list[Tensor]:
    legs = networks[0].legs
    parts = [_connected_parts(network.factors) for network in networks]
    links = [_legs_of(part, legs) for each in parts for part in each]
    partition = [tuple(range(legs))] * bool(legs) if whole else _linked(links)
    block_of = {leg: k for k, group in enumerate(partition) for leg in group}
    tensors = []
    for network, each in zip(networks, parts, strict=True):
        budget.restart()
        grouped: list[list[Factor]] = [[] for _ in partition]
        closed = []
        for part in each:
            if open_legs := _legs_of(part, legs):
                grouped[block_of[open_legs[0]]] += part
            else:
                closed.append(contract(part, (), network.sides, budget))
        blocks = (Block(g, contract(f, g, network.sides, budget)) for g, f in zip(partition, grouped, strict=True))
        tensors.append(Tensor(prod(closed, start=network.scale), tuple(blocks)))
    return tensors


def _legs_of(factors: Sequence[Factor], legs: int) -> list[int]:
    return [bit for factor in factors for bit in factor.bits if bit < legs]


def _connected_parts(factors: Sequence[Factor]) -> list[list[Factor]]:
    groups = _linked([factor.bits for factor in factors])
    part_of = {bit: k for k, group in enumerate(groups) for bit in group}
    parts: list[list[Factor]] = [[] for _ in groups]
    for factor in factors:
        if factor.bits:
            parts[part_of[factor.bits[0]]].append(factor)
        else:
            parts.append([factor])
    return parts


def _linked(links: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
    """The finest partition, of all that the links mention, that cuts no link."""
    group_of: dict[int, list[int]] = {}
    for link in links:
        for item in link:
            small, large = sorted((group_of.setdefault(link[0], [link[0]]), group_of.setdefault(item, [item])), key=len)
            if small is not large:
                large += small
                group_of.update(dict.fromkeys(small, large))
    return sorted(tuple(sorted(group)) for item, group in group_of.items() if item == group[0])


def ratio(left: Tensor, right: Tensor) -> Complex | None:
    """The f with left = f * right, or None if there is none or right is zero. No symbolic root may occur.

    Without such roots, numbers form a field in which `is_zero` is the equality. In a field, two products of blocks that
    are not zero are in proportion just when each pair of blocks is.
    """
    if right.is_zero() or left.is_zero():
        return None if right.is_zero() else ZERO
    total = left.scale / right.scale
    for a, b in zip(left.blocks, right.blocks, strict=True):
        if (part := _block_ratio(a, b)) is None:
            return None
        total = total if part is ONE else total * part
    return total.simplified()


def _block_ratio(a: Block, b: Block) -> Complex | None:
    assert a.pivot is not None and b.pivot is not None
    if a.value.ring is b.value.ring and a.value.top == b.value.top:
        return ONE
    guess = (a.pivot / b.pivot).simplified()
    difference = a.value * Complex(guess.ring, guess.bottom) - b.value * Complex(guess.ring, guess.top)
    return guess if difference.is_zero() else None


def are_equal(left: Tensor, right: Tensor) -> bool:
    factor = ratio(left, right)
    return left.is_zero() and right.is_zero() if factor is None else (factor - 1).is_zero()
