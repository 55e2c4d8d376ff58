"""Diagrams to and from networkx."""

import json
from fractions import Fraction
from random import Random

import networkx as nx
import pytest

from deczx_proofs.diagram.bridges import decohere, embed
from deczx_proofs.diagram.generators import CAP, CUP, DISCARD, HADAMARD, PI, scalar, xspider, zspider
from deczx_proofs.diagram.generators import red as red_spider
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.expr import var
from deczx_proofs.formats.networkx import from_networkx, to_networkx
from tests.random_diagrams import ALGEBRAIC, SYMBOLIC, random_diagram
from tests.reference import matrix_of, same_matrix

POINT = {"mu": Fraction(7, 3), "p": Fraction(2, 7), "q": Fraction(1, 5)}
THROUGH = {
    "memory": lambda graph: graph,
    "GraphML": lambda graph: nx.parse_graphml("\n".join(nx.generate_graphml(graph)), force_multigraph=True),
    "GML": lambda graph: nx.parse_gml(nx.generate_gml(graph)),
    "adjacency JSON": lambda graph: nx.adjacency_graph(json.loads(json.dumps(nx.adjacency_data(graph)))),
}


@pytest.mark.parametrize("through", THROUGH)
def test_round_trip(through):
    random = Random(11)
    for parameters in (SYMBOLIC, ALGEBRAIC) * 15:
        diagram = random_diagram(random, max_spiders=6, parameters=parameters) @ (CUP >> CAP) @ scalar(1 + var("p"))
        back = from_networkx(THROUGH[through](to_networkx(diagram)))
        assert back.wiring[:2] + back.wiring[3:4] == diagram.wiring[:2] + diagram.wiring[3:4]
        assert [(c, str(x)) for c, x in back.wiring.spiders] == [(c, str(x)) for c, x in diagram.wiring.spiders]
        assert same_matrix(matrix_of(back, POINT), matrix_of(diagram, POINT))


def test_discard_zx_comes_back():
    pure = zspider(1, 2, PI / 4) >> HADAMARD @ xspider(1, 1, var("a"))
    for diagram in (pure >> DISCARD @ embed(red_spider(1, 1, var("p"))), decohere(pure), pure @ scalar(3)):
        back = from_networkx(to_networkx(diagram))
        assert (back.wiring, back.is_classical) == (diagram.wiring, diagram.is_classical)


def cnot():
    graph = nx.Graph([("b", "xor"), ("xor", "d"), ("a", "copy"), ("copy", "c"), ("copy", "xor")])
    ports = {"a": ("input", 0), "b": ("input", 1), "c": ("output", 0), "d": ("output", 1)}
    nx.set_node_attributes(graph, {name: {"kind": kind, "index": index} for name, (kind, index) in ports.items()})
    nx.set_node_attributes(graph, {"copy": {"kind": "green", "pos": (1, 0)}, "xor": {"kind": "red"}})
    return graph


def test_a_graph_built_by_hand():
    graph = cnot()
    assert matrix_of(from_networkx(graph)) == [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]]
    graph.graph["scalar"], graph.nodes["copy"]["parameter"] = Fraction(1, 2), 6
    assert matrix_of(from_networkx(graph))[2] == [0, 0, 0, 3]


@pytest.mark.parametrize(
    ("node", "attribute", "value", "message"),
    [
        ("copy", "parameter", 0.5, "node 'copy': 0.5 is not exact"),
        ("copy", "parameter", True, "not exact"),
        ("copy", "parameter", "__import__('os')", "is not a number"),
        ("copy", "weight", 2, "'weight', which is not read. Remove it, or rename it to parameter"),
        ("copy", "kind", "Z", "node 'copy' needs the attribute kind"),
        ("copy", "kind", ["green"], "needs the attribute kind"),
        ("copy", "kind", "zspider", "needs the attribute kind"),
        ("xor", "kind", "output", "exactly one edge; it has 3"),
        ("b", "index", 0, "the inputs need the attribute index"),
        ("d", "index", "1", "the outputs need the attribute index"),
    ],
)
def test_a_wrong_node_is_named(node, attribute, value, message):
    graph = cnot()
    graph.nodes[node][attribute] = value
    with pytest.raises(InputError, match=message):
        from_networkx(graph)


def test_what_would_be_lost_is_refused():
    with pytest.raises(InputError, match="undirected"):
        from_networkx(cnot().to_directed())
    graph = cnot()
    graph.edges["copy", "xor"]["hadamard"] = True
    with pytest.raises(InputError, match="the edge from .* has the attribute 'hadamard'"):
        from_networkx(graph)
    graph = cnot()
    graph.graph["scalars"] = 2
    with pytest.raises(InputError, match="rename it to scalar"):
        from_networkx(graph)
