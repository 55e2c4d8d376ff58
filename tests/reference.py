"""A separate evaluator. It shares no arithmetic and no graph code with the product.

It reads a diagram as it was composed, and joins the wires itself. Then it sums over one bit on each wire, from the
generators' own matrices: every spider is taken as a state (0 -> degree), and its legs are bent back by caps.
Values are Fractions where no root is involved, and 60-digit mpmath numbers otherwise.
"""

from collections import Counter
from fractions import Fraction
from itertools import chain, product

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


def _network(diagram):
    """The spiders with their legs, the scalars, a power of 2 and the open wires. Only generators' wirings are read."""
    merged, spiders, scalars, doublings = [], [], [], 0  # merged[k] is a wire that wire k is part of

    def new_wires(count):
        merged.extend(range(len(merged), len(merged) + count))
        return merged[len(merged) - count :]

    def whole(wire):
        while merged[wire] != wire:
            wire = merged[wire]
        return wire

    inputs = new_wires(diagram.inputs)
    waiting, outputs = [(diagram, 0)], list(inputs)
    while waiting:
        part, first = waiting.pop()  # it acts on the open wires from `first` on
        if part._parts:
            a, b = part._parts
            waiting += [(b, first + (0 if part._in_sequence else a.outputs)), (a, first)]
        elif part._wiring:
            n, m, nodes, edges, factors = part._wiring
            legs = [[] for _ in range(n + m + len(nodes))]
            for wire, (u, v) in zip(new_wires(len(edges)), edges, strict=True):
                legs[u].append(wire)
                legs[v].append(wire)
                doublings += (u >= n + m) + (v >= n + m) - 1  # a cap joins two spiders, and a cup two ports
            doublings += n  # a cap for each input
            for (ours,), theirs in zip(legs[:n], outputs[first : first + n], strict=True):
                merged[whole(ours)] = whole(theirs)
            outputs[first : first + n] = [wire for (wire,) in legs[n : n + m]]
            spiders += [(*node, own) for node, own in zip(nodes, legs[n + m :], strict=True)]
            scalars += factors
    spiders = [(colour, parameter, list(map(whole, own))) for colour, parameter, own in spiders]
    ports = list(map(whole, inputs + outputs))
    loops = set(map(whole, range(len(merged)))).difference(ports, *(own for *_, own in spiders))
    return spiders, scalars, doublings + len(loops), ports


def matrix_of(diagram, point=None):
    """Rows are outputs and columns inputs; the first wire is the high bit."""
    inputs, outputs = diagram.inputs, diagram.outputs
    spiders, scalars, doublings, ports = _network(diagram)
    one, *values = _same_type([Fraction(1), *(value_of(e, point) for e in [*(s[1] for s in spiders), *scalars])])
    factor = one * 2**doublings if doublings >= 0 else one / 2**-doublings
    for scalar in values[len(spiders) :]:
        factor *= scalar
    legs = [own for *_, own in spiders]
    ends_left = Counter(chain(ports, *legs))
    live, table = [], {(): factor}
    waiting = set(range(len(spiders)))
    while waiting:
        vertex = min(waiting, key=lambda v: (len(set(legs[v]) - set(live)) - len(set(legs[v]) & set(live)), v))
        waiting.remove(vertex)
        ends_left.subtract(legs[vertex])
        new = sorted(set(legs[vertex]) - set(live))
        kept = [k for k in live + new if ends_left[k]]
        summed = {}
        for old_bits, value in table.items():
            for new_bits in product((0, 1), repeat=len(new)):
                bit = dict(zip(live + new, old_bits + new_bits, strict=True))
                weight = _state(spiders[vertex][0], values[vertex], [bit[k] for k in legs[vertex]])
                if weight:
                    key = tuple(bit[k] for k in kept)
                    summed[key] = summed.get(key, 0) + value * weight
        live, table = kept, summed

    def entry(bits):
        bit = {}
        if any(bit.setdefault(wire, b) != b for wire, b in zip(ports, bits, strict=True)):
            return 0 * one
        return table.get(tuple(bit[k] for k in live), 0 * one)

    return [[entry(x + y) for x in product((0, 1), repeat=inputs)] for y in product((0, 1), repeat=outputs)]


def close(a, b):
    if isinstance(a, Fraction | int) and isinstance(b, Fraction | int):
        return a == b
    return abs(real(a) - real(b)) <= mpmath.mpf(10) ** -45 * max(abs(real(a)), abs(real(b)), mpmath.mpf(10) ** -10)


def same_matrix(a, b):
    return all(close(x, y) for row, other in zip(a, b, strict=True) for x, y in zip(row, other, strict=True))
