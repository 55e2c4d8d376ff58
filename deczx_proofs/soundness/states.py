"""The entries of graphs whose free legs are all outputs."""

from __future__ import annotations

from itertools import product

from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..exact.number import Number

Word = tuple[int, ...]
Vector = dict[Word, Number]


class Mismatch(Exception):
    """Two things that must be equal are not."""


def vector(graph: Graph) -> Vector:
    """The non-zero entries, by the bits on the outputs."""
    entries = zip(product((0, 1), repeat=len(graph.outputs)), matrix(graph), strict=True)
    return {bits: value for bits, (value,) in entries if not value.is_zero}
