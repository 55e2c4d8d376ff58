"""A graph-like diagram read as a sum over variables, and the few changes that are made to such a sum.

A *pin* is the spider of one open wire, or of one leg of a node that no rule rewrites. The *variables* are the pins and
the non-Clifford spiders. A *constraint* is a hidden spider of angle 0 or pi: it fixes the parity of its neighbours. A
*hub* is a spider with a discarded leg: it measures the parity of its neighbours, and forgets the result.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...calculi import discard as rules
from ...diagram.table import GROUND, HADAMARD_BOX, Z_SPIDER
from ...exact.angles import NO_ANGLE, Angle
from ...exact.sorts import spelled
from ..derivation import Derivation
from ..moves import put_on_wire
from .graph_like import complement, pivot
from .matches import ground_of, links_of
from .phases import clifford_part, is_pauli, likeness, quarter_turns


class Form:
    def __init__(self, derivation: Derivation) -> None:
        """Gives each open wire a pin, which has a Clifford angle and no other leg but links."""
        self.derivation, self.graph = derivation, (graph := derivation.graph)
        self.pins: dict[int, tuple[int, int]] = {}  # for each: its place in the order, and the vertex that holds it
        opaque = [v for v, colour in graph.colour.items() if colour not in (Z_SPIDER, HADAMARD_BOX, GROUND)]
        holders = [*graph.boundary, *sorted(opaque, key=lambda v: (graph.colour[v], spelled(graph.value[v])))]
        for holder in holders:
            while loose := [far for far in graph.links[holder] if graph.colour.get(far) != Z_SPIDER]:
                put_on_wire(derivation, Z_SPIDER, holder, loose[0])
        for holder in holders:
            for spider in graph.legs(holder):
                is_shared = graph.degree(spider) > len(self.links(spider)) + 1
                if is_shared or self.is_non_clifford(spider):
                    spider = self._split_off(spider, NO_ANGLE, [holder])[1]
                self.pins[spider] = len(self.pins), holder
        spiders = (vertex for vertex, colour in graph.colour.items() if colour == Z_SPIDER)
        self.hubs = {spider: ground for spider in spiders if (ground := ground_of(graph, spider)) is not None}

    def links(self, spider: int) -> dict[int, int]:
        return links_of(self.graph, spider)

    def is_non_clifford(self, spider: int) -> bool:
        return quarter_turns(self.graph.value[spider]) is None

    def is_leaf(self, spider: int) -> bool:
        """Whether it has just one link."""
        return len(self.graph.links[spider]) == 1 + (spider in self.pins)

    def hidden(self) -> list[int]:
        spiders = (vertex for vertex, colour in self.graph.colour.items() if colour == Z_SPIDER)
        return [spider for spider in spiders if spider not in self.pins and spider not in self.hubs]

    def constraints(self) -> list[int]:
        return [spider for spider in self.hidden() if is_pauli(self.graph.value[spider])]

    def last(self, variables: Iterable[int]) -> int:
        """The variable that a parity is solved for. Among pins, the order is the same on both sides of a claim."""

        def place(spider: int) -> tuple[str, bool, int]:
            if spider in self.pins:
                return "", False, self.pins[spider][0]
            return likeness(self.graph.value[spider]), self.is_leaf(spider), spider

        return max(variables, key=place)

    # ---- Variables

    def _split_off(self, spider: int, angle: Angle, legs: list[int]) -> tuple[int, int]:
        """Move an angle and legs to a new spider. Returns the constraint that keeps the two equal, and that spider."""
        given = {"alpha": (self.graph.value[spider] - angle).reduced, "beta": angle}
        made = self.derivation.backward(rules.FUSE_H, given, {"moved": legs}, kept=spider).result
        return made["middle"][0], made["fused"][0]

    def solve(self, constraint: int, variable: int) -> tuple[int, int]:
        """Put the rest of the constraint in place of the variable everywhere else. Returns the two as they then are."""
        angle = self.graph.value[variable]
        pin = self.pins.pop(variable, None)
        middle, leaf = self._split_off(variable, (angle - clifford_part(angle)).reduced, [pin[1]] if pin else [])
        if pin:
            self.pins[leaf] = pin
        if is_pauli(self.graph.value[variable]):
            pivot(self.derivation, constraint, variable)
        else:
            complement(self.derivation, variable)
            complement(self.derivation, constraint)
        return middle, leaf

    def flip(self, constraint: int, leaf: int) -> None:
        self.derivation.forward(rules.PI_H, leaf=leaf, stem=self.links(leaf)[constraint], hub=constraint)

    def negate(self, variable: int) -> None:
        """Replace a non-Clifford variable by its negation, and so its angle too."""
        if self.is_leaf(variable):
            (neighbour,) = self.links(variable)
            self.flip(neighbour, variable)
        else:
            middle, leaf = self._split_off(variable, self.graph.value[variable], [])
            self.flip(middle, leaf)
            pivot(self.derivation, variable, middle)

    # ---- Hubs

    def turn(self, hub: int, angle: Angle = NO_ANGLE) -> None:
        """Give a hub any angle."""
        if self.graph.value[hub].terms:
            self.derivation.forward(rules.DISCARD_Z, spider=hub, ground=self.hubs[hub])
        if angle.terms:
            self.derivation.backward(rules.DISCARD_Z, {"alpha": angle}, spider=hub, ground=self.hubs[hub])

    def toggle(self, hub: int, other: int) -> None:
        """Add a link between two hubs, or take it away."""
        ends = {"z": hub, "ground": self.hubs[hub], "other": other, "other_ground": self.hubs[other]}
        if (link := self.links(hub).get(other)) is None:
            self.derivation.backward(rules.DISCARD_LINK, {}, {}, **ends)
        else:
            self.derivation.forward(rules.DISCARD_LINK, link=link, **ends)

    def hide(self, hub: int) -> int:
        """Move the discard to a new hub that is linked to this one, and return it."""
        made = self.derivation.backward(rules.DISCARD_HADAMARD, bare=self.hubs.pop(hub)).result
        (gate,), (ground,) = made["gate"], made["ground"]
        successor = put_on_wire(self.derivation, Z_SPIDER, gate, ground)
        self.hubs[successor] = ground
        return successor
