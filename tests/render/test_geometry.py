"""The layout rules, measured on the SVG that a user sees. One unit of the layout is 24 pixels."""

from collections import Counter
from itertools import combinations, pairwise
from math import dist
from random import Random

import networkx as nx
import pytest

from deczx_proofs import render
from deczx_proofs.diagram.diagram import Diagram
from deczx_proofs.diagram.generators import SWAP, green, identity, red
from deczx_proofs.kernel.claim import Claim

from ..random_diagrams import SYMBOLIC, random_diagram
from .support import CNOT, checked, proofs, svg_pictures

STYLES = {"green": "dvert", "red": "drouge"}


def picture_of(diagram):
    ((blobs, wires),) = svg_pictures(render.diagram_svg(diagram))
    return blobs, wires


def end_of(point, blobs):
    return next((blob for blob in blobs if abs(blob.gap(point)) < 0.5), point)


def assert_tidy(blobs, wires):
    for a, b in combinations(blobs, 2):
        nearest = min(max(b.x, a.x - (a.width - a.height) / 2), a.x + (a.width - a.height) / 2), a.y
        assert b.gap(nearest) - a.height / 2 > 4, "two nodes touch"
    ends = [frozenset((end_of(wire[0], blobs), end_of(wire[-1], blobs))) for wire in wires]
    for wire, own in zip(wires, ends, strict=True):
        for blob in set(blobs) - own:
            assert min(map(blob.gap, wire)) > 2, "a wire runs over a node"
        if len(own) == 1:
            assert max(map(next(iter(own)).gap, wire)) > 10, "a loop hides behind its spider"
    for (a, own), (b, other) in combinations(zip(wires, ends, strict=True), 2):
        if own == other:
            assert max(min(dist(p, q) for q in b) for p in a) > 4, "parallel edges look like one"


def graph_shown(blobs, wires):
    """Open ends whose wire leaves to the right are inputs, and the others outputs, each from the top down."""
    graph, open_ends = nx.MultiGraph(), {"in": [], "out": []}
    graph.add_nodes_from((blob, {"kind": blob.style}) for blob in blobs if blob.style in STYLES.values())
    for wire in wires:
        graph.add_edge(end_of(wire[0], blobs), end_of(wire[-1], blobs))
        for tip, inner in ((wire[0], wire[1]), (wire[-1], wire[-2])):
            if end_of(tip, blobs) is tip:
                open_ends["in" if inner[0] > tip[0] else "out"].append(tip)
    for side, tips in open_ends.items():
        assert len({x for x, _ in tips}) <= 1, "the boundary is ragged"
        for k, tip in enumerate(sorted(tips)):
            graph.nodes[tip]["kind"] = side, k
    spiders = [blob for blob in blobs if blob.style in STYLES.values()]
    assert all(x < blob.x for x, _ in open_ends["in"] for blob in spiders)
    assert all(x > blob.x for x, _ in open_ends["out"] for blob in spiders)
    return graph


def graph_meant(diagram):
    inputs, outputs, spiders, edges, _ = diagram.wiring
    kinds = [("in", k) for k in range(inputs)] + [("out", k) for k in range(outputs)]
    graph = nx.MultiGraph(list(edges))
    graph.add_nodes_from((v, {"kind": kind}) for v, kind in enumerate(kinds + [STYLES[c] for c, _ in spiders]))
    return graph


def assert_shows(blobs, wires, diagram):
    assert nx.is_isomorphic(graph_shown(blobs, wires), graph_meant(diagram), lambda a, b: a["kind"] == b["kind"])


def crossings(wires):
    def turn(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])

    return sum(
        turn(a, b, c) != turn(a, b, d) and turn(c, d, a) != turn(c, d, b)
        for one, other in combinations(wires, 2)
        for a, b in pairwise(one)
        for c, d in pairwise(other)
        if dist(a, c) < 12
    )


@pytest.mark.parametrize("seed", range(30))
def test_random_diagrams(seed):
    diagram = random_diagram(Random(seed), parameters=SYMBOLIC)
    blobs, wires = picture_of(diagram)
    assert_tidy(blobs, wires)
    assert_shows(blobs, wires, diagram)


@pytest.mark.parametrize("seed", range(12))
def test_bare_wires_among_spiders(seed):
    random = Random(seed)
    ports = random.sample(range(8), 8)
    inputs = random.randint(0, 8)
    bare = Diagram.of(inputs, 8 - inputs, edges=zip(ports[::2], ports[1::2], strict=True))
    diagram = bare @ random_diagram(random, max_spiders=3)
    order = random.sample(range(diagram.outputs), diagram.outputs)
    diagram >>= Diagram.of(len(order), len(order), edges=[(k, len(order) + j) for k, j in enumerate(order)])
    blobs, wires = picture_of(diagram)
    assert_tidy(blobs, wires)
    assert_shows(blobs, wires, diagram)


@pytest.mark.parametrize("seed", range(6))
def test_every_picture_of_a_random_derivation(seed):
    random = Random(seed)
    left = random_diagram(random, 1, 2, max_spiders=5)
    claim = Claim("random", left, "=", random_diagram(random, 1, 2, max_spiders=3))
    (proof,) = checked([claim], normal_form=True)
    sides = [[proof.start(side), *(graph.copy() for _, graph in proof.frames(side))] for side in (0, 1)]
    graphs = sides[0] + sides[1][::-1]
    if proof.verdict == "proved":
        del graphs[len(sides[0])]
    pictures = svg_pictures(render.derivation_svg(proof, "steps"))
    for (blobs, wires), graph in zip(pictures, graphs, strict=True):
        assert_tidy(blobs, wires)
        assert_shows(blobs, wires, graph.to_diagram())


@pytest.mark.parametrize("seed", range(6))
def test_spiders_that_a_step_does_not_touch_stay_where_they_were(seed):
    diagram = random_diagram(Random(seed), 1, 1, max_spiders=6)
    (proof,) = checked([Claim("random", diagram >> red(1, 1, 1) >> red(1, 1, 1), "=", diagram)], normal_form=True)
    pictures = svg_pictures(render.derivation_svg(proof, "steps"))
    spots = [{blob[:3] for blob in blobs if blob.style != "scalar"} for blobs, _ in pictures]
    for side, order in enumerate((spots, spots[::-1])):
        for (step, graph), (before, after) in zip(proof.frames(side), pairwise(order), strict=False):
            untouched = len(graph.colour) - sum(map(len, step.result.values()))
            assert len(before & after) >= untouched
    assert proof.steps[0]


@pytest.mark.parametrize("seed", range(4))
def test_a_circuit_has_level_wires_and_upright_gates(seed):
    random, cnot = Random(seed), green(1, 2) @ identity() >> identity() @ red(2, 1)
    circuit = identity(4)
    for above in (random.randrange(3) for _ in range(9)):
        circuit >>= identity(above) @ random.choice((cnot, SWAP >> cnot >> SWAP)) @ identity(2 - above)
    blobs, wires = picture_of(circuit)
    shapes = Counter((len({round(x) for x, _ in wire}) == 1, len({round(y) for _, y in wire}) == 1) for wire in wires)
    assert shapes == {(True, False): 9, (False, True): 4 + 2 * 9}
    assert crossings(wires) == 0


@pytest.mark.parametrize("seed", range(6))
def test_a_tree_has_no_crossing(seed):
    random, tree = Random(seed), green(0, 1)
    for _ in range(8):
        above = random.randrange(tree.outputs)
        spider = random.choice((green, red))(1, random.choice((1, 2, 2) if tree.outputs < 4 else (0, 1)))
        tree >>= identity(above) @ spider @ identity(tree.outputs - above - 1)
    assert crossings(picture_of(tree)[1]) == 0


def test_only_the_crossings_that_must_be_there():
    assert crossings(picture_of(SWAP)[1]) == 1
    (proof,) = proofs(CNOT + "prove twice: cnot ; cnot = id(2)")
    assert [crossings(wires) for _, wires in svg_pictures(render.derivation_svg(proof))] == [0] * 4


def test_a_gadget_has_its_weight_on_a_short_straight_stalk():
    gadget = green(1, 2) @ green(1, 2) >> identity() @ (red(2, 1) >> green(1, 0, 3)) @ identity()
    blobs, wires = picture_of(gadget >> gadget)
    graph = graph_shown(blobs, wires)
    leaves = [blob for blob in blobs if graph.degree(blob) == 1]
    assert len(leaves) == 2
    for leaf in leaves:
        (hub,) = graph[leaf]
        assert dist(leaf[1:3], hub[1:3]) < 40
        assert min(abs(leaf.x - hub.x), abs(leaf.y - hub.y)) < 0.5


def test_many_parallel_edges_and_loops():
    loops = green(1, 7) >> identity() @ Diagram.of(6, 0, edges=[(0, 1), (2, 3), (4, 5)])
    diagram = loops >> green(1, 6) >> red(6, 1)
    blobs, wires = picture_of(diagram)
    assert_tidy(blobs, wires)
    assert_shows(blobs, wires, diagram)
