"""Spiders on registers of wires, and matrix arrows, as ordinary diagrams. A `name` is LaTeX for their pictures."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from ..diagram.diagram import Diagram, Spider, require_within_limits
from ..diagram.table import GENERATORS, GREEN, RED
from ..exact.errors import InputError
from ..exact.expr import Operand, as_expr
from .binary import bit_matrix
from .notation import Arrow, Noted, Register, Wires

PLAIN_GREEN, PLAIN_RED = (Spider(colour, GENERATORS[colour].default) for colour in (GREEN, RED))
Vector = Sequence[Operand]
Rows = Sequence[Sequence[int]]


def register_spider(colour: str, inputs: int, outputs: int, parameters: Vector, name: str | None = None) -> Diagram:
    """One spider for each parameter. Every leg is a register with a wire from each, and legs follow one another."""
    size = len(parameters)
    require_within_limits(max(inputs, outputs) * size, size)
    ports = (inputs + outputs) * size
    values = tuple(map(as_expr, parameters))
    edges = [(port, ports + port % size) for port in range(ports)]
    diagram = Diagram.of(inputs * size, outputs * size, [Spider(colour, value) for value in values], edges)
    return Noted(diagram, Register(colour, values), name)


def greens(inputs: int, outputs: int, weights: Vector | int, name: str | None = None) -> Diagram:
    """A number in place of the weights is the size of a plain register."""
    return register_spider(GREEN, inputs, outputs, [1] * weights if isinstance(weights, int) else weights, name)


def reds(inputs: int, outputs: int, flips: Vector | int, name: str | None = None) -> Diagram:
    return register_spider(RED, inputs, outputs, [0] * flips if isinstance(flips, int) else flips, name)


def arrow(rows: Rows, columns: int | None = None, name: str | None = None, mirrored: bool = False) -> Diagram:
    """|x> to |Ax>: a green copies each input, and a red sums each output. `columns` is for a matrix with no row.

    The mirrored arrow points from right to left. Its matrix is 2^(rows - columns) times the transpose.
    """
    matrix = bit_matrix(rows)
    copies, sums = len(matrix[0]) if matrix else columns or 0, len(matrix)
    if columns not in (None, copies):
        raise InputError(f"this matrix has {copies} columns, not {columns}.")
    ports = copies + sums
    require_within_limits(max(copies, sums), ports, ports + sum(map(sum, matrix)))
    edges = [((spider + sums * mirrored) % ports, ports + spider) for spider in range(ports)]
    edges += [(ports + j, ports + copies + i) for i, row in enumerate(matrix) for j, bit in enumerate(row) if bit]
    inputs, outputs = (sums, copies) if mirrored else (copies, sums)
    diagram = Diagram.of(inputs, outputs, [PLAIN_GREEN] * copies + [PLAIN_RED] * sums, edges)
    return Noted(diagram, Arrow(matrix, mirrored), name)


def _bare(wires: Wires) -> Diagram:
    starts = [0, *accumulate(wires.sizes)]
    inputs, outputs = starts[wires.inputs], starts[-1] - starts[wires.inputs]
    require_within_limits(max(inputs, outputs))
    edges = [(starts[a] + k, starts[b] + k) for a, b in wires.pairs for k in range(wires.sizes[a])]
    return Noted(Diagram.of(inputs, outputs, edges=edges), wires)


def register_cup(size: int) -> Diagram:
    """Two registers as outputs, with wire i of the first joined to wire i of the second."""
    return _bare(Wires(0, (size, size), ((0, 1),)))


def register_cap(size: int) -> Diagram:
    return _bare(Wires(2, (size, size), ((0, 1),)))


def register_swap(upper: int, lower: int) -> Diagram:
    return _bare(Wires(2, (upper, lower, lower, upper), ((0, 3), (1, 2))))


def as_state(diagram: Diagram) -> Diagram:
    """Map/state duality: cups bend the inputs round to be the first outputs. Each cup halves the entries."""
    return register_cup(diagram.inputs) >> Diagram.identity(diagram.inputs) @ diagram


def as_map(state: Diagram, inputs: int) -> Diagram:
    """The inverse of `as_state`: caps bend the first `inputs` outputs back."""
    if state.inputs or not 0 <= inputs <= state.outputs:
        raise InputError(
            f"to get {inputs} inputs, start from a state with at least as many outputs, "
            f"not from a diagram {state.inputs} -> {state.outputs}."
        )
    return Diagram.identity(inputs) @ state >> register_cap(inputs) @ Diagram.identity(state.outputs - inputs)
