"""Counts the ways to write an affine subspace as the points Ay + x, under several readings of the paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import permutations

from ..scalable.binary import bits, number_of, word
from ..scalable.fourier import is_odd
from .evidence import Evidence
from .samples import affine_subspaces

# Both take the columns of A. The first also takes the number of wires, and the second x.
Condition = Callable[[Sequence[int], int], bool]


def _is_reduced(vectors: Sequence[int]) -> bool:
    """Each starts later than the one before, at a place where the others are 0."""
    starts = [vector.bit_length() for vector in vectors]
    if 0 in starts or any(a <= b for a, b in zip(starts, starts[1:], strict=False)):
        return False
    return all(sum(vector >> (start - 1) & 1 for vector in vectors) == 1 for start in starts)


def column_reduced(columns: Sequence[int], wires: int) -> bool:
    return _is_reduced(columns)


def row_reduced(columns: Sequence[int], wires: int) -> bool:
    """A is injective too, so as many rows as it has columns are not 0."""
    rows = [number_of([bits(column, wires)[i] for column in columns]) for i in range(wires)]
    return _is_reduced(rows[: len(columns)]) and not any(rows[len(columns) :])


def zero_on_pivots(columns: Sequence[int], x: int) -> bool:
    return not any(x >> (column.bit_length() - 1) & 1 for column in columns)


def orthogonal(columns: Sequence[int], x: int) -> bool:
    return not any(is_odd(column, x) for column in columns)


def require_one_way(evidence: Evidence, wires: int, shape: Condition, offset: Condition) -> None:
    """Each affine subspace on these wires comes from exactly one A of this shape with an x that it allows."""
    ways: Counter[tuple[int, ...]] = Counter()
    for columns in (c for k in range(wires + 1) for c in permutations(range(1, 2**wires), k) if shape(c, wires)):
        span = [0]
        for column in columns:
            span += [point ^ column for point in span]
        ways.update(tuple(sorted(point ^ x for point in span)) for x in range(2**wires) if offset(columns, x))
    wrong = [
        f"{{{', '.join(word(bits(point, wires)) for point in support)}}} has {ways[support] or 'none'}"
        for support in affine_subspaces(wires)
        if ways[support] != 1
    ]
    evidence.require(not wrong, f"Counting the pairs (A, x) of each support: {'; '.join(wrong[:4])}.")
