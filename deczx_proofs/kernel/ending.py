"""Checks how a derivation ends, and why that settles the claim on its whole domain."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..diagram.graph import Graph
from ..exact.domain import Domain, Point
from ..exact.errors import SpecialPoint
from ..exact.expr import Expr, brief
from ..exact.field import Field
from ..exact.ranges import require_positive, singular_part
from ..exact.reading import read_expr
from .claim import Claim, verdict_of
from .theory import Entry, Theory
from .untrusted import Json, Rejected, fields, list_of, require, typed

ISOMORPHISM, ENTRIES = "isomorphism", "entries"
NUMERIC, RATIONAL, ANALYTIC, COUNTEREXAMPLE = "numeric", "rational", "analytic", "counterexample"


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


def closing_argument(exprs: Iterable[Expr], domain: Domain) -> str:
    """The name of the argument that takes equality near a point to the whole domain."""
    symbolic = [expr for expr in dict.fromkeys(exprs) if not expr.is_constant]
    if not any(node.is_root and not node.is_constant for expr in symbolic for node in expr.nodes()):
        return RATIONAL if symbolic else NUMERIC
    if (part := singular_part(symbolic, domain)) is not None:
        raise Rejected(
            f"{brief(part)} stands under a root and does not keep its sign inside the domain, so equality near one "
            "point does not extend to the rest"
        )
    return ANALYTIC


def check_sameness(claim: Claim, left: Graph, right: Graph, ending: Json, numbers: Field) -> tuple[str, str]:
    """Returns the verdict and the closing argument."""
    fields(ending, "kind mapping factor" if claim.relation == "~" else "kind mapping")
    check_isomorphism(left, right, [list_of(pair, int, 2) for pair in typed(ending["mapping"], list)])
    exprs = claim.magnitudes()
    if claim.relation == "~":
        factor = read_expr(typed(ending["factor"], str))
        require_positive(factor, claim.domain, "the factor must be positive")
        require(left.scalar == numbers.evaluate(factor) * right.scalar, "the final scalars differ by another factor")
        exprs.append(factor)
    else:
        require(left.scalar == right.scalar, "the final diagrams have different scalars")
    return verdict_of(claim.relation, sides_differ=False), closing_argument(exprs, claim.domain)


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
