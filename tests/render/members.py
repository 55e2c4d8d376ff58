"""Reads a scene with dots or thick wires as a reader would, at given sizes."""

from itertools import combinations, product

import networkx as nx


def member(scene, size_of):
    """Each vertex is a vertex of the scene and its index, from 1. Ports have their place as their `kind`."""
    family = {v: k for k, each in enumerate(scene.repeats) for v in each.first}
    twin = {last: first for each in scene.repeats for first, last in zip(each.first, each.last, strict=True)}
    counts = {v: size_of(scene.repeats[k].size) for v, k in family.items()}
    counts |= {v: size_of(size) for v, size in scene.registers.items()}
    copies = {v: [(v, k + 1) for k in range(counts.get(v, 1))] for v in (*range(scene.ports), *scene.nodes)}
    graph = nx.MultiGraph()
    for v in scene.nodes.keys() - twin.keys():
        graph.add_nodes_from(copies[v], kind=scene.nodes[v].style)
    for side, ports in (("in", range(scene.inputs)), ("out", range(scene.inputs, scene.ports))):
        start = {v: min(u for u in ports if family.get(u) == family[v]) if v in family else v for v in ports}
        ends = sorted((start[v], k, v) for v in ports if v not in twin for _, k in copies[v])
        graph.add_nodes_from(((v, k), {"kind": (side, place)}) for place, (_, k, v) in enumerate(ends))
    dashed = dict(scene.hadamards)
    for u, v in scene.wires():
        dashed[u, v] = dashed.get((u, v), 0) - 1
        if twin.get(v) == u:
            pairs = combinations(copies[u], 2)
        elif u in twin or v in twin:
            continue
        elif u in counts and v in counts and family.get(u) == family.get(v):
            pairs = zip(copies[u], copies[v], strict=True)
        else:
            pairs = product(copies[u], copies[v])
        for a, b in pairs:
            join(graph, a, b, dashed[u, v] >= 0)
    return graph


def join(graph, a, b, through_hadamard=False):
    if through_hadamard:
        graph.add_node(middle := object(), kind="hadamard")
    nx.add_path(graph, [a, middle, b] if through_hadamard else [a, b])


def are_alike(first, second):
    return nx.is_isomorphic(first, second, lambda a, b: a["kind"] == b["kind"])
