"""Cuts the part that a step changed out of the graphs before and after it. Nothing is taken from the rule.

If the two parts mean the same, so do the graphs, since all the rest is common to them.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..diagram.graph import Graph
from ..exact.number import ONE
from .samples import neutral
from .semantics import RANGES


def changed_vertices(before: Graph, after: Graph) -> set[int]:
    """Found by comparing the whole graphs, so that a change far from the match is seen too."""
    changed = before.links.keys() ^ after.links.keys() | before.colour.keys() ^ after.colour.keys()
    changed.update(v for v, ends in after.links.items() if ends != before.links.get(v))
    changed.update(v for v, colour in after.colour.items() if colour != before.colour.get(v))
    changed.update(v for v, value in after.value.items() if value is not before.value.get(v))
    return changed


def catch_up(before: Graph, after: Graph, changed: Iterable[int]) -> None:
    """Make `before` a copy of `after`."""
    for vertex in changed:
        if vertex in before.links:
            before.remove(vertex)
        if vertex in after.links:
            before.links[vertex] = after.links[vertex].copy()
        if vertex in after.colour:
            before.colour[vertex], before.value[vertex] = after.colour[vertex], after.value[vertex]
    before.inputs, before.outputs, before.scalar = after.inputs, after.outputs, after.scalar


def windows(before: Graph, after: Graph, changed: set[int], matched: set[int]) -> tuple[Graph, Graph]:
    """The two graphs on the changed and the matched vertices, with an output for each way out.

    `matched` need not be believed: it only adds what the step may depend on without changing it.
    """
    inside = sorted(changed | matched)
    # By fusion, all the legs that leave a spider are one. A neighbour's parameter goes with them.
    fused = {v for v in inside if before.colour.get(v) == after.colour.get(v) in RANGES}
    passive = {v for v in fused - matched if before.value[v] is after.value[v]}
    one, other = (_window(graph, inside, fused, passive) for graph in (before, after))
    if before.scalar.is_zero:
        one.scalar, other.scalar = before.scalar, after.scalar
    else:
        one.scalar, other.scalar = ONE, after.scalar / before.scalar
    return one, other


def _window(graph: Graph, inside: list[int], fused: set[int], passive: set[int]) -> Graph:
    """A vertex outside has not changed, so the same legs lead out of both windows, in the same order."""
    window: Graph = Graph(calculus=graph.calculus)
    place, outputs = {}, []
    for vertex in (v for v in inside if v in graph.links):
        if (colour := graph.colour.get(vertex)) is None:
            place[vertex] = window.add_vertex()
        else:
            place[vertex] = window.add_spider(colour, neutral(colour) if vertex in passive else graph.value[vertex])
    for vertex, new in place.items():
        leaving = sum(count for far, count in graph.links[vertex].items() if far not in place)
        for _ in range(int(leaving > 0 or vertex in passive) if vertex in fused else leaving):
            outputs.append(window.add_vertex())
            window.join(new, outputs[-1])
        window.links[new].update({place[far]: count for far, count in graph.links[vertex].items() if far in place})
    window.outputs = (*outputs, *(place[vertex] for vertex in graph.boundary if vertex in place))
    return window
