"""The matrix and the normal form of one diagram, with the part of the domain on which each is valid."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING

from ..diagram.diagram import Diagram
from ..diagram.graph import Graph
from ..diagram.matrix import MAX_MATRIX_WIRES, matrix
from ..exact.domain import Comparison, Domain, Point
from ..exact.errors import InputError, SpecialPoint, TooLarge, Undecided
from ..exact.expr import Expr, num
from ..exact.field import Field
from ..exact.number import Number, number
from ..exact.points import inner_points, require_interior
from ..exact.ranges import counterexample
from ..exact.spelling import to_expr
from ..kernel.claim import Claim, require_meaningful
from ..kernel.ending import closing_argument
from ..kernel.untrusted import Rejected

if TYPE_CHECKING:
    from ..evaluation.number import Complex
    from ..exact.budget import Options
    from ..prover.decohered.normalise import Normalised

NO_NORMAL_FORM = "only a decohered diagram has a normal form, and this one involves discard ZX. Ask for its matrix."
_POINTS_TO_TRY = 20
_SPARE_STATES = 1 << 10


def exact_matrix(diagram: Diagram, domain: Domain) -> tuple[list[list[Expr]], Domain]:
    """The entries, and the part of the domain on which they are all defined as they are written."""
    wires = diagram.inputs + diagram.outputs
    if wires > MAX_MATRIX_WIRES:
        raise InputError(
            f"this diagram has {wires} wires, past the limit of {MAX_MATRIX_WIRES} for a matrix. "
            "Its normal form says the same in less room."
        )
    require_interior(domain)
    require_meaningful(Claim("matrix", diagram, "=", diagram, domain))
    try:
        closing_argument(diagram.expressions(), domain)
    except Rejected as error:
        raise Undecided(f"no one formula was found for the whole domain: {error}. Assume its sign") from None
    for point in islice(inner_points(domain), _POINTS_TO_TRY):
        try:
            rows = _matrix_near(point, diagram, domain)
        except SpecialPoint:
            continue
        distinct = {id(value): value for row in rows for value in row}
        written = {key: to_expr(value) for key, value in distinct.items()}
        return [[written[id(value)] for value in row] for row in rows], _without_poles(distinct.values(), domain)
    raise Undecided("no point was found near which the parameters keep their signs")


def _matrix_near(point: Point, diagram: Diagram, domain: Domain) -> list[list[Number]]:
    budget = (1 << diagram.inputs + diagram.outputs) + _SPARE_STATES
    try:
        return matrix(Graph.of(diagram, Field.near(point)), budget)
    except TooLarge:
        from ..prover.decohered.normalise import normalise

        # The sum is wide, and a normal form has none left.
        normal = normalise(diagram, domain)
        return matrix(Graph.of(normal.diagram, Field.near(normal.point)))


def quantum_matrix(diagram: Diagram) -> list[list[Complex]]:
    from ..evaluation.maps import interpret

    channel = interpret(diagram)
    return channel.classical_matrix() if diagram.is_classical else channel.matrix()


def normal_form(diagram: Diagram, domain: Domain, options: Options) -> tuple[Normalised, Domain]:
    """The normal form, and the domain of its certificate. Without a certificate it holds only near its point."""
    from ..prover.decohered.normalise import normalise

    normal = normalise(diagram, domain, options)
    if normal.certificate is None and not normal.is_zero:
        narrowed = _without_poles([normal.scalar, *normal.weights.values()], domain)
        if narrowed != domain and (again := normalise(diagram, narrowed, options)).certificate:
            return again, narrowed
    return normal, domain


def _without_poles(values: Iterable[Number], domain: Domain) -> Domain:
    """The domain, with an assumption for each divisor that can vanish on it."""
    divisors = {base for value in values for base, power in value.powers.items() if power < 0 and base.frame}
    for divisor in sorted((to_expr(number(1, {base: 1})) for base in divisors), key=lambda d: (d.size, str(d))):
        if counterexample(Comparison(divisor, ">", num(0)), domain):
            domain = Domain(domain.kinds, (*domain.assumptions, _is_positive(divisor)))
    return domain


def _is_positive(expr: Expr) -> Comparison:
    """As a person would write it: `p < 1` for 1 - p."""
    larger, smaller = expr.args if expr.op == "-" else (expr, num(0))
    return Comparison(smaller, "<", larger) if larger.is_constant else Comparison(larger, ">", smaller)
