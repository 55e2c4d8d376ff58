"""The map of any graph in numpy, node by node, and seeded circuits. It shares no arithmetic with the product."""

import cmath
from functools import reduce
from itertools import product

import numpy as np

from deczx_proofs.diagram.diagram import Diagram, Spider
from deczx_proofs.diagram.table import Calculus
from deczx_proofs.exact.reading import read_expr

from .density import ket, number

ANGLES = {"S": "pi/2", "Sdg": "-pi/2", "Z": "pi", "T": "pi/4", "Tdg": "-pi/4"}


def _doubled(vector, legs):
    """One axis of size 4, a row and a column, for each leg."""
    square = np.outer(vector, vector.conj()).reshape((2,) * 2 * legs)
    return square.transpose([k for leg in range(legs) for k in (leg, legs + leg)]).reshape((4,) * legs)


def _state(colour, value, legs):
    """The paper's node with no input. Each has trace 1, if it has a leg and is no decohered spider."""
    if colour in ("zspider", "xspider"):
        first, second = "01" if colour == "zspider" else "+-"
        return _doubled(ket(first * legs) + cmath.exp(1j * value) * ket(second * legs), legs) / 2
    if colour == "hadamard":
        return _doubled(np.array([1, 1, 1, -1]) / 2, 2)
    array = np.zeros((4,) * legs, dtype=complex)
    if colour == "red":
        for bits in product((0, 1), repeat=legs):
            array[tuple(3 * bit for bit in bits)] = 2.0 ** (1 - legs) * (value if sum(bits) % 2 else 1 - value)
    else:
        array[(0,) * legs] += 1 / 2
        array[(3,) * legs] += (value if colour == "green" else 1) / 2
    return array


def _joined(first, second):
    (a, ours), (b, theirs) = first, second
    shared = [edge for edge in ours if edge in theirs]
    array = np.tensordot(a, b, ([ours.index(e) for e in shared], [theirs.index(e) for e in shared]))
    return array, [edge for edge in ours + theirs if edge not in shared]


def array_of(diagram, point=None):
    """Indexed as in `density`. Each input and each edge between nodes is a cap, and each bare wire a cup."""
    inputs, outputs, nodes, edges, scalars = diagram.wiring
    ports = inputs + outputs
    scale = 2.0**inputs * np.prod([number(scalar, point) for scalar in scalars])
    legs = {vertex: [] for vertex in range(ports, ports + len(nodes))}
    parts = []
    for k, (u, v) in enumerate(edges, ports):
        if v < ports:
            parts.append((np.eye(4) / 2, [u, v]))
            continue
        legs[v].append(u if u < ports else k)
        if u >= ports:
            scale *= 2
            legs[u].append(k if u != v else -k - 1)
        if u == v:
            parts.append((np.eye(4), [k, -k - 1]))
    for (colour, value), own in zip(nodes, legs.values(), strict=True):
        parts.append((_state(colour, number(value, point), len(own)), own))
    while pairs := [
        (len(set(a[1]) ^ set(b[1])), j, k)
        for k, a in enumerate(parts)
        for j, b in enumerate(parts[:k])
        if not set(a[1]).isdisjoint(b[1])
    ]:
        _, j, k = min(pairs)
        parts.append(_joined(parts.pop(k), parts.pop(j)))
    array, order = reduce(_joined, parts, (np.array(scale), []))
    array = array.transpose([order.index(port) for port in range(ports)]).reshape((2,) * 2 * ports)
    axes = [2 * port + side for group in (range(inputs, ports), range(inputs)) for side in (0, 1) for port in group]
    return array.transpose(axes).reshape((2**outputs,) * 2 + (2**inputs,) * 2)


def random_graph(random, wires, spiders, angles):
    """Any multigraph of spiders, some edges through Hadamard gates and some legs discarded."""
    nodes = [(random.choice(["zspider", "xspider"]), random.choice(angles)) for _ in range(spiders)]
    vertices, edges = range(wires, wires + spiders), []
    pairs = [(port, random.choice(vertices)) for port in range(wires)]
    pairs += [
        (random.choice(vertices), random.choice(vertices)) for _ in range(random.randint(spiders - 1, spiders + 2))
    ]
    for _ in range(random.choice([0, 1, 2, 3])):
        pairs.append((random.choice(vertices), wires + len(nodes)))
        nodes.append(("discard", "0"))
    for u, v in pairs:
        if random.random() < 0.5:
            edges.append((u, v))
        else:
            edges += [(u, wires + len(nodes)), (v, wires + len(nodes))]
            nodes.append(("hadamard", "0"))
    return _diagram(wires // 2, wires - wires // 2, nodes, edges)


def _diagram(inputs, outputs, nodes, edges):
    spiders = [Spider(colour, read_expr(angle)) for colour, angle in nodes]
    return Diagram.of(inputs, outputs, spiders, edges, calculus=Calculus.DISCARD)


def random_gates(random, wires, count, names=("H", "S", "CX")):
    return [(name, *random.sample(range(wires), 1 + (name in ("CX", "CZ")))) for name in random.choices(names, k=count)]


def circuit(wires, gates):
    """`M` measures a wire and keeps it. Any other name that is not listed is the angle of a phase gate."""
    nodes, edges, ends = [], [], list(range(wires))

    def add(colour, wire=None, angle="0"):
        vertex = 2 * wires + len(nodes)
        nodes.append((colour, angle))
        if wire is not None:
            edges.append((ends[wire], vertex))
            ends[wire] = vertex
        return vertex

    for name, wire, *target in gates:
        if name == "H":
            add("hadamard", wire)
        elif name == "CX":
            edges.append((add("zspider", wire), add("xspider", *target)))
        elif name == "CZ":
            gate = add("hadamard")
            edges += [(add("zspider", wire), gate), (add("zspider", *target), gate)]
        elif name == "M":
            edges.append((add("zspider", wire), add("discard")))
        else:
            add("zspider", wire, ANGLES.get(name, name))
    return _diagram(wires, wires, nodes, edges + [(end, wires + wire) for wire, end in enumerate(ends)])
