"""Checks how a derivation ends, and why that settles the claim on its whole domain."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import permutations

from ..diagram.graph import Graph
from ..exact.domain import Comparison, Domain, Point
from ..exact.errors import SpecialPoint
from ..exact.expr import Expr, brief, num
from ..exact.field import Field
from ..exact.number import Number
from ..exact.ranges import require_positive, singular_part
from ..exact.reading import read_expr
from ..exact.roots import are_independent, symbolic_roots
from ..exact.solver import solve
from ..exact.spelling import to_expr
from .claim import Claim, require_meaningful, verdict_of
from .theory import Entry, Theory
from .untrusted import Json, Rejected, fields, list_of, require, typed

ISOMORPHISM, ENTRIES = "isomorphism", "entries"
NUMERIC, RATIONAL, ANALYTIC, ALGEBRAIC = "numeric", "rational", "analytic", "algebraic"
COUNTEREXAMPLE = "counterexample"


def numbers_for(kind: str, point: Point, domain: Domain, angles: Mapping[str, Expr] | None = None) -> Field:
    """Sameness is derived near a point strictly inside the domain, and a difference at any point of it."""
    if kind == ENTRIES:
        numbers = Field.at(point, angles)
        for constraint in domain.constraints():
            require(numbers.holds(constraint), f"the point is outside the domain: {constraint} fails")
        return numbers
    try:
        numbers = Field.near(point)
        for constraint in domain.constraints():
            require(numbers.holds(constraint.strict()), f"the point is outside the domain: {constraint.strict()} fails")
    except SpecialPoint:
        raise Rejected("the point is on the edge of the domain, and must be strictly inside") from None
    return numbers


def closing_argument(exprs: Iterable[Expr], domain: Domain, numbers: Field | None = None) -> str:
    """The name of the argument that takes equality near the point of `numbers` to the whole domain."""
    symbolic = [expr for expr in dict.fromkeys(exprs) if not expr.is_constant]
    roots = symbolic_roots(symbolic)
    if not roots:
        return RATIONAL if symbolic else NUMERIC
    # A root that was taken as a parameter of its own can be given its value afterwards.
    bound = [root for root in roots if numbers is None or str(root) not in numbers.values]
    part = singular_part(symbolic, domain) if bound == roots else (bound or roots)[0].args[0]
    if part is None:
        return ANALYTIC
    if numbers is not None and are_independent(bound, numbers):
        return ALGEBRAIC
    raise Rejected(
        f"{brief(part)} stands under a root and is not shown to be positive across the declared ranges and the linear "
        "assumptions, so equality near one point does not extend to the rest"
    )


def check_sameness(claim: Claim, left: Graph, right: Graph, ending: Json, numbers: Field) -> tuple[str, str]:
    """Returns the verdict and the closing argument."""
    fields(ending, *(("kind mapping factor", "vanish_together") if claim.relation == "~" else ("kind mapping",)))
    check_isomorphism(left, right, [list_of(pair, int, 2) for pair in typed(ending["mapping"], list)])
    exprs = claim.magnitudes()
    if claim.relation == "~":
        factor = read_expr(typed(ending["factor"], str))
        if typed(ending.get("vanish_together", False), bool):
            exprs += _require_vanishing_together(claim, left, right, numbers)
        else:
            require_positive(factor, claim.domain, "the factor must be positive")
            exprs.append(factor)
        require(left.scalar == numbers.evaluate(factor) * right.scalar, "the final scalars differ by another factor")
    else:
        require(left.scalar == right.scalar, "the final diagrams have different scalars")
    return verdict_of(claim.relation, sides_differ=False), closing_argument(exprs, claim.domain, numbers)


def _require_vanishing_together(claim: Claim, left: Graph, right: Graph, numbers: Field) -> list[Expr]:
    """The last diagrams are defined on the whole domain, and their scalars are 0 at the same points of it.

    Returns their expressions. The closing argument then shows that each side is its last diagram everywhere.
    """
    for value in (left.scalar, right.scalar, *left.value.values()):
        require(not isinstance(value, Number) or numbers.evaluate(to_expr(value)) == value, "a root has two meanings")
    ends = replace(claim, lhs=left.to_diagram(), rhs=right.to_diagram())
    require_meaningful(ends)
    for zero, other in permutations(map(to_expr, (left.scalar, right.scalar))):
        apart = [Comparison(zero, "<=", num(0)), Comparison(other, ">", num(0))]
        require(solve(claim.domain.constraints() + apart) is None, f"{brief(zero)} is 0 where {brief(other)} is not")
    return ends.magnitudes()


def check_isomorphism(left: Graph, right: Graph, pairs: Sequence[Sequence[int]]) -> None:
    """The graphs are the same apart from their scalars, by this renaming of vertices."""
    image = {pair[0]: pair[1] for pair in pairs}
    require(len(pairs) == len(image) and image.keys() == left.links.keys(), "each left vertex must be mapped once")
    require(sorted(image.values()) == sorted(right.links), "each right vertex must be the image of one left vertex")
    require(tuple(image[v] for v in left.boundary) == right.boundary, "the isomorphism permutes the boundary")
    for u, v in image.items():
        require(left.colour.get(u) == right.colour.get(v), f"vertices {u} and {v} differ in colour")
        require(left.value.get(u) == right.value.get(v), f"spiders {u} and {v} have different parameters")
        ends = {image[far]: count for far, count in left.links[u].items()}
        require(ends == right.links[v], f"vertices {u} and {v} have different edges")


def check_difference(claim: Claim, left: Graph, right: Graph, ending: Json, theory: Theory) -> tuple[str, str]:
    """Returns the verdict and the closing argument."""
    written = fields(ending, "kind entries")["entries"]
    entries = read_entries(written, claim.relation, len(left.inputs), len(left.outputs))
    theory.require_difference(left, right, entries, claim.relation)
    return verdict_of(claim.relation, sides_differ=True), COUNTEREXAMPLE


def read_entries(written: object, relation: str, inputs: int, outputs: int) -> list[Entry]:
    records = [fields(record, "inputs outputs left right") for record in typed(written, list)]
    require(1 <= len(records) <= (2 if relation == "~" else 1), "the ending has the wrong number of entries")
    entries = []
    for record in records:
        fed, read = typed(record["inputs"], str), typed(record["outputs"], str)
        require((len(fed), len(read)) == (inputs, outputs), "an entry needs one bit or state for each boundary wire")
        entries.append(Entry(fed + read, typed(record["left"], str), typed(record["right"], str)))
    return entries
