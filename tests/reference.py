"""A separate evaluator. It shares no arithmetic and no graph code with the product.

It sums over one bit on each edge, from the generators' own matrices: every spider is taken as a state (0 -> degree),
and wires are bent back by caps. Values are Fractions where no root is involved, and 60-digit mpmath numbers otherwise.
"""

from fractions import Fraction
from itertools import product

import mpmath

mpmath.mp.dps = 60


def real(x):
    return mpmath.mpf(x.numerator) / x.denominator if isinstance(x, Fraction | int) else x


def _same_type(values):
    return list(map(real, values)) if any(isinstance(x, mpmath.mpf) for x in values) else values


def value_of(expr, point=None):
    """The value of an Expr, read only as a syntax tree."""

    def combine(node, operands):
        if node.op in ("num", "var"):
            return node.value if node.op == "num" else Fraction(point[node.name])
        a, b = _same_type([operands[0], operands[-1]])
        if node.op == "^":
            return a ** int(node.value) if node.value.denominator == 1 else real(a) ** real(node.value)
        return (
            a / b
            if node.op == "/"
            else {"neg": -a, "+": a + b, "-": a - b, "*": a * b, "xor": a + b - 2 * a * b}[node.op]
        )

    return expr.fold(combine)


def _state(colour, parameter, bits):
    if colour == "green":
        return ((not any(bits)) + parameter * all(bits)) / 2
    return (parameter if sum(bits) % 2 else 1 - parameter) * 2 / 2 ** len(bits)


def matrix_of(diagram, point=None):
    """Rows are outputs and columns inputs; the first wire is the high bit."""
    inputs, outputs, spiders, edges, scalars = diagram.wiring
    ports = inputs + outputs
    one, *values = _same_type([Fraction(1), *(value_of(e, point) for e in [*(s[1] for s in spiders), *scalars])])
    factor = one * 2**inputs  # a cap for each input
    for scalar in values[len(spiders) :]:
        factor *= scalar
    for u, v in edges:  # a cap joins two spiders, and a cup two ports
        factor = factor * 2 if u >= ports else factor / 2 if v < ports else factor
    legs = [[k for k, edge in enumerate(edges) for end in edge if end == v] for v in range(ports + len(spiders))]
    live, table = [], {(): factor}
    waiting = set(range(ports, len(legs)))
    while waiting:
        vertex = min(waiting, key=lambda v: (len(set(legs[v]) - set(live)) - len(set(legs[v]) & set(live)), v))
        waiting.remove(vertex)
        new = sorted(set(legs[vertex]) - set(live))
        kept = [k for k in live + new if any(end < ports or end in waiting for end in edges[k])]
        summed = {}
        for old_bits, value in table.items():
            for new_bits in product((0, 1), repeat=len(new)):
                bit = dict(zip(live + new, old_bits + new_bits, strict=True))
                weight = _state(spiders[vertex - ports][0], values[vertex - ports], [bit[k] for k in legs[vertex]])
                if weight:
                    key = tuple(bit[k] for k in kept)
                    summed[key] = summed.get(key, 0) + value * weight
        live, table = kept, summed

    def entry(bits):
        bit = {}
        if any(bit.setdefault(legs[port][0], b) != b for port, b in enumerate(bits)):
            return 0 * one
        return table.get(tuple(bit[k] for k in live), 0 * one)

    return [[entry(x + y) for x in product((0, 1), repeat=inputs)] for y in product((0, 1), repeat=outputs)]


def close(a, b):
    if isinstance(a, Fraction | int) and isinstance(b, Fraction | int):
        return a == b
    return abs(real(a) - real(b)) <= mpmath.mpf(10) ** -45 * max(abs(real(a)), abs(real(b)), mpmath.mpf(10) ** -10)


def same_matrix(a, b):
    return all(close(x, y) for row, other in zip(a, b, strict=True) for x, y in zip(row, other, strict=True))
