"""Writes a completely positive map as a pure map followed by a discard, and relates two such forms."""

from __future__ import annotations

from ..exact.errors import InputError
from .maps import CPMap, discard, identity, pure
from .matrices import Matrix, Rows, adjoint, as_matrix, dot, multiply, transpose, unit_matrix
from .number import ZERO, Complex
from .values import sqrt


def kraus_operators(channel: CPMap) -> list[Matrix]:
    """The fewest matrices whose pure maps add up to this map: the Cholesky factor of its Choi matrix."""
    _require_constant(list(channel.entries.values()))
    choi = {((y, x), (y2, x2)): value for (y, y2, x, x2), value in channel.entries.items()}
    operators = []
    while choi:
        corner = min(choi)[0]
        pivot = choi.get((corner, corner), ZERO)
        if pivot.sign() <= 0:
            raise InputError("this map is not completely positive. Check the ranges of its parameters.")
        column = {row: value for (row, other), value in choi.items() if other == corner}
        mirrored = {row: value.conjugate() / pivot for row, value in column.items()}
        for row, a in column.items():
            for other, b in mirrored.items():
                choi[row, other] = choi.get((row, other), ZERO) - a * b
        choi = {index: value for index, value in choi.items() if not value.is_zero()}
        scale = sqrt(pivot) / pivot
        columns, rows = range(1 << channel.inputs), range(1 << channel.outputs)
        operators.append([[column.get((y, x), ZERO) * scale for x in columns] for y in rows])
    return operators


def purify(channel: CPMap) -> Matrix:
    """A matrix A, with the least k, such that the map is `pure(A) >> discard(k) @ identity(outputs)`."""
    rows = [row for operator in kraus_operators(channel) for row in operator]
    height = 1 << max(channel.outputs, (len(rows) - 1).bit_length() if rows else 0)
    return rows + [[ZERO] * (1 << channel.inputs) for _ in range(height - len(rows))]


def from_purification(matrix: Rows, outputs: int) -> CPMap:
    """The pure map of the matrix, with all but its last `outputs` qubits discarded."""
    whole = pure(matrix)
    if not 0 <= outputs <= whole.outputs:
        raise InputError(f"this matrix has {whole.outputs} output qubits, so {outputs} cannot be kept.")
    return whole >> discard(whole.outputs - outputs) @ identity(outputs)


def connecting_isometry(smaller: Rows, larger: Rows, outputs: int) -> Matrix:
    """An isometry V on the discarded qubits with (V ⊗ I) · smaller = larger, for two purifications of one map."""
    a, b = as_matrix(smaller), as_matrix(larger)
    _require_constant([entry for row in a + b for entry in row])
    if len(a) > len(b):
        raise InputError("give the purification with fewer discarded qubits first.")
    if from_purification(a, outputs) != from_purification(b, outputs):
        raise InputError("these matrices purify different maps, so no isometry connects them.")
    padded = a + [[ZERO] * len(a[0])] * (len(b) - len(a))
    # The two families of vectors have the same inner products. So a reflection that takes one vector to its partner
    # leaves alone those that are already in place.
    unitary = unit_matrix(len(b) >> outputs)
    for source, target in zip(_environments(padded, outputs), _environments(b, outputs), strict=True):
        moved = [dot(row, source) for row in unitary]
        normal = [[x - y] for x, y in zip(moved, target, strict=True)]
        if not (overlap := dot(adjoint(normal)[0], moved)).is_zero():
            change = multiply([[x / overlap] for (x,) in normal], multiply(adjoint(normal), unitary))
            unitary = [[u - c for u, c in zip(*rows, strict=True)] for rows in zip(unitary, change, strict=True)]
    return [row[: len(a) >> outputs] for row in unitary]


def _environments(matrix: Matrix, outputs: int) -> Matrix:
    """The vector on the discarded qubits, for each basis state of the inputs and the kept outputs."""
    return [vector for y in range(1 << outputs) for vector in transpose(matrix[y :: 1 << outputs])]


def _require_constant(entries: list[Complex]) -> None:
    if names := sorted(set().union(*(entry.symbols() for entry in entries))):
        raise InputError(f"a purification depends on where entries vanish, so give {names[0]} a value first.")
