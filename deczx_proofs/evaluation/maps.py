"""Completely positive maps between registers of qubits, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import product
from math import prod

from ..diagram.bridges import embed
from ..diagram.diagram import Diagram
from ..exact.angles import require_angle
from ..exact.budget import Budget
from ..exact.domain import Domain
from ..exact.errors import InputError, TooLarge
from ..exact.expr import brief
from .matrices import Matrix, Rows, as_matrix, unit_matrix, wires
from .number import ONE, ZERO, Complex, Operand
from .solving import are_equal_on, may_be_negative
from .spelling import spell
from .tensor import evaluate
from .values import Values

MAX_ENTRIES = 1 << 18

# (y, y', x, x') holds <y| f(|x><x'|) |y'>. The first wire is the high bit.
Index = tuple[int, int, int, int]


class CPMap:
    """A map from `inputs` qubits to `outputs` qubits. `f >> g` is f then g, and `f @ g` is f above g.

    Build one with the functions of this module, which only give completely positive ones.
    """

    __slots__ = ("inputs", "outputs", "entries")

    def __init__(self, inputs: int, outputs: int, terms: Iterable[tuple[Index, Complex]]) -> None:
        sums: dict[Index, Complex] = {}
        for index, value in terms:
            sums[index] = sums[index] + value if index in sums else value
        self.inputs, self.outputs = inputs, outputs
        self.entries = {index: value for index, value in sums.items() if not value.is_zero()}

    def __call__(self, density: Rows) -> Matrix:
        """The image of a matrix."""
        rho = as_matrix(density)
        if not len(rho) == len(rho[0]) == 1 << self.inputs:
            raise InputError(f"this map takes a square matrix of size {1 << self.inputs}.")
        image = _zeros(self.outputs, self.outputs)
        for (y, y2, x, x2), value in self.entries.items():
            image[y][y2] += value * rho[x][x2]
        return image

    def __rshift__(self, other: CPMap) -> CPMap:
        if not isinstance(other, CPMap):
            return NotImplemented
        if self.outputs != other.inputs:
            raise InputError(f"the first map gives {self.outputs} qubits, and the second takes {other.inputs}.")
        by_input: dict[tuple[int, int], list[tuple[int, int, Complex]]] = {}
        for (z, z2, y, y2), value in other.entries.items():
            by_input.setdefault((y, y2), []).append((z, z2, value))
        _require_few(sum(len(by_input.get(index[:2], ())) for index in self.entries))
        terms = (
            ((z, z2, x, x2), a * b)
            for (y, y2, x, x2), a in self.entries.items()
            for z, z2, b in by_input.get((y, y2), ())
        )
        return CPMap(self.inputs, other.outputs, terms)

    def __matmul__(self, other: CPMap) -> CPMap:
        if not isinstance(other, CPMap):
            return NotImplemented
        _require_few(len(self.entries) * len(other.entries))
        n, m = other.inputs, other.outputs
        terms = (
            ((y << m | w, y2 << m | w2, x << n | v, x2 << n | v2), a * b)
            for (y, y2, x, x2), a in self.entries.items()
            for (w, w2, v, v2), b in other.entries.items()
        )
        return CPMap(self.inputs + n, self.outputs + m, terms)

    def __add__(self, other: CPMap) -> CPMap:
        if not isinstance(other, CPMap):
            return NotImplemented
        if (self.inputs, self.outputs) != (other.inputs, other.outputs):
            raise InputError("only maps with the same inputs and outputs can be added.")
        return CPMap(self.inputs, self.outputs, [*self.entries.items(), *other.entries.items()])

    def __eq__(self, other: object) -> bool:
        return self.equals(other, None) if isinstance(other, CPMap) else NotImplemented

    def equals(self, other: CPMap, domain: Domain | None) -> bool:
        """On the domain, or with none wherever both are defined. Raises Undecided unless one answer is proved."""
        if (self.inputs, self.outputs) != (other.inputs, other.outputs):
            return False
        pairs = ((self.entries.get(k, ZERO), other.entries.get(k, ZERO)) for k in self.entries | other.entries)
        return all(a == b if domain is None else are_equal_on(a, b, domain) for a, b in pairs)

    def scaled(self, factor: Operand) -> CPMap:
        """Times a factor that is never negative."""
        return self @ classical([[factor]])

    def decohered(self) -> CPMap:
        """The paper's f°: decoherence, then this map, then decoherence."""
        return decoherence(self.inputs) >> self >> decoherence(self.outputs)

    def matrix(self) -> Matrix:
        """The 4^outputs x 4^inputs matrix that acts on density matrices read row after row."""
        rows = _zeros(2 * self.outputs, 2 * self.inputs)
        for (y, y2, x, x2), value in self.entries.items():
            rows[y << self.outputs | y2][x << self.inputs | x2] = value
        return rows

    def classical_matrix(self) -> Matrix:
        """The non-negative matrix A such that `classical(A)` is `self.decohered()`."""
        rows = _zeros(self.outputs, self.inputs)
        for (y, y2, x, x2), value in self.entries.items():
            if (y, x) == (y2, x2):
                rows[y][x] = value
        return rows

    def __repr__(self) -> str:
        return f"<CPMap {self.inputs} -> {self.outputs}, {len(self.entries)} entries>"


def _require_few(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise TooLarge(f"a completely positive map is written out only up to {MAX_ENTRIES:,} entries")


def _zeros(row_bits: int, column_bits: int) -> Matrix:
    _require_few(1 << (row_bits + column_bits))
    return [[ZERO] * (1 << column_bits) for _ in range(1 << row_bits)]


def _basis(qubits: int) -> range:
    if qubits < 0:
        raise InputError("a number of qubits cannot be negative.")
    _require_few(1 << min(qubits, 64))
    return range(1 << qubits)


def _non_zero(matrix: Matrix) -> list[tuple[int, int, Complex]]:
    return [(y, x, value) for y, row in enumerate(matrix) for x, value in enumerate(row) if not value.is_zero()]


def pure(matrix: Rows) -> CPMap:
    """rho -> A rho A†, which the paper underlines."""
    rows = as_matrix(matrix)
    kets = _non_zero(rows)
    _require_few(len(kets) ** 2)
    bras = [(y, x, value.conjugate()) for y, x, value in kets]
    terms = (((y, y2, x, x2), a * b) for y, x, a in kets for y2, x2, b in bras)
    return CPMap(wires(len(rows[0])), wires(len(rows)), terms)


def classical(matrix: Rows, domain: Domain | None = None) -> CPMap:
    """The embedding of a non-negative matrix, which the paper underlines with a wave.

    Symbols range over `domain`, or over all reals if it does not have them.
    """
    rows = as_matrix(matrix)
    entries = _non_zero(rows)
    for value in {spell(value): value for _, _, value in entries}.values():
        if may_be_negative(value, domain or Domain()):
            raise InputError(
                f"{brief(spell(value))} is not shown to be a non-negative number. Correct it, or pass `assume=`."
            )
    return CPMap(wires(len(rows[0])), wires(len(rows)), (((y, y, x, x), value) for y, x, value in entries))


def identity(qubits: int = 1) -> CPMap:
    _basis(2 * qubits)
    return pure(unit_matrix(1 << qubits))


def discard(qubits: int = 1) -> CPMap:
    """rho -> tr(rho)."""
    return CPMap(qubits, 0, (((0, 0, x, x), ONE) for x in _basis(qubits)))


def decoherence(qubits: int = 1) -> CPMap:
    """Keeps the diagonal of rho."""
    return CPMap(qubits, qubits, (((x, x, x, x), ONE) for x in _basis(qubits)))


def interpret(diagram: Diagram, values: Mapping[str, Complex] | None = None) -> CPMap:
    """The map that a diagram denotes. A name that `values` does not have stays a symbol.

    A decohered diagram is embedded. The ranges of its parameters are the caller's to check.
    """
    quantum = embed(diagram) if diagram.is_decohered else diagram
    for angle in quantum.angles():
        require_angle(angle)
    symbols = Values.symbolic(quantum.variables() - {"pi"}).values
    (tensor,) = evaluate([quantum], Values({**symbols, **(values or {})}), Budget())
    _require_few(prod(min(len(block.value.top), 1 << len(block.legs)) for block in tensor.blocks))
    legs = [leg for block in tensor.blocks for leg in block.legs]
    terms = []
    for chosen in product(*(block.entries() for block in tensor.blocks)):
        bit = dict(zip(legs, (bit for bits, _ in chosen for bit in bits), strict=True))
        bits = "".join(str(bit[leg]) for leg in range(len(legs)))
        row, column = (bits, bits) if quantum.is_classical else (bits[0::2], bits[1::2])
        (x, y), (x2, y2) = (divmod(int("0" + side, 2), 1 << quantum.outputs) for side in (row, column))
        terms.append(((y, y2, x, x2), prod((value for _, value in chosen), start=tensor.scale)))
    return CPMap(quantum.inputs, quantum.outputs, terms)
