"""Hands what mentions a size, a vector or a matrix to the builder of families."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from ...diagram.table import GENERATORS
from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ...families.build import Builder, Part
from ...families.terms import BIT, MATRIX, SIZE, Term
from ..scope import Scope
from .values import Value, is_diagram

_METHODS = {"id": "wires"}


def plain(value: Value) -> Part:
    return [plain(item.value) for item in value] if isinstance(value, list) else value


def has_term(values: Iterable[Value]) -> bool:
    return any(has_term(i.value for i in v) if isinstance(v, list) else isinstance(v, Term) for v in values)


def is_variable_count(value: Value, scope: Scope) -> bool:
    """Whether this is a number that mentions sizes and bits, and nothing else."""
    return (
        isinstance(value, Expr) and not value.is_constant and {*map(scope.kinds.get, value.variables())} <= {SIZE, BIT}
    )


def call(name: str, values: list[Value], builder: Builder) -> Term:
    parts = list(map(plain, values))
    if name in GENERATORS:
        return builder.spider(name, *parts)
    if name in ("prod", "sum"):
        return builder.of_vector(name, *parts)
    if name in ("transpose", "rank"):
        return builder.of_matrix(name, *parts)
    if name == "sqrt":
        return builder.arithmetic("^", *parts, Fraction(1, 2))
    if not hasattr(builder, _METHODS.get(name, name)):
        raise InputError(f"`{name}` takes numbers that do not depend on a vector or on a power of a size.")
    return getattr(builder, _METHODS.get(name, name))(*parts)


def combined(sign: str, left: Value, right: Value, scope: Scope, where: Location) -> Term | None:
    """None if the operator does not take these sorts."""
    builder, first, second = scope.builder(where), plain(left), plain(right)
    if is_diagram(left) and is_diagram(right):
        return {";": builder.then, "*": builder.stack, "⊗": builder.stack}.get(sign, lambda *_: None)(first, second)
    if is_diagram(left) and sign == "^":
        return builder.copies(first, second)
    # Beside a matrix, `id(n)` is the unit matrix.
    is_matrix = any(isinstance(part, Term) and part.sort == MATRIX for part in (left, right))
    if sign in ";⊗" or (not is_matrix and (is_diagram(left) or is_diagram(right))):
        return None
    return builder.arithmetic("*" if sign in "×·" else sign, first, second)
