"""Lays out a term of scalable notation: each generator is a box, and boxes go side by side or one above another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

from ..scalable.notation import Wires

POINT, DIVIDER, GATHERER = "none", "divider", "gatherer"
ROW = 1.5  # between two wires, in the pictures' unit
_GAP, _FAN = 0.5, 55


@dataclass(eq=False)
class Node:
    style: str
    x: float
    y: float
    label: str = ""


class Port(NamedTuple):
    """A loose end on `node`. It leaves `tilt` degrees above the horizontal, and heads for `rise` above the node."""

    node: Node
    size: int
    tilt: float = 0
    rise: float = 0

    @property
    def y(self) -> float:
        return self.node.y + self.rise


class Wire(NamedTuple):
    start: Node
    leaves: float
    end: Node
    arrives: float
    size: int


@dataclass
class Box:
    """Covers x from 0 to `width`, and y from `bottom` to `top`."""

    width: float = 0
    top: float = 0
    bottom: float = 0
    nodes: list[Node] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    inputs: list[Port] = field(default_factory=list)
    outputs: list[Port] = field(default_factory=list)

    def move(self, right: float, up: float) -> None:
        for node in self.nodes:
            node.x, node.y = node.x + right, node.y + up
        self.top, self.bottom = self.top + up, self.bottom + up

    def add(self, style: str, x: float, y: float) -> Node:
        self.nodes.append(Node(style, x, y))
        return self.nodes[-1]

    def join(self, left: Port, right: Port) -> None:
        self.wires.append(Wire(left.node, left.tilt, right.node, 180 - right.tilt, left.size))

    def widen(self, left: float, right: float) -> None:
        """Add margins, and lead the loose ends straight across them."""
        self.move(left, 0)
        self.width += left + right
        for ports, margin, x in ((self.inputs, left, 0), (self.outputs, right, self.width)):
            for k, port in enumerate(ports if margin else ()):
                ports[k] = Port(self.add(POINT, x, port.y), port.size)
                self.join(*((port, ports[k]) if x else (ports[k], port)))


def _heights(count: int) -> list[float]:
    return [ROW * ((count - 1) / 2 - k) for k in range(count)]


def _frame(width: float, rows: int) -> Box:
    return Box(width, ROW * max(rows, 1) / 2, -ROW * max(rows, 1) / 2)


def generator(style: str, label: str, width: float, inputs: Sequence[int], outputs: Sequence[int]) -> Box:
    """One node, with legs of these sizes."""
    inputs, outputs = ([size for size in side if size] for side in (inputs, outputs))
    left, right = (0.4 * max(len(side) - 1, 0) for side in (inputs, outputs))
    box = _frame(left + width + right, max(len(inputs), len(outputs)))
    node = box.add(style, left + width / 2, 0)
    node.label = label
    for ports, sizes in ((box.inputs, inputs), (box.outputs, outputs)):
        heights = _heights(len(sizes))
        ports += [Port(node, n, y and _FAN * y / heights[0], y) for n, y in zip(sizes, heights, strict=True)]
    return box


def bare(wires: Wires) -> Box:
    pairs = [pair for pair in wires.pairs if wires.sizes[pair[0]]]
    if not pairs:
        return Box()
    sides = [[k for k, size in enumerate(wires.sizes) if size and (k < wires.inputs) == s] for s in (True, False)]
    rows = max(map(len, sides))
    box = _frame(0.5 if rows == 1 else 1.0 * rows if all(sides) else 0.4 * rows, rows)
    ends = {}
    for ports, side, x in ((box.inputs, sides[0], 0), (box.outputs, sides[1], box.width)):
        for k, y in zip(side, _heights(len(side)), strict=True):
            ends[k] = box.add(POINT, x, y), 180 if x else 0
            ports.append(Port(ends[k][0], wires.sizes[k]))
    box.wires += [Wire(*ends[a], *ends[b], wires.sizes[a]) for a, b in pairs]
    return box


def _both(first: Box, second: Box, width: float) -> Box:
    top, bottom = max(first.top, second.top), min(first.bottom, second.bottom)
    return Box(width, top, bottom, first.nodes + second.nodes, first.wires + second.wires)


def above(upper: Box, lower: Box) -> Box:
    if not upper.nodes or not lower.nodes:
        return upper if upper.nodes else lower
    width = max(upper.width, lower.width)
    for box in (upper, lower):
        spare = width - box.width
        left = spare if not box.inputs else 0 if not box.outputs else spare / 2
        box.widen(left, spare - left)
    lower.move(0, upper.bottom - lower.top)
    box = _both(upper, lower, width)
    box.inputs, box.outputs = upper.inputs + lower.inputs, upper.outputs + lower.outputs
    return box


def then(first: Box, second: Box) -> Box:
    if not first.nodes or not second.nodes:
        return first if first.nodes else second
    ends, starts = first.outputs, second.inputs
    if ends:
        second.move(0, fmean(port.y for port in ends) - fmean(port.y for port in starts))
    groups = _groups(ends, starts)
    climb = max((abs(a.y - b.y) for left, right in groups for a in left for b in right), default=0)
    regrouping = max(((len(left) > 1) + (len(right) > 1) for left, right in groups), default=0)
    gap = _GAP + 0.8 * climb + 0.9 * regrouping
    second.move(first.width + gap, 0)
    box = _both(first, second, first.width + gap + second.width)
    box.inputs, box.outputs = first.inputs, second.outputs
    for left, right in groups:
        middle, apart = first.width + gap / 2, 0.4 if len(left) > 1 < len(right) else 0
        end = _bundled(box, left, GATHERER, middle - apart)
        box.join(end, _bundled(box, right, DIVIDER, middle + apart))
    return box


def _groups(ends: list[Port], starts: list[Port]) -> list[tuple[list[Port], list[Port]]]:
    """The shortest runs of registers that hold the same wires on both sides."""
    cuts = [[0, *accumulate(port.size for port in side)] for side in (ends, starts)]
    places = [[side.index(cut) for side in cuts] for cut in cuts[0] if cut in cuts[1]]
    return [(ends[a:c], starts[b:d]) for (a, b), (c, d) in zip(places, places[1:], strict=False)]


def _bundled(box: Box, ports: list[Port], style: str, x: float) -> Port:
    """The registers as one, through a divider or a gatherer if there are several."""
    if len(ports) == 1:
        return ports[0]
    node, heights = box.add(style, x, fmean(port.y for port in ports)), _heights(len(ports))
    for port, y in zip(ports, heights, strict=True):
        branch = Port(node, port.size, _FAN * y / heights[0])
        box.join(*((port, branch) if style == GATHERER else (branch, port)))
    return Port(node, sum(port.size for port in ports))
