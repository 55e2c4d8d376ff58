"""A rule at given sizes and parameters, as two concrete graphs whose free legs are outputs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.field import formula
from ..exact.number import ZERO, rational
from ..exact.sorts import Value
from . import spectrum
from .forms import WIRE, Rule, Side
from .plan import Values, compiled, cosines
from .rewrite import NOTHING, Match, Members, pairs, toggled_pairs


class Instance(NamedTuple):
    """Outputs are the bundles' legs in order, then the further legs of the open spiders. Scalars are included."""

    left: Graph
    right: Graph
    left_match: Match
    right_match: Match


def instance(
    rule: Rule,
    sizes: Mapping[str, int],
    parameters: Values,
    further_legs: Mapping[str, Sequence[int]],
    kept_values: Mapping[str, Sequence[Value]],
    rows: Sequence[int] = (),
    calculus: Calculus = Calculus.DECOHERED,
) -> Instance:
    """`further_legs` gives each member of an open node its number of further legs, and `kept_values` gives a
    parameter to each member of a node that takes any. Both sides are built from the forms, without `apply`."""
    sizes = dict(sizes)
    values: dict[str, Any] = {**parameters, **cosines(rule, parameters)}
    masks: dict[str, Sequence[int]] = {}
    if rule.spectrum:
        more_sizes, more_values, masks = spectrum.evaluate(rule.spectrum, rows, sizes, parameters)
        sizes, values = sizes | more_sizes, values | more_values
    values = {name: rational(size) for name, size in sizes.items()} | values
    bundled = sum(sizes[bundle.over] if bundle.over else 1 for bundle in rule.bundles)
    opened = [node.name for node in rule.left.nodes if node.open]

    def build(side: Side, owners: list[str]) -> tuple[Graph, Match]:
        scalar = ZERO if rule.needs_zero_scalar else formula(side.scalar)(values)
        graph: Graph[Value] = Graph(scalar=scalar, calculus=calculus)
        graph.outputs = tuple(graph.add_vertex() for _ in range(bundled + sum(sum(further_legs[n]) for n in opened)))
        members: Members = {}
        for node in side.nodes:
            if node.colour != WIRE:
                value = compiled(node, rule)(values) if node.parameter else list(kept_values[node.name])
                each = value if isinstance(value, list) else [value] * (sizes[node.over] if node.over else 1)
                members[node.name] = [graph.add_spider(node.colour, parameter) for parameter in each]
        nodes = {node.name: node for node in side.nodes}
        for u, v in pairs(side.edges, nodes, members, masks):
            graph.join(u, v)
        for toggle in rule.toggles if side is rule.right else ():
            for u, v in toggled_pairs(toggle, members):
                graph.join(u, link := graph.add_spider(toggle.through, ZERO))
                graph.join(link, v)
        ports = iter(graph.outputs)
        legs: dict[str, Sequence[int]] = {}
        wires: dict[str, list[int]] = {}
        for bundle, owner in zip(rule.bundles, owners, strict=True):
            legs[bundle.name] = [next(ports) for _ in range(sizes[bundle.over] if bundle.over else 1)]
            for k, port in enumerate(legs[bundle.name]):
                if nodes[owner].colour == WIRE:
                    wires.setdefault(owner, []).append(port)
                else:
                    graph.join(members[owner][k if nodes[owner].over else 0], port)
        for u, v in wires.values():
            graph.join(u, v)
        for name in opened:
            for vertex, count in zip(members[name], further_legs[name], strict=True):
                for _ in range(count):
                    graph.join(vertex, next(ports))
        spiders = {name: list(vertices) if nodes[name].over else vertices[0] for name, vertices in members.items()}
        return graph, Match({**spiders, **wires}, legs or NOTHING, rows)

    left, left_match = build(rule.left, [bundle.left for bundle in rule.bundles])
    right, right_match = build(rule.right, [bundle.right for bundle in rule.bundles])
    return Instance(left, right, left_match, right_match)
