"""The matrix of a diagram with no discard, with the global phase that its completely positive map has lost."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import prod

from ..diagram.diagram import Diagram
from ..diagram.table import H_BOX, HADAMARD_BOX, X_SPIDER, Z_SPIDER, Calculus
from ..exact.budget import Budget
from ..exact.expr import Expr
from .network import ROW, Factor, Network, network_of
from .number import ONE, ZERO, Complex
from .tensor import Tensor, evaluate_networks
from .values import Values, phase, sqrt


def is_pure(diagram: Diagram) -> bool:
    return all(node.colour in (Z_SPIDER, X_SPIDER, HADAMARD_BOX, H_BOX) for node in diagram.wiring.spiders)


def pure_tensors(diagrams: Sequence[Diagram], values: Values, budget: Budget) -> list[Tensor]:
    """Each has one leg for each wire, and is a positive multiple of what a textbook makes of the graph."""
    return evaluate_networks([_row_half(diagram, values) for diagram in diagrams], budget, whole=False)


def pure_matrix(diagram: Diagram, values: Values, budget: Budget) -> list[list[Complex]]:
    (tensor,) = evaluate_networks([_row_half(diagram, values)], budget, whole=True)
    entries: dict[tuple[int, ...], Complex] = dict(tensor.blocks[0].entries()) if tensor.blocks else {(): ONE}
    columns, rows = (list(product((0, 1), repeat=wires)) for wires in (diagram.inputs, diagram.outputs))
    return [[tensor.scale * entries.get(column + row, ZERO) for column in columns] for row in rows]


def _row_half(diagram: Diagram, values: Values) -> Network:
    """The network of a pure diagram is that of its matrix, beside that of the conjugate."""
    inputs, outputs, nodes, edges, scalars = diagram.wiring
    ports, ends = inputs + outputs, {end for edge in edges for end in edge}
    # A spider with no legs belongs to neither half.
    lone = {k for k, node in enumerate(nodes, ports) if k not in ends and node.colour != H_BOX}
    place = {vertex: k for k, vertex in enumerate(v for v in range(ports + len(nodes)) if v not in lone)}
    kept = [node for k, node in enumerate(nodes, ports) if k not in lone]
    joined = Diagram.of(inputs, outputs, kept, [(place[u], place[v]) for u, v in edges], calculus=Calculus.DISCARD)
    whole = network_of(joined, values)
    rows = [factor for factor in whole.factors if whole.sides[factor.bits[0]] == ROW]
    scale = sqrt(whole.scale * _denominator(whole.factors) / 2 ** len(lone)) / _denominator(rows)
    scale *= prod((1 + phase(values.evaluate(nodes[k - ports].parameter)) for k in lone), start=ONE)
    scale *= prod((root_of(scalar, values) for scalar in scalars), start=ONE)
    factors = [Factor(table, tuple(bit // 2 if bit < whole.legs else bit for bit in bits)) for table, bits in rows]
    return Network(scale, factors, ports, {bit: ROW for factor in factors for bit in factor.bits})


def _denominator(factors: Sequence[Factor]) -> Complex:
    return prod((factor.table.denominator for factor in factors), start=ONE)


def root_of(scalar: Expr, values: Values) -> Complex:
    may_be_negative = any(node.op in ("-", "neg", "xor") for node in scalar.nodes())
    is_square = scalar.op == "^" and scalar.value == 2 and not may_be_negative
    return values.evaluate(scalar.args[0]) if is_square else sqrt(values.evaluate(scalar))
