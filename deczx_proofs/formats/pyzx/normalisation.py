"""The powers of sqrt(2) by which this calculus and PyZX differ on one graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...diagram.table import GREEN, H_BOX, RED


def _doublings(inputs: int, outputs: int, edges: Iterable[tuple[int, int]]) -> int:
    """Inputs, plus edges between spiders, less bare wires: the power of 2 in the graph formula."""
    ports = inputs + outputs
    return inputs + sum((u >= ports) + (v >= ports) - 1 for u, v in edges)


def root_two_excess(inputs: int, outputs: int, colours: Sequence[str], edges: Sequence[tuple[int, int]]) -> int:
    """k such that a decohered graph is sqrt(2)^k times the same graph in PyZX.

    A green spider has a factor 1/2 that a Z spider lacks. A red spider has 2^(1 - degree), where an X spider has
    2^(1 - degree/2).
    """
    red_legs = _legs(RED, inputs + outputs, colours, edges)
    return 2 * (_doublings(inputs, outputs, edges) - colours.count(GREEN)) - red_legs


def map_excess(inputs: int, outputs: int, colours: Sequence[str], edges: Sequence[tuple[int, int]]) -> int:
    """k such that a discard ZX graph is 2^k times the map of the same graph in PyZX.

    An H-box has a factor 1/2 for each leg, and any other node has one.
    """
    halves = _legs(H_BOX, inputs + outputs, colours, edges) + len(colours) - colours.count(H_BOX)
    return _doublings(inputs, outputs, edges) - halves


def _legs(colour: str, ports: int, colours: Sequence[str], edges: Sequence[tuple[int, int]]) -> int:
    return sum(end >= ports and colours[end - ports] == colour for edge in edges for end in edge)
