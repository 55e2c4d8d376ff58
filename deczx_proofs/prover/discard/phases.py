"""What the strategy asks about an angle."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from ...exact.angles import Angle, cosine
from ...exact.errors import Undefined
from ...exact.names import PI
from ...exact.number import ONE, ZERO, Number

_remembered = lru_cache(maxsize=4096)


@_remembered
def quarter_turns(angle: Angle) -> int | None:
    """0 to 3 for a Clifford angle, and None for any other."""
    turns = angle.half_turns
    return None if turns is None or turns.denominator > 2 else int(2 * turns) % 4


def is_pauli(angle: Angle) -> bool:
    return quarter_turns(angle) in (0, 2)


def is_quarter(angle: Angle) -> bool:
    return quarter_turns(angle) in (1, 3)


def bit_of(angle: Angle) -> Number:
    """The b of a Clifford angle that a rule writes as b*pi, or as pi/2 + b*pi."""
    return ONE if quarter_turns(angle) in (2, 3) else ZERO


@_remembered
def clifford_part(angle: Angle) -> Angle:
    """What is left without it has a multiple of pi from 0 up to pi/2."""
    return Angle.of(Fraction(2 * angle.terms.get((PI,), 0) // 1, 2)).reduced


@_remembered
def likeness(angle: Angle) -> str:
    """The same for two angles just if they differ by a sign and quarter turns."""
    return min(repr((each - clifford_part(each)).reduced) for each in (angle, -angle))


def is_upright(angle: Angle) -> bool | None:
    """Picks one of a non-Clifford angle and its negative, whatever quarter turns are added. At pi/4 nothing can."""
    if angle.half_turns is None:
        return min(term for term in angle.terms.items() if term[0] != (PI,))[1] > 0
    eighths = 4 * angle.half_turns % 2
    return None if eighths == 1 else eighths < 1


@_remembered
def has_cosine(angle: Angle) -> bool:
    """Whether a spider with this angle and no leg can be written as a scalar."""
    if angle.half_turns is None:
        return False
    try:
        cosine(angle.half_turns / 2)
    except Undefined:
        return False
    return True
