"""The controls and targets of a circuit, as spiders and H-boxes with the same matrix in the usual normalisation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ...diagram.generators import PI
from ...exact.expr import num
from .contacts import End, Stretch
from .drawing import Node
from .ends import Flow
from .meanings import CIRCUIT, Meaning
from .sketch import Item, Sketch

_ALONG = 0.7  # the cosine of the angle between a qubit's wire and the direction of the picture


def find_gates(
    marks: list[Node], wires: list[Stretch], legs: Mapping[Node, list[End]], flow: Flow
) -> tuple[list[list[Node]], list[Stretch]]:
    """The controls and targets of each gate, and the wires that are left without the lines that join them."""
    gate = {node: [node] for node in marks if node.meaning in CIRCUIT}
    for node in gate:
        ways = sorted(flow.forwardness(end) for end in legs[node] if abs(flow.forwardness(end)) > _ALONG)
        if len(ways) != 2 or ways[0] * ways[1] > 0:
            raise node.refusal(f"a {node.meaning} lies on one wire that runs through it, and this does not. Move it.")
    kept = []
    for wire in wires:
        across = [end.node for end in wire.ends if end.node in gate and abs(flow.forwardness(end)) <= _ALONG]
        if not across:
            kept.append(wire)
        elif len(across) == 1 or wire.is_hadamard or gate[across[0]] is gate[across[1]]:
            raise across[0].refusal("the line from it must end on another control or target. Draw the gate in ZX.")
        else:
            joined = gate[across[0]] + gate[across[1]]
            gate |= dict.fromkeys(joined, joined)
    return list({id(members): members for members in gate.values()}.values()), kept


def add_gate(sketch: Sketch, members: list[Node], legs: Mapping[Node, list[End]], vertex: dict[End, int]) -> None:
    """`legs` holds the two ends of each member's own wire, which are entered in `vertex`."""
    controls = [node for node in members if node.meaning != Meaning.TARGET]
    targets = [node for node in members if node.meaning == Meaning.TARGET]
    if len(members) == 1 and controls:
        raise controls[0].refusal("this control is joined to no other control and to no target. Join it.")

    def add(node: Node, meaning: Meaning, *neighbours: int, is_pi: bool = False) -> int:
        sketch.items.append(Item(replace(node, meaning=meaning, text=""), PI if is_pi else None))
        new = sketch.first_item + len(sketch.items) - 1
        sketch.edges += [(neighbour, new) for neighbour in neighbours]
        return new

    spiders = {}
    for node in members:
        is_target = node.meaning == Meaning.TARGET
        spider = spiders[node] = add(node, Meaning.X if is_target else Meaning.Z, is_pi=not controls)
        for end in legs[node]:
            vertex[end] = add(node, Meaning.X, spider, is_pi=True) if node.meaning == Meaning.ANTICONTROL else spider
    for target in targets if controls else ():
        if len(controls) == 1:
            sketch.edges.append((spiders[controls[0]], spiders[target]))
            sketch.scalars.append(Item(replace(target, meaning=Meaning.SCALAR), num(2) ** Fraction(1, 2)))
        else:
            add(
                target,
                Meaning.HBOX,
                *map(spiders.__getitem__, controls),
                add(target, Meaning.HADAMARD, spiders[target]),
            )
    if not targets:
        add(controls[0], Meaning.HBOX, *spiders.values())
