"""How two diagrams compare as matrices, global phase included."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import prod

from ..diagram.diagram import Diagram
from ..exact.budget import Budget
from ..exact.names import PI
from .enclosure import PI_SYMBOL
from .number import ONE, ZERO, Complex, as_complex, power_of, symbol, turn
from .pure import is_pure, pure_tensors
from .ring import Base, Kind
from .spelling import real_expr, spell
from .tensor import evaluate, ratio
from .values import Values

_TURNS = 16  # a constant phase is named if it is a multiple of 2π over this


@dataclass(frozen=True)
class Comparison:
    """The values of closed sides, or else the `factor` in left = factor * right, if there is one."""

    is_exact: bool
    is_phase: bool = False  # the sides surely differ, and by no more than a global phase
    factor: str | None = None
    as_channels: bool = False  # the factor is one between completely positive maps
    left: str | None = None
    right: str | None = None
    at: Mapping[str, int] = field(default_factory=dict)  # the values of the bits


def compare(
    sides: Sequence[Diagram], points: Sequence[Mapping[str, int]], angles: Collection[str], budget: Budget
) -> Comparison:
    """At the first of these values of the bits at which the sides are not equal."""
    names = {name for side in sides for name in side.variables()} - {PI}
    found = []
    for at in points:
        values = Values({name: as_complex(at[name]) if name in at else symbol(name) for name in names})
        found.append(replace(_compare_at(sides, values, angles, budget), at=at))
    return next((comparison for comparison in found if not comparison.is_exact), found[0])


def _compare_at(sides: Sequence[Diagram], values: Values, angles: Collection[str], budget: Budget) -> Comparison:
    are_pure = all(map(is_pure, sides))
    left, right = (pure_tensors if are_pure else evaluate)(sides, values, budget)
    factor = ONE if left.is_zero() and right.is_zero() else ratio(left, right)
    is_exact = factor is not None and factor == 1
    # Any other parameter has a range, on which the factor might be 1 after all.
    is_phase = (
        factor is not None and not is_exact and factor.symbols() <= set(angles) and factor * factor.conjugate() == 1
    )
    if sides[0].inputs + sides[0].outputs == 0:
        return Comparison(
            is_exact, is_phase, None, not are_pure, in_polar_form(left.value()), in_polar_form(right.value())
        )
    return Comparison(is_exact, is_phase, None if factor is None or is_exact else in_polar_form(factor), not are_pure)


def in_polar_form(value: Complex) -> str:
    """As a sum of terms r*e^(i*θ), where that is plainer than its real and imaginary parts."""
    value = value.simplified()
    if value.imag.is_zero() or len(value.bottom) > 1:
        return spell(value)
    sizes: dict[tuple[tuple[Base, Fraction], ...], Complex] = {}
    for coefficient, powers in value.terms():
        phases = tuple((base, exponent) for base, exponent in powers.items() if base.kind == Kind.PHASE)
        others = (power_of(base, exponent, value.ring) for base, exponent in powers.items() if base.kind != Kind.PHASE)
        sizes[phases] = sizes.get(phases, ZERO) + prod(others, start=as_complex(coefficient))
    return " + ".join(_polar_term(sizes[phases], phases) for phases in sorted(sizes, key=len)).replace("+ -", "- ")


def _polar_term(size: Complex, phases: Sequence[tuple[Base, Fraction]]) -> str:
    angle = sum((prod(map(symbol, base.name), start=ONE) * times for base, times in phases), ZERO)
    is_plain = size.symbols() or size.imag.is_zero() or size.real.is_zero()
    for step in () if is_plain else range(1 - _TURNS // 2, _TURNS // 2):
        turned = size * turn(Fraction(-step % _TURNS, _TURNS))
        if turned.imag.is_zero() and turned.sign() > 0:
            size, angle = turned, angle + symbol(PI_SYMBOL) * Fraction(2 * step, _TURNS)
            break
    radius = spell(size)
    if angle.is_zero():
        return radius
    exponent = str(real_expr(angle))
    exponent = f"i*({exponent})" if " " in exponent else f"i*{exponent}".replace("i*-", "-i*")
    return {"1": "", "-1": "-"}.get(radius, f"({radius})*" if " " in radius else f"{radius}*") + f"e^({exponent})"
