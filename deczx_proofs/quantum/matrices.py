"""Matrices of exact complex numbers, as lists of rows, and the way into them from what users have."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from ..exact.errors import InputError
from ..exact.expr import Expr, brief
from .number import ONE, ZERO, Complex, I, as_complex, symbol
from .values import PI, Values, cos, phase, sin

Matrix = list[list[Complex]]


def exact(value: Any) -> Complex:
    """From an int, a Fraction, an Expr or a sympy expression. Symbols are real."""
    if isinstance(value, Complex | int | Fraction):
        return as_complex(value)
    if isinstance(value, Expr):
        return Values.symbolic(value.variables() - {"pi"}).evaluate(value)
    if type(value).__module__.startswith("sympy."):
        return _from_sympy(value)
    raise InputError(f"{brief(repr(value))} is not an exact number. Use an int, a Fraction or a sympy expression.")


def _from_sympy(expression: Any) -> Complex:
    import sympy

    functions = {sympy.cos: cos, sympy.sin: sin, sympy.exp: lambda x: phase(x / I), sympy.conjugate: Complex.conjugate}
    known = {sympy.I: I, sympy.pi: PI}
    for node in sympy.postorder_traversal(expression):
        operands = [known[arg] for arg in node.args]
        if node.is_Rational:
            known[node] = as_complex(Fraction(int(node.p), int(node.q)))
        elif node.is_Symbol and node.is_real:
            known[node] = symbol(node.name)
        elif node.is_Add or node.is_Mul:
            known[node] = sum(operands, ZERO) if node.is_Add else prod(operands, start=ONE)
        elif node.is_Pow and node.exp.is_Rational and (node.exp.is_Integer or node.base.is_nonnegative):
            known[node] = operands[0] ** Fraction(int(node.exp.p), int(node.exp.q))
        elif node.func in functions:
            known[node] = functions[node.func](operands[0])
        elif node not in known:
            raise InputError(
                f"{brief(node)} is not among the exact numbers. They are built from rationals, I and real symbols by "
                "+ - * /, roots of what is not negative, and cos, sin and exp(I*...) of an angle."
            )
    return known[expression]


def as_matrix(rows: Any) -> Matrix:
    """From a list of rows, or a sympy matrix. Both sides must be powers of 2."""
    listed = rows.tolist() if hasattr(rows, "tolist") else rows
    if not isinstance(listed, Sequence) or not all(isinstance(row, list | tuple) for row in listed):
        raise InputError("a matrix is a list of rows, such as [[1], [0]] for a column.")
    if len({len(row) for row in listed}) != 1 or any(size.bit_count() != 1 for size in (len(listed), len(listed[0]))):
        raise InputError("a matrix needs 2^m rows, each with 2^n entries.")
    return [list(map(exact, row)) for row in listed]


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
