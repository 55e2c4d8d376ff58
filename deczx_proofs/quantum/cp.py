"""Completely positive maps in exact arithmetic: all that a user of them needs, under one import."""

from .maps import CPMap, classical, decoherence, discard, identity, interpret, pure
from .number import Complex, I, symbol
from .purification import connecting_isometry, from_purification, kraus_operators, purify
from .values import PI, cos, phase, sin, sqrt

__all__ = [
    "PI",
    "CPMap",
    "Complex",
    "I",
    "classical",
    "connecting_isometry",
    "cos",
    "decoherence",
    "discard",
    "from_purification",
    "identity",
    "interpret",
    "kraus_operators",
    "phase",
    "pure",
    "purify",
    "sin",
    "sqrt",
    "symbol",
]
