"""Matrices of exact complex numbers, as lists of rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..exact.errors import InputError
from .number import ONE, ZERO, Complex, Operand, as_complex

Matrix = list[list[Complex]]
Rows = Sequence[Sequence[Operand]]


def as_matrix(rows: Rows) -> Matrix:
    if len({len(row) for row in rows}) != 1 or any(size.bit_count() != 1 for size in (len(rows), len(rows[0]))):
        raise InputError("a matrix needs 2^m rows, each with 2^n entries.")
    return [list(map(as_complex, row)) for row in rows]


def wires(size: int) -> int:
    return size.bit_length() - 1


def unit_matrix(size: int) -> Matrix:
    return [[ONE if row == column else ZERO for column in range(size)] for row in range(size)]


def dot(a: Iterable[Complex], b: Iterable[Complex]) -> Complex:
    return sum((x * y for x, y in zip(a, b, strict=True) if x is not ZERO and y is not ZERO), ZERO)


def transpose(matrix: Matrix) -> Matrix:
    return list(map(list, zip(*matrix, strict=True)))


def adjoint(matrix: Matrix) -> Matrix:
    return [[entry.conjugate() for entry in column] for column in transpose(matrix)]


def multiply(a: Matrix, b: Matrix) -> Matrix:
    columns = transpose(b)
    return [[dot(row, column) for column in columns] for row in a]


def kronecker(a: Matrix, b: Matrix) -> Matrix:
    return [[x * y for x in upper for y in lower] for upper in a for lower in b]


def squared_moduli(matrix: Matrix) -> Matrix:
    """The paper's |A|^2."""
    return [[entry * entry.conjugate() for entry in row] for row in matrix]
