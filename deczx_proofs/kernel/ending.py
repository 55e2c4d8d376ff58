"""Checks how a derivation ends, and why that settles the claim on its whole domain."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..diagram.graph import Graph
from ..diagram.matrix import entry
from ..exact.domain import Domain, Point
from ..exact.errors import SpecialPoint, TooLarge
from ..exact.expr import Expr, brief
from ..exact.field import Field
from ..exact.number import Number
from ..exact.ranges import require_positive, singular_part
from ..exact.reading import read_expr
from .claim import Claim
from .records import SIDES, Json, Rejected, fields, list_of, require, typed

ISOMORPHISM, ENTRIES = "isomorphism", "entries"
NUMERIC, RATIONAL, ANALYTIC, COUNTEREXAMPLE = "numeric", "rational", "analytic", "counterexample"


def numbers_for(kind: str, point: Point, domain: Domain) -> Field:
    """Sameness is derived near a point strictly inside the domain, and a difference at any point of it."""
    if kind == ENTRIES:
        numbers = Field.at(point)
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
    check_isomorphism(left, right, [tuple(list_of(pair, int)) for pair in typed(ending["mapping"], list)])
    exprs = claim.expressions()
    if claim.relation == "~":
        factor = read_expr(typed(ending["factor"], str))
        require_positive(factor, claim.domain, "the factor must be positive")
        require(left.scalar == numbers.evaluate(factor) * right.scalar, "the final scalars differ by another factor")
        exprs.append(factor)
    else:
        require(left.scalar == right.scalar, "the final diagrams have different scalars")
    return "refuted" if claim.relation == "!=" else "proved", closing_argument(exprs, claim.domain)


def check_isomorphism(left: Graph, right: Graph, pairs: list[Any]) -> None:
    """The graphs are the same apart from their scalars, by this renaming of vertices."""
    image = dict(pairs)
    require(len(pairs) == len(image) and image.keys() == left.links.keys(), "each left vertex must be mapped once")
    require(sorted(image.values()) == sorted(right.links), "each right vertex must be the image of one left vertex")
    require(tuple(image[v] for v in left.boundary) == right.boundary, "the isomorphism permutes the boundary")
    for u, v in image.items():
        require(left.colour.get(u) == right.colour.get(v), f"vertices {u} and {v} differ in colour")
        require(left.value.get(u) == right.value.get(v), f"spiders {u} and {v} have different parameters")
        ends = {image[far]: count for far, count in left.links[u].items()}
        require(ends == right.links[v], f"vertices {u} and {v} have different edges")


def check_difference(claim: Claim, left: Graph, right: Graph, ending: Json, numbers: Field) -> tuple[str, str]:
    """Returns the verdict and the closing argument."""
    records = typed(fields(ending, "kind entries")["entries"], list)
    require(1 <= len(records) <= 1 + (claim.relation == "~"), "the ending has the wrong number of entries")
    values = [_entries(left, right, record, numbers) for record in records]
    (a, b), (c, d) = values[0], values[-1]
    if claim.relation == "~":
        require(a.sign != b.sign or a * d != b * c, "these entries are in proportion")
    else:
        require(a != b, "the sides agree at this entry")
    return "proved" if claim.relation == "!=" else "refuted", COUNTEREXAMPLE


def _entries(left: Graph, right: Graph, record: Any, numbers: Field) -> list[Number]:
    fields(record, "inputs outputs left right")
    inputs, outputs = typed(record["inputs"], str), typed(record["outputs"], str)
    fits = (len(inputs), len(outputs)) == (len(left.inputs), len(left.outputs))
    require(fits and set(inputs + outputs) <= {"0", "1"}, "an entry needs one bit for each boundary wire")
    values = []
    for side, graph in zip(SIDES, (left, right), strict=True):
        try:
            values.append(entry(graph, list(map(int, inputs + outputs)), max_states=1))
        except TooLarge:
            raise Rejected(f"the {side} derivation is unfinished: its entry is still a sum") from None
        require(values[-1] == numbers.evaluate(read_expr(typed(record[side], str))), f"the {side} entry is misstated")
    return values
