from fractions import Fraction

from deczx_proofs.diagram.diagram import Diagram, Spider
from deczx_proofs.diagram.graph import Graph
from deczx_proofs.diagram.table import GENERATORS, Calculus
from deczx_proofs.exact.domain import Comparison, Domain
from deczx_proofs.exact.field import Field
from deczx_proofs.exact.reading import read_expr as e
from deczx_proofs.exact.sorts import ANGLES, spelled

KINDS = {"mu": "weight", "p": "prob", "q": "prob"}
POINT = {"mu": Fraction(7, 2), "p": Fraction(1, 3), "q": Fraction(5, 7)}


def n(text):
    return Field().evaluate(e(str(text)))


def angle(text):
    return ANGLES.evaluate(Field(), e(text))


def comparison(text):
    (op,) = (word for word in text.split() if word in ("<", "<=", ">", ">=", "!="))
    left, right = text.split(f" {op} ")
    return Comparison(e(left), op, e(right))


def domain(names="", *assumptions):
    return Domain({name: KINDS.get(name, "prob") for name in names.split()}, tuple(map(comparison, assumptions)))


def drawn(inputs, outputs, spiders="", edges="", scalars=(), calculus=Calculus.DECOHERED):
    """As in drawn(1, 1, "red 1/3, green", "0-2-3-1"). Vertices are the inputs, the outputs and the spiders."""
    written = (spider.strip().partition(" ") for spider in spiders.split(",") if spider)
    nodes = [Spider(colour, e(text) if text else GENERATORS[colour].default) for colour, _, text in written]
    paths = [list(map(int, path.split("-"))) for path in edges.split()]
    pairs = [pair for path in paths for pair in zip(path, path[1:], strict=False)]
    return Diagram.of(inputs, outputs, nodes, pairs, map(e, scalars), calculus)


def graph(*arguments, **options):
    return Graph.of(drawn(*arguments, **options), Field())


def quantum(*arguments, **options):
    return drawn(*arguments, **options, calculus=Calculus.DISCARD)


def shape(graph):
    """What colour refinement sees of a graph. It does not depend on how the spiders are numbered."""
    labels = {v: hash((graph.colour[v], spelled(graph.value[v]))) for v in graph.colour}
    labels |= {v: k for k, v in enumerate(graph.boundary)}
    assert labels.keys() == graph.links.keys() and graph.colour.keys() == graph.value.keys()
    for _ in range(3):
        labels = {
            v: hash((labels[v], *sorted((labels[far], count) for far, count in ends.items())))
            for v, ends in graph.links.items()
        }
    return sorted(labels.values())
