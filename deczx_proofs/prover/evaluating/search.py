"""Looks for a point and an entry at which a claim fails. Whatever it finds is verified elsewhere."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from math import prod
from random import Random

from ...evaluation.enclosure import PI_SYMBOL
from ...evaluation.network import STATES, probe_vectors
from ...evaluation.number import ONE, ZERO, Complex, as_complex
from ...evaluation.relation import AnglePoint
from ...evaluation.ring import Base, Kind
from ...evaluation.solving import is_in
from ...evaluation.spelling import real_expr
from ...evaluation.tensor import Tensor, are_equal, evaluate, ratio
from ...evaluation.values import PI, Values
from ...exact.budget import Budget
from ...exact.domain import Point
from ...exact.expr import Expr, num
from ...exact.points import inner_points
from ...kernel.claim import Claim

_SIMPLE_VALUES = (Fraction(0), Fraction(1), Fraction(1, 2))
_GENERIC_POINTS, _CORNERS, _SPECIAL_POINTS, _TERMS = 8, 27, 400, 12
_ROUNDED_TO = 97
_BLOCK_COST = 100  # of comparing two small blocks, in words


def generic_points(claim: Claim, suspects: Sequence[Point]) -> Iterator[AnglePoint]:
    """First points with entries that are easy to read, then ones at which nothing vanishes by accident."""
    random, inside = Random(0), inner_points(claim.domain)
    first = next(inside)
    if claim.angles:
        for step in (Fraction(1, 2), Fraction(1), Fraction(1, 3), Fraction(1, 4)):
            yield _point(first, dict.fromkeys(claim.angles, PI * step))
            for _ in range(3 * (len(claim.angles) > 1)):
                yield _point(first, {name: PI * step * random.randrange(4) for name in claim.angles})
    others = list(islice(inside, _GENERIC_POINTS)) if claim.variables() else []
    # In an angle such as p*pi, a value can only be used if its denominator is small.
    rounded = [{name: value.limit_denominator(_ROUNDED_TO) for name, value in point.items()} for point in others]
    for parameters in (first, *_in_domain(claim, suspects), *others, *_in_domain(claim, list(filter(None, rounded)))):
        # A whole number of radians is no rational multiple of pi.
        yield _point(parameters, {name: as_complex(random.randint(1, 99)) for name in claim.angles})
    for parameters in _corners(claim) if claim.domain.kinds else ():
        yield _point(parameters, {name: as_complex(random.randint(1, 99)) for name in claim.angles})


def special_points(claim: Claim, suspects: Sequence[Point], weights: Sequence[Complex]) -> Iterator[AnglePoint]:
    """Points at which one of these functions may be zero."""
    parameters = [*_corners(claim), *_in_domain(claim, suspects), next(inner_points(claim.domain))]
    points = (_point(values, angles) for angles in _special_angles(claim, weights) for values in parameters)
    return islice(points, _SPECIAL_POINTS)


def _special_angles(claim: Claim, weights: Sequence[Complex]) -> Iterator[dict[str, Complex]]:
    zeros = dict.fromkeys(claim.angles, ZERO)
    yield zeros
    for others in (0, 1):
        rest = dict.fromkeys(claim.angles, as_complex(others))
        lines = [(name, *line) for name in rest for weight in weights for line in _phase_lines(weight, name, rest)]
        for quarters, (name, slope, offset) in product((2, 0, 1, 3), lines[:_TERMS]):
            yield rest | {name: (PI * Fraction(quarters, 2) - offset) / slope}
    for halves in islice(product((0, 2, 1, 3), repeat=len(zeros)), 1, 64):
        yield {name: PI * Fraction(k, 2) for name, k in zip(zeros, halves, strict=True)}
    for twelfths, name in product(range(1, 24), claim.angles):
        yield zeros | {name: PI * Fraction(twelfths, 12)}


def _phase_lines(weight: Complex, name: str, rest: dict[str, Complex]) -> Iterator[tuple[Fraction, Complex]]:
    """The slope and the offset of each term's phase, as a line in one angle while the others are as in `rest`."""

    def phase_at(powers: dict[Base, Fraction], value: Complex) -> Complex:
        values = rest | {name: value, PI_SYMBOL: PI}
        total = sum((2 * PI * turns for base, turns in powers.items() if base.kind == Kind.UNITY), ZERO)
        phases = ((base.name, exponent) for base, exponent in powers.items() if base.kind == Kind.PHASE)
        return sum((prod((values.get(n, ONE) for n in names), start=ONE) * e for names, e in phases), total)

    for _, powers in islice(weight.fraction()[0].terms(), _TERMS):
        offset = phase_at(powers, ZERO)
        if slope := (phase_at(powers, ONE) - offset).as_fraction():
            yield slope, offset


def _corners(claim: Claim) -> list[Point]:
    names = list(claim.domain.kinds)
    uniform = [(value,) * len(names) for value in _SIMPLE_VALUES]
    corners = dict.fromkeys([*uniform, *islice(product(_SIMPLE_VALUES, repeat=len(names)), _CORNERS)])
    return _in_domain(claim, [dict(zip(names, values, strict=True)) for values in corners])


def _in_domain(claim: Claim, points: Sequence[Point]) -> list[Point]:
    return [point for point in points if is_in(point, claim.domain)]


def _point(parameters: Point, angles: dict[str, Complex]) -> dict[str, Expr]:
    point = {name: num(value) for name, value in parameters.items()} | {n: real_expr(a) for n, a in angles.items()}
    return dict(sorted(point.items()))


def differing_states(claim: Claim, point: AnglePoint, budget: Budget) -> list[str]:
    """The states for one or two entries that show the sides to be unrelated at this point; none if they are related."""
    left, right = evaluate((claim.lhs, claim.rhs), Values.at(point), budget)
    if are_equal(left, right):
        return []
    if claim.relation != "~" or left.is_zero() or right.is_zero():
        return [_narrow(claim, left, right, budget)[0]]
    if ratio(left, right) is not None:
        return []
    first, a, b = _narrow(claim, left, right, budget, against_zero=True)
    if b.is_zero():
        return [first]
    second, c, d = _narrow(claim, left.scaled(b), right.scaled(a), budget)
    return [second] if c.is_zero() or d.is_zero() else [first, second]


def _narrow(
    claim: Claim, left: Tensor, right: Tensor, budget: Budget, against_zero: bool = False
) -> tuple[str, Complex, Complex]:
    """Close one wire after another, each with the first state that keeps left apart from right, or from zero.

    The states span all matrices, so some state always does. Returns them, with what is left of the two sides.
    """
    chosen = ""
    for port in range(claim.lhs.inputs + claim.lhs.outputs):
        for state in STATES:
            budget.spend(_BLOCK_COST * len(left.blocks))
            a, b = (_closed(claim, tensor, port, state) for tensor in (left, right))
            if not (a.is_zero() if against_zero else are_equal(a, b)):
                break
        chosen, left, right = chosen + state, a, b
    return chosen, left.value(), right.value()


def _closed(claim: Claim, tensor: Tensor, port: int, state: str) -> Tensor:
    row, column, _ = probe_vectors(state, port < claim.lhs.inputs)
    return tensor.closed(port, row) if claim.is_classical else tensor.closed(2 * port, row).closed(2 * port + 1, column)
