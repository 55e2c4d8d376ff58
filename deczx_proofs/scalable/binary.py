"""Matrices over F2. A vector is also read as a number, with its first entry as the high bit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import nmod_mat

from ..exact.errors import InputError
from ..exact.expr import brief
from ..exact.limits import MAX_WIRES

Bits = tuple[int, ...]
Matrix = tuple[Bits, ...]

MAX_SUBSET_WIRES = (MAX_WIRES + 1).bit_length() - 1  # an arrow has a wire for each non-empty subset


def require_rectangular(rows: Sequence[Sequence[Any]]) -> None:
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {number} of this matrix has length {len(row)}, and row 1 has length {len(rows[0])}. "
                "Give every row the same number of entries."
            )


def bit_matrix(rows: Sequence[Sequence[int]]) -> Matrix:
    require_rectangular(rows)
    for number, row in enumerate(rows, 1):
        for entry in row:
            if entry not in (0, 1):
                raise InputError(
                    f"an arrow takes a matrix of bits, but row {number} holds {brief(entry)}. Write 0 or 1, "
                    "or use `matrix` for a matrix of weights."
                )
    return tuple(tuple(map(int, row)) for row in rows)


def bits(number: int, length: int) -> Bits:
    return tuple(number >> place & 1 for place in reversed(range(length)))


def word(vector: Sequence[int]) -> str:
    return "".join(map(str, vector))


def number_of(vector: Sequence[int]) -> int:
    return int("0" + word(vector), 2)


def unit(size: int) -> Matrix:
    return tuple(bits(1 << place, size) for place in reversed(range(size)))


def transpose(matrix: Matrix) -> Matrix:
    return tuple(zip(*matrix, strict=True))


def _from_flint(matrix: Any) -> Matrix:
    return tuple(tuple(map(int, row)) for row in matrix.tolist())


def _to_flint(matrix: Matrix) -> Any:
    return nmod_mat(list(map(list, matrix)), 2)


def multiply(left: Matrix, right: Matrix) -> Matrix:
    return _from_flint(_to_flint(left) * _to_flint(right))


def image(matrix: Matrix, vector: Sequence[int]) -> Bits:
    return tuple(sum(a & b for a, b in zip(row, vector, strict=True)) % 2 for row in matrix)


def rank(matrix: Matrix) -> int:
    return int(_to_flint(matrix).rank())


def inverse(matrix: Matrix) -> Matrix:
    require_invertible(matrix)
    return _from_flint(_to_flint(matrix).inv()) if matrix else ()


def require_invertible(matrix: Matrix) -> None:
    if any(len(row) != len(matrix) for row in matrix) or rank(matrix) != len(matrix):
        raise InputError("this matrix must be square and invertible over F2.")


def subset_matrix(size: int) -> Matrix:
    """The paper's s_n. Its columns are the non-zero vectors of length n, in counting order."""
    if not 0 <= size <= MAX_SUBSET_WIRES:
        raise InputError(f"the subset matrix takes a size from 0 to {MAX_SUBSET_WIRES}, not {size}.")
    return transpose(tuple(bits(subset, size) for subset in range(1, 1 << size)))


def subset_permutation(rows: Sequence[Sequence[int]]) -> Matrix:
    """The paper's sigma_A, which takes the non-empty subset t to At. Then A s_n = s_n sigma_A."""
    matrix = bit_matrix(rows)
    require_invertible(matrix)
    subsets = transpose(subset_matrix(len(matrix)))
    images = [image(matrix, t) for t in subsets]
    return tuple(tuple(int(moved == s) for moved in images) for s in subsets)


def is_subset_parities(matrix: Matrix) -> bool:
    """Whether this is the transpose of a subset matrix."""
    wires = len(matrix).bit_length()
    return len(matrix) == 2**wires - 1 and all(row == bits(subset, wires) for subset, row in enumerate(matrix, 1))
