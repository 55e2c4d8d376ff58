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
    """The controls, targets and boxes of each gate, and the wires that are left without the lines that join them."""
    gate = {node: [node] for node in marks if node.meaning in CIRCUIT}
    kept = []
    for wire in wires:
        across = [end.node for end in wire.ends if abs(flow.forwardness(end)) <= _ALONG]
        if not (starts := [node for node in across if node.meaning in CIRCUIT]):
            kept.append(wire)
            continue
        members = [gate.get(node, [node]) for node in across if node.meaning in (*CIRCUIT, Meaning.BOX)]
        if len(members) == 1 or wire.is_hadamard or members[0] is members[1]:
            raise starts[0].refusal("the line from it must end on a control, a target or a box. Draw the gate in ZX.")
        gate |= dict.fromkeys(joined := members[0] + members[1], joined)
    on_wires = {end for wire in kept for end in wire.ends}
    for node in gate:
        ways = [flow.forwardness(end) for end in legs[node] if end in on_wires]
        if len(ways) != 2 or ways[0] * ways[1] >= 0:
            what = "controlled box" if node.meaning == Meaning.BOX else node.meaning
            raise node.refusal(f"a {what} lies on one wire that runs through it, and this does not. Move it.")
    return list({id(members): members for members in gate.values()}.values()), kept


def add_gate(
    sketch: Sketch,
    members: list[Node],
    legs: Mapping[Node, list[End]],
    vertex: dict[End, int],
    switches: Mapping[Node, End],
) -> None:
    """The ends of the wire under each control and target are entered in `vertex`, which has each box's switch."""
    controls = [node for node in members if node.meaning in (Meaning.CONTROL, Meaning.ANTICONTROL)]
    targets = [node for node in members if node.meaning == Meaning.TARGET]
    boxes = [node for node in members if node.meaning == Meaning.BOX]
    if len(members) == 1 and controls:
        raise controls[0].refusal("this control is joined to no other control and to no target. Join it.")
    if len(members) > 1 and not controls:
        raise targets[0].refusal("the gate that this target is a part of has no control. Draw the gate in ZX.")

    def add(node: Node, meaning: Meaning, *neighbours: int, is_pi: bool = False) -> int:
        sketch.items.append(Item(replace(node, meaning=meaning, text=""), PI if is_pi else None))
        new = sketch.first_item + len(sketch.items) - 1
        sketch.edges += [(neighbour, new) for neighbour in neighbours]
        return new

    def add_scalar(node: Node, doublings: int) -> None:
        sketch.scalars.append(Item(replace(node, meaning=Meaning.SCALAR), num(2) ** Fraction(doublings, 2)))

    def join_controls(node: Node, to: int) -> None:
        """√2 times the conjunction of the controls goes there."""
        if len(controls) == 1:
            sketch.edges.append((spiders[controls[0]], to))
            add_scalar(node, 1)
        else:
            add(node, Meaning.HBOX, *map(spiders.__getitem__, controls), add(node, Meaning.HADAMARD, to))

    spiders = {}
    for node in controls + targets:
        is_target = node.meaning == Meaning.TARGET
        spider = spiders[node] = add(node, Meaning.X if is_target else Meaning.Z, is_pi=not controls)
        for end in legs[node]:
            vertex[end] = add(node, Meaning.X, spider, is_pi=True) if node.meaning == Meaning.ANTICONTROL else spider
    for target in targets if controls else ():
        join_controls(target, spiders[target])
    for box in boxes:
        join_controls(box, vertex[switches[box]])
        add_scalar(box, -1)
    if not targets and not boxes:
        add(controls[0], Meaning.HBOX, *spiders.values())
