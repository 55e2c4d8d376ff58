"""Points of a domain at which a claim might fail. Each is then tried by a derivation with numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from random import Random

from ...exact.domain import PROB, Comparison, Domain, Point
from ...exact.errors import SpecialPoint, Undecided, Undefined
from ...exact.expr import Expr, num
from ...exact.field import Field
from ...exact.number import Number, number
from ...exact.points import inner_points, nudged
from ...exact.solver import solve
from ...exact.spelling import to_expr

_GENERIC, _CORNERS = 24, 16


def generic_points(domain: Domain) -> Iterator[Point]:
    return islice(inner_points(domain), _GENERIC if domain.kinds else 1)


def corners(domain: Domain) -> Iterator[Point]:
    """With every parameter 0 or 1 a noisy circuit is affine, so even a wide one is cheap there."""
    random = Random(0)
    for attempt in range(_CORNERS if domain.kinds else 0):
        point = {
            name: Fraction(random.randint(0, 1) if attempt and (kind == PROB or attempt % 2) else kind != PROB)
            for name, kind in domain.kinds.items()
        }
        if all(map(Field.at(point).holds, domain.assumptions)):
            yield point


def under_roots(exprs: Iterable[Expr], numbers: Field) -> list[Number]:
    return [numbers.evaluate(node.args[0]) for expr in dict.fromkeys(exprs) for node in expr.nodes() if node.is_root]


def sign_changes(values: Iterable[Number], domain: Domain) -> Iterator[Point]:
    """Points where a factor of one of the values is negative or zero. All are positive at the recorded point."""
    factors = dict.fromkeys(base for value in values for base in value.powers if base.frame)
    constraints = domain.constraints()
    written = sorted((to_expr(number(1, {base: 1})) for base in factors), key=str)
    for factor in written:
        negative, zero = [Comparison(factor, "<", num(0))], [Comparison(factor, op, num(0)) for op in ("<=", ">=")]
        # Where two factors vanish together, both sides may be zero and so agree.
        only_zero = zero + [Comparison(other, "!=", num(0)) for other in written if other is not factor]
        try:
            if found := solve([constraint.strict() for constraint in constraints] + negative):
                yield nudged(found.point, Domain(domain.kinds, (*domain.assumptions, *negative)), Random(0))
            for place in (negative, only_zero, zero):
                if (found := solve(constraints + place)) and found.exact:
                    yield found.point
        except (Undecided, Undefined, SpecialPoint):
            continue
