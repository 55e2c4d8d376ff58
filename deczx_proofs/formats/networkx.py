"""Diagrams to and from networkx multigraphs. See docs/guide/exchange.md.

Attributes are strings and integers, so a graph passes unchanged through GraphML, GML and node-link JSON.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

from ..diagram.diagram import Diagram, Spider, Wiring, require_within_limits
from ..diagram.table import GENERATORS, Calculus
from ..exact.errors import InputError
from ..exact.expr import Expr, as_expr, brief
from ..exact.reading import read_expr

INPUT, OUTPUT = "input", "output"

# Attributes that say nothing about the matrix. Any other is refused: `weight=2` must not be read as weight 1.
_FOR_DRAWING = {"name", "id", "key", "pos", "x", "y", "node_default", "edge_default"}


def to_networkx(diagram: Diagram) -> Any:
    """A MultiGraph whose nodes are the inputs, the outputs and the spiders, numbered in that order."""
    import networkx

    if not isinstance(diagram, Diagram):
        raise InputError(f"expected a diagram, found {type(diagram).__name__}.")
    inputs, outputs, spiders, edges, scalars = diagram.wiring
    nodes: list[dict[str, Any]] = [{"kind": INPUT, "index": k} for k in range(inputs)]
    nodes += [{"kind": OUTPUT, "index": k} for k in range(outputs)]
    nodes += [{"kind": kind} | ({"parameter": str(value)} if GENERATORS[kind].takes else {}) for kind, value in spiders]
    graph = networkx.MultiGraph(scalar=str(reduce(mul, scalars)) if scalars else "1")
    if not diagram.is_decohered:
        graph.graph["calculus"] = diagram.calculus.value
    graph.add_nodes_from(enumerate(nodes))
    graph.add_edges_from(edges)
    return graph


def from_networkx(graph: Any) -> Diagram:
    """The diagram of a Graph or MultiGraph with the attributes that `to_networkx` writes. Nodes may have any names."""
    import networkx

    if not isinstance(graph, networkx.Graph) or graph.is_directed():
        raise InputError(f"expected an undirected networkx Graph or MultiGraph, found {type(graph).__name__}.")
    require_within_limits(spiders=graph.number_of_nodes(), edges=graph.number_of_edges())
    _require_only(graph.graph, ("calculus", "scalar"), "the graph")
    try:
        calculus = Calculus(graph.graph.get("calculus", Calculus.DECOHERED.value))
    except ValueError:
        raise InputError(f"the attribute calculus is one of {', '.join(repr(c.value) for c in Calculus)}.") from None
    kinds = calculus.generators
    ports: dict[str, list[Hashable]] = {INPUT: [], OUTPUT: []}
    spiders: dict[Hashable, Spider] = {}
    for node, attributes in graph.nodes(data=True):
        kind, owner = attributes.get("kind"), f"node {brief(repr(node))}"
        if kind not in (*ports, *kinds):
            raise InputError(f"{owner} needs the attribute kind, one of {', '.join((*ports, *kinds))}.")
        if kind in kinds:
            _require_only(attributes, ("kind", "parameter"), owner)
            parameter = attributes.get("parameter", GENERATORS[kind].default)
            spiders[node] = Spider(kind, _number(parameter, owner))
        else:
            _require_only(attributes, ("kind", "index"), owner)
            if graph.degree(node) != 1:
                raise InputError(f"{owner} is an {kind}, so it needs exactly one edge; it has {graph.degree(node)}.")
            ports[kind].append(node)
    inputs, outputs = _in_order(graph, ports[INPUT], INPUT), _in_order(graph, ports[OUTPUT], OUTPUT)
    number = {node: k for k, node in enumerate([*inputs, *outputs, *spiders])}
    edges = []
    for u, v, attributes in graph.edges(data=True):
        if attributes:
            _require_only(attributes, (), f"the edge from {brief(repr(u))} to {brief(repr(v))}")
        edges.append((number[u], number[v]))
    scalar = _number(graph.graph.get("scalar", 1), "the scalar")
    wiring = Wiring(len(inputs), len(outputs), tuple(spiders.values()), tuple(edges), (scalar,) * (str(scalar) != "1"))
    return Diagram.of(*wiring, calculus)


def _require_only(attributes: Mapping[Any, Any], read: tuple[str, ...], owner: str) -> None:
    for name in attributes:
        if name not in read and name not in _FOR_DRAWING:
            instead = f", or rename it to {read[-1]}" if read else ""
            raise InputError(f"{owner} has the attribute {brief(repr(name))}, which is not read. Remove it{instead}.")


def _in_order(graph: Any, ports: list[Hashable], kind: str) -> list[Hashable]:
    by_index = {index: port for port in ports if type(index := graph.nodes[port].get("index")) is int}
    if by_index.keys() != set(range(len(ports))):
        raise InputError(f"the {kind}s need the attribute index, with each of 0 to {len(ports) - 1} once.")
    return [by_index[k] for k in range(len(ports))]


def _number(value: Any, owner: str) -> Expr:
    if isinstance(value, str):
        try:
            return read_expr(value)
        except InputError as error:
            raise InputError(f"{owner}: {error.message} Write it as in `1/3` or `sqrt(2)*mu`.") from None
    if isinstance(value, bool) or not isinstance(value, Expr | int | Fraction):
        raise InputError(f"{owner}: {brief(repr(value))} is not exact. Give an int, a Fraction, or text such as '1/3'.")
    return as_expr(value)
