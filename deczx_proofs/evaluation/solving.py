"""Asks the solver about real functions of parameters and angles. Only the answer "never" may be relied on."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from ..exact.domain import Comparison, Domain, Point
from ..exact.errors import Undecided, Undefined
from ..exact.expr import Expr, num, var
from ..exact.field import Field
from ..exact.points import inner_points
from ..exact.solver import solve
from .number import ONE, ZERO, Complex, I, power_of, symbol
from .ring import Base, Kind, joined
from .spelling import real_expr

_MAX_MULTIPLE = 64  # of an angle, as it becomes the degree of a polynomial
_POINTS = 6
_ZERO = num(0)

Condition = tuple[Complex, str]


def possible(conditions: Sequence[Condition], domain: Domain) -> dict[str, Fraction] | None:
    """None if, provably, no angles and no point of the domain make each value compare so with 0.

    Otherwise values of the parameters at which that may happen. A comparison is `=` or one that an assumption can have.
    Each phase is an independent point of the unit circle, which can only add solutions.
    """
    orders = joined(*(value.ring for value, _ in conditions)).orders
    phases = sorted({base for value, _ in conditions for base in value.bases() if base.kind == Kind.PHASE})
    circle = {base: (symbol(f"cos {k}") + I * symbol(f"sin {k}"), orders[base]) for k, base in enumerate(phases)}
    comparisons = domain.constraints()
    for k in range(len(phases)):
        comparisons += _compared(var(f"cos {k}") ** 2 + var(f"sin {k}") ** 2 - 1, "=")
    for value, op in conditions:
        top, bottom = (_on_circle(part, circle) for part in value.fraction())
        comparisons += _compared(real_expr(top if op in ("=", "!=") else top * bottom), op)
    found = solve(comparisons)
    return None if found is None else {name: found.point[name] for name in domain.kinds}


def may_be_negative(value: Complex, domain: Domain) -> bool:
    """A no proves that it is real and not negative on the domain."""
    if not value.imag.is_zero():
        return True
    return possible([(value, "<")], domain.around(value.symbols())) is not None if value.symbols() else value.sign() < 0


def may_be_zero(value: Complex, domain: Domain) -> bool:
    if not value.symbols():
        return value == 0
    return possible([(value.real, "="), (value.imag, "=")], domain.around(value.symbols())) is not None


def are_equal_on(a: Complex, b: Complex, domain: Domain) -> bool:
    """Both are defined on all of the domain, which has an interior. Raises Undecided unless one answer is proved."""
    difference = a - b
    if all(base.kind != Kind.SYMBOLIC_ROOT for base in difference.bases()):
        return a == b  # analytic functions that agree on an open set agree everywhere
    parts = [part for part in (difference.real, difference.imag) if not part.is_zero()]
    suspects = [found for part in parts if (found := possible([(part, "!=")], domain)) is not None]
    if not suspects:
        return True
    angles = {name: Fraction(k + 1) for k, name in enumerate(sorted(difference.symbols()))}
    points = [point for point in suspects if is_in(point, domain)] + list(islice(inner_points(domain), _POINTS))
    if any(difference.is_non_zero_at(angles | point) for point in points):
        return False
    raise Undecided("two numbers agree wherever they were compared, but were not shown to be equal")


def is_in(point: Point, domain: Domain) -> bool:
    try:
        return all(map(Field.at(point).holds, domain.constraints()))
    except Undefined:
        return False


def _compared(expr: Expr, op: str) -> list[Comparison]:
    return [Comparison(expr, each, _ZERO) for each in ((">=", "<=") if op == "=" else (op,))]


def _on_circle(value: Complex, circle: dict[Base, tuple[Complex, int]]) -> Complex:
    total = ZERO
    for coefficient, powers in value.terms():
        term = ONE * coefficient
        for base, exponent in powers.items():
            if base in circle:
                point, order = circle[base]
                if abs(exponent * order) > _MAX_MULTIPLE:
                    raise Undecided(f"the solver takes no multiple of an angle above {_MAX_MULTIPLE}")
                term *= (point if exponent > 0 else point.conjugate()) ** abs(exponent * order)
            else:
                term *= power_of(base, exponent, value.ring)
        total += term
    return total
