"""The steps that make room for a rule: unfusing a spider, and putting one on a wire."""

from __future__ import annotations

from collections.abc import Sequence

from ...calculi.decohered import F1, F2, V1, V2, M
from ...diagram.graph import Graph
from ...diagram.table import GREEN, RED
from ...exact.number import ONE, ZERO, Number
from ..derivation import Derivation

FUSION, IDENTITY, NEUTRAL = {GREEN: F1, RED: F2}, {GREEN: V1, RED: V2}, {GREEN: ONE, RED: ZERO}


def is_bit(value: Number) -> bool:
    return value.is_zero or value.is_one


def is_neutral(graph: Graph, spider: int) -> bool:
    return graph.value[spider].is_one if graph.colour[spider] == GREEN else graph.value[spider].is_zero


def unfuse(derivation: Derivation, spider: int, kept: Number, split_off: Number, legs: Sequence[int] = ()) -> int:
    """Split a spider in two, and return the new one, which takes `legs`."""
    colour = derivation.graph.colour[spider]
    given = {"mu": kept, "nu": split_off} if colour == GREEN else {"p": kept, "q": split_off}
    return derivation.backward(FUSION[colour], given, {"moved": list(legs)}, kept=spider).result["fused"][0]


def unfuse_parameter(derivation: Derivation, spider: int) -> int:
    """Move a spider's parameter to a new leaf."""
    graph = derivation.graph
    return unfuse(derivation, spider, NEUTRAL[graph.colour[spider]], graph.value[spider])


def put_on_wire(derivation: Derivation, colour: str, u: int, v: int) -> int:
    return derivation.backward(IDENTITY[colour], wire=[u, v]).result["spider"][0]


def odds(probability: Number) -> Number:
    return probability / probability.complement()


def coin_to_weight(derivation: Derivation, leaf: int) -> int:
    return derivation.backward(M, {"mu": odds(derivation.graph.value[leaf])}, red=leaf).result["green"][0]
