"""The meaning of a diagram: a constant times a sum, over bits, of a product of small tables.

Each edge has two bits, which index the row and the column of a density matrix. With every node read as a state, a cap
for each input and for each edge between nodes, and a cup for each bare wire, the paper's normalisation is

    scalar * 2^(inputs + edges between nodes - bare wires) * the product of the nodes' states.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..diagram.table import DECOHERENCE, GREEN, GROUND, H_BOX, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER
from ..exact.expr import Expr
from .number import HALF, ONE, ZERO, Complex, I, as_complex
from .ring import joined
from .values import Values, phase

ROW, COLUMN, BOTH = 0, 1, 2
TRACE = "."  # in place of a state: sum over 0 and 1

# The states |0>, |1>, |+> and |+i>, whose projectors span the 2 x 2 matrices: a vector, and one over its norm squared.
STATES = {"0": ((ONE, ZERO), ONE), "1": ((ZERO, ONE), ONE), "+": ((ONE, ONE), HALF), "i": ((ONE, I), HALF)}

_WIDEST_PARITY = 3


class Table:
    """A function of a few bits, as polynomials of one ring over a common denominator."""

    def __init__(self, values: Mapping[tuple[int, ...], Complex]) -> None:
        self.ring = joined(*(value.ring for value in values.values()))
        parts = {bits: value.over(self.ring) for bits, value in values.items()}
        bottoms = list({str(bottom): bottom for _, bottom in parts.values()}.values())
        self.denominator = Complex(self.ring, prod(bottoms))
        self.numerators = {
            bits: self.ring.reduced(prod((other for other in bottoms if other != bottom), start=top))
            for bits, (top, bottom) in parts.items()
            if not top.is_zero()
        }

    @staticmethod
    def of_parity(bits: int, even: Complex, odd: Complex) -> Table:
        return Table({key: odd if sum(key) % 2 else even for key in product((0, 1), repeat=bits)})


class Factor(NamedTuple):
    table: Table
    bits: tuple[int, ...]  # the same bit may be read twice


@dataclass(frozen=True)
class Network:
    """Bits 0 to `legs` - 1 stay open and the others are summed. Each bit is read by some factor."""

    scale: Complex
    factors: list[Factor]
    legs: int
    sides: Mapping[int, int]  # ROW, COLUMN or BOTH for each bit; a hint for the order of summing


_ANYTHING = Table.of_parity(1, ONE, ONE)
_EQUAL = Table.of_parity(2, ONE, ZERO)
_EVEN = Table.of_parity(3, ONE, ZERO)
_SET = Table.of_parity(1, ZERO, ONE)
_AND = Table({(a, b, a & b): ONE for a, b in product((0, 1), repeat=2)})
_SIGNS = Table({(a, b): as_complex(-1 if a and b else 1) for a, b in product((0, 1), repeat=2)})


def probe_vectors(state: str, is_input: bool) -> tuple[Sequence[Complex], Sequence[Complex], Complex]:
    """What the row bit and the column bit are weighted by, and a constant, to prepare this state or to test for it."""
    ket, scale = STATES[state]
    bra = [entry.conjugate() for entry in ket]
    return (ket, bra, scale) if is_input else (bra, ket, scale)


def network_of(diagram: Diagram, values: Values, states: str | None = None) -> Network:
    """Open, with two legs for each qubit and one for each bit, inputs first; or closed by a state on each wire."""
    builder = _Builder(diagram, values)
    legs: list[int] = []
    for port in range(diagram.inputs + diagram.outputs):
        ((row, column),) = builder.ends[port]
        if diagram.is_classical or (states and states[port] == TRACE):
            builder.identify([row, column])
        if states is None:
            legs += [row] if diagram.is_classical else [row, column]
        elif states[port] != TRACE:
            *vectors, scale = probe_vectors(states[port], port < diagram.inputs)
            builder.scale *= scale
            for bit, vector in zip((row, column), vectors, strict=True):
                builder.factors.append(Factor(Table.of_parity(1, *vector), (bit,)))
    return builder.finish(legs)


class _Builder:
    def __init__(self, diagram: Diagram, values: Values) -> None:
        inputs, outputs, nodes, edges, scalars = diagram.wiring
        ports = inputs + outputs
        self.values = values
        self.factors: list[Factor] = []
        self._tables: dict[tuple[str, Expr, int, int], Table] = {}
        self._parent = list(range(2 * len(edges)))
        self._sides = [ROW, COLUMN] * len(edges)
        self.ends: list[list[tuple[int, int]]] = [[] for _ in range(ports + len(nodes))]
        doublings = inputs
        for k, edge in enumerate(edges):
            doublings += sum(end >= ports for end in edge) - 1
            for end in edge:
                self.ends[end].append((2 * k, 2 * k + 1))
        for (kind, parameter), ends in zip(nodes, self.ends[ports:], strict=True):
            doublings += self._add_node(kind, parameter, [row for row, _ in ends], [column for _, column in ends])
        powers = (values.evaluate(scalar) ** times for scalar, times in Counter(scalars).items())
        self.scale: Complex = prod(powers, start=as_complex(Fraction(2) ** doublings))

    def _add_node(self, kind: str, parameter: Expr, rows: list[int], columns: list[int]) -> int:
        """Returns the power of 2 that the node's state has beside its tables."""
        if kind == Z_SPIDER:
            for side, bits in enumerate((rows, columns)):
                self._add_weight(self.identify(bits), self._table(kind, parameter, side, 1))
            return -1
        if kind == X_SPIDER:
            for side, bits in enumerate((rows, columns)):
                self._add_parity(kind, parameter, side, bits)
            return -1 - len(rows)
        if kind == HADAMARD_BOX:
            self.factors += [Factor(_SIGNS, tuple(rows)), Factor(_SIGNS, tuple(columns))]
            return -2
        if kind == H_BOX:
            for side, bits in enumerate((rows, columns)):
                self._add_weight(self._conjunction(bits, side), self._table(kind, parameter, side, 1))
            return -len(rows)
        if kind == RED:
            self._add_parity(kind, parameter, BOTH, [self.identify(pair) for pair in zip(rows, columns, strict=True)])
            return 1 - len(rows)
        if kind not in (GREEN, GROUND, DECOHERENCE):
            raise NotImplementedError(f"the generator {kind} has no meaning here")
        # A discard and a decoherence are the embedded green spider of weight 1.
        bit = self.identify(rows + columns)
        if kind == GREEN:
            self._add_weight(bit, self._table(kind, parameter, BOTH, 1))
        return -1

    def _table(self, kind: str, parameter: Expr, side: int, bits: int) -> Table:
        key = kind, parameter, side, bits
        if key not in self._tables:
            value = self.values.evaluate(parameter)
            if kind in (Z_SPIDER, X_SPIDER):
                value = phase(value if side == ROW else -value)
            even, odd = (1 + value, 1 - value) if kind == X_SPIDER else (1 - value if kind == RED else ONE, value)
            self._tables[key] = Table.of_parity(bits, even, odd)
        return self._tables[key]

    def _add_weight(self, bit: int, table: Table) -> None:
        self.factors.append(Factor(table, (bit,)))

    def _add_parity(self, kind: str, parameter: Expr, side: int, legs: Sequence[int]) -> None:
        bits = list(legs)
        while len(bits) > _WIDEST_PARITY:
            partial_sum = self._new_bit(side)
            self.factors.append(Factor(_EVEN, (bits.pop(), bits.pop(), partial_sum)))
            bits.append(partial_sum)
        self.factors.append(Factor(self._table(kind, parameter, side, len(bits)), tuple(bits)))

    def _conjunction(self, bits: Sequence[int], side: int) -> int:
        """A new bit that is 1 just when all of these are."""
        total = self._new_bit(side)
        self.factors.append(Factor(_SET, (total,)))
        for bit in bits:
            self.factors.append(Factor(_AND, (total, bit, total := self._new_bit(side))))
        return total

    def _new_bit(self, side: int) -> int:
        self._parent.append(len(self._parent))
        self._sides.append(side)
        return self._parent[-1]

    def _find(self, bit: int) -> int:
        while self._parent[bit] != bit:
            self._parent[bit] = self._parent[self._parent[bit]]
            bit = self._parent[bit]
        return bit

    def identify(self, bits: Sequence[int]) -> int:
        """Make these one bit, or a new one if there are none."""
        first = self._find(bits[0]) if bits else self._new_bit(BOTH)
        for bit in bits[1:]:
            other = self._find(bit)
            if self._sides[other] != self._sides[first]:
                self._sides[first] = BOTH
            self._parent[other] = first
        return first

    def finish(self, legs: list[int]) -> Network:
        name: dict[int, int] = {}
        copies = []
        for leg, bit in enumerate(map(self._find, legs)):
            if name.setdefault(bit, leg) != leg:
                copies.append(Factor(_EQUAL, (name[bit], leg)))
        for bit in map(self._find, range(len(self._parent))):
            name.setdefault(bit, len(legs) + bit)
        factors = [Factor(table, tuple(name[self._find(bit)] for bit in bits)) for table, bits in self.factors] + copies
        read = {bit for factor in factors for bit in factor.bits}
        factors += [Factor(_ANYTHING, (bit,)) for bit in name.values() if bit not in read]
        denominators = (table.denominator**times for table, times in Counter(table for table, _ in factors).items())
        sides = {new: self._sides[old] for old, new in name.items()}
        return Network(self.scale / prod(denominators, start=ONE), factors, len(legs), sides)
