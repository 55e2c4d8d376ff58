"""Checks, at small sizes, that what `kernel.rewrite.apply` does in each direction is the rule that was proved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import Any, NamedTuple

from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.number import ZERO
from ..kernel.forms import Rule
from ..kernel.rewrite import Match, RuleError, apply, repeat
from .samples import Sample, matrices, symbolic_samples
from .shapes import calculus_of, indices
from .states import Mismatch, mean_the_same

_JOINED_SIZE = 2


class _Direction(NamedTuple):
    backward: bool
    old: Graph
    match: Match
    new: Graph
    new_match: Match

    def __str__(self) -> str:
        return "backwards" if self.backward else "forwards"


def _directions(sample: Sample) -> Iterator[_Direction]:
    """Not from a side whose scalar is 0, since the kernel rightly refuses to divide by it."""
    left, right, left_match, right_match = sample.graphs
    both = (
        _Direction(False, left, left_match, right, right_match),
        _Direction(True, right, right_match, left, left_match),
    )
    return (way for way, side in zip(both, sample.scaled_graphs, strict=True) if not side.scalar.is_zero)


def compare_rewrites(sample: Sample) -> None:
    """Applied to either side's graph, the rule must give the other's, vertex for vertex. Raises Mismatch."""
    for way in _directions(sample):
        graph = way.old.copy()
        try:
            step = apply(graph, sample.rule, way.match, way.backward, sample.parameters)
        except RuleError as error:
            raise Mismatch(f"the kernel cannot apply the rule {way} at {sample}: {error}") from None
        if _described(graph, step.result) != _described(way.new, _spiders(way.new, way.new_match)):
            raise Mismatch(f"applying the rule {way} does not give its other side at {sample}")


def _spiders(graph: Graph, match: Match) -> dict[str, Sequence[int]]:
    listed = {name: [vertices] if isinstance(vertices, int) else vertices for name, vertices in match.spiders.items()}
    return {name: [vertex for vertex in vertices if vertex in graph.colour] for name, vertices in listed.items()}


def _described(graph: Graph, spiders: Mapping[str, Sequence[int]]) -> object:
    """All of the graph, with each vertex called by its place in the rule."""
    place: dict[int, Any] = {vertex: (vertex,) for vertex in graph.links}
    place |= {vertex: (name, k) for name, vertices in spiders.items() for k, vertex in enumerate(vertices)}
    for link in graph.colour.keys() - {vertex for vertices in spiders.values() for vertex in vertices}:
        place[link] = frozenset(place[far] for far in graph.links[link])  # a toggle made it
    vertices = {place[vertex]: (graph.colour.get(vertex), graph.value.get(vertex)) for vertex in graph.links}
    edges = Counter(frozenset((place[u], place[v])) for u, v in graph.edges())
    return graph.inputs, graph.outputs, len(graph.links), vertices, edges, graph.scalar


def compare_with_joined_legs(rule: Rule) -> int:
    """Two free legs may be one edge: a self-loop, or a further edge between matched spiders. They may also be a link
    that a toggle takes away. Such a step must keep the matrix too. Returns the number of steps compared. Raises
    Mismatch."""
    # An entry of a CP map has twice the bits, so fewer and smaller graphs are taken there.
    is_doubled = calculus_of(rule) is Calculus.DISCARD
    sizes = dict.fromkeys(indices(rule), 1 if is_doubled and len(indices(rule)) > 1 else _JOINED_SIZE)
    samples = list(symbolic_samples(rule, sizes, matrices(rule, sizes)[-1], legs=(2, 1, 1, 1, 1)))
    joints = [None, *{toggle.through for toggle in rule.toggles}]
    compared = 0
    for sample in samples[-1:] if is_doubled else samples:
        for way in _directions(sample):
            for ports, through in product(combinations(way.old.outputs, 2), joints):
                compared += _keeps_matrix(sample, way, ports, through)
    return compared


def _keeps_matrix(sample: Sample, way: _Direction, ports: tuple[int, int], through: str | None) -> bool:
    """False if there is no such step; a refusal is never unsound."""
    before = way.old.copy()
    ends = [before.legs(port)[0] for port in ports]
    if not all(end in before.colour for end in ends):
        return False
    for port, end in zip(ports, ends, strict=True):
        before.cut(port, end)
        del before.links[port]
    if through:
        before.join(ends[0], middle := before.add_spider(through, ZERO))
        ends[0] = middle
    before.join(*ends)
    before.outputs = tuple(port for port in before.outputs if port not in ports)
    found, replayed = before.copy(), before.copy()
    try:
        step = apply(found, sample.rule, Match(way.match.spiders, rows=sample.rows), way.backward, sample.parameters)
        repeat(replayed, step)  # now with every leg named, as in a certificate
    except RuleError:
        return False
    if not mean_the_same(before, found, replayed):
        raise Mismatch(f"applying the rule {way} with two free legs joined changes the matrix at {sample}")
    return True
