"""Finds a state for each wire that tells two stabiliser normal forms apart. The kernel then verifies it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...diagram.table import GROUND, HADAMARD_BOX, Z_SPIDER
from .form import Form
from .phases import quarter_turns
from .reduce import Apart


class Pauli(NamedTuple):
    """i^turns X^x Z^z, with a bit for each qubit."""

    x: int
    z: int
    turns: int

    def times(self, other: Pauli) -> Pauli:
        turns = self.turns + other.turns + 2 * (self.z & other.x).bit_count()
        return Pauli(self.x ^ other.x, self.z ^ other.z, turns % 4)

    def negated(self) -> Pauli:
        return self._replace(turns=(self.turns + 2) % 4)

    def commutes_with(self, other: Pauli) -> bool:
        return ((self.x & other.z) ^ (self.z & other.x)).bit_count() % 2 == 0

    @property
    def lead(self) -> int:
        return max(2 * self.x.bit_length(), 2 * self.z.bit_length() - 1)


_ONE = Pauli(0, 0, 0)


class Group:
    """The stabilisers of a mixed state, in echelon form."""

    def __init__(self, generators: Iterable[Pauli]) -> None:
        self.rows: dict[int, Pauli] = {}
        for generator in generators:
            self._add(generator)

    def _rest(self, pauli: Pauli) -> Pauli:
        while pauli.lead in self.rows:
            pauli = pauli.times(self.rows[pauli.lead])
        return pauli

    def _add(self, pauli: Pauli) -> None:
        if (rest := self._rest(pauli)).lead:
            self.rows[rest.lead] = rest

    def holds(self, pauli: Pauli) -> bool:
        return self._rest(pauli) == _ONE

    def project(self, pauli: Pauli) -> None:
        """Measure it, and find +1. That must be possible."""
        if clashing := sorted(lead for lead, row in self.rows.items() if not row.commutes_with(pauli)):
            lost = self.rows.pop(clashing[0])
            for lead in clashing[1:]:
                self.rows[lead] = self.rows[lead].times(lost)
        self._add(pauli)


def are_stabiliser(ends: Apart) -> bool:
    graphs = (end.derivation.graph for end in ends)
    return all(
        quarter_turns(graph.value[vertex]) is not None if colour == Z_SPIDER else colour in (HADAMARD_BOX, GROUND)
        for graph in graphs
        for vertex, colour in graph.colour.items()
    )


def _group_of(form: Form) -> Group:
    """Of the map as a state on all its wires: a graph state, with the constraints projected and the hubs discarded."""
    constraints = form.constraints()
    bit = {
        spider: 1 << k
        for k, spider in enumerate((*sorted(form.pins, key=form.pins.__getitem__), *constraints, *form.hubs))
    }
    generators = []
    for spider in bit:
        turns = quarter_turns(form.graph.value[spider]) or 0
        generators.append(
            Pauli(bit[spider], sum(bit[far] for far in form.links(spider)) + turns % 2 * bit[spider], turns)
        )
    group = Group(generators)
    for constraint in constraints:
        group.project(Pauli(bit[constraint], 0, 0))
    return Group(row for lead, row in group.rows.items() if lead <= 2 * len(form.pins))


def telling_states(ends: Apart) -> tuple[str, str]:
    """For the inputs and for the outputs. Just one side is zero there, unless the two are in proportion."""
    groups = [_group_of(end.form) for end in ends if end.form]
    graph = ends[0].derivation.graph
    pairs = zip(groups, groups[::-1], strict=True)
    own = ((row, other) for group, other in pairs for row in group.rows.values() if not other.holds(row))
    basis, group = next(own, (_ONE, groups[0]))
    if basis != _ONE:
        group.project(basis.negated())
    states = ""
    for wire in range(len(graph.boundary)):
        x, z = basis.x & 1 << wire, basis.z & 1 << wire
        letters, measured = (
            ("01", Pauli(0, 1 << wire, 0)) if not x else ("ij", Pauli(x, z, 1)) if z else ("+-", Pauli(x, 0, 0))
        )
        if wire < len(graph.inputs) and letters == "ij":
            measured = measured.negated()  # feeding a state into an input tests that leg for its transpose
        is_forced = group.holds(measured.negated())
        group.project(measured.negated() if is_forced else measured)
        states += letters[is_forced]
    return states[: len(graph.inputs)], states[len(graph.inputs) :]
