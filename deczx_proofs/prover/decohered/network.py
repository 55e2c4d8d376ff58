"""A bipartite graph read as a system of bits (greens) and parities of bits (reds)."""

from __future__ import annotations

from ...calculi.decohered import COPY, F1, FLIP, MERGE, S2, UNIT, V1, M
from ...diagram.table import GREEN, RED
from ...exact.bases import INTEGER
from ...kernel.rewrite import Step
from ..derivation import Derivation
from ..moves import put_on_wire, unfuse_parameter
from ..shrink import shrink
from .moves import coin_to_weight, is_bit


class Network:
    """`wires` has a green for each boundary wire. The `hidden` greens are still to be summed out.

    A red is one of the `constraints`, or a gadget with its weight on the green `leaf[red]`, or still noisy. Sets are
    kept as dicts, for their order.
    """

    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.graph = derivation, derivation.graph
        shrink(derivation, not_on_boundary=(V1,))
        self.wires = self._give_each_wire_a_green()
        on_boundary = set(self.wires)
        self.hidden = dict.fromkeys(v for v in self._spiders(GREEN) if v not in on_boundary)
        self.constraints = dict.fromkeys(v for v in self._spiders(RED) if is_bit(self.graph.value[v]))
        self.leaf: dict[int, int] = {}
        self.vanished = 0  # gadgets whose weight came out as 1
        self._gadget_on: dict[frozenset[int], int] = {}

    def _spiders(self, colour: str) -> list[int]:
        return [spider for spider, own in self.graph.colour.items() if own == colour]

    def _give_each_wire_a_green(self) -> list[int]:
        owned: dict[int, None] = {}
        for port in self.graph.boundary:
            (near,) = self.graph.links[port]
            if near in owned:
                near = put_on_wire(self.derivation, RED, port, near)
            if self.graph.colour.get(near) != GREEN:
                near = put_on_wire(self.derivation, GREEN, port, near)
            owned[near] = None
        return list(owned)

    def noisy_reds(self) -> list[int]:
        return [red for red in self._spiders(RED) if red not in self.constraints and red not in self.leaf]

    def readers(self) -> list[int]:
        """The gadgets and the noisy reds."""
        return [*self.leaf, *self.noisy_reds()]

    def is_rational(self) -> bool:
        return all(
            value.denominator == 1 and all(base.kind == INTEGER for base in value.powers)
            for value in self.graph.value.values()
        )

    def turn_noise_into_gadgets(self, among: list[int] | None = None, tidy: bool = False) -> None:
        derivation, graph = self.derivation, self.graph
        reds = self._spiders(RED) if among is None else among
        noisy = [red for red in reds if red not in self.constraints and red not in self.leaf]
        for red in [red for red in noisy if not graph.links[red]]:
            derivation.forward(S2, spider=red)
        # The weight of a lone coin joins its green, unless the wires have been cleared of weights already.
        coins = [
            (red, red if len(graph.links[red]) == 1 and not tidy else unfuse_parameter(derivation, red))
            for red in noisy
            if red in graph.colour
        ]
        for red, leaf in [(red, coin_to_weight(derivation, coin)) for red, coin in coins]:
            if red in graph.colour:
                self.leaf[red] = leaf
            else:
                derivation.forward(F1, kept=next(iter(graph.links[leaf])), fused=leaf)
        if tidy:
            self.tidy([red for red, _ in coins])

    def turn_weights_into_gadgets(self) -> None:
        """Afterwards every weight is positive, and only leaves and hidden greens have one."""
        derivation, graph = self.derivation, self.graph
        for green in [*self.wires, *self.hidden]:
            if graph.value[green].is_zero:
                leaf = unfuse_parameter(derivation, green)
                self.constraints[derivation.forward(M, green=leaf).result["red"][0]] = None
        weighted = [green for green in self.wires if not graph.value[green].is_one]
        for green, leaf in [(green, unfuse_parameter(derivation, green)) for green in weighted]:
            self.leaf[put_on_wire(derivation, RED, green, leaf)] = leaf

    def bits_of(self, red: int) -> list[int]:
        leaf = self.leaf.get(red)
        return [green for green in self.graph.links[red] if green != leaf]

    def drop_if_empty(self, constraint: int) -> None:
        if not self.graph.links[constraint]:
            self.derivation.forward(S2, spider=constraint)
            del self.constraints[constraint]

    def drop_if_trivial(self, red: int) -> bool:
        """Make a gadget's red 0, and remove the gadget if it is on no spider or has weight 1."""
        derivation, graph, leaf = self.derivation, self.graph, self.leaf[red]
        if len(graph.links[red]) == 1:
            derivation.forward(COPY, red=red, green=leaf)
        else:
            if not graph.value[red].is_zero:
                derivation.forward(FLIP, red=red, leaf=leaf)
            if not graph.value[leaf].is_one:
                return False
            derivation.forward(UNIT, bits=self.bits_of(red), red=red, leaf=leaf)
        del self.leaf[red]
        self.vanished += 1
        return True

    def adopt(self, step: Step) -> None:
        """Take in the gadgets that a form of rule L has made."""
        self.leaf.update(zip(step.result["new_reds"], step.result["new_leaves"], strict=True))
        self.tidy(list(step.result["new_reds"]))

    def tidy(self, gadgets: list[int]) -> None:
        """Merge these gadgets with the tidy ones. From now on they must stay on the same greens."""
        graph = self.graph
        touched: dict[int, None] = {}
        for red in gadgets:
            bits = self.bits_of(red)
            if not (bits and graph.value[red].is_zero) and self.drop_if_trivial(red):
                continue
            key = frozenset(bits)
            twin = self._gadget_on.get(key)
            if twin is not None and twin in self.leaf:
                self.derivation.forward(
                    MERGE, bits=bits, red=twin, leaf=self.leaf[twin], other_red=red, other_leaf=self.leaf.pop(red)
                )
            else:
                twin = self._gadget_on[key] = red
            touched[twin] = None
        for red in touched:
            self.drop_if_trivial(red)
