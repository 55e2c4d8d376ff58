"""Evaluates and compares concrete graphs, in either calculus."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import prod
from random import Random

from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..diagram.table import Calculus
from ..evaluation.number import ZERO, Complex
from ..evaluation.ring import Kind
from ..evaluation.tensor import Tensor, are_equal, evaluate
from ..evaluation.values import Values
from ..exact.budget import Budget
from ..exact.errors import Undecided
from ..exact.names import PI
from ..exact.number import Number

Word = tuple[int, ...]
Vector = dict[Word, Number]


class Mismatch(Exception):
    """Two things that must be equal are not."""


def vector(graph: Graph) -> Vector:
    """The non-zero entries of a decohered graph with no input, by the bits on the outputs."""
    entries = zip(product((0, 1), repeat=len(graph.outputs)), matrix(graph), strict=True)
    return {bits: value for bits, (value,) in entries if not value.is_zero}


def tensors(graphs: Sequence[Graph]) -> list[Tensor]:
    """Of discard ZX graphs with the same boundary. Every name in them stays a symbol."""
    diagrams = [graph.to_diagram() for graph in graphs]
    values = Values.symbolic({name for diagram in diagrams for name in diagram.variables()} - {PI})
    for magnitude in {magnitude for diagram in diagrams for magnitude in diagram.magnitudes()}:
        if any(base.kind == Kind.SYMBOLIC_ROOT for base in values.evaluate(magnitude).bases()):
            raise Undecided("tensors that hold roots of parameters are not compared")
    return evaluate(diagrams, values, Budget())


class Entries:
    """Those of a tensor, by the row bit and the column bit of each wire in turn."""

    def __init__(self, tensor: Tensor) -> None:
        self._scale = tensor.scale
        self._blocks = [(block.legs, dict(block.entries())) for block in tensor.blocks]

    def __getitem__(self, word: Word) -> Complex:
        parts = (entries.get(tuple(word[leg] for leg in legs), ZERO) for legs, entries in self._blocks)
        return prod(parts, start=self._scale)

    def draw(self, random: Random, non_zero: bool) -> Word:
        bit: dict[int, int] = {}
        for legs, entries in self._blocks:
            bits = random.choice(list(entries)) if non_zero and entries else random.choices((0, 1), k=len(legs))
            bit.update(zip(legs, bits, strict=True))
        return tuple(bit[leg] for leg in sorted(bit))


def mean_the_same(*graphs: Graph) -> bool:
    """Whether these graphs, which have the same boundary, have one matrix, or one CP map."""
    if graphs[0].calculus is Calculus.DECOHERED:
        first, *others = map(matrix, graphs)
        return all(other == first for other in others)
    tensor, *rest = tensors(graphs)
    return all(are_equal(tensor, other) for other in rest)
