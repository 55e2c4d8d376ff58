"""What one would run instead, with no certificate. Usage: python -m benchmarks.peers NAME WIRES SIZE"""

from __future__ import annotations

import sys

from . import circuits


def cnot(wires: int, count: int) -> bool:
    import pyzx

    gates = circuits.random_cnots(wires, count)
    sides = pyzx.Circuit(wires), pyzx.Circuit(wires)
    for side, listed in zip(sides, (gates, circuits.resynthesised(wires, gates)), strict=True):
        for control, target in listed:
            side.add_gate("CNOT", control, target)
    return bool(sides[0].verify_equality(sides[1]))


def tableaux(wires: int, count: int) -> bool:
    import stim

    gates = circuits.random_cnots(wires, count)
    left, right = (
        stim.Circuit("CX " + " ".join(str(wire) for gate in listed for wire in gate)).to_tableau()
        for listed in (gates, circuits.resynthesised(wires, gates))
    )
    return bool(left == right)


def noise(wires: int, count: int) -> bool:
    import sympy

    def permutation(image: list[int]) -> sympy.Matrix:
        return sympy.Matrix(len(image), len(image), lambda row, column: int(row == image[column]))

    def flip(p: sympy.Symbol, reach: list[int]) -> sympy.Matrix:
        mask = sum(1 << wire for wire in reach)
        return (1 - p) * sympy.eye(len(states)) + p * permutation([state ^ mask for state in states])

    states, gates, ps = range(1 << wires), circuits.random_cnots(wires, count), sympy.symbols(f"p:{count}")
    noisy = clean = sympy.eye(len(states))
    for (control, target), p in zip(gates, ps, strict=True):
        gate = permutation([state ^ (state >> control & 1) << target for state in states])
        noisy, clean = flip(p, [target]) * gate * noisy, gate * clean
    for reach, p in zip(circuits.reaches(gates), ps, strict=True):
        clean = flip(p, reach) * clean
    return bool((noisy - clean).expand().is_zero_matrix)


def strip(wires: int, depth: int) -> bool:
    """PyZX contracts the strip in floats. A weight is a Z box, and a flip is one between Hadamards."""
    import pyzx
    from pyzx.utils import EdgeType, VertexType, set_z_box_label

    graph = pyzx.Graph()
    ends = [graph.add_vertex(VertexType.X, wire, 0) for wire in range(wires)]
    kinds = [EdgeType.SIMPLE] * wires

    def add(kind: VertexType, wire: int, label: float | None = None, hadamards: bool = False) -> int:
        vertex = graph.add_vertex(kind, wire, graph.num_vertices())
        if label is not None:
            set_z_box_label(graph, vertex, label)
        edge = EdgeType.HADAMARD if hadamards else EdgeType.SIMPLE
        graph.add_edge((ends[wire], vertex), edge if kinds[wire] == EdgeType.SIMPLE else kinds[wire])
        ends[wire], kinds[wire] = vertex, edge
        return vertex

    graph.scalar.add_power(-wires)
    for flips, weights, gates in circuits.strip(wires, depth):
        for wire in range(wires):
            add(VertexType.Z_BOX, wire, float(1 - 2 * flips[wire]), hadamards=True)
            add(VertexType.Z_BOX, wire, float(weights[wire]))
        for control, target in gates:
            graph.add_edge((add(VertexType.Z, control), add(VertexType.X, target)))
            graph.scalar.add_power(1)
    for wire in range(wires):
        add(VertexType.Z, wire)
    value = complex(pyzx.tensorfy(graph, preserve_scalar=True, strategy="naive"))
    print(value.real)
    return value.real > 0


if __name__ == "__main__":
    name, wires, size = sys.argv[1:]
    peers = {"cnot-PyZX": cnot, "cnot-Stim": tableaux, "noise-sympy": noise, "strip-PyZX": strip}
    sys.exit(not peers[name](int(wires), int(size)))
