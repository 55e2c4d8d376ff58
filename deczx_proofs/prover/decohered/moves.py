"""Coins, and the weights that they stand for."""

from __future__ import annotations

from ...calculi.decohered import M
from ...exact.number import Number
from ..derivation import Derivation


def is_bit(value: Number) -> bool:
    return value.is_zero or value.is_one


def odds(probability: Number) -> Number:
    return probability / probability.complement()


def coin_to_weight(derivation: Derivation, leaf: int) -> int:
    return derivation.backward(M, {"mu": odds(derivation.graph.value[leaf])}, red=leaf).result["green"][0]
