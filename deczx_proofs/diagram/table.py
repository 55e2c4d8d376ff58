"""The table of generators, and the calculi that are made of them."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from ..exact.expr import Expr, num
from ..exact.sorts import ANGLES, NUMBERS, Sort

GREEN, RED, DECOHERENCE = "green", "red", "decoherence"
Z_SPIDER, X_SPIDER, HADAMARD_BOX, H_BOX, GROUND = "zspider", "xspider", "hadamard", "hbox", "discard"

# What a generator's parameter may be.
WEIGHT, PROBABILITY, REAL, ANGLE = "weight", "probability", "real number", "angle"
NO_PARAMETER = num(0)


class Generator(NamedTuple):
    """Every generator is symmetric in its legs, so only connectivity matters."""

    on_bits: bool  # among qubits, it measures each of its legs
    takes: str | None = None
    default: Expr = NO_PARAMETER
    legs: int | None = None  # if their number is fixed

    @property
    def sort(self) -> Sort:
        return ANGLES if self.takes == ANGLE else NUMBERS


GENERATORS = {
    Z_SPIDER: Generator(on_bits=False, takes=ANGLE),
    X_SPIDER: Generator(on_bits=False, takes=ANGLE),
    HADAMARD_BOX: Generator(on_bits=False, legs=2),
    H_BOX: Generator(on_bits=False, takes=REAL, default=num(-1)),
    GROUND: Generator(on_bits=False, legs=1),
    GREEN: Generator(on_bits=True, takes=WEIGHT, default=num(1)),
    RED: Generator(on_bits=True, takes=PROBABILITY),
    DECOHERENCE: Generator(on_bits=True, legs=2),
}


ON_QUBITS = tuple(name for name, generator in GENERATORS.items() if not generator.on_bits)


class Calculus(Enum):
    DECOHERED = "decohered"
    DISCARD = "discard"
    MEASURED = "decohered discard"  # discard ZX inside `decohere`: its open wires carry bits

    @property
    def generators(self) -> tuple[str, ...]:
        return (GREEN, RED) if self is Calculus.DECOHERED else tuple(GENERATORS)

    @property
    def is_classical(self) -> bool:
        """Whether its open wires carry bits."""
        return self is not Calculus.DISCARD

    @property
    def loop(self) -> int:
        """The scalar that a wire is when it closes on itself."""
        return 2 if self.is_classical else 4
